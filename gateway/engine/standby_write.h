/* Some displays hear nothing in standby unless they were told beforehand to listen. This queues the
 * write that the profile marks with `before_standby`, once each time the display is on. */
#pragma once

#include "gateway/engine/queue.h"

enum standby_write_state {
    STANDBY_WRITE_DUE,
    STANDBY_WRITE_QUEUED,
    STANDBY_WRITE_DONE,
};

/* Start with it zeroed. Only this module changes it. */
struct standby_write {
    enum standby_write_state state;
    unsigned tries; /* since the display came on */
    int64_t tried_at;
};

struct display;

/* Queues the write if the display is polled and on. Returns when to try a failed one again. */
int64_t standby_write_tick(struct display *display, int64_t now);

/* Call it before a power OFF is queued. A one-off command sends the write only then. */
void standby_write_precede_off(struct display *display, int64_t now);

void standby_write_finished(struct display *display, const struct result *result);
