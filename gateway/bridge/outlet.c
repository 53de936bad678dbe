#include "gateway/bridge/outlet.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/bridge/json.h"
#include "gateway/bridge/payloads.h"

static size_t count_settings(const struct outlet *outlet)
{
    return outlet->device.offer ? outlet->device.offer->profile->setting_count : 0;
}

/* NULL if the setting has no state topic. */
static const struct setting *stateful_setting(const struct outlet *outlet, size_t index)
{
    const struct offer *offer = outlet->device.offer;
    const struct setting *setting = &offer->profile->settings[index];

    return setting_has_state(setting) && offer_has(offer, setting) ? setting : NULL;
}

static struct topic topic_of(const struct outlet *outlet, const char *setting, const char *leaf)
{
    return topic_make(outlet->device.base_topic, outlet->device.id, setting, leaf);
}

void outlet_init(struct outlet *outlet, const struct config *config, const struct device *device,
                 struct display *display, struct group *group)
{
    *outlet =
        (struct outlet){.config = config, .device = *device, .display = display, .group = group};
    outlet->states = memory_allocate(count_settings(outlet), sizeof *outlet->states);
    STAILQ_INIT(&outlet->results);
}

static void drop_first_result(struct outlet *outlet)
{
    struct held_result *held = STAILQ_FIRST(&outlet->results);

    STAILQ_REMOVE_HEAD(&outlet->results, next);
    outlet->result_bytes -= held->size;
    free(held);
}

void outlet_release(struct outlet *outlet)
{
    while (!STAILQ_EMPTY(&outlet->results))
        drop_first_result(outlet);
    free(outlet->states);
    free(outlet->groups);
}

static const char *identity_of(const struct display *display, const char *name)
{
    const struct offer *offer = &display_config(display)->offer;
    const struct setting *setting = profile_find_setting(offer->profile, name);
    const struct value *value = setting ? display_value(display, setting) : NULL;

    return value && offer_has(offer, setting) ? offer_show(offer, setting, value) : NULL;
}

/* Brings the device's identity up to date, and returns its hash. */
static uint64_t update_identity(struct outlet *outlet)
{
    struct device *device = &outlet->device;
    const struct {
        const char *setting;
        const char **text;
    } parts[] = {
        {"model", &device->model},
        {"firmware", &device->firmware},
        {"serial_number", &device->serial_number},
    };
    uint64_t hash = TEXT_HASH_START;

    for (size_t i = 0; outlet->display && i < ARRAY_LENGTH(parts); i++) {
        *parts[i].text = identity_of(outlet->display, parts[i].setting);
        hash = text_hash(hash, text_bytes(*parts[i].text ? *parts[i].text : "\n"));
    }
    return hash;
}

void outlet_mark_announcement(struct outlet *outlet)
{
    outlet->is_announcing = true;
    outlet->entity = (struct entity){0};
    outlet->is_meta_due = outlet->device.offer != NULL;
    outlet->repeats_states = true;
}

void outlet_mark_identity(struct outlet *outlet)
{
    if (update_identity(outlet) == outlet->identity_sent)
        return;
    outlet->is_announcing = true;
    outlet->entity = (struct entity){0};
}

void outlet_mark_state(struct outlet *outlet, const struct setting *setting)
{
    outlet->states[setting->index].is_due = true;
    if (setting->index < outlet->first_due)
        outlet->first_due = setting->index;
}

void outlet_repeat_state(struct outlet *outlet, const struct setting *setting)
{
    for (size_t i = 0; i < count_settings(outlet); i++) {
        if (!setting || setting->index == i)
            outlet->states[i] = (struct state_mark){.is_due = true};
    }
    outlet->first_due = 0;
}

void outlet_hold_result(struct outlet *outlet, const struct result *result)
{
    struct topic topic = topic_of(outlet, NULL, TOPIC_RESULT);
    char *payload = json_finish(json_result(result));
    size_t topic_size = strlen(topic.text) + 1;
    size_t payload_size = strlen(payload) + 1;
    size_t size = sizeof(struct held_result) + topic_size + payload_size;
    struct held_result *held = memory_allocate(1, size);

    held->size = size;
    memcpy(held->topic, topic.text, topic_size);
    held->payload = memcpy(held->topic + topic_size, payload, payload_size);
    free(payload);
    STAILQ_INSERT_TAIL(&outlet->results, held, next);
    outlet->result_bytes += size;
}

void outlet_move_results(struct outlet *from, struct outlet *to)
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

static bool publish_entity(struct outlet *outlet, struct mqtt_session *session)
{
    const struct device *device = &outlet->device;
    uint64_t identity = update_identity(outlet);

    if (!outlet->entity.is_started)
        outlet->identity_sent = identity;
    if (!outlet->config->discovery_prefix || !discovery_next(device, &outlet->entity))
        return false;
    publish_and_free(session, discovery_topic(device, &outlet->entity),
                     discovery_payload(device, &outlet->entity), true);
    return true;
}

