/* A display as a dashboard card. */
#include <stdint.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"
#include "discovery/entities.h"
#include "discovery/names.h"
#include "discovery/snippets.h"
#include "discovery/writer.h"

/* The pad has three rows of three. Each cell takes the first of its keys that the display has. */
#define PAD_CELLS 9
#define PAD_CHOICES 3
#define NO_KEY SIZE_MAX

static const struct {
    const char *keys[PAD_CHOICES];
    bool is_arrow;
} pad_cells[PAD_CELLS] = {
    {.keys = {"Menu", "Home"}},
    {.keys = {"Up"}, .is_arrow = true},
    {.keys = {"Exit", "Back"}},
    {.keys = {"Left"}, .is_arrow = true},
    {.keys = {"OK", "Enter"}},
    {.keys = {"Right"}, .is_arrow = true},
    {.keys = {"Volume down", "Input", "Source"}},
    {.keys = {"Down"}, .is_arrow = true},
    {.keys = {"Volume up", "Info"}},
};

struct remote {
    const struct setting *setting;
    struct topic topic;
    bool *is_placed; /* by key */
};

static void write_controls(struct writer *writer, const struct device *display)
{
    static const char *const names[] = {"power", "input",     "volume",
                                        "mute",  "backlight", "brightness"};

    writer_open_map(writer, NULL);
    writer_word(writer, "type", "entities");
    writer_text(writer, "title", display->name);
    writer_word(writer, "show_header_toggle", "false");
    writer_open_list(writer, "entities");
    for (size_t i = 0; i < ARRAY_LENGTH(names); i++) {
        const struct setting *setting = entity_find_setting(display, names[i]);
        const struct entity entity = {.setting = setting ? setting->index : 0};

        if (!setting || entity_category(display, &entity))
            continue;
        writer_open_map(writer, NULL);
        writer_word(writer, "entity", names_entity_id(display, &entity).text);
        writer_text(writer, "name", setting->metadata->title);
        writer_close_map(writer);
    }
    writer_close_list(writer);
    writer_close_map(writer);
}

static void open_grid(struct writer *writer)
{
    writer_open_map(writer, NULL);
    writer_word(writer, "type", "grid");
    writer_word(writer, "columns", "3");
    writer_word(writer, "square", "false");
    writer_open_list(writer, "cards");
}

static void close_grid(struct writer *writer)
{
    writer_close_list(writer);
    writer_close_map(writer);
}

/* NULL for a key that shows its name. */
static const char *icon_of(const char *key)
{
    static const char *const icons[][2] = {
        {"Up", "mdi:chevron-up"},         {"Down", "mdi:chevron-down"},
        {"Left", "mdi:chevron-left"},     {"Right", "mdi:chevron-right"},
        {"Volume up", "mdi:volume-plus"}, {"Volume down", "mdi:volume-minus"},
    };

    for (size_t i = 0; i < ARRAY_LENGTH(icons); i++)
        if (text_equal(key, icons[i][0]))
            return icons[i][1];
    return NULL;
}

/* It publishes the key itself, because the keys' entities are disabled until someone wants them. */
static void write_key(struct writer *writer, struct remote *remote, size_t key)
{
    const char *icon = icon_of(remote->setting->labels[key]);

    remote->is_placed[key] = true;
    writer_open_map(writer, NULL);
    writer_word(writer, "type", "button");
    writer_text(writer, "name", remote->setting->labels[key]);
    if (icon) {
        writer_word(writer, "icon", icon);
        writer_word(writer, "icon_height", "32px");
    }
    writer_word(writer, icon ? "show_name" : "show_icon", "false");
    writer_open_map(writer, "tap_action");
    writer_word(writer, "action", "perform-action");
    writer_word(writer, "perform_action", "mqtt.publish");
    writer_open_map(writer, "data");
    writer_text(writer, "topic", remote->topic.text);
    writer_text(writer, "payload", remote->setting->labels[key]);
    writer_close_map(writer);
    writer_close_map(writer);
    writer_close_map(writer);
}

/* A grid cannot have holes, so this keeps the keys after it in their columns. */
static void write_gap(struct writer *writer)
{
    writer_open_map(writer, NULL);
    writer_word(writer, "type", "button");
    writer_word(writer, "show_icon", "false");
    writer_open_map(writer, "tap_action");
    writer_word(writer, "action", "none");
    writer_close_map(writer);
    writer_close_map(writer);
}

static size_t find_key(const struct setting *setting, size_t cell)
{
    for (size_t choice = 0; choice < PAD_CHOICES; choice++)
        for (size_t key = 0; key < setting->label_count; key++)
            if (text_equal(setting->labels[key], pad_cells[cell].keys[choice]))
                return key;
    return NO_KEY;
}

/* Returns how many keys it placed: none, unless the display has all four arrows. */
static size_t write_pad(struct writer *writer, struct remote *remote)
{
    size_t keys[PAD_CELLS];
    size_t count = 0;

    for (size_t cell = 0; cell < PAD_CELLS; cell++) {
        keys[cell] = find_key(remote->setting, cell);
        if (keys[cell] != NO_KEY)
            count++;
        else if (pad_cells[cell].is_arrow)
            return 0;
    }

    open_grid(writer);
    for (size_t cell = 0; cell < PAD_CELLS; cell++) {
        if (keys[cell] != NO_KEY)
            write_key(writer, remote, keys[cell]);
        else if (cell < PAD_CELLS - 1)
            write_gap(writer);
    }
    close_grid(writer);
    return count;
}

/* 0 goes last, as on a remote control, so that the other digits keep their rows. */
static void write_other_keys(struct writer *writer, struct remote *remote)
{
    const struct setting *setting = remote->setting;

    open_grid(writer);
    for (size_t key = 0; key < setting->label_count; key++)
        if (!remote->is_placed[key] && !text_equal(setting->labels[key], "0"))
            write_key(writer, remote, key);
    for (size_t key = 0; key < setting->label_count; key++)
        if (!remote->is_placed[key])
            write_key(writer, remote, key);
    close_grid(writer);
}

static void write_remote(struct writer *writer, const struct device *display,
                         const struct setting *setting)
{
    struct remote remote = {
        .setting = setting,
        .topic = topic_make(display->base_topic, display->id, setting->name, TOPIC_SET),
        .is_placed = memory_allocate(setting->label_count, sizeof *remote.is_placed),
    };

    if (write_pad(writer, &remote) < setting->label_count)
        write_other_keys(writer, &remote);
    free(remote.is_placed);
}

char *snippets_card(const struct device *display)
{
    const struct setting *keys = entity_find_setting(display, "key");
    struct writer *writer = writer_create();

    writer_word(writer, "type", "vertical-stack");
    writer_open_list(writer, "cards");
    write_controls(writer, display);
    if (keys && keys->kind == KIND_KEY)
        write_remote(writer, display, keys);
    writer_close_list(writer);
    return writer_finish(writer);
}
