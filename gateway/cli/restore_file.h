/* Reads a backup, and sorts its entries: to be restored, skipped, or not possible. */
#pragma once

#include <cJSON.h>

#include "base/document.h"
#include "gateway/oneshot/target.h"

struct restore_options {
    bool takes_all;
    bool only_compares;               /* so a setting that can only be read counts too */
    const struct group_config *group; /* that the target is restored as a member of; or NULL */
};

struct restore_file {
    char prefix[ID_SIZE + 2]; /* of its lines in the log: "lobby: " for a group's member */
    bool only_compares;
    struct value *values; /* by setting index; unknown for a setting that is not to be restored */

    /* Arrays of {"setting", "wanted", "reason"}. An entry of `skipped` also has "needs_all", which
     * is true if --all would restore it. */
    cJSON *skipped;
    cJSON *failed;
};

/* `path` may be "-" for the standard input. NULL if it holds no backup, having logged why. */
struct document *restore_file_read(const char *path);

/* Sorts the backup for one display, and logs each entry that it leaves out. It returns false if the
 * backup as a whole is unusable, and has then logged why. Clear `file` in either case. */
bool restore_file_sort(struct restore_file *file, const struct document *backup,
                       const struct target *target, const struct restore_options *options);
void restore_file_clear(struct restore_file *file);

/* Takes a setting out of `values`, and adds it to `skipped`, where --all does not help. */
void restore_file_skip(struct restore_file *file, const struct setting *setting,
                       const char *reason);

/* Logs that a setting cannot be restored, and adds it to `failed`. */
void restore_file_fail(struct restore_file *file, const char *name, const char *wanted,
                       const char *reason);
