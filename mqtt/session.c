#include "mqtt/session.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "mqtt/connection.h"
#include "mqtt/history.h"
#include "mqtt/io_loop.h"

/* Closing waits this long for the connection's thread. One that is stuck, as in a name look-up, is
 * then left behind. */
enum {
    CLOSE_TIMEOUT_MS = MQTT_FLUSH_TIMEOUT_MS + 250
};

/* Some brokers answer a forbidden topic by hanging up, so a message cannot be tried for ever. */
enum {
    PUBLISH_TRIES = 8
};

/* The bounds on how many requests may wait for the connection's thread. A short queue lets a result
 * out quickly, since it waits behind all the others. But when each turn of the event loop takes
 * long, the queue must be longer to keep the thread busy. */
enum {
    DEPTH_MIN = 8,
    DEPTH_MAX = 2048
};

struct mqtt_session {
    struct mqtt_broker broker;
    struct mqtt_listener listener;
    void *context;

    uv_async_t wake;
    uv_timer_t timer; /* for the next attempt, for a connection to prove stable, or for closing */
    struct mqtt_connection *connection; /* NULL between attempts */
    struct mqtt_history history;
    struct mqtt_queue denials; /* the refused subscriptions that have been logged */
    struct mqtt_queue unsent;  /* from mqtt_publish_surely, for the next connection */

    /* How many requests wait. It is lowered only between turns of the loop: otherwise a caller that
     * publishes while there is room could hold the loop for as long as the broker keeps up. */
    size_t requests;
    size_t depth; /* how many may wait */

    bool is_connected;
    bool is_closing;
};

static void write_log(const struct mqtt_session *session, enum mqtt_log_entry entry,
                      const struct mqtt_failure *failure)
{
    struct error reason;
    const char *name = session->broker.url.name;
    if (session->broker.options.is_once)
        return;
    switch (entry) {
    case MQTT_LOG_NONE:
        break;
    case MQTT_LOG_FAILURE:
        mqtt_failure_describe(failure, &session->broker, &reason);
        log_warning("%s", reason.text);
        break;
    case MQTT_LOG_FLAPPING:
        log_warning("broker %s: keeps dropping the connection, as when two gateways share the "
                    "client id \"%s\", or its access list forbids a topic; give each gateway its "
                    "own mqtt.base_topic and mqtt.client_id, and see the broker's log",
                    name, session->broker.options.client_id);
        break;
    case MQTT_LOG_REJECTING:
        log_warning("broker %s: keeps hanging up on a message (%s); raise its limit on a packet's "
                    "size (max_packet_size in mosquitto), and check that it allows QoS 1, retained "
                    "messages and that topic",
                    name, failure->detail);
        break;
    case MQTT_LOG_CONNECTED:
        log_info("broker %s: connected", name);
        break;
    case MQTT_LOG_RECOVERED:
        log_info("broker %s: connected; the fault is over", name);
        break;
    }
}

static void notify(const struct mqtt_session *session, void (*callback)(void *context))
{
    if (callback && !session->is_closing)
        callback(session->context);
}

static void free_session(uv_handle_t *timer)
{
    struct mqtt_session *session = timer->data;
    mqtt_queue_clear(&session->denials);
    mqtt_queue_clear(&session->unsent);
    mqtt_broker_release(&session->broker);
    free(session);
}

static void close_timer(uv_handle_t *wake)
{
    struct mqtt_session *session = wake->data;
    uv_close((uv_handle_t *)&session->timer, free_session);
}

static void drop_connection(struct mqtt_session *session)
{
    if (session->connection)
        mqtt_connection_release(session->connection);
    session->connection = NULL;
    session->is_connected = false;
    session->requests = 0;
    uv_timer_stop(&session->timer);
}

static void finish_closing(uv_timer_t *timer)
{
    struct mqtt_session *session = timer->data;
    drop_connection(session);
    uv_close((uv_handle_t *)&session->wake, close_timer);
}

static void start_attempt(uv_timer_t *timer);
static void submit(struct mqtt_session *session, struct mqtt_queued_message *request);

/* Once the connection's thread has ended. */
static void keep_unsent(struct mqtt_session *session)
{
    struct mqtt_queued_message *request;
    while ((request = mqtt_thread_queue_take_request(
                mqtt_connection_thread_queue(session->connection)))) {
        if (request->tries > 0)
            mqtt_queue_push(&session->unsent, request);
        else
            free(request);
    }
}

