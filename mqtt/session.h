/* The session with the broker: MQTT 3.1.1, clean, reconnecting for ever. Call it from the loop's
 * thread only; it calls back on that thread, and never from inside one of these functions. It logs
 * why it cannot connect once per cause, and logs the recovery. A process has one connection at a
 * time: a second session connects once the first has closed. */
#pragma once

#include <stdbool.h>
#include <uv.h>

#include "base/bytes.h"
#include "mqtt/options/options.h"

/* Valid during the callback. A NUL follows the payload. */
struct mqtt_message {
    const char *topic;
    struct bytes payload;
    bool is_retained; /* replayed by the broker because of a subscription */
};

/* Each may be NULL. */
struct mqtt_listener {
    void (*connected)(void *context);

    /* The connection ended, or an attempt failed. Whatever was still to be sent is dropped,
     * unless it was given to mqtt_publish_surely. */
    void (*disconnected)(void *context, const char *reason);

    void (*received)(void *context, const struct mqtt_message *message);

    /* The broker has granted a subscription, or one filter of a fetch. */
    void (*subscribed)(void *context, const char *filter);

    /* mqtt_fetch_retained has delivered everything. */
    void (*fetched)(void *context);
};

struct mqtt_session;

struct mqtt_session *mqtt_open(uv_loop_t *loop, const struct mqtt_options *options,
                               const struct mqtt_listener *listener, void *context);

/* No callback follows. In the background it sends what is queued and the will, disconnects and
 * frees the session. The loop runs until then, which is at most two seconds. */
void mqtt_close(struct mqtt_session *session);

/* Gives the next connections a will that is not retained and not empty. Call it before the loop
 * runs again after mqtt_open, or from `disconnected`. */
void mqtt_set_binary_will(struct mqtt_session *session, const char *topic, struct bytes payload);

/* Whether it is connected and its short queue has room. Produce payloads only while this holds.
 * The loop takes a turn when there is room again. */
bool mqtt_can_publish(const struct mqtt_session *session);

/* These copy their texts, begin in order, and do nothing while disconnected. Publishes go on
 * during a fetch. */

/* At QoS 1. An empty retained payload clears the topic. */
void mqtt_publish(struct mqtt_session *session, const char *topic, const char *payload,
                  bool retain);

/* At QoS 1 and not retained, for a message that cannot be made again. If the connection ends before
 * the broker has acknowledged it, it goes first on the next, so the broker may get it twice. */
void mqtt_publish_surely(struct mqtt_session *session, const char *topic, const char *payload);

/* At QoS 0 and not retained. */
void mqtt_publish_bytes(struct mqtt_session *session, const char *topic, struct bytes payload);

/* At QoS 1, until the connection ends. */
void mqtt_subscribe(struct mqtt_session *session, const char *filter);

/* Subscribes at QoS 0 just long enough to receive what the broker retains under the filters, and
 * then calls `fetched` once, also if the broker refused. Live messages may come along. A filter
 * that was also given to mqtt_subscribe is unsubscribed with the rest. `count` is at least 1. */
void mqtt_fetch_retained(struct mqtt_session *session, const char *const *filters, size_t count);
