#include "mqtt/history.h"

enum {
    DELAY_FIRST_MS = 250,
    DELAY_MAX_MS = 4000,
    FLAPPING_LOSSES = 3
};

static bool is_flapping(const struct mqtt_history *history)
{
    return history->quick_losses >= FLAPPING_LOSSES;
}

/* These faults show only after a successful connect, so the next successful connect does not prove
 * that they are over. */
static bool must_prove_stable(const struct mqtt_history *history)
{
    return is_flapping(history) || history->was_logged[MQTT_CAUSE_UNACKNOWLEDGED];
}

enum mqtt_log_entry mqtt_history_connected(struct mqtt_history *history)
{
    if (must_prove_stable(history))
        return MQTT_LOG_NONE;
    const bool has_failed = history->has_failed;
    *history = (struct mqtt_history){.quick_losses = history->quick_losses,
                                     .suspect_losses = history->suspect_losses};
    return has_failed ? MQTT_LOG_RECOVERED : MQTT_LOG_CONNECTED;
}

enum mqtt_log_entry mqtt_history_stable(struct mqtt_history *history)
{
    const bool had_to_prove_stable = must_prove_stable(history);
    *history = (struct mqtt_history){0};
    return had_to_prove_stable ? MQTT_LOG_RECOVERED : MQTT_LOG_NONE;
}

enum mqtt_log_entry mqtt_history_failed(struct mqtt_history *history,
                                        const struct mqtt_failure *failure)
{
    const enum mqtt_cause cause = failure->cause;
    const bool names_message = cause == MQTT_CAUSE_LOST && failure->detail[0];
    history->suspect_losses = names_message ? history->suspect_losses + 1 : 0;
    history->delay_ms = history->delay_ms == 0 ? DELAY_FIRST_MS : 2 * history->delay_ms;
    if (history->delay_ms > DELAY_MAX_MS)
        history->delay_ms = DELAY_MAX_MS;
    history->has_failed = true;

    /* If another kind of failure came between the losses, the broker is probably restarting. A
     * second client with the same id would only ever cause lost connections. */
    if (cause != MQTT_CAUSE_LOST)
        history->quick_losses = 0;
    else if (is_flapping(history))
        return MQTT_LOG_NONE;
    else if (++history->quick_losses == FLAPPING_LOSSES)
        return history->suspect_losses >= FLAPPING_LOSSES ? MQTT_LOG_REJECTING : MQTT_LOG_FLAPPING;

    const bool was_logged = history->was_logged[cause];
    history->was_logged[cause] = true;
    return was_logged ? MQTT_LOG_NONE : MQTT_LOG_FAILURE;
}
