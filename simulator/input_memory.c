#include "simulator/input_memory.h"

#include <stdlib.h>

#include "base/memory.h"

/* Not taken from the profile, so that a profile which leaves one out can be caught. */
static const char *const picture_names[] = {
    "picture_mode", "backlight", "brightness",        "contrast",    "saturation",
    "sharpness",    "hue",       "color_temperature", "black_level", "gamma",
};

struct picture {
    struct value values[ARRAY_LENGTH(picture_names)];
};

struct input_memory {
    struct responder *responder;
    const struct setting *input;                                 /* or NULL */
    const struct setting *settings[ARRAY_LENGTH(picture_names)]; /* NULL for those that it lacks */
    struct picture *pictures; /* by the input's label, and a last one for any other input */
    size_t shown;
};

static size_t present_input(const struct input_memory *memory)
{
    size_t index = 0;

    if (!memory->input)
        return 0;

    const struct value value = responder_value(memory->responder, memory->input);

    while (index < memory->input->label_count && !value_is(&value, memory->input->labels[index]))
        index++;
    return index;
}

static void put_away(const struct input_memory *memory, struct picture *picture)
{
    for (size_t i = 0; i < ARRAY_LENGTH(picture_names); i++) {
        if (memory->settings[i])
            picture->values[i] = responder_value(memory->responder, memory->settings[i]);
    }
}

static void bring_back(const struct input_memory *memory, const struct picture *picture)
{
    for (size_t i = 0; i < ARRAY_LENGTH(picture_names); i++) {
        if (value_is_known(&picture->values[i]))
            responder_change(memory->responder, memory->settings[i], &picture->values[i]);
    }
}

struct input_memory *input_memory_new(const struct profile *profile, struct responder *responder)
{
    struct input_memory *memory = memory_allocate(1, sizeof *memory);

    memory->responder = responder;
    memory->input = profile_find_setting(profile, "input");
    for (size_t i = 0; i < ARRAY_LENGTH(picture_names); i++)
        memory->settings[i] = profile_find_setting(profile, picture_names[i]);

    const size_t count = 1 + (memory->input ? memory->input->label_count : 0);

    memory->pictures = memory_allocate(count, sizeof *memory->pictures);
    for (size_t i = 0; i < count; i++)
        put_away(memory, &memory->pictures[i]);
    memory->shown = present_input(memory);
    return memory;
}

void input_memory_free(struct input_memory *memory)
{
    free(memory->pictures);
    free(memory);
}

void input_memory_follow(struct input_memory *memory, bool is_per_input)
{
    const size_t present = present_input(memory);

    if (present != memory->shown && is_per_input) {
        put_away(memory, &memory->pictures[memory->shown]);
        bring_back(memory, &memory->pictures[present]);
    }
    memory->shown = present;
}
