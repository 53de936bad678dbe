#include "mqtt/queued_message.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

struct mqtt_queued_message *mqtt_queued_message_create(enum mqtt_queued_message_kind kind,
                                                       const char *topic, const void *payload,
                                                       size_t length)
{
    const size_t topic_size = strlen(topic) + 1;
    const size_t size = sizeof(struct mqtt_queued_message) + topic_size + length + 1;
    struct mqtt_queued_message *queued = memory_allocate(1, size);
    queued->size = size;
    queued->kind = kind;
    memcpy(queued->topic, topic, topic_size);

    uint8_t *data = (uint8_t *)queued->topic + topic_size;
    if (length > 0)
        memcpy(data, payload, length);
    queued->payload = (struct bytes){.data = data, .length = length};
    return queued;
}

void mqtt_queue_push(struct mqtt_queue *queue, struct mqtt_queued_message *queued)
{
    queued->next = NULL;
    if (queue->first)
        queue->last->next = queued;
    else
        queue->first = queued;
    queue->last = queued;
    queue->count++;
    queue->size += queued->size;
}

struct mqtt_queued_message *mqtt_queue_pop(struct mqtt_queue *queue)
{
    struct mqtt_queued_message *queued = queue->first;
    if (queued) {
        queue->first = queued->next;
        queue->count--;
        queue->size -= queued->size;
    }
    return queued;
}

void mqtt_queue_clear(struct mqtt_queue *queue)
{
    while (queue->first)
        free(mqtt_queue_pop(queue));
}
