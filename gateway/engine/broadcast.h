/* One frame to the wire format's broadcast address in place of one for each display. Nobody answers
 * it, so each display's job stays queued until a read shows whether it took effect. */
#pragma once

#include "gateway/engine/queue.h"
#include "gateway/engine/scheduler.h"

/* The frame that would make the change on this display. False unless one frame does it, carries
 * nothing else, and can be checked by a read. */
bool broadcast_frame(const struct display *display, const struct change *wanted, int step,
                     struct request *request);

/* A number for a broadcast on the display's line that no waiting job has. */
uint64_t broadcast_next_number(const struct display *display);

/* Turns the writer's candidate into a broadcast, if its job is still part of one. */
void broadcast_propose(struct candidate *candidate, int64_t now);
void broadcast_send(struct display *display, int64_t now);
