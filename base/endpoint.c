#include "base/endpoint.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <net/if.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"

#define DIGITS "0123456789"
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ._-" DIGITS

static bool holds_only(const char *text, const char *characters)
{
    return *text && !text[strspn(text, characters)];
}

/* Displays show their address as 192.168.001.020, which the resolver would read as octal. */
static bool read_ipv4(char *text, struct endpoint *endpoint, struct error *error)
{
    int64_t number;
    int count = 0;

    while (text && count < 4 && text_parse_integer(strsep(&text, "."), 0, UINT8_MAX, &number))
        text_append(endpoint->host, sizeof endpoint->host, "%s%d", count++ ? "." : "", (int)number);
    if (count < 4 || text)
        return error_set(error, "an IPv4 address is four numbers up to 255, as in 192.0.2.20");
    return true;
}

static bool read_ipv6(char *text, struct endpoint *endpoint, struct error *error)
{
    struct in6_addr address;
    char *zone = text;

    strsep(&zone, "%");
    if (inet_pton(AF_INET6, text, &address) != 1 ||
        (zone && (!holds_only(zone, NAME_CHARACTERS) || strlen(zone) >= IF_NAMESIZE)))
        return error_set(error, "the brackets must hold an IPv6 address, as in [2001:db8::20]");
    inet_ntop(AF_INET6, &address, endpoint->host, sizeof endpoint->host);
    if (zone)
        text_append(endpoint->host, sizeof endpoint->host, "%%%s", zone);
    return true;
}

static bool read_host(char *text, struct endpoint *endpoint, struct error *error)
{
    if (!*text)
        return error_set(error, "the host is missing; give its name or address");
    if (holds_only(text, "." DIGITS))
        return read_ipv4(text, endpoint, error);
    if (!holds_only(text, NAME_CHARACTERS))
        return error_set(error,
                         "a host name may hold only letters, digits, \".\", \"-\" and \"_\"");
    if (!text_copy(endpoint->host, sizeof endpoint->host, text))
        return error_set(error, "the host name is longer than %d characters",
                         ENDPOINT_HOST_SIZE - 1);
    for (char *at = endpoint->host; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return true;
}

/* `text` is what follows the colon, or NULL without one. */
static bool read_port(const char *text, struct endpoint *endpoint, struct error *error)
{
    int64_t port = 0;

    if (text && !text_parse_integer(text, 1, UINT16_MAX, &port))
        return error_set(error, "the port number after the colon must be from 1 to 65535");
    endpoint->port = (unsigned)port;
    return true;
}

bool endpoint_parse(const char *text, size_t length, struct endpoint *endpoint, struct error *error)
{
    char copy[ENDPOINT_HOST_SIZE + sizeof "[]:65535"] = "";
    char *rest = copy;

    *endpoint = (struct endpoint){0};
    if (length >= sizeof copy)
        return error_set(error, "the host name is longer than %d characters",
                         ENDPOINT_HOST_SIZE - 1);
    memcpy(copy, text, length);
    if (copy[0] == '[') {
        strsep(&rest, "]");
        if (!rest || (*rest && *rest != ':'))
            return error_set(error, "write an IPv6 address and a port as [2001:db8::20]:5000");
        return read_ipv6(copy + 1, endpoint, error) &&
               read_port(*rest ? rest + 1 : NULL, endpoint, error);
    }
    strsep(&rest, ":");
    if (rest && strchr(rest, ':'))
        return error_set(error, "an IPv6 address needs brackets, as in [2001:db8::20]");
    return read_host(copy, endpoint, error) && read_port(rest, endpoint, error);
}

void endpoint_format(const struct endpoint *endpoint, const char *scheme, char *buffer, size_t size)
{
    text_format(buffer, size, strchr(endpoint->host, ':') ? "%s://[%s]" : "%s://%s", scheme,
                endpoint->host);
    if (endpoint->port)
        text_append(buffer, size, ":%u", endpoint->port);
}

const char *endpoint_after_scheme(const char *url, const char *scheme)
{
    const size_t length = strlen(scheme);

    if (strncasecmp(url, scheme, length) != 0 || strncmp(url + length, "://", 3) != 0)
        return NULL;
    return url + length + 3;
}
