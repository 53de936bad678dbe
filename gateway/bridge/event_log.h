/* Logs each event, and holds it until the broker can take it on <id>/event. */
#pragma once

#include "gateway/bridge/outbox.h"
#include "gateway/rules/rules.h"
#include "mqtt/session.h"

/* Start with event_log_init. */
struct event_log {
    struct outbox held;
    int64_t lines_since;
    unsigned lines;
};

void event_log_init(struct event_log *log);
void event_log_release(struct event_log *log);

/* `detail` is for the log, and may be NULL. If too many events wait, the oldest are dropped. */
void event_log_add(struct event_log *log, const struct config *config, size_t display,
                   const struct event *event, const char *detail, int64_t now);

/* Publishes as many as the session takes. */
void event_log_publish(struct event_log *log, struct mqtt_session *session);
