/* The commands that wait for a display, in order. Each ends with exactly one result. */
#pragma once

#include "base/instant.h"
#include "codecs/exposed_settings.h"
#include "codecs/request.h"
#include "gateway/engine/command.h"

/* Spaces the power-ons of a group, on whichever lines. The group and its jobs share it. */
struct stagger {
    unsigned holders;
    int64_t interval;
    int64_t next_turn; /* the time to plan for the next member */
    int64_t next_send; /* an interval after the last member's ON really went out */
};

/* A command that passed its checks, and is about to be queued. */
struct draft {
    struct change change;
    int step; /* 1 for UP and -1 for DOWN, until the value is worked out; else 0 */
    const char *transaction;
    struct origin origin;
    int64_t since;           /* now; or later, for a staggered power-on */
    struct stagger *stagger; /* or NULL */
    uint64_t broadcast;      /* unless 0, it goes out in one frame with all jobs of this number */
};

enum job_state {
    JOB_WAITING,
    JOB_SENT,      /* part of the write that is on the wire, so it cannot be replaced */
    JOB_VERIFYING, /* it was sent, and a read decides its result */
};

/* A draft in the queue, and how far it has got. Only this module changes it. */
struct job {
    struct job *next;
    uint64_t number; /* of the jobs that came before it */
    struct change change;
    int step;
    char *transaction;
    struct origin origin;
    int64_t since;
    struct stagger *stagger;
    uint64_t broadcast;

    enum job_state state;
    bool has_begun; /* it was sent, or the display is being woken for it */
    bool was_sent;
    int64_t first_sent_at;
    int64_t deadline; /* of a power command or a broadcast, once it was sent */
    unsigned misses;  /* its requests that went unanswered */
    unsigned stalls;  /* the display's time-outs while this job was first in the queue */
    bool has_asked;   /* it awaits further reads of the value to step from */
    bool was_refused;
    bool was_broadcast;
    bool is_half_written; /* a write of several frames has begun for it */
};

enum job_event {
    JOB_WOKE_DISPLAY,
    JOB_ASKED_FOR_VALUE,
    JOB_WENT_OUT,
    JOB_WENT_OUT_TO_ALL,
    JOB_LEFT_BROADCAST, /* it goes out by address after all */
    JOB_WAS_ABANDONED,  /* the write that it was part of has stopped */
    JOB_WAS_MISSED,
    JOB_STALLED,
    JOB_WAS_REFUSED,
    JOB_NEEDS_READ,
    JOB_NEEDS_SENDING,
};

/* Start with the first three. Only this module changes the rest. */
struct queue {
    const struct exposed_settings *exposed;
    void (*listener)(void *context, const struct origin *origin, const struct result *result);
    void *context;

    struct job *first;
    size_t count;
    uint64_t added;
    uint64_t dropped_broadcast; /* the newest one whose job ended unsent */
};

struct stagger *stagger_new(int64_t interval);
void stagger_release(struct stagger *stagger);

void job_handle(struct job *job, enum job_event event, int64_t now);
void job_set_deadline(struct job *job, int64_t deadline);
void job_put_off(struct job *job, int64_t until);

/* Gives a job for UP or DOWN its value. */
void job_set_value(struct job *job, const struct value *value);

/* Adds a job at the back, or at the front. */
struct job *queue_add(struct queue *queue, const struct draft *draft, bool goes_first);

/* The newest job for a setting, or NULL. */
struct job *queue_find(const struct queue *queue, const struct setting *setting);

void queue_move_to_front(struct queue *queue, struct job *job);

/* Notes that the jobs which are JOB_SENT go out in this write. */
void queue_take_writing(struct queue *queue, const struct writing *writing);

/* Ends `older` as superseded. The newer job keeps its own place in the queue, so that commands take
 * effect in the order given, unless it `carries_on` in the place and with the tries of `older`. */
void queue_supersede(struct queue *queue, struct job *older, struct job *newer, bool carries_on);

/* Each reports the job's result and frees it. */
void queue_finish(struct queue *queue, struct job *job, enum outcome outcome, const char *message);
void queue_finish_assumed(struct queue *queue, struct job *job);

/* Ends a job before its time: with `timeout` if it may have arrived, else with `outcome`. */
void queue_cancel(struct queue *queue, struct job *job, enum outcome outcome, const char *reason);

/* Moves to the new copy of the same profile. */
void queue_bind(struct queue *queue, const struct exposed_settings *exposed);
