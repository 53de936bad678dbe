/* The transaction layer on a port of its own, with calls that block. It is for `scan` and
 * `address`, which talk to displays that no configuration describes. Durations are in milliseconds.
 */
#pragma once

#include "codecs/request.h"
#include "gateway/port/channel.h"

enum exchange {
    EXCHANGE_ANSWERED,
    EXCHANGE_REFUSED,
    EXCHANGE_SILENT,
    EXCHANGE_BROKEN, /* the port is gone, and stays so; blocking_line_failure says why */
};

/* What has arrived besides the replies that were waited for. */
struct blocking_line_tally {
    uint64_t noise;         /* damaged frames and runs of other bytes */
    uint64_t echoes;        /* requests that came back */
    uint64_t stray_replies; /* to another request, or after the wait */
    uint64_t extra_answers; /* those strays that suit the last request */
};

/* What a frame has shown of a display that cannot be used as it is set up. */
struct obstacle {
    const char *advice; /* NULL until then */
    unsigned address;   /* or FRAME_NO_ADDRESS */
};

struct blocking_line_options {
    const struct port_config *port;
    const struct wire_format *wire;
    struct login_config login; /* where the wire format has one */
    int64_t timeout;           /* on a serial port, the time on the wire is added */
    bool is_tracing;
};

struct blocking_line;

/* Waits for the first attempt to open the port. Returns NULL only if there is no event
 * loop to be had; if the port does not open, the line is broken. */
struct blocking_line *blocking_line_open(const struct blocking_line_options *options,
                                         struct error *error);
void blocking_line_close(struct blocking_line *line);

/* The request may be sent twice: in its second spelling, or after the connection was dropped.
 * `reply` is set if it was answered or refused. */
enum exchange blocking_line_ask(struct blocking_line *line, const struct request *request,
                                struct frame *reply);

/* Asks all that a command's read takes. `data` is set if it was answered. */
enum exchange blocking_line_read(struct blocking_line *line, const struct operation *operation,
                                 unsigned address, struct data *data);

/* Says that the next requests are for one display, so that its late replies are recorded. `marker`
 * is the read that ends them; see late_replies.h. With NULL, each request may be for another. */
void blocking_line_follow(struct blocking_line *line, const struct operation *marker);

/* False while a late reply of that display may still come. */
bool blocking_line_is_in_step(const struct blocking_line *line);

/* Sends without waiting, spelt as it is. */
void blocking_line_send(struct blocking_line *line, const struct request *request);

/* Lets time pass, and counts what arrives. It ends early on an obstacle. */
void blocking_line_listen(struct blocking_line *line, int64_t duration);

struct blocking_line_tally blocking_line_tally(const struct blocking_line *line);

/* NULL unless the port is gone. */
const char *blocking_line_failure(const struct blocking_line *line);
enum channel_failure blocking_line_failure_kind(const struct blocking_line *line);

struct obstacle blocking_line_obstacle(const struct blocking_line *line);
