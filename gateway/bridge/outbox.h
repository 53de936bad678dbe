/* Messages that cannot be made again, such as results and events. They wait here, in order, until
 * the broker can take them. */
#pragma once

#include <sys/queue.h>

#include "mqtt/session.h"

struct held_message {
    STAILQ_ENTRY(held_message) next;
    size_t size;
    size_t tag;          /* the owner's */
    const char *payload; /* follows the topic */
    char topic[];
};

/* Start with outbox_init. Only this module changes it. */
struct outbox {
    STAILQ_HEAD(, held_message) messages;
    size_t bytes;
};

void outbox_init(struct outbox *outbox);
void outbox_release(struct outbox *outbox);

/* It frees `payload`. */
void outbox_add(struct outbox *outbox, const char *topic, char *payload, size_t tag);
void outbox_move(struct outbox *from, struct outbox *to);

/* NULL if it is empty. */
const struct held_message *outbox_first(const struct outbox *outbox);

/* It must not be empty. */
void outbox_drop_first(struct outbox *outbox);
void outbox_publish_first(struct outbox *outbox, struct mqtt_session *session);
