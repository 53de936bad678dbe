/* Everything that is published under one id: a display's, a group's or the gateway's own. A
 * publisher keeps marks of what is due, and makes each payload only when the broker can take it. So
 * however long the broker is away, only the newest state waits. */
#pragma once

#include <sys/queue.h>
#include <time.h>

#include "discovery/discovery.h"
#include "gateway/engine/group.h"
#include "mqtt/session.h"

struct held_result {
    STAILQ_ENTRY(held_result) next;
    size_t size;
    const char *payload; /* follows the topic */
    char topic[];
};

STAILQ_HEAD(held_results, held_result);

struct state_mark {
    bool is_due;
    uint64_t sent; /* for a group, the hash of the state last published; or 0 */
};

struct device_publisher {
    const struct config *config;
    struct device device;
    struct display *display; /* at most one of these two is set */
    struct group *group;
    struct device_publisher **groups; /* those that the display is in */
    size_t group_count;

    /* The announcement: meta and discovery. Nothing goes ahead of the first. */
    bool is_introduced;
    bool is_meta_due;
    bool is_announcing;
    bool repeats_states; /* once the announcement is through */
    struct entity entity;
    uint64_t identity_sent;  /* the hash of the identity that the announcement began with */
    unsigned identity_delay; /* seconds until a changed identity is announced, or 0 */

    bool is_replaced;          /* the broker may hold another screen's states under this id */
    struct state_mark *states; /* by setting index */
    size_t first_due;          /* no state before this index is due */
    bool is_availability_due;

    struct timespec read_at;
    uint64_t telemetry_sent; /* its hash, or 0 to send it even if unchanged */
    bool is_telemetry_due;

    struct held_results results;
    size_t result_bytes;

    /* The publish queue's. */
    STAILQ_ENTRY(device_publisher) next_updates;
    STAILQ_ENTRY(device_publisher) next_announcement;
    bool is_in_updates;
    bool is_in_announcements;
};

/* `display` and `group` may be NULL. */
void device_publisher_init(struct device_publisher *publisher, const struct config *config,
                           const struct device *device, struct display *display,
                           struct group *group);
void device_publisher_release(struct device_publisher *publisher);

/* These only leave marks; publish_queue_add has them published. */
void device_publisher_mark_announcement(struct device_publisher *publisher);
void device_publisher_mark_identity(struct device_publisher *publisher);
void device_publisher_mark_state(struct device_publisher *publisher, const struct setting *setting);

/* Marks one state, or with NULL all, to be published even if unchanged. */
void device_publisher_repeat_state(struct device_publisher *publisher,
                                   const struct setting *setting);

void device_publisher_hold_result(struct device_publisher *publisher, const struct result *result);
void device_publisher_move_results(struct device_publisher *from, struct device_publisher *to);

/* Each publishes one message, or returns false if none of its sort is due. */
bool device_publisher_publish_announcement(struct device_publisher *publisher,
                                           struct mqtt_session *session);
bool device_publisher_publish_update(struct device_publisher *publisher,
                                     struct mqtt_session *session, int64_t now);
bool device_publisher_publish_result(struct device_publisher *publisher,
                                     struct mqtt_session *session);

/* Calls `visit` with each topic that the publisher keeps retained. */
void device_publisher_list_topics(const struct device_publisher *publisher,
                                  void (*visit)(void *context, const char *topic), void *context);
