#include "gateway/engine/power_command.h"

#include "gateway/engine/availability.h"
#include "gateway/engine/barrier.h"
#include "gateway/engine/display_state.h"

#define WAKE_INTERVAL SECOND

#define CANCELLED_BY_OFF "it was waiting for the display to come on, and power OFF cancelled it"

/* For how long a power command waits behind commands that the display refuses or ignores. */
#define OVERTAKE_DELAY (3 * SECOND)

/* For how long after a time-out an acknowledgement may be a late report in disguise. A slow display
 * can stay one reply behind for long without another time-out. */
#define DOUBT_SPAN (10 * MINUTE)

enum verdict_on_power {
    POWER_VERDICT_OK,
    POWER_VERDICT_ASSUMED, /* ok, because it was last seen off and is silent */
    POWER_VERDICT_REFUSED,
    POWER_VERDICT_NO_ANSWER,
    POWER_VERDICT_READ, /* a read is to decide */
    POWER_VERDICT_SEND,
};

bool job_is_power(const struct job *job)
{
    return job && job->change.setting == job->change.setting->operation->profile->power;
}

static bool is_on(const struct job *job)
{
    return job_is_power(job) && value_is(&job->change.value, VALUE_ON);
}

static bool is_off(const struct job *job)
{
    return job_is_power(job) && !is_on(job);
}

static struct job *find_newest(const struct display *display)
{
    return queue_find(&display->queue, display->profile->power);
}

bool power_command_stagger(const struct display *display, struct draft *draft,
                           struct stagger *stagger, int64_t now)
{
    const struct job *waiting = find_newest(display);

    if (draft->change.setting != display->profile->power)
        return false;
    if (value_is(&draft->change.value, VALUE_OFF)) {
        stagger->next_turn = LONG_AGO;
        return false;
    }
    if (is_on(waiting)) {
        draft->since = later(now, waiting->since);
        draft->stagger = waiting->stagger;
    } else if (waiting || !power_is_on(&display->power)) {
        draft->since = later(now, stagger->next_turn);
        draft->stagger = stagger;
        stagger->next_turn = draft->since + stagger->interval;
    }
    return true;
}

/* A power command gives way to the next one, whatever waits between them. A repeated ON takes the
 * place of the old one, because the commands behind that wait for it. */
static bool supersede(struct display *display, struct job *older)
{
    struct job *newer = older->next;

    while (newer && !job_is_power(newer))
        newer = newer->next;
    if (!newer || older->state == JOB_SENT)
        return false;
    queue_supersede(&display->queue, older, newer, is_on(older) && is_on(newer));
    return true;
}

static void cancel_those_awaiting_on(struct display *display)
{
    bool is_waiting = power_is_starting(&display->power);
    struct job *next;

    if (power_command_will_wake(display))
        raw_command_cancel(display, OUTCOME_OFFLINE, CANCELLED_BY_OFF, false);
    for (struct job *job = display->queue.first; job; job = next) {
        next = job->next;
        if (job_is_power(job))
            is_waiting |= is_on(job) && !power_is_on(&display->power);
        else if (is_waiting && job->state != JOB_SENT)
            queue_cancel(&display->queue, job, OUTCOME_OFFLINE, CANCELLED_BY_OFF);
    }
}

/* Power is let in even when the queue is full, or a full queue could not be cancelled. */
void power_command_admit(struct display *display, const struct draft *draft, int64_t now)
{
    const bool wants_on = value_is(&draft->change.value, VALUE_ON);

    if (!wants_on) {
        cancel_those_awaiting_on(display);
        quirks_precede_off(display, now);
    }

    struct job *older = find_newest(display);

    /* Another ON goes ahead of the commands that wait for the last one to work. */
    queue_add(&display->queue, draft,
              wants_on && power_is_starting(&display->power) && !older &&
                  display->writer.state == WRITER_IDLE);
    if (older)
        supersede(display, older);
}

bool power_command_will_wake(const struct display *display)
{
    return power_is_starting(&display->power) || is_on(find_newest(display));
}

bool power_command_is_waking(const struct display *display)
{
    return power_is_starting(&display->power) || is_on(display->queue.first);
}

bool power_command_holds(const struct display *display, int64_t now)
{
    const struct job *job = display->queue.first;
    const struct power *power = &display->power;
    const struct change change = power_command_change(display, job);
    const bool is_stopping = power->state == POWER_STOPPING && !display->liveness.silence;

    if (!is_off(job))
        return is_stopping || (!is_on(job) && power_is_starting(power));
    return job->state == JOB_WAITING &&
           (power_defers_off(power, now) || (is_stopping && quirks_skip_if_set(&change)));
}

