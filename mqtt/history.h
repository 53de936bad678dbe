/* What has happened to the session lately. It decides what to log and how long to wait before
 * the next attempt. It has no clock and no I/O. */
#pragma once

#include "mqtt/failure.h"

/* A connection that lasts this long is stable. Another gateway with the same client id would have
 * thrown it out by then, and an acknowledgement would have timed out. */
enum {
    MQTT_STABLE_MS = 30000
};

enum mqtt_log_entry {
    MQTT_LOG_NONE,
    MQTT_LOG_FAILURE,
    MQTT_LOG_FLAPPING,  /* the broker keeps dropping new connections */
    MQTT_LOG_REJECTING, /* it drops them after a message that may be too large */
    MQTT_LOG_CONNECTED,
    MQTT_LOG_RECOVERED,
};

/* Starts zeroed. */
struct mqtt_history {
    bool was_logged[MQTT_CAUSE_COUNT];
    bool has_failed;
    int quick_losses;   /* connections in a row that were lost before they were stable */
    int suspect_losses; /* losses in a row with a suspect message */
    int delay_ms;       /* before the next attempt */
};

enum mqtt_log_entry mqtt_history_connected(struct mqtt_history *history);

/* The connection has lasted MQTT_STABLE_MS. */
enum mqtt_log_entry mqtt_history_stable(struct mqtt_history *history);

enum mqtt_log_entry mqtt_history_failed(struct mqtt_history *history,
                                        const struct mqtt_failure *failure);
