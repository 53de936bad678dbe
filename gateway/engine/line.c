/* One transaction at a time: sends the chosen request, and waits for the reply that belongs to it.
 */
#include <assert.h>
#include <stdlib.h>

#include "base/memory.h"
#include "gateway/engine/internal.h"

/* A start bit, eight data bits and a stop bit. */
#define BITS_PER_BYTE 10

/* After this long without a byte, an unfinished frame is probably noise. */
#define LULL 50

/* The time that displays get to act on a broadcast, which they do not answer. */
#define BROADCAST_PAUSE 50

/* An unanswered probe is followed by this many times its length without one: 5% of the line. */
#define PROBE_REST 19

#define REOPEN_DELAY_FIRST (10 * SECOND)
#define REOPEN_DELAY_MAX MINUTE

struct line *line_new(const struct line_config *config, enum line_mode mode,
                      const struct line_io *driver, void *context, int64_t now)
{
    struct line *line = memory_allocate(1, sizeof *line);

    *line = (struct line){
        .config = *config,
        .mode = mode,
        .driver = driver,
        .context = context,
        .parser = {.wire = config->wire},
        .free_at = now,
        .pressed_since = NEVER,
        .next_probe = now,
        .closed_at = now,
        .silent_since = NEVER,
        .next_reopen = now,
        .reopen_delay = REOPEN_DELAY_FIRST,
    };
    return line;
}

void line_free(struct line *line)
{
    assert(line->display_count == 0);
    free(line->displays);
    free(line);
}

void line_join(struct line *line, struct display *display)
{
    line->displays =
        memory_resize(line->displays, line->display_count + 1, sizeof(struct display *));
    line->displays[line->display_count++] = display;
    line->driver->reschedule(line->context);
}

void line_leave(struct line *line, const struct display *display)
{
    size_t kept = 0;

    for (size_t i = 0; i < line->display_count; i++) {
        if (line->displays[i] != display)
            line->displays[kept++] = line->displays[i];
    }
    line->display_count = kept;
    if (line->transaction.display == display) {
        line->transaction.display = NULL;
        line->free_at = line->transaction.deadline;
    }
}

const struct line_config *line_config(const struct line *line)
{
    return &line->config;
}

struct line_health line_health(const struct line *line)
{
    struct line_health health = line->health;

    health.bad_frames = line->parser.bad_frames;
    return health;
}

static int64_t wire_time(const struct port_config *port, size_t bytes)
{
    return 1 + (int64_t)bytes * BITS_PER_BYTE * SECOND / port->baud;
}

int64_t line_timeout(const struct port_config *port, int64_t timeout, size_t request_length)
{
    return timeout + (port->is_tcp ? 0 : wire_time(port, request_length + FRAME_SIZE_USUAL));
}

/* Returns the request's length. */
static size_t send_request(struct line *line, const struct request *request)
{
    uint8_t bytes[FRAME_SIZE_MAX];
    size_t length = line->config.wire->build(&request->frame, bytes);

    parser_expect(&line->parser, &request->frame);

    line->health.transactions++;
    line->driver->send(line->context, request, (struct bytes){.data = bytes, .length = length});
    return length;
}

static void start_transaction(struct line *line, struct transaction transaction, int64_t now)
{
    size_t length = send_request(line, &transaction.request);

    transaction.started = now;
    transaction.deadline =
        now + line_timeout(&line->config.port, transaction.display->config->timeout, length);
    transaction.display->turn = line->health.transactions;
    line->transaction = transaction;
}

static struct transaction end_transaction(struct line *line, int64_t now)
{
    struct transaction transaction = line->transaction;

    line->transaction.display = NULL;
    line->health.busy_time += now - transaction.started;
    line->free_at = now + transaction.display->config->gap;
    return transaction;
}

static void take_frame(struct line *line, const struct parsed_frame *parsed, int64_t now)
{
    const struct request *request = line->transaction.display ? &line->transaction.request : NULL;
    enum verdict verdict = request ? request_judge(request, &parsed->frame) : VERDICT_UNRELATED;

    if (line->driver->observe)
        line->driver->observe(line->context, request, parsed);
    if (verdict == VERDICT_UNRELATED)
        return;

    struct transaction transaction = end_transaction(line, now);

    line->silent_since = NEVER;
    line->reopen_delay = REOPEN_DELAY_FIRST;
    if (verdict == VERDICT_ANSWERED)
        exchange_answered(&transaction, &parsed->frame, now);
    else
        exchange_refused(&transaction, &parsed->frame, now);
}

