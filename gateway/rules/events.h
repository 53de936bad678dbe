/* Turns changes of a display's values and availability into events. An event tells of a change from
 * one known value to another, even if the value was unknown in between. */
#pragma once

#include "gateway/engine/display.h"

/* The texts are spelt as in the state topics. `old`, `new` and `transaction` may be NULL. */
struct event {
    const char *setting;
    const char *old;
    const char *new;
    enum command_source source;
    const char *transaction;
};

/* What one display's settings were before they became unknown. Start with it zeroed. */
struct last_values {
    struct last_value *first;
};

void last_values_clear(struct last_values *values);

/* Returns whether the change is an event, and then fills it in. `old` is room for its old value. */
bool event_from_change(struct last_values *values, const struct display *display,
                       const struct value_change *change, struct value *old, struct event *event);
