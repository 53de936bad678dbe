/* Lines of 24 ASCII characters, with no address and no checksum.
 *
 *     * S | type | four letters | sixteen characters | LF        *SCVOLU0000000000000029
 *
 * The type is C for a write, E for a read, A for an answer and N for a notice that nobody asked
 * for. Sixteen digits are two numbers of eight, and become two bytes each in the frame's data.
 * Anything else is text, padded with #. All F or all N is a refusal. An acknowledgement is the
 * same as a report of zero, so only the request tells them apart.
 */
#include <ctype.h>
#include <string.h>

#include "base/text.h"
#include "codecs/wire.h"

enum {
    TYPE_AT = 2,
    CODE_AT = 3,
    CODE_SIZE = 4,
    DATA_AT = CODE_AT + CODE_SIZE,
    DATA_SIZE = 16,
    END_AT = DATA_AT + DATA_SIZE,
    NUMBER_DIGITS = DATA_SIZE / 2,
    NUMBERS_LENGTH = 4,

    PADDING = '#',
    REFUSED = 'F',
    NOT_NOW = 'N',
};

static const char type_letters[] = {
    [FRAME_READ] = 'E',   [FRAME_WRITE] = 'C',   [FRAME_REQUEST] = 'C',
    [FRAME_REPORT] = 'A', [FRAME_REFUSAL] = 'A', [FRAME_NOTICE] = 'N',
};

static enum code_status parse_code(const struct wire_format *self, const char *text, uint32_t *code)
{
    (void)self;
    return wire_code_from_letters(text, CODE_SIZE, code) ? CODE_VALID : CODE_INVALID;
}

static void put_data(const struct frame *frame, uint8_t *output)
{
    const uint8_t *bytes = frame->data.bytes;
    char digits[DATA_SIZE + 1];

    if (frame->type == FRAME_REFUSAL) {
        memset(output, bytes[0] == NOT_NOW ? NOT_NOW : REFUSED, DATA_SIZE);
    } else if (frame->type != FRAME_READ && !frame->is_text &&
               frame->data.length == NUMBERS_LENGTH) {
        text_format(digits, sizeof digits, "%08d%08d", bytes[0] << 8 | bytes[1],
                    bytes[2] << 8 | bytes[3]);
        memcpy(output, digits, DATA_SIZE);
    } else {
        memset(output, PADDING, DATA_SIZE);
        memcpy(output, bytes, frame->data.length);
    }
}

static size_t build(const struct wire_format *self, const struct frame *frame,
                    uint8_t output[FRAME_SIZE_MAX])
{
    (void)self;
    if (frame->data.length > DATA_SIZE || (size_t)frame->type >= sizeof type_letters ||
        !type_letters[frame->type])
        return 0;
    output[0] = '*';
    output[1] = 'S';
    output[TYPE_AT] = (uint8_t)type_letters[frame->type];
    for (size_t i = 0; i < CODE_SIZE; i++)
        output[CODE_AT + i] = (uint8_t)(frame->code >> 8 * (CODE_SIZE - 1 - i));
    put_data(frame, output + DATA_AT);
    output[END_AT] = '\n';
    return END_AT + 1;
}

static bool fits(uint8_t byte, size_t at)
{
    if (at < TYPE_AT)
        return byte == (at == 0 ? '*' : 'S');
    if (at == TYPE_AT)
        return byte == 'C' || byte == 'E' || byte == 'A' || byte == 'N';
    return at < DATA_AT ? isupper(byte) : !iscntrl(byte);
}

static bool take_number(const uint8_t *digits, uint8_t *bytes)
{
    unsigned number = 0;

    for (size_t i = 0; i < NUMBER_DIGITS; i++) {
        if (!isdigit(digits[i]))
            return false;
        number = number * 10 + (unsigned)(digits[i] - '0');
    }
    bytes[0] = (uint8_t)(number >> 8);
    bytes[1] = (uint8_t)number;
    return number <= UINT16_MAX;
}

static void take_data(const uint8_t *characters, struct frame *frame)
{
    struct data *data = &frame->data;
    const bool is_uniform = memcmp(characters, characters + 1, DATA_SIZE - 1) == 0;

    if (frame->type == FRAME_REPORT && is_uniform &&
        (characters[0] == REFUSED || characters[0] == NOT_NOW)) {
        frame->type = FRAME_REFUSAL;
        *data = (struct data){.bytes = {characters[0]}, .length = 1};
    } else if (frame->type != FRAME_READ && take_number(characters, data->bytes) &&
               take_number(characters + NUMBER_DIGITS, data->bytes + 2)) {
        data->length = NUMBERS_LENGTH;
    } else {
        frame->is_text = true;
        memcpy(data->bytes, characters, DATA_SIZE);
        data->length = DATA_SIZE;
        while (data->length > 0 && data->bytes[data->length - 1] == PADDING)
            data->length--;
    }
}

static enum frame_type type_of(uint8_t letter)
{
    switch (letter) {
    case 'C':
        return FRAME_WRITE;
    case 'E':
        return FRAME_READ;
    case 'A':
        return FRAME_REPORT;
    default:
        return FRAME_NOTICE;
    }
}

static enum frame_status parse(const struct wire_format *self, struct bytes input,
                               struct parse_context context, struct frame *frame, size_t *length)
{
    (void)self;
    (void)context;
    for (size_t at = 0; at < input.length && at < END_AT; at++) {
        if (!fits(input.data[at], at))
            return FRAME_INVALID;
    }
    if (input.length <= END_AT)
        return FRAME_INCOMPLETE;
    if (input.data[END_AT] != '\n' && input.data[END_AT] != '\r')
        return FRAME_DAMAGED;

    *frame = (struct frame){.type = type_of(input.data[TYPE_AT])};
    for (size_t i = 0; i < CODE_SIZE; i++)
        frame->code = frame->code << 8 | input.data[CODE_AT + i];
    take_data(input.data + DATA_AT, frame);
    *length = END_AT + 1;
    return FRAME_COMPLETE;
}

static enum verdict judge(const struct wire_format *self, const struct frame *request,
                          const struct frame *reply)
{
    (void)self;
    const struct data zero = {.length = NUMBERS_LENGTH};

    if (reply->code != request->code)
        return VERDICT_UNRELATED;
    if (reply->type == FRAME_REFUSAL)
        return reply->data.bytes[0] == NOT_NOW ? VERDICT_NOT_NOW : VERDICT_REFUSED;
    if (reply->type == FRAME_REPORT &&
        (request->type == FRAME_READ || data_equal(&reply->data, &zero)))
        return VERDICT_ANSWERED;
    return VERDICT_UNRELATED;
}

static const struct wire_methods methods = {
    .parse_code = parse_code,
    .build = build,
    .parse = parse,
    .judge = judge,
};

const struct wire_format wire_sony_ip = {
    .name = "sony-ip",
    .methods = &methods,
    .broadcast_address = FRAME_NO_ADDRESS,
    .data_max = DATA_SIZE,
    .has_exact_reports = true,
    .notices = NOTICES_MARKED,
    .code_form = "four letters",
};
