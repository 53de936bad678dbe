#include "gateway/scan/plan.h"

#include <uv.h>

#include "base/memory.h"
#include "base/text.h"
#include "codecs/kinship.h"
#include "gateway/scan/identify.h"

static const unsigned common_bauds[] = {9600, 115200, 19200, 38400, 57600};

enum logins {
    WITHOUT_LOGIN,
    WITH_LOGIN,
};

static bool has_port(const struct tcp_ports *ports, unsigned port)
{
    for (size_t i = 0; i < ports->count; i++) {
        if (ports->numbers[i] == port)
            return true;
    }
    return false;
}

void tcp_ports_add(struct tcp_ports *ports, unsigned port)
{
    if (!has_port(ports, port) && ports->count < SCAN_TCP_PORTS_MAX)
        ports->numbers[ports->count++] = (uint16_t)port;
}

void scan_plan_report(const struct scan_plan *plan, const char *format, ...)
{
    char message[1024];
    va_list arguments;

    va_start(arguments, format);
    text_format_list(message, sizeof message, format, arguments);
    va_end(arguments);
    text_clean(message);
    if (plan->progress)
        plan->progress(message);
}

int64_t scan_clock(void)
{
    return (int64_t)(uv_hrtime() / 1000000);
}

unsigned scan_plan_next_address(const struct scan_plan *plan, const struct wire_format *wire,
                                unsigned address)
{
    if (!wire_has_addresses(wire))
        return address == 0 && (plan->has_address[0] || plan->has_address[1]) ? 0
                                                                              : FRAME_NO_ADDRESS;
    for (; address <= wire->highest_address && address < SCAN_ADDRESS_LIMIT; address++) {
        if (address >= wire->lowest_address && address != wire->broadcast_address &&
            plan->has_address[address])
            return address;
    }
    return FRAME_NO_ADDRESS;
}

unsigned scan_plan_first_address(const struct scan_plan *plan, const struct profile *profile)
{
    return scan_plan_next_address(plan, profile->wire, profile->address) == profile->address
               ? profile->address
               : scan_plan_next_address(plan, profile->wire, 0);
}

static void add_attempt(struct attempt_list *list, const struct profile *profile,
                        struct attempt attempt)
{
    const struct scan_plan *plan = list->plan;

    attempt.first_probe = scan_first_probe(profile);
    if (profile->wire->bus != BUS_NONE)
        return;
    if ((plan->wire && !text_equal(plan->wire->name, profile->wire->name)) ||
        scan_plan_next_address(plan, profile->wire, 0) == FRAME_NO_ADDRESS)
        return;
    if (plan->only_ports.count > 0 && !has_port(&plan->only_ports, attempt.tcp_port))
        return;
    for (size_t i = 0; i < list->count; i++) {
        const struct attempt *other = &list->attempts[i];

        if (other->baud == attempt.baud && other->tcp_port == attempt.tcp_port &&
            !other->login == !attempt.login &&
            kinship_is_same_read(other->first_probe, attempt.first_probe) &&
            (!profile->wire->is_text ||
             wire_equal(profile->wire, other->first_probe->profile->wire)))
            return;
    }
    list->attempts = memory_resize(list->attempts, list->count + 1, sizeof attempt);
    list->attempts[list->count++] = attempt;
}

/* Nobody has shown what other makers' displays make of a line of text, and a SMART Board wakes at
 * any. So away from their own TCP ports, these families are tried only when asked for. */
static bool may_guess(const struct scan_plan *plan, const struct profile *profile)
{
    return !profile->wire->is_text || plan->wire;
}

static void add_for_each_profile(struct attempt_list *list, struct attempt attempt,
                                 enum logins logins)
{
    const struct catalog *catalog = list->plan->catalog;

    for (size_t i = 0; i < catalog_count(catalog); i++) {
        const struct profile *profile = catalog_profile(catalog, i);

        attempt.login = logins == WITH_LOGIN ? profile->wire->login : NULL;
        if (may_guess(list->plan, profile) &&
            (logins == WITH_LOGIN ? attempt.login != NULL : !profile->wire->needs_login))
            add_attempt(list, profile, attempt);
    }
}

