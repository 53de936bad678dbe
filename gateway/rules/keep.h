/* Keeps a display's settings, other than its power, at the values that `keep` names. A value is
 * written only after a fresh read, so that only what differs now is ever written. */
#pragma once

#include "gateway/engine/display.h"
#include "gateway/rules/correction.h"

struct kept {
    const struct kept_value *config;
    struct correction correction;
    bool is_doubted;    /* it has not been read since the display came on or online */
    int64_t asked_at;   /* NEVER unless a read is awaited */
    bool is_unreadable; /* that read is overdue */

    /* As published; unknown unless a user's command stands. It follows the display from then on. */
    struct value override;
    int64_t overridden_at;
    bool needs_proof; /* the display was out of sight, and the override stands if it still holds */
};

/* Start with it zeroed. Only this module changes it. */
struct keep {
    struct kept *settings;
    size_t count;
    bool is_off;
    int64_t off_since;
};

/* What is known of a setting carries on. The old configuration must still exist. */
void keep_adopt(struct keep *keep, const struct display_config *config);
void keep_release(struct keep *keep);

/* Has every value checked, after the display was out of sight. */
void keep_take_return(struct keep *keep, int64_t now);

/* Pass on each change of power. */
void keep_take_power(struct keep *keep, const struct display *display,
                     const struct value_change *change, int64_t now);

/* Ends the overrides, and gives each value a fresh start. */
void keep_restart(struct keep *keep);

/* Each passes over a setting that is not kept. `value` is spelt as it is published. */
void keep_take_command(struct keep *keep, const struct display *display, const char *setting,
                       const char *value, int64_t now);
void keep_recall(struct keep *keep, const char *setting, const char *value);

/* Pass on the result of each of its own commands. */
void keep_take_result(struct keep *keep, const struct result *result, int64_t now);

/* Reads and writes what is due. It lowers `due` to when it must run again, and returns whether any
 * read should make it run sooner. */
bool keep_run(struct keep *keep, struct display *display, int64_t now, int64_t *due);

/* Says how it fails. Returns false if it does not. */
bool keep_explain_drift(const struct keep *keep, const struct display *display,
                        struct error *drift);
