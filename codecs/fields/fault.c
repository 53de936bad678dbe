/* The field type of `fault`, which has no bytes of its own: it sums up its operation's flags. */
#include <string.h>

#include "base/text.h"
#include "codecs/fields/field.h"

void value_add_fault_flag(struct value *summary, const struct value *flag)
{
    if (value_is_known(flag) && !value_is(summary, VALUE_ON))
        *summary = *flag;
}

static void load(const struct field_source *source, struct setting *setting, struct field *field)
{
    (void)source;
    (void)setting;
    field->part_count = 0;
}

static enum decoding decode(const struct setting *setting, struct bytes bytes, struct value *value)
{
    const struct operation *operation = setting->operation;
    struct data data = {.length = bytes.length};

    memcpy(data.bytes, bytes.data, bytes.length);
    for (size_t i = 0; i < operation->setting_count; i++) {
        struct value flag;

        if (setting_is_fault_flag(&operation->settings[i]) &&
            setting_decode(&operation->settings[i], &data, &flag) == DECODING_DONE)
            value_add_fault_flag(value, &flag);
    }
    return DECODING_DONE;
}

/* For a simulated display: ON raises the first flag, and OFF clears them all. */
static void encode(const struct setting *setting, const struct value *value, struct data *data)
{
    const struct operation *operation = setting->operation;

    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct setting *flag = &operation->settings[i];

        if (!setting_is_fault_flag(flag))
            continue;
        field_encode(flag, value, data, flag->field->at);
        if (value_is(value, VALUE_ON))
            return;
    }
}

const struct field_type field_fault = {
    .name = "fault",
    .kind = KIND_SWITCH,
    .keys = (const char *const[]){NULL},
    .sample = VALUE_OFF,
    .is_read_only = true,
    .load = load,
    .parse = field_parse_switch,
    .describe = field_describe_switch,
    .decode = decode,
    .encode_whole = encode,
};
