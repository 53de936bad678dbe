/* When each operation is read, and what follows from the outcome. */
#include "base/log.h"
#include "base/text.h"
#include "gateway/engine/internal.h"

/* First reads are dated back by this much per class, so that the status of every display on a line
 * comes before any sensors, and those before the rest. */
#define CLASS_LEAD (10 * SECOND)

/* A read that fails is put off to at most 2^this times its interval. */
#define BACKOFF_MAX 4

#define PROBE_INTERVAL_MIN SECOND
#define PROBE_INTERVAL_MAX (10 * SECOND)

static struct operation_state *state_of(const struct display *display,
                                        const struct operation *operation)
{
    return &display->operations[operation->index];
}

static const struct operation *power_operation(const struct display *display)
{
    return display->profile->power->operation;
}

static int64_t interval_of(const struct display *display, const struct operation *operation)
{
    const struct poll_config *poll = &display->config->poll;

    if (operation->poll == POLL_STATUS)
        return poll->status;
    return operation->poll == POLL_SENSORS ? poll->sensors : poll->settings;
}

static bool is_polled(const struct display *display, const struct operation *operation)
{
    if (display->line->mode == LINE_ON_DEMAND || operation->poll == POLL_NEVER)
        return false;
    if (operation == power_operation(display))
        return true;
    if (display_is_off(display) && operation->poll != POLL_SENSORS)
        return false;
    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct setting *setting = &operation->settings[i];

        if (setting->is_readable && exposed_has(&display->config->exposed, setting))
            return true;
    }
    return false;
}

void polling_restart(struct display *display, int64_t now)
{
    for (size_t i = 0; i < display->profile->operation_count; i++) {
        const struct operation *operation = &display->profile->operations[i];
        struct operation_state *state = &display->operations[i];

        state->due = now - (POLL_SETTINGS - (int64_t)operation->poll) * CLASS_LEAD;
        state->misses = 0;
        state->failures = 0;
    }
}

void polling_start(struct display *display, int64_t now)
{
    for (size_t i = 0; i < display->profile->operation_count; i++)
        display->operations[i].read_at = LONG_AGO;
    polling_restart(display, now);
}

static void bring_forward(struct display *display, const struct operation *operation, int64_t time)
{
    struct operation_state *state = state_of(display, operation);

    state->due = earlier(state->due, time);
}

void polling_reconfigure(struct display *display, int64_t now)
{
    for (size_t i = 0; i < display->profile->operation_count; i++) {
        const struct operation *operation = &display->profile->operations[i];

        if (operation->poll != POLL_IDENTITY)
            bring_forward(display, operation, now + interval_of(display, operation));
    }
}

void polling_hasten(struct display *display, const struct operation *operation, int64_t now)
{
    if (operation->poll == POLL_NEVER)
        return;
    bring_forward(display, operation, now);
    state_of(display, operation)->is_urgent = true;
}

void polling_follow_change(struct display *display, const struct setting *setting, int64_t now)
{
    const struct profile *profile = display->profile;
    bool is_power = setting == profile->power;

    if (is_power && value_is(&display->settings[setting->index].value, VALUE_ON)) {
        polling_restart(display, now);
        return;
    }
    for (size_t i = 0; i < profile->operation_count; i++) {
        const struct operation *operation = &profile->operations[i];
        bool may_work_now = (is_power || setting == display->input) &&
                            display->operations[i].failures && operation != setting->operation;

        if (may_work_now || operation->required_setting == setting)
            bring_forward(display, operation, now);
    }
}

void polling_follow_press(struct display *display, const struct setting *button, int64_t now)
{
    for (size_t i = 0; i < display->profile->operation_count; i++) {
        const struct operation *operation = &display->profile->operations[i];

        if (operation->poll == POLL_STATUS ||
            (button->is_reset && operation->poll == POLL_SETTINGS))
            bring_forward(display, operation, now + GENTLE_PAUSE);
    }
}

static bool has_online_neighbour(const struct display *display)
{
    for (size_t i = 0; i < display->line->display_count; i++) {
        if (display->line->displays[i]->availability == AVAILABILITY_ONLINE)
            return true;
    }
    return false;
}

static void offer_read(struct display *display, const struct operation *operation,
                       int64_t not_before, struct choice *choice)
{
    const struct operation_state *state = state_of(display, operation);

    choice_offer(choice,
                 (struct wish){
                     .display = display,
                     .purpose = PURPOSE_POLL,
                     .operation = operation,
                     .rank = state->is_urgent ? RANK_URGENT : RANK_POLL,
                     .due = not_before > choice->now ? later(state->due, not_before) : state->due,
                 });
}

/* A display that is not known to be listening is asked for its power and nothing else. */
static void offer_probe(struct display *display, struct choice *choice)
{
    const struct operation *power = power_operation(display);
    int64_t not_before = display->quiet_until;

    /* A power-on that is being repeated or verified is probe enough. */
    if (job_is_power(display->jobs, VALUE_ON) && display->jobs->has_woken)
        return;
    if (display->availability == AVAILABILITY_OFFLINE && !state_of(display, power)->is_urgent &&
        !power_is_booting(display, choice->now) && has_online_neighbour(display))
        not_before = later(not_before, display->line->next_probe);
    offer_read(display, power, not_before, choice);
}

