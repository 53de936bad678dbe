/* display2mqtt restore: writes a backup to a display, or to each member of a group in turn.
 *
 * Settings depend on each other in ways that no manual lists: a preset resets the picture values,
 * and automatic brightness locks the backlight. So it writes those that steer others first, reads
 * everything again, and repeats with what still differs. */
#include <stdlib.h>
#include <sys/param.h>

#include "base/json.h"
#include "base/memory.h"
#include "gateway/cli/output.h"
#include "gateway/cli/restore_file.h"
#include "gateway/cli/restore_report.h"
#include "gateway/cli/stored.h"
#include "gateway/cli/subcommand.h"
#include "gateway/cli/target_option.h"

#define PASSES 3

enum precedence {
    PRECEDENCE_SELECTOR, /* such as the input, for which many displays keep their own presets */
    PRECEDENCE_PRESET,
    PRECEDENCE_VALUE,
    PRECEDENCE_SWITCH,
};

/* For one setting of the profile. */
struct attempt {
    bool was_written;
    struct error failure; /* of its last write, or empty */
};

/* What the command was asked to do. */
struct order {
    const struct document *backup;
    struct restore_options options;
    bool writes;
    bool is_json;
};

struct restoration {
    struct target *target;
    struct restore_file file;
    struct attempt *attempts; /* by setting index */
    size_t written;
    size_t unchanged;
};

/* A file may hold a fan's speed although its control is to be automatic, and writing that speed
 * would make it manual. Where the file does not say how the control is to be, it stays as it is. */
static void pass_over_side_effects(struct restoration *restoration)
{
    const struct profile *profile = restoration->target->exposed->profile;

    for (size_t i = 0; i < profile->setting_count; i++) {
        const struct operation *operation = profile->settings[i].operation;
        const struct setting *other = operation->also_set_setting;
        struct error reason;

        if (!other || !value_is_known(&restoration->file.values[i]))
            continue;

        struct value wanted = restoration->file.values[other->index];

        if (!value_is_known(&wanted))
            wanted = stored_value(restoration->target, other);
        if (value_is(&wanted, operation->also_set_value))
            continue;
        error_set(&reason, "writing it would change %s to %s", other->name,
                  operation->also_set_value);
        restore_file_skip(&restoration->file, &profile->settings[i], reason.text);
    }
}

static bool differs(const struct restoration *restoration, const struct setting *setting)
{
    const struct value *wanted = &restoration->file.values[setting->index];

    if (!value_is_known(wanted))
        return false;

    /* The gateway shows the value that it last wrote to a setting that cannot be read. That proves
     * nothing, since the display may have been reset or replaced since. */
    if (!setting->is_readable)
        return !restoration->attempts[setting->index].was_written;

    struct value present = stored_value(restoration->target, setting);

    return !value_is(&present, wanted->text);
}

/* Whether other settings depend on it, while it depends on no stored one. */
static bool is_selector(const struct setting *setting)
{
    const struct profile *profile = setting->operation->profile;

    if (setting->kind != KIND_SELECT || !setting->effect.dependents)
        return false;
    for (size_t i = 0; i < profile->setting_count; i++) {
        if (stored_is_setting(&profile->settings[i]) &&
            setting_depends_on(setting, &profile->settings[i]))
            return false;
    }
    return true;
}

static enum precedence precedence_of(const struct setting *setting)
{
    if (is_selector(setting))
        return PRECEDENCE_SELECTOR;
    if (setting->operation->is_shared)
        return PRECEDENCE_VALUE;
    if (setting->kind == KIND_SELECT || setting->kind == KIND_TEXT)
        return PRECEDENCE_PRESET;
    return setting->kind == KIND_SWITCH ? PRECEDENCE_SWITCH : PRECEDENCE_VALUE;
}

static void take_result(void *context, __attribute__((unused)) const char *display,
                        const struct result *result)
{
    const struct restoration *restoration = context;
    const struct profile *profile = restoration->target->exposed->profile;
    const struct setting *setting =
        result->setting ? profile_find_setting(profile, result->setting) : NULL;

    if (!setting)
        return;

    struct attempt *attempt = &restoration->attempts[setting->index];

    attempt->was_written |= result->outcome == OUTCOME_OK;
    error_set(&attempt->failure, "%s", result->message ? result->message : "");
}

