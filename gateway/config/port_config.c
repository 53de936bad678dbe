#include "gateway/config/port_config.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/endpoint.h"
#include "base/memory.h"
#include "base/text.h"
#include "gateway/config/connector_name.h"
#include "gateway/config/path.h"

static const struct scheme {
    const char *typed;
    const struct transport *transport;
} schemes[] = {
    {"tcp", &transport_tcp},
    {"socket", &transport_tcp}, /* pySerial's word, which Home Assistant's users know */
    {"rfc2217", &transport_rfc2217},
};

static bool parse_network(const struct transport *transport, const char *text,
                          struct port_config *port, struct error *error)
{
    const char *path = strchrnul(text, '/');
    struct endpoint endpoint;

    if (strlen(path) > 1)
        return error_set(error, "a network port has no path; write %s://HOST:PORT",
                         transport->scheme);
    if (!endpoint_parse(text, (size_t)(path - text), &endpoint, error))
        return false;
    *port = (struct port_config){.transport = transport, .tcp_port = endpoint.port};
    text_copy(port->location, sizeof port->location, endpoint.host);
    endpoint_format(&endpoint, transport->scheme, port->name, sizeof port->name);
    if (transport->needs_port_number && !port->tcp_port)
        return error_set(error,
                         "a serial server has no standard port; add the number, as in %s:PORT",
                         port->name);
    return true;
}

static bool set_device(const struct transport *transport, const char *path,
                       struct port_config *port, struct error *error)
{
    *port = (struct port_config){.transport = transport};
    if (!text_copy(port->location, sizeof port->location, path))
        return error_set(error, "a device path can have at most %d bytes; use a shorter link to it",
                         LOCATION_SIZE - 1);
    text_copy(port->name, sizeof port->name, path);
    return true;
}

static const struct transport *transport_of_path(const char *path)
{
    if (fnmatch("/dev/cec[0-9]*", path, 0) == 0)
        return &transport_cec;
    return fnmatch("/dev/i2c-[0-9]*", path, 0) == 0 ? &transport_ddc : &transport_serial;
}

/* Guesses what a mistyped port was meant to be, such as "tcp://host:23" for "tcp:host:23". The
 * guess is empty if there is none, and has not been checked. */
static void guess_port(const char *text, char *guess, size_t size)
{
    static const char *const near_schemes[] = {"tcp", "socket", "telnet", "rfc2217"};

    *guess = '\0';
    for (size_t i = 0; i < ARRAY_LENGTH(near_schemes); i++) {
        const size_t length = strlen(near_schemes[i]);
        const bool is_rfc2217 = text_equal(near_schemes[i], "rfc2217");

        if (strncasecmp(text, near_schemes[i], length) == 0 && strspn(text + length, ":/") > 0) {
            text_format(guess, size, "%s://%s", is_rfc2217 ? "rfc2217" : "tcp",
                        text + length + strspn(text + length, ":/"));
            return;
        }
    }
    if (strncmp(text, "tty", 3) == 0 && !strchr(text, ':'))
        text_format(guess, size, "/dev/%s", text);
    else if (strncasecmp(text, "HDMI", 4) == 0 && !strpbrk(text, ".:"))
        text_format(guess, size, "HDMI-A-%s", strchr(text, '2') ? "2" : "1");
    else if (strncmp(text, "dev/", 4) == 0)
        text_format(guess, size, "/%s", text);
    else if (strpbrk(text, ".:"))
        text_format(guess, size, "tcp://%s", text);
}

