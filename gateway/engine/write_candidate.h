/* Decides whether a display's first job may go on, and with which transaction. */
#pragma once

#include "gateway/engine/scheduler.h"

/* Whether the first job must wait for power or another barrier. */
bool write_candidate_is_held(const struct display *display, int64_t now);

/* Returns false if the display has nothing to send or read for a job at present. */
bool write_candidate_propose(struct display *display, int64_t now, struct candidate *candidate);
