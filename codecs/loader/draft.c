#include "codecs/loader/draft.h"

#include <fnmatch.h>
#include <strings.h>

#include "base/nearest.h"
#include "codecs/items.h"

static bool has_key(const struct node *map, const char *key)
{
    for (size_t i = 0; map && map->type == NODE_MAP && i < map->count; i++) {
        if (strcasecmp(map->children[i].key, key) == 0)
            return true;
    }
    return false;
}

/* Replaces the entries of `map` that `over` has too, and adds the rest apart from `except`. An
 * empty entry in `over` thus removes a key. */
static void overlay(struct pool *pool, struct node *map, const struct node *over,
                    const char *except)
{
    struct node *entries = pool_allocate(pool, map->count + over->count, sizeof *entries);
    size_t count = 0;

    for (size_t i = 0; i < map->count; i++) {
        if (!has_key(over, map->children[i].key))
            entries[count++] = map->children[i];
    }
    for (size_t i = 0; i < over->count; i++) {
        if (over->children[i].type != NODE_EMPTY && strcasecmp(over->children[i].key, except) != 0)
            entries[count++] = over->children[i];
    }
    map->type = NODE_MAP;
    map->place = over->place;
    map->children = entries;
    map->count = count;
}

static void add_examples(struct pool *pool, struct node *list, const struct node *more)
{
    struct node *items = pool_allocate(pool, list->count + items_count(more), sizeof *items);

    for (size_t i = 0; i < list->count; i++)
        items[i] = list->children[i];
    for (size_t i = 0; i < items_count(more); i++)
        items[list->count++] = *items_at(more, i);
    list->type = NODE_LIST;
    list->children = items;
}

struct draft_operation *draft_new_operation(struct draft *draft, const struct node *node,
                                            struct problems *problems)
{
    static const char *const keys[] = {
        "get",         "set",          "settings",    "poll",          "coding",   "get_data",
        "report_data", "refusal_data", "reply_codes", "slots",         "set_data", "requires",
        "examples",    "shared",       "pause",       "code_per_slot", "select",   "select_data",
        "apart",       "fallback",     "also_sets",   "long_count",    "timeout",  "read",
        "write",       "report",       "accepted",    "refused",       "not_now",  "standby_get",
        NULL,
    };
    const struct node *settings = node_find(node, "settings");

    if (node->type != NODE_EMPTY && !node_check_keys(node, keys, problems))
        return NULL;
    if (settings && !node_is_map(settings, problems))
        return NULL;
    if (!settings || settings->count == 0 || settings->count > OPERATION_SETTINGS_MAX) {
        problems_add(problems, (settings ? settings : node)->place,
                     "a command needs from 1 to %d \"settings\", as in "
                     "settings: {volume: {range: [0, 100]}}",
                     OPERATION_SETTINGS_MAX);
        return NULL;
    }

    struct draft_operation *operation = pool_allocate(&draft->pool, 1, sizeof *operation);

    operation->node = node;
    for (; operation->setting_count < settings->count; operation->setting_count++)
        operation->settings[operation->setting_count] =
            settings->children[operation->setting_count];
    add_examples(&draft->pool, &operation->examples, node_find(node, "examples"));
    return operation;
}

/* The index of the setting unless it is removed, or else the number of settings. */
static size_t find_in_operation(const struct draft_operation *operation, const char *name)
{
    size_t index = 0;

    while (index < operation->setting_count &&
           (operation->is_removed[index] || strcasecmp(operation->settings[index].key, name) != 0))
        index++;
    return index;
}

const struct node *draft_find_setting(const struct draft *draft, const char *name)
{
    const struct node *removed = NULL;

    for (const struct draft_operation *operation = draft->operations; operation;
         operation = operation->next) {
        for (size_t i = 0; i < operation->setting_count; i++) {
            if (strcasecmp(operation->settings[i].key, name) != 0)
                continue;
            if (!operation->is_removed[i])
                return &operation->settings[i];
            removed = &operation->settings[i];
        }
    }
    return removed;
}

static void note_change(struct draft_operation *operation, size_t index, struct place place)
{
    size_t count = operation->examples.count;

    while (count > 0 && operation->examples.children[count - 1].place.file == place.file)
        count--;
    operation->outdated_examples[index] = count;
    operation->is_changed = true;
}

/* The operation that has the setting, which is about to be altered. NULL after a problem. */
static struct draft_operation *find_inherited(struct draft *draft, const char *name,
                                              struct place place, struct problems *problems)
{
    struct nearest nearest = {.word = name};

    for (struct draft_operation *operation = draft->operations; operation;
         operation = operation->next) {
        const size_t index = find_in_operation(operation, name);

        if (index < operation->setting_count) {
            note_change(operation, index, place);
            return operation;
        }
    }
    for (const struct draft_operation *operation = draft->operations; operation;
         operation = operation->next) {
        for (size_t i = 0; i < operation->setting_count; i++) {
            if (!operation->is_removed[i])
                nearest_consider(&nearest, operation->settings[i].key);
        }
    }
    problems_add(problems, place, "no setting \"%.64s\" is inherited%s", name,
                 nearest.best ? nearest_hint(&nearest) : "; add it under \"commands\"");
    return NULL;
}

