#include "codecs/catalog.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "codecs/items.h"
#include "codecs/loader/embedded.h"
#include "codecs/loader/loader.h"
#include "codecs/loader/sources.h"
#include "codecs/model_name.h"

/* A built-in profile waits as a heading, with only its id, models and wire format, until it is
 * asked for. */
struct entry {
    const struct profile *profile;
    bool is_heading;
    struct pool pool;
};

struct catalog {
    struct entry *entries;
    size_t count;
    struct document *vocabulary;
};

/* Leaves the entry's profile NULL for an abstract source, and after a problem. */
static void load_entry(const struct catalog *catalog, struct entry *entry, struct sources *sources,
                       struct source *source)
{
    const struct document *vocabulary = catalog->vocabulary;
    struct draft draft = {0};
    struct loader loader = {.draft = &draft,
                            .vocabulary = vocabulary ? document_root(vocabulary) : NULL,
                            .pool = &entry->pool,
                            .problems = sources->problems};
    struct profile *profile = NULL;
    uint64_t fingerprint;

    if (sources_draft(sources, source, &draft, &fingerprint))
        profile = load_profile(&loader, source->id, source->file);
    if (profile) {
        profile->fingerprint = fingerprint;
        profile->has_built_in_id = draft.has_built_in_id;
        profile->extends_built_in = draft.extends_built_in;
    } else if (loader.profile) {
        wire_release(loader.profile->wire);
    }
    entry->profile = profile;
    entry->is_heading = false;
    draft_clear(&draft);
}

static struct document *parse_heading(const struct source *source, struct problems *problems)
{
    static const char end_mark[] = "\ncommands:";
    struct bytes text = source->embedded->content;
    const uint8_t *end = memmem(text.data, text.length, end_mark, strlen(end_mark));

    text.length = end ? (size_t)(end - text.data) : text.length;
    return document_parse(source->embedded->name, text, problems);
}

/* The format that a heading names or inherits. NULL if a user's file stands in for an ancestor,
 * which may have changed or broken anything. */
static const struct wire_format *find_wire(const struct sources *sources, const struct node *root)
{
    const struct node *own = node_find(root, "wire");
    const struct node *extends = node_find(root, "extends");
    const struct wire_format *wire = NULL;

    for (size_t i = 0; extends && i < sources->count; i++) {
        const struct source *parent = &sources->each[i];

        if (parent->file || !text_equal(parent->id, extends->text))
            continue;
        if (sources_is_replaced(sources, parent))
            return NULL;

        struct document *document = parse_heading(parent, sources->problems);

        wire = document ? find_wire(sources, document_root(document)) : NULL;
        document_free(document);
        if (!wire)
            return NULL;
    }
    for (const struct wire_format *const *each = wire_formats; own && *each; each++) {
        if (text_equal((*each)->name, own->text))
            wire = *each;
    }
    return wire;
}

/* Returns false if the profile must be loaded whole. */
static bool load_heading(struct entry *entry, const struct sources *sources,
                         const struct source *source)
{
    struct document *document = parse_heading(source, sources->problems);
    const struct node *root = document ? document_root(document) : NULL;
    const struct node *models = node_find(root, "models");
    const struct node *family = node_find(root, "variant_of");
    const char **names = pool_allocate(&entry->pool, items_count(models), sizeof *names);
    struct profile *heading = pool_allocate(&entry->pool, 1, sizeof *heading);
    bool is_abstract = false;

    for (; heading->model_count < items_count(models); heading->model_count++)
        names[heading->model_count] =
            pool_copy_text(&entry->pool, items_at(models, heading->model_count)->text);
    heading->models = names;
    heading->id = pool_copy_text(&entry->pool, source->id);
    heading->variant_of = family ? pool_copy_text(&entry->pool, family->text) : NULL;
    heading->wire = find_wire(sources, root);
    node_boolean(node_find(root, "abstract"), &is_abstract, sources->problems);
    entry->profile = is_abstract ? NULL : heading;
    entry->is_heading = true;
    document_free(document);
    return heading->wire != NULL;
}

/* A mistake in a built-in profile is the program's own, and the tests load them all. */
static void complete_entry(const struct catalog *catalog, struct entry *entry)
{
    struct problems problems = {0};
    struct sources sources = {.problems = &problems};
    const char *id = entry->profile->id;

    sources_add_built_in(&sources);
    for (size_t i = 0; i < sources.count; i++) {
        if (text_equal(sources.each[i].id, id))
            load_entry(catalog, entry, &sources, &sources.each[i]);
    }
    for (size_t i = 0; i < problems.kept; i++)
        log_error("%s", problems.messages[i]);
    if (!entry->profile)
        abort();
    problems_clear(&problems);
    sources_clear(&sources);
}

