#include "gateway/scan/search.h"

#include <stdlib.h>
#include <sys/param.h>
#include <uv.h>

#include "base/memory.h"
#include "base/text.h"
#include "codecs/kinship.h"

/* In a quick probe, requests follow each other at this share of the time-out. */
#define QUICK_PROBES_PER_TIMEOUT 8

/* The most time-outs that one address, or one quick probe, is expected to take. */
#define TIMEOUTS_PER_STEP 8

static const unsigned common_bauds[] = {9600, 115200, 19200, 38400, 57600};

/* One wire format at one baud rate or TCP port. */
struct attempt {
    const struct operation *greeting;
    unsigned baud;
    unsigned tcp_port;
    bool is_likely; /* a profile or the user names this rate or port */
    bool is_done;   /* at every address, or its port has failed */
};

enum round {
    ROUND_FACTORY_ADDRESS,
    ROUND_EVERY_ADDRESS,
};

struct search {
    const struct scan_plan *plan;
    struct attempt *attempts;
    size_t attempt_count;
    uint64_t started_at; /* nanoseconds */
    struct scan_link link;
    struct scan_result result;
};

__attribute__((format(printf, 2, 3))) static void report(const struct scan_plan *plan,
                                                         const char *format, ...)
{
    char text[512];
    va_list arguments;

    va_start(arguments, format);
    text_format_list(text, sizeof text, format, arguments);
    va_end(arguments);
    if (plan->progress)
        plan->progress(plan->context, text);
}

static bool has_time_for_a_step(struct search *search)
{
    const struct scan_plan *plan = search->plan;
    const int64_t elapsed = (int64_t)((uv_hrtime() - search->started_at) / 1000000);

    /* Even a limit that is shorter than the slowest step gets something tried. */
    const int64_t reserve = MIN(TIMEOUTS_PER_STEP * plan->timeout, plan->time_limit / 2);

    if (plan->time_limit > 0 && elapsed + reserve > plan->time_limit)
        search->result.is_out_of_time = true;
    return !search->result.is_out_of_time;
}