static void handle_failure(struct mqtt_session *session, struct mqtt_failure failure)
{
    drop_connection(session);

    struct error reason;
    mqtt_failure_describe(&failure, &session->broker, &reason);
    write_log(session, mqtt_history_failed(&session->history, &failure), &failure);
    if (!session->broker.options.is_once)
        uv_timer_start(&session->timer, start_attempt, (uint64_t)session->history.delay_ms, 0);
    if (session->listener.disconnected)
        session->listener.disconnected(session->context, reason.text);
}

static void start_attempt(uv_timer_t *timer)
{
    struct mqtt_session *session = timer->data;
    struct mqtt_failure failure;
    session->connection = mqtt_connection_start(&session->broker.options, &session->wake, &failure);
    if (!session->connection)
        handle_failure(session, failure);
}

static void handle_stable(uv_timer_t *timer)
{
    struct mqtt_session *session = timer->data;
    write_log(session, mqtt_history_stable(&session->history), &(struct mqtt_failure){0});
}

static void handle_connected(struct mqtt_session *session)
{
    session->is_connected = true;
    session->depth = DEPTH_MIN;
    while (session->unsent.first)
        submit(session, mqtt_queue_pop(&session->unsent));
    write_log(session, mqtt_history_connected(&session->history), &(struct mqtt_failure){0});
    uv_timer_start(&session->timer, handle_stable, MQTT_STABLE_MS, 0);
    notify(session, session->listener.connected);
}

static void handle_message(const struct mqtt_session *session,
                           const struct mqtt_queued_message *queued)
{
    const struct mqtt_message message = {
        .topic = queued->topic,
        .payload = queued->payload,
        .is_retained = queued->is_retained,
    };
    if (session->listener.received)
        session->listener.received(session->context, &message);
}

/* Returns whether the filter was among them. */
static bool forget_denial(struct mqtt_queue *denials, const char *filter)
{
    for (size_t left = denials->count; left > 0; left--) {
        struct mqtt_queued_message *denial = mqtt_queue_pop(denials);
        if (strcmp(denial->topic, filter) == 0) {
            free(denial);
            return true;
        }
        mqtt_queue_push(denials, denial);
    }
    return false;
}

static void handle_subscription(struct mqtt_session *session, const char *filter, bool is_granted)
{
    const char *name = session->broker.url.name;
    const bool was_denied = forget_denial(&session->denials, filter);
    if (is_granted && session->listener.subscribed)
        session->listener.subscribed(session->context, filter);
    if (is_granted && was_denied)
        log_info("broker %s: the subscription to %s is now accepted", name, filter);
    if (!is_granted && !was_denied)
        log_warning("broker %s: the subscription to %s was refused; let this user read it in the "
                    "broker's access list, then restart",
                    name, filter);
    if (!is_granted)
        mqtt_queue_push(&session->denials,
                        mqtt_queued_message_create(MQTT_QUEUED_DENIED, filter, NULL, 0));
}

static void handle_event(struct mqtt_session *session, const struct mqtt_queued_message *event)
{
    if (session->is_closing) {
        if (event->kind == MQTT_QUEUED_ENDED)
            finish_closing(&session->timer);
    } else if (event->kind == MQTT_QUEUED_MESSAGE) {
        handle_message(session, event);
    } else if (event->kind == MQTT_QUEUED_CONNECTED) {
        handle_connected(session);
    } else if (event->kind == MQTT_QUEUED_FETCHED) {
        notify(session, session->listener.fetched);
    } else if (event->kind == MQTT_QUEUED_ENDED) {
        keep_unsent(session);
        handle_failure(session, mqtt_connection_failure(session->connection));
    } else {
        handle_subscription(session, event->topic, event->kind == MQTT_QUEUED_GRANTED);
    }
}

static void recount_requests(struct mqtt_session *session)
{
    struct mqtt_thread_queue *thread_queue = mqtt_connection_thread_queue(session->connection);
    const size_t left = mqtt_thread_queue_count_requests(thread_queue);

    /* The queue was full and has room again. Make it longer if the thread ran out of work, and
     * shorter if much was still waiting. */
    if (session->requests >= session->depth && left <= session->depth / 2) {
        if (left == 0 && session->depth < DEPTH_MAX)
            session->depth *= 2;
        else if (left > session->depth / 4 && session->depth > DEPTH_MIN)
            session->depth /= 2;
    }
    session->requests = left;
    if (!mqtt_can_publish(session))
        mqtt_thread_queue_await_room(thread_queue, session->depth / 2);
}

