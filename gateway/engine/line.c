#include "gateway/engine/line.h"

#include <assert.h>
#include <stdlib.h>

#include "base/log.h"
#include "base/memory.h"
#include "gateway/engine/broadcast.h"
#include "gateway/engine/display_state.h"
#include "gateway/engine/next_request.h"
#include "gateway/engine/notice.h"

/* An unanswered probe is followed by this many times its length without one: 5% of the line. */
#define PROBE_REST 19

#define REOPEN_DELAY_FIRST (10 * SECOND)
#define REOPEN_DELAY_MAX MINUTE

/* For how long after its last sign another controller counts as being on the line. */
#define SHARED_SPAN (10 * MINUTE)

/* Some displays close each connection after one reply, and a request that is sent into it is lost.
 * Once two connections in a row have ended so, the line waits this long for the close. */
#define HANG_UP_WAIT 300
#define HANG_UP_PROOF 2

struct line {
    struct line_state state;
    struct scheduler scheduler;

    /* For each display, the time before which it has nothing to do. Most displays are idle most of
     * the time, and this spares the line a look at each of them for every transaction. */
    int64_t *idle_until;

    struct display *served; /* whose transaction is in flight, or NULL */
    enum purpose purpose;

    /* Start and latest end of the present wait for a display's pause, and the sum of such waits. */
    int64_t paused_at;
    int64_t paused_until;
    int64_t pause_time;

    /* Of the connection that is open, or was last. */
    unsigned replies;
    int64_t replied_at;
    unsigned single_replies; /* connections in a row that the display closed after one reply */
    bool was_interrupted;    /* the line closed it for silence, or could not reopen it at once */

    bool was_ever_open;
    uint64_t reconnects;
    int64_t silent_since; /* NEVER unless the last request went unanswered */
    int64_t next_reopen;
    int64_t reopen_delay;
    uint64_t foreign_replies;
};

static void end_idling(struct line *line, const struct display *display)
{
    for (size_t i = 0; i < line->state.display_count; i++) {
        if (line->state.displays[i] == display)
            line->idle_until[i] = LONG_AGO;
    }
}

static void stir(struct line *line, const struct display *display)
{
    end_idling(line, display);
    line->state.io->reschedule(line->state.context);
}

struct line *line_new(const struct line_config *config, enum line_mode mode,
                      const struct line_io *io, void *context, int64_t now)
{
    struct line *line = memory_allocate(1, sizeof *line);

    *line = (struct line){
        .state = {.config = *config,
                  .mode = mode,
                  .io = io,
                  .context = context,
                  .stir = stir,
                  .owner = line,
                  .closed_at = now,
                  .next_probe = now,
                  .shared_until = LONG_AGO},
        .scheduler = {.pressed_since = NEVER},
        .silent_since = NEVER,
        .next_reopen = now,
        .reopen_delay = REOPEN_DELAY_FIRST,
    };
    wire_retain(config->wire);
    line->state.connection =
        connection_new(&line->state.config.port, config->wire, &io->transaction, context);
    return line;
}

void line_free(struct line *line)
{
    assert(line->state.display_count == 0);
    connection_free(line->state.connection);
    wire_release(line->state.config.wire);
    free(line->state.obstacle);
    free(line->state.displays);
    free(line->idle_until);
    free(line);
}

struct display *line_add_display(struct line *line, const struct display_config *config,
                                 const struct display_listener *listener, void *context,
                                 int64_t now)
{
    struct line_state *state = &line->state;
    struct display *display = display_new(state, config, listener, context, now);

    state->displays =
        memory_resize(state->displays, state->display_count + 1, sizeof(struct display *));
    line->idle_until =
        memory_resize(line->idle_until, state->display_count + 1, sizeof *line->idle_until);
    line->idle_until[state->display_count] = LONG_AGO;
    state->displays[state->display_count++] = display;
    state->io->reschedule(state->context);
    return display;
}

void line_remove_display(struct line *line, struct display *display, const char *reason)
{
    struct line_state *state = &line->state;
    size_t kept = 0;

    for (size_t i = 0; i < state->display_count; i++) {
        line->idle_until[i] = LONG_AGO;
        if (state->displays[i] != display)
            state->displays[kept++] = state->displays[i];
    }
    state->display_count = kept;
    if (line->served == display)
        line->served = NULL;
    display_free(display, reason);
}

