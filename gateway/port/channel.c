#include "gateway/port/channel.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/advice.h"
#include "base/memory.h"
#include "codecs/login.h"
#include "codecs/parser.h"

/* For each step of a login. A display may take 2 s to answer, and 2 s more to refuse a password. */
#define STEP_MS 5000

/* A request that has waited this long for a connection may have been given up, and is dropped. */
#define REQUEST_AGE_MAX_MS 3000

/* Some devices lock out a controller that keeps trying. */
#define REST_AFTER_REFUSAL_MS 60000
#define REST_AFTER_SILENCE_MS 5000

/* With `hang_up`, a silence this long ends a round of requests. */
#define LINGER_MS 200

/* Some projectors hang up just after each reply, and a write that is lost so cannot be sent again.
 * Until a display has kept a connection for a second reply, a write waits this long for the close.
 */
#define HANG_UP_WAIT_MS 300

enum channel_state {
    CHANNEL_CONNECTING,
    CHANNEL_LOGGING_IN,
    CHANNEL_AWAITING_VERDICT, /* the connection's first request is out */
    CHANNEL_HOLDING_WRITE,    /* until it shows whether the display hangs up */
    CHANNEL_READY,
    CHANNEL_IDLE,    /* no port until the next request */
    CHANNEL_RESTING, /* no port until the timer ends */
};

struct channel {
    struct line_config config;
    struct port_listener listener;
    void *context;
    struct port *port;
    uv_timer_t timer;
    enum channel_state state;
    struct login_session session;
    struct parser parser;

    bool is_open; /* as the listener last heard */
    bool is_closing;
    enum channel_failure failure;
    bool has_worked;        /* the last login was accepted */
    uint64_t logins;        /* that were accepted */
    unsigned replies;       /* on this connection */
    bool keeps_connections; /* the display has answered twice on one, and has not hung up early
                               since */
    bool is_probing; /* the first request is the probe, whose reply the listener does not get */

    uint8_t request[FRAME_SIZE_MAX]; /* the listener's, until a reply comes */
    size_t request_length;
    uint64_t requested_at;
};

static void on_timer(uv_timer_t *timer);
static void connect_anew(struct channel *channel);

/* A `patience` of 0 has no end. */
static void enter(struct channel *channel, enum channel_state state, uint64_t patience)
{
    channel->state = state;
    uv_timer_stop(&channel->timer);
    if (patience > 0)
        uv_timer_start(&channel->timer, on_timer, patience, 0);
}

static unsigned step_time(const struct channel *channel)
{
    const unsigned patience = channel->config.login.greeting_patience;

    return patience ? patience : STEP_MS;
}

static void disconnect(struct channel *channel)
{
    if (channel->port)
        port_close(channel->port);
    channel->port = NULL;
}

static void report_closed(struct channel *channel, const char *reason)
{
    channel->is_open = false;
    channel->request_length = 0;
    channel->listener.closed(channel->context, reason);
}

/* A listener logs a reason only if the channel was already closed. So an open channel reports
 * twice: first that it is lost, and then that it cannot be opened. */
static void fail(struct channel *channel, enum channel_failure failure, const char *complaint)
{
    struct error reason;

    error_set(&reason, "%s %s", channel->config.port.name, complaint);
    channel->failure = failure;
    disconnect(channel);
    enter(channel, CHANNEL_RESTING,
          failure == CHANNEL_FAILURE_REFUSAL ? REST_AFTER_REFUSAL_MS : REST_AFTER_SILENCE_MS);
    if (channel->is_open)
        report_closed(channel, reason.text);
    if (!channel->is_closing)
        report_closed(channel, reason.text);
}

/* The next login starts afresh, without what this one has learnt about the display. */
static void refuse(struct channel *channel, const char *complaint)
{
    login_end(&channel->session);
    login_begin(&channel->session);
    fail(channel, CHANNEL_FAILURE_REFUSAL, complaint);
}

static bool parse_request(const struct channel *channel, struct bytes request, struct frame *frame)
{
    size_t length;

    return wire_parse(channel->config.wire, request, (struct parse_context){.side = SIDE_DISPLAY},
                      frame, &length) == FRAME_COMPLETE;
}