static void handle_wake(uv_async_t *wake)
{
    struct mqtt_session *session = wake->data;
    if (!session->connection)
        return;
    struct mqtt_queue events =
        mqtt_thread_queue_take_events(mqtt_connection_thread_queue(session->connection));
    while (events.first) {
        struct mqtt_queued_message *event = mqtt_queue_pop(&events);
        handle_event(session, event);
        free(event);
    }
    if (session->is_connected)
        recount_requests(session);
}

struct mqtt_session *mqtt_open(uv_loop_t *loop, const struct mqtt_options *options,
                               const struct mqtt_listener *listener, void *context)
{
    struct mqtt_session *session = memory_allocate(1, sizeof *session);
    mqtt_broker_init(&session->broker, options);
    session->listener = *listener;
    session->context = context;

    uv_async_init(loop, &session->wake, handle_wake);
    uv_timer_init(loop, &session->timer);
    session->wake.data = session;
    session->timer.data = session;
    uv_timer_start(&session->timer, start_attempt, 0, 0);
    return session;
}

static struct mqtt_queued_message *make_publish(const char *topic, struct bytes payload,
                                                bool retain)
{
    struct mqtt_queued_message *queued =
        mqtt_queued_message_create(MQTT_QUEUED_PUBLISH, topic, payload.data, payload.length);
    queued->is_retained = retain;
    return queued;
}

void mqtt_close(struct mqtt_session *session)
{
    const struct mqtt_options *options = &session->broker.options;
    session->is_closing = true;
    session->is_connected = false;
    if (!session->connection) {
        finish_closing(&session->timer);
        return;
    }

    /* Queue the will even if the connection is still being made, since it may yet succeed. */
    struct mqtt_thread_queue *thread_queue = mqtt_connection_thread_queue(session->connection);
    if (options->will_topic)
        mqtt_thread_queue_request(thread_queue, make_publish(options->will_topic,
                                                             mqtt_broker_will(&session->broker),
                                                             options->binary_will_length == 0));
    mqtt_thread_queue_close(thread_queue);
    uv_timer_start(&session->timer, finish_closing, CLOSE_TIMEOUT_MS, 0);
}

void mqtt_set_binary_will(struct mqtt_session *session, const char *topic, struct bytes payload)
{
    const struct mqtt_options will = {
        .will_topic = topic,
        .will_payload = (const char *)payload.data,
        .binary_will_length = payload.length,
    };
    mqtt_broker_copy_will(&session->broker, &will);
}

bool mqtt_can_publish(const struct mqtt_session *session)
{
    return session->is_connected && session->requests < session->depth;
}

static void submit(struct mqtt_session *session, struct mqtt_queued_message *request)
{
    if (!session->is_connected) {
        free(request);
        return;
    }
    struct mqtt_thread_queue *thread_queue = mqtt_connection_thread_queue(session->connection);
    mqtt_thread_queue_request(thread_queue, request);
    if (++session->requests == session->depth)
        mqtt_thread_queue_await_room(thread_queue, session->depth / 2);
}

void mqtt_publish(struct mqtt_session *session, const char *topic, const char *payload, bool retain)
{
    submit(session, make_publish(topic, text_bytes(payload), retain));
}

void mqtt_publish_surely(struct mqtt_session *session, const char *topic, const char *payload)
{
    struct mqtt_queued_message *queued = make_publish(topic, text_bytes(payload), false);
    queued->tries = PUBLISH_TRIES;
    submit(session, queued);
}

void mqtt_publish_bytes(struct mqtt_session *session, const char *topic, struct bytes payload)
{
    struct mqtt_queued_message *queued = make_publish(topic, payload, false);
    queued->is_qos_0 = true;
    submit(session, queued);
}

void mqtt_subscribe(struct mqtt_session *session, const char *filter)
{
    submit(session, mqtt_queued_message_create(MQTT_QUEUED_SUBSCRIBE, filter, NULL, 0));
}

void mqtt_fetch_retained(struct mqtt_session *session, const char *const *filters, size_t count)
{
    size_t length = 0;
    for (size_t i = 0; i < count; i++)
        length += strlen(filters[i]) + 1;
    char *joined = memory_allocate(length + 1, 1);
    char *end = joined;
    for (size_t i = 0; i < count; i++)
        end = stpcpy(end, filters[i]) + 1;
    submit(session, mqtt_queued_message_create(MQTT_QUEUED_FETCH, "", joined, length));
    free(joined);
}
