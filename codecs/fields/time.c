/* Field types for a time of day, and for a clock with or without a date. */
#include "codecs/fields/time.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"

#define EPOCH_YEAR 2000
#define DATE_PARTS (1U << PART_YEAR | 1U << PART_MONTH | 1U << PART_DAY)
#define OPTIONAL_PARTS                                                                             \
    (1U << PART_SECOND | 1U << PART_WEEKDAY | 1U << PART_AM | 1U << PART_CENTURY |                 \
     1U << PART_YEAR_HIGH)
#define NOT_SET 0xFF
#define TIME_PARTS (1U << PART_HOUR | 1U << PART_MINUTE)

const char *const time_part_names[] = {"year",    "month",     "day",     "hour",
                                       "minute",  "second",    "weekday", "am",
                                       "century", "year_high", NULL};

struct moment {
    int part[PART_COUNT];
};

size_t field_find_part(const struct field *field, enum time_part part)
{
    size_t index = 0;

    while (index < field->part_count && field->parts[index] != part)
        index++;
    return index;
}

static bool has_part(const struct field *field, enum time_part part)
{
    return field_find_part(field, part) < field->part_count;
}

static void load(const struct field_source *source, struct setting *setting, struct field *field)
{
    const struct node *node = node_find(source->node, "parts");
    const bool is_clock = field->type == &field_clock;
    int64_t years[2] = {EPOCH_YEAR, EPOCH_YEAR + 99};

    node_integer(node_find(source->node, "epoch"), years[0], years[1], &years[0], source->problems);
    field->epoch = (int)years[0];
    field->parts[0] = PART_HOUR;
    field->parts[1] = PART_MINUTE;
    field->part_count = 2;

    const unsigned parts =
        node ? field_load_parts(node, time_part_names, field, source->problems) & ~OPTIONAL_PARTS
             : TIME_PARTS;

    if (node && parts != TIME_PARTS && !(is_clock && parts == (DATE_PARTS | TIME_PARTS)))
        problems_add(source->problems, node->place,
                     "the parts of %s must be hour and minute, with or without second%s",
                     setting->name, is_clock ? ", and all or none of year, month and day" : "");
    if (field_highest_number(field) < 99)
        problems_add(source->problems, source->node->place,
                     "each part of %s needs two digits; raise \"size\"", setting->name);
    field_load_range(node_find(source->node, "years"), years[0], years[1], years, source->problems);
    field->lowest = years[0];
    field->highest = years[1];
    setting->is_clock = is_clock;
    if (has_part(field, PART_YEAR))
        setting->kind = KIND_TEXT;
}

static int days_in_month(int year, int month)
{
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);

    return days[month - 1] + (month == 2 && is_leap);
}

/* False if there is no such time, or the display cannot hold it. No part is negative. */
static bool show(const struct field *field, const struct moment *moment, struct value *value)
{
    const int *part = moment->part;

    *value = (struct value){0};
    if (has_part(field, PART_YEAR)) {
        if (part[PART_YEAR] < field->lowest || part[PART_YEAR] > field->highest ||
            part[PART_MONTH] < 1 || part[PART_MONTH] > 12 || part[PART_DAY] < 1 ||
            part[PART_DAY] > days_in_month(part[PART_YEAR], part[PART_MONTH]))
            return false;
        text_format(value->text, sizeof value->text, "%04d-%02d-%02d ", part[PART_YEAR],
                    part[PART_MONTH], part[PART_DAY]);
    }
    text_append(value->text, sizeof value->text, "%02d:%02d:%02d", part[PART_HOUR],
                part[PART_MINUTE], part[PART_SECOND]);
    return part[PART_HOUR] < 24 && part[PART_MINUTE] < 60 && part[PART_SECOND] < 60;
}

static bool take_digits(const char **text, size_t fewest, size_t most, int *number)
{
    size_t count = 0;

    for (*number = 0; count < most && isdigit((unsigned char)**text); count++)
        *number = *number * 10 + (*(*text)++ - '0');
    return count >= fewest;
}

static bool take_one_of(const char **text, const char *marks)
{
    if (!**text || !strchr(marks, **text))
        return false;
    ++*text;
    return true;
}

static bool take_date(const char **text, struct moment *moment)
{
    return take_digits(text, 4, 4, &moment->part[PART_YEAR]) && take_one_of(text, "-/") &&
           take_digits(text, 1, 2, &moment->part[PART_MONTH]) && take_one_of(text, "-/") &&
           take_digits(text, 1, 2, &moment->part[PART_DAY]) && take_one_of(text, " Tt");
}

static bool split(const struct field *field, const char *text, struct moment *moment)
{
    int *hour = &moment->part[PART_HOUR];

    *moment = (struct moment){0};
    if (has_part(field, PART_YEAR) && !take_date(&text, moment))
        return false;
    text += strspn(text, " ");
    if (!take_digits(&text, 1, 2, hour) || !take_one_of(&text, ":") ||
        !take_digits(&text, 2, 2, &moment->part[PART_MINUTE]))
        return false;
    if (take_one_of(&text, ":") && !take_digits(&text, 2, 2, &moment->part[PART_SECOND]))
        return false;
    text += strspn(text, " ");
    if (!*text)
        return true;

    const bool is_afternoon = strcasecmp(text, "pm") == 0;

    if ((!is_afternoon && strcasecmp(text, "am") != 0) || *hour < 1 || *hour > 12)
        return false;
    *hour = *hour % 12 + (is_afternoon ? 12 : 0);
    return true;
}

