/* Turns a draft into a profile, and reports what is wrong with it. Private to the codecs. */
#pragma once

#include "codecs/layout.h"
#include "codecs/loader/draft.h"

#define SLOTS_MAX 15

struct loader {
    struct draft *draft;
    const struct node *vocabulary;
    struct pool *pool; /* owns the profile */
    struct problems *problems;

    /* The rest starts zeroed. */
    struct profile *profile;
    struct wire_format *wire; /* the profile's, while it may still change */
    struct dialect *dialect;  /* NULL unless that is the text format */
    bool knows_wrapping;
    struct setting *settings;
    struct operation *operations;
    size_t setting_count; /* so far, and with the address setting in the end */
    size_t operation_count;
    const struct draft_operation **origins; /* by operation index */
    struct layout *layouts;                 /* by operation index */
};

/* `file` is NULL for a built-in profile. Returns NULL after a problem. Either way, the caller must
 * release the wire format in `loader->profile`. */
struct profile *load_profile(struct loader *loader, const char *id, const char *file);

/* Comes before any code is loaded. */
void load_replies(struct loader *loader);

/* One code, given under `key`. False after a problem. */
bool load_code(struct loader *loader, const struct node *key, const char *text, uint32_t *code);

/* For the text format: its section, which is false after a problem, and a command's codes. */
bool load_dialect(struct loader *loader);
void load_text_codes(struct loader *loader, const struct node *command, struct layout *layout);

/* Reports each of `keys` that `map` has, as being only for the text format or never for it. */
void check_text_keys(struct loader *loader, const struct node *map, const char *const *keys);

/* Checks that each request of the operation is one line, which a display would understand. */
void check_text_operation(struct loader *loader, const struct operation *operation,
                          struct place place);

/* Whether two operations that share a `set` code have no value in common. */
bool check_text_writes_differ(const struct operation *first, const struct operation *second);

/* Adds the operation, once for each slot. */
void load_operation(struct loader *loader, const struct draft_operation *origin);

/* Fills in a setting that already has its operation. `slot` is 0 in an operation without slots. */
void load_setting(struct loader *loader, const struct node *node, unsigned slot,
                  struct setting *setting);

/* The vocabulary's entry for the setting, with the setting's own keys laid over it. */
const struct metadata *load_metadata(struct loader *loader, const struct node *node, unsigned slot,
                                     const struct setting *setting);

/* The same for what a write of it does. link_effects follows once all settings are there. */
void load_effect(struct loader *loader, const struct node *node, struct setting *setting);
void link_effects(struct loader *loader);

/* The keys of a vocabulary entry, which load_metadata and load_effect read; ends with NULL. */
extern const char *const metadata_keys[];

/* Checks that an operation's settings fit together. `nodes` has each one's entry. */
void check_settings(struct loader *loader, const struct operation *operation,
                    const struct setting *settings, const struct node *nodes, size_t count);

/* Checks that the wire format can carry the operation, and that it repeats no earlier one. */
void check_operation(struct loader *loader, const struct operation *operation);

/* Checks the examples of the `count` operations from `first` on, which are one operation's slots.
 */
void check_examples(struct loader *loader, size_t first, size_t count);

/* Puts the slot's number for each N that is a word of its own. False if there is none. */
bool loader_fill_slot(char *buffer, size_t size, const char *text, unsigned slot);
