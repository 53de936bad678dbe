#include "codecs/hex_command.h"

#include <ctype.h>
#include <string.h>

#include "base/text.h"

#define RESULT "rr"

/* A code is the command's bytes, with the number of their digits above them. */
enum {
    DIGITS_MAX = 6,
    DIGITS_SHIFT = 24,
    BYTES_MASK = 0xFFFFFF
};

int hex_number(const uint8_t *digits, size_t count)
{
    int number = 0;

    for (size_t i = 0; i < count; i++) {
        if (!isxdigit(digits[i]))
            return -1;
        number =
            number * 16 + (isdigit(digits[i]) ? digits[i] - '0' : toupper(digits[i]) - 'A' + 10);
    }
    return number;
}

bool hex_take_data(struct bytes message, size_t start, struct data *data)
{
    for (; start + 2 <= message.length; start += 2) {
        const int byte = hex_number(message.data + start, 2);

        if (byte < 0)
            return false;
        if (data->length < HEX_DATA_MAX)
            data->bytes[data->length++] = (uint8_t)byte;
    }
    return start == message.length;
}

bool hex_command_parse_code(const char *text, uint32_t *code)
{
    const size_t digits = strlen(text);
    const int bytes = digits <= DIGITS_MAX ? hex_number((const uint8_t *)text, digits) : -1;

    *code = (uint32_t)digits << DIGITS_SHIFT | (uint32_t)bytes;
    return digits > 0 && digits % 2 == 0 && bytes >= 0;
}

bool hex_command_parse_start(struct reply_form *form, const char *text)
{
    const char *result = strstr(text, RESULT);

    if (!*text || !text_copy(form->start, sizeof form->start, text))
        return false;
    for (size_t i = 0; text[i]; i += 2) {
        if (text + i == result)
            continue;
        if (hex_number((const uint8_t *)text + i, 2) < 0)
            return false;
        form->start[i] = (char)toupper((unsigned char)text[i]);
        form->start[i + 1] = (char)toupper((unsigned char)text[i + 1]);
    }
    return true;
}

bool hex_command_has_code(uint32_t code)
{
    return code > BYTES_MASK;
}

static void spell_code(uint32_t code, char *message, size_t size)
{
    text_format(message, size, "%0*X", (int)(code >> DIGITS_SHIFT), code & BYTES_MASK);
}

bool hex_command_spell(const struct frame *frame, char *message, size_t size)
{
    const struct reply_form *form = &frame->reply_form;
    const bool is_request = frame_is_request(frame);
    const bool has_failed = frame->type == FRAME_REFUSAL;

    if (!*form->start || (is_request && (frame->type == FRAME_WRITE) != form->is_write))
        return false;
    if (is_request)
        spell_code(frame->code, message, size);
    else
        text_copy(message, size, form->start);

    char *result = strstr(message, RESULT);

    if (result) {
        result[0] = '0';
        result[1] = has_failed ? '1' : '0';
    }
    for (size_t i = 0; i < frame->data.length; i++)
        text_append(message, size, form->is_text && !is_request ? "%c" : "%02X",
                    frame->data.bytes[i]);
    return result || !has_failed;
}

static bool starts_as(struct bytes message, const char *start)
{
    for (size_t i = 0; start[i]; i++) {
        if (i == message.length || (start[i] != *RESULT && start[i] != toupper(message.data[i])))
            return false;
    }
    return *start != '\0';
}

bool hex_command_take_request(struct bytes message, struct reply_forms forms, struct frame *frame)
{
    char code[DIGITS_MAX + 1];

    frame->type = FRAME_REQUEST;
    for (size_t i = 0; i < forms.count; i++) {
        spell_code(forms.each[i].code, code, sizeof code);
        if (!starts_as(message, code))
            continue;
        frame->code = forms.each[i].code;
        frame->reply_form = forms.each[i].form;
        frame->type = frame->reply_form.is_write ? FRAME_WRITE : FRAME_READ;
        return hex_take_data(message, strlen(code), &frame->data);
    }
    return true;
}

bool hex_command_take_reply(struct bytes message, const struct frame *request, struct frame *frame)
{
    struct reply_form echoed = {.is_write = true, .start = RESULT};

    frame->type = FRAME_REPORT;
    if (!request)
        return true;

    /* Some models acknowledge a write with a result and then the request as it was sent. */
    const struct reply_form *form = &request->reply_form;

    if (form->is_write && !starts_as(message, form->start)) {
        spell_code(request->code, echoed.start + strlen(RESULT),
                   sizeof echoed.start - strlen(RESULT));
        form = &echoed;
    }
    if (!starts_as(message, form->start))
        return true;

    const char *result = strstr(form->start, RESULT);

    frame->code = request->code;
    frame->reply_form = *form;
    if (result && hex_number(message.data + (result - form->start), 2) != 0)
        frame->type = FRAME_REFUSAL;
    else if (form->is_write)
        frame->type = FRAME_ACKNOWLEDGEMENT;
    if (!form->is_text)
        return hex_take_data(message, strlen(form->start), &frame->data);
    for (size_t i = strlen(form->start); i < message.length && frame->data.length < HEX_DATA_MAX;
         i++)
        frame->data.bytes[frame->data.length++] = message.data[i];
    return true;
}
