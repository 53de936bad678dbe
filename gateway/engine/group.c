#include "gateway/engine/group.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "gateway/engine/admission.h"
#include "gateway/engine/broadcast.h"
#include "gateway/engine/display_state.h"
#include "gateway/engine/power_command.h"

struct member {
    struct display *display;

    /* For the command being passed on. */
    struct draft draft;
    bool takes_it;
    bool is_staggered;
};

struct group {
    const struct group_config *config;
    struct member *members;
    struct stagger *stagger;
};

struct group *group_new(const struct group_config *config, struct display *const *displays)
{
    struct group *group = memory_allocate(1, sizeof *group);

    *group = (struct group){
        .config = config,
        .members = memory_allocate(config->member_count, sizeof *group->members),
        .stagger = stagger_new(config->power_on_stagger),
    };
    for (size_t i = 0; i < config->member_count; i++)
        group->members[i].display = displays[config->members[i]];
    return group;
}

void group_free(struct group *group)
{
    stagger_release(group->stagger);
    free(group->members);
    free(group);
}

const struct group_config *group_config(const struct group *group)
{
    return group->config;
}

/* A member's own setting for one that all members have. */
static const struct setting *counterpart(const struct display *display,
                                         const struct setting *setting)
{
    if (setting->operation->profile == display->profile)
        return setting;
    return profile_find_setting(display->profile, setting->name);
}

/* Members take a command one after another, and differ until the last has it. */
static bool is_in_transit(const struct group *group, const struct setting *setting)
{
    for (size_t i = 0; i < group->config->member_count; i++) {
        const struct display *display = group->members[i].display;

        if (power_is_on(&display->power) &&
            queue_find(&display->queue, counterpart(display, setting)))
            return true;
    }
    return false;
}

/* Whoever asked for a fresh value must not be given the old one. */
static bool is_being_refreshed(const struct group *group, const struct setting *setting)
{
    for (size_t i = 0; i < group->config->member_count; i++) {
        const struct display *display = group->members[i].display;
        const struct setting *own = counterpart(display, setting);

        if (display_availability(display) == AVAILABILITY_ONLINE &&
            values_are_asked(&display->values, own->operation))
            return true;
    }
    return false;
}

static bool find_common_value(const struct group *group, const struct setting *setting,
                              struct value *value)
{
    bool is_power = setting == group->config->exposed.profile->power;
    bool is_first = true;
    bool is_determined = true;

    *value = (struct value){0};
    for (size_t i = 0; i < group->config->member_count; i++) {
        const struct display *display = group->members[i].display;
        const struct value *own = display_value(display, counterpart(display, setting));

        if (!is_power && display_availability(display) == AVAILABILITY_OFFLINE)
            continue;
        if (is_power && own && value_is(own, VALUE_ON)) {
            *value = *own;
            return true;
        }

        /* A member that is off is not read, so there is no point in waiting for its value. */
        is_determined &= own || display_is_off(display);
        if (own && is_first)
            *value = *own;
        else if (!own || !value_is(value, own->text))
            *value = (struct value){0};
        is_first = false;
    }
    return is_determined && (value_is_known(value) || !is_in_transit(group, setting));
}

bool group_value(const struct group *group, const struct setting *setting, struct value *value)
{
    return find_common_value(group, setting, value) && !is_being_refreshed(group, setting);
}

/* A group toggles as one, so that members that differ end up the same. This is where it starts. */
static struct value find_value_to_toggle(const struct group *group, const struct setting *setting)
{
    struct value value;

    for (size_t i = 0; i < group->config->member_count; i++) {
        const struct display *display = group->members[i].display;
        const struct job *waiting = queue_find(&display->queue, counterpart(display, setting));

        if (waiting)
            return waiting->change.value;
    }
    find_common_value(group, setting, &value);
    return value;
}

static bool check_command(struct member *member, const struct command *command,
                          const struct value *shared, int64_t now)
{
    if (!display_check(member->display, command, shared, &member->draft, now))
        return false;
    if (!member->draft.change.setting->is_reset)
        return true;
    display_report(member->display, &command->origin,
                   &(struct result){.setting = member->draft.change.setting->name,
                                    .value = command->value,
                                    .outcome = OUTCOME_REFUSED,
                                    .message = "groups refuse resets; send it to each display",
                                    .transaction = command->transaction});
    return false;
}

static bool is_same_frame(const struct frame *first, const struct frame *second)
{
    return first->code == second->code && first->data.length == second->data.length &&
           memcmp(first->data.bytes, second->data.bytes, first->data.length) == 0;
}

/* Every display on the line obeys a broadcast, so every one must want this very frame. */
static bool can_broadcast(const struct group *group, const struct member *first)
{
    const struct line_state *line = first->display->line;
    struct request common;
    struct request own;
    size_t willing = 0;

    if (!first->takes_it || line->display_count < 2 || first->is_staggered ||
        !broadcast_frame(first->display, &first->draft.change, first->draft.step, &common))
        return false;
    for (size_t i = 0; i < group->config->member_count; i++) {
        const struct member *member = &group->members[i];

        willing +=
            member->display->line == line && member->takes_it &&
            broadcast_frame(member->display, &member->draft.change, member->draft.step, &own) &&
            is_same_frame(&common.frame, &own.frame);
    }
    return willing == line->display_count;
}

static void arrange_broadcasts(struct group *group)
{
    for (size_t i = 0; i < group->config->member_count; i++) {
        const struct display *display = group->members[i].display;
        const struct line_state *line = display->line;

        if (display != line->displays[0] || !can_broadcast(group, &group->members[i]))
            continue;

        uint64_t number = broadcast_next_number(display);

        for (size_t j = 0; j < group->config->member_count; j++) {
            if (group->members[j].display->line == line)
                group->members[j].draft.broadcast = number;
        }
    }
}

void group_command(struct group *group, const struct command *command, int64_t now)
{
    struct error error;
    const struct setting *setting = exposed_find(&group->config->exposed, command->setting, &error);
    const bool is_switch = setting && setting->kind == KIND_SWITCH;
    const struct value shared =
        is_switch ? find_value_to_toggle(group, setting) : (struct value){0};

    for (size_t i = 0; i < group->config->member_count; i++) {
        struct member *member = &group->members[i];

        member->takes_it = check_command(member, command, is_switch ? &shared : NULL, now);
        member->is_staggered =
            member->takes_it && group->config->power_on_stagger &&
            power_command_stagger(member->display, &member->draft, group->stagger, now);
    }
    if (group->config->broadcast)
        arrange_broadcasts(group);
    for (size_t i = 0; i < group->config->member_count; i++) {
        const struct member *member = &group->members[i];

        if (member->takes_it)
            admission_add(member->display, &member->draft, now);
    }
}

int64_t group_next_turn(const struct group *group)
{
    return later(group->stagger->next_turn, group->stagger->next_send);
}

void group_command_member(struct group *const *groups, size_t count, struct display *display,
                          const struct command *command, int64_t now)
{
    struct draft draft;

    if (!display_check(display, command, NULL, &draft, now))
        return;
    for (size_t i = 0; i < count; i++)
        power_command_stagger(display, &draft, groups[i]->stagger, now);
    admission_add(display, &draft, now);
}
