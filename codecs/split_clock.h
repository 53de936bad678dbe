/* Reads and writes a clock that has an operation for each part, and runs on between them. Private
 * to the codecs. */
#pragma once

#include "codecs/request.h"

/* Whether the clock has just two codes, one for its date and one for its time. The functions below
 * then treat the date and the time as its two parts. */
bool split_clock_is_paired(const struct operation *operation);

/* How many of a clock's "parts" are its date, if they come before the time; or else 0. */
size_t split_clock_date_parts(const struct field *field);

/* The most bytes that travel under one code. */
size_t split_clock_longest_data(const struct operation *operation);

/* The index of the part that a reading asks for in its present step. */
size_t split_clock_next_part(const struct reading *reading);

/* As reading_accept, but leaves the next request to the caller. */
bool split_clock_accept(struct reading *reading, const struct data *reply);

/* Adds the writes that set the clock to `whole`, the data of all its parts. */
void split_clock_plan(struct writing *writing, const struct operation *operation, unsigned address,
                      const struct data *whole);

/* For the clock's part number `part`: its bytes in `whole` as a frame's data, and back. */
struct data split_clock_take(const struct operation *operation, const struct data *whole,
                             size_t part);
void split_clock_put(const struct operation *operation, struct data *whole, size_t part,
                     const struct data *data);
