#include "gateway/port/serial_async.h"

#include <stdlib.h>

#include "base/memory.h"

struct opening {
    struct serial serial;
    struct port_config config;
    serial_opened_callback *callback;
    void *context;
    bool is_open; /* and not handed over yet */
    struct error reason;
};

struct closing {
    struct serial serial;
    serial_closed_callback *callback;
    void *context;
};

static void open_serial(void *data)
{
    struct opening *opening = data;

    opening->is_open = serial_open(&opening->serial, &opening->config, &opening->reason);
}

static void report_opening(void *data)
{
    struct opening *opening = data;

    opening->callback(opening->context, opening->is_open ? &opening->serial : NULL,
                      opening->reason.text);
    opening->is_open = false;
}

static void free_opening(void *data)
{
    struct opening *opening = data;

    if (opening->is_open)
        serial_close(&opening->serial);
    free(opening);
}

struct blocking_task *serial_async_open(uv_loop_t *loop, const struct serial *serial,
                                        const struct port_config *config,
                                        serial_opened_callback *callback, void *context)
{
    static const struct blocking_task_steps steps = {
        .work = open_serial, .done = report_opening, .release = free_opening};
    struct opening *opening = memory_allocate(1, sizeof *opening);

    *opening = (struct opening){.serial = {.was_unplugged = serial->was_unplugged},
                                .config = *config,
                                .callback = callback,
                                .context = context};
    return blocking_task_start(loop, steps, opening);
}

static void close_serial(void *data)
{
    serial_close(&((struct closing *)data)->serial);
}

static void report_closing(void *data)
{
    const struct closing *closing = data;

    closing->callback(closing->context);
}

struct blocking_task *serial_async_close(uv_loop_t *loop, const struct serial *serial,
                                         serial_closed_callback *callback, void *context)
{
    static const struct blocking_task_steps steps = {
        .work = close_serial, .done = report_closing, .release = free};
    struct closing *closing = memory_allocate(1, sizeof *closing);

    *closing = (struct closing){.serial = *serial, .callback = callback, .context = context};
    return blocking_task_start(loop, steps, closing);
}
