#include "gateway/setup/import.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "gateway/setup/entry.h"
#include "gateway/setup/store.h"

/* The rows are checked as one file of this name, which has each row on the line of its number. */
#define DRAFT "the sheet"
#define ROWS_MAX 10000

void import_row_fail(struct import_row *row, const char *format, ...)
{
    char message[1024];
    va_list arguments;

    va_start(arguments, format);
    text_format_list(message, sizeof message, format, arguments);
    va_end(arguments);
    problems_add(&row->mistakes, (struct place){0}, "%s", message);
}

bool import_row_is_new(const struct import_row *row)
{
    return !row->is_configured && row->mistakes.count == 0;
}

/* A bare host gets its scheme, and a path must hold from displays.d too. */
static void complete_paths(cJSON *values)
{
    const char *port = json_text(values, "port");
    const char *file = json_text(values, "password_file");
    struct found_display found;
    char path[PATH_MAX];

    if (port) {
        found_display_set_port(&found, port);
        cJSON_ReplaceItemInObject(values, "port", cJSON_CreateString(found.port));
    }
    if (file && *file != '/' && getcwd(path, sizeof path)) {
        text_append(path, sizeof path, "/%s", file);
        cJSON_ReplaceItemInObject(values, "password_file", cJSON_CreateString(path));
    }
}

static void take_row(struct import *import, const struct sheet_row *cells)
{
    struct import_row *row = &import->rows[import->count++];

    row->number = cells->number;
    row->values = columns_take_row(&import->sheet, import->columns, cells, &row->mistakes);

    const char *id = json_text(row->values, COLUMN_ID);

    row->id = pool_copy_text(&import->sheet.pool, id ? id : "");
    cJSON_DeleteItemFromObject(row->values, COLUMN_ID);
    complete_paths(row->values);
    if (!*row->id)
        import_row_fail(row, "it has no id");
    if (strlen(row->id) >= ID_SIZE)
        import_row_fail(row, "an id can have at most %d characters", ID_SIZE - 1);
    if (!json_text(row->values, "port"))
        import_row_fail(row, "it has no port");
    for (const struct import_row *other = import->rows; other < row && *row->id; other++) {
        if (strcasecmp(other->id, row->id) == 0) {
            import_row_fail(row, "row %u has the same id", other->number);
            break;
        }
    }
}

static void warn_of_unheaded_columns(const struct import *import)
{
    const struct sheet *sheet = &import->sheet;

    for (size_t column = 0; column < sheet->rows[0].count; column++) {
        bool has_text = false;

        for (size_t i = 1; i < sheet->count && !import->columns[column].key; i++)
            has_text |= column < sheet->rows[i].count && *sheet->rows[i].cells[column];
        if (has_text)
            log_warning("Column %zu has no heading, and is left out.", column + 1);
    }
}

bool import_load(struct import *import, const char *sheet_path)
{
    struct sheet *sheet = &import->sheet;
    struct problems problems = {0};

    *import = (struct import){0};
    if (!sheet_load(sheet, sheet_path, columns_is_key, &problems)) {
        problems_log(&problems);
        problems_clear(&problems);
        return false;
    }
    import->columns = columns_read(sheet, &problems);
    if (problems.count == 0 && (sheet->count == 1 || sheet->count > ROWS_MAX + 1))
        problems_add(&problems, (struct place){0}, "it must have 1 to %d rows below its header",
                     ROWS_MAX);
    for (size_t i = 0; i < problems.kept; i++)
        log_error("%s: %s", sheet_path, problems.messages[i]);

    const bool is_usable = problems.count == 0;

    problems_clear(&problems);
    if (!is_usable)
        return false;
    warn_of_unheaded_columns(import);
    import->rows = memory_allocate(sheet->count, sizeof *import->rows);
    for (size_t i = 1; i < sheet->count; i++)
        take_row(import, &sheet->rows[i]);
    return true;
}

void import_clear(struct import *import)
{
    for (size_t i = 0; i < import->count; i++) {
        cJSON_Delete(import->rows[i].values);
        problems_clear(&import->rows[i].mistakes);
    }
    free(import->rows);
    sheet_clear(&import->sheet);
    *import = (struct import){0};
}

/* JSON is YAML, but YAML ends a line at some characters that JSON leaves as they are. */
static void print_on_one_line(FILE *file, const char *json)
{
    for (; *json; json++) {
        if (strncmp(json, "\xE2\x80\xA8", 3) == 0 || strncmp(json, "\xE2\x80\xA9", 3) == 0) {
            (void)fputs("\\n", file);
            json += 2;
        } else if (strncmp(json, "\xC2\x85", 2) == 0) {
            (void)fputs("\\n", file);
            json++;
        } else {
            (void)fputc(*json, file);
        }
    }
}

