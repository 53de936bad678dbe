#include "gateway/engine/writer.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/engine/availability.h"
#include "gateway/engine/barrier.h"
#include "gateway/engine/display_state.h"
#include "gateway/engine/power_command.h"

/* While another controller is on the line, this long must pass without its replies. */
#define SHARED_LINE_PAUSE 100

/* For how long a display may answer a write with "not now". It gets longer if it has just come on,
 * or if its wire format allows more. */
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
    for (struct job *job = display->queue.first; job; job = job->next)
        job_handle(job, JOB_WAS_ABANDONED, LONG_AGO);
    free(display->writer.writing);
    display->writer = (struct writer){0};
}

struct change writer_change(const struct display *display, const struct job *job)
{
    if (job->change.setting->syncs)
        return (struct change){.setting = job->change.setting->syncs};
    return power_command_change(display, job);
}

const struct operation *writer_operation(const struct display *display, const struct job *job)
{
    return writer_change(display, job).setting->operation;
}

/* Power is written once a probe has failed, because some displays in standby hear nothing else. */
bool writer_needs_probe(const struct display *display, const struct job *job)
{
    if (job_is_power(job))
        return job->state == JOB_WAITING && !display_is_in_step(display) &&
               !display->liveness.power_misses;
    return !display_is_in_step(display) || display->liveness.availability == AVAILABILITY_OFFLINE;
}

int64_t writer_earliest_time(const struct display *display, const struct job *job)
{
    return job_is_power(job) ? LONG_AGO : late_replies_write_time(&display->peer.late);
}

bool writer_is_held(const struct display *display, int64_t now)
{
    const struct job *job = display->queue.first;
    const struct setting *setting = job->change.setting;

    return power_command_holds(display, now) ||
           (!job_is_power(job) &&
            (barrier_holds(display, setting) || model_check_holds(display, setting->operation) ||
             (job->has_asked && values_owe_answer(&display->values, setting))));
}

bool writer_awaits_model(const struct display *display, const struct job *job)
{
    return job->state == JOB_WAITING && !job_is_power(job) && model_check_is_due(display);
}

static void start_pause(struct display *display, const struct job *job, int64_t now)
{
    if (!power_command_changes_nothing(display, job))
        display_pause(display, now + writer_change(display, job).setting->effect.pause);
}

