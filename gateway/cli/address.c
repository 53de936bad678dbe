/* display2mqtt address: reads or sets the address of a display that is alone on its line. */
#include <stdio.h>

#include "gateway/cli/subcommand.h"
#include "gateway/cli/target_option.h"
#include "gateway/oneshot/blocking_line.h"

struct lone_display {
    const struct setting *setting;
    const char *port_name;
    int64_t timeout;
    struct blocking_line *line;
};

static unsigned alone_address(const struct lone_display *lone)
{
    return lone->setting->operation->profile->wire->alone_address;
}

static bool require_answer(const struct lone_display *lone, enum exchange outcome, const char *what,
                           struct error *error)
{
    switch (outcome) {
    case EXCHANGE_ANSWERED:
        return true;
    case EXCHANGE_REFUSED:
        return error_set(error, "the display on %s refused %s; switch it on and try again",
                         lone->port_name, what);
    case EXCHANGE_SILENT:
        return error_set(error,
                         "no answer to %s on %s; check the cable and that one display is "
                         "connected, or run \"display2mqtt scan %s\"",
                         what, lone->port_name, lone->port_name);
    default:
        return error_set(error, "%s", blocking_line_failure(lone->line));
    }
}

static bool read_address(const struct lone_display *lone, struct value *address,
                         struct error *error)
{
    struct data data;
    enum exchange outcome =
        blocking_line_read(lone->line, lone->setting->operation, alone_address(lone), &data);

    if (!require_answer(lone, outcome, "the read of the address", error))
        return false;
    setting_decode(lone->setting, &data, address);
    return value_is_known(address) ||
           error_set(error, "the display on %s reported no valid address; see it with --trace",
                     lone->port_name);
}

/* Every display answers the read. Their replies come one after another, or garble each other. */
static bool require_one_display(const struct lone_display *lone, struct error *error)
{
    struct blocking_line_tally tally;

    blocking_line_listen(lone->line, lone->timeout);
    tally = blocking_line_tally(lone->line);
    return (tally.extra_answers == 0 && tally.noise == 0) ||
           error_set(error,
                     "more than one display seems to answer on %s; disconnect all but one and try "
                     "again",
                     lone->port_name);
}

static bool write_address(const struct lone_display *lone, const struct value *wanted,
                          struct value *address, struct error *error)
{
    const struct change change = {.setting = lone->setting, .value = *wanted};
    const struct value old = *address;
    struct writing writing;
    struct frame reply;

    if (!writing_plan(&writing, alone_address(lone), &change, 1, NULL, error))
        return false;
    for (size_t i = 0; i < writing.step_count; i++) {
        enum exchange outcome = blocking_line_ask(lone->line, &writing.steps[i], &reply);

        if (!require_answer(lone, outcome, "the new address", error))
            return false;
    }
    if (!read_address(lone, address, error))
        return false;
    if (!value_is(address, wanted->text))
        return error_set(error, "the display on %s kept address %s; set it in the display's menu",
                         lone->port_name, address->text);
    log_info("The address was %s and is now %s.", old.text, address->text);
    return true;
}

/* `wanted` is unknown for a read. */
static enum exit_status read_or_write(const struct config *config, const struct value *wanted,
                                      bool is_tracing)
{
    const struct display_config *display = &config->displays[0];
    const struct blocking_line_options options = {.port = &config->lines[0].port,
                                                  .wire = config->lines[0].wire,
                                                  .timeout = display->timeout,
                                                  .is_tracing = is_tracing};
    struct error error;
    struct value address;
    const struct lone_display lone = {.setting = display->exposed.profile->address_setting,
                                      .port_name = options.port->name,
                                      .timeout = options.timeout,
                                      .line = blocking_line_open(&options, &error)};
    bool is_done = lone.line && read_address(&lone, &address, &error) &&
                   require_one_display(&lone, &error) &&
                   (!value_is_known(wanted) || write_address(&lone, wanted, &address, &error));

    if (lone.line)
        blocking_line_close(lone.line);
    if (is_done)
        puts(address.text);
    else
        log_error("%s", error.text);
    return is_done ? EXIT_DONE : EXIT_FAILED;
}

static enum exit_status run_with(const struct arguments *arguments, const struct config *config)
{
    const struct profile *profile = config->displays[0].exposed.profile;
    struct value wanted = {0};
    struct error error;

    if (!profile->address_setting)
        return usage_mistake(arguments->usage,
                             "the protocol of %s cannot read or set an address; use the display's "
                             "menu, or find the address with \"display2mqtt scan %s\"",
                             profile->id, config->lines[0].port.name);
    if (arguments->operand_count > 0 &&
        !value_parse(profile->address_setting, arguments->operands[0], &wanted, &error))
        return usage_mistake(arguments->usage, "%s", error.text);
    log_warning("Only one display may be connected to %s: every display there obeys this request.",
                config->lines[0].port.name);
    return read_or_write(config, &wanted, arguments_option(arguments, "trace") != NULL);
}

static enum exit_status run(const struct arguments *arguments)
{
    struct config *config = port_options_load(arguments);
    enum exit_status status;

    if (!config)
        return EXIT_USAGE;
    status = run_with(arguments, config);
    config_free(config);
    return status;
}

static const struct usage_option options[] = {PORT_OPTIONS, {0}};

const struct subcommand subcommand_address = {
    .name = "address",
    .summary = "read or set a display's address",
    .usage =
        {
            .command = "display2mqtt address",
            .operands = "--port PORT --model MODEL [NEW]",
            .description =
                "Prints a display's address, after setting it to NEW if that is given. Only some\n"
                "protocols can do this. Connect one display only: all on the line would obey.\n",
            .examples = "  display2mqtt address --port /dev/ttyUSB0 --model gpo-nex 7\n",
            .options = options,
            .maximum_operands = 1,
        },
    .run = run,
};
