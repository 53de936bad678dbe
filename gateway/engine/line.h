/* A line: the displays behind one port, served one transaction at a time. It does no I/O and reads
 * no clock. Its driver feeds it bytes and the time, and carries out what it asks for. */
#pragma once

#include <time.h>

#include "codecs/parser.h"
#include "codecs/request.h"
#include "gateway/config/config.h"
#include "gateway/engine/instant.h"

struct host_clock {
    struct tm local;
    bool is_synchronised;
};

/* None of these may call back into the line. */
struct line_io {
    void (*send)(void *context, const struct request *request, struct bytes bytes);

    /* There is new work: call line_run soon. */
    void (*reschedule)(void *context);

    /* Someone is waiting for the closed port. */
    void (*hurry)(void *context);

    /* Nothing answers any more: close the port and open it again. */
    void (*reopen)(void *context);

    void (*wake)(void *context, const struct display_config *display);
    void (*read_clock)(void *context, struct host_clock *clock);

    /* For tracing; may be NULL. A frame came while `request`, or nothing, was in flight. Without a
     * frame, the request went unanswered. */
    void (*observe)(void *context, const struct request *request, const struct parsed_frame *frame);
};

/* Counted since the line was made. */
struct line_health {
    bool is_open;
    uint64_t transactions;
    uint64_t timeouts;
    uint64_t bad_frames;
    uint64_t reconnects;
    int64_t busy_time;
};

enum line_mode {
    LINE_POLLING,
    LINE_ON_DEMAND, /* beyond a first read of power, only what is asked for */
};

struct line;

/* It starts with its port closed. It copies `config`, and borrows `driver`. */
struct line *line_new(const struct line_config *config, enum line_mode mode,
                      const struct line_io *driver, void *context, int64_t now);

/* Free its displays first. */
void line_free(struct line *line);

/* Call line_run after each of these. */
void line_opened(struct line *line);
void line_closed(struct line *line, int64_t now);
void line_receive(struct line *line, struct bytes bytes, int64_t now);

/* Does what is due, and returns when to call it again, which may be NEVER. */
int64_t line_run(struct line *line, int64_t now);

const struct line_config *line_config(const struct line *line);
struct line_health line_health(const struct line *line);

/* How long an unanswered request holds a line, given the display's `timeout`. */
int64_t line_timeout(const struct port_config *port, int64_t timeout, size_t request_length);
