/* Publishes the topics of one id: a display's, a group's or the gateway's own. It only notes which
 * topics are due, and makes each payload when the broker can take it. So if the volume changes ten
 * times while the broker is away, only the last value is sent. */
#pragma once

#include <time.h>

#include "discovery/discovery.h"
#include "gateway/bridge/outbox.h"
#include "gateway/rules/rules.h"
#include "mqtt/session.h"

/* The sorts of message, most urgent first. */
enum lane {
    LANE_RESULTS,       /* a result goes out after the state of its setting */
    LANE_AVAILABILITY,  /* power and availability */
    LANE_UPDATES,       /* the other states, and telemetry */
    LANE_ANNOUNCEMENTS, /* meta and discovery */
    LANE_COUNT,
};

struct device_publisher {
    const struct config *config;
    const struct rules *rules;
    struct device device;
    struct display *display; /* at most one of these two is set */
    struct group *group;
    struct device_publisher **groups; /* those that the display is in */
    size_t group_count;

    /* An announcement is the id's meta and its discovery payloads. States and other updates are
     * held back until the first announcement has been published. */
    bool is_introduced;
    bool is_meta_due;
    bool is_announcing;
    bool repeats_states; /* once the announcement is through */
    struct entity entity;
    uint64_t identity_sent;     /* the hash of the identity that the announcement began with */
    uint64_t manufacturer_sent; /* in the meta */
    unsigned identity_delay;    /* seconds until a changed identity is announced, or 0 */
    unsigned hold_delay;        /* seconds until the states held for a `get` go out, or 0 */

    bool is_replaced;       /* the broker may hold another screen's states under this id */
    bool is_overdue;        /* the time for a first answer is over: silent means offline */
    bool has_group_power;   /* the members have given the group a power state at some time */
    uint64_t topics_digest; /* of its retained topics; 0 until it is needed */

    bool *is_state_due;    /* by position among the exposed settings */
    uint64_t *states_sent; /* likewise, for a group: the hash of the state last published, or 0 */
    size_t first_due;      /* no state before this index is due */
    bool is_availability_due;

    struct timespec read_at;
    uint64_t telemetry_sent;  /* its hash, or 0 to send it even if unchanged */
    int64_t telemetry_expiry; /* from then on, time alone can change it */
    bool is_telemetry_due;

    struct outbox results; /* a tag is the position of the state that goes first, or SIZE_MAX */

    /* Only publish_queue.c uses these. */
    struct device_publisher *next_in_lane[LANE_COUNT];
    bool is_in_lane[LANE_COUNT];
};

/* `display` and `group` may be NULL. */
void device_publisher_init(struct device_publisher *publisher, const struct config *config,
                           const struct rules *rules, const struct device *device,
                           struct display *display, struct group *group);
void device_publisher_release(struct device_publisher *publisher);

/* These only note that topics are due. Call publish_queue_add to have them published. */
void device_publisher_mark_announcement(struct device_publisher *publisher);
void device_publisher_mark_identity(struct device_publisher *publisher);
void device_publisher_mark_state(struct device_publisher *publisher, const struct setting *setting);

/* An announcement skips the states that a `get` is waiting for. This makes them due, for the case
 * that their read has still not come. */
void device_publisher_mark_held_states(struct device_publisher *publisher);

/* Marks one state, or with NULL all, to be published even if unchanged. */
void device_publisher_repeat_state(struct device_publisher *publisher,
                                   const struct setting *setting);

void device_publisher_hold_result(struct device_publisher *publisher, const struct result *result);

/* Stops waiting for the display's first answer. If it has not answered, it is now published as
 * offline, which replaces what an earlier run left on the broker. */
void device_publisher_mark_overdue(struct device_publisher *publisher);

/* Whether this is a display that has not answered since the start, and still has time to. */
bool device_publisher_is_awaited(const struct device_publisher *publisher);

/* Whether anything is due in the lane. Publishing may still send nothing, as when a state turns out
 * to be unchanged. */
bool device_publisher_is_due(const struct device_publisher *publisher, enum lane lane);

/* Publishes one message, or returns false if the lane has none. */
bool device_publisher_publish(struct device_publisher *publisher, enum lane lane,
                              struct mqtt_session *session, int64_t now);

/* Calls `visit` with each topic that the publisher keeps retained. */
void device_publisher_list_topics(const struct device_publisher *publisher,
                                  void (*visit)(void *context, const char *topic), void *context);

/* Calls `visit` with the topic of each state that comes from the display itself. */
void device_publisher_list_states(const struct device_publisher *publisher,
                                  void (*visit)(void *context, const char *topic), void *context);
