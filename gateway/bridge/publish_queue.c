#include "gateway/bridge/publish_queue.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "gateway/bridge/devices.h"

/* Announcements get one turn in this many while there is updates. */
#define ANNOUNCEMENT_TURN 4

static int compare_publishers(const void *first, const void *second)
{
    return strcmp((*(struct device_publisher *const *)first)->device.id,
                  (*(struct device_publisher *const *)second)->device.id);
}

static int compare_id(const void *id, const void *publisher)
{
    return strcmp(id, (*(struct device_publisher *const *)publisher)->device.id);
}

struct device_publisher *publish_queue_find(const struct publish_queue *queue, const char *id)
{
    struct device_publisher **found =
        bsearch(id, queue->by_id, queue->count, sizeof(struct device_publisher *), compare_id);

    return found ? *found : NULL;
}

struct device_publisher *publish_queue_publisher_of(const struct publish_queue *queue,
                                                    const struct display *display)
{
    return &queue->publishers[display_config(display) - queue->config->displays];
}

static void enlist_members(const struct publish_queue *queue, struct device_publisher *group)
{
    const struct group_config *config = group_config(group->group);

    for (size_t i = 0; i < config->member_count; i++) {
        struct device_publisher *member = &queue->publishers[config->members[i]];

        member->groups = memory_resize(member->groups, member->group_count + 1,
                                       sizeof(struct device_publisher *));
        member->groups[member->group_count++] = group;
    }
}

/* NULL unless the publisher is a display's. Its display may be gone already. */
static const struct display_config *config_of(const struct publish_queue *queue,
                                              const struct device_publisher *publisher)
{
    return publisher->display ? &queue->config->displays[publisher - queue->publishers] : NULL;
}

static bool is_same_screen(const struct publish_queue *first_queue,
                           const struct device_publisher *first_publisher,
                           const struct publish_queue *second_queue,
                           const struct device_publisher *second_publisher)
{
    const struct display_config *first = config_of(first_queue, first_publisher);
    const struct display_config *second = config_of(second_queue, second_publisher);

    return first && second && first->address == second->address &&
           strcmp(first_queue->config->lines[first->line].port.name,
                  second_queue->config->lines[second->line].port.name) == 0;
}

static void inherit(struct publish_queue *queue, const struct publish_queue *previous)
{
    for (size_t i = 0; i < previous->count; i++) {
        struct device_publisher *old = &previous->publishers[i];
        struct device_publisher *heir = publish_queue_find(queue, old->device.id);

        if (heir && is_same_screen(previous, old, queue, heir)) {
            heir->read_at = old->read_at;
            heir->is_replaced = old->is_replaced;
        } else if (heir) {
            heir->is_replaced = true;
        }
        device_publisher_move_results(old, heir ? heir : queue->gateway);
    }
    queue->result_bytes = previous->result_bytes;
}

struct publish_queue *publish_queue_new(const struct config *config, const struct runtime *runtime,
                                        struct publish_queue *previous)
{
    struct publish_queue *queue = memory_allocate(1, sizeof *queue);
    struct device *devices = devices_from_config(config);

    queue->config = config;
    queue->count = devices_count(config);
    queue->publishers = memory_allocate(queue->count, sizeof *queue->publishers);
    queue->gateway = &queue->publishers[queue->count - 1];
    queue->by_id = memory_allocate(queue->count, sizeof(struct device_publisher *));
    STAILQ_INIT(&queue->updates);
    STAILQ_INIT(&queue->announcements);

    for (size_t i = 0; i < queue->count; i++) {
        struct device_publisher *publisher = &queue->publishers[i];
        enum device_type type = devices[i].type;

        device_publisher_init(
            publisher, config, &devices[i],
            type == DEVICE_DISPLAY ? runtime_display(runtime, i) : NULL,
            type == DEVICE_GROUP ? runtime_group(runtime, i - config->display_count) : NULL);
        if (publisher->group)
            enlist_members(queue, publisher);
        queue->by_id[i] = publisher;
    }
    qsort(queue->by_id, queue->count, sizeof(struct device_publisher *), compare_publishers);
    if (previous)
        inherit(queue, previous);
    free(devices);
    return queue;
}

void publish_queue_free(struct publish_queue *queue)
{
    for (size_t i = 0; i < queue->count; i++)
        device_publisher_release(&queue->publishers[i]);
    free(queue->publishers);
    free(queue->by_id);
    free(queue);
}

void publish_queue_add(struct publish_queue *queue, struct device_publisher *publisher)
{
    if (!publisher->is_in_updates)
        STAILQ_INSERT_TAIL(&queue->updates, publisher, next_updates);
    publisher->is_in_updates = true;
    if (publisher->is_announcing && !publisher->is_in_announcements) {
        STAILQ_INSERT_TAIL(&queue->announcements, publisher, next_announcement);
        publisher->is_in_announcements = true;
    }
}

void publish_queue_announce(struct publish_queue *queue, bool new_connection)
{
    /* The gateway's device goes first, because the others refer to it. */
    for (size_t i = 0; i < queue->count; i++) {
        struct device_publisher *publisher = i ? &queue->publishers[i - 1] : queue->gateway;

        if (new_connection) {
            publisher->is_introduced = false;
            publisher->telemetry_sent = 0;
        }
        device_publisher_mark_announcement(publisher);
        publish_queue_add(queue, publisher);
    }
}

bool publish_queue_is_announcing(const struct publish_queue *queue)
{
    return !STAILQ_EMPTY(&queue->announcements);
}

bool publish_queue_add_result(struct publish_queue *queue, struct device_publisher *publisher,
                              const struct result *result)
{
    size_t before = publisher->result_bytes;

    if (before >= PUBLISH_QUEUE_RESULTS_PER_DISPLAY ||
        queue->result_bytes >= PUBLISH_QUEUE_RESULTS_MAX)
        return false;
    device_publisher_hold_result(publisher, result);
    queue->result_bytes += publisher->result_bytes - before;
    publish_queue_add(queue, publisher);
    return true;
}

static void take_updates(struct publish_queue *queue, struct mqtt_session *session, int64_t now)
{
    struct device_publisher *publisher = STAILQ_FIRST(&queue->updates);
    size_t before = publisher->result_bytes;

    STAILQ_REMOVE_HEAD(&queue->updates, next_updates);
    publisher->is_in_updates = false;
    if (device_publisher_publish_update(publisher, session, now))
        publish_queue_add(queue, publisher);
    queue->result_bytes -= before - publisher->result_bytes;
}

static void take_announcement(struct publish_queue *queue, struct mqtt_session *session)
{
    struct device_publisher *publisher = STAILQ_FIRST(&queue->announcements);

    if (device_publisher_publish_announcement(publisher, session))
        return;
    STAILQ_REMOVE_HEAD(&queue->announcements, next_announcement);
    publisher->is_in_announcements = false;
    publish_queue_add(queue, publisher);
}

void publish_queue_run(struct publish_queue *queue, struct mqtt_session *session, int64_t now)
{
    while (mqtt_can_publish(session)) {
        bool has_updates = !STAILQ_EMPTY(&queue->updates);

        if (publish_queue_is_announcing(queue) &&
            (!has_updates || ++queue->turn % ANNOUNCEMENT_TURN == 0))
            take_announcement(queue, session);
        else if (has_updates)
            take_updates(queue, session, now);
        else
            return;
    }
}

void publish_queue_flush_results(struct publish_queue *queue, struct mqtt_session *session)
{
    for (size_t i = 0; i < queue->count; i++) {
        while (device_publisher_publish_result(&queue->publishers[i], session))
            continue;
    }
    queue->result_bytes = 0;
}
