/* A configuration brought to life on an event loop: its lines with their ports, its displays and
 * its groups, each at its index in the configuration. */
#pragma once

#include <uv.h>

#include "gateway/engine/group.h"

struct site_options {
    enum line_mode mode;
    bool is_tracing;
    const struct display_listener *listener;
    void *context;
};

struct site;

/* It borrows `config` until it is closed or given another. */
struct site *site_open(uv_loop_t *loop, const struct config *config,
                       const struct site_options *options);

/* Ports and displays that stay the same carry on undisturbed. While this runs, the listener hears
 * only the results of displays that leave, which are still under the old configuration. */
void site_reload(struct site *site, const struct config *config);

/* Commands that still wait fail. Not for use inside one of the listener's functions. */
void site_close(struct site *site);

struct line *site_line(const struct site *site, size_t index);
struct display *site_display(const struct site *site, size_t index);
struct group *site_group(const struct site *site, size_t index);

/* The time to give to the engine. */
int64_t site_now(const struct site *site);
