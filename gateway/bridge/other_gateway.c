#include "gateway/bridge/other_gateway.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/instant.h"
#include "base/log.h"
#include "base/text.h"
#include "gateway/bridge/info.h"
#include "mqtt/topics/topics.h"

/* A repair makes the other gateway repair its topics too. This pause ends the exchange there. */
#define REPAIR_PAUSE MINUTE

static struct topic own_topic(const struct config *config, const char *leaf)
{
    return topic_make(config->broker.base_topic, TOPIC_BRIDGE, NULL, leaf);
}

static void make_instance(struct other_gateway_watch *watch)
{
    text_format(watch->instance, sizeof watch->instance, "%s.%u", watch->random_part,
                watch->repair_count);
}

void other_gateway_watch_start(struct other_gateway_watch *watch)
{
    *watch = (struct other_gateway_watch){.replaced_at = LONG_AGO, .repaired_at = LONG_AGO};
    text_format(watch->random_part, sizeof watch->random_part, "%08" PRIx32 "%08" PRIx32,
                arc4random(), arc4random());
    make_instance(watch);
}

void other_gateway_subscribe(const struct config *config, struct mqtt_session *session)
{
    mqtt_subscribe(session, own_topic(config, TOPIC_INFO).text);
    mqtt_subscribe(session, own_topic(config, TOPIC_AVAILABILITY).text);
}

/* Logs each other gateway once. Returns false if no gateway wrote the payload. */
static bool report(struct other_gateway_watch *watch, const struct config *config,
                   struct bytes payload)
{
    struct info_summary other;

    if (!info_summarise(payload, NULL, &other))
        return false;
    if (other.instance != watch->logged_instance)
        log_error("another gateway on this broker uses the base topic \"%s\" too, with %s. The two "
                  "clear each other's topics; give one of them another mqtt.base_topic",
                  config->broker.base_topic, other.displays);
    watch->logged_instance = other.instance;
    return true;
}

/* This is how a gateway with the same client id shows, since the two are never connected at once.
 * A single case proves nothing: a broker that crashed may bring back the info of an earlier run. */
static void take_earlier_info(struct other_gateway_watch *watch, const struct config *config,
                              struct bytes payload, int64_t now)
{
    watch->earlier_info = text_hash(TEXT_HASH_START, payload);
    if (!watch->has_seen_own_info)
        return;
    if (now - watch->replaced_at < MINUTE)
        report(watch, config, payload);
    watch->has_seen_own_info = false;
    watch->replaced_at = now;
}

static enum repair take_later_info(struct other_gateway_watch *watch, const struct config *config,
                                   const struct mqtt_message *message, int64_t now)
{
    /* A broker that has not stored this gateway's info yet replays the earlier one. */
    if (text_hash(TEXT_HASH_START, message->payload) == watch->earlier_info)
        return REPAIR_NOTHING;
    if (!report(watch, config, message->payload) || now - watch->repaired_at < REPAIR_PAUSE)
        return REPAIR_NOTHING;
    watch->repaired_at = now;
    watch->repair_count++;
    make_instance(watch);
    return REPAIR_EVERYTHING;
}

enum repair other_gateway_receive(struct other_gateway_watch *watch, const struct config *config,
                                  const struct mqtt_message *message, bool is_info_out, int64_t now)
{
    const char *payload = (const char *)message->payload.data;

    if (!strstr(message->topic, "/" TOPIC_BRIDGE "/"))
        return REPAIR_NOTHING;
    if (text_equal(message->topic, own_topic(config, TOPIC_AVAILABILITY).text))
        return !message->is_retained && text_equal(payload, PAYLOAD_OFFLINE) ? REPAIR_AVAILABILITY
                                                                             : REPAIR_NOTHING;
    if (!text_equal(message->topic, own_topic(config, TOPIC_INFO).text))
        return REPAIR_NOTHING;
    if (strstr(payload, watch->random_part))
        watch->has_seen_own_info = true;
    else if (is_info_out)
        return take_later_info(watch, config, message, now);
    else
        take_earlier_info(watch, config, message->payload, now);
    return REPAIR_NOTHING;
}
