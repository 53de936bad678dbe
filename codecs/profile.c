#include "codecs/profile.h"

#include <ctype.h>
#include <fnmatch.h>
#include <string.h>

#include "base/text.h"

const struct setting *profile_find_setting(const struct profile *profile, const char *name)
{
    for (size_t i = 0; i < profile->setting_count; i++) {
        if (text_equal(profile->settings[i].name, name))
            return &profile->settings[i];
    }
    return NULL;
}

/* Passes over letter case and separators, as text_alike does, and lets "*" stand for any text
 * and "#" for a digit. */
static bool is_model(const char *pattern, const char *model)
{
    const char *after_star = NULL;
    const char *retry = NULL;

    for (;;) {
        pattern += strspn(pattern, " _-");
        model += strspn(model, " _-");
        if (*pattern == '*') {
            after_star = ++pattern;
            retry = model;
        } else if (!*model) {
            return !*pattern;
        } else if (tolower((unsigned char)*pattern) == tolower((unsigned char)*model) ||
                   (*pattern == '#' && isdigit((unsigned char)*model))) {
            pattern++;
            model++;
        } else if (after_star) {
            pattern = after_star;
            model = ++retry;
        } else {
            return false;
        }
    }
}

bool profile_has_model(const struct profile *profile, const char *model)
{
    if (strnlen(model, NAME_SIZE) == NAME_SIZE)
        return false;
    for (size_t i = 0; i < profile->model_count; i++) {
        if (is_model(profile->models[i], model))
            return true;
    }
    return false;
}

struct reply_form profile_reply_form(const struct profile *profile, uint32_t code)
{
    for (size_t i = 0; i < profile->reply_forms.count; i++) {
        if (profile->reply_forms.each[i].code == code)
            return profile->reply_forms.each[i].form;
    }
    return (struct reply_form){0};
}

const char *setting_kind_name(enum setting_kind kind)
{
    static const char *const names[] = {
        [KIND_SWITCH] = "switch", [KIND_NUMBER] = "number", [KIND_SELECT] = "select",
        [KIND_SENSOR] = "sensor", [KIND_BINARY] = "binary", [KIND_TIME] = "time",
        [KIND_DAYS] = "days",     [KIND_TEXT] = "text",     [KIND_BUTTON] = "button",
        [KIND_KEY] = "key",
    };

    return names[kind];
}

bool setting_has_state(const struct setting *setting)
{
    return setting->kind != KIND_BUTTON && setting->kind != KIND_KEY;
}

bool setting_is_fault_flag(const struct setting *setting)
{
    return setting->kind == KIND_BINARY && fnmatch("*_fault", setting->name, 0) == 0;
}

int setting_decimals(const struct setting *setting)
{
    int decimals = 0;

    for (int64_t step = setting->step; step % STEP_WHOLE != 0; step *= 10)
        decimals++;
    return decimals;
}

bool setting_depends_on(const struct setting *setting, const struct setting *cause)
{
    return cause->effect.dependents && cause->effect.dependents[setting->index];
}
