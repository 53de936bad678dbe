/* Some displays act on a change of a schedule only if it is stored switched off, and then switched
 * on. The profile marks the switch with `off_while_writing`. */
#include "gateway/engine/display_state.h"

static const struct setting *find_switch(const struct operation *operation)
{
    for (size_t i = 0; operation->is_shared && i < operation->setting_count; i++) {
        const struct setting *setting = &operation->settings[i];

        if (setting->effect.is_off_while_writing && setting->is_writable)
            return setting;
    }
    return NULL;
}

static struct request with_switch(const struct request *write, const struct setting *setting,
                                  const char *value)
{
    const struct change change = {.setting = setting, .value = value_of(value)};
    struct writing writing;
    struct error error;

    return writing_plan(&writing, write->frame.address, &change, 1, &write->frame.data, &error)
               ? writing.steps[0]
               : *write;
}

/* The switch that a write must turn back ON although no job asks for that, because an earlier try
 * broke off after its first step. Or NULL. */
static const struct setting *find_owed_switch(const struct writing *writing,
                                              const struct queue *queue)
{
    const struct operation *operation = writing->steps[0].operation;
    const struct setting *setting = find_switch(operation);
    bool is_owed = false;

    for (const struct job *job = queue->first; setting && job; job = job->next) {
        if (job->change.setting == setting && job->state == JOB_SENT)
            return NULL;
        is_owed |= job->change.setting->operation == operation && job->is_half_written;
    }
    return is_owed ? setting : NULL;
}

/* Where a write leaves the switch ON, puts the same write with it OFF in front. */
void quirks_amend_write(const struct display *display, struct writing *writing)
{
    struct request *first = &writing->steps[0];
    const struct setting *setting = find_switch(first->operation);
    struct value value;

    if (!setting || writing->step_count != 1)
        return;
    if (find_owed_switch(writing, &display->queue))
        *first = with_switch(first, setting, VALUE_ON);
    setting_decode(setting, &first->frame.data, &value);
    if (value_is(&value, VALUE_ON)) {
        writing->steps[writing->step_count++] = *first;
        *first = with_switch(first, setting, VALUE_OFF);
    }
}

/* Until a read confirms the ON, another write would take a slow display's OFF for the user's. */
void quirks_take_write(struct display *display, const struct writing *writing, int64_t now)
{
    const struct setting *restored = find_owed_switch(writing, &display->queue);

    if (restored)
        reader_take_write(display, &(struct change){restored, value_of(VALUE_ON)}, now);
}
