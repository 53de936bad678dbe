/* One attempt to connect and, if that succeeds, the connection's whole life. It runs on a thread of
 * its own, because name look-up, TLS and Paho all block. Its queues end with it. */
#pragma once

#include "mqtt/failure.h"
#include "mqtt/thread_queue.h"

struct mqtt_connection;

/* `wake` is signalled when the thread queue has events. NULL if the machine is out of resources. */
struct mqtt_connection *mqtt_connection_start(const struct mqtt_options *options, uv_async_t *wake,
                                              struct mqtt_failure *failure);

struct mqtt_thread_queue *mqtt_connection_thread_queue(struct mqtt_connection *connection);

/* Why it ended. Ask only after MQTT_QUEUED_ENDED. */
struct mqtt_failure mqtt_connection_failure(const struct mqtt_connection *connection);

/* Does not wait: a thread that is still busy frees the connection when it is done. */
void mqtt_connection_release(struct mqtt_connection *connection);
