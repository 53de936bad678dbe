/* `sync_clock`: sets a display's clock to the host's local time. */
#pragma once

#include "gateway/engine/display.h"

/* Start with clock_sync_restart. Only this module changes it. */
struct clock_sync {
    int64_t next_check;
    int64_t synced_at;
    long offset; /* from UTC, when it was synced */
    bool has_failed;
};

/* Makes a sync due. */
void clock_sync_restart(struct clock_sync *sync, int64_t now);

/* Returns when to call it again. */
int64_t clock_sync_run(struct display *display, int64_t now);
