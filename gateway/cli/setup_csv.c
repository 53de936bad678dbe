#include "gateway/cli/setup_csv.h"

#include <stdio.h>

#include "base/json.h"
#include "base/text.h"
#include "gateway/cli/question.h"
#include "gateway/cli/table.h"
#include "gateway/setup/import.h"
#include "gateway/setup/service.h"
#include "gateway/setup/store.h"

/* Returns how many rows are wrong. */
static size_t report_mistakes(const struct setup *setup, const struct import *import)
{
    size_t count = 0;

    for (const struct import_row *row = import->rows; row < import->rows + import->count; row++) {
        count += row->mistakes.count > 0;
        for (size_t i = 0; i < row->mistakes.kept; i++)
            log_error("%s, row %u%s%.64s%s: %s", setup_option(setup, "csv"), row->number,
                      *row->id ? " (" : "", row->id, *row->id ? ")" : "",
                      row->mistakes.messages[i]);
    }
    return count;
}

/* What only the installed service would trip over, and what only a scan could have told. */
static void check_alone(const struct setup *setup, struct import_row *row, bool is_scanning)
{
    const char *file = json_text(row->values, "password_file");
    struct error error;

    if (!is_scanning && !json_text(row->values, "model"))
        import_row_fail(row, "it has no model; give the name on its label, or leave out --no-scan");
    if (file && service_reads(setup->path) && !service_check_file(file, &error))
        import_row_fail(row, "%s", error.text);
}

static bool check_rows(const struct setup *setup, struct import *import, struct error *error)
{
    const bool is_scanning = !arguments_option(setup->arguments, "no-scan");

    import_match(import, setup->config);
    for (size_t i = 0; i < import->count; i++) {
        if (import_row_is_new(&import->rows[i]))
            check_alone(setup, &import->rows[i], is_scanning);
    }
    if (!import_check(import, setup->path, setup->main_text, error))
        return false;
    if (!is_scanning)
        return true;
    import_scan(import, setup->config);
    return import_check(import, setup->path, setup->main_text, error);
}

static void print_labels(const struct import *import)
{
    const char *before = "These columns become labels, which are published: ";
    bool has_any = false;

    for (size_t i = 0; i < import->sheet.rows[0].count; i++) {
        const struct column *column = &import->columns[i];

        if (column->part && text_equal(column->key, COLUMN_LABELS)) {
            printf("%s%s", has_any ? ", " : before, column->part);
            has_any = true;
        }
    }
    if (has_any)
        putchar('\n');
}

static void print_new_rows(const struct import *import)
{
    static const char *const headings[] = {"ID", "MODEL", "PORT", "ADDRESS", "NAME", NULL};
    static const char *const keys[] = {"model", "port", "address", "name", NULL};
    struct table *table = table_new_with_headings(headings);

    for (const struct import_row *row = import->rows; row < import->rows + import->count; row++) {
        if (!import_row_is_new(row))
            continue;
        table_add(table, TABLE_PLAIN, row->id);
        for (const char *const *key = keys; *key; key++)
            table_add(table, TABLE_PLAIN, json_text(row->values, *key));
    }
    table_print(table, stdout);
    table_free(table);
    print_labels(import);
}

static bool save(struct setup *setup, struct import *import, struct error *error)
{
    return import_save(import, setup->path, setup->main_text, error) ||
           (setup->main_text && !store_may_write_main(setup->path) &&
            setup_broker_adopt_file(setup, error) && import_save(import, setup->path, NULL, error));
}

static enum exit_status apply(const struct setup *setup)
{
    struct error error;

    if (!service_reads(setup->path)) {
        printf("Start the gateway with \"display2mqtt run -c %s\", or reload it.\n", setup->path);
    } else if (!service_reload(setup->main_text != NULL, &error)) {
        log_error("%s. The displays stay saved.", error.text);
        return EXIT_FAILED;
    } else {
        puts("The service has them now. \"sudo display2mqtt status\" shows which are online.");
    }
    return EXIT_DONE;
}

static enum exit_status give_up(const struct setup *setup, const struct import *import,
                                const char *reason)
{
    const size_t count = report_mistakes(setup, import);

    if (reason)
        log_error("%s", reason);
    if (count > 0)
        log_error("%zu of %zu rows cannot be added, so nothing was saved.", count, import->count);
    else
        log_error("Nothing was saved.");
    return EXIT_FAILED;
}

static enum exit_status add_rows(struct setup *setup, struct import *import)
{
    size_t new_count = 0;
    struct error error;

    if (!check_rows(setup, import, &error))
        return give_up(setup, import, error.text);
    for (size_t i = 0; i < import->count; i++) {
        if (import->rows[i].mistakes.count > 0)
            return give_up(setup, import, NULL);
        new_count += import_row_is_new(&import->rows[i]);
    }
    if (new_count < import->count)
        printf("%zu of %zu rows are configured already.\n", import->count - new_count,
               import->count);
    if (new_count == 0)
        return EXIT_DONE;
    print_new_rows(import);
    if (setup->may_ask && !question_confirm("Add them?", true))
        return give_up(setup, import, NULL);
    if (!save(setup, import, &error))
        return give_up(setup, import, error.text);
    printf("Saved %zu display%s.\n", new_count, new_count == 1 ? "" : "s");
    return apply(setup);
}

enum exit_status setup_csv(struct setup *setup)
{
    static const char *const others[] = {
        "port", "model", "address", "baud", "name", "id", "inputs", "display-password-file", NULL};
    struct import import;

    for (const char *const *option = others; *option; option++) {
        if (arguments_option(setup->arguments, *option))
            return usage_mistake(setup->arguments->usage,
                                 "--%s is for one display; with --csv, give the sheet a column",
                                 *option);
    }

    enum exit_status status =
        import_load(&import, setup_option(setup, "csv")) ? setup_broker(setup) : EXIT_USAGE;

    if (status == EXIT_DONE)
        status = add_rows(setup, &import);
    import_clear(&import);
    return status;
}
