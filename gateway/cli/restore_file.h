/* Reads a backup, and sorts its entries: to be restored, skipped, or not possible. */
#pragma once

#include <cJSON.h>

#include "gateway/oneshot/target.h"

struct restore_file {
    struct value *values; /* by setting index; unknown for a setting that is not to be restored */

    /* Arrays of {"setting", "wanted", "reason"}. An entry of `skipped` also has "needs_all", which
     * is true if --all would restore it. */
    cJSON *skipped;
    cJSON *failed;
};

/* `path` may be "-" for the standard input. It logs each entry that it leaves out. It returns false
 * if the file as a whole is unusable, and has then logged why. Clear `file` in either case. */
bool restore_file_load(struct restore_file *file, const char *path, const struct target *target,
                       bool takes_all);
void restore_file_clear(struct restore_file *file);

/* Takes a setting out of `values`, and adds it to `skipped`, where --all does not help. */
void restore_file_skip(struct restore_file *file, const struct setting *setting,
                       const char *reason);

/* Logs that a setting cannot be restored, and adds it to `failed`. */
void restore_file_fail(struct restore_file *file, const char *name, const char *wanted,
                       const char *reason);
