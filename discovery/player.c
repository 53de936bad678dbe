/* A display as a universal media player. */
#include <inttypes.h>

#include "base/text.h"
#include "discovery/entities.h"
#include "discovery/names.h"
#include "discovery/snippets.h"
#include "discovery/writer.h"

#define TEMPLATE_SIZE 512

/* The volume buttons cross the whole range in about this many presses. */
#define VOLUME_STEPS 20

/* The entity behind one of the player's functions. `setting` is NULL if the display has none. */
struct control {
    const struct setting *setting;
    struct name entity_id;
    bool is_writable;
};

struct controls {
    struct control power;
    struct control input;
    struct control volume;
    struct control mute;
};

static struct control find_control(const struct device *display, const char *name,
                                   enum setting_kind kind)
{
    const struct setting *setting = entity_find_setting(display, name);

    if (!setting || setting->kind != kind || (kind == KIND_NUMBER && !entity_has_scale(setting)))
        return (struct control){.setting = NULL};
    return (struct control){
        .setting = setting,
        .entity_id = names_entity_id(display, &(struct entity){.setting = setting->index}),
        .is_writable = exposed_can_write(display->exposed, setting),
    };
}

/* `source` is the entity's attribute to read, or NULL for its state. */
static void write_attribute(struct writer *writer, const char *key, const struct control *control,
                            const char *source)
{
    char reference[TEMPLATE_SIZE];

    if (!control->setting)
        return;
    text_format(reference, sizeof reference, "%s%s%s", control->entity_id.text, source ? "|" : "",
                source ? source : "");
    writer_word(writer, key, reference);
}

/* `data` is a template for all of the action's data, or NULL. A template for just the value would
 * turn an input named "1.10" into the number 1.1. */
static void write_command(struct writer *writer, const char *key, const struct control *control,
                          const char *action, const char *data)
{
    if (!control->is_writable)
        return;
    writer_open_map(writer, key);
    writer_text(writer, "action", action);
    writer_open_map(writer, "target");
    writer_word(writer, "entity_id", control->entity_id.text);
    writer_close_map(writer);
    if (data)
        writer_text(writer, "data", data);
    writer_close_map(writer);
}

static void write_volume_commands(struct writer *writer, const struct control *volume)
{
    int64_t minimum = volume->setting->minimum;
    int64_t maximum = volume->setting->maximum;
    int64_t step = (maximum - minimum + VOLUME_STEPS - 1) / VOLUME_STEPS;
    char data[TEMPLATE_SIZE];

    text_format(data, sizeof data,
                "{{ {'value': (%" PRId64 " + volume_level * %" PRId64 ") | round} }}", minimum,
                maximum - minimum);
    write_command(writer, "volume_set", volume, "number.set_value", data);
    text_format(data, sizeof data,
                "{{ {'value': min(states('%s') | int + %" PRId64 ", %" PRId64 ")} }}",
                volume->entity_id.text, step, maximum);
    write_command(writer, "volume_up", volume, "number.set_value", data);
    text_format(data, sizeof data,
                "{{ {'value': max(states('%s') | int - %" PRId64 ", %" PRId64 ")} }}",
                volume->entity_id.text, step, minimum);
    write_command(writer, "volume_down", volume, "number.set_value", data);
}

static void write_player(struct writer *writer, const struct device *display)
{
    const struct controls controls = {
        .power = find_control(display, "power", KIND_SWITCH),
        .input = find_control(display, "input", KIND_SELECT),
        .volume = find_control(display, "volume", KIND_NUMBER),
        .mute = find_control(display, "mute", KIND_SWITCH),
    };

    writer_open_map(writer, NULL);
    writer_word(writer, "platform", "universal");
    writer_text(writer, "name", display->name);
    writer_word(writer, "unique_id", names_node(names_hash(display->base_topic), display->id).text);
    writer_word(writer, "device_class", "tv");

    writer_open_map(writer, "attributes");
    write_attribute(writer, "state", &controls.power, NULL);
    write_attribute(writer, "source", &controls.input, NULL);
    write_attribute(writer, "source_list", &controls.input, "options");
    write_attribute(writer, "volume_level", &controls.volume, ATTRIBUTE_VOLUME_LEVEL);
    write_attribute(writer, "is_volume_muted", &controls.mute, NULL);
    writer_close_map(writer);

    writer_open_map(writer, "commands");
    write_command(writer, "turn_on", &controls.power, "switch.turn_on", NULL);
    write_command(writer, "turn_off", &controls.power, "switch.turn_off", NULL);
    write_command(writer, "select_source", &controls.input, "select.select_option",
                  "{{ {'option': source} }}");
    if (controls.volume.setting)
        write_volume_commands(writer, &controls.volume);
    write_command(writer, "volume_mute", &controls.mute,
                  "switch.turn_{{ 'on' if is_volume_muted else 'off' }}", NULL);
    writer_close_map(writer);
    writer_close_map(writer);
}

char *snippets_players(const struct device *displays, size_t count)
{
    struct writer *writer = writer_create();

    writer_open_list(writer, "media_player");
    for (size_t i = 0; i < count; i++)
        write_player(writer, &displays[i]);
    writer_close_list(writer);
    return writer_finish(writer);
}