static bool is_read(const struct channel *channel, struct bytes request)
{
    struct frame frame;

    return parse_request(channel, request, &frame) && frame.type == FRAME_READ;
}

static struct bytes held_request(const struct channel *channel)
{
    return (struct bytes){channel->request, channel->request_length};
}

static void send_request(struct channel *channel, struct bytes request)
{
    struct login_session *session = &channel->session;
    struct frame frame;

    if (parse_request(channel, request, &frame))
        parser_expect(&channel->parser, &frame);
    if (session->login->wrap) {
        session->login->wrap(session, request);
        request = login_take_output(session);
    }
    port_write(channel->port, request);
}

/* The probe shows whether the login worked, since a write may take minutes to be answered. Only a
 * login that puts its proof before a request uses the listener's, if one is waiting. */
static void send_first_request(struct channel *channel)
{
    uint8_t probe[FRAME_SIZE_MAX];

    if (uv_now(channel->timer.loop) - channel->requested_at > REQUEST_AGE_MAX_MS)
        channel->request_length = 0;
    channel->is_probing = channel->request_length == 0 || !channel->session.login->wrap;
    if (channel->is_probing)
        send_request(channel,
                     (struct bytes){probe, wire_build(channel->config.wire,
                                                      &channel->config.login.probe, probe)});
    else
        send_request(channel, held_request(channel));
    enter(channel, CHANNEL_AWAITING_VERDICT,
          channel->session.login->wrap ? STEP_MS : step_time(channel));
}

/* Another controller's connection can spoil a login, so a password that has worked gets one more
 * try. The request was not carried out, and goes again. */
static void take_rejection(struct channel *channel)
{
    const bool has_worked = channel->has_worked;

    channel->has_worked = false;
    if (has_worked) {
        connect_anew(channel);
        return;
    }
    refuse(channel, channel->session.login->has_username
                        ? "says that the user name or the password is wrong; correct them to those "
                          "in the display's network menu"
                        : "says that the password is wrong; correct it to the one in the display's "
                          "network menu");
}

static void take_step(struct channel *channel, enum login_step step)
{
    struct login_session *session = &channel->session;
    const struct bytes output = login_take_output(session);

    if (output.length > 0)
        port_write(channel->port, output);
    if (channel->state == CHANNEL_LOGGING_IN && (output.length > 0 || session->patience))
        enter(channel, CHANNEL_LOGGING_IN,
              session->patience ? session->patience : step_time(channel));
    session->patience = 0;
    switch (step) {
    case LOGIN_CONTINUE:
        break;
    case LOGIN_READY:
        send_first_request(channel);
        break;
    case LOGIN_RECONNECT:
        connect_anew(channel);
        break;
    case LOGIN_NEEDS_PASSWORD:
        refuse(
            channel,
            advice_choose(
                "asks for a password; give \"password\" or \"password_file\", or --password-file",
                "asks for a password; add it again with its password"));
        break;
    case LOGIN_REJECTED:
        take_rejection(channel);
        break;
    case LOGIN_IMPOSSIBLE:
        refuse(channel, session->complaint);
        break;
    }
}

/* Tells an unfinished login of a silence or a close. Returns whether it knew what to do next. */
static bool interrupt_login(struct channel *channel)
{
    const struct login_method *login = channel->session.login;

    if (!login->interrupt ||
        (channel->state != CHANNEL_LOGGING_IN && channel->state != CHANNEL_AWAITING_VERDICT))
        return false;

    const enum login_step step = login->interrupt(&channel->session);

    take_step(channel, step);
    return step != LOGIN_CONTINUE;
}

static void take_reply(struct channel *channel, const struct parsed_frame *parsed)
{
    const bool is_own = channel->is_probing;

    channel->has_worked = true;
    channel->logins += channel->replies++ == 0;
    channel->keeps_connections |= channel->replies > 1;
    channel->is_probing = false;
    enter(channel, CHANNEL_READY, channel->config.login.hangs_up ? LINGER_MS : 0);
    if (!is_own) {
        channel->request_length = 0;
        channel->listener.received(channel->context, (struct bytes){parsed->bytes, parsed->length});
    } else if (!channel->is_open) {
        channel->is_open = true;
        channel->listener.opened(channel->context);
    } else if (channel->request_length > 0) {
        send_request(channel, held_request(channel));
    }
}

