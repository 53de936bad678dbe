/* Gives the displays that wait to be switched on their turns, as `power_on_stagger` demands. A
 * command is sent only when its turn has come, so a closing or `automatic` OFF needs to cancel
 * nothing. */
#include "gateway/rules/record.h"

static bool has_turn(const struct automation *automation, int64_t now)
{
    for (size_t i = 0; i < automation->group_count; i++) {
        if (group_next_turn(automation->groups[i]) > now)
            return false;
    }
    return true;
}

/* The member that has waited longest, among those that no group holds back; or NULL. */
static struct record *find_next(const struct rules *rules, const struct group_config *group,
                                int64_t now, size_t *waiting)
{
    struct record *next = NULL;

    *waiting = 0;
    for (size_t i = 0; i < group->member_count; i++) {
        struct record *member = &rules->records[group->members[i]];
        const struct automation *automation = member->automation;

        if (!automation || automation->wants_turn_since == NEVER)
            continue;
        ++*waiting;
        if ((!next || automation->wants_turn_since < next->automation->wants_turn_since) &&
            has_turn(automation, now))
            next = member;
    }
    return next;
}

void turns_adopt(struct rules *rules)
{
    const struct config *config = rules->site.config;

    for (size_t i = 0; i < config->group_count; i++) {
        const struct group_config *group = &config->groups[i];

        for (size_t j = 0; group->power_on_stagger && j < group->member_count; j++) {
            struct automation *automation = rules->records[group->members[j]].automation;

            if (automation)
                automation_join(automation, rules->site.groups[i]);
        }
    }
}

int64_t turns_run(struct rules *rules, int64_t now)
{
    const struct config *config = rules->site.config;
    int64_t next_run = NEVER;

    for (size_t i = 0; i < config->group_count; i++) {
        size_t waiting = 0;
        struct record *next = config->groups[i].power_on_stagger
                                  ? find_next(rules, &config->groups[i], now, &waiting)
                                  : NULL;

        if (next) {
            automation_send_power(next->automation, now);
            rules_stir(rules, next);
            waiting--;
        }

        /* If this group's turn has come, its members wait for another's, which gives the time. */
        const int64_t turn = group_next_turn(rules->site.groups[i]);

        if (waiting && (turn > now || next))
            next_run = earlier(next_run, turn);
    }
    return next_run;
}
