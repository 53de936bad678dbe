/* HDMI-CEC: whole messages of at most 16 bytes, with no length and no checksum.
 *
 *     sender and receiver, a digit each | opcode | operands               40 8F, then 04 90 01
 *
 * The TV is 0, the gateway 4, a sound bar 5, and F is everyone. A code is the first two bytes of
 * the gateway's request. A reply gets the code of the question that it answers, and an announcement
 * that of the write with the same effect. The transport hands up a lone 04 for a write that the
 * bus has acknowledged.
 */
#include "codecs/cec.h"

#include <linux/cec.h>
#include <string.h>

#include "base/array.h"

enum {
    OPERANDS_AT = 2,
    OPERANDS_MAX = CEC_MAX_MSG_SIZE - OPERANDS_AT,
    OWN = CEC_FRAME_ADDRESS,
    EVERYONE = CEC_LOG_ADDR_BROADCAST,
    TO_TV = OWN << 4 | CEC_LOG_ADDR_TV,
    TO_SOUND_BAR = OWN << 4 | CEC_LOG_ADDR_AUDIOSYSTEM,
    TO_EVERYONE = OWN << 4 | EVERYONE,

    POWER = TO_TV << 8 | CEC_MSG_GIVE_DEVICE_POWER_STATUS,
    AUDIO = TO_SOUND_BAR << 8 | CEC_MSG_GIVE_AUDIO_STATUS,
    INPUT = TO_EVERYONE << 8 | CEC_MSG_ACTIVE_SOURCE,
    KEY = TO_TV << 8 | CEC_MSG_USER_CONTROL_PRESSED,
    MUTED = 0x80,
};

static const struct {
    uint8_t question;
    uint8_t answer;
} questions[] = {
    {CEC_MSG_GIVE_DEVICE_POWER_STATUS, CEC_MSG_REPORT_POWER_STATUS},
    {CEC_MSG_GIVE_DEVICE_VENDOR_ID, CEC_MSG_DEVICE_VENDOR_ID},
    {CEC_MSG_GIVE_OSD_NAME, CEC_MSG_SET_OSD_NAME},
    {CEC_MSG_GET_CEC_VERSION, CEC_MSG_CEC_VERSION},
    {CEC_MSG_GIVE_AUDIO_STATUS, CEC_MSG_REPORT_AUDIO_STATUS},
};

/* A status cannot be written as it is reported. Each of its values has a message of its own. */
static const struct status_write {
    uint32_t code;
    uint8_t value;
    uint8_t message[3];
    size_t length;
} status_writes[] = {
    {POWER, CEC_OP_POWER_STATUS_ON, {TO_TV, CEC_MSG_IMAGE_VIEW_ON}, 2},
    {POWER, CEC_OP_POWER_STATUS_STANDBY, {TO_TV, CEC_MSG_STANDBY}, 2},
    {AUDIO, MUTED, {TO_SOUND_BAR, CEC_MSG_USER_CONTROL_PRESSED, CEC_OP_UI_CMD_MUTE_FUNCTION}, 3},
    {AUDIO,
     0,
     {TO_SOUND_BAR, CEC_MSG_USER_CONTROL_PRESSED, CEC_OP_UI_CMD_RESTORE_VOLUME_FUNCTION},
     3},
};

uint8_t cec_answer_to(uint8_t opcode)
{
    for (size_t i = 0; i < ARRAY_LENGTH(questions); i++) {
        if (questions[i].question == opcode)
            return questions[i].answer;
    }
    return 0;
}

static uint8_t question_of(uint8_t answer)
{
    for (size_t i = 0; i < ARRAY_LENGTH(questions); i++) {
        if (questions[i].answer == answer)
            return questions[i].question;
    }
    return 0;
}

/* Not even a user's profile may send standby to every device. */
static enum code_status parse_code(const struct wire_format *self, const char *text, uint32_t *code)
{
    (void)self;
    return wire_code_from_hex(text, UINT16_MAX, code) && *code >> 12 == OWN &&
                   *code != (TO_EVERYONE << 8 | CEC_MSG_STANDBY)
               ? CODE_VALID
               : CODE_INVALID;
}

