/* Random numbers that a seed repeats. Start with {.state = seed}. */
#pragma once

#include <stdint.h>

struct random {
    uint64_t state;
};

/* From 0 to `limit` - 1. */
unsigned random_below(struct random *random, unsigned limit);
