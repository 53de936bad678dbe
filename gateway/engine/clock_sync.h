/* `sync_clock`: decides when a display's clock is set to the host's local time. */
#pragma once

#include "gateway/engine/command.h"
#include "gateway/engine/line_io.h"

/* Start with clock_sync_restart. Only this module changes it. */
struct clock_sync {
    int64_t next_check;
    int64_t synced_at;
    long offset; /* from UTC, when it was synced */
    bool has_failed;
};

/* Makes a sync due. */
void clock_sync_restart(struct clock_sync *sync, int64_t now);

/* Call it at `next_check`. Returns the button to press if a sync is due, else NULL. */
const struct setting *clock_sync_check(struct clock_sync *sync, const struct profile *profile,
                                       const struct host_clock *clock, int64_t now);
void clock_sync_finished(struct clock_sync *sync, const char *id, const struct result *result);
