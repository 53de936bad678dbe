#include "gateway/rules/correction.h"

#define LASTING MINUTE
#define UNDONE_MAX 3
#define FIGHT_PAUSE HOUR

#define RETRY_DELAY_FIRST (5 * SECOND)
#define RETRY_GROWTH 3

void correction_restart(struct correction *correction)
{
    *correction =
        (struct correction){.next_try = LONG_AGO, .tried_at = LONG_AGO, .right_since = NEVER};
}

void correction_excuse(struct correction *correction)
{
    correction->failures = 0;
    if (correction->undone < UNDONE_MAX)
        correction->next_try = LONG_AGO;
}

bool correction_is_recent(const struct correction *correction, int64_t now)
{
    return now - LASTING < correction->tried_at;
}

void correction_take_right(struct correction *correction, int64_t now)
{
    correction->right_since = earlier(correction->right_since, now);
    correction_excuse(correction);
}

void correction_take_wrong(struct correction *correction, int64_t now)
{
    if (correction->right_since != NEVER && now - correction->right_since >= LASTING)
        correction_restart(correction);
    else if (correction->is_on_trial && ++correction->undone >= UNDONE_MAX)
        correction->next_try = correction->tried_at + FIGHT_PAUSE;
    correction->is_on_trial = false;
    correction->right_since = NEVER;
}

void correction_take_success(struct correction *correction, int64_t now)
{
    correction->is_on_trial = true;
    correction->tried_at = now;
    correction->failures = 0;
}

void correction_take_failure(struct correction *correction, int64_t longest_wait, int64_t now)
{
    int64_t delay = RETRY_DELAY_FIRST;

    for (unsigned i = 0; i < correction->failures && delay < longest_wait; i++)
        delay *= RETRY_GROWTH;
    correction->failures++;
    correction->tried_at = now;
    correction->next_try =
        now + (correction->undone >= UNDONE_MAX ? FIGHT_PAUSE : earlier(delay, longest_wait));
}

bool correction_is_losing(const struct correction *correction)
{
    return correction->undone >= UNDONE_MAX && correction->right_since == NEVER;
}
