#include "gateway/engine/clock_sync.h"

#include "base/log.h"

#define CHECK_INTERVAL (10 * SECOND)
#define SYNC_INTERVAL (24 * HOUR)
#define RETRY_INTERVAL (10 * MINUTE)

void clock_sync_restart(struct clock_sync *sync, int64_t now)
{
    sync->synced_at = LONG_AGO;
    sync->next_check = now;
}

const struct setting *clock_sync_check(struct clock_sync *sync, const struct profile *profile,
                                       const struct host_clock *clock, int64_t now)
{
    bool is_due = now - sync->synced_at >= SYNC_INTERVAL || clock->local.tm_gmtoff != sync->offset;

    sync->next_check = now + CHECK_INTERVAL;

    /* A Pi has no clock of its own, and starts with the time at which it was last running. */
    if (!is_due || !clock->is_synchronised)
        return NULL;
    sync->synced_at = now;
    sync->offset = clock->local.tm_gmtoff;
    for (size_t i = 0; i < profile->setting_count; i++) {
        if (profile->settings[i].syncs)
            return &profile->settings[i];
    }
    return NULL;
}

void clock_sync_finished(struct clock_sync *sync, const char *id, const struct result *result)
{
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
