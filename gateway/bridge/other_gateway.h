/* Notices a second gateway under this one's base topic. Each of the two takes the other's displays
 * for leftovers and clears their topics, so the clash is logged, and what was cleared is put back.
 *
 * The evidence is a bridge/info that has another `instance` than this gateway's. */
#pragma once

#include <stdint.h>

#include "gateway/config/config.h"
#include "mqtt/session.h"

struct other_gateway_watch {
    /* For this gateway's bridge/info: random digits, a dot, and the number of repairs. That number
     * lets the other gateway tell an answer from the info that it found on the broker. */
    char instance[32];

    /* The rest is private. */
    bool has_seen_own_info; /* since another last took its place */
    uint64_t earlier_info;  /* the hash of what the broker held before this gateway published */
    int64_t replaced_at;    /* when a new connection last found another's info in place of ours */
    int64_t repaired_at;
    unsigned repair_count;
    char random_part[17];
    uint64_t logged_instance; /* a hash */
};

/* For each new session. */
void other_gateway_watch_start(struct other_gateway_watch *watch);

/* After each clean-up, whose fetches end these subscriptions. */
void other_gateway_subscribe(const struct config *config, struct mqtt_session *session);

/* What the bridge has to publish again. */
enum repair {
    REPAIR_NOTHING,
    REPAIR_AVAILABILITY, /* the other gateway has left, and called this one offline */
    REPAIR_EVERYTHING,   /* bridge/info too, from which the other gateway learns of the clash */
};

/* Pass on every message. `is_info_out` says whether the latest clean-up has published bridge/info.
 */
enum repair other_gateway_receive(struct other_gateway_watch *watch, const struct config *config,
                                  const struct mqtt_message *message, bool is_info_out,
                                  int64_t now);
