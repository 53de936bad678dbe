#include "gateway/engine/writer.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"
#include "codecs/describe.h"
#include "gateway/engine/display_state.h"

/* How many reads may be spent on getting two that agree. */
#define FETCHES_MAX 12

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

static const struct operation *operation_of(const struct display *display, const struct job *job)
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
        if (operation_of(display, job) == operation &&
            (!stands_alone(job) || job == display->queue.first))
            batch[count++] = job;
        if (stands_alone(job) || !operation->is_shared)
            break;
    }
    return count;
}

static void fail(struct display *display, struct job *job, enum outcome outcome,
                 const char *message)
{
    const struct setting *setting = job->change.setting;

    queue_finish(&display->queue, job, outcome, message);
    if (setting->effect.is_barrier && setting_has_state(setting) && outcome == OUTCOME_REFUSED)
        queue_fail_dependents(&display->queue, setting, OUTCOME_REFUSED);
}

static void fail_batch(struct display *display, const char *message)
{
    struct job *batch[OPERATION_SETTINGS_MAX];
    size_t count = gather(display, batch);

    writer_abandon(display);
    for (size_t i = 0; i < count; i++)
        fail(display, batch[i], OUTCOME_REFUSED, message);
}

static void fail_unanswered(struct display *display, struct job *job)
{
    const struct line_state *line = display->line;
    bool is_unsent = !job->misses && job->state == JOB_WAITING;
    bool is_offline = display->liveness.availability == AVAILABILITY_OFFLINE || !line->is_open;
    struct error error;

    if (!line->is_open && is_unsent)
        error_set(&error, "%s is not open; the log says why", line->config.port.name);
    else
        error_set(&error, "%s on %s; check the cable and the display's power",
                  describe_silence(display->profile->wire, display->config->address).text,
                  line->config.port.name);
    queue_finish(&display->queue, job, is_unsent && is_offline ? OUTCOME_OFFLINE : OUTCOME_TIMEOUT,
                 error.text);
}

void writer_give_up_waiting(struct display *display)
{
    while (display->queue.first && !job_is_power(display->queue.first, NULL))
        fail_unanswered(display, display->queue.first);
}

/* Carries out what the power state machine makes of the job's latest step. */
static void judge_power(struct display *display, struct job *job, enum power_step step, int64_t now)
{
    const struct power_command command = {
        .wants_on = job_is_power(job, VALUE_ON),
        .was_refused = job->was_refused,
        .was_broadcast = job->was_broadcast,
        .is_out_of_tries = job->misses >= TRIES,
        .was_ever_missed = job->misses > 0,
        .is_adapter_missing = !display->line->is_open && !display->line->config.port.is_tcp,
    };

    switch (power_judge(&display->power, &command, step)) {
    case POWER_VERDICT_OK:
        queue_finish(&display->queue, job, OUTCOME_OK, NULL);
        break;
    case POWER_VERDICT_ASSUMED:
        queue_finish_assumed(&display->queue, job);
        break;
    case POWER_VERDICT_REFUSED:
        queue_finish(&display->queue, job, OUTCOME_REFUSED,
                     job->was_broadcast ? "the display did not follow the broadcast"
                                        : "the display refused it");
        if (command.wants_on)
            power_handle(&display->power, POWER_REFUSED_ON, now);
        if (command.wants_on && power_is_off(&display->power))
            queue_fail_dependents(&display->queue, display->profile->power, OUTCOME_REFUSED);
        break;
    case POWER_VERDICT_NO_ANSWER:
        fail_unanswered(display, job);
        if (command.wants_on)
            writer_give_up_waiting(display);
        break;
    case POWER_VERDICT_READ:
        job->state = JOB_VERIFYING;
        if (step == POWER_STEP_READ)
            display->quiet_until = now + GENTLE_PAUSE;
        break;
    case POWER_VERDICT_SEND:
        job->state = JOB_WAITING;
        job->was_broadcast = job->was_refused = false;
        if (step == POWER_STEP_READ)
            display->quiet_until = now + GENTLE_PAUSE;
        break;
    }
}

