#include "web/mirror.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/instant.h"
#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "gateway/config/broker_options.h"
#include "mqtt/session.h"
#include "mqtt/topics/topics.h"
#include "web/history.h"

/* A broker drops what exceeds its queue for a client, in mosquitto 1,000 messages. So the retained
 * topics that a subscription brings may be incomplete, and are fetched again. Each fetch ends with
 * a wait for silence, so it takes many ids. */
#define IDS_PER_FETCH 250

/* A broker drops a forbidden message silently, so a missing answer is the only sign of it. */
#define UNANSWERED_SECONDS_MAX 5

#define BRIDGE_TOPIC(leaf) TOPIC_BRIDGE "/" leaf

enum fetch_step {
    FETCH_IDLE,
    FETCH_BRIDGE, /* its info lists the ids */
    FETCH_IDS,
};

struct mirror {
    const struct broker_config *broker;
    struct journal *journal;
    struct history history;
    struct mqtt_session *session;
    uv_timer_t tick;

    bool is_connected;
    struct error failure; /* why not */
    bool is_full;

    enum fetch_step fetch_step;
    bool is_fetch_due;
    bool has_heard_retained; /* since the last tick */
    cJSON *unfetched;        /* an object whose keys are the ids still to fetch */

    bool is_health_due;
    unsigned unanswered_seconds; /* 0 unless a request for health is open */
};

static uint32_t seconds_now(const struct mirror *mirror)
{
    return (uint32_t)(uv_now(mirror->tick.loop) / SECOND);
}

static bool is_gateway_online(const struct mirror *mirror)
{
    return mirror->is_connected &&
           text_equal(journal_find(mirror->journal, BRIDGE_TOPIC(TOPIC_AVAILABILITY)),
                      PAYLOAD_ONLINE);
}

static void keep_json(struct mirror *mirror, const char *topic, cJSON *tree)
{
    char *text = json_finish(tree);

    mirror->is_full |= !journal_keep(mirror->journal, topic, text);
    free(text);
}

static void report_status(struct mirror *mirror)
{
    cJSON *status = cJSON_CreateObject();

    cJSON_AddBoolToObject(status, "connected", mirror->is_connected);
    json_add_text(status, "failure", mirror->failure.text);
    cJSON_AddBoolToObject(status, "shut_out", mirror->unanswered_seconds > UNANSWERED_SECONDS_MAX);
    cJSON_AddBoolToObject(status, "full", mirror->is_full);
    keep_json(mirror, "#status", status);
}

static cJSON *list_ids(const struct mirror *mirror)
{
    const char *text = journal_find(mirror->journal, BRIDGE_TOPIC(TOPIC_INFO));
    cJSON *info = cJSON_Parse(text ? text : "{}");
    cJSON *ids = cJSON_CreateObject();
    const cJSON *section;
    const cJSON *record;

    cJSON_ArrayForEach(section, info)
    {
        cJSON_ArrayForEach(record, section)
        {
            if (record->string && strlen(record->string) < ID_SIZE &&
                !strpbrk(record->string, "+#/"))
                cJSON_AddNullToObject(ids, record->string);
        }
    }
    cJSON_Delete(info);
    return ids;
}

static void fetch_next(struct mirror *mirror)
{
    struct topic topics[IDS_PER_FETCH];
    const char *filters[IDS_PER_FETCH];
    size_t count = 0;

    for (; count < IDS_PER_FETCH && mirror->unfetched->child; count++) {
        topics[count] =
            topic_make(mirror->broker->base_topic, mirror->unfetched->child->string, NULL, "#");
        filters[count] = topics[count].text;
        cJSON_DeleteItemFromArray(mirror->unfetched, 0);
    }
    mirror->fetch_step = count ? FETCH_IDS : FETCH_IDLE;
    if (count)
        mqtt_fetch_retained(mirror->session, filters, count);
}

static void on_fetched(void *context)
{
    struct mirror *mirror = context;

    if (mirror->fetch_step == FETCH_BRIDGE) {
        cJSON_Delete(mirror->unfetched);
        mirror->unfetched = list_ids(mirror);
    }
    fetch_next(mirror);
}

