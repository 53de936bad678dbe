/* For displays that report a volume of 0 while they are muted. A 0 is published only once a read of
 * `mute`, and then another of the volume, have shown that it is real. */
#include "gateway/engine/display_state.h"

static bool is_zero(const struct value *value)
{
    return value_is(value, "0");
}

static const struct value *filter_volume(enum muted_volume *state, const struct values *values,
                                         struct polling *polling, const struct setting *volume,
                                         const struct value *found, bool is_for_write, int64_t now)
{
    const struct setting *mute = volume->operation->profile->mute;
    const struct value *stored = &values_state(values, volume)->value;
    const bool is_muted = value_is(&values_state(values, mute)->value, VALUE_ON);
    const bool is_mute_fresh =
        *state == MUTED_VOLUME_AWAITS_VOLUME ||
        (is_muted && !is_for_write && polling_includes(polling, mute->operation));

    *state = MUTED_VOLUME_SETTLED;
    if (!is_zero(found) || is_zero(stored)) {
        /* A change of volume ends the muting. */
        if (is_muted && value_is_known(found) && !is_zero(found))
            polling_advance(polling, mute->operation, now);
        return found;
    }
    if (is_mute_fresh)
        return is_muted ? stored : found;
    *state = MUTED_VOLUME_AWAITS_MUTE;
    polling_hasten(polling, mute->operation, now);
    return NULL;
}

const struct value *quirks_filter_report(struct display *display, const struct setting *setting,
                                         const struct value *found, int64_t now)
{
    enum muted_volume *state = &display->quirks.muted_volume;
    const struct values *values = &display->values;
    struct polling *polling = &display->polling;
    const struct setting *volume = display->profile->muted_volume;

    if (setting == volume)
        return filter_volume(state, values, polling, volume, found,
                             display->writer.state != WRITER_IDLE, now);
    if (!volume || setting != display->profile->mute)
        return found;
    if (*state == MUTED_VOLUME_AWAITS_MUTE) {
        *state = MUTED_VOLUME_AWAITS_VOLUME;
        polling_hasten(polling, volume->operation, now);
    } else if (value_is(found, VALUE_OFF) &&
               !value_is_known(&values_state(values, volume)->value) &&
               value_is(&values_state(values, setting)->value, VALUE_ON)) {
        polling_advance(polling, volume->operation, now);
    }
    return found;
}
