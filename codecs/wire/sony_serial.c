/* Binary frames with a sum, and no address.
 *
 *     write    8C | 00 | code | length | data... | sum of all before
 *     read     83 | 00 | code | FF FF            | sum
 *     status   70 | status                       | sum
 *     report   70 | 00 | length | data...        | sum
 *
 * The length counts the data and the sum. A reply has no code, so it belongs to the open request.
 * After 70 00, a third byte of 70 is the sum of an acknowledgement, and never a length.
 */
#include <string.h>

#include "codecs/wire.h"

enum {
    WRITE_START = 0x8C,
    READ_START = 0x83,
    REPLY_START = 0x70,
    READ_FILLER = 0xFF,

    CODE_AT = 2,
    WRITE_DATA_AT = 4,
    REPORT_DATA_AT = 3,
    READ_SIZE = 6,
    STATUS_SIZE = 3,
    DATA_MAX = 32,
};

enum status {
    STATUS_DONE,
    STATUS_TOO_HIGH,
    STATUS_TOO_LOW,
    STATUS_NOT_NOW,
    STATUS_NOT_UNDERSTOOD,
};

static struct frame status_frame(uint8_t status)
{
    return wire_status_frame(0, status, status == STATUS_DONE);
}

static size_t build(const struct wire_format *self, const struct frame *frame,
                    uint8_t output[FRAME_SIZE_MAX])
{
    (void)self;
    const bool is_read = frame->type == FRAME_READ;
    const bool is_status = frame->type == FRAME_ACKNOWLEDGEMENT || frame->type == FRAME_REFUSAL;
    size_t length = 0;

    if (frame->data.length > (is_read ? 0 : DATA_MAX))
        return 0;
    if (frame_is_request(frame)) {
        output[length++] = is_read ? READ_START : WRITE_START;
        output[length++] = 0;
        output[length++] = (uint8_t)frame->code;
    } else {
        output[length++] = REPLY_START;
        output[length++] = is_status ? frame->data.bytes[0] : STATUS_DONE;
    }
    if (is_read) {
        output[length++] = READ_FILLER;
        output[length++] = READ_FILLER;
    } else if (!is_status) {
        output[length++] = (uint8_t)(frame->data.length + 1);
        memcpy(output + length, frame->data.bytes, frame->data.length);
        length += frame->data.length;
    }
    output[length] = wire_sum(output, length);
    return length + 1;
}

/* Where the data starts, or 0 in a frame without a length. It needs three bytes. */
static size_t find_data(const uint8_t *bytes)
{
    if (bytes[0] == WRITE_START)
        return WRITE_DATA_AT;
    return bytes[0] == REPLY_START && bytes[1] == STATUS_DONE && bytes[2] != REPLY_START
               ? REPORT_DATA_AT
               : 0;
}

static bool is_start_plausible(struct bytes input)
{
    const uint8_t start = input.data[0];

    if (start != WRITE_START && start != READ_START && start != REPLY_START)
        return false;
    for (size_t at = CODE_AT + 1; start == READ_START && at < input.length && at < READ_SIZE - 1;
         at++) {
        if (input.data[at] != READ_FILLER)
            return false;
    }
    return input.length < 2 || input.data[1] <= (start == REPLY_START ? STATUS_NOT_UNDERSTOOD : 0);
}

static struct frame take_frame(const uint8_t *bytes, size_t data_at, size_t size)
{
    struct frame frame = {.type = FRAME_REPORT, .code = FRAME_NO_CODE};

    if (bytes[0] != REPLY_START) {
        frame.type = bytes[0] == READ_START ? FRAME_READ : FRAME_WRITE;
        frame.code = bytes[CODE_AT];
    } else if (data_at == 0) {
        return status_frame(bytes[1]);
    }
    frame.data.length = data_at > 0 ? size - data_at - 1 : 0;
    memcpy(frame.data.bytes, bytes + data_at, frame.data.length);
    return frame;
}

static enum frame_status parse(const struct wire_format *self, struct bytes input,
                               struct parse_context context, struct frame *frame, size_t *length)
{
    (void)self;
    (void)context;
    if (input.length > 0 && !is_start_plausible(input))
        return FRAME_INVALID;
    if (input.length < STATUS_SIZE)
        return FRAME_INCOMPLETE;

    const size_t data_at = find_data(input.data);
    size_t size = input.data[0] == READ_START ? READ_SIZE : STATUS_SIZE;

    if (input.length < data_at)
        return FRAME_INCOMPLETE;
    if (data_at > 0) {
        size = data_at + input.data[data_at - 1];
        if (size == data_at || size > data_at + DATA_MAX + 1)
            return FRAME_INVALID;
    }
    if (input.length < size)
        return FRAME_INCOMPLETE;
    if (wire_sum(input.data, size - 1) != input.data[size - 1])
        return FRAME_DAMAGED;
    *frame = take_frame(input.data, data_at, size);
    *length = size;
    return FRAME_COMPLETE;
}

static enum verdict judge(const struct wire_format *self, const struct frame *request,
                          const struct frame *reply)
{
    (void)self;
    if (reply->type == FRAME_REFUSAL)
        return reply->data.bytes[0] >= STATUS_NOT_NOW ? VERDICT_NOT_NOW : VERDICT_REFUSED;
    return reply->type == (request->type == FRAME_READ ? FRAME_REPORT : FRAME_ACKNOWLEDGEMENT)
               ? VERDICT_ANSWERED
               : VERDICT_UNRELATED;
}

/* A TV that was left alone for about 10 s ignores the first frame, or fails to understand it. */
static enum retry advise_retry(const struct wire_format *self, const struct frame *request,
                               const struct frame *refusal)
{
    (void)self;
    (void)request;
    return !refusal || refusal->data.bytes[0] == STATUS_NOT_UNDERSTOOD ? RETRY_AT_ONCE : RETRY_NONE;
}

static const char *explain_refusal(const struct wire_format *self, const struct frame *reply)
{
    (void)self;
    static const char *const reasons[] = {
        [STATUS_TOO_HIGH] = "the value is too high",
        [STATUS_TOO_LOW] = "the value is too low",
        [STATUS_NOT_NOW] = "it is not possible now",
        [STATUS_NOT_UNDERSTOOD] = "the request was not understood",
    };

    return reply->data.bytes[0] <= STATUS_NOT_UNDERSTOOD ? reasons[reply->data.bytes[0]] : NULL;
}

static const struct wire_methods methods = {
    .build = build,
    .parse = parse,
    .judge = judge,
    .advise_retry = advise_retry,
    .explain_refusal = explain_refusal,
};

const struct wire_format wire_sony_serial = {
    .name = "sony-serial",
    .methods = &methods,
    .broadcast_address = FRAME_NO_ADDRESS,
    .data_max = DATA_MAX,
    .has_exact_reports = true,
    .has_checksum = true,
};
