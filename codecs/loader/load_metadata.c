/* Loads what a setting means to a person, from the vocabulary and the setting's own keys. */
#include <ctype.h>
#include <string.h>

#include "base/text.h"
#include "codecs/loader/loader.h"

#define TITLE_SIZE 128
#define HEADING "section "

const char *const metadata_keys[] = {
    "title",       "unit",           "icon",          "device_class",  "state_class",
    "category",    "rare",           "section",       "barrier",       "invalidates",
    "settle_time", "power_effect",   "void_when_off", "pause",         "check_before_off",
    "reset",       "pause_after_on", "timeout",       "timeout_of_on", "per_unit",
    NULL};

static const char *const sections[] = {
    "main",      "remote", "status",     "picture", "panel_care", "sound",
    "power",     "menu",   "connectors", "pip",     "video_wall", "clock",
    "schedules", "other",  "resets",     "about",   "network",    NULL};

static void load_text(struct loader *loader, const struct node *node, const char **text)
{
    const char *given;

    if (!node_text(node, &given, loader->problems))
        return;
    if (strlen(given) >= NAME_SIZE) {
        problems_add(loader->problems, node->place, "\"%s\" is too long; the limit is %d bytes",
                     node->key, NAME_SIZE - 1);
        return;
    }

    char *copy = pool_copy_text(loader->pool, given);

    text_clean(copy);
    *text = *copy ? copy : NULL;
}

static void load_keys(struct loader *loader, const struct node *map, struct metadata *metadata)
{
    static const char *const categories[] = {
        [CATEGORY_PRIMARY] = "primary",
        [CATEGORY_LIGHT] = "light",
        [CATEGORY_CONFIG] = "config",
        [CATEGORY_DIAGNOSTIC] = "diagnostic",
        NULL,
    };
    size_t category;
    size_t section;

    load_text(loader, node_find(map, "title"), &metadata->title);
    load_text(loader, node_find(map, "unit"), &metadata->unit);
    load_text(loader, node_find(map, "icon"), &metadata->icon);
    load_text(loader, node_find(map, "device_class"), &metadata->device_class);
    load_text(loader, node_find(map, "state_class"), &metadata->state_class);
    if (node_choice(node_find(map, "category"), categories, &category, loader->problems))
        metadata->category = (enum category)category;
    if (node_choice(node_find(map, "section"), sections, &section, loader->problems))
        metadata->section = sections[section];
    node_boolean(node_find(map, "rare"), &metadata->is_rare, loader->problems);
    node_boolean(node_find(map, "per_unit"), &metadata->is_per_unit, loader->problems);
}

/* The section under whose heading the vocabulary has the entry. */
static const char *section_of_entry(const struct node *vocabulary, const struct node *entry)
{
    while (entry > vocabulary->children && strncmp(entry->key, HEADING, strlen(HEADING)) != 0)
        entry--;
    for (size_t i = 0; sections[i]; i++) {
        if (strcmp(entry->key + strlen(HEADING), sections[i]) == 0)
            return sections[i];
    }
    return "other";
}

static const char *section_by_kind(const struct setting *setting)
{
    if (setting->is_reset)
        return "resets";
    if (setting->kind == KIND_KEY)
        return "remote";
    if (setting->is_writable)
        return "other";
    return setting->operation->poll == POLL_IDENTITY ? "about" : "status";
}

static const char *title_from_name(struct pool *pool, const char *name)
{
    char *title = pool_copy_text(pool, name);

    for (char *mark = strchr(title, '_'); mark; mark = strchr(mark, '_'))
        *mark = ' ';
    title[0] = (char)toupper((unsigned char)title[0]);
    return title;
}

const struct metadata *load_metadata(struct loader *loader, const struct node *node, unsigned slot,
                                     const struct setting *setting)
{
    struct metadata *metadata = pool_allocate(loader->pool, 1, sizeof *metadata);
    const struct node *entry = node_find(loader->vocabulary, node->key);
    char title[TITLE_SIZE];

    if (setting->is_writable)
        metadata->category = CATEGORY_CONFIG;
    else if (setting->operation->poll > POLL_SENSORS)
        metadata->category = CATEGORY_DIAGNOSTIC;
    if (setting_is_fault_flag(setting)) {
        metadata->category = CATEGORY_DIAGNOSTIC;
        metadata->device_class = "problem";
    }
    metadata->section =
        entry ? section_of_entry(loader->vocabulary, entry) : section_by_kind(setting);
    node_check_keys(entry, metadata_keys, loader->problems);
    load_keys(loader, entry, metadata);
    load_keys(loader, node, metadata);
    if (!metadata->title)
        metadata->title = title_from_name(loader->pool, setting->name);
    else if (slot && loader_fill_slot(title, sizeof title, metadata->title, slot))
        metadata->title = pool_copy_text(loader->pool, title);
    return metadata;
}
