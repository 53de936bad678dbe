#include "gateway/engine/queue.h"

#include <stdlib.h>

#include "base/memory.h"

struct stagger *stagger_new(int64_t interval)
{
    struct stagger *stagger = memory_allocate(1, sizeof *stagger);

    *stagger = (struct stagger){.holders = 1, .interval = interval, .next = LONG_AGO};
    return stagger;
}

void stagger_release(struct stagger *stagger)
{
    if (stagger && --stagger->holders == 0)
        free(stagger);
}

bool job_is_power(const struct job *job, const char *value)
{
    return job && job->change.setting == job->change.setting->operation->profile->power &&
           (!value || value_is(&job->change.value, value));
}

struct job *queue_add(struct queue *queue, const struct job *draft, const char *transaction,
                      bool goes_first)
{
    struct job *job = memory_allocate(1, sizeof *job);
    struct job **link = &queue->first;

    *job = *draft;
    job->transaction = memory_copy_text(transaction);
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

static void unlink_job(struct queue *queue, const struct job *job)
{
    struct job **link = &queue->first;

    while (*link && *link != job)
        link = &(*link)->next;
    *link = job->next;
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
    queue->listener(queue->context, job, &result);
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

/* A value is not replaced across a barrier, because the newer one is for another input or preset.
 * Nor is a barrier replaced while a job behind it depends on it. Power always gives way. */
static struct job *find_successor(const struct job *older)
{
    const struct setting *replaced = older->change.setting;

    for (struct job *job = older->next; job; job = job->next) {
        const struct setting *setting = job->change.setting;

        if (setting == replaced)
            return job->step || older->step ? NULL : job;
        if (!job_is_power(older, NULL) && (job_is_power(job, NULL) || setting->effect.is_barrier ||
                                           setting_depends_on(setting, replaced)))
            return NULL;
    }
    return NULL;
}

/* The newer job keeps its place, so that commands take effect in the order given. Only a repeated
 * power-on moves up, because others wait for it. */
bool queue_supersede(struct queue *queue, struct job *older)
{
    struct job *newer = setting_has_state(older->change.setting) ? find_successor(older) : NULL;

    if (!newer || older->state == JOB_SENT)
        return false;
    if (job_is_power(older, VALUE_ON) && job_is_power(newer, VALUE_ON)) {
        unlink_job(queue, newer);
        newer->next = older->next;
        newer->misses = older->misses;
        older->next = newer;
    }
    newer->stalls += older->stalls;
    newer->owes_switch_on |= older->owes_switch_on;
    drop_broadcast(queue, older);
    queue_finish(queue, older, OUTCOME_SUPERSEDED, NULL);
    return true;
}

static void fail_dependents_from(struct queue *queue, struct job *first,
                                 const struct setting *barrier, enum outcome outcome)
{
    bool is_power = barrier == barrier->operation->profile->power;
    struct error message;
    struct job *next;

    error_set(&message, "it was meant to follow a change of %s, which did not happen",
              barrier->name);
    for (struct job *job = first; job && job->change.setting != barrier; job = next) {
        next = job->next;
        if (job->state == JOB_WAITING &&
            (is_power || setting_depends_on(job->change.setting, barrier)))
            queue_cancel(queue, job, outcome, message.text);
    }
}

void queue_fail_dependents(struct queue *queue, const struct setting *barrier, enum outcome outcome)
{
    fail_dependents_from(queue, queue->first, barrier, outcome);
}

static struct job *find_forbidden(const struct queue *queue, const struct exposed_settings *exposed)
{
    for (struct job *job = queue->first; job; job = job->next) {
        const struct setting *setting = job->change.setting;

        if (job->state != JOB_SENT && !(job->is_internal && setting->syncs) &&
            !exposed_can_write(exposed, &exposed->profile->settings[setting->index]))
            return job;
    }
    return NULL;
}

void queue_reconfigure(struct queue *queue, const struct exposed_settings *exposed)
{
    const struct setting *settings = exposed->profile->settings;
    enum outcome outcome = exposed->is_read_only ? OUTCOME_READ_ONLY : OUTCOME_UNKNOWN_SETTING;

    for (struct job *job; (job = find_forbidden(queue, exposed));) {
        if (!exposed->is_read_only && setting_has_state(job->change.setting))
            fail_dependents_from(queue, job->next, job->change.setting, OUTCOME_REFUSED);
        queue_cancel(queue, job, outcome, "the new configuration no longer allows it");
    }
    for (struct job *job = queue->first; job; job = job->next)
        job->change.setting = &settings[job->change.setting->index];
    queue->exposed = exposed;
}