/* While the subscription's retained topics fill the broker's queue, it would drop these too. */
static void fetch_when_quiet(struct mirror *mirror)
{
    struct topic bridge = topic_make(mirror->broker->base_topic, TOPIC_BRIDGE, NULL, "+");
    const char *filter = bridge.text;

    if (mirror->is_connected && mirror->is_fetch_due && mirror->fetch_step == FETCH_IDLE &&
        !mirror->has_heard_retained) {
        mirror->is_fetch_due = false;
        mirror->fetch_step = FETCH_BRIDGE;
        mqtt_fetch_retained(mirror->session, &filter, 1);
    }
    mirror->has_heard_retained = false;
}

static void on_connected(void *context)
{
    struct mirror *mirror = context;
    struct topic everything;

    journal_clear(mirror->journal);
    journal_add_event(mirror->journal, "#reset", "");
    mirror->is_connected = mirror->is_fetch_due = mirror->has_heard_retained = true;
    mirror->fetch_step = FETCH_IDLE;
    mirror->is_full = false;
    mirror->failure.text[0] = '\0';
    report_status(mirror);
    text_format(everything.text, sizeof everything.text, "%s/#", mirror->broker->base_topic);
    mqtt_subscribe(mirror->session, everything.text);
}

static void on_disconnected(void *context, const char *reason)
{
    struct mirror *mirror = context;

    mirror->is_connected = false;
    mirror->unanswered_seconds = 0;
    error_set(&mirror->failure, "%s", reason);
    history_interrupt(&mirror->history, seconds_now(mirror));
    report_status(mirror);
}

static void take_meta(struct mirror *mirror, const char *id, const char *topic,
                      struct bytes payload)
{
    cJSON *meta = cJSON_Parse((const char *)payload.data);
    const cJSON *settings = cJSON_GetObjectItemCaseSensitive(meta, "settings");
    char shared_topic[32];

    if (!cJSON_IsObject(settings)) {
        journal_keep(mirror->journal, topic, "");
        cJSON_Delete(meta);
        return;
    }

    char *text = memory_require(cJSON_PrintUnformatted(settings));

    text_format(shared_topic, sizeof shared_topic, "#settings/%016" PRIx64,
                text_hash(TEXT_HASH_START, text_bytes(text)));
    mirror->is_full |= !journal_keep(mirror->journal, shared_topic, text);
    free(text);
    history_track(&mirror->history, id, settings);
    cJSON_ReplaceItemInObjectCaseSensitive(meta, "settings", cJSON_CreateString(shared_topic));
    keep_json(mirror, topic, meta);
}

/* Only health that was asked for has "offline", which proves that the gateway hears this login. */
static void take_health(struct mirror *mirror, const char *topic, struct bytes payload)
{
    cJSON *health = cJSON_Parse((const char *)payload.data);

    if (cJSON_HasObjectItem(health, "offline")) {
        mirror->unanswered_seconds = 0;
        journal_keep(mirror->journal, topic, (const char *)payload.data);
        report_status(mirror);
    }
    cJSON_Delete(health);
}

static void take_availability(struct mirror *mirror, const char *topic,
                              const struct mqtt_message *message)
{
    bool was_online = is_gateway_online(mirror);

    mirror->is_full |= !journal_keep(mirror->journal, topic, (const char *)message->payload.data);
    mirror->is_health_due = true;
    if (was_online && !is_gateway_online(mirror)) {
        mirror->unanswered_seconds = 0;
        history_interrupt(&mirror->history, seconds_now(mirror));
    }

    /* The gateway says "online" after a burst of announcements, of which some may be lost. */
    if (!message->is_retained && strcmp(topic, BRIDGE_TOPIC(TOPIC_AVAILABILITY)) == 0)
        mirror->is_fetch_due = true;
}

