#include "gateway/port/blocking_link.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* After this the listener hears that the device is stuck. The call cannot be stopped. */
#define OPENING_PATIENCE_MS 5000

/* One call on the worker. It owns the device meanwhile, and so can close it if the port is gone. */
struct call {
    struct link *link; /* only for use on the loop */
    const struct blocking_calls *calls;
    struct port_config config;
    void *device; /* NULL once it is closed or handed back */
    struct message request;
    struct message reply;
    struct error reason;
};

static void close_device(void *data)
{
    struct call *call = data;

    if (call->device)
        call->calls->close(call->device);
    free(call->device);
    call->device = NULL;
}

static void free_call(void *call)
{
    close_device(call);
    free(call);
}

static void start_call(struct link *link, void (*work)(void *), void (*done)(void *))
{
    const struct blocking_task_steps steps = {.work = work, .done = done, .release = free_call};
    struct blocking_link *state = link->state;
    struct call *call = memory_allocate(1, sizeof *call);

    *call = (struct call){.link = link,
                          .calls = state->calls,
                          .config = *link->config,
                          .device = state->device,
                          .request = state->waiting};
    state->device = NULL;
    state->waiting.length = 0;
    state->task = blocking_task_start(link->loop, steps, call);
}

static struct blocking_link *end_call(struct call *call)
{
    struct blocking_link *state = call->link->state;

    state->task = NULL;
    state->device = call->device;
    call->device = NULL;
    return state;
}

static void open_device(void *data)
{
    struct call *call = data;
    void *device = memory_allocate(1, call->calls->device_size);

    if (call->calls->open(device, &call->config, &call->reason))
        call->device = device;
    else
        free(device);
}

static void on_opened(void *data)
{
    struct call *call = data;

    if (end_call(call)->device)
        link_opened(call->link);
    else
        link_failed(call->link, call->reason.text);
}

static void on_stuck(struct link *link)
{
    struct error reason;

    error_set(&reason, "%s is stuck and does not open; check its cable, or restart the machine",
              link->config->name);
    link_delayed(link, reason.text);
}

void blocking_link_open(struct link *link, const struct blocking_calls *calls)
{
    *(struct blocking_link *)link->state = (struct blocking_link){.calls = calls};
    start_call(link, open_device, on_opened);
    link_set_timer(link, on_stuck, OPENING_PATIENCE_MS);
}

static void on_closed(void *call)
{
    end_call(call);
}

static void exchange(void *data)
{
    struct call *call = data;
    const struct bytes request = {call->request.bytes, call->request.length};

    if (!call->calls->exchange(call->device, &call->config, request, &call->reply, &call->reason))
        close_device(call);
}

static void on_exchanged(void *data)
{
    struct call *call = data;
    const struct blocking_link *state = end_call(call);

    if (state->is_closing) {
        start_call(call->link, close_device, on_closed);
    } else if (!state->device) {
        link_lost(call->link, call->reason.text);
    } else {
        if (state->waiting.length > 0)
            start_call(call->link, exchange, on_exchanged);
        link_received(call->link, (struct bytes){call->reply.bytes, call->reply.length});
    }
}

void blocking_link_write(struct link *link, struct bytes request)
{
    struct blocking_link *state = link->state;

    if (request.length > sizeof state->waiting.bytes)
        return;
    memcpy(state->waiting.bytes, request.data, request.length);
    state->waiting.length = request.length;
    if (!state->task)
        start_call(link, exchange, on_exchanged);
}

void blocking_link_close(struct link *link)
{
    struct blocking_link *state = link->state;

    state->is_closing = true;
    if (!state->task)
        start_call(link, close_device, on_closed);
}

bool blocking_link_is_closing(const struct link *link)
{
    return ((const struct blocking_link *)link->state)->task != NULL;
}

void blocking_link_destroy(struct link *link)
{
    const struct blocking_link *state = link->state;

    blocking_task_cancel(state->task);
    if (state->device)
        state->calls->close(state->device);
    free(state->device);
}
