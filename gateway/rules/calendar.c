/* Times here are minutes since 1970. A local one counts them as the clocks on the wall do. */
#include "gateway/rules/calendar.h"

#include <stdlib.h>

#include "base/text.h"

/* No zone puts its clocks back by more, or lies further from UTC. */
#define SETBACK_MAX 180
#define UTC_OFFSET_MAX (INT64_C(16) * 60)

/* Hours that stay closed, or open, for longer count as never changing. */
#define DAYS_AHEAD_MAX 3660

#define THURSDAY 3 /* 1 January 1970 */

static struct tm break_down(int64_t moment)
{
    const time_t seconds = (time_t)(moment / SECOND);
    struct tm local = {0};

    localtime_r(&seconds, &local);
    return local;
}

int calendar_utc_offset(int64_t moment)
{
    return (int)(break_down(moment).tm_gmtoff / 60);
}

/* The local time, except that it stands still while an hour is repeated. */
static int64_t to_local(int64_t time)
{
    const int offset = calendar_utc_offset(time * MINUTE);
    int64_t before = time - SETBACK_MAX;
    const int earlier_offset = calendar_utc_offset(before * MINUTE);

    if (earlier_offset <= offset)
        return time + offset;
    for (int64_t after = time; after - before > 1;) {
        const int64_t middle = before + (after - before) / 2;

        if (calendar_utc_offset(middle * MINUTE) == earlier_offset)
            before = middle;
        else
            after = middle;
    }
    return later(time + offset, before + earlier_offset);
}

/* The first time at which the clocks show `local` or later. */
static int64_t from_local(int64_t local)
{
    int64_t after = local + UTC_OFFSET_MAX;

    for (int64_t before = local - UTC_OFFSET_MAX; after - before > 1;) {
        const int64_t middle = before + (after - before) / 2;

        if (to_local(middle) < local)
            before = middle;
        else
            after = middle;
    }
    return after;
}

/* The same day of the same month, in ANY_YEAR. */
static int64_t in_any_year(int64_t date)
{
    const time_t midnight = (time_t)(date * MINUTES_PER_DAY * 60);
    struct tm parts = {0};

    gmtime_r(&midnight, &parts);
    parts.tm_year = ANY_YEAR - 1900;
    return timegm(&parts) / 60 / MINUTES_PER_DAY;
}

static bool covers(const struct date_range *range, int64_t date)
{
    const int64_t day = range->is_yearly ? in_any_year(date) : date;

    if (range->last < range->first)
        return day >= range->first || day <= range->last;
    return day >= range->first && day <= range->last;
}

/* The spans that start on a date. */
static struct day_config spans_on(const struct hours_config *hours, int64_t date)
{
    for (size_t i = 0; i < hours->closed_count; i++) {
        if (covers(&hours->closed[i], date))
            return (struct day_config){0};
    }
    return hours->week[((date + THURSDAY) % DAYS_PER_WEEK + DAYS_PER_WEEK) % DAYS_PER_WEEK];
}

static bool is_open_at(const struct hours_config *hours, int64_t local)
{
    for (int64_t date = local / MINUTES_PER_DAY - 1; date <= local / MINUTES_PER_DAY; date++) {
        const struct day_config day = spans_on(hours, date);
        const int64_t minute = local - date * MINUTES_PER_DAY;

        for (size_t i = 0; i < day.span_count; i++) {
            if (minute >= day.spans[i].start && minute < day.spans[i].end)
                return true;
        }
    }
    return false;
}

/* A span that touches another, or that daylight saving skips altogether, changes nothing. */
static int64_t find_change_on(const struct hours_config *hours, int64_t date, int64_t after_local,
                              bool opens)
{
    const struct day_config day = spans_on(hours, date);
    int64_t first = NEVER;

    for (size_t i = 0; i < day.span_count; i++) {
        const int64_t local =
            date * MINUTES_PER_DAY + (opens ? day.spans[i].start : day.spans[i].end);

        if (local <= after_local || is_open_at(hours, local) != opens)
            continue;

        const int64_t time = from_local(local);

        if (is_open_at(hours, to_local(time)) == opens &&
            is_open_at(hours, to_local(time - 1)) != opens)
            first = earlier(first, time * MINUTE);
    }
    return first;
}

static int64_t find_change(const struct hours_config *hours, int64_t after_local, bool opens)
{
    const int64_t today = after_local / MINUTES_PER_DAY;
    int64_t last = today;
    int64_t moment = NEVER;

    for (size_t i = 0; i < hours->closed_count; i++)
        last = later(last,
                     hours->closed[i].is_yearly ? today + DAYS_AHEAD_MAX : hours->closed[i].last);

    /* After the last closed date every week is the same, but daylight saving may spoil one. */
    last = earlier(last + INT64_C(2) * DAYS_PER_WEEK + 1, today + DAYS_AHEAD_MAX);
    for (int64_t date = today - 1; date <= last && moment == NEVER; date++)
        moment = find_change_on(hours, date, after_local, opens);
    return moment;
}

struct calendar calendar_at(const struct hours_config *hours, int64_t moment)
{
    const int64_t local = to_local(moment / MINUTE);

    return (struct calendar){
        .is_open = is_open_at(hours, local),
        .next_opening = find_change(hours, local, true),
        .next_closing = find_change(hours, local, false),
    };
}

int64_t calendar_next_change(const struct calendar *calendar)
{
    return earlier(calendar->next_opening, calendar->next_closing);
}

struct value calendar_show(int64_t moment)
{
    struct value shown = {0};

    if (moment == NEVER)
        return shown;

    const struct tm local = break_down(moment);
    const int offset = calendar_utc_offset(moment);

    if (strftime(shown.text, sizeof shown.text, "%Y-%m-%dT%H:%M:%S", &local))
        text_append(shown.text, sizeof shown.text, "%c%02d:%02d", offset < 0 ? '-' : '+',
                    abs(offset) / 60, abs(offset) % 60);
    return shown;
}