static char *make_draft(const struct import *import)
{
    char *text = NULL;
    size_t length;
    FILE *file = memory_require(open_memstream(&text, &length));
    unsigned line = 1;

    (void)fputs("displays:", file);
    for (const struct import_row *row = import->rows; row < import->rows + import->count; row++) {
        if (!import_row_is_new(row) || !json_text(row->values, "model"))
            continue;

        char *id = json_finish(cJSON_CreateString(row->id));
        char *values = json_finish(cJSON_Duplicate(row->values, true));

        for (; line < row->number; line++)
            (void)fputc('\n', file);
        (void)fputs("  ", file);
        print_on_one_line(file, id);
        (void)fputs(": ", file);
        print_on_one_line(file, values);
        free(id);
        free(values);
    }
    return memory_require(fclose(file) == 0 ? text : NULL);
}

/* The row that a message such as "the sheet:5: CAUSE" is about, or NULL. */
static struct import_row *find_row(const struct import *import, const char *message,
                                   const char **cause)
{
    char *rest;

    if (strncmp(message, DRAFT ":", strlen(DRAFT ":")) != 0)
        return NULL;

    const unsigned long number = strtoul(message + strlen(DRAFT ":"), &rest, 10);

    *cause = rest + strspn(rest, ": ");
    for (size_t i = 0; i < import->count; i++) {
        if (import->rows[i].number == number)
            return &import->rows[i];
    }
    return NULL;
}

/* Returns whether a row that seemed good was found wrong. */
static bool blame_rows(struct import *import, const struct problems *problems)
{
    bool has_news = false;
    const char *cause;

    for (size_t i = 0; i < problems->kept; i++) {
        struct import_row *row = find_row(import, problems->messages[i], &cause);

        if (!row)
            continue;
        has_news |= import_row_is_new(row);
        import_row_fail(row, "%s", cause);
    }
    return has_news;
}

/* One reading keeps only so many problems. So the wrong rows are left out, and it is read again. */
static struct config *load_good_rows(struct import *import, const char *path, const char *main_text,
                                     struct error *error)
{
    struct config *config = NULL;

    for (bool has_news = true; has_news && !config;) {
        char *text = make_draft(import);
        const struct config_draft draft = {
            .main_text = main_text, .display_path = DRAFT, .display_text = text};
        struct problems problems = {0};

        config = config_load_draft(path, &draft, &problems);
        has_news = blame_rows(import, &problems);
        if (!config)
            error_set(error, "%s", problems.messages[0]);
        problems_clear(&problems);
        free(text);
    }
    return config;
}

static void check_file_name(struct import_row *row, const char *path)
{
    char *file = entry_path(path, "displays", row->id);

    if (lstat(file, &(struct stat){0}) == 0)
        import_row_fail(row, "%s exists already; delete it, or choose another id", file);
    free(file);
}

static struct config *check(struct import *import, const char *path, const char *main_text,
                            struct error *error)
{
    struct config *config = load_good_rows(import, path, main_text, error);

    for (size_t i = 0; i < import->count; i++) {
        if (import_row_is_new(&import->rows[i]))
            check_file_name(&import->rows[i], path);
    }
    return config;
}

bool import_check(struct import *import, const char *path, const char *main_text,
                  struct error *error)
{
    struct config *config = check(import, path, main_text, error);
    const bool is_checked = config != NULL;

    config_free(config);
    return is_checked;
}

static bool write_row(const struct import_row *row, const char *path, struct error *error)
{
    char *file = entry_path(path, "displays", row->id);
    char *text = entry_format("displays", row->id, row->values);
    const bool is_written =
        store_write(path, file, text, json_text(row->values, "password") != NULL, error);

    free(text);
    free(file);
    return is_written;
}

static void take_back(const struct import *import, size_t count, const char *path)
{
    for (size_t i = 0; i < count; i++) {
        char *file = entry_path(path, "displays", import->rows[i].id);

        if (import_row_is_new(&import->rows[i]))
            unlink(file);
        free(file);
    }
}

static bool write_rows(const struct import *import, const char *path, const char *main_text,
                       struct error *error)
{
    size_t done = 0;

    while (done < import->count &&
           (!import_row_is_new(&import->rows[done]) || write_row(&import->rows[done], path, error)))
        done++;
    if (done == import->count && (!main_text || store_write(path, path, main_text, true, error)))
        return true;
    take_back(import, done, path);
    return false;
}

static bool check_and_write(struct import *import, const char *path, const char *main_text,
                            struct error *error)
{
    if (main_text && !store_may_write_main(path))
        return error_set(error, "%s was written in the meantime, and stays as it is", path);

    struct config *config = check(import, path, main_text, error);
    bool is_sound = config != NULL;
    const char *cause;

    for (size_t i = 0; config && i < config->warnings.kept; i++) {
        const struct import_row *row = find_row(import, config->warnings.messages[i], &cause);

        if (row)
            log_warning("Row %u (%s): %s", row->number, row->id, cause);
    }
    config_free(config);
    for (size_t i = 0; i < import->count && is_sound; i++) {
        if (import->rows[i].mistakes.count > 0)
            is_sound = error_set(error, "the configuration has changed in the meantime");
    }
    return is_sound && write_rows(import, path, main_text, error);
}

bool import_save(struct import *import, const char *path, const char *main_text,
                 struct error *error)
{
    int lock;

    if (main_text)
        store_make_folder_for(path);

    const bool is_saved =
        store_lock(path, &lock, error) && check_and_write(import, path, main_text, error);

    store_unlock(lock);
    return is_saved;
}
