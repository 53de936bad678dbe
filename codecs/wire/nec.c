/* Sharp/NEC "External Control": hex digits between control characters.
 *
 *     01 | '0' | to | from | type | length, two hex digits | 02 | message | 03 | XOR | CR
 *
 *     C  read a parameter    code          D  its report           result code kind maximum value
 *     E  write a parameter   code value    F  its acknowledgement  the same
 *     A  command             code data     B  its reply            see hex_command.h; or "later"
 *
 * The controller is '0' and a display is 40 + its address. The length counts 02 to 03, and the XOR
 * covers '0' to 03. The XOR can be any byte, CR too, so only the length ends a frame.
 */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "codecs/hex_command.h"

/* The "null message", which answers any request. */
#define LATER "BE"

enum {
    TO_AT = 2,
    FROM_AT = 3,
    TYPE_AT = 4,
    LENGTH_AT = 5,
    MESSAGE_AT = 8,
    TRAILER_SIZE = 3
};
enum {
    MESSAGE_MAX = 253,
    VALUE_SIZE = 2,
    ADDRESS_BASE = 0x40,
    ADDRESS_MAX = 100
};

static enum code_status parse_code(const struct wire_format *self, const char *text, uint32_t *code)
{
    (void)self;
    if (strncasecmp(text, "A ", 2) == 0)
        return hex_command_parse_code(text + 2, code) ? CODE_NEEDS_REPLY_FORM : CODE_INVALID;
    return strlen(text) == 4 && wire_code_from_hex(text, UINT16_MAX, code) ? CODE_VALID
                                                                           : CODE_INVALID;
}

static unsigned value_in(const struct data *data)
{
    return data->length == VALUE_SIZE ? (unsigned)data->bytes[0] << 8 | data->bytes[1] : 0;
}

/* These two return the frame's type letter, or 0. */
static char spell_parameter(const struct frame *frame, char message[MESSAGE_MAX])
{
    const bool has_value = frame->data.length == VALUE_SIZE;

    if (frame->type == FRAME_READ) {
        text_format(message, MESSAGE_MAX, "%04X", frame->code);
        return frame->data.length == 0 ? 'C' : 0;
    }
    if (frame->type == FRAME_WRITE) {
        text_format(message, MESSAGE_MAX, "%04X%04X", frame->code, value_in(&frame->data));
        return has_value ? 'E' : 0;
    }
    text_format(message, MESSAGE_MAX, "%02X%04X00%04X%04X", frame->type == FRAME_REFUSAL,
                frame->code, frame->data.maximum, value_in(&frame->data));
    if (!has_value)
        return frame->type == FRAME_REFUSAL ? 'D' : 0;
    return frame->type == FRAME_REPORT ? 'D' : 'F';
}

static char spell_command(const struct frame *frame, char message[MESSAGE_MAX])
{
    if (hex_command_spell(frame, message, MESSAGE_MAX))
        return frame_is_request(frame) ? 'A' : 'B';
    text_copy(message, MESSAGE_MAX, LATER);
    return frame->type == FRAME_REFUSAL ? 'B' : 0;
}

static size_t build(const struct wire_format *self, const struct frame *frame,
                    uint8_t output[FRAME_SIZE_MAX])
{
    (void)self;
    char message[MESSAGE_MAX];

    if (frame->type == FRAME_REQUEST || frame->address < 1 || frame->address > ADDRESS_MAX ||
        frame->data.length > HEX_DATA_MAX)
        return 0;

    const int type = hex_command_has_code(frame->code) ? spell_command(frame, message)
                                                       : spell_parameter(frame, message);
    if (!type)
        return 0;

    const size_t check_at = MESSAGE_AT + strlen(message) + 1;
    text_format((char *)output, FRAME_SIZE_MAX, "\001000%c%02zX\002%s\003", type,
                strlen(message) + 2, message);
    output[frame_is_request(frame) ? TO_AT : FROM_AT] = (uint8_t)(ADDRESS_BASE + frame->address);
    output[check_at] = wire_xor(output + 1, check_at - 1);
    output[check_at + 1] = '\r';
    return check_at + 2;
}

static bool take_parameter(uint8_t type, struct bytes message, struct frame *frame)
{
    static const size_t lengths[] = {4, 16, 8, 16};
    static const enum frame_type types[] = {FRAME_READ, FRAME_REPORT, FRAME_WRITE,
                                            FRAME_ACKNOWLEDGEMENT};
    struct data all = {0};

    frame->type = types[type - 'C'];
    if (message.length != lengths[type - 'C'] || !hex_take_data(message, 0, &all))
        return false;
    frame->code = (uint32_t)hex_number(message.data + (frame_is_request(frame) ? 0 : 2), 4);
    if (!frame_is_request(frame)) {
        frame->type = all.bytes[0] == 0 ? frame->type : FRAME_REFUSAL;
        frame->data.maximum = (uint16_t)hex_number(message.data + 8, 4);
    }
    return type == 'C' || (type == 'D' && frame->type == FRAME_REFUSAL) ||
           hex_take_data(message, message.length - 4, &frame->data);
}

