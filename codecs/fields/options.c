#include "codecs/fields/options.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "codecs/items.h"
#include "codecs/pattern.h"

#define RUN_MARK " .. "
#define DIGITS "0123456789"

struct table {
    const struct field_source *source;
    const struct field *field;
    const struct node *without;      /* labels to pass over, or NULL */
    const struct node *read_options; /* or NULL */
    struct option options[FIELD_OPTIONS_MAX];
    size_t count;
};

/* One end of a run: "10 s" with the code 01. */
struct run_end {
    char label[NAME_SIZE];
    size_t number_at;
    const char *suffix;
    int64_t number;
    int64_t code;
};

static bool parse_text_code(const struct table *table, const char *text, struct place place,
                            struct option *option)
{
    if (!*text || strlen(text) >= NAME_SIZE) {
        problems_add(table->source->problems, place,
                     "an option's code must be text of 1 to %d bytes", NAME_SIZE - 1);
        return false;
    }
    option->code = spelt_code(text_bytes(text));
    option->text = pool_copy_text(table->source->pool, text);
    return true;
}

static bool parse_code(const struct table *table, const char *text, struct place place,
                       struct option *option)
{
    const struct field *field = table->field;
    uint64_t *code = &option->code;

    if (field->coding == CODING_TEXT)
        return parse_text_code(table, text, place, option);
    if (field->coding == CODING_ASCII && strlen(text) == field->size) {
        *code = field_get_code(field, (const uint8_t *)text);
        return true;
    }
    if (field->coding == CODING_ASCII) {
        problems_add(table->source->problems, place,
                     "the code \"%.20s\" must have %zu characters, the setting's size", text,
                     field->size);
        return false;
    }
    if (pattern_parse_hex(text, field_highest_code(field), code))
        return true;
    problems_add(table->source->problems, place,
                 "the code \"%.20s\" must be hex from 00 to %02" PRIX64, text,
                 field_highest_code(field));
    return false;
}

static const char *label_fault(const char *label)
{
    char clean[NAME_SIZE];

    if (!text_copy(clean, sizeof clean, label))
        return "is too long; the limit is 63 bytes";
    text_clean(clean);
    if (!label[strspn(label, " _-")] || strcmp(text_trim(clean), label) != 0)
        return "must be printable text on one line";
    if (text_alike(label, VALUE_UNKNOWN))
        return "would read as an unknown value; call it \"Off\", or list its code in \"unknown\"";
    if (text_equal(label, VALUE_TOGGLE))
        return "is a command for switches; give it another name";
    return NULL;
}

static bool is_left_out(const struct table *table, const char *label)
{
    for (size_t i = 0; label && i < items_count(table->without); i++) {
        if (value_names_label(items_at(table->without, i)->text, label))
            return true;
    }
    return false;
}

static bool is_distinct(const struct table *table, const struct option *option, struct place place)
{
    for (size_t i = 0; i < table->count; i++) {
        const struct option *other = &table->options[i];

        if (other->code == option->code && !(other->is_write_only && option->is_alias)) {
            problems_add(table->source->problems, place,
                         "\"%s\" has the same code as \"%s\"; give each code once",
                         option->label ? option->label : "unknown",
                         other->label ? other->label : "unknown");
            return false;
        }
        if (option->label && other->label && !option->is_alias &&
            value_names_label(option->label, other->label)) {
            problems_add(table->source->problems, place,
                         "the labels \"%s\" and \"%s\" are too alike to tell apart; rename one, "
                         "or give one label a list of codes",
                         option->label, other->label);
            return false;
        }
    }
    return true;
}

static bool add_option(struct table *table, struct option option, struct place place)
{
    const char *fault = option.label ? label_fault(option.label) : NULL;

    if (is_left_out(table, option.label))
        return true;
    option.is_write_only =
        option.label && !option.is_alias && node_find(table->read_options, option.label);
    if (fault) {
        problems_add(table->source->problems, place, "the label \"%.70s\" %s", option.label, fault);
        return false;
    }
    if (table->count == FIELD_OPTIONS_MAX) {
        problems_add(table->source->problems, place, "a setting can have at most %d codes",
                     FIELD_OPTIONS_MAX);
        return false;
    }
    if (!is_distinct(table, &option, place))
        return false;
    if (option.label)
        option.label = pool_copy_text(table->source->pool, option.label);
    table->options[table->count++] = option;
    return true;
}

static bool add_codes(struct table *table, const char *label, const struct node *codes,
                      bool are_aliases)
{
    if (items_count(codes) == 0 && label) {
        problems_add(table->source->problems, codes->place, "the option \"%.70s\" needs a code",
                     label);
        return false;
    }
    for (size_t i = 0; i < items_count(codes); i++) {
        struct option option = {.label = label, .is_alias = are_aliases || i > 0};

        if (!parse_code(table, items_at(codes, i)->text, codes->place, &option) ||
            !add_option(table, option, codes->place))
            return false;
    }
    return true;
}

/* The text before the run's mark, or after it. */
static bool take_half(const char *text, bool is_last, char half[NAME_SIZE])
{
    const char *mark = strstr(text, RUN_MARK);

    if (!mark)
        return false;
    return is_last ? text_copy(half, NAME_SIZE, mark + strlen(RUN_MARK))
                   : text_format(half, NAME_SIZE, "%.*s", (int)(mark - text), text);
}

/* Where the number that counts up starts: the first one in which the two labels differ. */
static size_t find_counter(const char *key)
{
    const char *mark = strstr(key, RUN_MARK);
    const char *last = mark ? mark + strlen(RUN_MARK) : key;
    size_t at = strcspn(key, DIGITS);

    for (size_t i = 0; key + i < mark && key[i] == last[i]; i++) {
        if (!strchr(DIGITS, key[i]) && key[i + 1] && strchr(DIGITS, key[i + 1]))
            at = i + 1;
    }
    return at;
}

