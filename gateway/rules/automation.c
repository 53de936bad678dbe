#include "gateway/rules/automation.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/rules/overrides.h"

/* A change counts as the effect of a user's key press for one poll and this much longer, and as
 * that of a command that timed out for a minute. */
#define PRESS_EFFECT (3 * SECOND)
#define TIMEOUT_EFFECT MINUTE

static const struct calendar no_calendar = {.next_opening = NEVER, .next_closing = NEVER};

static const struct display_config *config_of(const struct automation *automation)
{
    return display_config(automation->display);
}

static const struct setting *power_of(const struct automation *automation)
{
    return config_of(automation)->exposed.profile->power;
}

static bool governs_power(const struct automation *automation)
{
    return config_of(automation)->hours || config_of(automation)->keeps_power;
}

struct automation *automation_new(const struct timekeeper *timekeeper)
{
    struct automation *automation = memory_allocate(1, sizeof *automation);

    *automation = (struct automation){.timekeeper = timekeeper, .calendar = no_calendar};
    power_rule_init(&automation->power);
    return automation;
}

void automation_free(struct automation *automation)
{
    if (!automation)
        return;
    keep_release(&automation->keep);
    free(automation->groups);
    free(automation);
}

void automation_adopt(struct automation *automation, struct display *display)
{
    automation->display = display;
    automation->group_count = 0;
    automation->wants_turn_since = NEVER;
    automation->late_until = LONG_AGO;
    keep_adopt(&automation->keep, config_of(automation));
    if (display_availability(display) == AVAILABILITY_UNKNOWN)
        power_rule_set_plan(&automation->power, automation->power.plan, false);
    if (!config_of(automation)->hours) {
        automation->calendar = no_calendar;
        automation->has_calendar = false;
    }
    if (!governs_power(automation))
        power_rule_set_plan(&automation->power, WISH_NONE, true);
}

void automation_join(struct automation *automation, struct group *group)
{
    automation->groups =
        memory_resize(automation->groups, automation->group_count + 1, sizeof(struct group *));
    automation->groups[automation->group_count++] = group;
}

static void take_command(struct automation *automation, const struct setting *setting,
                         const char *value, int64_t now)
{
    const bool is_power = setting == power_of(automation);
    const bool is_governed = is_power
                                 ? governs_power(automation)
                                 : display_config_find_kept(config_of(automation), setting) != NULL;

    if (automation->is_suspended || !is_governed)
        return;

    /* Nobody can tell which opening it came after, so it stands until the next that is seen. */
    if (!automation->has_calendar) {
        automation->calendar = no_calendar;
        automation->overrides_since = 0;
    }
    if (is_power)
        power_rule_take_command(&automation->power, wish_from_name(value));
    else
        keep_take_command(&automation->keep, automation->display, setting->name, value, now);
}

void automation_take_change(struct automation *automation, const struct value_change *change,
                            int64_t now)
{
    const struct setting *setting = change->setting;
    const struct value *value = display_value(automation->display, setting);
    const char *shown = exposed_show(&config_of(automation)->exposed, setting, value);
    const bool is_late_effect = change->source == SOURCE_DISPLAY && now < automation->late_until &&
                                (automation->late_setting ? automation->late_setting == setting
                                                          : value_is_known(&change->old));

    if (setting == power_of(automation)) {
        keep_take_power(&automation->keep, automation->display, change, now);
        if (change->source != SOURCE_DISPLAY && value_is(value, VALUE_ON))
            power_rule_take_start(&automation->power);
    }
    if (value_is_known(value) && (change->source == SOURCE_COMMAND || is_late_effect))
        take_command(automation, setting, shown ? shown : value->text, now);
}

void automation_take_availability(struct automation *automation, int64_t now)
{
    power_rule_observe(&automation->power, automation->display, now);
    if (display_availability(automation->display) == AVAILABILITY_ONLINE)
        keep_take_return(&automation->keep, now);
}

static void expect_late_effect(struct automation *automation, const struct setting *setting,
                               int64_t until)
{
    automation->late_setting = setting;
    automation->late_until = until;
}

static void take_users_result(struct automation *automation, const struct setting *setting,
                              const struct result *result, int64_t now)
{
    /* A display may have obeyed an OFF that timed out, and be silent in standby. */
    const bool is_off = setting == power_of(automation) && text_equal(result->value, VALUE_OFF);

    if (result->outcome != OUTCOME_OK && result->outcome != OUTCOME_TIMEOUT)
        return;
    if (setting->effect.power == EFFECT_POWER_RESTART)
        keep_take_return(&automation->keep, now);
    else if (!setting_has_state(setting) && !setting->syncs)
        expect_late_effect(automation, NULL,
                           now + earlier(config_of(automation)->poll.status, TIMEOUT_EFFECT) +
                               PRESS_EFFECT);
    else if (result->outcome == OUTCOME_OK || is_off)
        take_command(automation, setting, result->value, now);
    else
        expect_late_effect(automation, setting, now + TIMEOUT_EFFECT);
}

