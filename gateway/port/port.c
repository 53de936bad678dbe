#include "gateway/port/port.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "base/memory.h"
#include "gateway/port/serial_async.h"
#include "gateway/port/tcp.h"
#include "gateway/port/tcp_stream.h"
#include "gateway/port/watch.h"

#define READ_SIZE 2048

/* A link that lasted this long worked, and is opened again at once. */
#define STEADY_MS 1000

/* Otherwise the time from one attempt's start to the next doubles, between these. A peer that said
 * something before it closed may serve one exchange for each connection, so it waits less. */
#define INTERVAL_MIN_MS 100
#define INTERVAL_MAX_MS 5000
#define INTERVAL_MAX_HEARD_MS 500

/* A peer that is busy with another controller accepts and closes, or says why first. After that, a
 * connection must last this long to count as open, so that no command is sent into it. */
#define TRIAL_MS 250

/* For an RFC 2217 server to confirm the baud rate. */
#define NEGOTIATION_MS 1500

/* However often the port is hurried. */
#define INTERVAL_HURRIED_MS 400

/* After this the listener hears that a serial port is stuck. The attempt cannot be stopped. */
#define OPENING_PATIENCE_MS 5000

enum port_state {
    PORT_WAITING, /* the timer starts the next attempt */
    PORT_CONNECTING,
    PORT_OPENING,     /* a serial port */
    PORT_NEGOTIATING, /* connected to an RFC 2217 server, which has yet to set the line */
    PORT_ON_TRIAL,    /* connected, and the timer will tell the listener */
    PORT_OPEN,
    PORT_REOPENING, /* released, and the timer will tell the listener */
};

struct port {
    /* What every read and write needs lies together, down to the start of the stream. */
    enum port_state state;
    int descriptor; /* while open */
    bool is_tcp;
    bool has_heard;
    struct port_listener listener;
    void *context;
    struct tcp_stream stream; /* while a TCP connection is open */

    struct port_config config;
    uv_timer_t timer;
    struct tcp_attempt *attempt; /* while connecting */
    struct blocking_task *task;  /* while a serial port is being opened or closed */
    struct serial serial;        /* while a serial port is open */
    uv_poll_t *watch;

    uint64_t attempted_at;
    uint64_t opened_at;
    uint64_t interval;
    bool needs_trial;
    bool has_warned;
};

static void on_attempt_due(uv_timer_t *timer);

static uint64_t now(const struct port *port)
{
    return uv_now(port->timer.loop);
}

static bool was_brief(const struct port *port)
{
    return now(port) - port->opened_at < STEADY_MS;
}

static uint64_t time_until_attempt(const struct port *port, uint64_t interval)
{
    uint64_t due = port->attempted_at + interval;

    return due > now(port) ? due - now(port) : 0;
}

static void on_device_closed(void *context)
{
    ((struct port *)context)->task = NULL;
}

static void release(struct port *port, bool may_block)
{
    watch_stop(port->watch);
    if (port->is_tcp)
        tcp_stream_close(&port->stream);
    else if (may_block || port->serial.is_pty)
        serial_close(&port->serial);
    else
        port->task = serial_async_close(port->timer.loop, &port->serial, on_device_closed, port);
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
    uint64_t longest = port->has_heard ? INTERVAL_MAX_HEARD_MS : INTERVAL_MAX_MS;

    return MIN(MAX(2 * port->interval, INTERVAL_MIN_MS), longest);
}

static void report_loss(struct port *port, const char *reason)
{
    wait_and_report(port, was_brief(port) ? longer_interval(port) : 0, reason);
}

static void on_failed(void *context, const char *reason)
{
    wait_and_report(context, longer_interval(context), reason);
}

static void lose(struct port *port, int cause)
{
    char quote[LAST_WORDS_SIZE];
    const bool has_said_why = last_words_quote(&port->stream.last_words, quote);
    struct error reason;

    port->has_heard &= !has_said_why;
    port->needs_trial = port->is_tcp && was_brief(port) && !port->has_heard;
    if (has_said_why)
        error_set(&reason,
                  "%s hung up after saying \"%s\"; check that the serial server has its device, "
                  "and that no other controller is connected to it",
                  port->config.name, quote);
    else if (port->is_tcp)
        tcp_explain_loss(&port->config, cause, port->needs_trial, &reason);
    else
        serial_note_loss(&port->serial, &port->config, &reason);
    release(port, false);
    report_loss(port, reason.text);
}

