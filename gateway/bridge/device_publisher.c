#include "gateway/bridge/device_publisher.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/bridge/payload_parts.h"
#include "gateway/bridge/payloads.h"

/* After a `get`, a state is published once it has been read. If the read has not come by this time,
 * the old state is published instead. */
#define HOLD_SECONDS 10

static size_t count_settings(const struct device_publisher *publisher)
{
    return publisher->device.exposed ? exposed_count(publisher->device.exposed) : 0;
}

/* NULL if the setting has no state topic. */
static const struct setting *stateful_setting(const struct device_publisher *publisher,
                                              size_t index)
{
    const struct exposed_settings *exposed = publisher->device.exposed;
    const struct setting *setting = exposed_at(exposed, index);

    return setting_has_state(setting) && exposed_has(exposed, setting) ? setting : NULL;
}

static struct topic topic_of(const struct device_publisher *publisher, const char *setting,
                             const char *leaf)
{
    return topic_make(publisher->device.base_topic, publisher->device.id, setting, leaf);
}

void device_publisher_init(struct device_publisher *publisher, const struct config *config,
                           const struct rules *rules, const struct device *device,
                           struct display *display, struct group *group)
{
    *publisher = (struct device_publisher){
        .config = config, .rules = rules, .device = *device, .display = display, .group = group};
    publisher->is_state_due = memory_allocate(count_settings(publisher), sizeof(bool));
    if (group)
        publisher->states_sent = memory_allocate(count_settings(publisher), sizeof(uint64_t));
    outbox_init(&publisher->results);
}

