#include "gateway/config/display_files.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/advice.h"
#include "base/memory.h"
#include "base/text.h"
#include "gateway/config/path.h"
#include "gateway/config/reader.h"

static const struct {
    const char *key;
    const char *noun;
} kinds[MERGED_COUNT] = {
    [MERGED_DISPLAYS] = {"displays", "a display"},
    [MERGED_GROUPS] = {"groups", "a group"},
    [MERGED_HOURS] = {"hours", "other hours"},
};

static int is_display_file(const struct dirent *entry)
{
    return fnmatch("*.yaml", entry->d_name, FNM_PERIOD) == 0 ||
           fnmatch("*.yml", entry->d_name, FNM_PERIOD) == 0;
}

static bool is_new_id(const struct merged_section *merged, size_t count, const struct node *entry,
                      const char *noun, struct problems *problems)
{
    for (size_t i = 0; i < count; i++) {
        const struct node *other = &merged->entries[i];

        if (strcasecmp(other->key, entry->key) != 0)
            continue;
        problems_add(problems, entry->place,
                     "the id \"%.64s\" is taken by %s in %s (line %u); choose another", entry->key,
                     noun, other->place.file, other->place.line);
        return false;
    }
    return true;
}

static void add_entries(struct display_files *files, const struct node *root,
                        struct problems *problems)
{
    for (size_t kind = 0; kind < MERGED_COUNT; kind++) {
        struct merged_section *merged = &files->merged[kind];
        const struct node *section = node_find(root, kinds[kind].key);
        const size_t count = reader_count_ids(&(struct reader){.problems = problems}, section);
        const size_t earlier_count = merged->count;

        merged->entries = memory_resize(merged->entries, earlier_count + count + 1, sizeof *root);
        for (size_t i = 0; i < count; i++) {
            if (is_new_id(merged, earlier_count, &section->children[i], kinds[kind].noun, problems))
                merged->entries[merged->count++] = section->children[i];
        }
    }
}

static void add_document(struct display_files *files, struct document *document,
                         struct problems *problems)
{
    static const char *const keys[] = {"format", "displays", "groups", "hours", NULL};
    const struct node *root = document ? document_root(document) : NULL;
    int64_t format;

    files->documents = memory_resize(files->documents, files->document_count + 1, sizeof(void *));
    files->documents[files->document_count++] = document;
    node_check_keys(root, keys, problems);
    node_integer(node_find(root, "format"), 1, CONFIG_FORMAT, &format, problems);
    add_entries(files, root, problems);
}

static void add_folder(struct display_files *files, const char *folder, const char *left_out,
                       struct problems *problems)
{
    struct dirent **names = NULL;
    const int count = scandir(folder, &names, is_display_file, versionsort);
    char path[PATH_MAX];

    if (count < 0 && errno != ENOENT && errno != ENOTDIR)
        problems_add(problems, (struct place){.file = folder}, "cannot be read (%s); %s",
                     strerror(errno), advice_for_unreadable());
    for (int i = 0; i < count; i++) {
        text_format(path, sizeof path, "%s/%s", folder, names[i]->d_name);
        if (!text_equal(path, left_out))
            add_document(files, document_load(path, problems), problems);
        free(names[i]);
    }
    free(names);
}

static bool is_merged(const char *key)
{
    for (size_t kind = 0; kind < MERGED_COUNT; kind++) {
        if (strcasecmp(key, kinds[kind].key) == 0)
            return true;
    }
    return false;
}

static void make_root(struct display_files *files, const char *path, const struct node *root)
{
    size_t count = 0;

    files->sections = memory_allocate(root->count + MERGED_COUNT, sizeof *root);
    for (size_t i = 0; i < root->count; i++) {
        if (!is_merged(root->children[i].key))
            files->sections[count++] = root->children[i];
    }
    for (size_t kind = 0; kind < MERGED_COUNT; kind++) {
        if (files->merged[kind].count)
            files->sections[count++] = (struct node){.type = NODE_MAP,
                                                     .place = {.file = path},
                                                     .key = kinds[kind].key,
                                                     .text = "",
                                                     .exact_text = "",
                                                     .children = files->merged[kind].entries,
                                                     .count = files->merged[kind].count};
    }
    files->root.type = NODE_MAP;
    files->root.children = files->sections;
    files->root.count = count;
}

void display_files_read(struct display_files *files, const char *path, const struct node *root,
                        const struct config_draft *draft, struct problems *problems)
{
    files->root = *root;
    if (root->type != NODE_MAP && root->type != NODE_EMPTY)
        return;

    char *folder = path_beside(path, CONFIG_DISPLAYS_FOLDER);

    add_entries(files, root, problems);
    add_folder(files, folder, draft->display_path, problems);
    if (draft->display_text)
        add_document(files,
                     document_parse(draft->display_path, text_bytes(draft->display_text), problems),
                     problems);
    make_root(files, path, root);
    free(folder);
}

void display_files_clear(struct display_files *files)
{
    for (size_t i = 0; i < files->document_count; i++)
        document_free(files->documents[i]);
    free(files->documents);
    for (size_t kind = 0; kind < MERGED_COUNT; kind++)
        free(files->merged[kind].entries);
    free(files->sections);
}
