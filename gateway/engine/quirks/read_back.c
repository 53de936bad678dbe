/* On the buses of a video cable, an acknowledgement means only that a write was heard. Where the
 * wire format says `needs_read_back`, a read decides the result, and a write that nothing can read
 * is `assumed`. */
#include "gateway/engine/display_state.h"
#include "gateway/engine/power_command.h"

/* For so long power is only read, before it is written again. */
#define POWER_PATIENCE (3 * SECOND)

static bool is_off(const struct job *job)
{
    return job_is_power(job) && value_is(&job->change.value, VALUE_OFF);
}

static void assume(struct display *display, struct job *job, int64_t now)
{
    reader_take_write(display, &job->change, now);
    if (is_off(job))
        power_handle(&display->power, POWER_REPORTED_OFF, now);
    queue_finish_assumed(&display->queue, job);
}

bool quirks_take_acknowledgement(struct display *display, struct job *job, int64_t now)
{
    const struct setting *setting = job->change.setting;

    if (!display->profile->wire->needs_read_back)
        return false;
    display->quirks.heard_write =
        (struct heard_write){.has_happened = true, .setting = setting->index, .at = now};
    if (!setting->is_readable || (is_off(job) && display->config->rests_when_off)) {
        assume(display, job, now);
        return true;
    }
    if (!job_is_power(job))
        job_set_deadline(job, now + setting->effect.settle_time);
    job_handle(job, JOB_NEEDS_READ, now);
    return true;
}

static bool was_just_heard(const struct display *display, const struct job *job, int64_t now)
{
    const struct heard_write *write = &display->quirks.heard_write;

    return write->has_happened && write->setting == job->change.setting->index &&
           now < write->at + POWER_PATIENCE;
}

bool quirks_take_unconfirmed_power(struct display *display, struct job *job, bool was_answered,
                                   int64_t now)
{
    if (job->state != JOB_VERIFYING || !was_just_heard(display, job, now))
        return false;

    /* Many monitors stop answering when they go off. */
    if (!was_answered && is_off(job))
        assume(display, job, now);
    else
        display_pause(display, now + GENTLE_PAUSE);
    return true;
}

/* Some monitors wake at any request. A `get` of power still asks. */
bool quirks_forbid_polls(const struct display *display)
{
    return display->config->rests_when_off && display->power.state == POWER_OFF &&
           !values_are_asked(&display->values, display->profile->power->operation);
}
