/* The kinds of port, and the traits in which they differ. A port's transport is chosen once, when
 * its name is read. Other code asks for a trait, and never for which transport it is. The
 * operations of each are in gateway/port, so that a program can read a configuration without
 * linking them. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "codecs/wire.h"

/* What a port's `location` holds. */
enum location_kind {
    LOCATION_PATH,  /* of a device of this machine */
    LOCATION_HOST,  /* the port is named SCHEME://HOST:PORT */
    LOCATION_VIDEO, /* a socket for a screen, such as HDMI-A-1, or the path of its device */
};

struct transport {
    enum location_kind location_kind;
    enum video_bus bus;
    const char *scheme;     /* with LOCATION_HOST */
    bool needs_port_number; /* the display's own TCP port is no default, as for a serial server */

    bool has_baud;        /* the gateway sets the line's rate */
    bool adds_wire_time;  /* a time-out grows by the time that the bytes take at that rate */
    int64_t timeout;      /* for a reply, in milliseconds, unless the profile needs longer */
    int64_t scan_timeout; /* for a reply in a scan: short enough to try every format in 45 s */

    /* Each write and each read is one whole frame, and not a piece of a stream. */
    bool carries_messages;

    /* A display in standby may take the port down, as by switching off its LAN. Without this
     * trait, a port that is down says nothing about the display. */
    bool may_close_in_standby;

    /* Closing and opening the port disturbs nothing, so that is the first cure for silence. */
    bool is_cheap_to_reopen;

    int64_t status_interval_min; /* unless the display's own `poll` says otherwise */

    /* The usual cure for silence, where that is not to check the cable; or NULL. */
    const char *silence_advice;

    /* What a person should check when no display answers. The list ends with NULL. */
    const char *const *checks;
};

extern const struct transport transport_serial;
extern const struct transport transport_tcp;
extern const struct transport transport_rfc2217;
extern const struct transport transport_cec;
extern const struct transport transport_ddc;

/* A socket whose bus is still to be chosen by port_config_suit. It cannot be opened. */
extern const struct transport transport_video;