static bool take_message(uint8_t type, struct bytes message, struct parse_context context,
                         struct frame *frame)
{
    if (type > 'B')
        return take_parameter(type, message, frame);
    if (type == 'A')
        return hex_command_take_request(message, context.reply_forms, frame);
    frame->type = FRAME_REFUSAL;
    return (message.length == 2 && strncasecmp((const char *)message.data, LATER, 2) == 0) ||
           hex_command_take_reply(message, context.request, frame);
}

/* Checks the header as far as it has come. In the shape, "?" is any byte and "x" a hex digit. */
static bool may_be_header(struct bytes input)
{
    static const char shape[] = "\0010???xx\002";

    for (size_t i = 0; i < MESSAGE_AT && i < input.length; i++) {
        if (shape[i] == 'x' ? !isxdigit(input.data[i])
                            : shape[i] != '?' && (uint8_t)shape[i] != input.data[i])
            return false;
    }
    return input.length <= TYPE_AT || (input.data[TYPE_AT] >= 'A' && input.data[TYPE_AT] <= 'F');
}

static enum frame_status parse(const struct wire_format *self, struct bytes input,
                               struct parse_context context, struct frame *frame, size_t *length)
{
    (void)self;
    if (!may_be_header(input))
        return FRAME_INVALID;
    if (input.length < MESSAGE_AT)
        return FRAME_INCOMPLETE;

    const uint8_t type = input.data[TYPE_AT];
    const bool is_request = type == 'A' || type == 'C' || type == 'E';
    const unsigned address = (unsigned)input.data[is_request ? TO_AT : FROM_AT] - ADDRESS_BASE;
    const size_t stated = (size_t)hex_number(input.data + LENGTH_AT, 2);

    if (stated < 4 || input.data[is_request ? FROM_AT : TO_AT] != '0')
        return FRAME_INVALID;

    const struct bytes message = {input.data + MESSAGE_AT, stated - 2};
    const size_t end = MESSAGE_AT + message.length;

    /* A start byte inside the message shows at once that this frame was cut short. */
    if (memchr(message.data, 1, (end < input.length ? end : input.length) - MESSAGE_AT))
        return FRAME_DAMAGED;
    if (input.length < end + TRAILER_SIZE)
        return FRAME_INCOMPLETE;
    if (input.data[end] != 3 || input.data[end + 1] != wire_xor(input.data + 1, end) ||
        input.data[end + 2] != '\r')
        return FRAME_DAMAGED;
    *frame = (struct frame){.address = address <= ADDRESS_MAX ? address : FRAME_NO_ADDRESS,
                            .code = FRAME_NO_CODE};
    *length = end + TRAILER_SIZE;
    return take_message(type, message, context, frame) ? FRAME_COMPLETE : FRAME_DAMAGED;
}

/* An acknowledgement repeats what was asked for, even if the display cannot take it. */
static bool is_too_high(const struct frame *reply)
{
    return reply->data.maximum > 0 && value_in(&reply->data) > reply->data.maximum;
}

static enum verdict judge(const struct wire_format *self, const struct frame *request,
                          const struct frame *reply)
{
    (void)self;
    if (reply->address != request->address)
        return VERDICT_UNRELATED;
    if (reply->type == FRAME_REFUSAL && reply->code == FRAME_NO_CODE)
        return VERDICT_NOT_NOW;
    if (reply->code != request->code)
        return VERDICT_UNRELATED;
    if (reply->type == (request->type == FRAME_READ ? FRAME_REPORT : FRAME_ACKNOWLEDGEMENT))
        return request->type == FRAME_WRITE && is_too_high(reply) ? VERDICT_REFUSED
                                                                  : VERDICT_ANSWERED;
    return reply->type == FRAME_REFUSAL ? VERDICT_REFUSED : VERDICT_UNRELATED;
}

static const char *explain_refusal(const struct wire_format *self, const struct frame *reply)
{
    (void)self;
    if (reply->code == FRAME_NO_CODE)
        return "it is busy, or does not know the command";
    return is_too_high(reply) ? "the value is above its maximum" : NULL;
}

static const struct wire_methods methods = {
    .parse_code = parse_code,
    .build = build,
    .parse = parse,
    .judge = judge,
    .explain_refusal = explain_refusal,
};

const struct wire_format wire_nec = {
    .name = "nec",
    .methods = &methods,
    .lowest_address = 1,
    .highest_address = ADDRESS_MAX,
    .broadcast_address = FRAME_NO_ADDRESS,
    .data_max = HEX_DATA_MAX,
    .has_checksum = true,
    .code_form = "four hex digits, or A, a space and up to three hex pairs",
};
