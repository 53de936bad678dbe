/* All that the loop and one connection's thread share: a queue each way, under one lock that is
 * never held across anything slow. Each side wakes the other only when that may be asleep. */
#pragma once

#include <pthread.h>
#include <uv.h>

#include "mqtt/queued_message.h"

struct mqtt_thread_queue {
    int thread_wakeup; /* a descriptor, readable when the thread should look again */

    pthread_mutex_t lock;
    uv_async_t *wake; /* NULL once the loop has left */
    struct mqtt_queue requests;
    struct mqtt_queue events;
    bool is_room_awaited;
    size_t room_at; /* the loop is woken when no more than this many requests wait */
    bool is_closing;
    bool is_ended;
};

/* Fails, with errno, when there is no descriptor left. */
bool mqtt_thread_queue_init(struct mqtt_thread_queue *thread_queue, uv_async_t *wake);
void mqtt_thread_queue_release(struct mqtt_thread_queue *thread_queue);

/* The loop's side. */

void mqtt_thread_queue_request(struct mqtt_thread_queue *thread_queue,
                               struct mqtt_queued_message *request);
size_t mqtt_thread_queue_count_requests(struct mqtt_thread_queue *thread_queue);

/* Asks to be woken once no more than `count` requests wait. */
void mqtt_thread_queue_await_room(struct mqtt_thread_queue *thread_queue, size_t count);

/* Hands over every waiting event. There are never many. */
struct mqtt_queue mqtt_thread_queue_take_events(struct mqtt_thread_queue *thread_queue);

void mqtt_thread_queue_close(struct mqtt_thread_queue *thread_queue);

/* The loop is never woken again. True if the thread has ended already. */
bool mqtt_thread_queue_leave(struct mqtt_thread_queue *thread_queue);

/* The thread's side. */

struct mqtt_queued_message *mqtt_thread_queue_take_request(struct mqtt_thread_queue *thread_queue);

/* Takes over requests that were taken and not completed, and puts them ahead of the others. */
void mqtt_thread_queue_return_requests(struct mqtt_thread_queue *thread_queue,
                                       struct mqtt_queue requests);

void mqtt_thread_queue_report(struct mqtt_thread_queue *thread_queue,
                              struct mqtt_queued_message *event);

/* While this holds, the thread leaves messages with the broker. It is woken when there is room. */
bool mqtt_thread_queue_is_full(struct mqtt_thread_queue *thread_queue);

bool mqtt_thread_queue_is_closing(struct mqtt_thread_queue *thread_queue);
void mqtt_thread_queue_clear_wakeup(struct mqtt_thread_queue *thread_queue);

/* Reports the end. True if the loop has left already. */
bool mqtt_thread_queue_end(struct mqtt_thread_queue *thread_queue);
