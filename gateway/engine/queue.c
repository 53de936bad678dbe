#include "gateway/engine/queue.h"

#include <stdlib.h>

#include "base/memory.h"

struct stagger *stagger_new(int64_t interval)
{
    struct stagger *stagger = memory_allocate(1, sizeof *stagger);

    *stagger = (struct stagger){
        .holders = 1, .interval = interval, .next_turn = LONG_AGO, .next_send = LONG_AGO};
    return stagger;
}

void stagger_release(struct stagger *stagger)
{
    if (stagger && --stagger->holders == 0)
        free(stagger);
}

static void mark_sent(struct job *job, enum job_state state, int64_t now)
{
    if (!job->was_sent)
        job->first_sent_at = now;
    job->state = state;
    job->has_begun = job->was_sent = true;
    if (job->stagger)
        job->stagger->next_send = now + job->stagger->interval;
    stagger_release(job->stagger);
    job->stagger = NULL;
}

void job_handle(struct job *job, enum job_event event, int64_t now)
{
    job->has_begun |= event == JOB_WOKE_DISPLAY;
    job->has_asked |= event == JOB_ASKED_FOR_VALUE;
    job->misses += event == JOB_WAS_MISSED;
    job->stalls += event == JOB_STALLED;
    job->was_refused |= event == JOB_WAS_REFUSED;
    job->was_broadcast |= event == JOB_WENT_OUT_TO_ALL;
    if (event == JOB_WENT_OUT_TO_ALL || event == JOB_LEFT_BROADCAST)
        job->broadcast = 0;
    if (event == JOB_NEEDS_SENDING)
        job->was_broadcast = job->was_refused = false;

    if (event == JOB_WENT_OUT || event == JOB_WENT_OUT_TO_ALL)
        mark_sent(job, event == JOB_WENT_OUT ? JOB_SENT : JOB_VERIFYING, now);
    else if (event == JOB_NEEDS_READ)
        job->state = JOB_VERIFYING;
    else if (event == JOB_NEEDS_SENDING || (event == JOB_WAS_ABANDONED && job->state == JOB_SENT))
        job->state = JOB_WAITING;
}

void job_set_deadline(struct job *job, int64_t deadline)
{
    job->deadline = deadline;
}

void job_put_off(struct job *job, int64_t until)
{
    job->since = until;
}

void job_set_value(struct job *job, const struct value *value)
{
    job->change.value = *value;
    job->step = 0;
}

struct job *queue_add(struct queue *queue, const struct draft *draft, bool goes_first)
{
    struct job *job = memory_allocate(1, sizeof *job);
    struct job **link = &queue->first;

    *job = (struct job){.number = queue->added++,
                        .change = draft->change,
                        .step = draft->step,
                        .transaction = memory_copy_text(draft->transaction),
                        .origin = draft->origin,
                        .since = draft->since,
                        .stagger = draft->stagger,
                        .broadcast = draft->broadcast};
    if (job->stagger)
        job->stagger->holders++;
    while (*link && !goes_first)
        link = &(*link)->next;
    job->next = *link;
    *link = job;
    queue->count++;
    return job;
}

struct job *queue_find(const struct queue *queue, const struct setting *setting)
{
    struct job *found = NULL;

    for (struct job *job = queue->first; job; job = job->next) {
        if (job->change.setting == setting)
            found = job;
    }
    return found;
}

void queue_take_writing(struct queue *queue, const struct writing *writing)
{
    for (struct job *job = queue->first; job; job = job->next) {
        if (job->change.setting->operation == writing->steps[0].operation)
            job->is_half_written = job->state == JOB_SENT && writing->step_count > 1;
    }
}

static void unlink_job(struct queue *queue, const struct job *job)
{
    struct job **link = &queue->first;

    while (*link && *link != job)
        link = &(*link)->next;
    *link = job->next;
}

void queue_move_to_front(struct queue *queue, struct job *job)
{
    unlink_job(queue, job);
    job->next = queue->first;
    queue->first = job;
}

static void finish(struct queue *queue, struct job *job, struct result result)
{
    const struct change *change = &job->change;
    const char *shown = exposed_show(queue->exposed, change->setting, &change->value);

    unlink_job(queue, job);
    queue->count--;
    result.setting = change->setting->name;
    result.value = shown ? shown : change->value.text;
    result.transaction = job->transaction;
    queue->listener(queue->context, &job->origin, &result);
    stagger_release(job->stagger);
    free(job->transaction);
    free(job);
}

void queue_finish(struct queue *queue, struct job *job, enum outcome outcome, const char *message)
{
    finish(queue, job, (struct result){.outcome = outcome, .message = message});
}

void queue_finish_assumed(struct queue *queue, struct job *job)
{
    finish(queue, job, (struct result){.outcome = OUTCOME_OK, .is_assumed = true});
}

/* The display would obey the broadcast all the same, so the others must be addressed. */
static void drop_broadcast(struct queue *queue, const struct job *job)
{
    if (job->broadcast > queue->dropped_broadcast)
        queue->dropped_broadcast = job->broadcast;
}

void queue_cancel(struct queue *queue, struct job *job, enum outcome outcome, const char *reason)
{
    bool may_have_arrived = job->state != JOB_WAITING || job->misses;

    drop_broadcast(queue, job);
    queue_finish(queue, job, may_have_arrived ? OUTCOME_TIMEOUT : outcome, reason);
}

void queue_supersede(struct queue *queue, struct job *older, struct job *newer, bool carries_on)
{
    if (carries_on) {
        unlink_job(queue, newer);
        newer->next = older->next;
        newer->misses = older->misses;
        older->next = newer;
    }
    newer->stalls += older->stalls;
    newer->is_half_written |= older->is_half_written;
    drop_broadcast(queue, older);
    queue_finish(queue, older, OUTCOME_SUPERSEDED, NULL);
}

void queue_bind(struct queue *queue, const struct exposed_settings *exposed)
{
    for (struct job *job = queue->first; job; job = job->next)
        job->change.setting = &exposed->profile->settings[job->change.setting->index];
    queue->exposed = exposed;
}
