#include "gateway/oneshot/blocking_line.h"

#include <stdlib.h>

#include "base/memory.h"
#include "codecs/describe.h"
#include "gateway/engine/transaction.h"
#include "gateway/oneshot/blocking_loop.h"
#include "gateway/runtime/trace.h"

struct blocking_line {
    struct port_config config;
    const struct wire_format *wire;
    int64_t timeout;
    bool is_tracing;
    struct blocking_loop blocking_loop;
    struct channel *channel;
    struct connection *connection;
    struct peer peer;
    const struct operation *marker; /* NULL unless the line keeps to one display */

    bool is_open;
    bool is_broken;
    struct error reason; /* why the port last closed */

    uint64_t sent_at; /* nanoseconds; 0 before the first request */
    int64_t next_run;
    int64_t quiet_until; /* the end of the gap that a display needs after its reply */
    struct obstacle obstacle;
    bool is_asking;
    bool was_dropped;
    struct reply reply;
};

static int64_t now_of(struct blocking_line *line)
{
    uv_update_time(&line->blocking_loop.loop);
    return (int64_t)uv_now(&line->blocking_loop.loop);
}

static void trace_received(const struct blocking_line *line, struct bytes bytes,
                           const char *meaning)
{
    if (line->is_tracing)
        trace_frame(line->config.name, "<", bytes, meaning,
                    line->sent_at ? (int64_t)((uv_hrtime() - line->sent_at) / 1000) : -1);
}

static void send_request(void *context, const struct request *request, struct bytes bytes)
{
    struct blocking_line *line = context;
    char meaning[MEANING_SIZE];

    line->sent_at = uv_hrtime();
    channel_write(line->channel, bytes);
    if (line->is_tracing) {
        describe_request(request, meaning, sizeof meaning);
        trace_frame(line->config.name, ">", bytes, meaning, -1);
    }
}

static void observe(void *context, const struct request *request, const struct parsed_frame *frame)
{
    struct blocking_line *line = context;
    char meaning[MEANING_SIZE] = "no answer";

    if (frame && !line->obstacle.advice)
        line->obstacle =
            (struct obstacle){.advice = wire_explain_obstacle(line->wire, &frame->frame),
                              .address = frame->frame.address};
    if (frame)
        describe_reply(request, &frame->frame, meaning, sizeof meaning);
    trace_received(line, frame ? (struct bytes){frame->bytes, frame->length} : (struct bytes){0},
                   meaning);
}

static void on_received(void *context, struct bytes bytes)
{
    struct blocking_line *line = context;
    const uint64_t bad_frames = connection_counts(line->connection).bad_frames;

    if (transaction_receive(line->connection, bytes, now_of(line), &line->reply))
        line->is_asking = false;
    if (connection_counts(line->connection).bad_frames > bad_frames)
        trace_received(line, bytes, "holds bytes that are no frame");
}

static void on_opened(void *context)
{
    ((struct blocking_line *)context)->is_open = true;
}

/* A display may drop a connection and take the next, so only a failure to open is final. */
static void on_closed(void *context, const char *reason)
{
    struct blocking_line *line = context;

    if (!line->is_broken)
        error_set(&line->reason, "%s", reason);
    line->is_broken |= !line->is_open;
    line->is_open = false;
    line->was_dropped = true;
    if (transaction_disconnect(line->connection, now_of(line), &line->reply))
        line->is_asking = false;
}

static bool is_hopeless(const void *context)
{
    const struct blocking_line *line = context;

    return line->is_broken || line->obstacle.advice;
}

static bool is_open_or_broken(const void *context)
{
    const struct blocking_line *line = context;

    return line->is_open || line->is_broken;
}

/* The reply has come, or part of one has given transaction_run something to do sooner. */
static bool needs_attention(const void *context)
{
    const struct blocking_line *line = context;

    return !line->is_asking || transaction_next_run(line->connection) != line->next_run;
}

static bool wait_until_open(struct blocking_line *line)
{
    blocking_loop_wait(&line->blocking_loop, is_open_or_broken, line, BLOCKING_LOOP_NO_LIMIT);
    return !line->is_broken;
}

struct blocking_line *blocking_line_open(const struct blocking_line_options *options,
                                         struct error *error)
{
    static const struct port_listener listener = {
        .opened = on_opened,
        .closed = on_closed,
        .received = on_received,
    };
    static const struct transaction_io io = {.send = send_request, .observe = observe};
    struct blocking_line *line = memory_allocate(1, sizeof *line);

