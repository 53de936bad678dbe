#include "gateway/setup/edit.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "gateway/config/display_files.h"
#include "gateway/setup/entry.h"
#include "gateway/setup/store.h"

#define TYPED_BY_A_PERSON "%s, which a person has written and the page never changes"

struct section {
    const char *name;
    size_t merged;           /* its index in struct display_files */
    const char *stand_in_id; /* for a name that gives no id; NULL if setup adds the entries */
    const char *const *keys; /* that can be edited; NULL for all */
};

static const struct section sections[MERGED_COUNT] = {
    {"displays", MERGED_DISPLAYS, NULL,
     (const char *const[]){"name", "area", "port", "address", "inputs", "labels", "keep", "hours",
                           "watts", "wake", NULL}},
    {"groups", MERGED_GROUPS, "group",
     (const char *const[]){"name", "area", "displays", "power_on_stagger", "keep", "hours", NULL}},
    {"hours", MERGED_HOURS, "hours", NULL},
};

/* The entries of all files, as they are written there. */
struct survey {
    const char *path;
    struct document *main;
    struct display_files files;
};

static bool survey_open(struct survey *survey, const char *path, struct error *error)
{
    struct problems problems = {0};

    *survey = (struct survey){.path = path, .main = document_load(path, &problems)};
    if (survey->main)
        display_files_read(&survey->files, path, document_root(survey->main),
                           &(struct config_draft){0}, &problems);

    const bool is_read = !problems.count || error_set(error, "%s", problems.messages[0]);

    problems_clear(&problems);
    return is_read;
}

static void survey_close(struct survey *survey)
{
    display_files_clear(&survey->files);
    document_free(survey->main);
}

static const struct section *find_section(const char *name, struct error *error)
{
    for (size_t i = 0; i < ARRAY_LENGTH(sections); i++) {
        if (text_equal(name, sections[i].name))
            return &sections[i];
    }
    error_set(error, "only displays, groups and hours can be edited");
    return NULL;
}

static const struct node *find_entry(const struct survey *survey, size_t merged, const char *id)
{
    const struct merged_section *all = &survey->files.merged[merged];

    for (size_t i = 0; i < all->count; i++) {
        if (strcasecmp(all->entries[i].key, id) == 0)
            return &all->entries[i];
    }
    return NULL;
}

static cJSON *values_of(const struct node *entry)
{
    return entry && entry->type == NODE_MAP ? entry_from_node(entry) : cJSON_CreateObject();
}

static char *format_node(const struct section *section, const struct node *entry)
{
    cJSON *values = values_of(entry);
    char *text = entry_format(section->name, entry->key, values);

    cJSON_Delete(values);
    return text;
}

static bool is_editable(const struct survey *survey, const struct section *section,
                        const struct node *entry)
{
    char *file = entry_path(survey->path, section->name, entry->key);
    char *text = format_node(section, entry);
    const bool is_ours = text_equal(file, entry->place.file) && store_file_holds(file, text);

    free(text);
    free(file);
    return is_ours;
}

/* A display that is alone in ID.yaml can be removed whoever wrote that file. */
static bool is_removable(const struct survey *survey, const struct section *section,
                         const struct node *entry)
{
    return section->merged == MERGED_DISPLAYS ? store_has_own_file(survey->path, entry->key)
                                              : is_editable(survey, section, entry);
}

static const char *name_of(const struct node *entry)
{
    const struct node *name = node_find(entry, "name");

    return name && *name->text ? name->text : entry->key;
}

static cJSON *describe(const struct survey *survey, const struct section *section,
                       const struct node *entry)
{
    cJSON *object = cJSON_CreateObject();
    cJSON *values = values_of(section->keys ? NULL : entry);

    for (const char *const *key = section->keys; key && *key; key++) {
        const struct node *node = node_find(entry, *key);

        if (node)
            cJSON_AddItemToObject(values, *key, entry_from_node(node));
    }
    cJSON_AddItemToObject(object, "values", values);
    json_add_text(object, "file", entry->place.file);
    cJSON_AddBoolToObject(object, "editable", is_editable(survey, section, entry));
    cJSON_AddBoolToObject(object, "removable", is_removable(survey, section, entry));
    return object;
}

