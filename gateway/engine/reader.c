#include "gateway/engine/reader.h"

#include "base/log.h"
#include "base/text.h"
#include "gateway/engine/barrier.h"
#include "gateway/engine/display_state.h"

#define PROBE_INTERVAL_MIN SECOND
#define PROBE_INTERVAL_MAX (10 * SECOND)

/* A pending value is read again after this long at first, and then ever more gently. */
#define RECHECK_DELAY_MIN 100

/* A first refusal may come from a display that is still starting, so it is not believed for long.
 */
#define SECOND_CHANCE_DELAY (30 * SECOND)

static const struct value unknown;

static const struct operation *power_operation(const struct display *display)
{
    return display->profile->power->operation;
}

static const struct value *stored(const struct display *display, const struct setting *setting)
{
    return &values_state(&display->values, setting)->value;
}

void reader_bind(struct display *display)
{
    const struct operation **operation = &display->reader.reading.request.operation;

    if (*operation)
        *operation = &display->profile->operations[(*operation)->index];
}

static void follow_power(struct display *display, int64_t now)
{
    const struct profile *profile = display->profile;
    const struct value *power = stored(display, profile->power);
    bool is_off = value_is(power, VALUE_OFF);

    polling_set_standby(&display->polling, is_off);
    for (size_t i = 0; i < profile->setting_count; i++) {
        const struct setting *setting = &profile->settings[i];

        if (setting->operation != power_operation(display) &&
            polling_state(&display->polling, setting->operation)->failures)
            polling_advance(&display->polling, setting->operation, now);
        if (is_off && setting->effect.is_void_when_off &&
            values_store(&display->values, setting, &unknown))
            display_report_value(display, setting);
    }
}

/* The flags may stand in several operations, so `fault` follows what is stored of them. */
static struct value summarise_faults(const struct display *display)
{
    const struct profile *profile = display->profile;
    struct value summary = {0};

    for (size_t i = 0; i < profile->setting_count; i++) {
        if (setting_is_fault_flag(&profile->settings[i]))
            value_add_fault_flag(&summary, stored(display, &profile->settings[i]));
    }
    return summary;
}

static bool store_fault(struct display *display)
{
    const struct value summary = summarise_faults(display);
    bool is_new = values_store(&display->values, display->profile->fault, &summary);

    if (is_new)
        display_report_value(display, display->profile->fault);
    return is_new;
}

bool reader_store(struct display *display, const struct setting *setting, const struct value *value,
                  int64_t now)
{
    const struct setting *fault = display->profile->fault;
    bool was_determined = values_state(&display->values, setting)->is_determined;
    bool was_known = value_is_known(stored(display, setting));
    bool is_void = value_is(stored(display, display->profile->power), VALUE_OFF) &&
                   setting->effect.is_void_when_off;

    if (setting == fault)
        return store_fault(display);
    if (!values_store(&display->values, setting, is_void ? &unknown : value))
        return false;
    display_report_value(display, setting);

    /* Within its own operation, `fault` comes after all the flags. */
    if (fault && setting_is_fault_flag(setting) && setting->operation != fault->operation)
        store_fault(display);
    if (setting == display->profile->power)
        follow_power(display, now);
    else if (was_determined)
        barrier_take_change(display, setting, now);
    if (was_determined)
        evidence_take_change(display, setting, was_known, now);
    return true;
}

struct request reader_begin(struct display *display, const struct operation *operation, int64_t now)
{
    struct reading *reading = &display->reader.reading;

    if (reading->request.operation != operation) {
        reading_start(reading, operation, display->config->address);
        quirks_amend_read(display, &reading->request, now);
        values_begin_read(&display->values, operation);
    }
    return reading->request;
}

static bool is_news(const struct display *display, const struct reading *reading)
{
    const struct operation *operation = reading->request.operation;

    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct setting *setting = &operation->settings[i];
        struct value value;

        setting_decode(setting, &reading->data, &value);
        if (setting->is_readable && !value_is(&value, stored(display, setting)->text))
            return true;
    }
    return false;
}

