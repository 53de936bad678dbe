#include "gateway/scan/search.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "base/memory.h"
#include "base/text.h"
#include "codecs/kinship.h"
#include "gateway/scan/own_inputs.h"

/* A quick probe does not wait for each reply. It sends this many requests within one time-out. */
#define QUICK_PROBES_PER_TIMEOUT 8

/* A step asks one address, or makes one quick probe. It is begun only if the time limit leaves room
 * for this many time-outs. */
#define TIMEOUTS_PER_STEP 8

/* A login is also tried on TCP ports where the device will probably never send a greeting. The wait
 * for one is then cut to this many time-outs. */
#define TIMEOUTS_PER_GREETING 2

enum round {
    ROUND_FACTORY_ADDRESS,
    ROUND_EVERY_ADDRESS,
};

struct search {
    const struct scan_plan *plan;
    struct attempt_list list;
    int64_t started_at;
    struct blocking_line *line; /* during an attempt */
    struct scan_result result;

    /* The first of a host's ports that wanted a password, while the others are tried. */
    struct identity locked;
    struct port_config locked_port;
};

/* Each attempt on a port meets the same failure, which is kept once. The last one always stays. */
static void note_failure(struct scan_result *result, const char *failure)
{
    if (result->failure_count > 0 &&
        text_equal(failure, result->failures[result->failure_count - 1].text))
        return;
    result->failure_count += result->failure_count < SCAN_FAILURES_MAX;
    error_set(&result->failures[result->failure_count - 1], "%s", failure);
}

static bool has_time_for_a_step(struct search *search)
{
    const struct scan_plan *plan = search->plan;
    const int64_t elapsed = scan_clock() - search->started_at;

    /* At most half of the limit is held back, so that a short scan still tries something. */
    const int64_t reserve = MIN(TIMEOUTS_PER_STEP * plan->timeout, plan->time_limit / 2);

    if (plan->time_limit > 0 && elapsed + reserve > plan->time_limit)
        search->result.is_out_of_time = true;
    return !search->result.is_out_of_time;
}

static struct request request_to(const struct operation *first_probe, unsigned address)
{
    struct reading reading;

    reading_start(&reading, first_probe, address);
    return reading.request;
}

/* Asks every address in quick succession, only to learn whether anything replies. */
static bool quick_probe(struct search *search, const struct operation *first_probe)
{
    const struct scan_plan *plan = search->plan;
    const struct wire_format *wire = first_probe->profile->wire;
    struct blocking_line *line = search->line;
    struct request request;
    struct frame reply;

    for (unsigned address = scan_plan_next_address(plan, wire, 0); address != FRAME_NO_ADDRESS;
         address = scan_plan_next_address(plan, wire, address + 1)) {
        if (!has_time_for_a_step(search))
            return false;
        request = request_to(first_probe, address);
        blocking_line_send(line, &request);
        blocking_line_listen(line, plan->timeout / QUICK_PROBES_PER_TIMEOUT);
    }
    request = request_to(first_probe, scan_plan_first_address(plan, first_probe->profile));
    return blocking_line_ask(line, &request, &reply) != EXCHANGE_SILENT ||
           blocking_line_tally(line).stray_replies > 0;
}

/* Many makers say ERR, so only a longer text tells of one. */
static bool is_common_refusal(const struct frame *refusal)
{
    return refusal->data.length <= sizeof "ERR" - 1;
}

/* A refusal also proves that a display is there, but only if it carries the address that was asked.
 * Without one, it might come from any display on the line. */
static bool is_present(struct search *search, const struct operation *first_probe, unsigned address)
{
    const struct request request = request_to(first_probe, address);
    struct frame reply;
    enum exchange outcome = blocking_line_ask(search->line, &request, &reply);

    /* What an earlier probe left in the display's buffer spoils the first line of text. */
    if (first_probe->profile->wire->is_text && outcome != EXCHANGE_ANSWERED && search->plan->wire)
        outcome = blocking_line_ask(search->line, &request, &reply);
    return outcome == EXCHANGE_ANSWERED ||
           (outcome == EXCHANGE_REFUSED &&
            (reply.address == address || (reply.is_for_now && !is_common_refusal(&reply))));
}

