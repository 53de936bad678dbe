#include "codecs/responder.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"
#include "codecs/layout.h"
#include "codecs/long_count.h"
#include "codecs/split_clock.h"

#define SELECTIONS_MAX 8

struct responder {
    const struct profile *profile;
    size_t operation_count; /* with the address setting's, which follows the others */
    struct data *reports;   /* by operation; empty for a write-only one until it is written */
    const struct operation *selected[SELECTIONS_MAX]; /* the latest, for each code that selects */
};

/* How one operation would take a request. */
struct match {
    struct intent intent;
    size_t part;        /* of a split clock */
    struct data report; /* the operation's data after the write */
};

struct value responder_value(const struct responder *responder, const struct setting *setting)
{
    struct value value;

    setting_decode(setting, &responder->reports[setting->operation->index], &value);
    return value;
}

/* Picks the code for `value` that keeps the most of the other settings, the earlier ones first. */
static void change_apart(const struct setting *setting, const struct value *value,
                         struct data *report)
{
    const struct operation *operation = setting->operation;
    const struct field *field = setting->field;
    const struct data before = *report;
    unsigned best = 0;

    for (size_t i = 0; i < field->option_count; i++) {
        struct data trial = before;
        unsigned kept = 1;

        if (!text_equal(field->options[i].label, value->text))
            continue;
        data_lengthen(&trial, field->at + field->size);
        field_put_code(field, field->options[i].code, trial.bytes + field->at);
        for (size_t k = 0; k < operation->setting_count; k++) {
            struct value old;
            struct value new;

            setting_decode(&operation->settings[k], &before, &old);
            setting_decode(&operation->settings[k], &trial, &new);
            kept = 2 * kept + value_is(&old, new.text);
        }

        /* Of two codes that keep the same settings, prefer the one that displays only report. */
        kept = 2 * kept + field->options[i].is_alias;
        if (kept > best) {
            best = kept;
            *report = trial;
        }
    }
}

static bool starts_a_text(const struct setting *flag)
{
    for (size_t i = 0; i < flag->operation->setting_count; i++) {
        if (field_starts_text(flag->field, flag->operation->settings[i].field))
            return true;
    }
    return false;
}

bool responder_change(struct responder *responder, const struct setting *setting,
                      const struct value *value)
{
    struct data *report = &responder->reports[setting->operation->index];
    struct value parsed;
    struct error error;

    if (!setting_has_state(setting) || !value_parse(setting, value->text, &parsed, &error) ||
        (setting->kind == KIND_SWITCH && value_is(&parsed, VALUE_TOGGLE)))
        return false;
    if (setting->operation->layout->is_apart)
        change_apart(setting, &parsed, report);
    else
        field_encode(setting, &parsed, report, setting->field->at);

    /* Where a flag is read from the start of a text, changing the flag cuts off the rest. */
    if (setting->kind == KIND_BINARY && starts_a_text(setting))
        report->length = setting->field->at + field_length(setting->field);

    /* A display pads text to the length of the read. */
    if (setting->field->is_open_ended)
        data_lengthen(report, setting->operation->layout->get_data.length);
    return true;
}

static struct value first_value(const struct setting *setting)
{
    const struct field *field = setting->field;
    struct value value = {0};
    struct error error;

    if (setting->label_count > 0)
        value = value_of(setting->labels[0]);
    else if (setting->is_numeric)
        text_format(value.text, sizeof value.text, "%" PRId64,
                    setting->minimum < 0 && setting->maximum >= 0 ? 0 : setting->minimum);
    else if (setting->is_clock)
        value_from_time(setting, &(struct tm){.tm_year = (int)field->lowest - 1900, .tm_mday = 1},
                        &value, &error);
    else if (field->type == &field_limits)
        text_format(value.text, sizeof value.text, "%" PRId64 ",%" PRId64 ",%" PRId64,
                    field->lowest, field->lowest, field->highest);
    else
        value = value_of(field->type->sample);
    return value;
}