static void add_inputs(cJSON *displays, const struct config *config)
{
    for (size_t i = 0; i < config->display_count; i++) {
        const struct display_config *display = &config->displays[i];
        const struct setting *input = profile_find_setting(display->exposed.profile, "input");
        cJSON *labels = cJSON_AddArrayToObject(
            cJSON_GetObjectItemCaseSensitive(displays, display->id), "inputs");

        for (size_t j = 0; labels && input && j < input->label_count; j++)
            cJSON_AddItemToArray(labels, cJSON_CreateString(input->labels[j]));
    }
}

cJSON *edit_list(const char *path, struct error *error)
{
    struct survey survey;
    struct config *config = survey_open(&survey, path, error)
                                ? store_load(path, &(struct config_draft){0}, error)
                                : NULL;
    cJSON *list = config ? cJSON_CreateObject() : NULL;

    for (size_t i = 0; list && i < ARRAY_LENGTH(sections); i++) {
        const struct merged_section *all = &survey.files.merged[sections[i].merged];
        cJSON *entries = cJSON_AddObjectToObject(list, sections[i].name);

        for (size_t j = 0; j < all->count; j++)
            cJSON_AddItemToObject(entries, all->entries[j].key,
                                  describe(&survey, &sections[i], &all->entries[j]));
    }
    if (list)
        add_inputs(cJSON_GetObjectItem(list, "displays"), config);
    config_free(config);
    survey_close(&survey);
    return list;
}

static cJSON *add_mistake(cJSON *mistakes, const char *key, const char *message)
{
    cJSON *mistake = cJSON_CreateObject();

    json_add_text(mistake, "key", key);
    json_add_text(mistake, "message", message);
    cJSON_AddItemToArray(mistakes, mistake);
    return mistake;
}

/* The draft is not on the disk, so a line in it is told as the key of `entry` that it belongs to.
 */
static void add_problem(cJSON *mistakes, const char *message, const char *file,
                        const struct node *entry)
{
    const size_t length = strlen(file);
    const char *key = NULL;
    char *rest;

    if (strncmp(message, file, length) == 0 && message[length] == ':') {
        const unsigned long line = strtoul(message + length + 1, &rest, 10);

        for (size_t i = 0; entry && i < entry->count && entry->children[i].place.line <= line; i++)
            key = entry->children[i].key;
        message = rest + strspn(rest, ": ");
    }
    add_mistake(mistakes, key, message);
}

/* Checks the configuration with these values, and writes them. `old` is NULL for a new entry. */
static void write_entry(const struct survey *survey, const struct section *section, const char *id,
                        const struct node *old, const cJSON *values, cJSON *mistakes)
{
    char *file = entry_path(survey->path, section->name, id);
    char *draft = entry_format(section->name, id, values);
    struct problems problems = {0};
    struct document *document = document_parse(file, text_bytes(draft), &problems);
    const struct node *entry =
        document ? node_find(node_find(document_root(document), section->name), id) : NULL;

    /* Reading changes a few texts, such as a key that ends with a space. The file gets them as they
     * are read, or it would count as a person's from then on. */
    char *text = entry ? format_node(section, entry) : memory_copy_text(draft);
    char *replaced = old ? format_node(section, old) : NULL;
    struct error error;

    if (!problems.count)
        config_free(config_load_draft(
            survey->path, &(struct config_draft){.display_path = file, .display_text = text},
            &problems));
    for (size_t i = 0; i < problems.kept; i++)
        add_problem(mistakes, problems.messages[i], file, entry);
    if (!problems.count && !store_replace(survey->path, file, replaced, text,
                                          node_find(entry, "password") != NULL, &error))
        add_mistake(mistakes, NULL, error.text);
    problems_clear(&problems);
    document_free(document);
    free(replaced);
    free(text);
    free(draft);
    free(file);
}

static bool is_same(const cJSON *first, const cJSON *second)
{
    return first == second || cJSON_Compare(first, second, true);
}

