#include "codecs/model_name.h"

#include <string.h>
#include <strings.h>

#include "base/nearest.h"
#include "base/text.h"

/* Shorter names of different makers are often one letter apart, as M551 and M550. */
#define SUGGESTED_LABEL_MIN 6

/* An id of this length is still recognised with two wrong letters, and a shorter one with one. */
#define LONG_ID_MIN 8

/* Shorter words in a maker's name, as "AG" in "AG Neovo", do not stand for the maker. */
#define MAKER_WORD_MIN 3

/* Whether the first `length` bytes of `text` are the maker's name, or one word of it: "Sharp/NEC"
 * is also called "Sharp NEC", "Sharp" and "NEC". */
static bool is_maker(const struct profile *profile, const char *text, size_t length)
{
    char maker[NAME_SIZE];
    char typed[NAME_SIZE];
    char *rest = maker;

    if (length == 0 || !text_format(typed, sizeof typed, "%.*s", (int)length, text))
        return false;
    text_copy(maker, sizeof maker, profile->manufacturer);
    for (char *slash; (slash = strchr(maker, '/'));)
        *slash = ' ';
    if (text_alike(typed, profile->manufacturer) || text_alike(typed, maker))
        return true;
    while (rest && length >= MAKER_WORD_MIN) {
        if (strcasecmp(strsep(&rest, " "), typed) == 0)
            return true;
    }
    return false;
}

const struct profile *model_name_find_after_maker(const struct catalog *catalog, const char *model)
{
    const struct profile *found = NULL;

    if (strnlen(model, NAME_SIZE) == NAME_SIZE)
        return NULL;
    for (const char *space = strchr(model, ' '); space; space = strchr(space + 1, ' ')) {
        for (size_t i = 0; i < catalog_count(catalog); i++) {
            if (!catalog_has_model(catalog, i, space))
                continue;

            const struct profile *profile = catalog_profile(catalog, i);

            /* As for a bare name, a user's profile beats a built-in one. */
            if (is_maker(profile, model, (size_t)(space - model)) &&
                (!found || (profile->file && !found->file)))
                found = profile;
        }
    }
    return found;
}

static bool starts_with_maker(const struct profile *profile, const char *model)
{
    const size_t length = strlen(model);

    for (size_t end = 1; end <= length; end++) {
        if ((end == length || strchr(" -_", model[end])) && is_maker(profile, model, end))
            return true;
    }
    return false;
}

/* The families worth naming: those of the maker that `model` starts with, or else all. */
struct choice {
    const struct catalog *catalog;
    const char *model;
    bool names_maker;
};

static const struct profile *family_at(const struct choice *choice, size_t index)
{
    const struct profile *profile = catalog_profile(choice->catalog, index);

    return !choice->names_maker || starts_with_maker(profile, choice->model) ? profile : NULL;
}

/* The start of a name says most about its maker, so the first two letters must be right. */
static void consider(struct nearest *nearest, const char *candidate, size_t slips_max)
{
    struct nearest alone = {.word = nearest->word};

    nearest_consider(&alone, candidate);
    if (alone.best && alone.distance <= slips_max && strncasecmp(alone.word, candidate, 2) == 0)
        nearest_consider(nearest, candidate);
}

static void look_for_slip(const struct choice *choice, struct nearest *nearest)
{
    const size_t length = strlen(choice->model);

    for (size_t i = 0; i < catalog_count(choice->catalog); i++) {
        const struct profile *profile = family_at(choice, i);

        if (!profile)
            continue;
        consider(nearest, profile->id, length >= LONG_ID_MIN ? 2 : 1);
        for (size_t k = 0; length >= SUGGESTED_LABEL_MIN && k < profile->model_count; k++) {
            if (!strpbrk(profile->models[k], "*#"))
                consider(nearest, profile->models[k], 1);
        }
    }
}

/* "lg-signage, lg-tv (LG), nec-multisync (Sharp/NEC)" */
static void list_families(const struct choice *choice, char *text, size_t size)
{
    const char *maker = NULL;

    for (size_t i = 0; i < catalog_count(choice->catalog); i++) {
        const struct profile *profile = family_at(choice, i);

        if (!profile)
            continue;
        if (maker && !text_equal(maker, profile->manufacturer))
            text_append(text, size, " (%s)", maker);
        text_append(text, size, "%s%s", maker ? ", " : "", profile->id);
        maker = profile->manufacturer;
    }
    if (maker)
        text_append(text, size, " (%s)", maker);
}

void model_name_explain_unknown(const struct catalog *catalog, const char *model,
                                struct error *error)
{
    char quote[NAME_SIZE];
    struct choice choice = {.catalog = catalog, .model = quote};
    struct nearest nearest = {.word = quote};

    text_copy(quote, sizeof quote, model);
    for (size_t i = 0; i < catalog_count(catalog); i++)
        choice.names_maker |= starts_with_maker(catalog_profile(catalog, i), quote);
    look_for_slip(&choice, &nearest);
    if (nearest.best) {
        error_set(error, "unknown model \"%s\"%s", quote, nearest_hint(&nearest));
        return;
    }
    error_set(
        error,
        "unknown model \"%s\"; for a projector on the network, try \"pjlink\". Otherwise let a "
        "scan find the display's family, or name it: ",
        quote);
    list_families(&choice, error->text, sizeof error->text);
}
