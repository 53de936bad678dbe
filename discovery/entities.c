#include "discovery/entities.h"

#include "base/memory.h"
#include "base/text.h"

static bool is_main_light(const struct exposed_settings *exposed, const struct setting *setting)
{
    const struct setting *backlight = profile_find_setting(exposed->profile, "backlight");

    if (backlight && exposed_has(exposed, backlight))
        return setting == backlight;
    return text_equal(setting->name, "brightness");
}

static bool is_group_control(const struct exposed_settings *exposed, const struct setting *setting)
{
    static const char *const names[] = {"power", "input", "volume", "mute"};

    if (setting_is_own(setting))
        return true;
    for (size_t i = 0; i < ARRAY_LENGTH(names); i++)
        if (text_equal(setting->name, names[i]))
            return true;
    return setting->metadata->category == CATEGORY_LIGHT && is_main_light(exposed, setting);
}

static bool offers_a_label(const struct exposed_settings *exposed, const struct setting *setting)
{
    for (size_t i = 0; i < setting->label_count; i++)
        if (exposed_label(exposed, setting, i))
            return true;
    return false;
}

static bool has_entity(const struct device *device, const struct setting *setting)
{
    if (!exposed_has(device->exposed, setting))
        return false;
    if (device->type == DEVICE_GROUP && !is_group_control(device->exposed, setting))
        return false;

    /* The members of a group may have no input in common. */
    return (setting->kind != KIND_SELECT && setting->kind != KIND_KEY) ||
           offers_a_label(device->exposed, setting);
}

bool discovery_next(const struct device *device, struct entity *entity)
{
    const struct exposed_settings *exposed = device->exposed;
    bool was_started = entity->is_started;

    entity->is_started = true;
    if (device->type == DEVICE_GATEWAY)
        return !was_started;

    if (was_started) {
        const struct setting *setting = entity_setting(device, entity);

        if (setting && setting->kind == KIND_KEY && ++entity->key < setting->label_count)
            return true;
        entity->key = 0;
        entity->setting++;
    }
    for (; entity->setting < exposed_count(exposed); entity->setting++)
        if (has_entity(device, exposed_at(exposed, entity->setting)))
            return true;

    /* The results of a group's command go to its members. */
    return entity->setting == exposed_count(exposed) && device->type == DEVICE_DISPLAY &&
           !exposed->is_read_only;
}

const struct setting *entity_setting(const struct device *device, const struct entity *entity)
{
    if (device->type == DEVICE_GATEWAY || entity->setting >= exposed_count(device->exposed))
        return NULL;
    return exposed_at(device->exposed, entity->setting);
}

const struct setting *entity_find_setting(const struct device *device, const char *name)
{
    const struct setting *setting = profile_find_setting(device->exposed->profile, name);

    return setting && has_entity(device, setting) ? setting : NULL;
}

enum platform entity_platform(const struct device *device, const struct entity *entity)
{
    static const struct {
        enum platform writable;
        enum platform read_only;
    } platforms[] = {
        [KIND_SWITCH] = {PLATFORM_SWITCH, PLATFORM_BINARY_SENSOR},
        [KIND_NUMBER] = {PLATFORM_NUMBER, PLATFORM_SENSOR},
        [KIND_SELECT] = {PLATFORM_SELECT, PLATFORM_SENSOR},
        [KIND_SENSOR] = {PLATFORM_SENSOR, PLATFORM_SENSOR},
        [KIND_BINARY] = {PLATFORM_BINARY_SENSOR, PLATFORM_BINARY_SENSOR},
        [KIND_TIME] = {PLATFORM_TIME, PLATFORM_SENSOR},
        [KIND_DAYS] = {PLATFORM_TEXT, PLATFORM_SENSOR},
        [KIND_TEXT] = {PLATFORM_TEXT, PLATFORM_SENSOR},
        [KIND_BUTTON] = {PLATFORM_BUTTON, PLATFORM_BUTTON},
        [KIND_KEY] = {PLATFORM_BUTTON, PLATFORM_BUTTON},
    };
    const struct setting *setting = entity_setting(device, entity);

    if (!setting)
        return device->type == DEVICE_GATEWAY ? PLATFORM_BINARY_SENSOR : PLATFORM_EVENT;
    return exposed_can_write(device->exposed, setting) ? platforms[setting->kind].writable
                                                       : platforms[setting->kind].read_only;
}

const char *entity_category(const struct device *device, const struct entity *entity)
{
    const struct setting *setting = entity_setting(device, entity);
    enum category category = setting ? setting->metadata->category : CATEGORY_DIAGNOSTIC;
    enum platform platform = entity_platform(device, entity);

    if (category == CATEGORY_PRIMARY ||
        (category == CATEGORY_LIGHT && is_main_light(device->exposed, setting)))
        return NULL;

    /* Home Assistant refuses "config" on what cannot be set. */
    if (category == CATEGORY_DIAGNOSTIC || platform == PLATFORM_SENSOR ||
        platform == PLATFORM_BINARY_SENSOR)
        return "diagnostic";
    return "config";
}

const char *platform_name(enum platform platform)
{
    static const char *const names[] = {
        [PLATFORM_BINARY_SENSOR] = "binary_sensor",
        [PLATFORM_BUTTON] = "button",
        [PLATFORM_EVENT] = "event",
        [PLATFORM_NUMBER] = "number",
        [PLATFORM_SELECT] = "select",
        [PLATFORM_SENSOR] = "sensor",
        [PLATFORM_SWITCH] = "switch",
        [PLATFORM_TEXT] = "text",
        [PLATFORM_TIME] = "time",
    };

    return names[platform];
}

bool entity_has_scale(const struct setting *setting)
{
    return setting->kind == KIND_NUMBER && setting->minimum < setting->maximum;
}
