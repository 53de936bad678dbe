/* What is known of a display was read over one connection, and during one boot. When either ends,
 * this module schedules new reads of what may no longer hold. Another display may have taken over
 * the IP address, and a boot may have reset the picture's mute. */
#pragma once

#include "base/instant.h"
#include "codecs/value.h"

/* Start with evidence_init. Only this module changes it. */
struct evidence {
    bool is_booting;
    int64_t booted_at; /* when it last came on, as far as the gateway saw */

    unsigned routine_ends; /* connections in a row that ended soon and without trouble */
    int64_t connected_at;
    int64_t checked_at; /* when its identity was last put in doubt */
    int64_t check_due;
};

struct display;

void evidence_init(struct evidence *evidence);

/* The display has answered after being offline. */
void evidence_take_online(struct display *display, int64_t now);

/* `was_smooth` if the new connection followed the old one with no failure between them. Returns
 * whether another display may now be there. */
bool evidence_take_connection(struct display *display, bool was_smooth, int64_t now);

/* Call it when a setting that had been determined gets a new value. */
void evidence_take_change(struct display *display, const struct setting *setting, bool was_known,
                          int64_t now);

/* Call it after anything that may have changed the state of power. Returns when to call it again.
 */
int64_t evidence_run(struct display *display, int64_t now);