static void start_report(struct responder *responder, const struct operation *operation)
{
    const struct layout *layout = operation->layout;
    struct data *report = &responder->reports[operation->index];
    const bool has_sample = layout->sample.length > 0;

    if (has_sample)
        *report = layout->sample;
    else if (layout->coding == CODING_ASCII)
        *report = pattern_data(&layout->get_data);
    else
        data_lengthen(report, layout->get_data.length);
    data_lengthen(report, layout->report_data.length);
    pattern_overlay(&layout->report_data, report);

    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct setting *setting = &operation->settings[i];
        struct value value;

        if (setting->is_readable && (setting_decode(setting, report, &value) != DECODING_DONE ||
                                     (!has_sample && !value_is_known(&value)))) {
            value = first_value(setting);
            responder_change(responder, setting, &value);
        }
    }
}

struct responder *responder_new(const struct profile *profile)
{
    struct responder *responder = memory_allocate(1, sizeof *responder);
    const struct value on = value_of(VALUE_ON);

    responder->profile = profile;
    responder->operation_count = profile->operation_count + (profile->address_setting != NULL);
    responder->reports = memory_allocate(responder->operation_count, sizeof *responder->reports);
    for (size_t i = 0; i < responder->operation_count; i++) {
        if (profile->operations[i].poll != POLL_NEVER)
            start_report(responder, &profile->operations[i]);
    }

    const struct value power = responder_value(responder, profile->power);

    if (!value_is(&power, VALUE_ON))
        responder_change(responder, profile->power, &on);
    return responder;
}

void responder_free(struct responder *responder)
{
    if (responder)
        free(responder->reports);
    free(responder);
}

static bool find_code(const struct codes *codes, uint32_t code, size_t *index)
{
    for (*index = 0; *index < codes->count; ++*index) {
        if (codes->each[*index] == code)
            return true;
    }
    return false;
}

/* Whether a wire format sends `wanted` as `data`. Some pad it. */
static bool travels_as(const struct operation *operation, const struct frame *request,
                       const struct data *wanted)
{
    const struct wire_format *wire = operation->profile->wire;
    struct frame frame = *request;
    uint8_t bytes[FRAME_SIZE_MAX];
    size_t length;

    if (wanted->length >= request->data.length || wire->is_text)
        return data_equal(wanted, &request->data);
    frame.data = *wanted;
    length = wire_build(wire, &frame, bytes);
    return wire_parse(wire, (struct bytes){bytes, length},
                      (struct parse_context){.side = SIDE_DISPLAY,
                                             .reply_forms = operation->profile->reply_forms},
                      &frame, &length) == FRAME_COMPLETE &&
           data_equal(&frame.data, &request->data);
}

static bool match_read(const struct operation *operation, const struct frame *request,
                       struct match *match)
{
    const struct data wanted = pattern_data(&operation->layout->get_data);

    match->intent.is_long_count = long_count_has_code(operation, request->code);
    if (find_code(&operation->layout->standby_get, request->code, &match->part) &&
        travels_as(operation, request, &wanted)) {
        const struct field *power = operation->profile->power->field;

        match->report.length = power->at + field_length(power);
        return match->intent.is_valid = true;
    }
    if (!(match->intent.is_long_count ||
          find_code(&operation->layout->get, request->code, &match->part)) ||
        !travels_as(operation, request, &wanted))
        return false;
    match->intent.is_valid = true;
    return true;
}

/* Copies a field's bits between two frames' data. `from` holds all of it. */
static void copy_field(const struct field *field, const struct data *from, size_t from_at,
                       struct data *to, size_t to_at)
{
    const uint8_t bits = field_bits_at(field, field->at);

    data_lengthen(to, to_at + field_length(field));
    for (size_t i = 0; i < field_length(field); i++)
        to->bytes[to_at + i] =
            (uint8_t)((to->bytes[to_at + i] & ~bits) | (from->bytes[from_at + i] & bits));
}

