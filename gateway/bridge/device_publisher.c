#include "gateway/bridge/device_publisher.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/bridge/json.h"
#include "gateway/bridge/payloads.h"

static size_t count_settings(const struct device_publisher *publisher)
{
    return publisher->device.exposed ? publisher->device.exposed->profile->setting_count : 0;
}

/* NULL if the setting has no state topic. */
static const struct setting *stateful_setting(const struct device_publisher *publisher,
                                              size_t index)
{
    const struct exposed_settings *exposed = publisher->device.exposed;
    const struct setting *setting = &exposed->profile->settings[index];

    return setting_has_state(setting) && exposed_has(exposed, setting) ? setting : NULL;
}

static struct topic topic_of(const struct device_publisher *publisher, const char *setting,
                             const char *leaf)
{
    return topic_make(publisher->device.base_topic, publisher->device.id, setting, leaf);
}

void device_publisher_init(struct device_publisher *publisher, const struct config *config,
                           const struct device *device, struct display *display,
                           struct group *group)
{
    *publisher = (struct device_publisher){
        .config = config, .device = *device, .display = display, .group = group};
    publisher->states = memory_allocate(count_settings(publisher), sizeof *publisher->states);
    STAILQ_INIT(&publisher->results);
}

static void drop_first_result(struct device_publisher *publisher)
{
    struct held_result *held = STAILQ_FIRST(&publisher->results);

    STAILQ_REMOVE_HEAD(&publisher->results, next);
    publisher->result_bytes -= held->size;
    free(held);
}

void device_publisher_release(struct device_publisher *publisher)
{
    while (!STAILQ_EMPTY(&publisher->results))
        drop_first_result(publisher);
    free(publisher->states);
    free(publisher->groups);
}

static const char *identity_of(const struct display *display, const char *name)
{
    const struct exposed_settings *exposed = &display_config(display)->exposed;
    const struct setting *setting = profile_find_setting(exposed->profile, name);
    const struct value *value = setting ? display_value(display, setting) : NULL;

    return value && exposed_has(exposed, setting) ? exposed_show(exposed, setting, value) : NULL;
}

/* Brings the device's identity up to date, and returns its hash. */
static uint64_t update_identity(struct device_publisher *publisher)
{
    struct device *device = &publisher->device;
    const struct {
        const char *setting;
        const char **text;
    } parts[] = {
        {"model", &device->model},
        {"firmware", &device->firmware},
        {"serial_number", &device->serial_number},
    };
    uint64_t hash = TEXT_HASH_START;

    for (size_t i = 0; publisher->display && i < ARRAY_LENGTH(parts); i++) {
        *parts[i].text = identity_of(publisher->display, parts[i].setting);
        hash = text_hash(hash, text_bytes(*parts[i].text ? *parts[i].text : "\n"));
    }
    return hash;
}

void device_publisher_mark_announcement(struct device_publisher *publisher)
{
    publisher->is_announcing = true;
    publisher->entity = (struct entity){0};
    publisher->is_meta_due = publisher->device.exposed != NULL;
    publisher->repeats_states = true;
}

void device_publisher_mark_identity(struct device_publisher *publisher)
{
    if (update_identity(publisher) == publisher->identity_sent)
        return;
    publisher->is_announcing = true;
    publisher->entity = (struct entity){0};
}

void device_publisher_mark_state(struct device_publisher *publisher, const struct setting *setting)
{
    publisher->states[setting->index].is_due = true;
    if (setting->index < publisher->first_due)
        publisher->first_due = setting->index;
}

void device_publisher_repeat_state(struct device_publisher *publisher,
                                   const struct setting *setting)
{
    for (size_t i = 0; i < count_settings(publisher); i++) {
        if (!setting || setting->index == i)
            publisher->states[i] = (struct state_mark){.is_due = true};
    }
    publisher->first_due = 0;
}

void device_publisher_hold_result(struct device_publisher *publisher, const struct result *result)
{
    struct topic topic = topic_of(publisher, NULL, TOPIC_RESULT);
    char *payload = json_finish(json_result(result));
    size_t topic_size = strlen(topic.text) + 1;
    size_t payload_size = strlen(payload) + 1;
    size_t size = sizeof(struct held_result) + topic_size + payload_size;
    struct held_result *held = memory_allocate(1, size);

    held->size = size;
    memcpy(held->topic, topic.text, topic_size);
    held->payload = memcpy(held->topic + topic_size, payload, payload_size);
    free(payload);
    STAILQ_INSERT_TAIL(&publisher->results, held, next);
    publisher->result_bytes += size;
}

void device_publisher_move_results(struct device_publisher *from, struct device_publisher *to)
{
    STAILQ_CONCAT(&to->results, &from->results);
    to->result_bytes += from->result_bytes;
    from->result_bytes = 0;
}

static void publish_and_free(struct mqtt_session *session, struct topic topic, char *payload,
                             bool retain)
{
    mqtt_publish(session, topic.text, payload, retain);
    free(payload);
}

static bool publish_entity(struct device_publisher *publisher, struct mqtt_session *session)
{
    const struct device *device = &publisher->device;
    uint64_t identity = update_identity(publisher);

    if (!publisher->entity.is_started)
        publisher->identity_sent = identity;
    if (!publisher->config->discovery_prefix || !discovery_next(device, &publisher->entity))
        return false;
    publish_and_free(session, discovery_topic(device, &publisher->entity),
                     discovery_payload(device, &publisher->entity), true);
    return true;
}

