#include "client/client.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

/* With its NUL, the longest client id that every broker must take. */
#define CLIENT_ID_SIZE 24

struct fetch {
    STAILQ_ENTRY(fetch) link;
    struct client_receiver *receiver; /* NULL if it was removed meanwhile */
};

struct client {
    uv_loop_t *loop;
    struct mqtt_session *session;
    struct mqtt_listener sharer;
    void *sharer_context;
    LIST_HEAD(, client_receiver) receivers;
    STAILQ_HEAD(, fetch) fetches; /* the session ends them in this order */
};

/* Returns the receiver that asked for it, or NULL. */
static struct client_receiver *end_oldest_fetch(struct client *client)
{
    struct fetch *fetch = STAILQ_FIRST(&client->fetches);

    if (!fetch)
        return NULL;

    struct client_receiver *receiver = fetch->receiver;

    STAILQ_REMOVE_HEAD(&client->fetches, link);
    free(fetch);
    return receiver;
}

static void forget_fetches(struct client *client)
{
    while (!STAILQ_EMPTY(&client->fetches))
        end_oldest_fetch(client);
}

static void on_connected(void *context)
{
    const struct client *client = context;
    const struct client_receiver *receiver;

    if (client->sharer.connected)
        client->sharer.connected(client->sharer_context);
    LIST_FOREACH(receiver, &client->receivers, link)
        receiver->connected(receiver->context);
}

static void on_disconnected(void *context, const char *reason)
{
    struct client *client = context;
    const struct client_receiver *receiver;

    forget_fetches(client);
    if (client->sharer.disconnected)
        client->sharer.disconnected(client->sharer_context, reason);
    LIST_FOREACH(receiver, &client->receivers, link)
        receiver->disconnected(receiver->context, reason);
}

/* With the base topics "campus" and "campus/east", "campus/east/lobby/meta" fits both. It goes to
 * the longer one. */
static void on_received(void *context, const struct mqtt_message *message)
{
    const struct client *client = context;
    const struct client_receiver *receiver;
    const struct client_receiver *chosen = NULL;
    struct topic_parts topic;

    LIST_FOREACH(receiver, &client->receivers, link) {
        if ((!chosen || strlen(receiver->base_topic) > strlen(chosen->base_topic)) &&
            topic_split(receiver->base_topic, message->topic, &topic))
            chosen = receiver;
    }
    if (chosen && topic_split(chosen->base_topic, message->topic, &topic))
        chosen->received(chosen->context, &topic, message);
    else if (client->sharer.received)
        client->sharer.received(client->sharer_context, message);
}

static void on_subscribed(void *context, const char *filter)
{
    const struct client *client = context;

    if (client->sharer.subscribed)
        client->sharer.subscribed(client->sharer_context, filter);
}

static void on_fetched(void *context)
{
    const struct client_receiver *receiver = end_oldest_fetch(context);

    if (receiver)
        receiver->fetched(receiver->context);
}

struct client *client_open_shared(uv_loop_t *loop, const struct mqtt_options *options,
                                  const struct mqtt_listener *listener, void *context)
{
    static const struct mqtt_listener own_listener = {
        .connected = on_connected,
        .disconnected = on_disconnected,
        .received = on_received,
        .subscribed = on_subscribed,
        .fetched = on_fetched,
    };
    struct client *client = memory_allocate(1, sizeof *client);

    STAILQ_INIT(&client->fetches);
    client->loop = loop;
    client->sharer = *listener;
    client->sharer_context = context;
    client->session = mqtt_open(loop, options, &own_listener, client);
    return client;
}

struct client *client_open(uv_loop_t *loop, const struct mqtt_options *options, const char *name)
{
    struct mqtt_options own = *options;
    char id[CLIENT_ID_SIZE];

    text_format(id, sizeof id, "%.15s%08" PRIx32, name, arc4random());
    own.client_id = id;
    own.will_topic = own.will_payload = NULL;
    return client_open_shared(loop, &own, &(struct mqtt_listener){0}, NULL);
}

void client_close(struct client *client)
{
    mqtt_close(client->session);
    forget_fetches(client);
    free(client);
}

void client_add_receiver(struct client *client, struct client_receiver *receiver)
{
    LIST_INSERT_HEAD(&client->receivers, receiver, link);
}

void client_remove_receiver(struct client *client, struct client_receiver *receiver)
{
    struct fetch *fetch;

    LIST_REMOVE(receiver, link);
    STAILQ_FOREACH(fetch, &client->fetches, link)
    {
        if (fetch->receiver == receiver)
            fetch->receiver = NULL;
    }
}

uv_loop_t *client_loop(const struct client *client)
{
    return client->loop;
}

struct mqtt_session *client_session(const struct client *client)
{
    return client->session;
}

void client_fetch(struct client *client, struct client_receiver *receiver,
                  const char *const *filters, size_t count)
{
    struct fetch *fetch = memory_allocate(1, sizeof *fetch);

    fetch->receiver = receiver;
    STAILQ_INSERT_TAIL(&client->fetches, fetch, link);
    mqtt_fetch_retained(client->session, filters, count);
}
