/* An entity's discovery payload. Nothing that a user typed ever stands in one of its templates. */
#include <cJSON.h>
#include <inttypes.h>

#include "base/memory.h"
#include "base/text.h"
#include "discovery/discovery.h"
#include "discovery/entities.h"
#include "discovery/names.h"

#define PROGRAM_NAME "display2mqtt"

/* Nearly every payload fits, so printing need not grow its buffer. */
#define USUAL_PAYLOAD_SIZE 1280

/* A text entity is the one kind that would show "None" as if it were the value. */
#define TEXT_TEMPLATE "{{ 'unknown' if value == '" VALUE_UNKNOWN "' else value }}"

/* An enum or timestamp sensor would log a warning when its state topic is cleared. */
#define ENUM_TEMPLATE "{{ value or '" VALUE_UNKNOWN "' }}"

/* Home Assistant refuses a longer state. */
#define SHORT_TEMPLATE "{{ value[:255] }}"

/* Turns `problem` into an availability. */
#define REACHABLE_TEMPLATE                                                                         \
    "{{ 'offline' if value in ('offline', 'failed_to_start') else 'online' }}"

/* Turns a result into an event. Home Assistant ignores the empty text that a success gives. */
#define FAILURE_TEMPLATE                                                                           \
    "{% if value_json.status == 'error' %}{{ {'event_type': value_json.error, "                    \
    "'setting': value_json.setting, 'value': value_json.value, "                                   \
    "'message': value_json.message} | to_json }}{% endif %}"

/* Keys are literals, which cJSON need not copy. */
static cJSON *add(cJSON *object, const char *key, cJSON *item)
{
    cJSON_AddItemToObjectCS(object, key, memory_require(item));
    return item;
}

static cJSON *append(cJSON *array, cJSON *item)
{
    cJSON_AddItemToArray(array, memory_require(item));
    return item;
}

/* Adds nothing for NULL. */
static void add_text(cJSON *object, const char *key, const char *text)
{
    if (text)
        add(object, key, cJSON_CreateString(text));
}

static void add_topic(cJSON *object, const char *key, const struct device *device,
                      const struct setting *setting, const char *leaf)
{
    add_text(object, key, topic_make(device->base_topic, device->id, setting->name, leaf).text);
}

static void add_page_link(cJSON *object, const struct device *device)
{
    char url[TOPIC_SIZE];

    if (!device->page_url)
        return;
    text_copy(url, sizeof url, device->page_url);
    if (device->type != DEVICE_GATEWAY)
        text_append(url, sizeof url, "#/display/%s", device->id);
    add_text(object, "configuration_url", url);
}

/* A profile without models is for a standard, which says nothing of the maker. */
/* Such a profile lists no models, or has `scan` ask who made the display. */
static bool is_for_standard(const struct profile *profile)
{
    const struct setting *maker = profile_find_setting(profile, "manufacturer");

    for (size_t i = 0; maker && i < profile->probe_count; i++) {
        if (profile->probes[i] == maker->operation)
            return true;
    }
    return profile->model_count == 0;
}

const char *discovery_manufacturer(const struct device *device)
{
    const struct profile *profile = device->exposed->profile;

    return device->manufacturer && is_for_standard(profile) ? device->manufacturer
                                                            : profile->manufacturer;
}

static void add_device(cJSON *payload, const struct device *device, struct hash base_hash)
{
    cJSON *object = add(payload, "device", cJSON_CreateObject());
    cJSON *identifiers = add(object, "identifiers", cJSON_CreateArray());
    struct topic name = {.text = PROGRAM_NAME};

    append(identifiers, cJSON_CreateString(names_node(base_hash, device->id).text));
    add_page_link(object, device);
    if (device->type == DEVICE_GATEWAY) {
        if (!text_equal(device->base_topic, NAMES_PLAIN_BASE_TOPIC))
            text_append(name.text, sizeof name.text, " (%s)", device->base_topic);
        add_text(object, "name", name.text);
        add_text(object, "manufacturer", PROGRAM_NAME);
        add_text(object, "model", "Gateway");
        add_text(object, "sw_version", VERSION);
        return;
    }
    add_text(object, "name", device->name);
    if (device->type == DEVICE_GROUP) {
        add_text(object, "manufacturer", PROGRAM_NAME);
        add_text(object, "model", "Display group");
    } else {
        add_text(object, "manufacturer", discovery_manufacturer(device));
        add_text(object, "model", device->model ? device->model : device->exposed->profile->name);
        add_text(object, "sw_version", device->firmware);
        add_text(object, "serial_number", device->serial_number);
    }
    add_text(object, "suggested_area", device->area);
    add_text(object, "via_device", names_node(base_hash, TOPIC_BRIDGE).text);
}

