/* What a set of hours says about a moment, in this machine's time zone. A moment is in milliseconds
 * since 1970, as the wall clock has it.
 *
 * When daylight saving skips a time, what was due then happens as the clocks go forward. When it
 * repeats an hour, nothing happens twice. */
#pragma once

#include "base/instant.h"
#include "gateway/config/config.h"

struct calendar {
    bool is_open;
    int64_t next_opening; /* or NEVER */
    int64_t next_closing; /* or NEVER */
};

struct calendar calendar_at(const struct hours_config *hours, int64_t moment);

/* The next opening or closing, or NEVER. */
int64_t calendar_next_change(const struct calendar *calendar);

/* In minutes east of UTC. */
int calendar_utc_offset(int64_t moment);

/* "2026-12-24T22:00:00+01:00", or unknown for NEVER. */
struct value calendar_show(int64_t moment);
