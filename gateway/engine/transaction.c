#include "gateway/engine/transaction.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "gateway/engine/drain.h"
#include "gateway/engine/twins.h"

/* A start bit, eight data bits and a stop bit. */
#define BITS_PER_BYTE 10

/* After this long without a byte, an unfinished frame is probably noise. */
#define LULL 50

/* The time that displays get to act on a request that they do not answer. */
#define UNANSWERED_PAUSE 50

/* How often a display may put one answer off. */
#define WAITS_MAX 6

enum connection_state {
    CONNECTION_IDLE,
    CONNECTION_AWAITING_REPLY,
    CONNECTION_RESENDING, /* refused; it goes again, or in its other spelling */
};

struct connection {
    const struct port_config *port;
    const struct transaction_io *io;
    void *context;
    struct transaction_counts counts;

    struct parser parser;
    int64_t received_at;
    bool has_peeked;

    enum connection_state state;
    struct transaction last; /* in flight unless idle; its request may have no operation */
    bool is_resent;
    unsigned waits;
    int64_t sent_at;
    int64_t deadline;
    int64_t free_at;

    struct sent_request oldest_missed;
    uint8_t reply_bytes[FRAME_SIZE_MAX];
    struct twins twins;
    uint64_t bad_frames_before; /* the request in flight */
    struct drain drain;
    int64_t strays_expected_until;
    uint64_t stray_codes; /* code_bit of every stray so far */
    struct frame notice;
    bool has_notice;
};

struct connection *connection_new(const struct port_config *port, const struct wire_format *wire,
                                  const struct transaction_io *io, void *context)
{
    struct connection *connection = memory_allocate(1, sizeof *connection);

    *connection = (struct connection){
        .port = port,
        .io = io,
        .context = context,
        .parser = {.wire = wire_retain(wire)},
        .free_at = LONG_AGO,
        .strays_expected_until = LONG_AGO,
    };
    return connection;
}

void connection_free(struct connection *connection)
{
    wire_release(connection->parser.wire);
    free(connection);
}

struct transaction_counts connection_counts(const struct connection *connection)
{
    struct transaction_counts counts = connection->counts;

    counts.bad_frames = connection->parser.bad_frames;
    return counts;
}

/* Codes that share a bit only make the writer more careful than it need be. */
static uint64_t code_bit(uint32_t code)
{
    return UINT64_C(1) << code % 64;
}

uint64_t connection_count_competing_replies(const struct connection *connection)
{
    bool is_code_shared = connection->stray_codes & code_bit(connection->twins.reply.code);

    return is_code_shared ? connection->counts.stray_replies : 0;
}

unsigned connection_count_doubts(const struct connection *connection)
{
    return connection->drain.owed;
}

int64_t connection_free_at(const struct connection *connection)
{
    return connection->state == CONNECTION_IDLE
               ? later(connection->free_at, drain_free_at(&connection->drain))
               : NEVER;
}

void connection_move_peer(struct connection *connection, const struct peer *peer,
                          const struct profile *profile)
{
    struct request *request = &connection->last.request;

    if (connection->oldest_missed.record == &peer->late)
        connection->oldest_missed.record = NULL;
    if (connection->last.peer != peer) {
        if (connection->state == CONNECTION_IDLE && !connection->last.peer)
            request->operation = NULL;
    } else if (profile && profile->fingerprint == request->operation->profile->fingerprint) {
        request->operation = &profile->operations[request->operation->index];
    } else {
        if (connection->state == CONNECTION_AWAITING_REPLY) {
            connection->free_at = connection->deadline;
            connection->strays_expected_until = connection->deadline;
        }
        connection->state = CONNECTION_IDLE;
        connection->last = (struct transaction){0};
    }
}

/* A TCP port may have no rate. */
static int64_t wire_time(const struct port_config *port, size_t bytes)
{
    return port->baud ? 1 + (int64_t)bytes * BITS_PER_BYTE * SECOND / port->baud : 0;
}

int64_t transaction_timeout(const struct port_config *port, int64_t timeout, size_t request_length)
{
    if (!port->transport->adds_wire_time)
        return timeout;
    return timeout + wire_time(port, request_length + FRAME_SIZE_USUAL);
}

static void observe(const struct connection *connection, const struct parsed_frame *frame)
{
    bool is_awaited = connection->state == CONNECTION_AWAITING_REPLY;

    if (connection->io->observe)
        connection->io->observe(connection->context, is_awaited ? &connection->last.request : NULL,
                                frame);
}

/* Whether the last request may only have woken the display. `refusal` is NULL after a time-out. */
static bool must_hurry(const struct connection *connection, const struct frame *refusal)
{
    return wire_advise_retry(connection->parser.wire, &connection->last.request.frame, refusal) ==
           RETRY_AT_ONCE;
}