static bool parse_run_end(const struct field *field, const struct node *run, bool is_last,
                          struct run_end *end)
{
    char text[NAME_SIZE];
    uint64_t code;

    if (!take_half(run->key, is_last, end->label))
        return false;
    end->number_at = find_counter(run->key);
    if (end->number_at > strlen(end->label))
        return false;

    const char *number = end->label + end->number_at;

    end->suffix = number + strspn(number, DIGITS);
    text_format(text, sizeof text, "%.*s", (int)(end->suffix - number), number);
    if (!text_parse_integer(text, 0, INT32_MAX, &end->number) ||
        !take_half(run->text, is_last, text))
        return false;
    if (field->coding != CODING_BINARY)
        return text_parse_integer(text, 0, field_highest_number(field), &end->code);
    if (!pattern_parse_hex(text, field_highest_code(field), &code))
        return false;
    end->code = (int64_t)code;
    return true;
}

static bool is_even_run(const struct run_end *first, const struct run_end *last)
{
    return strncmp(first->label, last->label, first->number_at) == 0 &&
           strcmp(first->suffix, last->suffix) == 0 && first->code < last->code &&
           (last->number - first->number) % (last->code - first->code) == 0;
}

static void set_run_code(const struct table *table, int64_t number, struct option *option)
{
    uint8_t bytes[sizeof(uint64_t)] = {0};
    char text[NAME_SIZE];

    if (table->field->coding == CODING_TEXT) {
        text_format(text, sizeof text, "%0*" PRId64, (int)table->field->size, number);
        parse_text_code(table, text, table->source->node->place, option);
    } else {
        field_put_number(table->field, number, bytes, 0);
        option->code = field_get_code(table->field, bytes);
    }
}

static bool add_run(struct table *table, const struct node *run)
{
    struct run_end first;
    struct run_end last;

    if (!parse_run_end(table->field, run, false, &first) ||
        !parse_run_end(table->field, run, true, &last) || !is_even_run(&first, &last)) {
        problems_add(table->source->problems, run->place,
                     "the run \"%.70s\" must go in whole steps, one for each code, as in "
                     "10 s .. 900 s: 01 .. 5A",
                     run->key);
        return false;
    }

    const int64_t steps = last.code - first.code;
    const int64_t stride = (last.number - first.number) / steps;

    for (int64_t step = 0; step <= steps; step++) {
        char label[2 * NAME_SIZE];
        struct option option = {.label = label, .is_implied = step > 1 && step < steps};

        text_format(label, sizeof label, "%.*s%" PRId64 "%s", (int)first.number_at, first.label,
                    first.number + step * stride, first.suffix);
        set_run_code(table, first.code + step, &option);
        if (!add_option(table, option, run->place))
            return false;
    }
    return true;
}

static void add_map(struct table *table, const struct node *map)
{
    if (!node_is_map(map, table->source->problems))
        return;
    for (size_t i = 0; i < map->count; i++) {
        const struct node *entry = &map->children[i];

        if (!(strstr(entry->key, RUN_MARK) ? add_run(table, entry)
                                           : add_codes(table, entry->key, entry, false)))
            return;
    }
}

/* Where the options come from another file, a relative may have dropped the label already. */
static void check_without(const struct field_source *source, const struct node *without)
{
    const struct node *borrowed = source->borrowed_options;

    if (!node_find(source->node, "options_from")) {
        problems_add(source->problems, without->place, "\"without\" needs \"options_from\"");
        return;
    }
    if (!borrowed || borrowed->type != NODE_MAP || borrowed->place.file != without->place.file)
        return;
    for (size_t i = 0; i < items_count(without); i++) {
        const char *text = items_at(without, i)->text;
        bool is_found = false;

        for (size_t k = 0; k < borrowed->count; k++) {
            const char *label = borrowed->children[k].key;

            is_found = is_found || strstr(label, RUN_MARK) || value_names_label(text, label);
        }
        if (!is_found)
            problems_add(source->problems, without->place,
                         "\"without\" names \"%.70s\", which is not among the borrowed options",
                         text);
    }
}

static void add_read_options(struct table *table)
{
    const struct node *map = table->read_options;

    for (size_t i = 0; node_is_map(map, table->source->problems) && i < map->count; i++) {
        const struct node *entry = &map->children[i];
        const char *label = NULL;

        for (size_t k = 0; k < table->count; k++) {
            if (table->options[k].label && strcasecmp(table->options[k].label, entry->key) == 0)
                label = table->options[k].label;
        }
        if (!label)
            problems_add(table->source->problems, entry->place,
                         "\"read_options\" has \"%.70s\", which is not among the \"options\"",
                         entry->key);
        if (!label || !add_codes(table, label, entry, true))
            return;
    }
}

void options_load(const struct field_source *source, const struct node *own, struct field *field)
{
    struct table table = {
        .source = source, .field = field, .read_options = node_find(source->node, "read_options")};

    add_map(&table, own);
    table.without = node_find(source->node, "without");
    if (table.without)
        check_without(source, table.without);
    add_map(&table, source->borrowed_options);
    add_read_options(&table);
    add_codes(&table, NULL, node_find(source->node, "unknown"), field->coding == CODING_TEXT);

    field->options = memcpy(pool_allocate(source->pool, table.count, sizeof *table.options),
                            table.options, table.count * sizeof *table.options);
    field->option_count = table.count;
}
