#include "gateway/config/cut_off.h"

#include <strings.h>

#include "base/text.h"

/* node_find would pass over a key that has no value. */
static bool has_displays_key(const struct node *root)
{
    for (size_t i = 0; root->type == NODE_MAP && i < root->count; i++) {
        if (strcasecmp(root->children[i].key, "displays") == 0)
            return true;
    }
    return false;
}

static void note_file_of_each_display(struct config *config, const struct display_files *files)
{
    const struct node *entries = files->merged[MERGED_DISPLAYS].entries;
    const char *file = NULL;

    for (size_t i = 0; i < config->display_count; i++) {
        if (!text_equal(file, entries[i].place.file))
            file = pool_copy_text(&config->pool, entries[i].place.file);
        config->displays[i].file = file;
    }
}

void cut_off_note_files(struct config *config, const struct node *main_root,
                        const struct display_files *files)
{
    const char **keyless =
        (const char **)pool_allocate(&config->pool, files->document_count + 2, sizeof *keyless);

    note_file_of_each_display(config, files);
    config->is_main_file_empty = main_root->count == 0;
    config->files_without_displays = keyless;
    if (!has_displays_key(main_root))
        *keyless++ = config->path;
    for (size_t i = 0; i < files->document_count; i++) {
        const struct node *root = document_root(files->documents[i]);

        if (has_displays_key(root))
            continue;
        *keyless++ = pool_copy_text(&config->pool, root->place.file);
        if (node_find(root, "groups") || node_find(root, "hours"))
            continue;
        problems_add(&config->warnings, (struct place){.file = root->place.file},
                     "has no \"displays\" key, so it adds no display; restore it, or delete it");
    }
}

static bool has_display(const struct config *config, const char *id)
{
    for (size_t i = 0; i < config->display_count; i++) {
        if (text_equal(config->displays[i].id, id))
            return true;
    }
    return false;
}

/* A display that was moved to another file is not lost. */
static bool loses_a_display(const struct config *running, const struct config *next,
                            const char *file)
{
    for (size_t i = 0; i < running->display_count; i++) {
        const struct display_config *display = &running->displays[i];

        if (text_equal(display->file, file) && !has_display(next, display->id))
            return true;
    }
    return false;
}

bool cut_off_check(const struct config *running, const struct config *next, struct error *error)
{
    for (const char *const *file = next->files_without_displays; *file; file++) {
        if (loses_a_display(running, next, *file))
            return error_set(error,
                             "%s has lost its \"displays\" key, as if it was cut off; to remove "
                             "every display in it, %sleave that key there with nothing under it",
                             *file, *file == next->path ? "" : "delete the file, or ");
    }

    /* With all displays in displays.d, an empty main file would move them to the default broker. */
    return !next->is_main_file_empty || running->is_main_file_empty ||
           error_set(error,
                     "%s is empty, as if it was cut off; to use the default for everything, write "
                     "\"format: 1\" in it",
                     next->path);
}