void polling_offer(struct display *display, struct choice *choice)
{
    if (display->availability != AVAILABILITY_ONLINE || display->doubt ||
        power_is_booting(display, choice->now)) {
        offer_probe(display, choice);
        return;
    }
    for (size_t i = 0; i < display->profile->operation_count; i++) {
        const struct operation *operation = &display->profile->operations[i];
        const struct operation_state *state = &display->operations[i];

        /* Most operations are far from due, and need no closer look. */
        if (state->due >= choice->next || !(state->is_urgent || is_polled(display, operation)))
            continue;
        offer_read(display, operation, presence_safe_time(display, operation, choice->now), choice);
    }
}

static void schedule(struct display *display, const struct operation *operation, int64_t due)
{
    struct operation_state *state = state_of(display, operation);

    state->due = due;
    state->is_urgent = false;
    state->was_tried = true;
}

static void back_off(struct display *display, const struct operation *operation, int64_t now)
{
    struct operation_state *state = state_of(display, operation);

    if (operation != power_operation(display) && state->failures < BACKOFF_MAX)
        state->failures++;
    schedule(display, operation, now + (interval_of(display, operation) << state->failures));
}

/* Logs why a setting is unknown, once until it is known again. */
static void complain(struct display *display, const struct setting *setting, const char *cause)
{
    struct setting_state *state = &display->settings[setting->index];

    if (!state->has_complained && exposed_has(&display->config->exposed, setting))
        log_warning("%s: %s is unknown, because %s", display->config->id, setting->name, cause);
    state->has_complained = true;
}

/* Returns whether the profile could make sense of it. */
static bool take_value(struct display *display, const struct setting *setting,
                       const struct data *data, int64_t now)
{
    struct value value;
    enum decoding decoding = setting_decode(setting, data, &value);

    if (decoding == DECODING_FOREIGN) {
        char bytes[3 * FRAME_DATA_MAX];
        char cause[sizeof bytes + 64];

        text_format_hex(bytes, sizeof bytes, (struct bytes){data->bytes, data->length});
        text_format(cause, sizeof cause, "the profile has no value for the reply data %s", bytes);
        complain(display, setting, cause);
    } else {
        display->settings[setting->index].has_complained = false;
    }
    display_store(display, setting, &value, now);
    return decoding == DECODING_DONE;
}

void polling_read(struct display *display, const struct operation *operation,
                  const struct data *data, int64_t now)
{
    struct operation_state *state = state_of(display, operation);
    bool is_useful = false;

    state->misses = 0;
    state->read_at = now;
    if (power_is_settling(display, operation, data, now)) {
        schedule(display, operation, now + GENTLE_PAUSE);
        return;
    }
    for (size_t i = 0; i < operation->setting_count; i++) {
        if (operation->settings[i].is_readable)
            is_useful |= take_value(display, &operation->settings[i], data, now);
    }
    if (!is_useful) {
        back_off(display, operation, now);
        return;
    }
    state->failures = 0;
    schedule(display, operation,
             operation->poll == POLL_IDENTITY ? NEVER : now + interval_of(display, operation));
}

static void give_up(struct display *display, const struct operation *operation, const char *cause,
                    int64_t now)
{
    static const struct value unknown;
    bool is_first = true;

    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct setting *setting = &operation->settings[i];

        if (!setting->is_readable)
            continue;
        if (is_first && exposed_has(&display->config->exposed, setting)) {
            complain(display, setting, cause);
            is_first = false;
        }
        display_store(display, setting, &unknown, now);
    }
    back_off(display, operation, now);
}

void polling_refused(struct display *display, const struct operation *operation, int64_t now)
{
    if (power_is_settling(display, operation, NULL, now))
        schedule(display, operation, now + GENTLE_PAUSE);
    else
        give_up(display, operation, "the display refuses to report it", now);
}

static void miss_read(struct display *display, const struct operation *operation, int64_t now)
{
    struct operation_state *state = state_of(display, operation);

    if (state->misses < presence_patience(display))
        state->misses++;
    if (state->misses >= presence_patience(display))
        give_up(display, operation, "the display ignores requests for it", now);
    else
        state->due = now;
}

/* `operation` is NULL for a write. */
void polling_missed(struct display *display, const struct operation *operation, int64_t now)
{
    const struct operation *power = power_operation(display);
    int64_t probe_interval =
        later(PROBE_INTERVAL_MIN, earlier(display->config->poll.status, PROBE_INTERVAL_MAX));
    bool is_sparse =
        display->availability == AVAILABILITY_OFFLINE && !power_is_booting(display, now);

    if (operation && operation != power)
        miss_read(display, operation, now);
    if (display->power_misses)
        schedule(display, power, is_sparse ? now + probe_interval : now);
    else
        polling_hasten(display, power, now);
}

bool display_is_fresh(const struct display *display, const struct operation *operation, int64_t now)
{
    /* The third poll counts as missed only once its time-out has passed. */
    return now - state_of(display, operation)->read_at <=
           TRIES * interval_of(display, operation) + display->config->timeout;
}

bool display_is_surveyed(const struct display *display)
{
    if (display->availability != AVAILABILITY_ONLINE)
        return display->availability == AVAILABILITY_OFFLINE;
    for (size_t i = 0; i < display->profile->operation_count; i++) {
        const struct operation *operation = &display->profile->operations[i];

        if (operation->poll <= POLL_SENSORS && !display->operations[i].was_tried &&
            is_polled(display, operation))
            return false;
    }
    return true;
}
