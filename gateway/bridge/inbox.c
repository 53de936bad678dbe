#include "gateway/bridge/inbox.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "base/nearest.h"
#include "base/text.h"
#include "gateway/bridge/command_parser.h"

#define COMPLAINTS_PER_MINUTE 30

struct addressee {
    struct inbox *inbox;
    struct device_publisher *publisher;
    bool has_command; /* the engine has been given one from this message */
};

void inbox_subscribe(struct inbox *inbox, struct mqtt_session *session)
{
    const char *base = inbox->queue->config->broker.base_topic;

    if (replay_guard_is_subscribed(&inbox->guard))
        return;
    replay_guard_subscribed(&inbox->guard, runtime_now(inbox->runtime));
    mqtt_subscribe(session, topic_make(base, "+", "+", TOPIC_SET).text);
    mqtt_subscribe(session, topic_make(base, "+", NULL, TOPIC_SET).text);
    mqtt_subscribe(session, topic_make(base, "+", "+", TOPIC_GET).text);
    mqtt_subscribe(session, topic_make(base, "+", NULL, TOPIC_GET).text);
}

void inbox_subscribed(struct inbox *inbox, const char *filter)
{
    struct topic_parts parts;

    if (topic_split(inbox->queue->config->broker.base_topic, filter, &parts) &&
        strcmp(parts.leaf, TOPIC_SET) == 0)
        replay_guard_subscribed(&inbox->guard, runtime_now(inbox->runtime));
}

/* The level at which to log the next complaint. */
static enum log_level complaint_level(struct inbox *inbox)
{
    int64_t now = runtime_now(inbox->runtime);

    if (now - inbox->complaints_since >= MINUTE) {
        inbox->complaints_since = now;
        inbox->complaints = 0;
    }
    if (inbox->complaints > COMPLAINTS_PER_MINUTE)
        return LOG_LEVEL_DEBUG;
    if (inbox->complaints++ < COMPLAINTS_PER_MINUTE)
        return LOG_LEVEL_WARNING;
    log_warning("many commands are failing; for up to a minute, only their results will say so");
    return LOG_LEVEL_DEBUG;
}

void inbox_answer(struct inbox *inbox, struct device_publisher *publisher,
                  const struct result *result)
{
    if (outcome_is_error(result->outcome))
        log_message(complaint_level(inbox), "%s: cannot set %s: %s", publisher->device.id,
                    result->setting ? result->setting : "anything", result->message);
    if (publish_queue_add_result(inbox->queue, publisher, result) ||
        runtime_now(inbox->runtime) - inbox->loss_logged_at < MINUTE)
        return;
    inbox->loss_logged_at = runtime_now(inbox->runtime);
    log_warning("%s: results are being lost, because commands come faster than the broker takes "
                "their results; find the client that sends them",
                publisher->device.id);
}

/* The displays that an id stands for. */
static size_t count_members(const struct device_publisher *publisher)
{
    return publisher->group ? group_config(publisher->group)->member_count : 1;
}

static struct device_publisher *member_of(const struct addressee *addressee, size_t index)
{
    struct device_publisher *publisher = addressee->publisher;

    if (!publisher->group)
        return publisher;
    return &addressee->inbox->queue->publishers[group_config(publisher->group)->members[index]];
}

static void answer_for_all(const struct addressee *addressee, const struct result *result)
{
    for (size_t i = 0; i < count_members(addressee->publisher); i++)
        inbox_answer(addressee->inbox, member_of(addressee, i), result);
}

/* The state of `automatic` for the caller to free, or NULL. */
static char *automatic_state(const struct addressee *addressee)
{
    const struct device_publisher *publisher = addressee->publisher;
    const struct inbox *inbox = addressee->inbox;

    if (publisher->group)
        return rules_group_state(inbox->rules, group_config(publisher->group), OWN_AUTOMATIC);
    return rules_state(inbox->rules, (size_t)(publisher - inbox->queue->publishers), OWN_AUTOMATIC);
}