static void warn_once(struct port *port, const char *doubt)
{
    if (!port->has_warned)
        log_warning("%s", doubt);
    port->has_warned = true;
}

static void deliver(struct port *port, struct bytes bytes)
{
    if (bytes.length == 0)
        return;
    if (port->state == PORT_OPEN) {
        port->has_heard = true;
        port->listener.received(port->context, bytes);
    } else {
        tcp_stream_keep_early(&port->stream, bytes);
    }
}

static void report_open(uv_timer_t *timer)
{
    struct port *port = timer->data;
    uint8_t early[TCP_STREAM_EARLY_SIZE];

    port->state = PORT_OPEN;
    port->needs_trial = false;
    port->listener.opened(port->context);
    deliver(port, tcp_stream_copy_early(&port->stream, early));
}

static void start_trial(struct port *port)
{
    port->state = PORT_ON_TRIAL;
    uv_timer_start(&port->timer, report_open, port->needs_trial ? TRIAL_MS : 0, 0);
}

static void end_negotiation(uv_timer_t *timer)
{
    struct port *port = timer->data;
    const struct port_config *config = &port->config;
    const enum telnet_setup setup = telnet_link_setup(port->stream.telnet);
    struct error reason;

    if (setup == TELNET_SETUP_ASKED) {
        error_set(&reason,
                  "%s does not answer as an RFC 2217 server; switch that on in it, or write tcp%s",
                  config->name, strchr(config->name, ':'));
        release(port, false);
        on_failed(port, reason.text);
        return;
    }
    if (setup != TELNET_SETUP_DONE) {
        error_set(&reason,
                  "%s did not confirm %u baud; switch RFC 2217 on in the serial server, or set the "
                  "rate there and write tcp://",
                  config->name, config->baud);
        warn_once(port, reason.text);
    }
    start_trial(port);
}

/* On trial, the next connection hears the greeting before anything is sent. */
static void start_again_with_telnet(struct port *port)
{
    struct error reason;

    error_set(&reason, "%s speaks telnet, so it is being opened again", port->config.name);
    port->needs_trial = true;
    release(port, false);
    report_loss(port, reason.text);
}

static void receive_over_tcp(struct port *port, struct bytes input)
{
    uint8_t buffer[READ_SIZE + TELNET_GREETING_SIZE];
    const struct bytes bytes = tcp_stream_receive(&port->stream, input, buffer);

    if (port->stream.mode == TCP_STREAM_SPOILT) {
        start_again_with_telnet(port);
        return;
    }
    if (port->state == PORT_NEGOTIATING &&
        telnet_link_setup(port->stream.telnet) > TELNET_SETUP_UNDER_WAY)
        end_negotiation(&port->timer);
    deliver(port, bytes);
}

static void on_readable(uv_poll_t *watch, int status, int events)
{
    struct port *port = watch->data;
    uint8_t buffer[READ_SIZE];
    ssize_t length = read(port->descriptor, buffer, sizeof buffer);
    int cause = length < 0 ? errno : 0;

    (void)events;
    if (length > 0) {
        const struct bytes bytes = {buffer, (size_t)length};

        /* libuv stops watching at an error flag, but what came before it still counts. */
        if (status < 0)
            uv_poll_start(watch, UV_READABLE, on_readable);
        if (port->is_tcp)
            receive_over_tcp(port, bytes);
        else
            deliver(port, bytes);
    } else if (status < 0 || (cause != 0 && cause != EAGAIN && cause != EINTR) ||
               (port->is_tcp ? length == 0 : serial_has_hung_up(port->descriptor))) {
        lose(port, cause);
    }
}

static void on_opened(void *context, int descriptor)
{
    struct port *port = context;
    struct error reason;

    port->descriptor = descriptor;
    port->opened_at = now(port);
    if (port->is_tcp)
        tcp_stream_open(&port->stream, descriptor);
    port->watch = watch_start(port->timer.loop, descriptor, UV_READABLE, on_readable, port);
    if (!port->watch) {
        error_set(&reason, "%s cannot be watched (%s)", port->config.name, strerror(errno));
        release(port, false);
        on_failed(port, reason.text);
    } else if (port->config.is_rfc2217) {
        port->state = PORT_NEGOTIATING;
        tcp_stream_start_telnet(&port->stream, port->config.baud);
        uv_timer_start(&port->timer, end_negotiation, NEGOTIATION_MS, 0);
    } else if (port->needs_trial) {
        start_trial(port);
    } else {
        report_open(&port->timer);
    }
}

