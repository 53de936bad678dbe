/* Takes the jobs at the front of a display's queue to the display: the reads that must come first,
 * one write for all jobs that share a frame, and the tries after a lost reply. */
#pragma once

#include "gateway/engine/agreement.h"
#include "gateway/engine/queue.h"
#include "gateway/engine/scheduler.h"
#include "gateway/engine/transaction.h"

enum writer_state {
    WRITER_IDLE,
    WRITER_CHECKING, /* reading the setting on which the write depends */
    WRITER_FETCHING, /* reading the frame that the write shares, or the value to step from */
    WRITER_WRITING,
};

/* Start with it zeroed. Only this module changes it. */
struct writer {
    enum writer_state state;
    const struct operation *operation;

    struct agreement fetched;

    struct writing *writing; /* while it is writing */
    size_t step;
    struct value clock; /* the time that a sync button is writing */
};

/* Call it whenever the display has a new copy of its profile. */
void writer_bind(struct display *display);

/* Stops the write that is under way. Its jobs wait again. */
void writer_abandon(struct display *display);

/* What is written for a job. A clock's value is left to the moment of writing. */
struct change writer_change(const struct display *display, const struct job *job);

/* Whether power must be read before the job, to be rid of late replies or to see if anyone is
 * there. */
bool writer_needs_probe(const struct display *display, const struct job *job);

/* From when the job may be written, after a write that timed out. */
int64_t writer_earliest_time(const struct display *display, const struct job *job);

/* Whether the first job must wait: for power, another barrier, the model or its own value. */
bool writer_is_held(const struct display *display, int64_t now);

/* Whether the job must wait for a read of the model. */
bool writer_awaits_model(const struct display *display, const struct job *job);

/* The operation that is written for a job, and the state in which that write begins. */
const struct operation *writer_operation(const struct display *display, const struct job *job);
enum writer_state writer_first_state(const struct display *display, const struct job *job);

/* Call it when a PURPOSE_PREPARE or PURPOSE_WRITE is granted. Returns false if there turns out to
 * be nothing to send. */
bool writer_begin(struct display *display, int64_t now);
struct request writer_request(const struct display *display);

/* Notes that the first job went out in a broadcast. */
void writer_take_broadcast(struct display *display, int64_t now);

/* Until when the next broadcast should wait for the read-back of the last one; or LONG_AGO. */
int64_t writer_broadcast_deadline(const struct display *display);

/* The outcome of a PURPOSE_PREPARE or PURPOSE_WRITE. */
void writer_take_data(struct display *display, const struct operation *operation,
                      const struct data *data, int64_t now);
void writer_take_acknowledgement(struct display *display, const struct reply *reply, int64_t now);
void writer_take_refusal(struct display *display, const struct reply *reply, int64_t now);
void writer_take_silence(struct display *display, int64_t now);

/* The outcome of a PURPOSE_VERIFY, once the reader has had it. A refusal has no `data`. */
void writer_verify(struct display *display, bool was_answered, const struct data *data,
                   int64_t now);

/* Ends a job that has run out of time or tries. */
void writer_give_up(struct display *display, struct job *job, int64_t now);