static bool parse_automatic(const struct addressee *addressee, const struct command *command,
                            struct value *value, struct error *error)
{
    if (command->flaw)
        return error_set(error, "%s; automatic takes ON or OFF", command->flaw);
    if (!value_parse(&own_settings[OWN_AUTOMATIC], command->value, value, error))
        return false;
    if (!value_is(value, VALUE_TOGGLE))
        return true;

    char *state = automatic_state(addressee);
    const bool is_known = state && !text_equal(state, VALUE_UNKNOWN);

    *value = value_of(text_equal(state, VALUE_ON) ? VALUE_OFF : VALUE_ON);
    free(state);
    return is_known ||
           error_set(error, "automatic is unknown, so it cannot be toggled; send ON or OFF");
}

/* Of the gateway's own settings, only `automatic` can be set. */
static void take_own_command(const struct addressee *addressee, const struct setting *setting,
                             const struct command *command)
{
    const struct inbox *inbox = addressee->inbox;
    struct error error;
    struct value value;
    struct result result = {.setting = setting->name,
                            .value = command->value,
                            .message = error.text,
                            .transaction = command->transaction};

    if (!setting->is_writable) {
        error_set(&error, "%s can only be read", setting->name);
        result.outcome = OUTCOME_READ_ONLY;
    } else if (!parse_automatic(addressee, command, &value, &error)) {
        result.outcome = OUTCOME_INVALID_VALUE;
    } else {
        result.value = value.text;
        result.message = NULL;
        for (size_t i = 0; i < count_members(addressee->publisher); i++)
            rules_set_automatic(inbox->rules,
                                (size_t)(member_of(addressee, i) - inbox->queue->publishers),
                                value_is(&value, VALUE_ON));
    }
    answer_for_all(addressee, &result);
}

static void take_command(void *context, const struct command *command)
{
    struct addressee *addressee = context;
    const struct device_publisher *publisher = addressee->publisher;
    struct command placed = *command;
    const struct setting *own = exposed_find_own(publisher->device.exposed, command->setting);
    int64_t now = runtime_now(addressee->inbox->runtime);

    log_debug("%s: received %s = %s%s%s", publisher->device.id, command->setting, command->value,
              command->transaction ? ", transaction " : "",
              command->transaction ? command->transaction : "");
    placed.follows = addressee->has_command;
    addressee->has_command |= !own;
    if (own)
        take_own_command(addressee, own, command);
    else if (publisher->group)
        group_command(publisher->group, &placed, now);
    else
        display_command(publisher->display, &placed, now);
}

static void reject(void *context, const struct result *result)
{
    answer_for_all(context, result);
}

static void take_set(struct addressee *addressee, const char *setting, struct bytes payload)
{
    struct command_handler handler = {
        .command = take_command, .reject = reject, .context = addressee};

    if (setting)
        commands_from_value(setting, payload, &handler);
    else
        commands_from_json(payload, &handler);
}

/* Has one own setting published again, or with NULL all. */
static void repeat_own(struct inbox *inbox, struct device_publisher *publisher,
                       const struct setting *setting)
{
    if (publisher->display)
        rules_refresh(inbox->rules, (size_t)(publisher - inbox->queue->publishers),
                      runtime_now(inbox->runtime));
    for (size_t i = 0; i < OWN_COUNT; i++) {
        if (!setting || setting == &own_settings[i])
            device_publisher_repeat_state(publisher, &own_settings[i]);
    }
    publish_queue_add(inbox->queue, publisher);
}

