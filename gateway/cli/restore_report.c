#include "gateway/cli/restore_report.h"

#include "base/json.h"
#include "gateway/cli/output.h"

static const char *const headings[] = {"DISPLAY", "SETTING", "NOW", "IN THE FILE", NULL};

static int count_of(const cJSON *report, const char *key)
{
    const cJSON *item = cJSON_GetObjectItemCaseSensitive(report, key);

    return cJSON_IsNumber(item) ? item->valueint : cJSON_GetArraySize(item);
}

static bool has_failure(const cJSON *report)
{
    return json_text(report, "error") || count_of(report, "failed") > 0;
}

enum exit_status restore_report_status(const cJSON *report, bool is_check)
{
    if (is_check && count_of(report, "differences") > 0)
        return EXIT_DIFFERENT;
    return has_failure(report) ? EXIT_FAILED : EXIT_DONE;
}

/* `id` is NULL in a table without that column. */
static void add_differences(struct table *table, const char *id, const cJSON *report)
{
    const cJSON *entry;

    cJSON_ArrayForEach(entry, cJSON_GetObjectItemCaseSensitive(report, "differences"))
    {
        if (id)
            table_add(table, TABLE_PLAIN, id);
        table_add(table, TABLE_PLAIN, json_text(entry, "setting"));
        output_add_state(table, json_text(entry, "now"), NULL);
        output_add_state(table, json_text(entry, "wanted"), NULL);
    }
}

static void print_counts(const cJSON *report)
{
    printf("%d written, %d already right, %d failed\n", count_of(report, "written"),
           count_of(report, "unchanged"), count_of(report, "failed"));
}

void restore_report_print(const cJSON *report)
{
    if (cJSON_HasObjectItem(report, "written")) {
        print_counts(report);
    } else if (count_of(report, "differences") > 0) {
        struct table *table = table_new_with_headings(headings + 1);

        add_differences(table, NULL, report);
        table_print(table, stdout);
        table_free(table);
    } else if (count_of(report, "skipped") > 0 || count_of(report, "failed") > 0) {
        puts("The display already matches the file, apart from the settings named above.");
    } else if (!has_failure(report)) {
        puts("The display already matches the file.");
    }
}

static void print_comparisons(const cJSON *reports)
{
    struct table *table = table_new_with_headings(headings);
    int differing = 0;
    int unknown = 0;

    for (const cJSON *report = reports->child; report; report = report->next) {
        add_differences(table, report->string, report);
        differing += count_of(report, "differences") > 0;
        unknown += count_of(report, "differences") == 0 && has_failure(report);
    }
    if (differing > 0)
        table_print(table, stdout);
    table_free(table);
    printf("%d as in the file, %d different, %d not fully compared\n",
           cJSON_GetArraySize(reports) - differing - unknown, differing, unknown);
}

void restore_report_print_group(const cJSON *reports)
{
    bool has_written = false;

    for (const cJSON *report = reports->child; report; report = report->next)
        has_written |= cJSON_HasObjectItem(report, "written");
    if (!has_written) {
        print_comparisons(reports);
        return;
    }
    for (const cJSON *report = reports->child; report; report = report->next) {
        printf("%s: ", report->string);
        if (cJSON_HasObjectItem(report, "written"))
            print_counts(report);
        else
            puts("not reached");
    }
}