void scan_announce(const struct scan_plan *plan, const struct identity *display,
                   const struct port_config *port)
{
    char details[sizeof display->model.text + 8] = "";
    char address[32] = "";

    if (value_is_known(&display->model))
        text_format(details, sizeof details, " (\"%s\")", display->model.text);
    if (display->has_address)
        text_format(address, sizeof address, ", address %u", display->address);
    scan_plan_report(plan, "Found %s%s on %s%s",
                     display->profile ? display->profile->id : "a display", details, port->name,
                     address);
}

static void add_display(struct search *search, struct identity identity)
{
    struct scan_result *result = &search->result;

    scan_announce(search->plan, &identity, &result->port);
    result->displays = memory_resize(result->displays, result->display_count + 1, sizeof identity);
    result->displays[result->display_count++] = identity;
}

static bool look_at(struct search *search, const struct operation *first_probe, unsigned address)
{
    if (!is_present(search, first_probe, address))
        return false;

    struct identity identity =
        scan_identify(search->line, search->plan->catalog, first_probe, address);

    own_inputs_ask(search->line, &identity);
    add_display(search, identity);
    return true;
}

/* Adds a display whose replies show its wire format, but which cannot be asked anything yet, such
 * as a projector that wants a password. */
static void look_for_obstacle(struct search *search, const struct operation *first_probe)
{
    const struct scan_plan *plan = search->plan;
    const struct wire_format *wire = first_probe->profile->wire;
    const bool needs_password = blocking_line_failure(search->line) &&
                                blocking_line_failure_kind(search->line) == CHANNEL_FAILURE_REFUSAL;
    struct obstacle obstacle = blocking_line_obstacle(search->line);

    if (needs_password)
        obstacle = (struct obstacle){.advice = blocking_line_failure(search->line)};
    if (!obstacle.advice || search->result.display_count > 0)
        return;
    if (obstacle.address == FRAME_NO_ADDRESS)
        obstacle.address = scan_plan_first_address(plan, first_probe->profile);

    struct identity identity = scan_identify_by_format(plan->catalog, wire, obstacle.address);

    identity.needs_password = needs_password;
    error_set(&identity.obstacle, "%s", obstacle.advice);
    add_display(search, identity);
}

static bool is_found(const struct search *search, unsigned address)
{
    for (size_t i = 0; i < search->result.display_count; i++) {
        if (search->result.displays[i].address == address)
            return true;
    }
    return false;
}

static void ask_each_address(struct search *search, const struct operation *first_probe)
{
    const struct wire_format *wire = first_probe->profile->wire;

    /* In text, a display that answers to 0 answers to its own address too. */
    for (unsigned address = scan_plan_next_address(search->plan, wire, 0);
         address != FRAME_NO_ADDRESS && !(wire->is_text && is_found(search, 0));
         address = scan_plan_next_address(search->plan, wire, address + 1)) {
        if (is_found(search, address))
            continue;
        if (!has_time_for_a_step(search)) {
            text_format(search->result.untried, sizeof search->result.untried,
                        "%s from address %u on", wire->name, address);
            return;
        }
        look_at(search, first_probe, address);
    }
}

/* The makers whose displays would answer the attempt, such as "iiyama, Philips". On a TCP port that
 * is a family's own, the other makers with the same protocol are left out. */
static void name_makers(const struct catalog *catalog, const struct attempt *attempt, char *text,
                        size_t size)
{
    const struct profile *first = attempt->first_probe->profile;

    text_copy(text, size, first->manufacturer);
    for (size_t i = 0; i < catalog_count(catalog); i++) {
        const struct profile *profile = catalog_profile(catalog, i);

        if (kinship_is_same_read(scan_first_probe(profile), attempt->first_probe) &&
            (attempt->tcp_port == 0 || attempt->tcp_port != first->tcp_port ||
             attempt->tcp_port == profile->tcp_port) &&
            !strstr(text, profile->manufacturer))
            text_append(text, size, ", %s", profile->manufacturer);
    }
}

