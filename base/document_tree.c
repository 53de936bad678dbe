#include "base/document_tree.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <yaml.h>

#include "base/memory.h"
#include "base/text.h"

/* A long text counts as one more value for each run of this many bytes. */
#define BYTES_PER_VALUE 64

#define MERGE_KEY "<<"
#define STANDARD_TAG_PREFIX "tag:yaml.org,2002:"

/* An alias shares the children of its anchor, but is charged as if it had copied them. */
struct anchor {
    const char *name;
    struct node node;
    size_t values;
    size_t height;
};

struct builder {
    const char *name;
    const char *text;
    struct pool *pool;
    struct problems *problems;
    yaml_parser_t parser;
    yaml_event_t event; /* the latest */
    void *anchors;      /* a search tree */
    size_t values;
    size_t deepest; /* within the node that is being read */
};

struct siblings {
    struct node *nodes;
    size_t count;
    size_t capacity;
};

static bool read_node(struct builder *builder, size_t depth, struct node *node);

static struct place place_of(const struct builder *builder, yaml_mark_t mark)
{
    return (struct place){.file = builder->name, .line = (unsigned)mark.line + 1};
}

static bool refuse(const struct builder *builder, const char *message)
{
    problems_add(builder->problems, place_of(builder, builder->event.start_mark), "%s", message);
    return false;
}

/* libyaml's descriptions are constants, so they cannot give away a password. */
static void report_syntax_error(const struct builder *builder)
{
    const yaml_parser_t *parser = &builder->parser;
    struct place place = place_of(builder, parser->problem_mark);
    char context[160] = "";

    if (!parser->problem)
        memory_require(NULL);
    if (parser->error == YAML_READER_ERROR) {
        for (size_t i = 0; i < parser->problem_offset && builder->text[i]; i++)
            place.line += builder->text[i] == '\n';
        problems_add(builder->problems, place, "an invisible control character; remove it");
        return;
    }
    /* The scanner notices an open quote or a missing colon only lines later. */
    if (parser->context && parser->error == YAML_SCANNER_ERROR)
        place = place_of(builder, parser->context_mark);
    else if (parser->context)
        text_format(context, sizeof context, " %s from line %u", parser->context,
                    place_of(builder, parser->context_mark).line);
    problems_add(builder->problems, place,
                 "not valid YAML (%s%s); check the indentation, write \"key: value\" with a space, "
                 "and put quotes around a value that holds punctuation",
                 parser->problem, context);
}

static bool advance(struct builder *builder)
{
    yaml_event_delete(&builder->event);
    if (yaml_parser_parse(&builder->parser, &builder->event))
        return true;
    report_syntax_error(builder);
    return false;
}

static bool charge(struct builder *builder, size_t values, size_t depth)
{
    struct place place = place_of(builder, builder->event.start_mark);

    builder->values += values;
    if (depth > builder->deepest)
        builder->deepest = depth;
    if (depth > DOCUMENT_DEPTH_MAX)
        problems_add(
            builder->problems, place,
            "nested deeper than the limit of %d levels; check the brackets and indentation",
            DOCUMENT_DEPTH_MAX);
    else if (builder->values > DOCUMENT_VALUES_MAX)
        problems_add(builder->problems, place,
                     "more than the limit of %d keys and values, counting what each alias stands "
                     "for; use fewer",
                     DOCUMENT_VALUES_MAX);
    else
        return true;
    return false;
}

static void siblings_add(struct siblings *siblings, const struct node *node)
{
    if (siblings->count == siblings->capacity) {
        siblings->capacity = siblings->capacity * 2 + 8;
        siblings->nodes = memory_resize(siblings->nodes, siblings->capacity, sizeof *node);
    }
    siblings->nodes[siblings->count++] = *node;
}

static void adopt(struct builder *builder, struct node *parent, const struct siblings *siblings)
{
    struct node *children = pool_allocate(builder->pool, siblings->count, sizeof *children);

    for (size_t i = 0; i < siblings->count; i++)
        children[i] = siblings->nodes[i];
    parent->children = children;
    parent->count = siblings->count;
}

static int compare_anchors(const void *first, const void *second)
{
    return strcmp(((const struct anchor *)first)->name, ((const struct anchor *)second)->name);
}

static int compare_keys(const void *first, const void *second)
{
    return strcasecmp(((const struct node *)first)->key, ((const struct node *)second)->key);
}

static void keep_item(__attribute__((unused)) void *item)
{
}

