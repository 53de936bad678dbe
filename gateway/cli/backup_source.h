/* Which display and profile a backup came from. `backup` records it under KEY_BACKUP, and `restore`
 * decides by it which settings would be wrong on the display in front of it. */
#pragma once

#include <cJSON.h>

#include "base/document.h"
#include "gateway/oneshot/target.h"

/* Adds the record to a backup that already holds its settings. */
void backup_source_add(cJSON *backup, const struct target *target);

/* The record as it relates to one target. It borrows from the document. A zeroed struct stands for
 * a backup without a record, from which nothing is held back. */
struct backup_source {
    bool is_other_display;
    const struct node *ranges; /* of its numbers by name; NULL unless the profile differs */
};

/* `record` is NULL if the backup has none. A damaged one adds a problem. */
struct backup_source backup_source_read(const struct node *record, const struct target *target,
                                        struct problems *problems);

/* Whether the backup's value should not be copied to this setting, and if so, why. */
bool backup_source_holds_back(const struct backup_source *source, const struct setting *setting,
                              struct error *reason);