/* Returns the request's length. */
static size_t send_last(struct connection *connection, int64_t now)
{
    const struct request *request = &connection->last.request;
    uint8_t bytes[FRAME_SIZE_MAX];
    const struct bytes spelt =
        request->is_raw
            ? connection->last.raw
            : (struct bytes){bytes, wire_build(connection->parser.wire, &request->frame, bytes)};

    connection->counts.requests++;
    connection->bad_frames_before = connection->parser.bad_frames;
    connection->sent_at = now;
    parser_expect(&connection->parser, &request->frame);
    connection->io->send(connection->context, request, spelt);
    return spelt.length;
}

static int64_t patience(const struct connection *connection)
{
    return later(connection->last.timeout, connection->last.request.timeout);
}

static void send_and_await(struct connection *connection, int64_t now)
{
    size_t length = send_last(connection, now);

    connection->state = CONNECTION_AWAITING_REPLY;
    connection->deadline =
        now + transaction_timeout(connection->port, patience(connection), length);
    connection->waits = 0;
    drain_take_request(&connection->drain,
                       transaction_timeout(connection->port, connection->last.timeout, length) +
                           connection->last.gap,
                       now);
}

static struct sent_request last_sent(const struct connection *connection)
{
    return (struct sent_request){.request = connection->last.request,
                                 .record = &connection->last.peer->late,
                                 .is_marker = connection->last.is_marker,
                                 .timeout = connection->last.timeout,
                                 .sent_at = connection->sent_at};
}

static void release(struct connection *connection, enum connection_state state, int64_t now)
{
    connection->state = state;
    connection->free_at = now + later(connection->last.gap, twins_wait(&connection->twins, now));
    connection->counts.busy_time += connection->free_at - connection->sent_at;
}

static void end(struct connection *connection, enum reply_kind kind, int64_t now,
                struct reply *reply)
{
    const struct sent_request sent = last_sent(connection);

    release(connection, CONNECTION_IDLE, now);
    late_replies_take_end(&sent, kind, &connection->oldest_missed, now);
    reply->kind = kind;
    reply->is_garbled = connection->parser.bad_frames > connection->bad_frames_before;
    reply->duration = now - connection->sent_at;
}

static void end_unanswered(struct connection *connection, int64_t now, struct reply *reply)
{
    observe(connection, NULL);
    connection->counts.timeouts++;
    if (connection->parser.wire->has_nameless_reports)
        drain_take_time_out(&connection->drain, now);
    connection->strays_expected_until = now + LATE_REPLY_SPAN;
    end(connection, REPLY_NONE, earlier(now, later(connection->deadline, connection->sent_at)),
        reply);
    connection->free_at = now + (must_hurry(connection, NULL) ? 0 : connection->last.gap);
}

/* Displays of formats without a checksum announce changes unasked, so a report proves little. */
static void count_stray(struct connection *connection, const struct frame *frame, bool suits_last,
                        int64_t now)
{
    bool is_telling = (frame->type != FRAME_REPORT && frame->type != FRAME_NOTICE) ||
                      connection->parser.wire->has_checksum ||
                      (suits_last && connection->parser.wire->notices != NOTICES_UNMARKED);

    connection->stray_codes |= code_bit(frame->code);
    connection->counts.stray_replies++;
    connection->counts.extra_answers += suits_last;

    connection->counts.foreign_replies +=
        is_telling && now >= connection->strays_expected_until && connection->counts.requests > 1;
    if (connection->parser.wire->notices != NOTICES_UNMARKED)
        twins_take_stray(&connection->twins, frame, now);
}

static void take_wait(struct connection *connection, int64_t now)
{
    if (connection->state == CONNECTION_AWAITING_REPLY && connection->waits++ < WAITS_MAX)
        connection->deadline = later(connection->deadline, now + patience(connection));
}

static bool take_frame(struct connection *connection, const struct parsed_frame *parsed,
                       int64_t now, struct reply *reply)
{
    struct transaction *last = &connection->last;
    const struct frame *frame = &parsed->frame;
    enum verdict verdict =
        last->request.operation ? request_judge(&last->request, frame) : VERDICT_UNRELATED;
    bool is_stray = connection->state != CONNECTION_AWAITING_REPLY || verdict == VERDICT_UNRELATED;

    observe(connection, parsed);
    if (is_stray && frame_is_request(frame)) {
        connection->counts.echoes++;
        return false;
    }
    if (frame->type == FRAME_WAIT) {
        take_wait(connection, now);
        return false;
    }

    const bool is_believed =
        frame->type == FRAME_NOTICE || drain_take_reply(&connection->drain, is_stray, now);

    late_replies_take_frame(&connection->oldest_missed, frame, is_stray, now);
    if (is_stray) {
        count_stray(connection, frame, verdict != VERDICT_UNRELATED, now);
        connection->notice = *frame;
        connection->has_notice = wire_is_notice(connection->parser.wire, frame);
        return false;
    }

    const struct sent_request sent = last_sent(connection);
    enum reply_kind kind = is_believed ? late_replies_classify(&sent, verdict, now) : REPLY_UNCLEAR;

    /* A marker whose answer is not believed marks nothing. */
    last->is_marker &= is_believed;

    if (kind == REPLY_REFUSAL && !connection->is_resent && request_has_fallback(&last->request)) {
        request_set_fallback(&last->request, !last->request.frame.is_fallback);
        connection->is_resent = true;
        release(connection, CONNECTION_RESENDING, now);
        return false;
    }
    if (kind == REPLY_NOT_NOW && !connection->is_resent && must_hurry(connection, frame)) {
        connection->is_resent = true;
        release(connection, CONNECTION_RESENDING, now);
        connection->free_at = now;
        return false;
    }
    if (kind == REPLY_ANSWER && connection->is_resent && !last->request.is_raw)
        last->peer->prefers_fallback = last->request.frame.is_fallback;
    twins_take_reply(&connection->twins, frame, now);
    reply->frame = *frame;
    reply->bytes = (struct bytes){memcpy(connection->reply_bytes, parsed->bytes, parsed->length),
                                  parsed->length};
    end(connection, kind, now, reply);
    return true;
}

