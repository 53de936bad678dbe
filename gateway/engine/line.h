/* A line: the displays behind one port, served one transaction at a time. It does no I/O and reads
 * no clock. Its driver feeds it bytes and the time, and carries out what it asks for. */
#pragma once

#include "gateway/engine/display.h"

/* Counted since the line was made. */
struct line_health {
    bool is_open;
    uint64_t transactions;
    uint64_t timeouts;
    uint64_t bad_frames;
    uint64_t reconnects;
    int64_t busy_time;
};

struct line;

/* It starts with its port closed. It copies `config`, and borrows `io`. */
struct line *line_new(const struct line_config *config, enum line_mode mode,
                      const struct line_io *io, void *context, int64_t now);

/* Remove its displays first. */
void line_free(struct line *line);

/* The display borrows `config` and `listener`. */
struct display *line_add_display(struct line *line, const struct display_config *config,
                                 const struct display_listener *listener, void *context,
                                 int64_t now);

/* Frees the display. Commands that still wait fail with `reason`. */
void line_remove_display(struct line *line, struct display *display, const char *reason);

/* Whether `config` on this line is that same display, so that it can adopt it and carry on. */
bool line_can_keep(const struct line *line, const struct display *display,
                   const struct display_config *config);

/* Call line_run after each of these. */
void line_opened(struct line *line, int64_t now);
void line_closed(struct line *line, int64_t now);
void line_reconnected(struct line *line, int64_t now); /* without a close that it was told of */
void line_receive(struct line *line, struct bytes bytes, int64_t now);

/* Says why the port cannot be opened, or with NULL that it is only silent. `is_from_display` if the
 * display itself turns the gateway away, as for a wrong password. */
void line_set_obstacle(struct line *line, const char *reason, bool is_from_display);

/* Does what is due, and returns when to call it again, which may be NEVER. */
int64_t line_run(struct line *line, int64_t now);

const struct line_config *line_config(const struct line *line);
struct line_health line_health(const struct line *line);
