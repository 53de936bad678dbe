/* Instants and durations, in milliseconds on a clock that never jumps. */
#pragma once

#include <stdint.h>

#define SECOND INT64_C(1000)
#define MINUTE (60 * SECOND)
#define HOUR (60 * MINUTE)

#define NEVER INT64_MAX

/* Earlier than any `now`, and still safe to add to and subtract from. */
#define LONG_AGO (INT64_MIN / 2)

static inline int64_t earlier(int64_t first, int64_t second)
{
    return first < second ? first : second;
}

static inline int64_t later(int64_t first, int64_t second)
{
    return first > second ? first : second;
}
