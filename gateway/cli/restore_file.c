#include "gateway/cli/restore_file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "gateway/cli/backup_source.h"
#include "gateway/cli/stored.h"
#include "mqtt/topics/topics.h"

static cJSON *add_entry(cJSON *list, const char *name, const char *wanted, const char *reason)
{
    cJSON *entry = cJSON_CreateObject();

    json_add_text(entry, "setting", name);
    json_add_text(entry, "wanted", wanted);
    json_add_text(entry, "reason", reason);
    cJSON_AddItemToArray(list, entry);
    return entry;
}

void restore_file_fail(struct restore_file *file, const char *name, const char *wanted,
                       const char *reason)
{
    log_error("%s%s cannot be %s: %s", file->prefix, name,
              file->only_compares ? "checked" : "restored", reason);
    add_entry(file->failed, name, wanted, reason);
}

static void skip(struct restore_file *file, const char *name, const char *wanted,
                 const char *reason, bool needs_all)
{
    log_warning("%s%s is passed over: %s%s", file->prefix, name, reason,
                needs_all ? "; --all restores it too" : "");
    cJSON_AddBoolToObject(add_entry(file->skipped, name, wanted, reason), "needs_all", needs_all);
}

void restore_file_skip(struct restore_file *file, const struct setting *setting, const char *reason)
{
    skip(file, setting->name, file->values[setting->index].text, reason, false);
    file->values[setting->index] = (struct value){0};
}

/* A group may mix families. A name that no member knows is still a mistake. */
static bool is_for_other_members(const struct target *target, const struct group_config *group,
                                 const char *name)
{
    struct error ignored;

    for (size_t i = 0; group && i < group->member_count; i++) {
        if (exposed_find(&target->config->displays[group->members[i]].exposed, name, &ignored))
            return true;
    }
    return false;
}

static void take_entry(struct restore_file *file, const struct target *target,
                       const struct restore_options *options, const struct backup_source *source,
                       const struct node *entry)
{
    const struct exposed_settings *exposed = target->exposed;
    struct error error;
    const struct setting *setting = exposed_find(exposed, entry->key, &error);
    struct value value;

    if (!setting && is_for_other_members(target, options->group, entry->key))
        skip(file, entry->key, entry->text, "this member of the group has no such setting", false);
    else if (setting && setting->is_writable && !stored_is_setting(setting))
        skip(file, setting->name, entry->text,
             "restore leaves power, clocks, keys and buttons alone", false);
    else if (setting && setting->is_read_scaled)
        skip(file, setting->name, entry->text,
             "the display reports it on another scale than it takes; set it on its own", false);
    else if (setting && options->only_compares && !setting->is_readable)
        skip(file, setting->name, entry->text, "the display cannot report it", false);
    else if (setting && !exposed_can_write(exposed, setting) &&
             !(options->only_compares && setting->is_writable))
        restore_file_fail(file, entry->key, entry->text, "it can only be read");
    else if (setting && backup_source_holds_back(source, setting, &error))
        skip(file, setting->name, entry->text, error.text, true);
    else if (!setting || !exposed_parse(exposed, setting, entry->text, &value, &error))
        restore_file_fail(file, entry->key, entry->text, error.text);
    else if (value_is(&value, VALUE_TOGGLE))
        restore_file_fail(file, entry->key, entry->text, "it must be ON or OFF");
    else
        file->values[setting->index] = value;
}

/* Unlike a configuration, a backup may come from a pipe. */
static struct document *load_stream(FILE *stream, const char *name, struct problems *problems)
{
    uint8_t *content = memory_resize(NULL, DOCUMENT_SIZE_MAX + 1, 1);
    const size_t length = fread(content, 1, DOCUMENT_SIZE_MAX + 1, stream);
    struct document *document = NULL;

    if (ferror(stream))
        problems_add(problems, (struct place){.file = name}, "cannot be read: %s", strerror(errno));
    else
        document = document_parse(name, (struct bytes){content, length}, problems);
    free(content);
    return document;
}

static struct document *load_document(const char *path, struct problems *problems)
{
    struct stat status;
    FILE *pipe = stat(path, &status) == 0 && S_ISFIFO(status.st_mode) ? fopen(path, "re") : NULL;

    if (!pipe)
        return document_load(path, problems);

    struct document *document = load_stream(pipe, path, problems);

    (void)fclose(pipe);
    return document;
}

/* JSON is YAML, and that reader takes files as editors and shells really save them. */
struct document *restore_file_read(const char *path)
{
    struct problems problems = {0};
    const bool is_standard_input = strcmp(path, "-") == 0;
    const char *name = is_standard_input ? "standard input" : path;
    struct document *document =
        is_standard_input ? load_stream(stdin, name, &problems) : load_document(path, &problems);
    const struct node *root = document ? document_root(document) : NULL;

    if (root && (root->type != NODE_MAP || root->count == (node_find(root, KEY_BACKUP) ? 1U : 0U)))
        problems_add(&problems, (struct place){.file = name},
                     "it holds no settings; give a backup of a display");
    problems_log(&problems);
    if (problems.count > 0) {
        document_free(document);
        document = NULL;
    }
    problems_clear(&problems);
    return document;
}

bool restore_file_sort(struct restore_file *file, const struct document *backup,
                       const struct target *target, const struct restore_options *options)
{
    struct problems problems = {0};
    const struct node *root = document_root(backup);
    const struct node *record = node_find(root, KEY_BACKUP);
    const struct backup_source source =
        backup_source_read(options->takes_all ? NULL : record, target, &problems);
    const bool is_sound = problems.count == 0;

    *file = (struct restore_file){
        .values = memory_allocate(target->exposed->profile->setting_count, sizeof(struct value)),
        .only_compares = options->only_compares,
        .skipped = cJSON_CreateArray(),
        .failed = cJSON_CreateArray(),
    };
    if (options->group)
        text_format(file->prefix, sizeof file->prefix, "%s: ", target->id);
    for (size_t i = 0; is_sound && i < root->count; i++) {
        const struct node *entry = &root->children[i];

        if (entry != record && entry->type != NODE_EMPTY)
            take_entry(file, target, options, &source, entry);
    }
    problems_log(&problems);
    problems_clear(&problems);
    return is_sound;
}

void restore_file_clear(struct restore_file *file)
{
    free(file->values);
    cJSON_Delete(file->skipped);
    cJSON_Delete(file->failed);
    *file = (struct restore_file){0};
}