bool device_publisher_publish_announcement(struct device_publisher *publisher,
                                           struct mqtt_session *session)
{
    if (!publisher->is_announcing)
        return false;
    if (publisher->is_meta_due) {
        publisher->is_meta_due = false;
        publish_and_free(session, topic_of(publisher, NULL, TOPIC_META),
                         publisher->group
                             ? payload_group_meta(publisher->config, group_config(publisher->group))
                             : payload_display_meta(display_config(publisher->display)),
                         true);
        return true;
    }
    if (publish_entity(publisher, session))
        return true;
    if (publisher->repeats_states) {
        device_publisher_repeat_state(publisher, NULL);
        publisher->is_availability_due = true;
        publisher->is_telemetry_due = true;
    }
    publisher->is_announcing = false;
    publisher->repeats_states = false;
    publisher->is_introduced = true;
    return false;
}

/* Returns false if there is nothing to publish for the setting. */
static bool find_updates(struct device_publisher *publisher, const struct setting *setting,
                         struct value *value)
{
    struct state_mark *mark = &publisher->states[setting->index];

    if (publisher->display) {
        const struct value *own = display_value(publisher->display, setting);

        *value = own ? *own : (struct value){0};
        return own || publisher->is_replaced;
    }
    if (!group_value(publisher->group, setting, value))
        return false;

    uint64_t before = mark->sent;

    mark->sent = text_hash(TEXT_HASH_START, text_bytes(value->text));
    return mark->sent != before;
}

static bool publish_state(struct device_publisher *publisher, struct mqtt_session *session)
{
    while (publisher->first_due < count_settings(publisher)) {
        size_t index = publisher->first_due++;
        struct value value;

        if (!publisher->states[index].is_due)
            continue;
        publisher->states[index].is_due = false;

        const struct setting *setting = stateful_setting(publisher, index);

        if (setting && find_updates(publisher, setting, &value)) {
            const char *shown = exposed_show(publisher->device.exposed, setting, &value);

            mqtt_publish(session, topic_of(publisher, setting->name, TOPIC_STATE).text,
                         shown ? shown : VALUE_UNKNOWN, true);
            return true;
        }
    }
    return false;
}

static bool publish_availability(struct device_publisher *publisher, struct mqtt_session *session)
{
    enum availability availability = display_availability(publisher->display);

    if (!publisher->is_availability_due || availability == AVAILABILITY_UNKNOWN)
        return false;
    publisher->is_availability_due = false;
    mqtt_publish(session, topic_of(publisher, NULL, TOPIC_AVAILABILITY).text,
                 availability == AVAILABILITY_ONLINE ? PAYLOAD_ONLINE : PAYLOAD_OFFLINE, true);
    return true;
}

static bool publish_telemetry(struct device_publisher *publisher, struct mqtt_session *session,
                              int64_t now)
{
    /* The first message waits for the first reads, or it would be full of nulls. */
    if (!publisher->is_telemetry_due || !display_is_surveyed(publisher->display))
        return false;

    uint64_t before = publisher->telemetry_sent;

    publisher->is_telemetry_due = false;
    publisher->telemetry_sent = payload_telemetry_hash(publisher->display, now);
    if (publisher->telemetry_sent == before)
        return false;
    publish_and_free(session, topic_of(publisher, NULL, TOPIC_TELEMETRY),
                     payload_telemetry(publisher->display, &publisher->read_at, now), false);
    return true;
}

bool device_publisher_publish_result(struct device_publisher *publisher,
                                     struct mqtt_session *session)
{
    const struct held_result *held = STAILQ_FIRST(&publisher->results);

    if (!held)
        return false;
    mqtt_publish_surely(session, held->topic, held->payload);
    drop_first_result(publisher);
    return true;
}

bool device_publisher_publish_update(struct device_publisher *publisher,
                                     struct mqtt_session *session, int64_t now)
{
    /* With many displays, one whose command is waiting need not wait its turn to be introduced. */
    if (!publisher->is_introduced && STAILQ_EMPTY(&publisher->results))
        return false;
    if (!publisher->is_introduced && device_publisher_publish_announcement(publisher, session))
        return true;
    if (publish_state(publisher, session))
        return true;
    if (publisher->display &&
        (publish_availability(publisher, session) || publish_telemetry(publisher, session, now)))
        return true;
    return device_publisher_publish_result(publisher, session);
}

void device_publisher_list_topics(const struct device_publisher *publisher,
                                  void (*visit)(void *context, const char *topic), void *context)
{
    struct entity entity = {0};

    if (publisher->device.exposed)
        visit(context, topic_of(publisher, NULL, TOPIC_META).text);
    if (!publisher->group)
        visit(context, topic_of(publisher, NULL, TOPIC_AVAILABILITY).text);
    for (size_t i = 0; i < count_settings(publisher); i++) {
        const struct setting *setting = stateful_setting(publisher, i);

        if (setting)
            visit(context, topic_of(publisher, setting->name, TOPIC_STATE).text);
    }
    while (publisher->config->discovery_prefix && discovery_next(&publisher->device, &entity))
        visit(context, discovery_topic(&publisher->device, &entity).text);
}
