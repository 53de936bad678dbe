/* Binary frames that start with their size, and look the same in both directions.
 *
 *     size | address | group | code | data... | XOR of all before
 *
 * The size counts the whole frame. Requests go to group 00, and a reply has the display's own
 * group. Only the code tells a read from a write. A write is answered, and any request is refused,
 * with one status byte under code 00.
 *
 * Old displays, and those whose Group ID is Off, leave out the group. A frame does not say which
 * kind it is, so each is a format of its own; `code_at` tells them apart here.
 *
 * With no start byte and a weak check, noise and the tails of frames can pass for a frame. So the
 * header that the open request calls for wins over any other frame that it lies in.
 */
#include <string.h>

#include "codecs/wire.h"

enum {
    ADDRESS_AT = 1,
    GROUP_AT = 2,
    CODE_AT = 3,
    CODE_AT_WITHOUT_GROUP = 2,
    CODE_AND_CHECK_SIZE = 2,
    DATA_MAX = 40,

    BROADCAST_ADDRESS = 0,
    REQUEST_GROUP = 0,
    USUAL_GROUP = 1,
    STATUS_CODE = 0,

    STATUS_DONE = 0x06,
    STATUS_NOT_UNDERSTOOD = 0x15,
    STATUS_NOT_AVAILABLE = 0x18,
    POWER_OFF = 1,
    POWER_ON = 2,
};

static struct frame status_frame(unsigned address, uint8_t status)
{
    return wire_status_frame(address, status, status == STATUS_DONE);
}

static size_t build_at(size_t code_at, const struct frame *frame, uint8_t output[FRAME_SIZE_MAX])
{
    const bool is_status = frame->type == FRAME_ACKNOWLEDGEMENT || frame->type == FRAME_REFUSAL;
    const uint32_t code = is_status ? STATUS_CODE : frame->code;
    const size_t size = code_at + CODE_AND_CHECK_SIZE + frame->data.length;

    if (frame->address > UINT8_MAX || code > UINT8_MAX || frame->data.length > DATA_MAX)
        return 0;
    output[0] = (uint8_t)size;
    output[ADDRESS_AT] = (uint8_t)frame->address;
    output[GROUP_AT] = frame_is_request(frame) ? REQUEST_GROUP : USUAL_GROUP;
    output[code_at] = (uint8_t)code;
    memcpy(output + code_at + 1, frame->data.bytes, frame->data.length);
    output[size - 1] = wire_xor(output, size - 1);
    return size;
}

static bool is_size(size_t code_at, uint8_t byte)
{
    return byte >= code_at + CODE_AND_CHECK_SIZE &&
           byte <= code_at + CODE_AND_CHECK_SIZE + DATA_MAX;
}

static bool is_expected(size_t code_at, const uint8_t *header, const struct frame *request)
{
    const bool is_status =
        header[code_at] == STATUS_CODE && header[0] == code_at + CODE_AND_CHECK_SIZE + 1;

    return is_size(code_at, header[0]) && header[ADDRESS_AT] == request->address &&
           (is_status || header[code_at] == request->code);
}

/* Whether the frame at the start is not the awaited one, and the awaited header lies inside it. */
static bool hides_expected(size_t code_at, struct bytes input, const struct frame *request)
{
    for (size_t at = 0; at + code_at < input.length && at + code_at < input.data[0]; at++) {
        if (is_expected(code_at, input.data + at, request))
            return at > 0;
    }
    return false;
}

/* A display ignores other groups' requests, and nothing replies from the broadcast address. */
static bool is_header_plausible(size_t code_at, struct bytes input, struct parse_context context)
{
    const bool names_a_group =
        code_at == CODE_AT && input.length > GROUP_AT && input.data[GROUP_AT] != REQUEST_GROUP;

    if (!is_size(code_at, input.data[0]))
        return false;
    if (names_a_group &&
        (context.side == SIDE_DISPLAY || input.data[ADDRESS_AT] == BROADCAST_ADDRESS))
        return false;
    return context.side == SIDE_DISPLAY || !context.request ||
           !hides_expected(code_at, input, context.request);
}

static bool is_echo(size_t code_at, struct bytes bytes, const struct frame *request)
{
    uint8_t sent[FRAME_SIZE_MAX];

    if (bytes.data[ADDRESS_AT] == BROADCAST_ADDRESS)
        return true;
    return request && build_at(code_at, request, sent) == bytes.length &&
           memcmp(sent, bytes.data, bytes.length) == 0;
}

