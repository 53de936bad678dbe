#include "gateway/engine/admission.h"

#include "base/text.h"
#include "gateway/engine/barrier.h"
#include "gateway/engine/display_state.h"
#include "gateway/engine/power_command.h"

static bool toggle(const struct display *display, const struct value *shared, struct change *change,
                   struct error *error)
{
    const struct job *job = queue_find(&display->queue, change->setting);
    const struct value *own =
        job ? &job->change.value : &values_state(&display->values, change->setting)->value;
    const struct value *current = shared ? shared : own;

    if (!value_is_known(current))
        return error_set(error, "%s is %s, so it cannot be toggled; send ON or OFF",
                         change->setting->name, shared ? "not alike on all members" : "unknown");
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
                       const struct value *shared, struct draft *draft, struct error *error)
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
           toggle(display, shared, change, error);
}

enum outcome admission_check(const struct display *display, const struct command *command,
                             const struct value *shared, struct draft *draft, struct error *error)
{
    const struct exposed_settings *exposed = &display->config->exposed;
    const struct setting *setting = exposed_find(exposed, command->setting, error);
    const struct setting *unexposed = profile_find_setting(display->profile, command->setting);

    *draft = (struct draft){
        .change.setting = setting, .transaction = command->transaction, .origin = command->origin};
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
    if (!model_check_is_due(display) && model_check_refuses(display, setting, error))
        return OUTCOME_REFUSED;
    if (!read_value(display, command, shared, draft, error))
        return OUTCOME_INVALID_VALUE;
    return barrier_refuses(&display->barrier, setting, error) ? OUTCOME_REFUSED : OUTCOME_OK;
}

/* A newer value for a setting that waits gets a second allowance in a full queue, so that the last
 * word of a burst is not the one that is lost. */
static void admit(struct display *display, const struct draft *draft, int64_t now)
{
    const struct setting *setting = draft->change.setting;
    struct queue *queue = &display->queue;
    struct job *older = setting_has_state(setting) ? queue_find(queue, setting) : NULL;
    struct job *job = queue_add(queue, draft, false);
    const size_t limit = (size_t)(older ? 2 : 1) * DISPLAY_QUEUE_MAX;

    if (older)
        barrier_supersede(queue, older);
    if (queue->count > limit)
        queue_cancel(queue, job, OUTCOME_BUSY, "too many commands are waiting; send it later");
    else if (!power_command_will_wake(display) && liveness_is_known_dead(&display->liveness, now))
        writer_give_up(display, job, now);
}

void admission_add(struct display *display, const struct draft *draft, int64_t now)
{
    const struct line_state *line = display->line;

    if (draft->change.setting == display->profile->power)
        power_command_admit(display, draft, now);
    else
        admit(display, draft, now);
    if (!line->is_open && display->queue.first)
        line->io->hurry(line->context);
    display_stir(display);
}

/* `sync_clock` works even where its button is not offered. */
static struct job *find_forbidden(const struct queue *queue, const struct exposed_settings *exposed)
{
    for (struct job *job = queue->first; job; job = job->next) {
        const struct setting *setting = job->change.setting;

        if (job->state != JOB_SENT && !(job->origin.source == SOURCE_GATEWAY && setting->syncs) &&
            !exposed_can_write(exposed, &exposed->profile->settings[setting->index]))
            return job;
    }
    return NULL;
}

void admission_reconfigure(struct display *display, const struct exposed_settings *exposed)
{
    struct queue *queue = &display->queue;
    enum outcome outcome = exposed->is_read_only ? OUTCOME_READ_ONLY : OUTCOME_UNKNOWN_SETTING;

    for (struct job *job; (job = find_forbidden(queue, exposed));) {
        if (!exposed->is_read_only && setting_has_state(job->change.setting))
            barrier_fail_dependents(queue, job->next, job->change.setting, OUTCOME_REFUSED);
        queue_cancel(queue, job, outcome, "the new configuration no longer allows it");
    }
    queue_bind(queue, exposed);
}

static int64_t deadline_of(const struct display *display, const struct job *job)
{
    const struct line_state *line = display->line;
    const int64_t usual = line->is_open || power_command_is_waking(display)
                              ? NEVER
                              : later(job->since, line->closed_at) + PORT_GRACE;

    return job_is_power(job) ? power_command_deadline(display, job, usual) : usual;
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
            /* The jobs that depend on this one end with it, so the search starts again. */
            writer_give_up(display, job, now);
            job = display->queue.first;
        }
    }
    return next;
}

/* A display whose replies all come late never counts as silent, since each reply seems to answer
 * the next request. Its commands would wait for minutes. */
void admission_take_silence(struct display *display, int64_t now)
{
    struct job *job = display->queue.first;

    if (!job || power_command_is_waking(display))
        return;
    job_handle(job, JOB_STALLED, now);
    if (display->liveness.power_misses >= TRIES ||
        (job->stalls >= 2 * TRIES && display_advised_timeout(display)))
        power_command_fail_others(display);
}
