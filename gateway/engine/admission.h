/* Which commands get into a display's queue, and for how long they may wait there. */
#pragma once

#include "gateway/engine/queue.h"

struct display;

/* Makes the draft. Unless it returns OUTCOME_OK, `error` says why not. TOGGLE starts from the
 * value `shared` by a group, or with NULL from the display's own. */
enum outcome admission_check(const struct display *display, const struct command *command,
                             const struct value *shared, struct draft *draft, struct error *error);

/* Queues the draft. It may replace or cancel other jobs, or fail at once. */
void admission_add(struct display *display, const struct draft *draft, int64_t now);

/* Ends the jobs that a new configuration would not have let in. */
void admission_reconfigure(struct display *display, const struct exposed_settings *exposed);

/* Ends the jobs whose time is up, and returns when the next one's will be. */
int64_t admission_expire(struct display *display, int64_t now);

/* Call it after each time-out. It ends the waiting jobs if the display is silent or too slow. */
void admission_take_silence(struct display *display, int64_t now);
