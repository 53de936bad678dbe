#include "codecs/value.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "codecs/fields/field.h"

#define SPACES " \t\n\v\f\r"
#define DIGITS "0123456789"
#define QUOTE_SIZE 48

struct value value_of(const char *text)
{
    struct value value = {0};

    text_copy(value.text, sizeof value.text, text);
    return value;
}

bool value_is(const struct value *value, const char *text)
{
    return text_equal(value->text, text);
}

bool value_is_known(const struct value *value)
{
    return value->text[0] != '\0';
}

/* Writes a decimal number without a plus or needless zeros. False for any other text. */
static bool shorten_decimal(const char *text, char shortest[VALUE_TYPED_SIZE])
{
    const bool is_negative = *text == '-';
    const char *whole = text + (is_negative || *text == '+');
    const char *point = whole + strspn(whole, DIGITS);
    const char *end = *point == '.' ? point + 1 + strspn(point + 1, DIGITS) : point;

    if (point == whole || end == point + 1 || *end)
        return false;
    while (*whole == '0' && whole + 1 < point)
        whole++;
    while (end > point && (end[-1] == '0' || end[-1] == '.'))
        end--;
    return text_format(shortest, VALUE_TYPED_SIZE, "%s%.*s", is_negative ? "-" : "",
                       (int)(end - whole), whole);
}

static size_t count_numbers(const char *text)
{
    size_t count = 0;

    for (; *text; text++)
        count += isdigit((unsigned char)text[0]) && !isdigit((unsigned char)text[1]);
    return count;
}

bool value_names_label(const char *text, const char *label)
{
    char typed[VALUE_TYPED_SIZE];
    char wanted[VALUE_TYPED_SIZE];

    if (shorten_decimal(label, wanted))
        return shorten_decimal(text, typed) && text_equal(typed, wanted);
    return text_alike(text, label) && (*text == '-') == (*label == '-') &&
           count_numbers(text) == count_numbers(label);
}

bool value_trim(const char *text, char trimmed[VALUE_TYPED_SIZE])
{
    text += strspn(text, SPACES);

    size_t length = strlen(text);

    while (length > 0 && strchr(SPACES, text[length - 1]))
        length--;
    if (length >= VALUE_TYPED_SIZE)
        return false;
    memcpy(trimmed, text, length);
    trimmed[length] = '\0';
    return true;
}

static const char *lead_in(const struct setting *setting)
{
    if (setting->is_numeric)
        return setting_decimals(setting) > 0 ? "a number from " : "a whole number from ";
    return setting->label_count > 0 || setting->field->type == &field_switch ? "one of " : "";
}

bool value_refuse(const struct setting *setting, const char *text, const char *reason,
                  const char *valid, struct error *error)
{
    char quote[QUOTE_SIZE];
    const bool is_whole = text_copy(quote, sizeof quote, text);

    return error_set(error, "\"%s%s\" is not valid for %s%s%s; give %s%s", quote,
                     is_whole ? "" : "…", setting->name, *reason ? ": " : "", reason,
                     lead_in(setting), valid);
}

/* Programs print 70 as "7E+1", and 0.57 * 100 as "56.99999999999999". This keeps 15 digits, as
 * the JSON library does. False if `text` is no number. */
static bool round_as_json(const char *text, char rounded[VALUE_TYPED_SIZE])
{
    const char *digits = text + (*text == '-' || *text == '+');
    char *end;

    if (!isdigit((unsigned char)*digits) || text[strspn(text, DIGITS ".eE+-")])
        return false;
    errno = 0;

    const double number = strtod(text, &end);

    return !*end && errno == 0 && isdigit((unsigned char)end[-1]) &&
           text_format(rounded, VALUE_TYPED_SIZE, "%.15g", number);
}

static bool parse_trimmed(const struct setting *setting, const char *text, struct value *value,
                          struct error *reason)
{
    const bool takes_numbers =
        setting->is_numeric || setting->label_count > 0 || setting->kind == KIND_SWITCH;
    char rounded[VALUE_TYPED_SIZE];

    return setting->field->type->parse(setting, text, value, reason) ||
           (takes_numbers && round_as_json(text, rounded) &&
            setting->field->type->parse(setting, rounded, value, reason));
}

bool value_parse(const struct setting *setting, const char *text, struct value *value,
                 struct error *error)
{
    char trimmed[VALUE_TYPED_SIZE];
    struct value parsed = {0};
    struct error reason;
    char valid[sizeof error->text];

    reason.text[0] = '\0';
    if (value_trim(text, trimmed) && parse_trimmed(setting, trimmed, &parsed, &reason)) {
        *value = parsed;
        return true;
    }
    value_describe(setting, valid, sizeof valid);
    if (setting->kind == KIND_SWITCH)
        text_append(valid, sizeof valid, ", " VALUE_TOGGLE);
    return value_refuse(setting, text, reason.text, valid, error);
}

void value_describe(const struct setting *setting, char *buffer, size_t size)
{
    buffer[0] = '\0';
    setting->field->type->describe(setting, buffer, size);
}
