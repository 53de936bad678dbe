/* The part of a profile that one display or group offers, and under which input names. The
 * configuration fills it in and owns its arrays. */
#pragma once

#include "codecs/value.h"

struct exposed_settings {
    const struct profile *profile;
    bool *is_hidden; /* by setting index: excluded, or a reset that is not allowed */
    bool is_read_only;

    /* By label index of "input": its public name, or NULL if it is not offered. NULL for all. */
    const char **input_names;
};

/* Whether the setting has topics and entities. With `is_read_only`, only readable ones have. */
bool exposed_has(const struct exposed_settings *exposed, const struct setting *setting);
bool exposed_can_write(const struct exposed_settings *exposed, const struct setting *setting);

/* "read", "write" or "read_write". */
const char *exposed_access_name(const struct exposed_settings *exposed,
                                const struct setting *setting);

/* An offered setting by name in any letter case. The error suggests the nearest, or says why the
 * setting is not offered. */
const struct setting *exposed_find(const struct exposed_settings *exposed, const char *name,
                                   struct error *error);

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
