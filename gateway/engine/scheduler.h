/* Decides who gets the line next. Commands go first, in turns between displays; then reads, the
 * longest overdue first, so that a line that cannot keep up stretches every interval. Status is the
 * exception: while any is due, it gets two thirds of the line's time. */
#pragma once

#include "base/instant.h"
#include "codecs/profile.h"

enum purpose {
    PURPOSE_POLL,
    PURPOSE_PREPARE,  /* a read that a write needs first */
    PURPOSE_VERIFY,   /* a read that decides a command's result */
    PURPOSE_IDENTIFY, /* another profile's read of the model */
    PURPOSE_WRITE,
    PURPOSE_BROADCAST,
    PURPOSE_RAW,
};

/* Earlier goes first. */
enum rank {
    RANK_CONTINUING, /* the rest of a write that has begun */
    RANK_COMMAND,
    RANK_URGENT, /* a read-back, a read that was asked for, or a command to a silent display */
    RANK_POLL,
};

struct display;

/* A transaction that a display would like next. */
struct candidate {
    struct display *display;
    uint64_t turn; /* the number of the display's last transaction */
    enum purpose purpose;
    const struct operation *operation; /* to read */
    enum rank rank;
    int64_t due;
    bool has_begun;     /* it is the next request of a read that takes several */
    bool is_status;     /* a read of status, or a probe for it */
    int64_t status_due; /* since when the status has been waiting, which may be before `due` */
};

/* Start with {.pressed_since = NEVER}. Only this module changes it. */
struct scheduler {
    int64_t pressed_since;  /* NEVER unless polling has been kept waiting since then */
    unsigned pressed_turns; /* since polling last had a turn */

    /* The time that status is owed for its wait behind anything, and behind commands alone. */
    int64_t owed;
    int64_t owed_by_commands;
    struct candidate last; /* what the round before this one chose */
    int64_t last_at;
    const struct display *last_commanded; /* only to compare with; it may be gone */

    /* Of the round that is under way, or has just ended. */
    int64_t now;
    bool is_fair;            /* ignore ranks, and serve what has waited longest */
    bool is_pressed;         /* something that ranks above polling is due */
    struct candidate best;   /* has no display while nothing is due */
    struct candidate status; /* the most overdue read of status, if any is due */
    int64_t next;            /* the earliest time at which something else falls due */
};

void scheduler_begin_round(struct scheduler *scheduler, int64_t now);
void scheduler_consider(struct scheduler *scheduler, struct candidate candidate);

/* Notes that something falls due at a later time. */
void scheduler_expect(struct scheduler *scheduler, int64_t due);
void scheduler_end_round(struct scheduler *scheduler);
