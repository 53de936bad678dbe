/* The rules that set commands of the text format apart from the others. */
#include <string.h>

#include "base/text.h"
#include "codecs/loader/loader.h"
#include "codecs/wire/dialect.h"

void check_text_keys(struct loader *loader, const struct node *map, const char *const *keys)
{
    for (; *keys; keys++) {
        const struct node *node = node_find(map, *keys);

        if (node)
            problems_add(loader->problems, node->place, "\"%s\" %s wire: text; remove it", *keys,
                         loader->dialect ? "does not apply to" : "is only for");
    }
}

/* Whether a display would read the request as it was meant. */
static bool arrives(const struct wire_format *wire, const struct frame *request)
{
    uint8_t bytes[FRAME_SIZE_MAX];
    const size_t length = wire_build(wire, request, bytes);
    struct frame parsed;
    size_t parsed_length;

    return wire_parse(wire, (struct bytes){bytes, length},
                      (struct parse_context){.side = SIDE_DISPLAY}, &parsed,
                      &parsed_length) == FRAME_COMPLETE &&
           parsed_length == length && parsed.code == request->code &&
           data_equal(&parsed.data, &request->data);
}

static void check_write(struct loader *loader, const struct setting *setting,
                        const struct value *value, struct place place)
{
    const struct change change = {setting, *value};
    struct writing writing;
    struct error error;

    writing_plan(&writing, loader->profile->address, &change, 1, NULL, &error);

    const struct frame *frame = &writing.steps[0].frame;
    const struct bytes text = {frame->data.bytes, frame->data.length};

    if (!dialect_can_carry(loader->dialect, text))
        problems_add(loader->problems, place,
                     "the code for %s of %s has an end mark or a control character, which would "
                     "start a second command",
                     value->text, setting->name);
    else if (!arrives(loader->wire, frame))
        problems_add(loader->problems, place,
                     "the write of %s to %s would not be understood as that; check \"set\", or "
                     "give the command its own \"write\"%s",
                     value->text, setting->name,
                     text.length == 0 ? ", without $value, or \"set_data\"" : "");
}

static void check_writes(struct loader *loader, const struct setting *setting, struct place place)
{
    const size_t known_problems = loader->problems->count;
    const struct field *field = setting->field;
    const struct value only = setting->is_numeric
                                  ? value_from_thousandths(setting->minimum * STEP_WHOLE)
                                  : value_of(VALUE_PRESS);

    if (setting->is_numeric || setting->kind == KIND_BUTTON)
        check_write(loader, setting, &only, place);
    for (size_t i = 0; i < field->option_count && loader->problems->count == known_problems; i++) {
        if (field->options[i].label && !field->options[i].is_alias) {
            const struct value value = value_of(field->options[i].label);

            check_write(loader, setting, &value, place);
        }
    }
}

void check_text_operation(struct loader *loader, const struct operation *operation,
                          struct place place)
{
    struct reading reading;

    if (operation->is_shared) {
        problems_add(loader->problems, place,
                     "a line of text writes one setting; give each its own command, or make the "
                     "others \"read_only\"");
        return;
    }
    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct setting *setting = &operation->settings[i];

        if (setting->is_writable && setting->kind != KIND_BUTTON &&
            operation->layout->set_data.length > 0)
            problems_add(loader->problems, place,
                         "with wire: text, \"set_data\" is only for a button; give the command "
                         "its own \"write\"");
        else if (setting->is_writable)
            check_writes(loader, setting, place);
    }
    if (operation->layout->get.count == 0)
        return;
    reading_start(&reading, operation, loader->profile->address);
    if (!arrives(loader->wire, &reading.request.frame))
        problems_add(loader->problems, place,
                     "the read of %s would not be understood as that; check \"get\" and \"read\"",
                     operation->settings->name);
}

bool check_text_writes_differ(const struct operation *first, const struct operation *second)
{
    const struct field *one = first->settings->field;
    const struct field *other = second->settings->field;

    if (one->coding != CODING_TEXT || first->settings->is_numeric || second->settings->is_numeric)
        return false;
    for (size_t i = 0; i < one->option_count; i++) {
        for (size_t k = 0; !one->options[i].is_alias && k < other->option_count; k++) {
            if (!other->options[k].is_alias && one->options[i].code == other->options[k].code)
                return false;
        }
    }
    return true;
}
