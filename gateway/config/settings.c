/* The keys that say which of its profile's settings a display offers, and how it uses them. If the
 * display's model is unknown, only their form is checked. */
#include <fnmatch.h>
#include <string.h>

#include "base/advice.h"
#include "base/nearest.h"
#include "gateway/config/reader.h"

#define POWER_OFF_WAYS_MAX 8

/* The retained states of the others carry hours and keep across a restart. */
#define EXCLUDABLE_OWN (~(OWN_BIT(OWN_AUTOMATIC) | OWN_BIT(OWN_OVERRIDES)))

/* A profile that has one of the names keeps it. */
static void offer_own(struct exposed_settings *exposed)
{
    for (size_t i = 0; exposed->profile && i < OWN_COUNT; i++) {
        if (!profile_find_setting(exposed->profile, own_settings[i].name))
            exposed->own |= OWN_BIT(i);
    }
}

void settings_withdraw_unused(struct display_config *display)
{
    unsigned *own = &display->exposed.own;

    if (!display_config_is_automatic(display))
        *own &= ~(OWN_BIT(OWN_AUTOMATIC) | OWN_BIT(OWN_OVERRIDES));
    if (!display->hours)
        *own &= ~(OWN_BIT(OWN_HOURS_STATE) | OWN_BIT(OWN_HOURS_UNTIL));
    if (!display->watts)
        *own &= ~(OWN_BIT(OWN_ESTIMATED_POWER) | OWN_BIT(OWN_ENERGY));
}

static bool hide_matches(struct exposed_settings *exposed, const char *pattern)
{
    bool has_match = false;

    /* "*" is the only wildcard. */
    if (strlen(pattern) >= NAME_SIZE || strpbrk(pattern, "?[\\"))
        return false;
    for (size_t i = 0; i < exposed->profile->setting_count; i++) {
        if (fnmatch(pattern, exposed->profile->settings[i].name, FNM_CASEFOLD) == 0) {
            exposed->is_hidden[i] = true;
            has_match = true;
        }
    }
    for (size_t i = 0; i < OWN_COUNT; i++) {
        if (EXCLUDABLE_OWN & OWN_BIT(i) &&
            fnmatch(pattern, own_settings[i].name, FNM_CASEFOLD) == 0) {
            exposed->own &= ~OWN_BIT(i);
            has_match = true;
        }
    }
    return has_match;
}

static void report_no_match(struct reader *reader, const struct node *item,
                            const struct profile *profile)
{
    struct nearest nearest = {.word = item->text};

    for (size_t i = 0; i < profile->setting_count && !problems_are_full(reader->problems); i++)
        nearest_consider(&nearest, profile->settings[i].name);

    struct error error;

    error_set(&error, "\"%.64s\" matches no setting of %s%s", item->text, profile->id,
              nearest_hint(&nearest));
    if (!nearest.best)
        advice_append_listing(&error, profile->id);
    problems_add(reader->problems, item->place, "%s", error.text);
}

static void read_exclude(struct reader *reader, const struct node *node,
                         struct exposed_settings *exposed)
{
    const struct node *items;
    size_t count = reader_items(reader, node, &items);

    for (size_t i = 0; i < count; i++) {
        const char *pattern;

        if (node_text(&items[i], &pattern, reader->problems) && exposed->profile &&
            !hide_matches(exposed, pattern))
            report_no_match(reader, &items[i], exposed->profile);
    }
}

static void read_allow_reset(struct reader *reader, const struct node *node,
                             struct exposed_settings *exposed)
{
    const struct profile *profile = exposed->profile;
    bool is_allowed = false;

    node_boolean(node, &is_allowed, reader->problems);
    if (!profile)
        return;
    exposed->is_hidden = pool_allocate(&reader->config->pool, profile->setting_count, sizeof(bool));
    for (size_t i = 0; i < profile->setting_count; i++)
        exposed->is_hidden[i] = profile->settings[i].is_reset && !is_allowed;
}

static bool can_sync_clock(const struct profile *profile)
{
    for (size_t i = 0; i < profile->setting_count; i++) {
        if (profile->settings[i].syncs)
            return true;
    }
    return false;
}

static void read_sync_clock(struct reader *reader, const struct node *node,
                            struct display_config *display)
{
    const struct profile *profile = display->exposed.profile;

    if (!node_boolean(node, &display->sync_clock, reader->problems) || !display->sync_clock)
        return;
    if (profile && !can_sync_clock(profile))
        problems_add(reader->problems, node->place,
                     "%s has no clock that can be set; remove \"sync_clock\"", profile->id);
    else if (display->exposed.is_read_only)
        problems_add(
            reader->problems, node->place,
            "\"sync_clock\" writes to the display, which \"read_only\" forbids; remove one");
}

static bool switches_off(const struct setting *setting)
{
    return setting && setting->kind == KIND_BUTTON && setting->effect.power == EFFECT_POWER_OFF;
}

/* "standby" also stands for a profile's first such button, whatever its name. */
static void read_power_off(struct reader *reader, const struct node *node,
                           struct display_config *display)
{
    const char *ways[POWER_OFF_WAYS_MAX + 1] = {"screen", "standby"};
    const struct profile *profile = display->exposed.profile;
    const struct setting *first = NULL;
    size_t count = 2;
    size_t way;

    for (size_t i = 0; profile && i < profile->setting_count; i++) {
        const struct setting *button = &profile->settings[i];

        if (switches_off(button) && !first)
            first = button;
        else if (switches_off(button) && count < POWER_OFF_WAYS_MAX)
            ways[count++] = button->name;
    }
    if (!node_choice(node, ways, &way, reader->problems) || way == 0 || !profile)
        return;
    display->off_button = way == 1 ? first : profile_find_setting(profile, ways[way]);
    if (!display->off_button)
        problems_add(reader->problems, node->place,
                     "%s has only one way to be off, and no \"standby\"; remove \"power_off\"",
                     profile->id);
}

static void read_poll_when_off(struct reader *reader, const struct node *node,
                               struct display_config *display)
{
    const struct profile *profile = display->exposed.profile;
    bool is_polled = true;

    node_boolean(node, &is_polled, reader->problems);
    display->rests_when_off = !is_polled;
    if (!is_polled && profile && !profile->wire->needs_read_back)
        problems_add(reader->problems, node->place, "no poll wakes %s; remove \"poll_when_off\"",
                     profile->id);
}

void settings_read(struct reader *reader, const struct node *entry, struct display_config *display)
{
    node_boolean(node_find(entry, "read_only"), &display->exposed.is_read_only, reader->problems);
    offer_own(&display->exposed);
    read_allow_reset(reader, node_find(entry, "allow_reset"), &display->exposed);
    node_boolean(node_find(entry, "allow_raw"), &display->allows_raw, reader->problems);
    read_exclude(reader, node_find(entry, "exclude"), &display->exposed);
    read_sync_clock(reader, node_find(entry, "sync_clock"), display);
    read_power_off(reader, node_find(entry, "power_off"), display);
    read_poll_when_off(reader, node_find(entry, "poll_when_off"), display);
}
