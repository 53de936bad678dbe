#include "gateway/bridge/retained_cleanup.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "gateway/bridge/info.h"

#define POWER "power"

/* Ids searched in one fetch: few enough for a broker's queue, enough to be quick. */
#define BATCH_IDS 8

/* A limit on the topics collected for one batch of ids. Real leftovers are far fewer. */
#define BATCH_TOPICS_MAX 16384

/* The new bridge/info is fetched this many times, to see whether the broker sets the retain flag.
 * One fetch is no proof: ioBroker may echo a client's own message once, late and with that flag. */
#define ECHO_FETCHES 2

struct topic_list {
    char **topics;
    size_t count;
};

enum stage {
    STAGE_RECORD, /* fetching bridge/info */
    STAGE_STATES, /* fetching the states that this run goes on from */
    STAGE_SEARCH, /* fetching and clearing the leftovers, a batch at a time */
    STAGE_ECHO,   /* fetching the new bridge/info, for the replay guard to see */
};

struct retained_cleanup {
    const struct runtime *runtime;
    enum stage stage;
    const struct publish_queue *queue;
    struct mqtt_session *session;
    const char *instance;
    bool is_fetching;
    bool has_record; /* the broker replayed a bridge/info */
    unsigned echoes; /* how often it sent the new one with the retain flag */
    unsigned echo_fetches;
    size_t voided; /* how many of the displays void_states has looked at */
    struct topic_list void_states;
    struct leftovers leftovers;
    size_t searched; /* how many of the leftover ids */

    /* For the batch. */
    struct topic_list filters;
    struct topic_list wanted; /* sorted */
    struct topic_list entities;
    struct topic_list others;
    size_t cleared;
};

static void add_topic(void *context, const char *topic)
{
    struct topic_list *list = context;

    list->topics = memory_resize(list->topics, list->count + 1, sizeof(char *));
    list->topics[list->count++] = memory_copy_text(topic);
}

static void free_topics(struct topic_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->topics[i]);
    free(list->topics);
    *list = (struct topic_list){0};
}

static int compare_topics(const void *first, const void *second)
{
    return strcmp(*(const char *const *)first, *(const char *const *)second);
}

static struct topic info_topic(const struct retained_cleanup *cleanup)
{
    return topic_make(cleanup->queue->config->broker.base_topic, TOPIC_BRIDGE, NULL, TOPIC_INFO);
}

static void fetch(struct retained_cleanup *cleanup, struct topic topic)
{
    const char *filter = topic.text;

    cleanup->is_fetching = true;
    mqtt_fetch_retained(cleanup->session, &filter, 1);
}

struct retained_cleanup *retained_cleanup_new(const struct publish_queue *queue,
                                              const struct runtime *runtime,
                                              struct mqtt_session *session, const char *instance)
{
    struct retained_cleanup *cleanup = memory_allocate(1, sizeof *cleanup);

    *cleanup = (struct retained_cleanup){
        .queue = queue, .runtime = runtime, .session = session, .instance = instance};
    fetch(cleanup, info_topic(cleanup));
    return cleanup;
}

void retained_cleanup_free(struct retained_cleanup *cleanup)
{
    if (!cleanup)
        return;
    leftovers_free(&cleanup->leftovers);
    free_topics(&cleanup->filters);
    free_topics(&cleanup->wanted);
    free_topics(&cleanup->entities);
    free_topics(&cleanup->others);
    free_topics(&cleanup->void_states);
    free(cleanup);
}

bool retained_cleanup_is_fetching(const struct retained_cleanup *cleanup)
{
    return cleanup->is_fetching;
}

bool retained_cleanup_has_published(const struct retained_cleanup *cleanup)
{
    return cleanup->stage == STAGE_ECHO;
}

bool retained_cleanup_saw_replay(const struct retained_cleanup *cleanup)
{
    return cleanup->has_record || cleanup->echoes >= ECHO_FETCHES;
}

static bool is_wanted(const struct retained_cleanup *cleanup, const char *topic)
{
    const struct topic_list *wanted = &cleanup->wanted;

    return wanted->count &&
           bsearch(&topic, wanted->topics, wanted->count, sizeof(char *), compare_topics);
}

