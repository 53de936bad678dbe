/* What has happened to the session lately. It decides what is news for the log and how long to wait
 * before the next attempt. It has no clock and no I/O. */
#pragma once

#include "mqtt/failure.h"

/* A connection that lasts this long is sound. That is well over a rival's longest wait, and
 * over the wait for an acknowledgement. */
enum {
    MQTT_STABLE_MS = 30000
};

enum mqtt_news {
    MQTT_NEWS_NONE,
    MQTT_NEWS_FAILURE,
    MQTT_NEWS_FLAPPING,  /* the broker keeps dropping new connections */
    MQTT_NEWS_REJECTING, /* the same, and each time with a message on its way that may be why */
    MQTT_NEWS_CONNECTED,
    MQTT_NEWS_RECOVERED,
};

/* Starts zeroed. */
struct mqtt_history {
    bool was_told[MQTT_CAUSE_COUNT];
    bool has_failed;
    int quick_losses;
    int suspect_losses; /* the latest of them in a row that name a message */
    int delay_ms;       /* before the next attempt */
};

enum mqtt_news mqtt_history_connected(struct mqtt_history *history);

/* The connection has lasted MQTT_STABLE_MS. */
enum mqtt_news mqtt_history_stable(struct mqtt_history *history);

enum mqtt_news mqtt_history_failed(struct mqtt_history *history,
                                   const struct mqtt_failure *failure);
