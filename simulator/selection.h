/* What a control command or a fault is aimed at. It borrows from the simulation. */
#pragma once

#include "simulator/simulation.h"

/* One display, or all on some lines. */
struct selection {
    struct line **lines;
    size_t line_count;
    struct display *display; /* or NULL for all on those lines */
};

/* "all", a line's number, LINE.ADDRESS or a display's id. */
bool selection_find(const struct simulation *simulation, const char *name,
                    struct selection *selection, struct error *error);

/* The selection's displays, from index 0 until this returns NULL. Sets `line` to the display's. */
struct display *selection_display(const struct selection *selection, size_t index,
                                  struct line **line);

/* `words` are as for fault_parse. A line's fault goes to the line of a display that is named. */
bool selection_set_fault(const struct selection *selection, char *words, struct error *error);