const struct data *reader_accept(struct display *display, const struct frame *answer)
{
    struct reading *reading = &display->reader.reading;

    if (!reading_accept(reading, answer) ||
        (reading_may_be_anothers(reading) && is_news(display, reading) &&
         reading_repeat(reading, connection_count_doubts(display->line->connection))))
        return NULL;
    return &reading->data;
}

void reader_end(struct display *display)
{
    display->reader.reading.request.operation = NULL;
}

/* Logs why a setting is unknown, once until it is known again. */
static void complain(struct display *display, const struct setting *setting, const char *cause)
{
    if (!values_set_complained(&display->values, setting, true) &&
        exposed_has(&display->config->exposed, setting))
        log_warning("%s: %s is unknown, because %s", display->config->id, setting->name, cause);
}

/* Weighs what a read found against a pending value. Returns false if the read is to be disregarded,
 * because the display may yet catch up. */
static bool settle(struct display *display, const struct setting *setting,
                   const struct value *found, int64_t now)
{
    const struct pending_value *pending = values_find_pending(&display->values, setting);

    if (!pending)
        return true;

    bool is_confirmed = value_is(found, stored(display, setting)->text);

    if (!values_confirm_pending(&display->values, setting, found) && now < pending->until)
        return false;
    values_drop_pending(&display->values, setting);
    barrier_take_settled(display, setting, !is_confirmed && value_is_known(found), now);
    return true;
}

/* Returns false if the value was disregarded. */
static bool take_value(struct display *display, const struct setting *setting,
                       const struct value *value, int64_t now)
{
    const struct setting_state *state = values_state(&display->values, setting);

    value = quirks_filter_report(display, setting, value, now);

    /* A `get` that came during this read is answered by the next one. */
    if (!value || (state->is_asked && !state->is_being_answered) ||
        !settle(display, setting, value, now))
        return false;

    bool is_owed = values_take_answer(&display->values, setting);

    if (!reader_store(display, setting, value, now) && is_owed)
        display_report_value(display, setting);
    if (setting == display->profile->model)
        model_check_take_model(display, value, now);
    return true;
}

/* Has the operation read again while a written value is unconfirmed, or someone waits for it. */
static void keep_reading(struct display *display, const struct operation *operation, int64_t now)
{
    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct setting *setting = &operation->settings[i];
        const struct pending_value *pending = values_find_pending(&display->values, setting);

        if (pending)
            polling_hasten(
                &display->polling, operation,
                now + earlier(GENTLE_PAUSE, RECHECK_DELAY_MIN + (now - pending->written_at) / 4));
        else if (values_state(&display->values, setting)->is_asked)
            polling_hasten(&display->polling, operation, now);
    }
}

static bool says_warming(const struct operation *operation, const struct data *data)
{
    for (size_t i = 0; i < operation->setting_count; i++) {
        struct value value;

        setting_decode(&operation->settings[i], data, &value);
        if (value_is(&value, VALUE_WARMING))
            return true;
    }
    return false;
}

/* Returns whether to disregard the frame, because the display has not caught up with its power. */
static bool take_power(struct display *display, const struct operation *operation,
                       const struct data *data, int64_t now)
{
    struct value value = {0};
    enum power_event event = POWER_REPORTED_NOTHING;

    if (operation != power_operation(display))
        return false;
    if (data && setting_decode(display->profile->power, data, &value) == DECODING_DONE &&
        value_is_known(&value))
        event = value_is(&value, VALUE_ON) ? POWER_REPORTED_ON : POWER_REPORTED_OFF;
    if (event == POWER_REPORTED_ON && display->power.state != POWER_ON &&
        says_warming(operation, data))
        event = POWER_REPORTED_WARMING;
    power_handle(&display->power, event, now);
    if (!power_is_pending(&display->power))
        return false;
    polling_schedule(&display->polling, operation, now + GENTLE_PAUSE);
    polling_hasten(&display->polling, operation, now + GENTLE_PAUSE);
    return true;
}

static bool would_change(const struct display *display, const struct operation *operation,
                         const struct data *data)
{
    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct setting *setting = &operation->settings[i];
        struct value value = {0};

        if (!setting->is_readable || setting->is_clock || !value_is_known(stored(display, setting)))
            continue;
        if (data)
            setting_decode(setting, data, &value);
        if (!value_is(&value, stored(display, setting)->text))
            return true;
    }
    return false;
}

