/* Home Assistant's MQTT discovery: the entities of a device, each with a topic and a payload. */
#pragma once

#include "codecs/exposed_settings.h"
#include "mqtt/topics/topics.h"

enum device_type {
    DEVICE_GATEWAY,
    DEVICE_DISPLAY,
    DEVICE_GROUP,
};

/* Everything is borrowed. */
struct device {
    enum device_type type;
    const char *base_topic;
    const char *prefix;
    const char *page_url; /* of the web page, or NULL */
    const char *id;       /* TOPIC_BRIDGE for the gateway */

    /* Not for the gateway. */
    const struct exposed_settings *exposed;
    const char *name;
    const char *area; /* or NULL */
    bool has_twin;    /* set by discovery_mark_twins */

    /* As the display reports them, or NULL. */
    const char *manufacturer;
    const char *model;
    const char *firmware;
    const char *serial_number;
};

/* A display's maker: its profile's, or where that is for a standard, the one that it reports. */
const char *discovery_manufacturer(const struct device *device);

/* A place among a device's entities. A zeroed one stands before the first. */
struct entity {
    bool is_started;
    size_t setting; /* its position among the exposed settings; "Failed command" follows the last */
    size_t key;     /* its index among the labels, for a key */
};

/* Marks the devices whose ids would give the same entity ids, as "a-b" and "A_b" would, so that
 * theirs are kept apart. Pass all the displays and groups of a gateway. */
void discovery_mark_twins(struct device *devices, size_t count);

/* Moves to the next entity, or returns false after the last. */
bool discovery_next(const struct device *device, struct entity *entity);

struct topic discovery_topic(const struct device *device, const struct entity *entity);

/* The caller frees it. */
char *discovery_payload(const struct device *device, const struct entity *entity);

/* Matches every entity that a device of this base topic, prefix and id could have had. */
struct topic discovery_filter(const struct device *device);

/* Where Home Assistant announces that it has started. */
struct topic discovery_status_topic(const char *prefix);
