/* Keeps a broker from running old commands again.
 *
 * MQTT has a broker set the retain flag on whatever it replays to a new subscription, and the inbox
 * ignores such commands. ioBroker's broker replays the last payload of every topic without that
 * flag. So commands are subscribed to only once the retained bridge/info has come back flagged. If
 * it does not, whatever comes in the first seconds of the subscription counts as a replay. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct replay_guard {
    bool is_broker_sound; /* it has flagged a replay; this outlasts the connection */
    int64_t open_at;      /* when commands count as live; NEVER until they are subscribed to */
    int64_t open_by;      /* however long the replay goes on */
};

/* For each new connection. */
void replay_guard_close(struct replay_guard *guard);

/* Call it on asking for the subscriptions to commands, and again as the broker grants each. */
void replay_guard_subscribed(struct replay_guard *guard, int64_t now);

bool replay_guard_is_subscribed(const struct replay_guard *guard);
bool replay_guard_is_open(const struct replay_guard *guard, int64_t now);

/* Whether a command that arrives now may run. One that may not keeps the guard closed longer. */
bool replay_guard_admit(struct replay_guard *guard, int64_t now);