    if (!blocking_loop_open(&line->blocking_loop, error)) {
        free(line);
        return NULL;
    }
    line->config = *options->port;
    line->wire = options->wire;
    line->timeout = options->timeout;
    line->is_tracing = options->is_tracing;
    line->connection = connection_new(&line->config, options->wire, &io, line);
    line->channel =
        channel_open(&line->blocking_loop.loop,
                     &(struct line_config){
                         .port = *options->port, .wire = options->wire, .login = options->login},
                     &listener, line);
    wait_until_open(line);
    return line;
}

void blocking_line_close(struct blocking_line *line)
{
    channel_close(line->channel);
    blocking_loop_close(&line->blocking_loop);
    connection_free(line->connection);
    free(line);
}

void blocking_line_send(struct blocking_line *line, const struct request *request)
{
    if (wait_until_open(line))
        transaction_send_only(line->connection, request, 0, now_of(line));
}

void blocking_line_follow(struct blocking_line *line, const struct operation *marker)
{
    if (!line->marker)
        line->peer = (struct peer){0};
    line->marker = marker;
}

bool blocking_line_is_in_step(const struct blocking_line *line)
{
    return late_replies_are_over(&line->peer.late);
}

static void run_transaction(struct blocking_line *line, const struct request *request)
{
    if (!line->marker)
        line->peer = (struct peer){0};
    line->is_asking = true;
    line->was_dropped = false;
    transaction_begin(line->connection,
                      &(struct transaction){.request = *request,
                                            .peer = &line->peer,
                                            .is_marker = request->operation == line->marker,
                                            .timeout = line->timeout},
                      now_of(line));
    while (line->is_asking) {
        line->next_run = transaction_next_run(line->connection);
        blocking_loop_wait(&line->blocking_loop, needs_attention, line,
                           later(line->next_run - now_of(line), 1));
        if (transaction_run(line->connection, now_of(line), &line->reply))
            line->is_asking = false;
    }
}

/* Where reports name no request, the first few after a time-out are not believed. */
static void get_past_late_replies(struct blocking_line *line, const struct request *request)
{
    const struct profile *profile = request->operation->profile;

    for (int i = 0; i < 2 * TRIES && profile->wire->has_nameless_reports &&
                    request->frame.type == FRAME_READ && line->reply.kind == REPLY_UNCLEAR;
         i++) {
        blocking_line_listen(
            line, later(1 + profile->gap, connection_free_at(line->connection) - now_of(line)));
        run_transaction(line, request);
    }
}

enum exchange blocking_line_ask(struct blocking_line *line, const struct request *request,
                                struct frame *reply)
{
    const int64_t gap_left = line->quiet_until - now_of(line);

    if (gap_left > 0)
        blocking_line_listen(line, gap_left);
    for (int tries = 0; tries < 2 && wait_until_open(line); tries++) {
        run_transaction(line, request);
        get_past_late_replies(line, request);
        *reply = line->reply.frame;
        if (line->reply.kind != REPLY_NONE) {
            line->quiet_until = now_of(line) + request->operation->profile->gap;
            return line->reply.kind == REPLY_ANSWER ? EXCHANGE_ANSWERED : EXCHANGE_REFUSED;
        }
        if (!line->was_dropped)
            return EXCHANGE_SILENT;
    }
    line->is_broken = true;
    return EXCHANGE_BROKEN;
}

enum exchange blocking_line_read(struct blocking_line *line, const struct operation *operation,
                                 unsigned address, struct data *data)
{
    struct reading reading;
    struct frame reply;
    enum exchange outcome;

    reading_start(&reading, operation, address);
    do
        outcome = blocking_line_ask(line, &reading.request, &reply);
    while (outcome == EXCHANGE_ANSWERED && !reading_accept(&reading, &reply));
    *data = reading.data;
    return outcome;
}

void blocking_line_listen(struct blocking_line *line, int64_t duration)
{
    blocking_loop_wait(&line->blocking_loop, is_hopeless, line, duration);
}

struct blocking_line_tally blocking_line_tally(const struct blocking_line *line)
{
    struct transaction_counts counts = connection_counts(line->connection);

    return (struct blocking_line_tally){.noise = counts.bad_frames,
                                        .echoes = counts.echoes,
                                        .stray_replies = counts.stray_replies,
                                        .extra_answers = counts.extra_answers};
}

const char *blocking_line_failure(const struct blocking_line *line)
{
    return line->is_broken ? line->reason.text : NULL;
}

enum channel_failure blocking_line_failure_kind(const struct blocking_line *line)
{
    return channel_failure(line->channel);
}

struct obstacle blocking_line_obstacle(const struct blocking_line *line)
{
    return line->obstacle;
}