bool outlet_publish_announcement(struct outlet *outlet, struct mqtt_session *session)
{
    if (!outlet->is_announcing)
        return false;
    if (outlet->is_meta_due) {
        outlet->is_meta_due = false;
        publish_and_free(session, topic_of(outlet, NULL, TOPIC_META),
                         outlet->group
                             ? payload_group_meta(outlet->config, group_config(outlet->group))
                             : payload_display_meta(display_config(outlet->display)),
                         true);
        return true;
    }
    if (publish_entity(outlet, session))
        return true;
    if (outlet->repeats_states) {
        outlet_repeat_state(outlet, NULL);
        outlet->is_availability_due = true;
        outlet->is_telemetry_due = true;
    }
    outlet->is_announcing = false;
    outlet->repeats_states = false;
    outlet->is_introduced = true;
    return false;
}

/* Returns false if there is nothing to publish for the setting. */
static bool find_news(struct outlet *outlet, const struct setting *setting, struct value *value)
{
    struct state_mark *mark = &outlet->states[setting->index];

    if (outlet->display) {
        const struct value *own = display_value(outlet->display, setting);

        *value = own ? *own : (struct value){0};
        return own || outlet->is_replaced;
    }
    if (!group_value(outlet->group, setting, value))
        return false;

    uint64_t before = mark->sent;

    mark->sent = text_hash(TEXT_HASH_START, text_bytes(value->text));
    return mark->sent != before;
}

static bool publish_state(struct outlet *outlet, struct mqtt_session *session)
{
    while (outlet->first_due < count_settings(outlet)) {
        size_t index = outlet->first_due++;
        struct value value;

        if (!outlet->states[index].is_due)
            continue;
        outlet->states[index].is_due = false;

        const struct setting *setting = stateful_setting(outlet, index);

        if (setting && find_news(outlet, setting, &value)) {
            const char *shown = offer_show(outlet->device.offer, setting, &value);

            mqtt_publish(session, topic_of(outlet, setting->name, TOPIC_STATE).text,
                         shown ? shown : VALUE_UNKNOWN, true);
            return true;
        }
    }
    return false;
}

static bool publish_availability(struct outlet *outlet, struct mqtt_session *session)
{
    enum availability availability = display_availability(outlet->display);

    if (!outlet->is_availability_due || availability == AVAILABILITY_UNKNOWN)
        return false;
    outlet->is_availability_due = false;
    mqtt_publish(session, topic_of(outlet, NULL, TOPIC_AVAILABILITY).text,
                 availability == AVAILABILITY_ONLINE ? PAYLOAD_ONLINE : PAYLOAD_OFFLINE, true);
    return true;
}

static bool publish_telemetry(struct outlet *outlet, struct mqtt_session *session, int64_t now)
{
    /* The first message waits for the first reads, or it would be full of nulls. */
    if (!outlet->is_telemetry_due || !display_is_surveyed(outlet->display))
        return false;

    uint64_t before = outlet->telemetry_sent;

    outlet->is_telemetry_due = false;
    outlet->telemetry_sent = payload_telemetry_hash(outlet->display, now);
    if (outlet->telemetry_sent == before)
        return false;
    publish_and_free(session, topic_of(outlet, NULL, TOPIC_TELEMETRY),
                     payload_telemetry(outlet->display, &outlet->read_at, now), false);
    return true;
}

bool outlet_publish_result(struct outlet *outlet, struct mqtt_session *session)
{
    const struct held_result *held = STAILQ_FIRST(&outlet->results);

    if (!held)
        return false;
    mqtt_publish_surely(session, held->topic, held->payload);
    drop_first_result(outlet);
    return true;
}

bool outlet_publish_news(struct outlet *outlet, struct mqtt_session *session, int64_t now)
{
    /* With many displays, one whose command is waiting need not wait its turn to be introduced. */
    if (!outlet->is_introduced && STAILQ_EMPTY(&outlet->results))
        return false;
    if (!outlet->is_introduced && outlet_publish_announcement(outlet, session))
        return true;
    if (publish_state(outlet, session))
        return true;
    if (outlet->display &&
        (publish_availability(outlet, session) || publish_telemetry(outlet, session, now)))
        return true;
    return outlet_publish_result(outlet, session);
}

void outlet_list_topics(const struct outlet *outlet,
                        void (*visit)(void *context, const char *topic), void *context)
{
    struct entity entity = {0};

    if (outlet->device.offer)
        visit(context, topic_of(outlet, NULL, TOPIC_META).text);
    if (!outlet->group)
        visit(context, topic_of(outlet, NULL, TOPIC_AVAILABILITY).text);
    for (size_t i = 0; i < count_settings(outlet); i++) {
        const struct setting *setting = stateful_setting(outlet, i);

        if (setting)
            visit(context, topic_of(outlet, setting->name, TOPIC_STATE).text);
    }
    while (outlet->config->discovery_prefix && discovery_next(&outlet->device, &entity))
        visit(context, discovery_topic(&outlet->device, &entity).text);
}
