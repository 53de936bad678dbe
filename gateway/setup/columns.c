#include "gateway/setup/columns.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/nearest.h"
#include "base/text.h"
#include "gateway/config/config.h"
#include "gateway/setup/typed_list.h"

#define BEFORE_PART " ._-:("
#define SHORT_KEY_MAX 6

static const struct place nowhere = {0};

static const char *const keys_with_parts[] = {COLUMN_LABELS, "keep", "poll", "wake", "watts", NULL};
static const char *const keys_with_lists[] = {"inputs", "exclude", NULL};
static const char *const keys_with_numbers[] = {"address", "baud", "watts", "timeout",
                                                "gap",     "poll", NULL};

static bool is_among(const char *key, const char *const *keys)
{
    while (*keys && !text_equal(key, *keys))
        keys++;
    return *keys != NULL;
}

static const char *find_key(const char *heading)
{
    for (const char *const *key = config_display_keys; *key; key++) {
        if (text_alike(heading, *key))
            return *key;
    }
    return text_alike(heading, COLUMN_ID) ? COLUMN_ID : NULL;
}

bool columns_is_key(const char *cell)
{
    return find_key(cell) != NULL;
}

/* "Keep picture mode" gives "picture_mode", and "Watts (on)" gives "on". A label keeps its spaces.
 */
static const char *make_part(struct pool *pool, const char *key, const char *typed)
{
    const bool is_label = strcmp(key, COLUMN_LABELS) == 0;
    char *part = pool_copy_text(pool, typed);

    text_clean(part);
    if (!is_label)
        part[strcspn(part, ")")] = '\0';
    for (char *at = part; *at; at++)
        *at = (char)(*at == ' ' && !is_label ? '_' : tolower((unsigned char)*at));
    return part;
}

static struct column read_heading(struct pool *pool, const char *heading)
{
    struct column column = {.heading = heading, .key = find_key(heading)};

    if (column.key || !*heading)
        return column;
    for (const char *const *key = keys_with_parts; *key; key++) {
        const size_t length = strlen(*key);
        const size_t gap =
            strncasecmp(heading, *key, length) == 0 ? strspn(heading + length, BEFORE_PART) : 0;

        if (gap > 0 && heading[length + gap]) {
            column.key = *key;
            column.part = make_part(pool, *key, heading + length + gap);
            return column;
        }
    }
    column.key = COLUMN_LABELS;
    column.part = make_part(pool, COLUMN_LABELS, heading);
    return column;
}

static void keep_letters(const char *text, char *letters, size_t size)
{
    *letters = '\0';
    for (; *text; text++) {
        if (isalnum((unsigned char)*text))
            text_append(letters, size, "%c", *text);
    }
}

/* One slip in a short key, or two in a long one. More would catch "date" and "rack". */
static const char *find_near_key(const char *heading)
{
    char word[LABEL_NAME_SIZE];
    char letters[LABEL_NAME_SIZE];

    keep_letters(heading, word, sizeof word);
    for (const char *const *key = config_display_keys; *key; key++) {
        struct nearest nearest = {.word = word};

        keep_letters(*key, letters, sizeof letters);
        nearest_consider(&nearest, letters);
        if (nearest.best && nearest.distance <= (strlen(letters) > SHORT_KEY_MAX ? 2U : 1U))
            return *key;
    }
    return NULL;
}

static bool sounds_secret(const char *name)
{
    static const char *const words[] = {"passw",    "passcode", "passphrase", "pwd",
                                        "secret",   "kennwort", "motdepasse", "wachtwoord",
                                        "contrase", NULL};
    char letters[2 * TITLE_SIZE];

    keep_letters(name, letters, sizeof letters);
    for (const char *const *word = words; *word; word++) {
        if (strcasestr(letters, *word))
            return true;
    }
    return text_alike(letters, "pw") || text_alike(letters, "pass") || text_alike(letters, "pin");
}

static void check_label(const struct column *column, struct problems *problems)
{
    const char *near = find_near_key(column->heading);

    if (sounds_secret(column->part))
        problems_add(problems, nowhere,
                     "the column \"%.64s\" would be published as a label; for the display's own "
                     "password name it \"password\", and otherwise delete it",
                     column->heading);
    else if (near && strcasecmp(column->heading, column->part) == 0)
        problems_add(problems, nowhere,
                     "the column \"%.64s\" nearly spells the key \"%s\"; correct it, or name it "
                     "\"" COLUMN_LABELS ".%.64s\" to publish it as a label",
                     column->heading, near, column->part);
    else if (strlen(column->part) >= LABEL_NAME_SIZE)
        problems_add(problems, nowhere, "the heading \"%.64s\" is too long; the limit is %d bytes",
                     column->heading, LABEL_NAME_SIZE - 1);
}

static const struct column *find_column(const struct column *columns, size_t count, const char *key,
                                        const char *part)
{
    for (size_t i = 0; i < count; i++) {
        if (text_equal(columns[i].key, key) && text_equal(columns[i].part, part))
            return &columns[i];
    }
    return NULL;
}

struct column *columns_read(struct sheet *sheet, struct problems *problems)
{
    const struct sheet_row header = sheet->count ? sheet->rows[0] : (struct sheet_row){0};
    struct column *columns = pool_allocate(&sheet->pool, header.count + 1, sizeof *columns);

