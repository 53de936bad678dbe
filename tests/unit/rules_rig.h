/* The rules on top of a rig, with a wall clock and a broker's retained states to play with. */
#pragma once

#include "tests/unit/rig.h"

struct rules_rig {
    struct rig *rig;
    int64_t wall_offset; /* from the rig's time to the wall clock's */
    bool is_synchronised;
    struct listing events; /* "d1 input VGA>HDMI 1 keep", joined by ", " */

    char *retained[RIG_DISPLAYS_MAX][OWN_COUNT];
    bool was_off[RIG_DISPLAYS_MAX];
};

void rules_rig_set_zone(const char *zone);

/* "2026-12-21 07:30", in the present zone. */
int64_t rules_rig_moment(const char *local);

/* The clock is synchronised, the broker has answered, and no time has passed. */
struct rules_rig *rules_rig_new(const char *config, const char *local);
void rules_rig_free(struct rules_rig *site);

/* Restarts the gateway. Its broker stays away until rules_rig_connect. */
void rules_rig_restart(struct rules_rig *site, int64_t downtime);
void rules_rig_connect(struct rules_rig *site);

/* The configuration must have no group. */
void rules_rig_reload(struct rules_rig *site, const char *config);

/* Makes the wall clock jump. */
void rules_rig_set_clock(struct rules_rig *site, int64_t moment);

/* Lets time pass up to a moment without running anything, which spares hours of polls. */
void rules_rig_skip_to(struct rules_rig *site, int64_t moment);

/* Runs for so long, after forgetting what was recorded. */
void rules_rig_run(struct rules_rig *site, int64_t duration);

/* "" while there is nothing to say. */
struct error rules_rig_state(const struct rules_rig *site, size_t display, enum own_setting own);

#define assert_own(site, display, own, expected)                                                   \
    assert_string_equal(rules_rig_state(site, display, own).text, expected)
