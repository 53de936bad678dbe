#include "gateway/cli/stored.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"

bool stored_is_setting(const struct setting *setting)
{
    return setting->is_writable && setting_has_state(setting) && !setting->is_clock &&
           setting != setting->operation->profile->power;
}

bool stored_read(struct target *target, struct error *error)
{
    const struct profile *profile = target->exposed->profile;
    bool *is_wanted = memory_allocate(profile->setting_count, sizeof *is_wanted);

    for (size_t i = 0; i < profile->setting_count; i++)
        is_wanted[i] = stored_is_setting(&profile->settings[i]) &&
                       exposed_has(target->exposed, &profile->settings[i]);
    is_wanted[profile->power->index] = exposed_has(target->exposed, profile->power);

    bool is_read = target_read(target, is_wanted, error);

    free(is_wanted);
    return is_read;
}

void stored_warn_if_off(const struct target *target)
{
    if (text_equal(target_state(target, target->exposed->profile->power), VALUE_OFF))
        log_warning("%s is switched off, and may refuse settings or report old values; switch it "
                    "on and try again",
                    target->id);
}

struct value stored_value(const struct target *target, const struct setting *setting)
{
    const char *state = target_state(target, setting);
    struct value value;
    struct error error;

    if (state && exposed_parse(target->exposed, setting, state, &value, &error))
        return value;
    return (struct value){0};
}
