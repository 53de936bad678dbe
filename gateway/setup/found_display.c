#include "gateway/setup/found_display.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "base/text.h"
#include "gateway/config/connector_name.h"
#include "gateway/config/path.h"
#include "gateway/config/stable_name.h"

void found_display_set_port(struct found_display *found, const char *typed)
{
    char name[PATH_MAX];

    if (strncmp(typed, "tty", 3) == 0)
        text_format(found->port, sizeof found->port, "/dev/%s", typed);
    else if (connector_name_parse(typed, name, sizeof name))
        text_copy(found->port, sizeof found->port, name);
    else if (*typed && !strchr(typed, '/'))
        text_format(found->port, sizeof found->port, "tcp://%s", typed);
    else if (*typed == '.' && getcwd(name, sizeof name))
        text_format(found->port, sizeof found->port, "%s/%s", name,
                    strncmp(typed, "./", 2) == 0 ? typed + 2 : typed);
    else
        text_copy(found->port, sizeof found->port, typed);
    if (*found->port == '/' && stable_name_find(found->port, name))
        text_copy(found->port, sizeof found->port, name);
}

/* A host that was typed without a port number matches any. */
static bool is_same_port(const struct port_config *typed, const struct port_config *known)
{
    if (typed->transport->location_kind != known->transport->location_kind ||
        typed->transport->bus != known->transport->bus)
        return false;
    if (typed->transport->location_kind == LOCATION_HOST)
        return strcasecmp(typed->location, known->location) == 0 &&
               (!typed->tcp_port || typed->tcp_port == known->tcp_port);

    char *typed_device = path_resolve(typed->location);
    char *known_device = path_resolve(known->location);
    const bool is_same = text_equal(typed_device, known_device);

    free(typed_device);
    free(known_device);
    return is_same;
}

static const struct line_config *find_line(const struct found_display *found,
                                           const struct config *config)
{
    struct port_config port;
    struct error ignored;

    if (!port_config_parse(found->port, &port, &ignored))
        return NULL;

    /* A socket for a screen is one port for each of its buses, and the model tells which. */
    const struct profile *profile =
        *found->model ? catalog_find(config->catalog, found->model, &ignored) : NULL;

    if (profile && !port_config_suit(&port, profile, &ignored))
        return NULL;
    for (size_t i = 0; i < config->line_count; i++) {
        if (is_same_port(&port, &config->lines[i].port))
            return &config->lines[i];
    }
    return NULL;
}

const struct display_config *found_display_in(const struct found_display *found,
                                              const struct config *config)
{
    const struct line_config *line = find_line(found, config);
    int64_t address = -1;

    text_parse_integer(found->address, 0, UINT16_MAX, &address);
    for (size_t i = 0; line && i < config->display_count; i++) {
        const struct display_config *display = &config->displays[i];

        if (&config->lines[display->line] == line &&
            (!wire_has_addresses(line->wire) || display->address == address))
            return display;
    }
    return NULL;
}

const struct display_config *found_display_continue_chain(struct found_display *found,
                                                          const struct config *config)
{
    const struct line_config *line = find_line(found, config);
    const struct display_config *last = NULL;

    for (size_t i = 0; line && i < config->display_count; i++) {
        const struct display_config *display = &config->displays[i];

        if (&config->lines[display->line] == line && (!last || display->address > last->address))
            last = display;
    }
    if (!last || !wire_has_addresses(line->wire))
        return NULL;
    text_copy(found->model, sizeof found->model, last->exposed.profile->id);
    text_format(found->address, sizeof found->address, "%u", last->address + 1);
    if (line->port.transport->location_kind == LOCATION_HOST)
        text_copy(found->port, sizeof found->port, line->port.name);
    if (port_config_has_baud(&line->port) && line->port.baud != last->exposed.profile->baud)
        text_format(found->baud, sizeof found->baud, "%u", line->port.baud);
    return last;
}
