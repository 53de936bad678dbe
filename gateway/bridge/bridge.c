#include "gateway/bridge/bridge.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "gateway/bridge/display_events.h"
#include "gateway/bridge/health.h"
#include "gateway/bridge/info.h"
#include "gateway/bridge/other_gateway.h"
#include "gateway/bridge/retained_cleanup.h"
#include "gateway/config/broker_options.h"
#include "gateway/runtime/host_clock.h"

/* Home Assistant asks for a random delay, so that not all its devices answer at once. */
#define BIRTH_DELAY_MIN 500
#define BIRTH_DELAY_SPREAD 1500

/* Home Assistant publishes its birth message on this topic by default, whatever its discovery
 * prefix. */
#define DEFAULT_BIRTH_TOPIC "homeassistant/status"

struct bridge {
    const struct config *config;
    struct runtime *runtime;
    struct inbox inbox;
    struct health *health;

    struct mqtt_session *session; /* NULL until there is something to bridge */
    bool is_connected;
    struct retained_cleanup *cleanup; /* NULL unless it is running */
    struct other_gateway_watch watch;

    /* A reload ended a clean-up during a fetch. The next clean-up waits until that fetch ends. */
    bool is_awaiting_fetch;

    bool is_online_due;
    bool is_health_due;

    uv_prepare_t before_sleep;
    uv_timer_t tick;
    uv_timer_t interval;
    uv_timer_t birth;
    uv_timer_t first_answers;
    uv_timer_t rules_alarm;
    int64_t rules_due;
    unsigned open_handles;
};

static struct topic own_topic(const struct bridge *bridge, const char *leaf)
{
    return topic_make(bridge->config->broker.base_topic, TOPIC_BRIDGE, NULL, leaf);
}

static void stop_cleanup(struct bridge *bridge)
{
    retained_cleanup_free(bridge->cleanup);
    bridge->cleanup = NULL;
}

static void start_cleanup(struct bridge *bridge)
{
    bridge->cleanup = retained_cleanup_new(bridge->inbox.queue, bridge->runtime, bridge->session,
                                           bridge->watch.instance);
}

static void start_publishing(struct bridge *bridge)
{
    const char *prefix = bridge->config->discovery_prefix;

    if (prefix)
        mqtt_subscribe(bridge->session, discovery_status_topic(prefix).text);
    if (prefix && strcmp(discovery_status_topic(prefix).text, DEFAULT_BIRTH_TOPIC) != 0)
        mqtt_subscribe(bridge->session, DEFAULT_BIRTH_TOPIC);
    if (!bridge->is_awaiting_fetch)
        start_cleanup(bridge);
    publish_queue_announce(bridge->inbox.queue, true);
    bridge->is_online_due = true;
}

static void publish_due(struct bridge *bridge)
{
    int64_t now = runtime_now(bridge->runtime);

    if (bridge->is_awaiting_fetch || bridge->cleanup)
        publish_queue_run(bridge->inbox.queue, LANE_RESULTS, bridge->session, now);
    if (bridge->is_awaiting_fetch || (bridge->cleanup && !retained_cleanup_run(bridge->cleanup)))
        return;
    inbox_subscribe(&bridge->inbox, bridge->session);
    if (bridge->cleanup)
        other_gateway_subscribe(bridge->config, bridge->session);
    stop_cleanup(bridge);
    if ((bridge->is_health_due || bridge->inbox.is_health_asked) &&
        mqtt_can_publish(bridge->session)) {
        char *payload = health_payload(bridge->health, bridge->inbox.is_health_asked);

        mqtt_publish(bridge->session, own_topic(bridge, TOPIC_HEALTH).text, payload, false);
        free(payload);
        bridge->is_health_due = bridge->inbox.is_health_asked = false;
    }
    publish_queue_run(bridge->inbox.queue, LANE_ANNOUNCEMENTS, bridge->session, now);
    event_log_publish(&bridge->inbox.events, bridge->session);
    if (bridge->is_online_due && replay_guard_is_open(&bridge->inbox.guard, now) &&
        publish_queue_is_settled(bridge->inbox.queue)) {
        mqtt_publish(bridge->session, own_topic(bridge, TOPIC_AVAILABILITY).text, PAYLOAD_ONLINE,
                     true);
        bridge->is_online_due = false;
    }
}

/* It only wakes the loop, which runs the rules before it sleeps again. */
static void on_rules_alarm(uv_timer_t *timer)
{
    ((struct bridge *)timer->data)->rules_due = NEVER;
}

static void run_rules(struct bridge *bridge)
{
    const int64_t now = runtime_now(bridge->runtime);
    const int64_t due = rules_run(bridge->inbox.rules, now);

    if (due >= bridge->rules_due)
        return;
    bridge->rules_due = due;
    uv_timer_start(&bridge->rules_alarm, on_rules_alarm, (uint64_t)later(due - now, 1), 0);
}

