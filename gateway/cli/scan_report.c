#include "gateway/cli/scan_report.h"

#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/advice.h"
#include "base/text.h"
#include "gateway/cli/table.h"
#include "gateway/config/stable_name.h"
#include "gateway/port/adapters.h"

static void print_adapters(const struct adapter *adapters, size_t count)
{
    static const char *const headings[] = {"PORT", "DEVICE", "ADAPTER", NULL};
    struct table *table = table_new_with_headings(headings);
    char stable_name[LOCATION_SIZE];

    for (size_t i = 0; i < count; i++) {
        const char *path = adapters[i].path;

        table_add(table, TABLE_PLAIN, stable_name_find(path, stable_name) ? stable_name : path);
        table_add(table, TABLE_FAINT, path);
        table_add(table, TABLE_PLAIN, adapters[i].description);
    }
    table_print(table, stdout);
    table_free(table);
}

void scan_report_adapters(void)
{
    size_t count;
    struct adapter *adapters = adapters_list(&count);

    if (count > 0) {
        print_adapters(adapters, count);
        log_info("Run \"display2mqtt scan PORT\" to find the displays on one of them.");
    } else {
        log_info("No serial port was found. Plug the adapter in and look for it in \"sudo dmesg\"; "
                 "for a display on the network, run \"display2mqtt scan tcp://HOST\".");
    }
    free(adapters);
}

/* A whole line, with the value in quotes if YAML could take it for something else. */
static void print_path(const char *prefix, const char *key, const char *path)
{
    size_t length = strlen(path);
    bool is_plain = length > 0 && path[length - 1] != ':';

    for (size_t i = 0; i < length; i++)
        is_plain = is_plain && (isalnum((unsigned char)path[i]) || strchr("/._-:", path[i]));
    printf("%s%s: %s", prefix, key, is_plain ? "" : "'");
    for (size_t i = 0; i < length; i++)
        printf("%c%s", path[i], path[i] == '\'' ? "'" : "");
    puts(is_plain ? "" : "'");
}

/* Only ASCII, because YAML ends a comment at several other characters and forbids more. */
static void print_reported_name(const struct value *model)
{
    for (const char *at = model->text; *at; at++)
        putchar(isprint((unsigned char)*at) ? *at : '?');
}

static bool is_usable(const struct identity *display)
{
    return display->profile && !display->obstacle.text[0];
}

/* PJLink's profile is meant for every model, as is one that lists none. */
static bool is_unlisted(const struct identity *display)
{
    return value_is_known(&display->model) && !display->is_listed &&
           (!display->profile ||
            (display->profile->model_count > 0 && !display->profile->wire->needs_login));
}

/* `place` ends the id. */
static void print_model(const struct identity *display, const char *place)
{
    const char *mark = is_usable(display) ? "" : "# ";

    printf("  %s%.*s-%s:\n", mark, ID_SIZE - 2 - (int)strlen(place),
           display->profile ? display->profile->id : "display", place);
    printf("  %s  model: %s%s", mark, display->profile ? "" : "one of ",
           display->profile ? display->profile->id : display->candidates);
    if (value_is_known(&display->model)) {
        printf("  # reports \"");
        print_reported_name(&display->model);
        printf("\"%s", is_unlisted(display) ? ", which no profile lists" : "");
    }
    putchar('\n');
}

bool scan_report_needs_baud(const struct identity *display, const struct port_config *port)
{
    return port_config_has_baud(port) &&
           (!display->profile || display->profile->baud != port->baud);
}

const char *scan_report_login(const struct identity *display, const struct port_config *port)
{
    const struct profile *profile = display->profile;

    if (!profile || !profile->wire->login || profile->wire->needs_login ||
        display->has_login == port_config_is_makers_own(port, profile))
        return NULL;
    return display->has_login ? profile->wire->login->name : "none";
}

static void print_display(const struct identity *display, const struct port_config *port,
                          const char *port_name, const char *place)
{
    const char *prefix = is_usable(display) ? "    " : "  #   ";

    print_model(display, place);
    print_path(prefix, "port", port_name);
    if (display->has_address)
        printf("%saddress: %u\n", prefix, display->address);
    if (scan_report_needs_baud(display, port))
        printf("%sbaud: %u\n", prefix, port->baud);
    if (scan_report_login(display, port))
        printf("%slogin: %s\n", prefix, scan_report_login(display, port));
    if (display->needs_password)
        printf("%spassword_file: FILE\n", prefix);
}

static void advise(const struct identity *display, const struct port_config *port)
{
    const bool has_name = value_is_known(&display->model);
    char place[sizeof port->name + 32];

    text_format(place, sizeof place, "on %s", port->name);
    if (display->has_address)
        text_append(place, sizeof place, " at address %u", display->address);
    if (!display->profile && !strchr(display->candidates, ','))
        log_warning("The display %s has the frame of %s, but names none of its models. "
                    "Other makers use the same codes for other things, so use that profile "
                    "only if the label matches.",
                    place, display->candidates);
    else if (!display->profile)
        log_warning("Cannot tell which of %s the display %s is, and their commands may "
                    "conflict. %s use the one that matches its label; %s lists the models.",
                    display->candidates, place,
                    has_name ? "Do not guess:" : "Switch it on and scan again, or",
                    advice_choose("\"display2mqtt profiles\"", "the documentation"));
    else if (is_unlisted(display))
        log_warning("%s is the only profile that suits the display %s, but does "
                    "not list \"%s\". Try it with \"read_only: true\" first.",
                    display->profile->id, place, display->model.text);
}

