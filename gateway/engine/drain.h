/* Gets a line back in step where a report does not name its request.
 *
 * Say a read of the volume times out. The marker that follows may then get the volume's late "1",
 * which would pass for power ON, and its own answer would go to the request after it. Displays
 * answer in order, so after two time-outs, the next two replies are not believed. By then only
 * markers can be unanswered, and nothing is sent until the line has been quiet for a while.
 *
 * A reply that has still not come was most likely lost. For a while it counts as a doubt: a read
 * that would change a value is repeated once more for each. Such reports carry no address either,
 * so all of this is about the line, and not about one display.
 */
#pragma once

#include <stdbool.h>

#include "base/instant.h"

/* Start with it zeroed. Only this module changes it. */
struct drain {
    unsigned owed;    /* requests whose reply has not come */
    unsigned suspect; /* how many of the next replies may belong to those that timed out */
    int64_t missed_at;
    int64_t sent_at;
    int64_t timeout;
    int64_t longest_pause; /* between the requests since the first time-out */
    bool is_late;          /* a stray reply has come since then */
    bool is_waiting;       /* for the line to be quiet */
    int64_t quiet_at;
};

/* Call these for each request, for each time-out, and for each reply. The last returns whether the
 * reply may be believed. */
void drain_take_request(struct drain *drain, int64_t timeout, int64_t now);
void drain_take_time_out(struct drain *drain, int64_t now);
bool drain_take_reply(struct drain *drain, bool is_stray, int64_t now);

/* Nothing may be sent before this. */
int64_t drain_free_at(const struct drain *drain);