static int compare_ids(const void *first, const void *second)
{
    return strcmp(((const struct entry *)first)->profile->id,
                  ((const struct entry *)second)->profile->id);
}

/* A user's file may replace a family with one that a built-in variant no longer fits. That is no
 * mistake of the user's: the variant is left out, and its models go to the family. */
static void load_variant(const struct catalog *catalog, struct entry *entry,
                         struct sources *sources, struct source *source)
{
    struct problems *const problems = sources->problems;
    struct problems excused = {0};

    sources->problems = &excused;
    load_entry(catalog, entry, sources, source);
    sources->problems = problems;
    problems_clear(&excused);
}

/* Clears `sources`. */
static struct catalog *build(struct sources *sources, bool has_built_in)
{
    struct catalog *catalog = memory_allocate(1, sizeof *catalog);

    catalog->vocabulary =
        document_parse(embedded_vocabulary.name, embedded_vocabulary.content, sources->problems);
    catalog->entries = memory_allocate(sources->count + 1, sizeof *catalog->entries);
    for (size_t i = 0; i < sources->count; i++) {
        struct source *source = &sources->each[i];
        struct entry entry = {0};

        if (!source->file && (!has_built_in || sources_is_replaced(sources, source)))
            continue;

        const bool is_wanted_whole = source->file || !load_heading(&entry, sources, source);

        if (is_wanted_whole && entry.profile && entry.profile->variant_of)
            load_variant(catalog, &entry, sources, source);
        else if (is_wanted_whole)
            load_entry(catalog, &entry, sources, source);
        if (entry.profile)
            catalog->entries[catalog->count++] = entry;
        else
            pool_clear(&entry.pool);
    }
    qsort(catalog->entries, catalog->count, sizeof *catalog->entries, compare_ids);
    sources_clear(sources);
    return catalog;
}

struct catalog *catalog_load(const char *directory, struct problems *problems)
{
    struct sources sources = {.problems = problems};

    sources_add_built_in(&sources);
    if (directory)
        sources_add_directory(&sources, directory);
    return build(&sources, true);
}

struct catalog *catalog_parse(const char *name, struct bytes content, struct problems *problems)
{
    struct sources sources = {.problems = problems};

    sources_add_built_in(&sources);
    sources_add_text(&sources, name, content);
    return build(&sources, false);
}

void catalog_free(struct catalog *catalog)
{
    if (!catalog)
        return;
    for (size_t i = 0; i < catalog->count; i++) {
        wire_release(catalog->entries[i].profile->wire);
        pool_clear(&catalog->entries[i].pool);
    }
    document_free(catalog->vocabulary);
    free(catalog->entries);
    free(catalog);
}

size_t catalog_count(const struct catalog *catalog)
{
    return catalog->count;
}

const struct profile *catalog_profile(const struct catalog *catalog, size_t index)
{
    if (catalog->entries[index].is_heading)
        complete_entry(catalog, &catalog->entries[index]);
    return catalog->entries[index].profile;
}

bool catalog_lists_model(const struct catalog *catalog, const struct profile *profile,
                         const char *model)
{
    for (size_t i = 0; i < catalog->count; i++) {
        const struct profile *other = catalog->entries[i].profile;

        if (other->variant_of && strcasecmp(other->variant_of, profile->id) == 0 &&
            !text_equal(other->id, profile->id) && profile_has_model(other, model))
            return false;
    }
    return profile_has_model(profile, model);
}

bool catalog_has_model(const struct catalog *catalog, size_t index, const char *model)
{
    return catalog_lists_model(catalog, catalog->entries[index].profile, model);
}

const struct wire_format *catalog_wire(const struct catalog *catalog, size_t index)
{
    return catalog->entries[index].profile->wire;
}

/* An id beats a label, and a user's profile beats a built-in one that has the same label. */
static int rank(const struct catalog *catalog, const struct profile *profile, const char *model)
{
    if (strcasecmp(profile->id, model) == 0)
        return 4;
    if (text_alike(profile->id, model))
        return 3;
    if (catalog_lists_model(catalog, profile, model))
        return profile->file ? 2 : 1;
    return 0;
}

const struct profile *catalog_find(const struct catalog *catalog, const char *model,
                                   struct error *error)
{
    size_t best = 0;
    int best_rank = 0;

    for (size_t i = 0; i < catalog->count; i++) {
        const int own_rank = rank(catalog, catalog->entries[i].profile, model);

        if (own_rank > best_rank) {
            best = i;
            best_rank = own_rank;
        }
    }
    if (best_rank > 0)
        return catalog_profile(catalog, best);

    const struct profile *profile = model_name_find_after_maker(catalog, model);

    if (!profile)
        model_name_explain_unknown(catalog, model, error);
    return profile;
}
