/* DDC/CI: messages to and from a monitor at I2C address 37.
 *
 *     read     51 | 82 | 01 | code                                 | XOR of 6E and all before
 *     write    51 | 84 | 03 | code | value, 2 bytes                | the same
 *     report   6E | 88 | 02 | result | code | type | maximum | value | XOR of 50 and all before
 *     null     6E | 80 | BE
 *
 * A monitor answers no write, and its name is in its EDID. So the transport makes up three frames
 * that never travel on the bus:
 *
 *     heard             06
 *     read of the EDID  A0 | part
 *     its answer        A1 | part | length | text       (no text if the EDID lacks the part)
 */
#include <string.h>

#include "codecs/ddc.h"

enum {
    FROM_HOST = 0x51,
    FROM_MONITOR = 0x6E,
    REPLY_SEED = 0x50,
    LENGTH_MARK = 0x80,
    FRAMING_SIZE = 3,

    READ = 0x01,
    REPORT = 0x02,
    WRITE = 0x03,
    READ_SIZE = 2,
    WRITE_SIZE = 4,
    REPORT_SIZE = 8,
    VALUE_SIZE = 2,
    UNSUPPORTED = 0x01,

    EDID_READ = 0xA0,
    EDID_ANSWER = 0xA1,
    EDID_HEADER_SIZE = 3,
};

bool ddc_is_edid_code(uint32_t code)
{
    return code >> 8 == EDID_READ;
}

static enum code_status parse_code(const struct wire_format *self, const char *text, uint32_t *code)
{
    (void)self;
    return wire_code_from_hex(text, UINT16_MAX, code) &&
                   (*code <= UINT8_MAX || ddc_is_edid_code(*code))
               ? CODE_VALID
               : CODE_INVALID;
}

static uint8_t check_of(const uint8_t *bytes, size_t length)
{
    return (bytes[0] == FROM_HOST ? FROM_MONITOR : REPLY_SEED) ^ wire_xor(bytes, length);
}

static size_t enclose(uint8_t sender, const uint8_t *body, size_t size, uint8_t *output)
{
    output[0] = sender;
    output[1] = (uint8_t)(LENGTH_MARK | size);
    memcpy(output + 2, body, size);
    output[2 + size] = check_of(output, 2 + size);
    return size + FRAMING_SIZE;
}

static size_t build_edid(const struct frame *frame, uint8_t *output)
{
    const size_t length = frame->type == FRAME_REPORT ? frame->data.length : 0;

    output[1] = (uint8_t)frame->code;
    if (frame_is_request(frame)) {
        output[0] = EDID_READ;
        return frame->type == FRAME_READ && frame->data.length == 0 ? 2 : 0;
    }
    output[0] = EDID_ANSWER;
    output[2] = (uint8_t)length;
    memcpy(output + EDID_HEADER_SIZE, frame->data.bytes, length);
    return EDID_HEADER_SIZE + length;
}

static size_t build(const struct wire_format *self, const struct frame *frame,
                    uint8_t output[FRAME_SIZE_MAX])
{
    const struct data *data = &frame->data;
    const uint8_t code = (uint8_t)frame->code;
    const uint8_t request[] = {frame->type == FRAME_READ ? READ : WRITE, code, data->bytes[0],
                               data->bytes[1]};
    const uint8_t refusal[REPORT_SIZE] = {REPORT, UNSUPPORTED, code};
    const uint8_t report[] = {REPORT,
                              0,
                              code,
                              0,
                              (uint8_t)(data->maximum >> 8),
                              (uint8_t)data->maximum,
                              data->bytes[0],
                              data->bytes[1]};

    (void)self;
    if (ddc_is_edid_code(frame->code))
        return build_edid(frame, output);
    switch (frame->type) {
    case FRAME_READ:
        return data->length == 0 ? enclose(FROM_HOST, request, READ_SIZE, output) : 0;
    case FRAME_WRITE:
        return data->length == VALUE_SIZE ? enclose(FROM_HOST, request, WRITE_SIZE, output) : 0;
    case FRAME_REPORT:
        return data->length <= VALUE_SIZE ? enclose(FROM_MONITOR, report, REPORT_SIZE, output) : 0;
    case FRAME_REFUSAL:
        return enclose(FROM_MONITOR, refusal, frame->code == FRAME_NO_CODE ? 0 : REPORT_SIZE,
                       output);
    case FRAME_ACKNOWLEDGEMENT:
        output[0] = DDC_HEARD;
        return 1;
    default:
        return 0;
    }
}

static enum frame_status parse_edid(struct bytes input, struct frame *frame, size_t *length)
{
    const bool is_read = input.data[0] == EDID_READ;
    const size_t size = !is_read && input.length >= EDID_HEADER_SIZE ? input.data[2] : 0;

