/* Sharp/NEC "External Control": hex digits between control characters.
 *
 *     01 | '0' | to | from | type | length, two hex digits | 02 | message | 03 | XOR | CR
 *
 *     C  read a parameter    code          D  its report           result code kind maximum value
 *     E  write a parameter   code value    F  its acknowledgement  the same
 *     A  command             code data     B  its reply            see `commands`; or BE, "later"
 *
 * The controller is '0' and a display is 40 + its address. The length counts 02 to 03, and the XOR
 * covers '0' to 03. The XOR can be any byte, CR too, so only the length ends a frame.
 */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "codecs/wire.h"

enum {
    TO_AT = 2,
    FROM_AT = 3,
    TYPE_AT = 4,
    LENGTH_AT = 5,
    MESSAGE_AT = 8,
    TRAILER_SIZE = 3,
    MESSAGE_MAX = 253,
    PARAMETER_REPLY_LENGTH = 16,
    VALUE_SIZE = 2,
    DATA_MAX = 32,
    ADDRESS_BASE = 0x40,
    ADDRESS_MAX = 100,
    FIRST_COMMAND = 0x10000, /* above every parameter; a command's code adds its row to this */
};

/* Commands follow no one layout. "rr" is where a reply has its result, which is 00 for success. */
static const struct command {
    const char *request;
    const char *reply;
    size_t echoed; /* bytes of a write that its acknowledgement repeats; 0 for a read */
    bool is_plain; /* the reply's data is characters rather than hex pairs */
} commands[] = {
    {.request = "01D6", .reply = "02rrD6"},
    {.request = "B1", .reply = "A1"},
    {.request = "C203D6", .reply = "rrC203D6", .echoed = 2},
    {.request = "C210", .reply = "C310", .echoed = 2},
    {.request = "C211", .reply = "C311"},
    {.request = "C212", .reply = "C312rr", .echoed = 7},
    {.request = "C216", .reply = "C316"},
    {.request = "C217", .reply = "C317"},
    {.request = "C22A02", .reply = "C32Arr0204"},
    {.request = "C22A45", .reply = "C32Arr4504"},
    {.request = "CA0200", .reply = "CB02rr00", .is_plain = true},
};

static const struct command *command_of(uint32_t code)
{
    return code - FIRST_COMMAND < ARRAY_LENGTH(commands) ? &commands[code - FIRST_COMMAND] : NULL;
}

static bool parse_code(const char *text, uint32_t *code)
{
    for (size_t i = 0; i < ARRAY_LENGTH(commands); i++) {
        *code = FIRST_COMMAND + (uint32_t)i;
        if (strncasecmp(text, "A ", 2) == 0 && strcasecmp(text + 2, commands[i].request) == 0)
            return true;
    }
    return strlen(text) == 4 && wire_code_from_hex(text, UINT16_MAX, code);
}

static unsigned value_in(const struct data *data)
{
    return data->length == VALUE_SIZE ? (unsigned)data->bytes[0] << 8 | data->bytes[1] : 0;
}

/* These two return the frame's type letter, or 0. */
static char spell_parameter(const struct frame *frame, char message[MESSAGE_MAX])
{
    const bool is_refusal = frame->type == FRAME_REFUSAL;
    const bool has_value = frame->data.length == VALUE_SIZE;

    if (frame->type == FRAME_READ) {
        text_format(message, MESSAGE_MAX, "%04X", frame->code);
        return frame->data.length == 0 ? 'C' : 0;
    }
    if (!has_value && !is_refusal)
        return 0;
    if (frame->type == FRAME_WRITE) {
        text_format(message, MESSAGE_MAX, "%04X%04X", frame->code, value_in(&frame->data));
        return 'E';
    }
    text_format(message, MESSAGE_MAX, "%02X%04X00%04X%04X", is_refusal, frame->code,
                frame->data.maximum, value_in(&frame->data));
    return frame->type == FRAME_REPORT || !has_value ? 'D' : 'F';
}

static char spell_command(const struct frame *frame, char message[MESSAGE_MAX])
{
    const struct command *command = command_of(frame->code);
    const bool is_request = frame_is_request(frame);

    if (frame->type == FRAME_REFUSAL && !(command && strstr(command->reply, "rr"))) {
        text_copy(message, MESSAGE_MAX, "BE");
        return 'B';
    }
    if (!command || (is_request && (frame->type == FRAME_WRITE) != (command->echoed > 0)))
        return 0;
    text_copy(message, MESSAGE_MAX, is_request ? command->request : command->reply);

    char *result = strstr(message, "rr");
    if (result) {
        result[0] = '0';
        result[1] = frame->type == FRAME_REFUSAL ? '1' : '0';
    }
    for (size_t i = 0; i < frame->data.length; i++)
        text_append(message, MESSAGE_MAX, command->is_plain ? "%c" : "%02X", frame->data.bytes[i]);
    return is_request ? 'A' : 'B';
}

