#include "codecs/wire_replies.h"

#include <ctype.h>

#include "base/text.h"
#include "codecs/hex_command.h"

enum answer {
    ANSWER_DONE,
    ANSWER_REFUSED,
    ANSWER_NOT_NOW,
    ANSWER_MISSED,
};

/* A frame with neither a code nor data. It suits every format that has no row in the table. */
static struct frame plain_reply(const struct frame *request, enum answer answer)
{
    return (struct frame){.type = answer == ANSWER_DONE ? FRAME_ACKNOWLEDGEMENT : FRAME_REFUSAL,
                          .address = request->address,
                          .code = FRAME_NO_CODE};
}

static struct frame report_of(const struct frame *write)
{
    struct frame report = *write;

    report.type = FRAME_REPORT;
    return report;
}

static struct frame refusal_with(const struct frame *request, struct data reason)
{
    return (struct frame){
        .type = FRAME_REFUSAL, .address = request->address, .code = request->code, .data = reason};
}

static struct data one_byte(uint8_t byte)
{
    return (struct data){.bytes = {byte}, .length = 1};
}

/* 03 is "cancelled". */
static struct frame a6_reply(const struct frame *request, enum answer answer)
{
    const bool is_done = answer == ANSWER_DONE;

    return wire_status_frame(request->address, is_done ? 0x00 : 0x03, is_done);
}

/* An abort's reason is 00 for an unknown opcode, and 01 for the wrong mode. */
static struct frame cec_reply(const struct frame *request, enum answer answer)
{
    return answer == ANSWER_DONE ? plain_reply(request, answer)
                                 : refusal_with(request, one_byte(answer == ANSWER_NOT_NOW));
}

/* No monitor answers a write. "Not now" is the null message, which has no code. */
static struct frame ddc_reply(const struct frame *request, enum answer answer)
{
    return answer == ANSWER_REFUSED ? refusal_with(request, (struct data){0})
                                    : plain_reply(request, answer);
}

static struct frame lg_reply(const struct frame *request, enum answer answer)
{
    return answer == ANSWER_DONE ? report_of(request)
                                 : refusal_with(request, one_byte(request->data.bytes[0]));
}

static struct frame mdc_reply(const struct frame *request, enum answer answer)
{
    return answer == ANSWER_DONE ? report_of(request) : refusal_with(request, one_byte(0x01));
}

/* "Not now" is the null message, which has no code. The other replies repeat the request. */
static struct frame nec_reply(const struct frame *request, enum answer answer)
{
    struct frame reply = *request;

    if (answer == ANSWER_NOT_NOW)
        return wire_status_frame(request->address, 0, false);
    reply.type = answer == ANSWER_DONE ? FRAME_ACKNOWLEDGEMENT : FRAME_REFUSAL;
    if (hex_command_has_code(reply.code) && reply.data.length > reply.reply_form.repeated)
        reply.data.length = reply.reply_form.repeated;
    return reply;
}

/* The report repeats the write's last byte as it came. The manual shows "0" as well as "#" there,
 * and only the profile knows whether that byte is a digit of the value. */
static struct frame nex_reply(const struct frame *request, enum answer answer)
{
    return answer == ANSWER_DONE ? report_of(request) : refusal_with(request, (struct data){0});
}

/* ERR1 is an unknown command, ERR2 a wrong value, and ERR3 "not now". */
static struct frame pjlink_reply(const struct frame *request, enum answer answer)
{
    struct data reason = {.bytes = "ERR1", .length = 4};

    if (answer == ANSWER_DONE)
        return (struct frame){.type = FRAME_ACKNOWLEDGEMENT, .code = request->code};
    if (answer == ANSWER_NOT_NOW)
        reason.bytes[3] = '3';
    else if (request->type == FRAME_WRITE)
        reason.bytes[3] = '2';
    return refusal_with(request, reason);
}

/* 18 is "not available". */
static struct frame sicp_reply(const struct frame *request, enum answer answer)
{
    const bool is_done = answer == ANSWER_DONE;

    return wire_status_frame(request->address, is_done ? 0x06 : 0x18, is_done);
}

/* An acknowledgement is a report of zero, a refusal is all F, and "not now" is all N. */
static struct frame sony_ip_reply(const struct frame *request, enum answer answer)
{
    if (answer != ANSWER_DONE)
        return refusal_with(request, one_byte(answer == ANSWER_NOT_NOW ? 'N' : 'F'));
    return (struct frame){.type = FRAME_REPORT, .code = request->code, .data = {.length = 4}};
}

/* 01 is "too high", and 04 "not understood". */
static struct frame sony_serial_reply(const struct frame *request, enum answer answer)
{
    (void)request;
    if (answer == ANSWER_DONE)
        return wire_status_frame(0, 0x00, true);
    return wire_status_frame(0, answer == ANSWER_MISSED ? 0x04 : 0x01, false);
}

/* The dialect may have any of the request's parts in its replies. */
static struct frame text_reply(const struct frame *request, enum answer answer)
{
    struct frame reply = *request;

    reply.type = answer == ANSWER_DONE ? FRAME_ACKNOWLEDGEMENT : FRAME_REFUSAL;
    reply.is_for_now = answer == ANSWER_NOT_NOW;
    return reply;
}

static struct frame make_reply(const struct wire_format *wire, const struct frame *request,
                               enum answer answer)
{
    static const struct {
        const struct wire_format *wire;
        struct frame (*reply)(const struct frame *request, enum answer answer);
    } formats[] = {
        {&wire_a6, a6_reply},           {&wire_cec, cec_reply},
        {&wire_ddc, ddc_reply},         {&wire_lg, lg_reply},
        {&wire_mdc, mdc_reply},         {&wire_nec, nec_reply},
        {&wire_nex, nex_reply},         {&wire_pjlink, pjlink_reply},
        {&wire_sicp, sicp_reply},       {&wire_sicp_no_group, sicp_reply},
        {&wire_sony_ip, sony_ip_reply}, {&wire_sony_serial, sony_serial_reply},
        {&wire_text, text_reply},
    };

    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        if (text_equal(formats[i].wire->name, wire->name))
            return formats[i].reply(request, answer);
    }
    return plain_reply(request, answer);
}

struct frame wire_acknowledge(const struct wire_format *wire, const struct frame *request)
{
    return make_reply(wire, request, ANSWER_DONE);
}

struct frame wire_refuse(const struct wire_format *wire, const struct frame *request)
{
    return make_reply(wire, request, ANSWER_REFUSED);
}

struct frame wire_put_off(const struct wire_format *wire, const struct frame *request)
{
    return make_reply(wire, request, ANSWER_NOT_NOW);
}

bool wire_miss(const struct wire_format *wire, const struct frame *request, struct frame *reply)
{
    if (wire_advise_retry(wire, request, NULL) != RETRY_AT_ONCE)
        return false;
    *reply = make_reply(wire, request, ANSWER_MISSED);
    return true;
}

size_t wire_loosen(const struct wire_format *wire, uint8_t bytes[FRAME_SIZE_MAX], size_t length)
{
    if (wire_equal(wire, &wire_lg)) {
        bytes[0] = (uint8_t)toupper(bytes[0]);
        bytes[length++] = '\r';
        bytes[length++] = '\n';
    } else if (wire_equal(wire, &wire_pjlink)) {
        bytes[1] = bytes[1] == '1' ? '2' : '1';
        for (size_t i = 2; i < length && bytes[i] != '='; i++)
            bytes[i] = (uint8_t)tolower(bytes[i]);
        bytes[length++] = '\n';
    }
    return length;
}
