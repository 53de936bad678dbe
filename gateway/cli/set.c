/* display2mqtt set: writes one setting, and succeeds once the display has acknowledged it. */
#include <stdio.h>

#include "base/text.h"
#include "gateway/bridge/payload_parts.h"
#include "gateway/cli/output.h"
#include "gateway/cli/subcommand.h"
#include "gateway/cli/target_option.h"
#include "mqtt/topics/topics.h"

struct tally {
    bool is_json;
    bool has_failed;
    bool is_mistake;
};

static void take_result(void *context, const char *display, const struct result *result)
{
    struct tally *tally = context;

    tally->has_failed |= result->outcome != OUTCOME_OK;
    tally->is_mistake |=
        result->outcome == OUTCOME_INVALID_VALUE || result->outcome == OUTCOME_UNKNOWN_SETTING;
    if (tally->is_json) {
        cJSON *object = json_result(result);

        json_add_text(object, "display", display);
        output_json(object);
    } else if (result->outcome == OUTCOME_OK) {
        printf("%s: %s %s\n", display, result->setting, result->value);
        if (result->is_assumed)
            log_warning("%s did not answer; it is assumed to be still off", display);
    } else {
        log_error("%s: %s (%s)", display,
                  result->message ? result->message : "a newer value replaced this one",
                  outcome_name(result->outcome));
    }
    if (result->reply && !tally->is_json)
        printf("%s: reply %s\n", display, result->reply);
}

static enum exit_status set(struct target *target, const struct arguments *arguments)
{
    const struct command command = {.setting = arguments->operands[0],
                                    .value = arguments->operands[1]};
    struct tally tally = {.is_json = arguments_option(arguments, "json")};
    struct error error;

    if (!text_is_utf8(text_bytes(command.setting)) || !text_is_utf8(text_bytes(command.value)))
        return usage_mistake(arguments->usage, "the setting and its value must be UTF-8 text");

    /* The gateway does not take these keys for settings, so it would send no result for them. */
    if ((text_equal(command.setting, KEY_TRANSACTION) || text_equal(command.setting, KEY_BACKUP)) &&
        !exposed_find(target->exposed, command.setting, &error))
        return usage_mistake(arguments->usage, "%s", error.text);
    if (!target_write(target, &command, 1, take_result, &tally, &error)) {
        log_error("%s", error.text);
        return EXIT_FAILED;
    }

    /* In a group it is no mistake that some members lack a setting. */
    if (tally.is_mistake && !target->group)
        return EXIT_USAGE;
    return tally.has_failed ? EXIT_FAILED : EXIT_DONE;
}

static enum exit_status run(const struct arguments *arguments)
{
    static const struct target_task task = {
        .minimum_operands = 2, .maximum_operands = 2, .takes_groups = true, .run = set};

    return target_option_run(arguments, &task);
}

static const struct usage_option options[] = {
    TARGET_OPTIONS,
    {"json", 0, NULL, "print each result as a line of JSON"},
    {0},
};

const struct subcommand subcommand_set = {
    .name = "set",
    .summary = "change a setting of a display or group",
    .usage =
        {
            .command = "display2mqtt set",
            .operands = "ID SETTING VALUE",
            .description = "Changes a setting, and exits 0 once the display has acknowledged "
                           "it.\n" TARGET_HELP,
            .examples = "  display2mqtt set lobby input \"HDMI 1\"\n"
                        "  display2mqtt set --port /dev/ttyUSB0 --model neovo-pd power on\n",
            .options = options,
            .maximum_operands = SIZE_MAX,
        },
    .run = run,
};
