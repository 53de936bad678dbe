#include "gateway/engine/scheduler.h"

/* Once commands have kept polling waiting this long, one turn in FAIR_TURN goes by waiting time. */
#define PRESSURE_MAX (2 * SECOND)
#define FAIR_TURN 4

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
    scheduler->now = now;
    scheduler->is_fair =
        now - PRESSURE_MAX >= scheduler->pressed_since && scheduler->pressed_turns >= FAIR_TURN - 1;
    scheduler->is_pressed = false;
    scheduler->best = (struct candidate){0};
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
}

void scheduler_end_round(struct scheduler *scheduler)
{
    scheduler->pressed_since =
        scheduler->is_pressed ? earlier(scheduler->pressed_since, scheduler->now) : NEVER;
    if (!scheduler->is_pressed || (scheduler->is_fair && scheduler->best.rank != RANK_CONTINUING))
        scheduler->pressed_turns = 0;
    else
        scheduler->pressed_turns++;
}