static bool read_alias(struct builder *builder, size_t depth, struct node *node)
{
    struct anchor wanted = {.name = (const char *)builder->event.data.alias.anchor};
    struct anchor *const *found = tfind(&wanted, &builder->anchors, compare_anchors);

    if (!found)
        return refuse(builder, "\"*\" starts an alias, but no anchor of that name ends above it; "
                               "put quotes around a value that starts with \"*\"");
    *node = (*found)->node;
    node->place = place_of(builder, builder->event.start_mark);
    return charge(builder, (*found)->values, depth + (*found)->height);
}

static bool read_scalar(struct builder *builder, struct node *node)
{
    const char *value = (const char *)builder->event.data.scalar.value;
    size_t length = builder->event.data.scalar.length;
    bool is_plain = builder->event.data.scalar.plain_implicit;

    if (!text_is_utf8((struct bytes){(const uint8_t *)value, length}))
        return refuse(builder, "this text holds a NUL; remove the escape, or use single quotes");
    if (is_plain && (!*value || strcmp(value, "~") == 0 || strcasecmp(value, "null") == 0)) {
        node->exact_text = *value ? pool_copy_text(builder->pool, value) : "";
        return true;
    }
    node->type = NODE_SCALAR;
    node->text = text_trim(pool_copy_text(builder->pool, value));
    node->exact_text =
        strlen(node->text) == length ? node->text : pool_copy_text(builder->pool, value);
    return charge(builder, length / BYTES_PER_VALUE, 0);
}

static bool read_list(struct builder *builder, size_t depth, struct node *node)
{
    struct siblings items = {0};
    struct node item;
    bool is_read;

    while ((is_read = advance(builder)) && builder->event.type != YAML_SEQUENCE_END_EVENT) {
        is_read = read_node(builder, depth + 1, &item);
        if (!is_read)
            break;
        siblings_add(&items, &item);
    }
    node->type = NODE_LIST;
    adopt(builder, node, &items);
    free(items.nodes);
    return is_read;
}

static bool read_entry(struct builder *builder, size_t depth, struct node *entry)
{
    struct node key;

    if (!read_node(builder, depth, &key))
        return false;
    if (key.type == NODE_LIST || key.type == NODE_MAP) {
        problems_add(builder->problems, key.place,
                     "a key must be plain text; put quotes around text with brackets or braces");
        return false;
    }
    if (!advance(builder) || !read_node(builder, depth, entry))
        return false;
    entry->key = key.type == NODE_EMPTY ? key.exact_text : key.text;
    entry->place = key.place;
    return true;
}

/* Returns the entry that has this key in `seen`, which is `entry` itself if the key is new. */
static const struct node *claim_key(void **seen, const struct node *entry)
{
    return *(const struct node **)memory_require(tsearch(entry, seen, compare_keys));
}

static void merge(struct builder *builder, const struct node *entry, void **seen,
                  struct siblings *kept)
{
    const struct node *maps = entry->type == NODE_LIST ? entry->children : entry;
    size_t count = entry->type == NODE_LIST ? entry->count : 1;

    for (const struct node *map = maps; map < maps + count; map++) {
        if (map->type != NODE_MAP && map->type != NODE_EMPTY) {
            problems_add(builder->problems, entry->place,
                         "\"<<\" takes the alias of a section, as in \"<<: *common\"");
            return;
        }
        for (size_t i = 0; i < map->count; i++) {
            if (!tfind(&map->children[i], seen, compare_keys))
                siblings_add(kept, claim_key(seen, &map->children[i]));
        }
    }
}

/* Bare words in braces may be the pieces of a password without quotes, so they are not shown. */
static void report_repeated_key(const struct builder *builder, const struct node *entry,
                                const struct node *first)
{
    if (entry->type == NODE_EMPTY && entry->place.line == first->place.line)
        problems_add(builder->problems, entry->place, "a key is repeated on this line; remove one");
    else
        problems_add(builder->problems, entry->place,
                     "\"%.64s\" is repeated from line %u; remove or rename one of the two",
                     entry->key, first->place.line);
}

/* A map's own keys win over merged ones wherever they stand, so they are all claimed first. */
static void resolve_entries(struct builder *builder, const struct siblings *entries,
                            struct node *map)
{
    struct siblings kept = {0};
    void *seen = NULL;

