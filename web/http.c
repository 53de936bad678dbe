#include "web/http.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/instant.h"
#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "web/http_connections.h"

#define HEADERS_MAX ((size_t)32 * 1024)
#define BODY_MAX ((size_t)64 * 1024)
#define STREAM_BLOCK ((size_t)16 * 1024)

/* The library reads a request into half of this. The other half must hold its copy of the cookies,
 * and an entry for each header and each cookie. */
#define CONNECTION_MEMORY (3 * HEADERS_MAX)

/* One for each connection, used for its requests in turn. */
struct http_request {
    struct http_server *server;
    struct http_connection connection;
    struct MHD_Connection *handle;
    bool is_paused;
    bool is_post;
    const char *path;
    uint8_t *body;
    size_t body_length;
    struct MHD_Response *response; /* made, and not yet handed to the library */
    unsigned status;
};

struct http_server {
    struct http_options options;
    struct MHD_Daemon *daemon;
    struct http_connections connections;
    uv_poll_t poll;
    uv_timer_t timer;
    unsigned open_handles;
};

static const char *const common_headers[][2] = {
    {"Content-Security-Policy",
     "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
     "base-uri 'none'; form-action 'none'; frame-ancestors 'self'; "
     "require-trusted-types-for 'script'"},
    {"X-Content-Type-Options", "nosniff"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
    {"Referrer-Policy", "same-origin"},
    {"Cache-Control", "no-store"},
    {"X-Accel-Buffering", "no"}, /* or nginx would hold events back */
};

static int64_t now_of(const struct http_server *server)
{
    return (int64_t)uv_now(server->timer.loop);
}

static void on_timer(uv_timer_t *timer);

static void run(struct http_server *server)
{
    MHD_UNSIGNED_LONG_LONG wait = SECOND;

    http_connections_expire(&server->connections, now_of(server));
    MHD_run(server->daemon);
    MHD_get_timeout(server->daemon, &wait);

    /* libuv runs a timer of 0 again before it polls, which could keep the loop from its input. */
    if (!LIST_EMPTY(&server->connections.open))
        uv_timer_start(&server->timer, on_timer, wait < SECOND ? wait + 1 : SECOND, 0);
}

static void on_timer(uv_timer_t *timer)
{
    run(timer->data);
}

static void on_ready(uv_poll_t *handle, __attribute__((unused)) int status,
                     __attribute__((unused)) int events)
{
    run(handle->data);
}

void http_pause(struct http_request *request)
{
    request->is_paused = true;
    MHD_suspend_connection(request->handle);
}

void http_resume(struct http_request *request)
{
    if (!request->is_paused)
        return;
    request->is_paused = false;
    MHD_resume_connection(request->handle);
    uv_timer_start(&request->server->timer, on_timer, 0, 0);
}

bool http_has_client_left(const struct http_request *request)
{
    struct pollfd watched = {.fd = request->connection.socket, .events = POLLRDHUP};

    return poll(&watched, 1, 0) > 0;
}

static void set_response(struct http_request *request, unsigned status, const char *type,
                         struct MHD_Response *response)
{
    request->response = memory_require(response);
    request->status = status;
    MHD_add_response_header(response, MHD_HTTP_HEADER_CONTENT_TYPE, type);
    for (size_t i = 0; i < ARRAY_LENGTH(common_headers); i++)
        MHD_add_response_header(response, common_headers[i][0], common_headers[i][1]);
    http_resume(request);
}

void http_respond(struct http_request *request, unsigned status, const char *type,
                  struct bytes body)
{
    set_response(
        request, status, type,
        MHD_create_response_from_buffer(body.length, (void *)body.data, MHD_RESPMEM_MUST_COPY));
}

void http_respond_json(struct http_request *request, cJSON *tree)
{
    char *text = json_finish(tree);

    http_respond(request, MHD_HTTP_OK, HTTP_JSON, text_bytes(text));
    free(text);
}

void http_respond_text(struct http_request *request, unsigned status, const char *format, ...)
{
    struct error message;
    va_list arguments;

    va_start(arguments, format);
    text_format_list(message.text, sizeof message.text, format, arguments);
    va_end(arguments);
    http_respond(request, status, HTTP_TEXT, text_bytes(message.text));
}

void http_respond_stream(struct http_request *request, const char *type,
                         MHD_ContentReaderCallback read, MHD_ContentReaderFreeCallback release,
                         void *context)
{
    set_response(
        request, MHD_HTTP_OK, type,
        MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, STREAM_BLOCK, read, context, release));
}

bool http_is_post(const struct http_request *request)
{
    return request->is_post;
}

const char *http_path(const struct http_request *request)
{
    return request->path;
}

const char *http_argument(const struct http_request *request, const char *name)
{
    return MHD_lookup_connection_value(request->handle, MHD_GET_ARGUMENT_KIND, name);
}

struct bytes http_body(const struct http_request *request)
{
    return request->body ? (struct bytes){request->body, request->body_length} : text_bytes("");
}

