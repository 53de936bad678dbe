#include "gateway/engine/next_request.h"

#include "gateway/engine/barrier.h"
#include "gateway/engine/broadcast.h"
#include "gateway/engine/display_state.h"
#include "gateway/engine/power_command.h"

static void set_purpose(struct candidate *candidate, enum writer_state state,
                        const struct operation *operation, int64_t now)
{
    candidate->purpose = state == WRITER_WRITING ? PURPOSE_WRITE : PURPOSE_PREPARE;
    if (state == WRITER_WRITING)
        return;
    candidate->operation =
        state == WRITER_CHECKING ? operation->required_setting->operation : operation;
    candidate->due = later(candidate->due, late_replies_read_time(&candidate->display->peer.late,
                                                                  candidate->operation, now));
}

/* A silent display costs a whole time-out, so it must not get ahead of those that answer. */
static enum rank rank_of(const struct display *display)
{
    if (power_command_is_unheard(display))
        return RANK_POLL;
    return display->liveness.availability == AVAILABILITY_OFFLINE || display->liveness.silence
               ? RANK_URGENT
               : RANK_COMMAND;
}

/* Returns false if the first job must wait. */
static bool choose_for_job(struct display *display, int64_t now, struct candidate *candidate)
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
    if (job->state == JOB_WAITING && writer_is_held(display, now))
        return false;
    candidate->rank = rank_of(display);
    candidate->due = later(job->since, display->quiet_until);
    if (job->stagger)
        candidate->due = later(candidate->due, job->stagger->next_send);
    if (writer_needs_probe(display, job)) {
        candidate->purpose = PURPOSE_POLL;
        candidate->operation = display->profile->power->operation;
    } else if (writer_awaits_model(display, job)) {
        model_check_set_purpose(candidate, now);
    } else if (job->state == JOB_VERIFYING) {
        candidate->purpose = PURPOSE_VERIFY;
        candidate->operation = job->change.setting->operation;
    } else {
        candidate->due = later(candidate->due, writer_earliest_time(display, job));
        candidate->due = later(candidate->due, quirks_write_time(display, job));
        set_purpose(candidate, writer_first_state(display, job), writer_operation(display, job),
                    now);
    }
    return true;
}

static struct candidate make_read(struct display *display, const struct operation *operation,
                                  int64_t not_before, int64_t now)
{
    const struct poll_state *state = polling_state(&display->polling, operation);

    not_before = later(later(not_before, display->quiet_until),
                       late_replies_read_time(&display->peer.late, operation, now));
    return (struct candidate){
        .display = display,
        .turn = display->turn,
        .purpose = PURPOSE_POLL,
        .operation = operation,
        .rank = state->is_urgent ? RANK_URGENT : RANK_POLL,
        .due = not_before > now ? later(state->due, not_before) : state->due,
        .has_begun = display->reader.reading.request.operation == operation,
        .is_status = polling_is_status(&display->polling, operation),
        .status_due = state->due,
    };
}

static void propose_read(struct display *display, const struct operation *operation,
                         struct scheduler *scheduler)
{
    if (operation)
        scheduler_consider(scheduler, make_read(display, operation, LONG_AGO, scheduler->now));
}

/* A display that is not known to be listening is asked for its power and nothing else. */
static void propose_probe(struct display *display, struct scheduler *scheduler)
{
    const struct operation *power = display->profile->power->operation;
    bool must_yield = display->liveness.availability == AVAILABILITY_OFFLINE &&
                      display->line->has_online_display && !power_is_starting(&display->power) &&
                      !polling_state(&display->polling, power)->is_urgent;
    const struct operation *status = polling_first(&display->polling, READ_IS_STATUS);
    struct candidate probe = make_read(
        display, power, must_yield ? display->line->next_probe : LONG_AGO, scheduler->now);

    /* The rest of its status waits behind this probe. */
    if (status && display->liveness.availability == AVAILABILITY_ONLINE &&
        !display->liveness.power_misses && !power_is_starting(&display->power))
        probe.status_due = earlier(probe.status_due, polling_state(&display->polling, status)->due);

    /* A power-on that is being repeated or verified is probe enough. */
    if (!power_command_is_repeating(display))
        scheduler_consider(scheduler, probe);
}

/* What a `get` or a poll of the settings would read now may still be the old input's. */
static void propose_during_barrier(struct display *display, struct scheduler *scheduler)
{
    const struct profile *profile = display->profile;

    for (const struct pending_value *each = display->values.pending; each; each = each->next)
        propose_read(display, profile->settings[each->setting].operation, scheduler);
    for (size_t i = 0; i < profile->operation_count; i++) {
        const struct operation *operation = &profile->operations[i];

        if (operation->poll <= POLL_SENSORS && polling_includes(&display->polling, operation) &&
            !values_are_asked(&display->values, operation))
            propose_read(display, operation, scheduler);
    }
}

/* After a time-out, reads that share the lost request's code must wait. The first read of status
 * may be one of those, so the others are proposed too. */
static void propose_all_status(struct display *display, struct scheduler *scheduler)
{
    for (size_t i = 0; i < display->profile->operation_count; i++) {
        const struct operation *operation = &display->profile->operations[i];

        if (operation->poll == POLL_STATUS && polling_includes(&display->polling, operation))
            propose_read(display, operation, scheduler);
    }
}

static void propose_rival_read(struct display *display, struct scheduler *scheduler)
{
    struct candidate candidate = {
        .display = display, .turn = display->turn, .rank = RANK_POLL, .due = display->quiet_until};

    model_check_set_purpose(&candidate, scheduler->now);
    scheduler_consider(scheduler, candidate);
}

static void propose_reads(struct display *display, struct scheduler *scheduler)
{
    if (display->liveness.availability != AVAILABILITY_ONLINE || !display_is_in_step(display) ||
        power_is_starting(&display->power)) {
        propose_probe(display, scheduler);
    } else if (barrier_is_unconfirmed(display)) {
        propose_during_barrier(display, scheduler);
    } else {
        if (display->model_check.state == MODEL_CHECK_ASKING_RIVALS)
            propose_rival_read(display, scheduler);
        if (scheduler->now < display->peer.late.code_safe_at)
            propose_all_status(display, scheduler);
        for (unsigned kind = READ_KINDS; kind-- > 0;)
            propose_read(display, polling_first(&display->polling, kind), scheduler);
    }
}

void next_request_propose(struct display *display, struct scheduler *scheduler)
{
    struct candidate candidate;

    if (!raw_command_propose(display, scheduler) &&
        (display->queue.first || display->writer.state != WRITER_IDLE) &&
        choose_for_job(display, scheduler->now, &candidate)) {
        broadcast_propose(&candidate, scheduler->now);
        scheduler_consider(scheduler, candidate);
    }
    if (!quirks_forbid_polls(display))
        propose_reads(display, scheduler);
}
