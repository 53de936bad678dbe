/* Scans each port of a sheet once, for all the rows that share it, and several ports at a time. */
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "gateway/setup/finder.h"
#include "gateway/setup/import.h"

#define SCANS_AT_A_TIME 32
#define PASSWORD_FILE_MAX 4096

struct survey {
    struct import *import;
    const struct config *config;
    uv_loop_t loop;
    struct port_scan *scans; /* by the index of each port's first row */
    struct port_scan **scan_of_row;
    size_t next_row;
    size_t port_count;
    size_t finished_count;
};

struct port_scan {
    struct survey *survey;
    const struct import_row *first;
    char addresses[1024];
    bool lacks_an_address;
};

static const struct profile *profile_of(const struct survey *survey, const struct import_row *row)
{
    const char *model = json_text(row->values, "model");
    struct error ignored;

    return model ? catalog_find(survey->config->catalog, model, &ignored) : NULL;
}

static bool has_address(const struct import_row *row, const struct found_display *found)
{
    const char *address = json_text(row->values, "address");
    int64_t number;

    return !address || !*found->address ||
           (text_parse_integer(address, 0, UINT16_MAX, &number) &&
            text_parse_integer(found->address, number, number, &number));
}

static void fill_in(cJSON *values, const char *key, const char *text)
{
    if (*text && !json_text(values, key))
        json_add_text(values, key, text);
}

static void explain_absence(struct import_row *row, const struct finder_result *result)
{
    const char *address = json_text(row->values, "address");

    if (result->needs_password)
        import_row_fail(row, "the display asks for a password, or refused this one; give it in the "
                             "column \"password\"");
    else
        import_row_fail(row,
                        "no display answered on %s%s%s; \"display2mqtt scan\" on that port says "
                        "more, and --no-scan adds the row unchecked",
                        json_text(row->values, "port"), address ? " at address " : "",
                        address ? address : "");
}

/* One family's commands mean something else to another, so a model that the display denies is a
 * mistake. */
static void take_findings(const struct survey *survey, struct import_row *row,
                          const struct finder_result *result)
{
    const struct profile *profile = profile_of(survey, row);
    const struct found_display *other = NULL;
    const struct found_display *found = NULL;
    size_t count = 0;

    for (size_t i = 0; i < result->count; i++) {
        const struct found_display *each = &result->displays[i];

        if (!has_address(row, each))
            continue;
        if (profile && *each->model && !text_equal(each->model, profile->id)) {
            other = each;
        } else {
            found = each;
            count++;
        }
    }
    if (!found && other) {
        import_row_fail(row, "the display says that it is %s, not %s", other->model, profile->id);
    } else if (!found) {
        explain_absence(row, result);
    } else if (count > 1) {
        import_row_fail(row, "%zu displays answer on %s; give the row its address and model", count,
                        found->port);
    } else if (!profile && !*found->model) {
        import_row_fail(row, "the display does not say what it is; give its model, which may be %s",
                        found->candidates);
    } else {
        cJSON_ReplaceItemInObject(row->values, "port", cJSON_CreateString(found->port));
        fill_in(row->values, "model", found->model);
        fill_in(row->values, "address", found->address);
        fill_in(row->values, "baud", found->baud);
        fill_in(row->values, "login", found->login);
    }
}

static void start_next(struct survey *survey);

static void on_progress(__attribute__((unused)) void *context,
                        __attribute__((unused)) const char *line)
{
}

static void on_finished(void *context, struct finder_result result)
{
    const struct port_scan *scan = context;
    struct survey *survey = scan->survey;

    log_info("Scanned %s (%zu of %zu)", json_text(scan->first->values, "port"),
             ++survey->finished_count, survey->port_count);
    for (size_t i = 0; i < survey->import->count; i++) {
        if (survey->scan_of_row[i] == scan)
            take_findings(survey, &survey->import->rows[i], &result);
    }
    free(result.displays);
    start_next(survey);
}

/* The caller frees it. */
static char *password_of(const struct import_row *row)
{
    const char *file = json_text(row->values, "password_file");
    struct error ignored;

    return file ? file_read(file, PASSWORD_FILE_MAX, &(size_t){0}, &ignored)
                : memory_copy_text(json_text(row->values, "password"));
}

static void start_next(struct survey *survey)
{
    static const struct finder_listener listener = {.progress = on_progress,
                                                    .finished = on_finished};

    while (survey->next_row < survey->import->count && !survey->scans[survey->next_row].first)
        survey->next_row++;
    if (survey->next_row == survey->import->count)
        return;

    struct port_scan *scan = &survey->scans[survey->next_row++];
    const cJSON *values = scan->first->values;
    const struct profile *profile = profile_of(survey, scan->first);
    const char *port = json_text(values, "port");
    char *password = password_of(scan->first);
    const struct finder_options options = {
        .port = port,
        .wire = profile ? profile->wire->name : NULL,
        .baud = strncmp(port, "tcp:", 4) == 0 ? NULL : json_text(values, "baud"),
        .password = password,
        .profile_dir = survey->config->profile_dir,
        .addresses = scan->lacks_an_address ? NULL : scan->addresses,
    };

    finder_start(&survey->loop, &options, &listener, scan);
    free(password);
}

static void plan_row(struct survey *survey, size_t index)
{
    const struct import_row *row = &survey->import->rows[index];
    const char *address = json_text(row->values, "address");
    struct port_scan *scan = survey->scans;
    int64_t number;

    while (scan < &survey->scans[index] &&
           !(scan->first &&
             text_equal(json_text(scan->first->values, "port"), json_text(row->values, "port"))))
        scan++;
    if (!scan->first) {
        *scan = (struct port_scan){.survey = survey, .first = row};
        survey->port_count++;
    }
    survey->scan_of_row[index] = scan;
    scan->lacks_an_address |= !address || !text_parse_integer(address, 0, UINT16_MAX, &number) ||
                              !text_append(scan->addresses, sizeof scan->addresses, "%s%d",
                                           *scan->addresses ? "," : "", (int)number);
}

void import_scan(struct import *import, const struct config *config)
{
    struct survey survey = {
        .import = import,
        .config = config,
        .scans = memory_allocate(import->count, sizeof *survey.scans),
        .scan_of_row = (struct port_scan **)memory_allocate(import->count, sizeof(void *)),
    };
    const int failure = uv_loop_init(&survey.loop);

    for (size_t i = 0; i < import->count; i++) {
        if (import_row_is_new(&import->rows[i]) && failure)
            import_row_fail(&import->rows[i], "the scan cannot start: %s", uv_strerror(failure));
        else if (import_row_is_new(&import->rows[i]))
            plan_row(&survey, i);
    }
    if (!failure) {
        for (int i = 0; i < SCANS_AT_A_TIME; i++)
            start_next(&survey);
        uv_run(&survey.loop, UV_RUN_DEFAULT);
        uv_loop_close(&survey.loop);
    }
    free((void *)survey.scan_of_row);
    free(survey.scans);
}
