#include "gateway/config/lines.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/config/path.h"
#include "gateway/config/port_config.h"

struct occupant {
    unsigned address;
    const struct node *entry;
};

/* The occupants are searched one by one. They are few, since each has an address of its own. */
struct known_line {
    char *identity; /* the same for every spelling of the port */
    size_t index;
    struct occupant *occupants;
    size_t occupant_count;
};

static int compare_identities(const void *first, const void *second)
{
    return strcmp(((const struct known_line *)first)->identity,
                  ((const struct known_line *)second)->identity);
}

static void free_known_line(void *item)
{
    struct known_line *known = item;

    free(known->identity);
    free(known->occupants);
    free(known);
}

/* A host's is without its scheme, so that tcp:// and rfc2217:// to one server are seen to be one
 * port. A socket for a screen is one port for each of its buses. */
static char *identity_of(const struct port_config *port)
{
    char identity[LOCATION_SIZE + 16];

    if (port->transport->location_kind == LOCATION_HOST)
        return memory_copy_text(strchr(port->name, ':'));
    if (port->transport->location_kind == LOCATION_PATH || strchr(port->location, '/'))
        return path_resolve(port->location);
    text_format(identity, sizeof identity, "%d %s", port->transport->bus, port->location);
    return memory_copy_text(identity);
}

static struct known_line *find_or_add(struct lines *lines, struct config *config,
                                      const struct line_config *line)
{
    struct known_line *added = memory_allocate(1, sizeof *added);

    added->identity = identity_of(&line->port);

    struct known_line **found = memory_require(tsearch(added, &lines->by_port, compare_identities));

    if (*found != added) {
        free_known_line(added);
        return *found;
    }
    if (config->line_count == lines->capacity) {
        lines->capacity = lines->capacity * 2 + 1;
        config->lines = memory_resize(config->lines, lines->capacity, sizeof *config->lines);
    }
    added->index = config->line_count++;
    config->lines[added->index] = *line;
    return added;
}

/* Where `key` stands in the entry, or else the entry itself. */
static struct place place_of(const struct node *entry, const char *key)
{
    const struct node *node = node_find(entry, key);

    return (node ? node : entry)->place;
}

struct phrase {
    char text[400];
};

/* Where `other` stands, for a message about `entry`. The file is named only if it differs. */
static struct phrase where(const struct node *other, const struct node *entry)
{
    const bool is_near = text_equal(other->place.file, entry->place.file);
    struct phrase phrase;

    text_format(phrase.text, sizeof phrase.text, "%s%sline %u", is_near ? "" : other->place.file,
                is_near ? "" : ", ", other->place.line);
    return phrase;
}

static bool check_agreement(struct reader *reader, const struct node *entry,
                            const struct line_config *wanted, const struct known_line *known)
{
    const struct line_config *line = &reader->config->lines[known->index];
    const struct node *first = known->occupant_count ? known->occupants[0].entry : entry;

    if (wanted->wire->is_text && line->wire->is_text && !wire_equal(wanted->wire, line->wire))
        problems_add(reader->problems, place_of(entry, "port"),
                     "\"%.64s\" and \"%.64s\" (%s) spell their lines of text differently; give "
                     "each a port of its own",
                     entry->key, first->key, where(first, entry).text);
    else if (!wire_equal(wanted->wire, line->wire))
        problems_add(reader->problems, place_of(entry, "port"),
                     "\"%.64s\" uses the wire format %s, but \"%.64s\" (%s) uses %s on the "
                     "same port; give each wire format a port of its own",
                     entry->key, wanted->wire->name, first->key, where(first, entry).text,
                     line->wire->name);
    else if (wanted->port.transport != line->port.transport)
        problems_add(reader->problems, place_of(entry, "port"),
                     "\"%.64s\" (%s) names the same port as %s; write both alike", first->key,
                     where(first, entry).text, line->port.name);
    else if (port_config_has_baud(&line->port) && wanted->port.baud != line->port.baud)
        problems_add(reader->problems, place_of(entry, "baud"),
                     "\"%.64s\" runs at %u baud, but \"%.64s\" (%s) at %u on the same port; "
                     "give both the same \"baud\"",
                     entry->key, wanted->port.baud, first->key, where(first, entry).text,
                     line->port.baud);
    else if (framing_name(wanted->port.framing) != framing_name(line->port.framing))
        problems_add(reader->problems, place_of(entry, "parity"),
                     "\"%.64s\" uses %s, but \"%.64s\" (%s) %s on the same port; give both the "
                     "same \"parity\" and \"stop_bits\"",
                     entry->key, framing_name(wanted->port.framing), first->key,
                     where(first, entry).text, framing_name(line->port.framing));
    return wire_equal(wanted->wire, line->wire);
}