static const char *header(const struct http_request *request, const char *name)
{
    return MHD_lookup_connection_value(request->handle, MHD_HEADER_KIND, name);
}

static enum access_verdict judge(struct http_request *request)
{
    struct http_server *server = request->server;
    char *password = NULL;
    char *user = MHD_basic_auth_get_username_password(request->handle, &password);
    const struct access_request facts = {
        .address = request->connection.address,
        .is_change = request->is_post,
        .host = header(request, MHD_HTTP_HEADER_HOST),
        .password = password,
        .origin = header(request, "Origin"),
        .fetch_site = header(request, "Sec-Fetch-Site"),
        .fetch_mode = header(request, "Sec-Fetch-Mode"),
        .requested_with = header(request, "X-Requested-With"),
    };
    enum access_verdict verdict = access_judge(server->options.access, &facts, now_of(server));

    if (verdict == ACCESS_WRONG_PASSWORD)
        http_connections_complain(&server->connections, &facts.address, "the password is wrong",
                                  now_of(server));
    MHD_free(user);
    MHD_free(password);
    return verdict;
}

static void check_access(struct http_request *request)
{
    switch (judge(request)) {
    case ACCESS_GRANTED:
        break;
    case ACCESS_FOREIGN_HOST:
        http_respond_text(request, MHD_HTTP_FORBIDDEN,
                          "Open this page as localhost or 127.0.0.1. For any other name, start "
                          "display2mqtt-web with --password-file or --trust.");
        break;
    case ACCESS_FOREIGN_SITE:
        http_respond_text(request, MHD_HTTP_FORBIDDEN, "Only the page itself may ask for this.");
        break;
    case ACCESS_NEEDS_PASSWORD:
    case ACCESS_WRONG_PASSWORD:
        http_respond_text(request, MHD_HTTP_UNAUTHORIZED,
                          "This page needs its password. Any user name will do.");
        MHD_add_response_header(request->response, MHD_HTTP_HEADER_WWW_AUTHENTICATE,
                                "Basic realm=\"display2mqtt\", charset=\"UTF-8\"");
        break;
    case ACCESS_SLOWED:
        http_respond_text(request, MHD_HTTP_TOO_MANY_REQUESTS,
                          "Too many wrong passwords. Try again in a minute.");
        break;
    }
}

/* Refuses what it can on the headers alone, before any of the body is read. */
static void check_headers(struct http_request *request, const char *method)
{
    const char *length = header(request, MHD_HTTP_HEADER_CONTENT_LENGTH);
    const size_t header_size =
        MHD_get_connection_info(request->handle, MHD_CONNECTION_INFO_REQUEST_HEADER_SIZE)
            ->header_size;
    int64_t number;

    request->is_post = strcmp(method, MHD_HTTP_METHOD_POST) == 0;
    if (!request->is_post && strcmp(method, MHD_HTTP_METHOD_GET) != 0 &&
        strcmp(method, MHD_HTTP_METHOD_HEAD) != 0)
        http_respond_text(request, MHD_HTTP_METHOD_NOT_ALLOWED, "Use GET or POST.");
    else if (header_size > HEADERS_MAX)
        http_respond_text(request, MHD_HTTP_REQUEST_HEADER_FIELDS_TOO_LARGE,
                          "The request's headers are too large; the limit is %zu KiB. Clear this "
                          "site's cookies.",
                          HEADERS_MAX / 1024);
    else if (length && !text_parse_integer(length, 0, BODY_MAX, &number))
        http_respond_text(request, MHD_HTTP_CONTENT_TOO_LARGE,
                          "The request is too large; the limit is %zu KiB.", BODY_MAX / 1024);
    else
        check_access(request);
}

static bool add_to_body(struct http_request *request, const char *data, size_t length)
{
    if (length > BODY_MAX - request->body_length)
        return false;
    request->body = memory_resize(request->body, request->body_length + length + 1, 1);
    memcpy(request->body + request->body_length, data, length);
    request->body_length += length;
    request->body[request->body_length] = '\0';
    return true;
}

/* The library calls this for the headers, for each piece of the body, and then until there is an
 * answer. */
static enum MHD_Result on_request(void *context, struct MHD_Connection *connection,
                                  const char *path, const char *method,
                                  __attribute__((unused)) const char *version, const char *data,
                                  size_t *length, void **state)
{
    struct http_server *server = context;
    struct http_request *request =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;

    if (request->connection.is_dropped)
        return MHD_NO;
    request->path = path;
    if (!*state) {
        *state = request;
        check_headers(request, method);
    } else if (*length) {
        if (!add_to_body(request, data, *length))
            return MHD_NO;
        *length = 0;
    } else if (!request->response) {
        http_connection_take_request(&request->connection);
        server->options.handler(server->options.context, request);
    }
    if (!request->response)
        return MHD_YES;

    enum MHD_Result result = MHD_queue_response(connection, request->status, request->response);

    MHD_destroy_response(request->response);
    request->response = NULL;
    return result;
}

