/* Opens and closes serial ports without holding up the loop. O_NONBLOCK does not cover either: the
 * driver of a stuck USB adapter waits for seconds at each request that it sends the adapter. */
#pragma once

#include "gateway/port/blocking_task.h"
#include "gateway/port/serial.h"

/* Takes over `serial`, which is NULL if it did not open; `reason` then says why. */
typedef void serial_opened_callback(void *context, const struct serial *serial, const char *reason);
typedef void serial_closed_callback(void *context);

/* Each works on a copy of `serial`, and calls back once, from the loop, unless the task is
 * cancelled. Then the port ends up closed. */
struct blocking_task *serial_async_open(uv_loop_t *loop, const struct serial *serial,
                                        const struct port_config *config,
                                        serial_opened_callback *callback, void *context);
struct blocking_task *serial_async_close(uv_loop_t *loop, const struct serial *serial,
                                         serial_closed_callback *callback, void *context);
