#include "mqtt/io_loop.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "base/memory.h"
#include "base/text.h"
#include "mqtt/clock.h"
#include "mqtt/socket.h"

enum {
    TICK_MS = 1000, /* Paho pings only when it is called */
    SILENCE_MAX_MS = 2 * MQTT_KEEP_ALIVE_MS,

    /* Paho gives up on a ping after one and a half keep-alives, and sends DISCONNECT, which makes
     * the broker discard the will. To prevent that, Paho is not called after this much silence
     * until something has arrived. */
    PAHO_SILENCE_MAX_MS = 3 * MQTT_KEEP_ALIVE_MS / 2 - 1000,

    /* Longer than SILENCE_MAX_MS, so that a frozen broker is reported as silent, not as one that
     * drops messages. */
    ACKNOWLEDGEMENT_WAIT_MS = SILENCE_MAX_MS + 2000,

    /* How far publishing at a limited rate may catch up after a late wake-up. */
    PACE_SLACK_US = 10000,

    READS_PER_TURN = 32, /* so that a flood cannot hold up publishing */

    /* Some brokers send retained messages a moment after the subscription's answer. */
    FETCH_QUIET_MS = 50,
    FETCH_DRAIN_MAX_MS = 1000,
};

enum fetch_stage {
    FETCH_SUBSCRIBING,
    FETCH_LISTENING,
    FETCH_UNSUBSCRIBING, /* its answer shows that all retained messages have come */
    FETCH_ENDING,
};

/* Fetches run one after another. Each goes a step at a time, so that publishes can go out in
 * between. */
struct fetches {
    struct mqtt_queue waiting;
    enum fetch_stage stage;
    size_t offset; /* of the next filter in its payload */
    int64_t stepped_at;
};

struct io_loop {
    struct mqtt_client *client;
    struct mqtt_thread_queue *thread_queue;
    struct fetches fetches;
    int64_t publish_spacing_us; /* 0 without a limit on the rate */
    int64_t next_publish_us;
    int64_t heard_at;
    int64_t retained_at; /* when the last retained message came */
    int64_t closing_since;
    bool is_closing;
};

static bool is_connected(const struct io_loop *io_loop)
{
    return mqtt_client_socket(io_loop->client) >= 0;
}

static bool is_alive(const struct io_loop *io_loop)
{
    return is_connected(io_loop) && mqtt_now() - io_loop->heard_at < SILENCE_MAX_MS;
}

static void report(const struct io_loop *io_loop, enum mqtt_queued_message_kind kind,
                   const char *topic)
{
    mqtt_thread_queue_report(io_loop->thread_queue,
                             mqtt_queued_message_create(kind, topic, NULL, 0));
}

static void pass_on(struct io_loop *io_loop, struct mqtt_queued_message *message)
{
    if (io_loop->is_closing) {
        free(message);
        return;
    }
    if (message->is_retained)
        io_loop->retained_at = io_loop->heard_at;
    mqtt_thread_queue_report(io_loop->thread_queue, message);
}

/* Returns whether nothing is left to read. TLS may hold packets that the socket no longer shows,
 * and the answer to a ping looks like an empty read, so it takes two of those in a row to know. */
static bool read_some(struct io_loop *io_loop)
{
    if (mqtt_now() - io_loop->heard_at >= PAHO_SILENCE_MAX_MS)
        return true;

    int empty_reads = 0;
    for (int i = 0; i < READS_PER_TURN && empty_reads < 2; i++) {
        if (!io_loop->is_closing && mqtt_thread_queue_is_full(io_loop->thread_queue))
            return false;
        struct mqtt_queued_message *message = NULL;
        if (!mqtt_client_read(io_loop->client, &message)) {
            empty_reads++;
            continue;
        }
        empty_reads = 0;
        io_loop->heard_at = mqtt_now();
        if (message)
            pass_on(io_loop, message);
    }
    return empty_reads == 2;
}

/* Sleeps until the broker sends something, the event loop has a request, or the time-out has
 * passed. */
static void wait_for_work(struct io_loop *io_loop, bool is_drained, int timeout)
{
    const bool is_full = !io_loop->is_closing && mqtt_thread_queue_is_full(io_loop->thread_queue);
    const int descriptor = mqtt_client_socket(io_loop->client);
    if (descriptor < 0 || (!is_drained && !is_full))
        return;

    mqtt_socket_acknowledge(descriptor);

    /* Paho reads only while it could also write. */
    const short events = mqtt_socket_is_writable(descriptor) ? POLLIN : POLLOUT;
    struct pollfd wanted[] = {
        {.fd = io_loop->thread_queue->thread_wakeup, .events = POLLIN},
        {.fd = is_full ? -1 : descriptor, .events = events},
    };
    poll(wanted, ARRAY_LENGTH(wanted), timeout);
    if (wanted[0].revents)
        mqtt_thread_queue_clear_wakeup(io_loop->thread_queue);
    const bool is_heard = wanted[1].revents || is_full;
    io_loop->heard_at = mqtt_now() - (is_heard ? 0 : mqtt_socket_silence(descriptor));
}

