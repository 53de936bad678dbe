#include "gateway/scan/search.h"

#include <stdlib.h>
#include <uv.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/engine/instant.h"

/* At a rate that no profile names, requests follow each other at this share of the time-out. */
#define QUICK_PROBES_PER_TIMEOUT 8

/* The most time-outs that one address, or one round of quick probes, is expected to take. */
#define TIMEOUTS_PER_STEP 8

static const unsigned common_bauds[] = {9600, 115200, 19200, 38400, 57600};

/* One wire format at one baud rate or TCP port. */
struct attempt {
    const struct operation *greeting;
    unsigned baud;
    unsigned tcp_port;
    bool is_unlikely;
};

struct search {
    const struct scan_plan *plan;
    struct attempt *attempts;
    size_t attempt_count;
    uint64_t started_at; /* nanoseconds */
    struct scan_result result;
};

/* Whether there is time for another step. */
static bool may_go_on(struct search *search)
{
    const struct scan_plan *plan = search->plan;
    const int64_t elapsed = (int64_t)((uv_hrtime() - search->started_at) / 1000000);

    /* Even a limit that is shorter than the slowest step gets something tried. */
    const int64_t reserve = earlier(TIMEOUTS_PER_STEP * plan->timeout, plan->time_limit / 2);

    if (plan->time_limit > 0 && elapsed + reserve > plan->time_limit)
        search->result.is_out_of_time = true;
    return !search->result.is_out_of_time;
}

/* The lowest address of the plan above `address` that the format has, or 0. */
static unsigned next_address(const struct scan_plan *plan, const struct wire_format *wire,
                             unsigned address)
{
    for (address++; address <= wire->highest_address && address < SCAN_ADDRESS_LIMIT; address++) {
        if (address >= wire->lowest_address && plan->has_address[address])
            return address;
    }
    return 0;
}

static void add_attempt(struct search *search, const struct profile *profile,
                        struct attempt attempt)
{
    const struct scan_plan *plan = search->plan;

    attempt.greeting = scan_greeting(profile);
    if (!attempt.greeting || (plan->wire && plan->wire != profile->wire) ||
        !next_address(plan, profile->wire, 0))
        return;
    for (size_t i = 0; i < search->attempt_count; i++) {
        const struct attempt *other = &search->attempts[i];

        if (other->baud == attempt.baud && other->tcp_port == attempt.tcp_port &&
            scan_is_same_read(other->greeting, attempt.greeting))
            return;
    }
    search->attempts = memory_resize(search->attempts, search->attempt_count + 1, sizeof attempt);
    search->attempts[search->attempt_count++] = attempt;
}

static void add_for_each_profile(struct search *search, struct attempt attempt)
{
    const struct catalog *catalog = search->plan->catalog;

    for (size_t i = 0; i < catalog_count(catalog); i++)
        add_attempt(search, catalog_profile(catalog, i), attempt);
}

static void add_profile_defaults(struct search *search)
{
    const struct scan_plan *plan = search->plan;

    for (size_t i = 0; i < catalog_count(plan->catalog); i++) {
        const struct profile *profile = catalog_profile(plan->catalog, i);

        if (!plan->port.is_tcp)
            add_attempt(search, profile, (struct attempt){.baud = profile->baud});
        else if (profile->tcp_port != 0 &&
                 (plan->port.tcp_port == 0 || plan->port.tcp_port == profile->tcp_port))
            add_attempt(search, profile, (struct attempt){.tcp_port = profile->tcp_port});
    }
}

static void list_attempts(struct search *search)
{
    const struct scan_plan *plan = search->plan;

    for (size_t i = 0; i < plan->baud_count; i++)
        add_for_each_profile(search, (struct attempt){.baud = plan->bauds[i]});
    if (plan->baud_count > 0)
        return;
    add_profile_defaults(search);
    if (plan->port.tcp_port != 0)
        add_for_each_profile(search, (struct attempt){.tcp_port = plan->port.tcp_port});
    for (size_t i = 0; !plan->port.is_tcp && i < ARRAY_LENGTH(common_bauds); i++)
        add_for_each_profile(search,
                             (struct attempt){.baud = common_bauds[i], .is_unlikely = true});
}

static struct request greeting_to(const struct operation *greeting, unsigned address)
{
    struct reading reading;

    reading_start(&reading, greeting, address);
    return reading.request;
}

