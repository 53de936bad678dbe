/* What a display is made of, for the reader, the writer and those above them. Each part is changed
 * only through its own header. Nothing outside this folder includes this one. */
#pragma once

#include "gateway/engine/attribution.h"
#include "gateway/engine/availability.h"
#include "gateway/engine/barrier.h"
#include "gateway/engine/clock_sync.h"
#include "gateway/engine/display.h"
#include "gateway/engine/evidence.h"
#include "gateway/engine/model_check.h"
#include "gateway/engine/polling.h"
#include "gateway/engine/power.h"
#include "gateway/engine/queue.h"
#include "gateway/engine/quirks/quirks.h"
#include "gateway/engine/raw_command.h"
#include "gateway/engine/reader.h"
#include "gateway/engine/values.h"
#include "gateway/engine/writer.h"

/* How long a port may be down before its displays are offline. */
#define PORT_GRACE (3 * SECOND)

/* The pause after each request to a display that is starting up or not ready. */
#define GENTLE_PAUSE 500

/* For how long a display may say "not now" after it came on, or when a write is read back. */
#define BUSY_PATIENCE (15 * SECOND)

struct line;

/* What displays may know of their line. Only line.c changes it. */
struct line_state {
    struct line_config config;
    enum line_mode mode;
    const struct line_io *io;
    void *context;
    struct connection *connection;

    struct display **displays;
    size_t display_count;
    bool has_online_display;

    /* Tells the line that the display has something to do, so that it is not passed over. */
    void (*stir)(struct line *owner, const struct display *display);
    struct line *owner;

    bool is_open;
    bool is_down; /* closed for longer than PORT_GRACE, and so not just being reopened */
    int64_t closed_at;
    char *obstacle; /* see line_set_obstacle */
    bool is_turned_away;
    int64_t next_probe;   /* of an offline display, while others answer */
    int64_t shared_until; /* until then, another controller counts as being on the line */
};

struct display {
    const struct line_state *line;
    const struct display_config *config;
    const struct profile *profile;
    const struct display_listener *listener;
    void *context;

    uint64_t turn;       /* the number of its last transaction */
    int64_t quiet_until; /* only display_pause changes it */
    int64_t next_wake;   /* only power_command changes it */

    struct peer peer;
    struct liveness liveness;
    struct explanation explanation;
    struct power power;
    struct values values;
    struct polling polling;
    struct queue queue;
    struct raw_commands raw_commands;
    struct reader reader;
    struct writer writer;
    struct barrier barrier;
    struct evidence evidence;
    struct clock_sync clock_sync;
    struct model_check model_check;
    struct quirks quirks;
};

/* The line passes over idle displays. Call this when something outside, such as a command or a
 * reload, has given the display work. */
static inline void display_stir(const struct display *display)
{
    display->line->stir(display->line->owner, display);
}

/* Leaves the display alone until then. Nothing shortens a pause. */
static inline void display_pause(struct display *display, int64_t until)
{
    display->quiet_until = later(display->quiet_until, until);
}

/* False while a late reply may still come. */
static inline bool display_is_in_step(const struct display *display)
{
    return late_replies_are_over(&display->peer.late);
}

static inline void display_report_value(struct display *display, const struct setting *setting)
{
    if (display->listener->reported)
        display->listener->reported(display->context, display, setting);
    attribution_report(display, setting);
}

/* display.c defines the rest, for the line and the groups to call. */

struct display *display_new(const struct line_state *line, const struct display_config *config,
                            const struct display_listener *listener, void *context, int64_t now);
void display_free(struct display *display, const char *reason);

/* As admission_check, but a wrong command gets its result. */
bool display_check(struct display *display, const struct command *command,
                   const struct value *shared, struct draft *draft, int64_t now);
void display_report(void *display, const struct origin *origin, const struct result *result);

/* Does what time has made due, and returns when more will be. */
int64_t display_run(struct display *display, int64_t now);

/* Until when the line may pass the display over, after a display_run that returned `next_run`. */
int64_t display_idle_until(struct display *display, int64_t next_run);

/* Starts the candidate's transaction. Returns false if it came to nothing. */
bool display_begin(const struct candidate *candidate, int64_t now);
void display_take_reply(struct display *display, enum purpose purpose, const struct reply *reply,
                        int64_t now);
