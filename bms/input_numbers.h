/* The number that stands for an input in Modbus, whoever made the display.
 *
 * It is the hundreds of the input's kind, plus its count: HDMI is 100, so "HDMI 2" is 102. Counts
 * after 9 are letters, as in PJLink's "Digital A". A label without a count is the first of its
 * kind, unless the model also has a "1". So "HDMI" is 101, but beside "HDMI 1" it is 100. */
#pragma once

#include "codecs/profile.h"

/* For a label that the table lacks. */
#define INPUT_NUMBER_OTHER 0

struct input_kind {
    const char *name;
    unsigned base;
};

/* It ends with an entry without a name. */
extern const struct input_kind input_kinds[];

/* `index` is that of one of the setting's labels. */
unsigned input_number(const struct setting *input, size_t index);