static void occupy(struct reader *reader, struct known_line *known, struct occupant newcomer)
{
    for (size_t i = 0; i < known->occupant_count; i++) {
        const struct occupant *other = &known->occupants[i];

        if (other->address != newcomer.address)
            continue;
        if (!wire_has_addresses(reader->config->lines[known->index].wire)) {
            problems_add(reader->problems, place_of(newcomer.entry, "port"),
                         "\"%.64s\" and \"%.64s\" (%s) have no addresses, so they cannot share "
                         "%s; give each its own \"port\"",
                         newcomer.entry->key, other->entry->key,
                         where(other->entry, newcomer.entry).text,
                         reader->config->lines[known->index].port.name);
            return;
        }
        problems_add(reader->problems, place_of(newcomer.entry, "address"),
                     "\"%.64s\" and \"%.64s\" (%s) both have address %u on %s; give each "
                     "display on a port its own \"address\", as set in its menu",
                     newcomer.entry->key, other->entry->key,
                     where(other->entry, newcomer.entry).text, other->address,
                     reader->config->lines[known->index].port.name);
        return;
    }
    known->occupants = memory_resize(known->occupants, known->occupant_count + 1, sizeof newcomer);
    known->occupants[known->occupant_count++] = newcomer;
}

static bool read_address(struct reader *reader, const struct node *node,
                         struct display_config *display)
{
    const struct profile *profile = display->exposed.profile;
    int64_t lowest = profile ? profile->wire->lowest_address : 0;
    int64_t highest = profile ? profile->wire->highest_address : UINT16_MAX;
    int64_t address = profile ? profile->address : 0;

    if (node && profile && !wire_has_addresses(profile->wire)) {
        problems_add(reader->problems, node->place, "%s has no addresses; remove \"address\"",
                     profile->id);
        return false;
    }

    bool is_right = !node || node_integer(node, lowest, highest, &address, reader->problems);

    if (node && is_right && profile && address == profile->wire->broadcast_address) {
        problems_add(
            reader->problems, node->place,
            "%s is the broadcast address, which no display answers; give the display's own",
            node->text);
        is_right = false;
    }
    display->address = (unsigned)address;
    return is_right;
}

void lines_place(struct lines *lines, struct reader *reader, const struct node *entry,
                 struct display_config *display)
{
    const struct profile *profile = display->exposed.profile;
    struct line_config wanted = {.wire = profile ? profile->wire : NULL};
    bool has_port = port_config_read(reader, entry, profile, &wanted.port);
    bool has_address = read_address(reader, node_find(entry, "address"), display);

    if (!profile || !has_port || !has_address)
        return;

    login_read(reader, entry, profile, &wanted);

    struct known_line *known = find_or_add(lines, reader->config, &wanted);

    display->line = known->index;
    if (check_agreement(reader, entry, &wanted, known))
        occupy(reader, known, (struct occupant){.address = display->address, .entry = entry});
}

void lines_finish(struct lines *lines)
{
    tdestroy(lines->by_port, free_known_line);
    *lines = (struct lines){0};
}

bool line_config_equal(const struct line_config *first, const struct line_config *second)
{
    return first->login.method == second->login.method &&
           strcmp(first->login.password, second->login.password) == 0 &&
           strcmp(first->login.username, second->login.username) == 0 &&
           framing_name(first->port.framing) == framing_name(second->port.framing) &&
           first->login.digest == second->login.digest &&
           first->login.hangs_up == second->login.hangs_up &&
           wire_equal(first->wire, second->wire) &&
           first->port.transport == second->port.transport &&
           strcmp(first->port.location, second->port.location) == 0 &&
           first->port.tcp_port == second->port.tcp_port && first->port.baud == second->port.baud;
}
