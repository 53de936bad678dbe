#include "simulator/display.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/nearest.h"
#include "base/text.h"
#include "simulator/distortion.h"
#include "simulator/time.h"

/* How long a dozing display listens after the request that woke it. */
#define WAKEFUL_TIME (400 * MILLISECOND)

static bool is_on(const struct display *display)
{
    const struct value power = responder_value(display->responder, display->profile->power);

    return value_is(&power, VALUE_ON);
}

static bool has_fault(const struct display *display, enum fault_kind kind)
{
    return display->faults[kind].is_on;
}

static void boot(struct display *display, int64_t now)
{
    if (has_fault(display, FAULT_BOOT))
        display->booted_at = now + display->faults[FAULT_BOOT].duration;
}

static void get_busy(struct display *display, int64_t now)
{
    if (has_fault(display, FAULT_BUSY))
        display->ready_at = now + display->faults[FAULT_BUSY].duration;
}

/* A restart ends the picture's mute. */
static void restart(struct display *display, int64_t now)
{
    const struct setting *picture_mute = profile_find_setting(display->profile, "picture_mute");
    const struct value off = value_of(VALUE_OFF);

    if (picture_mute)
        responder_change(display->responder, picture_mute, &off);
    boot(display, now);
}

void display_start(struct display *display, bool moves_sensors, int64_t now)
{
    const struct setting *address_setting = display->profile->address_setting;

    display->responder = responder_new(display->profile);
    display->power_phase =
        (struct power_phase){.profile = display->profile, .responder = display->responder};
    display->drift = drift_new(display->profile, display->responder, moves_sensors, now);
    if (address_setting) {
        struct value address;

        text_format(address.text, sizeof address.text, "%u", display->address);
        responder_change(display->responder, address_setting, &address);
    }
    display->input_memory = input_memory_new(display->profile, display->responder);
    display->last_reported =
        memory_allocate(display->profile->setting_count, sizeof *display->last_reported);

    struct change change;
    for (size_t index = 0; display_take_change(display, &index, &change);)
        continue;
}

void display_finish(struct display *display)
{
    free(display->last_reported);
    late_writes_clear(&display->late_writes);
    input_memory_free(display->input_memory);
    drift_free(display->drift);
    responder_free(display->responder);
}

const struct setting *display_find_setting(const struct display *display, const char *name,
                                           struct error *error)
{
    const struct profile *profile = display->profile;
    struct nearest nearest = {.word = name};

    for (size_t i = 0; i < profile->setting_count; i++) {
        if (text_alike(name, profile->settings[i].name))
            return &profile->settings[i];
        nearest_consider(&nearest, profile->settings[i].name);
    }
    error_set(error, "%s has no setting \"%s\"%s", display->id, name, nearest_hint(&nearest));
    return NULL;
}

struct value display_value(struct display *display, const struct setting *setting, int64_t now)
{
    drift_advance(display->drift, setting->operation, &display->random, now);
    return responder_value(display->responder, setting);
}

static void follow_power(struct display *display, int64_t now)
{
    const struct fault *phase = &display->faults[is_on(display) ? FAULT_WARM_UP : FAULT_COOL_DOWN];

    if (is_on(display)) {
        boot(display, now);
        get_busy(display, now);
    }
    display->power_phase.ends_at = 0;
    if (phase->is_on)
        power_phase_begin(&display->power_phase, now + phase->duration);
}

static bool is_muted_volume(const struct display *display, const struct operation *operation)
{
    const struct setting *mute = display->profile->mute;

    if (!mute || !has_fault(display, FAULT_MUTE_ZERO) ||
        operation != display->profile->muted_volume->operation)
        return false;

    const struct value value = responder_value(display->responder, mute);

    return value_is(&value, VALUE_ON);
}

static struct frame answer_read(struct display *display, const struct operation *operation,
                                const struct frame *request)
{
    if (!is_muted_volume(display, operation))
        return responder_answer(display->responder, request, display->address);

    const struct setting *volume = display->profile->muted_volume;
    const struct value held = responder_value(display->responder, volume);
    const struct value zero = value_of("0");

    responder_change(display->responder, volume, &zero);

    const struct frame report = responder_answer(display->responder, request, display->address);

    responder_change(display->responder, volume, &held);
    return report;
}

