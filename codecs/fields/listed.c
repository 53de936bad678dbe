/* A flag that depends on whether a list of codes, which fills the data, holds one of its own. */
#include <string.h>

#include "codecs/fields/field.h"
#include "codecs/fields/options.h"

static void load(const struct field_source *source, struct setting *setting, struct field *field)
{
    const struct node *on = node_find(source->node, VALUE_ON);
    const struct node *off = node_find(source->node, VALUE_OFF);

    field->floats = true;
    if ((on != NULL) == (off != NULL) || field->size != 1 || field->at != 0) {
        problems_add(source->problems, source->node->place,
                     "%s needs either ON or OFF, as in ON: [80, 81], and no \"at\" or \"size\"",
                     setting->name);
        return;
    }

    struct node entry = on ? *on : *off;

    entry.key = on ? VALUE_ON : VALUE_OFF;
    options_load(source, &(struct node){.type = NODE_MAP, .children = &entry, .count = 1}, field);
}

static enum decoding decode(const struct setting *setting, struct bytes bytes, struct value *value)
{
    const bool means_on = strcmp(setting->field->options[0].label, VALUE_ON) == 0;
    bool is_listed = false;

    for (size_t i = 0; i < bytes.length; i++)
        is_listed = is_listed || field_find_code(setting->field, bytes.data[i]);
    *value = value_of(is_listed == means_on ? VALUE_ON : VALUE_OFF);
    return DECODING_DONE;
}

/* An empty list is a single zero. */
static void encode(const struct setting *setting, const struct value *value, struct data *data)
{
    const struct field *field = setting->field;
    size_t kept = 0;

    for (size_t i = 0; i < data->length && kept + 1 < FRAME_DATA_MAX; i++) {
        if (data->bytes[i] != 0 && !field_find_code(field, data->bytes[i]))
            data->bytes[kept++] = data->bytes[i];
    }
    if (value_is(value, field->options[0].label))
        data->bytes[kept++] = (uint8_t)field->options[0].code;
    data->length = kept;
    data_lengthen(data, 1);
}

const struct field_type field_listed = {
    .name = "listed",
    .kind = KIND_SWITCH,
    .keys = (const char *const[]){VALUE_ON, VALUE_OFF, NULL},
    .sample = VALUE_OFF,
    .is_read_only = true,
    .is_raw = true,
    .load = load,
    .parse = field_parse_switch,
    .describe = field_describe_switch,
    .decode = decode,
    .encode_whole = encode,
};
