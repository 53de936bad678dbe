/* A display's `inputs`: which it offers, and under which names. */
#include <stdlib.h>

#include "base/memory.h"
#include "base/nearest.h"
#include "base/text.h"
#include "gateway/config/reader.h"

/* The arrays go by the index of the input's label. */
struct inputs {
    struct reader *reader;
    const struct setting *setting;
    const char **names;
    struct place *places;
};

static bool find_label(const struct inputs *inputs, const char *label, struct place place,
                       size_t *index)
{
    const struct setting *setting = inputs->setting;
    struct nearest nearest = {.word = label};
    char known[512] = "";

    for (*index = 0; *index < setting->label_count; ++*index) {
        if (value_names_label(label, setting->labels[*index]))
            return true;
    }
    for (size_t i = 0; i < setting->label_count && !problems_are_full(inputs->reader->problems);
         i++) {
        nearest_consider(&nearest, setting->labels[i]);
        text_append(known, sizeof known, "%s%s", i ? ", " : "", setting->labels[i]);
    }
    problems_add(inputs->reader->problems, place, "\"%.64s\" is not an input of this model (%s)%s",
                 label, known, nearest_hint(&nearest));
    return false;
}

/* `renaming` holds the new name, and may be NULL or empty to keep the label. */
static void add_input(struct inputs *inputs, const char *label, struct place place,
                      const struct node *renaming)
{
    size_t index;

    if (!find_label(inputs, label, place, &index))
        return;
    if (inputs->names[index]) {
        problems_add(inputs->reader->problems, place, "the input %s is listed twice; remove one",
                     inputs->setting->labels[index]);
        return;
    }
    inputs->places[index] = place;
    inputs->names[index] = inputs->setting->labels[index];
    reader_line(inputs->reader, renaming, NAME_SIZE, &inputs->names[index]);
}

static void add_renamed_inputs(struct inputs *inputs, const struct node *map)
{
    for (size_t i = 0; i < map->count; i++)
        add_input(inputs, map->children[i].key, map->children[i].place, &map->children[i]);
}

static void add_listed_inputs(struct inputs *inputs, const struct node *list)
{
    const struct node *items;
    size_t count = reader_items(inputs->reader, list, &items);
    const char *label;

    for (size_t i = 0; i < count; i++) {
        if (items[i].type == NODE_MAP)
            add_renamed_inputs(inputs, &items[i]);
        else if (node_text(&items[i], &label, inputs->reader->problems))
            add_input(inputs, label, items[i].place, NULL);
    }
}

/* A command may give an input by its new name or by its original label, in any spelling. So a new
 * name must not match another input's name or label, as when HDMI 1 is renamed "hdmi2". */
static void check_name(const struct inputs *inputs, size_t index)
{
    struct problems *problems = inputs->reader->problems;
    const char *const *labels = inputs->setting->labels;
    const char *name = inputs->names[index];

    if (text_alike(name, VALUE_UNKNOWN))
        problems_add(problems, inputs->places[index],
                     "\"%s\" is what an unknown input shows as; choose another name for %s", name,
                     labels[index]);
    for (size_t other = 0; other < inputs->setting->label_count; other++) {
        if (other == index || !inputs->names[other])
            continue;

        bool is_renamed = inputs->names[other] != labels[other];

        if (value_names_label(name, labels[other]) ||
            (is_renamed && other < index && value_names_label(name, inputs->names[other])))
            problems_add(problems, inputs->places[index],
                         "\"%s\" would stand for both %s and %s; choose names that differ in more "
                         "than letter case, spaces, \"_\" and \"-\"",
                         name, labels[other], labels[index]);
    }
}

void inputs_read(struct reader *reader, const struct node *section,
                 struct exposed_settings *exposed)
{
    if (!section || !exposed->profile)
        return;

    const struct setting *setting = profile_find_setting(exposed->profile, "input");

    if (!setting || !setting->label_count) {
        problems_add(reader->problems, section->place, "%s has no inputs to choose; remove \"%s\"",
                     exposed->profile->id, section->key);
        return;
    }

    struct inputs inputs = {
        .reader = reader,
        .setting = setting,
        .names = pool_allocate(&reader->config->pool, setting->label_count, sizeof *inputs.names),
        .places = memory_allocate(setting->label_count, sizeof *inputs.places),
    };

    if (section->type == NODE_MAP)
        add_renamed_inputs(&inputs, section);
    else
        add_listed_inputs(&inputs, section);

    /* A section without any input leaves them all offered. */
    for (size_t i = 0; i < setting->label_count; i++) {
        if (inputs.names[i]) {
            check_name(&inputs, i);
            exposed->input_names = inputs.names;
        }
    }
    free(inputs.places);
}