static void choose_port(struct search *search, const struct attempt *attempt, enum round round)
{
    const struct profile *profile = attempt->first_probe->profile;
    struct port_config *port = &search->result.port;
    char rate[32] = "";
    char makers[256];

    *port = search->plan->port;
    port->baud = attempt->baud;
    port->framing = profile->framing;
    if (port_config_lacks_number(port))
        text_append(port->name, sizeof port->name, ":%u", attempt->tcp_port);
    port->tcp_port = attempt->tcp_port;
    if (port->baud)
        text_format(rate, sizeof rate, " at %u baud", port->baud);
    name_makers(search->plan->catalog, attempt, makers, sizeof makers);
    if (search->plan->is_tracing)
        text_append(makers, sizeof makers, " in the %s format", profile->wire->name);
    scan_plan_report(search->plan, "Looking for %s on %s%s%s", makers, port->name, rate,
                     round == ROUND_EVERY_ADDRESS && attempt->is_likely ? ", at every address"
                                                                        : "");
}

/* Returns whether a display answers at any of them. */
static bool ask_other_factory_addresses(struct search *search, const struct operation *first_probe)
{
    const struct profile *profile = first_probe->profile;
    bool has_any = false;

    for (size_t i = 0; i < profile->other_address_count; i++) {
        const unsigned address = profile->other_addresses[i];

        if (address != scan_plan_first_address(search->plan, profile) &&
            (search->plan->has_other_addresses ||
             scan_plan_next_address(search->plan, profile->wire, address) == address))
            has_any |= look_at(search, first_probe, address);
    }
    return has_any;
}

static void ask_factory_address(struct search *search, const struct operation *first_probe)
{
    const unsigned address = scan_plan_first_address(search->plan, first_probe->profile);
    const struct wire_format *wire = first_probe->profile->wire;
    struct request request = request_to(first_probe, address);

    if (look_at(search, first_probe, address) || ask_other_factory_addresses(search, first_probe)) {
        ask_each_address(search, first_probe);
    } else if (wire_advise_retry(wire, &request.frame, NULL) == RETRY_RESPELT) {
        request.frame.is_fallback = true;
        blocking_line_send(search->line, &request);
        blocking_line_listen(search->line, search->plan->timeout);
    }
}

/* Waiting a whole time-out at each address is slow. It is done for a likely format if there is no
 * time limit, and otherwise only after a quick probe has got a reply. */
static void ask_every_address(struct search *search, const struct attempt *attempt)
{
    if ((attempt->is_likely && search->plan->time_limit == 0) ||
        quick_probe(search, attempt->first_probe))
        ask_each_address(search, attempt->first_probe);
}

static bool open_line(struct search *search, const struct attempt *attempt)
{
    const struct scan_plan *plan = search->plan;
    struct blocking_line_options options = {.port = &search->result.port,
                                            .wire = attempt->first_probe->profile->wire,
                                            .login = plan->login,
                                            .timeout = plan->timeout,
                                            .is_tracing = plan->is_tracing};
    const struct request probe = request_to(attempt->first_probe, 0);
    struct error error;

    options.login.method = attempt->login;
    options.login.probe = probe.frame;
    options.login.probe_expects_number = request_expects_number(&probe);
    if (attempt->is_guess)
        options.login.greeting_patience = (unsigned)(TIMEOUTS_PER_GREETING * plan->timeout);
    search->line = blocking_line_open(&options, &error);
    if (!search->line)
        note_failure(&search->result, error.text);
    return search->line != NULL;
}

/* Two failures are not the port's fault, and are not kept: a refused password, which means that a
 * display was found, and a failed login on a port where none was expected. */
