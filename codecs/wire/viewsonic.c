/* ViewSonic's additions to the frames of benq.c, which does the rest.
 *
 *     another type of read, write   '8' | address | a or A | code | three characters    | CR
 *     part of a value               '8' | address | g, s, r | code | letter, two digits | CR
 *     long report                   '2' | address | r      | code | text | padding      | CR
 *     key passed through            '6' | address | p      | two hex digits             | CR
 *
 * A profile spells the first as "a-42" and the second as "32-Y". A long report has up to 33 bytes,
 * padded with zeros or spaces, so only CR ends it. Its data always comes out padded with zeros to
 * LONG_DATA_LENGTH, and so cannot be mistaken for the short pieces that older models send.
 */
#include <ctype.h>
#include <string.h>
#include <sys/param.h>

#include "base/text.h"
#include "codecs/wire.h"

enum {
    END = '\r',
    TYPE_AT = 3,
    CODE_AT = 4,
    DATA_AT = 5,
    SHORT_DATA_LENGTH = 3,
    SHORT_SIZE = 9,
    KEY_SIZE = 7,
    LONG_DATA_LENGTH = 26,
    LONG_SIZE_MAX = 33,
    PART_SHIFT = 8,
    OTHER_TYPE = 0x10000,
};

static enum code_status parse_code(const struct wire_format *self, const char *text, uint32_t *code)
{
    (void)self;
    const size_t length = strlen(text);
    char pair[3];

    if (length == 4 && tolower((unsigned char)text[0]) == 'a' && text[1] == '-' &&
        wire_code_from_hex(text + 2, UINT8_MAX, code)) {
        *code |= OTHER_TYPE;
        return CODE_VALID;
    }
    if (length != 4 || text[2] != '-' || !isupper((unsigned char)text[3]))
        return wire_code_from_hex(text, UINT8_MAX, code) ? CODE_VALID : CODE_INVALID;
    text_format(pair, sizeof pair, "%.2s", text);
    if (!wire_code_from_hex(pair, UINT8_MAX, code))
        return CODE_INVALID;
    *code |= (uint32_t)text[3] << PART_SHIFT;
    return CODE_VALID;
}

static size_t build(const struct wire_format *self, const struct frame *frame,
                    uint8_t output[FRAME_SIZE_MAX])
{
    const uint8_t part = (uint8_t)(frame->code >> PART_SHIFT);
    struct frame plain = *frame;

    if (frame->code == FRAME_NO_CODE)
        return wire_build(self->base, frame, output);
    if (frame->data.length > LONG_DATA_LENGTH)
        return 0;
    plain.code &= UINT8_MAX;
    plain.is_fallback = false;
    if (part) {
        plain.data.bytes[0] = part;
        memcpy(plain.data.bytes + 1, frame->data.bytes, plain.data.length++);
    }

    const bool is_long = plain.data.length > SHORT_DATA_LENGTH;
    if (is_long && frame->type != FRAME_REPORT)
        return 0;
    if (is_long)
        data_lengthen(&plain.data, LONG_DATA_LENGTH);

    const size_t length = wire_build(self->base, &plain, output);
    if (length > 0 && is_long)
        output[0] = '2';
    if (length > 0 && frame->code & OTHER_TYPE && frame_is_request(frame))
        output[TYPE_AT] = frame->type == FRAME_READ ? 'a' : 'A';
    return length;
}

static bool is_padding(uint8_t byte)
{
    return byte == 0 || byte == ' ';
}

/* A frame that CR ends, with text in it. `type` is the letter that it must have. */
static enum frame_status parse_line(struct bytes input, uint8_t type, size_t size_max,
                                    struct frame *frame, size_t *length)
{
    size_t end = 1;

    for (; end < input.length && (end <= CODE_AT || input.data[end] != END); end++) {
        if (end < TYPE_AT ? !isdigit(input.data[end]) : end == TYPE_AT && input.data[end] != type)
            return FRAME_INVALID;
        if (end + 1 == size_max)
            return FRAME_DAMAGED;
    }
    if (end == input.length)
        return FRAME_INCOMPLETE;

