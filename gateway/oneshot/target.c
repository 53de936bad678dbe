#include "gateway/oneshot/target.h"

#include <stdlib.h>

void target_close(struct target *target)
{
    struct target_state *states = target->states;

    target->route->close(target);
    free(states);
}

bool target_read(struct target *target, const bool *is_wanted, struct error *error)
{
    return target->route->read(target, is_wanted, error);
}

bool target_read_own(struct target *target, unsigned settings, struct error *error)
{
    return !settings || target->route->read_own(target, settings, error);
}

const char *target_state(const struct target *target, const struct setting *setting)
{
    const char *state = target->states[exposed_position(target->exposed, setting)].text;

    return *state ? state : NULL;
}

bool target_write(struct target *target, const struct command *commands, size_t count,
                  target_listener *listener, void *context, struct error *error)
{
    target->listener = listener;
    target->context = context;
    return count == 0 || target->route->write(target, commands, count, error);
}
