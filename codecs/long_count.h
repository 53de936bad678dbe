/* A counter that newer models also give in two halves, each under a code of its own, because it has
 * outgrown its one read. The halves are read first, and the short count only if they are refused.
 * Either way the operation's data is a number in the short count's unit. Private to the codecs. */
#pragma once

#include "codecs/request.h"

/* The bytes of the short count, and of each half of the long one. */
#define LONG_COUNT_PART_SIZE 2

/* Whether the operation reads a half of its long count under `code`. */
bool long_count_has_code(const struct operation *operation, uint32_t code);

/* The code that a reading asks for next. */
uint32_t long_count_next_code(const struct reading *reading);

/* Takes a report, or the refusal of a half. Returns true once the reading's data is whole. */
bool long_count_accept(struct reading *reading, const struct frame *reply);

/* For a simulated display: what it reports under `code`, given the operation's data. */
struct data long_count_take(const struct operation *operation, const struct data *data,
                            uint32_t code);