void automation_take_result(struct automation *automation, const struct result *result, int64_t now)
{
    const struct profile *profile = config_of(automation)->exposed.profile;
    const struct setting *setting =
        result->setting ? profile_find_setting(profile, result->setting) : NULL;

    if (setting && result->source == SOURCE_COMMAND)
        take_users_result(automation, setting, result, now);
    else if (result->source == SOURCE_KEEP)
        keep_take_result(&automation->keep, result, now);
}

void automation_suspend(struct automation *automation, bool is_suspended)
{
    automation->is_suspended = is_suspended;
    automation->late_until = LONG_AGO;
    power_rule_set_plan(&automation->power, automation->power.plan, true);
    keep_restart(&automation->keep);
}

/* A clock that jumps may pass over both an opening and a closing. Returns whether the calendar is
 * another than before. */
static bool follow_calendar(struct automation *automation)
{
    const struct display_config *config = config_of(automation);
    const struct calendar *calendar = timekeeper_calendar(automation->timekeeper, config->hours);
    const struct calendar old = automation->calendar;
    const bool had_calendar = automation->has_calendar;

    automation->has_calendar = calendar != NULL;
    if (!calendar) {
        const enum wish plan = config->keeps_power && !config->hours ? WISH_ON : WISH_NONE;

        if (plan != automation->power.plan)
            power_rule_set_plan(&automation->power, plan, false);
        return had_calendar;
    }

    const int64_t moment = automation->timekeeper->moment;
    const bool has_turned = had_calendar && calendar->is_open != old.is_open;
    const bool has_opened = moment >= old.next_opening || (has_turned && calendar->is_open);
    const bool has_changed = has_opened || has_turned || moment >= old.next_closing;

    automation->calendar = *calendar;
    if (has_opened)
        keep_restart(&automation->keep);
    if (has_changed || !had_calendar)
        power_rule_set_plan(&automation->power, calendar->is_open ? WISH_ON : WISH_OFF,
                            has_changed);
    return has_changed || !had_calendar ||
           calendar_next_change(calendar) != calendar_next_change(&old);
}

void automation_send_power(struct automation *automation, int64_t now)
{
    const struct command command = power_rule_begin(&automation->power, automation->display);
    const bool is_on = text_equal(command.value, VALUE_ON);

    automation->wants_turn_since = NEVER;
    group_command_member(automation->groups, is_on ? automation->group_count : 0,
                         automation->display, &command, now);
}

static void run_power(struct automation *automation, bool may_act, int64_t now, int64_t *due)
{
    const enum wish wish =
        power_rule_run(&automation->power, automation->display, may_act, now, due);

    if (wish == WISH_ON && automation->group_count)
        automation->wants_turn_since = earlier(automation->wants_turn_since, now);
    else if (wish)
        automation_send_power(automation, now);
    else
        automation->wants_turn_since = NEVER;
}

unsigned automation_run(struct automation *automation, bool may_act, int64_t now, int64_t *due)
{
    unsigned changed = 0;

    may_act &= !automation->is_suspended;
    if (follow_calendar(automation))
        changed |= OWN_BIT(OWN_HOURS_STATE) | OWN_BIT(OWN_HOURS_UNTIL);
    run_power(automation, may_act, now, due);
    automation->awaits_read = may_act && keep_run(&automation->keep, automation->display, now, due);
    if (overrides_update(automation))
        changed |= OWN_BIT(OWN_OVERRIDES);
    return changed;
}

struct error automation_explain_drift(const struct automation *automation)
{
    struct error drift = {""};

    if (automation->is_suspended)
        return drift;
    if (config_of(automation)->hours && !automation->has_calendar)
        error_set(&drift, "The hours do nothing, because no time service has set the gateway's "
                          "clock. If it has a battery clock, set trust_clock.");
    else if (!power_rule_explain_drift(&automation->power, &drift))
        keep_explain_drift(&automation->keep, automation->display, &drift);
    return drift;
}

void automation_append_status(const struct automation *automation, char *detail, size_t size)
{
    if (automation->is_suspended)
        text_append(detail, size, " Hours and keep are suspended, because automatic is OFF.");
    else
        overrides_append_sentence(automation, detail, size);
}
