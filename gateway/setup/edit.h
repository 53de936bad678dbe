/* Lists, changes and removes entries: displays, groups and hours (see entry.h). Like adding a
 * display, a change takes the lock and checks the whole configuration first. `path` is the main
 * file's, and `section` is "displays", "groups" or "hours". */
#pragma once

#include <cJSON.h>

#include "base/error.h"

/* {SECTION: {ID: {"values", "file", "editable", "removable"}}}, or NULL if the configuration has a
 * mistake. `values` has only the keys that can be edited, so it never has a password. A display
 * also has its model's `inputs`. The caller deletes it. */
cJSON *edit_list(const char *path, struct error *error);

/* Only the keys in which `now` differs from `was` are changed. What somebody else has changed in
 * other keys stays, and a key that both have changed is a mistake. */
struct edit {
    const char *section;
    const char *id;   /* for a new group or new hours, the name from which to make the id */
    const cJSON *was; /* the values that the person started from; NULL for a new entry */
    const cJSON *now;
};

/* Returns an array for the caller to delete, which is empty if the change was saved. Each mistake
 * has a `message`, and the `key` that it concerns or null. For a key that somebody else has
 * changed, it also has that key's `current` value. */
cJSON *edit_save(const char *path, const struct edit *edit);

/* A display also leaves its groups, and a group that has no other member goes with it. */
bool edit_remove(const char *path, const char *section, const char *id, struct error *error);
