#include "gateway/engine/evidence.h"

#include "base/array.h"
#include "gateway/engine/display_state.h"

/* Some displays end each connection after a reply or a short silence. After this many such ends in
 * a row, the identity is checked at an interval, and no longer for each connection. */
#define ROUTINE_COUNT 3
#define ROUTINE_SPAN (5 * MINUTE)
#define ROUTINE_INTERVAL (30 * SECOND)

void evidence_init(struct evidence *evidence)
{
    *evidence = (struct evidence){.booted_at = LONG_AGO,
                                  .connected_at = LONG_AGO,
                                  .checked_at = LONG_AGO,
                                  .check_due = NEVER};
}

static const struct setting *serial_number_of(const struct profile *profile)
{
    const struct setting *setting = profile_find_setting(profile, "serial_number");

    return setting && setting->is_readable ? setting : NULL;
}

static void doubt_identity(struct display *display, int64_t now)
{
    display->evidence.checked_at = now;
    display->evidence.check_due = NEVER;
    model_check_doubt(display, now);
}

static void doubt_everything(struct display *display, int64_t now)
{
    doubt_identity(display, now);
    polling_restart(&display->polling, now);
}

void evidence_take_online(struct display *display, int64_t now)
{
    display->evidence.routine_ends = 0;
    doubt_everything(display, now);
}

/* Schedules reads of the model and the serial number. Returns false if neither is known, so that
 * another display could not be told from this one. */
static bool check_identity(struct display *display, int64_t now)
{
    const struct setting *marks[] = {display->profile->model, serial_number_of(display->profile)};
    bool is_known = false;

    doubt_identity(display, now);
    for (size_t i = 0; i < ARRAY_LENGTH(marks); i++) {
        if (!marks[i] || !value_is_known(&values_state(&display->values, marks[i])->value))
            continue;
        polling_advance(&display->polling, marks[i]->operation, now - MINUTE);
        is_known = true;
    }
    return is_known;
}

bool evidence_take_connection(struct display *display, bool was_smooth, int64_t now)
{
    struct evidence *evidence = &display->evidence;
    const bool is_routine = was_smooth && now - evidence->connected_at < ROUTINE_SPAN;

    evidence->routine_ends = is_routine ? evidence->routine_ends + 1 : 0;
    evidence->connected_at = now;
    if (evidence->routine_ends >= ROUTINE_COUNT) {
        evidence->check_due = evidence->checked_at + ROUTINE_INTERVAL;
        return false;
    }
    if (!check_identity(display, now) && !is_routine)
        polling_restart(&display->polling, now);
    return true;
}

/* A setting that cannot be read holds the last value written, and that went to the old display. */
static void forget_unreadable(struct display *display)
{
    for (size_t i = 0; i < display->profile->setting_count; i++) {
        const struct setting *setting = &display->profile->settings[i];

        if (!setting->is_readable && values_store(&display->values, setting, &(struct value){0}))
            display_report_value(display, setting);
    }
}

void evidence_take_change(struct display *display, const struct setting *setting, bool was_known,
                          int64_t now)
{
    const struct profile *profile = display->profile;
    const struct value *value = &values_state(&display->values, setting)->value;

    if (setting == profile->power && value_is(value, VALUE_ON)) {
        if (was_known)
            display->evidence.booted_at = now;
        doubt_everything(display, now);
    } else if (setting->operation->poll == POLL_IDENTITY &&
               (setting == profile->model || setting == serial_number_of(profile))) {
        display->evidence.routine_ends = 0;
        polling_restart(&display->polling, now);
        if (was_known && value_is_known(value))
            forget_unreadable(display);
    }
}

int64_t evidence_run(struct display *display, int64_t now)
{
    struct evidence *evidence = &display->evidence;
    const bool was_booting = evidence->is_booting;

    evidence->is_booting = power_is_starting(&display->power);
    if (was_booting && !evidence->is_booting && power_is_on(&display->power)) {
        evidence->booted_at = now;
        doubt_everything(display, now);
    }
    if (now >= evidence->check_due)
        check_identity(display, now);
    return evidence->check_due;
}
