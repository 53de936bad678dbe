#include "gateway/engine/job_end.h"

#include "codecs/describe.h"
#include "gateway/engine/display_state.h"

void job_end_refused(struct display *display, struct job *job, const char *message)
{
    const struct setting *setting = job->change.setting;

    queue_finish(&display->queue, job, OUTCOME_REFUSED, message);
    if (setting->effect.is_barrier && setting_has_state(setting))
        queue_fail_dependents(&display->queue, setting, OUTCOME_REFUSED);
}

void job_end_unanswered(struct display *display, struct job *job)
{
    const struct line_state *line = display->line;
    bool is_unsent = !job->misses && job->state == JOB_WAITING;
    bool is_offline = display->liveness.availability == AVAILABILITY_OFFLINE || !line->is_open;
    unsigned advised = display_advised_timeout(display);
    struct error error;

    if (!line->is_open && is_unsent)
        error_set(&error, "%s is not open; the log says why", line->config.port.name);
    else if (advised)
        error_set(&error, "the display's replies come late; set \"timeout: %us\" for it", advised);
    else
        error_set(&error, "%s on %s; check the cable and the display's power",
                  describe_silence(display->profile->wire, display->config->address).text,
                  line->config.port.name);
    queue_finish(&display->queue, job, is_unsent && is_offline ? OUTCOME_OFFLINE : OUTCOME_TIMEOUT,
                 error.text);
}

void job_end_waiting(struct display *display)
{
    while (display->queue.first && !job_is_power(display->queue.first, NULL))
        job_end_unanswered(display, display->queue.first);
}

void job_end_judge_power(struct display *display, struct job *job, enum power_step step,
                         int64_t now)
{
    const struct power_command command = {
        .wants_on = job_is_power(job, VALUE_ON),
        .was_refused = job->was_refused,
        .was_broadcast = job->was_broadcast,
        .is_out_of_tries = job->misses >= TRIES,
        .was_ever_missed = job->misses > 0,
        .is_adapter_missing =
            !display->line->is_open && !display->line->config.port.transport->may_close_in_standby,
    };

    switch (power_judge(&display->power, &command, step)) {
    case POWER_VERDICT_OK:
        if (command.wants_on)
            display->quiet_until =
                later(display->quiet_until,
                      power_woken_at(&display->power) + job->change.setting->effect.pause_after_on);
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
        job_end_unanswered(display, job);
        if (command.wants_on)
            job_end_waiting(display);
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
