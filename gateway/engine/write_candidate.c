#include "gateway/engine/write_candidate.h"

#include "gateway/engine/display_state.h"
#include "gateway/engine/read_candidate.h"

/* A display may apply a value after a later switch of input, and so to the wrong one. */
static bool has_pending_dependent(const struct display *display, const struct setting *barrier)
{
    for (const struct pending_value *each = display->values.pending; each; each = each->next) {
        if (setting_depends_on(&display->profile->settings[each->setting], barrier))
            return true;
    }
    return false;
}

bool write_candidate_is_held(const struct display *display, int64_t now)
{
    const struct job *job = display->queue.first;
    const struct power *power = &display->power;
    const bool is_stopping = power->state == POWER_STOPPING && !display->liveness.silence;

    if (job_is_power(job, VALUE_OFF))
        return job->state == JOB_WAITING &&
               (power_defers_off(power, now) || (is_stopping && writer_checks_first(display, job)));
    if (is_stopping)
        return true;
    if (job_is_power(job, VALUE_ON))
        return false;
    return power_is_starting(power) || read_candidate_awaits_barrier(display) ||
           has_pending_dependent(display, job->change.setting);
}

static void set_purpose(struct candidate *candidate, enum writer_state state,
                        const struct operation *operation, int64_t now)
{
    candidate->purpose = state == WRITER_WRITING ? PURPOSE_WRITE : PURPOSE_PREPARE;
    if (state == WRITER_WRITING)
        return;
    candidate->operation =
        state == WRITER_CHECKING ? operation->required_setting->operation : operation;
    candidate->due =
        later(candidate->due, peer_safe_time(&candidate->display->peer, candidate->operation, now));
}

/* A silent display costs a whole time-out, so it must not get ahead of those that answer. */
static enum rank rank_of(const struct display *display, const struct job *job)
{
    if (job_is_power(job, VALUE_ON) && job->misses && display->liveness.silence)
        return RANK_POLL;
    return display->liveness.availability == AVAILABILITY_OFFLINE || display->liveness.silence
               ? RANK_URGENT
               : RANK_COMMAND;
}

/* Whether power must be read first, to be rid of late replies or to see if anyone is there. Power
 * itself is written once that has failed, because some displays in standby hear nothing else. */
static bool needs_probe(const struct display *display, const struct job *job)
{
    if (job_is_power(job, NULL))
        return job->state == JOB_WAITING && !peer_is_in_step(&display->peer) &&
               !display->liveness.power_misses;
    return !peer_is_in_step(&display->peer) ||
           display->liveness.availability == AVAILABILITY_OFFLINE;
}

bool write_candidate_propose(struct display *display, int64_t now, struct candidate *candidate)
{
    const struct writer *writer = &display->writer;
    const struct job *job = display->queue.first;

    *candidate = (struct candidate){.display = display,
                                    .turn = display->turn,
                                    .rank = RANK_CONTINUING,
                                    .due = later(now, display->quiet_until)};
    if (writer->state != WRITER_IDLE) {
        set_purpose(candidate, writer->state, writer->operation, now);
        return true;
    }
    if (!job || (job->state == JOB_WAITING && write_candidate_is_held(display, now)))
        return false;
    candidate->rank = rank_of(display, job);
    candidate->due = later(job->since, display->quiet_until);
    if (job->stagger)
        candidate->due = later(candidate->due, job->stagger->next);
    if (needs_probe(display, job)) {
        candidate->purpose = PURPOSE_POLL;
        candidate->operation = display->profile->power->operation;
    } else if (model_check_holds(display, job)) {
        model_check_set_purpose(candidate, now);
    } else if (job->state == JOB_VERIFYING) {
        candidate->purpose = PURPOSE_VERIFY;
        candidate->operation = job->change.setting->operation;
    } else {
        if (!job_is_power(job, NULL))
            candidate->due = later(candidate->due, peer_write_safe_time(&display->peer));
        set_purpose(candidate, writer_first_state(display, job), writer_operation(display, job),
                    now);
    }
    return true;
}
