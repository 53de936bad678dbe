/* Notices that each reply comes twice, as when two displays on a chain have the same address. The
 * second reply would pass for the next request's, since in some formats a report of the backlight
 * looks like one of the contrast. So the line then waits for it before it sends the next request.
 */
#pragma once

#include "base/instant.h"
#include "codecs/request.h"

/* Start with it zeroed. Only this module changes it. */
struct twins {
    struct frame reply; /* the last one that ended a transaction */
    int64_t replied_at;
    bool has_twin;

    unsigned in_a_row; /* replies that had a twin */
    int64_t delay;     /* the longest from a reply to its twin */
    int64_t expect_until;
    bool was_told;
};

void twins_take_reply(struct twins *twins, const struct frame *reply, int64_t now);

/* Takes a frame that no request awaited. */
void twins_take_stray(struct twins *twins, const struct frame *frame, int64_t now);

/* For how long to keep the line free after a reply. */
int64_t twins_wait(const struct twins *twins, int64_t now);

/* Returns true, once, when enough twins have come to tell the user. */
bool twins_take_proof(struct twins *twins, unsigned *address);