    for (size_t i = 0; i < header.count && !problems_are_full(problems); i++) {
        columns[i] = read_heading(&sheet->pool, header.cells[i]);
        if (columns[i].key && find_column(columns, i, columns[i].key, columns[i].part))
            problems_add(problems, nowhere, "the column \"%.64s\" is there twice; delete one",
                         columns[i].heading);
        else if (columns[i].part && text_equal(columns[i].key, COLUMN_LABELS))
            check_label(&columns[i], problems);
    }
    if (!find_column(columns, header.count, COLUMN_ID, NULL))
        problems_add(problems, nowhere,
                     "no column is headed \"id\"; add one with a short name for each display, such "
                     "as lobby");
    if (!find_column(columns, header.count, "port", NULL))
        problems_add(problems, nowhere,
                     "no column is headed \"port\"; give that heading to the one with each "
                     "display's IP address or serial device");
    return columns;
}

static bool has_form(const char *text, const char *pattern)
{
    return fnmatch(pattern, text, FNM_EXTMATCH) == 0;
}

/* A spreadsheet may save 0.5 as 0,5 and 140 as 1.40E+02. */
static cJSON *read_number(const struct column *column, char *text, struct problems *problems)
{
    const bool has_exponent = has_form(text, "[0-9]?([.,]+([0-9]))[Ee]?([+-])?([0-9])[0-9]");
    char plain[32];

    if (has_exponent && strchr(text, ','))
        *strchr(text, ',') = '.';
    if (has_exponent && text_format(plain, sizeof plain, "%.15g", strtod(text, NULL)))
        return cJSON_CreateString(plain);
    if (text_equal(column->key, "watts") &&
        has_form(text, "[1-9]?([0-9])?([0-9])[.,][0-9][0-9][0-9]*([ Ww])"))
        problems_add(problems, nowhere,
                     "%s in \"%.64s\" may be thousands or a fraction; write a whole number without "
                     "a separator",
                     text, column->heading);
    else if (has_form(text, "+([0-9]),[0-9]?([0-9])*([ a-zA-Z])"))
        *strchr(text, ',') = '.';
    return cJSON_CreateString(text);
}

static cJSON *read_parts(const struct column *column, const char *text, struct problems *problems)
{
    cJSON *parts = typed_list_parse(text);

    for (const cJSON *part = parts->child; part; part = part->next) {
        if (!part->string || !*part->valuestring)
            problems_add(problems, nowhere,
                         "\"%.64s\" takes pairs such as \"name=value, name=value\"; or give each "
                         "a column of its own, headed %s.NAME",
                         column->heading, column->key);
        else if (text_equal(column->key, COLUMN_LABELS) && sounds_secret(part->string))
            problems_add(problems, nowhere, "the label \"%.64s\" would be published; delete it",
                         part->string);
    }
    return parts;
}

/* A cell may have several lines, which part the items of a list and are spaces elsewhere. */
static cJSON *read_cell(const struct column *column, const char *cell, struct problems *problems)
{
    const bool is_number = is_among(column->key, keys_with_numbers);

    if (is_among(column->key, keys_with_lists))
        return typed_list_parse(cell);
    if (!column->part && is_among(column->key, keys_with_parts) &&
        (strpbrk(cell, "=:") || !is_number))
        return read_parts(column, cell, problems);

    char *text = memory_copy_text(cell);

    for (char *at = text; !text_equal(column->key, "password") && (at = strpbrk(at, "\n\t"));)
        *at = ' ';

    cJSON *value = is_number ? read_number(column, text, problems) : cJSON_CreateString(text);

    free(text);
    return value;
}

static void add_part(cJSON *entry, const struct column *column, cJSON *value,
                     struct problems *problems)
{
    cJSON *whole = cJSON_GetObjectItemCaseSensitive(entry, column->key);

    if (!whole)
        whole = cJSON_AddObjectToObject(entry, column->key);
    if (cJSON_IsObject(whole) && !cJSON_HasObjectItem(whole, column->part)) {
        cJSON_AddItemToObject(whole, column->part, value);
        return;
    }
    problems_add(problems, nowhere,
                 "\"%.64s\" does not go with the column \"%s\"; give each part a column of its own",
                 column->heading, column->key);
    cJSON_Delete(value);
}

cJSON *columns_take_row(const struct sheet *sheet, const struct column *columns,
                        const struct sheet_row *row, struct problems *problems)
{
    const size_t width = sheet->rows[0].count;
    cJSON *entry = cJSON_CreateObject();

    if (row->count > width)
        problems_add(problems, nowhere,
                     "it has %zu cells, and the header %zu; give each column a heading, and put "
                     "quotes round a cell that holds the separator",
                     row->count, width);
    for (size_t i = 0; i < row->count && i < width; i++) {
        if (*row->cells[i] && columns[i].key && !columns[i].part)
            cJSON_AddItemToObject(entry, columns[i].key,
                                  read_cell(&columns[i], row->cells[i], problems));
    }
    for (size_t i = 0; i < row->count && i < width; i++) {
        if (*row->cells[i] && columns[i].part)
            add_part(entry, &columns[i], read_cell(&columns[i], row->cells[i], problems), problems);
    }
    return entry;
}
