/* What scan asks a display: whether it is there, and of which family it is. It sends nothing but
 * the profiles' probes, which are harmless on every display of their wire format. */
#pragma once

#include "gateway/oneshot/blocking_line.h"

struct identity {
    unsigned address;
    bool has_address;              /* its format has addresses */
    const struct profile *profile; /* NULL if the family cannot be told */
    bool is_listed;                /* false if it was chosen as the only one left */
    struct value model;            /* as the display reports it; may be unknown */
    char candidates[256];          /* without a profile: the ids of those that it may be */

    /* Those that the display itself lists, as in "Digital 1=HDMI, RGB 1"; or empty. */
    char inputs[2048];

    /* Unless empty, the display cannot be used as it is set up, and this says why. */
    struct error obstacle;
    bool has_login; /* it was reached through one */
    bool needs_password;
};

/* The probe that shows whether a display of this profile is there. */
const struct operation *scan_first_probe(const struct profile *profile);

/* For a display that has replied to `first_probe`. */
struct identity scan_identify(struct blocking_line *line, const struct catalog *catalog,
                              const struct operation *first_probe, unsigned address);

/* For a display that has shown its wire format, but cannot be asked anything. */
struct identity scan_identify_by_format(const struct catalog *catalog,
                                        const struct wire_format *wire, unsigned address);
