/* What scan asks a display: whether it is there, and of which family it is. It sends nothing but
 * the profiles' probes, which are harmless on every display of their wire format. */
#pragma once

#include "gateway/scan/link.h"

struct identity {
    unsigned address;
    bool has_address;              /* its format has addresses */
    const struct profile *profile; /* NULL if the family cannot be told */
    bool is_listed;                /* the profile lists the model; else no other is left */
    struct value model;            /* as the display reports it; may be unknown */
    char candidates[256];          /* without a profile: the ids of those that it may be */
};

/* The probe that shows whether a display of this profile is there. */
const struct operation *scan_greeting(const struct profile *profile);

/* For a display that has replied to `greeting`. */
struct identity scan_identify(struct scan_link *link, const struct catalog *catalog,
                              const struct operation *greeting, unsigned address);
