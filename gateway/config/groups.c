/* The `groups` section. */
#include <stdlib.h>
#include <strings.h>

#include "base/memory.h"
#include "base/nearest.h"
#include "base/text.h"
#include "gateway/config/reader.h"

#define STAGGER_MAX (10 * MILLISECONDS_PER_MINUTE)

struct candidate {
    const char *id;
    size_t index;                          /* in the configuration's displays */
    const struct group_config *last_group; /* that it joined */
};

/* The displays, sorted by id. */
struct roster {
    struct candidate *candidates;
    size_t count;
};

static int compare_ids(const void *first, const void *second)
{
    return strcasecmp(((const struct candidate *)first)->id,
                      ((const struct candidate *)second)->id);
}

static struct roster make_roster(const struct config *config)
{
    struct roster roster = {
        .candidates = memory_allocate(config->display_count, sizeof *roster.candidates),
        .count = config->display_count,
    };

    for (size_t i = 0; i < roster.count; i++)
        roster.candidates[i] = (struct candidate){.id = config->displays[i].id, .index = i};
    qsort(roster.candidates, roster.count, sizeof *roster.candidates, compare_ids);
    return roster;
}

static struct candidate *find_candidate(const struct roster *roster, const char *id)
{
    struct candidate wanted = {.id = id};

    return bsearch(&wanted, roster->candidates, roster->count, sizeof wanted, compare_ids);
}

static void report_stranger(struct reader *reader, const struct roster *roster,
                            const struct node *item)
{
    struct nearest nearest = {.word = item->text};

    for (size_t i = 0; i < roster->count && !problems_are_full(reader->problems); i++)
        nearest_consider(&nearest, roster->candidates[i].id);
    problems_add(reader->problems, item->place, "there is no display \"%.64s\"%s", item->text,
                 nearest.best ? nearest_hint(&nearest)
                              : "; a group lists ids from \"displays\", and no other groups");
}

static void add_member(struct reader *reader, const struct roster *roster, const struct node *item,
                       struct group_config *group)
{
    const char *id;

    if (!node_text(item, &id, reader->problems))
        return;

    struct candidate *candidate = find_candidate(roster, id);

    if (!candidate) {
        report_stranger(reader, roster, item);
    } else if (candidate->last_group == group) {
        problems_add(reader->problems, item->place, "\"%.64s\" is in this group twice; remove one",
                     id);
    } else {
        candidate->last_group = group;
        group->members[group->member_count++] = candidate->index;
    }
}

static void read_members(struct reader *reader, const struct roster *roster,
                         const struct node *entry, struct group_config *group)
{
    size_t known_problems = reader->problems->count;
    const struct node *items;
    size_t count = reader_items(reader, node_find(entry, "displays"), &items);

    group->members = pool_allocate(&reader->config->pool, count, sizeof *group->members);
    for (size_t i = 0; i < count; i++)
        add_member(reader, roster, &items[i], group);
    if (group->member_count == 0 && reader->problems->count == known_problems)
        problems_add(reader->problems, entry->place,
                     "the group \"%.64s\" has no member; add \"displays: [ID, ID]\" to it",
                     group->id);
}

/* The member's own setting of the same name and kind, if it offers one. */
static const struct setting *find_counterpart(const struct exposed_settings *member,
                                              const struct setting *setting)
{
    const struct setting *own = setting->operation->profile == member->profile
                                    ? setting
                                    : profile_find_setting(member->profile, setting->name);

    return own && own->kind == setting->kind && exposed_has(member, own) ? own : NULL;
}

static bool offers_label(const struct exposed_settings *member, const struct setting *input,
                         const char *label)
{
    for (size_t i = 0; input && i < input->label_count; i++) {
        if (text_equal(input->labels[i], label))
            return exposed_label(member, input, i) != NULL;
    }
    return false;
}

static void narrow_inputs(struct exposed_settings *exposed, const struct setting *input,
                          const struct exposed_settings *member)
{
    const struct setting *own = find_counterpart(member, input);
    bool has_any = false;

    for (size_t i = 0; i < input->label_count; i++) {
        if (!offers_label(member, own, input->labels[i]))
            exposed->input_names[i] = NULL;
        has_any = has_any || exposed->input_names[i];
    }
    if (!has_any)
        exposed->is_hidden[input->index] = true;
}

static void expose_settings(struct config *config, struct group_config *group)
{
    const struct profile *profile = config->displays[group->members[0]].exposed.profile;
    const struct setting *input = profile_find_setting(profile, "input");
    struct exposed_settings *exposed = &group->exposed;

    *exposed = (struct exposed_settings){
        .profile = profile,
        .is_hidden = pool_allocate(&config->pool, profile->setting_count, sizeof(bool)),
        .is_read_only = true,
    };
    if (input && input->label_count) {
        exposed->input_names = pool_allocate(&config->pool, input->label_count, sizeof(char *));
        for (size_t i = 0; i < input->label_count; i++)
            exposed->input_names[i] = input->labels[i];
    }
    for (size_t i = 0; i < group->member_count; i++) {
        const struct exposed_settings *member = &config->displays[group->members[i]].exposed;

        exposed->is_read_only = exposed->is_read_only && member->is_read_only;
        for (size_t j = 0; j < profile->setting_count; j++)
            exposed->is_hidden[j] = exposed->is_hidden[j] || profile->settings[j].is_reset ||
                                    !find_counterpart(member, &profile->settings[j]);
        if (exposed->input_names)
            narrow_inputs(exposed, input, member);
    }
}

static void read_group(struct reader *reader, const struct roster *roster, const struct node *entry,
                       struct group_config *group)
{
    static const char *const keys[] = {"displays",         "name", "area", "broadcast",
                                       "power_on_stagger", NULL};

    group->id = reader_id(reader, entry);
    group->name = group->id;
    if (find_candidate(roster, group->id))
        problems_add(reader->problems, entry->place,
                     "\"%.64s\" is already the id of a display; give the group another", group->id);
    if (entry->type == NODE_MAP)
        node_check_keys(entry, keys, reader->problems);
    reader_line(reader, node_find(entry, "name"), TITLE_SIZE, &group->name);
    reader_line(reader, node_find(entry, "area"), TITLE_SIZE, &group->area);
    node_boolean(node_find(entry, "broadcast"), &group->broadcast, reader->problems);
    node_duration(node_find(entry, "power_on_stagger"), 0, STAGGER_MAX, &group->power_on_stagger,
                  reader->problems);
    read_members(reader, roster, entry, group);
}

void groups_read(struct reader *reader, const struct node *section)
{
    struct config *config = reader->config;
    struct roster roster = make_roster(config);

    config->group_count = reader_count_ids(reader, section);
    config->groups = pool_allocate(&config->pool, config->group_count, sizeof *config->groups);
    for (size_t i = 0; i < config->group_count; i++)
        read_group(reader, &roster, &section->children[i], &config->groups[i]);
    free(roster.candidates);
}

void groups_expose_settings(struct config *config)
{
    for (size_t i = 0; i < config->group_count; i++)
        expose_settings(config, &config->groups[i]);
}