static void take_get(const struct addressee *addressee, const char *name)
{
    struct inbox *inbox = addressee->inbox;
    struct device_publisher *publisher = addressee->publisher;
    struct error error;
    const struct setting *setting =
        name ? exposed_find_any(publisher->device.exposed, name, &error) : NULL;

    if (name && !setting) {
        log_message(complaint_level(inbox), "%s: cannot get %s: %s", publisher->device.id, name,
                    error.text);
        return;
    }
    repeat_own(inbox, publisher, setting);
    if (setting && setting_is_own(setting))
        return;
    for (size_t i = 0; i < count_members(publisher); i++) {
        const struct device_publisher *member = member_of(addressee, i);
        const struct profile *profile = member->device.exposed->profile;

        display_refresh(member->display, name ? profile_find_setting(profile, setting->name) : NULL,
                        runtime_now(inbox->runtime));
    }
    if (publisher->group) {
        device_publisher_repeat_state(publisher, setting);
        publish_queue_add(inbox->queue, publisher);
    }
}

static void complain_of_id(struct inbox *inbox, const char *topic, const char *id)
{
    const struct publish_queue *queue = inbox->queue;
    enum log_level level = complaint_level(inbox);
    struct nearest nearest = {.word = id};

    if (!log_is_enabled(level))
        return;
    for (const struct device_publisher *publisher = queue->publishers; publisher != queue->gateway;
         publisher++)
        nearest_consider(&nearest, publisher->device.id);
    log_message(level, "%s: there is no display or group \"%s\"%s", topic, id,
                nearest_hint(&nearest));
}

static void take_trace(struct inbox *inbox, const struct mqtt_message *message)
{
    char id[2 * ID_SIZE];

    text_copy(id, sizeof id, (const char *)message->payload.data);

    const char *trimmed = text_trim(id);
    const struct device_publisher *publisher = publish_queue_find(inbox->queue, trimmed);

    if (publisher && publisher->display)
        tracer_start(&inbox->tracer, display_config(publisher->display));
    else
        log_message(complaint_level(inbox), "%s: \"%s\" is not the id of a display", message->topic,
                    trimmed);
}

static bool is_for_bridge(const struct topic_parts *parts, const char *setting, const char *leaf)
{
    return text_equal(parts->id, TOPIC_BRIDGE) && text_equal(parts->setting, setting) &&
           text_equal(parts->leaf, leaf);
}

void inbox_receive(struct inbox *inbox, const struct mqtt_message *message)
{
    struct topic_parts parts;

    if (!topic_split(inbox->queue->config->broker.base_topic, message->topic, &parts))
        return;

    bool is_set = strcmp(parts.leaf, TOPIC_SET) == 0;
    struct addressee addressee = {.inbox = inbox,
                                  .publisher = publish_queue_find(inbox->queue, parts.id)};

    /* An empty `set` is how people clear a retained one. */
    if (is_set ? message->payload.length == 0 : strcmp(parts.leaf, TOPIC_GET) != 0)
        return;
    if (message->is_retained)
        log_message(complaint_level(inbox), "%s: ignoring a retained command; %s", message->topic,
                    inbox->guard.is_broker_sound
                        ? "publish an empty retained message there to clear it"
                        : "if the broker is ioBroker's, switch on its \"Publish messages without "
                          "retain flag\" (noRetain); else clear it with an empty retained message");
    else if (!replay_guard_admit(&inbox->guard, runtime_now(inbox->runtime)))
        log_message(complaint_level(inbox),
                    "%s: ignoring a command that may be an old one, since this broker does not "
                    "flag what it repeats; if it is ioBroker's, switch off publishOnSubscribe and "
                    "publishAllOnStart",
                    message->topic);
    else if (is_for_bridge(&parts, TOPIC_TRACE, TOPIC_SET))
        take_trace(inbox, message);
    else if (is_for_bridge(&parts, TOPIC_HEALTH, TOPIC_GET))
        inbox->is_health_asked = true;
    else if (!addressee.publisher || addressee.publisher == inbox->queue->gateway)
        complain_of_id(inbox, message->topic, parts.id);
    else if (is_set)
        take_set(&addressee, parts.setting, message->payload);
    else
        take_get(&addressee, parts.setting);
}
