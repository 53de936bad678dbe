#include "gateway/engine/liveness.h"

#include "gateway/engine/transaction.h"

/* With one reply in ten lost, three in a row are lost every hour or two. So a link that keeps
 * losing replies gets twice the tries. One loss weighs as much as LOSS_WEIGHT answers about power,
 * and the third loss within that span marks the link as lossy. */
#define LOSS_WEIGHT 50
#define LOSSY (2 * LOSS_WEIGHT + 1)
#define LOSSINESS_MAX (10 * LOSS_WEIGHT)

#define PROBE_VALIDITY (5 * SECOND)

void liveness_init(struct liveness *liveness)
{
    *liveness = (struct liveness){.answered_at = LONG_AGO, .missed_at = LONG_AGO};
}

void liveness_answered(struct liveness *liveness, bool is_about_power, bool was_excused,
                       int64_t now)
{
    if (liveness->availability == AVAILABILITY_ONLINE && liveness->power_misses && !was_excused &&
        liveness->lossiness < LOSSINESS_MAX)
        liveness->lossiness += LOSS_WEIGHT;
    if (is_about_power && liveness->lossiness)
        liveness->lossiness--;
    liveness->availability = AVAILABILITY_ONLINE;
    liveness->answered_at = now;
    liveness->silence = 0;
    liveness->garbled = 0;
    liveness->has_failed_to_wake = false;
    liveness->power_misses = 0;
}

void liveness_missed(struct liveness *liveness, bool is_about_power, bool is_garbled, int64_t now)
{
    liveness->silence++;
    liveness->garbled = is_garbled ? liveness->garbled + 1 : 0;
    liveness->power_misses += is_about_power;
    liveness->missed_at = now;
}

void liveness_failed_to_wake(struct liveness *liveness)
{
    liveness->has_failed_to_wake = true;
}

void liveness_set_offline(struct liveness *liveness)
{
    liveness->availability = AVAILABILITY_OFFLINE;
}

unsigned liveness_patience(const struct liveness *liveness)
{
    return liveness->lossiness >= LOSSY ? 2 * TRIES : TRIES;
}

bool liveness_is_known_dead(const struct liveness *liveness, int64_t now)
{
    return liveness->availability == AVAILABILITY_OFFLINE && liveness->silence &&
           now - liveness->missed_at < PROBE_VALIDITY;
}
