#include "mqtt/socket.h"

#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

enum {
    DESCRIPTORS_MAX = 65536
};

static int peer_port(int descriptor)
{
    union {
        struct sockaddr any;
        struct sockaddr_in ipv4;
        struct sockaddr_in6 ipv6;
    } peer = {.ipv6 = {0}};
    socklen_t size = sizeof peer;
    if (getpeername(descriptor, &peer.any, &size) != 0)
        return -1;
    if (peer.any.sa_family == AF_INET)
        return ntohs(peer.ipv4.sin_port);
    return peer.any.sa_family == AF_INET6 ? ntohs(peer.ipv6.sin6_port) : -1;
}

static void switch_on(int descriptor, int option)
{
    const int on = 1;
    setsockopt(descriptor, IPPROTO_TCP, option, &on, sizeof on);
}

int mqtt_socket_find(int port)
{
    /* A display may use the same port number. Its socket is close-on-exec, and Paho's is not. */
    int found = -1;
    for (int descriptor = 0; descriptor < DESCRIPTORS_MAX; descriptor++) {
        if (peer_port(descriptor) != port)
            continue;
        found = descriptor;
        if (fcntl(descriptor, F_GETFD) == 0)
            break;
    }
    if (found >= 0)
        switch_on(found, TCP_NODELAY);
    return found;
}

void mqtt_socket_acknowledge(int descriptor)
{
    switch_on(descriptor, TCP_QUICKACK);
}

bool mqtt_socket_is_writable(int descriptor)
{
    struct pollfd wanted = {.fd = descriptor, .events = POLLOUT};
    return poll(&wanted, 1, 0) > 0;
}

int64_t mqtt_socket_silence(int descriptor)
{
    struct tcp_info info = {0};
    socklen_t size = sizeof info;
    getsockopt(descriptor, IPPROTO_TCP, TCP_INFO, &info, &size);
    return info.tcpi_last_data_recv;
}

size_t mqtt_socket_count_unread(int descriptor)
{
    int count = 0;
    return ioctl(descriptor, FIONREAD, &count) == 0 ? (size_t)count : 0;
}
