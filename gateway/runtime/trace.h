/* The lines that --trace logs, one for each frame:
 *
 *     /dev/ttyUSB0 > A6 01 00 00 00 03 01 19 BC  read power
 *     /dev/ttyUSB0 < 21 01 00 00 04 01 19 02 3E  power=ON  (27.9 ms)
 */
#pragma once

#include "codecs/request.h"

struct line;

struct traced_frame {
    const struct request *request; /* the one sent or awaited, or NULL */
    bool is_sent;
    bool is_answer;     /* it answers or refuses that request */
    struct bytes bytes; /* empty for a time-out */
    const char *meaning;
    int64_t elapsed_microseconds; /* since the request, or below 0 */
};

/* Gets each frame of a line, until it returns false. */
typedef bool trace_watcher(void *context, const struct line *line,
                           const struct traced_frame *frame);

/* Logs at the info level. `direction` is ">" for a frame sent and "<" for one received. The time is
 * that since the request, or below 0 for none. `bytes` may be empty, as for a time-out. */
void trace_frame(const char *port_name, const char *direction, struct bytes bytes,
                 const char *meaning, int64_t elapsed_microseconds);
