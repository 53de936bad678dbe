#include "simulator/power_phase.h"

#include "base/text.h"

/* `power_state`, if the display is a projector that tells of warming and cooling; or NULL. */
static const struct setting *projector_state(const struct power_phase *phase)
{
    const struct setting *state = profile_find_setting(phase->profile, "power_state");

    for (size_t i = 0; state && i < state->label_count; i++) {
        if (text_equal(state->labels[i], VALUE_WARMING))
            return state;
    }
    return NULL;
}

static bool shows(const struct power_phase *phase, const struct setting *setting, const char *text)
{
    const struct value value = responder_value(phase->responder, setting);

    return value_is(&value, text);
}

void power_phase_begin(struct power_phase *phase, int64_t ends_at)
{
    const struct setting *state = projector_state(phase);
    const struct value value =
        value_of(shows(phase, phase->profile->power, VALUE_ON) ? VALUE_WARMING : VALUE_COOLING);

    phase->ends_at = ends_at;
    if (state)
        responder_change(phase->responder, state, &value);
}

bool power_phase_end(struct power_phase *phase, int64_t now)
{
    if (phase->ends_at == 0 || now < phase->ends_at)
        return false;

    /* Setting power to its present value again replaces Warming or Cooling with the plain state. */
    const struct value power = responder_value(phase->responder, phase->profile->power);

    responder_change(phase->responder, phase->profile->power, &power);
    phase->ends_at = 0;
    return true;
}

/* A projector always tells its power, its sensors and who it is. It takes the rest only while it is
 * fully on, and in standby a write of power. */
bool power_phase_puts_off(const struct power_phase *phase, const struct intent *intent)
{
    const struct setting *state = projector_state(phase);
    const struct operation *operation = intent->operation;

    if (!state || !operation)
        return !state && phase->ends_at != 0;

    const bool is_busy = shows(phase, state, VALUE_WARMING) || shows(phase, state, VALUE_COOLING);

    if (operation == phase->profile->power->operation)
        return is_busy && intent->is_write;
    return (is_busy || shows(phase, phase->profile->power, VALUE_OFF)) &&
           operation->poll != POLL_SENSORS && operation->poll != POLL_IDENTITY;
}
