#include "mqtt/probe.h"

#include <errno.h>
#include <netdb.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/text.h"
#include "mqtt/client.h"
#include "mqtt/probe_tls.h"

static bool resolve(const struct mqtt_url *url, struct addrinfo **addresses,
                    struct mqtt_failure *failure)
{
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    char port[8];
    text_format(port, sizeof port, "%d", url->port);
    const int status = getaddrinfo(url->host, port, &hints, addresses);
    return status == 0 || mqtt_fail(failure, MQTT_CAUSE_UNRESOLVED, gai_strerror(status));
}

/* Paho tries one address only: the first of IPv4, or else the last. */
static const struct addrinfo *choose_address(const struct addrinfo *address)
{
    while (address->ai_family != AF_INET && address->ai_next)
        address = address->ai_next;
    return address;
}

/* Returns 0 or an errno. */
static int connect_in_time(int descriptor, const struct addrinfo *address)
{
    if (connect(descriptor, address->ai_addr, address->ai_addrlen) != 0 && errno != EINPROGRESS)
        return errno;
    struct pollfd wanted = {.fd = descriptor, .events = POLLOUT};
    if (poll(&wanted, 1, MQTT_CONNECT_TIMEOUT_MS) <= 0)
        return ETIMEDOUT;
    int error = 0;
    socklen_t size = sizeof error;
    return getsockopt(descriptor, SOL_SOCKET, SO_ERROR, &error, &size) == 0 ? error : errno;
}

static bool explain_errno(int error, struct mqtt_failure *failure)
{
    char buffer[128];
    switch (error) {
    case 0:
        return true;
    case ECONNREFUSED:
    case ECONNRESET:
        return mqtt_fail(failure, MQTT_CAUSE_REFUSED, NULL);
    case ETIMEDOUT:
        return mqtt_fail(failure, MQTT_CAUSE_SILENT, NULL);
    case EMFILE:
    case ENFILE:
        return mqtt_fail(failure, MQTT_CAUSE_LOCAL, strerror_r(error, buffer, sizeof buffer));
    default:
        return mqtt_fail(failure, MQTT_CAUSE_UNREACHABLE, strerror_r(error, buffer, sizeof buffer));
    }
}

bool mqtt_probe(const struct mqtt_broker *broker, struct mqtt_failure *failure)
{
    struct addrinfo *addresses = NULL;
    if (!resolve(&broker->url, &addresses, failure))
        return false;

    const struct addrinfo *address = choose_address(addresses);
    const int descriptor =
        socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    const int error = descriptor < 0 ? errno : connect_in_time(descriptor, address);
    const bool is_sound = explain_errno(error, failure) &&
                          (!broker->url.is_tls || mqtt_probe_tls(broker, descriptor, failure));
    if (descriptor >= 0)
        close(descriptor);
    freeaddrinfo(addresses);
    return is_sound;
}
