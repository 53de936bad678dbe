/* display2mqtt backup: prints a display's stored settings as JSON. */
#include "gateway/bridge/payload_parts.h"
#include "gateway/cli/backup_source.h"
#include "gateway/cli/output.h"
#include "gateway/cli/stored.h"
#include "gateway/cli/subcommand.h"
#include "gateway/cli/target_option.h"

/* Whether `other`, unless it is NULL, has the value under which the setting holds. */
static bool holds_under(const struct target *target, const struct setting *setting,
                        const struct setting *other, const char *needed)
{
    if (!other)
        return true;

    struct value value = stored_value(target, other);

    if (value_is(&value, needed))
        return true;
    log_warning("%s is left out, because it needs %s to be %s, and that is %s", setting->name,
                other->name, needed, value_is_known(&value) ? value.text : "unknown");
    return false;
}

/* Some settings hold only while another has a certain value, as red_gain needs the colour
 * temperature User. At other times the display reports the value of a preset or an automatic mode,
 * which must not be written back. */
static bool is_in_force(const struct target *target, const struct setting *setting)
{
    const struct operation *operation = setting->operation;

    return holds_under(target, setting, operation->required_setting, operation->required_value) &&
           holds_under(target, setting, operation->also_set_setting, operation->also_set_value);
}

static void add_setting(cJSON *object, const struct target *target, const struct setting *setting)
{
    struct value value = stored_value(target, setting);

    if (!value_is_known(&value)) {
        log_warning("%s is left out, because %s", setting->name,
                    setting->is_readable ? "its value is unknown" : "the display cannot report it");
    } else if (setting->is_numeric) {
        json_add_state(object, setting, value.text);
    } else {
        json_add_text(object, setting->name, value.text);
    }
}

static enum exit_status back_up(struct target *target,
                                __attribute__((unused)) const struct arguments *arguments)
{
    const struct profile *profile = target->exposed->profile;
    struct error error;

    if (!stored_read(target, &error)) {
        log_error("%s", error.text);
        return EXIT_FAILED;
    }
    stored_warn_if_off(target);

    cJSON *object = cJSON_CreateObject();

    for (size_t i = 0; i < profile->setting_count; i++) {
        const struct setting *setting = &profile->settings[i];

        if (stored_is_setting(setting) && exposed_has(target->exposed, setting) &&
            is_in_force(target, setting))
            add_setting(object, target, setting);
    }

    if (!object->child) {
        log_error("no setting could be read; switch the display on and try again");
        cJSON_Delete(object);
        return EXIT_FAILED;
    }
    backup_source_add(object, target);
    output_indented_json(object);
    return EXIT_DONE;
}

static enum exit_status run(const struct arguments *arguments)
{
    return target_option_run(arguments, &(struct target_task){.run = back_up});
}

static const struct usage_option options[] = {TARGET_OPTIONS, {0}};

const struct subcommand subcommand_backup = {
    .name = "backup",
    .summary = "print a display's stored settings as JSON",
    .usage =
        {
            .command = "display2mqtt backup",
            .operands = "ID",
            .description = "Prints the settings that \"display2mqtt restore\" can write "
                           "back.\n" TARGET_HELP,
            .examples = "  display2mqtt backup lobby > lobby.json\n",
            .options = options,
            .maximum_operands = SIZE_MAX,
        },
    .run = run,
};
