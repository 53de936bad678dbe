/* The publishers of one configuration, and the order in which they get to publish. An urgent lane
 * goes first but never starves the rest, and within a lane the publishers take turns. */
#pragma once

#include "gateway/bridge/device_publisher.h"
#include "gateway/runtime/runtime.h"

/* How many bytes of results may wait for the broker. */
#define PUBLISH_QUEUE_RESULTS_PER_DISPLAY (2 * 1024 * 1024)
#define PUBLISH_QUEUE_RESULTS_MAX (8 * 1024 * 1024)

struct lane_queue {
    struct device_publisher *first;
    struct device_publisher *last;
    unsigned turns;
};

struct publish_queue {
    const struct config *config;
    struct rules *rules;

    /* The displays in the configuration's order, then the groups, then the gateway. */
    struct device_publisher *publishers;
    size_t count;
    struct device_publisher *gateway;
    struct device_publisher **by_id;

    struct lane_queue lanes[LANE_COUNT];
    unsigned extra_results; /* results given to the session since it last had room */
    size_t result_bytes;
};

/* Takes over the waiting results of `previous`, unless that is NULL. */
struct publish_queue *publish_queue_new(const struct config *config, const struct runtime *runtime,
                                        struct rules *rules, struct publish_queue *previous);
void publish_queue_free(struct publish_queue *queue);

/* NULL if there is no such id. */
struct device_publisher *publish_queue_find(const struct publish_queue *queue, const char *id);
struct device_publisher *publish_queue_publisher_of(const struct publish_queue *queue,
                                                    const struct display *display);

/* Puts a publisher in line for each lane in which it has something due. */
void publish_queue_add(struct publish_queue *queue, struct device_publisher *publisher);

/* Has everything published again. After a `new_connection`, states wait for their announcement. */
void publish_queue_announce(struct publish_queue *queue, bool new_connection);

/* Displays that have not answered yet count as offline from now on. */
void publish_queue_stop_waiting(struct publish_queue *queue);

/* Whether every announcement, and every display's availability, has been published. */
bool publish_queue_is_settled(const struct publish_queue *queue);

/* Returns false if there is no room for it. */
bool publish_queue_add_result(struct publish_queue *queue, struct device_publisher *publisher,
                              const struct result *result);

/* Publishes as much as the session takes, from the lanes down to `last`. */
void publish_queue_run(struct publish_queue *queue, enum lane last, struct mqtt_session *session,
                       int64_t now);

/* Hands the waiting results to a session that is about to close. */
void publish_queue_flush_results(struct publish_queue *queue, struct mqtt_session *session);
