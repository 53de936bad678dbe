/* The port that a scan has open. It is opened anew for each wire format, because families that
 * share a frame may each have their own. Start with only `options` set. */
#pragma once

#include "gateway/client/dialogue.h"

struct scan_link {
    struct dialogue_options options;
    struct dialogue *dialogue;   /* NULL while closed */
    struct dialogue_tally tally; /* of the dialogues that were closed */
    bool has_failed;             /* it did not open, or was lost; it stays closed then */
    struct error failure;
};

/* NULL once the port has failed. */
struct dialogue *scan_link_use(struct scan_link *link, const struct wire_format *wire);

void scan_link_close(struct scan_link *link);