/* Whether the bytes around the settings are this operation's. */
static bool has_fixed_bytes(const struct operation *operation, const struct frame *request)
{
    const struct layout *layout = operation->layout;
    struct data wanted = pattern_data(&layout->set_data);

    if (operation->is_shared) {
        struct data masked = request->data;

        /* The write repeats the report's selector, except where set_data lies over it. */
        pattern_overlay(&layout->report_data, &masked);
        pattern_overlay(&layout->set_data, &masked);
        return data_equal(&masked, &request->data);
    }
    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct field *field = operation->settings[i].field;

        if (!setting_is_written_under(&operation->settings[i], request->code))
            continue;
        if (field->set_at + field_length(field) > request->data.length)
            return false;
        copy_field(field, &request->data, field->set_at, &wanted, field->set_at);
    }
    return travels_as(operation, request, &wanted);
}

static void add_change(struct match *match, const struct setting *setting)
{
    struct change *change = &match->intent.changes[match->intent.change_count++];

    *change = (struct change){.setting = setting, .value = value_of(VALUE_PRESS)};
    if (setting->kind != KIND_BUTTON &&
        setting_decode(setting, &match->report, &change->value) != DECODING_DONE)
        match->intent.is_valid = false;
}

static bool carries_a_setting(const struct operation *operation, uint32_t code)
{
    for (size_t i = 0; i < operation->setting_count; i++) {
        if (setting_is_written_under(&operation->settings[i], code))
            return true;
    }
    return false;
}

static void match_apart(const struct operation *operation, const struct frame *request,
                        struct match *match)
{
    match->intent.is_valid = false;
    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct setting *setting = &operation->settings[i];
        const struct field *field = setting->field;
        const struct option *option =
            field_find_code(field, field_get_code(field, request->data.bytes + field->set_at));

        if (setting->is_writable && option && option->label && !option->is_alias) {
            const struct value value = value_of(option->label);

            change_apart(setting, &value, &match->report);
            match->intent.is_valid = true;
            add_change(match, setting);
        }
    }
}

/* In text, a value may be written in another way than it is read. */
static bool match_spelt(const struct setting *setting, const struct frame *request,
                        struct match *match)
{
    struct change *change = &match->intent.changes[0];

    *change = (struct change){.setting = setting};
    match->intent.is_write = true;
    match->intent.change_count = 1;
    match->intent.is_valid =
        field_decode_write(setting, &request->data, &change->value) == DECODING_DONE;
    if (match->intent.is_valid)
        field_encode(setting, &change->value, &match->report, 0);
    return true;
}

static bool match_write(const struct operation *operation, const struct frame *request,
                        struct match *match)
{
    const struct layout *layout = operation->layout;

    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct setting *setting = &operation->settings[i];

        if (setting->field->coding == CODING_TEXT &&
            setting_is_written_under(setting, request->code))
            return match_spelt(setting, request, match);
    }
    if (!(find_code(&layout->set, request->code, &match->part) ||
          carries_a_setting(operation, request->code)) ||
        !(layout->split_clock || has_fixed_bytes(operation, request)))
        return false;
    match->intent.is_write = true;
    match->intent.is_valid = !operation->is_shared || request->data.length == match->report.length;
    if (layout->is_apart) {
        match_apart(operation, request, match);
        return true;
    }
    if (layout->split_clock) {
        split_clock_put(operation, &match->report, match->part, &request->data);
        add_change(match, layout->split_clock);
        return true;
    }
    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct setting *setting = &operation->settings[i];
        const struct field *field = setting->field;

        if (setting_is_written_under(setting, request->code) && !setting->syncs &&
            field->set_at + field_length(field) <= request->data.length) {
            copy_field(field, &request->data, field->set_at, &match->report, field->at);
            add_change(match, setting);
        }
    }
    return true;
}

/* Where the responder keeps the selection that concerns this operation. */
static size_t selection_of(const struct responder *responder, const struct operation *operation)
{
    size_t i = 0;

    while (i + 1 < SELECTIONS_MAX && responder->selected[i] &&
           responder->selected[i]->layout->select.each[0] != operation->layout->select.each[0])
        i++;
    return i;
}

/* Selecting counts as part of the read. Until something is selected, the first operation answers.
 */
static bool match_selected(const struct responder *responder, const struct operation *operation,
                           const struct frame *request, struct match *match)
{
    const struct operation *selected = responder->selected[selection_of(responder, operation)];
    const struct data wanted = pattern_data(&operation->layout->select_data);

    if (request->type != FRAME_WRITE)
        return (!selected || selected == operation) && match_read(operation, request, match);
    match->intent.is_valid =
        request->code == operation->layout->select.each[0] && data_equal(&wanted, &request->data);
    return match->intent.is_valid;
}

