/* The transport for serial devices and ptys. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "gateway/port/link.h"
#include "gateway/port/serial_async.h"
#include "gateway/port/watch.h"

/* After this the listener hears that the port is stuck. The attempt cannot be stopped. */
#define OPENING_PATIENCE_MS 5000

struct serial_state {
    struct serial serial;
    uv_poll_t *watch;           /* while the device is open */
    struct blocking_task *task; /* while it is being opened or closed */
};

static void on_closed(void *context)
{
    ((struct serial_state *)context)->task = NULL;
}

static void close_link(struct link *link)
{
    struct serial_state *state = link->state;

    watch_stop(state->watch);
    state->watch = NULL;
    if (state->serial.is_pty)
        serial_close(&state->serial);
    else
        state->task = serial_async_close(link->loop, &state->serial, on_closed, state);
}

static void on_readable(uv_poll_t *watch, int status, int events)
{
    struct link *link = watch->data;
    struct serial_state *state = link->state;
    uint8_t buffer[LINK_READ_SIZE];
    const struct watch_input input = watch_read(watch, status, on_readable, buffer, sizeof buffer);
    struct error reason;

    (void)events;
    if (input.bytes.length > 0) {
        link_received(link, input.bytes);
    } else if (input.has_failed || serial_has_hung_up(state->serial.descriptor)) {
        serial_note_loss(&state->serial, link->config, &reason);
        close_link(link);
        link_lost(link, reason.text);
    }
}

static void on_opened(void *context, const struct serial *serial, const char *failure)
{
    struct link *link = context;
    struct serial_state *state = link->state;
    struct error reason;

    state->task = NULL;
    if (!serial) {
        link_failed(link, failure);
        return;
    }
    state->serial = *serial;
    if (serial_has_console(serial, link->config, &reason))
        link_warn(link, reason.text);
    state->watch = watch_start(link->loop, serial->descriptor, UV_READABLE, on_readable, link);
    if (state->watch) {
        link_opened(link);
        return;
    }
    error_set(&reason, "%s cannot be watched (%s)", link->config->name, strerror(errno));
    close_link(link);
    link_failed(link, reason.text);
}

static void on_stuck(struct link *link)
{
    struct error reason;

    error_set(&reason, "%s is stuck and does not open; unplug the adapter, and plug it in again",
              link->config->name);
    link_delayed(link, reason.text);
}

static void open_link(struct link *link)
{
    struct serial_state *state = link->state;

    state->task = serial_async_open(link->loop, &state->serial, link->config, on_opened, link);
    link_set_timer(link, on_stuck, OPENING_PATIENCE_MS);
}

/* A device that has failed shows it at the next read, so errors need no handling here. */
static void write_link(struct link *link, struct bytes request)
{
    const struct serial_state *state = link->state;

    while (write(state->serial.descriptor, request.data, request.length) < 0 && errno == EINTR)
        continue;
}

static bool is_closing(const struct link *link)
{
    return ((const struct serial_state *)link->state)->task != NULL;
}

static void destroy_link(struct link *link)
{
    struct serial_state *state = link->state;

    if (state->watch) {
        watch_stop(state->watch);
        serial_close(&state->serial);
    }
    blocking_task_cancel(state->task);
}

const struct link_operations serial_link = {
    .state_size = sizeof(struct serial_state),
    .open = open_link,
    .write = write_link,
    .close = close_link,
    .is_closing = is_closing,
    .destroy = destroy_link,
};
