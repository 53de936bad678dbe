#include "gateway/client/dialogue.h"

#include <stdlib.h>

#include "base/memory.h"
#include "codecs/describe.h"
#include "gateway/client/blocking_loop.h"
#include "gateway/engine/transaction.h"
#include "gateway/port/channel.h"
#include "gateway/runtime/trace.h"

struct dialogue {
    struct port_config config;
    int64_t timeout;
    bool is_tracing;
    struct blocking_loop blocking_loop;
    struct channel *channel;
    struct connection *connection;
    struct peer peer;

    bool is_open;
    bool is_broken;
    struct error reason; /* why the port last closed */

    uint64_t sent_at; /* nanoseconds; 0 before the first request */
    int64_t next_run;
    bool is_asking;
    bool was_dropped;
    struct reply reply;
};

static int64_t now_of(struct dialogue *dialogue)
{
    uv_update_time(&dialogue->blocking_loop.loop);
    return (int64_t)uv_now(&dialogue->blocking_loop.loop);
}

static void trace_received(const struct dialogue *dialogue, struct bytes bytes, const char *meaning)
{
    if (dialogue->is_tracing)
        trace_frame(dialogue->config.name, "<", bytes, meaning,
                    dialogue->sent_at ? (int64_t)((uv_hrtime() - dialogue->sent_at) / 1000) : -1);
}

static void send_request(void *context, const struct request *request, struct bytes bytes)
{
    struct dialogue *dialogue = context;
    char meaning[512];

    dialogue->sent_at = uv_hrtime();
    channel_write(dialogue->channel, bytes);
    if (dialogue->is_tracing) {
        describe_request(request, meaning, sizeof meaning);
        trace_frame(dialogue->config.name, ">", bytes, meaning, -1);
    }
}

static void observe(void *context, const struct request *request, const struct parsed_frame *frame)
{
    char meaning[512] = "no answer";

    if (frame)
        describe_reply(request, &frame->frame, meaning, sizeof meaning);
    trace_received(context, frame ? (struct bytes){frame->bytes, frame->length} : (struct bytes){0},
                   meaning);
}

static void on_received(void *context, struct bytes bytes)
{
    struct dialogue *dialogue = context;
    const uint64_t bad_frames = connection_counts(dialogue->connection).bad_frames;

    if (transaction_receive(dialogue->connection, bytes, now_of(dialogue), &dialogue->reply))
        dialogue->is_asking = false;
    if (connection_counts(dialogue->connection).bad_frames > bad_frames)
        trace_received(dialogue, bytes, "holds bytes that are no frame");
}

static void on_opened(void *context)
{
    ((struct dialogue *)context)->is_open = true;
}

/* A display may drop a connection and take the next, so only a failure to open is final. */
static void on_closed(void *context, const char *reason)
{
    struct dialogue *dialogue = context;

    if (!dialogue->is_broken)
        error_set(&dialogue->reason, "%s", reason);
    dialogue->is_broken |= !dialogue->is_open;
    dialogue->is_open = false;
    dialogue->was_dropped = true;
    if (transaction_disconnect(dialogue->connection, now_of(dialogue), &dialogue->reply))
        dialogue->is_asking = false;
}

static bool is_broken(const void *context)
{
    return ((const struct dialogue *)context)->is_broken;
}

static bool is_open_or_broken(const void *context)
{
    const struct dialogue *dialogue = context;

    return dialogue->is_open || dialogue->is_broken;
}

/* Bytes that arrive can bring the layer's next run forward. */
static bool needs_attention(const void *context)
{
    const struct dialogue *dialogue = context;

    return !dialogue->is_asking || transaction_next_run(dialogue->connection) != dialogue->next_run;
}

static bool wait_until_open(struct dialogue *dialogue)
{
    blocking_loop_wait(&dialogue->blocking_loop, is_open_or_broken, dialogue,
                       BLOCKING_LOOP_NO_LIMIT);
    return !dialogue->is_broken;
}

