/* Finds the displays on a port by running "display2mqtt scan" as a child. The caller's loop keeps
 * turning meanwhile, and the search can be ended at any moment. */
#pragma once

#include <uv.h>

#include "gateway/config/config.h"

/* Texts as they go into a file. Those that are not needed are empty. */
struct found_display {
    char model[256]; /* empty if the family cannot be told */
    char port[LOCATION_SIZE + 32];
    char address[16];
    char baud[16];
};

/* Each may be NULL but the port. */
struct finder_options {
    const char *port; /* a device, a URL, or a bare host */
    const char *wire;
    const char *baud;
    const char *profile_dir;
};

struct finder_listener {
    void (*progress)(void *context, const char *line);

    /* Called once and last, after which the finder is gone. The displays live during the call. */
    void (*finished)(void *context, const struct found_display *displays, size_t count);
};

struct finder;

struct finder *finder_start(uv_loop_t *loop, const struct finder_options *options,
                            const struct finder_listener *listener, void *context);

/* `finished` still follows. */
void finder_cancel(struct finder *finder);

/* What a person typed as a port, with "tcp://" put before a bare host. */
void finder_complete_port(const char *typed, char *port, size_t size);
