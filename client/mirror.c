#include "client/mirror.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/instant.h"
#include "base/json.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "client/sweep.h"
#include "codecs/own_settings.h"
#include "codecs/value.h"

/* A broker drops a forbidden message silently, so a missing answer is the only sign of it. */
#define UNANSWERED_SECONDS_MAX 5

/* The tick is this quick while a sweep is due, which waits for one tick of silence. */
#define QUICK_TICK 200

#define BRIDGE_TOPIC(leaf) TOPIC_BRIDGE "/" leaf

struct mirror {
    struct mirror_options options;
    struct client *client;
    struct client_receiver receiver;
    uv_timer_t tick;

    struct mirror_status status;
    struct sweep sweep;
    struct results results;

    bool is_health_due;
    int64_t health_asked_at;
    unsigned unanswered_seconds; /* 0 unless a request for health is open */
};

static void tell_status(const struct mirror *mirror)
{
    if (mirror->options.listener->status_changed)
        mirror->options.listener->status_changed(mirror->options.context, &mirror->status);
}

static void set_flag(struct mirror *mirror, bool *flag, bool value)
{
    if (*flag == value)
        return;
    *flag = value;
    tell_status(mirror);
}

static void keep(struct mirror *mirror, const char *topic, const char *payload)
{
    if (!journal_keep(mirror->options.journal, topic, payload))
        set_flag(mirror, &mirror->status.is_full, true);
}

static void on_tick(uv_timer_t *timer);

static void on_connected(void *context)
{
    struct mirror *mirror = context;
    struct topic everything;

    journal_clear(mirror->options.journal);
    journal_add_event(mirror->options.journal, "#reset", "");
    mirror->status = (struct mirror_status){.is_connected = true};
    tell_status(mirror);
    if (!mirror->options.follows_everything)
        return;
    sweep_restart(&mirror->sweep);
    uv_timer_start(&mirror->tick, on_tick, QUICK_TICK, 0);
    text_format(everything.text, sizeof everything.text, "%s/#", mirror->options.base_topic);
    mqtt_subscribe(client_session(mirror->client), everything.text);
}

static void lose_gateway(struct mirror *mirror, const char *reason)
{
    mirror->status.is_online = mirror->status.is_shut_out = false;
    mirror->unanswered_seconds = 0;
    tell_status(mirror);
    results_abandon(&mirror->results, reason);
}

static void on_disconnected(void *context, const char *reason)
{
    struct mirror *mirror = context;

    mirror->status.is_connected = false;
    error_set(&mirror->status.failure, "%s", reason);
    lose_gateway(mirror, reason);
}

static void on_fetched(void *context)
{
    struct mirror *mirror = context;

    if (!sweep_continue(&mirror->sweep,
                        journal_find(mirror->options.journal, BRIDGE_TOPIC(TOPIC_INFO))) &&
        mirror->options.listener->fetched)
        mirror->options.listener->fetched(mirror->options.context);
}

static void take_meta(struct mirror *mirror, const char *id, const char *topic, const char *payload)
{
    cJSON *meta = cJSON_Parse(payload);
    cJSON *settings = cJSON_DetachItemFromObjectCaseSensitive(meta, "settings");
    char shared_topic[32];

    if (!cJSON_IsObject(settings)) {
        keep(mirror, topic, "");
        cJSON_Delete(settings);
        cJSON_Delete(meta);
        return;
    }

    char *text = memory_require(cJSON_PrintUnformatted(settings));

    text_format(shared_topic, sizeof shared_topic, "#settings/%016" PRIx64,
                text_hash(TEXT_HASH_START, text_bytes(text)));
    keep(mirror, shared_topic, text);
    free(text);

    json_add_text(meta, "settings", shared_topic);
    text = memory_require(cJSON_PrintUnformatted(meta));
    keep(mirror, topic, text);
    free(text);

    cJSON_ReplaceItemInObjectCaseSensitive(meta, "settings", settings);
    if (mirror->options.listener->described)
        mirror->options.listener->described(mirror->options.context, id, meta);
    cJSON_Delete(meta);
}

/* Health has the key "offline" only when a client has asked for it. Getting that key shows that the
 * gateway hears such requests. */
