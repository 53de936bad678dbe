#include "codecs/wire/template.h"

#include <ctype.h>
#include <string.h>

#include "base/array.h"
#include "base/text.h"

#define ADDRESS_DIGITS 2

static const char *const names[] = {
    [PLACEHOLDER_CODE] = "$code",
    [PLACEHOLDER_VALUE] = "$value",
    [PLACEHOLDER_ANY] = "$any",
    [PLACEHOLDER_ADDRESS] = "$address",
};

struct part {
    enum placeholder placeholder;
    struct bytes text; /* as the template has it */
};

static struct bytes skip(struct bytes bytes, size_t count)
{
    return (struct bytes){bytes.data + count, bytes.length - count};
}

static bool is_blank(uint8_t byte)
{
    return byte == ' ' || byte == '\r' || byte == '\n' || byte == 0;
}

struct bytes template_trim(struct bytes line)
{
    while (line.length > 0 && is_blank(line.data[0]))
        line = skip(line, 1);
    while (line.length > 0 && is_blank(line.data[line.length - 1]))
        line.length--;
    return line;
}

bool template_starts_with(struct bytes line, struct bytes start)
{
    for (size_t i = 0; i < start.length; i++) {
        if (i == line.length || tolower(line.data[i]) != tolower(start.data[i]))
            return false;
    }
    return true;
}

/* `rest` is not empty. "$$" is a dollar sign. */
static struct part take_part(struct bytes *rest)
{
    struct part part = {.text = {rest->data, 1}};

    for (size_t i = PLACEHOLDER_CODE; rest->data[0] == '$' && i < ARRAY_LENGTH(names); i++) {
        if (template_starts_with(*rest, text_bytes(names[i])))
            part = (struct part){(enum placeholder)i, {rest->data, strlen(names[i])}};
    }
    *rest = skip(*rest, template_starts_with(*rest, text_bytes("$$")) ? 2 : part.text.length);
    return part;
}

static bool is_wild(enum placeholder placeholder)
{
    return placeholder == PLACEHOLDER_VALUE || placeholder == PLACEHOLDER_ANY;
}

bool template_check(const char *template, struct error *error)
{
    bool follows_wild = false;

    for (struct bytes rest = text_bytes(template); rest.length > 0;) {
        const char *start = (const char *)rest.data;
        const struct part part = take_part(&rest);

        if (*start == '$' && start[1] != '$' && part.placeholder == PLACEHOLDER_NONE)
            return error_set(error,
                             "has \"$%.*s\"; write $code, $value, $any, $address, or $$ for a "
                             "dollar sign",
                             (int)strspn(start + 1, "abcdefghijklmnopqrstuvwxyz_"), start + 1);
        if (follows_wild && is_wild(part.placeholder))
            return error_set(error, "needs some text between $value and $any, to tell them apart");
        follows_wild = is_wild(part.placeholder);
    }
    return true;
}

size_t template_count(const char *template, enum placeholder placeholder)
{
    size_t count = 0;

    for (struct bytes rest = text_bytes(template); rest.length > 0;)
        count += take_part(&rest).placeholder == placeholder;
    return count;
}

bool template_starts_open(const char *template)
{
    struct bytes rest = template_trim(text_bytes(template));

    return rest.length > 0 && is_wild(take_part(&rest).placeholder);
}

bool template_is_bare(const char *template)
{
    struct bytes rest = template_trim(text_bytes(template));

    return rest.length > 0 && is_wild(take_part(&rest).placeholder) && rest.length == 0;
}

static bool is_open(struct part part, const struct blanks *blanks)
{
    return part.placeholder == PLACEHOLDER_ANY ||
           (part.placeholder == PLACEHOLDER_CODE && !blanks->code) ||
           (part.placeholder == PLACEHOLDER_VALUE && !blanks->value.data);
}

/* For a part that is not open, and no address. */
static struct bytes text_of(struct part part, const struct blanks *blanks)
{
    if (part.placeholder == PLACEHOLDER_CODE)
        return text_bytes(blanks->code);
    return part.placeholder == PLACEHOLDER_VALUE ? blanks->value : part.text;
}

static bool take_address(struct bytes *line, unsigned *address)
{
    if (line->length < ADDRESS_DIGITS || !isdigit(line->data[0]) || !isdigit(line->data[1]))
        return false;
    *address = (unsigned)(line->data[0] - '0') * 10 + (unsigned)(line->data[1] - '0');
    *line = skip(*line, ADDRESS_DIGITS);
    return true;
}

/* Takes the parts up to the next open one from both. A failure may have taken some. */
static bool take_fixed_parts(struct bytes *template, struct bytes *line, struct blanks *blanks)
{
    while (template->length > 0) {
        struct bytes rest = *template;
        const struct part part = take_part(&rest);

        if (is_open(part, blanks))
            break;
        *template = rest;
        if (part.placeholder == PLACEHOLDER_ADDRESS) {
            if (!take_address(line, &blanks->address))
                return false;
        } else if (template_starts_with(*line, text_of(part, blanks))) {
            *line = skip(*line, text_of(part, blanks).length);
        } else {
            return false;
        }
    }
    return true;
}

/* An open part ends where the fixed ones behind it first fit. The last must also end the line. */
static bool take_open_part(struct bytes *template, struct bytes *line, struct blanks *blanks,
                           struct bytes *taken)
{
    for (size_t length = 0; length <= line->length; length++) {
        struct bytes template_rest = *template;
        struct bytes line_rest = skip(*line, length);

        if (take_fixed_parts(&template_rest, &line_rest, blanks) &&
            (template_rest.length > 0 || line_rest.length == 0)) {
            *taken = (struct bytes){line->data, length};
            *template = template_rest;
            *line = line_rest;
            return true;
        }
    }
    return false;
}

bool template_match(const char *template, struct bytes line, struct blanks *blanks)
{
    struct bytes rest = template_trim(text_bytes(template));
    struct blanks found = *blanks;
    struct bytes value = blanks->value;

    if (!take_fixed_parts(&rest, &line, &found))
        return false;
    while (rest.length > 0) {
        const struct part part = take_part(&rest);
        struct bytes taken;

        if (!take_open_part(&rest, &line, &found, &taken))
            return false;
        if (part.placeholder == PLACEHOLDER_VALUE)
            value = template_trim(taken);
    }
    if (line.length > 0)
        return false;
    *blanks = found;
    blanks->value = value;
    return true;
}

bool template_spell(const char *template, const struct blanks *blanks,
                    uint8_t output[FRAME_SIZE_MAX], size_t *length)
{
    char address[16];

    text_format(address, sizeof address, "%0*u", ADDRESS_DIGITS, blanks->address);
    for (struct bytes rest = text_bytes(template); rest.length > 0;) {
        const struct part part = take_part(&rest);
        struct bytes text = text_bytes(address);

        /* Any text would do for an open part, but not none: a line's ends are trimmed. */
        if (part.placeholder != PLACEHOLDER_ADDRESS)
            text = is_open(part, blanks) ? text_bytes("1") : text_of(part, blanks);
        if (text.length >= FRAME_SIZE_MAX - *length)
            return false;
        memcpy(output + *length, text.data, text.length);
        *length += text.length;
    }
    return true;
}
