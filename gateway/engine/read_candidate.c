#include "gateway/engine/read_candidate.h"

#include "gateway/engine/display_state.h"

bool read_candidate_awaits_barrier(const struct display *display)
{
    for (const struct pending_value *each = display->values.pending; each; each = each->next) {
        if (display->profile->settings[each->setting].effect.is_barrier)
            return true;
    }
    return false;
}

static void propose_read(struct display *display, const struct operation *operation,
                         int64_t not_before, struct scheduler *scheduler)
{
    if (!operation)
        return;

    const struct poll_state *state = polling_state(&display->polling, operation);

    not_before = later(later(not_before, display->quiet_until),
                       peer_safe_time(&display->peer, operation, scheduler->now));
    scheduler_consider(
        scheduler,
        (struct candidate){
            .display = display,
            .turn = display->turn,
            .purpose = PURPOSE_POLL,
            .operation = operation,
            .rank = state->is_urgent ? RANK_URGENT : RANK_POLL,
            .due = not_before > scheduler->now ? later(state->due, not_before) : state->due,
        });
}

/* A display that is not known to be listening is asked for its power and nothing else. */
static void propose_probe(struct display *display, struct scheduler *scheduler)
{
    const struct operation *power = display->profile->power->operation;
    const struct job *job = display->queue.first;
    bool must_yield = display->liveness.availability == AVAILABILITY_OFFLINE &&
                      display->line->has_online_display && !power_is_starting(&display->power) &&
                      !polling_state(&display->polling, power)->is_urgent;

    /* A power-on that is being repeated or verified is probe enough. */
    if (!(job_is_power(job, VALUE_ON) && job->has_begun))
        propose_read(display, power, must_yield ? display->line->next_probe : LONG_AGO, scheduler);
}

/* What a `get` or a poll of the settings would read now may still be the old input's. */
static void propose_during_barrier(struct display *display, struct scheduler *scheduler)
{
    const struct profile *profile = display->profile;

    for (const struct pending_value *each = display->values.pending; each; each = each->next)
        propose_read(display, profile->settings[each->setting].operation, LONG_AGO, scheduler);
    for (size_t i = 0; i < profile->operation_count; i++) {
        const struct operation *operation = &profile->operations[i];

        if (operation->poll <= POLL_SENSORS && polling_includes(&display->polling, operation) &&
            !values_are_asked(&display->values, operation))
            propose_read(display, operation, LONG_AGO, scheduler);
    }
}

static void propose_rival_read(struct display *display, struct scheduler *scheduler)
{
    struct candidate candidate = {
        .display = display, .turn = display->turn, .rank = RANK_POLL, .due = display->quiet_until};

    model_check_set_purpose(&candidate, scheduler->now);
    scheduler_consider(scheduler, candidate);
}

void read_candidate_propose(struct display *display, struct scheduler *scheduler)
{
    if (display->liveness.availability != AVAILABILITY_ONLINE || !peer_is_in_step(&display->peer) ||
        power_is_starting(&display->power)) {
        propose_probe(display, scheduler);
    } else if (read_candidate_awaits_barrier(display)) {
        propose_during_barrier(display, scheduler);
    } else {
        if (display->model_check.state == MODEL_CHECK_ASKING_RIVALS)
            propose_rival_read(display, scheduler);
        propose_read(display, polling_first(&display->polling, true), LONG_AGO, scheduler);
        propose_read(display, polling_first(&display->polling, false), LONG_AGO, scheduler);
    }
}
