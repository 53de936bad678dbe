#include "gateway/bridge/retained_cleanup.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "base/memory.h"
#include "gateway/bridge/info.h"

/* Ids searched in one fetch: few enough for a broker's queue, enough to be quick. */
#define BATCH_IDS 8

/* Far more than a batch's profiles could have left. */
#define BATCH_TOPICS_MAX 16384

struct topic_list {
    char **topics;
    size_t count;
};

struct retained_cleanup {
    const struct publish_queue *queue;
    struct mqtt_session *session;
    bool is_fetching;
    bool has_record; /* bridge/info has been fetched */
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

struct retained_cleanup *retained_cleanup_new(const struct publish_queue *queue,
                                              struct mqtt_session *session)
{
    struct retained_cleanup *cleanup = memory_allocate(1, sizeof *cleanup);

    *cleanup = (struct retained_cleanup){.queue = queue, .session = session, .is_fetching = true};

    struct topic topic = info_topic(cleanup);
    const char *filter = topic.text;

    mqtt_fetch_retained(session, &filter, 1);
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
    free(cleanup);
}

bool retained_cleanup_is_fetching(const struct retained_cleanup *cleanup)
{
    return cleanup->is_fetching;
}

static bool is_wanted(const struct retained_cleanup *cleanup, const char *topic)
{
    const struct topic_list *wanted = &cleanup->wanted;

    return wanted->count &&
           bsearch(&topic, wanted->topics, wanted->count, sizeof(char *), compare_topics);
}

/* Replays of the lasting subscriptions come along too, and in a flood so may an earlier batch. */
static struct topic_list *list_for(struct retained_cleanup *cleanup, const char *topic)
{
    for (size_t i = 0; i < cleanup->filters.count; i++) {
        if (topic_matches(cleanup->filters.topics[i], topic))
            return strcmp(strrchr(topic, '/'), "/config") == 0 ? &cleanup->entities
                                                               : &cleanup->others;
    }
    return NULL;
}

void retained_cleanup_receive(struct retained_cleanup *cleanup, const struct mqtt_message *message)
{
    if (!cleanup->is_fetching || !message->is_retained)
        return;
    if (cleanup->has_record) {
        struct topic_list *list = list_for(cleanup, message->topic);

        if (list && list->count < BATCH_TOPICS_MAX && !is_wanted(cleanup, message->topic))
            add_topic(list, message->topic);
    } else if (strcmp(message->topic, info_topic(cleanup).text) == 0) {
        leftovers_free(&cleanup->leftovers);
        cleanup->leftovers = info_find_leftovers(cleanup->queue, message->payload);
    }
}

void retained_cleanup_fetched(struct retained_cleanup *cleanup)
{
    cleanup->is_fetching = false;
    cleanup->has_record = true;
    free_topics(&cleanup->filters);
    free_topics(&cleanup->wanted);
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
    cleanup->is_fetching = true;
    mqtt_fetch_retained(cleanup->session, (const char *const *)filters->topics, filters->count);
}

/* Returns whether the list is now empty. */
static bool clear_topics(struct retained_cleanup *cleanup, struct topic_list *list)
{
    while (list->count && mqtt_can_publish(cleanup->session)) {
        char *topic = list->topics[--list->count];

        mqtt_publish(cleanup->session, topic, "", true);
        free(topic);
        cleanup->cleared++;
    }
    return list->count == 0;
}

bool retained_cleanup_run(struct retained_cleanup *cleanup)
{
    /* An entity goes before its state, or Home Assistant would log the empty state as an error. */
    if (cleanup->is_fetching || !clear_topics(cleanup, &cleanup->entities) ||
        !clear_topics(cleanup, &cleanup->others))
        return false;
    if (cleanup->searched < cleanup->leftovers.count) {
        search_next_batch(cleanup);
        return false;
    }

    char *payload = info_payload(cleanup->queue);

    mqtt_publish(cleanup->session, info_topic(cleanup).text, payload, true);
    free(payload);
    if (cleanup->cleared)
        log_info("cleared %zu retained topics that have left the configuration", cleanup->cleared);
    return true;
}