void writer_give_up(struct display *display, struct job *job, int64_t now)
{
    const struct setting *setting = job->change.setting;

    if (job->state == JOB_SENT)
        writer_abandon(display);
    if (job_is_power(job, NULL)) {
        judge_power(display, job, POWER_STEP_EXPIRED, now);
        return;
    }

    /* Commands to a display that has gone silent are about to fail for that. */
    bool is_open = display->line->is_open;
    bool blocks_others = setting->effect.is_barrier && setting_has_state(setting) &&
                         (!is_open || (job->misses && !display->liveness.power_misses));

    fail_unanswered(display, job);
    if (blocks_others)
        queue_fail_dependents(&display->queue, setting,
                              is_open ? OUTCOME_REFUSED : OUTCOME_OFFLINE);
}

/* A display may apply a value after a later switch of input, and so to the wrong one. */
static bool has_pending_dependent(const struct display *display, const struct setting *barrier)
{
    for (const struct pending_value *each = display->values.pending; each; each = each->next) {
        if (setting_depends_on(&display->profile->settings[each->setting], barrier))
            return true;
    }
    return false;
}

bool writer_is_held(const struct display *display, int64_t now)
{
    const struct job *job = display->queue.first;
    const struct power *power = &display->power;
    const bool is_stopping = power->state == POWER_STOPPING && !display->liveness.silence;

    if (job_is_power(job, VALUE_OFF))
        return job->state == JOB_WAITING &&
               (power_defers_off(power, now) || (is_stopping && writer_checks_first(display, job)));
    if (is_stopping)
        return true;
    if (job_is_power(job, VALUE_ON))
        return false;
    return power_is_starting(power) || reader_awaits_barrier(display) ||
           has_pending_dependent(display, job->change.setting);
}

static bool needs_fetch(const struct display *display, const struct job *job)
{
    return operation_of(display, job)->is_shared || writer_checks_first(display, job) ||
           (job->step && job->change.setting->is_readable &&
            !values_find_pending(&display->values, job->change.setting));
}

static enum writer_state first_state(const struct display *display, const struct job *job)
{
    if (operation_of(display, job)->required_setting)
        return WRITER_CHECKING;
    return needs_fetch(display, job) ? WRITER_FETCHING : WRITER_WRITING;
}

static void set_purpose(struct candidate *candidate, enum writer_state state,
                        const struct operation *operation, int64_t now)
{
    candidate->purpose = state == WRITER_WRITING ? PURPOSE_WRITE : PURPOSE_PREPARE;
    if (state == WRITER_WRITING)
        return;
    candidate->operation =
        state == WRITER_CHECKING ? operation->required_setting->operation : operation;
    candidate->due =
        later(candidate->due, peer_safe_time(&candidate->display->peer, candidate->operation, now));
}

/* A silent display costs a whole time-out, so it must not get ahead of those that answer. */
static enum rank rank_of(const struct display *display, const struct job *job)
{
    if (job_is_power(job, VALUE_ON) && job->misses && display->liveness.silence)
        return RANK_POLL;
    return display->liveness.availability == AVAILABILITY_OFFLINE || display->liveness.silence
               ? RANK_URGENT
               : RANK_COMMAND;
}

/* Whether power must be read first, to be rid of late replies or to see if anyone is there. Power
 * itself is written once that has failed, because some displays in standby hear nothing else. */
static bool needs_probe(const struct display *display, const struct job *job)
{
    if (job_is_power(job, NULL))
        return job->state == JOB_WAITING && !peer_is_in_step(&display->peer) &&
               !display->liveness.power_misses;
    return !peer_is_in_step(&display->peer) ||
           display->liveness.availability == AVAILABILITY_OFFLINE;
}

