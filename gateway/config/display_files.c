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

static int is_display_file(const struct dirent *entry)
{
    return fnmatch("*.yaml", entry->d_name, FNM_PERIOD) == 0 ||
           fnmatch("*.yml", entry->d_name, FNM_PERIOD) == 0;
}

static bool is_new_id(const struct display_files *files, size_t count, const struct node *entry,
                      struct problems *problems)
{
    for (size_t i = 0; i < count; i++) {
        const struct node *other = &files->entries[i];

        if (strcasecmp(other->key, entry->key) != 0)
            continue;
        problems_add(problems, entry->place,
                     "the id \"%.64s\" is taken by a display in %s (line %u); choose another",
                     entry->key, other->place.file, other->place.line);
        return false;
    }
    return true;
}

static void add_displays(struct display_files *files, const struct node *root,
                         struct problems *problems)
{
    const struct node *section = node_find(root, "displays");
    const size_t count = reader_count_ids(&(struct reader){.problems = problems}, section);
    const size_t earlier_count = files->displays.count;

    files->entries = memory_resize(files->entries, earlier_count + count + 1, sizeof *root);
    for (size_t i = 0; i < count; i++) {
        if (is_new_id(files, earlier_count, &section->children[i], problems))
            files->entries[files->displays.count++] = section->children[i];
    }
}

static void add_document(struct display_files *files, struct document *document,
                         struct problems *problems)
{
    static const char *const keys[] = {"format", "displays", NULL};
    const struct node *root = document ? document_root(document) : NULL;
    int64_t format;

    files->documents = memory_resize(files->documents, files->document_count + 1, sizeof(void *));
    files->documents[files->document_count++] = document;
    node_check_keys(root, keys, problems);
    node_integer(node_find(root, "format"), 1, CONFIG_FORMAT, &format, problems);
    add_displays(files, root, problems);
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

static void make_root(struct display_files *files, const struct node *root)
{
    size_t count = 0;

    files->sections = memory_allocate(root->count + 1, sizeof *root);
    for (size_t i = 0; i < root->count; i++) {
        if (strcasecmp(root->children[i].key, "displays") != 0)
            files->sections[count++] = root->children[i];
    }
    files->displays.children = files->entries;
    files->sections[count++] = files->displays;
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

    files->displays = (struct node){
        .type = NODE_MAP, .place = {.file = path}, .key = "displays", .text = "", .exact_text = ""};
    add_displays(files, root, problems);
    add_folder(files, folder, draft->display_path, problems);
    if (draft->display_text)
        add_document(files,
                     document_parse(draft->display_path, text_bytes(draft->display_text), problems),
                     problems);
    make_root(files, root);
    free(folder);
}

void display_files_clear(struct display_files *files)
{
    for (size_t i = 0; i < files->document_count; i++)
        document_free(files->documents[i]);
    free(files->documents);
    free(files->entries);
    free(files->sections);
}