/* `commands` has room for every setting. Returns how many differ. */
static size_t list_commands(const struct restoration *restoration, struct command *commands)
{
    const struct profile *profile = restoration->target->exposed->profile;
    size_t count = 0;

    for (enum precedence turn = PRECEDENCE_SELECTOR; turn <= PRECEDENCE_SWITCH; turn++) {
        for (size_t i = 0; i < profile->setting_count; i++) {
            const struct setting *setting = &profile->settings[i];

            if (precedence_of(setting) == turn && differs(restoration, setting))
                commands[count++] = (struct command){.setting = setting->name,
                                                     .value = restoration->file.values[i].text};
        }
    }
    return count;
}

static bool write_differences(struct restoration *restoration, struct error *error)
{
    struct target *target = restoration->target;
    struct command *commands =
        memory_allocate(target->exposed->profile->setting_count, sizeof *commands);
    bool is_reachable = true;

    for (unsigned pass = 0; pass < PASSES && is_reachable; pass++) {
        size_t count = list_commands(restoration, commands);

        if (count == 0)
            break;
        is_reachable = target_write(target, commands, count, take_result, restoration, error) &&
                       stored_read(target, error);
    }
    free(commands);
    return is_reachable;
}

/* After the writes: what still differs has failed. */
static void count_outcomes(struct restoration *restoration)
{
    const struct profile *profile = restoration->target->exposed->profile;

    for (size_t i = 0; i < profile->setting_count; i++) {
        const struct setting *setting = &profile->settings[i];
        const struct attempt *attempt = &restoration->attempts[i];
        const struct value *wanted = &restoration->file.values[i];
        const char *state = target_state(restoration->target, setting);
        struct error cause = attempt->failure;

        if (!differs(restoration, setting)) {
            restoration->written += attempt->was_written;
            restoration->unchanged += !attempt->was_written && value_is_known(wanted);
            continue;
        }
        if (!cause.text[0])
            error_set(&cause, "it should be %s, but the display last reported %s", wanted->text,
                      state ? state : VALUE_UNKNOWN);
        restore_file_fail(&restoration->file, setting->name, wanted->text, cause.text);
    }
}

/* An array of {"setting", "now", "wanted"}, for the caller to delete. */
static cJSON *list_differences(const struct restoration *restoration)
{
    const struct profile *profile = restoration->target->exposed->profile;
    cJSON *differences = cJSON_CreateArray();

    for (size_t i = 0; i < profile->setting_count; i++) {
        const struct setting *setting = &profile->settings[i];

        if (!differs(restoration, setting))
            continue;

        const struct value present = stored_value(restoration->target, setting);
        cJSON *entry = cJSON_CreateObject();

        json_add_text(entry, "setting", setting->name);
        json_add_text(entry, "now",
                      setting->is_readable && value_is_known(&present) ? present.text : NULL);
        json_add_text(entry, "wanted", restoration->file.values[i].text);
        cJSON_AddItemToArray(differences, entry);
    }
    return differences;
}

/* A value that the display does not report now is not known to differ, nor to be right. */
static void fail_unreported(struct restoration *restoration)
{
    const struct profile *profile = restoration->target->exposed->profile;

    for (size_t i = 0; i < profile->setting_count; i++) {
        const struct setting *setting = &profile->settings[i];
        struct value *wanted = &restoration->file.values[i];

        if (value_is_known(wanted) && !target_state(restoration->target, setting)) {
            restore_file_fail(&restoration->file, setting->name, wanted->text,
                              "the display does not report it now");
            *wanted = (struct value){0};
        }
    }
}

static void add_error(cJSON *report, const struct error *error)
{
    log_error("%s", error->text);
    json_add_text(report, "error", error->text);
}

/* Returns a report as in restore_report.h. */
static cJSON *carry_out(struct restoration *restoration, const struct order *order)
{
    cJSON *report = cJSON_CreateObject();
    struct error error;

    if (!stored_read(restoration->target, &error)) {
        add_error(report, &error);
        return report;
    }
    stored_warn_if_off(restoration->target);
    pass_over_side_effects(restoration);
    if (order->options.only_compares)
        fail_unreported(restoration);
    cJSON_AddItemToObject(report, "differences", list_differences(restoration));

    const bool is_reachable = !order->writes || write_differences(restoration, &error);

    if (order->writes)
        count_outcomes(restoration);
    cJSON_AddItemToObject(report, "skipped", cJSON_Duplicate(restoration->file.skipped, true));
    cJSON_AddItemToObject(report, "failed", cJSON_Duplicate(restoration->file.failed, true));
    if (order->writes) {
        cJSON_AddNumberToObject(report, "written", (double)restoration->written);
        cJSON_AddNumberToObject(report, "unchanged", (double)restoration->unchanged);
    }
    if (!is_reachable)
        add_error(report, &error);
    return report;
}

