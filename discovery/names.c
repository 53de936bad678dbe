#include "discovery/names.h"

/* The replacements for SHA256_Init and its kin load a provider, which costs megabytes. */
#define OPENSSL_SUPPRESS_DEPRECATED
#include <openssl/sha.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "discovery/entities.h"

/* With this, the longest base topic, id and setting still fit in an entity id. */
#define BASE_SLUG_MAX 32

#define LOWER_CASE_AND_DIGITS "abcdefghijklmnopqrstuvwxyz0123456789"

/* Lower-case letters and digits, in words joined by "_": all that an entity id can hold. */
static struct name slug_of(const char *text)
{
    struct name slug = {.text = ""};
    size_t length = 0;
    bool is_after_word = false;

    for (; *text && length + 2 < sizeof slug.text; text++) {
        char letter = (char)(*text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text);

        if ((letter < 'a' || letter > 'z') && (letter < '0' || letter > '9')) {
            is_after_word = length > 0;
            continue;
        }
        if (is_after_word)
            slug.text[length++] = '_';
        slug.text[length++] = letter;
        is_after_word = false;
    }
    return slug;
}

struct hash names_hash(const char *text)
{
    unsigned char digest[SHA256_DIGEST_LENGTH];
    struct hash hash;
    SHA256_CTX context;

    SHA256_Init(&context);
    SHA256_Update(&context, text, strlen(text));
    SHA256_Final(digest, &context);
    text_format(hash.text, sizeof hash.text, "%02x%02x%02x%02x", digest[0], digest[1], digest[2],
                digest[3]);
    return hash;
}

struct name names_node(struct hash base_hash, const char *id)
{
    struct name node;

    text_format(node.text, sizeof node.text, "display2mqtt_%s_%s", base_hash.text, id);
    return node;
}

/* A profile may name keys "Vol+" and "Vol-", or "▲". Their place in the list keeps them apart. */
static struct name key_slug(const struct setting *setting, size_t key)
{
    struct name slug = slug_of(setting->labels[key]);
    bool is_ambiguous = slug.text[0] == '\0';

    for (size_t i = 0; i < key && !is_ambiguous; i++)
        is_ambiguous = text_equal(slug.text, slug_of(setting->labels[i]).text);
    if (is_ambiguous)
        text_append(slug.text, sizeof slug.text, "%sno_%zu", slug.text[0] ? "_" : "", key + 1);
    return slug;
}

struct name names_object(const struct device *device, const struct entity *entity)
{
    const struct setting *setting = entity_setting(device, entity);
    const char *otherwise = device->type == DEVICE_GATEWAY ? "connection" : "failed_command";
    struct name object;

    text_copy(object.text, sizeof object.text, setting ? setting->name : otherwise);
    if (setting && setting->kind == KIND_KEY)
        text_append(object.text, sizeof object.text, "_%s", key_slug(setting, entity->key).text);
    return object;
}

/* Each gateway has a base topic of its own, so it keeps the same id on two gateways apart. */
static struct name gateway_slug(const char *base_topic)
{
    struct name slug = slug_of(base_topic);
    bool is_faithful = base_topic[strspn(base_topic, LOWER_CASE_AND_DIGITS "/_-")] == '\0';

    if (!is_faithful || slug.text[0] == '\0' || strlen(slug.text) > BASE_SLUG_MAX)
        text_format(slug.text + strnlen(slug.text, BASE_SLUG_MAX), sizeof(struct hash) + 1, "_%s",
                    names_hash(base_topic).text);
    return slug;
}

struct name names_entity_id(const struct device *device, const struct entity *entity)
{
    bool is_gateway = device->type == DEVICE_GATEWAY;
    bool shows_gateway = is_gateway || !text_equal(device->base_topic, NAMES_PLAIN_BASE_TOPIC);
    bool shows_hash = device->has_twin || slug_of(device->id).text[0] == '\0';
    struct name words;
    struct name id;

    text_format(words.text, sizeof words.text, "%s %s %s %s",
                shows_gateway ? gateway_slug(device->base_topic).text : "",
                is_gateway ? "" : device->id, shows_hash ? names_hash(device->id).text : "",
                names_object(device, entity).text);
    text_format(id.text, sizeof id.text, "%s.%s", platform_name(entity_platform(device, entity)),
                slug_of(words.text).text);
    return id;
}

struct slugged_device {
    char *slug;
    struct device *device;
};

static int compare_slugs(const void *first, const void *second)
{
    return strcmp(((const struct slugged_device *)first)->slug,
                  ((const struct slugged_device *)second)->slug);
}

void discovery_mark_twins(struct device *devices, size_t count)
{
    struct slugged_device *sorted = memory_allocate(count, sizeof *sorted);

    for (size_t i = 0; i < count; i++)
        sorted[i] = (struct slugged_device){
            .slug = memory_copy_text(slug_of(devices[i].id).text),
            .device = &devices[i],
        };
    qsort(sorted, count, sizeof *sorted, compare_slugs);

    /* Both get a hash: if either kept the plain ids, they might be those that Home Assistant has
     * already given to the other, and a media player would steer the wrong display. */
    for (size_t i = 1; i < count; i++)
        if (compare_slugs(&sorted[i - 1], &sorted[i]) == 0)
            sorted[i - 1].device->has_twin = sorted[i].device->has_twin = true;

    for (size_t i = 0; i < count; i++)
        free(sorted[i].slug);
    free(sorted);
}

static struct topic config_topic(const struct device *device, const char *platform,
                                 const char *object)
{
    struct topic topic;

    text_format(topic.text, sizeof topic.text, "%s/%s/%s/%s/config", device->prefix, platform,
                names_node(names_hash(device->base_topic), device->id).text, object);
    return topic;
}

struct topic discovery_topic(const struct device *device, const struct entity *entity)
{
    return config_topic(device, platform_name(entity_platform(device, entity)),
                        names_object(device, entity).text);
}

struct topic discovery_filter(const struct device *device)
{
    return config_topic(device, "+", "+");
}

struct topic discovery_status_topic(const char *prefix)
{
    struct topic topic;

    text_format(topic.text, sizeof topic.text, "%s/status", prefix);
    return topic;
}
