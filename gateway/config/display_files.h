/* The files in displays.d, whose displays follow those of the main file. */
#pragma once

#include "base/document.h"
#include "gateway/config/config.h"

/* Start with a zeroed struct. `root` is the main file's, with every display in its section. */
struct display_files {
    struct node root;
    struct node displays;
    struct node *sections;
    struct node *entries;
    struct document **documents;
    size_t document_count;
};

/* `root` is that of the main file at `path`, and is borrowed. */
void display_files_read(struct display_files *files, const char *path, const struct node *root,
                        const struct config_draft *draft, struct problems *problems);
void display_files_clear(struct display_files *files);
