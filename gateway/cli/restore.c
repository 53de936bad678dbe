/* display2mqtt restore: writes a backup to a display.
 *
 * Settings depend on each other in ways that no manual lists: a preset resets the picture values,
 * and automatic brightness locks the backlight. So it writes those that steer others first, reads
 * everything again, and repeats with what still differs. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/document.h"
#include "base/memory.h"
#include "gateway/cli/output.h"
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
struct wanted_value {
    struct value value; /* unknown if the file has none */
    bool was_written;
    struct error failure; /* of its last write, or empty */
};

struct restoration {
    struct target *target;
    struct wanted_value *wanted_values;
    size_t failures;
};

static void report_failure(struct restoration *restoration, const char *name, const char *cause)
{
    log_error("%s cannot be restored: %s", name, cause);
    restoration->failures++;
}

static void take_entry(struct restoration *restoration, const struct node *entry)
{
    const struct exposed_settings *exposed = restoration->target->exposed;
    struct error error;
    const struct setting *setting = exposed_find(exposed, entry->key, &error);
    struct value value;

    if (entry->type == NODE_EMPTY)
        return;
    if (setting && setting->is_writable && !stored_is_setting(setting))
        log_warning("%s is passed over: restore leaves power, clocks, keys and buttons alone",
                    setting->name);
    else if (setting && setting->is_read_scaled)
        log_warning("%s is passed over: the display reports it on another scale than it takes; set "
                    "it on its own",
                    setting->name);
    else if (setting && !exposed_can_write(exposed, setting))
        report_failure(restoration, entry->key, "it can only be read");
    else if (!setting || !exposed_parse(exposed, setting, entry->text, &value, &error))
        report_failure(restoration, entry->key, error.text);
    else if (value_is(&value, VALUE_TOGGLE))
        report_failure(restoration, entry->key, "it must be ON or OFF");
    else
        restoration->wanted_values[setting->index].value = value;
}

/* Unlike a configuration, a backup may come from a pipe. */
static struct document *load_stream(FILE *stream, const char *name, struct problems *problems)
{
    uint8_t *content = memory_resize(NULL, DOCUMENT_SIZE_MAX + 1, 1);
    const size_t length = fread(content, 1, DOCUMENT_SIZE_MAX + 1, stream);
    struct document *document = NULL;

    if (ferror(stream))
        problems_add(problems, (struct place){.file = name}, "cannot be read: %s", strerror(errno));
    else
        document = document_parse(name, (struct bytes){content, length}, problems);
    free(content);
    return document;
}

static struct document *load_document(const char *path, struct problems *problems)
{
    struct stat status;
    FILE *pipe = stat(path, &status) == 0 && S_ISFIFO(status.st_mode) ? fopen(path, "re") : NULL;

    if (!pipe)
        return document_load(path, problems);

    struct document *document = load_stream(pipe, path, problems);

    (void)fclose(pipe);
    return document;
}

/* JSON is YAML, and that reader takes files as editors and shells really save them. */
static bool load_file(struct restoration *restoration, const char *path)
{
    struct problems problems = {0};
    const bool is_standard_input = strcmp(path, "-") == 0;
    const char *name = is_standard_input ? "standard input" : path;
    struct document *document =
        is_standard_input ? load_stream(stdin, name, &problems) : load_document(path, &problems);
    const struct node *root = document ? document_root(document) : NULL;

    if (root && (root->type != NODE_MAP || root->count == 0))
        problems_add(&problems, (struct place){.file = name},
                     "it holds no settings; give a backup of a display");

    bool is_sound = root && problems.count == 0;

    for (size_t i = 0; is_sound && i < root->count; i++)
        take_entry(restoration, &root->children[i]);
    problems_log(&problems);
    problems_clear(&problems);
    document_free(document);
    return is_sound;
}

/* A file may hold a fan's speed although its control is to be automatic, and writing that speed
 * would make it manual. Where the file does not say how the control is to be, it stays as it is. */