static size_t build(const struct frame *frame, uint8_t output[FRAME_SIZE_MAX])
{
    char message[MESSAGE_MAX];

    if (frame->type == FRAME_REQUEST || frame->address < 1 || frame->address > ADDRESS_MAX ||
        frame->data.length > DATA_MAX)
        return 0;

    const int type = frame->code < FIRST_COMMAND ? spell_parameter(frame, message)
                                                 : spell_command(frame, message);
    if (!type)
        return 0;

    const size_t check_at = MESSAGE_AT + strlen(message) + 1;
    text_format((char *)output, FRAME_SIZE_MAX, "\001000%c%02zX\002%s\003", type,
                strlen(message) + 2, message);
    output[frame_is_request(frame) ? TO_AT : FROM_AT] = (uint8_t)(ADDRESS_BASE + frame->address);
    output[check_at] = wire_xor(output + 1, check_at - 1);
    output[check_at + 1] = '\r';
    return check_at + 2;
}

/* Returns -1 unless all of the digits are hex. */
static int hex_at(const uint8_t *digits, size_t count)
{
    int number = 0;
    for (size_t i = 0; i < count; i++) {
        if (!isxdigit(digits[i]))
            return -1;
        number = number * 16 + (isdigit(digits[i]) ? digits[i] - '0' : toupper(digits[i]) - 55);
    }
    return number;
}

static bool take_data(struct bytes message, size_t start, bool is_plain, struct data *data)
{
    const size_t step = is_plain ? 1 : 2;
    size_t at = start;

    for (; at + step <= message.length; at += step) {
        const int byte = is_plain ? message.data[at] : hex_at(message.data + at, step);
        if (byte < 0)
            return false;
        if (data->length < DATA_MAX)
            data->bytes[data->length++] = (uint8_t)byte;
    }
    return at == message.length;
}

static bool take_parameter(uint8_t type, struct bytes message, struct frame *frame)
{
    const bool is_request = type == 'C' || type == 'E';
    const size_t request_length = type == 'C' ? 4 : 8;
    struct data all = {0};

    if (message.length != (is_request ? request_length : PARAMETER_REPLY_LENGTH) ||
        !take_data(message, 0, false, &all))
        return false;
    frame->code = (uint32_t)hex_at(message.data + (is_request ? 0 : 2), 4);
    if (is_request)
        frame->type = type == 'C' ? FRAME_READ : FRAME_WRITE;
    else if (all.bytes[0] != 0)
        frame->type = FRAME_REFUSAL;
    else
        frame->type = type == 'D' ? FRAME_REPORT : FRAME_ACKNOWLEDGEMENT;
    frame->data.maximum = is_request ? 0 : (uint16_t)hex_at(message.data + 8, 4);
    return type == 'C' || (type == 'D' && frame->type == FRAME_REFUSAL) ||
           take_data(message, message.length - 4, false, &frame->data);
}

static bool starts_as(struct bytes message, const char *shape, bool *has_failed)
{
    *has_failed = false;
    for (size_t i = 0; shape[i]; i++) {
        if (i == message.length || (shape[i] != 'r' && shape[i] != toupper(message.data[i])))
            return false;
        *has_failed = *has_failed || (shape[i] == 'r' && message.data[i] != '0');
    }
    return true;
}

/* A command that is not in the table makes a good frame without a code. */
static bool take_command(bool is_request, struct bytes message, struct frame *frame)
{
    bool has_failed = false;

    frame->type = is_request ? FRAME_REQUEST : FRAME_REPORT;
    if (!is_request && message.length == 2 && starts_as(message, "BE", &has_failed))
        frame->type = FRAME_REFUSAL;
    for (size_t i = 0; i < ARRAY_LENGTH(commands); i++) {
        const struct command *command = &commands[i];
        const char *shape = is_request ? command->request : command->reply;

        if (!starts_as(message, shape, &has_failed))
            continue;
        frame->code = FIRST_COMMAND + (uint32_t)i;
        if (is_request)
            frame->type = command->echoed ? FRAME_WRITE : FRAME_READ;
        else if (has_failed || command->echoed)
            frame->type = has_failed ? FRAME_REFUSAL : FRAME_ACKNOWLEDGEMENT;
        return take_data(message, strlen(shape), command->is_plain, &frame->data);
    }
    return true;
}

