#include "mqtt/thread_queue.h"

#include <sys/eventfd.h>
#include <unistd.h>

/* These bound both the memory that a flood takes and the work of one turn of the loop. */
enum {
    EVENTS_MAX = 128,
    EVENT_BYTES_MAX = 256 * 1024
};

bool mqtt_thread_queue_init(struct mqtt_thread_queue *thread_queue, uv_async_t *wake)
{
    *thread_queue = (struct mqtt_thread_queue){
        .thread_wakeup = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK), .wake = wake};
    if (thread_queue->thread_wakeup < 0)
        return false;
    pthread_mutex_init(&thread_queue->lock, NULL);
    return true;
}

void mqtt_thread_queue_release(struct mqtt_thread_queue *thread_queue)
{
    mqtt_queue_clear(&thread_queue->requests);
    mqtt_queue_clear(&thread_queue->events);
    pthread_mutex_destroy(&thread_queue->lock);
    close(thread_queue->thread_wakeup);
}

static void wake_thread(const struct mqtt_thread_queue *thread_queue)
{
    eventfd_write(thread_queue->thread_wakeup, 1);
}

/* These three need the lock. */

static void wake_loop(const struct mqtt_thread_queue *thread_queue)
{
    if (thread_queue->wake)
        uv_async_send(thread_queue->wake);
}

static void announce_room(struct mqtt_thread_queue *thread_queue)
{
    if (thread_queue->is_room_awaited && thread_queue->requests.count <= thread_queue->room_at) {
        thread_queue->is_room_awaited = false;
        wake_loop(thread_queue);
    }
}

static bool is_full(const struct mqtt_thread_queue *thread_queue)
{
    return thread_queue->events.count >= EVENTS_MAX || thread_queue->events.size >= EVENT_BYTES_MAX;
}

void mqtt_thread_queue_request(struct mqtt_thread_queue *thread_queue,
                               struct mqtt_queued_message *request)
{
    pthread_mutex_lock(&thread_queue->lock);
    const bool is_first = thread_queue->requests.count == 0;
    mqtt_queue_push(&thread_queue->requests, request);
    pthread_mutex_unlock(&thread_queue->lock);
    if (is_first)
        wake_thread(thread_queue);
}

size_t mqtt_thread_queue_count_requests(struct mqtt_thread_queue *thread_queue)
{
    pthread_mutex_lock(&thread_queue->lock);
    const size_t count = thread_queue->requests.count;
    pthread_mutex_unlock(&thread_queue->lock);
    return count;
}

void mqtt_thread_queue_await_room(struct mqtt_thread_queue *thread_queue, size_t count)
{
    pthread_mutex_lock(&thread_queue->lock);
    thread_queue->is_room_awaited = true;
    thread_queue->room_at = count;
    announce_room(thread_queue);
    pthread_mutex_unlock(&thread_queue->lock);
}

struct mqtt_queue mqtt_thread_queue_take_events(struct mqtt_thread_queue *thread_queue)
{
    pthread_mutex_lock(&thread_queue->lock);
    const bool was_full = is_full(thread_queue);
    const struct mqtt_queue events = thread_queue->events;
    thread_queue->events = (struct mqtt_queue){0};
    pthread_mutex_unlock(&thread_queue->lock);
    if (was_full)
        wake_thread(thread_queue);
    return events;
}

void mqtt_thread_queue_close(struct mqtt_thread_queue *thread_queue)
{
    pthread_mutex_lock(&thread_queue->lock);
    thread_queue->is_closing = true;
    pthread_mutex_unlock(&thread_queue->lock);
    wake_thread(thread_queue);
}

bool mqtt_thread_queue_leave(struct mqtt_thread_queue *thread_queue)
{
    pthread_mutex_lock(&thread_queue->lock);
    thread_queue->wake = NULL;
    const bool is_ended = thread_queue->is_ended;
    pthread_mutex_unlock(&thread_queue->lock);
    return is_ended;
}

struct mqtt_queued_message *mqtt_thread_queue_take_request(struct mqtt_thread_queue *thread_queue)
{
    pthread_mutex_lock(&thread_queue->lock);
    struct mqtt_queued_message *request = mqtt_queue_pop(&thread_queue->requests);
    announce_room(thread_queue);
    pthread_mutex_unlock(&thread_queue->lock);
    return request;
}

void mqtt_thread_queue_return_requests(struct mqtt_thread_queue *thread_queue,
                                       struct mqtt_queue requests)
{
    pthread_mutex_lock(&thread_queue->lock);
    while (thread_queue->requests.first)
        mqtt_queue_push(&requests, mqtt_queue_pop(&thread_queue->requests));
    thread_queue->requests = requests;
    pthread_mutex_unlock(&thread_queue->lock);
}

void mqtt_thread_queue_report(struct mqtt_thread_queue *thread_queue,
                              struct mqtt_queued_message *event)
{
    pthread_mutex_lock(&thread_queue->lock);
    mqtt_queue_push(&thread_queue->events, event);
    if (thread_queue->events.count == 1)
        wake_loop(thread_queue);
    pthread_mutex_unlock(&thread_queue->lock);
}

bool mqtt_thread_queue_is_full(struct mqtt_thread_queue *thread_queue)
{
    pthread_mutex_lock(&thread_queue->lock);
    const bool result = is_full(thread_queue);
    pthread_mutex_unlock(&thread_queue->lock);
    return result;
}

bool mqtt_thread_queue_is_closing(struct mqtt_thread_queue *thread_queue)
{
    pthread_mutex_lock(&thread_queue->lock);
    const bool is_closing = thread_queue->is_closing;
    pthread_mutex_unlock(&thread_queue->lock);
    return is_closing;
}

void mqtt_thread_queue_clear_wakeup(struct mqtt_thread_queue *thread_queue)
{
    eventfd_t count;
    eventfd_read(thread_queue->thread_wakeup, &count);
}

bool mqtt_thread_queue_end(struct mqtt_thread_queue *thread_queue)
{
    pthread_mutex_lock(&thread_queue->lock);
    thread_queue->is_ended = true;
    mqtt_queue_push(&thread_queue->events,
                    mqtt_queued_message_create(MQTT_QUEUED_ENDED, "", NULL, 0));
    wake_loop(thread_queue);
    const bool has_loop_left = thread_queue->wake == NULL;
    pthread_mutex_unlock(&thread_queue->lock);
    return has_loop_left;
}
