#include "gateway/config/hours_syntax.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/array.h"
#include "base/text.h"

#define TYPED_SIZE 128
#define DIGITS "0123456789"
#define NOON (12 * 60)
#define HALF_DAY NOON
#define YEAR_MIN 2000
#define YEAR_MAX 2199

struct typed {
    char text[TYPED_SIZE];
};

/* Puts `mark` in the place of each of the `words`, which end with NULL. Empty if it is too long. */
static struct typed respell(const char *text, const char *const *words, char mark)
{
    struct typed typed = {""};

    for (size_t length = 0; *text; length++) {
        const char *const *word = words;

        if (length + 1 == sizeof typed.text)
            return (struct typed){""};
        while (*word && strncasecmp(text, *word, strlen(*word)) != 0)
            word++;
        typed.text[length] = (char)(*word ? mark : *text);
        text += *word ? strlen(*word) : 1;
    }
    return typed;
}

static const char *const range_words[] = {"...",    "..",      "–",         "—",      " - ", " to ",
                                          " till ", " until ", " through ", " thru ", NULL};

static const char *const dots[] = {".", NULL};

bool hours_parse_days(const char *text, unsigned *days)
{
    static const char *const list_words[] = {" and ", "&", "+", "/", ";", NULL};
    struct typed typed = respell(respell(text, range_words, '-').text, list_words, ',');

    typed = respell(typed.text, dots, ' ');
    *days = 0;
    for (char *rest = typed.text; rest;) {
        const char *part = text_trim(strsep(&rest, ","));
        unsigned named = 0;

        if (*part && (!value_parse_days(part, &named) || !named))
            return false;
        *days |= named;
    }
    return *days;
}

struct time_of_day {
    int minute;
    bool may_be_afternoon; /* it is an hour from 1 to 12, with no leading zero and no am or pm */
    bool has_half;         /* am or pm */
    bool is_pm;
};

/* Returns how many digits it took. */
static size_t take_number(const char **text, size_t most, int *number)
{
    size_t length = 0;

    for (*number = 0; length < most && isdigit((unsigned char)**text); length++)
        *number = *number * 10 + *(*text)++ - '0';
    return length;
}

static bool take_half_of_day(const char *rest, int *hour, struct time_of_day *time)
{
    const struct typed half = respell(rest, dots, ' ');

    if (!*rest || text_alike(rest, "h"))
        return true;
    time->may_be_afternoon = false;
    time->has_half = true;
    time->is_pm = text_alike(half.text, "pm") || text_alike(half.text, "p");
    if (*hour < 1 || *hour > 12 ||
        !(time->is_pm || text_alike(half.text, "am") || text_alike(half.text, "a")))
        return false;
    *hour = *hour % 12 + (time->is_pm ? 12 : 0);
    return true;
}

static bool parse_time(const char *text, struct time_of_day *time)
{
    const size_t digits = strspn(text, DIGITS);
    int hour;
    int minute = 0;

    *time = (struct time_of_day){.minute = text_alike(text, "noon") ? NOON : 0};
    if (time->minute || text_alike(text, "midnight"))
        return true;
    if (digits == 0 || digits > 4)
        return false;
    time->may_be_afternoon = *text != '0';
    take_number(&text, digits > 2 ? digits - 2 : digits, &hour);
    time->may_be_afternoon &= hour <= 12;
    if (digits <= 2 && *text && strchr(":.hH", *text) && isdigit((unsigned char)text[1]))
        text++;
    if (take_number(&text, 2, &minute) == 1)
        return false;
    if (strncmp(text, ":00", 3) == 0)
        text += 3;
    if (!take_half_of_day(text, &hour, time))
        return false;
    time->minute = hour * 60 + minute;
    return minute < 60 && time->minute <= MINUTES_PER_DAY;
}

/* Settles hours that lack am or pm, as anyone would read "9-5", "6pm-11" or "1-5pm". Returns false
 * where people would differ, as about "11-2", "1-5" or "6-10pm". */
static bool settle_halves(struct time_of_day *start, struct time_of_day *end)
{
    const int latest_night = 4 * 60;
    const int earliest_day = 6 * 60;

    if (start->may_be_afternoon && end->is_pm && start->minute + HALF_DAY < end->minute) {
        start->minute += HALF_DAY;
        return start->minute <= NOON + latest_night;
    }
    if (!end->may_be_afternoon)
        return true;
    if (start->has_half) {
        end->minute %= HALF_DAY;
        while (end->minute <= start->minute)
            end->minute += HALF_DAY;
        end->minute %= MINUTES_PER_DAY;
        return true;
    }
    if (start->may_be_afternoon && start->minute < earliest_day)
        return false;
    if (end->minute > start->minute || start->minute >= NOON + 60)
        return true;
    end->minute += HALF_DAY;
    return end->minute >= NOON + latest_night && end->minute < start->minute + HALF_DAY;
}

