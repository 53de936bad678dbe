#include "codecs/request.h"

#include <assert.h>

#include "codecs/layout.h"
#include "codecs/long_count.h"
#include "codecs/split_clock.h"

#define REPETITIONS_MAX 5

bool request_is_standby_read(const struct request *request)
{
    const struct codes *codes = &request->operation->layout->standby_get;

    return request->frame.type == FRAME_READ && codes->count &&
           request->frame.code == codes->each[0];
}

static bool could_be_report(const struct operation *operation, const struct data *data)
{
    for (size_t i = 0; i < operation->setting_count; i++) {
        if (!spelt_could_be_value(&operation->settings[i], data))
            return false;
    }
    return true;
}

bool request_expects_number(const struct request *request)
{
    const struct setting *power = request->operation->profile->power;
    const struct data word = {.bytes = "word", .length = sizeof "word" - 1};

    return request->operation == power->operation && !spelt_could_be_value(power, &word);
}

/* Nothing says whether a raw frame reads or writes, so the answer to either will do. */
static enum verdict judge_raw(const struct request *request, const struct frame *reply)
{
    const struct wire_format *wire = request->operation->profile->wire;
    const enum verdict verdict = wire_judge(wire, &request->frame, reply);
    struct frame read = request->frame;

    read.type = FRAME_READ;

    const enum verdict as_read = wire_judge(wire, &read, reply);

    return as_read == VERDICT_ANSWERED || verdict == VERDICT_UNRELATED ? as_read : verdict;
}

enum verdict request_judge_frame(const struct request *request, const struct frame *reply)
{
    if (request->is_raw)
        return judge_raw(request, reply);

    const struct layout *layout = request->operation->layout;
    struct frame renamed = *reply;

    for (size_t i = 0; i < layout->replies.count; i++) {
        if (reply->code == layout->replies.each[i])
            renamed.code = request->frame.code;
    }

    const enum verdict verdict =
        wire_judge(request->operation->profile->wire, &request->frame, &renamed);

    if (verdict != VERDICT_ANSWERED || request->frame.type != FRAME_READ)
        return verdict;
    if (layout->refusal_data.length > 0 && reply->data.length == layout->refusal_data.length &&
        pattern_matches(&layout->refusal_data, &reply->data))
        return VERDICT_REFUSED;
    if (request_is_standby_read(request))
        return reply->data.length ? VERDICT_ANSWERED : VERDICT_UNRELATED;
    if (reply->data.length < layout->report_length_min ||
        reply->data.length > layout->report_length_max ||
        !pattern_matches(&layout->report_data, &reply->data) ||
        (reply->is_bare && !could_be_report(request->operation, &reply->data)))
        return VERDICT_UNRELATED;
    return VERDICT_ANSWERED;
}

enum verdict request_judge(const struct request *request, const struct frame *reply)
{
    const enum verdict verdict = request_judge_frame(request, reply);

    if (verdict != VERDICT_UNRELATED && reply->type == FRAME_REFUSAL &&
        long_count_has_code(request->operation, request->frame.code))
        return VERDICT_ANSWERED;
    return verdict;
}

static void set_code(struct request *request, uint32_t code)
{
    request->frame.code = code;
    request->frame.reply_form = profile_reply_form(request->operation->profile, code);
}

void request_make_standby_read(struct request *request)
{
    set_code(request, request->operation->layout->standby_get.each[0]);
}

bool operation_has_standby_read(const struct operation *operation)
{
    return operation->layout->standby_get.count > 0;
}

bool request_has_fallback(const struct request *request)
{
    const struct wire_format *wire = request->operation->profile->wire;
    const struct frame refusal = {.type = FRAME_REFUSAL};
    struct frame usual = request->frame;

    usual.is_fallback = false;
    return request->operation->layout->has_fallback_code ||
           wire_advise_retry(wire, &usual, &refusal) == RETRY_RESPELT;
}

void request_set_fallback(struct request *request, bool is_fallback)
{
    const struct layout *layout = request->operation->layout;

    request->frame.is_fallback = is_fallback;
    if (layout->has_fallback_code)
        set_code(request, is_fallback ? layout->fallback_code : layout->get.each[0]);
}

bool report_suits_another_read(const struct operation *operation, const struct data *data)
{
    const struct profile *profile = operation->profile;

    for (size_t i = 0; i < profile->operation_count; i++) {
        const struct layout *other = profile->operations[i].layout;

        if (i != operation->index && other->get.count > 0 &&
            other->get.each[0] == operation->layout->get.each[0] &&
            pattern_matches(&other->report_data, data))
            return true;
    }
    return false;
}

static void choose_code(struct reading *reading)
{
    const struct layout *layout = reading->request.operation->layout;

    reading->request.frame.type = FRAME_READ;
    reading->request.frame.data = pattern_data(&layout->get_data);
    if (layout->long_count.count > 0)
        set_code(&reading->request, long_count_next_code(reading));
    else
        set_code(&reading->request,
                 layout->get.each[layout->split_clock ? split_clock_next_part(reading) : 0]);
    reading->request.frame.is_fallback = false;
}

void reading_start(struct reading *reading, const struct operation *operation, unsigned address)
{
    assert(operation->layout->get.count > 0);
    *reading = (struct reading){
        .request = {.operation = operation,
                    .frame = {.address = address,
                              .is_text = operation->layout->coding == CODING_ASCII}},
    };
    choose_code(reading);
    if (operation->layout->select.count > 0) {
        reading->request.frame.type = FRAME_WRITE;
        set_code(&reading->request, operation->layout->select.each[0]);
        reading->request.frame.data = pattern_data(&operation->layout->select_data);
    }
}