/* How long to wait for the answer to a subscription. */
static int answer_timeout(const struct io_loop *io_loop)
{
    const int64_t left = io_loop->heard_at + PAHO_SILENCE_MAX_MS - mqtt_now();
    return (int)MIN(left, MQTT_KEEP_ALIVE_MS);
}

static void subscribe(struct io_loop *io_loop, struct mqtt_filters filters, int qos)
{
    mqtt_client_subscribe(io_loop->client, &filters, qos, answer_timeout(io_loop));
    if (!is_connected(io_loop))
        return;
    io_loop->heard_at = mqtt_now();
    mqtt_socket_acknowledge(mqtt_client_socket(io_loop->client));
    for (int i = 0; i < filters.count; i++)
        report(io_loop, filters.is_granted[i] ? MQTT_QUEUED_GRANTED : MQTT_QUEUED_DENIED,
               filters.texts[i]);
}

/* Takes the next few filters of the fetch, so that neither Paho nor the broker has to queue much.
 * After the last filter, the fetch moves on to the stage `then`. */
static struct mqtt_filters take_filters(struct fetches *fetches, enum fetch_stage then)
{
    const struct bytes all = fetches->waiting.first->payload;
    struct mqtt_filters filters = {0};
    while (fetches->offset < all.length && filters.count < MQTT_FILTERS_MAX) {
        const char *text = (const char *)all.data + fetches->offset;
        filters.texts[filters.count++] = text;
        fetches->offset += strlen(text) + 1;
    }
    if (fetches->offset == all.length) {
        fetches->stage = then;
        fetches->offset = 0;
    }
    return filters;
}

/* Returns how long the connection may sleep as far as fetching goes. */
static int64_t step_fetch(struct io_loop *io_loop, bool is_drained)
{
    struct fetches *fetches = &io_loop->fetches;
    if (!fetches->waiting.first || io_loop->is_closing || !is_connected(io_loop))
        return TICK_MS;

    /* Before the next step, pass on the messages that Paho queued while it waited for the broker's
     * answer. Under a flood they never end, so this has a time limit. */
    if (!is_drained && mqtt_now() - fetches->stepped_at < FETCH_DRAIN_MAX_MS)
        return FETCH_QUIET_MS;

    if (fetches->stage == FETCH_SUBSCRIBING) {
        subscribe(io_loop, take_filters(fetches, FETCH_LISTENING), 0);
        io_loop->retained_at = mqtt_now();
    } else if (fetches->stage == FETCH_LISTENING) {
        const int64_t left = io_loop->retained_at + FETCH_QUIET_MS - mqtt_now();
        if (left > 0)
            return left;
        fetches->stage = FETCH_UNSUBSCRIBING;
    } else if (fetches->stage == FETCH_UNSUBSCRIBING) {
        const struct mqtt_filters filters = take_filters(fetches, FETCH_ENDING);
        mqtt_client_unsubscribe(io_loop->client, &filters, answer_timeout(io_loop));
        if (is_connected(io_loop))
            io_loop->heard_at = mqtt_now();
    } else {
        free(mqtt_queue_pop(&fetches->waiting));
        fetches->stage = FETCH_SUBSCRIBING;
        report(io_loop, MQTT_QUEUED_FETCHED, "");
    }
    fetches->stepped_at = mqtt_now();
    return 0;
}

/* Milliseconds until the limit on the rate allows another publish. */
static int64_t time_to_next_publish(const struct io_loop *io_loop)
{
    const int64_t left = io_loop->next_publish_us - 1000 * mqtt_now();
    return left > 0 ? (left + 999) / 1000 : 0;
}

static void publish(struct io_loop *io_loop, struct mqtt_queued_message *request)
{
    const int64_t earliest = 1000 * mqtt_now() - PACE_SLACK_US;
    if (io_loop->next_publish_us < earliest)
        io_loop->next_publish_us = earliest;
    io_loop->next_publish_us += io_loop->publish_spacing_us;
    if (request->tries > 0)
        request->tries--;
    mqtt_client_publish(io_loop->client, request);
}

