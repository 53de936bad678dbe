#include "codecs/pattern.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/error.h"

#define SPACES " \t\r\n"
#define HEX_DIGITS "0123456789abcdefABCDEF"

struct scanner {
    const char *rest;
    struct pattern_rules rules;
    uint8_t bytes[FRAME_SIZE_MAX];
    uint8_t mask[FRAME_SIZE_MAX];
    size_t length;
    size_t length_max;
    struct error error;
};

static bool add_byte(struct scanner *scanner, unsigned byte, unsigned mask)
{
    if (scanner->length == scanner->length_max)
        return error_set(&scanner->error, "it has more than %zu bytes", scanner->length);
    scanner->bytes[scanner->length] = (uint8_t)byte;
    scanner->mask[scanner->length++] = (uint8_t)mask;
    return true;
}

static bool scan_text(struct scanner *scanner)
{
    const char *end = strchr(scanner->rest, ')');

    if (!end)
        return error_set(&scanner->error, "a \"(\" is never closed");
    for (const char *letter = scanner->rest + 1; letter < end; letter++) {
        if (!add_byte(scanner, (uint8_t)*letter, 0xFF))
            return false;
    }
    scanner->rest = end + 1;
    return true;
}

static bool refuse_word(struct scanner *scanner, const char *word)
{
    size_t length = strcspn(word, SPACES);

    return error_set(&scanner->error,
                     "\"%.*s\" is not a byte; write hex pairs or text in round brackets, as in "
                     "0F (PWS) 00*3",
                     length < 20 ? (int)length : 20, word);
}

static bool scan_pair(struct scanner *scanner)
{
    const char *word = scanner->rest;
    unsigned byte = 0;
    unsigned mask = 0;
    unsigned long repeats = 1;

    if (strncasecmp(word, "0x", 2) == 0 && strspn(word + 2, HEX_DIGITS) == 2)
        scanner->rest += 2;
    for (int i = 0; i < 2; i++) {
        const int digit = tolower((unsigned char)*scanner->rest++);

        byte <<= 4;
        mask = mask << 4 | (digit == 'x' ? 0 : 0xF);
        if (isxdigit(digit))
            byte |= (unsigned)(isdigit(digit) ? digit - '0' : digit - 'a' + 10);
        else if (digit == 'n' && scanner->rules.slot)
            byte |= scanner->rules.slot;
        else if (digit == 'n' && strcspn(word, SPACES "*") == 2)
            return error_set(&scanner->error, "N stands for a slot, and there is none here");
        else if (digit != 'x' || !scanner->rules.may_be_open)
            return refuse_word(scanner, word);
    }
    if (scanner->rest[0] == '*' && isdigit((unsigned char)scanner->rest[1])) {
        char *end;

        repeats = strtoul(scanner->rest + 1, &end, 10);
        scanner->rest = end;
    }
    if (!strchr(SPACES "(", *scanner->rest))
        return refuse_word(scanner, word);
    for (; repeats > 0; repeats--) {
        if (!add_byte(scanner, byte, mask))
            return false;
    }
    return true;
}

static bool scan_rest(struct scanner *scanner)
{
    while (*(scanner->rest += strspn(scanner->rest, SPACES))) {
        if (!(*scanner->rest == '(' ? scan_text(scanner) : scan_pair(scanner)))
            return false;
    }
    return true;
}

static bool scan(struct scanner *scanner, const struct node *node, struct problems *problems)
{
    if (!node_text(node, &scanner->rest, problems))
        return false;
    if (scan_rest(scanner))
        return true;
    problems_add(problems, node->place, "%s: %s", node->key ? node->key : "frame",
                 scanner->error.text);
    return false;
}

bool pattern_load(const struct node *node, struct pattern_rules rules, struct pattern *pattern,
                  struct problems *problems)
{
    struct scanner scanner = {.rules = rules, .length_max = FRAME_DATA_MAX};

    if (!scan(&scanner, node, problems))
        return false;
    memcpy(pattern->bytes, scanner.bytes, sizeof pattern->bytes);
    memcpy(pattern->mask, scanner.mask, sizeof pattern->mask);
    pattern->length = scanner.length;
    return true;
}

bool pattern_load_frame(const struct node *node, uint8_t bytes[FRAME_SIZE_MAX], size_t *length,
                        struct problems *problems)
{
    struct scanner scanner = {.length_max = FRAME_SIZE_MAX};

    if (!scan(&scanner, node, problems))
        return false;
    memcpy(bytes, scanner.bytes, scanner.length);
    *length = scanner.length;
    return true;
}

bool pattern_parse_frame(const char *text, uint8_t bytes[FRAME_SIZE_MAX], size_t *length,
                         struct error *error)
{
    struct scanner scanner = {.rest = text, .length_max = FRAME_SIZE_MAX};

    if (!scan_rest(&scanner))
        return error_set(error, "%s", scanner.error.text);
    memcpy(bytes, scanner.bytes, scanner.length);
    *length = scanner.length;
    return true;
}

bool pattern_matches(const struct pattern *pattern, const struct data *data)
{
    for (size_t i = 0; i < pattern->length; i++) {
        if (pattern->mask[i] &&
            (i >= data->length || (data->bytes[i] & pattern->mask[i]) != pattern->bytes[i]))
            return false;
    }
    return true;
}

void pattern_overlay(const struct pattern *pattern, struct data *data)
{
    for (size_t i = 0; i < pattern->length && i < data->length; i++)
        data->bytes[i] = (uint8_t)((data->bytes[i] & ~pattern->mask[i]) | pattern->bytes[i]);
}

struct data pattern_data(const struct pattern *pattern)
{
    struct data data = {.length = pattern->length};

    memcpy(data.bytes, pattern->bytes, pattern->length);
    return data;
}

bool pattern_parse_hex(const char *text, uint64_t maximum, uint64_t *number)
{
    if (strncasecmp(text, "0x", 2) == 0)
        text += 2;
    if (!*text || text[strspn(text, HEX_DIGITS)])
        return false;

    const unsigned long long parsed = strtoull(text, NULL, 16);

    if (parsed > maximum)
        return false;
    *number = parsed;
    return true;
}