static bool can_edit_key(const struct section *section, const char *name)
{
    for (const char *const *key = section->keys; key && *key; key++) {
        if (text_equal(*key, name))
            return true;
    }
    return !section->keys;
}

static void merge_key(const struct section *section, const struct edit *edit, const char *key,
                      cJSON *values, cJSON *mistakes)
{
    const cJSON *was = cJSON_GetObjectItem(edit->was, key);
    const cJSON *now = cJSON_GetObjectItem(edit->now, key);
    const cJSON *current = cJSON_GetObjectItem(values, key);

    if (!can_edit_key(section, key)) {
        add_mistake(mistakes, key, "this key cannot be edited on the page");
    } else if (is_same(was, now) || is_same(current, now)) {
        return;
    } else if (!is_same(current, was)) {
        cJSON_AddItemToObject(add_mistake(mistakes, key, "somebody else has changed this"),
                              "current",
                              current ? cJSON_Duplicate(current, true) : cJSON_CreateNull());
    } else if (!now) {
        cJSON_DeleteItemFromObject(values, key);
    } else if (current) {
        cJSON_ReplaceItemInObject(values, key, cJSON_Duplicate(now, true));
    } else {
        cJSON_AddItemToObject(values, key, cJSON_Duplicate(now, true));
    }
}

static void merge_and_write(const struct survey *survey, const struct section *section,
                            const struct edit *edit, const char *id, const struct node *old,
                            cJSON *mistakes)
{
    cJSON *values = values_of(old);

    for (const cJSON *item = edit->now->child; item; item = item->next)
        merge_key(section, edit, item->string, values, mistakes);
    for (const cJSON *item = edit->was ? edit->was->child : NULL; item; item = item->next) {
        if (!cJSON_HasObjectItem(edit->now, item->string))
            merge_key(section, edit, item->string, values, mistakes);
    }
    if (!mistakes->child)
        write_entry(survey, section, id, old, values, mistakes);
    cJSON_Delete(values);
}

/* Groups and displays share their ids. */
static void make_free_id(const struct survey *survey, const struct section *section,
                         const char *name, char id[ID_SIZE])
{
    char stem[ID_SIZE];

    entry_make_id(name, stem);
    if (!*stem)
        text_copy(stem, sizeof stem, section->stand_in_id);
    text_copy(id, ID_SIZE, stem);
    for (unsigned number = 2;
         find_entry(survey, section->merged, id) ||
         (section->merged == MERGED_GROUPS && find_entry(survey, MERGED_DISPLAYS, id));
         number++)
        text_format(id, ID_SIZE, "%.53s-%u", stem, number);
}

/* Returns false for what keeps the entry as a whole from being edited. */
static bool save(const struct survey *survey, const struct edit *edit, cJSON *mistakes,
                 struct error *error)
{
    const struct section *section = find_section(edit->section, error);
    char id[ID_SIZE];

    if (!section)
        return false;
    if (!edit->was && section->stand_in_id) {
        make_free_id(survey, section, edit->id, id);
        merge_and_write(survey, section, edit, id, NULL, mistakes);
        return true;
    }

    const struct node *entry = find_entry(survey, section->merged, edit->id);

    if (!entry)
        return error_set(error, "\"%.64s\" is not in the configuration any more", edit->id);
    if (!is_editable(survey, section, entry))
        return error_set(error, "\"%.64s\" is in " TYPED_BY_A_PERSON "; edit it there",
                         name_of(entry), entry->place.file);
    merge_and_write(survey, section, edit, entry->key, entry, mistakes);
    return true;
}

cJSON *edit_save(const char *path, const struct edit *edit)
{
    cJSON *mistakes = cJSON_CreateArray();
    struct survey survey = {0};
    struct error error;
    int lock;

    if (!store_lock(path, &lock, &error) || !survey_open(&survey, path, &error) ||
        !save(&survey, edit, mistakes, &error))
        add_mistake(mistakes, NULL, error.text);
    survey_close(&survey);
    store_unlock(lock);
    return mistakes;
}

