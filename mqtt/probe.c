#include "mqtt/probe.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/memory.h"
#include "mqtt/probe_http.h"
#include "mqtt/probe_tls.h"

/* The probe waits only briefly, because Paho has already waited longer for the same address. */
enum {
    CONNECT_TIMEOUT_MS = 3000
};

/* Returns 0 or an errno. */
static int connect_in_time(int descriptor, const struct addrinfo *address)
{
    if (connect(descriptor, address->ai_addr, address->ai_addrlen) != 0 && errno != EINPROGRESS)
        return errno;
    struct pollfd wanted = {.fd = descriptor, .events = POLLOUT};
    if (poll(&wanted, 1, CONNECT_TIMEOUT_MS) <= 0)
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

/* The connected socket, or -1. */
static int open_socket(const struct addrinfo *address, struct mqtt_failure *failure)
{
    const int descriptor =
        socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (explain_errno(descriptor < 0 ? errno : connect_in_time(descriptor, address), failure))
        return descriptor;
    if (descriptor >= 0)
        close(descriptor);
    return -1;
}

bool mqtt_probe_port(const struct addrinfo *address, struct mqtt_failure *failure)
{
    const int descriptor = open_socket(address, failure);
    if (descriptor >= 0)
        close(descriptor);
    return descriptor >= 0;
}

bool mqtt_probe(const struct mqtt_broker *broker, const struct addrinfo *address,
                struct mqtt_failure *failure)
{
    const int descriptor = open_socket(address, failure);
    if (descriptor < 0)
        return false;

    BIO *link = memory_require(BIO_new_socket(descriptor, BIO_CLOSE));
    const bool has_passed = broker->url.is_tls ? mqtt_probe_tls(broker, descriptor, failure)
                                               : mqtt_probe_http(link, failure);
    BIO_free(link);
    return has_passed;
}