/* NULL for a topic outside this batch, such as a retained command or one of an earlier batch. */
static struct topic_list *list_for(struct retained_cleanup *cleanup, const char *topic)
{
    for (size_t i = 0; i < cleanup->filters.count; i++) {
        if (topic_matches(cleanup->filters.topics[i], topic))
            return strcmp(strrchr(topic, '/'), "/config") == 0 ? &cleanup->entities
                                                               : &cleanup->others;
    }
    return NULL;
}

static enum screen_match screen_at(const struct retained_cleanup *cleanup, size_t index)
{
    return cleanup->leftovers.screens ? cleanup->leftovers.screens[index] : SCREEN_UNRECORDED;
}

static bool may_be_in_standby(const struct retained_cleanup *cleanup, size_t index)
{
    const struct device_publisher *publisher = &cleanup->queue->publishers[index];

    return screen_at(cleanup, index) == SCREEN_SAME &&
           display_availability(publisher->display) != AVAILABILITY_ONLINE &&
           !display_is_off(publisher->display);
}

static void take_state(const struct retained_cleanup *cleanup, const struct mqtt_message *message)
{
    const struct publish_queue *queue = cleanup->queue;
    struct topic_parts parts;

    if (!topic_split(queue->config->broker.base_topic, message->topic, &parts) || !parts.setting ||
        !text_equal(parts.leaf, TOPIC_STATE))
        return;

    const struct device_publisher *publisher = publish_queue_find(queue, parts.id);

    if (!publisher || !publisher->display)
        return;

    const size_t index = (size_t)(publisher - queue->publishers);
    const char *state = (const char *)message->payload.data;
    const struct setting *own = exposed_find_own(publisher->device.exposed, parts.setting);

    if (own && own->index == OWN_PROBLEM) {
        if (text_equal(state, problem_name(PROBLEM_FAILED_TO_START)) &&
            screen_at(cleanup, index) == SCREEN_SAME)
            display_assume_failed_start(publisher->display);
    } else if (own) {
        rules_recall(queue->rules, index, (enum own_setting)own->index, state);
    } else if (text_equal(parts.setting, POWER) && text_equal(state, VALUE_OFF) &&
               may_be_in_standby(cleanup, index)) {
        display_assume_off(publisher->display, runtime_now(cleanup->runtime));
    }
}

void retained_cleanup_receive(struct retained_cleanup *cleanup, const struct mqtt_message *message)
{
    if (!cleanup->is_fetching || !message->is_retained)
        return;
    if (cleanup->stage == STAGE_SEARCH) {
        struct topic_list *list = list_for(cleanup, message->topic);

        if (list && list->count < BATCH_TOPICS_MAX && !is_wanted(cleanup, message->topic))
            add_topic(list, message->topic);
    } else if (cleanup->stage == STAGE_STATES) {
        take_state(cleanup, message);
    } else if (strcmp(message->topic, info_topic(cleanup).text) != 0) {
        return;
    } else if (cleanup->stage == STAGE_ECHO) {
        cleanup->echoes++;
    } else {
        leftovers_free(&cleanup->leftovers);
        cleanup->leftovers = info_find_leftovers(cleanup->queue, message->payload);
        cleanup->has_record = true;
    }
}

static void fetch_filters(struct retained_cleanup *cleanup)
{
    const struct topic_list *filters = &cleanup->filters;

    cleanup->is_fetching = true;
    mqtt_fetch_retained(cleanup->session, (const char *const *)filters->topics, filters->count);
}

/* Returns false if no state is wanted. */
static bool fetch_states(struct retained_cleanup *cleanup)
{
    const struct config *config = cleanup->queue->config;
    const char *base = config->broker.base_topic;
    const unsigned awaited = rules_awaited_states(cleanup->queue->rules);
    struct topic_list *filters = &cleanup->filters;

    for (size_t i = 0; i < config->display_count && !filters->count; i++) {
        if (!may_be_in_standby(cleanup, i))
            continue;
        add_topic(filters, topic_make(base, "+", own_settings[OWN_PROBLEM].name, TOPIC_STATE).text);
        add_topic(filters, topic_make(base, "+", POWER, TOPIC_STATE).text);
    }
    for (size_t i = 0; i < OWN_COUNT; i++) {
        if (awaited & OWN_BIT(i))
            add_topic(filters, topic_make(base, "+", own_settings[i].name, TOPIC_STATE).text);
    }
    if (filters->count)
        fetch_filters(cleanup);
    return filters->count > 0;
}

