/* The operations of a transport whose calls block, as those of an I2C bus do. The transport gives
 * three plain functions. They run on a worker thread, one at a time, and may sleep. */
#pragma once

#include "gateway/port/blocking_task.h"
#include "gateway/port/link.h"

struct message {
    uint8_t bytes[FRAME_SIZE_MAX];
    size_t length;
};

/* `device` is the transport's own memory, zeroed for each opening. The functions may touch nothing
 * but their arguments, since one that is stuck can outlive its port. */
struct blocking_calls {
    size_t device_size;
    bool (*open)(void *device, const struct port_config *config, struct error *reason);

    /* Sends a request and fetches its reply. Leave `reply` empty if the display is silent. Returns
     * false if the device itself is gone; `close` then follows. */
    bool (*exchange)(void *device, const struct port_config *config, struct bytes request,
                     struct message *reply, struct error *reason);

    void (*close)(void *device);
};

/* The link's state. Only this module uses the members. */
struct blocking_link {
    const struct blocking_calls *calls;
    void *device;               /* while it is open and no call has it */
    struct blocking_task *task; /* while a call runs */
    bool is_closing;
    struct message waiting; /* the next request, or empty */
};

/* For a transport's `link_operations`. Its own `open` calls the first with its `calls`. */
void blocking_link_open(struct link *link, const struct blocking_calls *calls);
void blocking_link_close(struct link *link);
bool blocking_link_is_closing(const struct link *link);
void blocking_link_destroy(struct link *link);

/* While a call runs, one request can wait. A newer one replaces it, because a line sends its next
 * request only when it has given up the last. */
void blocking_link_write(struct link *link, struct bytes request);
