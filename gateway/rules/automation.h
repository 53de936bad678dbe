/* One display's hours and `keep`: it follows the calendar, tells the power rule and the kept
 * settings what users did, and can be suspended. */
#pragma once

#include "gateway/engine/group.h"
#include "gateway/rules/keep.h"
#include "gateway/rules/power_rule.h"
#include "gateway/rules/timekeeper.h"

struct automation {
    struct display *display;
    const struct timekeeper *timekeeper;
    bool is_suspended;

    struct calendar calendar; /* as last followed */
    bool has_calendar;
    struct power_rule power;
    struct keep keep;

    /* A key press, or a command that timed out, may show its effect only at a later poll. */
    const struct setting *late_setting; /* NULL for any */
    int64_t late_until;

    uint64_t overrides_hash;
    int64_t overrides_since; /* by the wall clock; 0 if that is unknown */

    /* The groups with a `power_on_stagger`, and since when it waits for a turn in them, or NEVER.
     */
    struct group **groups;
    size_t group_count;
    int64_t wants_turn_since;

    bool awaits_read;
};

struct automation *automation_new(const struct timekeeper *timekeeper);

/* Takes NULL too. */
void automation_free(struct automation *automation);

/* Takes up a display under a new configuration, in no group. The old one must still exist. */
void automation_adopt(struct automation *automation, struct display *display);
void automation_join(struct automation *automation, struct group *group);

void automation_take_change(struct automation *automation, const struct value_change *change,
                            int64_t now);
void automation_take_availability(struct automation *automation, int64_t now);
void automation_take_result(struct automation *automation, const struct result *result,
                            int64_t now);

/* Either way, it ends the overrides. */
void automation_suspend(struct automation *automation, bool is_suspended);

/* Does what is due, and lowers `due` to when more will be. Unless it `may_act`, it only watches.
 * Returns the set of own settings that changed. */
unsigned automation_run(struct automation *automation, bool may_act, int64_t now, int64_t *due);

/* Sends the power command that is due, for which it may have waited for a turn. */
void automation_send_power(struct automation *automation, int64_t now);

/* A sentence on how hours or keep fail, or an empty one. */
struct error automation_explain_drift(const struct automation *automation);

/* Adds a sentence on the overrides, or on being suspended, if there is one to add. */
void automation_append_status(const struct automation *automation, char *detail, size_t size);
