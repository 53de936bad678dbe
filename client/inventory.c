#include "client/inventory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "codecs/value.h"

#define LABELS "labels"

const char *const inventory_states[] = {
    "power",         "input",    "problem",         "problem_detail", "model",
    "serial_number", "firmware", "operating_hours", "energy",         NULL};

/* Only power and input say something about this moment that an offline display cannot vouch for. */
static const char *state_of(const struct mirror *mirror, const char *id, const char *setting)
{
    const char *state = mirror_find(mirror, id, setting, TOPIC_STATE);

    if (text_equal(setting, "power") || text_equal(setting, "input"))
        return mirror_state(mirror, id, setting);
    return mirror_status(mirror)->is_online && !text_equal(state, VALUE_UNKNOWN) ? state : NULL;
}

cJSON *inventory_row(const struct mirror *mirror, const char *id)
{
    const bool is_online = mirror_status(mirror)->is_online;
    cJSON *meta = cJSON_Parse(mirror_find(mirror, id, NULL, TOPIC_META));
    cJSON *labels = cJSON_GetObjectItemCaseSensitive(meta, LABELS);
    cJSON *row = cJSON_CreateObject();

    json_add_text(row, "id", id);
    json_add_text(row, "name", json_text(meta, "name"));
    json_add_text(row, "area", json_text(meta, "area"));
    json_add_text(row, "availability",
                  is_online ? mirror_find(mirror, id, NULL, TOPIC_AVAILABILITY) : NULL);
    for (const char *const *setting = inventory_states; *setting; setting++)
        json_add_text(row, *setting, state_of(mirror, id, *setting));
    cJSON_AddItemToObject(
        row, LABELS, cJSON_IsObject(labels) ? cJSON_Duplicate(labels, true) : cJSON_CreateObject());
    cJSON_Delete(meta);
    return row;
}

static bool looks_like_formula(const char *text)
{
    text += strspn(text, " \t\r\n");
    if (*text == '-' && !text[1 + strspn(text + 1, "0123456789.")])
        return false;
    return *text && strchr("=+-@", *text);
}

/* Some spreadsheets split at ";" or a tab too, so a cell with one of them is quoted. */
static void print_cell(FILE *file, const char *text, bool is_first)
{
    const char *quote = text && strpbrk(text, ",;\t\"\r\n") ? "\"" : "";

    (void)fprintf(file, "%s%s%s", is_first ? "" : ",", quote,
                  text && looks_like_formula(text) ? "'" : "");
    for (; text && *text; text++) {
        if (*text == '"')
            (void)fputc('"', file);
        (void)fputc(*text, file);
    }
    (void)fputs(quote, file);
}

/* Each label once, as a key whose value is its heading. A label named like another column, such
 * as "model", is headed "labels.model". */
static cJSON *collect_labels(const cJSON *rows)
{
    cJSON *headings = cJSON_CreateObject();
    char heading[512];

    for (const cJSON *row = rows->child; row; row = row->next) {
        const cJSON *label;

        cJSON_ArrayForEach(label, cJSON_GetObjectItemCaseSensitive(row, LABELS))
        {
            text_format(heading, sizeof heading, "%s%s",
                        cJSON_HasObjectItem(row, label->string) ? LABELS "." : "", label->string);
            if (!json_text(headings, label->string))
                json_add_text(headings, label->string, heading);
        }
    }
    return headings;
}

/* Without a row, it prints the header. */
static void print_line(FILE *file, const cJSON *columns, const cJSON *labels, const cJSON *row)
{
    const cJSON *own_labels = cJSON_GetObjectItemCaseSensitive(row, LABELS);

    for (const cJSON *column = columns->child; column; column = column->next) {
        if (!cJSON_IsObject(column))
            print_cell(file, row ? json_text(row, column->string) : column->string,
                       column == columns->child);
    }
    for (const cJSON *label = labels->child; label; label = label->next)
        print_cell(file, row ? json_text(own_labels, label->string) : label->valuestring, false);
    (void)fputs("\r\n", file);
}

char *inventory_csv(const cJSON *rows)
{
    char *text = NULL;
    size_t length;
    FILE *file = memory_require(open_memstream(&text, &length));
    cJSON *labels = collect_labels(rows);

    if (rows->child)
        print_line(file, rows->child, labels, NULL);
    else
        (void)fputs("id,name\r\n", file);
    for (const cJSON *row = rows->child; row; row = row->next)
        print_line(file, rows->child, labels, row);
    cJSON_Delete(labels);
    return memory_require(fclose(file) == 0 ? text : NULL);
}
