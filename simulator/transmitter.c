#include "simulator/transmitter.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/timerfd.h>

#include "base/memory.h"
#include "simulator/time.h"
#include "simulator/watch.h"

#define WAITING_MAX 1024

struct waiting {
    struct transmission transmission;
    size_t delivered;
    struct waiting *next;
};

struct transmitter {
    struct transmitter_listener listener;
    struct watch *timer;
    struct waiting *first; /* in the order in which they are due */
    size_t count;
};

static void drop_first(struct transmitter *transmitter)
{
    struct waiting *first = transmitter->first;

    transmitter->first = first->next;
    transmitter->count--;
    free(first);
}

static void deliver_first(struct transmitter *transmitter, int64_t now)
{
    const struct transmitter_listener *listener = &transmitter->listener;
    struct waiting *first = transmitter->first;
    struct transmission *transmission = &first->transmission;
    const size_t length = transmission->interval > 0 ? 1 : transmission->length;

    listener->on_bytes(listener->context,
                       (struct bytes){transmission->bytes + first->delivered, length});
    first->delivered += length;
    transmission->due += transmission->interval;
    if (first->delivered == transmission->length) {
        listener->on_done(listener->context, transmission, now);
        drop_first(transmitter);
    }
}

static void deliver_due(void *context)
{
    struct transmitter *transmitter = context;
    struct itimerspec next = {0};

    while (transmitter->first) {
        const int64_t due = transmitter->first->transmission.due;
        const int64_t now = time_now();

        if (due > now) {
            next.it_value.tv_sec = (time_t)(due / SECOND);
            next.it_value.tv_nsec = (long)(due % SECOND);
            break;
        }
        deliver_first(transmitter, now);
    }
    /* Setting the timer also clears its expiry, so it need not be read. */
    timerfd_settime(watch_descriptor(transmitter->timer), TFD_TIMER_ABSTIME, &next, NULL);
}

struct transmitter *transmitter_new(uv_loop_t *loop, struct transmitter_listener listener,
                                    struct error *error)
{
    struct transmitter *transmitter = memory_allocate(1, sizeof *transmitter);

    transmitter->listener = listener;
    transmitter->timer =
        watch_new(loop, timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC), deliver_due, transmitter);
    if (transmitter->timer)
        return transmitter;
    error_set(error, "cannot make a timer: %s", strerror(errno));
    free(transmitter);
    return NULL;
}

void transmitter_free(struct transmitter *transmitter)
{
    if (!transmitter)
        return;
    while (transmitter->first)
        drop_first(transmitter);
    watch_close(&transmitter->timer);
    free(transmitter);
}

void transmitter_add(struct transmitter *transmitter, const struct transmission *transmission)
{
    struct waiting **place = &transmitter->first;

    if (transmission->length == 0 || transmitter->count == WAITING_MAX)
        return;
    while (*place && ((*place)->delivered > 0 || (*place)->transmission.due <= transmission->due))
        place = &(*place)->next;

    struct waiting *added = memory_allocate(1, sizeof *added);
    *added = (struct waiting){.transmission = *transmission, .next = *place};
    *place = added;
    transmitter->count++;
    deliver_due(transmitter);
}

bool transmitter_is_busy(const struct transmitter *transmitter)
{
    return transmitter->first && transmitter->first->delivered > 0;
}
