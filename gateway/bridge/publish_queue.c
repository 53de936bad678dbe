#include "gateway/bridge/publish_queue.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "gateway/bridge/devices.h"

/* Results do not wait for room in the session's queue. This many may be added while it is full. */
#define EXTRA_RESULTS_MAX 8

/* Even when an urgent lane always has more to send, one turn in this many goes to a less urgent
 * lane. */
static const unsigned yields_every[LANE_COUNT] = {
    [LANE_RESULTS] = 8, [LANE_AVAILABILITY] = 16, [LANE_UPDATES] = 4, [LANE_ANNOUNCEMENTS] = 1};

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

static void link_members(const struct publish_queue *queue, struct device_publisher *group)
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
        struct device_publisher *successor = publish_queue_find(queue, old->device.id);

        if (successor && is_same_screen(previous, old, queue, successor)) {
            successor->read_at = old->read_at;
            successor->is_replaced = old->is_replaced;
        } else if (successor) {
            successor->is_replaced = true;
        }
        outbox_move(&old->results, successor ? &successor->results : &queue->gateway->results);
    }
    queue->result_bytes = previous->result_bytes;
}

struct publish_queue *publish_queue_new(const struct config *config, const struct runtime *runtime,
                                        struct rules *rules, struct publish_queue *previous)
{
    struct publish_queue *queue = memory_allocate(1, sizeof *queue);
    struct device *devices = devices_from_config(config);

    queue->config = config;
    queue->rules = rules;
    queue->count = devices_count(config);
    queue->publishers = memory_allocate(queue->count, sizeof *queue->publishers);
    queue->gateway = &queue->publishers[queue->count - 1];
    queue->by_id = memory_allocate(queue->count, sizeof(struct device_publisher *));

    for (size_t i = 0; i < queue->count; i++) {
        struct device_publisher *publisher = &queue->publishers[i];
        enum device_type type = devices[i].type;

        device_publisher_init(
            publisher, config, rules, &devices[i],
            type == DEVICE_DISPLAY ? runtime_display(runtime, i) : NULL,
            type == DEVICE_GROUP ? runtime_group(runtime, i - config->display_count) : NULL);
        if (publisher->group)
            link_members(queue, publisher);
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

static void join_lane(struct publish_queue *queue, enum lane lane,
                      struct device_publisher *publisher)
{
    struct lane_queue *waiting = &queue->lanes[lane];

    if (publisher->is_in_lane[lane] || !device_publisher_is_due(publisher, lane))
        return;
    publisher->is_in_lane[lane] = true;
    publisher->next_in_lane[lane] = NULL;
    if (waiting->first)
        waiting->last->next_in_lane[lane] = publisher;
    else
        waiting->first = publisher;
    waiting->last = publisher;
}

void publish_queue_add(struct publish_queue *queue, struct device_publisher *publisher)
{
    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        join_lane(queue, lane, publisher);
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

void publish_queue_stop_waiting(struct publish_queue *queue)
{
    for (size_t i = 0; i < queue->count; i++) {
        device_publisher_mark_overdue(&queue->publishers[i]);
        publish_queue_add(queue, &queue->publishers[i]);
    }
}

bool publish_queue_is_settled(const struct publish_queue *queue)
{
    if (queue->lanes[LANE_ANNOUNCEMENTS].first || queue->lanes[LANE_AVAILABILITY].first)
        return false;
    for (size_t i = 0; i < queue->count; i++) {
        if (device_publisher_is_awaited(&queue->publishers[i]))
            return false;
    }
    return true;
}

bool publish_queue_add_result(struct publish_queue *queue, struct device_publisher *publisher,
                              const struct result *result)
{
    size_t before = publisher->results.bytes;

    if (before >= PUBLISH_QUEUE_RESULTS_PER_DISPLAY ||
        queue->result_bytes >= PUBLISH_QUEUE_RESULTS_MAX)
        return false;
    device_publisher_hold_result(publisher, result);
    queue->result_bytes += publisher->results.bytes - before;
    publish_queue_add(queue, publisher);
    return true;
}

/* LANE_COUNT if all are empty. */
static enum lane choose_lane(struct publish_queue *queue, enum lane last)
{
    enum lane chosen = LANE_COUNT;

    for (enum lane lane = 0; lane <= last; lane++) {
        if (!queue->lanes[lane].first)
            continue;
        chosen = lane;
        if (++queue->lanes[lane].turns % yields_every[lane] != 0)
            break;
    }
    return chosen;
}

static void take_turn(struct publish_queue *queue, enum lane lane, struct mqtt_session *session,
                      int64_t now)
{
    struct device_publisher *publisher = queue->lanes[lane].first;
    size_t before = publisher->results.bytes;
    bool has_published = device_publisher_publish(publisher, lane, session, now);

    queue->result_bytes -= before - publisher->results.bytes;

    /* One device is announced whole before the next, so that its states can follow. */
    if (has_published && lane == LANE_ANNOUNCEMENTS)
        return;
    queue->lanes[lane].first = publisher->next_in_lane[lane];
    publisher->is_in_lane[lane] = false;
    if (has_published)
        join_lane(queue, lane, publisher);
    else if (lane == LANE_ANNOUNCEMENTS)
        join_lane(queue, LANE_UPDATES, publisher);
}

void publish_queue_run(struct publish_queue *queue, enum lane last, struct mqtt_session *session,
                       int64_t now)
{
    enum lane lane;

    while (mqtt_can_publish(session) && (lane = choose_lane(queue, last)) != LANE_COUNT) {
        take_turn(queue, lane, session, now);
        queue->extra_results = 0;
    }
    for (; queue->lanes[LANE_RESULTS].first && queue->extra_results < EXTRA_RESULTS_MAX;
         queue->extra_results++)
        take_turn(queue, LANE_RESULTS, session, now);
}

void publish_queue_flush_results(struct publish_queue *queue, struct mqtt_session *session)
{
    for (size_t i = 0; i < queue->count; i++) {
        struct device_publisher *publisher = &queue->publishers[i];

        while (device_publisher_is_due(publisher, LANE_RESULTS))
            outbox_publish_first(&publisher->results, session);
    }
    queue->result_bytes = 0;
}
