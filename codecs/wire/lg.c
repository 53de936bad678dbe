/* Lines of ASCII with hex data, and neither a length nor a checksum.
 *
 *     request    c1 c2 SP address SP data [SP data]... CR      sn 01 a9 ff
 *     accepted   c2 SP address SP OK data... x                 n 01 OKa900x
 *     refused    c2 SP address SP NG anything x                b 01 NG92x
 *
 * A reply names only the second letter of its code, which may itself be x. A read ends in the byte
 * FF, but so do some writes, so only the profile can tell them apart. A write is acknowledged with
 * its own data. Address 0 is not used as a broadcast, because some models answer it. A reply's
 * letters may come in either case, but only a small x ends a text, which may hold a capital one.
 */
#include <ctype.h>
#include <string.h>

#include "base/text.h"
#include "codecs/wire.h"

enum {
    HIGHEST_ADDRESS = 1000,
    ADDRESS_DIGITS_MAX = 4,
    REQUEST_END = '\r',
    REPLY_END = 'x',
};

/* Keeps the first outcome other than FRAME_COMPLETE, after which it takes nothing more. */
struct scanner {
    struct bytes input;
    size_t at;
    enum frame_status status;
};

static enum code_status parse_code(const struct wire_format *self, const char *text, uint32_t *code)
{
    (void)self;
    if (strlen(text) != 2 || !isalpha((unsigned char)text[0]) || !isalpha((unsigned char)text[1]))
        return CODE_INVALID;
    *code = (uint32_t)(tolower((unsigned char)text[0]) << 8 | tolower((unsigned char)text[1]));
    return CODE_VALID;
}

static size_t build(const struct wire_format *self, const struct frame *frame,
                    uint8_t output[FRAME_SIZE_MAX])
{
    (void)self;
    const bool is_request = frame_is_request(frame);
    const uint8_t first = (uint8_t)(frame->code >> 8);
    const uint8_t second = (uint8_t)frame->code;
    char *text = (char *)output;

    if (frame->address > HIGHEST_ADDRESS || frame->data.length > FRAME_DATA_MAX ||
        !islower(second) || (is_request && (!islower(first) || frame->data.length == 0)))
        return 0;
    if (is_request)
        text_format(text, FRAME_SIZE_MAX, "%c%c %02x", first, second, frame->address);
    else
        text_format(text, FRAME_SIZE_MAX, "%c %02x %s", second, frame->address,
                    frame->type == FRAME_REFUSAL ? "NG" : "OK");
    for (size_t i = 0; i < frame->data.length; i++) {
        if (frame->is_text && !is_request)
            text_append(text, FRAME_SIZE_MAX, "%c", frame->data.bytes[i]);
        else
            text_append(text, FRAME_SIZE_MAX, "%s%02x", is_request ? " " : "",
                        frame->data.bytes[i]);
    }
    text_append(text, FRAME_SIZE_MAX, "%c", is_request ? REQUEST_END : REPLY_END);
    return strlen(text);
}

/* The next character, or 0 if there is none. */
static int peek(struct scanner *scanner)
{
    if (scanner->status == FRAME_COMPLETE && scanner->at == scanner->input.length)
        scanner->status = FRAME_INCOMPLETE;
    return scanner->status == FRAME_COMPLETE ? scanner->input.data[scanner->at] : 0;
}

static void require(struct scanner *scanner, bool condition)
{
    if (scanner->status == FRAME_COMPLETE && !condition)
        scanner->status = FRAME_INVALID;
}

static bool take_if(struct scanner *scanner, int character)
{
    const bool is_next = peek(scanner) == character;

    scanner->at += is_next;
    return is_next;
}

static bool take_in_either_case(struct scanner *scanner, int letter)
{
    return take_if(scanner, letter) || take_if(scanner, toupper(letter));
}

static unsigned digit_value(int digit)
{
    return (unsigned)(isdigit(digit) ? digit - '0' : tolower(digit) - 'a' + 10);
}

static unsigned take_hex(struct scanner *scanner, size_t digits_max)
{
    unsigned number = 0;
    size_t count = 0;

    for (; count < digits_max && isxdigit(peek(scanner)); count++)
        number = number << 4 | digit_value(scanner->input.data[scanner->at++]);
    require(scanner, count > 0);
    return number;
}