/* Checks the header as far as it has come. In the shape, "?" is any byte and "x" a hex digit. */
static bool may_be_header(struct bytes input)
{
    static const char shape[] = "\0010???xx\002";

    for (size_t i = 0; i < MESSAGE_AT && i < input.length; i++) {
        if (shape[i] == 'x' ? !isxdigit(input.data[i])
                            : shape[i] != '?' && (uint8_t)shape[i] != input.data[i])
            return false;
    }
    return input.length <= TYPE_AT || (input.data[TYPE_AT] >= 'A' && input.data[TYPE_AT] <= 'F');
}

static enum frame_status parse(struct bytes input, struct parse_context context,
                               struct frame *frame, size_t *length)
{
    (void)context;
    if (!may_be_header(input))
        return FRAME_INVALID;
    if (input.length < MESSAGE_AT)
        return FRAME_INCOMPLETE;

    const uint8_t type = input.data[TYPE_AT];
    const bool is_request = type == 'A' || type == 'C' || type == 'E';
    const unsigned address = (unsigned)input.data[is_request ? TO_AT : FROM_AT] - ADDRESS_BASE;
    const size_t stated = (size_t)hex_at(input.data + LENGTH_AT, 2);

    if (stated < 4 || input.data[is_request ? FROM_AT : TO_AT] != '0')
        return FRAME_INVALID;

    const struct bytes message = {input.data + MESSAGE_AT, stated - 2};
    const size_t end = MESSAGE_AT + message.length;

    /* A start byte inside the message shows at once that this frame was cut short. */
    for (size_t i = MESSAGE_AT; i < end && i < input.length; i++) {
        if (input.data[i] == 1)
            return FRAME_DAMAGED;
    }
    if (input.length < end + TRAILER_SIZE)
        return FRAME_INCOMPLETE;
    if (input.data[end] != 3 || input.data[end + 1] != wire_xor(input.data + 1, end) ||
        input.data[end + 2] != '\r')
        return FRAME_DAMAGED;
    *frame = (struct frame){.address = address <= ADDRESS_MAX ? address : FRAME_NO_ADDRESS,
                            .code = FRAME_NO_CODE};
    *length = end + TRAILER_SIZE;

    const bool is_whole = type <= 'B' ? take_command(is_request, message, frame)
                                      : take_parameter(type, message, frame);
    return is_whole ? FRAME_COMPLETE : FRAME_DAMAGED;
}

/* An acknowledgement repeats what was asked for, even if the display cannot take it. */
static bool is_too_high(const struct frame *reply)
{
    return reply->data.maximum > 0 && value_in(&reply->data) > reply->data.maximum;
}

static enum verdict judge(const struct frame *request, const struct frame *reply)
{
    if (reply->address != request->address)
        return VERDICT_UNRELATED;
    if (reply->type == FRAME_REFUSAL && reply->code == FRAME_NO_CODE)
        return VERDICT_NOT_NOW;
    if (reply->code != request->code)
        return VERDICT_UNRELATED;
    if (reply->type == FRAME_REFUSAL)
        return VERDICT_REFUSED;
    if (request->type == FRAME_READ)
        return reply->type == FRAME_REPORT ? VERDICT_ANSWERED : VERDICT_UNRELATED;
    if (reply->type != FRAME_ACKNOWLEDGEMENT)
        return VERDICT_UNRELATED;
    return is_too_high(reply) ? VERDICT_REFUSED : VERDICT_ANSWERED;
}

static struct frame answer(const struct frame *request, enum frame_type type)
{
    const struct command *command = command_of(request->code);
    struct frame reply = *request;

    reply.type = type;
    if (command && reply.data.length > command->echoed)
        reply.data.length = command->echoed;
    return reply;
}

static struct frame acknowledge(const struct frame *request)
{
    return answer(request, FRAME_ACKNOWLEDGEMENT);
}

static struct frame refuse(const struct frame *request)
{
    return answer(request, FRAME_REFUSAL);
}

static const char *explain_refusal(const struct frame *reply)
{
    if (reply->code == FRAME_NO_CODE)
        return "it is busy, or does not know the command";
    return is_too_high(reply) ? "the value is above its maximum" : NULL;
}

const struct wire_format wire_nec = {
    .name = "nec",
    .lowest_address = 1,
    .highest_address = ADDRESS_MAX,
    .broadcast_address = FRAME_NO_ADDRESS,
    .data_max = DATA_MAX,
    .has_checksum = true,
    .parse_code = parse_code,
    .code_form = "four hex digits, or A and a known command as in \"A 01D6\"",
    .build = build,
    .parse = parse,
    .judge = judge,
    .acknowledge = acknowledge,
    .refuse = refuse,
    .explain_refusal = explain_refusal,
};