static bool parse(const struct setting *setting, const char *text, struct value *value,
                  struct error *reason)
{
    struct moment moment;

    if (!split(setting->field, text, &moment) || !show(setting->field, &moment, value))
        return false;
    if (moment.part[PART_SECOND] && !has_part(setting->field, PART_SECOND))
        return error_set(reason, "the display cannot store seconds");
    return true;
}

static void describe(const struct setting *setting, char *buffer, size_t size)
{
    const struct field *field = setting->field;
    const char *time = has_part(field, PART_SECOND) ? "HH:MM:SS" : "HH:MM";

    if (has_part(field, PART_YEAR))
        text_format(buffer, size, "YYYY-MM-DD %s, in the years %" PRId64 " to %" PRId64, time,
                    field->lowest, field->highest);
    else
        text_format(buffer, size, "%s, from 00:00 to 23:59", time);
}

/* Turns the parts as they travel into a full year and an hour of 24. False if they make none. */
static bool from_wire(const struct field *field, struct moment *moment)
{
    int *part = moment->part;

    if (has_part(field, PART_YEAR_HIGH))
        part[PART_YEAR] += part[PART_YEAR_HIGH] << 8;
    else
        part[PART_YEAR] += has_part(field, PART_CENTURY) ? part[PART_CENTURY] * 100 : field->epoch;
    if (!has_part(field, PART_AM))
        return true;
    if (part[PART_HOUR] > 12 || part[PART_AM] > 1)
        return false;
    part[PART_HOUR] = part[PART_HOUR] % 12 + (part[PART_AM] ? 0 : 12);
    return true;
}

static void to_wire(const struct field *field, struct moment *moment)
{
    int *part = moment->part;
    struct tm date = {.tm_year = part[PART_YEAR] - 1900,
                      .tm_mon = part[PART_MONTH] - 1,
                      .tm_mday = part[PART_DAY]};

    timegm(&date);
    part[PART_WEEKDAY] = date.tm_wday;
    part[PART_AM] = part[PART_HOUR] < 12;
    part[PART_CENTURY] = part[PART_YEAR] / 100;
    part[PART_YEAR_HIGH] = part[PART_YEAR] >> 8;
    if (has_part(field, PART_YEAR_HIGH))
        part[PART_YEAR] &= UINT8_MAX;
    else
        part[PART_YEAR] -= field->epoch;
    if (has_part(field, PART_AM))
        part[PART_HOUR] = (part[PART_HOUR] + 11) % 12 + 1;
}

static bool is_not_set(const struct moment *moment)
{
    const int hour = moment->part[PART_HOUR];
    const int minute = moment->part[PART_MINUTE];

    return hour == 24 || minute == 60 || hour == NOT_SET || minute == NOT_SET;
}

static enum decoding decode(const struct setting *setting, struct bytes bytes, struct value *value)
{
    const struct field *field = setting->field;
    struct moment moment = {0};

    for (size_t i = 0; i < field->part_count; i++) {
        int64_t number;

        if (!field_get_number(field, bytes.data, i, &number) || number < 0 || number > UINT8_MAX)
            return DECODING_FOREIGN;
        moment.part[field->parts[i]] = (int)number;
    }
    if (!setting->is_clock && is_not_set(&moment))
        return DECODING_DONE;
    return from_wire(field, &moment) && show(field, &moment, value) ? DECODING_DONE
                                                                    : DECODING_FOREIGN;
}

static void encode(const struct setting *setting, const char *value, uint8_t *bytes)
{
    const struct field *field = setting->field;
    struct moment moment;

    split(field, value, &moment);
    to_wire(field, &moment);
    for (size_t i = 0; i < field->part_count; i++)
        field_put_number(field, moment.part[field->parts[i]], bytes, i);
}

bool value_from_time(const struct setting *clock, const struct tm *local, struct value *value,
                     struct error *error)
{
    const struct field *field = clock->field;
    const int second = local->tm_sec < 60 ? local->tm_sec : 59; /* no display knows leap seconds */
    const struct moment moment = {{
        [PART_YEAR] = local->tm_year + 1900,
        [PART_MONTH] = local->tm_mon + 1,
        [PART_DAY] = local->tm_mday,
        [PART_HOUR] = local->tm_hour,
        [PART_MINUTE] = local->tm_min,
        [PART_SECOND] = has_part(field, PART_SECOND) ? second : 0,
    }};

    if (show(field, &moment, value))
        return true;
    *value = (struct value){0};
    return error_set(error,
                     "this computer's clock says %d, and %s holds only the years %" PRId64
                     " to %" PRId64 "; set the computer's clock",
                     moment.part[PART_YEAR], clock->name, field->lowest, field->highest);
}

const struct field_type field_time = {
    .name = "time",
    .kind = KIND_TIME,
    .keys = (const char *const[]){"parts", NULL},
    .sample = "00:00",
    .load = load,
    .parse = parse,
    .describe = describe,
    .decode = decode,
    .encode = encode,
};

const struct field_type field_clock = {
    .name = "clock",
    .kind = KIND_TIME,
    .keys = (const char *const[]){"parts", "years", "epoch", NULL},
    .load = load,
    .parse = parse,
    .describe = describe,
    .decode = decode,
    .encode = encode,
};
