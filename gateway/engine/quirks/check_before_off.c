/* Some displays are upset by an OFF while they are off already. Where the profile says
 * `check_before_off`, OFF is written only if a read has just said ON. */
#include "gateway/engine/quirks/quirks.h"

bool quirks_skip_if_set(const struct change *change)
{
    return change->setting->effect.checks_before_off && value_is(&change->value, VALUE_OFF);
}