/* A refusal, or a report that does not say which slot it is about, may be meant for another
 * controller. Before one changes a known value, the next read must say the same. */
static bool needs_second_report(struct display *display, const struct operation *operation,
                                const struct data *data, int64_t now)
{
    uint64_t hash = TEXT_HASH_START + operation->index;
    bool is_doubtful = would_change(display, operation, data) &&
                       (!data || report_suits_another_read(operation, data));

    if (data)
        hash = text_hash(hash, (struct bytes){data->bytes, data->length});
    if (!is_doubtful || hash == display->reader.unconfirmed_report ||
        !polling_retry(&display->polling, operation, 2 * TRIES, LONG_AGO)) {
        display->reader.unconfirmed_report = 0;
        return false;
    }
    display->reader.unconfirmed_report = hash;
    polling_hasten(&display->polling, operation, now);
    return true;
}

static bool decode(struct display *display, const struct setting *setting, const struct data *data,
                   struct value *value)
{
    enum decoding decoding = setting_decode(setting, data, value);

    if (decoding == DECODING_FOREIGN) {
        char bytes[3 * FRAME_DATA_MAX];
        char cause[sizeof bytes + 64];

        text_format_hex(bytes, sizeof bytes, (struct bytes){data->bytes, data->length});
        text_format(cause, sizeof cause, "the profile has no value for the reply data %s", bytes);
        complain(display, setting, cause);
    } else {
        values_set_complained(&display->values, setting, false);
    }
    return decoding == DECODING_DONE;
}

bool reader_take_data(struct display *display, const struct operation *operation,
                      const struct data *data, bool is_confirmed, int64_t now)
{
    bool is_useful = false;
    bool is_taken = true;

    if (is_confirmed)
        display->reader.unconfirmed_report = 0;
    else if (needs_second_report(display, operation, data, now))
        return false;
    polling_mark_read(&display->polling, operation, now);
    if (take_power(display, operation, data, now))
        return false;
    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct setting *setting = &operation->settings[i];
        struct value value;

        if (!setting->is_readable)
            continue;
        is_useful |= decode(display, setting, data, &value);
        is_taken &= take_value(display, setting, &value, now);
    }
    if (is_useful)
        polling_succeeded(&display->polling, operation, now);
    else
        polling_back_off(&display->polling, operation, now);
    keep_reading(display, operation, now);
    return is_taken;
}

static void give_up(struct display *display, const struct operation *operation,
                    void (*reschedule)(struct polling *, const struct operation *, int64_t),
                    const char *cause, int64_t now)
{
    bool is_first = true;

    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct setting *setting = &operation->settings[i];

        if (!setting->is_readable)
            continue;
        take_value(display, setting, &unknown, now);
        if (is_first && exposed_has(&display->config->exposed, setting) &&
            !value_is_known(stored(display, setting))) {
            complain(display, setting, cause);
            is_first = false;
        }
    }
    reschedule(&display->polling, operation, now);
    keep_reading(display, operation, now);
}

/* Whether a value of the operation was written so lately that the display may be busy with it. */
static bool may_be_busy_with(const struct display *display, const struct operation *operation,
                             int64_t now)
{
    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct pending_value *pending =
            values_find_pending(&display->values, &operation->settings[i]);

        if (pending && now < pending->written_at + BUSY_PATIENCE)
            return true;
    }
    return false;
}

void reader_take_refusal(struct display *display, const struct operation *operation,
                         bool is_for_now, int64_t now)
{
    struct polling *polling = &display->polling;

    if (is_for_now && may_be_busy_with(display, operation, now)) {
        polling_schedule(polling, operation, now + GENTLE_PAUSE);
        polling_hasten(polling, operation, now + GENTLE_PAUSE);
        return;
    }

    bool is_tried_again = is_for_now ? polling_retry(polling, operation, TRIES, now + GENTLE_PAUSE)
                                     : !power_is_starting(&display->power) &&
                                           needs_second_report(display, operation, NULL, now);

    if (is_tried_again || take_power(display, operation, NULL, now))
        return;

    /* Status that is only put off keeps its interval, so that it shows as soon as it can. */
    if (is_for_now && operation->poll == POLL_STATUS)
        give_up(display, operation, polling_succeeded, "the display cannot report it at present",
                now);
    else
        give_up(display, operation, polling_back_off, "the display refuses to report it", now);
    if (polling_state(polling, operation)->failures == 1)
        polling_advance(polling, operation, now + SECOND_CHANCE_DELAY);
}

