/* Families that share a frame. A display of one answers the other's requests, but may take their
 * codes for something else: ViewSonic's saturation is BenQ's picture reset. */
#pragma once

#include "codecs/catalog.h"

/* Whether a display of one family takes the other's frames for its own. */
bool kinship_shares_frame(const struct profile *first, const struct profile *second);

enum model_fit {
    MODEL_FITS,     /* or no profile lists it */
    MODEL_MISFITS,  /* it belongs to another profile */
    MODEL_CONFLICTS /* and a write could do harm, so none may be sent */
};

/* Judges the model that a display configured as `profile` has reported. Unless it fits, `advice`
 * names the right profile. A user's own profile never conflicts. */
enum model_fit kinship_judge_model(const struct catalog *catalog, const struct profile *profile,
                                   const char *model, struct error *advice);