bool line_can_keep(const struct line *line, const struct display *display,
                   const struct display_config *config)
{
    return display->line == &line->state && display->config->address == config->address &&
           display->profile->fingerprint == config->exposed.profile->fingerprint;
}

const struct line_config *line_config(const struct line *line)
{
    return &line->state.config;
}

struct line_health line_health(const struct line *line)
{
    struct transaction_counts counts = connection_counts(line->state.connection);

    return (struct line_health){
        .is_open = line->state.is_open,
        .transactions = counts.requests,
        .timeouts = counts.timeouts,
        .bad_frames = counts.bad_frames,
        .reconnects = line->reconnects,
        .busy_time = counts.busy_time + line->pause_time,
    };
}

static void pass_on(struct line *line, const struct reply *reply, int64_t now)
{
    struct display *display = line->served;

    assert(display);
    line->served = NULL;
    end_idling(line, display);
    display_take_reply(display, line->purpose, reply, now);
    if (reply->kind != REPLY_NONE) {
        line->replies++;
        line->replied_at = now;
        line->silent_since = NEVER;
        line->reopen_delay = REOPEN_DELAY_FIRST;
        return;
    }
    line->silent_since = earlier(line->silent_since, now - reply->duration);
    if (display->liveness.availability == AVAILABILITY_OFFLINE)
        line->state.next_probe = now + PROBE_REST * reply->duration;
}

static void watch_for_other_controller(struct line *line, int64_t now)
{
    uint64_t foreign_replies = connection_counts(line->state.connection).foreign_replies;

    if (foreign_replies == line->foreign_replies)
        return;
    if (!line->foreign_replies)
        log_warning("%s: someone else seems to be on the line, since a reply came that nobody here "
                    "asked for; give the gateway the port to itself, and each display an "
                    "address of its own",
                    line->state.config.port.name);
    line->foreign_replies = foreign_replies;
    line->state.shared_until = now + SHARED_SPAN;
}

static void watch_for_twins(struct line *line)
{
    unsigned address;

    if (connection_take_twin_address(line->state.connection, &address))
        log_warning(
            "%s: each reply comes twice, so two displays seem to have address %u; give each "
            "an address of its own in its menu",
            line->state.config.port.name, address);
}

static void receive(struct line *line, struct bytes bytes, int64_t now)
{
    struct reply reply;
    bool has_ended = transaction_receive(line->state.connection, bytes, now, &reply);

    watch_for_other_controller(line, now);
    watch_for_twins(line);
    if (has_ended)
        pass_on(line, &reply, now);
}

/* Where displays report changes, a byte at a time keeps those reports in order with the replies. */
void line_receive(struct line *line, struct bytes bytes, int64_t now)
{
    const struct line_state *state = &line->state;
    const size_t piece = state->config.port.transport->carries_messages ? bytes.length : 1;
    struct frame notice;

    if (state->config.wire->notices == NOTICES_NONE) {
        receive(line, bytes, now);
        return;
    }
    for (size_t at = 0; at < bytes.length; at += piece) {
        /* Drop a notice that was found among stale bytes, since nothing says how old it is. */
        connection_take_notice(state->connection, &notice);
        receive(line, (struct bytes){bytes.data + at, piece}, now);
        if (!connection_take_notice(state->connection, &notice))
            continue;
        for (size_t i = 0; i < state->display_count; i++)
            notice_take(state->displays[i], &notice, now);
    }
}

void line_reconnected(struct line *line, int64_t now)
{
    for (size_t i = 0; i < line->state.display_count; i++) {
        struct display *display = line->state.displays[i];

        /* A write that was prepared with one display's frame must not go to another. */
        if (evidence_take_connection(display, !line->was_interrupted, now) &&
            display != line->served)
            writer_abandon(display);
        line->idle_until[i] = LONG_AGO;
    }
    line->was_interrupted = false;
}

void line_opened(struct line *line, int64_t now)
{
    line->state.is_open = true;
    line->state.is_down = false;
    line->replies = 0;
    line_set_obstacle(line, NULL, false);
    if (line->was_ever_open)
        line_reconnected(line, now);
    line->reconnects += line->was_ever_open;
    line->was_ever_open = true;
}

void line_closed(struct line *line, int64_t now)
{
    struct reply reply;
    const bool has_hung_up = line->replies == 1 && now - line->replied_at < HANG_UP_WAIT;

    line->was_interrupted |= !line->state.is_open;
    if (!line->state.is_open)
        return;
    line->single_replies = has_hung_up ? line->single_replies + 1 : 0;
    line->state.is_open = false;
    line->state.closed_at = now;
    if (transaction_disconnect(line->state.connection, now, &reply))
        pass_on(line, &reply, now);
}

