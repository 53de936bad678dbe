/* display2mqtt scan: lists the serial ports, or finds the displays on one port or in a range. */
#include <stdlib.h>
#include <string.h>

#include "base/ip_range.h"
#include "base/text.h"
#include "gateway/cli/scan_json.h"
#include "gateway/cli/scan_range.h"
#include "gateway/cli/scan_report.h"
#include "gateway/cli/subcommand.h"
#include "gateway/scan/video.h"

#define DEFAULT_ADDRESSES "0-9"
#define DEFAULT_TIME_LIMIT_MS 45000

typedef bool item_parser(char *item, struct scan_plan *plan);

static bool parse_list(const char *text, item_parser *parse_item, struct scan_plan *plan)
{
    char list[1024];
    char *rest = list;
    bool is_valid = text_copy(list, sizeof list, text);

    while (is_valid && rest)
        is_valid = parse_item(text_trim(strsep(&rest, ",")), plan);
    return is_valid;
}

static bool parse_addresses(char *item, struct scan_plan *plan)
{
    const char *from = text_trim(strsep(&item, "-"));
    int64_t lowest = 0;
    int64_t highest = SCAN_ADDRESS_LIMIT - 1;

    if ((item || !text_alike(from, "all")) &&
        (!text_parse_integer(from, lowest, highest, &lowest) ||
         !text_parse_integer(item ? text_trim(item) : from, lowest, highest, &highest)))
        return false;
    for (int64_t address = lowest; address <= highest; address++)
        plan->has_address[address] = true;
    return true;
}

static bool parse_baud(char *item, struct scan_plan *plan)
{
    int64_t baud;

    if (plan->baud_count == SCAN_BAUDS_MAX || !text_parse_integer(item, 1, INT32_MAX, &baud) ||
        !port_config_is_standard_baud(baud))
        return false;
    plan->bauds[plan->baud_count++] = (unsigned)baud;
    return true;
}

static bool parse_wire(const char *name, struct scan_plan *plan, struct error *error)
{
    char names[256] = "";

    for (const struct wire_format *const *wire = wire_formats; *wire; wire++) {
        if (text_alike(name, (*wire)->name))
            plan->wire = *wire;
        text_append(names, sizeof names, "%s%s", names[0] ? ", " : "", (*wire)->name);
    }
    return plan->wire || error_set(error, "--wire takes one of %s, not \"%s\"", names, name);
}

static bool parse_times(const struct arguments *arguments, struct scan_plan *plan,
                        struct error *error)
{
    const char *timeout = arguments_option(arguments, "timeout");
    const char *limit = arguments_option(arguments, "time-limit");
    const bool is_widened =
        timeout || arguments_option(arguments, "addresses") || arguments_option(arguments, "baud");

    plan->timeout = plan->port.transport->scan_timeout;
    plan->time_limit = is_widened ? 0 : DEFAULT_TIME_LIMIT_MS;
    if (timeout && (!text_parse_duration(timeout, &plan->timeout) || plan->timeout < 1 ||
                    plan->timeout > 60000))
        return error_set(error, "--timeout takes a time from 1ms to 60s, not \"%s\"", timeout);
    if (limit && !text_parse_duration(limit, &plan->time_limit))
        return error_set(error, "--time-limit takes a time such as 2m, or 0 for none, not \"%s\"",
                         limit);
    return true;
}

static void log_progress(const char *message)
{
    log_info("%s", message);
}

static bool parse_plan(const struct arguments *arguments, struct scan_plan *plan,
                       struct error *error)
{
    const char *addresses = arguments_option(arguments, "addresses");
    const char *bauds = arguments_option(arguments, "baud");
    const char *wire = arguments_option(arguments, "wire");

    if (ip_range_is_meant(arguments->operands[0]))
        plan->port.transport = &transport_tcp;
    else if (arguments_option(arguments, "telnet") || arguments_option(arguments, "config"))
        return error_set(error, "--telnet and --config are for a range such as 192.168.1.0/24");
    else if (!port_config_parse(arguments->operands[0], &plan->port, error))
        return false;
    plan->has_other_addresses = !addresses;
    if (!parse_list(addresses ? addresses : DEFAULT_ADDRESSES, parse_addresses, plan))
        return error_set(error, "--addresses takes a list such as 1-20,42, or all, not \"%s\"",
                         addresses);
    if (bauds && plan->port.transport->location_kind == LOCATION_VIDEO)
        return error_set(error, "%s has no baud rate; leave out --baud", plan->port.name);
    if (bauds && !port_config_has_baud(&plan->port))
        return error_set(error, "--baud has no effect on a tcp:// port; set the rate in the serial "
                                "server, or write rfc2217://");
    if (bauds && !parse_list(bauds, parse_baud, plan))
        return error_set(error,
                         "--baud takes up to %d standard rates such as 2400,9600, not \"%s\"",
                         SCAN_BAUDS_MAX, bauds);
    plan->progress = arguments_option(arguments, "json") ? scan_json_progress : log_progress;
    plan->is_tracing = arguments_option(arguments, "trace") != NULL;
    return (!wire || parse_wire(wire, plan, error)) && parse_times(arguments, plan, error);
}

/* Reads --password-file with the code that `get` and `set` use. That code needs a model, so it gets
 * the first family that needs a login. */
static bool read_password(const struct arguments *arguments, struct scan_plan *plan,
                          struct error *error)
{
    struct direct_options options = {.port = plan->port.name,
                                     .password_file = arguments_option(arguments, "password-file"),
                                     .profile_dir = arguments_option(arguments, "profile-dir")};

