#include "gateway/rules/timekeeper.h"

#include <stdlib.h>

#include "base/memory.h"

/* A clock that is put back by less is waited for, so that a closing is not undone for seconds. */
#define SETBACK_AWAITED MINUTE

void timekeeper_adopt(struct timekeeper *timekeeper, const struct config *config)
{
    timekeeper_release(timekeeper);
    timekeeper->config = config;
    timekeeper->is_needed = false;
    for (size_t i = 0; i < config->display_count; i++)
        timekeeper->is_needed |= config->displays[i].hours || config->displays[i].sync_clock;
}

void timekeeper_release(struct timekeeper *timekeeper)
{
    free(timekeeper->calendars);
    timekeeper->calendars = NULL;
}

static bool is_trusted(const struct timekeeper *timekeeper)
{
    return timekeeper->was_read &&
           (timekeeper->was_synchronised || timekeeper->config->trust_clock);
}

void timekeeper_set(struct timekeeper *timekeeper, const struct host_clock *clock, int64_t now)
{
    if (clock->local.tm_gmtoff != timekeeper->utc_offset)
        timekeeper->valid_until = LONG_AGO;
    timekeeper->utc_offset = clock->local.tm_gmtoff;
    timekeeper->offset = clock->moment - now;
    timekeeper->was_read = true;
    if (clock->is_synchronised && !timekeeper->was_synchronised && timekeeper->has_complained)
        log_info("a time service has set this machine's clock");
    timekeeper->was_synchronised |= clock->is_synchronised;
    if (is_trusted(timekeeper) || timekeeper->has_complained)
        return;
    timekeeper->has_complained = true;
    log_warning("no time service has set this machine's clock, so \"hours\" and \"sync_clock\" "
                "wait for one; if the machine has a battery clock, set \"trust_clock: true\"");
}

bool timekeeper_run(struct timekeeper *timekeeper, int64_t now)
{
    const struct config *config = timekeeper->config;
    const int64_t moment = now + timekeeper->offset;

    if (!timekeeper->is_needed || !is_trusted(timekeeper))
        return false;
    if (timekeeper->moment - moment >= SETBACK_AWAITED) {
        timekeeper->moment = moment;
        timekeeper->valid_until = LONG_AGO;
    }
    timekeeper->moment = later(timekeeper->moment, moment);
    if (timekeeper->calendars && timekeeper->moment < timekeeper->valid_until)
        return false;
    if (!timekeeper->calendars)
        timekeeper->calendars = memory_allocate(config->hours_count, sizeof(struct calendar));
    timekeeper->valid_until = NEVER;
    for (size_t i = 0; i < config->hours_count; i++) {
        timekeeper->calendars[i] = calendar_at(&config->hours[i], timekeeper->moment);
        timekeeper->valid_until =
            earlier(timekeeper->valid_until, calendar_next_change(&timekeeper->calendars[i]));
    }
    return true;
}

int64_t timekeeper_next_run(const struct timekeeper *timekeeper)
{
    if (!timekeeper->calendars || timekeeper->valid_until == NEVER)
        return NEVER;
    return timekeeper->valid_until - timekeeper->offset;
}

const struct calendar *timekeeper_calendar(const struct timekeeper *timekeeper,
                                           const struct hours_config *hours)
{
    if (!hours || !timekeeper->calendars)
        return NULL;
    return &timekeeper->calendars[hours - timekeeper->config->hours];
}
