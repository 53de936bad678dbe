/* Takes the jobs at the front of a display's queue to the display: the reads that must come first,
 * one write for all that share a frame, and the tries after a lost reply. */
#include "base/text.h"
#include "gateway/engine/internal.h"

/* What is written for a job. A clock's value is left to the moment of writing. */
struct change delivery_change(const struct display *display, const struct job *job)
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
    return delivery_change(display, job).setting->operation;
}

/* Such a job is written by itself, and nothing overtakes it. */
static bool stands_alone(const struct job *job)
{
    return !setting_has_state(job->change.setting) || job_is_power(job, NULL);
}

/* Whether a write that was ordered after the job would do something else before it. Displays keep
 * picture and sound for each input. */
static bool sets_scene_for(const struct display *display, const struct job *job,
                           const struct operation *operation)
{
    const struct setting *setting = job->change.setting;

    return setting->operation != operation &&
           (setting == display->input || setting == operation->required_setting);
}

/* The jobs that the write in preparation serves. Returns how many. */
static size_t gather(const struct display *display, struct job *batch[OPERATION_SETTINGS_MAX])
{
    const struct operation *operation = display->delivery.operation;
    size_t count = 0;

    for (struct job *job = display->jobs; job && count < OPERATION_SETTINGS_MAX; job = job->next) {
        bool is_writing = display->delivery.stage == STAGE_WRITING;

        if (is_writing ? job->is_sent
                       : operation_of(display, job) == operation &&
                             (!stands_alone(job) || job == display->jobs))
            batch[count++] = job;
        if (!is_writing && (stands_alone(job) || sets_scene_for(display, job, operation)))
            break;
    }
    return count;
}

void delivery_abandon(struct display *display)
{
    for (struct job *job = display->jobs; job; job = job->next)
        job->is_sent = false;
    display->delivery = (struct delivery){0};
}

static void fail_batch(struct display *display, enum outcome outcome, const char *message)
{
    struct job *batch[OPERATION_SETTINGS_MAX];
    size_t count = gather(display, batch);

    delivery_abandon(display);
    for (size_t i = 0; i < count; i++)
        queue_finish(display, batch[i], outcome, message);
}

static bool plan(struct display *display, struct job *const *batch, size_t count,
                 const struct data *current, struct error *error)
{
    struct delivery *delivery = &display->delivery;
    struct change changes[OPERATION_SETTINGS_MAX];

    for (size_t i = 0; i < count; i++) {
        changes[i] = delivery_change(display, batch[i]);
        if (batch[i]->change.setting->syncs) {
            struct host_clock clock;

            display->line->driver->read_clock(display->line->context, &clock);
            if (!value_from_time(changes[i].setting, &clock.local, &delivery->clock, error))
                return false;
            changes[i].value = delivery->clock;
        }
    }
    return writing_plan(&delivery->writing, display->config->address, changes, count, current,
                        error);
}

/* Plans the write, without the jobs that cannot be part of it. */
static void start_writing(struct display *display, const struct data *current)
{
    struct job *batch[OPERATION_SETTINGS_MAX];
    size_t count = gather(display, batch);
    size_t kept = 0;
    struct error error;

    for (size_t i = 0; i < count; i++) {
        if (plan(display, &batch[i], 1, current, &error))
            batch[kept++] = batch[i];
        else
            queue_finish(display, batch[i], OUTCOME_REFUSED, error.text);
    }
    if (!kept) {
        delivery_abandon(display);
    } else if (kept > 1 && !plan(display, batch, kept, current, &error)) {
        fail_batch(display, OUTCOME_REFUSED, error.text);
    } else {
        for (size_t i = 0; i < kept; i++)
            batch[i]->is_sent = true;
        display->delivery.stage = STAGE_WRITING;
    }
}

static enum stage first_stage(const struct operation *operation)
{
    if (operation->required_setting)
        return STAGE_CHECKING;
    return operation->is_shared ? STAGE_FETCHING : STAGE_WRITING;
}

/* Called when the line is granted. Returns false if there turns out to be nothing to send. */
bool delivery_begin(struct display *display)
{
    struct delivery *delivery = &display->delivery;

    if (delivery->stage != STAGE_NONE)
        return true;
    delivery->operation = operation_of(display, display->jobs);
    if (first_stage(delivery->operation) == STAGE_WRITING)
        start_writing(display, NULL);
    else
        delivery->stage = first_stage(delivery->operation);
    return delivery->stage != STAGE_NONE;
}

static void offer_stage(struct wish wish, enum stage stage, const struct operation *operation,
                        struct choice *choice)
{
    wish.purpose = stage == STAGE_WRITING ? PURPOSE_WRITE : PURPOSE_PREPARE;
    if (stage != STAGE_WRITING) {
        wish.operation =
            stage == STAGE_CHECKING ? operation->required_setting->operation : operation;
        wish.due = later(wish.due, presence_safe_time(wish.display, wish.operation, choice->now));
    }
    choice_offer(choice, wish);
}

/* A silent display costs a whole time-out, so it must not get ahead of those that answer. */
static enum rank rank_of(const struct display *display, const struct job *job)
{
    if (job_is_power(job, VALUE_ON) && job->misses)
        return RANK_POLL;
    return display->availability == AVAILABILITY_OFFLINE || display->silence ? RANK_URGENT
                                                                             : RANK_COMMAND;
}

/* Whether power must be read first, to be rid of late replies or to see if anyone is there. Power
 * itself is written regardless, because some displays in standby hear nothing else. */
