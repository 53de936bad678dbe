/* The field type for days of the week, one bit each. In this file a set of days has Monday in
 * bit 0, whatever the display has there. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "codecs/fields/field.h"

#define DAY_COUNT 7U
#define EVERY_DAY 0x7FU
#define NO_DAY "Never"
#define SEPARATORS " ,;"

static const char *const short_names[] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun", NULL};

static void load(const struct field_source *source, struct setting *setting, struct field *field)
{
    const struct node *every_day = node_find(source->node, "every_day_bit");
    size_t first_day = 0;
    int64_t bit;

    if (!node_find(source->node, "bits"))
        field->mask = EVERY_DAY;
    if (field_highest_code(field) != EVERY_DAY)
        problems_add(source->problems, source->node->place,
                     "%s needs seven bits of one byte, as in bits: [0, 6]", setting->name);
    node_choice(node_find(source->node, "first_day"), short_names, &first_day, source->problems);
    field->first_day = (unsigned)first_day;
    if (!node_integer(every_day, 0, 7, &bit, source->problems))
        return;
    field->every_day_mask = (uint8_t)(1U << bit);
    if (field->every_day_mask & field->mask)
        problems_add(source->problems, every_day->place,
                     "\"every_day_bit\" must lie outside the seven bits of the days");
}

static void show(unsigned days, struct value *value)
{
    *value = value_of(days ? "" : NO_DAY);
    for (unsigned day = 0; day < DAY_COUNT; day++) {
        if (days & 1U << day)
            text_append(value->text, sizeof value->text, "%s%s", value_is_known(value) ? "," : "",
                        short_names[day]);
    }
}

/* Takes any two or more first letters of a day's name. */
static bool take_day(const char **text, unsigned *day)
{
    static const char *const names[] = {"monday", "tuesday",  "wednesday", "thursday",
                                        "friday", "saturday", "sunday"};
    const char *word = *text + strspn(*text, " ");
    size_t length = 0;

    while (isalpha((unsigned char)word[length]))
        length++;
    *text = word + length + strspn(word + length, " ");
    for (*day = 0; *day < DAY_COUNT; ++*day) {
        if (length >= 2 && strncasecmp(word, names[*day], length) == 0)
            return true;
    }
    return false;
}

bool value_parse_days(const char *text, unsigned *days)
{
    static const struct {
        const char *word;
        unsigned days;
    } words[] = {
        {NO_DAY, 0},        {"daily", EVERY_DAY}, {"every day", EVERY_DAY}, {"all", EVERY_DAY},
        {"weekdays", 0x1F}, {"weekend", 0x60},    {"weekends", 0x60},
    };

    for (size_t i = 0; i < ARRAY_LENGTH(words); i++) {
        *days = words[i].days;
        if (text_alike(text, words[i].word))
            return true;
    }
    *days = 0;
    do {
        unsigned day;

        if (!take_day(&text, &day))
            return false;

        unsigned last = day;

        if (*text == '-') {
            text++;
            if (!take_day(&text, &last))
                return false;
        }
        for (; day != last; day = (day + 1) % DAY_COUNT)
            *days |= 1U << day;
        *days |= 1U << last;
        text += strspn(text, SEPARATORS);
    } while (*text);
    return true;
}

static bool parse(const struct setting *setting, const char *text, struct value *value,
                  struct error *reason)
{
    unsigned days;

    (void)setting;
    (void)reason;
    if (!value_parse_days(text, &days))
        return false;
    show(days, value);
    return true;
}

static void describe(const struct setting *setting, char *buffer, size_t size)
{
    (void)setting;
    text_copy(buffer, size, "days such as Mon,Tue,Fri or Mon-Fri, or " NO_DAY);
}

static unsigned rotate(unsigned days, unsigned places)
{
    return (days << places | days >> (DAY_COUNT - places)) & EVERY_DAY;
}

static enum decoding decode(const struct setting *setting, struct bytes bytes, struct value *value)
{
    const struct field *field = setting->field;
    const unsigned days = rotate((unsigned)field_get_code(field, bytes.data), field->first_day);

    show(bytes.data[0] & field->every_day_mask ? EVERY_DAY : days, value);
    return DECODING_DONE;
}

static void encode(const struct setting *setting, const char *value, uint8_t *bytes)
{
    const struct field *field = setting->field;
    unsigned days;

    value_parse_days(value, &days);
    field_put_code(field, rotate(days, DAY_COUNT - field->first_day), bytes);
    bytes[0] &= (uint8_t)~field->every_day_mask;
    if (days == EVERY_DAY)
        bytes[0] |= field->every_day_mask;
}

const struct field_type field_days = {
    .name = "days",
    .kind = KIND_DAYS,
    .keys = (const char *const[]){"bits", "first_day", "every_day_bit", NULL},
    .sample = NO_DAY,
    .is_raw = true,
    .load = load,
    .parse = parse,
    .describe = describe,
    .decode = decode,
    .encode = encode,
};
