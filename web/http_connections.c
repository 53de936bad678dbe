#include "web/http_connections.h"

#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <stddef.h>

#include "base/instant.h"
#include "base/log.h"

#define CONNECTIONS_MAX 128
#define CONNECTIONS_PER_ADDRESS_MAX 32
#define SEND_BUFFER (128 * 1024)
#define COMPLAINT_INTERVAL (10 * SECOND)

void http_connections_init(struct http_connections *connections, const struct access *access)
{
    *connections = (struct http_connections){.access = access, .complained_at = LONG_AGO};
}

void http_connections_complain(struct http_connections *connections, const struct in6_addr *address,
                               const char *reason, int64_t now)
{
    char name[INET6_ADDRSTRLEN] = "";

    if (now - connections->complained_at < COMPLAINT_INTERVAL)
        return;
    connections->complained_at = now;
    if (IN6_IS_ADDR_V4MAPPED(address))
        inet_ntop(AF_INET, &address->s6_addr[12], name, sizeof name);
    else
        inet_ntop(AF_INET6, address, name, sizeof name);
    log_warning("%s was refused: %s", name, reason);
}

/* Counts the connections from one address, or all of them if it is NULL. */
static size_t count_open(const struct http_connections *connections, const struct in6_addr *address)
{
    const struct http_connection *connection;
    size_t count = 0;

    LIST_FOREACH(connection, &connections->open, link)
        count += !connection->is_dropped &&
                 (!address || IN6_ARE_ADDR_EQUAL(&connection->address, address));
    return count;
}

/* All users come through a trusted proxy, so the limit for one address does not apply to it. */
static bool has_used_its_share(const struct http_connections *connections,
                               const struct in6_addr *address)
{
    return !connections->access->has_proxy &&
           count_open(connections, address) >= CONNECTIONS_PER_ADDRESS_MAX;
}

/* Closes a connection that has not sent its request yet. It picks the address with the most
 * connections, and that address's oldest one. Picking the oldest of all would let clients that keep
 * reconnecting push out a user on a slow link. */
static bool make_room(struct http_connections *connections, int64_t now)
{
    struct http_connection *connection;
    struct http_connection *chosen = NULL;
    size_t most = 0;

    LIST_FOREACH(connection, &connections->open, link) {
        if (connection->is_dropped || connection->deadline == NEVER)
            continue;

        const size_t held = count_open(connections, &connection->address);

        if (!chosen || held > most || (held == most && connection->deadline <= chosen->deadline)) {
            chosen = connection;
            most = held;
        }
    }
    if (!chosen)
        return false;
    http_connections_complain(connections, &chosen->address,
                              "it sent no request, and too many connections are open", now);
    chosen->is_dropped = true;
    shutdown(chosen->socket, SHUT_RDWR);
    return true;
}

bool http_connections_admit(struct http_connections *connections, const struct in6_addr *address,
                            int64_t now)
{
    const char *reason;

    if (!access_admits_peer(connections->access, address))
        reason = "it is not the address given to --trust";
    else if (has_used_its_share(connections, address))
        reason = "it has too many connections open";
    else if (count_open(connections, NULL) >= CONNECTIONS_MAX && !make_room(connections, now))
        reason = "too many connections are open";
    else
        return true;
    http_connections_complain(connections, address, reason, now);
    return false;
}

/* Without these, the kernel would buffer megabytes for a reader that has stalled, and a phone that
 * has left the network would count as an open page for a quarter of an hour. */
static void limit_unsent_data(int socket)
{
    const int size = SEND_BUFFER;
    const unsigned timeout = HTTP_TIMEOUT_SECONDS * SECOND;

    (void)setsockopt(socket, SOL_SOCKET, SO_SNDBUF, &size, sizeof size);
    (void)setsockopt(socket, IPPROTO_TCP, TCP_USER_TIMEOUT, &timeout, sizeof timeout);
}

void http_connections_add(struct http_connections *connections, struct http_connection *connection,
                          int64_t now)
{
    limit_unsent_data(connection->socket);
    http_connection_await_request(connection, now);
    LIST_INSERT_HEAD(&connections->open, connection, link);
}

void http_connection_remove(struct http_connection *connection)
{
    LIST_REMOVE(connection, link);
}

void http_connection_await_request(struct http_connection *connection, int64_t now)
{
    connection->deadline = now + HTTP_TIMEOUT_SECONDS * SECOND;
}

void http_connection_take_request(struct http_connection *connection)
{
    connection->deadline = NEVER;
}

void http_connections_expire(struct http_connections *connections, int64_t now)
{
    const struct http_connection *connection;

    LIST_FOREACH(connection, &connections->open, link) {
        if (connection->deadline <= now)
            shutdown(connection->socket, SHUT_RDWR);
    }
}
