/* Loads what writing a setting does beyond changing it, from the vocabulary and its own keys. */
#include <fnmatch.h>
#include <string.h>

#include "base/text.h"
#include "codecs/items.h"
#include "codecs/loader/loader.h"

#define SETTLE_TIME_USUAL 3000
#define SETTLE_TIME_OF_BARRIER 5000
#define SETTLE_TIME_UNREADABLE 1500 /* shorter, since no read can end the wait early */
#define SETTLE_TIME_MAX 120000
#define PAUSE_MAX 60000
#define WRITE_TIMEOUT_MAX 180000

/* The vocabulary's entry for all names with this one's ending, such as "*_reset"; or NULL. */
static const struct node *find_ending(const struct loader *loader, const char *name)
{
    const char *ending = strrchr(name, '_');
    char pattern[NAME_SIZE + 1];

    if (!ending || ending == name)
        return NULL;
    text_format(pattern, sizeof pattern, "*%s", ending);
    return node_find(loader->vocabulary, pattern);
}

/* Where a setting's keys are looked for, in this order. */
struct layers {
    const struct node *own;
    const struct node *entry;
    const struct node *ending;
};

static const struct node *find_key(const struct layers *layers, const char *key)
{
    const struct node *node = node_find(layers->own, key);

    if (!node)
        node = node_find(layers->entry, key);
    return node ? node : node_find(layers->ending, key);
}

/* A setting without a time of its own has its command's. */
static void load_time(struct loader *loader, const struct node *node, const struct setting *setting,
                      const char *key, int64_t maximum, int64_t *time)
{
    const struct node *own = node_find(node, key);
    const struct node *command = loader->origins[setting->operation->index]->node;

    node_duration(own ? own : node_find(command, key), 0, maximum, time, loader->problems);
}

/* The key's node, or NULL if it is absent or does not belong here. */
static const struct node *find_power_key(struct loader *loader, const struct node *node,
                                         const struct setting *setting, const char *name)
{
    const struct node *key = node_find(node, name);

    if (!key || text_equal(setting->name, "power"))
        return key;
    problems_add(loader->problems, key->place, "\"%s\" is only for power; remove it from %s", name,
                 setting->name);
    return NULL;
}

static void load_zero_when_muted(struct loader *loader, const struct node *node,
                                 struct setting *setting)
{
    if (node_boolean(node, &setting->effect.is_zero_when_muted, loader->problems) &&
        setting->effect.is_zero_when_muted &&
        !(text_equal(setting->name, "volume") && setting->is_numeric && setting->is_readable))
        problems_add(loader->problems, node->place,
                     "\"zero_when_muted\" is for a readable number named volume");
}

static void load_off_while_writing(struct loader *loader, const struct node *node,
                                   struct setting *setting)
{
    if (node_boolean(node, &setting->effect.is_off_while_writing, loader->problems) &&
        setting->effect.is_off_while_writing &&
        (setting->field->type != &field_switch || text_equal(setting->name, "power")))
        problems_add(loader->problems, node->place,
                     "\"off_while_writing\" is for a switch other than power");
}

static const char *load_standby_value(struct loader *loader, const struct node *node,
                                      const struct setting *setting)
{
    struct value value;
    struct error error;

    if (value_parse(setting, node->text, &value, &error) && !value_is(&value, VALUE_TOGGLE))
        return pool_copy_text(loader->pool, value.text);
    problems_add(loader->problems, node->place, "\"before_standby\" takes %s",
                 setting->kind == KIND_SWITCH ? "ON or OFF" : "one of the setting's options");
    return NULL;
}

static void load_standby_values(struct loader *loader, const struct node *node,
                                struct setting *setting)
{
    bool is_first = true;

    if (!node)
        return;
    for (size_t i = 0; i < loader->setting_count; i++)
        is_first &= !loader->settings[i].effect.standby_value;
    if (!is_first || (setting->kind != KIND_SWITCH && setting->kind != KIND_SELECT) ||
        text_equal(setting->name, "power")) {
        problems_add(loader->problems, node->place,
                     "\"before_standby\" is for one writable switch other than power, or a select");
    } else if (items_count(node) != 1 && items_count(node) != 2) {
        problems_add(loader->problems, node->place,
                     "\"before_standby\" takes one value, or [ON A SERIAL LINE, ON THE NETWORK]");
    } else {
        setting->effect.standby_value = load_standby_value(loader, items_at(node, 0), setting);
        setting->effect.network_standby_value =
            load_standby_value(loader, items_at(node, items_count(node) - 1), setting);
    }
}

/* A user's own setting in the same command as `signal` is taken to describe the signal, such as its
 * resolution, unless the command also reads power. */
