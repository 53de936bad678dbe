#include "simulator/selection.h"

#include "base/nearest.h"
#include "base/text.h"
#include "simulator/time.h"

bool selection_find(const struct simulation *simulation, const char *name,
                    struct selection *selection, struct error *error)
{
    struct nearest nearest = {.word = name};
    char place[32];

    *selection =
        (struct selection){.lines = simulation->lines, .line_count = simulation->line_count};
    if (text_alike(name, "all"))
        return true;
    for (size_t i = 0; i < simulation->line_count; i++) {
        struct line *line = simulation->lines[i];

        *selection = (struct selection){.lines = &simulation->lines[i], .line_count = 1};
        text_format(place, sizeof place, "%u", line->number);
        if (text_equal(name, place))
            return true;
        for (size_t j = 0; j < line->display_count; j++) {
            selection->display = &line->displays[j];
            text_format(place, sizeof place, "%u.%u", line->number, selection->display->address);
            if (text_equal(name, place) || text_equal(name, selection->display->id))
                return true;
            nearest_consider(&nearest, selection->display->id);
        }
    }
    return error_set(error, "there is no display or line \"%s\"%s", name,
                     nearest.best ? nearest_hint(&nearest) : "; \"list\" shows them");
}

struct display *selection_display(const struct selection *selection, size_t index,
                                  struct line **line)
{
    *line = selection->lines[0];
    if (selection->display)
        return index == 0 ? selection->display : NULL;
    for (size_t i = 0; i < selection->line_count; i++) {
        *line = selection->lines[i];
        if (index < (*line)->display_count)
            return &(*line)->displays[index];
        index -= (*line)->display_count;
    }
    return NULL;
}

/* Displays that lack the choice's setting are passed over, unless all do. */
static bool set_display_fault(const struct selection *selection, const struct fault_choice *choice,
                              struct error *error)
{
    struct display *display = NULL;
    struct line *line = NULL;
    bool is_set = false;

    for (size_t i = 0; (display = selection_display(selection, i, &line)); i++) {
        struct fault fault = choice->fault;

        if (choice->setting_name)
            fault.setting = display_find_setting(display, choice->setting_name, error);
        if (choice->setting_name && !fault.setting)
            continue;
        display_set_fault(display, choice->kind, fault, time_now());
        is_set = true;
    }
    return is_set;
}

static bool set_fault(const struct selection *selection, const struct fault_choice *choice,
                      struct error *error)
{
    if (fault_types[choice->kind].scope != SCOPE_LINE)
        return set_display_fault(selection, choice, error);
    for (size_t i = 0; i < selection->line_count; i++)
        line_set_fault(selection->lines[i], choice->kind, choice->fault);
    return true;
}

bool selection_set_fault(const struct selection *selection, char *words, struct error *error)
{
    struct fault_choice choice;

    if (!fault_parse(words, &choice, error))
        return false;
    if (choice.kind == FAULT_COUNT) {
        for (choice.kind = 0; choice.kind < FAULT_COUNT; choice.kind++)
            set_fault(selection, &choice, error);
    } else if (!set_fault(selection, &choice, error)) {
        return false;
    }
    for (size_t i = 0; i < selection->line_count; i++)
        line_refresh(selection->lines[i]);
    return true;
}
