/* The commands that wait for a display: checking them, replacing them, and ending each with exactly
 * one result. */
#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/engine/internal.h"

/* The newest job for a setting, or NULL. */
struct job *queue_find(const struct display *display, const struct setting *setting)
{
    struct job *found = NULL;

    for (struct job *job = display->jobs; job; job = job->next) {
        if (job->change.setting == setting)
            found = job;
    }
    return found;
}

static bool resolve_toggle(const struct display *display, struct change *change,
                           struct error *error)
{
    const struct job *job = queue_find(display, change->setting);
    const struct value *current =
        job ? &job->change.value : &display->settings[change->setting->index].value;

    if (!value_is_known(current))
        return error_set(error, "%s is unknown, so it cannot be toggled; send ON or OFF",
                         change->setting->name);
    change->value = value_of(value_is(current, VALUE_ON) ? VALUE_OFF : VALUE_ON);
    return true;
}

static enum outcome read_command(const struct display *display, const struct command *command,
                                 struct change *change, struct error *error)
{
    const struct exposed_settings *exposed = &display->config->exposed;
    const struct setting *setting = exposed_find(exposed, command->setting, error);
    const struct setting *unoffered = profile_find_setting(display->profile, command->setting);

    change->setting = setting;
    if (exposed->is_read_only &&
        (setting || (unoffered && !exposed->is_hidden[unoffered->index]))) {
        error_set(error, "%s is configured as read_only", display->config->id);
        return OUTCOME_READ_ONLY;
    }
    if (!setting)
        return OUTCOME_UNKNOWN_SETTING;
    if (!exposed_can_write(exposed, setting)) {
        error_set(error, "%s can only be read", setting->name);
        return OUTCOME_READ_ONLY;
    }
    if (command->flaw) {
        char valid[sizeof error->text];

        value_describe(setting, valid, sizeof valid);
        error_set(error, "%s; %s takes %s", command->flaw, setting->name, valid);
        return OUTCOME_INVALID_VALUE;
    }
    if (!exposed_parse(exposed, setting, command->value, &change->value, error))
        return OUTCOME_INVALID_VALUE;
    if (setting->kind == KIND_SWITCH && value_is(&change->value, VALUE_TOGGLE) &&
        !resolve_toggle(display, change, error))
        return OUTCOME_INVALID_VALUE;
    return OUTCOME_OK;
}

/* Fills in the job's change, or reports why the command is wrong. */
bool queue_check(struct display *display, const struct command *command, struct job *job)
{
    struct error error;
    enum outcome outcome = read_command(display, command, &job->change, &error);

    if (outcome == OUTCOME_OK)
        return true;
    display_report(
        display, &(struct result){
                     .setting = job->change.setting ? job->change.setting->name : command->setting,
                     .value = command->value,
                     .outcome = outcome,
                     .message = error.text,
                     .transaction = command->transaction,
                 });
    return false;
}

static void unlink_job(struct display *display, const struct job *job)
{
    struct job **link = &display->jobs;

    while (*link != job)
        link = &(*link)->next;
    *link = job->next;
}

void queue_finish(struct display *display, struct job *job, enum outcome outcome,
                  const char *message)
{
    const struct change *change = &job->change;
    const char *shown = exposed_show(&display->config->exposed, change->setting, &change->value);

    unlink_job(display, job);
    display->job_count--;
    if (!job->is_internal)
        display_report(display, &(struct result){.setting = change->setting->name,
                                                 .value = shown ? shown : change->value.text,
                                                 .outcome = outcome,
                                                 .message = message,
                                                 .transaction = job->transaction});
    else
        clock_sync_finished(display, outcome, message);
    free(job->transaction);
    free(job);
}

/* Ends a job before its time. Only `timeout` admits that it may have taken effect all the same. */
void queue_cancel(struct display *display, struct job *job, enum outcome outcome,
                  const char *reason)
{
    bool may_have_arrived = job->is_sent || job->is_broadcast || job->misses;

    broadcast_call_off(display->line, job->broadcast);
    queue_finish(display, job, may_have_arrived ? OUTCOME_TIMEOUT : outcome, reason);
}

/* Ends the waiting jobs that a new exposed settings of the same profile would not have let in. */
void queue_restrict(struct display *display, const struct exposed_settings *exposed)
{
    struct job *next;

    for (struct job *job = display->jobs; job; job = next) {
        const struct setting *setting = &exposed->profile->settings[job->change.setting->index];

        next = job->next;
        if (!job->is_sent && !job->is_internal && !exposed_can_write(exposed, setting))
            queue_cancel(display, job,
                         exposed->is_read_only ? OUTCOME_READ_ONLY : OUTCOME_UNKNOWN_SETTING,
                         "the new configuration no longer allows it");
    }
}