static void await_request(struct http_request *request)
{
    if (request->response)
        MHD_destroy_response(request->response);
    request->response = NULL;
    free(request->body);
    request->body = NULL;
    request->body_length = 0;
    http_connection_await_request(&request->connection, now_of(request->server));
}

static void on_completed(__attribute__((unused)) void *context,
                         __attribute__((unused)) struct MHD_Connection *connection, void **state,
                         __attribute__((unused)) enum MHD_RequestTerminationCode code)
{
    if (*state)
        await_request(*state);
    *state = NULL;
}

static void on_connection(void *context, struct MHD_Connection *connection, void **state,
                          enum MHD_ConnectionNotificationCode code)
{
    struct http_server *server = context;
    struct http_request *request = *state;

    if (code == MHD_CONNECTION_NOTIFY_CLOSED) {
        await_request(request);
        http_connection_remove(&request->connection);
        free(request);
        return;
    }
    *state = request = memory_allocate(1, sizeof *request);
    request->server = server;
    request->handle = connection;
    request->connection.request = request;
    request->connection.address = address_of(
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr);
    request->connection.socket =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    http_connections_add(&server->connections, &request->connection, now_of(server));
}

/* Refuses a connection here, because at its own limit libmicrohttpd would leave the client waiting
 * instead. */
static enum MHD_Result on_accept(void *context, const struct sockaddr *peer,
                                 __attribute__((unused)) socklen_t length)
{
    struct http_server *server = context;
    struct in6_addr address = address_of(peer);

    return http_connections_admit(&server->connections, &address, now_of(server)) ? MHD_YES
                                                                                  : MHD_NO;
}

/* Opens the socket itself, because libmicrohttpd does not say why it cannot listen. */
static int listen_on(const struct sockaddr_storage *address, struct error *error)
{
    const int yes = 1;
    int listener = socket(address->ss_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

    if (listener >= 0 && setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes) == 0 &&
        bind(listener, (const struct sockaddr *)address, sizeof *address) == 0 &&
        listen(listener, SOMAXCONN) == 0)
        return listener;
    error_set(error, "%s; choose another address or port with --listen", strerror(errno));
    if (listener >= 0)
        close(listener);
    return -1;
}

static struct MHD_Daemon *start_daemon(struct http_server *server, int listener)
{
    const struct http_options *options = &server->options;
    struct MHD_OptionItem items[] = {
        {MHD_OPTION_LISTEN_SOCKET, listener, NULL},
        {MHD_OPTION_CONNECTION_MEMORY_LIMIT, CONNECTION_MEMORY, NULL},
        {MHD_OPTION_CONNECTION_TIMEOUT, HTTP_TIMEOUT_SECONDS, NULL},
        {options->certificate ? MHD_OPTION_HTTPS_MEM_CERT : MHD_OPTION_END, 0,
         (void *)options->certificate},
        {MHD_OPTION_HTTPS_MEM_KEY, 0, (void *)options->key},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, (void *)"NORMAL:-VERS-TLS1.0:-VERS-TLS1.1"},
        {MHD_OPTION_END, 0, NULL},
    };
    unsigned flags = MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME;

    return MHD_start_daemon(options->certificate ? flags | MHD_USE_TLS : flags, 0, on_accept,
                            server, on_request, server, MHD_OPTION_NOTIFY_CONNECTION, on_connection,
                            server, MHD_OPTION_NOTIFY_COMPLETED, on_completed, server,
                            MHD_OPTION_ARRAY, items, MHD_OPTION_END);
}

struct http_server *http_open(uv_loop_t *loop, const struct http_options *options,
                              struct error *error)
{
    int listener = listen_on(&options->address, error);

    if (listener < 0)
        return NULL;

    struct http_server *server = memory_allocate(1, sizeof *server);

    server->options = *options;
    http_connections_init(&server->connections, options->access);
    server->daemon = start_daemon(server, listener);
    if (!server->daemon) {
        error_set(error, "%s",
                  options->certificate ? "TLS cannot start; the certificate and the key must be "
                                         "PEM, belong together, and have no passphrase"
                                       : "the machine is out of resources");
        free(server);
        return NULL;
    }
    uv_timer_init(loop, &server->timer);
    uv_poll_init(loop, &server->poll,
                 MHD_get_daemon_info(server->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd);
    server->timer.data = server->poll.data = server;
    uv_poll_start(&server->poll, UV_READABLE, on_ready);
    return server;
}

static void on_handle_closed(uv_handle_t *handle)
{
    struct http_server *server = handle->data;

    if (--server->open_handles == 0)
        free(server);
}

void http_close(struct http_server *server)
{
    struct http_connection *connection;

    /* The library aborts if it is stopped with a paused connection. */
    LIST_FOREACH(connection, &server->connections.open, link)
        http_resume(connection->request);
    server->open_handles = 2;
    uv_close((uv_handle_t *)&server->poll, on_handle_closed);
    MHD_stop_daemon(server->daemon);
    uv_close((uv_handle_t *)&server->timer, on_handle_closed);
}