/* Greets every address in quick succession, only to learn whether anything replies. */
static bool quick_probe(const struct scan_plan *plan, struct dialogue *dialogue,
                        const struct operation *greeting)
{
    const struct wire_format *wire = greeting->profile->wire;
    const unsigned first = next_address(plan, wire, 0);
    struct request request;
    struct frame reply;

    for (unsigned address = first; address != 0; address = next_address(plan, wire, address)) {
        request = greeting_to(greeting, address);
        dialogue_send(dialogue, &request);
        dialogue_listen(dialogue, plan->timeout / QUICK_PROBES_PER_TIMEOUT);
    }
    request = greeting_to(greeting, first);
    return dialogue_ask(dialogue, &request, &reply) != DIALOGUE_SILENT ||
           dialogue_tally(dialogue).stray_replies > 0;
}

/* A refusal shows a display too, unless it has no address and so might come from any. */
static bool is_present(struct dialogue *dialogue, const struct operation *greeting,
                       unsigned address)
{
    const struct request request = greeting_to(greeting, address);
    struct frame reply;
    enum dialogue_outcome outcome = dialogue_ask(dialogue, &request, &reply);

    return outcome == DIALOGUE_ANSWERED ||
           (outcome == DIALOGUE_REFUSED && reply.address == address);
}

static void add_display(struct scan_result *result, struct identity identity)
{
    const char *family = identity.profile ? identity.profile->id : "its family is not clear";

    if (value_is_known(&identity.model))
        log_info("  address %u: %s (\"%s\")", identity.address, family, identity.model.text);
    else
        log_info("  address %u: %s", identity.address, family);
    result->displays = memory_resize(result->displays, result->display_count + 1, sizeof identity);
    result->displays[result->display_count++] = identity;
}

static void cleanup(struct search *search, struct dialogue *dialogue,
                    const struct operation *greeting)
{
    const struct scan_plan *plan = search->plan;
    const struct wire_format *wire = greeting->profile->wire;
    const unsigned first = next_address(plan, wire, 0);

    /* The first address gets a second try: what went before may have left the display in the
     * middle of a frame. */
    for (unsigned address = first; address != 0; address = next_address(plan, wire, address)) {
        if (!may_go_on(search))
            return;
        if (is_present(dialogue, greeting, address) ||
            (address == first && is_present(dialogue, greeting, address)))
            add_display(&search->result, scan_identify(dialogue, plan->catalog, greeting, address));
    }
}

static void wanted_value(struct search *search, const struct attempt *attempt)
{
    struct port_config *port = &search->result.port;
    const char *format = attempt->greeting->profile->wire->name;

    *port = search->plan->port;
    port->baud = attempt->baud;
    if (port->is_tcp && port->tcp_port == 0)
        text_append(port->name, sizeof port->name, ":%u", attempt->tcp_port);
    port->tcp_port = attempt->tcp_port;
    if (port->is_tcp)
        log_info("Trying the %s format on %s", format, port->name);
    else
        log_info("Trying the %s format on %s at %u baud", format, port->name, port->baud);
}

/* Returns false if the port cannot be opened. */
static bool make_attempt(struct search *search, const struct attempt *attempt)
{
    struct scan_result *result = &search->result;
    const struct dialogue_options options = {.port = &result->port,
                                             .wire = attempt->greeting->profile->wire,
                                             .timeout = search->plan->timeout,
                                             .is_tracing = search->plan->is_tracing};
    struct dialogue *dialogue;
    struct dialogue_tally tally;
    struct error error;

    wanted_value(search, attempt);
    dialogue = dialogue_open(&options, &error);
    if (!dialogue) {
        log_error("%s", error.text);
        return false;
    }
    if (!attempt->is_unlikely || quick_probe(search->plan, dialogue, attempt->greeting))
        cleanup(search, dialogue, attempt->greeting);

    result->was_cut_short = dialogue_failure(dialogue) != NULL;
    result->was_heard_out |= !result->was_cut_short && !result->is_out_of_time;
    if (result->was_cut_short)
        log_error("%s", dialogue_failure(dialogue));
    tally = dialogue_tally(dialogue);
    result->tally.noise += tally.noise;
    result->tally.echoes += tally.echoes;
    result->tally.stray_replies += tally.stray_replies;
    dialogue_close(dialogue);
    return true;
}

struct scan_result scan_search(const struct scan_plan *plan)
{
    struct search search = {.plan = plan, .started_at = uv_hrtime()};

    list_attempts(&search);
    search.result.was_tried = search.attempt_count > 0;

    /* A line has one format and one rate, so the first that works is the last to try. Only
     * another TCP port is worth trying after one that did not open. */
    for (size_t i = 0; i < search.attempt_count && search.result.display_count == 0; i++) {
        if (!may_go_on(&search))
            break;
        if (!make_attempt(&search, &search.attempts[i]) &&
            (!plan->port.is_tcp || plan->port.tcp_port != 0))
            break;
    }
    free(search.attempts);
    return search.result;
}
