/* The keys `hours` and `keep` of displays and groups. What a group says is given to each member
 * that does not say otherwise itself. */
#include <string.h>
#include <strings.h>

#include "base/nearest.h"
#include "base/text.h"
#include "gateway/config/reader.h"

/* A display, and the entry that speaks about it. */
struct recipient {
    struct reader *reader;
    struct display_config *display;
    const char *group; /* NULL if the entry is the display's own */
};

static void complain(const struct recipient *recipient, const struct node *node, const char *cause)
{
    if (recipient->group)
        problems_add(recipient->reader->problems, node->place, "for the member \"%.64s\": %s",
                     recipient->display->id, cause);
    else
        problems_add(recipient->reader->problems, node->place, "%s", cause);
}

static void report_disagreement(const struct recipient *recipient, const struct node *node,
                                const char *other_group, const char *what)
{
    problems_add(recipient->reader->problems, node->place,
                 "the groups \"%.64s\" and \"%.64s\" disagree about the %s of \"%.64s\"; make them "
                 "agree, or give the display its own",
                 other_group, recipient->group, what, recipient->display->id);
}

static bool may_write(const struct recipient *recipient, const struct node *node)
{
    struct error error;

    if (!recipient->display->exposed.is_read_only)
        return recipient->display->exposed.profile;
    error_set(&error, "\"%s\" writes to the display, which \"read_only\" forbids; remove one",
              node->key);
    complain(recipient, node, error.text);
    return false;
}

static const struct hours_config *find_hours(struct reader *reader, const struct node *node)
{
    const struct config *config = reader->config;

    if (!node)
        return NULL;

    struct nearest nearest = {.word = node->text};

    for (size_t i = 0; i < config->hours_count && node->type == NODE_SCALAR; i++) {
        if (strcasecmp(config->hours[i].name, node->text) == 0)
            return &config->hours[i];
        if (!problems_are_full(reader->problems))
            nearest_consider(&nearest, config->hours[i].name);
    }
    if (node->type == NODE_SCALAR)
        problems_add(reader->problems, node->place, "there are no hours \"%.64s\"%s", node->text,
                     nearest.best ? nearest_hint(&nearest)
                                  : "; give a name from the section \"hours\" at the top level");
    else
        problems_add(reader->problems, node->place,
                     "\"hours\" takes a name here; write the days under that name in the section "
                     "\"hours\" at the top level");
    return NULL;
}

static void give_hours(const struct recipient *recipient, const struct node *node,
                       const struct hours_config *hours)
{
    struct display_config *display = recipient->display;
    struct error error;

    if (!hours || !may_write(recipient, node))
        return;
    if (!exposed_find(&display->exposed, "power", &error)) {
        complain(recipient, node, error.text);
    } else if (!exposed_can_write(&display->exposed, display->exposed.profile->power)) {
        complain(recipient, node, "power can only be read; remove \"hours\"");
    } else if (!display->hours) {
        display->hours = hours;
        display->hours_group = recipient->group;
    } else if (display->hours_group && display->hours != hours) {
        report_disagreement(recipient, node, display->hours_group, "hours");
    }
}

static bool parse_kept(const struct exposed_settings *exposed, const struct node *entry,
                       struct kept_value *kept, struct error *error)
{
    const struct setting *setting = kept->setting;

    if (!exposed_can_write(exposed, setting))
        return error_set(error, "%s can only be read, so it cannot be kept", setting->name);
    if (!setting_has_state(setting) || setting->is_clock)
        return error_set(error, "%s has no value that lasts, so it cannot be kept", setting->name);
    if (!exposed_parse(exposed, setting, entry->text, &kept->value, error))
        return false;
    if (setting == exposed->profile->power && !value_is(&kept->value, VALUE_ON))
        return error_set(error, "power can only be kept ON; \"hours\" says when it is to be off");
    return setting->kind != KIND_SWITCH || !value_is(&kept->value, VALUE_TOGGLE) ||
           error_set(error, "%s must be kept ON or OFF", setting->name);
}