static size_t put(unsigned header, uint8_t opcode, const struct data *operands, uint8_t *output)
{
    output[0] = (uint8_t)header;
    output[1] = opcode;
    memcpy(output + OPERANDS_AT, operands->bytes, operands->length);
    return OPERANDS_AT + operands->length;
}

static size_t build_write(const struct frame *frame, uint8_t *output)
{
    if (!cec_answer_to((uint8_t)frame->code))
        return put(frame->code >> 8, (uint8_t)frame->code, &frame->data, output);
    for (size_t i = 0; i < ARRAY_LENGTH(status_writes); i++) {
        const struct status_write *write = &status_writes[i];

        if (write->code == frame->code && write->value == frame->data.bytes[0]) {
            memcpy(output, write->message, write->length);
            return write->length;
        }
    }
    return 0;
}

/* As a TV announces it. */
static size_t build_notice(const struct frame *frame, uint8_t *output)
{
    if (frame->code == POWER && frame->data.bytes[0] == CEC_OP_POWER_STATUS_STANDBY)
        return put(EVERYONE, CEC_MSG_STANDBY, &(struct data){0}, output);
    if (frame->code == POWER)
        return put(EVERYONE, CEC_MSG_REPORT_POWER_STATUS, &frame->data, output);
    if (frame->code == INPUT)
        return put(EVERYONE, CEC_MSG_SET_STREAM_PATH, &frame->data, output);
    return frame->code == KEY ? put(OWN, CEC_MSG_USER_CONTROL_PRESSED, &frame->data, output) : 0;
}

static size_t build(const struct wire_format *self, const struct frame *frame,
                    uint8_t output[FRAME_SIZE_MAX])
{
    const uint8_t opcode = (uint8_t)frame->code;
    const uint8_t answer = cec_answer_to(opcode);
    const unsigned from_peer = (frame->code >> 8 & 0xF) << 4;
    const struct data abort = {.bytes = {opcode, frame->data.bytes[0]}, .length = 2};

    (void)self;
    if (frame->data.length > OPERANDS_MAX)
        return 0;
    switch (frame->type) {
    case FRAME_READ:
        return answer && !frame->data.length ? put(frame->code >> 8, opcode, &frame->data, output)
                                             : 0;
    case FRAME_WRITE:
        return build_write(frame, output);
    case FRAME_REPORT:
        return put(from_peer | (answer == CEC_MSG_DEVICE_VENDOR_ID ? EVERYONE : OWN), answer,
                   &frame->data, output);
    case FRAME_REFUSAL:
        return put(from_peer | OWN, CEC_MSG_FEATURE_ABORT, &abort, output);
    case FRAME_NOTICE:
        return build_notice(frame, output);
    case FRAME_ACKNOWLEDGEMENT:
        output[0] = OWN;
        return 1;
    default:
        return 0;
    }
}

static enum frame_status take(struct frame *frame, enum frame_type type, uint32_t code,
                              const uint8_t *data, size_t length)
{
    *frame = (struct frame){.type = type, .code = code, .data.length = length};
    memcpy(frame->data.bytes, data, length);
    return FRAME_COMPLETE;
}

/* The release of a key belongs to its press, and is no request of its own. Nor is standby for
 * every device, so that it cannot be sent as a raw frame. */
static enum frame_status take_request(struct bytes input, struct frame *frame)
{
    const uint8_t opcode = input.data[1];

    if (input.data[0] >> 4 != OWN || opcode == CEC_MSG_USER_CONTROL_RELEASED ||
        (input.data[0] == TO_EVERYONE && opcode == CEC_MSG_STANDBY))
        return FRAME_INVALID;
    for (size_t i = 0; i < ARRAY_LENGTH(status_writes); i++) {
        const struct status_write *write = &status_writes[i];

        if (input.length == write->length && memcmp(input.data, write->message, input.length) == 0)
            return take(frame, FRAME_WRITE, write->code, &write->value, 1);
    }
    return take(frame, cec_answer_to(opcode) ? FRAME_READ : FRAME_WRITE,
                (uint32_t)input.data[0] << 8 | opcode, input.data + OPERANDS_AT,
                input.length - OPERANDS_AT);
}

