#include "gateway/port/channel.h"

#include <stdlib.h>
#include <string.h>

#include "base/advice.h"
#include "base/memory.h"
#include "base/text.h"
#include "codecs/login.h"
#include "codecs/parser.h"

/* For each step of a login. The standard allows a device 2 s, and 2 s more to refuse a proof. */
#define STEP_MS 5000
#define CHALLENGE_MS 2500

/* A request that has waited this long for a connection may have been given up, and is dropped. */
#define REQUEST_AGE_MAX_MS 3000

/* Some devices lock out a controller that keeps trying. */
#define REST_AFTER_REFUSAL_MS 60000
#define REST_AFTER_SILENCE_MS 5000

/* With `hang_up`, a silence this long ends a round of requests. */
#define LINGER_MS 200

enum channel_state {
    CHANNEL_CONNECTING,
    CHANNEL_AWAITING_GREETING,
    CHANNEL_AWAITING_CHALLENGE, /* SHA-256 was asked for */
    CHANNEL_AWAITING_VERDICT,   /* the connection's first request is out */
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
    struct parser parser;

    bool is_open; /* as the listener last heard */
    bool is_closing;
    enum channel_failure failure;
    enum login_digest digest; /* as configured, or as the device turned out to need */
    bool has_worked;          /* the last login was accepted */
    bool is_probing;          /* the first request is the channel's own */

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

/* A listener logs only a port's failure to open, so an open one hears of its loss and then that. */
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

static void send_first_request(struct channel *channel, const char *proof)
{
    uint8_t bytes[LOGIN_PROOF_SIZE + FRAME_SIZE_MAX];
    size_t length = strlen(proof);

    if (uv_now(channel->timer.loop) - channel->requested_at > REQUEST_AGE_MAX_MS)
        channel->request_length = 0;
    channel->is_probing = channel->request_length == 0;
    text_copy((char *)bytes, sizeof bytes, proof);
    memcpy(bytes + length, channel->request, channel->request_length);
    length += channel->is_probing
                  ? wire_build(channel->config.wire, &channel->config.login.probe, bytes + length)
                  : channel->request_length;
    port_write(channel->port, (struct bytes){bytes, length});
    enter(channel, CHANNEL_AWAITING_VERDICT, STEP_MS);
}

static void ask_for_sha256(struct channel *channel)
{
    char random[LOGIN_RANDOM_SIZE];
    const struct frame ask = login_make_greeting(GREETING_ASK_SHA256, random);
    uint8_t bytes[FRAME_SIZE_MAX];

    port_write(channel->port, (struct bytes){bytes, wire_build(channel->config.wire, &ask, bytes)});
    enter(channel, CHANNEL_AWAITING_CHALLENGE, CHALLENGE_MS);
}

/* An older device meets the question with an error, an echo, a close or silence. */
static void fall_back_to_md5(struct channel *channel)
{
    if (channel->config.login.digest == LOGIN_DIGEST_SHA256) {
        fail(channel, CHANNEL_FAILURE_REFUSAL,
             "does not offer SHA-256; set \"digest\" to md5, or remove it");
    } else if (channel->digest == LOGIN_DIGEST_SHA256) {
        channel->digest = LOGIN_DIGEST_ANY;
        connect_anew(channel);
    } else {
        channel->digest = LOGIN_DIGEST_MD5;
        connect_anew(channel);
    }
}

static void take_greeting(struct channel *channel, enum greeting greeting, const char *random)
{
    const char *password = channel->config.login.password;
    char proof[LOGIN_PROOF_SIZE];

    if (greeting == GREETING_OPEN) {
        send_first_request(channel, "");
    } else if (greeting != GREETING_MD5) {
        return;
    } else if (!*password) {
        fail(channel, CHANNEL_FAILURE_REFUSAL,
             advice_choose(
                 "asks for a password; give \"password\" or \"password_file\", or --password-file",
                 "asks for a password; add it again with its password"));
    } else if (channel->digest == LOGIN_DIGEST_MD5) {
        login_prove_md5(random, password, proof);
        send_first_request(channel, proof);
    } else {
        ask_for_sha256(channel);
    }
}

static void take_challenge(struct channel *channel, const char *random)
{
    char own_random[LOGIN_RANDOM_SIZE];
    char proof[LOGIN_PROOF_SIZE];

    channel->digest = LOGIN_DIGEST_SHA256;
    login_make_random(own_random);
    login_prove_sha256(random, own_random, channel->config.login.password, proof);
    send_first_request(channel, proof);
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
    channel->digest = channel->config.login.digest;
    fail(channel, CHANNEL_FAILURE_REFUSAL,
         "says that the password is wrong; correct it to the one in the display's network menu");
}

static void take_reply(struct channel *channel, const struct parsed_frame *parsed)
{
    const bool is_own = channel->is_probing;

    channel->has_worked = true;
    channel->is_probing = false;
    enter(channel, CHANNEL_READY, channel->config.login.hangs_up ? LINGER_MS : 0);
    if (!is_own) {
        channel->request_length = 0;
        channel->listener.received(channel->context, (struct bytes){parsed->bytes, parsed->length});
    } else if (!channel->is_open) {
        channel->is_open = true;
        channel->listener.opened(channel->context);
    } else if (channel->request_length > 0) {
        port_write(channel->port, (struct bytes){channel->request, channel->request_length});
    }
}

static void take_frame(struct channel *channel, const struct parsed_frame *parsed)
{
    char random[LOGIN_RANDOM_SIZE] = "";
    const enum greeting greeting = login_read_greeting(&parsed->frame, random);

    if (channel->state == CHANNEL_AWAITING_GREETING)
        take_greeting(channel, greeting, random);
    else if (channel->state == CHANNEL_AWAITING_CHALLENGE && greeting == GREETING_SHA256)
        take_challenge(channel, random);
    else if (channel->state == CHANNEL_AWAITING_CHALLENGE)
        fall_back_to_md5(channel);
    else if (greeting == GREETING_WRONG)
        take_rejection(channel);
    else if (parsed->frame.type != FRAME_GREETING && !frame_is_request(&parsed->frame))
        take_reply(channel, parsed);
}

static bool is_connected(const struct channel *channel)
{
    return !channel->is_closing && channel->state > CHANNEL_CONNECTING &&
           channel->state <= CHANNEL_READY;
}

static void on_received(void *context, struct bytes bytes)
{
    struct channel *channel = context;
    struct parsed_frame parsed;

    while (is_connected(channel) && parser_next(&channel->parser, &bytes, &parsed))
        take_frame(channel, &parsed);
}

static void on_opened(void *context)
{
    struct channel *channel = context;
    const unsigned patience = channel->config.login.greeting_patience;

    channel->parser = (struct parser){.wire = channel->config.wire};
    enter(channel, CHANNEL_AWAITING_GREETING, patience ? patience : STEP_MS);
}

static bool holds_read(const struct channel *channel)
{
    const struct bytes request = {channel->request, channel->request_length};
    struct frame frame;
    size_t length;

    return wire_parse(channel->config.wire, request, (struct parse_context){.side = SIDE_DISPLAY},
                      &frame, &length) == FRAME_COMPLETE &&
           frame.type == FRAME_READ;
}

static void go_idle(struct channel *channel)
{
    disconnect(channel);
    enter(channel, CHANNEL_IDLE, 0);
}

/* A read that crossed the device's close is sent again. A write may have been carried out. */
static void on_closed(void *context, const char *reason)
{
    struct channel *channel = context;

    if (channel->state == CHANNEL_READY && channel->is_open && channel->request_length == 0) {
        go_idle(channel);
    } else if (channel->state == CHANNEL_READY && holds_read(channel)) {
        connect_anew(channel);
    } else if (channel->state == CHANNEL_AWAITING_CHALLENGE) {
        fall_back_to_md5(channel);
    } else {
        channel->failure =
            channel->state == CHANNEL_CONNECTING ? CHANNEL_FAILURE_PORT : CHANNEL_FAILURE_LOGIN;
        enter(channel, CHANNEL_CONNECTING, 0);
        report_closed(channel, reason);
    }
}

static void connect_anew(struct channel *channel)
{
    static const struct port_listener listener = {
        .opened = on_opened, .closed = on_closed, .received = on_received};

    disconnect(channel);
    enter(channel, CHANNEL_CONNECTING, 0);
    channel->port = port_open(channel->timer.loop, &channel->config.port, &listener, channel);
}

static void on_timer(uv_timer_t *timer)
{
    struct channel *channel = timer->data;

    if (channel->state == CHANNEL_RESTING)
        connect_anew(channel);
    else if (channel->state == CHANNEL_AWAITING_CHALLENGE)
        fall_back_to_md5(channel);
    else if (channel->state != CHANNEL_READY)
        fail(channel, CHANNEL_FAILURE_LOGIN,
             "takes the connection, but does not finish the login; check the model, and that no "
             "other controller is connected");
    else if (channel->request_length == 0)
        go_idle(channel);
}

struct channel *channel_open(uv_loop_t *loop, const struct line_config *config,
                             const struct port_listener *listener, void *context)
{
    struct channel *channel = memory_allocate(1, sizeof *channel);

    *channel = (struct channel){.config = *config,
                                .listener = *listener,
                                .context = context,
                                .digest = config->login.digest};
    wire_retain(config->wire);
    uv_timer_init(loop, &channel->timer);
    channel->timer.data = channel;
    if (config->wire->has_login)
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
    channel->is_closing = true;
    uv_close((uv_handle_t *)&channel->timer, free_channel);
}

void channel_write(struct channel *channel, struct bytes bytes)
{
    if (!channel->config.wire->has_login || channel->state == CHANNEL_READY)
        port_write(channel->port, bytes);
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

void channel_reopen(struct channel *channel)
{
    if (!channel->config.wire->has_login) {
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
