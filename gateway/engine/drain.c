#include "gateway/engine/drain.h"

#include "gateway/engine/late_replies.h"

/* A display that has been away for hours does not answer all that it missed. */
#define OWED_MAX (TRIES + 1)

void drain_take_request(struct drain *drain, int64_t timeout, int64_t now)
{
    if (drain->suspect > 0) {
        drain->longest_pause = later(drain->longest_pause, now - drain->sent_at);
    } else {
        drain->longest_pause = 0;
        drain->is_late = false;
        if (now - drain->missed_at > LATE_REPLY_SPAN)
            drain->owed = 0;
    }
    drain->is_waiting = false;
    drain->sent_at = now;
    drain->timeout = timeout;
}

void drain_take_time_out(struct drain *drain, int64_t now)
{
    drain->owed += drain->owed < OWED_MAX;
    drain->suspect = drain->owed;
    drain->missed_at = now;
}

/* The replies of a late display are as far apart as the requests were. A display that is just back
 * from a silence should not have to wait for that long. */
static void wait_for_quiet(struct drain *drain, int64_t now)
{
    const int64_t pause = drain->is_late ? earlier(drain->longest_pause, LATE_REPLY_SPAN) : 0;

    /* One that never stops talking must not keep the line to itself. */
    drain->quiet_at = earlier(now + later(pause, drain->timeout) + drain->timeout / 2,
                              drain->sent_at + drain->timeout + 2 * LATE_REPLY_SPAN);
    drain->is_waiting = true;
}

bool drain_take_reply(struct drain *drain, bool is_stray, int64_t now)
{
    const bool is_suspect = drain->suspect > 0;

    drain->is_late |= is_stray;
    drain->owed -= is_stray && drain->owed > 0;

    /* A stray line may be no reply at all, so one marker is given up in any case. */
    drain->suspect -= drain->suspect > (is_stray ? 1U : 0U);
    if (drain->is_waiting || (is_suspect && drain->suspect == 0))
        wait_for_quiet(drain, now);
    return !is_suspect;
}

int64_t drain_free_at(const struct drain *drain)
{
    return drain->is_waiting ? drain->quiet_at : LONG_AGO;
}
