/* Takes the messages on `set` and `get` topics to displays and groups, and their results back. */
#pragma once

#include "gateway/bridge/event_log.h"
#include "gateway/bridge/publish_queue.h"
#include "gateway/bridge/replay_guard.h"
#include "gateway/bridge/tracer.h"

struct inbox {
    struct publish_queue *queue;
    const struct runtime *runtime;
    struct rules *rules;
    struct event_log events;
    struct tracer tracer;
    bool is_health_asked;
    struct replay_guard guard;

    /* A flood of bad commands must not flood the log. */
    int64_t complaints_since;
    unsigned complaints;
    int64_t loss_logged_at;
};

/* Does nothing if it has subscribed on this connection already. */
void inbox_subscribe(struct inbox *inbox, struct mqtt_session *session);

/* Pass on every subscription that the broker grants. */
void inbox_subscribed(struct inbox *inbox, const char *filter);

/* Passes over messages on other topics. */
void inbox_receive(struct inbox *inbox, const struct mqtt_message *message);

/* Has a result published, and logs it if it is an error. */
void inbox_answer(struct inbox *inbox, struct device_publisher *publisher,
                  const struct result *result);