static void on_delayed(void *context, const char *reason)
{
    const struct port *port = context;

    port->listener.closed(port->context, reason);
}

static void on_serial_opened(void *context, const struct serial *serial, const char *reason)
{
    struct port *port = context;

    port->task = NULL;
    uv_timer_stop(&port->timer);
    if (serial) {
        struct error doubt;

        port->serial = *serial;
        if (serial_has_console(serial, &port->config, &doubt))
            warn_once(port, doubt.text);
        on_opened(port, serial->descriptor);
    } else {
        on_failed(port, reason);
    }
}

static void on_serial_stuck(uv_timer_t *timer)
{
    struct port *port = timer->data;
    struct error reason;

    error_set(&reason, "%s is stuck and does not open; unplug the adapter, and plug it in again",
              port->config.name);
    on_delayed(port, reason.text);
}

static void on_attempt_due(uv_timer_t *timer)
{
    static const struct tcp_listener tcp_listener = {
        .connected = on_opened,
        .failed = on_failed,
        .delayed = on_delayed,
    };
    struct port *port = timer->data;

    /* Until the device is closed it holds its lock, and its driver does not start afresh. */
    if (port->task) {
        uv_timer_start(timer, on_attempt_due, INTERVAL_MIN_MS, 0);
        return;
    }
    port->attempted_at = now(port);
    port->has_heard = false;
    if (port->is_tcp) {
        port->state = PORT_CONNECTING;
        port->attempt = tcp_connect(timer->loop, &port->config, &tcp_listener, port);
    } else {
        port->state = PORT_OPENING;
        port->task =
            serial_async_open(timer->loop, &port->serial, &port->config, on_serial_opened, port);
        uv_timer_start(timer, on_serial_stuck, OPENING_PATIENCE_MS, 0);
    }
}

struct port *port_open(uv_loop_t *loop, const struct port_config *config,
                       const struct port_listener *listener, void *context)
{
    struct port *port = memory_allocate(1, sizeof *port);

    *port = (struct port){.state = PORT_WAITING,
                          .is_tcp = config->is_tcp,
                          .listener = *listener,
                          .context = context,
                          .config = *config};
    uv_timer_init(loop, &port->timer);
    port->timer.data = port;
    uv_timer_start(&port->timer, on_attempt_due, 0, 0);
    return port;
}

static void free_port(uv_handle_t *timer)
{
    free(timer->data);
}

void port_close(struct port *port)
{
    if (port->state == PORT_CONNECTING)
        tcp_cancel(port->attempt);
    if (port->state == PORT_OPEN || port->state == PORT_ON_TRIAL || port->state == PORT_NEGOTIATING)
        release(port, true);
    blocking_task_cancel(port->task);
    uv_close((uv_handle_t *)&port->timer, free_port);
}

void port_write(struct port *port, struct bytes bytes)
{
    if (port->state != PORT_OPEN)
        return;
    if (port->is_tcp) {
        tcp_stream_send(&port->stream, bytes);
    } else {
        /* A device that has failed shows it to the reader too. */
        while (write(port->descriptor, bytes.data, bytes.length) < 0 && errno == EINTR)
            continue;
    }
}

static void on_released(uv_timer_t *timer)
{
    struct port *port = timer->data;
    struct error reason;

    error_set(&reason, "%s is silent, so it is being opened again", port->config.name);
    report_loss(port, reason.text);
}

void port_reopen(struct port *port)
{
    if (port->state != PORT_OPEN)
        return;
    release(port, false);
    port->state = PORT_REOPENING;
    uv_timer_start(&port->timer, on_released, 0, 0);
}

void port_hurry(struct port *port)
{
    uint64_t delay = time_until_attempt(port, INTERVAL_HURRIED_MS);

    if (port->state == PORT_WAITING && delay < uv_timer_get_due_in(&port->timer))
        uv_timer_start(&port->timer, on_attempt_due, delay, 0);
}
