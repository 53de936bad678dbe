#include "codecs/fields/field.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"

const char *const coding_names[] = {[CODING_BINARY] = "binary", [CODING_ASCII] = "ascii", NULL};

size_t field_length(const struct field *field)
{
    return field->size * field->part_count;
}

uint8_t field_bits_at(const struct field *field, size_t index)
{
    const size_t end = field->is_open_ended ? FRAME_DATA_MAX : field->at + field_length(field);

    if (field->floats)
        return 0;
    return index >= field->at && index < end ? field->mask | field->every_day_mask : 0;
}

bool field_starts_text(const struct field *flag, const struct field *text)
{
    return flag->type == &field_switch && text->type == &field_text && flag->at == text->at;
}

static enum decoding decode_spelt(const struct setting *setting, const struct data *data,
                                  enum direction direction, struct value *value)
{
    *value = (struct value){0};

    const enum decoding decoding = spelt_decode(setting, data, direction, value);

    if (decoding != DECODING_DONE)
        *value = (struct value){0};
    return decoding;
}

enum decoding field_decode(const struct setting *setting, const struct data *data, size_t at,
                           struct value *value)
{
    const struct field *field = setting->field;
    const size_t length = field->has_any_size ? 1 : field_length(field);

    if (field->coding == CODING_TEXT)
        return decode_spelt(setting, data, DIRECTION_READ, value);
    *value = (struct value){0};

    const bool is_word = field->floats && !field->type->encode_whole;
    if (!is_word && (!field->type->decode || at + length > data->length))
        return DECODING_ABSENT;

    struct data scaled = *data;

    field_count_to_percent(field, data->maximum, scaled.bytes + at);

    const struct bytes bytes = {scaled.bytes + at, data->length - at};
    const enum decoding decoding = is_word ? field_decode_word(setting, data, value)
                                           : field->type->decode(setting, bytes, value);

    if (decoding != DECODING_DONE)
        *value = (struct value){0};
    return decoding;
}

void field_encode(const struct setting *setting, const struct value *value, struct data *data,
                  size_t at)
{
    const struct field *field = setting->field;

    if (field->coding == CODING_TEXT)
        spelt_encode(setting, value, DIRECTION_READ, data);
    else if (field->type->encode_whole)
        field->type->encode_whole(setting, value, data);
    else if (field->floats)
        field_encode_word(setting, value, data);
    if (field->floats || !field->type->encode)
        return;

    const size_t end = at + (field->is_open_ended ? strlen(value->text) : field_length(field));

    if (field->is_open_ended && data->length > at)
        data->length = at;
    data_lengthen(data, end);
    field->type->encode(setting, value->text, data->bytes + at);
    field_percent_to_count(field, data->maximum, data->bytes + at);
}

enum decoding field_decode_write(const struct setting *setting, const struct data *data,
                                 struct value *value)
{
    return setting->field->coding == CODING_TEXT
               ? decode_spelt(setting, data, DIRECTION_WRITE, value)
               : field_decode(setting, data, setting->field->set_at, value);
}

void field_encode_write(const struct setting *setting, const struct value *value, struct data *data)
{
    if (setting->field->coding == CODING_TEXT)
        spelt_encode(setting, value, DIRECTION_WRITE, data);
    else
        field_encode(setting, value, data, setting->field->set_at);
}

static unsigned shift_of(const struct field *field)
{
    return (unsigned)ffs(field->mask) - 1;
}

uint64_t field_get_code(const struct field *field, const uint8_t *bytes)
{
    uint64_t code = 0;

    for (size_t i = 0; i < field->size; i++)
        code = code << 8 | (bytes[i] & field->mask);
    return code >> shift_of(field);
}

void field_put_code(const struct field *field, uint64_t code, uint8_t *bytes)
{
    code <<= shift_of(field);
    for (size_t i = field->size; i-- > 0; code >>= 8)
        bytes[i] = (uint8_t)((bytes[i] & ~field->mask) | (code & field->mask));
}

