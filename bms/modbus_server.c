#include "bms/modbus_server.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

#include "base/address.h"
#include "base/instant.h"
#include "base/memory.h"

#define CONNECTIONS_MAX 64
#define KEEP_ALIVE_SECONDS 60
#define COMPLAINT_INTERVAL MINUTE

/* Bounds what a client that never reads can leave with the kernel. */
#define SEND_BUFFER_SIZE (64 * 1024)

struct connection {
    TAILQ_ENTRY(connection) link;
    struct modbus_server *server;
    uv_tcp_t socket;
    struct in6_addr peer;
    bool has_asked;
    bool is_paused; /* until the loop has served the others */
    size_t length;
    uint8_t input[MODBUS_TCP_MAX_ADU_LENGTH];
};

struct modbus_server {
    const struct modbus_config *config;
    struct modbus_units *units;
    modbus_t *library; /* only writes replies, to whichever socket it is given */
    uv_tcp_t listener;
    uv_check_t resume;
    TAILQ_HEAD(, connection) connections; /* the one with the oldest last request first */
    size_t count;
    int64_t complained_at;
};

static void complain(struct modbus_server *server, const struct in6_addr *peer, const char *reason)
{
    const int64_t now = (int64_t)uv_now(server->listener.loop);
    char name[INET6_ADDRSTRLEN];

    if (now - server->complained_at < COMPLAINT_INTERVAL)
        return;
    server->complained_at = now;
    if (IN6_IS_ADDR_V4MAPPED(peer))
        inet_ntop(AF_INET, &peer->s6_addr[12], name, sizeof name);
    else
        inet_ntop(AF_INET6, peer, name, sizeof name);
    log_warning("Modbus: closed a connection from %s, %s", name, reason);
}

static void free_connection(uv_handle_t *socket)
{
    free(socket->data);
}

/* `reason` is NULL if there is nothing to log. */
static void drop(struct connection *connection, const char *reason)
{
    struct modbus_server *server = connection->server;

    if (reason)
        complain(server, &connection->peer, reason);
    TAILQ_REMOVE(&server->connections, connection, link);
    server->count--;
    uv_close((uv_handle_t *)&connection->socket, free_connection);
}

/* False if the socket has no room for the whole reply. */
static bool reply(const struct connection *connection, const struct modbus_request *request)
{
    const struct modbus_server *server = connection->server;
    uint16_t registers[REGISTER_COUNT];
    modbus_mapping_t mapping = {
        .nb_registers = REGISTER_COUNT,
        .tab_registers = registers,
        .nb_input_registers = REGISTER_COUNT,
        .tab_input_registers = registers,
    };
    const unsigned exception = modbus_units_serve(server->units, request, registers);
    uv_os_fd_t descriptor = -1;

    uv_fileno((const uv_handle_t *)&connection->socket, &descriptor);
    modbus_set_socket(server->library, descriptor);
    if (exception)
        return modbus_reply_exception(server->library, request->frame.data, exception) > 0;
    return modbus_reply(server->library, request->frame.data, (int)request->frame.length,
                        &mapping) > 0;
}

static void on_allocate(uv_handle_t *socket, __attribute__((unused)) size_t suggested,
                        uv_buf_t *buffer)
{
    struct connection *connection = socket->data;

    *buffer = uv_buf_init((char *)connection->input + connection->length,
                          (unsigned)(sizeof connection->input - connection->length));
}

static void on_read(uv_stream_t *socket, ssize_t count, const uv_buf_t *buffer);

static void on_resume(uv_check_t *resume)
{
    const struct modbus_server *server = resume->data;
    struct connection *connection;

    TAILQ_FOREACH(connection, &server->connections, link)
    {
        if (connection->is_paused)
            uv_read_start((uv_stream_t *)&connection->socket, on_allocate, on_read);
        connection->is_paused = false;
    }
    uv_check_stop(resume);
}

/* After a read that filled the buffer, libuv would go on reading from the same client. */
static void yield_turn(struct connection *connection)
{
    uv_read_stop((uv_stream_t *)&connection->socket);
    connection->is_paused = true;
    uv_check_start(&connection->server->resume, on_resume);
}

static void on_read(uv_stream_t *socket, ssize_t count, const uv_buf_t *buffer)
{
    struct connection *connection = socket->data;
    struct modbus_request request;
    enum modbus_framing framing;

    if (count < 0) {
        drop(connection, NULL);
        return;
    }

    struct bytes rest = {connection->input, connection->length + (size_t)count};

    while ((framing = modbus_request_parse(rest, &request)) == FRAMING_WHOLE) {
        if (!reply(connection, &request)) {
            drop(connection, "which does not take its replies");
            return;
        }
        rest = (struct bytes){rest.data + request.frame.length, rest.length - request.frame.length};
        connection->has_asked = true;
        TAILQ_REMOVE(&connection->server->connections, connection, link);
        TAILQ_INSERT_TAIL(&connection->server->connections, connection, link);
    }
    if (framing == FRAMING_RUBBISH) {
        drop(connection, "which sent something other than Modbus TCP; check that it is not set to "
                         "RTU over TCP");
        return;
    }
    memmove(connection->input, rest.data, rest.length);
    connection->length = rest.length;
    if ((size_t)count == buffer->len)
        yield_turn(connection);
}

