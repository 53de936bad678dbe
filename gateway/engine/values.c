#include "gateway/engine/values.h"

#include <stdlib.h>

#include "base/memory.h"

void values_init(struct values *values, const struct profile *profile)
{
    *values =
        (struct values){.states = memory_allocate(profile->setting_count, sizeof *values->states)};
    for (size_t i = 0; i < profile->setting_count; i++)
        values->states[i].is_determined = !profile->settings[i].is_readable;
}

void values_release(struct values *values)
{
    values_drop_all_pending(values);
    free(values->states);
}

const struct setting_state *values_state(const struct values *values, const struct setting *setting)
{
    return &values->states[setting->index];
}

bool values_store(struct values *values, const struct setting *setting, const struct value *value)
{
    struct setting_state *state = &values->states[setting->index];
    bool is_new = !state->is_determined || !value_is(&state->value, value->text);

    if (is_new) {
        values->changed = state;
        values->replaced = state->value;
    }
    state->value = *value;
    state->is_determined = true;
    return is_new;
}

bool values_take_replaced(struct values *values, const struct setting *setting,
                          struct value *replaced)
{
    if (values->changed != values_state(values, setting))
        return false;
    values->changed = NULL;
    *replaced = values->replaced;
    return true;
}

bool values_set_complained(struct values *values, const struct setting *setting,
                           bool has_complained)
{
    bool had_complained = values->states[setting->index].has_complained;

    values->states[setting->index].has_complained = has_complained;
    return had_complained;
}

void values_ask(struct values *values, const struct setting *setting)
{
    values->states[setting->index].is_asked = true;
}

void values_begin_read(struct values *values, const struct operation *operation)
{
    for (size_t i = 0; i < operation->setting_count; i++) {
        struct setting_state *state = &values->states[operation->settings[i].index];

        state->is_being_answered |= state->is_asked;
        state->is_asked = false;
    }
}

bool values_take_answer(struct values *values, const struct setting *setting)
{
    bool is_owed = values->states[setting->index].is_being_answered;

    values->states[setting->index].is_being_answered = false;
    return is_owed;
}

bool values_owe_answer(const struct values *values, const struct setting *setting)
{
    const struct setting_state *state = values_state(values, setting);

    return state->is_asked || state->is_being_answered;
}

bool values_are_asked(const struct values *values, const struct operation *operation)
{
    for (size_t i = 0; i < operation->setting_count; i++) {
        if (values_owe_answer(values, &operation->settings[i]))
            return true;
    }
    return false;
}

void values_add_pending(struct values *values, const struct setting *setting, int64_t now)
{
    struct pending_value *pending = memory_allocate(1, sizeof *pending);
    const struct pending_value *replaced = values_find_pending(values, setting);
    const struct value lagging = replaced ? replaced->lagging : (struct value){0};

    values_drop_pending(values, setting);
    *pending = (struct pending_value){.next = values->pending,
                                      .setting = setting->index,
                                      .lagging = lagging,
                                      .written_at = now,
                                      .until = now + setting->effect.settle_time};
    values->pending = pending;
}

bool values_confirm_pending(struct values *values, const struct setting *setting,
                            const struct value *found)
{
    struct pending_value *pending = values->pending;

    while (pending && pending->setting != setting->index)
        pending = pending->next;
    if (!pending)
        return true;
    if (!value_is(found, values->states[setting->index].value.text))
        pending->lagging = *found;
    return !value_is(found, pending->lagging.text);
}

static void unlink_pending(struct pending_value **link)
{
    struct pending_value *pending = *link;

    *link = pending->next;
    free(pending);
}

void values_drop_pending(struct values *values, const struct setting *setting)
{
    struct pending_value **link = &values->pending;

    while (*link && (*link)->setting != setting->index)
        link = &(*link)->next;
    if (*link)
        unlink_pending(link);
}

void values_drop_all_pending(struct values *values)
{
    while (values->pending)
        unlink_pending(&values->pending);
}

const struct pending_value *values_find_pending(const struct values *values,
                                                const struct setting *setting)
{
    const struct pending_value *pending = values->pending;

    while (pending && pending->setting != setting->index)
        pending = pending->next;
    return pending;
}
