#include "gateway/engine/twins.h"

/* A second reply later than this is taken for someone else's. */
#define DELAY_MAX 500

/* The wait is this and twice the longest delay so far, which leaves room for a third display. */
#define WAIT_MARGIN 30

/* For how long after a twin more are expected: briefly after the first, and long once proven. */
#define SUSPICION_SPAN (2 * SECOND)
#define PROOF_SPAN (10 * MINUTE)
#define PROOF_COUNT 3

void twins_take_reply(struct twins *twins, const struct frame *reply, int64_t now)
{
    if (!twins->has_twin)
        twins->in_a_row = 0;
    if (now >= twins->expect_until)
        twins->delay = 0;
    twins->reply = *reply;
    twins->replied_at = now;
    twins->has_twin = false;
}

/* The two displays may differ in their values, and in what they refuse. */
void twins_take_stray(struct twins *twins, const struct frame *frame, int64_t now)
{
    if (twins->has_twin || frame->type == FRAME_NOTICE || frame->code != twins->reply.code ||
        frame->address != twins->reply.address || now - twins->replied_at > DELAY_MAX)
        return;
    twins->in_a_row++;
    twins->has_twin = true;
    twins->delay = later(twins->delay, now - twins->replied_at);
    twins->expect_until = later(
        twins->expect_until, now + (twins->in_a_row >= PROOF_COUNT ? PROOF_SPAN : SUSPICION_SPAN));
}

int64_t twins_wait(const struct twins *twins, int64_t now)
{
    return now < twins->expect_until ? 2 * twins->delay + WAIT_MARGIN : 0;
}

bool twins_take_proof(struct twins *twins, unsigned *address)
{
    if (twins->was_told || twins->in_a_row < PROOF_COUNT)
        return false;
    twins->was_told = true;
    *address = twins->reply.address;
    return true;
}
