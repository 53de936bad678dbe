/* PJLink: lines of text on TCP, with no address and no checksum.
 *
 *     read       % | class | four characters | space | ?                    | CR
 *     write      % | class | four characters | space | value                | CR
 *     reply      % | class | four characters | =     | value, OK or ERR1-4  | CR
 *     greeting   "PJLINK " | text                                           | CR
 *
 * Devices depart from that. Letters come in either case, a reply may name another class, a value
 * may have spaces round it, a line may end in LF, and stray zero bytes occur. Some reject a
 * password with a reply, "%1POWR=ERRA", which is parsed as the greeting "PJLINK ERRA". The login
 * reads the greetings.
 */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "codecs/login.h"
#include "codecs/wire.h"

#define GREETING "PJLINK "

enum {
    END = '\r',
    CODE_LENGTH = 5,
    HEADER_LENGTH = 7,
    CODE_BITS = 6,                                        /* for each character, counted from '0' */
    NAME_MASK = (1 << (CODE_LENGTH - 1) * CODE_BITS) - 1, /* a code without its class */
    DATA_MAX = FRAME_DATA_MAX - 1,
};

static bool take_code(const char *text, uint32_t *code)
{
    *code = 0;
    for (size_t i = 0; i < CODE_LENGTH; i++) {
        if (!isalnum((unsigned char)text[i]))
            return false;
        *code = *code << CODE_BITS | (uint32_t)(toupper((unsigned char)text[i]) - '0');
    }
    return isdigit((unsigned char)text[0]) && !text[CODE_LENGTH];
}

static enum code_status parse_code(const struct wire_format *self, const char *text, uint32_t *code)
{
    (void)self;
    return take_code(text, code) ? CODE_VALID : CODE_INVALID;
}

static size_t build(const struct wire_format *self, const struct frame *frame,
                    uint8_t output[FRAME_SIZE_MAX])
{
    (void)self;
    const struct data *data = &frame->data;
    char header[HEADER_LENGTH + 1] = GREETING;

    if (frame->type == FRAME_REQUEST || data->length > DATA_MAX ||
        memchr(data->bytes, END, data->length) || memchr(data->bytes, '\n', data->length))
        return 0;
    if (frame->type != FRAME_GREETING) {
        header[0] = '%';
        for (size_t i = 0; i < CODE_LENGTH; i++)
            header[CODE_LENGTH - i] = (char)('0' + (frame->code >> i * CODE_BITS) % 64);
        header[HEADER_LENGTH - 1] = frame_is_request(frame) ? ' ' : '=';
    }
    text_format((char *)output, FRAME_SIZE_MAX, "%s%s%s%.*s\r", header,
                frame->type == FRAME_READ ? "?" : "",
                frame->type == FRAME_ACKNOWLEDGEMENT ? "OK" : "", (int)data->length,
                (const char *)data->bytes);
    return strlen((const char *)output);
}

static bool fits_header(const char *line, size_t at)
{
    const unsigned char byte = (unsigned char)line[at];

    if (line[0] != '%')
        return toupper(byte) == GREETING[at];
    if (at == HEADER_LENGTH - 1)
        return byte == ' ' || byte == '=';
    return at == 0 || (at == 1 ? isdigit(byte) : isalnum(byte));
}

static enum frame_type type_of(const char *line, const char *value)
{
    if (line[0] != '%')
        return FRAME_GREETING;
    if (line[HEADER_LENGTH - 1] == ' ')
        return *value == '?' ? FRAME_READ : FRAME_WRITE;
    if (strcasecmp(value, "OK") == 0)
        return FRAME_ACKNOWLEDGEMENT;
    if (strcasecmp(value, "ERRA") == 0)
        return FRAME_GREETING;
    if (strlen(value) == 4 && strncasecmp(value, "ERR", 3) == 0 && isdigit((unsigned char)value[3]))
        return FRAME_REFUSAL;
    return FRAME_REPORT;
}

