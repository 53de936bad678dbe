/* Field types that name their codes: switches, selects and keys; and buttons, which have none. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "codecs/fields/field.h"
#include "codecs/fields/options.h"

/* A display may spell an ASCII code's letters in the other case. */
static const struct option *find_in_any_case(const struct field *field, const uint8_t *bytes)
{
    for (size_t i = 0; i < field->option_count; i++) {
        uint8_t spelling[sizeof field->options->code] = {0};

        field_put_code(field, field->options[i].code, spelling);
        if (strncasecmp((const char *)spelling, (const char *)bytes, field->size) == 0)
            return &field->options[i];
    }
    return NULL;
}

static enum decoding decode(const struct setting *setting, struct bytes bytes, struct value *value)
{
    const struct field *field = setting->field;
    const struct option *option = field_find_code(field, field_get_code(field, bytes.data));

    if (!option && field->coding == CODING_ASCII)
        option = find_in_any_case(field, bytes.data);
    if (!option)
        return DECODING_FOREIGN;
    if (option->label)
        *value = value_of(option->label);
    return DECODING_DONE;
}

static void encode(const struct setting *setting, const char *value, uint8_t *bytes)
{
    const struct field *field = setting->field;

    for (size_t i = 0; i < field->option_count; i++) {
        if (!field->options[i].is_alias && text_equal(field->options[i].label, value))
            field_put_code(field, field->options[i].code, bytes);
    }
}

static void load_select(const struct field_source *source, struct setting *setting,
                        struct field *field)
{
    const size_t known_problems = source->problems->count;

    options_load(source, node_find(source->node, "options"), field);

    const char **labels = pool_allocate(source->pool, field->option_count, sizeof *labels);

    for (size_t i = 0; i < field->option_count; i++) {
        if (field->options[i].label && !field->options[i].is_alias)
            labels[setting->label_count++] = field->options[i].label;
    }
    setting->labels = labels;
    if (setting->label_count == 0 && source->problems->count == known_problems)
        problems_add(source->problems, source->node->place,
                     "%s needs \"options\", as in options: {Low: 01, High: 02}", setting->name);
}

static bool parse_select(const struct setting *setting, const char *text, struct value *value,
                         struct error *reason)
{
    (void)reason;
    for (size_t i = 0; i < setting->label_count; i++) {
        if (value_names_label(text, setting->labels[i])) {
            *value = value_of(setting->labels[i]);
            return true;
        }
    }
    return false;
}

static void describe_select(const struct setting *setting, char *buffer, size_t size)
{
    const struct field *field = setting->field;
    bool was_implied = false;

    for (size_t i = 0; i < field->option_count; i++) {
        const struct option *option = &field->options[i];

        if (option->label && !option->is_alias && !(option->is_implied && was_implied))
            text_append(buffer, size, "%s%s", *buffer ? ", " : "",
                        option->is_implied ? "…" : option->label);
        was_implied = option->is_implied;
    }
}

const struct field_type field_select = {
    .name = "select",
    .kind = KIND_SELECT,
    .keys = (const char *const[]){"options", "read_options", "options_from", "without", "unknown",
                                  "bits", NULL},
    .load = load_select,
    .parse = parse_select,
    .describe = describe_select,
    .decode = decode,
    .encode = encode,
};

/* Each key becomes an entity whose name is made from the label. */
static void load_key(const struct field_source *source, struct setting *setting,
                     struct field *field)
{
    load_select(source, setting, field);
    for (size_t i = 0; i < setting->label_count; i++) {
        const char *label = setting->labels[i];
        size_t length = 0;

        while (isalnum((unsigned char)label[length]) || label[length] == ' ')
            length++;
        if (label[length] || length >= NAME_SIZE - strlen("key_"))
            problems_add(source->problems, source->node->place,
                         "the key \"%s\" must be named in up to 59 letters, digits and spaces, as "
                         "in \"Volume up\"",
                         label);
    }
}

