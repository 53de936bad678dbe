#include "codecs/request.h"

#include <assert.h>

#include "codecs/layout.h"
#include "codecs/split_clock.h"

enum verdict request_judge(const struct request *request, const struct frame *reply)
{
    const struct layout *layout = request->operation->layout;
    struct frame renamed = *reply;

    for (size_t i = 0; i < layout->replies.count; i++) {
        if (reply->code == layout->replies.each[i])
            renamed.code = request->frame.code;
    }

    const enum verdict verdict =
        request->operation->profile->wire->judge(&request->frame, &renamed);

    if (verdict != VERDICT_ANSWERED || request->frame.type != FRAME_READ)
        return verdict;
    if (layout->refusal_data.length > 0 && reply->data.length == layout->refusal_data.length &&
        pattern_matches(&layout->refusal_data, &reply->data))
        return VERDICT_REFUSED;
    if (reply->data.length < layout->report_length_min ||
        reply->data.length > layout->report_length_max ||
        !pattern_matches(&layout->report_data, &reply->data))
        return VERDICT_UNRELATED;
    return VERDICT_ANSWERED;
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

    reading->request.frame.code =
        layout->get.each[layout->split_clock ? split_clock_next_part(reading) : 0];
    reading->request.frame.is_fallback = false;
}

void reading_start(struct reading *reading, const struct operation *operation, unsigned address)
{
    assert(operation->layout->get.count > 0);
    *reading = (struct reading){
        .request = {.operation = operation,
                    .frame = {.type = FRAME_READ,
                              .address = address,
                              .is_text = operation->layout->coding == CODING_ASCII,
                              .data = pattern_data(&operation->layout->get_data)}},
    };
    choose_code(reading);
}

bool reading_accept(struct reading *reading, const struct frame *reply)
{
    if (!reading->request.operation->layout->split_clock) {
        reading->data = reply->data;
        return true;
    }
    if (split_clock_accept(reading, &reply->data))
        return true;
    choose_code(reading);
    return false;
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

bool writing_plan(struct writing *writing, unsigned address, const struct change *changes,
                  size_t change_count, const struct data *current, struct error *error)
{
    assert(change_count > 0);

    const struct operation *operation = changes[0].setting->operation;
    const struct layout *layout = operation->layout;

    assert(current || !operation->is_shared);

    struct data data = operation->is_shared ? *current : pattern_data(&layout->set_data);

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
        field_encode(setting, &changes[i].value, &data, field->set_at);
    }
    writing->step_count = 0;
    if (layout->split_clock)
        split_clock_plan(writing, operation, address, &data);
    else
        writing->steps[writing->step_count++] = (struct request){
            .operation = operation,
            .frame = {.type = FRAME_WRITE,
                      .address = address,
                      .code = write_code(changes[0].setting),
                      .data = data},
        };
    return true;
}