bool writer_propose(struct display *display, int64_t now, struct candidate *candidate)
{
    const struct writer *writer = &display->writer;
    const struct job *job = display->queue.first;

    *candidate = (struct candidate){.display = display,
                                    .turn = display->turn,
                                    .rank = RANK_CONTINUING,
                                    .due = later(now, display->quiet_until)};
    if (writer->state != WRITER_IDLE) {
        set_purpose(candidate, writer->state, writer->operation, now);
        return true;
    }
    if (!job || (job->state == JOB_WAITING && writer_is_held(display, now)))
        return false;
    candidate->rank = rank_of(display, job);
    candidate->due = later(job->since, display->quiet_until);
    if (job->stagger)
        candidate->due = later(candidate->due, job->stagger->next);
    if (needs_probe(display, job)) {
        candidate->purpose = PURPOSE_POLL;
        candidate->operation = display->profile->power->operation;
    } else if (model_check_holds(display, job)) {
        model_check_set_purpose(candidate, now);
    } else if (job->state == JOB_VERIFYING) {
        candidate->purpose = PURPOSE_VERIFY;
        candidate->operation = job->change.setting->operation;
    } else {
        set_purpose(candidate, first_state(display, job), operation_of(display, job), now);
    }
    return true;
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
                        writer->operation->is_shared ? &writer->fetched : NULL, error);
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
            fail(display, batch[i], OUTCOME_REFUSED, error.text);
    }
    if (!kept) {
        writer_abandon(display);
    } else if (kept > 1 && !plan(display, batch, kept, &error)) {
        fail_batch(display, error.text);
    } else {
        for (size_t i = 0; i < kept; i++)
            mark_sent(display, batch[i], JOB_SENT, now);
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

    enum writer_state state = first_state(display, display->queue.first);

    writer->operation = operation_of(display, display->queue.first);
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

/* What is fetched gets written back, so a damaged report or another slot's would spoil the
 * display's settings. Returns whether enough reports in a row have agreed to rule that out. */
static bool is_fetch_trusted(struct display *display, const struct data *data, int64_t now)
{
    struct writer *writer = &display->writer;
    uint64_t strays = connection_counts(display->line->connection).stray_replies;
    bool is_ambiguous = report_suits_another_read(writer->operation, data);
    bool is_contested = is_ambiguous && now < display->line->shared_until;
    bool agrees = writer->fetches++ > 0 && data_equal(data, &writer->fetched) &&
                  !(is_contested && strays != writer->stray_replies);
    unsigned needed = 1;

    if (writer->operation->is_shared && (is_ambiguous || !display->profile->wire->has_checksum))
        needed = is_contested ? 3 : 2;
    writer->agreeing = agrees ? writer->agreeing + 1 : 1;
    writer->fetched = *data;
    writer->stray_replies = strays;
    if (is_contested && writer->agreeing < needed)
        display->quiet_until = now + SHARED_LINE_PAUSE;
    return writer->agreeing >= needed;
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

    if (writer->state == WRITER_FETCHING && !is_fetch_trusted(display, data, now)) {
        if (writer->fetches >= FETCHES_MAX)
            fail_batch(display, "nothing was written, because the display's reports of the "
                                "frame kept differing; check the cable, and for other controllers");
        return;
    }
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

    size_t count = gather(display, batch);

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
            judge_power(display, batch[i], POWER_STEP_ACKNOWLEDGED, now);
        else
            queue_finish(&display->queue, batch[i], OUTCOME_OK, NULL);
    }
    writer_abandon(display);
}

void writer_take_refusal(struct display *display, const struct reply *reply, int64_t now)
{
    const struct writer *writer = &display->writer;
    const struct wire_format *wire = display->profile->wire;
    const char *reason = wire->explain_refusal ? wire->explain_refusal(&reply->frame) : NULL;
    struct job *first = display->queue.first;
    struct error message;

    if (writer->state != WRITER_WRITING) {
        fail_batch(display, "the display refused the read that must come before this write");
    } else if (job_is_power(first, NULL)) {
        writer_abandon(display);
        first->was_refused = reply->kind == REPLY_REFUSAL;
        if (!queue_supersede(&display->queue, first))
            judge_power(display, first, POWER_STEP_REFUSED, now);
    } else if (reply->kind == REPLY_NOT_NOW && first->state == JOB_SENT && now < first->deadline) {
        writer_abandon(display);
        display->quiet_until = now + GENTLE_PAUSE;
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
            judge_power(display, job, POWER_STEP_WRITE_MISSED, now);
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
        judge_power(display, job, was_answered ? POWER_STEP_READ : POWER_STEP_READ_MISSED, now);
    else if (job->misses >= TRIES)
        writer_give_up(display, job, now);
    else if (was_answered && value_is(found, job->change.value.text))
        queue_finish(&display->queue, job, OUTCOME_OK, NULL);
    else if (was_answered && now >= job->deadline)
        fail(display, job, OUTCOME_REFUSED, "the display did not follow the broadcast");
    else if (was_answered)
        display->quiet_until = now + GENTLE_PAUSE;
}