    /* A shorter one is whole if it reaches its padding. Otherwise it has lost bytes, or was cut and
     * runs into the next frame. */
    if (end + 2 < size_max && !(end > DATA_AT && is_padding(input.data[end - 1])))
        return FRAME_DAMAGED;
    *frame = (struct frame){.type = FRAME_REPORT,
                            .address = (input.data[1] - '0') * 10U + (input.data[2] - '0'),
                            .code = FRAME_NO_CODE};
    *length = end + 1;
    return FRAME_COMPLETE;
}

static enum frame_status parse_long(struct bytes input, struct frame *frame, size_t *length)
{
    const enum frame_status status = parse_line(input, 'r', LONG_SIZE_MAX, frame, length);
    struct data *data = &frame->data;

    if (status != FRAME_COMPLETE)
        return status;
    frame->code = input.data[CODE_AT];
    data->length = MIN(*length - 1 - DATA_AT, (size_t)LONG_DATA_LENGTH);
    memcpy(data->bytes, input.data + DATA_AT, data->length);
    while (data->length > 0 && is_padding(data->bytes[data->length - 1]))
        data->length--;
    data_lengthen(data, LONG_DATA_LENGTH);
    return FRAME_COMPLETE;
}

static enum frame_status parse_short(const struct wire_format *self, struct bytes input,
                                     struct parse_context context, struct frame *frame,
                                     size_t *length)
{
    const struct bytes start = {input.data, input.length < SHORT_SIZE ? input.length : SHORT_SIZE};
    const bool is_other_type = start.length > TYPE_AT && tolower(start.data[TYPE_AT]) == 'a';
    uint8_t plain[SHORT_SIZE];

    memcpy(plain, start.data, start.length);
    if (is_other_type)
        plain[TYPE_AT] = plain[TYPE_AT] == 'a' ? 'g' : 's';

    const enum frame_status status =
        wire_parse(self->base, (struct bytes){plain, start.length}, context, frame, length);
    if (status != FRAME_COMPLETE)
        return status == FRAME_INCOMPLETE && start.length == SHORT_SIZE ? FRAME_DAMAGED : status;
    if (is_other_type)
        frame->code |= OTHER_TYPE;
    if (isupper(frame->data.bytes[0])) {
        frame->code |= (uint32_t)frame->data.bytes[0] << PART_SHIFT;
        memmove(frame->data.bytes, frame->data.bytes + 1, --frame->data.length);
    }
    return FRAME_COMPLETE;
}

static enum frame_status parse(const struct wire_format *self, struct bytes input,
                               struct parse_context context, struct frame *frame, size_t *length)
{
    if (input.length == 0)
        return FRAME_INCOMPLETE;
    switch (input.data[0]) {
    case '2':
        return parse_long(input, frame, length);
    case '4':
        return wire_parse(self->base, input, context, frame, length);
    case '6':
        return parse_line(input, 'p', KEY_SIZE, frame, length);
    case '8':
        return parse_short(self, input, context, frame, length);
    default:
        return FRAME_INVALID;
    }
}

/* Both types of read get the same type of report. */
static enum verdict judge(const struct wire_format *self, const struct frame *request,
                          const struct frame *reply)
{
    struct frame plain = *request;

    plain.code &= ~(uint32_t)OTHER_TYPE;
    return wire_judge(self->base, &plain, reply);
}

static const struct wire_methods methods = {
    .parse_code = parse_code,
    .build = build,
    .parse = parse,
    .judge = judge,
};

const struct wire_format wire_viewsonic = {
    .name = "viewsonic",
    .methods = &methods,
    .base = &wire_benq,
    .lowest_address = 1,
    .highest_address = 98,
    .broadcast_address = FRAME_NO_ADDRESS,
    .data_max = LONG_DATA_LENGTH,
    .notices = NOTICES_UNMARKED,
    .code_form = "a hex pair such as 6C, a-42 or 32-Y",
};
