/* Makes the wrong values and the junk that faults send, for any profile and wire format. */
#pragma once

#include "codecs/responder.h"
#include "simulator/random.h"

/* These change a report of `operation`, and leave it alone where it offers no way to. */

/* Gives `only`, or each setting if that is NULL, a value that the profile does not list. */
void distortion_foreign(const struct operation *operation, const struct setting *only,
                        struct frame *report);
void distortion_dirty_text(const struct operation *operation, struct frame *report);
void distortion_short(const struct operation *operation, struct frame *report);

/* What a display at `address` might answer to the same request: other values, or a refusal. */
struct frame distortion_neighbour(const struct responder *responder, const struct intent *intent,
                                  const struct frame *request, unsigned address);

/* Bytes as a disturbed line gives them. They never make a frame. */
void distortion_noise(struct random *random, uint8_t *output, size_t length);

/* The start of a frame like `reply` that never ends. Returns its length. */
size_t distortion_false_header(const struct wire_format *wire, const struct frame *reply,
                               struct random *random, uint8_t output[FRAME_SIZE_MAX]);

#define DISTORTION_TAIL_MAX 5

/* The end of a frame like `reply`. Without a start byte, that can pass for the start of one. */
size_t distortion_tail(const struct wire_format *wire, const struct frame *reply,
                       struct random *random, uint8_t output[DISTORTION_TAIL_MAX]);
