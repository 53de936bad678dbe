/* Carries out a scan's plan. It asks each likely attempt's factory address, and then every address
 * of every attempt, until something answers. */
#pragma once

#include "gateway/scan/identify.h"
#include "gateway/scan/plan.h"

#define SCAN_FAILURES_MAX 24

struct scan_result {
    struct port_config port;   /* as last tried */
    struct identity *displays; /* by address, for the caller to free */
    size_t display_count;
    bool was_tried;       /* the plan holds something to ask */
    bool has_port_held;   /* the port held through at least one attempt */
    bool has_port_failed; /* the port failed in the last one */
    bool is_out_of_time;
    bool has_skipped_text; /* the text families were not asked for, and the port is not theirs */
    char untried[1024];    /* what the time did not reach, for people */
    struct blocking_line_tally tally;

    /* Why ports did not open or hold. On the way to a display's own TCP port, that is no fault. */
    struct error failures[SCAN_FAILURES_MAX];
    size_t failure_count;
};

struct scan_result scan_search(const struct scan_plan *plan);

/* Reports a display that was found as progress. */
void scan_announce(const struct scan_plan *plan, const struct identity *display,
                   const struct port_config *port);
