/* The part of a profile that one display or group offers, and under which input names. The
 * configuration fills it in and owns its arrays. */
#pragma once

#include "codecs/own_settings.h"
#include "codecs/value.h"

struct exposed_settings {
    const struct profile *profile;
    bool *is_hidden; /* by setting index: excluded, or a reset that is not allowed */
    bool is_read_only;
    unsigned own; /* the set of the gateway's own settings that it offers too */

    /* By label index of "input": its public name, or NULL if it is not offered. NULL for all. */
    const char **input_names;
};

/* Whether the setting has topics and entities. With `is_read_only`, only readable ones have. */
bool exposed_has(const struct exposed_settings *exposed, const struct setting *setting);
bool exposed_can_write(const struct exposed_settings *exposed, const struct setting *setting);

/* "read", "write" or "read_write". */
const char *exposed_access_name(const struct exposed_settings *exposed,
                                const struct setting *setting);

/* An offered setting of the profile, by name in any letter case. The error suggests the nearest, or
 * says why the setting is not offered. */
const struct setting *exposed_find(const struct exposed_settings *exposed, const char *name,
                                   struct error *error);

/* An offered own setting by name in any letter case, or NULL. */
const struct setting *exposed_find_own(const struct exposed_settings *exposed, const char *name);

/* Whichever of those two finds it. */
const struct setting *exposed_find_any(const struct exposed_settings *exposed, const char *name,
                                       struct error *error);

/* The profile's settings and then the gateway's own, offered or not, as one list. The position of a
 * setting of the profile is its index. */
size_t exposed_count(const struct exposed_settings *exposed);
const struct setting *exposed_at(const struct exposed_settings *exposed, size_t position);
size_t exposed_position(const struct exposed_settings *exposed, const struct setting *setting);

/* The public name of a setting's label, or NULL if it is not offered. */
const char *exposed_label(const struct exposed_settings *exposed, const struct setting *setting,
                          size_t index);

/* A value as it is published, or NULL if it is unknown or not offered. It lives as long as both
 * `offer` and `value`. */
const char *exposed_show(const struct exposed_settings *exposed, const struct setting *setting,
                         const struct value *value);

/* As value_parse, but takes an input's public name too, and refuses inputs that are not offered. */
bool exposed_parse(const struct exposed_settings *exposed, const struct setting *setting,
                   const char *text, struct value *value, struct error *error);