const struct field_type field_key = {
    .name = "key",
    .kind = KIND_KEY,
    .keys = (const char *const[]){"options", "bits", NULL},
    .load = load_key,
    .parse = parse_select,
    .describe = describe_select,
    .decode = decode,
    .encode = encode,
};

static void load_switch(const struct field_source *source, struct setting *setting,
                        struct field *field)
{
    const struct node *given = node_find(source->node, "options");
    char one[NAME_SIZE];
    char zero[NAME_SIZE];
    struct node entries[] = {
        {.type = NODE_SCALAR, .place = source->node->place, .text = one},
        {.type = NODE_SCALAR, .place = source->node->place, .text = zero},
    };
    const struct node options = {.type = NODE_MAP, .children = entries, .count = 2};

    text_format(one, sizeof one, "%0*d", (int)field->size, 1);
    text_format(zero, sizeof zero, "%0*d", (int)field->size, 0);
    if (!given && field->coding != CODING_BINARY)
        given = source->switch_options;
    if (given) {
        const struct node *on = node_find(given, VALUE_ON);
        const struct node *off = node_find(given, VALUE_OFF);

        if (given->count != 2 || !on || !off) {
            problems_add(source->problems, given->place,
                         "the switch %s needs exactly the options ON and OFF, as in "
                         "options: {ON: 02, OFF: 01}",
                         setting->name);
            return;
        }
        entries[0] = *on;
        entries[1] = *off;
    }

    /* A profile may spell them in any letter case. */
    entries[0].key = VALUE_ON;
    entries[1].key = VALUE_OFF;
    options_load(source, &options, field);
}

static bool is_among(const char *text, const char *const *words)
{
    while (*words && strcasecmp(text, *words) != 0)
        words++;
    return *words != NULL;
}

bool field_parse_switch(const struct setting *setting, const char *text, struct value *value,
                        struct error *reason)
{
    static const char *const on[] = {VALUE_ON, "true", "yes", NULL};
    static const char *const off[] = {VALUE_OFF, "false", "no", NULL};
    int64_t number = -1;

    (void)reason;
    text_parse_integer(text, 0, 1, &number);
    if (number == 1 || is_among(text, on))
        *value = value_of(VALUE_ON);
    else if (number == 0 || is_among(text, off))
        *value = value_of(VALUE_OFF);
    else if (setting->is_writable && strcasecmp(text, VALUE_TOGGLE) == 0)
        *value = value_of(VALUE_TOGGLE);
    else
        return false;
    return true;
}

void field_describe_switch(const struct setting *setting, char *buffer, size_t size)
{
    (void)setting;
    text_copy(buffer, size, VALUE_ON ", " VALUE_OFF);
}

const struct field_type field_switch = {
    .name = "switch",
    .kind = KIND_SWITCH,
    .keys = (const char *const[]){"options", "read_options", "unknown", "bits", NULL},
    .sample = VALUE_OFF,
    .load = load_switch,
    .parse = field_parse_switch,
    .describe = field_describe_switch,
    .decode = decode,
    .encode = encode,
};

static void load_button(const struct field_source *source, struct setting *setting,
                        struct field *field)
{
    (void)source;
    (void)setting;
    field->part_count = 0;
}

static bool parse_button(const struct setting *setting, const char *text, struct value *value,
                         struct error *reason)
{
    (void)setting;
    (void)reason;
    *value = value_of(VALUE_PRESS);
    return strcasecmp(text, VALUE_PRESS) == 0;
}

static void describe_button(const struct setting *setting, char *buffer, size_t size)
{
    (void)setting;
    text_copy(buffer, size, VALUE_PRESS);
}

const struct field_type field_button = {
    .name = "button",
    .kind = KIND_BUTTON,
    .keys = (const char *const[]){"syncs", NULL},
    .sample = VALUE_PRESS,
    .load = load_button,
    .parse = parse_button,
    .describe = describe_button,
};