void line_set_obstacle(struct line *line, const char *reason, bool is_from_display)
{
    free(line->state.obstacle);
    line->state.obstacle = memory_copy_text(reason);
    line->state.is_turned_away = reason && is_from_display;
}

/* A half-open connection or a stuck adapter looks like displays that all fell silent at once. A new
 * connection is cheap, so it is tried before they are declared offline. */
static void reopen_if_dead(struct line *line, int64_t now)
{
    struct line_state *state = &line->state;
    int64_t wait = state->config.port.transport->is_cheap_to_reopen ? 0 : REOPEN_DELAY_FIRST;

    if (now < line->next_reopen || now - line->silent_since < wait)
        return;
    for (size_t i = 0; i < state->display_count; i++) {
        if (state->displays[i]->liveness.silence < TRIES - 1)
            return;
    }
    line->next_reopen = now + line->reopen_delay;
    line->reopen_delay = earlier(2 * line->reopen_delay, REOPEN_DELAY_MAX);
    line->was_interrupted = true;
    state->io->reopen(state->context);
    line_closed(line, now);
}

/* A pause that a display needs counts as use of the line, unless another display fills it. */
static void count_pause(struct line *line, int64_t now)
{
    line->pause_time += later(0, earlier(now, line->paused_until) - line->paused_at);
    line->paused_at = line->paused_until = now;
    for (size_t i = 0; !line->scheduler.best.display && i < line->state.display_count; i++)
        line->paused_until = later(line->paused_until, line->state.displays[i]->quiet_until);
}

static void choose(struct line *line, int64_t now)
{
    struct scheduler *scheduler = &line->scheduler;

    scheduler_begin_round(scheduler, now);
    for (size_t i = 0; i < line->state.display_count; i++) {
        if (now < line->idle_until[i])
            scheduler_expect(scheduler, line->idle_until[i]);
        else
            next_request_propose(line->state.displays[i], scheduler);
    }
    scheduler_end_round(scheduler);
    count_pause(line, now);
}

/* Returns when the line next needs attention. */
static int64_t serve(struct line *line, int64_t now)
{
    struct connection *connection = line->state.connection;
    const struct candidate *best = &line->scheduler.best;

    if (!line->state.is_open)
        return NEVER;
    if (line->single_replies >= HANG_UP_PROOF && line->replies == 1 && !line->served &&
        now < line->replied_at + HANG_UP_WAIT)
        return line->replied_at + HANG_UP_WAIT;
    if (now >= connection_free_at(connection)) {
        choose(line, now);
        if (!best->display)
            return line->scheduler.next;
        line->purpose = best->purpose;
        if (best->purpose == PURPOSE_BROADCAST)
            broadcast_send(best->display, now);
        else if (display_begin(best, now))
            line->served = best->display;
    }
    return later(now, earlier(transaction_next_run(connection), connection_free_at(connection)));
}

/* Returns when the next timer falls due, among the displays that are not idle. */
static int64_t run_timers(struct line *line, int64_t now)
{
    struct line_state *state = &line->state;
    int64_t next = NEVER;
    bool has_online_display = false;

    for (size_t i = 0; i < state->display_count; i++) {
        struct display *display = state->displays[i];

        /* Only an online display is idle. */
        if (state->is_open && now < line->idle_until[i]) {
            has_online_display = true;
            continue;
        }

        int64_t next_run = display_run(display, now);

        line->idle_until[i] = display_idle_until(display, next_run);
        has_online_display |= display->liveness.availability == AVAILABILITY_ONLINE;
        next = earlier(next, next_run);
    }
    state->has_online_display = has_online_display;
    return next;
}

int64_t line_run(struct line *line, int64_t now)
{
    struct line_state *state = &line->state;
    struct reply reply;
    int64_t next = NEVER;

    if (transaction_run(state->connection, now, &reply)) {
        pass_on(line, &reply, now);
        if (reply.kind == REPLY_NONE)
            reopen_if_dead(line, now);
    }
    state->is_down = !state->is_open && now >= state->closed_at + PORT_GRACE;
    if (!state->is_open && !state->is_down)
        next = state->closed_at + PORT_GRACE;
    next = earlier(next, run_timers(line, now));
    return earlier(next, serve(line, now));
}
