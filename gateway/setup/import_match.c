/* Compares a row with the display that has its id already. An empty cell says nothing, so what a
 * scan filled in, or what was added on the page since, is no difference. */
#include <strings.h>

#include "base/json.h"
#include "base/text.h"
#include "gateway/setup/entry.h"
#include "gateway/setup/found_display.h"
#include "gateway/setup/import.h"

static bool is_same_word(const char *first, const char *second)
{
    struct problems ignored = {0};
    int64_t numbers[2];
    bool truths[2];

    if (text_parse_integer(first, INT32_MIN, INT32_MAX, &numbers[0]) &&
        text_parse_integer(second, INT32_MIN, INT32_MAX, &numbers[1]))
        return numbers[0] == numbers[1];

    const bool are_truths =
        node_boolean(&(struct node){.type = NODE_SCALAR, .key = "", .text = first}, &truths[0],
                     &ignored) &&
        node_boolean(&(struct node){.type = NODE_SCALAR, .key = "", .text = second}, &truths[1],
                     &ignored);

    problems_clear(&ignored);
    return are_truths ? truths[0] == truths[1] : text_alike(first, second);
}

static bool is_free_text(const char *key)
{
    return text_equal(key, "name") || text_equal(key, "area") || text_equal(key, COLUMN_LABELS) ||
           text_equal(key, "password") || text_equal(key, "password_file") ||
           text_equal(key, "username");
}

/* Whether `saved` has all that `wanted` says. */
static bool holds(const cJSON *saved, const cJSON *wanted, bool is_exact)
{
    if (cJSON_IsString(saved) && cJSON_IsArray(wanted) && cJSON_GetArraySize(wanted) == 1)
        wanted = wanted->child;
    if (!saved || saved->type != wanted->type)
        return false;
    if (cJSON_IsString(wanted))
        return is_exact ? text_equal(saved->valuestring, wanted->valuestring)
                        : is_same_word(saved->valuestring, wanted->valuestring);

    const cJSON *next = saved->child;

    for (const cJSON *item = wanted->child; item; item = item->next) {
        if (!holds(cJSON_IsArray(wanted) ? next : cJSON_GetObjectItem(saved, item->string), item,
                   is_exact))
            return false;
        next = next ? next->next : NULL;
    }
    return cJSON_IsObject(wanted) || !next;
}

static bool is_number(const char *text, unsigned expected)
{
    return text_parse_integer(text, expected, expected, &(int64_t){0});
}

static bool has_port(const struct config *config, const struct display_config *display,
                     const char *port)
{
    struct found_display found = {0};

    text_copy(found.model, sizeof found.model, display->exposed.profile->id);
    text_copy(found.port, sizeof found.port, port);
    text_format(found.address, sizeof found.address, "%u", display->address);
    return found_display_in(&found, config) == display;
}

/* Some keys have a default, or several spellings, so what is in force counts too. */
static bool is_in_force(const struct config *config, const struct display_config *display,
                        const cJSON *wanted)
{
    const char *key = wanted->string;
    const char *text = wanted->valuestring;
    struct error ignored;

    if (text_equal(key, "model"))
        return catalog_find(config->catalog, text, &ignored) == display->exposed.profile;
    if (text_equal(key, "port"))
        return has_port(config, display, text);
    if (text_equal(key, "address"))
        return is_number(text, display->address);
    if (text_equal(key, "baud"))
        return is_number(text, config->lines[display->line].port.baud);
    return text_equal(key, "name") && text_equal(text, display->name);
}

static void compare(struct import_row *row, const struct config *config,
                    const struct display_config *display, const struct document *document)
{
    const struct node *entry =
        document ? node_find(node_find(document_root(document), "displays"), display->id) : NULL;
    cJSON *saved = entry ? entry_from_node(entry) : NULL;
    char keys[512] = "";

    if (!text_equal(row->id, display->id))
        text_copy(keys, sizeof keys, COLUMN_ID);
    for (const cJSON *wanted = row->values->child; wanted; wanted = wanted->next) {
        const char *key = wanted->string;

        if (!holds(cJSON_GetObjectItem(saved, key), wanted,
                   is_free_text(key) || text_equal(key, "port")) &&
            !is_in_force(config, display, wanted))
            text_append(keys, sizeof keys, "%s%s", *keys ? ", " : "", key);
    }
    if (*keys)
        import_row_fail(row,
                        "%s is configured already, and differs in: %s; change the row, or edit %s",
                        display->id, keys, display->file);
    cJSON_Delete(saved);
}

void import_match(struct import *import, const struct config *config)
{
    struct problems ignored = {0};
    struct document *document = NULL;
    const char *file = NULL;

    for (size_t i = 0; i < config->display_count; i++) {
        const struct display_config *display = &config->displays[i];

        for (struct import_row *row = import->rows; row < import->rows + import->count; row++) {
            if (!import_row_is_new(row) || strcasecmp(row->id, display->id) != 0)
                continue;
            if (!text_equal(file, display->file)) {
                document_free(document);
                file = display->file;
                document = document_load(file, &ignored);
            }
            row->is_configured = true;
            compare(row, config, display, document);
        }
    }
    document_free(document);
    problems_clear(&ignored);
}