static bool flush_parser(struct connection *connection, int64_t now, struct reply *reply)
{
    struct parsed_frame parsed;
    bool has_ended = false;

    while (parser_flush(&connection->parser, &parsed))
        has_ended |= take_frame(connection, &parsed, now, reply);
    return has_ended;
}

static void prepare(struct connection *connection, const struct transaction *transaction,
                    int64_t now)
{
    struct reply unused;

    if (now - connection->received_at >= LULL)
        flush_parser(connection, now, &unused);
    connection->last = *transaction;
    wire_replace(&connection->parser.wire, transaction->request.operation->profile->wire);
    connection->is_resent = transaction->request.is_raw;
}

void transaction_begin(struct connection *connection, const struct transaction *transaction,
                       int64_t now)
{
    prepare(connection, transaction, now);
    if (!transaction->request.is_raw)
        request_set_fallback(&connection->last.request,
                             transaction->peer->prefers_fallback &&
                                 request_has_fallback(&transaction->request));
    send_and_await(connection, now);
}

void transaction_send_only(struct connection *connection, const struct request *request,
                           int64_t gap, int64_t now)
{
    prepare(connection, &(struct transaction){.request = *request}, now);

    int64_t length = wire_time(connection->port, send_last(connection, now)) + UNANSWERED_PAUSE;

    connection->counts.busy_time += length;
    connection->free_at = now + length + gap;
    connection->strays_expected_until = later(connection->strays_expected_until, now + SECOND);
}

bool transaction_receive(struct connection *connection, struct bytes bytes, int64_t now,
                         struct reply *reply)
{
    struct parsed_frame parsed;
    bool has_ended = false;

    connection->received_at = now;
    connection->has_peeked = false;
    if (connection->port->transport->carries_messages)
        return parser_take_message(&connection->parser, bytes, &parsed) &&
               take_frame(connection, &parsed, now, reply);
    while (parser_next(&connection->parser, &bytes, &parsed))
        has_ended |= take_frame(connection, &parsed, now, reply);
    return has_ended;
}

/* The reply may sit behind a false header, but the held bytes may also be the start of a slow
 * reply. So look at a copy, and give the bytes up only if the reply is among them. */
static bool peek_for_reply(struct connection *connection, int64_t now, struct reply *reply)
{
    struct parser copy = connection->parser;
    struct parsed_frame parsed;

    connection->has_peeked = true;
    while (parser_flush(&copy, &parsed)) {
        if (request_judge(&connection->last.request, &parsed.frame) != VERDICT_UNRELATED)
            return flush_parser(connection, now, reply);
    }
    return false;
}

bool connection_take_notice(struct connection *connection, struct frame *notice)
{
    const bool has_notice = connection->has_notice;

    if (has_notice)
        *notice = connection->notice;
    connection->has_notice = false;
    return has_notice;
}

bool connection_take_twin_address(struct connection *connection, unsigned *address)
{
    return twins_take_proof(&connection->twins, address);
}

int64_t transaction_next_run(const struct connection *connection)
{
    if (connection->state != CONNECTION_AWAITING_REPLY)
        return connection->state == CONNECTION_RESENDING ? connection->free_at : NEVER;
    if (connection->parser.held_length && !connection->has_peeked)
        return earlier(connection->deadline, connection->received_at + LULL);
    return connection->deadline;
}

bool transaction_run(struct connection *connection, int64_t now, struct reply *reply)
{
    if (now < transaction_next_run(connection))
        return false;
    if (connection->state == CONNECTION_RESENDING) {
        send_and_await(connection, now);
        return false;
    }
    if (now < connection->deadline)
        return peek_for_reply(connection, now, reply);
    if (flush_parser(connection, now, reply))
        return true;
    if (connection->state != CONNECTION_AWAITING_REPLY)
        return false;
    end_unanswered(connection, now, reply);
    return true;
}

bool transaction_disconnect(struct connection *connection, int64_t now, struct reply *reply)
{
    if (flush_parser(connection, now, reply))
        return true;
    if (connection->state == CONNECTION_IDLE)
        return false;
    end_unanswered(connection, now, reply);
    return true;
}
