#include "gateway/engine/scheduler.h"

/* Once commands have kept polling waiting this long, one turn in FAIR_TURN goes by waiting time. */
#define PRESSURE_MAX (2 * SECOND)
#define FAIR_TURN 4

/* Status is owed this many times as long as it has waited. */
#define STATUS_WEIGHT 2

/* Status goes ahead of commands and their read-backs only once it is owed this much, so that a
 * command on its own never waits for it. */
#define OWED_MAX 500

/* While one display is flooded with commands, another's command still need not wait. */
#define OWED_MAX_FOR_ANOTHER (2 * SECOND)

static enum rank rank_of(const struct scheduler *scheduler, const struct candidate *candidate)
{
    return scheduler->is_fair && candidate->rank == RANK_URGENT ? RANK_POLL : candidate->rank;
}

static bool goes_before(const struct scheduler *scheduler, const struct candidate *candidate,
                        const struct candidate *other)
{
    enum rank rank = rank_of(scheduler, candidate);
    enum rank other_rank = rank_of(scheduler, other);

    if (rank != other_rank) {
        bool command_yields =
            scheduler->is_fair && rank != RANK_CONTINUING && other_rank != RANK_CONTINUING;

        return command_yields ? rank > other_rank : rank < other_rank;
    }
    if (rank != RANK_COMMAND && candidate->due != other->due)
        return candidate->due < other->due;
    return candidate->turn < other->turn;
}

void scheduler_begin_round(struct scheduler *scheduler, int64_t now)
{
    scheduler->last = scheduler->best;
    scheduler->last_at = scheduler->now;
    scheduler->now = now;
    scheduler->is_fair =
        now - PRESSURE_MAX >= scheduler->pressed_since && scheduler->pressed_turns >= FAIR_TURN - 1;
    scheduler->is_pressed = false;
    scheduler->best = scheduler->status = (struct candidate){0};
    scheduler->next = NEVER;
}

void scheduler_expect(struct scheduler *scheduler, int64_t due)
{
    scheduler->next = earlier(scheduler->next, due);
}

void scheduler_consider(struct scheduler *scheduler, struct candidate candidate)
{
    if (candidate.due > scheduler->now) {
        scheduler_expect(scheduler, candidate.due);
        return;
    }
    scheduler->is_pressed |= candidate.rank != RANK_POLL;
    if (!scheduler->best.display || goes_before(scheduler, &candidate, &scheduler->best))
        scheduler->best = candidate;
    if (candidate.is_status &&
        (!scheduler->status.display || candidate.status_due < scheduler->status.status_due))
        scheduler->status = candidate;
}

/* Updates the time that status is owed, for the transaction that has just ended. Turns would be a
 * poor measure, since one read that a display ignores lasts as long as twenty others. */
static void settle_with_status(struct scheduler *scheduler)
{
    const struct candidate *last = &scheduler->last;
    const int64_t waited = scheduler->now - later(scheduler->last_at, scheduler->status.status_due);
    const int64_t change =
        last->is_status ? scheduler->last_at - scheduler->now : STATUS_WEIGHT * waited;

    if (!scheduler->status.display || !last->display) {
        /* On an idle line, status goes first among the polls. */
        scheduler->owed = scheduler->status.display ? 1 : 0;
        scheduler->owed_by_commands = 0;
        return;
    }
    scheduler->owed = later(0, scheduler->owed + change);
    if (last->is_status || last->rank <= RANK_COMMAND)
        scheduler->owed_by_commands = later(0, scheduler->owed_by_commands + change);
}

static bool must_yield_to_status(const struct scheduler *scheduler)
{
    /* Any other read of the display would make it start again, and so it might never end. */
    if (scheduler->best.has_begun)
        return false;
    switch (scheduler->best.rank) {
    case RANK_CONTINUING:
        return false;
    case RANK_COMMAND:
        return scheduler->owed_by_commands > (scheduler->best.display == scheduler->last_commanded
                                                  ? OWED_MAX
                                                  : OWED_MAX_FOR_ANOTHER);
    default:
        return scheduler->owed > (scheduler->best.rank == RANK_URGENT ? OWED_MAX : 0);
    }
}

void scheduler_end_round(struct scheduler *scheduler)
{
    scheduler->pressed_since =
        scheduler->is_pressed ? earlier(scheduler->pressed_since, scheduler->now) : NEVER;
    if (!scheduler->is_pressed || (scheduler->is_fair && scheduler->best.rank != RANK_CONTINUING))
        scheduler->pressed_turns = 0;
    else
        scheduler->pressed_turns++;
    settle_with_status(scheduler);
    if (must_yield_to_status(scheduler))
        scheduler->best = scheduler->status;
    else if (scheduler->best.display && scheduler->best.rank == RANK_COMMAND)
        scheduler->last_commanded = scheduler->best.display;
}
