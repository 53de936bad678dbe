/* Picks the reads that a display would like next. */
#pragma once

#include "gateway/engine/scheduler.h"

void read_candidate_propose(struct display *display, struct scheduler *scheduler);

/* Whether a written barrier is unconfirmed. Until it is, most reads and all writes wait. */
bool read_candidate_awaits_barrier(const struct display *display);