static enum frame_status parse_at(size_t code_at, struct bytes input, struct parse_context context,
                                  struct frame *frame, size_t *length)
{
    if (input.length == 0)
        return FRAME_INCOMPLETE;
    if (!is_header_plausible(code_at, input, context))
        return FRAME_INVALID;

    const size_t size = input.data[0];

    if (input.length < size)
        return FRAME_INCOMPLETE;
    if (wire_xor(input.data, size) != 0)
        return context.request && is_expected(code_at, input.data, context.request) ? FRAME_DAMAGED
                                                                                    : FRAME_INVALID;

    const bool is_request = context.side == SIDE_DISPLAY ||
                            is_echo(code_at, (struct bytes){input.data, size}, context.request);

    *frame = (struct frame){
        .type = is_request ? FRAME_REQUEST : FRAME_REPORT,
        .address = input.data[ADDRESS_AT],
        .code = input.data[code_at],
        .data = {.length = size - code_at - CODE_AND_CHECK_SIZE},
    };
    memcpy(frame->data.bytes, input.data + code_at + 1, frame->data.length);
    if (!is_request && frame->code == STATUS_CODE && frame->data.length == 1)
        *frame = status_frame(frame->address, frame->data.bytes[0]);
    *length = size;
    return FRAME_COMPLETE;
}

static size_t code_at_in(const struct wire_format *self)
{
    return *(const size_t *)self->parameters;
}

static size_t build(const struct wire_format *self, const struct frame *frame,
                    uint8_t output[FRAME_SIZE_MAX])
{
    return build_at(frame->is_fallback ? CODE_AT_WITHOUT_GROUP : code_at_in(self), frame, output);
}

static enum frame_status parse(const struct wire_format *self, struct bytes input,
                               struct parse_context context, struct frame *frame, size_t *length)
{
    return parse_at(code_at_in(self), input, context, frame, length);
}

static enum verdict judge(const struct wire_format *self, const struct frame *request,
                          const struct frame *reply)
{
    (void)self;
    if (request->address == BROADCAST_ADDRESS || reply->address != request->address)
        return VERDICT_UNRELATED;

    /* The editions of the specification swap the meanings of the two refusals. */
    if (reply->type == FRAME_REFUSAL)
        return VERDICT_REFUSED;
    if (request->type == FRAME_READ ? reply->type == FRAME_REPORT && reply->code == request->code
                                    : reply->type == FRAME_ACKNOWLEDGEMENT)
        return VERDICT_ANSWERED;
    return VERDICT_UNRELATED;
}

/* A display that leaves out the group ignores a request that has one. */
static enum retry advise_retry(const struct wire_format *self, const struct frame *request,
                               const struct frame *refusal)
{
    return code_at_in(self) == CODE_AT && !refusal && !request->is_fallback ? RETRY_RESPELT
                                                                            : RETRY_NONE;
}

/* Without the group, a power report or a refusal parses as a report without data: the one byte of
 * data stands where the code should. No display with the group sends such a report. */
static const char *explain_obstacle(const struct wire_format *self, const struct frame *frame)
{
    const bool lacks_group =
        code_at_in(self) == CODE_AT && frame->type == FRAME_REPORT && frame->data.length == 0 &&
        (frame->code == POWER_OFF || frame->code == POWER_ON ||
         frame->code == STATUS_NOT_UNDERSTOOD || frame->code == STATUS_NOT_AVAILABLE);

    return lacks_group ? "the display leaves out SICP's group byte; set Group ID to 1 in its menu, "
                         "or extend its profile with \"wire: sicp-no-group\""
                       : NULL;
}

static const struct wire_methods methods = {
    .build = build,
    .parse = parse,
    .judge = judge,
    .advise_retry = advise_retry,
    .explain_obstacle = explain_obstacle,
};

const struct wire_format wire_sicp = {
    .name = "sicp",
    .methods = &methods,
    .parameters = &(const size_t){CODE_AT},
    .has_checksum = true,
    .lowest_address = 1,
    .highest_address = UINT8_MAX,
    .broadcast_address = BROADCAST_ADDRESS,
    .data_max = DATA_MAX,
};

/* No source says that such a display obeys a broadcast. */
const struct wire_format wire_sicp_no_group = {
    .name = "sicp-no-group",
    .methods = &methods,
    .parameters = &(const size_t){CODE_AT_WITHOUT_GROUP},
    .examples_wire = &wire_sicp,
    .has_checksum = true,
    .lowest_address = 1,
    .highest_address = UINT8_MAX,
    .broadcast_address = FRAME_NO_ADDRESS,
    .data_max = DATA_MAX,
};
