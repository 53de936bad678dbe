#include "gateway/engine/barrier.h"

#include <stdlib.h>

#include "base/memory.h"
#include "gateway/engine/display_state.h"

#define NOT_FOLLOWED "it was meant to follow a change of %s, which did not happen"

void barrier_forget_message(struct barrier *barrier)
{
    free((void *)barrier->failed);
    barrier->failed = NULL;
}

void barrier_take_rejection(struct barrier *barrier, const struct setting *setting)
{
    const struct profile *profile = setting->operation->profile;

    if (!setting->effect.is_barrier || !setting_has_state(setting))
        return;
    if (!barrier->failed)
        barrier->failed = (const struct setting **)memory_allocate(profile->setting_count,
                                                                   sizeof(struct setting *));
    for (size_t i = 0; i < profile->setting_count; i++) {
        if (setting_depends_on(&profile->settings[i], setting))
            barrier->failed[i] = setting;
    }
}

bool barrier_refuses(const struct barrier *barrier, const struct setting *setting,
                     struct error *error)
{
    const struct setting *failed = barrier->failed ? barrier->failed[setting->index] : NULL;

    if (failed)
        error_set(error, NOT_FOLLOWED, failed->name);
    return failed != NULL;
}

static bool bars_all(const struct setting *setting)
{
    return setting == setting->operation->profile->power;
}

bool barrier_is(const struct setting *setting)
{
    return setting->effect.is_barrier || bars_all(setting);
}

bool barrier_is_unconfirmed(const struct display *display)
{
    for (const struct pending_value *each = display->values.pending; each; each = each->next) {
        if (display->profile->settings[each->setting].effect.is_barrier)
            return true;
    }
    return false;
}

/* A barrier also waits for the unconfirmed values that depend on it. A slow display would apply a
 * brightness after the switch of input that follows it, and so to the wrong input. */
bool barrier_holds(const struct display *display, const struct setting *setting)
{
    for (const struct pending_value *each = display->values.pending; each; each = each->next) {
        if (setting_depends_on(&display->profile->settings[each->setting], setting))
            return true;
    }
    return barrier_is_unconfirmed(display);
}

/* A value is not replaced across a barrier, because the newer one is for another input or preset.
 * Nor is a barrier replaced while a job behind it depends on it. */
bool barrier_supersede(struct queue *queue, struct job *older)
{
    const struct setting *replaced = older->change.setting;
    struct job *newer = older->next;

    for (; newer && newer->change.setting != replaced; newer = newer->next) {
        if (barrier_is(newer->change.setting) ||
            setting_depends_on(newer->change.setting, replaced))
            return false;
    }
    if (!newer || newer->step || older->step || older->state == JOB_SENT ||
        !setting_has_state(replaced))
        return false;
    queue_supersede(queue, older, newer, false);
    return true;
}

void barrier_fail_dependents(struct queue *queue, struct job *first, const struct setting *barrier,
                             enum outcome outcome)
{
    struct error message;
    struct job *next;

    error_set(&message, NOT_FOLLOWED, barrier->name);
    for (struct job *job = first; job && job->change.setting != barrier; job = next) {
        next = job->next;
        if (job->state == JOB_WAITING &&
            (bars_all(barrier) || setting_depends_on(job->change.setting, barrier)))
            queue_cancel(queue, job, outcome, message.text);
    }
}

void barrier_take_failure(struct queue *queue, const struct setting *setting, enum outcome outcome)
{
    if (setting->effect.is_barrier && setting_has_state(setting))
        barrier_fail_dependents(queue, queue->first, setting, outcome);
}

/* Has all that depends on `cause` read again by `time`. */
static void invalidate(struct display *display, const struct setting *cause, int64_t time)
{
    for (size_t i = 0; i < display->profile->setting_count; i++) {
        const struct setting *setting = &display->profile->settings[i];

        if (!setting_depends_on(setting, cause))
            continue;
        if (setting->is_readable)
            polling_advance(&display->polling, setting->operation, time);
        else if (cause->is_reset && values_store(&display->values, setting, &(struct value){0}))
            display_report_value(display, setting);
    }
}

/* A write that no read will confirm gets all of its time to take effect. */
void barrier_take_write(struct display *display, const struct setting *setting, int64_t now)
{
    if (!values_find_pending(&display->values, setting))
        invalidate(display, setting, now + setting->effect.settle_time);
    if (setting->effect.is_barrier && !setting->is_readable)
        display_pause(display, now + setting->effect.settle_time);
}

void barrier_take_settled(struct display *display, const struct setting *setting, bool has_failed,
                          int64_t now)
{
    barrier_take_change(display, setting, now);
    if (has_failed)
        barrier_take_failure(&display->queue, setting, OUTCOME_REFUSED);
}

void barrier_take_change(struct display *display, const struct setting *setting, int64_t now)
{
    if (setting->effect.dependents && !values_find_pending(&display->values, setting))
        invalidate(display, setting, now);
}
