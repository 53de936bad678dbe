/* Moves messages between the thread queue and a connected client, on the connection's thread. It
 * sleeps on the socket and the thread queue together, so that neither direction waits for the
 * other. */
#pragma once

#include "mqtt/client.h"
#include "mqtt/thread_queue.h"

/* How long a closing connection may take to send what is queued. */
enum {
    MQTT_FLUSH_TIMEOUT_MS = 1500
};

/* Runs until the connection is over. True if it was asked to close and has sent everything. */
bool mqtt_io_loop_run(struct mqtt_client *client, struct mqtt_thread_queue *thread_queue,
                      unsigned max_publish_rate, struct mqtt_failure *failure);