bool reading_accept(struct reading *reading, const struct frame *reply)
{
    const struct layout *layout = reading->request.operation->layout;

    if (reading->request.frame.type == FRAME_WRITE) {
        choose_code(reading);
        return false;
    }
    if (!layout->split_clock && layout->long_count.count == 0) {
        reading->data = reply->data;
        return true;
    }
    if (layout->split_clock ? split_clock_accept(reading, &reply->data)
                            : long_count_accept(reading, reply))
        return true;
    choose_code(reading);
    return false;
}

bool reading_may_be_anothers(const struct reading *reading)
{
    return reading->request.operation->layout->has_nameless_report;
}

bool reading_repeat(struct reading *reading, unsigned doubts)
{
    const bool is_confirmed =
        reading->repetitions > doubts && data_equal(&reading->data, &reading->earlier);

    if (is_confirmed || reading->repetitions >= doubts + REPETITIONS_MAX)
        return false;
    reading->earlier = reading->data;
    reading->repetitions++;
    return true;
}

enum decoding setting_decode(const struct setting *setting, const struct data *data,
                             struct value *value)
{
    return field_decode(setting, data, setting->field->at, value);
}

static uint32_t write_code(const struct setting *setting)
{
    const struct field *field = setting->field;

    return field->has_own_code ? field->set_code : setting->operation->layout->set.each[0];
}

bool setting_is_written_under(const struct setting *setting, uint32_t code)
{
    return setting->is_writable && write_code(setting) == code;
}

static bool is_within_maximum(const struct change *change, const struct data *data,
                              struct error *error)
{
    const struct field *field = change->setting->field;
    struct data highest = *data;
    struct value value;

    if (data->maximum == 0 || field_get_code(field, data->bytes + field->set_at) <= data->maximum)
        return true;
    field_put_code(field, data->maximum, highest.bytes + field->set_at);
    field_decode(change->setting, &highest, field->set_at, &value);
    return error_set(error, "this display takes %s only up to %s; choose a lower value",
                     change->setting->name, value_is_known(&value) ? value.text : "a lower code");
}

static struct request write_request(const struct change *change, unsigned address,
                                    const struct data *data)
{
    const struct setting *setting = change->setting;
    const bool is_slow_on = setting->effect.timeout_of_on && value_is(&change->value, VALUE_ON);
    struct request request = {
        .operation = setting->operation,
        .frame = {.type = FRAME_WRITE, .address = address, .data = *data},
        .timeout = is_slow_on ? setting->effect.timeout_of_on : setting->effect.timeout,
    };

    set_code(&request, write_code(setting));
    return request;
}

bool writing_plan(struct writing *writing, unsigned address, const struct change *changes,
                  size_t change_count, const struct data *current, struct error *error)
{
    assert(change_count > 0);

    const struct operation *operation = changes[0].setting->operation;
    const struct layout *layout = operation->layout;

    assert(current || !operation->is_shared);

    struct data data = operation->is_shared ? *current : pattern_data(&layout->set_data);

    writing->step_count = 0;
    pattern_overlay(&layout->set_data, &data);
    for (size_t i = 0; i < change_count; i++) {
        const struct setting *setting = changes[i].setting;
        const struct field *field = setting->field;

        assert(setting->operation == operation && setting->is_writable && !setting->syncs);
        if (operation->is_shared && field->set_at + field_length(field) > data.length)
            return error_set(error,
                             "the display's report is too short to hold %s, so it seems not to "
                             "have that setting; check the model, or exclude the setting",
                             setting->name);
        field_encode_write(setting, &changes[i].value, &data);
        if (operation->is_shared && !is_within_maximum(&changes[i], &data, error))
            return false;
        if (layout->is_apart && i + 1 < change_count)
            writing->steps[writing->step_count++] = write_request(&changes[i], address, &data);
    }
    if (layout->split_clock)
        split_clock_plan(writing, operation, address, &data);
    else
        writing->steps[writing->step_count++] = write_request(&changes[0], address, &data);
    return true;
}

const struct operation *notice_find_operation(const struct profile *profile,
                                              const struct frame *frame)
{
    const struct operation *found = NULL;
    struct frame report = *frame;

    if (!wire_is_notice(profile->wire, frame))
        return NULL;
    report.type = FRAME_REPORT;
    for (size_t i = 0; i < profile->operation_count; i++) {
        const struct operation *operation = &profile->operations[i];
        struct reading reading;

        if (operation->poll == POLL_NEVER || operation->layout->split_clock ||
            operation->layout->long_count.count > 0)
            continue;
        reading_start(&reading, operation, frame->address);
        if (request_judge(&reading.request, &report) != VERDICT_ANSWERED)
            continue;
        if (found)
            return NULL;
        found = operation;
    }
    return found;
}

bool notice_find_change(const struct profile *profile, const struct frame *frame,
                        struct change *change)
{
    for (size_t i = 0; frame->type == FRAME_NOTICE && i < profile->setting_count; i++) {
        const struct setting *setting = &profile->settings[i];

        if (setting->is_readable || setting->kind == KIND_BUTTON ||
            !setting_is_written_under(setting, frame->code))
            continue;
        change->setting = setting;
        field_decode(setting, &frame->data, setting->field->set_at, &change->value);
        return true;
    }
    return false;
}
