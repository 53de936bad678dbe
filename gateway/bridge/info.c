#include "gateway/bridge/info.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "gateway/bridge/payload_parts.h"

#define DISPLAYS "displays"
#define GROUPS "groups"
#define PREFIX "discovery_prefix"
#define DIGEST "topics_digest"
#define INSTANCE "instance"

/* How many displays a summary names. */
#define NAMED_MAX 3

/* A hash of the names of an id's retained topics. If it is the same in the next run, the broker
 * need not be searched for leftovers under that id. */
struct digest {
    char text[17];
};

static void hash_topic(void *hash, const char *topic)
{
    *(uint64_t *)hash = text_hash(*(uint64_t *)hash, text_bytes(topic));
}

static struct digest digest_of(struct device_publisher *publisher)
{
    struct digest digest;

    if (!publisher->topics_digest) {
        publisher->topics_digest = TEXT_HASH_START;
        device_publisher_list_topics(publisher, hash_topic, &publisher->topics_digest);
    }
    text_format(digest.text, sizeof digest.text, "%016" PRIx64, publisher->topics_digest);
    return digest;
}

static void describe_publisher(cJSON *object, struct device_publisher *publisher)
{
    const struct config *config = publisher->config;

    json_add_text(object, "name", publisher->device.name);
    if (publisher->display) {
        const struct display_config *display = display_config(publisher->display);

        json_add_text(object, "profile", display->exposed.profile->id);
        json_add_text(object, "port", config->lines[display->line].port.name);
        cJSON_AddNumberToObject(object, "address", display->address);
    } else {
        json_add_members(object, config, group_config(publisher->group));
    }
    json_add_text(object, DIGEST, digest_of(publisher).text);
}

char *info_payload(const struct publish_queue *queue, const char *instance)
{
    cJSON *info = cJSON_CreateObject();

    json_add_text(info, "version", VERSION);
    json_add_text(info, INSTANCE, instance);
    json_add_text(info, PREFIX, queue->config->discovery_prefix);
    json_add_text(info, DIGEST, digest_of(queue->gateway).text);

    cJSON *displays = cJSON_AddObjectToObject(info, DISPLAYS);
    cJSON *groups = cJSON_AddObjectToObject(info, GROUPS);

    for (struct device_publisher *publisher = queue->publishers; publisher != queue->gateway;
         publisher++)
        describe_publisher(
            cJSON_AddObjectToObject(publisher->display ? displays : groups, publisher->device.id),
            publisher);
    return json_finish(info);
}

static bool has_own_display(const cJSON *displays, const struct config *config)
{
    for (size_t i = 0; i < config->display_count; i++) {
        const struct display_config *display = &config->displays[i];
        const cJSON *record = cJSON_GetObjectItemCaseSensitive(displays, display->id);

        if (text_equal(json_text(record, "port"), config->lines[display->line].port.name))
            return true;
    }
    return false;
}

static void name_displays(const cJSON *displays, struct info_summary *summary)
{
    char *text = summary->displays;
    const size_t size = sizeof summary->displays;
    const size_t count = summary->display_count;
    const cJSON *record = displays->child;

    text_copy(text, size, count ? "the display" : INFO_NO_DISPLAYS);
    text_append(text, size, "%s", count > 1 ? "s" : "");
    for (size_t i = 0; record && i < NAMED_MAX; i++, record = record->next)
        text_append(text, size, "%s %.64s", i ? "," : "", record->string);
    if (count > NAMED_MAX)
        text_append(text, size, " and %zu more", count - NAMED_MAX);
    text_clean(text);
}

bool info_summarise(struct bytes payload, const struct config *config, struct info_summary *summary)
{
    struct error ignored;
    cJSON *info = json_parse(payload, &ignored);
    const cJSON *displays = cJSON_GetObjectItemCaseSensitive(info, DISPLAYS);
    const char *instance = json_text(info, INSTANCE) ? json_text(info, INSTANCE) : "";
    const bool is_record = json_text(info, "version") && cJSON_IsObject(displays);

    if (is_record) {
        summary->instance =
            text_hash(TEXT_HASH_START, (struct bytes){.data = (const uint8_t *)instance,
                                                      .length = strcspn(instance, ".")});
        summary->display_count = (size_t)cJSON_GetArraySize(displays);
        name_displays(displays, summary);
        summary->has_own_display = config && has_own_display(displays, config);
    }
    cJSON_Delete(info);
    return is_record;
}

/* The record comes from the broker, and a wildcard in it would reach other gateways' topics. */
static bool is_plain(const char *text, const char *forbidden, size_t size)
{
    return text && *text && strlen(text) < size && !strpbrk(text, forbidden);
}

static enum screen_match match_screen(const struct device_publisher *publisher, const cJSON *record)
{
    const struct display_config *display = display_config(publisher->display);
    const cJSON *address = cJSON_GetObjectItemCaseSensitive(record, "address");
    bool is_same =
        text_equal(json_text(record, "port"), publisher->config->lines[display->line].port.name) &&
        text_equal(json_text(record, "profile"), display->exposed.profile->id) &&
        cJSON_IsNumber(address) && address->valueint == (int)display->address;

    return is_same ? SCREEN_SAME : SCREEN_OTHER;
}

static void compare_id(const struct publish_queue *queue, const char *id, const cJSON *record,
                       struct leftovers *leftovers)
{
    if (!is_plain(id, "+#/", ID_SIZE))
        return;

    struct device_publisher *publisher = publish_queue_find(queue, id);

    if (publisher && publisher->display)
        leftovers->screens[publisher - queue->publishers] = match_screen(publisher, record);
    if (publisher && text_equal(json_text(record, DIGEST), digest_of(publisher).text))
        return;
    leftovers->ids = memory_resize(leftovers->ids, leftovers->count + 1, sizeof(char *));
    leftovers->ids[leftovers->count++] = memory_copy_text(id);
}

struct leftovers info_find_leftovers(const struct publish_queue *queue, struct bytes earlier)
{
    static const char *const sections[] = {DISPLAYS, GROUPS};
    struct leftovers leftovers = {0};
    struct error error;
    cJSON *info = json_parse(earlier, &error);
    const cJSON *record;

    if (!info) {
        log_warning("the retained bridge/info is replaced, and topics of removed displays may stay "
                    "on the broker, because %s",
                    error.text);
        return leftovers;
    }
    leftovers.screens = memory_allocate(queue->count, sizeof *leftovers.screens);
    if (is_plain(json_text(info, PREFIX), "+#", BASE_TOPIC_SIZE))
        leftovers.prefix = memory_copy_text(json_text(info, PREFIX));
    for (size_t i = 0; i < ARRAY_LENGTH(sections); i++) {
        const cJSON *section = cJSON_GetObjectItemCaseSensitive(info, sections[i]);

        cJSON_ArrayForEach(record, section) compare_id(queue, record->string, record, &leftovers);
    }
    compare_id(queue, TOPIC_BRIDGE, info, &leftovers);
    cJSON_Delete(info);
    return leftovers;
}

void leftovers_free(struct leftovers *leftovers)
{
    for (size_t i = 0; i < leftovers->count; i++)
        free(leftovers->ids[i]);
    free(leftovers->ids);
    free(leftovers->prefix);
    free(leftovers->screens);
    *leftovers = (struct leftovers){0};
}
