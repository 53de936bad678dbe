#include "simulator/display.h"

#include "base/nearest.h"
#include "base/text.h"
#include "simulator/distortion.h"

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

void display_start(struct display *display, bool moves_sensors, int64_t now)
{
    const struct setting *address_setting = display->profile->address_setting;

    display->responder = responder_new(display->profile);
    display->drift = drift_new(display->profile, display->responder, moves_sensors, now);
    if (address_setting) {
        struct value address;

        text_format(address.text, sizeof address.text, "%u", display->address);
        responder_change(display->responder, address_setting, &address);
    }
}

void display_finish(struct display *display)
{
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

static void follow_change(struct display *display, const struct operation *operation, bool was_on,
                          int64_t now)
{
    const struct setting *address_setting = display->profile->address_setting;

    drift_restart(display->drift, operation, now);
    if (!was_on && is_on(display))
        boot(display, now);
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

void display_set_fault(struct display *display, enum fault_kind kind, struct fault fault,
                       int64_t now)
{
    if (kind == FAULT_MAINS_OFF && has_fault(display, kind) && !fault.is_on)
        boot(display, now);
    if (kind == FAULT_BOOT && !fault.is_on)
        display->booted_at = 0;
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

static bool switches_on(const struct display *display, const struct intent *intent)
{
    for (size_t i = 0; i < intent->change_count; i++) {
        if (intent->changes[i].setting == display->profile->power)
            return value_is(&intent->changes[i].value, VALUE_ON);
    }
    return false;
}

bool display_hears(const struct display *display, const struct intent *intent, int64_t now)
{
    if (!display_is_reachable(display) || now < display->booted_at)
        return false;
    return !has_fault(display, FAULT_SILENT_STANDBY) || is_on(display) ||
           switches_on(display, intent);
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

bool display_answer(struct display *display, const struct frame *request,
                    const struct intent *intent, int64_t now, struct frame *reply)
{
    const struct wire_format *wire = display->profile->wire;
    const struct operation *operation = intent->operation;
    const bool was_on = is_on(display);

    drift_advance(display->drift, operation, &display->random, now);
    if (display_suffers(display, FAULT_REFUSE, operation)) {
        *reply = wire->refuse(request);
    } else if (intent->is_write && display_suffers(display, FAULT_IGNORE, operation)) {
        *reply = wire->acknowledge(request);
    } else {
        const struct frame whole = lengthen_write(display, request, intent);

        *reply = responder_answer(display->responder, &whole, display->address);
        if (intent->is_write)
            follow_change(display, operation, was_on, now);
        else if (operation && reply->type == FRAME_REPORT)
            distort_report(display, operation, reply);
    }
    reply->address = display->address;

    const bool boots_from_silence =
        has_fault(display, FAULT_SILENT_STANDBY) && now < display->booted_at;
    return !boots_from_silence && !display_suffers(display, FAULT_LOSE, operation);
}

static bool has_own_code(const struct operation *operation, unsigned address)
{
    const struct profile *profile = operation->profile;

    if (operation->poll == POLL_NEVER)
        return false;

    const uint32_t code = read_request(operation, address).code;
    for (size_t i = 0; i < profile->operation_count; i++) {
        const struct operation *other = &profile->operations[i];

        if (other != operation && other->poll != POLL_NEVER &&
            read_request(other, address).code == code)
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
    if (!operation)
        operation = pick_operation(display);
    if (!has_own_code(operation, display->address))
        return false;

    const struct frame request = read_request(operation, display->address);
    *report = responder_answer(display->responder, &request, display->address);
    return true;
}
