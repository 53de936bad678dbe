#include "gateway/engine/writer.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/engine/display_state.h"
#include "gateway/engine/job_end.h"
#include "gateway/engine/two_step_write.h"

/* While another controller is on the line, this long must pass without its replies. */
#define SHARED_LINE_PAUSE 100

/* For how long a display may answer a write with "not now". Power gets its boot time. */
#define NOT_NOW_PATIENCE (5 * SECOND)

void writer_bind(struct display *display)
{
    struct writer *writer = &display->writer;
    const struct operation *operations = display->profile->operations;

    if (writer->operation)
        writer->operation = &operations[writer->operation->index];
    for (size_t i = 0; writer->writing && i < writer->writing->step_count; i++)
        writer->writing->steps[i].operation = writer->operation;
}

void writer_abandon(struct display *display)
{
    for (struct job *job = display->queue.first; job; job = job->next) {
        if (job->state == JOB_SENT)
            job->state = JOB_WAITING;
    }
    free(display->writer.writing);
    display->writer = (struct writer){0};
}

struct change writer_change(const struct display *display, const struct job *job)
{
    const struct setting *off_button = display->config->off_button;

    if (off_button && job_is_power(job, VALUE_OFF))
        return (struct change){.setting = off_button, .value = value_of(VALUE_PRESS)};
    if (job->change.setting->syncs)
        return (struct change){.setting = job->change.setting->syncs};
    return job->change;
}

const struct operation *writer_operation(const struct display *display, const struct job *job)
{
    return writer_change(display, job).setting->operation;
}

bool writer_checks_first(const struct display *display, const struct job *job)
{
    return job_is_power(job, VALUE_OFF) &&
           writer_change(display, job).setting->effect.checks_before_off;
}

static void start_pause(struct display *display, const struct job *job, int64_t now)
{
    display->quiet_until =
        later(display->quiet_until, now + writer_change(display, job).setting->effect.pause);
}

/* Such a job is written by itself, and nothing overtakes it. */
static bool stands_alone(const struct job *job)
{
    return !setting_has_state(job->change.setting) || job_is_power(job, NULL) || job->step ||
           job->change.setting->effect.is_barrier;
}

static bool carries(struct job *const *batch, size_t count, const struct setting *setting)
{
    for (size_t i = 0; i < count; i++) {
        if (batch[i]->change.setting == setting)
            return true;
    }
    return false;
}

/* The jobs that the write under way serves. Returns how many. */
static size_t gather(const struct display *display, struct job *batch[OPERATION_SETTINGS_MAX])
{
    const struct operation *operation = display->writer.operation;
    size_t count = 0;

    for (struct job *job = display->queue.first; job && count < OPERATION_SETTINGS_MAX;
         job = job->next) {
        if (display->writer.state == WRITER_WRITING) {
            if (job->state == JOB_SENT)
                batch[count++] = job;
            continue;
        }

        /* Two values of one setting meet when the barrier between them has left the queue. */
        if (carries(batch, count, job->change.setting))
            break;
        if (writer_operation(display, job) == operation &&
            (!stands_alone(job) || job == display->queue.first))
            batch[count++] = job;
        if (stands_alone(job) || !operation->is_shared)
            break;
    }
    return count;
}

static void fail_batch(struct display *display, const char *message)
{
    struct job *batch[OPERATION_SETTINGS_MAX];
    size_t count = gather(display, batch);

    writer_abandon(display);
    for (size_t i = 0; i < count; i++)
        job_end_refused(display, batch[i], message);
}

void writer_give_up(struct display *display, struct job *job, int64_t now)
{
    const struct setting *setting = job->change.setting;

    if (job->state == JOB_SENT)
        writer_abandon(display);
    if (job_is_power(job, NULL)) {
        job_end_judge_power(display, job, POWER_STEP_EXPIRED, now);
        return;
    }

    /* Commands to a display that has gone silent are about to fail for that. */
    bool is_open = display->line->is_open;
    bool blocks_others = setting->effect.is_barrier && setting_has_state(setting) &&
                         (!is_open || (job->misses && !display->liveness.power_misses));

    job_end_unanswered(display, job);
    if (blocks_others)
        queue_fail_dependents(&display->queue, setting,
                              is_open ? OUTCOME_REFUSED : OUTCOME_OFFLINE);
}

