/* What changes in a display by itself: clocks run, sensors wander and hour meters count. */
#pragma once

#include "codecs/responder.h"
#include "simulator/random.h"

struct drift;

/* Sets the responder's clocks to the local time. Clocks run even if sensors do not move. */
struct drift *drift_new(const struct profile *profile, struct responder *responder,
                        bool moves_sensors, int64_t now);
void drift_free(struct drift *drift);

/* Brings an operation's values up to date. Call it before they are read or written. */
void drift_advance(struct drift *drift, const struct operation *operation, struct random *random,
                   int64_t now);

/* Goes on from an operation's present values. Call it after they were changed. */
void drift_restart(struct drift *drift, const struct operation *operation, int64_t now);
