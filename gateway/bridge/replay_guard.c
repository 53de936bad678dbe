#include "gateway/bridge/replay_guard.h"

#include "base/instant.h"

/* ioBroker replays 200 ms after a subscription, and again some seconds after the connect. */
#define REPLAY_WAIT (4 * SECOND)
#define REPLAY_PAUSE SECOND
#define REPLAY_WAIT_MAX (15 * SECOND)

void replay_guard_close(struct replay_guard *guard)
{
    guard->open_at = NEVER;
    guard->open_by = NEVER;
}

void replay_guard_subscribed(struct replay_guard *guard, int64_t now)
{
    guard->open_at = guard->is_broker_sound ? now : now + REPLAY_WAIT;
    guard->open_by = now + REPLAY_WAIT_MAX;
}

bool replay_guard_is_subscribed(const struct replay_guard *guard)
{
    return guard->open_at != NEVER;
}

bool replay_guard_is_open(const struct replay_guard *guard, int64_t now)
{
    return now >= guard->open_at;
}

bool replay_guard_admit(struct replay_guard *guard, int64_t now)
{
    if (replay_guard_is_open(guard, now))
        return true;
    guard->open_at = earlier(later(guard->open_at, now + REPLAY_PAUSE), guard->open_by);
    return false;
}
