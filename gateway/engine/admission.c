#include "gateway/engine/admission.h"

#include "base/text.h"
#include "gateway/engine/display_state.h"
#include "gateway/engine/job_end.h"

static bool resolve_toggle(const struct display *display, struct change *change,
                           struct error *error)
{
    const struct job *job = queue_find(&display->queue, change->setting);
    const struct value *current =
        job ? &job->change.value : &values_state(&display->values, change->setting)->value;

    if (!value_is_known(current))
        return error_set(error, "%s is unknown, so it cannot be toggled; send ON or OFF",
                         change->setting->name);
    change->value = value_of(value_is(current, VALUE_ON) ? VALUE_OFF : VALUE_ON);
    return true;
}

static int read_step(const char *text)
{
    char word[VALUE_TYPED_SIZE];

    if (!value_trim(text, word))
        return 0;
    if (value_names_label(word, "UP") || value_names_label(word, "INCREASE"))
        return 1;
    return value_names_label(word, "DOWN") || value_names_label(word, "DECREASE") ? -1 : 0;
}

static bool read_value(const struct display *display, const struct command *command,
                       struct job *draft, struct error *error)
{
    struct change *change = &draft->change;
    const struct setting *setting = change->setting;

    if (command->flaw) {
        char valid[sizeof error->text];

        value_describe(setting, valid, sizeof valid);
        return error_set(error, "%s; %s takes %s", command->flaw, setting->name, valid);
    }
    draft->step = setting->kind == KIND_NUMBER ? read_step(command->value) : 0;
    if (draft->step) {
        change->value = value_of(draft->step > 0 ? "UP" : "DOWN");
        return true;
    }
    if (!exposed_parse(&display->config->exposed, setting, command->value, &change->value, error))
        return false;
    return setting->kind != KIND_SWITCH || !value_is(&change->value, VALUE_TOGGLE) ||
           resolve_toggle(display, change, error);
}

enum outcome admission_check(const struct display *display, const struct command *command,
                             struct job *draft, struct error *error)
{
    const struct exposed_settings *exposed = &display->config->exposed;
    const struct setting *setting = exposed_find(exposed, command->setting, error);
    const struct setting *unexposed = profile_find_setting(display->profile, command->setting);

    draft->change.setting = setting;
    if (exposed->is_read_only &&
        (setting || (unexposed && !exposed->is_hidden[unexposed->index]))) {
        error_set(error, "%s is configured as read_only", display->config->id);
        return OUTCOME_READ_ONLY;
    }
    if (!setting)
        return OUTCOME_UNKNOWN_SETTING;
    if (!exposed_can_write(exposed, setting)) {
        error_set(error, "%s can only be read", setting->name);
        return OUTCOME_READ_ONLY;
    }
    if (model_check_refuses(display, error))
        return OUTCOME_REFUSED;
    return read_value(display, command, draft, error) ? OUTCOME_OK : OUTCOME_INVALID_VALUE;
}

bool admission_awaits_power(const struct display *display)
{
    return power_is_starting(&display->power) || job_is_power(display->queue.first, VALUE_ON);
}

/* Ends the commands that were waiting for a power-on. */
static void cancel_power_on(struct display *display)
{
    bool is_waiting = power_is_starting(&display->power);
    struct job *next;

    for (struct job *job = display->queue.first; job; job = next) {
        next = job->next;
        if (job_is_power(job, NULL))
            is_waiting |= job_is_power(job, VALUE_ON) && !power_is_on(&display->power);
        else if (is_waiting && job->state != JOB_SENT)
            queue_cancel(&display->queue, job, OUTCOME_OFFLINE,
                         "it was waiting for the display to come on, and power OFF cancelled it");
    }
}

/* Power is always let in, or a full queue could not be cancelled. A newer value for a setting that
 * waits gets a second allowance, so that the last word of a burst is not the one that is lost. */
static bool is_full(const struct queue *queue, const struct job *job, bool has_older)
{
    return !job_is_power(job, NULL) && queue->count > (has_older ? 2U : 1U) * DISPLAY_QUEUE_MAX;
}

void admission_add(struct display *display, const struct job *draft, const char *transaction,
                   int64_t now)
{
    const struct setting *setting = draft->change.setting;
    const struct line_state *line = display->line;
    struct queue *queue = &display->queue;

    if (job_is_power(draft, VALUE_OFF)) {
        cancel_power_on(display);
        standby_write_precede_off(display, now);
    }

    const struct job *power = queue_find(queue, display->profile->power);
    struct job *older = setting_has_state(setting) ? queue_find(queue, setting) : NULL;
    bool is_starting = power_is_starting(&display->power);
    bool may_wait = job_is_power(draft, NULL) || job_is_power(power, VALUE_ON) || is_starting;

    /* Another power-on goes ahead of the commands that wait for the last one to work. */
    bool goes_first = job_is_power(draft, VALUE_ON) && is_starting && !power &&
                      display->writer.state == WRITER_IDLE;
    struct job *job = queue_add(queue, draft, transaction, goes_first);

    if (older)
        queue_supersede(queue, older);
    if (is_full(queue, job, older != NULL))
        queue_cancel(queue, job, OUTCOME_BUSY, "too many commands are waiting; send it later");
    else if (!may_wait && liveness_is_known_dead(&display->liveness, now))
        writer_give_up(display, job, now);
    else if (!line->is_open)
        line->io->hurry(line->context);
    display_stir(display);
}

static int64_t deadline_of(const struct display *display, const struct job *job)
{
    const struct line_state *line = display->line;
    int64_t closed_since = line->is_open ? NEVER : later(job->since, line->closed_at);

    if (job->state == JOB_SENT && line->is_open)
        return NEVER;
    if (job_is_power(job, NULL) && job->was_sent &&
        (line->is_open || admission_awaits_power(display)))
        return job->deadline;
    if (line->is_open)
        return NEVER;
    if (job_is_power(job, VALUE_ON))
        return closed_since + display->power.boot_window;
    return admission_awaits_power(display) ? NEVER : closed_since + PORT_GRACE;
}

int64_t admission_expire(struct display *display, int64_t now)
{
    int64_t next = NEVER;
    struct job *job = display->queue.first;

    while (job) {
        int64_t deadline = deadline_of(display, job);

        if (deadline > now) {
            next = earlier(next, deadline);
            job = job->next;
        } else {
            /* It may take others along. */
            writer_give_up(display, job, now);
            job = display->queue.first;
        }
    }
    return next;
}

/* A display whose replies all come late never counts as silent, since each reply seems to answer
 * the next request. Its commands would wait for minutes. */
void admission_take_silence(struct display *display)
{
    struct job *job = display->queue.first;

    if (!job || admission_awaits_power(display))
        return;
    job->stalls++;
    if (display->liveness.power_misses >= TRIES ||
        (job->stalls >= 2 * TRIES && display_advised_timeout(display)))
        job_end_waiting(display);
}