static void follow_change(struct display *display, const struct operation *operation, bool was_on,
                          int64_t now)
{
    const struct setting *address_setting = display->profile->address_setting;

    if (is_muted_volume(display, operation)) {
        const struct value off = value_of(VALUE_OFF);

        responder_change(display->responder, display->profile->mute, &off);
    }
    drift_restart(display->drift, operation, now);
    input_memory_follow(display->input_memory, has_fault(display, FAULT_PER_INPUT));
    if (was_on != is_on(display))
        follow_power(display, now);
    if (address_setting && operation == address_setting->operation) {
        const struct value value = responder_value(display->responder, address_setting);
        int64_t address = 0;

        if (text_parse_integer(value.text, 0, display->profile->wire->highest_address, &address))
            display->address = (unsigned)address;
    }
}

bool display_change(struct display *display, const struct setting *setting,
                    const struct value *value, int64_t now)
{
    const bool was_on = is_on(display);

    if (!responder_change(display->responder, setting, value))
        return false;
    follow_change(display, setting->operation, was_on, now);
    return true;
}

static struct frame obey(struct display *display, const struct operation *operation,
                         const struct frame *request, int64_t now)
{
    const bool was_on = is_on(display);
    const struct frame reply = responder_answer(display->responder, request, display->address);

    follow_change(display, operation, was_on, now);
    return reply;
}

bool display_obey_late_write(struct display *display, int64_t now)
{
    struct late_write write;

    if (!late_writes_take(&display->late_writes, now, &write))
        return false;
    obey(display, write.operation, &write.request, now);
    return true;
}

bool display_take_change(struct display *display, size_t *index, struct change *change)
{
    for (; *index < display->profile->setting_count; ++*index) {
        const struct setting *setting = &display->profile->settings[*index];

        if (!setting_has_state(setting) || setting->is_clock)
            continue;
        *change = (struct change){.setting = setting,
                                  .value = responder_value(display->responder, setting)};
        if (!value_is(&change->value, display->last_reported[*index].text)) {
            display->last_reported[*index] = change->value;
            return true;
        }
    }
    return false;
}

void display_set_fault(struct display *display, enum fault_kind kind, struct fault fault,
                       int64_t now)
{
    if (kind == FAULT_MAINS_OFF && has_fault(display, kind) && !fault.is_on)
        boot(display, now);
    if (kind == FAULT_MAINS_OFF && fault.is_on)
        late_writes_clear(&display->late_writes);
    if (kind == FAULT_BOOT && !fault.is_on)
        display->booted_at = 0;
    if (kind == FAULT_WARM_UP && !fault.is_on && is_on(display) && display->power_phase.ends_at)
        display->power_phase.ends_at = now;
    display->faults[kind] = fault;
}

bool display_suffers(struct display *display, enum fault_kind kind,
                     const struct operation *operation)
{
    return fault_strikes(&display->faults[kind], operation, &display->random);
}

void display_wake(struct display *display, int64_t now)
{
    const struct value on = value_of(VALUE_ON);

    if (!has_fault(display, FAULT_MAINS_OFF))
        display_change(display, display->profile->power, &on, now);
}

bool display_is_reachable(const struct display *display)
{
    return !has_fault(display, FAULT_MAINS_OFF) &&
           (!has_fault(display, FAULT_DEEP_STANDBY) || is_on(display));
}

/* What a write gives the setting of this name, or NULL. */
static const struct value *written_value(const struct intent *intent, const char *name)
{
    for (size_t i = 0; i < intent->change_count; i++) {
        if (text_equal(intent->changes[i].setting->name, name))
            return &intent->changes[i].value;
    }
    return NULL;
}

static bool sets_power(const struct display *display, const struct intent *intent,
                       const char *state)
{
    const struct value *value = written_value(intent, display->profile->power->name);

    return value && value_is(value, state);
}

/* Whether a standby fault applies. Such faults never affect reading and writing power. */
static bool is_asleep_for(const struct display *display, enum fault_kind kind,
                          const struct intent *intent)
{
    const struct setting *power = display->profile->power;

    return has_fault(display, kind) && !is_on(display) && intent->operation != power->operation;
}