bool power_command_is_repeating(const struct display *display)
{
    return is_on(display->queue.first) && display->queue.first->has_begun;
}

bool power_command_is_unheard(const struct display *display)
{
    return is_on(display->queue.first) && display->queue.first->misses && display->liveness.silence;
}

bool power_command_changes_nothing(const struct display *display, const struct job *job)
{
    const enum power_state state = display->power.state;

    return is_on(job) ? state == POWER_RECHECKING : is_off(job) && state == POWER_OFF;
}

/* In some formats a report of "off" is all zeros, and so is an acknowledgement. */
bool power_command_may_be_report(const struct display *display, const struct frame *reply,
                                 int64_t now)
{
    const struct setting *power = display->profile->power;
    struct reading reading;
    struct value value;

    reading_start(&reading, power->operation, display->config->address);
    return now - display->liveness.missed_at < DOUBT_SPAN &&
           request_judge(&reading.request, reply) == VERDICT_ANSWERED &&
           setting_decode(power, &reply->data, &value) == DECODING_DONE &&
           !value_is(&value, display->queue.first->change.value.text);
}

struct change power_command_change(const struct display *display, const struct job *job)
{
    const struct setting *off_button = display->config->off_button;

    if (off_button && is_off(job))
        return (struct change){.setting = off_button, .value = value_of(VALUE_PRESS)};
    return job->change;
}

static enum verdict_on_power judge_silence(const struct display *display, const struct job *job,
                                           enum power_step step)
{
    const bool is_expired = step == POWER_STEP_EXPIRED;

    /* Writes and reads alternate, since some displays answer ON only while they are off. */
    if (is_on(job) && !is_expired)
        return step == POWER_STEP_WRITE_MISSED ? POWER_VERDICT_READ : POWER_VERDICT_SEND;
    if (is_on(job) || (!display->line->is_open && !availability_is_only_silent(display)))
        return POWER_VERDICT_NO_ANSWER;
    if (power_is_starting(&display->power) && !is_expired)
        return POWER_VERDICT_SEND;
    if (power_is_off(&display->power) && availability_is_only_silent(display) &&
        !display->liveness.garbled)
        return POWER_VERDICT_ASSUMED;
    if (job->misses >= TRIES || is_expired)
        return POWER_VERDICT_NO_ANSWER;
    return job->was_broadcast ? POWER_VERDICT_READ : POWER_VERDICT_SEND;
}

static enum verdict_on_power judge(const struct display *display, const struct job *job,
                                   enum power_step step)
{
    const struct power *power = &display->power;
    const bool is_lit = power_is_on(power) || power->state == POWER_WARMING;

    if (step == POWER_STEP_ACKNOWLEDGED)
        return POWER_VERDICT_OK;
    if (step == POWER_STEP_REFUSED || step == POWER_STEP_UNCLEAR)
        return POWER_VERDICT_READ;
    if (step == POWER_STEP_WRITE_MISSED || step == POWER_STEP_READ_MISSED)
        return judge_silence(display, job, step);
    if (power->is_listening && (is_on(job) ? is_lit : power->state == POWER_OFF))
        return POWER_VERDICT_OK;
    if (step == POWER_STEP_EXPIRED)
        return power->is_listening ? POWER_VERDICT_REFUSED : judge_silence(display, job, step);

    /* A display that was silent a moment ago probably refuses because it is still starting up. */
    if (job->was_refused && !(is_on(job) && job->misses))
        return POWER_VERDICT_REFUSED;
    return job->was_broadcast ? POWER_VERDICT_READ : POWER_VERDICT_SEND;
}

static void fail_dependents(struct display *display)
{
    barrier_fail_dependents(&display->queue, display->queue.first, display->profile->power,
                            OUTCOME_REFUSED);
}

void power_command_fail_others(struct display *display)
{
    while (display->queue.first && !job_is_power(display->queue.first))
        availability_fail_job(display, display->queue.first);
}

static const char *explain_refusal(const struct display *display, const struct job *job)
{
    if (job->was_broadcast)
        return "the display did not follow the broadcast";
    return display->profile->wire->needs_read_back
               ? "it was sent, but the display still reports its old power"
               : "the display refused it";
}