/* All topics that became due in one turn of the loop are published together. */
static void on_before_sleep(uv_prepare_t *handle)
{
    struct bridge *bridge = handle->data;

    run_rules(bridge);
    if (bridge->is_connected)
        publish_due(bridge);
}

static void read_clock(const struct bridge *bridge)
{
    if (!rules_need_clock(bridge->inbox.rules))
        return;

    const struct host_clock clock = host_clock_read();

    rules_set_clock(bridge->inbox.rules, &clock, runtime_now(bridge->runtime));
}

static void on_tick(uv_timer_t *timer)
{
    struct bridge *bridge = timer->data;

    read_clock(bridge);
    rules_check_silences(bridge->inbox.rules);
    display_events_tick(bridge->inbox.queue, runtime_now(bridge->runtime));
}

static void on_interval(uv_timer_t *timer)
{
    struct bridge *bridge = timer->data;

    display_events_repeat_telemetry(bridge->inbox.queue);
    bridge->is_health_due = true;
}

static void on_birth(uv_timer_t *timer)
{
    struct bridge *bridge = timer->data;

    publish_queue_announce(bridge->inbox.queue, false);
    bridge->is_online_due = true;
}

static void on_first_answers_due(uv_timer_t *timer)
{
    struct bridge *bridge = timer->data;

    publish_queue_stop_waiting(bridge->inbox.queue);
}

static void on_subscribed(void *context, const char *filter)
{
    inbox_subscribed(&((struct bridge *)context)->inbox, filter);
}

static void on_connected(void *context)
{
    struct bridge *bridge = context;

    bridge->is_connected = true;
    replay_guard_close(&bridge->inbox.guard);
    if (bridge->inbox.guard.is_broker_sound)
        inbox_subscribe(&bridge->inbox, bridge->session);
    start_publishing(bridge);
}

static void on_disconnected(void *context, __attribute__((unused)) const char *reason)
{
    struct bridge *bridge = context;

    bridge->is_connected = false;
    bridge->is_awaiting_fetch = false;
    stop_cleanup(bridge);
}

static bool is_birth(const struct bridge *bridge, const struct mqtt_message *message)
{
    const char *prefix = bridge->config->discovery_prefix;

    return prefix && !message->is_retained &&
           strcmp((const char *)message->payload.data, PAYLOAD_ONLINE) == 0 &&
           (strcmp(message->topic, discovery_status_topic(prefix).text) == 0 ||
            strcmp(message->topic, DEFAULT_BIRTH_TOPIC) == 0);
}

static void watch_for_other_gateway(struct bridge *bridge, const struct mqtt_message *message)
{
    const bool is_info_out = bridge->cleanup ? retained_cleanup_has_published(bridge->cleanup)
                                             : !bridge->is_awaiting_fetch;
    const enum repair repair = other_gateway_receive(&bridge->watch, bridge->config, message,
                                                     is_info_out, runtime_now(bridge->runtime));

    bridge->is_online_due |= repair != REPAIR_NOTHING;
    if (repair != REPAIR_EVERYTHING)
        return;

    char *payload = info_payload(bridge->inbox.queue, bridge->watch.instance);

    mqtt_publish(bridge->session, own_topic(bridge, TOPIC_INFO).text, payload, true);
    free(payload);
    publish_queue_announce(bridge->inbox.queue, true);
}

static void on_received(void *context, const struct mqtt_message *message)
{
    struct bridge *bridge = context;

    if (is_birth(bridge, message) && !uv_is_active((uv_handle_t *)&bridge->birth))
        uv_timer_start(&bridge->birth, on_birth,
                       BIRTH_DELAY_MIN + arc4random_uniform(BIRTH_DELAY_SPREAD), 0);
    if (bridge->cleanup)
        retained_cleanup_receive(bridge->cleanup, message);
    if (bridge->cleanup && retained_cleanup_saw_replay(bridge->cleanup)) {
        bridge->inbox.guard.is_broker_sound = true;
        inbox_subscribe(&bridge->inbox, bridge->session);
    }
    watch_for_other_gateway(bridge, message);
    inbox_receive(&bridge->inbox, message);
}

static void on_fetched(void *context)
{
    struct bridge *bridge = context;

    if (bridge->is_awaiting_fetch)
        start_cleanup(bridge);
    else if (bridge->cleanup)
        retained_cleanup_fetched(bridge->cleanup);
    bridge->is_awaiting_fetch = false;
}

static void open_session(struct bridge *bridge)
{
    static const struct mqtt_listener listener = {
        .connected = on_connected,
        .disconnected = on_disconnected,
        .received = on_received,
        .subscribed = on_subscribed,
        .fetched = on_fetched,
    };
    struct topic will = own_topic(bridge, TOPIC_AVAILABILITY);
    struct mqtt_options options = broker_options(&bridge->config->broker);

    bridge->inbox.guard.is_broker_sound = false;
    other_gateway_watch_start(&bridge->watch);
    options.will_topic = will.text;
    options.will_payload = PAYLOAD_OFFLINE;
    bridge->session = mqtt_open(bridge->before_sleep.loop, &options, &listener, bridge);
}