/* If a welcome passed for the probe's reply, the real one would answer the next request. */
static bool is_welcome(const struct channel *channel, const struct frame *frame)
{
    const uint8_t first = frame->data.length > 0 ? frame->data.bytes[0] : 0;

    return channel->is_probing && channel->config.login.probe_expects_number &&
           frame->type == FRAME_REPORT && frame->is_bare && !isdigit(first) && first != '-';
}

/* Only replies and notices reach the listener. An echo of a request might hold a secret. */
static void take_frame(struct channel *channel, const struct parsed_frame *parsed)
{
    if (parsed->frame.type == FRAME_GREETING || frame_is_request(&parsed->frame) ||
        is_welcome(channel, &parsed->frame))
        return;

    const bool is_reply = parsed->frame.type != FRAME_NOTICE && parsed->frame.type != FRAME_WAIT;

    if (is_reply && channel->state == CHANNEL_HOLDING_WRITE)
        return;
    if (is_reply)
        take_reply(channel, parsed);
    else if (channel->is_open)
        channel->listener.received(channel->context, (struct bytes){parsed->bytes, parsed->length});
}

static bool is_connected(const struct channel *channel)
{
    return !channel->is_closing && channel->state > CHANNEL_CONNECTING &&
           channel->state <= CHANNEL_READY;
}

/* The login sees each byte first, so that a rejection never passes for a reply. */
static void take_byte(struct channel *channel, uint8_t byte)
{
    const enum login_step step = channel->session.login->take(&channel->session, byte);
    struct bytes input = {&byte, 1};
    struct parsed_frame parsed;

    take_step(channel, step);
    if (step != LOGIN_CONTINUE || channel->state == CHANNEL_LOGGING_IN)
        return;
    while (is_connected(channel) && parser_next(&channel->parser, &input, &parsed))
        take_frame(channel, &parsed);
}

static void on_received(void *context, struct bytes bytes)
{
    struct channel *channel = context;

    for (size_t i = 0; i < bytes.length && is_connected(channel); i++)
        take_byte(channel, bytes.data[i]);
}

static void on_opened(void *context)
{
    struct channel *channel = context;

    channel->replies = 0;
    channel->parser = (struct parser){.wire = channel->config.wire};
    enter(channel, CHANNEL_LOGGING_IN, step_time(channel));
    take_step(channel, channel->session.login->start(&channel->session));
}

static void go_idle(struct channel *channel)
{
    disconnect(channel);
    enter(channel, CHANNEL_IDLE, 0);
}

/* The port's own reason may quote the display's last words, which could be an echo of the password.
 */
static void report_port_closed(struct channel *channel, const char *reason)
{
    const bool was_connected = channel->state != CHANNEL_CONNECTING;
    struct error discreet;

    error_set(&discreet,
              "%s hung up; check the password, and that no other controller is connected",
              channel->config.port.name);
    channel->failure = was_connected ? CHANNEL_FAILURE_LOGIN : CHANNEL_FAILURE_PORT;
    enter(channel, CHANNEL_CONNECTING, 0);
    report_closed(channel,
                  was_connected && channel->session.login->sends_password ? discreet.text : reason);
}

/* If the display closed just as a read was sent, the read goes again on a new connection. A write
 * does not, since it may have been carried out. */
static void on_closed(void *context, const char *reason)
{
    struct channel *channel = context;

    channel->keeps_connections &= channel->replies != 1;
    if (channel->state == CHANNEL_READY && channel->is_open && channel->request_length == 0)
        go_idle(channel);
    else if (channel->state == CHANNEL_HOLDING_WRITE ||
             (channel->state == CHANNEL_READY && is_read(channel, held_request(channel))))
        connect_anew(channel);
    else if (!interrupt_login(channel))
        report_port_closed(channel, reason);
}

