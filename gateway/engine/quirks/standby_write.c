/* Some displays hear nothing in standby unless they were told beforehand to listen. This queues the
 * write that the profile marks with `before_standby`, once each time the display is on. */
#include "base/log.h"
#include "gateway/engine/display_state.h"

/* A display may refuse it for a while after it has said that it is on. */
#define RETRY_INTERVAL (30 * SECOND)

static const char *wanted_value(const struct display *display)
{
    const struct effect *effect = &display->profile->standby_setting->effect;
    const struct line_config *line = &display->line->config;

    return line->login.method || port_config_is_makers_own(&line->port, display->profile)
               ? effect->network_standby_value
               : effect->standby_value;
}

/* The user can prevent it with `read_only`, with `exclude`, or by setting another value. */
static bool may_queue(const struct display *display)
{
    const struct setting *setting = display->profile->standby_setting;
    const struct value *stored = &values_state(&display->values, setting)->value;

    return display->quirks.standby_write.state == STANDBY_WRITE_DUE &&
           exposed_can_write(&display->config->exposed, setting) &&
           (setting->is_readable || !value_is_known(stored) ||
            value_is(stored, wanted_value(display))) &&
           !queue_find(&display->queue, setting) &&
           !queue_find(&display->queue, display->profile->power);
}

static void on_finished(void *context, const struct result *result)
{
    struct display *display = context;
    struct standby_write *write = &display->quirks.standby_write;
    const bool has_failed = outcome_is_error(result->outcome);

    write->state = has_failed ? STANDBY_WRITE_DUE : STANDBY_WRITE_DONE;
    if (has_failed && write->tries == TRIES)
        log_warning("%s: %s could not be set, so the display may not hear power ON in standby: %s",
                    display->config->id, result->setting, result->message);
}

static void queue_write(struct display *display, int64_t now)
{
    struct standby_write *write = &display->quirks.standby_write;
    const struct setting *setting = display->profile->standby_setting;
    const struct draft draft = {.change = {setting, value_of(wanted_value(display))},
                                .origin = {SOURCE_GATEWAY, on_finished, display},
                                .since = now};

    *write = (struct standby_write){
        .state = STANDBY_WRITE_QUEUED, .tries = write->tries + 1, .tried_at = now};
    queue_add(&display->queue, &draft, false);
}

int64_t quirks_run(struct display *display, int64_t now)
{
    struct standby_write *write = &display->quirks.standby_write;

    if (!display->profile->standby_setting || display->line->mode != LINE_POLLING ||
        write->state == STANDBY_WRITE_QUEUED)
        return NEVER;

    /* It may have lost mains, and with it the setting, by the time it is next seen on. */
    if (!power_is_on(&display->power)) {
        *write = (struct standby_write){.state = STANDBY_WRITE_DUE};
        return NEVER;
    }
    if (write->tries >= TRIES || !may_queue(display))
        return NEVER;
    if (write->tries > 0 && now < write->tried_at + RETRY_INTERVAL)
        return write->tried_at + RETRY_INTERVAL;
    queue_write(display, now);
    return NEVER;
}

/* A one-off command sends the write only here. */
void quirks_precede_off(struct display *display, int64_t now)
{
    const bool may_be_on =
        power_is_on(&display->power) || (display->power.state == POWER_UNKNOWN &&
                                         display->liveness.availability != AVAILABILITY_OFFLINE);

    if (display->profile->standby_setting && may_be_on && may_queue(display))
        queue_write(display, now);
}