void reader_take_silence(struct display *display, const struct operation *operation, int64_t now)
{
    const struct operation *power = power_operation(display);
    int64_t probe_interval =
        later(PROBE_INTERVAL_MIN, earlier(display->config->poll.status, PROBE_INTERVAL_MAX));
    bool is_sparse = display->liveness.availability == AVAILABILITY_OFFLINE &&
                     !power_is_starting(&display->power);

    /* There are many more reads than probes, so on a link that loses any they get more tries. */
    unsigned tries =
        liveness_patience(&display->liveness) + (display->liveness.lossiness ? TRIES : 0);

    /* A read that someone waits for keeps its place, so that the answers to a `get` of everything
     * come one by one, and not all after the last try. */
    const struct poll_state *state = operation ? polling_state(&display->polling, operation) : NULL;

    if (state && operation != power &&
        !polling_retry(&display->polling, operation, tries,
                       state->is_urgent ? earlier(state->due, now) : now))
        give_up(display, operation, polling_back_off, "the display ignores requests for it", now);
    if (display->liveness.power_misses)
        polling_schedule(&display->polling, power, is_sparse ? now + probe_interval : now);
    else
        polling_hasten(&display->polling, power, now);
}

static void take_power_write(struct display *display, enum power_event event, int64_t now)
{
    struct value value = value_of(event == POWER_TOOK_OFF ? VALUE_OFF : VALUE_ON);

    power_handle(&display->power, event, now);
    if (event != POWER_TOOK_RESTART)
        reader_store(display, display->profile->power, &value, now);
    polling_hasten(&display->polling, power_operation(display), now);
}

/* Nothing tells what a key or a button did, so the status is read soon after. */
static void take_press(struct display *display, const struct setting *button, int64_t now)
{
    polling_advance_status(&display->polling, now + GENTLE_PAUSE);
    if (button->effect.power == EFFECT_POWER_OFF)
        take_power_write(display, POWER_TOOK_OFF, now);
    else if (button->effect.power == EFFECT_POWER_RESTART)
        take_power_write(display, POWER_TOOK_RESTART, now);
}

void reader_take_write(struct display *display, const struct change *change, int64_t now)
{
    const struct setting *setting = change->setting;

    if (setting == display->profile->power) {
        take_power_write(display,
                         value_is(&change->value, VALUE_ON) ? POWER_TOOK_ON : POWER_TOOK_OFF, now);
        return;
    }
    if (setting->is_readable && !setting->is_clock && !setting->is_read_scaled)
        values_add_pending(&display->values, setting, now);
    barrier_take_write(display, setting, now);
    if (!setting_has_state(setting)) {
        take_press(display, setting, now);
        return;
    }
    reader_store(display, setting, &change->value, now);
    polling_hasten(&display->polling, setting->operation, now);
}

void reader_take_offline(struct display *display, int64_t now)
{
    const struct operation *power = power_operation(display);

    values_drop_all_pending(&display->values);
    for (size_t i = 0; i < power->setting_count; i++) {
        const struct setting *setting = &power->settings[i];

        /* After an OFF that no read has confirmed, the rest of the frame is from before it. */
        bool is_lasting = power_is_off(&display->power) && (setting == display->profile->power ||
                                                            !power_is_pending(&display->power));

        if (setting->is_readable &&
            !(is_lasting && values_state(&display->values, setting)->is_determined))
            reader_store(display, setting, &unknown, now);
    }
}

void reader_doubt_standby(struct display *display, int64_t now)
{
    power_handle(&display->power, POWER_DOUBTED, now);
    reader_take_offline(display, now);
}

void reader_ask(struct display *display, const struct setting *setting, int64_t now)
{
    if (setting->is_readable) {
        values_ask(&display->values, setting);
        polling_hasten(&display->polling, setting->operation, now);
    } else if (setting_has_state(setting)) {
        display_report_value(display, setting);
    }
}
