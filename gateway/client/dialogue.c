#include "gateway/client/dialogue.h"

#include <stdlib.h>

#include "base/memory.h"
#include "codecs/describe.h"
#include "codecs/parser.h"
#include "gateway/client/blocking_loop.h"
#include "gateway/engine/line.h"
#include "gateway/port/port.h"
#include "gateway/runtime/trace.h"

struct dialogue {
    struct port_config config;
    int64_t timeout;
    bool is_tracing;
    struct blocking_loop blocking_loop;
    struct port *port;
    struct parser parser;
    struct dialogue_tally tally;

    bool is_open;
    bool is_broken;
    struct error reason; /* why the port last closed */

    struct request request; /* the last one sent; without a command before the first */
    uint64_t sent_at;       /* nanoseconds */
    bool is_asking;
    bool was_dropped;
    enum dialogue_outcome outcome;
    struct frame reply;
};

static void trace_received(const struct dialogue *dialogue, struct bytes bytes, const char *meaning)
{
    int64_t elapsed = (int64_t)((uv_hrtime() - dialogue->sent_at) / 1000);

    if (dialogue->is_tracing)
        trace_frame(dialogue->config.name, "<", bytes, meaning,
                    dialogue->request.operation ? elapsed : -1);
}

static void take_frame(struct dialogue *dialogue, const struct parsed_frame *parsed)
{
    const struct request *request = dialogue->request.operation ? &dialogue->request : NULL;
    const struct frame *frame = &parsed->frame;
    enum verdict verdict = request ? request_judge(request, frame) : VERDICT_UNRELATED;
    char meaning[512];

    describe_reply(request, frame, meaning, sizeof meaning);
    trace_received(dialogue, (struct bytes){parsed->bytes, parsed->length}, meaning);
    if (dialogue->is_asking && verdict != VERDICT_UNRELATED) {
        dialogue->is_asking = false;
        dialogue->outcome = verdict == VERDICT_ANSWERED ? DIALOGUE_ANSWERED : DIALOGUE_REFUSED;
        dialogue->reply = *frame;
    } else if (frame->type == FRAME_READ || frame->type == FRAME_WRITE ||
               frame->type == FRAME_REQUEST) {
        dialogue->tally.echoes++;
    } else {
        dialogue->tally.stray_replies++;
        dialogue->tally.extra_answers += verdict != VERDICT_UNRELATED;
    }
}

static void on_received(void *context, struct bytes bytes)
{
    struct dialogue *dialogue = context;
    const struct bytes whole = bytes;
    const uint64_t bad_frames = dialogue->parser.bad_frames;
    struct parsed_frame parsed;

    while (parser_next(&dialogue->parser, &bytes, &parsed))
        take_frame(dialogue, &parsed);
    if (dialogue->parser.bad_frames > bad_frames || dialogue->parser.is_in_noise)
        trace_received(dialogue, whole, "holds bytes that are no frame");
}

static void flush_parser(struct dialogue *dialogue)
{
    struct parsed_frame parsed;

    while (parser_flush(&dialogue->parser, &parsed))
        take_frame(dialogue, &parsed);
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

static bool is_answered_or_dropped(const void *context)
{
    const struct dialogue *dialogue = context;

    return !dialogue->is_asking || dialogue->was_dropped;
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
    struct dialogue *dialogue = memory_allocate(1, sizeof *dialogue);

    if (!blocking_loop_open(&dialogue->blocking_loop, error)) {
        free(dialogue);
        return NULL;
    }
    dialogue->config = *options->port;
    dialogue->timeout = options->timeout;
    dialogue->is_tracing = options->is_tracing;
    dialogue->parser.wire = options->wire;
    dialogue->port = port_open(&dialogue->blocking_loop.loop, options->port, &listener, dialogue);
    if (wait_until_open(dialogue))
        return dialogue;
    *error = dialogue->reason;
    dialogue_close(dialogue);
    return NULL;
}

void dialogue_close(struct dialogue *dialogue)
{
    port_close(dialogue->port);
    blocking_loop_close(&dialogue->blocking_loop);
    free(dialogue);
}

void dialogue_send(struct dialogue *dialogue, const struct request *request)
{
    uint8_t frame[FRAME_SIZE_MAX];
    const struct bytes bytes = {frame, dialogue->parser.wire->build(&request->frame, frame)};
    char meaning[512];

    if (!wait_until_open(dialogue))
        return;
    dialogue->request = *request;
    parser_expect(&dialogue->parser, &request->frame);
    dialogue->sent_at = uv_hrtime();
    port_write(dialogue->port, bytes);
    if (dialogue->is_tracing) {
        describe_request(request, meaning, sizeof meaning);
        trace_frame(dialogue->config.name, ">", bytes, meaning, -1);
    }
}

static int64_t timeout_of(const struct dialogue *dialogue, const struct request *request)
{
    uint8_t frame[FRAME_SIZE_MAX];
    size_t length = dialogue->parser.wire->build(&request->frame, frame);

    return transaction_timeout(&dialogue->config, dialogue->timeout, length);
}

static enum dialogue_outcome ask_once(struct dialogue *dialogue, const struct request *request)
{
    dialogue_send(dialogue, request);
    if (dialogue->is_broken)
        return DIALOGUE_BROKEN;
    dialogue->is_asking = true;
    dialogue->was_dropped = false;
    dialogue->outcome = DIALOGUE_SILENT;
    blocking_loop_wait(&dialogue->blocking_loop, is_answered_or_dropped, dialogue,
                       timeout_of(dialogue, request));
    if (dialogue->is_asking)
        flush_parser(dialogue);
    if (dialogue->is_asking)
        trace_received(dialogue, (struct bytes){0}, "no answer");
    dialogue->is_asking = false;
    return dialogue->outcome;
}

static enum dialogue_outcome ask_past_a_drop(struct dialogue *dialogue,
                                             const struct request *request)
{
    for (int tries = 0; tries < 2; tries++) {
        enum dialogue_outcome outcome = ask_once(dialogue, request);

        if (outcome != DIALOGUE_SILENT || !dialogue->was_dropped)
            return outcome;
    }
    dialogue->is_broken = true;
    return DIALOGUE_BROKEN;
}

enum dialogue_outcome dialogue_ask(struct dialogue *dialogue, const struct request *request,
                                   struct frame *reply)
{
    const struct wire_format *wire = dialogue->parser.wire;
    enum dialogue_outcome outcome = ask_past_a_drop(dialogue, request);

    if (outcome == DIALOGUE_REFUSED && wire->has_fallback && wire->has_fallback(&request->frame)) {
        struct request fallback = *request;

        fallback.frame.is_fallback = true;
        outcome = ask_past_a_drop(dialogue, &fallback);
    }
    *reply = dialogue->reply;
    return outcome;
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
    struct dialogue_tally tally = dialogue->tally;

    tally.noise = dialogue->parser.bad_frames;
    return tally;
}

const char *dialogue_failure(const struct dialogue *dialogue)
{
    return dialogue->is_broken ? dialogue->reason.text : NULL;
}