/* The lowest address of the plan that the format has, from `address` on; or FRAME_NO_ADDRESS. */
static unsigned address_from(const struct scan_plan *plan, const struct wire_format *wire,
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

/* The factory address, if the plan has it. */
static unsigned likeliest_address(const struct scan_plan *plan, const struct profile *profile)
{
    return address_from(plan, profile->wire, profile->address) == profile->address
               ? profile->address
               : address_from(plan, profile->wire, 0);
}

static void add_attempt(struct search *search, const struct profile *profile,
                        struct attempt attempt)
{
    const struct scan_plan *plan = search->plan;

    attempt.greeting = scan_greeting(profile);
    if (profile->wire->has_login && port_config_has_baud(&plan->port))
        return;
    if (!attempt.greeting || (plan->wire && plan->wire != profile->wire) ||
        address_from(plan, profile->wire, 0) == FRAME_NO_ADDRESS)
        return;
    for (size_t i = 0; i < search->attempt_count; i++) {
        const struct attempt *other = &search->attempts[i];

        if (other->baud == attempt.baud && other->tcp_port == attempt.tcp_port &&
            kinship_is_same_read(other->greeting, attempt.greeting))
            return;
    }
    search->attempts = memory_resize(search->attempts, search->attempt_count + 1, sizeof attempt);
    search->attempts[search->attempt_count++] = attempt;
}

static void add_for_each_profile(struct search *search, unsigned baud, bool is_likely)
{
    const struct scan_plan *plan = search->plan;
    const struct attempt attempt = {
        .baud = baud, .tcp_port = plan->port.tcp_port, .is_likely = is_likely};

    for (size_t i = 0; i < catalog_count(plan->catalog); i++)
        add_attempt(search, catalog_profile(plan->catalog, i), attempt);
}

static void add_profile_defaults(struct search *search)
{
    const struct scan_plan *plan = search->plan;

    for (size_t i = 0; i < catalog_count(plan->catalog); i++) {
        const struct profile *profile = catalog_profile(plan->catalog, i);
        struct attempt attempt = {.tcp_port = plan->port.tcp_port, .is_likely = true};

        if (port_config_has_baud(&plan->port))
            attempt.baud = profile->baud;
        else if (attempt.tcp_port == 0 || attempt.tcp_port == profile->tcp_port)
            attempt.tcp_port = profile->tcp_port;
        else
            continue;
        if (attempt.baud != 0 || attempt.tcp_port != 0)
            add_attempt(search, profile, attempt);
    }
}

static void list_attempts(struct search *search)
{
    const struct scan_plan *plan = search->plan;

    for (size_t i = 0; i < plan->baud_count; i++)
        add_for_each_profile(search, plan->bauds[i], true);
    if (plan->baud_count > 0)
        return;
    add_profile_defaults(search);
    if (port_config_has_baud(&plan->port)) {
        for (size_t i = 0; i < ARRAY_LENGTH(common_bauds); i++)
            add_for_each_profile(search, common_bauds[i], false);
    } else if (plan->port.tcp_port != 0) {
        add_for_each_profile(search, 0, true);
    }
}

static struct request greeting_to(const struct operation *greeting, unsigned address)
{
    struct reading reading;

    reading_start(&reading, greeting, address);
    return reading.request;
}

/* Greets every address in quick succession, only to learn whether anything replies. */
static bool quick_probe(struct search *search, const struct operation *greeting)
{
    const struct scan_plan *plan = search->plan;
    const struct wire_format *wire = greeting->profile->wire;
    struct dialogue *dialogue = search->link.dialogue;
    struct request request;
    struct frame reply;

    for (unsigned address = address_from(plan, wire, 0); address != FRAME_NO_ADDRESS;
         address = address_from(plan, wire, address + 1)) {
        if (!has_time_for_a_step(search))
            return false;
        request = greeting_to(greeting, address);
        dialogue_send(dialogue, &request);
        dialogue_listen(dialogue, plan->timeout / QUICK_PROBES_PER_TIMEOUT);
    }
    request = greeting_to(greeting, likeliest_address(plan, greeting->profile));
    return dialogue_ask(dialogue, &request, &reply) != DIALOGUE_SILENT ||
           dialogue_tally(dialogue).stray_replies > 0;
}

/* A refusal shows a display too, unless it has no address and so might come from any. */
static bool is_present(struct search *search, const struct operation *greeting, unsigned address)
{
    struct dialogue *dialogue = scan_link_use(&search->link, greeting->profile->wire);
    const struct request request = greeting_to(greeting, address);
    struct frame reply;
    enum dialogue_outcome outcome =
        dialogue ? dialogue_ask(dialogue, &request, &reply) : DIALOGUE_BROKEN;

    return outcome == DIALOGUE_ANSWERED ||
           (outcome == DIALOGUE_REFUSED && reply.address == address);
}

static void add_display(struct search *search, const struct operation *greeting, unsigned address)
{
    const struct identity identity =
        scan_identify(&search->link, search->plan->catalog, greeting, address);
    const char *family = identity.profile ? identity.profile->id : "its family is not clear";
    struct scan_result *result = &search->result;

    if (value_is_known(&identity.model))
        report(search->plan, "  address %u: %s (\"%s\")", address, family, identity.model.text);
    else
        report(search->plan, "  address %u: %s", address, family);
    result->displays = memory_resize(result->displays, result->display_count + 1, sizeof identity);
    result->displays[result->display_count++] = identity;
}

/* Asks each address in turn but `known`, whose display has been added. */
static void sweep(struct search *search, const struct operation *greeting, unsigned known)
{
    const struct wire_format *wire = greeting->profile->wire;

    for (unsigned address = address_from(search->plan, wire, 0); address != FRAME_NO_ADDRESS;
         address = address_from(search->plan, wire, address + 1)) {
        if (address == known)
            continue;
        if (!has_time_for_a_step(search)) {
            text_format(search->result.untried, sizeof search->result.untried,
                        "%s from address %u on", wire->name, address);
            return;
        }
        if (is_present(search, greeting, address))
            add_display(search, greeting, address);
    }
}

static void aim_at(struct search *search, const struct attempt *attempt, enum round round)
{
    const struct profile *profile = attempt->greeting->profile;
    struct port_config *port = &search->result.port;
    char rate[32] = "";

    *port = search->plan->port;
    port->baud = attempt->baud;
    if (port->is_tcp && port->tcp_port == 0)
        text_append(port->name, sizeof port->name, ":%u", attempt->tcp_port);
    port->tcp_port = attempt->tcp_port;
    if (port->baud)
        text_format(rate, sizeof rate, " at %u baud", port->baud);
    report(search->plan, "Trying the %s format on %s%s%s", profile->wire->name, port->name, rate,
           round == ROUND_EVERY_ADDRESS && attempt->is_likely ? ", at every address" : "");
}

/* Only another TCP port is worth trying after one that did not open. */
static void give_up_port(struct search *search, unsigned tcp_port)
{
    for (size_t i = 0; i < search->attempt_count; i++)
        search->attempts[i].is_done |= search->attempts[i].tcp_port == tcp_port;
}

/* Where the user has lifted the time limit, a likely format gets a whole time-out at each address.
 */
static void ask_addresses(struct search *search, const struct attempt *attempt, enum round round)
{
    const struct operation *greeting = attempt->greeting;
    const unsigned address = likeliest_address(search->plan, greeting->profile);

    if (round == ROUND_EVERY_ADDRESS) {
        if ((attempt->is_likely && search->plan->time_limit == 0) || quick_probe(search, greeting))
            sweep(search, greeting, FRAME_NO_ADDRESS);
    } else if (is_present(search, greeting, address)) {
        add_display(search, greeting, address);
        sweep(search, greeting, address);
    }
}

static void make_attempt(struct search *search, struct attempt *attempt, enum round round)
{
    struct scan_result *result = &search->result;
    struct scan_link *link = &search->link;

    aim_at(search, attempt, round);
    link->has_failed = false;
    link->options.login = search->plan->login;
    link->options.login.probe = greeting_to(attempt->greeting, 0).frame;

    /* A failed login says nothing about the other formats on that port. */
    if (scan_link_use(link, attempt->greeting->profile->wire))
        ask_addresses(search, attempt, round);
    else if (!attempt->greeting->profile->wire->has_login)
        give_up_port(search, attempt->tcp_port);
    scan_link_close(link);
    if (link->has_failed)
        log_error("%s", link->failure.text);
    result->was_cut_short = link->has_failed;
    result->was_heard_out |= !link->has_failed;
    attempt->is_done |=
        link->has_failed || (round == ROUND_EVERY_ADDRESS && !result->is_out_of_time);
}

/* "a6, nex at 19200 baud; a6 at 38400 baud" */
static void list_untried(struct search *search)
{
    char *text = search->result.untried;
    const size_t size = sizeof search->result.untried;

    *text = '\0';
    for (size_t i = 0; i < search->attempt_count; i++) {
        const struct attempt *attempt = &search->attempts[i];
        const struct attempt *next = i + 1 < search->attempt_count ? attempt + 1 : NULL;

        if (attempt->is_done)
            continue;
        text_append(text, size, "%s%s", attempt->is_likely ? "every address of " : "",
                    attempt->greeting->profile->wire->name);
        if (attempt->baud && (!next || next->baud != attempt->baud))
            text_append(text, size, " at %u baud%s", attempt->baud, next ? "; " : "");
        else if (next)
            text_append(text, size, ", ");
    }
}

static int compare_addresses(const void *first, const void *second)
{
    return (int)((const struct identity *)first)->address -
           (int)((const struct identity *)second)->address;
}

/* A line has one format and one rate, so the first that works is the last to try. */
static void run_round(struct search *search, enum round round)
{
    for (size_t i = 0; i < search->attempt_count && search->result.display_count == 0; i++) {
        struct attempt *attempt = &search->attempts[i];

        if (!attempt->is_done && (attempt->is_likely || round == ROUND_EVERY_ADDRESS) &&
            has_time_for_a_step(search))
            make_attempt(search, attempt, round);
    }
}

struct scan_result scan_search(const struct scan_plan *plan)
{
    struct search search = {.plan = plan, .started_at = uv_hrtime()};
    struct scan_result *result = &search.result;

    search.link.options = (struct dialogue_options){
        .port = &result->port, .timeout = plan->timeout, .is_tracing = plan->is_tracing};
    list_attempts(&search);
    run_round(&search, ROUND_FACTORY_ADDRESS);
    run_round(&search, ROUND_EVERY_ADDRESS);
    if (result->display_count > 0)
        qsort(result->displays, result->display_count, sizeof *result->displays, compare_addresses);
    else
        list_untried(&search);
    result->was_tried = search.attempt_count > 0;
    result->tally = search.link.tally;
    free(search.attempts);
    return *result;
}