static void pass_over_side_effects(struct restoration *restoration)
{
    const struct profile *profile = restoration->target->exposed->profile;

    for (size_t i = 0; i < profile->setting_count; i++) {
        const struct operation *operation = profile->settings[i].operation;
        const struct setting *other = operation->also_set_setting;

        if (!other || !value_is_known(&restoration->wanted_values[i].value))
            continue;

        struct value wanted = restoration->wanted_values[other->index].value;

        if (!value_is_known(&wanted))
            wanted = stored_value(restoration->target, other);
        if (value_is(&wanted, operation->also_set_value))
            continue;
        log_warning("%s is passed over: writing it would change %s to %s",
                    profile->settings[i].name, other->name, operation->also_set_value);
        restoration->wanted_values[i].value = (struct value){0};
    }
}

static bool differs(const struct restoration *restoration, const struct setting *setting)
{
    const struct wanted_value *wanted_value = &restoration->wanted_values[setting->index];

    if (!value_is_known(&wanted_value->value))
        return false;

    /* What the gateway last wrote says nothing of a display that was reset or replaced since. */
    if (!setting->is_readable)
        return !wanted_value->was_written;

    struct value present = stored_value(restoration->target, setting);

    return !value_is(&present, wanted_value->value.text);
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

    struct wanted_value *wanted_value = &restoration->wanted_values[setting->index];

    wanted_value->was_written |= result->outcome == OUTCOME_OK;
    error_set(&wanted_value->failure, "%s", result->message ? result->message : "");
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
                commands[count++] = (struct command){
                    .setting = setting->name, .value = restoration->wanted_values[i].value.text};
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

static void report_outcome(struct restoration *restoration)
{
    const struct profile *profile = restoration->target->exposed->profile;
    size_t written = 0;
    size_t unchanged = 0;

    for (size_t i = 0; i < profile->setting_count; i++) {
        const struct setting *setting = &profile->settings[i];
        const struct wanted_value *wanted_value = &restoration->wanted_values[i];
        const char *state = target_state(restoration->target, setting);
        struct error cause = wanted_value->failure;

        if (!differs(restoration, setting)) {
            written += wanted_value->was_written;
            unchanged += !wanted_value->was_written && value_is_known(&wanted_value->value);
            continue;
        }
        if (!cause.text[0])
            error_set(&cause, "it should be %s, but the display last reported %s",
                      wanted_value->value.text, state ? state : VALUE_UNKNOWN);
        report_failure(restoration, setting->name, cause.text);
    }
    printf("%zu written, %zu already right, %zu failed\n", written, unchanged,
           restoration->failures);
}

static void print_differences(const struct restoration *restoration)
{
    static const char *const headings[] = {"SETTING", "NOW", "IN THE FILE", NULL};
    const struct profile *profile = restoration->target->exposed->profile;
    struct table *table = table_new_with_headings(headings);
    bool has_any = false;

    for (size_t i = 0; i < profile->setting_count; i++) {
        const struct setting *setting = &profile->settings[i];
        struct value present = stored_value(restoration->target, setting);

        if (!differs(restoration, setting))
            continue;
        has_any = true;
        table_add(table, TABLE_PLAIN, setting->name);
        output_add_state(
            table, setting->is_readable && value_is_known(&present) ? present.text : NULL, NULL);
        output_add_state(table, restoration->wanted_values[i].value.text, NULL);
    }
    if (has_any)
        table_print(table, stdout);
    else
        puts("The display already matches the file.");
    table_free(table);
}

static enum exit_status carry_out(struct restoration *restoration, bool is_dry_run)
{
    struct error error;
    bool is_reachable = stored_read(restoration->target, &error);

    if (is_reachable) {
        stored_warn_if_off(restoration->target);
        pass_over_side_effects(restoration);
    }
    if (is_reachable && is_dry_run) {
        print_differences(restoration);
    } else if (is_reachable) {
        is_reachable = write_differences(restoration, &error);
        report_outcome(restoration);
    }
    if (!is_reachable)
        log_error("%s", error.text);
    return is_reachable && !restoration->failures ? EXIT_DONE : EXIT_FAILED;
}

static enum exit_status restore(struct target *target, const struct arguments *arguments)
{
    struct restoration restoration = {
        .target = target,
        .wanted_values =
            memory_allocate(target->exposed->profile->setting_count, sizeof(struct wanted_value)),
    };
    enum exit_status status = EXIT_USAGE;

    if (load_file(&restoration, arguments->operands[0]))
        status = carry_out(&restoration, arguments_option(arguments, "dry-run"));
    free(restoration.wanted_values);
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
