/* A program's connection to the broker, shared by the mirrors of all gateways that it watches. Paho
 * allows only one connection in a process. A program opens and closes it, and does the rest through
 * mirror.h. */
#pragma once

#include <sys/queue.h>

#include "mqtt/session.h"
#include "mqtt/topics/topics.h"

struct client;

/* The client id is `name`, of at most 15 characters, followed by eight random ones. With that and
 * no last will, it never disturbs a gateway. */
struct client *client_open(uv_loop_t *loop, const struct mqtt_options *options, const char *name);

/* For a program that also has topics of its own on the broker, and uses them through
 * client_session. It keeps the client id in `options`. `listener` hears of the connection before
 * the mirrors do, and gets the messages that belong to none of them. Its `fetched` is not used. */
struct client *client_open_shared(uv_loop_t *loop, const struct mqtt_options *options,
                                  const struct mqtt_listener *listener, void *context);

/* Close the mirrors first. The loop must then run until the broker has been told. */
void client_close(struct client *client);

/* The rest is for mirror.c. */

/* Takes the events of the connection, and the messages under one base topic. */
struct client_receiver {
    const char *base_topic;
    void (*connected)(void *context);
    void (*disconnected)(void *context, const char *reason);
    void (*received)(void *context, const struct topic_parts *topic,
                     const struct mqtt_message *message);
    void (*fetched)(void *context);
    void *context;
    LIST_ENTRY(client_receiver) link;
};

/* Add each receiver before the loop runs, or it misses the first `connected`. */
void client_add_receiver(struct client *client, struct client_receiver *receiver);
void client_remove_receiver(struct client *client, struct client_receiver *receiver);

uv_loop_t *client_loop(const struct client *client);

/* For publishing and subscribing. Fetch with client_fetch. */
struct mqtt_session *client_session(const struct client *client);

/* As mqtt_fetch_retained, but only this receiver hears of the end. Call it only while connected. */
void client_fetch(struct client *client, struct client_receiver *receiver,
                  const char *const *filters, size_t count);