void retained_cleanup_fetched(struct retained_cleanup *cleanup)
{
    cleanup->is_fetching = false;
    free_topics(&cleanup->filters);
    free_topics(&cleanup->wanted);
    if (cleanup->stage == STAGE_STATES)
        rules_end_recall(cleanup->queue->rules);
    if (cleanup->stage == STAGE_RECORD && fetch_states(cleanup))
        cleanup->stage = STAGE_STATES;
    else if (cleanup->stage != STAGE_ECHO)
        cleanup->stage = STAGE_SEARCH;
}

static void add_filters(const struct retained_cleanup *cleanup, const char *id,
                        struct topic_list *filters)
{
    const struct device device = {.base_topic = cleanup->queue->config->broker.base_topic,
                                  .prefix = cleanup->leftovers.prefix,
                                  .id = id};

    add_topic(filters, topic_make(device.base_topic, id, "+", TOPIC_STATE).text);
    add_topic(filters, topic_make(device.base_topic, id, NULL, TOPIC_AVAILABILITY).text);
    add_topic(filters, topic_make(device.base_topic, id, NULL, TOPIC_META).text);
    if (device.prefix)
        add_topic(filters, discovery_filter(&device).text);
}

static void search_next_batch(struct retained_cleanup *cleanup)
{
    struct topic_list *wanted = &cleanup->wanted;
    struct topic_list *filters = &cleanup->filters;

    for (size_t i = 0; i < BATCH_IDS && cleanup->searched < cleanup->leftovers.count; i++) {
        const char *id = cleanup->leftovers.ids[cleanup->searched++];
        const struct device_publisher *publisher = publish_queue_find(cleanup->queue, id);

        add_filters(cleanup, id, filters);
        if (publisher)
            device_publisher_list_topics(publisher, add_topic, wanted);
    }
    if (wanted->count)
        qsort(wanted->topics, wanted->count, sizeof(char *), compare_topics);
    fetch_filters(cleanup);
}

/* Returns whether the list is now empty. */
static bool replace_topics(struct retained_cleanup *cleanup, struct topic_list *list,
                           const char *payload)
{
    while (list->count && mqtt_can_publish(cleanup->session)) {
        char *topic = list->topics[--list->count];

        mqtt_publish(cleanup->session, topic, payload, true);
        free(topic);
        cleanup->cleared += !*payload;
    }
    return list->count == 0;
}

/* An id may now name another screen than in the last run. This replaces its retained states with
 * None, and returns true once all such ids are done. */
static bool void_states(struct retained_cleanup *cleanup)
{
    while (replace_topics(cleanup, &cleanup->void_states, VALUE_UNKNOWN)) {
        if (cleanup->voided == cleanup->queue->config->display_count)
            return true;
        if (screen_at(cleanup, cleanup->voided) == SCREEN_OTHER)
            device_publisher_list_states(&cleanup->queue->publishers[cleanup->voided], add_topic,
                                         &cleanup->void_states);
        cleanup->voided++;
    }
    return false;
}

/* Returns true once the fetches have shown whether the broker sets the retain flag. */
static bool fetch_echoes(struct retained_cleanup *cleanup)
{
    if (retained_cleanup_saw_replay(cleanup) || cleanup->echo_fetches == ECHO_FETCHES)
        return true;
    cleanup->echo_fetches++;
    fetch(cleanup, info_topic(cleanup));
    return false;
}

bool retained_cleanup_run(struct retained_cleanup *cleanup)
{
    if (cleanup->is_fetching)
        return false;
    if (cleanup->stage == STAGE_ECHO)
        return fetch_echoes(cleanup);

    /* Remove the entity before clearing its state, or Home Assistant would log the empty state as
     * an error. */
    if (!replace_topics(cleanup, &cleanup->entities, "") ||
        !replace_topics(cleanup, &cleanup->others, "") || !void_states(cleanup))
        return false;
    if (cleanup->searched < cleanup->leftovers.count) {
        search_next_batch(cleanup);
        return false;
    }

    char *payload = info_payload(cleanup->queue, cleanup->instance);

    mqtt_publish(cleanup->session, info_topic(cleanup).text, payload, true);
    free(payload);
    if (cleanup->cleared)
        log_info("cleared %zu retained topics that have left the configuration", cleanup->cleared);
    cleanup->stage = STAGE_ECHO;
    return fetch_echoes(cleanup);
}