bool port_config_parse(const char *text, struct port_config *port, struct error *error)
{
    char guess[2 * LOCATION_SIZE];

    for (size_t i = 0; i < ARRAY_LENGTH(schemes); i++) {
        const char *rest = endpoint_after_scheme(text, schemes[i].typed);

        if (rest)
            return parse_network(schemes[i].transport, rest, port, error);
    }
    if (text[0] == '/' || strncmp(text, "./", 2) == 0 || strncmp(text, "../", 3) == 0)
        return set_device(transport_of_path(text), text, port, error);
    if (connector_name_parse(text, guess, sizeof guess))
        return set_device(&transport_video, guess, port, error);

    guess_port(text, guess, sizeof guess);
    if (*guess && port_config_parse(guess, port, error))
        return error_set(error, "\"%.100s\" is not a port; did you mean \"%s\"?", text, port->name);
    return error_set(error,
                     "\"%.100s\" is not a port; give a device such as /dev/ttyUSB0, "
                     "tcp://HOST[:PORT] or rfc2217://HOST:PORT",
                     text);
}

bool port_config_suit(struct port_config *port, const struct profile *profile, struct error *error)
{
    const enum video_bus bus = profile->wire->bus;
    const struct transport *given = port->transport;

    if (bus == BUS_NONE && given == &transport_video)
        return error_set(error,
                         "%s needs a serial or network port; on %s, write hdmi-cec as the model of "
                         "a TV, or ddc-ci as that of a monitor",
                         profile->id, port->name);
    if (bus == BUS_NONE) {
        port->transport = given->bus == BUS_NONE ? given : &transport_serial;
        return true;
    }
    if (given->location_kind == LOCATION_HOST || (given->bus != BUS_NONE && given->bus != bus) ||
        strncmp(port->location, "/dev/tty", strlen("/dev/tty")) == 0)
        return error_set(error,
                         "%s works only over a video cable; give a port such as HDMI-A-1 or %s",
                         profile->id, bus == BUS_CEC ? "/dev/cec0" : "/dev/i2c-20");
    port->transport = bus == BUS_CEC ? &transport_cec : &transport_ddc;
    return true;
}

bool port_config_has_baud(const struct port_config *port)
{
    return port->transport->has_baud;
}

bool port_config_lacks_number(const struct port_config *port)
{
    return port->transport->location_kind == LOCATION_HOST && port->tcp_port == 0;
}

bool port_config_is_makers_own(const struct port_config *port, const struct profile *profile)
{
    return port->transport->location_kind == LOCATION_HOST && !port->transport->needs_port_number &&
           port->tcp_port == profile->tcp_port;
}

static bool start_from_file(const char *file, struct port_config *port, struct error *error)
{
    char *path = path_beside(file, port->location);
    bool fits = set_device(port->transport, path, port, error);

    free(path);
    return fits;
}

static bool add_tcp_port(const struct profile *profile, struct port_config *port,
                         struct error *error)
{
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
    const struct node *baud_node = node_find(entry, "baud");
    bool has_baud = read_baud(reader, baud_node, &baud);
    struct error error;
    const char *text;

    if (!node_text(node, &text, reader->problems))
        return false;

    bool is_right = port_config_parse(text, port, &error);

    if (is_right && port->transport->location_kind == LOCATION_PATH)
        is_right = start_from_file(node->place.file, port, &error);
    else if (is_right && profile && port_config_lacks_number(port))
        is_right = add_tcp_port(profile, port, &error);
    if (is_right && profile)
        is_right = port_config_suit(port, profile, &error);
    if (!is_right)
        problems_add(reader->problems, node->place, "%s", error.text);
    else if (baud_node && port->transport->location_kind == LOCATION_VIDEO)
        problems_add(reader->problems, baud_node->place, "%s has no baud rate; remove \"baud\"",
                     port->name);
    else if (baud_node && !port_config_has_baud(port))
        problems_add(&reader->config->warnings, baud_node->place,
                     "\"baud\" has no effect on a tcp:// port; set the rate in the serial server, "
                     "or write rfc2217:// if the server offers that");
    port->baud = (unsigned)baud;
    port->framing = profile ? profile->framing : (struct framing){0};
    framing_load(entry, &port->framing, reader->problems);
    return is_right && has_baud && profile;
}
