#include "gateway/engine/clock_sync.h"

#include "base/log.h"
#include "gateway/engine/admission.h"
#include "gateway/engine/display_state.h"

#define CHECK_INTERVAL (10 * SECOND)
#define SYNC_INTERVAL (24 * HOUR)
#define RETRY_INTERVAL (10 * MINUTE)

void clock_sync_restart(struct clock_sync *sync, int64_t now)
{
    sync->synced_at = LONG_AGO;
    sync->next_check = now;
}

static void on_finished(void *context, const struct result *result)
{
    struct display *display = context;
    struct clock_sync *sync = &display->clock_sync;
    const char *id = display->config->id;
    bool has_failed = result->outcome != OUTCOME_OK;

    if (!has_failed)
        log_debug("%s: clock set", id);
    else if (!sync->has_failed)
        log_warning("%s: the clock could not be set, and will be tried again: %s", id,
                    result->message);
    sync->has_failed = has_failed;
    if (has_failed)
        sync->synced_at += RETRY_INTERVAL - SYNC_INTERVAL;
}

int64_t clock_sync_run(struct display *display, int64_t now)
{
    struct clock_sync *sync = &display->clock_sync;
    struct draft draft = {.change.value = value_of(VALUE_PRESS),
                          .origin = {SOURCE_GATEWAY, on_finished, display},
                          .since = now};
    struct host_clock clock;

    if (!display->config->sync_clock || display->liveness.availability != AVAILABILITY_ONLINE)
        return NEVER;
    if (now < sync->next_check)
        return sync->next_check;
    sync->next_check = now + CHECK_INTERVAL;
    display->line->io->read_clock(display->line->context, &clock);

    /* A Pi has no clock of its own, and starts with the time at which it was last running. */
    if (!(clock.is_synchronised || display->config->trust_clock) ||
        (now - sync->synced_at < SYNC_INTERVAL && clock.local.tm_gmtoff == sync->offset))
        return sync->next_check;
    sync->synced_at = now;
    sync->offset = clock.local.tm_gmtoff;
    for (size_t i = 0; i < display->profile->setting_count && !draft.change.setting; i++) {
        if (display->profile->settings[i].syncs)
            draft.change.setting = &display->profile->settings[i];
    }
    if (draft.change.setting)
        admission_add(display, &draft, now);
    return sync->next_check;
}
