/* How a serial line frames its eight data bits. Zeroed, it is the usual 8N1. */
#pragma once

#include "base/document.h"

enum parity {
    PARITY_NONE,
    PARITY_ODD,
    PARITY_EVEN,
};

struct framing {
    enum parity parity;
    bool has_two_stop_bits;
};

/* Changes what the keys `parity` and `stop_bits` give, in a profile or a display's entry. */
void framing_load(const struct node *map, struct framing *framing, struct problems *problems);

/* Such as "8E1". It is a constant, and the same pointer for equal framings. */
const char *framing_name(struct framing framing);
