/* The time after a change of power in which a display is too busy to obey: a projector's warming
 * and cooling, or another display's start. Start with the profile and the responder. */
#pragma once

#include "codecs/responder.h"

struct power_phase {
    const struct profile *profile;
    struct responder *responder;
    int64_t ends_at; /* 0 outside a phase */
};

/* Power has just changed. Shows the phase in `power_state`, where that has a value for it. */
void power_phase_begin(struct power_phase *phase, int64_t ends_at);

/* Returns false if no phase is due to end. */
bool power_phase_end(struct power_phase *phase, int64_t now);

/* Whether the display answers "not now". */
bool power_phase_puts_off(const struct power_phase *phase, const struct intent *intent);