static void list_serial_attempts(struct attempt_list *list)
{
    const struct scan_plan *plan = list->plan;
    struct attempt attempt = {.tcp_port = plan->port.tcp_port, .is_likely = true};

    for (size_t i = 0; i < plan->baud_count; i++) {
        attempt.baud = plan->bauds[i];
        add_for_each_profile(list, attempt, WITHOUT_LOGIN);
    }
    if (plan->baud_count > 0)
        return;
    for (size_t i = 0; i < catalog_count(plan->catalog); i++) {
        const struct profile *profile = catalog_profile(plan->catalog, i);

        attempt.baud = profile->baud;
        if (attempt.baud != 0 && !profile->wire->needs_login && may_guess(plan, profile))
            add_attempt(list, profile, attempt);
    }
    attempt.is_likely = false;
    for (size_t i = 0; i < ARRAY_LENGTH(common_bauds); i++) {
        attempt.baud = common_bauds[i];
        add_for_each_profile(list, attempt, WITHOUT_LOGIN);
    }
}

static void add_own_tcp_ports(struct attempt_list *list, enum logins logins)
{
    const struct scan_plan *plan = list->plan;

    for (size_t i = 0; i < catalog_count(plan->catalog); i++) {
        const struct profile *profile = catalog_profile(plan->catalog, i);

        if (profile->tcp_port != 0 && profile->wire->needs_login == (logins == WITH_LOGIN) &&
            (plan->port.tcp_port == 0 || plan->port.tcp_port == profile->tcp_port))
            add_attempt(list, profile,
                        (struct attempt){.tcp_port = profile->tcp_port,
                                         .login = profile->wire->login,
                                         .is_likely = true});
    }
}

/* For a host without a port number, the makers' own protocols go before PJLink, since many displays
 * have both and PJLink offers less. For a port number that no profile names, PJLink goes first,
 * since a projector would count another protocol's bytes as a failed login. */
static void list_tcp_attempts(struct attempt_list *list)
{
    const struct scan_plan *plan = list->plan;
    const struct attempt attempt = {.tcp_port = plan->port.tcp_port,
                                    .is_likely = true,
                                    .is_guess = !plan->wire || plan->wire->is_text};

    add_own_tcp_ports(list, WITHOUT_LOGIN);
    add_own_tcp_ports(list, WITH_LOGIN);
    if (attempt.tcp_port == 0)
        return;
    add_for_each_profile(list, attempt, WITH_LOGIN);
    add_for_each_profile(list, attempt, WITHOUT_LOGIN);
}

struct attempt_list attempt_list_make(const struct scan_plan *plan)
{
    struct attempt_list list = {.plan = plan};

    if (port_config_has_baud(&plan->port))
        list_serial_attempts(&list);
    else if (plan->port.transport->location_kind == LOCATION_HOST)
        list_tcp_attempts(&list);
    return list;
}

const char *attempt_name(const struct attempt *attempt)
{
    const struct profile *profile = attempt->first_probe->profile;

    return profile->wire->is_text ? profile->id : profile->wire->name;
}

void attempt_list_give_up_port(struct attempt_list *list, unsigned tcp_port)
{
    for (size_t i = 0; i < list->count; i++)
        list->attempts[i].is_done |= list->attempts[i].tcp_port == tcp_port;
}

void attempt_list_abandon(struct attempt_list *list, char *text, size_t size)
{
    *text = '\0';
    for (size_t i = 0; i < list->count; i++) {
        const struct attempt *first = &list->attempts[i];
        const char *separator = "";

        if (first->is_done)
            continue;
        text_append(text, size, "%s%s", *text ? "; " : "",
                    first->was_begun ? "the other addresses of " : "");
        for (size_t j = i; j < list->count; j++) {
            struct attempt *other = &list->attempts[j];

            if (other->is_done || other->was_begun != first->was_begun ||
                other->baud != first->baud || other->tcp_port != first->tcp_port)
                continue;
            text_append(text, size, "%s%s", separator, attempt_name(other));
            separator = ", ";
            other->is_done = true;
        }
        text_append(text, size, first->baud ? " at %u baud" : " on port %u",
                    first->baud ? first->baud : first->tcp_port);
    }
}
