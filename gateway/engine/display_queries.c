/* The functions of display.h that only look at a display. */
#include "gateway/engine/display_state.h"

/* A display that takes all of its boot time must still get a try after it. */
#define BOOT_MARGIN (4 * SECOND)

const struct display_config *display_config(const struct display *display)
{
    return display->config;
}

enum availability display_availability(const struct display *display)
{
    return display->liveness.availability;
}

const char *display_offline_reason(const struct display *display)
{
    return display->explanation.offline_reason;
}

const struct value *display_value(const struct display *display, const struct setting *setting)
{
    const struct setting_state *state = values_state(&display->values, setting);

    return state->is_determined ? &state->value : NULL;
}

bool display_is_refreshing(const struct display *display, const struct setting *setting)
{
    return values_owe_answer(&display->values, setting);
}

int64_t display_read_at(const struct display *display, const struct setting *setting)
{
    return polling_state(&display->polling, setting->operation)->read_at;
}

bool display_is_writing(const struct display *display, const struct setting *setting)
{
    return queue_find(&display->queue, setting) || values_find_pending(&display->values, setting);
}

enum power_phase display_power_phase(const struct display *display)
{
    const struct power *power = &display->power;
    const struct setting *setting = display->profile->power;

    if (queue_find(&display->queue, setting) ||
        (power_deadline(power) != NEVER && !power_is_on(power)))
        return PHASE_CHANGING;
    if (display->liveness.availability != AVAILABILITY_ONLINE)
        return display_is_in_standby(display) ? PHASE_OFF : PHASE_UNKNOWN;
    if (power->state != POWER_OFF)
        return power_is_on(power) ? PHASE_ON : PHASE_UNKNOWN;

    /* When the time for an OFF is up, it counts as done even if the display still said ON. */
    return display_read_at(display, setting) < power->entered_at ? PHASE_CHANGING : PHASE_OFF;
}

bool display_is_starting(const struct display *display)
{
    return power_is_starting(&display->power);
}

bool display_is_off(const struct display *display)
{
    return value_is(&values_state(&display->values, display->profile->power)->value, VALUE_OFF);
}

bool display_is_in_standby(const struct display *display)
{
    return display_is_off(display) && !display->liveness.has_failed_to_wake &&
           (!display->line->is_down || display->line->config.port.transport->may_close_in_standby);
}

bool display_has_failed_to_start(const struct display *display)
{
    return display->liveness.has_failed_to_wake;
}

unsigned display_advised_timeout(const struct display *display)
{
    int64_t advised = late_replies_advised_timeout(&display->peer.late);

    return advised > display->config->timeout ? (unsigned)(advised / SECOND) : 0;
}

int64_t display_fresh_until(const struct display *display, const struct operation *operation)
{
    /* The third poll counts as missed only once its time-out has passed. */
    return polling_state(&display->polling, operation)->read_at +
           TRIES * polling_interval(&display->polling, operation) + display->config->timeout;
}

bool display_is_surveyed(const struct display *display)
{
    if (display->liveness.availability != AVAILABILITY_ONLINE)
        return display->liveness.availability == AVAILABILITY_OFFLINE;
    for (size_t i = 0; i < display->profile->operation_count; i++) {
        const struct operation *operation = &display->profile->operations[i];

        if (operation->poll <= POLL_SENSORS &&
            !polling_state(&display->polling, operation)->was_tried &&
            polling_includes(&display->polling, operation))
            return false;
    }
    return true;
}

/* If a whole line boots, each neighbour's time-out comes before a display's first try, and again
 * before its last. */
int64_t display_boot_window(const struct display_config *config, const struct port_config *port,
                            size_t neighbours)
{
    int64_t turn = transaction_timeout(port, config->timeout, FRAME_SIZE_USUAL) + config->gap;

    return config->exposed.profile->boot_time + BOOT_MARGIN + 2 * (int64_t)neighbours * turn;
}
