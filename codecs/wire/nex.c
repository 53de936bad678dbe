/* Frames of 13 bytes, mostly ASCII, with no checksum.
 *
 *     read, write   0F | three digits of address | three letters | R or W | four bytes | 0D
 *     report        0F | three digits of address | three letters | #      | four bytes | 0D
 *     refusal       0F | three digits of address | three letters | E R R O R           | 0D
 *
 * A write is acknowledged with a report. Times are raw bytes, so 0F and 0D occur inside frames.
 * The address FFF reaches any display, which replies under its own.
 */
#include <string.h>

#include "codecs/wire.h"

enum {
    START = 0x0F,
    END = 0x0D,
    ADDRESS_AT = 1,
    CODE_AT = 4,
    TYPE_AT = 7,
    DATA_AT = 8,
    END_AT = 12,
    ADDRESS_LENGTH = CODE_AT - ADDRESS_AT,
    DATA_LENGTH = END_AT - DATA_AT,
    ADDRESS_MAX = 999,
    ALONE_ADDRESS = 0xFFF,
};

static const uint8_t alone_letters[ADDRESS_LENGTH] = {'F', 'F', 'F'};
static const uint8_t refusal_data[DATA_LENGTH] = {'R', 'R', 'O', 'R'};
static const uint8_t type_letters[] = {
    [FRAME_READ] = 'R',
    [FRAME_WRITE] = 'W',
    [FRAME_REPORT] = '#',
    [FRAME_REFUSAL] = 'E',
};

static bool find_type(uint8_t letter, enum frame_type *type)
{
    const uint8_t *found = letter ? memchr(type_letters, letter, sizeof(type_letters)) : NULL;
    if (found)
        *type = (enum frame_type)(found - type_letters);
    return found != NULL;
}

/* Whether the byte at `at` suits its place, given right bytes before it. */
static bool fits_header(const uint8_t *bytes, size_t at)
{
    const uint8_t byte = bytes[at];
    if (at < ADDRESS_AT)
        return byte == START;
    if (at < CODE_AT)
        return bytes[ADDRESS_AT] == 'F' ? byte == 'F' : byte >= '0' && byte <= '9';
    if (at < TYPE_AT)
        return byte >= 'A' && byte <= 'Z';

    enum frame_type type = FRAME_REPORT;
    return find_type(byte, &type);
}

static bool is_header_plausible(struct bytes input)
{
    for (size_t at = 0; at < DATA_AT && at < input.length; at++) {
        if (!fits_header(input.data, at))
            return false;
    }
    return true;
}

static void build_address(unsigned address, uint8_t output[ADDRESS_LENGTH])
{
    if (address == ALONE_ADDRESS) {
        memcpy(output, alone_letters, ADDRESS_LENGTH);
        return;
    }
    for (size_t i = ADDRESS_LENGTH; i > 0; i--, address /= 10)
        output[i - 1] = (uint8_t)('0' + address % 10);
}

static unsigned parse_address(const uint8_t input[ADDRESS_LENGTH])
{
    if (memcmp(input, alone_letters, ADDRESS_LENGTH) == 0)
        return ALONE_ADDRESS;

    unsigned address = 0;
    for (size_t i = 0; i < ADDRESS_LENGTH; i++)
        address = address * 10 + (input[i] - '0');
    return address;
}

/* Data of fewer than four bytes is filled up with "0", the manual's "don't care". */
static size_t build(const struct wire_format *self, const struct frame *frame,
                    uint8_t output[FRAME_SIZE_MAX])
{
    (void)self;
    if ((frame->address > ADDRESS_MAX && frame->address != ALONE_ADDRESS) ||
        frame->data.length > DATA_LENGTH)
        return 0;

    output[0] = START;
    build_address(frame->address, output + ADDRESS_AT);
    output[CODE_AT] = (uint8_t)(frame->code >> 16);
    output[CODE_AT + 1] = (uint8_t)(frame->code >> 8);
    output[CODE_AT + 2] = (uint8_t)frame->code;
    output[TYPE_AT] = type_letters[frame->type];
    memset(output + DATA_AT, '0', DATA_LENGTH);
    memcpy(output + DATA_AT, frame->data.bytes, frame->data.length);
    if (frame->type == FRAME_REFUSAL)
        memcpy(output + DATA_AT, refusal_data, DATA_LENGTH);
    output[END_AT] = END;
    return is_header_plausible((struct bytes){.data = output, .length = DATA_AT}) ? END_AT + 1 : 0;
}

static enum frame_status parse(const struct wire_format *self, struct bytes input,
                               struct parse_context context, struct frame *frame, size_t *length)
{
    (void)self;
    (void)context;
    if (!is_header_plausible(input))
        return FRAME_INVALID;
    if (input.length <= END_AT)
        return FRAME_INCOMPLETE;

    const uint8_t *bytes = input.data;
    enum frame_type type = FRAME_REPORT;
    if (bytes[END_AT] != END || !find_type(bytes[TYPE_AT], &type))
        return FRAME_DAMAGED;
    if (type == FRAME_REFUSAL && memcmp(bytes + DATA_AT, refusal_data, DATA_LENGTH) != 0)
        return FRAME_DAMAGED;

    *frame = (struct frame){
        .type = type,
        .address = parse_address(bytes + ADDRESS_AT),
        .code =
            (uint32_t)bytes[CODE_AT] << 16 | (uint32_t)bytes[CODE_AT + 1] << 8 | bytes[CODE_AT + 2],
        .data = {.length = type == FRAME_REFUSAL ? 0 : DATA_LENGTH},
    };
    memcpy(frame->data.bytes, bytes + DATA_AT, frame->data.length);
    *length = END_AT + 1;
    return FRAME_COMPLETE;
}

static enum verdict judge(const struct wire_format *self, const struct frame *request,
                          const struct frame *reply)
{
    (void)self;
    const bool is_addressee =
        reply->address == request->address || request->address == ALONE_ADDRESS;
    if (!is_addressee || reply->code != request->code)
        return VERDICT_UNRELATED;
    if (reply->type == FRAME_REFUSAL)
        return VERDICT_REFUSED;
    return reply->type == FRAME_REPORT ? VERDICT_ANSWERED : VERDICT_UNRELATED;
}

static enum code_status parse_code(const struct wire_format *self, const char *text, uint32_t *code)
{
    (void)self;
    return wire_code_from_letters(text, TYPE_AT - CODE_AT, code) ? CODE_VALID : CODE_INVALID;
}

static const struct wire_methods methods = {
    .parse_code = parse_code,
    .build = build,
    .parse = parse,
    .judge = judge,
};

const struct wire_format wire_nex = {
    .name = "nex",
    .methods = &methods,
    .lowest_address = 1,
    .highest_address = 100,
    .broadcast_address = FRAME_NO_ADDRESS,
    .alone_address = ALONE_ADDRESS,
    .data_max = DATA_LENGTH,
    .code_form = "three letters",
};
