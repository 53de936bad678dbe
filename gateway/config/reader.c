#include "gateway/config/reader.h"

#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "mqtt/topics/topics.h"

#define INTERVAL_MAX (168 * MILLISECONDS_PER_HOUR)
#define ID_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"

const struct node *reader_require(struct reader *reader, const struct node *map, const char *key,
                                  const char *example)
{
    const struct node *entry = node_find(map, key);

    if (!entry)
        problems_add(reader->problems, map->place, "\"%.64s\" has no \"%s\"; add \"%s: %s\" to it",
                     map->key, key, key, example);
    return entry;
}

const char *reader_id(struct reader *reader, const struct node *entry)
{
    const char *id = entry->key;

    if (!*id || strlen(id) >= ID_SIZE)
        problems_add(reader->problems, entry->place, "an id must have 1 to %d characters",
                     ID_SIZE - 1);
    else if (strpbrk(id, "+#/"))
        problems_add(reader->problems, entry->place,
                     "the id \"%s\" becomes one level of a topic, so it cannot hold \"/\" or the "
                     "wildcards \"+\" and \"#\"; use letters, digits, \"_\" and \"-\"",
                     id);
    else if (id[strspn(id, ID_CHARACTERS)])
        problems_add(reader->problems, entry->place,
                     "the id \"%s\" may hold only the letters a to z, digits, \"_\" and \"-\"; "
                     "other text belongs in \"name\"",
                     id);
    else if (strcasecmp(id, TOPIC_BRIDGE) == 0)
        problems_add(reader->problems, entry->place,
                     "the id \"%s\" is reserved for the gateway itself; choose another", id);
    return pool_copy_text(&reader->config->pool, id);
}

/* Unicode's non-characters: U+FDD0 to U+FDEF, and the last two of each plane. */
static bool starts_with_non_character(const uint8_t *text)
{
    if (text[0] == 0xEF && text[1] == 0xB7)
        return text[2] >= 0x90 && text[2] <= 0xAF;
    if (text[0] == 0xEF)
        return text[1] == 0xBF && text[2] >= 0xBE;
    return text[0] >= 0xF0 && (text[1] & 0x0F) == 0x0F && text[2] == 0xBF && text[3] >= 0xBE;
}

/* A broker hangs up if a topic, client id or user name holds a character that is not printable. */
static bool is_printable(const char *text, const char *cleaned)
{
    if (strcmp(text, cleaned) != 0)
        return false;
    for (; *text; text++) {
        if (starts_with_non_character((const uint8_t *)text))
            return false;
    }
    return true;
}

bool reader_line(struct reader *reader, const struct node *node, size_t size, const char **text)
{
    const char *typed;

    if (!node_text(node, &typed, reader->problems) || !*typed)
        return false;
    if (strlen(typed) >= size) {
        problems_add(reader->problems, node->place, "\"%.64s\" is too long; the limit is %zu bytes",
                     node->key, size - 1);
        return false;
    }

    char *cleaned = pool_copy_text(&reader->config->pool, typed);

    text_clean(cleaned);
    if (!is_printable(typed, cleaned)) {
        problems_add(reader->problems, node->place,
                     "\"%.64s\" holds a line break or an unprintable character; remove it",
                     node->key);
        return false;
    }
    *text = cleaned;
    return true;
}

static const char *find_topic_fault(const char *topic)
{
    if (strpbrk(topic, "+#"))
        return "cannot hold the wildcards \"+\" and \"#\"; remove them";
    if (topic[0] == '$')
        return "cannot start with \"$\", which belongs to the broker; remove it";
    if (topic[0] == '/' || topic[strlen(topic) - 1] == '/' || strstr(topic, "//"))
        return "has an empty level; write \"/\" only between two words";
    return NULL;
}

bool config_check_base_topic(const char *name, const char *topic, struct error *error)
{
    char cleaned[BASE_TOPIC_SIZE];

    if (!*topic || !text_copy(cleaned, sizeof cleaned, topic))
        return error_set(error, "%s must have 1 to %d bytes", name, BASE_TOPIC_SIZE - 1);
    text_clean(cleaned);

    const char *fault = is_printable(topic, cleaned) ? find_topic_fault(topic)
                                                     : "holds an unprintable character; remove it";

    return !fault || error_set(error, "%s %s", name, fault);
}

void reader_topic(struct reader *reader, const struct node *node, const char **topic)
{
    const char *text;

    if (!reader_line(reader, node, BASE_TOPIC_SIZE, &text))
        return;

    const char *fault = find_topic_fault(text);

    if (fault)
        problems_add(reader->problems, node->place, "\"%s\" %s", node->key, fault);
    else
        *topic = text;
}

void reader_interval(struct reader *reader, const struct node *node, int64_t *interval)
{
    node_duration(node, 1, INTERVAL_MAX, interval, reader->problems);
}

void reader_poll(struct reader *reader, const struct node *section, struct poll_config *poll)
{
    static const char *const keys[] = {"status", "sensors", "settings", NULL};

    if (section && section->type == NODE_SCALAR) {
        problems_add(reader->problems, section->place,
                     "\"poll\" takes a time for each class, as in "
                     "\"poll: {status: 5s, sensors: 30s, settings: 5m}\"");
        return;
    }
    node_check_keys(section, keys, reader->problems);
    reader_interval(reader, node_find(section, "status"), &poll->status);
    reader_interval(reader, node_find(section, "sensors"), &poll->sensors);
    reader_interval(reader, node_find(section, "settings"), &poll->settings);
}

size_t reader_items(struct reader *reader, const struct node *node, const struct node **items)
{
    *items = node;
    if (!node)
        return 0;
    if (node->type == NODE_SCALAR)
        return 1;
    if (!node_is_list(node, reader->problems))
        return 0;
    *items = node->children;
    return node->count;
}

size_t reader_count_ids(struct reader *reader, const struct node *section)
{
    if (!section)
        return 0;
    if (section->type != NODE_LIST)
        return node_is_map(section, reader->problems) ? section->count : 0;
    if (section->count > 0)
        problems_add(
            reader->problems, section->place,
            "\"%s\" is not a list; start each entry with its id, as in \"lobby:\", in place "
            "of the dash",
            section->key);
    return 0;
}
