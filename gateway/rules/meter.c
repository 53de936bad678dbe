#include "gateway/rules/meter.h"

#include <inttypes.h>

#include "base/text.h"

/* Short of a minute, so that a late timer does not break the promise of one each minute. */
#define SHOWING_INTERVAL (55 * SECOND)

#define UNKNOWN_POWER (-1)

void meter_init(struct meter *meter, int64_t now)
{
    *meter = (struct meter){
        .milliwatts = UNKNOWN_POWER, .counted_at = now, .next_showing = now + SHOWING_INTERVAL};
}

static int64_t estimate(const struct display *display)
{
    const struct display_config *config = display_config(display);
    const struct value *power = display_value(display, config->exposed.profile->power);

    if (!power || !value_is_known(power))
        return UNKNOWN_POWER;
    if (value_is(power, VALUE_ON))
        return config->watts->on;
    return display_availability(display) == AVAILABILITY_ONLINE || display_is_in_standby(display)
               ? config->watts->standby
               : UNKNOWN_POWER;
}

static void count(struct meter *meter, int64_t now)
{
    if (meter->milliwatts > 0)
        meter->watt_hours +=
            (double)meter->milliwatts / STEP_WHOLE * (double)(now - meter->counted_at) / HOUR;
    meter->counted_at = now;
}

void meter_show(struct meter *meter, int64_t now)
{
    count(meter, now);
    meter->shown_watt_hours = (int64_t)(meter->watt_hours + 0.5);
    meter->next_showing = now + SHOWING_INTERVAL;
}

unsigned meter_run(struct meter *meter, const struct display *display, int64_t now)
{
    const int64_t milliwatts = estimate(display);
    const bool has_changed = milliwatts != meter->milliwatts;

    if (!has_changed && now < meter->next_showing)
        return 0;
    meter_show(meter, now);
    meter->milliwatts = milliwatts;
    return OWN_BIT(OWN_ENERGY) | (has_changed ? OWN_BIT(OWN_ESTIMATED_POWER) : 0);
}

void meter_recall(struct meter *meter, const char *state)
{
    int64_t watt_hours;

    if (!value_to_thousandths(state, &watt_hours) || watt_hours < 0 ||
        watt_hours > own_settings[OWN_ENERGY].maximum * STEP_WHOLE)
        return;
    meter->watt_hours += (double)watt_hours;
    meter->shown_watt_hours += watt_hours;
}

struct value meter_power(const struct meter *meter)
{
    const int64_t step = own_settings[OWN_ESTIMATED_POWER].step;

    if (meter->milliwatts == UNKNOWN_POWER)
        return (struct value){0};
    return value_from_thousandths((meter->milliwatts + step / 2) / step * step);
}

struct value meter_energy(const struct meter *meter)
{
    struct value value;

    text_format(value.text, sizeof value.text, "%" PRId64 ".%03" PRId64,
                meter->shown_watt_hours / STEP_WHOLE, meter->shown_watt_hours % STEP_WHOLE);
    return value;
}
