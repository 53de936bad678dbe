/* The files in displays.d, whose displays, groups and hours follow those of the main file. */
#pragma once

#include "base/document.h"
#include "gateway/config/config.h"

enum {
    MERGED_DISPLAYS,
    MERGED_GROUPS,
    MERGED_HOURS,
    MERGED_COUNT,
};

/* One section's entries from all the files. */
struct merged_section {
    struct node *entries;
    size_t count;
};

/* Start with a zeroed struct. `root` is the main file's, with every entry in its section. */
struct display_files {
    struct node root;
    struct merged_section merged[MERGED_COUNT];
    struct node *sections;
    struct document **documents;
    size_t document_count;
};

/* `root` is that of the main file at `path`, and is borrowed. */
void display_files_read(struct display_files *files, const char *path, const struct node *root,
                        const struct config_draft *draft, struct problems *problems);
void display_files_clear(struct display_files *files);
