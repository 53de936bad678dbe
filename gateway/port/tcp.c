#include "gateway/port/tcp.h"

#include <errno.h>
#include <linux/sockios.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/advice.h"
#include "base/memory.h"
#include "gateway/port/resolver.h"
#include "gateway/port/watch.h"

/* Long enough to fall back from a dead name server to the next. */
#define RESOLVE_PATIENCE_MS 8000

/* For each address: long enough for three SYNs, and for ARP to give up. */
#define CONNECT_TIMEOUT_MS 4000

/* Short, because a command that is still being retransmitted could take effect long after it was
 * reported as failed. */
#define UNACKNOWLEDGED_TIMEOUT_MS 5000

#define KEEP_ALIVE_IDLE_SECONDS 30
#define KEEP_ALIVE_INTERVAL_SECONDS 5

struct tcp_attempt {
    const struct port_config *config;
    const struct tcp_listener *listener;
    void *context;
    uv_timer_t timer;
    struct blocking_task *resolver;
    struct addrinfo *addresses;
    const struct addrinfo *next_address;
    int descriptor;
    uv_poll_t *watch;
    int cause; /* the most telling errno value so far */
};

static void try_next_address(struct tcp_attempt *attempt);

static void set_option(int descriptor, int level, int option, int value)
{
    (void)setsockopt(descriptor, level, option, &value, sizeof value);
}

static void tune(int descriptor)
{
    set_option(descriptor, IPPROTO_TCP, TCP_NODELAY, 1);
    set_option(descriptor, IPPROTO_TCP, TCP_USER_TIMEOUT, UNACKNOWLEDGED_TIMEOUT_MS);
    set_option(descriptor, IPPROTO_TCP, TCP_KEEPIDLE, KEEP_ALIVE_IDLE_SECONDS);
    set_option(descriptor, IPPROTO_TCP, TCP_KEEPINTVL, KEEP_ALIVE_INTERVAL_SECONDS);
    set_option(descriptor, SOL_SOCKET, SO_KEEPALIVE, 1);
}

static void explain_failure(const char *name, int cause, struct error *reason)
{
    switch (cause) {
    case ECONNREFUSED:
        error_set(reason,
                  "%s refused the connection; check the port number, and that LAN control is "
                  "switched on in the display's menu",
                  name);
        break;
    case ETIMEDOUT:
    case EHOSTDOWN:
    case EHOSTUNREACH:
    case ENETUNREACH:
        error_set(reason,
                  "%s is unreachable (%s); check the address and the network cable, and that the "
                  "display keeps its LAN port on in standby",
                  name, strerror(cause));
        break;
    case EMFILE:
        error_set(
            reason, "%s cannot be connected: too many open files; %s", name,
            advice_choose("raise the limit with \"ulimit -n\" or LimitNOFILE=",
                          "the app or container has reached its limit, so remove some displays"));
        break;
    default:
        error_set(reason, "%s cannot be connected (%s); check this machine's network and firewall",
                  name, strerror(cause));
    }
}

void tcp_explain_loss(const struct port_config *config, int cause, bool was_brief,
                      struct error *reason)
{
    if (cause != 0 && cause != ECONNRESET && cause != EPIPE)
        error_set(reason, "%s lost the connection (%s); check the network and the display's power",
                  config->name, strerror(cause));
    else if (was_brief)
        error_set(reason,
                  "%s closed the connection at once; check that no other controller is connected "
                  "to it",
                  config->name);
    else
        error_set(reason, "%s closed the connection", config->name);
}

static void drop_socket(struct tcp_attempt *attempt)
{
    watch_stop(attempt->watch);
    attempt->watch = NULL;
    if (attempt->descriptor >= 0)
        close(attempt->descriptor);
    attempt->descriptor = -1;
}

static void give_up_address(struct tcp_attempt *attempt, int cause)
{
    /* A refusal proves that the host is there, whatever its other addresses do. */
    if (attempt->cause != ECONNREFUSED)
        attempt->cause = cause;
    drop_socket(attempt);
}

static void fail(struct tcp_attempt *attempt, const struct error *reason)
{
    const int cause = attempt->cause;

    tcp_cancel(attempt);
    attempt->listener->failed(attempt->context, reason->text,
                              cause == ECONNREFUSED || cause == ETIMEDOUT || cause == EHOSTDOWN ||
                                  cause == EHOSTUNREACH);
}

