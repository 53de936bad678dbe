/* One connection through Paho: the only module that includes it. Any call may block.
 *
 * This is Paho's synchronous client without callbacks. In that mode it starts no thread, never
 * sleeps between packets and reads only the monotonic clock, and the caller can wait on the socket.
 * Its state is global, so a second connection in the process waits for the first to end. */
#pragma once

#include "mqtt/failure.h"
#include "mqtt/queued_message.h"

enum {
    MQTT_CONNECT_TIMEOUT_MS = 8000,
    MQTT_KEEP_ALIVE_MS = 10000,
    MQTT_FILTERS_MAX = 8, /* in one packet; AWS IoT takes no more */
};

struct mqtt_client;

/* `host` is the URL's, or one of its addresses. NULL on failure. Whatever goes wrong quickly below
 * MQTT is given as MQTT_CAUSE_NOT_MQTT. */
struct mqtt_client *mqtt_client_connect(const struct mqtt_broker *broker, const char *host,
                                        struct mqtt_failure *failure);

/* Frees the client. A goodbye is MQTT's DISCONNECT; without one, the broker publishes the will. */
void mqtt_client_disconnect(struct mqtt_client *client, bool says_goodbye);

/* -1 once the connection has ended. */
int mqtt_client_socket(const struct mqtt_client *client);

/* Whether another publish would leave at once. */
bool mqtt_client_has_room(const struct mqtt_client *client);

/* The publishes that the broker has not acknowledged, oldest first. They are the caller's to take
 * once it is done with the connection. */
struct mqtt_queue *mqtt_client_unacknowledged(struct mqtt_client *client);

/* Some brokers close the connection when a message is too large. This gives the largest
 * unacknowledged message as the likely cause, or NULL if the broker has already acknowledged one as
 * large. */
const struct mqtt_queued_message *mqtt_client_find_suspect(const struct mqtt_client *client);

/* Takes over the message. */
void mqtt_client_publish(struct mqtt_client *client, struct mqtt_queued_message *queued);

/* Reads up to the next message, without waiting, and pings when that is due. Returns whether a
 * message or an acknowledgement came. `message` is set to a message for the caller, or to NULL. */
bool mqtt_client_read(struct mqtt_client *client, struct mqtt_queued_message **message);

struct mqtt_filters {
    const char *texts[MQTT_FILTERS_MAX];
    bool is_granted[MQTT_FILTERS_MAX]; /* set by subscribing */
    int count;
};

/* These wait for the broker's answer, and keep messages that come first for mqtt_client_read. If
 * none comes in time, the connection ends without a goodbye. */
void mqtt_client_subscribe(struct mqtt_client *client, struct mqtt_filters *filters, int qos,
                           int timeout_ms);
void mqtt_client_unsubscribe(struct mqtt_client *client, const struct mqtt_filters *filters,
                             int timeout_ms);