static void take_line(char *line, struct frame *frame)
{
    char *value = line + HEADER_LENGTH;

    if (line[HEADER_LENGTH - 1] == '=')
        value = text_trim(value);
    *frame = (struct frame){.type = type_of(line, value), .code = FRAME_NO_CODE};
    line[HEADER_LENGTH - 1] = '\0';
    if (frame->type != FRAME_GREETING)
        take_code(line + 1, &frame->code);
    if (frame->type == FRAME_ACKNOWLEDGEMENT)
        return;
    value += frame->type == FRAME_READ;
    frame->data.length = strnlen(value, DATA_MAX);
    memcpy(frame->data.bytes, value, frame->data.length);
}

/* Whether a reply starts inside the value, as it does when this line has lost its end. */
static bool runs_into_reply(const char *line)
{
    for (const char *next = strchr(line + 1, '%'); next; next = strchr(next + 1, '%')) {
        size_t at = 0;

        while (at < HEADER_LENGTH && fits_header(next, at))
            at++;
        if (at == HEADER_LENGTH && next[HEADER_LENGTH - 1] == '=')
            return true;
    }
    return false;
}

static enum frame_status parse(const struct wire_format *self, struct bytes input,
                               struct parse_context context, struct frame *frame, size_t *length)
{
    (void)self;
    char line[FRAME_SIZE_MAX] = {0};
    size_t count = 0;

    (void)context;
    for (size_t i = 0; i < input.length; i++) {
        if ((input.data[i] == END || input.data[i] == '\n') && count >= HEADER_LENGTH) {
            if (runs_into_reply(line))
                return FRAME_DAMAGED;
            take_line(line, frame);
            *length = i + 1;
            return FRAME_COMPLETE;
        }
        if (i + 1 == FRAME_SIZE_MAX)
            return FRAME_DAMAGED;
        if (input.data[i] == 0 && i > 0)
            continue;
        line[count++] = (char)input.data[i];
        if (count <= HEADER_LENGTH && !fits_header(line, count - 1))
            return FRAME_INVALID;
    }
    return FRAME_INCOMPLETE;
}

static uint8_t error_number(const struct frame *reply)
{
    return reply->type == FRAME_REFUSAL && reply->data.length == 4 ? reply->data.bytes[3] : 0;
}

/* A device that is not ready may answer a read with OK. A value never acknowledges a write. */
static enum verdict judge(const struct wire_format *self, const struct frame *request,
                          const struct frame *reply)
{
    (void)self;
    if (frame_is_request(reply) || reply->type == FRAME_GREETING ||
        (reply->code & NAME_MASK) != (request->code & NAME_MASK))
        return VERDICT_UNRELATED;
    if (reply->type == FRAME_REFUSAL)
        return error_number(reply) == '3' ? VERDICT_NOT_NOW : VERDICT_REFUSED;
    if (request->type == FRAME_READ)
        return reply->type == FRAME_REPORT ? VERDICT_ANSWERED : VERDICT_NOT_NOW;
    return reply->type == FRAME_ACKNOWLEDGEMENT ? VERDICT_ANSWERED : VERDICT_UNRELATED;
}

static const char *explain_refusal(const struct wire_format *self, const struct frame *reply)
{
    (void)self;
    switch (error_number(reply)) {
    case '1':
        return "it has no such function";
    case '2':
        return "it does not take that value";
    case '4':
        return "it reports a failure";
    default:
        return "it is in standby, or busy";
    }
}

static const struct wire_methods methods = {
    .parse_code = parse_code,
    .build = build,
    .parse = parse,
    .judge = judge,
    .explain_refusal = explain_refusal,
};

const struct wire_format wire_pjlink = {
    .name = "pjlink",
    .methods = &methods,
    .broadcast_address = FRAME_NO_ADDRESS,
    .data_max = DATA_MAX,
    .login = &login_pjlink,
    .needs_login = true,
    .busy_time = 12000, /* the specification allows about 10 s */
    .code_form = "the class and four characters, as in 1POWR",
};
