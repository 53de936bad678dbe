#include "gateway/cli/scan_range.h"

#include <errno.h>
#include <unistd.h>

#include "base/text.h"
#include "gateway/cli/scan_json.h"
#include "gateway/cli/scan_report.h"
#include "gateway/config/config_option.h"

static void format_ports(const struct tcp_ports *ports, char *text, size_t size)
{
    text_copy(text, size, ports->count == 1 ? "port" : "ports");
    for (size_t i = 0; i < ports->count; i++)
        text_append(text, size, "%s %u", i ? "," : "", ports->numbers[i]);
}

static void mention_other_hosts(const struct scan_plan *plan, const struct network_result *result)
{
    char address[IP_ADDRESS_SIZE];
    char ports[256];

    for (size_t i = 0; i < result->find_count; i++) {
        const struct network_find *find = &result->finds[i];

        if (find->result.display_count > 0)
            continue;
        ip_address_format(find->host.address, address);
        format_ports(&find->host.open_ports, ports, sizeof ports);
        scan_plan_report(plan, "%s has the %s open, but did not answer as a display", address,
                         ports);
    }
}

static void explain_silence(const struct network_plan *network, const struct network_result *result,
                            bool is_json)
{
    char ports[512];

    format_ports(&result->ports, ports, sizeof ports);
    log_error("No %sdisplay answered in %s, on the TCP %s. Check that:",
              result->skipped_count ? "new " : "", network->range.name, ports);
    log_error("  - it is switched on, since some leave the network in standby");
    log_error("  - control over the LAN is switched on in its menu");
    log_error("  - its IP address is in this range, and no firewall is in the way");
    if (!is_json && !network->tries_telnet)
        log_error("\"--telnet\" also tries port 23.");
    if (!is_json)
        log_error("For a serial server or another port number, scan tcp://HOST:PORT.");
}

static enum exit_status report(const struct arguments *arguments,
                               const struct network_plan *network,
                               const struct network_result *result)
{
    const bool is_json = arguments_option(arguments, "json") != NULL;
    bool are_usable = result->display_count > 0;

    mention_other_hosts(network->plan, result);
    if (result->skipped_count > 0)
        scan_plan_report(network->plan, "Skipped %zu configured %s", result->skipped_count,
                         result->skipped_count == 1 ? "address" : "addresses");
    for (size_t i = 0; i < result->find_count; i++) {
        are_usable &= scan_report_doubts(&result->finds[i].result);
        if (is_json)
            scan_json_displays(&result->finds[i].result);
    }
    if (result->display_count == 0) {
        explain_silence(network, result, is_json);
        return EXIT_FAILED;
    }
    scan_plan_report(network->plan, "Found %zu %s in %s", result->display_count,
                     result->display_count == 1 ? "display" : "displays", network->range.name);
    if (!is_json)
        scan_report_network(result, arguments_option(arguments, "profile-dir"));
    return are_usable ? EXIT_DONE : EXIT_FAILED;
}

static enum exit_status scan_and_report(const struct arguments *arguments,
                                        const struct network_plan *network)
{
    struct network_result result;
    struct error error;
    enum exit_status status = EXIT_FAILED;

    if (network_scan(network, &result, &error))
        status = report(arguments, network, &result);
    else
        log_error("%s", error.text);
    network_result_clear(&result);
    return status;
}

/* Before the first setup there is no configuration. One that cannot be read stops the scan, which
 * would otherwise disturb the displays in it. */
static bool load_config(const struct arguments *arguments, struct config **config)
{
    const char *given = arguments_option(arguments, "config");

    if (access(given ? given : CONFIG_DEFAULT_PATH, F_OK) != 0 && errno == ENOENT) {
        if (given && !arguments_option(arguments, "json"))
            log_warning("%s does not exist, so no display is skipped.", given);
        return true;
    }
    *config = config_option_load(arguments);
    return *config != NULL;
}

enum exit_status scan_range(const struct arguments *arguments, struct scan_plan *plan)
{
    const char *profile_dir = arguments_option(arguments, "profile-dir");
    struct network_plan network = {.plan = plan,
                                   .tries_telnet = arguments_option(arguments, "telnet") != NULL};
    struct problems problems = {0};
    struct config *config = NULL;
    struct catalog *catalog = NULL;
    struct error error;
    enum exit_status status = EXIT_USAGE;

    if (!ip_range_parse(arguments->operands[0], &network.range, &error))
        return usage_mistake(arguments->usage, "%s", error.text);
    if (arguments_option(arguments, "password-file"))
        return usage_mistake(arguments->usage, "a scan of a range sends no password; give "
                                               "--password-file with one display's tcp://HOST");
    if (plan->time_limit && arguments_option(arguments, "time-limit"))
        return usage_mistake(arguments->usage, "with a range, --time-limit can only be 0");
    if (!load_config(arguments, &config))
        return EXIT_USAGE;
    if (profile_dir || !config)
        catalog = catalog_load(profile_dir ? profile_dir : CONFIG_DEFAULT_PROFILE_DIR, &problems);
    plan->catalog = config && !catalog ? config->catalog : catalog;
    network.config = config;
    if (problems.count == 0)
        status = scan_and_report(arguments, &network);
    problems_log(&problems);
    problems_clear(&problems);
    if (catalog)
        catalog_free(catalog);
    config_free(config);
    return status;
}
