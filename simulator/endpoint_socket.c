/* A local socket as a line's endpoint, in place of the bus in a video cable. Each packet is one
 * message. A new client replaces the last, which then finds its bus gone. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "simulator/endpoint.h"
#include "simulator/watch.h"

#define BACKLOG 4

struct bus {
    struct endpoint endpoint;
    struct sockaddr_un address;
    struct watch *acceptor;
    struct watch *client;
};

static void on_readable(void *context)
{
    struct bus *bus = context;
    const struct endpoint_listener *listener = &bus->endpoint.listener;
    uint8_t bytes[1024];
    const ssize_t length = read(watch_descriptor(bus->client), bytes, sizeof bytes);

    if (length > 0)
        listener->on_bytes(listener->context, (struct bytes){bytes, (size_t)length});
    else if (length == 0 || errno != EAGAIN)
        watch_close(&bus->client);
}

static void on_acceptable(void *context)
{
    struct bus *bus = context;
    const int descriptor = accept4(watch_descriptor(bus->acceptor), NULL, NULL, SOCK_CLOEXEC);

    if (descriptor < 0)
        return;
    watch_close(&bus->client);
    bus->client = watch_new(bus->endpoint.loop, descriptor, on_readable, bus);
}

static void close_bus(struct endpoint *endpoint)
{
    struct bus *bus = (struct bus *)endpoint;

    if (bus->acceptor)
        unlink(endpoint->name);
    watch_close(&bus->acceptor);
    watch_close(&bus->client);
}

/* A simulator that was killed leaves its socket, on which nobody listens. A live one answers a
 * connection of the wrong type with another error, and so keeps its client. */
static bool is_left_over(const struct bus *bus)
{
    const int descriptor = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    struct stat status;
    const bool is_dead =
        descriptor >= 0 && lstat(bus->endpoint.name, &status) == 0 && S_ISSOCK(status.st_mode) &&
        connect(descriptor, (const struct sockaddr *)&bus->address, sizeof bus->address) != 0 &&
        errno == ECONNREFUSED;

    if (descriptor >= 0)
        close(descriptor);
    return is_dead;
}

static bool open_bus(struct endpoint *endpoint, struct error *error)
{
    struct bus *bus = (struct bus *)endpoint;

    if (bus->acceptor)
        return true;
    if (is_left_over(bus))
        unlink(endpoint->name);

    const int descriptor = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);

    bus->acceptor = watch_new(endpoint->loop, descriptor, on_acceptable, bus);
    if (descriptor >= 0 && bus->acceptor &&
        bind(descriptor, (struct sockaddr *)&bus->address, sizeof bus->address) == 0 &&
        chmod(endpoint->name, S_IRUSR | S_IWUSR) == 0 && listen(descriptor, BACKLOG) == 0)
        return true;
    if (errno == EADDRINUSE)
        error_set(error, "%s exists; stop the simulator that uses it, or name another after \"@\"",
                  endpoint->name);
    else
        error_set(error, "cannot make the socket %s: %s", endpoint->name, strerror(errno));
    watch_close(&bus->acceptor);
    return false;
}

static void send_bytes(struct endpoint *endpoint, struct bytes bytes)
{
    const struct bus *bus = (struct bus *)endpoint;

    if (bus->client)
        send(watch_descriptor(bus->client), bytes.data, bytes.length, MSG_NOSIGNAL);
}

struct endpoint *endpoint_new_socket(uv_loop_t *loop, const char *path, struct error *error)
{
    static const struct endpoint_type type = {
        .open = open_bus, .close = close_bus, .send = send_bytes};
    struct bus *bus = memory_allocate(1, sizeof *bus);
    char *folder = path[0] == '/' ? NULL : realpath(".", NULL);

    *bus = (struct bus){.endpoint = {.type = &type, .loop = loop}, .address.sun_family = AF_UNIX};

    /* The gateway may run in another folder. */
    const bool fits = text_format(bus->address.sun_path, sizeof bus->address.sun_path, "%s%s%s",
                                  folder ? folder : "", folder ? "/" : "", path);

    free(folder);
    text_copy(bus->endpoint.name, sizeof bus->endpoint.name, bus->address.sun_path);
    if (fits && path[0] != '\0')
        return &bus->endpoint;
    error_set(error, "a socket needs a path of 1 to %zu bytes", sizeof bus->address.sun_path - 1);
    free(bus);
    return NULL;
}
