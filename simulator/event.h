/* The event log, for programs: one row of tab-separated fields per event.
 *
 *     seconds | kind | line | address | bytes in hex | one field for each setting...
 */
#pragma once

#include <stdio.h>

#include "base/bytes.h"
#include "codecs/responder.h"

struct event {
    int64_t time;
    const char *kind;
    unsigned line;
    unsigned address; /* or FRAME_NO_ADDRESS */
    struct bytes bytes;
    const struct intent *intent; /* or NULL */
    const struct change *change; /* or NULL */
};

/* Does nothing if `log` is NULL. */
void event_write(FILE *log, const struct event *event);