void device_publisher_release(struct device_publisher *publisher)
{
    outbox_release(&publisher->results);
    free(publisher->is_state_due);
    free(publisher->states_sent);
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
        {"manufacturer", &device->manufacturer},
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

static uint64_t hash_manufacturer(const struct device_publisher *publisher)
{
    return text_hash(TEXT_HASH_START, text_bytes(discovery_manufacturer(&publisher->device)));
}

static const struct setting *power_of(const struct device_publisher *publisher)
{
    return publisher->device.exposed ? publisher->device.exposed->profile->power : NULL;
}

/* While a `get` waits for a setting to be read, its old state is not published. The client that
 * asked would take it for the answer. */
static void repeat_or_hold_state(struct device_publisher *publisher, const struct setting *setting)
{
    const struct display *display = publisher->display;

    if (!display || setting_is_own(setting) ||
        display_availability(display) != AVAILABILITY_ONLINE ||
        !display_is_refreshing(display, setting))
        device_publisher_repeat_state(publisher, setting);
    else if (!publisher->hold_delay)
        publisher->hold_delay = HOLD_SECONDS;
}

void device_publisher_mark_held_states(struct device_publisher *publisher)
{
    const struct profile *profile = publisher->device.exposed->profile;

    for (size_t i = 0; i < profile->setting_count; i++) {
        const struct setting *setting = &profile->settings[i];

        if (display_is_refreshing(publisher->display, setting))
            device_publisher_mark_state(publisher, setting);
    }
}

static void mark_power_and_availability(struct device_publisher *publisher)
{
    if (power_of(publisher))
        repeat_or_hold_state(publisher, power_of(publisher));
    publisher->is_availability_due = publisher->display != NULL;
}

bool device_publisher_is_awaited(const struct device_publisher *publisher)
{
    return publisher->display && !publisher->is_overdue &&
           display_availability(publisher->display) == AVAILABILITY_UNKNOWN;
}

void device_publisher_mark_overdue(struct device_publisher *publisher)
{
    struct value value;

    if (device_publisher_is_awaited(publisher) ||
        (publisher->group && !group_value(publisher->group, power_of(publisher), &value)))
        mark_power_and_availability(publisher);
    publisher->is_overdue = true;
}

void device_publisher_mark_announcement(struct device_publisher *publisher)
{
    publisher->is_announcing = true;
    publisher->entity = (struct entity){0};
    publisher->is_meta_due = publisher->device.exposed != NULL;
    publisher->repeats_states = true;
    mark_power_and_availability(publisher);
}

void device_publisher_mark_identity(struct device_publisher *publisher)
{
    const uint64_t identity = update_identity(publisher);

    publisher->is_meta_due |= hash_manufacturer(publisher) != publisher->manufacturer_sent;
    if (identity == publisher->identity_sent && !publisher->is_meta_due)
        return;
    publisher->is_announcing = true;
    publisher->entity = (struct entity){0};
}

void device_publisher_mark_state(struct device_publisher *publisher, const struct setting *setting)
{
    const size_t position = exposed_position(publisher->device.exposed, setting);

    publisher->is_state_due[position] = true;
    if (position < publisher->first_due)
        publisher->first_due = position;
}

void device_publisher_repeat_state(struct device_publisher *publisher,
                                   const struct setting *setting)
{
    size_t start = setting ? exposed_position(publisher->device.exposed, setting) : 0;
    size_t end = setting ? start + 1 : count_settings(publisher);

    for (size_t i = start; i < end; i++) {
        publisher->is_state_due[i] = true;
        if (publisher->group)
            publisher->states_sent[i] = 0;
    }
    publisher->first_due = 0;
}

/* Of a display's setting; else SIZE_MAX. */
static size_t position_of(const struct device_publisher *publisher, const char *name)
{
    const struct exposed_settings *exposed = publisher->device.exposed;

    if (!publisher->display || !name)
        return SIZE_MAX;

    const struct setting *own = exposed_find_own(exposed, name);
    const struct setting *setting = own ? own : profile_find_setting(exposed->profile, name);

    return setting ? exposed_position(exposed, setting) : SIZE_MAX;
}

void device_publisher_hold_result(struct device_publisher *publisher, const struct result *result)
{
    outbox_add(&publisher->results, topic_of(publisher, NULL, TOPIC_RESULT).text,
               json_finish(json_result(result)), position_of(publisher, result->setting));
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

static char *make_meta(struct device_publisher *publisher)
{
    if (publisher->group)
        return payload_group_meta(publisher->config, group_config(publisher->group));
    update_identity(publisher);
    publisher->manufacturer_sent = hash_manufacturer(publisher);
    return payload_display_meta(display_config(publisher->display),
                                discovery_manufacturer(&publisher->device));
}

/* The power state is skipped here. It was made due, in its own lane, when the announcement
 * began. */
static void repeat_other_states(struct device_publisher *publisher)
{
    for (size_t i = 0; i < count_settings(publisher); i++) {
        const struct setting *setting = exposed_at(publisher->device.exposed, i);

        if (setting != power_of(publisher))
            repeat_or_hold_state(publisher, setting);
    }
}

static bool publish_announcement(struct device_publisher *publisher, struct mqtt_session *session)
{
    if (publisher->is_meta_due) {
        publisher->is_meta_due = false;
        publish_and_free(session, topic_of(publisher, NULL, TOPIC_META), make_meta(publisher),
                         true);
        return true;
    }
    if (publish_entity(publisher, session))
        return true;
    if (publisher->repeats_states) {
        repeat_other_states(publisher);
        publisher->is_telemetry_due = true;
    }
    publisher->is_announcing = false;
    publisher->repeats_states = false;
    publisher->is_introduced = true;
    return false;
}

/* Whether a group's state differs from the one last published, which it then replaces. */
static bool is_new_for_group(struct device_publisher *publisher, const struct setting *setting,
                             const char *state)
{
    uint64_t *sent = &publisher->states_sent[exposed_position(publisher->device.exposed, setting)];
    uint64_t before = *sent;

    *sent = text_hash(TEXT_HASH_START, text_bytes(state));
    return *sent != before;
}

/* Returns false if there is nothing to publish for the setting. */
static bool find_state(struct device_publisher *publisher, const struct setting *setting,
                       struct value *value)
{
    bool is_power_overdue = publisher->is_overdue && setting == power_of(publisher);

    if (publisher->display) {
        const struct value *own = display_value(publisher->display, setting);

        *value = own ? *own : (struct value){0};
        return own || publisher->is_replaced || is_power_overdue;
    }
    if (!group_value(publisher->group, setting, value)) {
        if (!is_power_overdue || publisher->has_group_power)
            return false;
        *value = (struct value){0};
    } else if (setting == power_of(publisher)) {
        publisher->has_group_power = true;
    }
    return is_new_for_group(publisher, setting, value->text);
}

static size_t display_index(const struct device_publisher *publisher)
{
    return (size_t)(display_config(publisher->display) - publisher->config->displays);
}

static bool publish_own_state(struct device_publisher *publisher, const struct setting *setting,
                              struct mqtt_session *session)
{
    const enum own_setting own = (enum own_setting)setting->index;
    char *state = publisher->group
                      ? rules_group_state(publisher->rules, group_config(publisher->group), own)
                      : rules_state(publisher->rules, display_index(publisher), own);
    const bool is_due = state && (!publisher->group || is_new_for_group(publisher, setting, state));

    if (is_due)
        mqtt_publish(session, topic_of(publisher, setting->name, TOPIC_STATE).text, state, true);
    free(state);
    return is_due;
}

/* A display that has acknowledged ON must not seem ready until `starting` catches up. */
static void publish_start_before_power(struct device_publisher *publisher,
                                       struct mqtt_session *session)
{
    const struct setting *starting = &own_settings[OWN_STARTING];
    const size_t position = exposed_position(publisher->device.exposed, starting);

    if (!publisher->is_state_due[position] || !stateful_setting(publisher, position) ||
        !display_is_starting(publisher->display))
        return;
    publisher->is_state_due[position] = false;
    publish_own_state(publisher, starting, session);
}

static bool publish_state(struct device_publisher *publisher, size_t index,
                          struct mqtt_session *session)
{
    if (index >= count_settings(publisher) || !publisher->is_state_due[index])
        return false;
    publisher->is_state_due[index] = false;

    const struct setting *setting = stateful_setting(publisher, index);
    struct value value;

    if (setting && setting_is_own(setting))
        return publish_own_state(publisher, setting, session);
    if (!setting || !find_state(publisher, setting, &value))
        return false;
    if (setting == power_of(publisher))
        publish_start_before_power(publisher, session);

    const char *shown = exposed_show(publisher->device.exposed, setting, &value);

    mqtt_publish(session, topic_of(publisher, setting->name, TOPIC_STATE).text,
                 shown ? shown : VALUE_UNKNOWN, true);
    return true;
}

static bool publish_power_or_availability(struct device_publisher *publisher,
                                          struct mqtt_session *session)
{
    if (publish_state(publisher, power_of(publisher)->index, session))
        return true;
    if (!publisher->is_availability_due)
        return false;
    publisher->is_availability_due = false;
    if (device_publisher_is_awaited(publisher))
        return false;

    bool is_online = display_availability(publisher->display) == AVAILABILITY_ONLINE;

    mqtt_publish(session, topic_of(publisher, NULL, TOPIC_AVAILABILITY).text,
                 is_online ? PAYLOAD_ONLINE : PAYLOAD_OFFLINE, true);
    return true;
}

static bool publish_telemetry(struct device_publisher *publisher, struct mqtt_session *session,
                              int64_t now)
{
    /* The first message waits for the first reads, or it would be full of nulls. */
    if (!publisher->is_telemetry_due || !display_is_surveyed(publisher->display))
        return false;

    const struct telemetry_source source = {.display = publisher->display,
                                            .rules = publisher->rules,
                                            .index = display_index(publisher)};
    const struct telemetry_summary summary = payload_summarise_telemetry(&source, now);

    publisher->is_telemetry_due = false;
    publisher->telemetry_expiry = summary.expiry;
    if (summary.hash == publisher->telemetry_sent)
        return false;
    publisher->telemetry_sent = summary.hash;
    publish_and_free(session, topic_of(publisher, NULL, TOPIC_TELEMETRY),
                     payload_telemetry(&source, &publisher->read_at, now), false);
    return true;
}

static bool publish_update(struct device_publisher *publisher, struct mqtt_session *session,
                           int64_t now)
{
    while (publisher->first_due < count_settings(publisher)) {
        if (publish_state(publisher, publisher->first_due++, session))
            return true;
    }
    return publisher->display && publish_telemetry(publisher, session, now);
}

bool device_publisher_is_due(const struct device_publisher *publisher, enum lane lane)
{
    switch (lane) {
    case LANE_RESULTS:
        return outbox_first(&publisher->results) != NULL;
    case LANE_AVAILABILITY:
        return power_of(publisher) && (publisher->is_availability_due ||
                                       publisher->is_state_due[power_of(publisher)->index]);
    case LANE_UPDATES:
        return publisher->is_introduced &&
               (publisher->first_due < count_settings(publisher) || publisher->is_telemetry_due);
    default:
        return publisher->is_announcing;
    }
}

bool device_publisher_publish(struct device_publisher *publisher, enum lane lane,
                              struct mqtt_session *session, int64_t now)
{
    if (!device_publisher_is_due(publisher, lane))
        return false;
    switch (lane) {
    case LANE_RESULTS:
        publish_state(publisher, outbox_first(&publisher->results)->tag, session);
        outbox_publish_first(&publisher->results, session);
        return true;
    case LANE_AVAILABILITY:
        return publish_power_or_availability(publisher, session);
    case LANE_UPDATES:
        return publish_update(publisher, session, now);
    default:
        return publish_announcement(publisher, session);
    }
}

static void list_first_states(const struct device_publisher *publisher, size_t count,
                              void (*visit)(void *context, const char *topic), void *context)
{
    for (size_t i = 0; i < count; i++) {
        const struct setting *setting = stateful_setting(publisher, i);

        if (setting)
            visit(context, topic_of(publisher, setting->name, TOPIC_STATE).text);
    }
}

void device_publisher_list_states(const struct device_publisher *publisher,
                                  void (*visit)(void *context, const char *topic), void *context)
{
    list_first_states(publisher, publisher->device.exposed->profile->setting_count, visit, context);
}

void device_publisher_list_topics(const struct device_publisher *publisher,
                                  void (*visit)(void *context, const char *topic), void *context)
{
    struct entity entity = {0};

    if (publisher->device.exposed)
        visit(context, topic_of(publisher, NULL, TOPIC_META).text);
    if (!publisher->group)
        visit(context, topic_of(publisher, NULL, TOPIC_AVAILABILITY).text);
    list_first_states(publisher, count_settings(publisher), visit, context);
    while (publisher->config->discovery_prefix && discovery_next(&publisher->device, &entity))
        visit(context, discovery_topic(&publisher->device, &entity).text);
}