/* Such a job is written by itself, and nothing overtakes it. */
static bool stands_alone(const struct job *job)
{
    return !setting_has_state(job->change.setting) || job->step || barrier_is(job->change.setting);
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

static void refuse(struct display *display, struct job *job, const char *message)
{
    const struct setting *setting = job->change.setting;

    queue_finish(&display->queue, job, OUTCOME_REFUSED, message);
    barrier_take_failure(&display->queue, setting, OUTCOME_REFUSED);
}

static void fail_batch(struct display *display, const char *message)
{
    struct job *batch[OPERATION_SETTINGS_MAX];
    size_t count = gather(display, batch);

    writer_abandon(display);
    for (size_t i = 0; i < count; i++)
        refuse(display, batch[i], message);
}

void writer_give_up(struct display *display, struct job *job, int64_t now)
{
    const struct setting *setting = job->change.setting;

    if (job->state == JOB_SENT)
        writer_abandon(display);
    if (job_is_power(job)) {
        power_command_take(display, job, POWER_STEP_EXPIRED, now);
        return;
    }

    /* If the display has gone silent, the jobs behind this one are about to fail for that. */
    bool is_open = display->line->is_open;
    bool blocks_others = !is_open || (job->misses && !display->liveness.power_misses);

    availability_fail_job(display, job);
    if (blocks_others)
        barrier_take_failure(&display->queue, setting, is_open ? OUTCOME_REFUSED : OUTCOME_OFFLINE);
}

static bool is_skipped_if_set(const struct display *display, const struct change *change)
{
    return quirks_skip_if_set(change) || quirks_read_first(display, change);
}

static bool needs_fetch(const struct display *display, const struct job *job)
{
    const struct change change = writer_change(display, job);

    return change.setting->operation->is_shared || is_skipped_if_set(display, &change) ||
           (job->step && job->change.setting->is_readable && !job->has_asked &&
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
    struct value value;

    if (!value_is_known(current) || setting->is_read_scaled)
        return error_set(error,
                         "the present %s is not known, so it cannot be stepped; send a number",
                         setting->name);

    double stride = setting->step > STEP_WHOLE ? (double)setting->step / STEP_WHOLE : 1;
    double number =
        strtod(current->text, NULL) + job->step * stride * (double)later(1, setting->stride);

    if (setting->stride)
        number = (double)later(setting->minimum, earlier(setting->maximum, (int64_t)number));

    text_format(text, sizeof text, "%.*f", setting_decimals(setting), number);
    job_set_value(job, value_parse(setting, text, &value, error) ? &value : current);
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

/* A power command's time counts from its first frame. */
static void mark_sent(struct display *display, struct job *job, enum job_event event, int64_t now)
{
    if (!job->was_sent && job_is_power(job))
        power_command_take(display, job, POWER_STEP_FIRST_SENT, now);
    job_handle(job, event, now);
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
            refuse(display, batch[i], error.text);
    }
    if (!kept) {
        writer_abandon(display);
    } else if (count > 1 && !plan(display, batch, kept, &error)) {
        fail_batch(display, error.text);
    } else {
        for (size_t i = 0; i < kept; i++)
            mark_sent(display, batch[i], JOB_WENT_OUT, now);
        quirks_amend_write(display, display->writer.writing);
        queue_take_writing(&display->queue, display->writer.writing);
        display->writer.state = WRITER_WRITING;
    }
}

bool writer_begin(struct display *display, int64_t now)
{
    struct writer *writer = &display->writer;
    struct error error;

    if (writer->state != WRITER_IDLE)
        return true;
    if (model_check_refuses(display, writer_change(display, display->queue.first).setting,
                            &error)) {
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

    mark_sent(display, job, JOB_WENT_OUT_TO_ALL, now);
    start_pause(display, job, now);
    if (job_is_power(job))
        power_command_take(display, job, POWER_STEP_BROADCAST, now);
    else
        job_set_deadline(job, display->quiet_until + job->change.setting->effect.settle_time);

    /* The reads decide here, so an earlier write has nothing left to settle. */
    values_drop_pending(&display->values, job->change.setting);
}

/* A change of power takes too long to wait for. */
int64_t writer_broadcast_deadline(const struct display *display)
{
    const struct job *job = display->queue.first;

    return job->was_broadcast && !job_is_power(job) ? job->deadline + SECOND : LONG_AGO;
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
                      connection_count_competing_replies(line->connection));

    if (verdict == AGREEMENT_CONTESTED)
        display_pause(display, now + SHARED_LINE_PAUSE);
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

/* Whether the fetch shows that the first job's write can be left out, and a quirk says it must. */
static bool is_needless(const struct display *display, const struct data *data)
{
    const struct job *job = display->queue.first;
    struct value found;

    if (!job)
        return false;

    const struct change change = writer_change(display, job);

    return change.setting->operation == display->writer.operation &&
           is_skipped_if_set(display, &change) &&
           setting_decode(change.setting, data, &found) == DECODING_DONE &&
           value_is(&found, change.value.text);
}

void writer_take_data(struct display *display, const struct operation *operation,
                      const struct data *data, int64_t now)
{
    struct writer *writer = &display->writer;

    if (writer->state == WRITER_FETCHING && !is_fetch_trusted(display, data, now))
        return;

    const bool is_decided = reader_take_data(display, operation, data, true, now);
    struct job *job = display->queue.first;

    if (writer->state == WRITER_FETCHING)
        quirks_take_fetch(display, data);
    if (writer->state == WRITER_CHECKING) {
        check_requirement(display, data, now);
    } else if (!is_decided && job && job->step && !job->has_asked && !operation->is_shared) {
        writer_abandon(display);
        job_handle(job, JOB_ASKED_FOR_VALUE, now);
        reader_ask(display, job->change.setting, now);
    } else if (is_needless(display, data)) {
        writer_abandon(display);
        queue_finish(&display->queue, display->queue.first, OUTCOME_OK, NULL);
    } else if (would_undo_write(display)) {
        writer_abandon(display);
        display_pause(display, polling_state(&display->polling, operation)->due);
    } else {
        start_writing(display, now);
    }
}

void writer_take_acknowledgement(struct display *display, const struct reply *reply, int64_t now)
{
    struct writer *writer = &display->writer;
    struct job *batch[OPERATION_SETTINGS_MAX];

    if (job_is_power(display->queue.first) &&
        power_command_may_be_report(display, &reply->frame, now)) {
        writer_take_refusal(display, &(struct reply){.kind = REPLY_UNCLEAR}, now);
        return;
    }
    if (++writer->step < writer->writing->step_count)
        return;

    size_t count = gather(display, batch);

    quirks_take_write(display, writer->writing, now);
    for (size_t i = 0; i < count; i++) {
        struct change change = batch[i]->change;

        start_pause(display, batch[i], now);
        if (quirks_take_acknowledgement(display, batch[i], now))
            continue;
        if (change.setting->syncs)
            change = (struct change){.setting = change.setting->syncs, .value = writer->clock};
        reader_take_write(display, &change, now);
        if (job_is_power(batch[i]))
            power_command_take(display, batch[i], POWER_STEP_ACKNOWLEDGED, now);
        else
            queue_finish(&display->queue, batch[i], OUTCOME_OK, NULL);
    }
    writer_abandon(display);
}

/* Whether to try the first job again after a "not now". For a key or a button, and for the read
 * before a write, that holds only while the display is still starting. */
static bool has_patience(const struct display *display, int64_t now)
{
    const struct job *job = display->queue.first;
    const int64_t busy_time = power_is_on(&display->power) ? display->profile->wire->busy_time : 0;

    if (!job || job_is_power(job) || (display->writer.writing && job->state != JOB_SENT))
        return false;
    return (now < display->evidence.booted_at + BUSY_PATIENCE && !power_is_off(&display->power)) ||
           (job->state == JOB_SENT && setting_has_state(job->change.setting) &&
            now < job->first_sent_at + later(NOT_NOW_PATIENCE, busy_time));
}

/* Unless the display is known to be on, its power is read before the next try, so that a projector
 * which turns out to be warming is waited for. */
static void put_off(struct display *display, int64_t now)
{
    writer_abandon(display);
    if (power_is_on(&display->power)) {
        display_pause(display, now + GENTLE_PAUSE);
    } else {
        job_put_off(display->queue.first, now + GENTLE_PAUSE);
        polling_hasten(&display->polling, display->profile->power->operation, now);
    }
}

void writer_take_refusal(struct display *display, const struct reply *reply, int64_t now)
{
    const struct writer *writer = &display->writer;
    const char *reason = wire_explain_refusal(display->profile->wire, &reply->frame);
    struct job *first = display->queue.first;
    struct error message;

    power_command_take_setback(display, now);
    if (reply->kind == REPLY_NOT_NOW && has_patience(display, now)) {
        put_off(display, now);
    } else if (writer->state != WRITER_WRITING) {
        fail_batch(display, "the display refused the read that must come before this write");
    } else if (job_is_power(first)) {
        writer_abandon(display);
        power_command_take(display, first,
                           reply->kind == REPLY_REFUSAL ? POWER_STEP_REFUSED : POWER_STEP_UNCLEAR,
                           now);
    } else if (reply->kind == REPLY_UNCLEAR) {
        writer_take_silence(display, now);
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
    if (was_sent && !job_is_power(display->queue.first))
        polling_hasten(&display->polling, display->writer.operation, now);
    writer_abandon(display);
    power_command_take_setback(display, now);
    for (size_t i = 0; i < count; i++) {
        struct job *job = batch[i];
        const bool is_spent = (was_sent && !setting_has_state(job->change.setting)) ||
                              (job->misses + 1 >= TRIES && (was_sent || !is_starting));

        job_handle(job, JOB_WAS_MISSED, now);
        if (job_is_power(job))
            power_command_take(display, job, POWER_STEP_WRITE_MISSED, now);
        else if (!barrier_supersede(&display->queue, job) && is_spent)
            writer_give_up(display, job, now);
    }
}

/* Only what this very read reports confirms a job, and never a value stored earlier. */
static bool confirms(const struct data *data, const struct job *job)
{
    struct value found;

    return data && setting_decode(job->change.setting, data, &found) == DECODING_DONE &&
           value_is(&found, job->change.value.text);
}

static const char *explain_unconfirmed(const struct job *job, bool was_reported)
{
    if (job->was_broadcast)
        return was_reported ? "the display did not follow the broadcast"
                            : "the display refuses to say whether it followed the broadcast";
    return was_reported ? "the display heard it, but did not take the value"
                        : "the display refuses to say whether it took the value";
}

void writer_verify(struct display *display, bool was_answered, const struct data *data, int64_t now)
{
    struct job *job = display->queue.first;

    /* A newer command may have replaced the job during the read. */
    if (!job || job->state != JOB_VERIFYING)
        return;
    if (!was_answered)
        job_handle(job, JOB_WAS_MISSED, now);
    else if (!display_is_in_step(display) ||
             (!data && job_is_power(job) && display->power.is_listening))
        return;
    if (job_is_power(job))
        power_command_take(display, job, was_answered ? POWER_STEP_READ : POWER_STEP_READ_MISSED,
                           now);
    else if (job->misses >= TRIES)
        writer_give_up(display, job, now);
    else if (confirms(data, job))
        queue_finish(&display->queue, job, OUTCOME_OK, NULL);
    else if (was_answered && now >= job->deadline)
        refuse(display, job, explain_unconfirmed(job, data != NULL));
    else if (was_answered)
        display_pause(display, now + GENTLE_PAUSE);
}