static void take_health(struct mirror *mirror, const char *topic, const char *payload)
{
    cJSON *health = cJSON_Parse(payload);

    if (cJSON_HasObjectItem(health, "offline")) {
        keep(mirror, topic, payload);
        mirror->unanswered_seconds = 0;
        set_flag(mirror, &mirror->status.is_shut_out, false);
    }
    cJSON_Delete(health);
}

static void take_availability(struct mirror *mirror, const char *topic,
                              const struct mqtt_message *message)
{
    const char *payload = (const char *)message->payload.data;

    keep(mirror, topic, payload);
    mirror->is_health_due = true;
    if (strcmp(topic, BRIDGE_TOPIC(TOPIC_AVAILABILITY)) != 0)
        return;
    if (strcmp(payload, PAYLOAD_ONLINE) == 0)
        set_flag(mirror, &mirror->status.is_online, true);
    else if (mirror->status.is_online)
        lose_gateway(mirror, "the gateway went offline");

    /* The gateway says "online" after a burst of announcements, of which some may be lost. */
    if (!message->is_retained)
        sweep_request(&mirror->sweep);
}

static void take_message(struct mirror *mirror, const struct topic_parts *parts,
                         const struct mqtt_message *message)
{
    const char *topic = message->topic + strlen(mirror->options.base_topic) + 1;
    const char *payload = (const char *)message->payload.data;

    if (strcmp(parts->leaf, TOPIC_STATE) == 0 || strcmp(topic, BRIDGE_TOPIC(TOPIC_INFO)) == 0) {
        keep(mirror, topic, payload);
    } else if (strcmp(parts->leaf, TOPIC_AVAILABILITY) == 0) {
        take_availability(mirror, topic, message);
    } else if (strcmp(parts->leaf, TOPIC_META) == 0) {
        take_meta(mirror, parts->id, topic, payload);
    } else if (strcmp(topic, BRIDGE_TOPIC(TOPIC_HEALTH)) == 0) {
        take_health(mirror, topic, payload);
    } else if (strcmp(topic, BRIDGE_TOPIC(TOPIC_TRACE)) == 0) {
        journal_add_event(mirror->options.journal, topic, payload);
    } else if (strcmp(parts->leaf, TOPIC_RESULT) == 0) {
        journal_add_event(mirror->options.journal, topic, payload);
        results_take(&mirror->results, parts->id, message->payload);
    }
}

static void on_received(void *context, const struct topic_parts *topic,
                        const struct mqtt_message *message)
{
    struct mirror *mirror = context;

    if (message->is_retained)
        sweep_note_retained(&mirror->sweep);
    if (text_is_utf8(message->payload))
        take_message(mirror, topic, message);
    if (mirror->options.listener->received)
        mirror->options.listener->received(mirror->options.context, topic, message);
}

/* Repeats an unanswered request each second. */
static void request_health(struct mirror *mirror, int64_t now)
{
    struct error error;

    if ((!mirror->is_health_due && !mirror->unanswered_seconds) ||
        now < mirror->health_asked_at + SECOND || mirror_is_busy(mirror) ||
        !mirror_publish(mirror, TOPIC_BRIDGE, TOPIC_HEALTH, TOPIC_GET, "", &error))
        return;
    mirror->is_health_due = false;
    mirror->health_asked_at = now;
    if (mirror->unanswered_seconds++ != UNANSWERED_SECONDS_MAX)
        return;
    log_warning("the gateway is online but does not answer; check that the broker's access list "
                "lets this login send commands under %s, or set mqtt.operator",
                mirror->options.base_topic);
    set_flag(mirror, &mirror->status.is_shut_out, true);
}

static void on_tick(uv_timer_t *timer)
{
    struct mirror *mirror = timer->data;
    const int64_t now = (int64_t)uv_now(timer->loop);
    const bool is_following = mirror->options.follows_everything && mirror->status.is_connected;

    results_expire(&mirror->results, now);
    if (is_following) {
        sweep_tick(&mirror->sweep);
        request_health(mirror, now);
    }
    uv_timer_start(timer, on_tick, is_following && mirror->sweep.is_due ? QUICK_TICK : SECOND, 0);
}

