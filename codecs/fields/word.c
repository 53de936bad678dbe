/* Fields that stand in one of the data's space-separated words, which have no leading zeros. */
#include <string.h>

#include "codecs/fields/field.h"

size_t field_find_word(const struct field *field, const struct data *data, size_t *end)
{
    size_t start = 0;

    *end = 0;
    for (size_t i = 0; i <= field->word; i++) {
        for (start = *end; start < data->length && data->bytes[start] == ' ';)
            start++;
        for (*end = start; *end < data->length && data->bytes[*end] != ' ';)
            ++*end;
    }
    return start;
}

enum decoding field_decode_word(const struct setting *setting, const struct data *data,
                                struct value *value)
{
    const size_t size = setting->field->size;
    uint8_t padded[FRAME_DATA_MAX];
    size_t end;
    const size_t start = field_find_word(setting->field, data, &end);

    if (end == start || end - start > size)
        return end == start ? DECODING_ABSENT : DECODING_FOREIGN;
    memset(padded, '0', size);
    memcpy(padded + size - (end - start), data->bytes + start, end - start);
    return setting->field->type->decode(setting, (struct bytes){padded, size}, value);
}

static void append(struct data *data, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length && data->length < FRAME_DATA_MAX; i++)
        data->bytes[data->length++] = bytes[i];
}

void field_encode_word(const struct setting *setting, const struct value *value, struct data *data)
{
    const size_t size = setting->field->size;
    uint8_t padded[FRAME_DATA_MAX] = {0};
    size_t zeros = 0;
    size_t end;
    const size_t start = field_find_word(setting->field, data, &end);
    const struct data old = *data;

    setting->field->type->encode(setting, value->text, padded);
    while (zeros + 1 < size && padded[zeros] == '0')
        zeros++;
    data->length = start;
    if (start == end && start > 0)
        append(data, (const uint8_t *)" ", 1);
    append(data, padded + zeros, size - zeros);
    append(data, old.bytes + end, old.length - end);
}
