#include "codecs/kinship.h"

#include <string.h>

#include "base/text.h"
#include "codecs/layout.h"
#include "codecs/request.h"

static size_t build_read(const struct operation *operation, uint8_t bytes[FRAME_SIZE_MAX])
{
    const struct wire_format *wire = operation->profile->wire;
    struct reading reading;

    reading_start(&reading, operation, wire_has_addresses(wire) ? 1 : 0);
    return wire_build(wire, &reading.request.frame, bytes);
}

bool kinship_is_same_read(const struct operation *first, const struct operation *second)
{
    uint8_t one[FRAME_SIZE_MAX];
    uint8_t other[FRAME_SIZE_MAX];
    const size_t length = build_read(first, one);

    return build_read(second, other) == length && memcmp(one, other, length) == 0;
}

bool kinship_shares_frame(const struct wire_format *first, const struct wire_format *second)
{
    return wire_equal(first->base ? first->base : first, second->base ? second->base : second);
}

static bool writes_code(const struct operation *operation, uint32_t code)
{
    const struct codes *codes = &operation->layout->set;

    for (size_t i = 0; i < codes->count; i++) {
        if (codes->each[i] == code)
            return true;
    }
    return false;
}

/* Whether `profile` writes with `code`, but to none of the settings of `meant`. */
static bool writes_something_else(const struct profile *profile, uint32_t code,
                                  const struct operation *meant)
{
    bool is_written = false;

    for (size_t i = 0; i < meant->setting_count; i++) {
        const struct setting *same = profile_find_setting(profile, meant->settings[i].name);

        if (same && writes_code(same->operation, code))
            return false;
    }
    for (size_t i = 0; i < profile->operation_count; i++)
        is_written = is_written || writes_code(&profile->operations[i], code);
    return is_written;
}

static bool is_misread_by(const struct profile *real, const struct operation *operation)
{
    const struct codes *codes = &operation->layout->set;

    for (size_t i = 0; i < codes->count; i++) {
        if (writes_something_else(real, codes->each[i], operation))
            return true;
    }
    return false;
}

static bool has_conflicting_codes(const struct profile *configured, const struct profile *real)
{
    for (size_t i = 0; i < configured->operation_count; i++) {
        if (is_misread_by(real, &configured->operations[i]))
            return true;
    }
    return false;
}

static bool can_be_rival(const struct profile *profile)
{
    return profile->model && profile->has_built_in_id;
}

static bool is_rival(const struct profile *profile, const struct profile *other)
{
    return other != profile && can_be_rival(profile) && can_be_rival(other) &&
           has_conflicting_codes(profile, other);
}

/* The catalog's profile at `index` if it is a rival, else NULL. Other frames' are not loaded. */
static const struct profile *rival_at(const struct catalog *catalog, const struct profile *profile,
                                      size_t index)
{
    if (!can_be_rival(profile) ||
        !kinship_shares_frame(profile->wire, catalog_wire(catalog, index)))
        return NULL;

    const struct profile *other = catalog_profile(catalog, index);

    return is_rival(profile, other) ? other : NULL;
}

bool kinship_has_rival(const struct catalog *catalog, const struct profile *profile)
{
    for (size_t i = 0; i < catalog_count(catalog); i++) {
        if (rival_at(catalog, profile, i))
            return true;
    }
    return false;
}

bool kinship_is_misread(const struct catalog *catalog, const struct operation *operation)
{
    for (size_t i = 0; i < catalog_count(catalog); i++) {
        const struct profile *rival = rival_at(catalog, operation->profile, i);

        if (rival && is_misread_by(rival, operation))
            return true;
    }
    return false;
}

/* Whether neither the profile nor a rival before `index` reads its model with `read`. */
static bool is_new_read(const struct catalog *catalog, const struct profile *profile,
                        const struct operation *read, size_t index)
{
    if (kinship_is_same_read(profile->model->operation, read))
        return false;
    for (size_t i = 0; i < index; i++) {
        const struct profile *rival = rival_at(catalog, profile, i);

        if (rival && kinship_is_same_read(rival->model->operation, read))
            return false;
    }
    return true;
}

const struct setting *kinship_rival_model(const struct catalog *catalog,
                                          const struct profile *profile, size_t number)
{
    for (size_t i = 0; i < catalog_count(catalog); i++) {
        const struct profile *rival = rival_at(catalog, profile, i);

        if (rival && is_new_read(catalog, profile, rival->model->operation, i) && number-- == 0)
            return rival->model;
    }
    return NULL;
}

/* A built-in one before a user's, which may be a mere copy. */
static const struct profile *find_relative(const struct catalog *catalog,
                                           const struct profile *profile, const char *model)
{
    const struct profile *found = NULL;

    for (size_t i = 0; i < catalog_count(catalog); i++) {
        if (!catalog_has_model(catalog, i, model) ||
            !kinship_shares_frame(profile->wire, catalog_wire(catalog, i)))
            continue;

        const struct profile *other = catalog_profile(catalog, i);

        if (!found || (found->file && !other->file))
            found = other;
    }
    return found;
}

enum model_fit kinship_judge_model(const struct catalog *catalog, const struct profile *profile,
                                   const char *model, struct error *advice)
{
    const struct profile *real = catalog_lists_model(catalog, profile, model)
                                     ? NULL
                                     : find_relative(catalog, profile, model);

    if (!real)
        return MODEL_FITS;

    const bool conflicts = is_rival(profile, real);

    error_set(
        advice,
        "it reports the model \"%s\", which belongs to %s and not to %s; %swrite \"model: %s\"",
        model, real->id, profile->id,
        conflicts ? "their codes conflict, so commands are refused until you " : "", real->id);
    return conflicts ? MODEL_CONFLICTS : MODEL_MISFITS;
}
