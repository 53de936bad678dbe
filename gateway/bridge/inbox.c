#include "gateway/bridge/inbox.h"

#include <string.h>

#include "base/log.h"
#include "base/nearest.h"
#include "gateway/bridge/command_parser.h"

#define COMPLAINTS_PER_MINUTE 30

struct addressee {
    struct inbox *inbox;
    struct outlet *outlet;
};

void inbox_subscribe(const struct inbox *inbox, struct mqtt_session *session)
{
    const char *base = inbox->outbox->config->broker.base_topic;

    mqtt_subscribe(session, topic_make(base, "+", "+", TOPIC_SET).text);
    mqtt_subscribe(session, topic_make(base, "+", NULL, TOPIC_SET).text);
    mqtt_subscribe(session, topic_make(base, "+", "+", TOPIC_GET).text);
    mqtt_subscribe(session, topic_make(base, "+", NULL, TOPIC_GET).text);
}

/* The level at which to log the next complaint. */
static enum log_level complaint_level(struct inbox *inbox)
{
    int64_t now = site_now(inbox->site);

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

void inbox_answer(struct inbox *inbox, struct outlet *outlet, const struct result *result)
{
    if (outcome_is_error(result->outcome))
        log_message(complaint_level(inbox), "%s: cannot set %s: %s", outlet->device.id,
                    result->setting ? result->setting : "anything", result->message);
    if (outbox_add_result(inbox->outbox, outlet, result) ||
        site_now(inbox->site) - inbox->loss_logged_at < MINUTE)
        return;
    inbox->loss_logged_at = site_now(inbox->site);
    log_warning("%s: results are being lost, because commands come faster than the broker takes "
                "their results; find the client that sends them",
                outlet->device.id);
}

/* The displays that an id stands for. */
static size_t count_members(const struct outlet *outlet)
{
    return outlet->group ? group_config(outlet->group)->member_count : 1;
}

static struct outlet *member_of(const struct addressee *addressee, size_t index)
{
    struct outlet *outlet = addressee->outlet;

    if (!outlet->group)
        return outlet;
    return &addressee->inbox->outbox->outlets[group_config(outlet->group)->members[index]];
}

static void take_command(void *context, const struct command *command)
{
    const struct addressee *addressee = context;
    const struct outlet *outlet = addressee->outlet;
    int64_t now = site_now(addressee->inbox->site);

    log_debug("%s: received %s = %s%s%s", outlet->device.id, command->setting, command->value,
              command->transaction ? ", transaction " : "",
              command->transaction ? command->transaction : "");
    if (outlet->group)
        group_command(outlet->group, command, now);
    else
        display_command(outlet->display, command, now);
}

static void reject(void *context, const struct result *result)
{
    const struct addressee *addressee = context;

    for (size_t i = 0; i < count_members(addressee->outlet); i++)
        inbox_answer(addressee->inbox, member_of(addressee, i), result);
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

static void take_get(const struct addressee *addressee, const char *name)
{
    struct inbox *inbox = addressee->inbox;
    struct outlet *outlet = addressee->outlet;
    struct error error;
    const struct setting *setting = name ? offer_find(outlet->device.offer, name, &error) : NULL;

    if (name && !setting) {
        log_message(complaint_level(inbox), "%s: cannot get %s: %s", outlet->device.id, name,
                    error.text);
        return;
    }
    for (size_t i = 0; i < count_members(outlet); i++) {
        const struct outlet *member = member_of(addressee, i);
        const struct profile *profile = member->device.offer->profile;

        display_refresh(member->display, name ? profile_find_setting(profile, setting->name) : NULL,
                        site_now(inbox->site));
    }
    if (outlet->group) {
        outlet_repeat_state(outlet, setting);
        outbox_queue(inbox->outbox, outlet);
    }
}

static void complain_of_id(struct inbox *inbox, const char *topic, const char *id)
{
    const struct outbox *outbox = inbox->outbox;
    enum log_level level = complaint_level(inbox);
    struct nearest nearest = {.word = id};

    if (!log_is_enabled(level))
        return;
    for (const struct outlet *outlet = outbox->outlets; outlet != outbox->gateway; outlet++)
        nearest_consider(&nearest, outlet->device.id);
    log_message(level, "%s: there is no display or group \"%s\"%s", topic, id,
                nearest_hint(&nearest));
}

void inbox_receive(struct inbox *inbox, const struct mqtt_message *message)
{
    struct topic_parts parts;

    if (!topic_split(inbox->outbox->config->broker.base_topic, message->topic, &parts))
        return;

    bool is_set = strcmp(parts.leaf, TOPIC_SET) == 0;
    struct addressee addressee = {.inbox = inbox, .outlet = outbox_find(inbox->outbox, parts.id)};

    /* An empty `set` is how people clear a retained one. */
    if (is_set ? message->payload.length == 0 : strcmp(parts.leaf, TOPIC_GET) != 0)
        return;
    if (message->is_retained)
        log_message(complaint_level(inbox),
                    "%s: ignoring a retained command; publish an empty retained message there to "
                    "clear it",
                    message->topic);
    else if (!addressee.outlet || addressee.outlet == inbox->outbox->gateway)
        complain_of_id(inbox, message->topic, parts.id);
    else if (is_set)
        take_set(&addressee, parts.setting, message->payload);
    else
        take_get(&addressee, parts.setting);
}