static void finish(struct display *display, struct job *job, enum verdict_on_power verdict,
                   int64_t now)
{
    const bool wants_on = is_on(job);

    if (verdict == POWER_VERDICT_OK) {
        if (wants_on)
            display_pause(display, power_woken_at(&display->power) +
                                       job->change.setting->effect.pause_after_on);
        queue_finish(&display->queue, job, OUTCOME_OK, NULL);
    } else if (verdict == POWER_VERDICT_ASSUMED) {
        queue_finish_assumed(&display->queue, job);
    } else if (verdict == POWER_VERDICT_REFUSED) {
        queue_finish(&display->queue, job, OUTCOME_REFUSED, explain_refusal(display, job));
        if (wants_on)
            power_handle(&display->power, POWER_REFUSED_ON, now);
        if (wants_on && power_is_off(&display->power))
            fail_dependents(display);
    } else {
        availability_fail_job(display, job);
        if (!wants_on)
            return;
        power_command_fail_others(display);
        liveness_failed_to_wake(&display->liveness);
        availability_check(display, now);
    }
}

void power_command_take(struct display *display, struct job *job, enum power_step step, int64_t now)
{
    if (step == POWER_STEP_FIRST_SENT) {
        job_set_deadline(job, now + display->power.boot_window);
        if (is_on(job))
            power_handle(&display->power, POWER_SENT_ON, now);
        return;
    }
    if (step == POWER_STEP_BROADCAST) {
        if (is_off(job))
            job_set_deadline(job, display->quiet_until + POWER_SETTLE_TIME);
        return;
    }
    if (step == POWER_STEP_REFUSED)
        job_handle(job, JOB_WAS_REFUSED, now);
    if ((step == POWER_STEP_REFUSED || step == POWER_STEP_UNCLEAR ||
         step == POWER_STEP_WRITE_MISSED) &&
        supersede(display, job))
        return;

    const enum verdict_on_power verdict = judge(display, job, step);

    if (verdict == POWER_VERDICT_SEND &&
        quirks_take_unconfirmed_power(display, job, step == POWER_STEP_READ, now))
        return;
    if (verdict != POWER_VERDICT_READ && verdict != POWER_VERDICT_SEND) {
        finish(display, job, verdict, now);
        return;
    }
    job_handle(job, verdict == POWER_VERDICT_READ ? JOB_NEEDS_READ : JOB_NEEDS_SENDING, now);
    if (step == POWER_STEP_READ)
        display_pause(display, now + GENTLE_PAUSE);
}

int64_t power_command_deadline(const struct display *display, const struct job *job, int64_t usual)
{
    const struct line_state *line = display->line;

    if (line->is_open)
        return job->was_sent && job->state != JOB_SENT ? job->deadline : NEVER;

    /* A display that rejects the password is not booting, so there is nothing to wait for. */
    if (line->is_turned_away)
        return later(job->since, line->closed_at) + PORT_GRACE;
    if (job->was_sent && power_command_is_waking(display))
        return job->deadline;
    return is_on(job) ? later(job->since, line->closed_at) + display->power.boot_window : usual;
}

void power_command_take_setback(struct display *display, int64_t now)
{
    struct job *job = find_newest(display);

    if (job && job != display->queue.first)
        job_handle(job, JOB_STALLED, now);
}

int64_t power_command_overtake(struct display *display, int64_t now)
{
    struct job *job = display->queue.first;

    while (job && !job_is_power(job))
        job = job->next;
    if (!job || job == display->queue.first || !job->stalls || display->writer.state != WRITER_IDLE)
        return NEVER;
    if (now < job->since + OVERTAKE_DELAY)
        return job->since + OVERTAKE_DELAY;
    queue_move_to_front(&display->queue, job);
    return NEVER;
}

void power_command_check_time(struct display *display, int64_t now)
{
    struct power *power = &display->power;

    if (display->queue.first)
        power_set_boot_window(power,
                              display_boot_window(display->config, &display->line->config.port,
                                                  display->line->display_count - 1));
    if (power_deadline(power) == NEVER)
        return;
    if (!display->line->is_open)
        power_handle(power, POWER_FELL_SILENT, now);
    if (now < power_deadline(power))
        return;
    if (power_denies_on(power))
        fail_dependents(display);
    if (power_is_pending(power))
        polling_hasten(&display->polling, display->profile->power->operation, now);
    power_handle(power, POWER_TIME_UP, now);
}

int64_t power_command_keep_waking(struct display *display, int64_t now)
{
    const struct line_state *line = display->line;
    struct job *job = display->queue.first;

    if (!power_command_is_waking(display))
        return NEVER;
    if (is_on(job) && now < job->since)
        return job->since;
    if (now < display->next_wake)
        return display->next_wake;
    display->next_wake = now + WAKE_INTERVAL;
    if (is_on(job) && display->config->wake.is_enabled) {
        if (!job->has_begun)
            power_handle(&display->power, POWER_SENT_ON, now);
        job_handle(job, JOB_WOKE_DISPLAY, now);
        line->io->wake(line->context, display->config);
    }
    if (!line->is_open)
        line->io->hurry(line->context);
    return display->next_wake;
}