static bool needs_fetch(const struct display *display, const struct job *job)
{
    return writer_operation(display, job)->is_shared || writer_checks_first(display, job) ||
           (job->step && job->change.setting->is_readable &&
            !values_find_pending(&display->values, job->change.setting));
}

enum writer_state writer_first_state(const struct display *display, const struct job *job)
{
    if (writer_operation(display, job)->required_setting)
        return WRITER_CHECKING;
    return needs_fetch(display, job) ? WRITER_FETCHING : WRITER_WRITING;
}

/* Turns UP or DOWN into a value. At an end of the range, that is the present one. */
static bool resolve_step(const struct display *display, struct job *job, struct error *error)
{
    const struct setting *setting = job->change.setting;
    const struct value *current = &values_state(&display->values, setting)->value;
    char text[NAME_SIZE];

    if (!value_is_known(current) || setting->is_read_scaled)
        return error_set(error,
                         "the present %s is not known, so it cannot be stepped; send a number",
                         setting->name);

    double stride = setting->step > STEP_WHOLE ? (double)setting->step / STEP_WHOLE : 1;
    double number = strtod(current->text, NULL) + job->step * stride;

    text_format(text, sizeof text, "%.*f", setting_decimals(setting), number);
    if (!value_parse(setting, text, &job->change.value, error))
        job->change.value = *current;
    job->step = 0;
    return true;
}

static bool plan(struct display *display, struct job *const *batch, size_t count,
                 struct error *error)
{
    struct writer *writer = &display->writer;
    struct change changes[OPERATION_SETTINGS_MAX];

    for (size_t i = 0; i < count; i++) {
        if (batch[i]->step && !resolve_step(display, batch[i], error))
            return false;
        changes[i] = writer_change(display, batch[i]);
        if (batch[i]->change.setting->syncs) {
            struct host_clock clock;

            display->line->io->read_clock(display->line->context, &clock);
            if (!value_from_time(changes[i].setting, &clock.local, &writer->clock, error))
                return false;
            changes[i].value = writer->clock;
        }
    }
    return writing_plan(writer->writing, display->config->address, changes, count,
                        writer->operation->is_shared ? &writer->fetched.data : NULL, error);
}

/* A job's time counts from its first frame, and so does the stagger of the next display. */
static void mark_sent(struct display *display, struct job *job, enum job_state state, int64_t now)
{
    job->state = state;
    job->has_begun = true;
    if (job->was_sent)
        return;
    job->was_sent = true;
    job->deadline = now + (job_is_power(job, NULL) ? display->power.boot_window : NOT_NOW_PATIENCE);
    if (job_is_power(job, VALUE_ON))
        power_handle(&display->power, POWER_SENT_ON, now);
    if (job->stagger) {
        job->stagger->next = now + job->stagger->interval;
        stagger_release(job->stagger);
        job->stagger = NULL;
    }
}

/* Plans the write, without the jobs that cannot be part of it. */
static void start_writing(struct display *display, int64_t now)
{
    struct job *batch[OPERATION_SETTINGS_MAX];
    size_t count = gather(display, batch);
    size_t kept = 0;
    struct error error;

    display->writer.writing = memory_allocate(1, sizeof *display->writer.writing);
    for (size_t i = 0; i < count; i++) {
        if (plan(display, &batch[i], 1, &error))
            batch[kept++] = batch[i];
        else
            job_end_refused(display, batch[i], error.text);
    }
    if (!kept) {
        writer_abandon(display);
    } else if (count > 1 && !plan(display, batch, kept, &error)) {
        fail_batch(display, error.text);
    } else {
        for (size_t i = 0; i < kept; i++)
            mark_sent(display, batch[i], JOB_SENT, now);
        two_step_write_plan(display->writer.writing, &display->queue);
        display->writer.state = WRITER_WRITING;
    }
}

bool writer_begin(struct display *display, int64_t now)
{
    struct writer *writer = &display->writer;
    struct error error;

    if (writer->state != WRITER_IDLE)
        return true;
    if (!job_is_power(display->queue.first, NULL) && model_check_refuses(display, &error)) {
        queue_finish(&display->queue, display->queue.first, OUTCOME_REFUSED, error.text);
        return false;
    }

    enum writer_state state = writer_first_state(display, display->queue.first);

    writer->operation = writer_operation(display, display->queue.first);
    if (state == WRITER_WRITING)
        start_writing(display, now);
    else
        writer->state = state;
    return writer->state != WRITER_IDLE;
}

struct request writer_request(const struct display *display)
{
    return display->writer.writing->steps[display->writer.step];
}

