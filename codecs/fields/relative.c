/* Numbers that people give from 0 to 100, and that travel from 0 to the display's own maximum. */
#include "codecs/fields/field.h"

#define WHOLE 100

static uint64_t rescale(uint64_t count, uint64_t from, uint64_t to)
{
    return (count * to + from / 2) / from;
}

/* A count above the maximum stays above 100, where it is no legal value. */
void field_count_to_percent(const struct field *field, uint16_t maximum, uint8_t *bytes)
{
    const uint64_t count = field_get_code(field, bytes);

    if (field->is_relative && maximum > 0)
        field_put_code(field, count > maximum ? WHOLE + 1 : rescale(count, maximum, WHOLE), bytes);
}

void field_percent_to_count(const struct field *field, uint16_t maximum, uint8_t *bytes)
{
    if (field->is_relative && maximum > 0)
        field_put_code(field, rescale(field_get_code(field, bytes), WHOLE, maximum), bytes);
}

struct value setting_nearest(const struct setting *setting, const struct data *current,
                             const struct value *wanted)
{
    struct data data = *current;
    struct value nearest = *wanted;

    if (setting->field->is_relative) {
        field_encode(setting, wanted, &data, setting->field->at);
        setting_decode(setting, &data, &nearest);
    }
    return nearest;
}
