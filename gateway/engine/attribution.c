#include "gateway/engine/attribution.h"

#include "gateway/engine/display_state.h"

static bool brings_about(const struct job *job, const struct setting *setting,
                         const struct value *value)
{
    const struct setting *written = job->change.setting;

    if (!job->has_begun)
        return false;
    if (written == setting)
        return value_is(value, job->change.value.text);
    return setting == setting->operation->profile->power && value_is(value, VALUE_OFF) &&
           written->effect.power == EFFECT_POWER_OFF;
}

/* A job is still in the queue when its acknowledgement, or the read that decides it, is stored. */
void attribution_report(struct display *display, const struct setting *setting)
{
    struct value_change change = {.setting = setting, .source = SOURCE_DISPLAY};
    const struct value *value = &values_state(&display->values, setting)->value;
    const struct job *job = display->queue.first;

    if (!values_take_replaced(&display->values, setting, &change.old) ||
        !display->listener->changed)
        return;
    while (job && !brings_about(job, setting, value))
        job = job->next;
    if (job) {
        change.source = job->origin.source;
        change.transaction = job->transaction;
    }
    display->listener->changed(display->context, display, &change);
}
