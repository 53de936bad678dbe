/* The displays and groups of one configuration, and what is known of them now. Both protocols ask
 * here, so this is the one place that decides whether a value is current. */
#pragma once

#include "client/mirror.h"
#include "gateway/config/config.h"

/* These numbers are also those of the Modbus register. */
enum quality {
    QUALITY_STALE,
    QUALITY_STANDBY,
    QUALITY_GOOD,
};

/* By quality, and then NULL. */
extern const char *const site_quality_names[];

/* A display or a group. */
struct site_device {
    const char *id;
    const char *name;
    const struct exposed_settings *exposed;
    const struct group_config *group; /* NULL for a display */
    unsigned modbus_unit;             /* or 0 */

    unsigned long long revision; /* rises whenever a value may have changed; never 0 */
    bool *is_outdated; /* by setting index: its state stands, but no recent read backs it */
};

struct site {
    const struct config *config;
    struct mirror *mirror; /* set by the owner; NULL while there is none */

    struct site_device *devices; /* the displays and then the groups, as in the configuration */
    size_t count;
    struct site_device **by_id;

    bool is_online;  /* the gateway says so */
    bool is_current; /* and it has answered since this connection to the broker was made */
};

/* It borrows `config`, and takes over what `previous` knows, unless that is NULL. */
struct site *site_new(const struct config *config, const struct site *previous);
void site_free(struct site *site);

/* By exact id, or NULL. */
struct site_device *site_find(const struct site *site, const char *id);

/* Call it when the mirror, its status or the gateway's health has changed. Returns whether every
 * device may have changed with it. */
bool site_review_gateway(struct site *site);

/* Takes a message that the mirror has received. Returns the device that it may have changed, or
 * NULL. */
struct site_device *site_take(struct site *site, const struct topic_parts *topic,
                              const struct mqtt_message *message);

/* Whether a display has returned, and one of its profile's settings is unknown until its state is
 * published anew. The gateway does that for an unchanged state only after site_ask. */
bool site_awaits_state(const struct site *site, const struct site_device *device,
                       const struct setting *setting);
void site_ask(const struct site *site, const struct site_device *device,
              const struct setting *setting);

/* Whether the broker says that the gateway is online, and the gateway has yet to answer. */
bool site_awaits_gateway(const struct site *site);

/* A group has its best member's. */
enum quality site_quality(const struct site *site, const struct site_device *device);

/* The state as the gateway spells it, or NULL unless it is known and current. It is valid until the
 * loop runs again. */
const char *site_state(const struct site *site, const struct site_device *device,
                       const struct setting *setting);

/* A setting that the device offers, by exact name, or NULL. */
const struct setting *site_setting(const struct site_device *device, const char *name);
