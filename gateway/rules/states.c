/* The states of the gateway's own settings, for a display and for a group. */
#include "base/memory.h"
#include "base/text.h"
#include "gateway/rules/overrides.h"
#include "gateway/rules/record.h"

static char *copy_value(struct value value)
{
    return memory_copy_text(value_is_known(&value) ? value.text : VALUE_UNKNOWN);
}

static const char *detail_of(const struct record *record)
{
    return record->detail ? record->detail : DETAIL_ALL_IS_WELL;
}

static char *hours_state(const struct automation *automation, enum own_setting own)
{
    if (!automation->has_calendar)
        return memory_copy_text(VALUE_UNKNOWN);
    if (own == OWN_HOURS_UNTIL)
        return copy_value(calendar_show(calendar_next_change(&automation->calendar)));
    return memory_copy_text(automation->calendar.is_open ? HOURS_OPEN : HOURS_CLOSED);
}

char *rules_state(const struct rules *rules, size_t display, enum own_setting own)
{
    const struct record *record = &rules->records[display];

    if (record->awaited_states & OWN_BIT(own))
        return NULL;
    switch (own) {
    case OWN_PROBLEM:
        return record->is_diagnosed ? memory_copy_text(problem_name(record->problem)) : NULL;
    case OWN_PROBLEM_DETAIL:
        return record->is_diagnosed ? memory_copy_text(detail_of(record)) : NULL;
    case OWN_AUTOMATIC:
        return memory_copy_text(record->automation->is_suspended ? VALUE_OFF : VALUE_ON);
    case OWN_OVERRIDES:
        return overrides_state(record->automation);
    case OWN_HOURS_STATE:
    case OWN_HOURS_UNTIL:
        return hours_state(record->automation, own);
    case OWN_ESTIMATED_POWER:
        return record->is_diagnosed ? copy_value(meter_power(record->meter)) : NULL;
    case OWN_STARTING:
        return memory_copy_text(record->is_starting ? VALUE_ON : VALUE_OFF);
    case OWN_ENERGY:
        return copy_value(meter_energy(record->meter));
    default:
        return NULL;
    }
}

/* The first of the members with the worst problem; NULL until each has been diagnosed. */
static const struct record *find_worst(const struct rules *rules, const struct group_config *group,
                                       size_t *troubled)
{
    const struct record *worst = NULL;

    *troubled = 0;
    for (size_t i = 0; i < group->member_count; i++) {
        const struct record *member = &rules->records[group->members[i]];

        if (!member->is_diagnosed)
            return NULL;
        *troubled += member->problem != PROBLEM_NONE;
        if (!worst || member->problem < worst->problem)
            worst = member;
    }
    return worst;
}

static char *describe_worst(const struct record *worst, size_t troubled)
{
    char detail[STATE_SIZE] = DETAIL_ALL_IS_WELL;

    if (troubled)
        text_format(detail, sizeof detail, "%s: %s", display_config(worst->display)->id,
                    detail_of(worst));
    if (troubled > 1)
        text_append(detail, sizeof detail, " In all, %zu displays have a problem.", troubled);
    return memory_copy_text(detail);
}

/* Members without hours or keep do not count. */
static char *common_automatic(const struct rules *rules, const struct group_config *group)
{
    bool has_on = false;
    bool has_off = false;

    for (size_t i = 0; i < group->member_count; i++) {
        const struct record *member = &rules->records[group->members[i]];

        if (member->awaited_states & OWN_BIT(OWN_AUTOMATIC))
            return NULL;
        has_on |= member->automation && !member->automation->is_suspended;
        has_off |= member->automation && member->automation->is_suspended;
    }
    if (has_on == has_off)
        return memory_copy_text(VALUE_UNKNOWN);
    return memory_copy_text(has_on ? VALUE_ON : VALUE_OFF);
}

char *rules_group_state(const struct rules *rules, const struct group_config *group,
                        enum own_setting own)
{
    if (own == OWN_AUTOMATIC)
        return common_automatic(rules, group);

    size_t troubled;
    const struct record *worst = find_worst(rules, group, &troubled);

    if (!worst)
        return NULL;
    return own == OWN_PROBLEM ? memory_copy_text(problem_name(worst->problem))
                              : describe_worst(worst, troubled);
}
