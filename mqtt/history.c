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

/* Whether a new connection proves nothing until it has lasted. */
static bool is_on_trial(const struct mqtt_history *history)
{
    return is_flapping(history) || history->was_told[MQTT_CAUSE_UNACKNOWLEDGED];
}

enum mqtt_news mqtt_history_connected(struct mqtt_history *history)
{
    if (is_on_trial(history))
        return MQTT_NEWS_NONE;
    const bool has_failed = history->has_failed;
    *history = (struct mqtt_history){.quick_losses = history->quick_losses,
                                     .suspect_losses = history->suspect_losses};
    return has_failed ? MQTT_NEWS_RECOVERED : MQTT_NEWS_CONNECTED;
}

enum mqtt_news mqtt_history_stable(struct mqtt_history *history)
{
    const bool was_on_trial = is_on_trial(history);
    *history = (struct mqtt_history){0};
    return was_on_trial ? MQTT_NEWS_RECOVERED : MQTT_NEWS_NONE;
}

enum mqtt_news mqtt_history_failed(struct mqtt_history *history, const struct mqtt_failure *failure)
{
    const enum mqtt_cause cause = failure->cause;
    const bool names_message = cause == MQTT_CAUSE_LOST && failure->detail[0];
    history->suspect_losses = names_message ? history->suspect_losses + 1 : 0;
    history->delay_ms = history->delay_ms == 0 ? DELAY_FIRST_MS : 2 * history->delay_ms;
    if (history->delay_ms > DELAY_MAX_MS)
        history->delay_ms = DELAY_MAX_MS;
    history->has_failed = true;

    /* Any other cause in between points to a broker that restarts, and not to a rival. */
    if (cause != MQTT_CAUSE_LOST)
        history->quick_losses = 0;
    else if (is_flapping(history))
        return MQTT_NEWS_NONE;
    else if (++history->quick_losses == FLAPPING_LOSSES)
        return history->suspect_losses >= FLAPPING_LOSSES ? MQTT_NEWS_REJECTING
                                                          : MQTT_NEWS_FLAPPING;

    const bool was_told = history->was_told[cause];
    history->was_told[cause] = true;
    return was_told ? MQTT_NEWS_NONE : MQTT_NEWS_FAILURE;
}
