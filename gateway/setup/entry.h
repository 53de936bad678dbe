/* An entry is one display, group or set of hours: an id in the section "displays", "groups" or
 * "hours". setup and the page give each entry a file of its own in displays.d, in one fixed form.
 * A file in any other form, if only by a comment, was typed by a person and is never rewritten. */
#pragma once

#include <cJSON.h>

#include "base/document.h"
#include "gateway/config/config.h"

/* ID.yaml, ID.group.yaml or ID.hours.yaml in displays.d beside `main_file`. The caller frees it. */
char *entry_path(const char *main_file, const char *section, const char *id);

/* The file's text, for the caller to free. A key of `values` whose value is empty is left out. */
char *entry_format(const char *section, const char *id, const cJSON *values);

/* Objects, arrays and strings, for the caller to delete. */
cJSON *entry_from_node(const struct node *node);

/* "Lobby screen" gives "lobby-screen". A name without Latin letters or digits gives "". */
void entry_make_id(const char *name, char id[ID_SIZE]);