bool hours_parse_span(const char *text, struct span *span, struct error *error)
{
    struct typed typed = respell(text, range_words, '-');
    char *second = typed.text;
    char *first = strsep(&second, "-");
    struct time_of_day start;
    struct time_of_day end;

    if (!second || !parse_time(text_trim(first), &start) || !parse_time(text_trim(second), &end) ||
        start.minute == MINUTES_PER_DAY)
        return error_set(error, "is not a span of time; write it as in 07:30-22:00");
    if (!settle_halves(&start, &end))
        return error_set(error, "is ambiguous, since an hour in it may be before or after noon; "
                                "write it as in 09:00-17:00 or 9am-5pm");
    if (start.minute == end.minute && start.minute)
        return error_set(error, "ends when it starts; write 00:00-24:00 for a whole day");
    span->start = start.minute;
    span->end = end.minute + (end.minute <= start.minute ? MINUTES_PER_DAY : 0);
    return true;
}

struct date_parts {
    int year;  /* or 0 */
    int month; /* where it is named; else 0 */
    int numbers[3];
    size_t count;
    bool starts_with_year;
};

static bool take_month(const char **text, int *month)
{
    static const char *const names[] = {"january",   "february", "march",    "april",
                                        "may",       "june",     "july",     "august",
                                        "september", "october",  "november", "december"};
    const char *word = *text;

    while (isalpha((unsigned char)**text))
        ++*text;

    const size_t length = (size_t)(*text - word);

    for (size_t i = 0; i < ARRAY_LENGTH(names) && !*month; i++) {
        if (length >= 3 && strncasecmp(word, names[i], length) == 0) {
            *month = (int)i + 1;
            return true;
        }
    }
    return false;
}

static void skip_ordinal(const char **text)
{
    static const char *const endings[] = {"st", "nd", "rd", "th"};

    for (size_t i = 0; i < ARRAY_LENGTH(endings); i++) {
        if (strncasecmp(*text, endings[i], 2) == 0)
            *text += 2;
    }
}

static bool split_date(const char *text, struct date_parts *parts)
{
    *parts = (struct date_parts){0};
    while (*(text += strspn(text, " -/.,"))) {
        const size_t digits = strspn(text, DIGITS);

        if ((digits == 4 || digits == 8) && !parts->year) {
            parts->starts_with_year = !parts->count && !parts->month;
            take_number(&text, 4, &parts->year);
        } else if (digits && (digits <= 2 || digits == 4) &&
                   parts->count < ARRAY_LENGTH(parts->numbers)) {
            take_number(&text, 2, &parts->numbers[parts->count++]);
            skip_ordinal(&text);
        } else if (digits || !take_month(&text, &parts->month)) {
            return false;
        }
    }
    return true;
}

static bool parse_date(const char *text, int *date, bool *is_yearly, struct error *error)
{
    struct date_parts parts;
    const bool is_split = split_date(text, &parts);
    const size_t count = parts.count + (parts.month != 0);
    const int first = parts.numbers[0];
    const int second = parts.numbers[1];

    if (is_split && !parts.year && count > 2)
        return error_set(error, "is ambiguous without a year of four digits; write it as in "
                                "2026-12-25");
    *is_yearly = !parts.year;
    if (*is_yearly)
        parts.year = ANY_YEAR;
    if (!is_split || count != 2 || parts.year < YEAR_MIN || parts.year > YEAR_MAX)
        return error_set(error,
                         "is not a date; write it as in 2026-12-25, or 2026-12-31..2027-01-02");

    const bool is_numeric = !parts.month;
    const bool may_be_swapped =
        is_numeric && !parts.starts_with_year && first != second && first <= 12 && second <= 12;

    if (may_be_swapped && *is_yearly)
        return error_set(error, "is ambiguous, since the day or the month may come first; name "
                                "the month, as in 1 May");
    if (may_be_swapped)
        return error_set(error,
                         "is ambiguous, since the day or the month may come first; write "
                         "%d-%02d-%02d or %d-%02d-%02d",
                         parts.year, second, first, parts.year, first, second);

    const bool has_month_first = is_numeric && (parts.starts_with_year || second > 12);
    const int day = has_month_first ? second : first;
    const int month = is_numeric ? first + second - day : parts.month;
    struct tm noon = {
        .tm_year = parts.year - 1900, .tm_mon = month - 1, .tm_mday = day, .tm_hour = 12};

    *date = (int)(timegm(&noon) / 60 / MINUTES_PER_DAY);
    return (noon.tm_mon == month - 1 && noon.tm_mday == day) ||
           error_set(error, "names a day that does not exist");
}

bool hours_parse_dates(const char *text, struct date_range *range, struct error *error)
{
    struct typed typed = respell(text, range_words, '\n');
    char *last = typed.text;
    const char *first = strsep(&last, "\n");
    bool is_last_yearly = false;

    if (!parse_date(first, &range->first, &range->is_yearly, error) ||
        !parse_date(last ? last : first, &range->last, &is_last_yearly, error))
        return false;
    if (range->is_yearly != is_last_yearly)
        return error_set(error, "is ambiguous with only one year; give both dates theirs, or "
                                "neither for every year");
    return range->is_yearly || range->first <= range->last ||
           error_set(error, "ends before it starts");
}
