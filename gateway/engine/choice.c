/* Decides who gets the line next. Commands go first, in turns between displays; then reads, the
 * longest overdue first, so that a line that cannot keep up stretches every interval. */
#include "gateway/engine/internal.h"

/* Once commands have kept polling waiting this long, one turn in FAIR_TURN goes by waiting time. */
#define PRESSURE_MAX (2 * SECOND)
#define FAIR_TURN 4

static enum rank rank_in(const struct choice *choice, const struct wish *wish)
{
    return choice->is_fair && wish->rank == RANK_URGENT ? RANK_POLL : wish->rank;
}

static bool goes_before(const struct choice *choice, const struct wish *wish,
                        const struct wish *other)
{
    enum rank rank = rank_in(choice, wish);
    enum rank other_rank = rank_in(choice, other);

    if (rank != other_rank) {
        bool command_yields =
            choice->is_fair && rank != RANK_CONTINUING && other_rank != RANK_CONTINUING;

        return command_yields ? rank > other_rank : rank < other_rank;
    }
    if (rank != RANK_COMMAND && wish->due != other->due)
        return wish->due < other->due;
    return wish->display->turn < other->display->turn;
}

void choice_offer(struct choice *choice, struct wish wish)
{
    if (wish.due > choice->now) {
        choice->next = earlier(choice->next, wish.due);
        return;
    }
    choice->is_pressed |= wish.rank != RANK_POLL;
    if (!choice->best.display || goes_before(choice, &wish, &choice->best))
        choice->best = wish;
}

struct choice choice_make(struct line *line, int64_t now)
{
    struct choice choice = {
        .now = now,
        .is_fair =
            now - PRESSURE_MAX >= line->pressed_since && line->pressed_turns >= FAIR_TURN - 1,
        .next = NEVER,
    };

    for (size_t i = 0; i < line->display_count; i++) {
        delivery_offer(line->displays[i], &choice);
        polling_offer(line->displays[i], &choice);
    }
    line->pressed_since = choice.is_pressed ? earlier(line->pressed_since, now) : NEVER;
    if (!choice.is_pressed || (choice.is_fair && choice.best.rank != RANK_CONTINUING))
        line->pressed_turns = 0;
    else
        line->pressed_turns++;
    return choice;
}
