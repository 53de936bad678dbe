/* Families that share a frame. A display of one answers the other's requests, but may take their
 * codes for something else: ViewSonic's saturation is BenQ's picture reset. Profiles with such
 * conflicting codes are rivals, if they have the ids of built-in ones. */
#pragma once

#include "codecs/catalog.h"

/* Whether a display of one format takes the other's frames for its own. */
bool kinship_shares_frame(const struct wire_format *first, const struct wire_format *second);

/* Whether two operations' reads are the same bytes. */
bool kinship_is_same_read(const struct operation *first, const struct operation *second);

/* Always false for a profile that cannot read its model, which could not tell a rival anyway. */
bool kinship_has_rival(const struct catalog *catalog, const struct profile *profile);

/* Whether some rival takes the operation's write for something else. */
bool kinship_is_misread(const struct catalog *catalog, const struct operation *operation);

/* Rivals may read the model with other requests than this profile does. Returns a rival's model
 * setting for each such request, counted from 0, and NULL after the last. */
const struct setting *kinship_rival_model(const struct catalog *catalog,
                                          const struct profile *profile, size_t number);

enum model_fit {
    MODEL_FITS,     /* or no profile lists it */
    MODEL_MISFITS,  /* it belongs to another profile */
    MODEL_CONFLICTS /* and a write could do harm, so none may be sent */
};

/* Judges the model that a display configured as `profile` has reported. Unless it fits, `advice`
 * names the right profile. A profile with an id of the user's own never conflicts. */
enum model_fit kinship_judge_model(const struct catalog *catalog, const struct profile *profile,
                                   const char *model, struct error *advice);
