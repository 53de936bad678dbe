/* Keeps old commands from running again when the gateway subscribes. MQTT tells a broker to set the
 * retain flag on each message that it replays, and the inbox ignores such commands. But ioBroker's
 * broker replays the last payload of every topic without that flag. So the gateway first checks
 * that the retained bridge/info comes back with the flag, and then subscribes to commands. If the
 * flag is missing, it ignores the commands of the first seconds. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct replay_guard {
    bool is_broker_sound; /* it sets the retain flag; kept across connections */
    int64_t open_at;      /* when commands count as live; NEVER until they are subscribed to */
    int64_t open_by;      /* commands run from then on, even if more keep coming */
};

/* For each new connection. */
void replay_guard_close(struct replay_guard *guard);

/* Call it on asking for the subscriptions to commands, and again as the broker grants each. */
void replay_guard_subscribed(struct replay_guard *guard, int64_t now);

bool replay_guard_is_subscribed(const struct replay_guard *guard);
bool replay_guard_is_open(const struct replay_guard *guard, int64_t now);

/* Whether a command that arrives now may run. Each command that is ignored prolongs the wait, since
 * the replay is evidently still going on. */
bool replay_guard_admit(struct replay_guard *guard, int64_t now);
