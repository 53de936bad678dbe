/* Turns what a display says into transmissions: each at the time that the wire would deliver it,
 * and among the junk that the display's faults add. */
#pragma once

#include "simulator/display.h"
#include "simulator/transmitter.h"

struct reply_builder {
    struct transmitter *transmitter;
    int64_t byte_time;       /* nanoseconds; 0 without pacing */
    int64_t turnaround;      /* from the end of a request to the start of its reply */
    unsigned unused_address; /* an address that no display on the line has */
};

struct exchange {
    const struct frame *request;
    int64_t request_end;
    struct intent intent;
    struct frame reply;
};

void reply_builder_reply(const struct reply_builder *reply_builder, struct display *display,
                         const struct exchange *exchange);

/* Tells of a change made at the display, if it is one that reports unasked. */
void reply_builder_announce(const struct reply_builder *reply_builder, struct display *display,
                            const struct operation *operation, int64_t now);

/* Tells of a change or a key as a TV does over CEC. Returns false for any other display. */
bool reply_builder_announce_write(const struct reply_builder *reply_builder,
                                  struct display *display, const struct change *change,
                                  int64_t now);
