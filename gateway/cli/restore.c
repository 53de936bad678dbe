/* display2mqtt restore: writes a backup to a display.
 *
 * Settings depend on each other in ways that no manual lists: a preset resets the picture values,
 * and automatic brightness locks the backlight. So it writes those that steer others first, reads
 * everything again, and repeats with what still differs. */
#include <stdlib.h>

#include "base/json.h"
#include "base/memory.h"
#include "gateway/cli/output.h"
#include "gateway/cli/restore_file.h"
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

static void print_differences(const struct restoration *restoration, const cJSON *differences)
{
    static const char *const headings[] = {"SETTING", "NOW", "IN THE FILE", NULL};
    struct table *table = table_new_with_headings(headings);
    const cJSON *entry;

    cJSON_ArrayForEach(entry, differences)
    {
        table_add(table, TABLE_PLAIN, json_text(entry, "setting"));
        output_add_state(table, json_text(entry, "now"), NULL);
        output_add_state(table, json_text(entry, "wanted"), NULL);
    }
    if (differences->child)
        table_print(table, stdout);
    else if (restoration->file.skipped->child || restoration->file.failed->child)
        puts("The display already matches the file, apart from the settings named above.");
    else
        puts("The display already matches the file.");
    table_free(table);
}

static void print_json(const struct restoration *restoration, cJSON *differences, bool is_dry_run)
{
    cJSON *report = cJSON_CreateObject();

    cJSON_AddItemReferenceToObject(report, "differences", differences);
    cJSON_AddItemReferenceToObject(report, "skipped", restoration->file.skipped);
    cJSON_AddItemReferenceToObject(report, "failed", restoration->file.failed);
    if (!is_dry_run) {
        cJSON_AddNumberToObject(report, "written", (double)restoration->written);
        cJSON_AddNumberToObject(report, "unchanged", (double)restoration->unchanged);
    }
    output_json(report);
}

static enum exit_status carry_out(struct restoration *restoration,
                                  const struct arguments *arguments)
{
    const bool is_dry_run = arguments_option(arguments, "dry-run") != NULL;
    struct error error;

    if (!stored_read(restoration->target, &error)) {
        log_error("%s", error.text);
        return EXIT_FAILED;
    }
    stored_warn_if_off(restoration->target);
    pass_over_side_effects(restoration);

    cJSON *differences = list_differences(restoration);
    const bool is_reachable = is_dry_run || write_differences(restoration, &error);

    if (!is_dry_run)
        count_outcomes(restoration);
    if (arguments_option(arguments, "json"))
        print_json(restoration, differences, is_dry_run);
    else if (is_dry_run)
        print_differences(restoration, differences);
    else
        printf("%zu written, %zu already right, %d failed\n", restoration->written,
               restoration->unchanged, cJSON_GetArraySize(restoration->file.failed));
    cJSON_Delete(differences);
    if (!is_reachable)
        log_error("%s", error.text);
    return is_reachable && !restoration->file.failed->child ? EXIT_DONE : EXIT_FAILED;
}

static enum exit_status restore(struct target *target, const struct arguments *arguments)
{
    struct restoration restoration = {
        .target = target,
        .attempts =
            memory_allocate(target->exposed->profile->setting_count, sizeof(struct attempt)),
    };
    enum exit_status status = EXIT_USAGE;

    if (restore_file_load(&restoration.file, arguments->operands[0], target,
                          arguments_option(arguments, "all") != NULL))
        status = carry_out(&restoration, arguments);
    restore_file_clear(&restoration.file);
    free(restoration.attempts);
    return status;
}

static enum exit_status run(const struct arguments *arguments)
{
    return target_option_run(
        arguments,
        &(struct target_task){.minimum_operands = 1, .maximum_operands = 1, .run = restore});
}

static const struct usage_option options[] = {
    TARGET_OPTIONS,
    {"dry-run", 'n', NULL, "show the differences, and write nothing"},
    {"all", 0, NULL, "also copy what belongs to one unit, or has another range"},
    {"json", 0, NULL, "print the differences and the outcome as JSON"},
    {0},
};

const struct subcommand subcommand_restore = {
    .name = "restore",
    .summary = "write a backup to a display",
    .usage =
        {
            .command = "display2mqtt restore",
            .operands = "ID FILE",
            .description = "Writes the settings of a backup that differ, and reports each that it "
                           "cannot.\nIt never touches power, the clock, keys or buttons. FILE may "
                           "be -.\n" TARGET_HELP,
            .examples = "  display2mqtt restore lobby lobby.json --dry-run\n"
                        "  display2mqtt backup lobby | display2mqtt restore hall -\n",
            .options = options,
            .maximum_operands = SIZE_MAX,
        },
    .run = run,
};
