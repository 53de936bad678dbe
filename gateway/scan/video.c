#include "gateway/scan/video.h"

#include <string.h>
#include <sys/param.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/port/bus_device.h"
#include "gateway/port/connectors.h"

bool scan_video_suits(const struct port_config *port)
{
    return port->transport->location_kind == LOCATION_VIDEO ||
           (port->transport->location_kind == LOCATION_PATH &&
            bus_device_is_simulated(port->location));
}

/* On any other I2C bus, the monitor's address may be that of a HAT or of a PC's memory. And an
 * empty socket would pass for a TV that has dropped its hot-plug line. */
static bool may_scan(const struct port_config *port)
{
    struct connector connector;
    struct error error;

    if (port->transport->location_kind != LOCATION_VIDEO || port->transport->bus == BUS_CEC)
        return true;

    const bool is_found = connectors_find(port->location, &connector, &error);

    if (!is_found && port->transport->bus == BUS_DDC)
        log_error("No socket for a screen names %s, so it is not scanned: another kind of device "
                  "could take the request for a write.",
                  port->name);
    else if (!is_found)
        log_error("%s", error.text);
    else if (!connector.is_connected)
        log_error("No screen is connected to %s. Check the cable, and switch the screen on.",
                  port->name);
    return is_found && connector.is_connected;
}

static void report_progress(const struct scan_plan *plan, const char *start, const char *end)
{
    char message[LOCATION_SIZE];

    text_format(message, sizeof message, "%s%s", start, end);
    if (plan->progress)
        plan->progress(message);
}

static void ask(const struct scan_plan *plan, const struct profile *profile,
                struct blocking_line *line, struct scan_result *result)
{
    const struct operation *probe = scan_first_probe(profile);
    struct data data;
    const enum exchange outcome = blocking_line_read(line, probe, 0, &data);

    result->has_port_held = true;
    if (outcome != EXCHANGE_ANSWERED && outcome != EXCHANGE_REFUSED) {
        report_progress(plan, "  no answer", "");
        return;
    }

    struct identity identity = scan_identify(line, plan->catalog, probe, 0);

    /* These protocols are standards, so the built-in profile suits where no other claims it. */
    if (!identity.profile)
        identity.profile = profile;
    report_progress(plan, "  found ", identity.profile->id);
    result->displays = memory_resize(result->displays, result->display_count + 1, sizeof identity);
    result->displays[result->display_count++] = identity;
}

static void try_bus(const struct scan_plan *plan, const struct profile *profile,
                    struct scan_result *result)
{
    struct port_config port = plan->port;
    struct error error;

    if ((plan->wire && !wire_equal(plan->wire, profile->wire)) ||
        !port_config_suit(&port, profile, &error))
        return;

    const struct blocking_line_options options = {
        .port = &port,
        .wire = profile->wire,
        .timeout = MAX(plan->timeout, port.transport->scan_timeout),
        .is_tracing = plan->is_tracing};

    result->was_tried = true;
    report_progress(plan, "Trying ", profile->id);

    struct blocking_line *line = blocking_line_open(&options, &error);

    if (!line) {
        log_error("%s", error.text);
        return;
    }
    if (blocking_line_failure(line))
        log_warning("%s", blocking_line_failure(line));
    else
        ask(plan, profile, line, result);
    blocking_line_close(line);
}

struct scan_result scan_video(const struct scan_plan *plan)
{
    struct scan_result result = {.port = plan->port};
    unsigned tried = 1U << BUS_NONE;

    if (!may_scan(&plan->port))
        return (struct scan_result){.port = plan->port, .was_tried = true};
    for (size_t i = 0; i < catalog_count(plan->catalog); i++) {
        const struct profile *profile = catalog_profile(plan->catalog, i);

        if (!(tried & 1U << profile->wire->bus))
            try_bus(plan, profile, &result);
        tried |= 1U << profile->wire->bus;
    }
    return result;
}
