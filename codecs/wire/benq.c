/* Mostly ASCII frames with a length and no checksum.
 *
 *     read, write, report      '0' + length | two digits of address | g, s or r | code | data | CR
 *     acknowledgement, refusal          '4' | two digits of address | + or -                  | CR
 *     the same, bare                                                  + or -                  | CR
 *
 * The length leaves out the CR. Data may be raw bytes, CR among them, so only the length ends a
 * frame. The fallback spelling gives a frame with five digits of data the length of one with three.
 */
#include <ctype.h>
#include <string.h>

#include "codecs/wire.h"

enum {
    END = '\r',
    ADDRESS_AT = 1,
    TYPE_AT = 3,
    CODE_AT = 4,
    DATA_AT = 5,
    STATUS_LENGTH = 4,
    BARE_SIZE = 2,
    USUAL_DATA_LENGTH = 3,
    FALLBACK_DATA_LENGTH = 5,
    DATA_MAX = 40,
    ADDRESS_MAX = 99,
};

static const uint8_t type_letters[] = {
    [FRAME_READ] = 'g',    [FRAME_WRITE] = 's',           [FRAME_REPORT] = 'r',
    [FRAME_REFUSAL] = '-', [FRAME_ACKNOWLEDGEMENT] = '+',
};

static bool find_type(uint8_t letter, enum frame_type *type)
{
    const uint8_t *found = letter ? memchr(type_letters, letter, sizeof(type_letters)) : NULL;
    if (found)
        *type = (enum frame_type)(found - type_letters);
    return found != NULL;
}

static bool is_status(enum frame_type type)
{
    return type == FRAME_ACKNOWLEDGEMENT || type == FRAME_REFUSAL;
}

static bool can_carry(const struct frame *frame)
{
    if (frame->type == FRAME_REQUEST || frame->type == FRAME_GREETING ||
        frame->address > ADDRESS_MAX)
        return false;
    return is_status(frame->type) ||
           (frame->code <= UINT8_MAX && frame->data.length >= USUAL_DATA_LENGTH &&
            frame->data.length <= DATA_MAX);
}

static size_t build(const struct wire_format *self, const struct frame *frame,
                    uint8_t output[FRAME_SIZE_MAX])
{
    (void)self;
    if (is_status(frame->type) && frame->address == FRAME_NO_ADDRESS) {
        output[0] = type_letters[frame->type];
        output[1] = END;
        return BARE_SIZE;
    }
    if (!can_carry(frame))
        return 0;

    size_t length = STATUS_LENGTH;
    output[ADDRESS_AT] = (uint8_t)('0' + frame->address / 10);
    output[ADDRESS_AT + 1] = (uint8_t)('0' + frame->address % 10);
    output[TYPE_AT] = type_letters[frame->type];
    if (!is_status(frame->type)) {
        output[CODE_AT] = (uint8_t)frame->code;
        memcpy(output + DATA_AT, frame->data.bytes, frame->data.length);
        length = DATA_AT + frame->data.length;
    }
    const bool understates = frame->is_fallback && length == DATA_AT + FALLBACK_DATA_LENGTH;
    output[0] = (uint8_t)('0' + (understates ? DATA_AT + USUAL_DATA_LENGTH : length));
    output[length] = END;
    return length + 1;
}

static enum frame_status parse_bare(struct bytes input, enum frame_type type, struct frame *frame,
                                    size_t *length)
{
    if (input.length < BARE_SIZE)
        return FRAME_INCOMPLETE;
    if (input.data[1] != END)
        return FRAME_INVALID;
    *frame = (struct frame){.type = type, .address = FRAME_NO_ADDRESS, .code = FRAME_NO_CODE};
    *length = BARE_SIZE;
    return FRAME_COMPLETE;
}

/* Checks the length, the address and the type, as far as they have come. */
static enum frame_status parse_header(struct bytes input, enum frame_type *type)
{
    const int stated = input.data[0] - '0';
    const bool has_data = stated >= DATA_AT + USUAL_DATA_LENGTH && stated <= DATA_AT + DATA_MAX;
    if (!has_data && stated != STATUS_LENGTH)
        return FRAME_INVALID;
    for (size_t i = ADDRESS_AT; i < TYPE_AT && i < input.length; i++) {
        if (!isdigit(input.data[i]))
            return FRAME_INVALID;
    }
    if (input.length <= TYPE_AT)
        return FRAME_INCOMPLETE;
    if (!find_type(input.data[TYPE_AT], type) || is_status(*type) == has_data)
        return FRAME_INVALID;
    return FRAME_COMPLETE;
}