/* Ends a job because the display is silent. */
void queue_give_up(struct display *display, struct job *job)
{
    const struct line *line = display->line;
    bool is_offline = display->availability == AVAILABILITY_OFFLINE;
    struct error error;

    if (job_is_power(job, VALUE_OFF) && display_is_off(display)) {
        queue_finish(display, job, OUTCOME_OK, NULL);
        return;
    }
    if (!line->health.is_open && !job->misses)
        error_set(&error, "%s is not open; the log says why", line->config.port.name);
    else
        error_set(&error,
                  "no answer from address %u on %s; check the cable and the display's power",
                  display->config->address, line->config.port.name);
    queue_finish(display, job,
                 !job->misses && (is_offline || !line->health.is_open) ? OUTCOME_OFFLINE
                                                                       : OUTCOME_TIMEOUT,
                 error.text);
}

/* A power command has its own tries, and those behind it may yet find the display switched on. */
void queue_give_up_waiting(struct display *display)
{
    while (display->jobs && !job_is_power(display->jobs, NULL))
        queue_give_up(display, display->jobs);
}

/* Ends the wait for a power-on, and the orders that were waiting with it. */
static void cancel_power_on(struct display *display, int64_t now)
{
    bool is_waiting = power_is_booting(display, now);
    struct job *next;

    for (struct job *job = display->jobs; job; job = next) {
        next = job->next;
        if (job_is_power(job, NULL))
            is_waiting |= job_is_power(job, VALUE_ON) && !power_is_on(display);
        else if (is_waiting && !job->is_sent)
            queue_cancel(display, job, OUTCOME_OFFLINE,
                         "it was waiting for the display to come on, and power OFF cancelled it");
        else
            job->since = earlier(job->since, now); /* it was behind a staggered power-on */
    }
    display->boot_until = LONG_AGO;
    display->quiet_until = LONG_AGO;
}

/* Ends a job in favour of the newer one for its setting. That one stays at the back, so that orders
 * take effect in the order given. Only a repeated power-on moves up, because others wait for it. */
void queue_replace(struct display *display, struct job *older)
{
    struct job *newer = queue_find(display, older->change.setting);

    if (job_is_power(older, VALUE_ON) && job_is_power(newer, VALUE_ON)) {
        unlink_job(display, newer);
        newer->next = older->next;
        newer->misses = older->misses;
        older->next = newer;
    }
    broadcast_call_off(display->line, older->broadcast);
    queue_finish(display, older, OUTCOME_SUPERSEDED, NULL);
}

/* A job goes to the back, except for another power-on while all the others wait for the last. */
static void insert(struct display *display, struct job *job, int64_t now)
{
    bool goes_first = job_is_power(job, VALUE_ON) && power_is_booting(display, now) &&
                      display->delivery.stage == STAGE_NONE &&
                      !queue_find(display, job->change.setting);
    struct job **link = &display->jobs;

    while (*link && !goes_first)
        link = &(*link)->next;
    job->next = *link;
    *link = job;
    display->job_count++;
}

void queue_add(struct display *display, const struct job *draft, const char *transaction,
               int64_t now)
{
    const struct setting *setting = draft->change.setting;
    const struct line *line = display->line;
    struct job *job = memory_allocate(1, sizeof *job);

    *job = *draft;
    job->transaction = memory_copy_text(transaction);
    if (job_is_power(job, VALUE_OFF))
        cancel_power_on(display, now);

    const struct job *power = queue_find(display, display->profile->power);
    struct job *older = setting_has_state(setting) ? queue_find(display, setting) : NULL;
    bool follows_power_on = job_is_power(power, VALUE_ON) && !job_is_power(job, NULL);

    if (follows_power_on)
        job->since = later(job->since, power->since);
    insert(display, job, now);
    if (older && !older->is_sent)
        queue_replace(display, older);

    /* Power is always let in, or a full queue could not be cancelled; and so is a newer value. */
    if (!job_is_power(job, NULL) && !older && display->job_count > DISPLAY_QUEUE_MAX)
        queue_finish(display, job, OUTCOME_BUSY, "too many commands are waiting; send it later");
    else if (!job_is_power(job, NULL) && !follows_power_on && !power_is_booting(display, now) &&
             presence_is_known_dead(display, now))
        queue_give_up(display, job);
    else if (!line->health.is_open)
        line->driver->hurry(line->context);
    line->driver->reschedule(line->context);
}

static int64_t deadline_of(const struct display *display, const struct job *job, int64_t now)
{
    const struct line *line = display->line;

    if (job->is_sent && line->transaction.display == display)
        return NEVER;
    if (job_is_power(job, VALUE_ON) || power_is_awaited(display, now))
        return job->since + power_boot_window(display);
    return line->health.is_open ? NEVER : later(job->since, line->closed_at) + PORT_GRACE;
}

int64_t queue_tick(struct display *display, int64_t now)
{
    int64_t next = NEVER;
    struct job *following;

    for (struct job *job = display->jobs; job; job = following) {
        int64_t deadline = deadline_of(display, job, now);
        bool was_power_on = job == display->jobs && job_is_power(job, VALUE_ON);

        following = job->next;
        if (deadline > now) {
            next = earlier(next, deadline);
            continue;
        }
        if (job->is_sent)
            delivery_abandon(display);
        queue_give_up(display, job);
        if (was_power_on) {
            queue_give_up_waiting(display);
            following = display->jobs;
        }
    }
    return next;
}
