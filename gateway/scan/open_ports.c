#include "gateway/scan/open_ports.h"

#include <errno.h>
#include <netinet/in.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

/* `*descriptor` is -1 if the host has refused at once. */
static bool start_connecting(uint32_t host, unsigned port, int *descriptor, struct error *error)
{
    const struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons((uint16_t)port), .sin_addr.s_addr = htonl(host)};

    *descriptor = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (*descriptor < 0)
        return error_set(error, "this machine cannot make the connections: %s", strerror(errno));
    if (connect(*descriptor, (const struct sockaddr *)&address, sizeof address) != 0 &&
        errno != EINPROGRESS) {
        close(*descriptor);
        *descriptor = -1;
    }
    return true;
}

static bool is_connected(int descriptor)
{
    int failure = 0;

    return getsockopt(descriptor, SOL_SOCKET, SO_ERROR, &failure, &(socklen_t){sizeof failure}) ==
               0 &&
           failure == 0;
}

/* Closes each connection that was made or refused, and returns how many still wait. */
static size_t take_outcomes(struct pollfd *waits, struct scan_host *hosts, size_t count,
                            unsigned port)
{
    size_t waiting = 0;

    for (size_t i = 0; i < count; i++) {
        if (waits[i].fd >= 0 && waits[i].revents) {
            if (is_connected(waits[i].fd))
                tcp_ports_add(&hosts[i].open_ports, port);
            close(waits[i].fd);
            waits[i].fd = -1;
        }
        waiting += waits[i].fd >= 0;
    }
    return waiting;
}

static bool try_port(struct scan_host *hosts, size_t count, unsigned port, int64_t timeout,
                     struct error *error)
{
    struct pollfd waits[SCAN_CONNECTIONS_MAX];
    size_t started = 0;
    bool is_sound = true;

    for (; started < count && is_sound; started++) {
        waits[started] = (struct pollfd){.events = POLLOUT};
        is_sound = start_connecting(hosts[started].address, port, &waits[started].fd, error);
    }

    const int64_t deadline = scan_clock() + timeout;
    int64_t left = timeout;

    while (is_sound && take_outcomes(waits, hosts, started, port) > 0 && left > 0) {
        poll(waits, started, (int)left);
        left = deadline - scan_clock();
    }
    for (size_t i = 0; i < started; i++) {
        if (waits[i].fd >= 0)
            close(waits[i].fd);
    }
    return is_sound;
}

/* One port after another, so that a display never sees two connections at once. */
bool open_ports_find(struct scan_host *hosts, size_t count, const struct tcp_ports *ports,
                     int64_t timeout, struct error *error)
{
    for (size_t i = 0; i < ports->count; i++) {
        if (!try_port(hosts, count, ports->numbers[i], timeout, error))
            return false;
    }
    return true;
}
