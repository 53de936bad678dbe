/* For catalog_find: a `model` that is neither a profile's id nor a name that a profile lists. */
#pragma once

#include "codecs/catalog.h"

/* Takes "Samsung QM55R" as "QM55R", but only for a family of that maker. NULL if there is none. */
const struct profile *model_name_find_after_maker(const struct catalog *catalog, const char *model);

/* Suggests a correction for a slip of the hand, or else lists the families with their makers. The
 * families' commands conflict, so a name that merely resembles another maker's gets no suggestion.
 */
void model_name_explain_unknown(const struct catalog *catalog, const char *model,
                                struct error *error);