static enum frame_status take_reply(struct bytes input, struct frame *frame)
{
    static const uint8_t standby = CEC_OP_POWER_STATUS_STANDBY;
    const unsigned sender = input.data[0] >> 4;
    const uint32_t to_sender = (OWN << 4 | sender) << 8;
    const bool is_broadcast = (input.data[0] & 0xF) == EVERYONE;
    const uint8_t opcode = input.data[1];
    const uint8_t *operands = input.data + OPERANDS_AT;
    const size_t count = input.length - OPERANDS_AT;

    if (question_of(opcode) && count > 0)
        return take(frame, FRAME_REPORT, to_sender | question_of(opcode), operands, count);
    if (opcode == CEC_MSG_FEATURE_ABORT && count >= 2)
        return take(frame, FRAME_REFUSAL, to_sender | operands[0], operands + 1, 1);
    if (opcode == CEC_MSG_STANDBY && sender == CEC_LOG_ADDR_TV)
        return take(frame, FRAME_NOTICE, POWER, &standby, 1);
    if (opcode == CEC_MSG_USER_CONTROL_PRESSED && !is_broadcast && count >= 1)
        return take(frame, FRAME_NOTICE, KEY, operands, 1);
    if ((opcode == CEC_MSG_ACTIVE_SOURCE || opcode == CEC_MSG_SET_STREAM_PATH) && count >= 2)
        return take(frame, FRAME_NOTICE, INPUT, operands, 2);

    /* A switch behind the TV announces its own changes too, also while it is not shown. */
    if (opcode == CEC_MSG_ROUTING_CHANGE && sender == CEC_LOG_ADDR_TV && count >= 4)
        return take(frame, FRAME_NOTICE, INPUT, operands + 2, 2);
    return FRAME_INVALID;
}

static enum frame_status parse(const struct wire_format *self, struct bytes input,
                               struct parse_context context, struct frame *frame, size_t *length)
{
    (void)self;
    if (input.length == 0 || input.length > CEC_MAX_MSG_SIZE)
        return FRAME_INVALID;
    *length = input.length;
    if (input.length == 1)
        return take(frame, FRAME_ACKNOWLEDGEMENT, FRAME_NO_CODE, input.data, 0);
    return context.side == SIDE_DISPLAY ? take_request(input, frame) : take_reply(input, frame);
}

static enum verdict judge(const struct wire_format *self, const struct frame *request,
                          const struct frame *reply)
{
    (void)self;
    if (reply->type == FRAME_ACKNOWLEDGEMENT)
        return request->type == FRAME_WRITE ? VERDICT_ANSWERED : VERDICT_UNRELATED;

    /* An abort of a status write names another opcode, so only its sender can match. */
    if (reply->type == FRAME_REFUSAL && request->type == FRAME_WRITE)
        return reply->code >> 8 == request->code >> 8 ? VERDICT_REFUSED : VERDICT_UNRELATED;
    if (request->type != FRAME_READ || reply->code != request->code)
        return VERDICT_UNRELATED;
    if (reply->type == FRAME_REFUSAL)
        return reply->data.bytes[0] == CEC_OP_ABORT_INCORRECT_MODE ? VERDICT_NOT_NOW
                                                                   : VERDICT_REFUSED;
    return reply->type == FRAME_REPORT ? VERDICT_ANSWERED : VERDICT_UNRELATED;
}

static const char *explain_refusal(const struct wire_format *self, const struct frame *reply)
{
    (void)self;
    switch (reply->data.bytes[0]) {
    case CEC_OP_ABORT_UNRECOGNIZED_OP:
        return "it has no such function";
    case CEC_OP_ABORT_INCORRECT_MODE:
        return "it is in standby, or busy";
    case CEC_REASON_ABSENT:
        return "no sound bar is connected";
    default:
        return NULL;
    }
}

static const struct wire_methods methods = {
    .parse_code = parse_code,
    .build = build,
    .parse = parse,
    .judge = judge,
    .explain_refusal = explain_refusal,
};

const struct wire_format wire_cec = {
    .name = "cec",
    .methods = &methods,
    .code_form = "4, the receiver and the opcode, as in 408F, but never 4F36",
    .broadcast_address = FRAME_NO_ADDRESS,
    .data_max = OPERANDS_MAX,
    .notices = NOTICES_UNMARKED,
    .bus = BUS_CEC,
    .needs_read_back = true,
};
