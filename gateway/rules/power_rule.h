/* Decides when a display is to be switched on or off. The *plan* is what its hours and `keep` call
 * for. An override by a user or the remote goes before the plan. */
#pragma once

#include "gateway/engine/display.h"
#include "gateway/rules/correction.h"

enum wish {
    WISH_NONE,
    WISH_OFF,
    WISH_ON,
};

/* Start with power_rule_init. Only this module changes it. */
struct power_rule {
    enum wish plan;
    enum wish override;
    bool is_users; /* the override is a user's, and not the remote's */

    bool is_due;    /* the display is to be brought into line, even if `keep` does not name power */
    bool is_trying; /* a command was sent, and the display has not settled since */
    struct correction correction;

    bool was_lost;         /* it was without mains or link, as far as can be told */
    int64_t standby_since; /* it has answered in standby since then; else NEVER */
    bool stays_awake;      /* it has once done that for longer than any wait before sleeping */
    bool is_asleep;        /* it is silent in standby */
    bool sleeps_silently;  /* a command has woken it from that, so its silence is no loss */
    bool was_switched_on;  /* by a command, since it last settled */
};

void power_rule_init(struct power_rule *rule);

/* Has the display brought to a new plan. A user's override stands unless `ends_override`. */
void power_rule_set_plan(struct power_rule *rule, enum wish plan, bool ends_override);

/* A user switched the display, or did so before a restart. */
void power_rule_take_command(struct power_rule *rule, enum wish wish);
void power_rule_recall(struct power_rule *rule, enum wish wish);

/* Call it when a command, from anyone, has switched the display on. */
void power_rule_take_start(struct power_rule *rule);

/* Call it when the display comes online, or goes offline. */
void power_rule_observe(struct power_rule *rule, const struct display *display, int64_t now);

/* Returns what to send now, if anything. It lowers `due` to the time of its next try. Unless it
 * `may_act`, it only watches. */
enum wish power_rule_run(struct power_rule *rule, const struct display *display, bool may_act,
                         int64_t now, int64_t *due);

/* The command for what power_rule_run returned. It must be sent. */
struct command power_rule_begin(struct power_rule *rule, const struct display *display);

/* Says how it fails, other than by an ON that is not confirmed. Returns false if it does not. */
bool power_rule_explain_drift(const struct power_rule *rule, struct error *drift);

const char *wish_name(enum wish wish);
enum wish wish_from_name(const char *name);