static void add_identity(cJSON *payload, const struct device *device, const struct entity *entity)
{
    struct hash base_hash = names_hash(device->base_topic);
    struct name unique_id = names_node(base_hash, device->id);
    cJSON *origin;

    text_append(unique_id.text, sizeof unique_id.text, "-%s", names_object(device, entity).text);
    add_text(payload, "unique_id", unique_id.text);
    add_text(payload, "default_entity_id", names_entity_id(device, entity).text);
    add_text(payload, "entity_category", entity_category(device, entity));
    add_device(payload, device, base_hash);

    origin = add(payload, "origin", cJSON_CreateObject());
    add_text(origin, "name", PROGRAM_NAME);
    add_text(origin, "sw_version", VERSION);
}

static struct topic availability_topic(const struct device *device, const char *id)
{
    return topic_make(device->base_topic, id, NULL, TOPIC_AVAILABILITY);
}

/* It has no availability of its own, so that it can say "disconnected". */
static void add_connection(cJSON *payload, const struct device *device)
{
    add_text(payload, "name", "Connection");
    add_text(payload, "device_class", "connectivity");
    add_text(payload, "state_topic", availability_topic(device, TOPIC_BRIDGE).text);
    add_text(payload, "payload_on", PAYLOAD_ONLINE);
    add_text(payload, "payload_off", PAYLOAD_OFFLINE);
}

/* An unavailable entity sends no commands. A silent display must take "ON", and while it is only in
 * standby, also the commands that follow at once. The gateway's own settings say most while the
 * display is silent. `setting` is NULL for "Failed command". */
static void add_availability(cJSON *payload, const struct device *device,
                             const struct setting *setting)
{
    const struct exposed_settings *exposed = device->exposed;
    const struct setting *problem = &own_settings[OWN_PROBLEM];
    cJSON *list = add(payload, "availability", cJSON_CreateArray());
    cJSON *entry;

    add_text(payload, "availability_mode", "all");
    add_text(append(list, cJSON_CreateObject()), "topic",
             availability_topic(device, TOPIC_BRIDGE).text);
    if (device->type != DEVICE_DISPLAY || !setting || setting == exposed->profile->power ||
        setting_is_own(setting))
        return;

    entry = append(list, cJSON_CreateObject());
    if (exposed_can_write(exposed, setting) && exposed_has(exposed, problem)) {
        add_topic(entry, "topic", device, problem, TOPIC_STATE);
        add_text(entry, "value_template", REACHABLE_TEMPLATE);
    } else {
        add_text(entry, "topic", availability_topic(device, device->id).text);
    }
}

static void add_failed_command(cJSON *payload, const struct device *device)
{
    /* The errors of a result, as docs/topics.md lists them. */
    static const char *const errors[] = {"invalid_value", "unknown_setting", "read_only",
                                         "refused",       "timeout",         "offline",
                                         "busy",          "bad_request"};

    add_text(payload, "name", "Failed command");
    add_text(payload, "icon", "mdi:message-alert-outline");
    add_text(payload, "state_topic",
             topic_make(device->base_topic, device->id, NULL, TOPIC_RESULT).text);
    add_text(payload, "value_template", FAILURE_TEMPLATE);
    add(payload, "event_types", cJSON_CreateStringArray(errors, (int)ARRAY_LENGTH(errors)));
    add_availability(payload, device, NULL);
}

static void add_options(cJSON *payload, const struct exposed_settings *exposed,
                        const struct setting *setting)
{
    cJSON *options = add(payload, "options", cJSON_CreateArray());

    for (size_t i = 0; i < setting->label_count; i++) {
        const char *label = exposed_label(exposed, setting, i);

        if (label)
            append(options, cJSON_CreateStringReference(label));
    }
}

static void add_number(cJSON *payload, const struct setting *setting)
{
    add(payload, "min", cJSON_CreateNumber((double)setting->minimum));
    add(payload, "max", cJSON_CreateNumber((double)setting->maximum));
    if (setting->step != STEP_WHOLE)
        add(payload, "step", cJSON_CreateNumber((double)setting->step / STEP_WHOLE));
    add_text(payload, "device_class", setting->metadata->device_class);
    add_text(payload, "unit_of_measurement", setting->metadata->unit);
}

static void add_sensor(cJSON *payload, const struct exposed_settings *exposed,
                       const struct setting *setting)
{
    if (setting->is_numeric) {
        add_text(payload, "device_class", setting->metadata->device_class);
        add_text(payload, "state_class", setting->metadata->state_class);
        add_text(payload, "unit_of_measurement", setting->metadata->unit);
        add(payload, "suggested_display_precision", cJSON_CreateNumber(setting_decimals(setting)));
    } else if (setting->kind == KIND_SELECT ||
               (setting->kind == KIND_SENSOR && setting->label_count > 0)) {
        add_text(payload, "device_class", "enum");
        add_options(payload, exposed, setting);
        add_text(payload, "value_template", ENUM_TEMPLATE);
    } else if (setting == &own_settings[OWN_HOURS_UNTIL]) {
        add_text(payload, "device_class", setting->metadata->device_class);
        add_text(payload, "value_template", ENUM_TEMPLATE);
    } else if (setting == &own_settings[OWN_OVERRIDES]) {
        add_text(payload, "value_template", SHORT_TEMPLATE);
    }
}