static bool shares_command_with_signal(const struct loader *loader, const struct setting *setting)
{
    const struct node *command = loader->origins[setting->operation->index]->node;
    const struct node *siblings = node_find(command, "settings");

    return node_find(siblings, "signal") && !node_find(siblings, "power");
}

void load_effect(struct loader *loader, const struct node *node, struct setting *setting)
{
    static const char *const power_names[] = {"none", "off", "restart", NULL};
    const struct layers layers = {.own = node,
                                  .entry = node_find(loader->vocabulary, node->key),
                                  .ending = find_ending(loader, setting->name)};
    const struct node *list = find_key(&layers, "invalidates");
    const struct node *power = find_key(&layers, "power_effect");
    const char **patterns = pool_allocate(loader->pool, items_count(list) + 1, sizeof *patterns);
    struct effect *effect = &setting->effect;
    size_t index;

    for (size_t i = 0; i < items_count(list); i++) {
        const char *pattern;

        if (node_text(items_at(list, i), &pattern, loader->problems))
            patterns[effect->pattern_count++] = pool_copy_text(loader->pool, pattern);
    }
    effect->patterns = patterns;
    node_boolean(find_key(&layers, "reset"), &setting->is_reset, loader->problems);
    effect->is_barrier = effect->pattern_count > 0;
    node_boolean(find_key(&layers, "barrier"), &effect->is_barrier, loader->problems);
    effect->settle_time = effect->is_barrier ? SETTLE_TIME_OF_BARRIER : SETTLE_TIME_USUAL;
    if (!setting->is_readable)
        effect->settle_time = SETTLE_TIME_UNREADABLE;
    node_duration(find_key(&layers, "settle_time"), 0, SETTLE_TIME_MAX, &effect->settle_time,
                  loader->problems);
    effect->is_void_when_off = !layers.entry && shares_command_with_signal(loader, setting);
    node_boolean(find_key(&layers, "void_when_off"), &effect->is_void_when_off, loader->problems);
    if (node_choice(power, power_names, &index, loader->problems))
        effect->power = (enum effect_on_power)index;
    load_time(loader, node, setting, "pause", PAUSE_MAX, &effect->pause);
    load_time(loader, node, setting, "timeout", WRITE_TIMEOUT_MAX, &effect->timeout);
    node_duration(find_power_key(loader, node, setting, "timeout_of_on"), 0, WRITE_TIMEOUT_MAX,
                  &effect->timeout_of_on, loader->problems);
    node_duration(find_power_key(loader, node, setting, "pause_after_on"), 0, PAUSE_MAX,
                  &effect->pause_after_on, loader->problems);
    node_boolean(find_power_key(loader, node, setting, "check_before_off"),
                 &effect->checks_before_off, loader->problems);
    load_zero_when_muted(loader, node_find(node, "zero_when_muted"), setting);
    load_off_while_writing(loader, node_find(node, "off_while_writing"), setting);
    load_standby_values(loader, node_find(node, "before_standby"), setting);
}

static bool matches(const struct effect *effect, const char *name)
{
    bool is_match = false;

    for (size_t i = 0; i < effect->pattern_count; i++) {
        bool is_exception = effect->patterns[i][0] == '!';

        if (fnmatch(effect->patterns[i] + is_exception, name, FNM_CASEFOLD) == 0)
            is_match = !is_exception;
    }
    return is_match;
}

/* A relative may have removed `mute`, and its volume is then taken as reported. */
static void link_marked_settings(struct profile *profile)
{
    const struct setting *mute = profile_find_setting(profile, "mute");

    for (size_t i = 0; i < profile->setting_count; i++) {
        const struct setting *setting = &profile->settings[i];

        if (setting->effect.standby_value)
            profile->standby_setting = setting;
        if (setting->effect.is_zero_when_muted && mute && mute->is_readable) {
            profile->muted_volume = setting;
            profile->mute = mute;
        }
    }
}

void link_effects(struct loader *loader)
{
    const struct profile *profile = loader->profile;

    link_marked_settings(loader->profile);
    for (size_t i = 0; i < profile->setting_count; i++) {
        struct setting *cause = &loader->settings[i];
        bool *dependents = NULL;

        for (size_t j = 0; j < profile->setting_count; j++) {
            const struct setting *setting = &profile->settings[j];
            bool is_tied = setting->operation->required_setting == cause ||
                           cause->operation->also_set_setting == setting;

            if (j == i || setting == profile->power || setting->operation->poll == POLL_IDENTITY ||
                !(is_tied || matches(&cause->effect, setting->name)))
                continue;
            if (!dependents)
                dependents = pool_allocate(loader->pool, profile->setting_count, sizeof(bool));
            dependents[j] = true;
            cause->effect.is_barrier |= is_tied;
        }
        cause->effect.dependents = dependents;
    }
}
