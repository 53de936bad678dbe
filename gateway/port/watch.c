#include "gateway/port/watch.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"

uv_poll_t *watch_start(uv_loop_t *loop, int descriptor, int events, uv_poll_cb callback, void *data)
{
    uv_poll_t *watch = memory_allocate(1, sizeof *watch);
    int status = uv_poll_init(loop, watch, descriptor);

    if (status < 0) {
        free(watch);
        errno = -status;
        return NULL;
    }
    watch->data = data;
    uv_poll_start(watch, events, callback);
    return watch;
}

static void free_watch(uv_handle_t *handle)
{
    free(handle);
}

void watch_stop(uv_poll_t *watch)
{
    if (watch)
        uv_close((uv_handle_t *)watch, free_watch);
}

struct watch_input watch_read(uv_poll_t *watch, int status, uv_poll_cb callback, uint8_t *buffer,
                              size_t size)
{
    int descriptor = -1;

    uv_fileno((uv_handle_t *)watch, &descriptor);

    const ssize_t length = read(descriptor, buffer, size);
    const int cause = length < 0 ? errno : 0;

    if (length <= 0)
        return (struct watch_input){
            .cause = cause,
            .has_failed = status < 0 || (cause != 0 && cause != EAGAIN && cause != EINTR)};

    /* libuv stops watching at an error flag, but the bytes that came before it still count. */
    if (status < 0)
        uv_poll_start(watch, UV_READABLE, callback);
    return (struct watch_input){.bytes = {buffer, (size_t)length}};
}
