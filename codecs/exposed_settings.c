#include "codecs/exposed_settings.h"

#include <strings.h>

#include "base/advice.h"
#include "base/nearest.h"
#include "base/text.h"

bool exposed_has(const struct exposed_settings *exposed, const struct setting *setting)
{
    if (setting_is_own(setting))
        return exposed->own & OWN_BIT(setting->index);
    if (setting == exposed->profile->address_setting)
        return false;
    if (exposed->is_hidden && exposed->is_hidden[setting->index])
        return false;
    return !exposed->is_read_only || setting->is_readable;
}

bool exposed_can_write(const struct exposed_settings *exposed, const struct setting *setting)
{
    return exposed_has(exposed, setting) && setting->is_writable && !exposed->is_read_only;
}

const char *exposed_access_name(const struct exposed_settings *exposed,
                                const struct setting *setting)
{
    if (!exposed_can_write(exposed, setting))
        return "read";
    return setting->is_readable ? "read_write" : "write";
}

static void explain_absence(const struct exposed_settings *exposed, const struct setting *setting,
                            struct error *error)
{
    if (exposed->is_read_only && !setting->is_readable)
        error_set(error, "%s can only be written, and the configuration says \"read_only: true\"",
                  setting->name);
    else if (setting->is_reset)
        error_set(error,
                  "%s is not offered; a reset needs \"allow_reset: true\" in the configuration, "
                  "and must not be under \"exclude\"",
                  setting->name);
    else
        error_set(error, "%s is not offered; take it out of \"exclude\" in the configuration",
                  setting->name);
}

const struct setting *exposed_find(const struct exposed_settings *exposed, const char *name,
                                   struct error *error)
{
    const struct profile *profile = exposed->profile;
    struct nearest nearest = {.word = name};
    char quote[NAME_SIZE];

    for (size_t i = 0; i < profile->setting_count; i++) {
        const struct setting *setting = &profile->settings[i];

        if (strcasecmp(setting->name, name) != 0)
            continue;
        if (exposed_has(exposed, setting))
            return setting;
        explain_absence(exposed, setting, error);
        return NULL;
    }
    text_copy(quote, sizeof quote, name);
    if (exposed_find_own(exposed, name)) {
        error_set(error, "%s belongs to the gateway, and is not stored in the display", quote);
        return NULL;
    }
    for (size_t i = 0; i < exposed_count(exposed); i++) {
        if (exposed_has(exposed, exposed_at(exposed, i)))
            nearest_consider(&nearest, exposed_at(exposed, i)->name);
    }
    error_set(error, "%s has no setting \"%s\"%s", profile->id, quote, nearest_hint(&nearest));
    if (!nearest.best)
        advice_append_listing(error, profile->id);
    return NULL;
}

const struct setting *exposed_find_own(const struct exposed_settings *exposed, const char *name)
{
    const struct setting *own = own_setting_find(name);

    return own && exposed_has(exposed, own) ? own : NULL;
}

const struct setting *exposed_find_any(const struct exposed_settings *exposed, const char *name,
                                       struct error *error)
{
    const struct setting *own = exposed_find_own(exposed, name);

    return own ? own : exposed_find(exposed, name, error);
}

size_t exposed_count(const struct exposed_settings *exposed)
{
    return exposed->profile->setting_count + OWN_COUNT;
}

const struct setting *exposed_at(const struct exposed_settings *exposed, size_t position)
{
    const struct profile *profile = exposed->profile;

    return position < profile->setting_count ? &profile->settings[position]
                                             : &own_settings[position - profile->setting_count];
}

size_t exposed_position(const struct exposed_settings *exposed, const struct setting *setting)
{
    return setting->index + (setting_is_own(setting) ? exposed->profile->setting_count : 0);
}

static bool is_renamed(const struct exposed_settings *exposed, const struct setting *setting)
{
    return exposed->input_names && setting->label_count > 0 && text_equal(setting->name, "input");
}

const char *exposed_label(const struct exposed_settings *exposed, const struct setting *setting,
                          size_t index)
{
    return is_renamed(exposed, setting) ? exposed->input_names[index] : setting->labels[index];
}

const char *exposed_show(const struct exposed_settings *exposed, const struct setting *setting,
                         const struct value *value)
{
    if (!is_renamed(exposed, setting))
        return value_is_known(value) ? value->text : NULL;
    for (size_t i = 0; i < setting->label_count; i++) {
        if (value_is(value, setting->labels[i]))
            return exposed->input_names[i];
    }
    return NULL;
}

/* The index of the offered input that `text` names among `names`, or the number of inputs. */
static size_t find_input(const struct exposed_settings *exposed, const struct setting *input,
                         const char *const *names, const char *text)
{
    size_t index = 0;

    while (index < input->label_count &&
           !(exposed->input_names[index] && value_names_label(text, names[index])))
        index++;
    return index;
}

bool exposed_parse(const struct exposed_settings *exposed, const struct setting *setting,
                   const char *text, struct value *value, struct error *error)
{
    char trimmed[VALUE_TYPED_SIZE];
    char valid[sizeof error->text] = "";
    size_t index = setting->label_count;

    if (!is_renamed(exposed, setting))
        return value_parse(setting, text, value, error);

    /* A public name goes first, so that whatever was published selects the same input. */
    if (value_trim(text, trimmed)) {
        index = find_input(exposed, setting, exposed->input_names, trimmed);
        if (index == setting->label_count)
            index = find_input(exposed, setting, setting->labels, trimmed);
    }
    if (index < setting->label_count) {
        *value = value_of(setting->labels[index]);
        return true;
    }
    for (size_t i = 0; i < setting->label_count; i++) {
        if (exposed->input_names[i])
            text_append(valid, sizeof valid, "%s%s", *valid ? ", " : "", exposed->input_names[i]);
    }
    return value_refuse(setting, text, "", valid, error);
}