bool scan_report_doubts(const struct scan_result *result)
{
    bool are_usable = true;

    for (size_t i = 0; i < result->display_count; i++) {
        if (!result->displays[i].obstacle.text[0])
            advise(&result->displays[i], &result->port);
        are_usable = are_usable && is_usable(&result->displays[i]);
    }
    return are_usable;
}

static bool uses_own_profile(const struct scan_result *result)
{
    for (size_t i = 0; i < result->display_count; i++) {
        if (result->displays[i].profile && result->displays[i].profile->file)
            return true;
    }
    return false;
}

void scan_report_lasting_name(const struct port_config *port, char name[PATH_MAX])
{
    if (port->transport->location_kind != LOCATION_PATH)
        text_copy(name, PATH_MAX, port->name);
    else if (port->location[0] != '/' && getcwd(name, PATH_MAX))
        text_append(name, PATH_MAX, "/%s", port->location);
    else if (!stable_name_find(port->location, name))
        text_copy(name, PATH_MAX, port->location);
}

void scan_report_displays(const struct scan_result *result, const char *profile_dir,
                          const char *password_file)
{
    const struct port_config *port = &result->port;
    char port_name[PATH_MAX];
    char path[PATH_MAX];

    for (size_t i = 0; i < result->display_count; i++) {
        const struct identity *display = &result->displays[i];

        if (display->obstacle.text[0])
            log_warning("Found %s, but %s", display->candidates, display->obstacle.text);
    }
    if (profile_dir && uses_own_profile(result) && realpath(profile_dir, path))
        print_path("", "profile_dir", path);
    scan_report_lasting_name(port, port_name);
    puts("displays:");
    for (size_t i = 0; i < result->display_count; i++) {
        const struct identity *display = &result->displays[i];
        char place[16];

        text_format(place, sizeof place, "%u", display->address);
        print_display(display, port, port_name, place);
        if (is_usable(display) && display->has_login && password_file &&
            realpath(password_file, path))
            print_path("    ", "password_file", path);
    }
}

static void print_host(const struct scan_result *host)
{
    char place[IP_ADDRESS_SIZE + 16];

    for (size_t i = 0; i < host->display_count; i++) {
        const struct identity *display = &host->displays[i];

        text_copy(place, IP_ADDRESS_SIZE, host->port.location);
        for (char *dot = place; (dot = strchr(dot, '.'));)
            *dot = '-';
        if (host->display_count > 1)
            text_append(place, sizeof place, "-%u", display->address);
        print_display(display, &host->port, host->port.name, place);
    }
}

static bool always_prompts(const struct identity *display)
{
    const struct login_method *login = display->profile ? display->profile->wire->login : NULL;

    return login && login->take_silence;
}

void scan_report_network(const struct network_result *result, const char *profile_dir)
{
    char path[PATH_MAX];
    bool needs_profile_dir = false;

    for (size_t i = 0; i < result->find_count; i++) {
        const struct scan_result *host = &result->finds[i].result;

        needs_profile_dir |= uses_own_profile(host);
        for (size_t j = 0; j < host->display_count; j++) {
            if (host->displays[j].needs_password)
                log_warning("The display on %s asks for a %s.", host->port.name,
                            always_prompts(&host->displays[j])
                                ? "login, even if none is set; scan that port to try it"
                                : "password");
            else if (host->displays[j].obstacle.text[0])
                log_warning("Found %s on %s, but %s", host->displays[j].candidates, host->port.name,
                            host->displays[j].obstacle.text);
        }
    }
    if (profile_dir && needs_profile_dir && realpath(profile_dir, path))
        print_path("", "profile_dir", path);
    puts("displays:");
    for (size_t i = 0; i < result->find_count; i++)
        print_host(&result->finds[i].result);
}

void scan_report_failures(const struct scan_result *result)
{
    for (size_t i = 0; i < result->failure_count; i++) {
        if (result->display_count == 0 ||
            (result->has_port_failed && i + 1 == result->failure_count))
            log_error("%s", result->failures[i].text);
    }
}

void scan_report_silence(const struct scan_result *result)
{
    log_error("No display answered on %s. Check that:", result->port.name);
    log_error("  - it is switched on, since some do not answer in standby");
    for (const char *const *check = result->port.transport->checks; *check; check++)
        log_error("  - %s", *check);
    if (result->port.transport->location_kind != LOCATION_VIDEO)
        log_error("  - its address was among those tried");
    if (result->has_skipped_text)
        log_error(
            "  - it takes no lines of text, as most projectors do; \"--wire text\" tries those");
    if (result->tally.stray_replies > 0)
        log_error("Replies came late or from another address.");
    else if (result->tally.echoes > 0)
        log_error("The requests came back unchanged: the line echoes, or is looped back.");
    else if (result->tally.noise > 0)
        log_error("Bytes came that are no known frame: the baud rate or the protocol is another.");
}

void scan_report_options_to_try(const struct scan_result *result)
{
    if (result->is_out_of_time)
        log_error("\"--time-limit 0\" lifts the time limit.");
    if (result->display_count > 0 || !result->has_port_held ||
        result->port.transport->location_kind == LOCATION_VIDEO)
        return;
    log_error("\"--addresses all\" tries every address.");
    if (result->tally.stray_replies > 0)
        log_error("For late replies, try a longer --timeout.");
    else if (result->tally.noise > 0)
        log_error("--trace shows the bytes that came.");
}
