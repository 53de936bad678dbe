/* A TCP port as a line's endpoint. It acts as a serial server does: several clients may connect,
 * and what the line says goes to the one that connected or spoke last. */
#include <errno.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "simulator/endpoint.h"
#include "simulator/watch.h"

#define CONNECTIONS_MAX 8
#define LOOPBACK "127.0.0.1"

struct connection {
    struct server *server;
    struct watch *watch; /* NULL for a free place */
    bool is_stalled;
};

struct server {
    struct endpoint endpoint;
    struct sockaddr_storage address;
    socklen_t address_length;
    struct watch *acceptor;
    struct connection connections[CONNECTIONS_MAX];
    struct connection *speaker; /* or NULL */
};

static void close_connection(struct connection *connection)
{
    const struct endpoint_listener *listener = &connection->server->endpoint.listener;

    watch_close(&connection->watch);
    listener->on_connection(listener->context, false);
}

static void on_readable(void *context)
{
    struct connection *connection = context;
    const struct endpoint_listener *listener = &connection->server->endpoint.listener;
    uint8_t bytes[1024];
    const ssize_t length = read(watch_descriptor(connection->watch), bytes, sizeof bytes);

    if (length == 0 || (length < 0 && errno != EAGAIN)) {
        close_connection(connection);
    } else if (length > 0 && !connection->is_stalled) {
        connection->server->speaker = connection;
        listener->on_bytes(listener->context, (struct bytes){bytes, (size_t)length});
    }
}

static void enable(int descriptor, int level, int option)
{
    const int yes = 1;

    setsockopt(descriptor, level, option, &yes, sizeof yes);
}

static void on_acceptable(void *context)
{
    struct server *server = context;
    const struct endpoint_listener *listener = &server->endpoint.listener;
    const int descriptor = accept4(watch_descriptor(server->acceptor), NULL, NULL, SOCK_CLOEXEC);

    if (descriptor < 0)
        return;
    enable(descriptor, IPPROTO_TCP, TCP_NODELAY);
    for (size_t i = 0; i < CONNECTIONS_MAX; i++) {
        struct connection *connection = &server->connections[i];

        if (connection->watch)
            continue;
        *connection = (struct connection){.server = server};
        connection->watch = watch_new(server->endpoint.loop, descriptor, on_readable, connection);
        server->speaker = connection;

        /* The listener may greet this connection, and stall only the older ones. */
        listener->on_connection(listener->context, true);
        connection->is_stalled = false;
        return;
    }
    close(descriptor);
}

static void hang_up(struct endpoint *endpoint)
{
    struct server *server = (struct server *)endpoint;

    for (size_t i = 0; i < CONNECTIONS_MAX; i++) {
        if (server->connections[i].watch)
            close_connection(&server->connections[i]);
    }
}

static void stall(struct endpoint *endpoint, bool is_stalled)
{
    struct server *server = (struct server *)endpoint;

    for (size_t i = 0; i < CONNECTIONS_MAX; i++)
        server->connections[i].is_stalled = is_stalled;
}

static void close_server(struct endpoint *endpoint)
{
    watch_close(&((struct server *)endpoint)->acceptor);
    hang_up(endpoint);
}

static void name_after_address(struct server *server)
{
    const bool is_ipv6 = server->address.ss_family == AF_INET6;
    char host[NI_MAXHOST] = "";
    char port[NI_MAXSERV] = "";

    getnameinfo((struct sockaddr *)&server->address, server->address_length, host, sizeof host,
                port, sizeof port, NI_NUMERICHOST | NI_NUMERICSERV);
    text_format(server->endpoint.name, sizeof server->endpoint.name, "tcp://%s%s%s:%s",
                is_ipv6 ? "[" : "", host, is_ipv6 ? "]" : "", port);
}

/* Keeps the port that the kernel picks, so that it is the same when the server opens again. */
static bool listen_on(struct server *server)
{
    const int descriptor = watch_descriptor(server->acceptor);
    struct sockaddr *address = (struct sockaddr *)&server->address;

    enable(descriptor, SOL_SOCKET, SO_REUSEADDR);
    return bind(descriptor, address, server->address_length) == 0 &&
           listen(descriptor, CONNECTIONS_MAX) == 0 &&
           getsockname(descriptor, address, &server->address_length) == 0;
}

static bool open_server(struct endpoint *endpoint, struct error *error)
{
    struct server *server = (struct server *)endpoint;

    if (server->acceptor)
        return true;

    const int descriptor = socket(server->address.ss_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    server->acceptor = watch_new(endpoint->loop, descriptor, on_acceptable, server);
    if (!server->acceptor || !listen_on(server)) {
        error_set(error, "cannot listen on %s: %s; port 0 picks a free one", endpoint->name,
                  strerror(errno));
        close_server(endpoint);
        return false;
    }
    name_after_address(server);
    return true;
}

static void send_bytes(struct endpoint *endpoint, struct bytes bytes)
{
    const struct connection *speaker = ((struct server *)endpoint)->speaker;

    if (speaker && speaker->watch && !speaker->is_stalled)
        send(watch_descriptor(speaker->watch), bytes.data, bytes.length, MSG_NOSIGNAL);
}

static const struct endpoint_type tcp_type = {
    .open = open_server,
    .close = close_server,
    .send = send_bytes,
    .hang_up = hang_up,
    .stall = stall,
};

/* Changes `text`. */
static struct addrinfo *resolve(char *text, struct error *error)
{
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    char *bracket = text[0] == '[' ? strchr(text, ']') : NULL;
    char *colon = strchr(bracket ? bracket : text, ':');
    const char *host = bracket ? text + 1 : text;
    const char *port = colon ? colon + 1 : "0";
    struct addrinfo *found = NULL;
    int64_t number = 0;

    if (bracket)
        *bracket = '\0';
    if (colon)
        *colon = '\0';
    if (!text_parse_integer(port, 0, UINT16_MAX, &number)) {
        error_set(error, "a TCP port is a number from 0 to 65535, not \"%s\"", port);
        return NULL;
    }

    const int status = getaddrinfo(host[0] ? host : LOOPBACK, port, &hints, &found);
    if (status != 0)
        error_set(error, "cannot listen on \"%s\": %s", host, gai_strerror(status));
    return status == 0 ? found : NULL;
}

struct endpoint *endpoint_new_tcp(uv_loop_t *loop, const char *address, struct error *error)
{
    char text[ENDPOINT_NAME_SIZE];

    text_copy(text, sizeof text, address);

    struct addrinfo *found = resolve(text, error);
    if (!found)
        return NULL;

    struct server *server = memory_allocate(1, sizeof *server);
    server->endpoint = (struct endpoint){.type = &tcp_type, .is_network = true, .loop = loop};
    server->address_length = found->ai_addrlen;
    memcpy(&server->address, found->ai_addr, found->ai_addrlen);
    freeaddrinfo(found);
    name_after_address(server);
    return &server->endpoint;
}