/* Whether digits run on where a frame of the usual length should have ended. */
static bool is_understated(struct bytes input)
{
    const size_t usual_end = DATA_AT + USUAL_DATA_LENGTH;
    if (input.data[0] != '0' + usual_end || input.length <= usual_end)
        return false;
    for (size_t i = usual_end; i < DATA_AT + FALLBACK_DATA_LENGTH && i < input.length; i++) {
        if (!isdigit(input.data[i]))
            return false;
    }
    return true;
}

/* Whether the CR at `end` belongs to a later frame, which happened to fill up one that was cut. */
static bool ends_with_other_frame(const uint8_t *bytes, size_t end)
{
    for (size_t start = CODE_AT; start + STATUS_LENGTH <= end; start++) {
        const struct bytes tail = {.data = bytes + start, .length = end - start};
        enum frame_type type = FRAME_REPORT;
        if (tail.data[0] == '0' + tail.length && parse_header(tail, &type) == FRAME_COMPLETE)
            return true;
    }
    return false;
}

static enum frame_status parse(const struct wire_format *self, struct bytes input,
                               struct parse_context context, struct frame *frame, size_t *length)
{
    (void)self;
    (void)context;
    if (input.length == 0)
        return FRAME_INCOMPLETE;

    enum frame_type type = FRAME_REPORT;
    if (find_type(input.data[0], &type) && is_status(type))
        return parse_bare(input, type, frame, length);

    const enum frame_status status = parse_header(input, &type);
    if (status != FRAME_COMPLETE)
        return status;

    const bool is_fallback = is_understated(input);
    const size_t end = is_fallback ? DATA_AT + FALLBACK_DATA_LENGTH : (size_t)input.data[0] - '0';
    if (input.length <= end)
        return FRAME_INCOMPLETE;
    if (input.data[end] != END || ends_with_other_frame(input.data, end))
        return FRAME_DAMAGED;

    *frame = (struct frame){
        .type = type,
        .address = (input.data[ADDRESS_AT] - '0') * 10U + (input.data[ADDRESS_AT + 1] - '0'),
        .code = FRAME_NO_CODE,
        .is_fallback = is_fallback,
    };
    if (!is_status(type)) {
        frame->code = input.data[CODE_AT];
        frame->data.length = end - DATA_AT;
        memcpy(frame->data.bytes, input.data + DATA_AT, frame->data.length);
    }
    *length = end + 1;
    return FRAME_COMPLETE;
}

static enum verdict judge(const struct wire_format *self, const struct frame *request,
                          const struct frame *reply)
{
    (void)self;
    if (reply->address != request->address && reply->address != FRAME_NO_ADDRESS)
        return VERDICT_UNRELATED;
    if (reply->type == FRAME_REFUSAL)
        return VERDICT_REFUSED;

    const bool answers = request->type == FRAME_READ
                             ? reply->type == FRAME_REPORT && reply->code == request->code
                             : reply->type == FRAME_ACKNOWLEDGEMENT;
    return answers ? VERDICT_ANSWERED : VERDICT_UNRELATED;
}

static enum retry advise_retry(const struct wire_format *self, const struct frame *request,
                               const struct frame *refusal)
{
    (void)self;
    return refusal && !request->is_fallback && request->data.length == FALLBACK_DATA_LENGTH
               ? RETRY_RESPELT
               : RETRY_NONE;
}

static const struct wire_methods methods = {
    .build = build,
    .parse = parse,
    .judge = judge,
    .advise_retry = advise_retry,
};

const struct wire_format wire_benq = {
    .name = "benq",
    .methods = &methods,
    .lowest_address = 1,
    .highest_address = 98,
    .broadcast_address = FRAME_NO_ADDRESS,
    .data_max = DATA_MAX,
    .notices = NOTICES_UNMARKED,
};
