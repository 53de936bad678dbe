#include "mqtt/io_loop.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "mqtt/clock.h"
#include "mqtt/socket.h"

enum {
    TICK_MS = 1000, /* Paho pings only when it is called */
    SILENCE_MAX_MS = 2 * MQTT_KEEP_ALIVE_MS,
    READS_PER_TURN = 16, /* so that a flood cannot hold up publishing */

    /* Some brokers send retained messages a moment after the subscription's answer. */
    FETCH_QUIET_MS = 50,
    FETCH_DRAIN_MAX_MS = 1000,
};

struct io_loop {
    struct mqtt_client *client;
    struct mqtt_thread_queue *thread_queue;
    struct mqtt_queue unacknowledged;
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

/* Paho forgets what is pending when the connection ends, which looks like acknowledgements. */
static void forget_acknowledged(struct io_loop *io_loop)
{
    while (io_loop->unacknowledged.count > mqtt_client_count_unacknowledged(io_loop->client) &&
           is_connected(io_loop))
        free(mqtt_queue_pop(&io_loop->unacknowledged));
}

/* Returns whether nothing is left to read. TLS may hold packets that the socket no longer shows,
 * and the answer to a ping looks like an empty read, so it takes two of those in a row to know. */
static bool read_some(struct io_loop *io_loop)
{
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
        forget_acknowledged(io_loop);
        if (message)
            pass_on(io_loop, message);
    }
    return empty_reads == 2;
}

/* Until the broker or the loop has something new. */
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
        {.fd = io_loop->thread_queue->bell, .events = POLLIN},
        {.fd = is_full ? -1 : descriptor, .events = events},
    };
    poll(wanted, ARRAY_LENGTH(wanted), timeout);
    if (wanted[0].revents)
        mqtt_thread_queue_quiet_bell(io_loop->thread_queue);
    const bool is_heard = wanted[1].revents || is_full;
    io_loop->heard_at = mqtt_now() - (is_heard ? 0 : mqtt_socket_silence(descriptor));
}

static void subscribe(struct io_loop *io_loop, const char *filter, int qos)
{
    const bool is_granted = mqtt_client_subscribe(io_loop->client, filter, qos);
    if (!is_connected(io_loop))
        return;
    io_loop->heard_at = mqtt_now();
    mqtt_socket_acknowledge(mqtt_client_socket(io_loop->client));
    report(io_loop, is_granted ? MQTT_QUEUED_GRANTED : MQTT_QUEUED_DENIED, filter);
}

static bool may_fetch(const struct io_loop *io_loop)
{
    return is_alive(io_loop) && !mqtt_thread_queue_is_closing(io_loop->thread_queue);
}

/* Passes on what Paho kept while it waited for an answer. In a flood there is always more. */
static void drain(struct io_loop *io_loop)
{
    const int64_t start = mqtt_now();
    while (may_fetch(io_loop) && !read_some(io_loop) && mqtt_now() - start < FETCH_DRAIN_MAX_MS)
        wait_for_work(io_loop, false, TICK_MS);
}

/* One filter at a time, so that neither Paho nor the broker has to queue much. */
static void fetch(struct io_loop *io_loop, struct bytes filters)
{
    const char *first = (const char *)filters.data;
    const char *end = first + filters.length;
    for (const char *filter = first; filter < end && may_fetch(io_loop);
         filter += strlen(filter) + 1) {
        subscribe(io_loop, filter, 0);
        drain(io_loop);
    }

    io_loop->retained_at = mqtt_now();
    while (first < end && may_fetch(io_loop) && mqtt_now() - io_loop->retained_at < FETCH_QUIET_MS)
        wait_for_work(io_loop, read_some(io_loop), FETCH_QUIET_MS);

    /* The answer to this comes after whatever the subscription still had on its way. */
    for (const char *filter = first; filter < end && may_fetch(io_loop);
         filter += strlen(filter) + 1) {
        mqtt_client_unsubscribe(io_loop->client, filter);
        if (is_connected(io_loop))
            io_loop->heard_at = mqtt_now();
    }
    drain(io_loop);
    if (is_alive(io_loop))
        report(io_loop, MQTT_QUEUED_FETCHED, "");
}

static void publish(struct io_loop *io_loop, struct mqtt_queued_message *request)
{
    if (request->tries > 0)
        request->tries--;
    if (mqtt_client_publish(io_loop->client, request) || !is_connected(io_loop))
        mqtt_queue_push(&io_loop->unacknowledged, request);
    else
        free(request);
}

/* Takes over the order. */
static void carry_out(struct io_loop *io_loop, struct mqtt_queued_message *request)
{
    if (request->kind == MQTT_QUEUED_PUBLISH) {
        publish(io_loop, request);
        return;
    }
    if (request->kind == MQTT_QUEUED_FETCH)
        fetch(io_loop, request->payload);
    else if (!io_loop->is_closing)
        subscribe(io_loop, request->topic, 1);
    free(request);
}

static void send_requests(struct io_loop *io_loop)
{
    while (is_connected(io_loop) && mqtt_client_has_room(io_loop->client)) {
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

bool mqtt_io_loop_run(struct mqtt_client *client, struct mqtt_thread_queue *thread_queue,
                      struct mqtt_failure *failure)
{
    struct io_loop io_loop = {
        .client = client, .thread_queue = thread_queue, .heard_at = mqtt_now()};
    report(&io_loop, MQTT_QUEUED_CONNECTED, "");

    while (is_alive(&io_loop)) {
        send_requests(&io_loop);
        const bool is_drained = read_some(&io_loop);

        if (!io_loop.is_closing && mqtt_thread_queue_is_closing(thread_queue)) {
            io_loop.is_closing = true;
            io_loop.closing_since = mqtt_now();
        }
        int64_t timeout = TICK_MS;
        if (io_loop.is_closing) {
            if (!has_requests(&io_loop) && mqtt_client_count_unacknowledged(client) == 0) {
                mqtt_queue_clear(&io_loop.unacknowledged);
                return true;
            }
            timeout = io_loop.closing_since + MQTT_FLUSH_TIMEOUT_MS - mqtt_now();
            if (timeout <= 0)
                break;
        }
        if (!has_requests(&io_loop) || !mqtt_client_has_room(client))
            wait_for_work(&io_loop, is_drained, (int)timeout);
    }

    mqtt_thread_queue_return_requests(thread_queue, io_loop.unacknowledged);

    /* A broker that closes the connection is heard doing so. */
    const bool is_silent = mqtt_now() - io_loop.heard_at >= MQTT_KEEP_ALIVE_MS;
    return mqtt_fail(failure, is_silent ? MQTT_CAUSE_SILENT : MQTT_CAUSE_LOST, NULL);
}
