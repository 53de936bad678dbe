/* display2mqtt get: reads settings and prints them. */
#include <stdlib.h>

#include "base/memory.h"
#include "gateway/bridge/payload_parts.h"
#include "gateway/cli/output.h"
#include "gateway/cli/subcommand.h"
#include "gateway/cli/target_option.h"

/* `is_wanted` goes by position among the exposed settings. */
static bool choose_settings(const struct exposed_settings *exposed,
                            const struct arguments *arguments, bool *is_wanted, struct error *error)
{
    for (size_t i = 0; i < exposed_count(exposed); i++) {
        const struct setting *setting = exposed_at(exposed, i);

        is_wanted[i] = arguments->operand_count == 0 && exposed_has(exposed, setting) &&
                       setting_has_state(setting);
    }
    for (size_t i = 0; i < arguments->operand_count; i++) {
        const struct setting *setting = exposed_find_any(exposed, arguments->operands[i], error);

        if (!setting)
            return false;
        if (!setting_has_state(setting))
            return error_set(error, "%s is a %s, and has no value to read", setting->name,
                             setting_kind_name(setting->kind));
        is_wanted[exposed_position(exposed, setting)] = true;
    }
    return true;
}

/* A display that is offline is no failure if only the gateway's own settings are wanted. */
static bool read_wanted(struct target *target, const bool *is_wanted, struct error *error)
{
    bool needs_display = false;
    unsigned own = 0;

    for (size_t i = 0; i < exposed_count(target->exposed); i++) {
        const struct setting *setting = exposed_at(target->exposed, i);

        if (is_wanted[i] && setting_is_own(setting))
            own |= OWN_BIT(setting->index);
        else
            needs_display |= is_wanted[i];
    }
    return ((own && !needs_display) || target_read(target, is_wanted, error)) &&
           target_read_own(target, own, error);
}

static void print_json(const struct target *target, const bool *is_wanted)
{
    cJSON *object = cJSON_CreateObject();

    for (size_t i = 0; i < exposed_count(target->exposed); i++) {
        const struct setting *setting = exposed_at(target->exposed, i);

        if (is_wanted[i])
            json_add_state(object, setting, target_state(target, setting));
    }
    output_json(object);
}

static void print_table(const struct target *target, const bool *is_wanted)
{
    struct table *table = table_new(2);

    for (size_t i = 0; i < exposed_count(target->exposed); i++) {
        const struct setting *setting = exposed_at(target->exposed, i);

        if (!is_wanted[i])
            continue;
        table_add(table, TABLE_PLAIN, setting->name);
        output_add_state(table, target_state(target, setting), setting->metadata->unit);
    }
    table_print(table, stdout);
    table_free(table);
}

static enum exit_status get(struct target *target, const struct arguments *arguments)
{
    bool *is_wanted = memory_allocate(exposed_count(target->exposed), sizeof *is_wanted);
    enum exit_status status = EXIT_DONE;
    struct error error;

    if (!choose_settings(target->exposed, arguments, is_wanted, &error))
        status = EXIT_USAGE;
    else if (!read_wanted(target, is_wanted, &error))
        status = EXIT_FAILED;
    else if (arguments_option(arguments, "json"))
        print_json(target, is_wanted);
    else
        print_table(target, is_wanted);
    if (status != EXIT_DONE)
        log_error("%s", error.text);
    free(is_wanted);
    return status;
}

static enum exit_status run(const struct arguments *arguments)
{
    static const struct target_task task = {
        .maximum_operands = SIZE_MAX, .takes_groups = true, .run = get};

    return target_option_run(arguments, &task);
}

static const struct usage_option options[] = {
    TARGET_OPTIONS,
    {"json", 0, NULL, "print one JSON object, typed as in telemetry"},
    {0},
};

const struct subcommand subcommand_get = {
    .name = "get",
    .summary = "read a display's settings",
    .usage =
        {
            .command = "display2mqtt get",
            .operands = "ID [SETTING...]",
            .description = "Reads the settings from the display now, or all of them.\n" TARGET_HELP,
            .examples = "  display2mqtt get lobby volume temperature\n"
                        "  display2mqtt get --port /dev/ttyUSB0 --model neovo-pd --trace\n",
            .options = options,
            .maximum_operands = SIZE_MAX,
        },
    .run = run,
};