static size_t count_from(const struct modbus_server *server, const struct in6_addr *peer)
{
    const struct connection *connection;
    size_t count = 0;

    TAILQ_FOREACH(connection, &server->connections, link)
    count += IN6_ARE_ADDR_EQUAL(&connection->peer, peer);
    return count;
}

/* The address with the most connections loses one: its oldest that has never asked anything, or
 * else the one that has been silent for longest. The new connection, which is the last, stays. */
static void make_room(struct modbus_server *server)
{
    struct connection *chosen = TAILQ_FIRST(&server->connections);
    size_t highest = 0;

    for (struct connection *next = chosen; TAILQ_NEXT(next, link); next = TAILQ_NEXT(next, link)) {
        const size_t rank = 2 * count_from(server, &next->peer) + !next->has_asked;

        if (rank > highest) {
            highest = rank;
            chosen = next;
        }
    }
    drop(chosen, "to make room for a new one; have it use fewer connections");
}

static void admit(struct connection *connection)
{
    struct modbus_server *server = connection->server;
    struct sockaddr_storage peer;

    if (uv_accept((uv_stream_t *)&server->listener, (uv_stream_t *)&connection->socket) != 0 ||
        uv_tcp_getpeername(&connection->socket, (struct sockaddr *)&peer, &(int){sizeof peer}) !=
            0) {
        drop(connection, NULL);
        return;
    }
    connection->peer = address_of((const struct sockaddr *)&peer);
    if (!modbus_config_admits(server->config, &connection->peer)) {
        drop(connection, "which is not in modbus.allow; add it there if it should get in");
        return;
    }
    uv_tcp_nodelay(&connection->socket, true);
    uv_tcp_keepalive(&connection->socket, true, KEEP_ALIVE_SECONDS);
    uv_send_buffer_size((uv_handle_t *)&connection->socket, &(int){SEND_BUFFER_SIZE});
    uv_read_start((uv_stream_t *)&connection->socket, on_allocate, on_read);
    if (server->count > CONNECTIONS_MAX)
        make_room(server);
}

static void on_connection(uv_stream_t *listener, int status)
{
    struct modbus_server *server = listener->data;

    if (status < 0)
        return;

    struct connection *connection = memory_allocate(1, sizeof *connection);

    connection->server = server;
    uv_tcp_init(listener->loop, &connection->socket);
    connection->socket.data = connection;
    TAILQ_INSERT_TAIL(&server->connections, connection, link);
    server->count++;
    admit(connection);
}

struct modbus_server *modbus_server_open(uv_loop_t *loop, const struct modbus_config *config,
                                         struct modbus_units *units, struct error *error)
{
    struct modbus_server *server = memory_allocate(1, sizeof *server);

    server->config = config;
    server->units = units;
    server->library = memory_require(modbus_new_tcp(NULL, 0));
    server->complained_at = LONG_AGO;
    TAILQ_INIT(&server->connections);
    uv_tcp_init(loop, &server->listener);
    uv_check_init(loop, &server->resume);
    server->listener.data = server->resume.data = server;

    int failure = uv_tcp_bind(&server->listener, (const struct sockaddr *)&config->address, 0);

    if (!failure)
        failure = uv_listen((uv_stream_t *)&server->listener, SOMAXCONN, on_connection);
    if (!failure)
        return server;
    error_set(error, "Modbus cannot listen on %s: %s; %s", config->listen, uv_strerror(failure),
              failure == UV_EACCES ? "use the service, or a port from 1024 up in modbus.listen"
                                   : "check modbus.listen");
    modbus_server_close(server);
    return NULL;
}

void modbus_server_use_config(struct modbus_server *server, const struct modbus_config *config)
{
    struct connection *next;

    server->config = config;
    for (struct connection *connection = TAILQ_FIRST(&server->connections); connection;
         connection = next) {
        next = TAILQ_NEXT(connection, link);
        if (!modbus_config_admits(config, &connection->peer))
            drop(connection, "which is no longer in modbus.allow");
    }
}

static void free_server(uv_handle_t *resume)
{
    struct modbus_server *server = resume->data;

    modbus_free(server->library);
    free(server);
}

static void close_resume(uv_handle_t *listener)
{
    struct modbus_server *server = listener->data;

    uv_close((uv_handle_t *)&server->resume, free_server);
}

void modbus_server_close(struct modbus_server *server)
{
    while (!TAILQ_EMPTY(&server->connections))
        drop(TAILQ_FIRST(&server->connections), NULL);
    uv_close((uv_handle_t *)&server->listener, close_resume);
}
