/* A target behind the running gateway, reached through its `get` and `set` topics. */
#include <stdlib.h>
#include <string.h>

#include "base/advice.h"
#include "base/json.h"
#include "base/memory.h"
#include "base/nearest.h"
#include "base/text.h"
#include "gateway/engine/display.h"
#include "gateway/oneshot/cli_session.h"
#include "gateway/oneshot/target.h"

struct remote {
    struct target target;
    struct cli_session *cli_session; /* NULL until it is needed */
    bool is_served;                  /* the gateway has published its meta */
    bool is_offline;
    bool *is_awaited; /* by position among the exposed settings */
    size_t awaited_states;
    size_t awaited_own_states;
    size_t awaited_results;
};

static void take_state(struct remote *remote, const char *name, const char *state)
{
    const struct exposed_settings *exposed = remote->target.exposed;
    const struct setting *own = exposed_find_own(exposed, name);
    const struct setting *setting = own ? own : profile_find_setting(exposed->profile, name);
    const size_t position = setting ? exposed_position(exposed, setting) : 0;
    size_t *awaited = own ? &remote->awaited_own_states : &remote->awaited_states;
    char *text = remote->target.states[position].text;

    if (!setting || !*awaited || !remote->is_awaited[position])
        return;
    text_copy(text, STATE_SIZE, text_equal(state, VALUE_UNKNOWN) ? "" : state);
    text_clean(text);
    remote->is_awaited[position] = false;
    --*awaited;
}

static void on_result(void *context, const struct client_result *given)
{
    struct remote *remote = context;
    const struct result result = {
        .setting = given->setting,
        .value = given->value,
        .outcome = outcome_from_name(given->outcome),
        .message = given->message,
        .reply = given->reply,
        .is_assumed = given->is_assumed,
    };

    if (!remote->awaited_results)
        return;
    remote->awaited_results--;
    remote->target.listener(remote->target.context, given->display, &result);
}

/* After a failure the results stay awaited, so that cli_session_wait gives the reason. */
static void on_command_ended(void *context, const char *failure)
{
    if (!failure)
        ((struct remote *)context)->awaited_results = 0;
}

static void receive(void *context, const struct topic_parts *topic,
                    const struct mqtt_message *message)
{
    struct remote *remote = context;
    const char *text = (const char *)message->payload.data;

    if (strcmp(topic->leaf, TOPIC_META) == 0) {
        remote->is_served = true;
    } else if (strcmp(topic->leaf, TOPIC_AVAILABILITY) == 0) {
        remote->is_offline = strcmp(text, PAYLOAD_OFFLINE) == 0;
        if (remote->is_offline)
            remote->awaited_states = 0;
    } else if (topic->setting && !message->is_retained) {
        take_state(remote, topic->setting, text);
    }
}

static bool connect_once(struct remote *remote, struct error *error)
{
    const char *id = remote->target.id;

    if (remote->cli_session)
        return true;
    remote->cli_session = cli_session_open(&remote->target.config->broker, receive, remote, error);
    if (!remote->cli_session)
        return false;
    cli_session_subscribe(remote->cli_session, id, NULL, TOPIC_AVAILABILITY);
    cli_session_subscribe(remote->cli_session, id, "+", TOPIC_STATE);
    cli_session_subscribe(remote->cli_session, remote->target.group ? "+" : id, NULL, TOPIC_RESULT);
    if (!cli_session_fetch(remote->cli_session, id, NULL, TOPIC_META, error))
        return false;
    return remote->is_served ||
           error_set(error, "the running gateway does not have %s yet; %s", id,
                     advice_choose("run \"systemctl reload display2mqtt\"", "restart it"));
}

static int64_t boot_window_of(const struct config *config, const struct display_config *display)
{
    size_t neighbours = 0;

    for (size_t i = 0; i < config->display_count; i++)
        neighbours += config->displays[i].line == display->line && &config->displays[i] != display;
    return display_boot_window(display, &config->lines[display->line].port, neighbours);
}

static int64_t patience_of(const struct remote *remote)
{
    const struct config *config = remote->target.config;
    const struct group_config *group = remote->target.group;
    int64_t window = group ? 0 : boot_window_of(config, remote->target.display);

    for (size_t i = 0; group && i < group->member_count; i++)
        window = later(window, boot_window_of(config, &config->displays[group->members[i]]));
    return TARGET_PATIENCE + window + (group ? group->power_on_stagger : 0);
}

