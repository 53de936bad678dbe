#include "simulator/distortion.h"

#include <inttypes.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

#define FALSE_HEADER_SIZE 6

static bool answers(const struct operation *operation, const struct frame *report)
{
    struct reading reading;

    reading_start(&reading, operation, report->address);
    return request_judge(&reading.request, report) == VERDICT_ANSWERED;
}

/* The codecs keep a setting's place and codes to themselves, so try bytes until one is foreign. */
static void make_foreign(const struct setting *setting, struct frame *report)
{
    static const uint8_t candidates[] = {'9', 0xEE, 0xFF};

    for (size_t i = 0; i < ARRAY_LENGTH(candidates); i++) {
        for (size_t at = 0; at < report->data.length; at++) {
            struct frame changed = *report;
            struct value value;

            changed.data.bytes[at] = candidates[i];
            if (setting_decode(setting, &changed.data, &value) == DECODING_FOREIGN &&
                answers(setting->operation, &changed)) {
                *report = changed;
                return;
            }
        }
    }
}

void distortion_foreign(const struct operation *operation, const struct setting *only,
                        struct frame *report)
{
    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct setting *setting = &operation->settings[i];
        struct value value;

        if ((!only || setting == only) && setting->is_readable &&
            setting_decode(setting, &report->data, &value) == DECODING_DONE)
            make_foreign(setting, report);
    }
}

void distortion_dirty_text(const struct operation *operation, struct frame *report)
{
    static const uint8_t dirt[] = {0x1B, 0xFF};

    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct setting *setting = &operation->settings[i];
        struct value value;

        if (setting->kind != KIND_SENSOR || setting->is_numeric || setting->label_count > 0)
            continue;
        setting_decode(setting, &report->data, &value);

        const size_t length = strlen(value.text);
        uint8_t *text = memmem(report->data.bytes, report->data.length, value.text, length);
        if (text && length > sizeof dirt)
            memcpy(text + 1, dirt, sizeof dirt);
    }
}

void distortion_short(const struct operation *operation, struct frame *report)
{
    const struct wire_format *wire = operation->profile->wire;
    uint8_t bytes[FRAME_SIZE_MAX];
    struct frame shortened = *report;

    /* In a line of text, fewer digits would be another value. */
    if (operation->setting_count < 2 || report->data.length < 2 || wire->is_text)
        return;
    shortened.data.length -= (report->data.length + 1) / 3;

    /* Shorten only if the frame gets shorter. A format with frames of one size would pad the data,
     * which gives a wrong value rather than a short report. */
    const size_t length = wire_build(wire, &shortened, bytes);
    if (length > 0 && length < wire_build(wire, report, bytes))
        *report = shortened;
}

static struct value other_value(const struct setting *setting, struct value value)
{
    int64_t number = 0;

    if (setting->kind == KIND_SWITCH || setting->kind == KIND_BINARY)
        return value_of(value_is(&value, VALUE_ON) ? VALUE_OFF : VALUE_ON);
    if (setting->label_count > 1)
        return value_of(setting->labels[value_is(&value, setting->labels[0]) ? 1 : 0]);
    if (setting->is_numeric && text_parse_integer(value.text, INT32_MIN, UINT32_MAX, &number))
        text_format(value.text, sizeof value.text, "%" PRId64,
                    number < setting->maximum ? number + 1 : number - 1);
    return value;
}

struct frame distortion_neighbour(const struct responder *responder, const struct intent *intent,
                                  const struct frame *request, unsigned address)
{
    const struct operation *operation = intent->operation;
    struct frame misaddressed = *request;

    misaddressed.address = address;
    if (intent->is_write)
        return wire_refuse(operation->profile->wire, &misaddressed);

    struct responder *neighbour = responder_new(operation->profile);
    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct setting *setting = &operation->settings[i];

        if (setting->is_readable) {
            const struct value value = other_value(setting, responder_value(responder, setting));
            responder_change(neighbour, setting, &value);
        }
    }

    const struct frame reply = responder_answer(neighbour, &misaddressed, address);
    responder_free(neighbour);
    return reply;
}

void distortion_noise(struct random *random, uint8_t *output, size_t length)
{
    for (size_t i = 0; i < length; i++)
        output[i] = random_below(random, 4) == 0 ? 0 : (uint8_t)(0xC0 | random_below(random, 64));
}

size_t distortion_false_header(const struct wire_format *wire, const struct frame *reply,
                               struct random *random, uint8_t output[FRAME_SIZE_MAX])
{
    struct frame longest = *reply;

    /* The worst false header promises more bytes than the true reply brings. */
    longest.data.length = wire->data_max;
    if (reply->type == FRAME_REPORT && random_below(random, 4) == 0 &&
        wire_build(wire, &longest, output) > FALSE_HEADER_SIZE)
        return FALSE_HEADER_SIZE;

    const size_t length = wire_build(wire, reply, output);
    const size_t wanted = 1 + random_below(random, FALSE_HEADER_SIZE);
    return wanted < length ? wanted : length / 2;
}

size_t distortion_tail(const struct wire_format *wire, const struct frame *reply,
                       struct random *random, uint8_t output[DISTORTION_TAIL_MAX])
{
    uint8_t whole[FRAME_SIZE_MAX];
    const size_t length = wire_build(wire, reply, whole);
    const size_t wanted = 1 + random_below(random, DISTORTION_TAIL_MAX);
    const size_t kept = wanted < length ? wanted : length / 2;

    memcpy(output, whole + length - kept, kept);
    return kept;
}
