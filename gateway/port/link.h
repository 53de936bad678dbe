/* What a transport implements, and what it may call. A link is a port as its transport sees it.
 *
 * The port decides when to open, and how long to wait after a failure. The transport opens, writes
 * and closes, and tells the port what happens. The port's listener may close the port from inside
 * any of the reports below. Its memory then lasts until the loop's next turn, but the transport
 * must start nothing new, so make a report the last step of a function. */
#pragma once

#include <uv.h>

#include "gateway/config/config.h"

/* The most that a transport reads in one turn of the loop. */
#define LINK_READ_SIZE 2048

struct link {
    uv_loop_t *loop;
    const struct port_config *config;
    void *state; /* the transport's own: zeroed at first, and kept from one opening to the next */

    /* The display has sent something since the port opened. If so, the next attempt comes soon. */
    bool has_heard;

    /* Set it before a failure is reported whose reason is more than silence: a name that does not
     * resolve, say. A display in standby explains a refused or unanswered connection. */
    bool knows_cause;
};

struct link_operations {
    size_t state_size;

    /* Starts an attempt, which ends with link_opened or link_failed. */
    void (*open)(struct link *link);

    /* Gets one whole request, while the link is open. It must not block, and must make no report
     * before it returns. */
    void (*write)(struct link *link, struct bytes request);

    /* Closes an open link without blocking, and without a report. `open` follows later. */
    void (*close)(struct link *link);

    /* Whether the device is still being closed, so that `open` must wait. May be NULL. */
    bool (*is_closing)(const struct link *link);

    /* Ends everything for good, in any state. It may block to release an open device. */
    void (*destroy)(struct link *link);
};

extern const struct link_operations serial_link;
extern const struct link_operations tcp_link;
extern const struct link_operations rfc2217_link;
extern const struct link_operations cec_link;
extern const struct link_operations ddc_link;

/* Reports. A reason names the port, the cause and the fix. */
void link_opened(struct link *link);
void link_delayed(struct link *link, const char *reason); /* the attempt is slow, but goes on */
void link_failed(struct link *link, const char *reason);  /* the attempt is over */
void link_lost(struct link *link, const char *reason);    /* close the device first */

/* With the trait `carries_messages`, call it once for each message, also for an unasked one. */
void link_received(struct link *link, struct bytes bytes);

/* For a transport that has more to do between connecting and link_opened. From this call on, the
 * connection's age counts, and its end is reported with link_lost. */
void link_connected(struct link *link);

/* Whether the connection is too young to have proved that it works. */
bool link_was_brief(const struct link *link);

/* Logs a doubt about a port that did open. Only the first one is logged. */
void link_warn(struct link *link, const char *doubt);

/* A link has one timer. It stops when the link opens, fails or closes. */
void link_set_timer(struct link *link, void (*callback)(struct link *link), uint64_t milliseconds);
