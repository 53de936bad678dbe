#include "gateway/engine/availability.h"

#include <stdlib.h>

#include "base/advice.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "codecs/describe.h"
#include "gateway/engine/display_state.h"

static void report_availability(struct display *display)
{
    if (display->listener->availability_changed)
        display->listener->availability_changed(display->context, display);
}

static bool explain_garbage(const struct display *display, struct error *reason)
{
    if (display->liveness.garbled)
        error_set(reason,
                  "what arrives on %s is no reply of a %s; check the model and the baud rate",
                  display->line->config.port.name, display->profile->id);
    return display->liveness.garbled > 0;
}

static void explain_silence(const struct display *display, struct error *reason)
{
    const struct display_config *config = display->config;
    const char *port = display->line->config.port.name;
    unsigned advised = display_advised_timeout(display);

    if (display_is_in_standby(display))
        error_set(reason, "offline; it was switched off and has stopped answering");
    else if (display->line->obstacle)
        error_set(reason, "offline, because %s", display->line->obstacle);
    else if (!display->line->is_open && !display->liveness.silence)
        error_set(reason, "offline, because %s is not open", port);
    else if (advised)
        error_set(reason, "offline, because its replies come late; set \"timeout: %us\"", advised);
    else if (explain_garbage(display, reason))
        return;
    else if (display->line->config.port.transport->silence_advice)
        error_set(reason, "no answer on %s; %s", port,
                  display->line->config.port.transport->silence_advice);
    else if (advice_is_for_page())
        error_set(reason, "%s on %s; check the cable, and the control settings in its menu",
                  describe_silence(display->profile->wire, config->address).text, port);
    else
        error_set(reason, "%s on %s; check the cable, or run \"display2mqtt scan %s\"",
                  describe_silence(display->profile->wire, config->address).text, port, port);
}

void availability_release(struct explanation *explanation)
{
    free(explanation->offline_reason);
    explanation->offline_reason = NULL;
}

static enum offline_cause find_cause(const struct display *display)
{
    if (display_is_in_standby(display))
        return OFFLINE_IN_STANDBY;
    if (!display->line->is_open)
        return OFFLINE_PORT_CLOSED;
    return display_advised_timeout(display) ? OFFLINE_TOO_SLOW : OFFLINE_UNANSWERED;
}

static void tell_why(struct display *display)
{
    struct explanation *explanation = &display->explanation;
    struct error reason;

    explanation->cause = find_cause(display);
    explain_silence(display, &reason);
    if (text_equal(explanation->offline_reason, reason.text))
        return;
    log_message(display_is_in_standby(display) ? LOG_LEVEL_INFO : LOG_LEVEL_WARNING, "%s: %s",
                display->config->id, reason.text);
    free(explanation->offline_reason);
    explanation->offline_reason = memory_copy_text(reason.text);
}

/* Whether an offline display's reason may be out of date: its adapter was plugged in again, say,
 * and it still does not answer. A port that opens or closes only for a moment changes nothing. */
static bool has_new_cause(const struct display *display)
{
    const struct line_state *line = display->line;
    const enum offline_cause told = display->explanation.cause;
    const enum offline_cause cause = find_cause(display);

    if (cause == OFFLINE_IN_STANDBY || told == OFFLINE_IN_STANDBY)
        return cause != told;
    if (cause == OFFLINE_PORT_CLOSED)
        return line->is_down && line->obstacle;
    return cause != told && display->liveness.missed_at > line->closed_at;
}

static void go_offline(struct display *display, int64_t now)
{
    tell_why(display);
    reader_take_offline(display, now);
    power_handle(&display->power, POWER_WENT_OFFLINE, now);
    liveness_set_offline(&display->liveness);
    report_availability(display);
}

bool availability_is_only_silent(const struct display *display)
{
    const struct line_state *line = display->line;

    return !line->obstacle && display->liveness.garbled < TRIES &&
           (line->is_open || line->config.port.transport->may_close_in_standby);
}

int64_t availability_check(struct display *display, int64_t now)
{
    const struct liveness *liveness = &display->liveness;
    int64_t time = display->line->is_open ? NEVER : display->line->closed_at + PORT_GRACE;

    /* Something that turns the gateway away, or talks nonsense, need not be switched off. */
    if ((display->line->is_turned_away || liveness->garbled >= 2 * TRIES) &&
        display_is_off(display) && !power_is_starting(&display->power))
        reader_doubt_standby(display, now);
    if (liveness->availability == AVAILABILITY_OFFLINE) {
        if (has_new_cause(display))
            tell_why(display);
        return NEVER;
    }
    if (liveness->power_misses >= liveness_patience(liveness))
        time = now;

    /* Silence during a boot is expected, but a stream of power-ons must not hide a dead display. */
    if (power_is_starting(&display->power))
        time = later(time, earlier(power_deadline(&display->power),
                                   liveness->answered_at + 2 * display->power.boot_window));
    if (time > now)
        return time;
    go_offline(display, now);
    return NEVER;
}

void availability_take_answer(struct display *display, bool is_about_power, int64_t now)
{
    bool was_online = display->liveness.availability == AVAILABILITY_ONLINE;

    liveness_answered(&display->liveness, is_about_power, power_deadline(&display->power) != NEVER,
                      now);
    if (display_is_in_step(display))
        power_handle(&display->power, POWER_ANSWERED, now);
    if (was_online)
        return;
    log_message(display->line->mode == LINE_POLLING ? LOG_LEVEL_INFO : LOG_LEVEL_DEBUG,
                "%s: online", display->config->id);
    availability_release(&display->explanation);
    clock_sync_restart(&display->clock_sync, now);
    evidence_take_online(display, now);
    report_availability(display);
}

void availability_reconfigure(struct display *display, const struct display_config *config)
{
    if (config->timeout != display->config->timeout)
        display->explanation.advised_timeout = 0;
}

void availability_advise_timeout(struct display *display)
{
    unsigned advised = display_advised_timeout(display);

    if (advised <= display->explanation.advised_timeout)
        return;
    display->explanation.advised_timeout = advised;
    log_warning("%s: its replies come late, after %.1f s; set \"timeout: %us\" for it",
                display->config->id, (double)display->peer.late.reply_time / SECOND, advised);
}

void availability_fail_job(struct display *display, struct job *job)
{
    const struct line_state *line = display->line;
    bool is_unsent = !job->misses && job->state == JOB_WAITING;
    bool is_offline = display->liveness.availability == AVAILABILITY_OFFLINE || !line->is_open;
    unsigned advised = display_advised_timeout(display);
    const char *advice = line->config.port.transport->silence_advice;
    struct error error;

    if (line->obstacle)
        error_set(&error, "%s", line->obstacle);
    else if (!line->is_open && is_unsent)
        error_set(&error, "%s is not open; the log says why", line->config.port.name);
    else if (advised)
        error_set(&error, "the display's replies come late; set \"timeout: %us\" for it", advised);
    else if (job->misses > 1 && !is_offline && !display->liveness.power_misses &&
             display->liveness.answered_at > job->since)
        error_set(&error,
                  "the display answers, but did not confirm this; it may lack the setting, or "
                  "have taken another value");
    else if (!explain_garbage(display, &error))
        error_set(&error, "%s on %s; %s",
                  describe_silence(display->profile->wire, display->config->address).text,
                  line->config.port.name,
                  advice ? advice : "check the cable and the display's power");
    queue_finish(&display->queue, job, is_unsent && is_offline ? OUTCOME_OFFLINE : OUTCOME_TIMEOUT,
                 error.text);
}
