/* The `hours` section. */
#include <string.h>
#include <strings.h>

#include "base/array.h"
#include "base/text.h"
#include "gateway/config/hours_syntax.h"
#include "gateway/config/reader.h"

#define SPANS_PER_DAY_MAX 24
#define CLOSED_MAX 1000

const char *const hours_day_names[DAYS_PER_WEEK] = {"mon", "tue", "wed", "thu",
                                                    "fri", "sat", "sun"};

struct day_spans {
    struct span spans[SPANS_PER_DAY_MAX];
    size_t count;
};

static bool is_among(const char *text, const char *const *words)
{
    while (*words && !text_alike(text, *words))
        words++;
    return *words;
}

static void add_span(struct reader *reader, struct place place, const char *text,
                     struct day_spans *day)
{
    static const char *const none[] = {"closed", "off", "none", NULL};
    static const char *const all[] = {"open", "all day", "always", "24h", "24 hours", NULL};
    struct span span = {.end = MINUTES_PER_DAY};
    struct error error;

    if (is_among(text, none))
        return;
    if (!is_among(text, all) && !hours_parse_span(text, &span, &error))
        problems_add(reader->problems, place, "\"%.64s\" %s", text, error.text);
    else if (day->count == SPANS_PER_DAY_MAX)
        problems_add(reader->problems, place, "a day may have at most %d spans", SPANS_PER_DAY_MAX);
    else
        day->spans[day->count++] = span;
}

static void read_spans(struct reader *reader, const struct node *entry, struct day_spans *day)
{
    const struct node *items;
    const size_t count = reader_items(reader, entry, &items);
    const char *text;

    for (size_t i = 0; i < count; i++) {
        if (!node_text(&items[i], &text, reader->problems))
            continue;

        char *rest = pool_copy_text(&reader->config->pool, text);

        while (rest)
            add_span(reader, items[i].place, text_trim(strsep(&rest, ",;")), day);
    }
}

/* An entry such as "mon-fri: 07:30-22:00". */
struct listed_days {
    const struct node *entry;
    unsigned days;
    struct day_config day;
};

static bool have_time_in_common(const struct day_config *first, const struct day_config *second)
{
    for (size_t i = 0; i < first->span_count; i++) {
        for (size_t j = 0; j < second->span_count; j++) {
            if (first->spans[i].start < second->spans[j].end &&
                second->spans[j].start < first->spans[i].end)
                return true;
        }
    }
    return false;
}

/* "fri: 9-13" is an exception to "mon-fri: 9-17". But "fri: 19-22" may as well be an addition. */
static bool is_exception(const struct listed_days *narrow, const struct listed_days *wide)
{
    return narrow->days != wide->days && !(narrow->days & ~wide->days) &&
           (!narrow->day.span_count || !wide->day.span_count ||
            have_time_in_common(&narrow->day, &wide->day));
}

/* `listed` has, for each day, the entry that gives its spans. */
static void list_days(struct reader *reader, const struct listed_days *new,
                      struct listed_days listed[DAYS_PER_WEEK])
{
    for (size_t i = 0; i < DAYS_PER_WEEK; i++) {
        if (!(new->days & 1U << i))
            continue;
        if (!listed[i].entry || is_exception(new, &listed[i])) {
            listed[i] = *new;
        } else if (!is_exception(&listed[i], new)) {
            problems_add(reader->problems, new->entry->place,
                         "%s is already under \"%.64s\", and this may replace that or add to it; "
                         "list the day once, with all its spans",
                         hours_day_names[i], listed[i].entry->key);
            return;
        }
    }
}

static void read_days(struct reader *reader, const struct node *entry,
                      struct listed_days listed[DAYS_PER_WEEK])
{
    struct day_spans day = {0};
    unsigned days;

    if (!hours_parse_days(entry->key, &days)) {
        problems_add(reader->problems, entry->place,
                     "\"%.64s\" is neither \"closed\" nor days; write days as in mon, sat,sun or "
                     "mon-fri",
                     entry->key);
        return;
    }
    read_spans(reader, entry, &day);