void writer_take_broadcast(struct display *display, int64_t now)
{
    struct job *job = display->queue.first;

    job->broadcast = 0;
    job->was_broadcast = true;
    mark_sent(display, job, JOB_VERIFYING, now);
    start_pause(display, job, now);
    if (job_is_power(job, VALUE_OFF))
        job->deadline = display->quiet_until + POWER_SETTLE_TIME;
    else if (!job_is_power(job, NULL))
        job->deadline = display->quiet_until + job->change.setting->effect.settle_time;

    /* The reads decide here, so an earlier write has nothing left to settle. */
    values_drop_pending(&display->values, job->change.setting);
}

static void check_requirement(struct display *display, const struct data *data, int64_t now)
{
    struct writer *writer = &display->writer;
    const struct operation *operation = writer->operation;
    struct value value;
    struct error error;

    setting_decode(operation->required_setting, data, &value);
    if (!value_is(&value, operation->required_value)) {
        error_set(&error, "it can be changed only while %s is %s, and that is %s; set it first",
                  operation->required_setting->name, operation->required_value,
                  value_is_known(&value) ? value.text : "unknown");
        fail_batch(display, error.text);
    } else if (operation->is_shared ||
               (display->queue.first && needs_fetch(display, display->queue.first))) {
        writer->state = WRITER_FETCHING;
    } else {
        start_writing(display, now);
    }
}

static bool is_fetch_trusted(struct display *display, const struct data *data, int64_t now)
{
    const struct line_state *line = display->line;
    bool is_line_shared = now < line->shared_until;
    enum agreement_verdict verdict =
        agreement_add(&display->writer.fetched, display->writer.operation, data, is_line_shared,
                      connection_count_rival_replies(line->connection));

    if (verdict == AGREEMENT_CONTESTED)
        display->quiet_until = now + SHARED_LINE_PAUSE;
    else if (verdict == AGREEMENT_FAILED && is_line_shared)
        fail_batch(display, "nothing was written, because another controller seems to be reading "
                            "the same setting; stop that one, and try again");
    else if (verdict == AGREEMENT_FAILED)
        fail_batch(display, "nothing was written, because the display's reports of the frame kept "
                            "differing; check the cable, and for other controllers");
    return verdict == AGREEMENT_REACHED;
}

/* Whether the fetched frame still has the old value of a setting that was just written. */
static bool would_undo_write(const struct display *display)
{
    const struct operation *operation = display->writer.operation;
    struct job *batch[OPERATION_SETTINGS_MAX];
    size_t count = gather(display, batch);

    for (size_t i = 0; operation->is_shared && i < operation->setting_count; i++) {
        const struct setting *setting = &operation->settings[i];

        if (values_find_pending(&display->values, setting) && !carries(batch, count, setting))
            return true;
    }
    return false;
}

/* Whether the fetch shows that the OFF at the head of the queue must not be written. */
static bool is_off_already(const struct display *display, const struct data *data)
{
    const struct job *job = display->queue.first;
    struct value power;

    if (!job || !writer_checks_first(display, job))
        return false;
    setting_decode(display->profile->power, data, &power);
    return value_is(&power, VALUE_OFF);
}

void writer_take_data(struct display *display, const struct operation *operation,
                      const struct data *data, int64_t now)
{
    struct writer *writer = &display->writer;

    if (writer->state == WRITER_FETCHING && !is_fetch_trusted(display, data, now))
        return;
    reader_take_data(display, operation, data, true, now);
    if (writer->state == WRITER_CHECKING) {
        check_requirement(display, data, now);
    } else if (is_off_already(display, data)) {
        writer_abandon(display);
        queue_finish(&display->queue, display->queue.first, OUTCOME_OK, NULL);
    } else if (would_undo_write(display)) {
        writer_abandon(display);
        display->quiet_until = polling_state(&display->polling, operation)->due;
    } else {
        start_writing(display, now);
    }
}

