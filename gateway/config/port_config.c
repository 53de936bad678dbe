#include "gateway/config/port_config.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/config/endpoint.h"
#include "gateway/config/path.h"

#define TCP_PREFIX "tcp://"

static bool parse_tcp(const char *text, struct port_config *port, struct error *error)
{
    const char *path = strchrnul(text, '/');
    struct endpoint endpoint;

    if (strlen(path) > 1)
        return error_set(error, "a network port has no path; write tcp://HOST or tcp://HOST:PORT");
    if (!endpoint_parse(text, (size_t)(path - text), &endpoint, error))
        return false;
    *port = (struct port_config){.is_tcp = true, .tcp_port = endpoint.port};
    text_copy(port->location, sizeof port->location, endpoint.host);
    endpoint_format(&endpoint, "tcp", port->name, sizeof port->name);
    return true;
}

static bool set_device(const char *path, struct port_config *port, struct error *error)
{
    *port = (struct port_config){0};
    if (!text_copy(port->location, sizeof port->location, path))
        return error_set(error, "a device path can have at most %d bytes; use a shorter link to it",
                         LOCATION_SIZE - 1);
    text_copy(port->name, sizeof port->name, path);
    return true;
}

bool port_config_parse(const char *text, struct port_config *port, struct error *error)
{
    if (strncasecmp(text, TCP_PREFIX, strlen(TCP_PREFIX)) == 0)
        return parse_tcp(text + strlen(TCP_PREFIX), port, error);
    if (text[0] == '/' || strncmp(text, "./", 2) == 0 || strncmp(text, "../", 3) == 0)
        return set_device(text, port, error);

    const char *prefix = NULL;

    if (strncmp(text, "tty", 3) == 0)
        prefix = "/dev/";
    else if (strncmp(text, "dev/", 4) == 0)
        prefix = "/";
    else if (strpbrk(text, ".:") && !strchr(text, '/'))
        prefix = TCP_PREFIX;
    if (prefix)
        return error_set(error, "\"%.100s\" is not a port; did you mean \"%s%.100s\"?", text,
                         prefix, text);
    return error_set(error,
                     "\"%.100s\" is not a port; give a device such as /dev/ttyUSB0, or "
                     "tcp://HOST[:PORT]",
                     text);
}

static bool start_from_file(const char *file, struct port_config *port, struct error *error)
{
    char *path = path_beside(file, port->location);
    bool fits = set_device(path, port, error);

    free(path);
    return fits;
}

static bool add_tcp_port(const struct profile *profile, struct port_config *port,
                         struct error *error)
{
    if (port->tcp_port)
        return true;
    if (!profile->tcp_port)
        return error_set(error, "%s has no standard TCP port; add the number, as in %s:PORT",
                         profile->id, port->name);
    port->tcp_port = profile->tcp_port;
    text_append(port->name, sizeof port->name, ":%u", port->tcp_port);
    return true;
}

bool port_config_is_standard_baud(int64_t baud)
{
    static const int64_t rates[] = {300,   600,   1200,   2400,   4800,   9600,  19200,
                                    38400, 57600, 115200, 230400, 460800, 921600};

    for (size_t i = 0; i < ARRAY_LENGTH(rates); i++) {
        if (rates[i] == baud)
            return true;
    }
    return false;
}

static bool read_baud(struct reader *reader, const struct node *node, int64_t *baud)
{
    const char *text;

    if (!node || !node_text(node, &text, reader->problems))
        return !node;
    if (text_parse_integer(text, 0, INT64_MAX, baud) && port_config_is_standard_baud(*baud))
        return true;
    problems_add(reader->problems, node->place,
                 "%.64s is not a standard baud rate; use one such as 9600, 19200, 38400 or 115200",
                 text);
    return false;
}

bool port_config_read(struct reader *reader, const struct node *entry,
                      const struct profile *profile, struct port_config *port)
{
    const struct node *node = reader_require(reader, entry, "port", "/dev/ttyUSB0");
    int64_t baud = profile ? profile->baud : 0;
    bool has_baud = read_baud(reader, node_find(entry, "baud"), &baud);
    struct error error;
    const char *text;

    if (!node_text(node, &text, reader->problems))
        return false;

    bool is_right = port_config_parse(text, port, &error);

    if (is_right && !port->is_tcp)
        is_right = start_from_file(node->place.file, port, &error);
    else if (is_right && profile)
        is_right = add_tcp_port(profile, port, &error);
    if (!is_right)
        problems_add(reader->problems, node->place, "%s", error.text);
    port->baud = (unsigned)baud;
    return is_right && has_baud && profile;
}
