/* Whether a display answers. It counts replies and silences, and calls nothing. */
#pragma once

#include <stdbool.h>

#include "base/instant.h"

enum availability {
    AVAILABILITY_UNKNOWN, /* only until the first answer, or the first three that fail to come */
    AVAILABILITY_ONLINE,
    AVAILABILITY_OFFLINE,
};

/* Start with liveness_init. Only this module changes it. */
struct liveness {
    enum availability availability;
    int64_t answered_at;
    int64_t missed_at;
    unsigned silence;        /* unanswered requests in a row */
    unsigned power_misses;   /* how many of those were about power */
    unsigned garbled;        /* how many of the last of those brought bytes that were no frame */
    bool has_failed_to_wake; /* it has not answered since it was last switched on */
    unsigned lossiness;      /* rises when a reply is lost, and falls with each that is not */
};

void liveness_init(struct liveness *liveness);

/* `was_excused` if the silence before it was that of a boot. */
void liveness_answered(struct liveness *liveness, bool is_about_power, bool was_excused,
                       int64_t now);
void liveness_missed(struct liveness *liveness, bool is_about_power, bool is_garbled, int64_t now);
void liveness_failed_to_wake(struct liveness *liveness);
void liveness_set_offline(struct liveness *liveness);

/* How many reads in a row must go unanswered before that means something. */
unsigned liveness_patience(const struct liveness *liveness);

/* Whether it is offline and has just failed a probe, so that another would be pointless. */
bool liveness_is_known_dead(const struct liveness *liveness, int64_t now);
