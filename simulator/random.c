#include "simulator/random.h"

/* SplitMix64, which gives unrelated sequences for neighbouring seeds. */
unsigned random_below(struct random *random, unsigned limit)
{
    random->state += UINT64_C(0x9E3779B97F4A7C15);

    uint64_t mixed = random->state;
    mixed = (mixed ^ (mixed >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    mixed = (mixed ^ (mixed >> 27)) * UINT64_C(0x94D049BB133111EB);
    return (unsigned)((mixed ^ (mixed >> 31)) % limit);
}