    if (size > FRAME_DATA_MAX)
        return FRAME_INVALID;
    *length = is_read ? 2 : EDID_HEADER_SIZE + size;
    if (input.length < *length)
        return FRAME_INCOMPLETE;
    *frame = (struct frame){.type = FRAME_READ, .code = EDID_READ << 8 | input.data[1]};
    if (is_read)
        return FRAME_COMPLETE;
    frame->type = size > 0 ? FRAME_REPORT : FRAME_REFUSAL;
    frame->data.length = size;
    memcpy(frame->data.bytes, input.data + EDID_HEADER_SIZE, size);
    return FRAME_COMPLETE;
}

static enum frame_status take_request(const uint8_t *body, size_t size, struct frame *frame)
{
    if (body[0] != (size == READ_SIZE ? READ : WRITE))
        return FRAME_INVALID;
    *frame = (struct frame){.type = size == READ_SIZE ? FRAME_READ : FRAME_WRITE,
                            .code = body[1],
                            .data.length = size - READ_SIZE};
    memcpy(frame->data.bytes, body + READ_SIZE, frame->data.length);
    return FRAME_COMPLETE;
}

/* Some monitors never say "unsupported", but report zeros for both the maximum and the value. */
static enum frame_status take_reply(const uint8_t *body, size_t size, struct frame *frame)
{
    static const uint8_t zeros[2 * VALUE_SIZE];

    *frame = (struct frame){.type = FRAME_REFUSAL, .code = FRAME_NO_CODE};
    if (size == 0)
        return FRAME_COMPLETE;
    if (body[0] != REPORT || body[1] > UNSUPPORTED)
        return FRAME_DAMAGED;
    frame->code = body[2];
    if (body[1] == UNSUPPORTED || memcmp(body + 4, zeros, sizeof zeros) == 0)
        return FRAME_COMPLETE;
    frame->type = FRAME_REPORT;
    frame->data = (struct data){.bytes = {body[6], body[7]},
                                .length = VALUE_SIZE,
                                .maximum = (uint16_t)(body[4] << 8 | body[5])};
    return FRAME_COMPLETE;
}

static enum frame_status parse_message(struct bytes input, struct frame *frame, size_t *length)
{
    const bool is_request = input.data[0] == FROM_HOST;

    if (input.length < 2)
        return FRAME_INCOMPLETE;

    const size_t size = input.data[1] ^ LENGTH_MARK;

    if (is_request ? size != READ_SIZE && size != WRITE_SIZE : size != 0 && size != REPORT_SIZE)
        return FRAME_INVALID;
    *length = size + FRAMING_SIZE;
    if (input.length < *length)
        return FRAME_INCOMPLETE;
    if (input.data[2 + size] != check_of(input.data, 2 + size))
        return FRAME_DAMAGED;
    return is_request ? take_request(input.data + 2, size, frame)
                      : take_reply(input.data + 2, size, frame);
}

static enum frame_status parse(const struct wire_format *self, struct bytes input,
                               struct parse_context context, struct frame *frame, size_t *length)
{
    (void)self;
    (void)context;
    if (input.length == 0)
        return FRAME_INCOMPLETE;
    switch (input.data[0]) {
    case FROM_HOST:
    case FROM_MONITOR:
        return parse_message(input, frame, length);
    case EDID_READ:
    case EDID_ANSWER:
        return parse_edid(input, frame, length);
    case DDC_HEARD:
        *frame = (struct frame){.type = FRAME_ACKNOWLEDGEMENT, .code = FRAME_NO_CODE};
        *length = 1;
        return FRAME_COMPLETE;
    default:
        return FRAME_INVALID;
    }
}

/* The null message names no code, and so answers nothing. */
static enum verdict judge(const struct wire_format *self, const struct frame *request,
                          const struct frame *reply)
{
    (void)self;
    if (request->type == FRAME_WRITE && reply->type == FRAME_ACKNOWLEDGEMENT)
        return VERDICT_ANSWERED;
    if (request->type != FRAME_READ || frame_is_request(reply) || reply->code != request->code)
        return VERDICT_UNRELATED;
    return reply->type == FRAME_REPORT ? VERDICT_ANSWERED : VERDICT_REFUSED;
}

static const char *explain_refusal(const struct wire_format *self, const struct frame *reply)
{
    (void)self;
    return ddc_is_edid_code(reply->code) ? "no EDID gives it" : "it has no such function";
}

static const struct wire_methods methods = {
    .parse_code = parse_code,
    .build = build,
    .parse = parse,
    .judge = judge,
    .explain_refusal = explain_refusal,
};

const struct wire_format wire_ddc = {
    .name = "ddc",
    .methods = &methods,
    .code_form = "one hex pair, or A0 and a part of the EDID, as in A0FC",
    .broadcast_address = FRAME_NO_ADDRESS,
    .data_max = FRAME_DATA_MAX,
    .has_checksum = true,
    .bus = BUS_DDC,
    .needs_read_back = true,
    .wears_memory = true,
};