uint64_t field_highest_code(const struct field *field)
{
    static const uint8_t ones[sizeof(uint64_t)] = {255, 255, 255, 255, 255, 255, 255, 255};

    return field_get_code(field, ones);
}

bool field_get_number(const struct field *field, const uint8_t *bytes, size_t part, int64_t *number)
{
    bytes += part * field->size;
    if (field->coding == CODING_BINARY) {
        *number = (int64_t)field_get_code(field, bytes);
        return true;
    }

    const bool is_negative = field->size > 1 && bytes[0] == '-';
    int64_t magnitude = 0;

    for (size_t i = is_negative; i < field->size; i++) {
        if (!isdigit(bytes[i]))
            return false;
        magnitude = magnitude * 10 + (bytes[i] - '0');
    }
    *number = is_negative ? -magnitude : magnitude;
    return true;
}

void field_put_number(const struct field *field, int64_t number, uint8_t *bytes, size_t part)
{
    char digits[24];

    bytes += part * field->size;
    if (field->coding == CODING_BINARY) {
        field_put_code(field, (uint64_t)number, bytes);
        return;
    }
    text_format(digits, sizeof digits, "%0*" PRId64, (int)field->size, number);
    memcpy(bytes, digits, field->size);
}

int64_t field_highest_number(const struct field *field)
{
    int64_t highest = 0;

    if (field->coding == CODING_BINARY)
        return (int64_t)field_highest_code(field);
    if (field->coding == CODING_TEXT)
        return SPELT_NUMBER_MAX;
    for (size_t i = 0; i < field->size; i++)
        highest = highest * 10 + 9;
    return highest;
}

const struct option *field_find_code(const struct field *field, uint64_t code)
{
    for (size_t i = 0; i < field->option_count; i++) {
        if (field->options[i].code == code)
            return &field->options[i];
    }
    return NULL;
}

const struct node *field_require(const struct field_source *source, const char *key,
                                 const char *example)
{
    const struct node *node = node_find(source->node, key);

    if (!node)
        problems_add(source->problems, source->node->place, "%s needs \"%s\", as in %s: %s",
                     source->node->key, key, key, example);
    return node;
}

bool field_load_pair(const struct node *node, int64_t minimum, int64_t maximum, int64_t pair[2],
                     struct problems *problems)
{
    int64_t first;
    int64_t second;

    if (!node)
        return false;
    if (node->type != NODE_LIST || node->count != 2 ||
        !text_parse_integer(node->children[0].text, minimum, maximum, &first) ||
        !text_parse_integer(node->children[1].text, minimum, maximum, &second)) {
        problems_add(problems, node->place,
                     "\"%s\" must be two whole numbers in square brackets, each from %" PRId64
                     " to %" PRId64,
                     node->key, minimum, maximum);
        return false;
    }
    pair[0] = first;
    pair[1] = second;
    return true;
}

bool field_load_range(const struct node *node, int64_t minimum, int64_t maximum, int64_t range[2],
                      struct problems *problems)
{
    int64_t pair[2];

    if (!field_load_pair(node, minimum, maximum, pair, problems))
        return false;
    if (pair[0] > pair[1]) {
        problems_add(problems, node->place, "\"%s\" must have the lower number first", node->key);
        return false;
    }
    memcpy(range, pair, sizeof pair);
    return true;
}

unsigned field_load_parts(const struct node *node, const char *const *names, struct field *field,
                          struct problems *problems)
{
    unsigned seen = 0;

    if (!node_is_list(node, problems))
        return 0;
    field->part_count = 0;
    for (size_t i = 0; i < node->count; i++) {
        size_t part;

        if (!node_choice(&node->children[i], names, &part, problems))
            continue;
        if (seen & 1U << part) {
            problems_add(problems, node->place, "\"parts\" has %s twice; give each once",
                         names[part]);
            continue;
        }
        seen |= 1U << part;
        field->parts[field->part_count++] = (unsigned)part;
    }
    return seen;
}