static void add_platform_keys(cJSON *payload, const struct device *device,
                              const struct entity *entity, const struct setting *setting)
{
    switch (entity_platform(device, entity)) {
    case PLATFORM_BINARY_SENSOR:
        /* A switch's classes are not a binary sensor's. */
        if (setting->kind == KIND_BINARY)
            add_text(payload, "device_class", setting->metadata->device_class);
        break;
    case PLATFORM_BUTTON:
        add_text(payload, "device_class", setting->metadata->device_class);
        add_text(payload, "payload_press",
                 setting->kind == KIND_KEY ? setting->labels[entity->key] : VALUE_PRESS);
        break;
    case PLATFORM_NUMBER:
        add_number(payload, setting);
        break;
    case PLATFORM_SELECT:
        add_options(payload, device->exposed, setting);
        break;
    case PLATFORM_SENSOR:
        add_sensor(payload, device->exposed, setting);
        break;
    case PLATFORM_SWITCH:
        add_text(payload, "device_class", setting->metadata->device_class);

        /* Turning an area on would mute its displays. Home Assistant leaves a hidden switch out of
         * that, and hides only one that it has not seen before. */
        if (setting != device->exposed->profile->power && !entity_category(device, entity))
            add(payload, "visible_by_default", cJSON_CreateFalse());
        break;
    case PLATFORM_TEXT:
        add_text(payload, "value_template", TEXT_TEMPLATE);
        break;
    case PLATFORM_EVENT:
    case PLATFORM_TIME:
        break;
    }
}

/* A universal media player can read an attribute, but cannot scale it. */
static void add_volume_level(cJSON *payload, const struct device *device,
                             const struct setting *volume)
{
    char template[256];

    text_format(template, sizeof template,
                "{{ {'" ATTRIBUTE_VOLUME_LEVEL "': (value | int - %" PRId64 ") / %" PRId64
                " if value | is_number else none} | to_json }}",
                volume->minimum, volume->maximum - volume->minimum);
    add_topic(payload, "json_attributes_topic", device, volume, TOPIC_STATE);
    add_text(payload, "json_attributes_template", template);
}

/* With it, an automation needs only the one entity to say what is wrong. */
static void add_problem_detail(cJSON *payload, const struct device *device)
{
    const struct setting *detail = &own_settings[OWN_PROBLEM_DETAIL];

    if (!exposed_has(device->exposed, detail))
        return;
    add_topic(payload, "json_attributes_topic", device, detail, TOPIC_STATE);
    add_text(payload, "json_attributes_template", "{{ {'detail': value} | to_json }}");
}

static void add_setting(cJSON *payload, const struct device *device, const struct entity *entity,
                        const struct setting *setting)
{
    struct name name;

    text_copy(name.text, sizeof name.text, setting->metadata->title);
    if (setting->kind == KIND_KEY)
        text_append(name.text, sizeof name.text, ": %s", setting->labels[entity->key]);
    add_text(payload, "name", name.text);
    add_text(payload, "icon", setting->metadata->icon);
    if (setting->metadata->is_rare)
        add(payload, "enabled_by_default", cJSON_CreateFalse());

    if (setting_has_state(setting))
        add_topic(payload, "state_topic", device, setting, TOPIC_STATE);
    if (exposed_can_write(device->exposed, setting))
        add_topic(payload, "command_topic", device, setting, TOPIC_SET);
    add_platform_keys(payload, device, entity, setting);
    if (text_equal(setting->name, "volume") && entity_has_scale(setting))
        add_volume_level(payload, device, setting);
    if (setting == &own_settings[OWN_PROBLEM])
        add_problem_detail(payload, device);
    add_availability(payload, device, setting);
}

char *discovery_payload(const struct device *device, const struct entity *entity)
{
    const struct setting *setting = entity_setting(device, entity);
    cJSON *payload = memory_require(cJSON_CreateObject());
    char *text;

    if (setting)
        add_setting(payload, device, entity, setting);
    else if (device->type == DEVICE_GATEWAY)
        add_connection(payload, device);
    else
        add_failed_command(payload, device);
    add_identity(payload, device, entity);

    text = memory_require(cJSON_PrintBuffered(payload, USUAL_PAYLOAD_SIZE, false));
    cJSON_Delete(payload);
    return text;
}
