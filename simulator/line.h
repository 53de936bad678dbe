/* A line: an endpoint and the displays behind it, each of which gets the requests meant for it. */
#pragma once

#include <stdio.h>

#include "codecs/login.h"
#include "codecs/parser.h"
#include "simulator/endpoint.h"
#include "simulator/reply_builder.h"

/* What all lines have in common. */
struct line_options {
    unsigned baud; /* 0 for that of the line's first profile */
    int64_t turnaround;
    bool is_paced;
    bool moves_sensors;
    uint32_t seed;
    const char *username;  /* or NULL */
    const char *password;  /* or NULL */
    bool is_serial_server; /* so a TCP port has no login, unless the wire format needs it */
    bool knows_sha256;
    FILE *events; /* or NULL */
};

struct line {
    unsigned number; /* counts from 1 */
    struct display *displays;
    size_t display_count;
    struct endpoint *endpoint;

    /* line_start fills in the rest. */
    const struct line_options *options;
    unsigned baud;
    struct reply_builder reply_builder;
    struct parser parser;
    bool is_switching_on; /* by the write whose reply is still to be sent */
    struct login_session login;
    int64_t request_end;              /* when the last request had passed the wire */
    struct fault faults[FAULT_COUNT]; /* those of a display stay off */
    struct random random;
    uv_timer_t flood_timer;
    uv_timer_t idle_timer;
    bool is_hanging_up; /* the idle timer is about to close the connection, for FAULT_HANG_UP */
    uv_timer_t pause_timer;
    uv_timer_t late_write_timer;
};

bool line_has_address(const struct line *line, unsigned address);

/* The lowest that no display on the line has. */
unsigned line_free_address(const struct line *line, const struct wire_format *wire);

/* Starts a line that has its number, endpoint, and displays with their profiles and addresses.
 * It needs line_finish even if this fails. */
bool line_start(struct line *line, const struct line_options *options, struct error *error);

/* Frees what it holds, started or not. The line itself must last until the loop has run again. */
void line_finish(struct line *line);

void line_set_fault(struct line *line, enum fault_kind kind, struct fault fault);

/* Puts a display's new values in the event log. */
void line_record_changes(const struct line *line, struct display *display, int64_t now);

/* Opens or closes the endpoint to suit the faults. Call it after changing a display directly. */
void line_refresh(struct line *line);

/* Wakes the display with this MAC address, if it is here. */
void line_wake(struct line *line, const uint8_t mac[MAC_SIZE]);