    for (size_t i = 0; i < entries->count; i++)
        claim_key(&seen, &entries->nodes[i]);
    for (size_t i = 0; i < entries->count; i++) {
        const struct node *entry = &entries->nodes[i];
        const struct node *first = claim_key(&seen, entry);

        if (strcmp(entry->key, MERGE_KEY) == 0)
            merge(builder, entry, &seen, &kept);
        else if (first == entry)
            siblings_add(&kept, entry);
        else
            report_repeated_key(builder, entry, first);
    }
    adopt(builder, map, &kept);
    tdestroy(seen, keep_item);
    free(kept.nodes);
}

static bool read_map(struct builder *builder, size_t depth, struct node *node)
{
    struct siblings entries = {0};
    struct node entry;
    bool is_read;

    while ((is_read = advance(builder)) && builder->event.type != YAML_MAPPING_END_EVENT) {
        is_read = read_entry(builder, depth + 1, &entry);
        if (!is_read)
            break;
        siblings_add(&entries, &entry);
    }
    node->type = NODE_MAP;
    resolve_entries(builder, &entries, node);
    free(entries.nodes);
    return is_read;
}

static bool read_content(struct builder *builder, size_t depth, struct node *node)
{
    /* A map's and a list's events start with the same two members as a scalar's. */
    const char *tag = (const char *)builder->event.data.scalar.tag;

    if (tag && strncmp(tag, STANDARD_TAG_PREFIX, strlen(STANDARD_TAG_PREFIX)) != 0)
        return refuse(builder,
                      "tags such as !secret and !include are not supported; write the "
                      "value itself, in quotes if it starts with \"!\", or use \"password_file\"");
    if (!charge(builder, 1, depth))
        return false;
    if (builder->event.type == YAML_SEQUENCE_START_EVENT)
        return read_list(builder, depth, node);
    if (builder->event.type == YAML_MAPPING_START_EVENT)
        return read_map(builder, depth, node);
    return read_scalar(builder, node);
}

/* Reads the node that starts at the latest event. The depth limit bounds the recursion. */
static bool read_node(struct builder *builder, size_t depth, struct node *node)
{
    struct place place = place_of(builder, builder->event.start_mark);

    *node = (struct node){.type = NODE_EMPTY, .place = place, .text = "", .exact_text = ""};
    if (builder->event.type == YAML_ALIAS_EVENT)
        return read_alias(builder, depth, node);
    if (!builder->event.data.scalar.anchor)
        return read_content(builder, depth, node);

    struct anchor *anchor = pool_allocate(builder->pool, 1, sizeof *anchor);
    size_t values_before = builder->values;
    size_t deepest_before = builder->deepest;

    anchor->name = pool_copy_text(builder->pool, (const char *)builder->event.data.scalar.anchor);
    builder->deepest = depth;
    if (!read_content(builder, depth, node))
        return false;
    anchor->node = *node;
    anchor->values = builder->values - values_before;
    anchor->height = builder->deepest - depth;

    /* A later anchor of the same name replaces the earlier one. */
    *(void **)memory_require(tsearch(anchor, &builder->anchors, compare_anchors)) = anchor;
    return charge(builder, 0, deepest_before);
}

/* Documents without content, as a stray "---" makes, do not count. */
static bool read_stream(struct builder *builder, struct node *root)
{
    while (advance(builder)) {
        struct place start = place_of(builder, builder->event.start_mark);
        struct node content;

        if (builder->event.type == YAML_STREAM_END_EVENT)
            return true;
        if (builder->event.type != YAML_DOCUMENT_START_EVENT)
            continue;
        if (!advance(builder) || !read_node(builder, 0, &content))
            return false;
        if (root->type == NODE_EMPTY)
            *root = content;
        else if (content.type != NODE_EMPTY)
            problems_add(builder->problems, start,
                         "a second YAML document starts here; remove the \"---\" to join the two");
    }
    return false;
}

bool document_tree_build(const char *name, const char *text, struct pool *pool, struct node *root,
                         struct problems *problems)
{
    struct builder builder = {.name = name, .text = text, .pool = pool, .problems = problems};

    *root = (struct node){.place = {.file = name, .line = 1}, .text = "", .exact_text = ""};
    if (!yaml_parser_initialize(&builder.parser))
        memory_require(NULL);
    yaml_parser_set_input_string(&builder.parser, (const unsigned char *)text, strlen(text));

    bool is_built = read_stream(&builder, root);

    tdestroy(builder.anchors, keep_item);
    yaml_event_delete(&builder.event);
    yaml_parser_delete(&builder.parser);
    return is_built;
}
