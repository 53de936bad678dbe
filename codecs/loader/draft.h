/* A profile's files laid over each other, from its first ancestor down to its own, before any of
 * it is interpreted. It borrows their nodes. Start with a zeroed struct. Private to the codecs. */
#pragma once

#include "base/document.h"
#include "base/pool.h"
#include "codecs/profile.h"

#define PROFILE_SETTINGS_MAX 512

struct draft_operation {
    const struct node *node;
    struct node settings[OPERATION_SETTINGS_MAX];
    bool is_removed[OPERATION_SETTINGS_MAX]; /* it still has its place in the frame */
    size_t setting_count;
    struct node examples; /* a list */
    bool is_changed;      /* by "change" or "remove" */

    /* By setting: how many of the examples are from earlier files than its last change. */
    size_t outdated_examples[OPERATION_SETTINGS_MAX];
    struct draft_operation *next;
};

struct draft {
    struct node root; /* the profile's keys, each from the last file that gives it */
    const struct node *usual_replies; /* those that come with its wire format, or NULL */
    struct draft_operation *operations;
    size_t operation_count;
    bool has_built_in_id; /* as in the profile */
    bool extends_built_in;
    bool is_incomplete; /* something was left out after a problem */
    struct pool pool;
};

/* Lays the next file's map over the draft. `is_same_family` keeps the name and the models. */
void draft_add_layer(struct draft *draft, const struct node *layer, bool is_same_family,
                     struct problems *problems);

/* Once all layers are there: gives the first operation with a fault flag the setting `fault`. */
void draft_add_fault_summary(struct draft *draft);

void draft_clear(struct draft *draft);

/* An operation that stands outside the list. NULL after a problem. */
struct draft_operation *draft_new_operation(struct draft *draft, const struct node *node,
                                            struct problems *problems);

/* The entry of a setting, even a removed one, by its name as the profile writes it; or NULL. */
const struct node *draft_find_setting(const struct draft *draft, const char *name);