struct mirror *mirror_open(struct client *client, const struct mirror_options *options)
{
    struct mirror *mirror = memory_allocate(1, sizeof *mirror);

    mirror->options = *options;
    mirror->client = client;
    mirror->health_asked_at = LONG_AGO;
    mirror->receiver = (struct client_receiver){
        .base_topic = options->base_topic,
        .connected = on_connected,
        .disconnected = on_disconnected,
        .received = on_received,
        .fetched = on_fetched,
        .context = mirror,
    };
    mirror->sweep = (struct sweep){.client = client, .receiver = &mirror->receiver};
    client_add_receiver(client, &mirror->receiver);
    uv_timer_init(client_loop(client), &mirror->tick);
    mirror->tick.data = mirror;
    uv_timer_start(&mirror->tick, on_tick, SECOND, 0);
    return mirror;
}

static void free_mirror(uv_handle_t *tick)
{
    free(tick->data);
}

void mirror_close(struct mirror *mirror)
{
    mirror->status.is_online = false;
    results_abandon(&mirror->results, "the program is stopping");
    client_remove_receiver(mirror->client, &mirror->receiver);
    sweep_clear(&mirror->sweep);
    uv_close((uv_handle_t *)&mirror->tick, free_mirror);
}

const struct mirror_status *mirror_status(const struct mirror *mirror)
{
    return &mirror->status;
}

const char *mirror_find(const struct mirror *mirror, const char *id, const char *setting,
                        const char *leaf)
{
    struct topic topic;

    if (!text_format(topic.text, sizeof topic.text, "%s/%s%s%s", id, setting ? setting : "",
                     setting ? "/" : "", leaf))
        return NULL;
    return journal_find(mirror->options.journal, topic.text);
}

const char *mirror_state(const struct mirror *mirror, const char *id, const char *setting)
{
    const char *state = mirror_find(mirror, id, setting, TOPIC_STATE);

    if (!mirror->status.is_online || text_equal(state, VALUE_UNKNOWN))
        return NULL;
    if (own_setting_find(setting) ||
        text_equal(mirror_find(mirror, id, NULL, TOPIC_AVAILABILITY), PAYLOAD_ONLINE))
        return state;
    return text_equal(setting, "power") && text_equal(state, VALUE_OFF) ? state : NULL;
}

void mirror_subscribe(struct mirror *mirror, const char *id, const char *setting, const char *leaf)
{
    mqtt_subscribe(client_session(mirror->client),
                   topic_make(mirror->options.base_topic, id, setting, leaf).text);
}

void mirror_fetch(struct mirror *mirror, const char *id, const char *setting, const char *leaf)
{
    const struct topic topic = topic_make(mirror->options.base_topic, id, setting, leaf);
    const char *filter = topic.text;

    if (mirror->status.is_connected)
        client_fetch(mirror->client, &mirror->receiver, &filter, 1);
}

bool mirror_is_busy(const struct mirror *mirror)
{
    return mirror->status.is_connected && !mqtt_can_publish(client_session(mirror->client));
}

static bool check_online(const struct mirror *mirror, struct error *error)
{
    return mirror->status.is_online ||
           error_set(error, "the %s",
                     mirror->status.is_connected ? "gateway is offline"
                                                 : "broker is not connected");
}

bool mirror_publish(struct mirror *mirror, const char *id, const char *setting, const char *leaf,
                    const char *payload, struct error *error)
{
    if (!check_online(mirror, error))
        return false;
    mqtt_publish(client_session(mirror->client),
                 topic_make(mirror->options.base_topic, id, setting, leaf).text, payload, false);
    return true;
}

bool mirror_send(struct mirror *mirror, const char *id, cJSON *command,
                 const struct expectation *expectation, struct error *error)
{
    if (!check_online(mirror, error)) {
        cJSON_Delete(command);
        return false;
    }
    results_expect(&mirror->results, command, expectation);

    char *payload = json_finish(command);
    const bool is_sent = mirror_publish(mirror, id, NULL, TOPIC_SET, payload, error);

    free(payload);
    return is_sent;
}

void mirror_ask_health(struct mirror *mirror)
{
    mirror->is_health_due = true;
}
