#include "base/text.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/array.h"

/* Enough for any number that the program takes, and too few to overflow 64 bits in milliseconds. */
#define WHOLE_LIMIT INT64_C(1000000000000)

/* The length of the well-formed UTF-8 character at the start, or 0. */
static size_t character_length(const uint8_t *text, size_t available)
{
    static const uint32_t smallest[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};

    if (text[0] < 0x80)
        return 1;
    if (text[0] < 0xC0 || text[0] >= 0xF8)
        return 0;

    size_t length = 2 + (size_t)(text[0] >= 0xE0) + (size_t)(text[0] >= 0xF0);
    uint32_t point = text[0] & (0x7FU >> length);

    if (length > available)
        return 0;
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return 0;
        point = point << 6 | (text[i] & 0x3FU);
    }
    bool is_surrogate = point >= 0xD800 && point <= 0xDFFF;
    return point < smallest[length] || point > 0x10FFFF || is_surrogate ? 0 : length;
}

static void drop_partial_character(char *text, size_t length)
{
    const uint8_t *bytes = (const uint8_t *)text;
    size_t start = length;

    while (start > 0 && length - start < 3 && (bytes[start - 1] & 0xC0) == 0x80)
        start--;
    if (start > 0 && !character_length(bytes + start - 1, length - start + 1))
        text[start - 1] = '\0';
}

bool text_format_list(char *buffer, size_t size, const char *format, va_list arguments)
{
    int length = vsnprintf(buffer, size, format, arguments);

    if (length >= 0 && (size_t)length < size)
        return true;
    drop_partial_character(buffer, size - 1);
    return false;
}

bool text_format(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    bool fits = text_format_list(buffer, size, format, arguments);
    va_end(arguments);
    return fits;
}

bool text_append(char *buffer, size_t size, const char *format, ...)
{
    size_t used = strlen(buffer);
    va_list arguments;

    va_start(arguments, format);
    bool fits = text_format_list(buffer + used, size - used, format, arguments);
    va_end(arguments);
    return fits;
}

bool text_copy(char *buffer, size_t size, const char *text)
{
    if (memccpy(buffer, text, '\0', size))
        return true;
    buffer[size - 1] = '\0';
    drop_partial_character(buffer, size - 1);
    return false;
}

void text_format_hex(char *buffer, size_t size, struct bytes bytes)
{
    buffer[0] = '\0';
    for (size_t i = 0; i < bytes.length; i++)
        text_append(buffer, size, "%s%02X", i ? " " : "", bytes.data[i]);
}

char *text_trim(char *text)
{
    size_t length = strlen(text);

    while (length > 0 && isspace((unsigned char)text[length - 1]))
        text[--length] = '\0';
    while (isspace((unsigned char)*text))
        text++;
    return text;
}

bool text_is_utf8(struct bytes bytes)
{
    for (size_t at = 0; at < bytes.length;) {
        size_t length =
            bytes.data[at] < 0x80 ? 1 : character_length(bytes.data + at, bytes.length - at);

        if (!length || bytes.data[at] == '\0')
            return false;
        at += length;
    }
    return true;
}

void text_clean(char *text)
{
    uint8_t *at = (uint8_t *)text;
    const uint8_t *end = at + strlen(text);

    while (at < end) {
        size_t length = character_length(at, (size_t)(end - at));

        if (!length) {
            *at++ = '?';
            continue;
        }
        if (at[0] < 0x20 || at[0] == 0x7F || (at[0] == 0xC2 && at[1] < 0xA0))
            memset(at, ' ', length);
        at += length;
    }
}

bool text_equal(const char *first, const char *second)
{
    return first && second ? strcmp(first, second) == 0 : first == second;
}

bool text_alike(const char *first, const char *second)
{
    for (;; first++, second++) {
        first += strspn(first, " _-");
        second += strspn(second, " _-");
        if (tolower((unsigned char)*first) != tolower((unsigned char)*second))
            return false;
        if (!*first)
            return true;
    }
}

/* Returns what follows the digits, or NULL if there are none or too many. */
static const char *read_digits(const char *text, int64_t *number)
{
    if (!isdigit((unsigned char)*text))
        return NULL;
    for (*number = 0; isdigit((unsigned char)*text); text++) {
        *number = *number * 10 + (*text - '0');
        if (*number > WHOLE_LIMIT)
            return NULL;
    }
    return text;
}

bool text_parse_integer(const char *text, int64_t minimum, int64_t maximum, int64_t *number)
{
    bool is_negative = *text == '-';
    int64_t whole;
    const char *rest = read_digits(text + (is_negative || *text == '+'), &whole);

    if (!rest)
        return false;
    if (rest[0] == '.' && rest[1] == '0')
        rest += 1 + strspn(rest + 1, "0");
    if (is_negative)
        whole = -whole;
    if (*rest || whole < minimum || whole > maximum)
        return false;
    *number = whole;
    return true;
}

bool text_parse_duration(const char *text, int64_t *milliseconds)
{
    static const struct {
        const char *name;
        int64_t milliseconds;
    } units[] = {{"", 1000}, {"ms", 1}, {"s", 1000}, {"m", 60000}, {"min", 60000}, {"h", 3600000}};
    int64_t whole;
    int64_t millionths = 0;
    const char *rest = read_digits(text, &whole);

    if (!rest)
        return false;
    if (rest[0] == '.' && isdigit((unsigned char)rest[1])) {
        for (int64_t place = 100000; isdigit((unsigned char)*++rest); place /= 10)
            millionths += (*rest - '0') * place;
    }
    rest += strspn(rest, " ");
    for (size_t i = 0; i < ARRAY_LENGTH(units); i++) {
        if (strcasecmp(rest, units[i].name) == 0) {
            int64_t unit = units[i].milliseconds;

            *milliseconds = whole * unit + millionths * unit / 1000000;
            return true;
        }
    }
    return false;
}

void text_format_duration(char *buffer, size_t size, int64_t milliseconds)
{
    static const struct {
        const char *name;
        int64_t milliseconds;
    } units[] = {{"h", 3600000}, {"m", 60000}, {"s", 1000}, {"ms", 1}};
    size_t i = 0;

    while (milliseconds % units[i].milliseconds != 0)
        i++;
    text_format(buffer, size, "%" PRId64 "%s", milliseconds / units[i].milliseconds,
                milliseconds ? units[i].name : "");
}

uint64_t text_hash(uint64_t hash, struct bytes bytes)
{
    for (size_t i = 0; i < bytes.length; i++)
        hash = (hash ^ bytes.data[i]) * UINT64_C(0x100000001B3);
    return hash;
}

struct bytes text_bytes(const char *text)
{
    return (struct bytes){.data = (const uint8_t *)text, .length = strlen(text)};
}
