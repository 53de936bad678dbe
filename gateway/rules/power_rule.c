#include "gateway/rules/power_rule.h"

#include "base/text.h"

/* Mains may return to a display that is silent in standby, and only an ON finds that out. */
#define RETRY_DELAY_MAX (15 * MINUTE)

/* Some displays go on answering in standby before they sleep, but not for longer than this. */
#define SLEEP_DELAY_MAX (30 * MINUTE)

const char *wish_name(enum wish wish)
{
    return wish == WISH_ON ? VALUE_ON : VALUE_OFF;
}

enum wish wish_from_name(const char *name)
{
    if (text_equal(name, VALUE_ON))
        return WISH_ON;
    return text_equal(name, VALUE_OFF) ? WISH_OFF : WISH_NONE;
}

static enum wish wanted(const struct power_rule *rule)
{
    return rule->override ? rule->override : rule->plan;
}

static void start_afresh(struct power_rule *rule, bool is_due)
{
    rule->is_due = is_due;
    rule->is_trying = false;
    correction_restart(&rule->correction);
}

void power_rule_init(struct power_rule *rule)
{
    *rule = (struct power_rule){.standby_since = NEVER};
    start_afresh(rule, true);
}

void power_rule_set_plan(struct power_rule *rule, enum wish plan, bool ends_override)
{
    rule->plan = plan;
    if (ends_override || rule->override == plan)
        rule->override = WISH_NONE;
    start_afresh(rule, true);
}

/* A user's command that fails is not repeated, unless it asks for what the plan does. */
void power_rule_take_command(struct power_rule *rule, enum wish wish)
{
    rule->override = wish == rule->plan ? WISH_NONE : wish;
    rule->is_users = true;
    start_afresh(rule, !rule->override);
}

void power_rule_recall(struct power_rule *rule, enum wish wish)
{
    if (rule->override)
        return;
    power_rule_take_command(rule, wish);
    rule->is_due = true;
}

void power_rule_take_start(struct power_rule *rule)
{
    rule->was_switched_on = true;
}

static void follow_standby(struct power_rule *rule, bool answers_in_standby, int64_t now)
{
    rule->stays_awake |= rule->standby_since < now - SLEEP_DELAY_MAX;
    rule->standby_since = answers_in_standby ? earlier(rule->standby_since, now) : NEVER;
}

/* Silence in standby is sleep, unless the display is known to answer there for good. Then it has
 * lost its mains. */
void power_rule_observe(struct power_rule *rule, const struct display *display, int64_t now)
{
    if (display_availability(display) != AVAILABILITY_OFFLINE)
        return;
    follow_standby(rule, false, now);
    rule->is_asleep = display_is_in_standby(display);
    rule->was_lost |= !rule->is_asleep || (rule->stays_awake && !rule->sleeps_silently);
}

static void take_online(struct power_rule *rule, enum wish seen, int64_t now)
{
    if (rule->was_lost) {
        rule->is_due = true;
        if (!rule->is_users && seen == rule->plan)
            rule->override = WISH_NONE;
        if (!rule->is_trying)
            correction_excuse(&rule->correction);
    }
    rule->sleeps_silently |= rule->is_asleep && rule->was_switched_on && seen == WISH_ON;
    follow_standby(rule, seen == WISH_OFF, now);
    rule->was_lost = rule->is_asleep = false;
}

static enum wish wish_from_phase(enum power_phase phase)
{
    if (phase == PHASE_ON)
        return WISH_ON;
    return phase == PHASE_OFF ? WISH_OFF : WISH_NONE;
}

/* Nothing that the rules or a user sent explains it, so the remote or a timer has switched it. */
static void follow_remote(struct power_rule *rule, enum wish seen, bool keeps_power)
{
    if (keeps_power && !rule->is_users)
        rule->override = WISH_NONE;
    if (!seen || !wanted(rule) || seen == wanted(rule) || rule->is_due || rule->is_trying)
        return;
    rule->override = keeps_power || seen == rule->plan ? WISH_NONE : seen;
    rule->is_users = false;
}

static void end_try(struct power_rule *rule, enum wish seen, int64_t now)
{
    if (seen == wanted(rule))
        correction_take_success(&rule->correction, now);
    else
        correction_take_failure(&rule->correction, RETRY_DELAY_MAX, now);
    rule->is_trying = false;
}

enum wish power_rule_run(struct power_rule *rule, const struct display *display, bool may_act,
                         int64_t now, int64_t *due)
{
    const enum power_phase phase = display_power_phase(display);
    const enum wish seen = wish_from_phase(phase);
    const bool is_online = display_availability(display) == AVAILABILITY_ONLINE;
    const bool keeps_power = display_config(display)->keeps_power;

    if (phase == PHASE_CHANGING || display_availability(display) == AVAILABILITY_UNKNOWN)
        return WISH_NONE;
    if (is_online)
        take_online(rule, seen, now);
    else
        power_rule_observe(rule, display, now);
    rule->was_switched_on = false;
    if (!may_act)
        return WISH_NONE;
    if (is_online)
        follow_remote(rule, seen, keeps_power);
    if (rule->is_trying)
        end_try(rule, seen, now);
    if (!wanted(rule))
        return WISH_NONE;
    if (seen == wanted(rule)) {
        rule->is_due = false;
        correction_take_right(&rule->correction, now);
        return WISH_NONE;
    }

    /* A silent display may have been switched off, and still hear an ON. An OFF waits for it. */
    const bool is_held = keeps_power && !rule->override && (seen || !is_online);

    if (!(rule->is_due || is_held) || (!is_online && wanted(rule) == WISH_OFF))
        return WISH_NONE;
    correction_take_wrong(&rule->correction, now);
    if (now >= rule->correction.next_try)
        return wanted(rule);
    *due = earlier(*due, rule->correction.next_try);
    return WISH_NONE;
}

struct command power_rule_begin(struct power_rule *rule, const struct display *display)
{
    const struct display_config *config = display_config(display);

    rule->is_trying = true;
    return (struct command){
        .setting = config->exposed.profile->power->name,
        .value = wish_name(wanted(rule)),
        .origin.source = config->hours && rule->is_due ? SOURCE_HOURS : SOURCE_KEEP,
    };
}

bool power_rule_explain_drift(const struct power_rule *rule, struct error *drift)
{
    const bool wants_on = wanted(rule) == WISH_ON;

    if (correction_is_losing(&rule->correction))
        error_set(drift,
                  "The display keeps being switched %s, so power %s is now sent only once an hour.",
                  wants_on ? "off" : "on", wish_name(wanted(rule)));
    else if (rule->correction.failures)
        error_set(drift, "The display should be %s, and did not follow power %s.",
                  wants_on ? "on" : "off", wish_name(wanted(rule)));
    else
        return false;
    return true;
}