static void on_received(void *context, const struct mqtt_message *message)
{
    struct mirror *mirror = context;
    const char *payload = (const char *)message->payload.data;
    struct topic_parts parts;

    if (!topic_split(mirror->broker->base_topic, message->topic, &parts) ||
        !text_is_utf8(message->payload))
        return;

    const char *topic = message->topic + strlen(mirror->broker->base_topic) + 1;
    const char *leaf = parts.leaf;

    mirror->has_heard_retained |= message->is_retained;
    if (strcmp(leaf, TOPIC_STATE) == 0 || strcmp(topic, BRIDGE_TOPIC(TOPIC_INFO)) == 0) {
        mirror->is_full |= !journal_keep(mirror->journal, topic, payload);
    } else if (strcmp(leaf, TOPIC_AVAILABILITY) == 0) {
        take_availability(mirror, topic, message);
    } else if (strcmp(leaf, TOPIC_META) == 0) {
        take_meta(mirror, parts.id, topic, message->payload);
    } else if (strcmp(topic, BRIDGE_TOPIC(TOPIC_HEALTH)) == 0) {
        take_health(mirror, topic, message->payload);
    } else if (strcmp(leaf, TOPIC_TELEMETRY) == 0) {
        cJSON *telemetry = cJSON_Parse(payload);

        history_add(&mirror->history, parts.id, telemetry, seconds_now(mirror));
        cJSON_Delete(telemetry);
    } else if (strcmp(leaf, TOPIC_RESULT) == 0 || strcmp(topic, BRIDGE_TOPIC(TOPIC_TRACE)) == 0) {
        journal_add_event(mirror->journal, topic, payload);
    }
}

bool mirror_publish(struct mirror *mirror, const char *id, const char *setting, const char *leaf,
                    const char *payload, struct error *error)
{
    if (!is_gateway_online(mirror))
        return error_set(error, "Nothing was sent, because the %s.",
                         mirror->is_connected ? "gateway is offline" : "broker is not connected");
    if (!mqtt_can_publish(mirror->session))
        return error_set(error, "Nothing was sent, because the broker is busy. Try again.");
    mqtt_publish(mirror->session, topic_make(mirror->broker->base_topic, id, setting, leaf).text,
                 payload, false);
    return true;
}

static void on_tick(uv_timer_t *timer)
{
    struct mirror *mirror = timer->data;
    struct error error;

    fetch_when_quiet(mirror);
    if ((mirror->is_health_due || mirror->unanswered_seconds) &&
        mirror_publish(mirror, TOPIC_BRIDGE, TOPIC_HEALTH, TOPIC_GET, "", &error)) {
        mirror->is_health_due = false;
        if (mirror->unanswered_seconds++ == UNANSWERED_SECONDS_MAX)
            log_warning("the gateway is online but does not answer; check that the broker's access "
                        "list lets this login send commands, or set mqtt.operator");
    }
    report_status(mirror);
}

void mirror_ask_health(struct mirror *mirror)
{
    mirror->is_health_due = true;
}

cJSON *mirror_history(const struct mirror *mirror, const char *id)
{
    return history_json(&mirror->history, id, seconds_now(mirror));
}

struct mirror *mirror_open(uv_loop_t *loop, const struct broker_config *broker,
                           struct journal *journal)
{
    static const struct mqtt_listener listener = {
        .connected = on_connected,
        .disconnected = on_disconnected,
        .received = on_received,
        .fetched = on_fetched,
    };
    struct mirror *mirror = memory_allocate(1, sizeof *mirror);
    struct mqtt_options options = broker_operator_options(broker);
    char client_id[24];

    text_format(client_id, sizeof client_id, "display2mqttweb%08" PRIx32, arc4random());
    options.client_id = client_id;
    mirror->broker = broker;
    mirror->journal = journal;
    mirror->session = mqtt_open(loop, &options, &listener, mirror);
    uv_timer_init(loop, &mirror->tick);
    mirror->tick.data = mirror;
    uv_timer_start(&mirror->tick, on_tick, SECOND, SECOND);
    report_status(mirror);
    return mirror;
}

static void free_mirror(uv_handle_t *tick)
{
    free(tick->data);
}

void mirror_close(struct mirror *mirror)
{
    mqtt_close(mirror->session);
    history_clear(&mirror->history);
    cJSON_Delete(mirror->unfetched);
    uv_close((uv_handle_t *)&mirror->tick, free_mirror);
}