void writer_take_acknowledgement(struct display *display, int64_t now)
{
    struct writer *writer = &display->writer;
    struct job *batch[OPERATION_SETTINGS_MAX];

    if (++writer->step < writer->writing->step_count)
        return;

    const struct setting *restored = two_step_write_restores(writer->writing, &display->queue);
    size_t count = gather(display, batch);

    /* Until a read confirms it, another write would take a slow display's OFF for the user's. */
    if (restored)
        reader_take_write(display, &(struct change){restored, value_of(VALUE_ON)}, now);
    for (size_t i = 0; i < count; i++) {
        struct change change = batch[i]->change;

        start_pause(display, batch[i], now);
        if (change.setting->syncs)
            change = (struct change){.setting = change.setting->syncs, .value = writer->clock};
        reader_take_write(display, &change, now);

        /* No read can confirm this barrier, so it gets all of its time. */
        if (change.setting->effect.is_barrier && !change.setting->is_readable)
            display->quiet_until =
                later(display->quiet_until, now + change.setting->effect.settle_time);
        if (job_is_power(batch[i], NULL))
            job_end_judge_power(display, batch[i], POWER_STEP_ACKNOWLEDGED, now);
        else
            queue_finish(&display->queue, batch[i], OUTCOME_OK, NULL);
    }
    writer_abandon(display);
}

/* Unless the display is known to be on, its power is read before the next try, so that a projector
 * which turns out to be warming is waited for. */
static void put_off(struct display *display, int64_t now)
{
    writer_abandon(display);
    if (power_is_on(&display->power)) {
        display->quiet_until = now + GENTLE_PAUSE;
    } else {
        display->queue.first->since = now + GENTLE_PAUSE;
        polling_hasten(&display->polling, display->profile->power->operation, now);
    }
}

void writer_take_refusal(struct display *display, const struct reply *reply, int64_t now)
{
    const struct writer *writer = &display->writer;
    const char *reason = wire_explain_refusal(display->profile->wire, &reply->frame);
    struct job *first = display->queue.first;
    struct error message;

    if (writer->state != WRITER_WRITING) {
        fail_batch(display, "the display refused the read that must come before this write");
    } else if (job_is_power(first, NULL)) {
        writer_abandon(display);
        first->was_refused = reply->kind == REPLY_REFUSAL;
        if (!queue_supersede(&display->queue, first))
            job_end_judge_power(display, first, POWER_STEP_REFUSED, now);
    } else if (reply->kind == REPLY_UNCLEAR) {
        writer_take_silence(display, now);
    } else if (reply->kind == REPLY_NOT_NOW && first->state == JOB_SENT && now < first->deadline) {
        put_off(display, now);
    } else {
        error_set(&message, "the display refused it%s%s", reason ? ": " : "", reason ? reason : "");
        if (writer->step > 0)
            polling_hasten(&display->polling, writer->operation, now);
        fail_batch(display, message.text);
    }
}

void writer_take_silence(struct display *display, int64_t now)
{
    struct job *batch[OPERATION_SETTINGS_MAX];
    size_t count = gather(display, batch);
    bool was_sent = display->writer.state == WRITER_WRITING;
    bool is_starting = power_is_starting(&display->power);

    /* The write may have arrived, with only its acknowledgement lost. */
    if (was_sent && !job_is_power(display->queue.first, NULL))
        polling_hasten(&display->polling, display->writer.operation, now);
    writer_abandon(display);
    for (size_t i = 0; i < count; i++) {
        struct job *job = batch[i];

        job->misses++;
        if (queue_supersede(&display->queue, job))
            continue;
        if (job_is_power(job, NULL))
            job_end_judge_power(display, job, POWER_STEP_WRITE_MISSED, now);
        else if ((was_sent && !setting_has_state(job->change.setting)) ||
                 (job->misses >= TRIES && (was_sent || !is_starting)))
            writer_give_up(display, job, now);
    }
}

void writer_verify(struct display *display, bool was_answered, int64_t now)
{
    struct job *job = display->queue.first;

    /* A newer command may have replaced the job during the read. */
    if (!job || job->state != JOB_VERIFYING)
        return;

    const struct value *found = &values_state(&display->values, job->change.setting)->value;

    job->misses += !was_answered;
    if (was_answered && !peer_is_in_step(&display->peer))
        return;
    if (job_is_power(job, NULL))
        job_end_judge_power(display, job, was_answered ? POWER_STEP_READ : POWER_STEP_READ_MISSED,
                            now);
    else if (job->misses >= TRIES)
        writer_give_up(display, job, now);
    else if (was_answered && value_is(found, job->change.value.text))
        queue_finish(&display->queue, job, OUTCOME_OK, NULL);
    else if (was_answered && now >= job->deadline)
        job_end_refused(display, job, "the display did not follow the broadcast");
    else if (was_answered)
        display->quiet_until = now + GENTLE_PAUSE;
}
