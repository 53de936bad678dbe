/* Finds the displays on a port by running "display2mqtt scan --json" as a child. The caller's loop
 * keeps turning meanwhile, and the search can be ended at any moment. */
#pragma once

#include <uv.h>

#include "gateway/setup/found_display.h"

/* Each may be NULL or empty but the port. */
struct finder_options {
    const char *port; /* a device, a URL, or a range as in base/ip_range.h */
    const char *wire;
    const char *baud;
    const char *password; /* the display's own, as for PJLink */
    const char *profile_dir;
    const char *addresses;   /* as in "1,4-6" */
    const char *config_path; /* a scan of a range skips the displays in it */
};

struct finder_result {
    struct found_display *displays;
    size_t count;
    bool needs_password; /* a display asked for one, or refused the one that was given */
};

struct finder_listener {
    void (*progress)(void *context, const char *line);

    /* Called once and last, after which the finder is gone. The listener frees the displays. */
    void (*finished)(void *context, struct finder_result result);
};

struct finder;

struct finder *finder_start(uv_loop_t *loop, const struct finder_options *options,
                            const struct finder_listener *listener, void *context);

/* `finished` still follows. */
void finder_cancel(struct finder *finder);
