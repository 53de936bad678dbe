/* A monitor stores each write in a memory that wears out. Where the wire format says
 * `wears_memory`, a write that would change nothing is left out, and a slider's values merge. */
#include "gateway/engine/display_state.h"
#include "gateway/engine/power_command.h"

/* Between two writes of one number. A newer value replaces the one that waits meanwhile. */
#define WRITE_INTERVAL 500

/* A monitor that is not on may answer no read, or wake at one. */
bool quirks_read_first(const struct display *display, const struct change *change)
{
    return display->profile->wire->wears_memory && change->setting->is_readable &&
           (change->setting != display->profile->power || power_is_on(&display->power) ||
            (value_is(&change->value, VALUE_OFF) && !display->config->rests_when_off));
}

int64_t quirks_write_time(const struct display *display, const struct job *job)
{
    const struct heard_write *last = &display->quirks.heard_write;
    const struct setting *setting = job->change.setting;

    return display->profile->wire->wears_memory && setting->is_numeric && last->has_happened &&
                   last->setting == setting->index
               ? last->at + WRITE_INTERVAL
               : LONG_AGO;
}

/* The next value that the display has in that direction, or `found` at an end of the range. */
static struct value step_from(const struct setting *setting, const struct data *data,
                              const struct value *found, int step)
{
    struct value value = *found;
    int64_t number = 0;

    value_to_thousandths(found->text, &number);
    while (value_is(&value, found->text)) {
        number += step * setting->step;
        if (number < setting->minimum * STEP_WHOLE || number > setting->maximum * STEP_WHOLE)
            break;
        value = value_from_thousandths(number);
        value = setting_nearest(setting, data, &value);
    }
    return value;
}

/* On a monitor that counts to 50, a write of 51 reads back as 52. So 52 is what the job asks. */
void quirks_take_fetch(struct display *display, const struct data *data)
{
    for (struct job *job = display->queue.first; job; job = job->next) {
        const struct setting *setting = job->change.setting;
        struct value value;

        if (!display->profile->wire->wears_memory ||
            setting->operation != display->writer.operation)
            continue;
        setting_decode(setting, data, &value);
        if (!job->step)
            value = setting_nearest(setting, data, &job->change.value);
        else if (job == display->queue.first && value_is_known(&value))
            value = step_from(setting, data, &value, job->step);
        else
            continue;
        job_set_value(job, &value);
    }
}
