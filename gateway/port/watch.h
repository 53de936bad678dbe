/* Has the loop watch a descriptor that someone else owns. */
#pragma once

#include <stdbool.h>
#include <uv.h>

#include "base/bytes.h"

/* `data` goes into the handle. Returns NULL, with errno set, if the descriptor cannot be watched.
 */
uv_poll_t *watch_start(uv_loop_t *loop, int descriptor, int events, uv_poll_cb callback,
                       void *data);

/* Takes NULL too. No callback follows, and the descriptor may be closed at once. */
void watch_stop(uv_poll_t *watch);

struct watch_input {
    struct bytes bytes; /* in the caller's buffer; empty if nothing was read */
    int cause;          /* the errno value of a read that failed, or 0 */
    bool has_failed;    /* for good, and not just for now */
};

/* Reads once, from `callback`, which watches for UV_READABLE and was given `status`. */
struct watch_input watch_read(uv_poll_t *watch, int status, uv_poll_cb callback, uint8_t *buffer,
                              size_t size);