static void remove_settings(struct draft *draft, const struct node *names,
                            struct problems *problems)
{
    for (size_t i = 0; i < items_count(names); i++) {
        const struct node *item = items_at(names, i);
        const char *name;

        if (!node_text(item, &name, problems))
            continue;

        struct draft_operation *operation = find_inherited(draft, name, item->place, problems);

        if (operation)
            operation->is_removed[find_in_operation(operation, name)] = true;
    }
}

static void change_settings(struct draft *draft, const struct node *changes,
                            struct problems *problems)
{
    if (!node_is_map(changes, problems))
        return;
    for (size_t i = 0; i < changes->count; i++) {
        const struct node *change = &changes->children[i];
        struct draft_operation *operation =
            find_inherited(draft, change->key, change->place, problems);

        if (!operation || !node_is_map(change, problems))
            continue;

        struct node *setting = &operation->settings[find_in_operation(operation, change->key)];

        if (setting->type == NODE_EMPTY || node_is_map(setting, problems))
            overlay(&draft->pool, setting, change, "examples");
        add_examples(&draft->pool, &operation->examples, node_find(change, "examples"));
    }
}

static bool shares_a_setting(const struct draft_operation *old, const struct draft_operation *new)
{
    for (size_t i = 0; i < new->setting_count; i++) {
        if (find_in_operation(old, new->settings[i].key) < old->setting_count)
            return true;
    }
    return false;
}

/* The operation takes the place of the first inherited one that it replaces. */
static void add_operation(struct draft *draft, struct draft_operation *operation)
{
    struct draft_operation **link = &draft->operations;
    struct draft_operation **vacancy = NULL;

    while (*link) {
        const bool is_inherited = (*link)->node->place.file != operation->node->place.file;

        if (is_inherited && shares_a_setting(*link, operation)) {
            *link = (*link)->next;
            draft->operation_count--;
            vacancy = vacancy ? vacancy : link;
        } else {
            link = &(*link)->next;
        }
    }
    link = vacancy ? vacancy : link;
    operation->next = *link;
    *link = operation;
    draft->operation_count++;
}

static void add_operations(struct draft *draft, const struct node *list, struct problems *problems)
{
    if (!node_is_list(list, problems))
        return;
    if (draft->operation_count + list->count > PROFILE_SETTINGS_MAX) {
        problems_add(problems, list->place, "a profile can have at most %d commands",
                     PROFILE_SETTINGS_MAX);
        return;
    }
    for (size_t i = 0; i < list->count; i++) {
        struct draft_operation *operation =
            draft_new_operation(draft, &list->children[i], problems);

        if (operation)
            add_operation(draft, operation);
    }
}

void draft_add_layer(struct draft *draft, const struct node *layer, bool is_same_family,
                     struct problems *problems)
{
    static const struct node family_keys[] = {{.key = "name"}, {.key = "models"}};
    static const struct node family = {.type = NODE_MAP, .children = family_keys, .count = 2};
    const size_t known_problems = problems->count;

    if (!is_same_family)
        overlay(&draft->pool, &draft->root, &family, "");
    overlay(&draft->pool, &draft->root, layer, "commands");
    remove_settings(draft, node_find(layer, "remove"), problems);
    change_settings(draft, node_find(layer, "change"), problems);
    add_operations(draft, node_find(layer, "commands"), problems);
    draft->is_incomplete = draft->is_incomplete || problems->count > known_problems;
}

static bool has_fault_flag(const struct draft_operation *operation)
{
    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct node *setting = &operation->settings[i];

        if (!operation->is_removed[i] && fnmatch("*_fault", setting->key, FNM_CASEFOLD) == 0 &&
            node_find(setting, "type"))
            return true;
    }
    return false;
}

void draft_add_fault_summary(struct draft *draft)
{
    struct draft_operation *host = draft->operations;

    while (host && (!has_fault_flag(host) || host->setting_count == OPERATION_SETTINGS_MAX ||
                    node_find(host->node, "slots") || node_find(host->node, "set")))
        host = host->next;
    if (!host || draft_find_setting(draft, "fault"))
        return;

    const struct place place = host->node->place;
    struct node *type = pool_allocate(&draft->pool, 1, sizeof *type);

    *type = (struct node){.type = NODE_SCALAR, .place = place, .key = "type", .text = "fault"};
    host->settings[host->setting_count++] = (struct node){
        .type = NODE_MAP, .place = place, .key = "fault", .text = "", .children = type, .count = 1};
}

void draft_clear(struct draft *draft)
{
    pool_clear(&draft->pool);
    *draft = (struct draft){0};
}
