#include "codecs/describe.h"

#include <inttypes.h>

#include "base/text.h"
#include "codecs/fields/time.h"
#include "codecs/layout.h"
#include "codecs/long_count.h"
#include "codecs/split_clock.h"

/* " clock month", and with `data`, "=12" after it. */
static void append_clock_part(const struct request *request, const struct data *data, char *buffer,
                              size_t size)
{
    const struct layout *layout = request->operation->layout;
    const struct codes *codes = request->frame.type == FRAME_READ ? &layout->get : &layout->set;
    const struct field *field = layout->split_clock->field;
    int64_t number;

    if (split_clock_is_paired(request->operation)) {
        text_append(buffer, size, "%s %s", layout->split_clock->name,
                    codes->each[0] == request->frame.code ? "date" : "time");
        return;
    }
    for (size_t i = 0; i < codes->count; i++) {
        if (codes->each[i] == request->frame.code)
            text_append(buffer, size, "%s %s", layout->split_clock->name,
                        time_part_names[field->parts[i]]);
    }
    if (data && data->length >= field->size && field_get_number(field, data->bytes, 0, &number))
        text_append(buffer, size, "=%" PRId64, number);
}

/* The settings that the request or its reply carries: with their values in `data`, or without. */
static void append_settings(const struct request *request, const struct data *data, char *buffer,
                            size_t size)
{
    const struct operation *operation = request->operation;
    const bool is_write = request->frame.type == FRAME_WRITE;
    const char *separator = "";

    if (operation->layout->split_clock) {
        append_clock_part(request, data, buffer, size);
        return;
    }
    if (long_count_has_code(operation, request->frame.code)) {
        text_append(buffer, size, "%s, %s half", operation->settings->name,
                    request->frame.code == operation->layout->long_count.each[0] ? "high" : "low");
        return;
    }
    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct setting *setting = &operation->settings[i];
        struct value value;

        if (setting->syncs || !(is_write ? setting_is_written_under(setting, request->frame.code)
                                         : setting->is_readable))
            continue;
        text_append(buffer, size, "%s%s", separator, setting->name);
        separator = ", ";
        if (!data || setting->kind == KIND_BUTTON)
            continue;

        const enum decoding decoding = is_write ? field_decode_write(setting, data, &value)
                                                : setting_decode(setting, data, &value);

        if (decoding == DECODING_ABSENT)
            text_append(buffer, size, " missing");
        else if (decoding == DECODING_FOREIGN)
            text_append(buffer, size, " outside the profile");
        else
            text_append(buffer, size, "=%s", value_is_known(&value) ? value.text : VALUE_UNKNOWN);
    }
}

void describe_request(const struct request *request, char *buffer, size_t size)
{
    const bool is_write = request->frame.type == FRAME_WRITE;

    if (request->is_raw) {
        text_copy(buffer, size, "raw");
        return;
    }
    text_copy(buffer, size, is_write ? "write " : "read ");
    append_settings(request, is_write ? &request->frame.data : NULL, buffer, size);
}

static const char *why_ignored(const struct request *request, const struct frame *reply)
{
    if (frame_is_request(reply))
        return "a request, such as the adapter's echo";
    if (!request)
        return "nothing was asked";
    if (reply->address != request->frame.address && reply->address != FRAME_NO_ADDRESS)
        return "from another address";
    return "not the answer to this request";
}

void describe_reply(const struct request *request, const struct frame *reply, char *buffer,
                    size_t size)
{
    const enum verdict verdict = request ? request_judge_frame(request, reply) : VERDICT_UNRELATED;

    if (reply->type == FRAME_WAIT) {
        text_copy(buffer, size, "the answer comes later");
    } else if (!request || verdict == VERDICT_UNRELATED) {
        text_format(buffer, size, "ignored: %s", why_ignored(request, reply));
    } else if (verdict != VERDICT_ANSWERED) {
        const struct wire_format *wire = request->operation->profile->wire;
        const char *reason = wire_explain_refusal(wire, reply);

        text_format(buffer, size, "refused: %s", reason ? reason : "no reason given");
    } else if (request->is_raw) {
        text_copy(buffer, size, "answered");
    } else if (request->frame.type == FRAME_WRITE) {
        text_copy(buffer, size, "acknowledged");
    } else {
        buffer[0] = '\0';
        append_settings(request, &reply->data, buffer, size);
    }
}

void describe_reply_or_notice(const struct wire_format *wire, const struct request *request,
                              const struct frame *frame, char *buffer, size_t size)
{
    if (wire_is_notice(wire, frame) &&
        (!request || request_judge(request, frame) == VERDICT_UNRELATED))
        text_copy(buffer, size, "a report that nobody asked for");
    else
        describe_reply(request, frame, buffer, size);
}

struct value describe_silence(const struct wire_format *wire, unsigned address)
{
    struct value words = value_of("no answer");

    if (wire_has_addresses(wire))
        text_append(words.text, sizeof words.text, " from address %u", address);
    return words;
}