static void on_writable(uv_poll_t *watch, int status, int events)
{
    struct tcp_attempt *attempt = watch->data;
    int descriptor = attempt->descriptor;
    int cause = 0;
    socklen_t size = sizeof cause;

    (void)status;
    (void)events;
    (void)getsockopt(descriptor, SOL_SOCKET, SO_ERROR, &cause, &size);

    /* A reset means that the peer accepted first: reading will find the connection closed. */
    if (cause != 0 && cause != ECONNRESET && cause != EPIPE) {
        give_up_address(attempt, cause);
        try_next_address(attempt);
        return;
    }
    tune(descriptor);
    attempt->descriptor = -1;
    tcp_cancel(attempt);
    attempt->listener->connected(attempt->context, descriptor);
}

static void on_connect_timeout(uv_timer_t *timer)
{
    give_up_address(timer->data, ETIMEDOUT);
    try_next_address(timer->data);
}

static bool start_connecting(struct tcp_attempt *attempt, const struct addrinfo *address)
{
    attempt->descriptor = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (attempt->descriptor < 0)
        return false;
    if (connect(attempt->descriptor, address->ai_addr, address->ai_addrlen) != 0 &&
        errno != EINPROGRESS)
        return false;
    attempt->watch =
        watch_start(attempt->timer.loop, attempt->descriptor, UV_WRITABLE, on_writable, attempt);
    return attempt->watch != NULL;
}

static void try_next_address(struct tcp_attempt *attempt)
{
    struct error reason;

    while (attempt->next_address) {
        const struct addrinfo *address = attempt->next_address;

        attempt->next_address = address->ai_next;
        if (start_connecting(attempt, address)) {
            uv_timer_start(&attempt->timer, on_connect_timeout, CONNECT_TIMEOUT_MS, 0);
            return;
        }
        give_up_address(attempt, errno);
    }
    explain_failure(attempt->config->name, attempt->cause, &reason);
    fail(attempt, &reason);
}

static void explain_unresolved(const char *name, const char *cause, struct error *reason)
{
    error_set(reason, "%s: the name does not resolve (%s); check it, or use the IP address", name,
              cause);
}

static void on_resolved(void *context, struct addrinfo *addresses, const char *cause)
{
    struct tcp_attempt *attempt = context;
    struct error reason;

    attempt->resolver = NULL;
    attempt->addresses = addresses;
    attempt->next_address = addresses;
    if (addresses) {
        try_next_address(attempt);
    } else {
        explain_unresolved(attempt->config->name, cause, &reason);
        fail(attempt, &reason);
    }
}

/* The look-up cannot be stopped, and starting others beside it would pile up threads. */
static void on_slow_name(uv_timer_t *timer)
{
    const struct tcp_attempt *attempt = timer->data;
    struct error reason;

    explain_unresolved(attempt->config->name, "no answer from the name server", &reason);
    attempt->listener->delayed(attempt->context, reason.text);
}

struct tcp_attempt *tcp_connect(uv_loop_t *loop, const struct port_config *config,
                                const struct tcp_listener *listener, void *context)
{
    struct tcp_attempt *attempt = memory_allocate(1, sizeof *attempt);

    *attempt = (struct tcp_attempt){
        .config = config, .listener = listener, .context = context, .descriptor = -1};
    uv_timer_init(loop, &attempt->timer);
    attempt->timer.data = attempt;
    uv_timer_start(&attempt->timer, on_slow_name, RESOLVE_PATIENCE_MS, 0);
    attempt->resolver =
        resolver_start(loop, config->location, config->tcp_port, on_resolved, attempt);
    return attempt;
}

static void free_attempt(uv_handle_t *timer)
{
    free(timer->data);
}

void tcp_cancel(struct tcp_attempt *attempt)
{
    blocking_task_cancel(attempt->resolver);
    if (attempt->addresses)
        freeaddrinfo(attempt->addresses);
    drop_socket(attempt);
    uv_close((uv_handle_t *)&attempt->timer, free_attempt);
}

void tcp_send(int descriptor, struct bytes bytes)
{
    while (send(descriptor, bytes.data, bytes.length, MSG_NOSIGNAL) < 0 && errno == EINTR)
        continue;
}

void tcp_acknowledge(int descriptor)
{
    set_option(descriptor, IPPROTO_TCP, TCP_QUICKACK, 1);
}

void tcp_close(int descriptor)
{
    static const struct linger reset = {.l_onoff = 1, .l_linger = 0};
    int unacknowledged = 0;

    if (ioctl(descriptor, SIOCOUTQ, &unacknowledged) == 0 && unacknowledged > 0)
        (void)setsockopt(descriptor, SOL_SOCKET, SO_LINGER, &reset, sizeof reset);
    close(descriptor);
}