static bool listens_in_standby(const struct display *display)
{
    const struct setting *setting = display->profile->standby_setting;

    if (!setting || !has_fault(display, FAULT_DEAF_STANDBY))
        return true;

    const struct value value = responder_value(display->responder, setting);

    return value_is(&value, setting->effect.standby_value) ||
           value_is(&value, setting->effect.network_standby_value);
}

bool display_hears(const struct display *display, const struct intent *intent, int64_t now)
{
    if (!display_is_reachable(display) || now < display->booted_at ||
        is_asleep_for(display, FAULT_TERSE_STANDBY, intent) ||
        (has_fault(display, FAULT_ONLY_STATUS) &&
         !(intent->operation && intent->operation->poll == POLL_STATUS)) ||
        !(is_on(display) || listens_in_standby(display)))
        return false;
    return !has_fault(display, FAULT_SILENT_STANDBY) || is_on(display) ||
           sets_power(display, intent, VALUE_ON);
}

static void distort_report(struct display *display, const struct operation *operation,
                           struct frame *report)
{
    if (display_suffers(display, FAULT_FOREIGN, operation))
        distortion_foreign(operation, display->faults[FAULT_FOREIGN].setting, report);
    if (display_suffers(display, FAULT_DIRTY_TEXT, operation))
        distortion_dirty_text(operation, report);
    if (display_suffers(display, FAULT_SHORT, operation))
        distortion_short(operation, report);
}

static struct frame read_request(const struct operation *operation, unsigned address)
{
    struct reading reading;

    reading_start(&reading, operation, address);
    return reading.request.frame;
}

/* A display that reports short frames takes short writes too. */
static struct frame lengthen_write(struct display *display, const struct frame *request,
                                   const struct intent *intent)
{
    struct frame whole = *request;

    if (!has_fault(display, FAULT_SHORT) || !intent->is_write || !intent->operation->is_shared)
        return whole;

    const struct frame read = read_request(intent->operation, display->address);
    const struct data held = responder_answer(display->responder, &read, display->address).data;
    for (; whole.data.length < held.length; whole.data.length++)
        whole.data.bytes[whole.data.length] = held.bytes[whole.data.length];
    return whole;
}

static bool lacks_usual_read(const struct display *display, const struct frame *request,
                             const struct intent *intent)
{
    return has_fault(display, FAULT_POWER_READ_STANDBY) && !is_on(display) && !intent->is_write &&
           intent->operation && operation_has_standby_read(intent->operation) &&
           request->code == read_request(intent->operation, display->address).code;
}

static bool is_busy_for(const struct display *display, const struct intent *intent, int64_t now)
{
    return has_fault(display, FAULT_BUSY) && now < display->ready_at &&
           intent->operation != display->profile->power->operation;
}

static bool refuses(struct display *display, const struct intent *intent)
{
    return display_suffers(display, FAULT_REFUSE, intent->operation) ||
           (intent->is_long_count && has_fault(display, FAULT_SHORT_COUNT)) ||
           is_asleep_for(display, FAULT_REFUSE_STANDBY, intent) ||
           (has_fault(display, FAULT_REFUSE_REPEAT) &&
            sets_power(display, intent, is_on(display) ? VALUE_ON : VALUE_OFF));
}

/* A write never overtakes an earlier one of the same operation. */
static int64_t time_of_effect(struct display *display, const struct intent *intent, int64_t now)
{
    int64_t delay = 0;

    if (has_fault(display, FAULT_SLOW_INPUT) && written_value(intent, "input"))
        delay = display->faults[FAULT_SLOW_INPUT].duration;
    else if (display_suffers(display, FAULT_SLOW, intent->operation))
        delay = display->faults[FAULT_SLOW].duration;
    return time_later(now + delay, late_writes_last_due(&display->late_writes, intent->operation));
}

