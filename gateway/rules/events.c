#include "gateway/rules/events.h"

#include <stdlib.h>

#include "base/memory.h"

struct last_value {
    struct last_value *next;
    size_t setting; /* its index */
    struct value value;
};

void last_values_clear(struct last_values *values)
{
    while (values->first) {
        struct last_value *first = values->first;

        values->first = first->next;
        free(first);
    }
}

/* Forgets it too. Unknown if there is none. */
static struct value take_last(struct last_values *values, const struct setting *setting)
{
    struct last_value **link = &values->first;

    while (*link && (*link)->setting != setting->index)
        link = &(*link)->next;
    if (!*link)
        return (struct value){0};

    struct last_value *found = *link;
    const struct value value = found->value;

    *link = found->next;
    free(found);
    return value;
}

static void remember(struct last_values *values, const struct setting *setting,
                     const struct value *value)
{
    struct last_value *last = memory_allocate(1, sizeof *last);

    *last = (struct last_value){.next = values->first, .setting = setting->index, .value = *value};
    values->first = last;
}

bool event_from_change(struct last_values *values, const struct display *display,
                       const struct value_change *change, struct value *old, struct event *event)
{
    const struct exposed_settings *exposed = &display_config(display)->exposed;
    const struct setting *setting = change->setting;
    const struct value *new = display_value(display, setting);
    const struct value last = take_last(values, setting);

    *old = value_is_known(&change->old) ? change->old : last;
    if (!value_is_known(new)) {
        if (value_is_known(old))
            remember(values, setting, old);
        return false;
    }

    /* A command did something even where nobody knows what it started from. */
    if (value_is(old, new->text))
        *old = (struct value){0};
    if (!value_is_known(old) && change->source == SOURCE_DISPLAY)
        return false;
    *event = (struct event){
        .setting = setting->name,
        .old = exposed_show(exposed, setting, old),
        .new = exposed_show(exposed, setting, new),
        .source = change->source,
        .transaction = change->transaction,
    };
    return exposed_has(exposed, setting) && (event->old || event->new);
}