static void connect_anew(struct channel *channel)
{
    static const struct port_listener listener = {
        .opened = on_opened, .closed = on_closed, .received = on_received};

    disconnect(channel);
    enter(channel, CHANNEL_CONNECTING, 0);
    channel->port = port_open(channel->timer.loop, &channel->config.port, &listener, channel);
}

static bool is_silence_consent(struct channel *channel)
{
    const struct login_method *login = channel->session.login;

    return channel->state == CHANNEL_LOGGING_IN && login->take_silence &&
           login->take_silence(&channel->session) == LOGIN_READY;
}

static void on_timer(uv_timer_t *timer)
{
    struct channel *channel = timer->data;

    if (channel->state == CHANNEL_RESTING) {
        connect_anew(channel);
    } else if (channel->state == CHANNEL_HOLDING_WRITE) {
        enter(channel, CHANNEL_READY, 0);
        send_request(channel, held_request(channel));
    } else if (channel->state == CHANNEL_READY) {
        if (channel->request_length == 0)
            go_idle(channel);
    } else if (is_silence_consent(channel)) {
        send_first_request(channel);
    } else if (!interrupt_login(channel)) {
        fail(channel, CHANNEL_FAILURE_LOGIN,
             "takes the connection, but does not finish the login; check the model, and that no "
             "other controller is connected");
    }
}

struct channel *channel_open(uv_loop_t *loop, const struct line_config *config,
                             const struct port_listener *listener, void *context)
{
    struct channel *channel = memory_allocate(1, sizeof *channel);

    *channel = (struct channel){.config = *config, .listener = *listener, .context = context};
    channel->session = (struct login_session){
        .login = config->login.method,
        .wire = config->wire,
        .username = *config->login.username ? channel->config.login.username : NULL,
        .password = *config->login.password ? channel->config.login.password : NULL,
        .digest = config->login.digest,
        .leaves_prompts = config->login.leaves_prompts};
    login_begin(&channel->session);
    wire_retain(config->wire);
    uv_timer_init(loop, &channel->timer);
    channel->timer.data = channel;
    if (channel->session.login)
        connect_anew(channel);
    else
        channel->port = port_open(loop, &config->port, listener, context);
    return channel;
}

static void free_channel(uv_handle_t *timer)
{
    struct channel *channel = timer->data;

    wire_release(channel->config.wire);
    free(channel);
}

void channel_close(struct channel *channel)
{
    disconnect(channel);
    login_end(&channel->session);
    channel->is_closing = true;
    uv_close((uv_handle_t *)&channel->timer, free_channel);
}

void channel_write(struct channel *channel, struct bytes bytes)
{
    if (!channel->session.login)
        port_write(channel->port, bytes);
    else if (channel->state == CHANNEL_READY && !channel->keeps_connections &&
             !is_read(channel, bytes))
        enter(channel, CHANNEL_HOLDING_WRITE, HANG_UP_WAIT_MS);
    else if (channel->state == CHANNEL_READY)
        send_request(channel, bytes);
    if (!channel->is_open || bytes.length > sizeof channel->request)
        return;
    memcpy(channel->request, bytes.data, bytes.length);
    channel->request_length = bytes.length;
    channel->requested_at = uv_now(channel->timer.loop);
    if (channel->state == CHANNEL_IDLE)
        connect_anew(channel);
}

enum channel_failure channel_failure(const struct channel *channel)
{
    return channel->failure;
}

bool channel_knows_cause(const struct channel *channel)
{
    return channel->port ? port_knows_cause(channel->port)
                         : channel->failure == CHANNEL_FAILURE_REFUSAL;
}

uint64_t channel_count_logins(const struct channel *channel)
{
    return channel->logins;
}

void channel_reopen(struct channel *channel)
{
    if (!channel->session.login) {
        port_reopen(channel->port);
    } else if (channel->is_open) {
        channel->is_open = false;
        channel->request_length = 0;
        connect_anew(channel);
    }
}

void channel_hurry(struct channel *channel)
{
    if (channel->port)
        port_hurry(channel->port);
}
