#include "gateway/cli/broker_visit.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/config/broker_options.h"
#include "gateway/oneshot/blocking_loop.h"
#include "mqtt/session.h"
#include "mqtt/topics/topics.h"

#define FETCH_LIMIT (5 * SECOND)

struct visitor {
    const struct config *config;
    struct broker_visit *visit;
    struct error *error;
    struct topic info;
    struct topic availability;
    bool was_accepted;
    bool is_over;
};

static void on_connected(void *context)
{
    ((struct visitor *)context)->was_accepted = true;
}

static void on_disconnected(void *context, const char *reason)
{
    struct visitor *visitor = context;

    visitor->is_over = true;
    error_set(visitor->error, "%s", reason);
}

static void on_received(void *context, const struct mqtt_message *message)
{
    const struct visitor *visitor = context;

    if (text_equal(message->topic, visitor->availability.text))
        visitor->visit->is_gateway_online =
            text_equal((const char *)message->payload.data, PAYLOAD_ONLINE);
    else if (text_equal(message->topic, visitor->info.text))
        info_summarise(message->payload, visitor->config, &visitor->visit->gateway);
}

static void on_fetched(void *context)
{
    ((struct visitor *)context)->is_over = true;
}

static bool is_over(const void *context)
{
    return ((const struct visitor *)context)->is_over;
}

static bool is_login_decided(const void *context)
{
    return ((const struct visitor *)context)->was_accepted || is_over(context);
}

bool broker_visit(const struct config *config, struct broker_visit *visit, struct error *error)
{
    static const struct mqtt_listener listener = {.connected = on_connected,
                                                  .disconnected = on_disconnected,
                                                  .received = on_received,
                                                  .fetched = on_fetched};
    const char *base = config->broker.base_topic;
    struct visitor visitor = {
        .config = config,
        .visit = visit,
        .error = error,
        .info = topic_make(base, TOPIC_BRIDGE, NULL, TOPIC_INFO),
        .availability = topic_make(base, TOPIC_BRIDGE, NULL, TOPIC_AVAILABILITY),
    };
    const char *const filters[] = {visitor.info.text, visitor.availability.text};
    struct mqtt_options options = broker_options(&config->broker);
    struct blocking_loop loop;
    char client_id[24];

    *visit = (struct broker_visit){.gateway = {.displays = INFO_NO_DISPLAYS}};
    if (!blocking_loop_open(&loop, error))
        return false;
    text_format(client_id, sizeof client_id, "display2mqtt%08" PRIx32, arc4random());
    options.client_id = client_id;
    options.is_once = true;

    struct mqtt_session *session = mqtt_open(&loop.loop, &options, &listener, &visitor);

    blocking_loop_wait(&loop, is_login_decided, &visitor, BLOCKING_LOOP_NO_LIMIT);
    if (!visitor.is_over) {
        mqtt_fetch_retained(session, filters, ARRAY_LENGTH(filters));
        blocking_loop_wait(&loop, is_over, &visitor, FETCH_LIMIT);
    }
    mqtt_close(session);
    blocking_loop_close(&loop);
    return visitor.was_accepted;
}
