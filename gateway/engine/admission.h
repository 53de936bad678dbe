/* Which commands get into a display's queue, where they go, and for how long they may wait. */
#pragma once

#include "gateway/engine/queue.h"

struct display;

/* Fills in the draft's change and step. Unless it returns OUTCOME_OK, `error` says why not. */
enum outcome admission_check(const struct display *display, const struct command *command,
                             struct job *draft, struct error *error);

/* Queues a copy of the draft. It may replace or cancel others, or fail at once. */
void admission_add(struct display *display, const struct job *draft, const char *transaction,
                   int64_t now);

/* Ends the jobs whose time is up, and returns when the next one's will be. */
int64_t admission_expire(struct display *display, int64_t now);

/* Call it after each time-out. It ends the waiting jobs if the display is silent or too slow. */
void admission_take_silence(struct display *display);

/* Whether commands wait for the display to come on, rather than fail when it is silent. */
bool admission_awaits_power(const struct display *display);
