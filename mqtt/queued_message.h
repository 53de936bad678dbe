/* What passes between the loop and the connection's thread, and a queue of those messages. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/bytes.h"

enum mqtt_queued_message_kind {
    /* From the loop. */
    MQTT_QUEUED_PUBLISH,
    MQTT_QUEUED_SUBSCRIBE,
    MQTT_QUEUED_FETCH, /* the payload is the filters, each ended by a NUL */

    /* To the loop. */
    MQTT_QUEUED_CONNECTED,
    MQTT_QUEUED_MESSAGE,
    MQTT_QUEUED_GRANTED, /* the topic is a subscription's filter */
    MQTT_QUEUED_DENIED,
    MQTT_QUEUED_FETCHED,
    MQTT_QUEUED_ENDED, /* always the last */
};

/* One allocation: release it with free(). */
struct mqtt_queued_message {
    struct mqtt_queued_message *next;
    size_t size;
    enum mqtt_queued_message_kind kind;
    bool is_retained;
    bool is_qos_0;
    unsigned tries;  /* for a publish that outlives its connection, how often it may yet be sent */
    int64_t sent_at; /* of a publish on its way */
    int token;       /* Paho's name for it; 0 until that is known */
    struct bytes payload; /* a NUL follows it */
    char topic[];
};

struct mqtt_queue {
    struct mqtt_queued_message *first;
    struct mqtt_queued_message *last;
    size_t count;
    size_t size; /* in bytes */
};

struct mqtt_queued_message *mqtt_queued_message_create(enum mqtt_queued_message_kind kind,
                                                       const char *topic, const void *payload,
                                                       size_t length);

/* The queue owns a message from push to pop. An empty queue pops NULL. */
void mqtt_queue_push(struct mqtt_queue *queue, struct mqtt_queued_message *queued);
struct mqtt_queued_message *mqtt_queue_pop(struct mqtt_queue *queue);
void mqtt_queue_clear(struct mqtt_queue *queue);
