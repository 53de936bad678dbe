/* How scan finds the displays on a port. It tries each family's factory address at its own baud
 * rate or TCP port, then the other addresses, then other rates, until something answers. Failures
 * of the port go to the log. */
#pragma once

#include "gateway/scan/identify.h"

/* Addresses run from 0 to below this. A format without any is tried with 0 or 1. */
#define SCAN_ADDRESS_LIMIT 1000
#define SCAN_BAUDS_MAX 16

struct scan_plan {
    const struct catalog *catalog;
    struct port_config port;        /* without a baud rate, and perhaps without a TCP port */
    const struct wire_format *wire; /* NULL for all */
    bool has_address[SCAN_ADDRESS_LIMIT];
    unsigned bauds[SCAN_BAUDS_MAX];
    size_t baud_count;         /* 0 for the profiles' rates and then other common ones */
    struct login_config login; /* only its password counts */
    int64_t timeout;
    int64_t time_limit; /* 0 for none */
    bool is_tracing;

    /* Gets a line for each attempt and each find. May be NULL. */
    void (*progress)(void *context, const char *text);
    void *context;
};

struct scan_result {
    struct port_config port;   /* as last tried */
    struct identity *displays; /* by address, for the caller to free */
    size_t display_count;
    bool was_tried;     /* the plan holds something to ask */
    bool was_heard_out; /* the port held through at least one attempt */
    bool was_cut_short; /* the port failed in the last one */
    bool is_out_of_time;
    char untried[1024]; /* what the time did not reach, for people */
    struct dialogue_tally tally;
};

struct scan_result scan_search(const struct scan_plan *plan);
