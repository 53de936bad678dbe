#include "simulator/description.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

#define TCP_PREFIX "tcp://"
#define DEFAULT_LINK_PREFIX "/tmp/display2mqtt-sim-"

static bool add_display(struct line *line, const struct profile *profile, unsigned address,
                        struct error *error)
{
    const struct wire_format *wire = profile->wire;

    if (line->display_count > 0 && !wire_equal(line->displays[0].profile->wire, wire))
        return error_set(error, "%s and %s have different wire formats; give each its own line",
                         line->displays[0].profile->id, profile->id);
    if (address < wire->lowest_address || address > wire->highest_address)
        return error_set(error, "%s takes addresses from %u to %u, not %u", profile->id,
                         wire->lowest_address, wire->highest_address, address);
    if (address == wire->broadcast_address)
        return error_set(error, "%u is the broadcast address of %s", address, profile->id);
    if (line_has_address(line, address))
        return error_set(error, "address %u is given twice", address);
    line->displays = memory_resize(line->displays, line->display_count + 1, sizeof *line->displays);
    line->displays[line->display_count++] =
        (struct display){.profile = profile, .address = address};
    return true;
}

/* "3" or "1-10" */
static bool add_range(struct line *line, const struct profile *profile, char *range,
                      struct error *error)
{
    const char *start = strsep(&range, "-");
    int64_t first = 0;
    int64_t last = 0;

    if (!text_parse_integer(start, 0, UINT16_MAX, &first) ||
        !text_parse_integer(range ? range : start, first, UINT16_MAX, &last))
        return error_set(error, "addresses are numbers and rising ranges, as in %s:1-3,7",
                         profile->id);
    for (int64_t address = first; address <= last; address++) {
        if (!add_display(line, profile, (unsigned)address, error))
            return false;
    }
    return true;
}

static bool add_family(struct line *line, const struct catalog *catalog, char *text,
                       struct error *error)
{
    const struct profile *profile = catalog_find(catalog, strsep(&text, ":"), error);

    if (!profile)
        return false;
    if (!text)
        return add_display(line, profile, line_free_address(line, profile->wire), error);
    while (text) {
        if (!add_range(line, profile, strsep(&text, ","), error))
            return false;
    }
    return true;
}

static struct endpoint *make_endpoint(uv_loop_t *loop, const char *port, const struct line *line,
                                      struct error *error)
{
    const struct profile *profile = line->displays[0].profile;
    char link[64];

    text_format(link, sizeof link, DEFAULT_LINK_PREFIX "%u", line->number);
    if (profile->wire->bus != BUS_NONE && port && strncmp(port, "tcp", strlen("tcp")) == 0) {
        error_set(error, "%s works only on a local socket; give a path", profile->id);
        return NULL;
    }
    if (profile->wire->bus != BUS_NONE)
        return endpoint_new_socket(loop, port ? port : link, error);
    if (text_equal(port, "tcp"))
        return endpoint_new_tcp(loop, "", error);
    if (port && strncmp(port, TCP_PREFIX, strlen(TCP_PREFIX)) == 0)
        return endpoint_new_tcp(loop, port + strlen(TCP_PREFIX), error);
    if (port && strncmp(port, "tcp:", strlen("tcp:")) == 0) {
        error_set(error, "a TCP port is written tcp://HOST:PORT, or tcp for any on loopback");
        return NULL;
    }
    return endpoint_new_pty(loop, port ? port : link, error);
}

bool description_parse(const char *text, const struct catalog *catalog, uv_loop_t *loop,
                       struct line *line, struct error *error)
{
    char *copy = memory_copy_text(text);
    char *port = copy;
    char *families = strsep(&port, "@");
    bool is_valid = true;

    while (families && is_valid)
        is_valid = add_family(line, catalog, strsep(&families, "+"), error);
    if (is_valid && line->displays[0].profile->wire->needs_login)
        is_valid = !port || strncmp(port, "tcp", strlen("tcp")) == 0 ||
                   error_set(error, "%s works only over TCP", line->displays[0].profile->id);
    if (is_valid)
        line->endpoint = make_endpoint(
            loop, !port && line->displays[0].profile->wire->needs_login ? "tcp" : port, line,
            error);
    free(copy);
    return line->endpoint != NULL;
}