/* Takes over the request. */
static void carry_out(struct io_loop *io_loop, struct mqtt_queued_message *request)
{
    if (request->kind == MQTT_QUEUED_PUBLISH) {
        publish(io_loop, request);
    } else if (request->kind == MQTT_QUEUED_FETCH) {
        mqtt_queue_push(&io_loop->fetches.waiting, request);
    } else {
        if (!io_loop->is_closing)
            subscribe(io_loop, (struct mqtt_filters){.texts = {request->topic}, .count = 1}, 1);
        free(request);
    }
}

static void send_requests(struct io_loop *io_loop)
{
    while (is_connected(io_loop) && mqtt_client_has_room(io_loop->client) &&
           time_to_next_publish(io_loop) == 0) {
        struct mqtt_queued_message *request = mqtt_thread_queue_take_request(io_loop->thread_queue);
        if (!request)
            return;
        carry_out(io_loop, request);
    }
}

static bool has_requests(const struct io_loop *io_loop)
{
    return mqtt_thread_queue_count_requests(io_loop->thread_queue) > 0;
}

static bool is_acknowledgement_overdue(const struct io_loop *io_loop)
{
    const struct mqtt_queued_message *oldest = mqtt_client_unacknowledged(io_loop->client)->first;
    return oldest && mqtt_now() - oldest->sent_at >= ACKNOWLEDGEMENT_WAIT_MS;
}

static bool fail_with(struct mqtt_failure *failure, enum mqtt_cause cause,
                      const struct mqtt_queued_message *publish)
{
    mqtt_fail(failure, cause, NULL);
    if (publish)
        text_format(failure->detail, sizeof failure->detail, "%s, %zu bytes", publish->topic,
                    publish->payload.length);
    return false;
}

static bool explain_loss(const struct io_loop *io_loop, struct mqtt_failure *failure)
{
    /* Closing the socket would have counted as a sign of life, so a long silence means that the
     * broker or the network has stopped. */
    if (mqtt_now() - io_loop->heard_at >= MQTT_KEEP_ALIVE_MS)
        return mqtt_fail(failure, MQTT_CAUSE_SILENT, NULL);
    return fail_with(failure, MQTT_CAUSE_LOST, mqtt_client_find_suspect(io_loop->client));
}

static bool run(struct io_loop *io_loop, struct mqtt_failure *failure)
{
    const struct mqtt_queue *unacknowledged = mqtt_client_unacknowledged(io_loop->client);

    while (is_alive(io_loop)) {
        send_requests(io_loop);
        const bool is_drained = read_some(io_loop);
        if (is_drained && is_connected(io_loop) && is_acknowledgement_overdue(io_loop))
            return fail_with(failure, MQTT_CAUSE_UNACKNOWLEDGED, unacknowledged->first);

        if (!io_loop->is_closing && mqtt_thread_queue_is_closing(io_loop->thread_queue)) {
            io_loop->is_closing = true;
            io_loop->closing_since = mqtt_now();
        }
        int64_t timeout = step_fetch(io_loop, is_drained);
        if (io_loop->is_closing) {
            if (!has_requests(io_loop) && unacknowledged->count == 0)
                return true;
            timeout = io_loop->closing_since + MQTT_FLUSH_TIMEOUT_MS - mqtt_now();
            if (timeout <= 0)
                break;
        }
        if (has_requests(io_loop) && mqtt_client_has_room(io_loop->client)) {
            const int64_t pause = time_to_next_publish(io_loop);
            timeout = MIN(timeout, pause);
        }
        if (timeout > 0)
            wait_for_work(io_loop, is_drained, (int)timeout);
    }
    return explain_loss(io_loop, failure);
}

bool mqtt_io_loop_run(struct mqtt_client *client, struct mqtt_thread_queue *thread_queue,
                      unsigned max_publish_rate, struct mqtt_failure *failure)
{
    /* Publish 5% slower than the limit, since the network may deliver packets closer together than
     * they were sent. */
    struct io_loop io_loop = {
        .client = client,
        .thread_queue = thread_queue,
        .publish_spacing_us = max_publish_rate ? 1050000 / max_publish_rate : 0,
        .heard_at = mqtt_now(),
    };
    report(&io_loop, MQTT_QUEUED_CONNECTED, "");

    const bool is_complete = run(&io_loop, failure);
    struct mqtt_queue *unacknowledged = mqtt_client_unacknowledged(client);
    mqtt_thread_queue_return_requests(thread_queue, *unacknowledged);
    *unacknowledged = (struct mqtt_queue){0};
    mqtt_queue_clear(&io_loop.fetches.waiting);
    return is_complete;
}
