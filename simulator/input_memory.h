/* The picture values that a display keeps for the inputs that it is not showing. */
#pragma once

#include "codecs/responder.h"

struct input_memory;

/* Every input starts with the responder's present values. */
struct input_memory *input_memory_new(const struct profile *profile, struct responder *responder);
void input_memory_free(struct input_memory *memory);

/* Call it after each change. If the input is another now and `is_per_input`, it puts the picture
 * values away and gives the responder those of the new input. */
void input_memory_follow(struct input_memory *memory, bool is_per_input);
