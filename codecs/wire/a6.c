/* Binary frames with a length and a checksum.
 *
 *     request   A6 | address | 00 00 00 | length | 01 | code | data... | XOR of all before
 *     reply     21 | address | 00 00    | length | 01 | code | data... | XOR of all before
 *
 * The length counts from the 01 to the checksum. Only the code tells a read from a write. A write
 * is answered with one status byte, under code 00 or its own; a read is refused under code 00.
 */
#include <string.h>

#include "codecs/wire.h"

enum {
    REQUEST_START = 0xA6,
    REPLY_START = 0x21,
    CONTROL = 0x01,
    STATUS_CODE = 0x00,
    BROADCAST_ADDRESS = 0,

    REQUEST_HEADER_SIZE = 6, /* up to and including the length */
    REPLY_HEADER_SIZE = 5,
    DATA_MAX = 40,
    FIRST_ZERO_AT = 2,
    BODY_OVERHEAD = 3, /* control, code and checksum */
};

enum status {
    STATUS_DONE,
    STATUS_TOO_HIGH,
    STATUS_TOO_LOW,
    STATUS_CANCELLED,
    STATUS_NOT_UNDERSTOOD,
};

static struct frame status_frame(unsigned address, uint8_t status)
{
    return wire_status_frame(address, status, status == STATUS_DONE);
}

/* The report that an acknowledgement or a refusal travels as. */
static struct frame status_report(const struct frame *frame)
{
    uint8_t status = STATUS_DONE;
    if (frame->type == FRAME_REFUSAL)
        status = frame->data.length > 0 ? frame->data.bytes[0] : STATUS_CANCELLED;

    struct frame report = status_frame(frame->address, status);
    report.type = FRAME_REPORT;
    report.code = STATUS_CODE;
    return report;
}

static size_t build(const struct wire_format *self, const struct frame *frame,
                    uint8_t output[FRAME_SIZE_MAX])
{
    (void)self;
    const bool is_status = frame->type == FRAME_ACKNOWLEDGEMENT || frame->type == FRAME_REFUSAL;
    const struct frame sent = is_status ? status_report(frame) : *frame;
    if (sent.address > UINT8_MAX || sent.code > UINT8_MAX || sent.data.length > DATA_MAX)
        return 0;

    const bool is_reply = sent.type == FRAME_REPORT;
    size_t length = is_reply ? REPLY_HEADER_SIZE : REQUEST_HEADER_SIZE;
    memset(output, 0, length);
    output[0] = is_reply ? REPLY_START : REQUEST_START;
    output[1] = (uint8_t)sent.address;
    output[length - 1] = (uint8_t)(sent.data.length + BODY_OVERHEAD);
    output[length++] = CONTROL;
    output[length++] = (uint8_t)sent.code;
    memcpy(output + length, sent.data.bytes, sent.data.length);
    length += sent.data.length;
    output[length] = wire_xor(output, length);
    return length + 1;
}

/* Whether the fixed bytes and the length are right, as far as they have come. */
static bool is_header_plausible(struct bytes input, size_t header_size)
{
    const size_t length_at = header_size - 1;
    for (size_t i = FIRST_ZERO_AT; i < length_at && i < input.length; i++) {
        if (input.data[i] != 0)
            return false;
    }
    if (input.length > length_at) {
        const size_t body_size = input.data[length_at];
        if (body_size < BODY_OVERHEAD || body_size > BODY_OVERHEAD + DATA_MAX)
            return false;
    }
    return input.length <= header_size || input.data[header_size] == CONTROL;
}

static enum frame_status parse(const struct wire_format *self, struct bytes input,
                               struct parse_context context, struct frame *frame, size_t *length)
{
    (void)self;
    (void)context;
    if (input.length == 0)
        return FRAME_INCOMPLETE;
    if (input.data[0] != REQUEST_START && input.data[0] != REPLY_START)
        return FRAME_INVALID;

    const bool is_reply = input.data[0] == REPLY_START;
    const size_t header_size = is_reply ? REPLY_HEADER_SIZE : REQUEST_HEADER_SIZE;
    if (!is_header_plausible(input, header_size))
        return FRAME_INVALID;
    if (input.length < header_size)
        return FRAME_INCOMPLETE;

    const size_t body_size = input.data[header_size - 1];
    const size_t size = header_size + body_size;
    if (input.length < size)
        return FRAME_INCOMPLETE;
    if (wire_xor(input.data, size - 1) != input.data[size - 1])
        return FRAME_DAMAGED;

    const uint8_t *body = input.data + header_size;
    *frame = (struct frame){
        .type = is_reply ? FRAME_REPORT : FRAME_REQUEST,
        .address = input.data[1],
        .code = body[1],
        .data = {.length = body_size - BODY_OVERHEAD},
    };
    memcpy(frame->data.bytes, body + 2, frame->data.length);
    if (is_reply && frame->code == STATUS_CODE && frame->data.length == 1)
        *frame = status_frame(frame->address, frame->data.bytes[0]);
    *length = size;
    return FRAME_COMPLETE;
}

static enum verdict judge(const struct wire_format *self, const struct frame *request,
                          const struct frame *reply)
{
    (void)self;
    if (request->address == BROADCAST_ADDRESS || reply->address != request->address)
        return VERDICT_UNRELATED;
    if (reply->type == FRAME_REFUSAL)
        return VERDICT_REFUSED;

    const bool is_own_report = reply->type == FRAME_REPORT && reply->code == request->code;
    if (request->type == FRAME_READ)
        return is_own_report ? VERDICT_ANSWERED : VERDICT_UNRELATED;
    if (reply->type == FRAME_ACKNOWLEDGEMENT)
        return VERDICT_ANSWERED;
    if (!is_own_report || reply->data.length != 1)
        return VERDICT_UNRELATED;
    return reply->data.bytes[0] == STATUS_DONE ? VERDICT_ANSWERED : VERDICT_REFUSED;
}

static const char *explain_refusal(const struct wire_format *self, const struct frame *reply)
{
    (void)self;
    if (reply->data.length != 1)
        return NULL;

    switch (reply->data.bytes[0]) {
    case STATUS_TOO_HIGH:
        return "the value is too high";
    case STATUS_TOO_LOW:
        return "the value is too low";
    /* The manuals swap the meanings of these two. */
    case STATUS_CANCELLED:
    case STATUS_NOT_UNDERSTOOD:
        return "it is not supported, or not possible now";
    default:
        return NULL;
    }
}

static const struct wire_methods methods = {
    .build = build,
    .parse = parse,
    .judge = judge,
    .explain_refusal = explain_refusal,
};

const struct wire_format wire_a6 = {
    .name = "a6",
    .methods = &methods,
    .has_checksum = true,
    .lowest_address = 1,
    .highest_address = UINT8_MAX,
    .broadcast_address = BROADCAST_ADDRESS,
    .data_max = DATA_MAX,
};
