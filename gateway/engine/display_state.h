/* What a display is made of, for the reader, the writer and those above them. Each part is changed
 * only through its own header. Nothing outside this folder includes this one. */
#pragma once

#include "gateway/engine/clock_sync.h"
#include "gateway/engine/display.h"
#include "gateway/engine/model_check.h"
#include "gateway/engine/polling.h"
#include "gateway/engine/power.h"
#include "gateway/engine/queue.h"
#include "gateway/engine/reader.h"
#include "gateway/engine/standby_write.h"
#include "gateway/engine/values.h"
#include "gateway/engine/writer.h"

/* How long a port may be down before its displays are offline. */
#define PORT_GRACE (3 * SECOND)

/* The pause after each request to a display that is starting up or not ready. */
#define GENTLE_PAUSE 500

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

    /* Ends the display's rest, and has the line run soon. */
    void (*stir)(struct line *owner, const struct display *display);
    struct line *owner;

    bool is_open;
    bool is_down; /* closed for longer than PORT_GRACE, and so not just being reopened */
    int64_t closed_at;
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
    int64_t quiet_until; /* it is left alone until then */
    int64_t next_wake;
    char *offline_reason;    /* NULL unless it is offline */
    unsigned logged_timeout; /* the longest advised so far, in seconds */

    struct peer peer;
    struct liveness liveness;
    struct power power;
    struct values values;
    struct polling polling;
    struct queue queue;
    struct reader reader;
    struct writer writer;
    struct clock_sync clock_sync;
    struct model_check model_check;
    struct standby_write standby_write;
};

/* Call it with any change that does not come from the display's own timers or transaction. */
static inline void display_stir(const struct display *display)
{
    display->line->stir(display->line->owner, display);
}

/* What follows is display.c's side towards the line and the groups. */

struct display *display_new(const struct line_state *line, const struct display_config *config,
                            const struct display_listener *listener, void *context, int64_t now);
void display_free(struct display *display, const char *reason);

/* Fills in the job's change, or reports why the command is wrong. */
bool display_check(struct display *display, const struct command *command, struct job *draft);
void display_report(struct display *display, const struct result *result);

/* Starts the candidate's transaction. Returns false if it came to nothing. */
bool display_begin(const struct candidate *candidate, int64_t now);
void display_take_reply(struct display *display, enum purpose purpose, const struct reply *reply,
                        int64_t now);