struct dialogue *dialogue_open(const struct dialogue_options *options, struct error *error)
{
    static const struct port_listener listener = {
        .opened = on_opened,
        .closed = on_closed,
        .received = on_received,
    };
    static const struct transaction_io io = {.send = send_request, .observe = observe};
    struct dialogue *dialogue = memory_allocate(1, sizeof *dialogue);

    if (!blocking_loop_open(&dialogue->blocking_loop, error)) {
        free(dialogue);
        return NULL;
    }
    dialogue->config = *options->port;
    dialogue->timeout = options->timeout;
    dialogue->is_tracing = options->is_tracing;
    dialogue->connection = connection_new(&dialogue->config, options->wire, &io, dialogue);
    dialogue->channel =
        channel_open(&dialogue->blocking_loop.loop,
                     &(struct line_config){
                         .port = *options->port, .wire = options->wire, .login = options->login},
                     &listener, dialogue);
    if (wait_until_open(dialogue))
        return dialogue;
    *error = dialogue->reason;
    dialogue_close(dialogue);
    return NULL;
}

void dialogue_close(struct dialogue *dialogue)
{
    channel_close(dialogue->channel);
    blocking_loop_close(&dialogue->blocking_loop);
    connection_free(dialogue->connection);
    free(dialogue);
}

void dialogue_send(struct dialogue *dialogue, const struct request *request)
{
    if (wait_until_open(dialogue))
        transaction_send_only(dialogue->connection, request, 0, now_of(dialogue));
}

/* Each request may be for another address, so none inherits what the last one's silence implies. */
static void run_transaction(struct dialogue *dialogue, const struct request *request)
{
    dialogue->peer = (struct peer){0};
    dialogue->is_asking = true;
    dialogue->was_dropped = false;
    transaction_begin(dialogue->connection,
                      &(struct transaction){.request = *request,
                                            .peer = &dialogue->peer,
                                            .timeout = dialogue->timeout},
                      now_of(dialogue));
    while (dialogue->is_asking) {
        dialogue->next_run = transaction_next_run(dialogue->connection);
        blocking_loop_wait(&dialogue->blocking_loop, needs_attention, dialogue,
                           later(dialogue->next_run - now_of(dialogue), 1));
        if (transaction_run(dialogue->connection, now_of(dialogue), &dialogue->reply))
            dialogue->is_asking = false;
    }
}

enum dialogue_outcome dialogue_ask(struct dialogue *dialogue, const struct request *request,
                                   struct frame *reply)
{
    for (int tries = 0; tries < 2 && wait_until_open(dialogue); tries++) {
        run_transaction(dialogue, request);
        *reply = dialogue->reply.frame;
        if (dialogue->reply.kind != REPLY_NONE)
            return dialogue->reply.kind == REPLY_ANSWER ? DIALOGUE_ANSWERED : DIALOGUE_REFUSED;
        if (!dialogue->was_dropped)
            return DIALOGUE_SILENT;
    }
    dialogue->is_broken = true;
    return DIALOGUE_BROKEN;
}

enum dialogue_outcome dialogue_read(struct dialogue *dialogue, const struct operation *operation,
                                    unsigned address, struct data *data)
{
    struct reading reading;
    struct frame reply;
    enum dialogue_outcome outcome;

    reading_start(&reading, operation, address);
    do
        outcome = dialogue_ask(dialogue, &reading.request, &reply);
    while (outcome == DIALOGUE_ANSWERED && !reading_accept(&reading, &reply));
    *data = reading.data;
    return outcome;
}

void dialogue_listen(struct dialogue *dialogue, int64_t duration)
{
    blocking_loop_wait(&dialogue->blocking_loop, is_broken, dialogue, duration);
}

struct dialogue_tally dialogue_tally(const struct dialogue *dialogue)
{
    struct transaction_counts counts = connection_counts(dialogue->connection);

    return (struct dialogue_tally){.noise = counts.bad_frames,
                                   .echoes = counts.echoes,
                                   .stray_replies = counts.stray_replies,
                                   .extra_answers = counts.extra_answers};
}

const char *dialogue_failure(const struct dialogue *dialogue)
{
    return dialogue->is_broken ? dialogue->reason.text : NULL;
}