static void take_request(struct scanner *scanner, struct frame *frame)
{
    frame->type = FRAME_REQUEST;
    do
        frame->data.bytes[frame->data.length++] = (uint8_t)take_hex(scanner, 2);
    while (frame->data.length < FRAME_DATA_MAX && take_if(scanner, ' '));
    require(scanner, take_if(scanner, REQUEST_END));
}

/* A counter may come with an odd number of digits, so the first byte may have one only. */
static void take_hex_data(struct scanner *scanner, struct data *data)
{
    const uint8_t *digits = scanner->input.data + scanner->at;
    size_t count = 0;

    for (; count < 2 * FRAME_DATA_MAX && isxdigit(peek(scanner)); count++)
        scanner->at++;
    data_lengthen(data, (count + 1) / 2);
    for (size_t i = 0; i < count; i++) {
        uint8_t *byte = &data->bytes[(i + count % 2) / 2];

        *byte = (uint8_t)((unsigned)*byte << 4 | digit_value(digits[i]));
    }
}

static void take_text_data(struct scanner *scanner, const char *ends, struct data *data)
{
    while (data->length < FRAME_DATA_MAX && !iscntrl(peek(scanner)) && !strchr(ends, peek(scanner)))
        data->bytes[data->length++] = scanner->input.data[scanner->at++];
}

static void take_reply(struct scanner *scanner, const struct frame *request, struct frame *frame)
{
    const bool is_accepted = take_in_either_case(scanner, 'o');

    require(scanner, is_accepted || take_in_either_case(scanner, 'n'));
    require(scanner, take_in_either_case(scanner, is_accepted ? 'k' : 'g'));
    frame->type = is_accepted ? FRAME_REPORT : FRAME_REFUSAL;
    frame->is_text =
        !is_accepted || (request && request->is_text && (uint8_t)request->code == frame->code);
    if (frame->is_text)
        take_text_data(scanner, is_accepted ? "x" : "xX", &frame->data);
    else
        take_hex_data(scanner, &frame->data);
    require(scanner, take_in_either_case(scanner, REPLY_END));
}

static enum frame_status parse(const struct wire_format *self, struct bytes input,
                               struct parse_context context, struct frame *frame, size_t *length)
{
    (void)self;
    struct scanner scanner = {.input = input, .status = FRAME_COMPLETE};
    struct frame found = {0};

    if (isupper(peek(&scanner)))
        found.code = (uint32_t)tolower(input.data[scanner.at++]);
    while (scanner.at < 2 && islower(peek(&scanner)) && islower(input.data[0]))
        found.code = found.code << 8 | input.data[scanner.at++];
    require(&scanner, found.code != 0 && take_if(&scanner, ' '));
    found.address = take_hex(&scanner, ADDRESS_DIGITS_MAX);
    require(&scanner, found.address <= HIGHEST_ADDRESS && take_if(&scanner, ' '));
    if (found.code > UINT8_MAX)
        take_request(&scanner, &found);
    else
        take_reply(&scanner, context.request, &found);
    if (scanner.status == FRAME_COMPLETE) {
        *frame = found;
        *length = scanner.at;
    }
    return scanner.status;
}

static enum verdict judge(const struct wire_format *self, const struct frame *request,
                          const struct frame *reply)
{
    (void)self;
    if (frame_is_request(reply) || reply->address != request->address ||
        (uint8_t)reply->code != (uint8_t)request->code)
        return VERDICT_UNRELATED;
    if (reply->type == FRAME_REFUSAL)
        return VERDICT_REFUSED;
    if (request->type == FRAME_READ || data_equal(&reply->data, &request->data))
        return VERDICT_ANSWERED;
    return VERDICT_UNRELATED;
}

static const struct wire_methods methods = {
    .parse_code = parse_code,
    .build = build,
    .parse = parse,
    .judge = judge,
};

const struct wire_format wire_lg = {
    .name = "lg",
    .methods = &methods,
    .lowest_address = 1,
    .highest_address = HIGHEST_ADDRESS,
    .broadcast_address = FRAME_NO_ADDRESS,
    .data_max = FRAME_DATA_MAX,
    .has_exact_reports = true,
    .code_form = "two letters",
};
