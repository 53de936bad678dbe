/* The `groups` section. */
#include <stdlib.h>
#include <strings.h>

#include "base/memory.h"
#include "base/nearest.h"
#include "gateway/config/reader.h"

#define STAGGER_MAX (10 * MILLISECONDS_PER_MINUTE)

struct indexed_display {
    const char *id;
    size_t position;                       /* in the configuration's displays */
    const struct group_config *last_group; /* that it joined */
};

/* The displays, sorted by id. */
struct display_index {
    struct indexed_display *displays;
    size_t count;
};

static int compare_ids(const void *first, const void *second)
{
    return strcasecmp(((const struct indexed_display *)first)->id,
                      ((const struct indexed_display *)second)->id);
}

static struct display_index make_index(const struct config *config)
{
    struct display_index index = {
        .displays = memory_allocate(config->display_count, sizeof *index.displays),
        .count = config->display_count,
    };

    for (size_t i = 0; i < index.count; i++)
        index.displays[i] = (struct indexed_display){.id = config->displays[i].id, .position = i};
    qsort(index.displays, index.count, sizeof *index.displays, compare_ids);
    return index;
}

static struct indexed_display *find_display(const struct display_index *index, const char *id)
{
    struct indexed_display wanted = {.id = id};

    return bsearch(&wanted, index->displays, index->count, sizeof wanted, compare_ids);
}

static void report_unknown_id(struct reader *reader, const struct display_index *index,
                              const struct node *item)
{
    struct nearest nearest = {.word = item->text};

    for (size_t i = 0; i < index->count && !problems_are_full(reader->problems); i++)
        nearest_consider(&nearest, index->displays[i].id);
    problems_add(reader->problems, item->place, "there is no display \"%.64s\"%s", item->text,
                 nearest.best ? nearest_hint(&nearest)
                              : "; a group lists ids from \"displays\", and no other groups");
}

static void add_member(struct reader *reader, const struct display_index *index,
                       const struct node *item, struct group_config *group)
{
    const char *id;

    if (!node_text(item, &id, reader->problems))
        return;

    struct indexed_display *display = find_display(index, id);

    if (!display) {
        report_unknown_id(reader, index, item);
    } else if (display->last_group == group) {
        problems_add(reader->problems, item->place, "\"%.64s\" is in this group twice; remove one",
                     id);
    } else {
        display->last_group = group;
        group->members[group->member_count++] = display->position;
    }
}

static void read_members(struct reader *reader, const struct display_index *index,
                         const struct node *entry, struct group_config *group)
{
    size_t known_problems = reader->problems->count;
    const struct node *items;
    size_t count = reader_items(reader, node_find(entry, "displays"), &items);

    group->members = pool_allocate(&reader->config->pool, count, sizeof *group->members);
    for (size_t i = 0; i < count; i++)
        add_member(reader, index, &items[i], group);
    if (group->member_count == 0 && reader->problems->count == known_problems)
        problems_add(reader->problems, entry->place,
                     "the group \"%.64s\" has no member; add \"displays: [ID, ID]\" to it",
                     group->id);
}

static void read_group(struct reader *reader, const struct display_index *index,
                       const struct node *entry, struct group_config *group)
{
    static const char *const keys[] = {
        "displays",    "name",  "area", "broadcast", "power_on_stagger",
        "modbus_unit", "hours", "keep", NULL};

    group->id = reader_id(reader, entry);
    group->name = group->id;
    if (find_display(index, group->id))
        problems_add(reader->problems, entry->place,
                     "\"%.64s\" is already the id of a display; give the group another", group->id);
    if (entry->type == NODE_MAP)
        node_check_keys(entry, keys, reader->problems);
    reader_line(reader, node_find(entry, "name"), TITLE_SIZE, &group->name);
    reader_line(reader, node_find(entry, "area"), TITLE_SIZE, &group->area);
    node_boolean(node_find(entry, "broadcast"), &group->broadcast, reader->problems);
    node_duration(node_find(entry, "power_on_stagger"), 0, STAGGER_MAX, &group->power_on_stagger,
                  reader->problems);
    read_members(reader, index, entry, group);
}

void groups_read(struct reader *reader, const struct node *section)
{
    struct config *config = reader->config;
    struct display_index index = make_index(config);

    config->group_count = reader_count_ids(reader, section);
    config->groups = pool_allocate(&config->pool, config->group_count, sizeof *config->groups);
    for (size_t i = 0; i < config->group_count; i++)
        read_group(reader, &index, &section->children[i], &config->groups[i]);
    free(index.displays);
}
