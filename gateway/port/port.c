#include "gateway/port/port.h"

#include <assert.h>
#include <stdlib.h>
#include <sys/param.h>

#include "base/memory.h"
#include "gateway/port/link.h"

/* A link that lasted this long worked, and is opened again at once. */
#define STEADY_MS 1000

/* Otherwise the time from one attempt's start to the next doubles, between these. A peer that said
 * something before it closed may serve one exchange for each connection, so it waits less. */
#define INTERVAL_MIN_MS 100
#define INTERVAL_MAX_MS 5000
#define INTERVAL_MAX_HEARD_MS 500

/* port_hurry starts an attempt no sooner than this after the last one. */
#define INTERVAL_HURRIED_MS 400

static const struct {
    const struct transport *transport;
    const struct link_operations *operations;
} transports[] = {
    {&transport_serial, &serial_link},   {&transport_tcp, &tcp_link},
    {&transport_rfc2217, &rfc2217_link}, {&transport_cec, &cec_link},
    {&transport_ddc, &ddc_link},
};

enum port_state {
    PORT_WAITING, /* the timer starts the next attempt */
    PORT_OPENING,
    PORT_CONNECTED, /* the transport has a connection, but is not ready for requests */
    PORT_OPEN,
    PORT_REOPENING, /* the link is closed, and the timer will tell the listener */
    PORT_CLOSED,    /* for good; the loop is about to free the port */
};

struct port {
    struct link link; /* first, so that a link can be cast to its port */
    const struct link_operations *operations;
    enum port_state state;
    struct port_listener listener;
    void *context;
    struct port_config config;

    uv_timer_t timer; /* the transport's, from the start of an attempt until the link closes */
    void (*on_link_timer)(struct link *link);

    uint64_t attempted_at;
    uint64_t connected_at;
    uint64_t interval;
    bool has_warned;
};

static struct port *port_of(struct link *link)
{
    return (struct port *)link;
}

static uint64_t now(const struct port *port)
{
    return uv_now(port->link.loop);
}

static uint64_t time_until_attempt(const struct port *port, uint64_t interval)
{
    uint64_t due = port->attempted_at + interval;

    return due > now(port) ? due - now(port) : 0;
}

static void on_attempt_due(uv_timer_t *timer)
{
    struct port *port = timer->data;

    /* Until the device is closed it holds its lock, and its driver does not start afresh. */
    if (port->operations->is_closing && port->operations->is_closing(&port->link)) {
        uv_timer_start(timer, on_attempt_due, INTERVAL_MIN_MS, 0);
        return;
    }
    port->attempted_at = now(port);
    port->link.has_heard = port->link.knows_cause = false;
    port->state = PORT_OPENING;
    port->operations->open(&port->link);
}

/* The listener comes last here and elsewhere, because it may close the port. */
static void wait_and_report(struct port *port, uint64_t interval, const char *reason)
{
    port->state = PORT_WAITING;
    port->interval = interval;
    uv_timer_start(&port->timer, on_attempt_due, time_until_attempt(port, interval), 0);
    port->listener.closed(port->context, reason);
}

static uint64_t longer_interval(const struct port *port)
{
    uint64_t longest = port->link.has_heard ? INTERVAL_MAX_HEARD_MS : INTERVAL_MAX_MS;

    return MIN(MAX(2 * port->interval, INTERVAL_MIN_MS), longest);
}

void link_connected(struct link *link)
{
    struct port *port = port_of(link);

    port->state = PORT_CONNECTED;
    port->connected_at = now(port);
}

bool link_was_brief(const struct link *link)
{
    const struct port *port = (const struct port *)link;

    return now(port) - port->connected_at < STEADY_MS;
}

void link_opened(struct link *link)
{
    struct port *port = port_of(link);

    if (port->state == PORT_OPENING)
        link_connected(link);
    uv_timer_stop(&port->timer);
    port->state = PORT_OPEN;
    port->listener.opened(port->context);
}

void link_delayed(struct link *link, const char *reason)
{
    const struct port *port = port_of(link);

    port->listener.closed(port->context, reason);
}

void link_failed(struct link *link, const char *reason)
{
    struct port *port = port_of(link);

    wait_and_report(port, longer_interval(port), reason);
}

void link_lost(struct link *link, const char *reason)
{
    struct port *port = port_of(link);

    wait_and_report(port, link_was_brief(link) ? longer_interval(port) : 0, reason);
}

void link_received(struct link *link, struct bytes bytes)
{
    const struct port *port = port_of(link);

    if (port->state != PORT_OPEN || bytes.length == 0)
        return;
    link->has_heard = true;
    port->listener.received(port->context, bytes);
}

void link_warn(struct link *link, const char *doubt)
{
    struct port *port = port_of(link);

    if (!port->has_warned)
        log_warning("%s", doubt);
    port->has_warned = true;
}

static void on_link_timer(uv_timer_t *timer)
{
    struct port *port = timer->data;

    port->on_link_timer(&port->link);
}

void link_set_timer(struct link *link, void (*callback)(struct link *link), uint64_t milliseconds)
{
    struct port *port = port_of(link);

    port->on_link_timer = callback;
    uv_timer_start(&port->timer, on_link_timer, milliseconds, 0);
}

struct port *port_open_with(const struct link_operations *operations, uv_loop_t *loop,
                            const struct port_config *config, const struct port_listener *listener,
                            void *context)
{
    struct port *port = memory_allocate(1, sizeof *port);

    *port = (struct port){.link = {.loop = loop,
                                   .config = &port->config,
                                   .state = memory_allocate(1, operations->state_size)},
                          .operations = operations,
                          .state = PORT_WAITING,
                          .listener = *listener,
                          .context = context,
                          .config = *config};
    uv_timer_init(loop, &port->timer);
    port->timer.data = port;
    uv_timer_start(&port->timer, on_attempt_due, 0, 0);
    return port;
}

struct port *port_open(uv_loop_t *loop, const struct port_config *config,
                       const struct port_listener *listener, void *context)
{
    const struct link_operations *operations = NULL;

    for (size_t i = 0; i < ARRAY_LENGTH(transports); i++) {
        if (transports[i].transport == config->transport)
            operations = transports[i].operations;
    }
    assert(operations);
    return port_open_with(operations, loop, config, listener, context);
}

static void free_port(uv_handle_t *timer)
{
    struct port *port = timer->data;

    free(port->link.state);
    free(port);
}

void port_close(struct port *port)
{
    port->state = PORT_CLOSED;
    port->operations->destroy(&port->link);
    uv_close((uv_handle_t *)&port->timer, free_port);
}

void port_write(struct port *port, struct bytes bytes)
{
    if (port->state == PORT_OPEN)
        port->operations->write(&port->link, bytes);
}

static void on_closed_for_silence(uv_timer_t *timer)
{
    struct port *port = timer->data;
    struct error reason;

    error_set(&reason, "%s is silent, so it is being opened again", port->config.name);
    link_lost(&port->link, reason.text);
}

void port_reopen(struct port *port)
{
    if (port->state != PORT_OPEN)
        return;
    port->operations->close(&port->link);
    port->state = PORT_REOPENING;
    uv_timer_start(&port->timer, on_closed_for_silence, 0, 0);
}

bool port_knows_cause(const struct port *port)
{
    return port->link.knows_cause;
}

void port_hurry(struct port *port)
{
    uint64_t delay = time_until_attempt(port, INTERVAL_HURRIED_MS);

    if (port->state == PORT_WAITING && delay < uv_timer_get_due_in(&port->timer))
        uv_timer_start(&port->timer, on_attempt_due, delay, 0);
}