/* NULL if the backup is unusable. */
static cJSON *restore_display(struct target *target, const struct order *order)
{
    struct restoration restoration = {
        .target = target,
        .attempts =
            memory_allocate(target->exposed->profile->setting_count, sizeof(struct attempt)),
    };
    cJSON *report = restore_file_sort(&restoration.file, order->backup, target, &order->options)
                        ? carry_out(&restoration, order)
                        : NULL;

    restore_file_clear(&restoration.file);
    free(restoration.attempts);
    return report;
}

static enum exit_status restore_alone(struct target *target, const struct order *order)
{
    cJSON *report = restore_display(target, order);

    if (!report)
        return EXIT_USAGE;

    const enum exit_status status = restore_report_status(report, order->options.only_compares);

    if (order->is_json && cJSON_HasObjectItem(report, "differences"))
        output_json(cJSON_Duplicate(report, true));
    else
        restore_report_print(report);
    cJSON_Delete(report);
    return status;
}

/* Asks once whether the gateway is there, and not for each member. A process has one connection to
 * the broker at a time, so `group` itself stays unconnected. */
static bool is_served(const struct target *group, struct error *error)
{
    struct target *probe = target_through_broker(group->config, group->id, error);
    bool *is_wanted = memory_allocate(group->exposed->profile->setting_count, sizeof *is_wanted);
    const bool is_there = probe && target_read(probe, is_wanted, error);

    if (probe)
        target_close(probe);
    free(is_wanted);
    return is_there;
}

static enum exit_status restore_group(const struct target *group, const struct order *order)
{
    struct error error;

    if (!is_served(group, &error)) {
        log_error("%s", error.text);
        return EXIT_FAILED;
    }

    cJSON *whole = cJSON_CreateObject();
    cJSON *reports = cJSON_AddObjectToObject(whole, "displays");
    enum exit_status status = EXIT_DONE;

    for (size_t i = 0; i < group->group->member_count; i++) {
        const char *id = group->config->displays[group->group->members[i]].id;
        struct target *member = target_through_broker(group->config, id, &error);
        cJSON *report = restore_display(member, order);

        target_close(member);
        if (!report) {
            cJSON_Delete(whole);
            return EXIT_USAGE;
        }
        cJSON_AddItemToObject(reports, id, report);
        status = MAX(status, restore_report_status(report, order->options.only_compares));
    }
    if (order->is_json)
        output_json(cJSON_Duplicate(whole, true));
    else
        restore_report_print_group(reports);
    cJSON_Delete(whole);
    return status;
}

static enum exit_status restore(struct target *target, const struct arguments *arguments)
{
    struct document *backup = restore_file_read(arguments->operands[0]);
    const bool is_check = arguments_option(arguments, "check") != NULL;
    const struct order order = {
        .backup = backup,
        .options = {.takes_all = arguments_option(arguments, "all") != NULL,
                    .only_compares = is_check,
                    .group = target->group},
        .writes = !is_check && !arguments_option(arguments, "dry-run"),
        .is_json = arguments_option(arguments, "json") != NULL,
    };

    if (!backup)
        return EXIT_USAGE;

    const enum exit_status status =
        target->group ? restore_group(target, &order) : restore_alone(target, &order);

    document_free(backup);
    return status;
}

static enum exit_status run(const struct arguments *arguments)
{
    return target_option_run(arguments, &(struct target_task){.minimum_operands = 1,
                                                              .maximum_operands = 1,
                                                              .takes_groups = true,
                                                              .run = restore});
}

static const struct usage_option options[] = {
    TARGET_OPTIONS,
    {"dry-run", 'n', NULL, "show the differences, and write nothing"},
    {"check", 0, NULL, "write nothing, and exit with 3 if a setting differs"},
    {"all", 0, NULL, "also copy what belongs to one unit, or has another range"},
    {"json", 0, NULL, "print the differences and the outcome as JSON"},
    {0},
};

const struct subcommand subcommand_restore = {
    .name = "restore",
    .summary = "write a backup to a display or group, or compare with it",
    .usage =
        {
            .command = "display2mqtt restore",
            .operands = "ID FILE",
            .description = "Writes the settings of a backup that differ, and reports each that it "
                           "cannot.\nIt never touches power, the clock, keys or buttons. FILE may "
                           "be -.\n" TARGET_HELP,
            .examples = "  display2mqtt restore lobby lobby.json --dry-run\n"
                        "  display2mqtt restore wall tile.json --check\n"
                        "  display2mqtt backup lobby | display2mqtt restore hall -\n",
            .options = options,
            .maximum_operands = SIZE_MAX,
        },
    .run = run,
};
