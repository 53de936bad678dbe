/* The two transports over TCP: a plain connection, and one that first tells a serial server the
 * baud rate, as RFC 2217 describes. */
#include <errno.h>
#include <string.h>

#include "gateway/port/link.h"
#include "gateway/port/tcp.h"
#include "gateway/port/tcp_stream.h"
#include "gateway/port/watch.h"

/* A peer that is busy with another controller accepts and closes, or says why first. After that, a
 * connection must last this long to count as open, so that no command is sent into it. */
#define TRIAL_MS 250

/* For an RFC 2217 server to confirm the baud rate. */
#define NEGOTIATION_MS 1500

enum phase {
    PHASE_UNCONNECTED,
    PHASE_NEGOTIATING, /* an RFC 2217 server has yet to set the line */
    PHASE_ON_TRIAL,    /* the timer will report the link as open */
    PHASE_OPEN,
};

struct tcp_state {
    enum phase phase;
    bool sets_baud;
    bool needs_trial;
    struct tcp_attempt *attempt; /* while connecting */
    uv_poll_t *watch;
    struct tcp_stream stream;
};

static void close_link(struct link *link)
{
    struct tcp_state *state = link->state;

    watch_stop(state->watch);
    tcp_stream_close(&state->stream);
    state->phase = PHASE_UNCONNECTED;
}

static void lose(struct link *link, int cause)
{
    struct tcp_state *state = link->state;
    char quote[LAST_WORDS_SIZE];
    const bool has_said_why = last_words_quote(&state->stream.last_words, quote);
    struct error reason;

    /* A serial server's complaint is no sign of a display. */
    link->has_heard &= !has_said_why;
    link->knows_cause = has_said_why;
    state->needs_trial = link_was_brief(link) && !link->has_heard;
    if (has_said_why)
        error_set(&reason,
                  "%s hung up after saying \"%s\"; check that the serial server has its device, "
                  "and that no other controller is connected to it",
                  link->config->name, quote);
    else
        tcp_explain_loss(link->config, cause, state->needs_trial, &reason);
    close_link(link);
    link_lost(link, reason.text);
}

static void report_open(struct link *link)
{
    struct tcp_state *state = link->state;
    uint8_t early[TCP_STREAM_EARLY_SIZE];

    state->phase = PHASE_OPEN;
    state->needs_trial = false;
    link_opened(link);
    link_received(link, tcp_stream_copy_early(&state->stream, early));
}

static void start_trial(struct link *link)
{
    struct tcp_state *state = link->state;

    state->phase = PHASE_ON_TRIAL;
    link_set_timer(link, report_open, state->needs_trial ? TRIAL_MS : 0);
}

static void end_negotiation(struct link *link)
{
    const struct tcp_state *state = link->state;
    const struct port_config *config = link->config;
    const enum telnet_setup setup = telnet_link_setup(state->stream.telnet);
    struct error reason;

    if (setup == TELNET_SETUP_ASKED) {
        error_set(&reason,
                  "%s does not answer as an RFC 2217 server; switch that on in it, or write tcp%s",
                  config->name, strchr(config->name, ':'));
        link->knows_cause = true;
        close_link(link);
        link_failed(link, reason.text);
        return;
    }
    if (setup != TELNET_SETUP_DONE) {
        error_set(&reason,
                  "%s did not confirm %u baud; switch RFC 2217 on in the serial server, or set the "
                  "rate there and write tcp://",
                  config->name, config->baud);
        link_warn(link, reason.text);
    }
    start_trial(link);
}

/* The trial lets the next connection hear the server's greeting before anything is sent. */
static void start_again_with_telnet(struct link *link)
{
    struct tcp_state *state = link->state;
    struct error reason;

    error_set(&reason, "%s speaks telnet, so it is being opened again", link->config->name);
    state->needs_trial = true;
    close_link(link);
    link_lost(link, reason.text);
}

static void receive(struct link *link, struct bytes input)
{
    struct tcp_state *state = link->state;
    uint8_t buffer[LINK_READ_SIZE + TELNET_GREETING_SIZE];
    const struct bytes bytes = tcp_stream_receive(&state->stream, input, buffer);

    if (state->stream.mode == TCP_STREAM_SPOILT) {
        start_again_with_telnet(link);
        return;
    }
    if (state->phase == PHASE_NEGOTIATING &&
        telnet_link_setup(state->stream.telnet) > TELNET_SETUP_UNDER_WAY)
        end_negotiation(link);
    if (state->phase == PHASE_OPEN)
        link_received(link, bytes);
    else
        tcp_stream_keep_early(&state->stream, bytes);
}

static void on_readable(uv_poll_t *watch, int status, int events)
{
    uint8_t buffer[LINK_READ_SIZE];
    const struct watch_input input = watch_read(watch, status, on_readable, buffer, sizeof buffer);

    (void)events;
    if (input.bytes.length > 0)
        receive(watch->data, input.bytes);
    else if (input.has_failed || input.cause == 0)
        lose(watch->data, input.cause);
}

static void on_connected(void *context, int descriptor)
{
    struct link *link = context;
    struct tcp_state *state = link->state;
    struct error reason;

    state->attempt = NULL;
    link->knows_cause = false;
    link_connected(link);
    tcp_stream_open(&state->stream, descriptor);
    state->watch = watch_start(link->loop, descriptor, UV_READABLE, on_readable, link);
    if (!state->watch) {
        error_set(&reason, "%s cannot be watched (%s)", link->config->name, strerror(errno));
        close_link(link);
        link_failed(link, reason.text);
    } else if (state->sets_baud) {
        state->phase = PHASE_NEGOTIATING;
        tcp_stream_start_telnet(&state->stream, link->config->baud, link->config->framing);
        link_set_timer(link, end_negotiation, NEGOTIATION_MS);
    } else if (state->needs_trial) {
        start_trial(link);
    } else {
        report_open(link);
    }
}

static void on_failed(void *context, const char *reason, bool is_silence)
{
    struct link *link = context;

    ((struct tcp_state *)link->state)->attempt = NULL;
    link->knows_cause = !is_silence;
    link_failed(link, reason);
}

static void on_delayed(void *context, const char *reason)
{
    ((struct link *)context)->knows_cause = true;
    link_delayed(context, reason);
}

static void open_plain(struct link *link)
{
    static const struct tcp_listener listener = {
        .connected = on_connected,
        .failed = on_failed,
        .delayed = on_delayed,
    };
    struct tcp_state *state = link->state;

    state->attempt = tcp_connect(link->loop, link->config, &listener, link);
}

static void open_rfc2217(struct link *link)
{
    ((struct tcp_state *)link->state)->sets_baud = true;
    open_plain(link);
}

static void write_link(struct link *link, struct bytes request)
{
    tcp_stream_send(&((struct tcp_state *)link->state)->stream, request);
}

static void destroy_link(struct link *link)
{
    const struct tcp_state *state = link->state;

    if (state->attempt)
        tcp_cancel(state->attempt);
    if (state->phase != PHASE_UNCONNECTED)
        close_link(link);
}

const struct link_operations tcp_link = {
    .state_size = sizeof(struct tcp_state),
    .open = open_plain,
    .write = write_link,
    .close = close_link,
    .destroy = destroy_link,
};

const struct link_operations rfc2217_link = {
    .state_size = sizeof(struct tcp_state),
    .open = open_rfc2217,
    .write = write_link,
    .close = close_link,
    .destroy = destroy_link,
};
