/* Binary frames with a length and a checksum.
 *
 *     request   AA | code | address | length |            data... | sum of all after AA
 *     report    AA | FF   | address | length | A | code | data... | sum of all after AA
 *     refusal   AA | FF   | address | length | N | code | error   | sum of all after AA
 *
 * The length counts the bytes between itself and the sum. A read and a write have the same code,
 * and a write is acknowledged with a report of what was written. A display that insists on TLS
 * greets with a fixed text instead, which is parsed as a refusal without an address.
 */
#include <string.h>

#include "codecs/wire.h"

enum {
    START = 0xAA,
    REPLY_MARK = 0xFF,
    ACCEPTED = 'A',
    REFUSED = 'N',
    BROADCAST_ADDRESS = 0xFE,

    CODE_AT = 1,
    ADDRESS_AT = 2,
    LENGTH_AT = 3,
    HEADER_SIZE = 4,
    REPLY_OVERHEAD = 2, /* the letter and the code */
};

static const char tls_greeting[] = "MDCSTART<<TLS>>";
#define GREETING_SIZE (sizeof tls_greeting - 1)

static bool is_greeting(const struct frame *frame)
{
    return frame->type == FRAME_REFUSAL && frame->address == FRAME_NO_ADDRESS;
}

static size_t build(const struct wire_format *self, const struct frame *frame,
                    uint8_t output[FRAME_SIZE_MAX])
{
    (void)self;
    if (is_greeting(frame)) {
        memcpy(output, tls_greeting, GREETING_SIZE);
        return GREETING_SIZE;
    }

    const bool is_reply = frame->type == FRAME_REPORT || frame->type == FRAME_REFUSAL;
    if ((!is_reply && !frame_is_request(frame)) || frame->address > UINT8_MAX ||
        frame->code >= REPLY_MARK || frame->data.length > FRAME_DATA_MAX)
        return 0;

    size_t length = HEADER_SIZE;
    if (is_reply) {
        output[length++] = frame->type == FRAME_REPORT ? ACCEPTED : REFUSED;
        output[length++] = (uint8_t)frame->code;
    }
    memcpy(output + length, frame->data.bytes, frame->data.length);
    length += frame->data.length;
    output[0] = START;
    output[CODE_AT] = is_reply ? REPLY_MARK : (uint8_t)frame->code;
    output[ADDRESS_AT] = (uint8_t)frame->address;
    output[LENGTH_AT] = (uint8_t)(length - HEADER_SIZE);
    output[length] = wire_sum(output + CODE_AT, length - CODE_AT);
    return length + 1;
}

static enum frame_status parse_greeting(struct bytes input, struct frame *frame, size_t *length)
{
    if (memcmp(input.data, tls_greeting,
               input.length < GREETING_SIZE ? input.length : GREETING_SIZE) != 0)
        return FRAME_INVALID;
    if (input.length < GREETING_SIZE)
        return FRAME_INCOMPLETE;
    *frame =
        (struct frame){.type = FRAME_REFUSAL, .address = FRAME_NO_ADDRESS, .code = FRAME_NO_CODE};
    *length = GREETING_SIZE;
    return FRAME_COMPLETE;
}

/* Whether the length and a reply's letter are right, as far as they have come. */
static bool is_header_plausible(struct bytes input)
{
    if (input.length < HEADER_SIZE)
        return true;
    if (input.data[CODE_AT] != REPLY_MARK)
        return input.data[LENGTH_AT] <= FRAME_DATA_MAX;
    return input.data[LENGTH_AT] >= REPLY_OVERHEAD &&
           (input.length == HEADER_SIZE || input.data[HEADER_SIZE] == ACCEPTED ||
            input.data[HEADER_SIZE] == REFUSED);
}

static enum frame_status parse(const struct wire_format *self, struct bytes input,
                               struct parse_context context, struct frame *frame, size_t *length)
{
    (void)self;
    (void)context;
    if (input.length == 0)
        return FRAME_INCOMPLETE;
    if (input.data[0] != START)
        return parse_greeting(input, frame, length);
    if (!is_header_plausible(input))
        return FRAME_INVALID;
    if (input.length < HEADER_SIZE)
        return FRAME_INCOMPLETE;

    const size_t sum_at = HEADER_SIZE + (size_t)input.data[LENGTH_AT];
    if (input.length <= sum_at)
        return FRAME_INCOMPLETE;
    if (wire_sum(input.data + CODE_AT, sum_at - CODE_AT) != input.data[sum_at])
        return FRAME_DAMAGED;

    size_t at = HEADER_SIZE;
    *frame = (struct frame){
        .type = FRAME_REQUEST, .address = input.data[ADDRESS_AT], .code = input.data[CODE_AT]};
    if (frame->code == REPLY_MARK) {
        frame->type = input.data[at++] == ACCEPTED ? FRAME_REPORT : FRAME_REFUSAL;
        frame->code = input.data[at++];
    }
    frame->data.length = sum_at - at < FRAME_DATA_MAX ? sum_at - at : FRAME_DATA_MAX;
    memcpy(frame->data.bytes, input.data + at, frame->data.length);
    *length = sum_at + 1;
    return FRAME_COMPLETE;
}

static enum verdict judge(const struct wire_format *self, const struct frame *request,
                          const struct frame *reply)
{
    (void)self;
    if (request->address == BROADCAST_ADDRESS || reply->address != request->address ||
        reply->code != request->code || frame_is_request(reply))
        return VERDICT_UNRELATED;

    /* A refusal gives no reason, and one of a write is often over within seconds. */
    if (reply->type == FRAME_REFUSAL)
        return request->type == FRAME_WRITE ? VERDICT_NOT_NOW : VERDICT_REFUSED;

    /* The first byte is a sub-command or the value, and tells a late report from the answer. */
    const bool differs = request->data.length > 0 && reply->data.length > 0 &&
                         reply->data.bytes[0] != request->data.bytes[0];
    return differs ? VERDICT_UNRELATED : VERDICT_ANSWERED;
}

static const char *explain_refusal(const struct wire_format *self, const struct frame *reply)
{
    (void)self;
    (void)reply;
    return "it is not supported, or not possible now";
}

static const char *explain_obstacle(const struct wire_format *self, const struct frame *frame)
{
    (void)self;
    return is_greeting(frame) ? "the display insists on an encrypted connection; switch Secured "
                                "Protocol off in its menu"
                              : NULL;
}

static const struct wire_methods methods = {
    .build = build,
    .parse = parse,
    .judge = judge,
    .explain_refusal = explain_refusal,
    .explain_obstacle = explain_obstacle,
};

const struct wire_format wire_mdc = {
    .name = "mdc",
    .methods = &methods,
    .lowest_address = 0,
    .highest_address = UINT8_MAX, /* some older models take FF for their ID 0 */
    .broadcast_address = BROADCAST_ADDRESS,
    .data_max = FRAME_DATA_MAX,
    .has_checksum = true,
};
