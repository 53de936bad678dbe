#include "gateway/engine/power.h"

/* A display that still answers this long after it said ON has finished booting. */
#define BOOT_PROOF (2 * SECOND)

/* A display that still answers this long after a restart either is back or never left. */
#define RESTART_DELAY (5 * SECOND)

static enum power_state from_lasting(const struct power *power, enum power_event event)
{
    switch (event) {
    case POWER_SENT_ON:
        return power->state == POWER_ON ? POWER_RECHECKING : POWER_WAKING;
    case POWER_TOOK_ON:
        return power->state == POWER_ON ? POWER_RECHECKING : POWER_BOOTING;
    case POWER_REPORTED_ON:
        return POWER_ON;
    case POWER_REPORTED_OFF:
        return POWER_OFF;
    case POWER_REPORTED_NOTHING:
        return POWER_UNKNOWN;
    case POWER_WENT_OFFLINE:
        return power->state == POWER_OFF ? POWER_OFF : POWER_UNKNOWN;
    case POWER_ASSUMED_OFF:
        return power->state == POWER_UNKNOWN ? POWER_OFF : power->state;
    default:
        return power->state;
    }
}

static enum power_state from_starting(const struct power *power, enum power_event event)
{
    switch (event) {
    case POWER_TOOK_ON:
        return POWER_BOOTING;
    case POWER_REPORTED_ON:
        return POWER_JUST_ON;
    case POWER_WENT_OFFLINE:
        return POWER_WAKING;
    case POWER_REFUSED_ON:
        /* The ON that it took earlier still holds. */
        if (power->state == POWER_BOOTING)
            return POWER_BOOTING;
        return power->was_off ? POWER_OFF : POWER_UNKNOWN;
    case POWER_TIME_UP:
        return power->was_off ? POWER_OFF : POWER_UNKNOWN;
    default:
        return power->state;
    }
}

/* For the states in which it seems to be on, and may yet fall silent to boot. */
static enum power_state from_unproven(const struct power *power, enum power_event event,
                                      int64_t elapsed)
{
    enum power_state state = power->state;

    switch (event) {
    case POWER_FELL_SILENT:
        return POWER_BOOTING;
    case POWER_WENT_OFFLINE:
        return POWER_WAKING;
    case POWER_REPORTED_OFF:
        return state == POWER_JUST_ON ? POWER_OFF : POWER_BOOTING;
    case POWER_REPORTED_ON:
        return state == POWER_RECHECKING ? POWER_ON : state;
    case POWER_ANSWERED:
        if (state == POWER_RESTARTING)
            return elapsed >= RESTART_DELAY ? POWER_JUST_ON : state;
        return state == POWER_JUST_ON && elapsed >= BOOT_PROOF ? POWER_ON : state;
    case POWER_TIME_UP:
        return POWER_ON;
    default:
        return state;
    }
}

static enum power_state from_warming(enum power_event event)
{
    switch (event) {
    case POWER_REPORTED_ON:
        return POWER_JUST_ON;
    case POWER_REPORTED_OFF:
        return POWER_OFF;
    case POWER_WENT_OFFLINE:
        return POWER_UNKNOWN;
    case POWER_TIME_UP:
        return POWER_ON;
    default:
        return POWER_WARMING;
    }
}

static enum power_state from_stopping(enum power_event event)
{
    if (event == POWER_SENT_ON)
        return POWER_WAKING;
    if (event == POWER_REPORTED_OFF || event == POWER_WENT_OFFLINE || event == POWER_TIME_UP)
        return POWER_OFF;
    return POWER_STOPPING;
}

static enum power_state next_state(const struct power *power, enum power_event event, int64_t now)
{
    if (event == POWER_DOUBTED)
        return POWER_UNKNOWN;
    if (event == POWER_TOOK_OFF)
        return POWER_STOPPING;
    if (event == POWER_TOOK_RESTART && !power->was_off)
        return POWER_RESTARTING;
    if (event == POWER_REPORTED_WARMING && power->state != POWER_STOPPING)
        return power->state == POWER_ON ? POWER_ON : POWER_WARMING;
    switch (power->state) {
    case POWER_WARMING:
        return from_warming(event);
    case POWER_WAKING:
    case POWER_BOOTING:
        return from_starting(power, event);
    case POWER_JUST_ON:
    case POWER_RECHECKING:
    case POWER_RESTARTING:
        return from_unproven(power, event, now - power->entered_at);
    case POWER_STOPPING:
        return from_stopping(event);
    default:
        return from_lasting(power, event);
    }
}

void power_set_boot_window(struct power *power, int64_t boot_window)
{
    power->boot_window = boot_window;
}

void power_handle(struct power *power, enum power_event event, int64_t now)
{
    enum power_state state = next_state(power, event, now);
    bool was_lasting = power_deadline(power) == NEVER;
    bool starts_warming = state == POWER_WARMING && power->state != POWER_WARMING;

    if (state != power->state)
        power->entered_at = now;
    if (state != power->state && power->state == POWER_WAKING)
        power->woken_at = now;
    power->state = state;

    if (event == POWER_TOOK_OFF)
        power->deadline = now + POWER_SETTLE_TIME;
    else if (event == POWER_SENT_ON || (event == POWER_TOOK_RESTART && !power->was_off) ||
             was_lasting || starts_warming)
        power->deadline = now + power->boot_window;
    else if (event == POWER_TOOK_ON)
        power->deadline = later(power->deadline, now + POWER_SETTLE_TIME);

    if (state != POWER_WAKING)
        power->was_off = state == POWER_OFF || state == POWER_STOPPING;
    if (event == POWER_REPORTED_ON || event == POWER_REPORTED_WARMING ||
        event == POWER_REPORTED_OFF)
        power->is_listening = true;
    else if (event != POWER_ANSWERED && event != POWER_TIME_UP)
        power->is_listening = false;
}

int64_t power_deadline(const struct power *power)
{
    bool is_lasting =
        power->state == POWER_UNKNOWN || power->state == POWER_OFF || power->state == POWER_ON;

    return is_lasting ? NEVER : power->deadline;
}

int64_t power_woken_at(const struct power *power)
{
    bool has_started = power->state == POWER_BOOTING || power->state == POWER_WARMING ||
                       power->state == POWER_JUST_ON;

    return has_started ? power->woken_at : LONG_AGO;
}

bool power_is_on(const struct power *power)
{
    return power->state == POWER_ON || power->state == POWER_JUST_ON ||
           power->state == POWER_RECHECKING;
}

bool power_is_off(const struct power *power)
{
    return power->was_off;
}

bool power_is_starting(const struct power *power)
{
    return power->state == POWER_WAKING || power->state == POWER_BOOTING ||
           power->state == POWER_WARMING || power->state == POWER_RESTARTING;
}

bool power_is_pending(const struct power *power)
{
    return power->state == POWER_BOOTING || power->state == POWER_STOPPING ||
           power->state == POWER_RESTARTING;
}

bool power_denies_on(const struct power *power)
{
    return power->is_listening && (power->state == POWER_WAKING || power->state == POWER_BOOTING);
}

/* A display that still says OFF may be about to act on the ON, and would then miss the OFF. */
bool power_defers_off(const struct power *power, int64_t now)
{
    return power_is_starting(power) && !(power->state == POWER_WAKING && power->is_listening &&
                                         now - power->entered_at >= POWER_SETTLE_TIME);
}