static bool match_operation(const struct responder *responder, size_t index,
                            const struct frame *request, struct match *match)
{
    const struct operation *operation = &responder->profile->operations[index];
    const struct layout *layout = operation->layout;
    const bool is_either = request->type == FRAME_REQUEST;
    struct frame usual;

    if (layout->has_fallback_code && request->code == layout->fallback_code) {
        usual = *request;
        usual.code = layout->get.each[0];
        request = &usual;
    }
    match->intent.operation = operation;
    match->intent.is_write = false;
    match->intent.is_long_count = false;
    match->intent.change_count = 0;
    match->report = responder->reports[index];
    if (layout->select.count > 0)
        return match_selected(responder, operation, request, match);
    return ((is_either || request->type == FRAME_READ) && match_read(operation, request, match)) ||
           ((is_either || request->type == FRAME_WRITE) && match_write(operation, request, match));
}

/* Several operations may match one request. A button ranks highest, because it matches only its
 * exact bytes, while a setting with the same code takes many values. */
static int rank(const struct intent *intent)
{
    if (!intent->operation || !intent->is_valid)
        return intent->operation ? 1 : 0;
    return intent->operation->settings[0].kind == KIND_BUTTON ? 3 : 2;
}

static void find_match(const struct responder *responder, const struct frame *request,
                       struct match *best)
{
    struct match match = {0};

    *best = match;
    for (size_t i = 0; i < responder->operation_count; i++) {
        if (match_operation(responder, i, request, &match) &&
            rank(&match.intent) > rank(&best->intent))
            *best = match;
    }
}

void responder_understand(const struct responder *responder, const struct frame *request,
                          struct intent *intent)
{
    struct match match;

    find_match(responder, request, &match);
    *intent = match.intent;
}

/* A button's bytes may be a value of another operation, as with a standby that is a kind of off. */
static void apply_write(struct responder *responder, const struct frame *request)
{
    struct match match = {0};

    for (size_t i = 0; i < responder->operation_count; i++) {
        if (match_operation(responder, i, request, &match) && match.intent.is_write &&
            match.intent.is_valid && match.intent.change_count > 0 &&
            setting_has_state(match.intent.changes[0].setting))
            responder->reports[i] = match.report;
    }
}

static void apply_side_effect(struct responder *responder, const struct operation *operation)
{
    if (!operation->also_set_setting)
        return;

    const struct value value = value_of(operation->also_set_value);

    responder_change(responder, operation->also_set_setting, &value);
}

static struct data reported_data(const struct match *match, const struct frame *request)
{
    const struct operation *operation = match->intent.operation;

    if (operation->layout->split_clock)
        return split_clock_take(operation, &match->report, match->part);
    if (operation->layout->long_count.count > 0)
        return long_count_take(operation, &match->report, request->code);
    return match->report;
}

struct frame responder_answer(struct responder *responder, const struct frame *request,
                              unsigned address)
{
    const struct wire_format *wire = responder->profile->wire;
    struct frame addressed = *request;
    struct match match;

    addressed.address = address;
    find_match(responder, request, &match);
    if (!match.intent.is_valid)
        return wire_refuse(wire, &addressed);
    if (match.intent.is_write) {
        apply_write(responder, request);
        apply_side_effect(responder, match.intent.operation);
        addressed.data.maximum = match.report.maximum;
        return wire_acknowledge(wire, &addressed);
    }

    const struct operation *operation = match.intent.operation;

    if (request->type == FRAME_WRITE) {
        responder->selected[selection_of(responder, operation)] = operation;
        return wire_acknowledge(wire, &addressed);
    }
    return (struct frame){
        .type = FRAME_REPORT,
        .address = address,
        .code = request->code,
        .data = reported_data(&match, request),
        .is_text = operation->layout->coding == CODING_ASCII,
        .is_fallback = request->is_fallback,
        .reply_form = request->reply_form,
    };
}
