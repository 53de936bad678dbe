/* All the profiles that are available: the built-in ones and a user's. A built-in one is loaded
 * when it is first asked for, so only one thread may use a catalog. */
#pragma once

#include "base/bytes.h"
#include "base/error.h"
#include "base/problems.h"
#include "codecs/profile.h"

struct catalog;

/* The built-in profiles, added to or overridden by the *.yaml and *.yml files in `directory`,
 * which may be NULL or missing. A profile with a mistake is reported and left out. Never NULL. */
struct catalog *catalog_load(const char *directory, struct problems *problems);

/* Only the profile in `content`, as if that were the file `name`. It may extend a built-in one. */
struct catalog *catalog_parse(const char *name, struct bytes content, struct problems *problems);

void catalog_free(struct catalog *catalog);

/* Sorted by id, without those that exist only to be extended. */
size_t catalog_count(const struct catalog *catalog);
const struct profile *catalog_profile(const struct catalog *catalog, size_t index);

/* As profile_has_model, but a family leaves to its variants the models that they list. */
bool catalog_lists_model(const struct catalog *catalog, const struct profile *profile,
                         const char *model);

/* As catalog_lists_model and the profile's `wire`, without loading it. */
bool catalog_has_model(const struct catalog *catalog, size_t index, const char *model);
const struct wire_format *catalog_wire(const struct catalog *catalog, size_t index);

/* By id or by the name on the label, in any letter case, and with or without the maker's name
 * before it. The error says what to write instead. */
const struct profile *catalog_find(const struct catalog *catalog, const char *model,
                                   struct error *error);
