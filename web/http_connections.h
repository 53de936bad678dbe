/* The HTTP server's open connections: who gets one, and for how long one may be held without a
 * request. It only shuts sockets down; the library then notices and closes them. */
#pragma once

#include <sys/queue.h>

#include "web/access.h"

/* The time that a client has to send a whole request, or to take the next part of an answer. */
#define HTTP_TIMEOUT_SECONDS 10U

/* The owner sets the first three members before http_connections_add. Only this module changes the
 * rest. */
struct http_connection {
    struct http_request *request;
    struct in6_addr address;
    int socket;

    LIST_ENTRY(http_connection) link;
    int64_t deadline; /* NEVER once the request has arrived */
    bool is_dropped;  /* shut down to make room, which the library has yet to notice */
};

struct http_connections {
    const struct access *access;
    LIST_HEAD(, http_connection) open;
    int64_t complained_at;
};

void http_connections_init(struct http_connections *connections, const struct access *access);

/* Whether the address may open one more. It may drop another connection to make room. */
bool http_connections_admit(struct http_connections *connections, const struct in6_addr *address,
                            int64_t now);

void http_connections_add(struct http_connections *connections, struct http_connection *connection,
                          int64_t now);
void http_connection_remove(struct http_connection *connection);

void http_connection_await_request(struct http_connection *connection, int64_t now);
void http_connection_take_request(struct http_connection *connection);

/* Shuts down those whose request is overdue. */
void http_connections_expire(struct http_connections *connections, int64_t now);

/* Logs a refusal, but at most once in a while, since a stranger decides how often it happens. */
void http_connections_complain(struct http_connections *connections, const struct in6_addr *address,
                               const char *reason, int64_t now);
