/* The settings that backup and restore deal with: what a display stores, not what it is doing. */
#pragma once

#include "gateway/oneshot/target.h"

/* Can be written and keeps its value; so not power, a clock, a key or a button. */
bool stored_is_setting(const struct setting *setting);

/* Reads all such settings that the target exposes, and its power. */
bool stored_read(struct target *target, struct error *error);

void stored_warn_if_off(const struct target *target);

/* As last read, with an input under its original label. */
struct value stored_value(const struct target *target, const struct setting *setting);
