#include "gateway/cli/target_option.h"

#include "base/memory.h"

struct config *port_options_load(const struct arguments *arguments)
{
    const struct direct_options options = {
        .port = arguments_option(arguments, "port"),
        .model = arguments_option(arguments, "model"),
        .address = arguments_option(arguments, "address"),
        .baud = arguments_option(arguments, "baud"),
        .timeout = arguments_option(arguments, "timeout"),
        .login = arguments_option(arguments, "login"),
        .username = arguments_option(arguments, "username"),
        .password_file = arguments_option(arguments, "password-file"),
        .profile_dir = arguments_option(arguments, "profile-dir"),
    };
    struct config *config = NULL;
    struct error error;

    if (options.port && options.model)
        config = config_for_one_display(&options, &error);
    else if (!options.port && !options.model && arguments_option(arguments, "trace"))
        error_set(&error, "--trace needs both --port and --model; a gateway logs its own frames "
                          "with \"display2mqtt run --trace\"");
    else
        error_set(&error, "to reach a display directly, give both --port and --model");
    if (!config)
        usage_mistake(arguments->usage, "%s", error.text);
    else
        problems_log_as_warnings(&config->warnings);
    return config;
}

static bool is_direct(const struct arguments *arguments)
{
    static const char *const options[] = {"port",    "model",       "address", "baud",
                                          "timeout", "profile-dir", "trace",   "password-file",
                                          "login",   "username"};

    for (size_t i = 0; i < ARRAY_LENGTH(options); i++) {
        if (arguments_option(arguments, options[i]))
            return true;
    }
    return false;
}

/* A trace is often sent to someone who cannot see the installation, so it begins with the version,
 * the profile and the port's settings. */
static void introduce_trace(const struct config *config)
{
    const struct display_config *display = &config->displays[0];
    const struct profile *profile = display->exposed.profile;

    log_info("display2mqtt " VERSION ", profile %s (%s), address %u, %u baud", profile->id,
             profile->file ? profile->file : "built in", display->address,
             config->lines[0].port.baud);
}

static enum exit_status run_on(const struct config *config, const char *id,
                               const struct arguments *rest, const struct target_task *task)
{
    bool is_tracing = arguments_option(rest, "trace");
    struct error error;
    struct target *target =
        id ? target_through_broker(config, id, &error) : target_direct(config, is_tracing, &error);

    if (!target) {
        log_error("%s", error.text);
        return id ? EXIT_USAGE : EXIT_FAILED;
    }
    if (is_tracing)
        introduce_trace(config);

    enum exit_status status = EXIT_USAGE;

    if (target->group && !task->takes_groups)
        log_error("%s is a group; name one of its displays", id);
    else
        status = task->run(target, rest);
    target_close(target);
    return status;
}

enum exit_status target_option_run(const struct arguments *arguments,
                                   const struct target_task *task)
{
    const struct usage *usage = arguments->usage;
    bool has_id = !is_direct(arguments);
    struct arguments rest = *arguments;
    struct config *config = has_id ? NULL : port_options_load(arguments);
    enum exit_status status = EXIT_USAGE;

    if (!has_id && !config)
        return EXIT_USAGE;
    rest.operands += has_id;
    rest.operand_count -= has_id;
    if (arguments->operand_count < task->minimum_operands + has_id)
        usage_mistake(usage, "too few arguments; it takes %s", usage->operands);
    else if (rest.operand_count > task->maximum_operands)
        usage_mistake(usage, "too many arguments; it takes %s%s", usage->operands,
                      has_id ? ", with quotes round one that has a space"
                             : ", without the ID when --port is given");
    else if (config || (config = config_option_load(arguments)))
        status = run_on(config, has_id ? arguments->operands[0] : NULL, &rest, task);
    config_free(config);
    return status;
}
