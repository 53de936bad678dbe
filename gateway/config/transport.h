/* The kinds of port, and the traits in which they differ. A port's transport is chosen once, when
 * its name is read. Other code asks for a trait, and never for which transport it is. The
 * operations of each are in gateway/port, so that a program can read a configuration without
 * linking them. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct transport {
    /* The port is named SCHEME://HOST:PORT. NULL for a device of this machine. */
    const char *scheme;

    bool has_baud;       /* the gateway sets the line's rate */
    bool adds_wire_time; /* a time-out grows by the time that the bytes take at that rate */
    int64_t timeout;     /* for a reply, in milliseconds, unless the profile needs longer */

    /* Each write and each read is one whole frame, and not a piece of a stream. */
    bool carries_messages;

    /* A display in standby may take the port down, as by switching off its LAN. Without this
     * trait, a port that is down says nothing about the display. */
    bool may_close_in_standby;

    /* Closing and opening the port disturbs nothing, so that is the first cure for silence. */
    bool is_cheap_to_reopen;
};

extern const struct transport transport_serial;
extern const struct transport transport_tcp;
extern const struct transport transport_rfc2217;