static bool delete_file(const struct survey *survey, const struct node *entry, struct error *error)
{
    const char *file = entry->place.file;
    struct config *config =
        store_load(survey->path, &(struct config_draft){.display_path = file}, error);
    const bool is_valid = config != NULL;

    config_free(config);
    return is_valid && (unlink(file) == 0 ||
                        error_set(error, "%s cannot be removed: %s", file, strerror(errno)));
}

/* Where `id` stands under `key` of the entry, which may be a list or one value; or -1. */
static int position_in(const struct node *entry, const char *key, const char *id)
{
    const struct node *node = node_find(entry, key);

    for (size_t i = 0; node && i < node->count; i++) {
        if (strcasecmp(node->children[i].text, id) == 0)
            return (int)i;
    }
    return node && strcasecmp(node->text, id) == 0 ? 0 : -1;
}

static bool leave_group(const struct survey *survey, const struct node *group, int position,
                        struct error *error)
{
    if (node_find(group, "displays")->count <= 1)
        return delete_file(survey, group, error);

    cJSON *values = values_of(group);
    cJSON *mistakes = cJSON_CreateArray();

    cJSON_DeleteItemFromArray(cJSON_GetObjectItem(values, "displays"), position);
    write_entry(survey, &sections[MERGED_GROUPS], group->key, group, values, mistakes);

    const bool has_left =
        !mistakes->child || error_set(error, "%s", json_text(mistakes->child, "message"));

    cJSON_Delete(mistakes);
    cJSON_Delete(values);
    return has_left;
}

/* The groups are changed one by one before the display goes, so the files are valid at each step.
 */
static bool leave_groups(const struct survey *survey, const struct node *display,
                         struct error *error)
{
    const struct merged_section *groups = &survey->files.merged[MERGED_GROUPS];

    for (size_t i = 0; i < groups->count; i++) {
        const struct node *group = &groups->entries[i];

        if (position_in(group, "displays", display->key) >= 0 &&
            !is_editable(survey, &sections[MERGED_GROUPS], group))
            return error_set(error,
                             "\"%.64s\" is a member of \"%.64s\" in " TYPED_BY_A_PERSON
                             "; take it out of that group there first",
                             name_of(display), name_of(group), group->place.file);
    }
    for (size_t i = 0; i < groups->count; i++) {
        const int position = position_in(&groups->entries[i], "displays", display->key);

        if (position >= 0 && !leave_group(survey, &groups->entries[i], position, error))
            return false;
    }
    return true;
}

static bool check_unused(const struct survey *survey, const char *hours, struct error *error)
{
    for (size_t merged = MERGED_DISPLAYS; merged <= MERGED_GROUPS; merged++) {
        const struct merged_section *all = &survey->files.merged[merged];

        for (size_t i = 0; i < all->count; i++) {
            if (position_in(&all->entries[i], "hours", hours) >= 0)
                return error_set(error, "\"%.64s\" still follows these hours; give it others first",
                                 name_of(&all->entries[i]));
        }
    }
    return true;
}

static bool remove_entry(const struct survey *survey, const struct section *section, const char *id,
                         struct error *error)
{
    const struct node *entry = find_entry(survey, section->merged, id);

    if (!entry)
        return error_set(error, "\"%.64s\" is not in the configuration any more", id);
    if (!is_removable(survey, section, entry))
        return error_set(error, "\"%.64s\" has no file of its own; remove it in an editor", id);
    return (section->merged != MERGED_DISPLAYS || leave_groups(survey, entry, error)) &&
           (section->merged != MERGED_HOURS || check_unused(survey, id, error)) &&
           delete_file(survey, entry, error);
}

bool edit_remove(const char *path, const char *section_name, const char *id, struct error *error)
{
    const struct section *section = find_section(section_name, error);
    struct survey survey = {0};
    int lock = -1;
    const bool is_removed = section && store_lock(path, &lock, error) &&
                            survey_open(&survey, path, error) &&
                            remove_entry(&survey, section, id, error);

    survey_close(&survey);
    store_unlock(lock);
    return is_removed;
}