static struct frame answer_write(struct display *display, const struct frame *request,
                                 const struct intent *intent, int64_t now)
{
    const struct wire_format *wire = display->profile->wire;
    struct late_write write = {.operation = intent->operation,
                               .request = lengthen_write(display, request, intent)};
    struct intent whole;

    if (display_suffers(display, FAULT_IGNORE, intent->operation) ||
        is_asleep_for(display, FAULT_IGNORE_STANDBY, intent))
        return wire_acknowledge(wire, request);

    if (has_fault(display, FAULT_OFF_WAKES) && !is_on(display) &&
        sets_power(display, intent, VALUE_OFF)) {
        display_wake(display, now);
        return wire_acknowledge(wire, request);
    }

    responder_understand(display->responder, &write.request, &whole);
    if (whole.is_valid && written_value(intent, "input"))
        get_busy(display, now);
    if (whole.is_valid && intent->operation->settings->effect.power == EFFECT_POWER_RESTART)
        restart(display, now);
    write.due = time_of_effect(display, intent, now);
    if (write.due == now || !whole.is_valid)
        return obey(display, intent->operation, &write.request, now);
    return late_writes_add(&display->late_writes, &write) ? wire_acknowledge(wire, request)
                                                          : wire_refuse(wire, request);
}

/* Returns whether it was dozing, and so missed the request. */
static bool wake_from_doze(struct display *display, int64_t now)
{
    const bool was_dozing = has_fault(display, FAULT_DOZE) && now >= display->awake_until;

    display->awake_until = now + (was_dozing ? WAKEFUL_TIME : display->faults[FAULT_DOZE].duration);
    return was_dozing;
}

bool display_answer(struct display *display, const struct frame *request,
                    const struct intent *intent, int64_t now, struct frame *reply)
{
    const struct operation *operation = intent->operation;
    const bool is_waking = !is_on(display) && sets_power(display, intent, VALUE_ON);

    drift_advance(display->drift, operation, &display->random, now);
    if (has_fault(display, FAULT_READ_WAKES) && !intent->is_write && !is_on(display))
        display_wake(display, now);
    if (wake_from_doze(display, now)) {
        if (!wire_miss(display->profile->wire, request, reply))
            return false;
    } else if (power_phase_puts_off(&display->power_phase, intent) ||
               is_busy_for(display, intent, now)) {
        *reply = wire_put_off(display->profile->wire, request);
    } else if (lacks_usual_read(display, request, intent) || refuses(display, intent)) {
        *reply = wire_refuse(display->profile->wire, request);
    } else if (intent->is_write) {
        *reply = answer_write(display, request, intent, now);
    } else {
        *reply = answer_read(display, operation, request);
        if (operation && reply->type == FRAME_REPORT)
            distort_report(display, operation, reply);
    }
    reply->address = display->address;

    const bool wakes_silently =
        (is_waking && has_fault(display, FAULT_SILENT_WAKE)) ||
        (has_fault(display, FAULT_SILENT_STANDBY) && now < display->booted_at);
    return !wakes_silently && !display_suffers(display, FAULT_LOSE, operation);
}

/* Whether its report cannot be mistaken for another read's. Some formats name only half a code. */
static bool has_own_code(const struct operation *operation, unsigned address)
{
    const struct profile *profile = operation->profile;

    if (operation->poll == POLL_NEVER)
        return false;

    struct frame report = read_request(operation, address);

    report.type = FRAME_REPORT;
    for (size_t i = 0; i < profile->operation_count; i++) {
        const struct operation *other = &profile->operations[i];

        if (other == operation || other->poll == POLL_NEVER)
            continue;

        const struct frame read = read_request(other, address);

        if (read.code == report.code ||
            wire_judge(profile->wire, &read, &report) == VERDICT_ANSWERED)
            return false;
    }
    return true;
}

static const struct operation *pick_operation(struct display *display)
{
    const struct profile *profile = display->profile;
    const struct operation *picked = profile->power->operation;
    unsigned seen = 0;

    for (size_t i = 0; i < profile->operation_count; i++) {
        const struct operation *operation = &profile->operations[i];

        if (operation->poll <= POLL_SENSORS && has_own_code(operation, display->address) &&
            random_below(&display->random, ++seen) == 0)
            picked = operation;
    }
    return picked;
}

bool display_report(struct display *display, const struct operation *operation,
                    struct frame *report)
{
    const struct wire_format *wire = display->profile->wire;

    if (!operation)
        operation = pick_operation(display);
    if (!has_own_code(operation, display->address))
        return false;

    const struct frame request = read_request(operation, display->address);
    *report = answer_read(display, operation, &request);
    if (wire->notices == NOTICES_MARKED || wire->notices == NOTICES_VAGUE)
        report->type = FRAME_NOTICE;
    return report->type == FRAME_NOTICE || !wire->has_nameless_reports;
}