static bool read_remote(struct target *target, const bool *is_wanted, struct error *error)
{
    struct remote *remote = (struct remote *)target;
    const struct profile *profile = target->exposed->profile;

    if (!connect_once(remote, error))
        return false;
    for (size_t i = 0; i < profile->setting_count && !remote->is_offline; i++) {
        remote->is_awaited[i] = is_wanted[i];
        remote->awaited_states += is_wanted[i];
        if (is_wanted[i])
            cli_session_publish(remote->cli_session, target->id, profile->settings[i].name,
                                TOPIC_GET, "");
    }
    if (!cli_session_wait(remote->cli_session, &remote->awaited_states, patience_of(remote), error))
        return false;
    return !remote->is_offline ||
           error_set(error,
                     "%s is offline: it is in standby, or does not answer; see the gateway's log",
                     target->id);
}

static bool read_own(struct target *target, unsigned settings, struct error *error)
{
    struct remote *remote = (struct remote *)target;

    if (!connect_once(remote, error))
        return false;
    for (size_t i = 0; i < OWN_COUNT; i++) {
        if (!(settings & OWN_BIT(i)))
            continue;
        remote->is_awaited[exposed_position(target->exposed, &own_settings[i])] = true;
        remote->awaited_own_states++;
        cli_session_publish(remote->cli_session, target->id, own_settings[i].name, TOPIC_GET, "");
    }
    return cli_session_wait(remote->cli_session, &remote->awaited_own_states, TARGET_PATIENCE,
                            error);
}

static bool write_remote(struct target *target, const struct command *commands, size_t count,
                         struct error *error)
{
    struct remote *remote = (struct remote *)target;

    if (!connect_once(remote, error))
        return false;

    const struct expectation expectation = {
        .display_count = target->group ? target->group->member_count : 1,
        .deadline = NEVER, /* the wait below has its own, which each result prolongs */
        .result = on_result,
        .ended = on_command_ended,
        .context = remote,
    };
    cJSON *object = cJSON_CreateObject();

    for (size_t i = 0; i < count; i++)
        json_add_text(object, commands[i].setting, commands[i].value);
    remote->awaited_results = count * expectation.display_count;
    return mirror_send(cli_session_mirror(remote->cli_session), target->id, object, &expectation,
                       error) &&
           cli_session_wait(remote->cli_session, &remote->awaited_results, patience_of(remote),
                            error);
}

static void close_remote(struct target *target)
{
    struct remote *remote = (struct remote *)target;

    if (remote->cli_session)
        cli_session_close(remote->cli_session);
    free(remote->is_awaited);
    free(remote);
}

static bool find_id(struct remote *remote, const char *id, struct error *error)
{
    const struct config *config = remote->target.config;
    struct target *target = &remote->target;
    struct nearest nearest = {.word = id};

    for (size_t i = 0; i < config->display_count; i++) {
        const struct display_config *display = &config->displays[i];

        nearest_consider(&nearest, display->id);
        if (strcmp(display->id, id) == 0)
            *target = (struct target){.id = display->id,
                                      .exposed = &display->exposed,
                                      .config = config,
                                      .display = display};
    }
    for (size_t i = 0; i < config->group_count; i++) {
        const struct group_config *group = &config->groups[i];

        nearest_consider(&nearest, group->id);
        if (strcmp(group->id, id) == 0)
            *target = (struct target){
                .id = group->id, .exposed = &group->exposed, .config = config, .group = group};
    }
    return target->id || error_set(error, "%s has no display or group \"%s\"%s", config->path, id,
                                   nearest_hint(&nearest));
}

struct target *target_through_broker(const struct config *config, const char *id,
                                     struct error *error)
{
    static const struct route route = {
        .read = read_remote,
        .read_own = read_own,
        .write = write_remote,
        .close = close_remote,
    };
    struct remote found = {.target.config = config};

    if (!find_id(&found, id, error) || !found.target.exposed)
        return NULL;

    size_t setting_count = exposed_count(found.target.exposed);
    struct remote *remote = memory_allocate(1, sizeof *remote);

    *remote = found;
    remote->target.states = memory_allocate(setting_count, sizeof(struct target_state));
    remote->target.route = &route;
    remote->is_awaited = memory_allocate(setting_count, sizeof(bool));
    return &remote->target;
}
