/* Which entities a device has, and what each one is to Home Assistant. */
#pragma once

#include "discovery/discovery.h"

enum platform {
    PLATFORM_BINARY_SENSOR,
    PLATFORM_BUTTON,
    PLATFORM_EVENT,
    PLATFORM_NUMBER,
    PLATFORM_SELECT,
    PLATFORM_SENSOR,
    PLATFORM_SWITCH,
    PLATFORM_TEXT,
    PLATFORM_TIME,
};

/* The volume's entity has its value on a media player's scale of 0 to 1 in this attribute. */
#define ATTRIBUTE_VOLUME_LEVEL "volume_level"

/* NULL for the gateway's only entity, its connection, and for a display's "Failed command". */
const struct setting *entity_setting(const struct device *device, const struct entity *entity);

/* The setting of that name, if the device has an entity for it; else NULL. */
const struct setting *entity_find_setting(const struct device *device, const char *name);

enum platform entity_platform(const struct device *device, const struct entity *entity);

/* "config", "diagnostic", or NULL for a main control or a measured value. */
const char *entity_category(const struct device *device, const struct entity *entity);

/* "binary_sensor" and so on. */
const char *platform_name(enum platform platform);

/* Whether the setting is a number that can stand on a scale of 0 to 1. */
bool entity_has_scale(const struct setting *setting);
