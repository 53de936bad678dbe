/* Follows the wall clock, decides whether it can be trusted, and keeps a calendar for each of the
 * configuration's hours. */
#pragma once

#include "gateway/engine/line_io.h"
#include "gateway/rules/calendar.h"

/* Start with it zeroed. Only this module changes it. */
struct timekeeper {
    const struct config *config;
    bool is_needed; /* by hours or by `sync_clock` */

    bool was_read;
    bool was_synchronised; /* at any time, since a clock that was set stays nearly right */
    bool has_complained;
    int64_t offset; /* from the engine's time to the wall clock's */
    long utc_offset;

    int64_t moment; /* the wall clock at the last run */
    struct calendar *calendars;
    int64_t valid_until; /* the moment at which a calendar next changes */
};

void timekeeper_adopt(struct timekeeper *timekeeper, const struct config *config);
void timekeeper_release(struct timekeeper *timekeeper);

void timekeeper_set(struct timekeeper *timekeeper, const struct host_clock *clock, int64_t now);

/* Returns whether a calendar may have changed. */
bool timekeeper_run(struct timekeeper *timekeeper, int64_t now);

/* When to run it again, in the engine's time; or NEVER. */
int64_t timekeeper_next_run(const struct timekeeper *timekeeper);

/* As of the last run. NULL for NULL, and while the clock cannot be trusted. */
const struct calendar *timekeeper_calendar(const struct timekeeper *timekeeper,
                                           const struct hours_config *hours);
