/* For displays that report a volume of 0 while they are muted. A 0 is published only once a read of
 * `mute`, and then another of the volume, have shown that it is real. */
#pragma once

#include "gateway/engine/polling.h"
#include "gateway/engine/values.h"

/* Start with it zeroed. Only this module changes it. */
enum muted_volume {
    MUTED_VOLUME_SETTLED,
    MUTED_VOLUME_AWAITS_MUTE,   /* a 0 was reported */
    MUTED_VOLUME_AWAITS_VOLUME, /* mute is up to date, so the next report decides */
};

/* Sees each reported value before it is stored. Returns the value to take in its place, or NULL if
 * further reads must decide. */
const struct value *muted_volume_filter(enum muted_volume *state, const struct values *values,
                                        struct polling *polling, const struct setting *setting,
                                        const struct value *found, int64_t now);
