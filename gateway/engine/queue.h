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
    int64_t next; /* from when another display may be switched on */
};

enum job_state {
    JOB_WAITING,
    JOB_SENT,      /* part of the write that is on the wire, so it cannot be replaced */
    JOB_VERIFYING, /* it was sent, and a read decides its result */
};

/* A command that passed its checks. The queue owns the order and the memory; the writer moves a job
 * through its states. */
struct job {
    struct job *next;
    struct change change;
    int step; /* 1 or -1 until the value is worked out from the display's; else 0 */
    char *transaction;
    bool is_internal;        /* the gateway's own */
    struct stagger *stagger; /* or NULL */
    uint64_t broadcast;      /* unless 0, it goes out in one frame with all jobs of this number */
    int64_t since;           /* when it was queued; or later, for a staggered power-on */

    enum job_state state;
    bool has_begun; /* it was sent, or the display is being woken for it */
    bool was_sent;
    int64_t deadline; /* once it has begun */
    unsigned misses;  /* its requests that went unanswered */
    unsigned stalls;  /* the display's time-outs while this job was first in the queue */
    bool was_refused;
    bool was_broadcast;
    bool owes_switch_on; /* its write has switched a schedule off for the moment, or may have */
};

typedef void queue_listener(void *context, const struct job *job, const struct result *result);

/* Start with the first three. Only this module changes the rest. */
struct queue {
    const struct exposed_settings *exposed;
    queue_listener *listener;
    void *context;

    struct job *first;
    size_t count;
    uint64_t dropped_broadcast; /* the newest one whose job ended unsent */
};

struct stagger *stagger_new(int64_t interval);
void stagger_release(struct stagger *stagger);

/* `job` may be NULL, and so may `value`, for either way. */
bool job_is_power(const struct job *job, const char *value);

/* Adds a copy of `draft` at the back, or at the front. */
struct job *queue_add(struct queue *queue, const struct job *draft, const char *transaction,
                      bool goes_first);

/* The newest job for a setting, or NULL. */
struct job *queue_find(const struct queue *queue, const struct setting *setting);

/* Ends `older` if a newer job for its setting can take its place. Returns whether it did. */
bool queue_supersede(struct queue *queue, struct job *older);

/* Each reports the job's result and frees it. */
void queue_finish(struct queue *queue, struct job *job, enum outcome outcome, const char *message);
void queue_finish_assumed(struct queue *queue, struct job *job);

/* Ends a job before its time: with `timeout` if it may have arrived, else with `outcome`. */
void queue_cancel(struct queue *queue, struct job *job, enum outcome outcome, const char *reason);

/* Fails the waiting jobs that were meant for a value of `barrier` that did not come about. */
void queue_fail_dependents(struct queue *queue, const struct setting *barrier,
                           enum outcome outcome);

/* Moves to the new copy of the same profile, and ends the jobs that it would not have let in. */
void queue_reconfigure(struct queue *queue, const struct exposed_settings *exposed);