static void close_session(struct bridge *bridge)
{
    if (!bridge->session)
        return;
    if (bridge->is_connected)
        publish_queue_flush_results(bridge->inbox.queue, bridge->session);
    mqtt_close(bridge->session);
    bridge->session = NULL;
    on_disconnected(bridge, NULL);
}

/* Builds what depends on the configuration, once the runtime has taken it. */
static void take_config(struct bridge *bridge, const struct config *config)
{
    struct publish_queue *previous = bridge->inbox.queue;
    const struct site site = runtime_site(bridge->runtime);
    uint64_t interval = (uint64_t)config->telemetry_interval;

    bridge->is_awaiting_fetch |= bridge->cleanup && retained_cleanup_is_fetching(bridge->cleanup);
    stop_cleanup(bridge);
    bridge->config = config;
    rules_adopt(bridge->inbox.rules, &site, runtime_now(bridge->runtime));
    read_clock(bridge);
    bridge->inbox.queue = publish_queue_new(config, bridge->runtime, bridge->inbox.rules, previous);
    if (previous)
        publish_queue_free(previous);
    tracer_reset(&bridge->inbox.tracer, config, bridge->runtime, &bridge->session);
    health_free(bridge->health);
    bridge->health = health_new(config, bridge->runtime);
    uv_timer_start(&bridge->interval, on_interval, interval, interval);
    uv_timer_start(&bridge->first_answers, on_first_answers_due, FIRST_ANSWER_WAIT, 0);

    /* A gateway without displays may still have old topics to clear. But one that was only
     * installed, and never configured, must not connect: it could have the client id of a real
     * gateway on another machine, and the broker would throw that one off. */
    if (bridge->is_connected)
        start_publishing(bridge);
    else if (!bridge->session && (config->display_count || config->broker.is_given))
        open_session(bridge);
}

struct bridge *bridge_open(uv_loop_t *loop, const struct config *config, bool is_tracing)
{
    struct bridge *bridge = memory_allocate(1, sizeof *bridge);
    uv_timer_t *timers[] = {&bridge->tick, &bridge->interval, &bridge->birth,
                            &bridge->first_answers, &bridge->rules_alarm};

    for (size_t i = 0; i < ARRAY_LENGTH(timers); i++) {
        uv_timer_init(loop, timers[i]);
        timers[i]->data = bridge;
    }
    uv_timer_start(&bridge->tick, on_tick, SECOND, SECOND);
    uv_prepare_init(loop, &bridge->before_sleep);
    bridge->before_sleep.data = bridge;
    uv_prepare_start(&bridge->before_sleep, on_before_sleep);

    bridge->runtime = runtime_open(loop, config,
                                   &(struct runtime_options){.mode = LINE_POLLING,
                                                             .is_tracing = is_tracing,
                                                             .listener = &display_events_listener,
                                                             .context = &bridge->inbox});
    bridge->inbox = (struct inbox){
        .runtime = bridge->runtime, .complaints_since = LONG_AGO, .loss_logged_at = LONG_AGO};
    bridge->inbox.rules = rules_new(&display_events_rules_listener, &bridge->inbox);
    bridge->rules_due = NEVER;
    event_log_init(&bridge->inbox.events);
    take_config(bridge, config);
    return bridge;
}

void bridge_reload(struct bridge *bridge, const struct config *config)
{
    runtime_reload(bridge->runtime, config);
    if (!broker_config_equal(&bridge->config->broker, &config->broker))
        close_session(bridge);
    take_config(bridge, config);
}

static void on_handle_closed(uv_handle_t *handle)
{
    struct bridge *bridge = handle->data;

    if (--bridge->open_handles == 0)
        free(bridge);
}

void bridge_close(struct bridge *bridge)
{
    void *handles[] = {&bridge->before_sleep, &bridge->tick,          &bridge->interval,
                       &bridge->birth,        &bridge->first_answers, &bridge->rules_alarm};

    runtime_close(bridge->runtime);
    close_session(bridge);
    publish_queue_free(bridge->inbox.queue);
    rules_free(bridge->inbox.rules);
    event_log_release(&bridge->inbox.events);
    health_free(bridge->health);
    bridge->open_handles = ARRAY_LENGTH(handles);
    for (size_t i = 0; i < ARRAY_LENGTH(handles); i++)
        uv_close(handles[i], on_handle_closed);
}

bool bridge_is_connected(const struct bridge *bridge)
{
    return bridge->is_connected;
}

size_t bridge_count_online(const struct bridge *bridge)
{
    size_t count = 0;

    for (size_t i = 0; i < bridge->config->display_count; i++)
        count += display_availability(runtime_display(bridge->runtime, i)) == AVAILABILITY_ONLINE;
    return count;
}