static bool needs_probe(const struct display *display, const struct job *job)
{
    if (job_is_power(job, NULL))
        return display->doubt && !display->missed.was_for_power;
    return display->doubt || display->availability == AVAILABILITY_OFFLINE;
}

void delivery_offer(struct display *display, struct choice *choice)
{
    const struct delivery *delivery = &display->delivery;
    const struct job *job = display->jobs;
    struct wish wish = {.display = display, .rank = RANK_CONTINUING, .due = choice->now};

    if (delivery->stage != STAGE_NONE) {
        offer_stage(wish, delivery->stage, delivery->operation, choice);
        return;
    }
    if (!job || (!job_is_power(job, NULL) && power_is_booting(display, choice->now)))
        return;
    wish.rank = rank_of(display, job);
    wish.due = later(job->since, display->quiet_until);
    if (job->broadcast && broadcast_offer(wish, choice))
        return;
    if (needs_probe(display, job)) {
        wish.purpose = PURPOSE_POLL;
        wish.operation = display->profile->power->operation;
        choice_offer(choice, wish);
    } else if (job->is_broadcast) {
        wish.purpose = PURPOSE_VERIFY;
        wish.operation = job->change.setting->operation;
        choice_offer(choice, wish);
    } else {
        const struct operation *operation = operation_of(display, job);

        offer_stage(wish, first_stage(operation), operation, choice);
    }
}

static bool meets_requirement(const struct operation *operation, const struct data *data,
                              struct error *error)
{
    struct value value;

    setting_decode(operation->required_setting, data, &value);
    if (value_is(&value, operation->required_value))
        return true;
    return error_set(error, "it can be changed only while %s is %s, and that is %s; set it first",
                     operation->required_setting->name, operation->required_value,
                     value_is_known(&value) ? value.text : "unknown");
}

void delivery_prepared(struct display *display, const struct data *data)
{
    struct delivery *delivery = &display->delivery;
    struct error error;

    if (delivery->stage == STAGE_FETCHING)
        start_writing(display, data);
    else if (!meets_requirement(delivery->operation, data, &error))
        fail_batch(display, OUTCOME_REFUSED, error.text);
    else if (delivery->operation->is_shared)
        delivery->stage = STAGE_FETCHING;
    else
        start_writing(display, NULL);
}

/* Believes an acknowledgement until the read-back says otherwise. */
static void take_effect(struct display *display, const struct change *change, int64_t now)
{
    const struct setting *setting = change->setting;

    power_acknowledged(display, change, now);
    if (setting_has_state(setting)) {
        display_store(display, setting, &change->value, now);
        polling_hasten(display, setting->operation, now);
    } else {
        polling_follow_press(display, setting, now);
    }
}

void delivery_acknowledged(struct display *display, int64_t now)
{
    struct delivery *delivery = &display->delivery;
    struct job *batch[OPERATION_SETTINGS_MAX];

    if (++delivery->step < delivery->writing.step_count)
        return;

    size_t count = gather(display, batch);

    for (size_t i = 0; i < count; i++) {
        struct change change = batch[i]->change;

        if (change.setting->syncs)
            change = (struct change){.setting = change.setting->syncs, .value = delivery->clock};
        take_effect(display, &change, now);
        queue_finish(display, batch[i], OUTCOME_OK, NULL);
    }
    delivery_abandon(display);
}

static bool has_successor(const struct display *display, const struct job *job)
{
    return setting_has_state(job->change.setting) &&
           queue_find(display, job->change.setting) != job;
}

void delivery_refused(struct display *display, const char *reason, int64_t now)
{
    const struct delivery *delivery = &display->delivery;
    struct job *first = display->jobs;
    char message[256];

    if (delivery->stage != STAGE_WRITING) {
        text_copy(message, sizeof message,
                  "the display refused the read that must come before this write");
    } else if (job_is_power(first, VALUE_ON) && first->misses && !has_successor(display, first)) {
        /* It was silent a moment ago, so it is probably still starting up. */
        delivery_abandon(display);
        return;
    } else {
        text_format(message, sizeof message, "the display refused it%s%s", reason ? ": " : "",
                    reason ? reason : "");
        if (job_is_power(first, VALUE_ON))
            display->boot_until = LONG_AGO;
        if (delivery->step > 0)
            polling_hasten(display, delivery->operation, now);
    }
    fail_batch(display, OUTCOME_REFUSED, message);
}

static bool may_try_again(const struct display *display, const struct job *job, bool was_sent,
                          int64_t now)
{
    if (job_is_power(job, VALUE_ON))
        return true;
    if (job_is_power(job, VALUE_OFF) && display_is_off(display))
        return false;
    if (was_sent && !setting_has_state(job->change.setting))
        return false;
    return job->misses < TRIES || (power_is_booting(display, now) && !was_sent);
}

void delivery_missed(struct display *display, int64_t now)
{
    const struct delivery *delivery = &display->delivery;
    struct job *batch[OPERATION_SETTINGS_MAX];
    size_t count = gather(display, batch);
    bool was_sent = delivery->stage == STAGE_WRITING;

    /* The write may have arrived, with only its acknowledgement lost. */
    if (was_sent && !job_is_power(display->jobs, NULL))
        polling_hasten(display, delivery->operation, now);
    delivery_abandon(display);
    for (size_t i = 0; i < count; i++) {
        batch[i]->misses++;
        if (has_successor(display, batch[i]))
            queue_replace(display, batch[i]);
        else if (!may_try_again(display, batch[i], was_sent, now))
            queue_give_up(display, batch[i]);
    }
}
