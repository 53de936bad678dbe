/* Estimates a display's power from its `watts`, and adds that up to energy. */
#pragma once

#include "gateway/engine/display.h"

/* Start with meter_init. Only this module changes it. */
struct meter {
    int64_t milliwatts; /* negative while the display's power is unknown */
    double watt_hours;
    int64_t counted_at;

    /* The energy as last shown, so that the state and the telemetry agree. */
    int64_t shown_watt_hours;
    int64_t next_showing;
};

void meter_init(struct meter *meter, int64_t now);

/* Counts the time since the last call, and follows the display's power. Returns the set of own
 * settings to publish. Call it again at `next_showing`. */
unsigned meter_run(struct meter *meter, const struct display *display, int64_t now);

/* Brings the energy that is shown up to date. */
void meter_show(struct meter *meter, int64_t now);

/* Adds the energy of an earlier run, as it was published. Anything else is passed over. */
void meter_recall(struct meter *meter, const char *state);

/* Each is unknown or a number. */
struct value meter_power(const struct meter *meter);
struct value meter_energy(const struct meter *meter);
