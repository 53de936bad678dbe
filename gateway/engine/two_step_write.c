#include "gateway/engine/two_step_write.h"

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

const struct setting *two_step_write_restores(const struct writing *writing,
                                              const struct queue *queue)
{
    const struct operation *operation = writing->steps[0].operation;
    const struct setting *setting = find_switch(operation);
    bool is_owed = false;

    for (const struct job *job = queue->first; setting && job; job = job->next) {
        if (job->change.setting == setting && job->state == JOB_SENT)
            return NULL;
        is_owed |= job->change.setting->operation == operation && job->owes_switch_on;
    }
    return is_owed ? setting : NULL;
}

void two_step_write_plan(struct writing *writing, const struct queue *queue)
{
    struct request *first = &writing->steps[0];
    const struct setting *setting = find_switch(first->operation);
    struct value value;

    if (!setting || writing->step_count != 1)
        return;

    /* A try that broke off between its steps is the cause of the OFF that was just read. */
    if (two_step_write_restores(writing, queue))
        *first = with_switch(first, setting, VALUE_ON);
    setting_decode(setting, &first->frame.data, &value);
    for (struct job *job = queue->first; job; job = job->next) {
        if (job->change.setting->operation == first->operation)
            job->owes_switch_on = job->state == JOB_SENT && value_is(&value, VALUE_ON);
    }
    if (value_is(&value, VALUE_ON)) {
        writing->steps[writing->step_count++] = *first;
        *first = with_switch(first, setting, VALUE_OFF);
    }
}
