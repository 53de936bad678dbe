/* Fields of the text format. A number is decimal and an option is text, both of any length. Such a
 * field is the whole of the data, or one of its words. */
#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "base/text.h"
#include "codecs/fields/field.h"

/* A sign and SPELT_NUMBER_MAX. */
#define NUMBER_SIZE 10

uint64_t spelt_code(struct bytes text)
{
    uint64_t hash = TEXT_HASH_START;

    /* Displays pad numbers as they like, so "01" is "1". */
    while (text.length > 1 && text.data[0] == '0' && isdigit(text.data[1]))
        text = (struct bytes){text.data + 1, text.length - 1};
    for (size_t i = 0; i < text.length; i++) {
        const uint8_t letter = (uint8_t)tolower(text.data[i]);

        hash = text_hash(hash, (struct bytes){&letter, 1});
    }
    return hash;
}

static struct bytes find_text(const struct field *field, const struct data *data)
{
    size_t end = data->length;
    const size_t start = field->is_word ? field_find_word(field, data, &end) : 0;

    return (struct bytes){data->bytes + start, end - start};
}

static bool is_used(const struct option *option, enum direction direction)
{
    return direction == DIRECTION_WRITE ? !option->is_alias : !option->is_write_only;
}

static const struct option *find_option(const struct field *field, struct bytes text,
                                        enum direction direction)
{
    const uint64_t code = spelt_code(text);

    for (size_t i = 0; i < field->option_count; i++) {
        if (field->options[i].code == code && is_used(&field->options[i], direction))
            return &field->options[i];
    }
    return NULL;
}

static bool parse_count(struct bytes text, int64_t *count)
{
    char digits[FRAME_DATA_MAX + 1] = {0};

    memcpy(digits, text.data, text.length);
    return strlen(digits) == text.length &&
           text_parse_integer(digits, -SPELT_NUMBER_MAX, SPELT_NUMBER_MAX, count);
}

/* The number type does the scaling, on a field of ASCII digits that holds any count. */
static struct setting as_digits(const struct setting *setting, struct field *field)
{
    struct setting copy = *setting;

    *field = *setting->field;
    field->coding = CODING_ASCII;
    field->size = NUMBER_SIZE;
    field->has_any_size = false;
    field->option_count = 0;
    copy.field = field;
    return copy;
}

static enum decoding decode_number(const struct setting *setting, struct bytes text,
                                   struct value *value)
{
    struct field field;
    const struct setting digits = as_digits(setting, &field);
    uint8_t bytes[NUMBER_SIZE];
    int64_t count;

    if (!parse_count(text, &count))
        return DECODING_FOREIGN;
    field_put_number(&field, count, bytes, 0);
    return field.type->decode(&digits, (struct bytes){bytes, sizeof bytes}, value);
}

static bool is_separator(uint8_t byte)
{
    return byte == ' ' || byte == ',' || byte == '"';
}

static bool lists_own_code(const struct field *field, struct bytes text)
{
    for (size_t start = 0, end = 0; start < text.length; start = ++end) {
        while (end < text.length && !is_separator(text.data[end]))
            end++;
        if (find_option(field, (struct bytes){text.data + start, end - start}, DIRECTION_READ))
            return true;
    }
    return false;
}

enum decoding spelt_decode(const struct setting *setting, const struct data *data,
                           enum direction direction, struct value *value)
{
    const struct field *field = setting->field;
    const struct bytes text = find_text(field, data);
    const struct option *option = find_option(field, text, direction);

    if (text.length == 0)
        return DECODING_ABSENT;
    if (field->type == &field_listed) {
        const bool means_on = text_equal(field->options[0].label, VALUE_ON);

        *value =
            value_of((option || lists_own_code(field, text)) == means_on ? VALUE_ON : VALUE_OFF);
        return DECODING_DONE;
    }
    if (!option)
        return setting->is_numeric ? decode_number(setting, text, value) : DECODING_FOREIGN;
    if (option->label)
        *value = value_of(option->label);
    return DECODING_DONE;
}

static struct value spell_number(const struct setting *setting, const struct value *value)
{
    struct field field;
    const struct setting digits = as_digits(setting, &field);
    uint8_t bytes[NUMBER_SIZE];
    struct value text;
    int64_t count = 0;

    field.type->encode(&digits, value->text, bytes);
    field_get_number(&field, bytes, 0, &count);
    text_format(text.text, sizeof text.text, "%0*" PRId64,
                setting->field->has_any_size ? 1 : (int)setting->field->size, count);
    return text;
}

/* A listed flag has no code for its other value, so any other text will do. */
static struct value spell(const struct setting *setting, const struct value *value,
                          enum direction direction)
{
    const struct field *field = setting->field;

    if (setting->is_numeric)
        return spell_number(setting, value);
    for (size_t i = 0; i < field->option_count; i++) {
        const struct option *option = &field->options[i];

        if (is_used(option, direction) && text_equal(option->label, value->text))
            return value_of(option->text);
    }
    return value_of("other");
}

static void append(struct data *data, struct bytes text)
{
    for (size_t i = 0; i < text.length && data->length < FRAME_DATA_MAX; i++)
        data->bytes[data->length++] = text.data[i];
}

void spelt_encode(const struct setting *setting, const struct value *value,
                  enum direction direction, struct data *data)
{
    const struct data old = *data;
    const struct bytes replaced = find_text(setting->field, &old);
    const size_t start = (size_t)(replaced.data - old.bytes);
    const size_t end = start + replaced.length;
    const struct value text = spell(setting, value, direction);
    struct value present = {0};

    if (setting->field->type == &field_listed &&
        spelt_decode(setting, data, direction, &present) == DECODING_DONE &&
        value_is(&present, value->text))
        return;
    data->length = start;
    if (start == end && start > 0)
        append(data, text_bytes(" "));
    append(data, text_bytes(text.text));
    append(data, (struct bytes){old.bytes + end, old.length - end});
}

static bool has_only_numbers(const struct field *field)
{
    int64_t count;

    for (size_t i = 0; i < field->option_count; i++) {
        if (!field->options[i].is_write_only &&
            !parse_count(text_bytes(field->options[i].text), &count))
            return false;
    }
    return true;
}

bool spelt_could_be_value(const struct setting *setting, const struct data *data)
{
    const struct field *field = setting->field;
    const struct bytes text = find_text(field, data);
    int64_t count;

    if (field->coding != CODING_TEXT || field->type == &field_listed || text.length == 0 ||
        find_option(field, text, DIRECTION_READ))
        return true;
    if (setting->is_numeric || has_only_numbers(field))
        return parse_count(text, &count);
    return !memchr(text.data, ' ', text.length);
}