static void flush_parser(struct line *line, int64_t now)
{
    struct parsed_frame parsed;

    while (parser_flush(&line->parser, &parsed))
        take_frame(line, &parsed, now);
}

void line_receive(struct line *line, struct bytes bytes, int64_t now)
{
    struct parsed_frame parsed;

    line->received_at = now;
    line->has_peeked = false;
    while (parser_next(&line->parser, &bytes, &parsed))
        take_frame(line, &parsed, now);
}

/* The reply may sit behind a false header, but the held bytes may also be the start of a slow
 * reply. So look at a copy, and give the bytes up only if the reply is among them. */
static void peek_for_reply(struct line *line, int64_t now)
{
    struct parser copy = line->parser;
    struct parsed_frame parsed;

    line->has_peeked = true;
    while (parser_flush(&copy, &parsed)) {
        if (request_judge(&line->transaction.request, &parsed.frame) != VERDICT_UNRELATED) {
            flush_parser(line, now);
            return;
        }
    }
}

/* A half-open connection or a stuck adapter looks like displays that all fell silent at once. A new
 * connection is cheap, so it is tried before they are declared offline. */
static void reopen_if_dead(struct line *line, int64_t now)
{
    int64_t wait = line->config.port.is_tcp ? 0 : REOPEN_DELAY_FIRST;

    if (now < line->next_reopen || now - line->silent_since < wait)
        return;
    for (size_t i = 0; i < line->display_count; i++) {
        if (line->displays[i]->silence < TRIES - 1)
            return;
    }
    line->next_reopen = now + line->reopen_delay;
    line->reopen_delay = earlier(2 * line->reopen_delay, REOPEN_DELAY_MAX);
    line->driver->reopen(line->context);
    line->health.is_open = false;
    line->closed_at = now;
}

static void miss_reply(struct line *line, int64_t now)
{
    struct transaction transaction = end_transaction(line, now);

    if (line->driver->observe)
        line->driver->observe(line->context, &transaction.request, NULL);
    line->health.timeouts++;
    line->silent_since = earlier(line->silent_since, transaction.started);
    exchange_missed(&transaction, now);
    if (transaction.display->availability == AVAILABILITY_OFFLINE) {
        int64_t length = earlier(now, transaction.deadline) - transaction.started;

        line->next_probe = now + PROBE_REST * length;
    }
}

void line_opened(struct line *line)
{
    line->health.is_open = true;
    line->health.reconnects += line->was_ever_open;
    line->was_ever_open = true;
}

void line_closed(struct line *line, int64_t now)
{
    if (!line->health.is_open)
        return;
    flush_parser(line, now);
    line->health.is_open = false;
    line->closed_at = now;
    if (line->transaction.display)
        miss_reply(line, now);
}

static int64_t peek_time(const struct line *line)
{
    return line->parser.held_length && !line->has_peeked ? line->received_at + LULL : NEVER;
}

static void watch_transaction(struct line *line, int64_t now)
{
    if (now < line->transaction.deadline) {
        if (now >= peek_time(line))
            peek_for_reply(line, now);
        return;
    }
    flush_parser(line, now);
    if (line->transaction.display) {
        miss_reply(line, now);
        reopen_if_dead(line, now);
    }
}

static void grant(struct line *line, const struct wish *wish, int64_t now)
{
    if (now - line->received_at >= LULL)
        flush_parser(line, now);
    if (wish->purpose == PURPOSE_BROADCAST) {
        struct request request = broadcast_begin(wish->display, now);
        int64_t length =
            wire_time(&line->config.port, send_request(line, &request)) + BROADCAST_PAUSE;

        line->health.busy_time += length;
        line->free_at = now + length + wish->display->config->gap;
        return;
    }

    struct transaction transaction = {.display = wish->display, .purpose = wish->purpose};

    if (exchange_begin(wish, &transaction.request))
        start_transaction(line, transaction, now);
}

/* Returns when the line next needs attention. */
static int64_t serve(struct line *line, int64_t now)
{
    if (!line->health.is_open)
        return NEVER;
    if (!line->transaction.display && now >= line->free_at) {
        struct choice choice = choice_make(line, now);

        if (!choice.best.display)
            return choice.next;
        grant(line, &choice.best, now);
    }
    if (line->transaction.display)
        return earlier(line->transaction.deadline, peek_time(line));
    return line->free_at;
}

int64_t line_run(struct line *line, int64_t now)
{
    int64_t next = NEVER;

    if (line->transaction.display)
        watch_transaction(line, now);
    for (size_t i = 0; i < line->display_count; i++)
        next = earlier(next, display_tick(line->displays[i], now));
    return earlier(next, serve(line, now));
}
