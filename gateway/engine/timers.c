#include "gateway/engine/timers.h"

#include "gateway/engine/admission.h"
#include "gateway/engine/availability.h"
#include "gateway/engine/display_state.h"

#define WAKE_INTERVAL SECOND

static void check_power(struct display *display, int64_t now)
{
    if (power_deadline(&display->power) == NEVER)
        return;
    if (!display->line->is_open)
        power_handle(&display->power, POWER_FELL_SILENT, now);
    if (now < power_deadline(&display->power))
        return;
    if (power_denies_on(&display->power))
        queue_fail_dependents(&display->queue, display->profile->power, OUTCOME_REFUSED);
    if (power_is_pending(&display->power))
        polling_hasten(&display->polling, display->profile->power->operation, now);
    power_handle(&display->power, POWER_TIME_UP, now);
}

/* While power is awaited, keeps sending Wake-on-LAN and asking for the port. */
static int64_t keep_waking(struct display *display, int64_t now)
{
    const struct line_state *line = display->line;
    struct job *job = display->queue.first;
    bool is_switching_on = job && job_is_power(job, VALUE_ON);

    if (!admission_awaits_power(display))
        return NEVER;
    if (is_switching_on && now < job->since)
        return job->since;
    if (now < display->next_wake)
        return display->next_wake;
    display->next_wake = now + WAKE_INTERVAL;
    if (is_switching_on && display->config->wake.is_enabled) {
        if (!job->has_begun)
            power_handle(&display->power, POWER_SENT_ON, now);
        job->has_begun = true;
        line->io->wake(line->context, display->config);
    }
    if (!line->is_open)
        line->io->hurry(line->context);
    return display->next_wake;
}

static int64_t check_clock(struct display *display, int64_t now)
{
    struct clock_sync *sync = &display->clock_sync;
    struct host_clock clock;

    if (!display->config->sync_clock || display->liveness.availability != AVAILABILITY_ONLINE)
        return NEVER;
    if (now < sync->next_check)
        return sync->next_check;
    display->line->io->read_clock(display->line->context, &clock);

    struct job draft = {.change = {.setting = clock_sync_check(sync, display->profile, &clock, now),
                                   .value = value_of(VALUE_PRESS)},
                        .since = now,
                        .is_internal = true};

    if (draft.change.setting)
        admission_add(display, &draft, NULL, now);
    return sync->next_check;
}

/* Whether only its polls and its timers can give it something to do. */
static bool is_settled(const struct display *display)
{
    return display->line->is_open && display->liveness.availability == AVAILABILITY_ONLINE &&
           !display->liveness.silence && peer_is_in_step(&display->peer) &&
           power_deadline(&display->power) == NEVER && !display->queue.first &&
           display->writer.state == WRITER_IDLE && !display->values.pending &&
           display->model_check.state != MODEL_CHECK_ASKING_RIVALS;
}

int64_t timers_run(struct display *display, int64_t now)
{
    int64_t next = earlier(check_clock(display, now), standby_write_tick(display, now));

    if (display->queue.first) {
        power_set_boot_window(&display->power,
                              display_boot_window(display->config, &display->line->config.port,
                                                  display->line->display_count - 1));
    }
    check_power(display, now);
    next = earlier(next, availability_check(display, now));
    if (display->queue.first)
        next = earlier(next, admission_expire(display, now));
    return earlier(earlier(next, keep_waking(display, now)), power_deadline(&display->power));
}

int64_t timers_rest_end(struct display *display, int64_t next_run)
{
    return is_settled(display) ? earlier(next_run, polling_next_due(&display->polling)) : LONG_AGO;
}