/* The input goes first, then the presets that change what other values mean. */
static int rank_of(const struct setting *setting)
{
    if (text_equal(setting->name, "input"))
        return 0;
    return setting->effect.is_barrier ? 1 : 2;
}

/* `room` is the display's own array, and has a free place. */
static void insert_kept(struct display_config *display, struct kept_value *room,
                        const struct kept_value *kept)
{
    size_t place = display->keep_count++;

    for (; place > 0 && rank_of(room[place - 1].setting) > rank_of(kept->setting); place--)
        room[place] = room[place - 1];
    room[place] = *kept;
}

static void give_kept(const struct recipient *recipient, const struct node *entry,
                      struct kept_value *room)
{
    struct display_config *display = recipient->display;
    struct error error;
    struct kept_value kept = {.setting = exposed_find(&display->exposed, entry->key, &error),
                              .group = recipient->group};
    const struct kept_value *present = display_config_find_kept(display, kept.setting);

    if (present && !present->group)
        return;
    if (!kept.setting || !parse_kept(&display->exposed, entry, &kept, &error))
        complain(recipient, entry, error.text);
    else if (kept.setting == display->exposed.profile->power)
        display->keeps_power = true;
    else if (!present)
        insert_kept(display, room, &kept);
    else if (!value_is(&present->value, kept.value.text))
        report_disagreement(recipient, entry, present->group, kept.setting->name);
}

static void give_keep(const struct recipient *recipient, const struct node *keep)
{
    struct display_config *display = recipient->display;
    struct reader *reader = recipient->reader;
    const char *text;

    if (!node_is_map(keep, reader->problems) || !may_write(recipient, keep))
        return;

    const size_t most = display->exposed.profile->setting_count;
    const size_t count = display->keep_count + (keep->count < most ? keep->count : most);
    struct kept_value *room = pool_allocate(&reader->config->pool, count, sizeof *room);

    if (display->keep_count)
        memcpy(room, display->keep, display->keep_count * sizeof *room);
    display->keep = room;
    for (size_t i = 0; i < keep->count; i++) {
        if (node_text(&keep->children[i], &text, reader->problems))
            give_kept(recipient, &keep->children[i], room);
    }
}

static void give_to_members(struct reader *reader, const struct node *entry,
                            const struct group_config *group)
{
    const struct hours_config *hours = find_hours(reader, node_find(entry, "hours"));

    for (size_t i = 0; i < group->member_count; i++) {
        const struct recipient member = {.reader = reader,
                                         .display = &reader->config->displays[group->members[i]],
                                         .group = group->id};

        give_hours(&member, node_find(entry, "hours"), hours);
        give_keep(&member, node_find(entry, "keep"));
    }
}

void hours_and_keep_read(struct reader *reader, const struct node *displays,
                         const struct node *groups)
{
    const struct config *config = reader->config;

    for (size_t i = 0; i < config->display_count; i++) {
        const struct recipient own = {.reader = reader, .display = &config->displays[i]};
        const struct node *hours = node_find(&displays->children[i], "hours");

        give_hours(&own, hours, find_hours(reader, hours));
        give_keep(&own, node_find(&displays->children[i], "keep"));
    }
    for (size_t i = 0; i < config->group_count; i++)
        give_to_members(reader, &groups->children[i], &config->groups[i]);
    for (size_t i = 0; i < config->display_count; i++)
        settings_withdraw_unused(&config->displays[i]);
}

bool display_config_is_automatic(const struct display_config *display)
{
    return display->hours || display->keeps_power || display->keep_count;
}

const struct kept_value *display_config_find_kept(const struct display_config *display,
                                                  const struct setting *setting)
{
    for (size_t i = 0; i < display->keep_count; i++) {
        if (display->keep[i].setting == setting)
            return &display->keep[i];
    }
    return NULL;
}