    if (!options.password_file)
        return true;
    for (size_t i = 0; i < catalog_count(plan->catalog) && !options.model; i++) {
        if (catalog_profile(plan->catalog, i)->wire->needs_login)
            options.model = catalog_profile(plan->catalog, i)->id;
    }

    struct config *config = config_for_one_display(&options, error);

    if (!config)
        return false;
    plan->login = config->lines[0].login;
    config_free(config);
    return true;
}

static enum exit_status search_and_report(const struct arguments *arguments,
                                          const struct scan_plan *plan)
{
    struct scan_result result =
        scan_video_suits(&plan->port) ? scan_video(plan) : scan_search(plan);
    const bool is_json = arguments_option(arguments, "json") != NULL;

    if (!result.was_tried && port_config_lacks_number(&plan->port))
        return usage_mistake(arguments->usage,
                             "no profile suggests a port number; give one, as in %s:4001",
                             plan->port.name);
    if (!result.was_tried)
        return usage_mistake(arguments->usage,
                             "no profile has the format and addresses that were asked for");

    scan_report_failures(&result);

    const bool is_done = result.display_count > 0 && scan_report_doubts(&result) &&
                         !result.has_port_failed && !result.is_out_of_time;

    if (is_json)
        scan_json_displays(&result);
    else if (result.display_count > 0)
        scan_report_displays(&result, arguments_option(arguments, "profile-dir"),
                             arguments_option(arguments, "password-file"));
    if (result.display_count == 0 && result.has_port_held)
        scan_report_silence(&result);
    if (result.is_out_of_time)
        log_error("The time ran out. Not tried: %s", result.untried);

    /* The advice names options of the command line, which a program that reads JSON, such as the
     * page, does not offer. */
    if (!is_json)
        scan_report_options_to_try(&result);
    free(result.displays);
    return is_done ? EXIT_DONE : EXIT_FAILED;
}

static enum exit_status scan_port(const struct arguments *arguments)
{
    const char *profile_dir = arguments_option(arguments, "profile-dir");
    struct scan_plan plan = {0};
    struct problems problems = {0};
    struct catalog *catalog;
    struct error error;
    enum exit_status status = EXIT_USAGE;

    if (!parse_plan(arguments, &plan, &error))
        return usage_mistake(arguments->usage, "%s", error.text);
    if (ip_range_is_meant(arguments->operands[0]))
        return scan_range(arguments, &plan);

    /* Do not scan if a profile has a mistake. The display might belong to that profile, and be
     * taken for one of a similar family. */
    catalog = catalog_load(profile_dir ? profile_dir : CONFIG_DEFAULT_PROFILE_DIR, &problems);
    plan.catalog = catalog;
    if (problems.count == 0 && !read_password(arguments, &plan, &error))
        usage_mistake(arguments->usage, "%s", error.text);
    else if (problems.count == 0)
        status = search_and_report(arguments, &plan);
    problems_log(&problems);
    problems_clear(&problems);
    catalog_free(catalog);
    return status;
}

static enum exit_status run(const struct arguments *arguments)
{
    if (arguments->operand_count > 0)
        return scan_port(arguments);
    if (arguments_option(arguments, "json"))
        scan_json_adapters();
    else
        scan_report_adapters();
    return EXIT_DONE;
}

static const struct usage_option options[] = {
    {"addresses", 'a', "LIST", "such as 1-20,42, or all (default " DEFAULT_ADDRESSES ")"},
    {"baud", 'b', "LIST", "only these rates (default: the profiles', then 9600 to 115200)"},
    {"wire", 'w', "FORMAT", "only this wire format; text is tried on a serial line only if asked"},
    {"timeout", 0, "TIME", "how long to wait for a reply (default 500ms; over TCP, 1s)"},
    {"time-limit", 0, "TIME", "0 for none (default 45s, but none with -a, -b or --timeout)"},
    {"password-file", 0, "FILE", "holds the display's password"},
    {"profile-dir", 0, "DIR", "your own profiles (default " CONFIG_DEFAULT_PROFILE_DIR ")"},
    {"telnet", 0, NULL, "with a range, also try port 23"},
    {"config", 'c', "FILE", "with a range, skip its displays (default " CONFIG_DEFAULT_PATH ")"},
    {"json", 0, NULL, "print progress and findings as one JSON object per line"},
    {"trace", 0, NULL, "show each frame with its meaning and timing"},
    {0},
};

const struct subcommand subcommand_scan = {
    .name = "scan",
    .summary = "list the ports, or find the displays on a port",
    .usage =
        {
            .command = "display2mqtt scan",
            .operands = "[PORT | RANGE]",
            .description =
                "Without PORT, lists the serial ports and the connected screens. With a serial\n"
                "device, a socket such as HDMI-A-1, tcp://HOST[:PORT] or rfc2217://HOST:PORT,\n"
                "finds the displays there and prints their configuration. It only reads, and by\n"
                "default ends within 45 s. Stop a gateway that uses the port first.\n"
                "With a private RANGE, it tries each family's TCP port on every address.\n",
            .examples = "  display2mqtt scan /dev/ttyUSB0 > config.yaml\n"
                        "  sudo display2mqtt scan 192.168.1.0/24\n",
            .options = options,
            .maximum_operands = 1,
        },
    .run = run,
};