    struct span *spans = pool_allocate(&reader->config->pool, day.count, sizeof *spans);

    memcpy(spans, day.spans, day.count * sizeof *spans);
    list_days(reader,
              &(struct listed_days){
                  .entry = entry, .days = days, .day = {.spans = spans, .span_count = day.count}},
              listed);
}

static void read_closed(struct reader *reader, const struct node *entry, struct hours_config *hours)
{
    const struct node *items;
    const size_t count = reader_items(reader, entry, &items);
    struct date_range *closed = pool_allocate(&reader->config->pool, count, sizeof *closed);
    struct error error;
    const char *text;

    if (count > CLOSED_MAX)
        problems_add(reader->problems, entry->place, "\"closed\" may have at most %d entries",
                     CLOSED_MAX);
    for (size_t i = 0; i < count; i++) {
        if (node_text(&items[i], &text, reader->problems) &&
            !hours_parse_dates(text, &closed[i], &error))
            problems_add(reader->problems, items[i].place, "\"%.64s\" %s", text, error.text);
    }
    hours->closed = closed;
    hours->closed_count = count;
}

static void read_entry(struct reader *reader, const struct node *entry, struct hours_config *hours)
{
    struct listed_days listed[DAYS_PER_WEEK] = {0};
    bool has_days = false;

    hours->name = pool_copy_text(&reader->config->pool, entry->key);
    if (entry->type != NODE_MAP) {
        problems_add(reader->problems, entry->place,
                     "\"%.64s\" stands where the name of some hours belongs, so it needs days such "
                     "as \"mon-fri: 07:30-22:00\" on the lines below it, indented further",
                     entry->key);
        return;
    }
    for (size_t i = 0; i < entry->count; i++) {
        const bool is_closed = strcasecmp(entry->children[i].key, "closed") == 0;

        has_days |= !is_closed;
        if (is_closed)
            read_closed(reader, &entry->children[i], hours);
        else
            read_days(reader, &entry->children[i], listed);
    }
    for (size_t i = 0; i < DAYS_PER_WEEK; i++)
        hours->week[i] = listed[i].day;
    if (!has_days)
        problems_add(reader->problems, entry->place,
                     "the hours \"%.64s\" list no day, so they would never open; add one, as in "
                     "\"daily: 07:30-22:00\"",
                     entry->key);
}

void hours_read(struct reader *reader, const struct node *section)
{
    struct config *config = reader->config;

    config->hours_count = reader_count_ids(reader, section);
    config->hours = pool_allocate(&config->pool, config->hours_count, sizeof *config->hours);
    for (size_t i = 0; i < config->hours_count; i++)
        read_entry(reader, &section->children[i], &config->hours[i]);
}

struct value hours_show_span(const struct span *span)
{
    const int end = span->end > MINUTES_PER_DAY ? span->end - MINUTES_PER_DAY : span->end;
    struct value shown;

    text_format(shown.text, sizeof shown.text, "%02d:%02d-%02d:%02d", span->start / 60,
                span->start % 60, end / 60, end % 60);
    return shown;
}

static void append_date(struct value *shown, int date, bool is_yearly)
{
    static const char *const months[] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                         "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
    const char *joint = value_is_known(shown) ? ".." : "";
    const time_t midnight = (time_t)date * MINUTES_PER_DAY * 60;
    struct tm parts = {0};

    gmtime_r(&midnight, &parts);
    if (is_yearly)
        text_append(shown->text, sizeof shown->text, "%s%d %s", joint, parts.tm_mday,
                    months[parts.tm_mon]);
    else
        text_append(shown->text, sizeof shown->text, "%s%04d-%02d-%02d", joint,
                    parts.tm_year + 1900, parts.tm_mon + 1, parts.tm_mday);
}

struct value hours_show_dates(const struct date_range *range)
{
    struct value shown = {0};

    append_date(&shown, range->first, range->is_yearly);
    if (range->last != range->first)
        append_date(&shown, range->last, range->is_yearly);
    return shown;
}
