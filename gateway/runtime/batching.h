/* Has the loop take the replies of a large site in batches. Waking up for each reply costs nearly
 * as much as handling it, so while many lines await one, the loop looks at its ports only once a
 * millisecond. A small site never waits, nor does a loop whose turns take that long anyway. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* With fewer, a millisecond brings one reply at most: an exchange takes about 30 ms. */
#define BATCHING_LINES_MIN 32

#define BATCHING_INTERVAL_NS 1000000

/* Start with it zeroed. Only this module changes it. */
struct batching {
    size_t busy_lines;
    uint64_t next_look; /* in nanoseconds, as are the times below */
};

/* A line has begun to await a reply, or no longer does. */
void batching_add_line(struct batching *batching);
void batching_remove_line(struct batching *batching);

/* Call it as the loop is about to look at its ports. Returns how long to sleep first. */
uint64_t batching_next_pause(struct batching *batching, uint64_t now);
