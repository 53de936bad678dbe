#include "gateway/bridge/outbox.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

void outbox_init(struct outbox *outbox)
{
    STAILQ_INIT(&outbox->messages);
    outbox->bytes = 0;
}

void outbox_release(struct outbox *outbox)
{
    while (outbox_first(outbox))
        outbox_drop_first(outbox);
}

void outbox_add(struct outbox *outbox, const char *topic, char *payload, size_t tag)
{
    const size_t topic_size = strlen(topic) + 1;
    const size_t payload_size = strlen(payload) + 1;
    const size_t size = sizeof(struct held_message) + topic_size + payload_size;
    struct held_message *held = memory_allocate(1, size);

    held->size = size;
    held->tag = tag;
    memcpy(held->topic, topic, topic_size);
    held->payload = memcpy(held->topic + topic_size, payload, payload_size);
    free(payload);
    STAILQ_INSERT_TAIL(&outbox->messages, held, next);
    outbox->bytes += size;
}

void outbox_move(struct outbox *from, struct outbox *to)
{
    STAILQ_CONCAT(&to->messages, &from->messages);
    to->bytes += from->bytes;
    from->bytes = 0;
}

const struct held_message *outbox_first(const struct outbox *outbox)
{
    return STAILQ_FIRST(&outbox->messages);
}

void outbox_drop_first(struct outbox *outbox)
{
    struct held_message *held = STAILQ_FIRST(&outbox->messages);

    STAILQ_REMOVE_HEAD(&outbox->messages, next);
    outbox->bytes -= held->size;
    free(held);
}

void outbox_publish_first(struct outbox *outbox, struct mqtt_session *session)
{
    const struct held_message *held = outbox_first(outbox);

    mqtt_publish_surely(session, held->topic, held->payload);
    outbox_drop_first(outbox);
}