static void close_line(struct search *search, struct attempt *attempt)
{
    struct scan_result *result = &search->result;
    const struct blocking_line_tally tally = blocking_line_tally(search->line);
    const char *failure = blocking_line_failure(search->line);
    const enum channel_failure kind = blocking_line_failure_kind(search->line);

    result->tally.noise += tally.noise;
    result->tally.echoes += tally.echoes;
    result->tally.stray_replies += tally.stray_replies;
    result->has_port_failed = failure && (kind == CHANNEL_FAILURE_PORT ||
                                          (kind == CHANNEL_FAILURE_LOGIN && !attempt->is_guess));
    result->has_port_held |= !failure;
    if (result->has_port_failed)
        note_failure(result, failure);
    attempt->is_done |= failure != NULL;
    blocking_line_close(search->line);
    search->line = NULL;
}

static void make_attempt(struct search *search, struct attempt *attempt, enum round round)
{
    choose_port(search, attempt, round);
    if (!open_line(search, attempt)) {
        attempt_list_give_up_port(&search->list, attempt->tcp_port);
        return;
    }
    if (blocking_line_failure(search->line)) {
        if (blocking_line_failure_kind(search->line) == CHANNEL_FAILURE_PORT)
            attempt_list_give_up_port(&search->list, attempt->tcp_port);
    } else if (round == ROUND_FACTORY_ADDRESS) {
        ask_factory_address(search, attempt->first_probe);
        attempt->was_begun = true;
    } else {
        ask_every_address(search, attempt);
        attempt->is_done = !search->result.is_out_of_time;
    }
    look_for_obstacle(search, attempt->first_probe);
    for (size_t i = 0; i < search->result.display_count; i++)
        search->result.displays[i].has_login = attempt->login != NULL;
    close_line(search, attempt);
}

static int compare_addresses(const void *first, const void *second)
{
    return (int)((const struct identity *)first)->address -
           (int)((const struct identity *)second)->address;
}

/* A projector's own port and its PJLink each have a password, and one of them may be open. A scan
 * of a range has no password to try, and lists the maker's own port. */
static void set_aside_if_locked(struct search *search)
{
    struct scan_result *result = &search->result;

    if (result->display_count == 0 || !result->displays[0].needs_password ||
        !port_config_lacks_number(&search->plan->port) || search->plan->only_ports.count > 0)
        return;
    scan_plan_report(search->plan, "%s wants a password; trying the other ports",
                     result->port.name);
    if (!search->locked.needs_password) {
        search->locked = result->displays[0];
        search->locked_port = result->port;
    }
    result->display_count = 0;
}

static void fall_back_on_locked(struct search *search)
{
    struct scan_result *result = &search->result;

    if (result->display_count > 0 || !search->locked.needs_password)
        return;
    result->displays[result->display_count++] = search->locked;
    result->port = search->locked_port;
    result->has_port_failed = result->is_out_of_time = false;
}

/* All displays on a line share a wire format and a baud rate, so the round ends with the first
 * attempt that finds one. */
static void run_round(struct search *search, enum round round)
{
    for (size_t i = 0; i < search->list.count && search->result.display_count == 0; i++) {
        struct attempt *attempt = &search->list.attempts[i];

        if (!attempt->is_done && (attempt->is_likely || round == ROUND_EVERY_ADDRESS) &&
            has_time_for_a_step(search))
            make_attempt(search, attempt, round);
        set_aside_if_locked(search);
    }
    fall_back_on_locked(search);
}

struct scan_result scan_search(const struct scan_plan *plan)
{
    struct search search = {
        .plan = plan, .list = attempt_list_make(plan), .started_at = scan_clock()};
    struct scan_result *result = &search.result;

    run_round(&search, ROUND_FACTORY_ADDRESS);
    run_round(&search, ROUND_EVERY_ADDRESS);
    if (result->display_count > 0)
        qsort(result->displays, result->display_count, sizeof *result->displays, compare_addresses);
    else
        attempt_list_abandon(&search.list, result->untried, sizeof result->untried);
    result->has_skipped_text = !plan->wire && !port_config_lacks_number(&plan->port);
    result->was_tried = search.list.count > 0;
    free(search.list.attempts);
    return *result;
}
