/* Runs a configuration on an event loop. It owns the lines with their ports, the displays and the
 * groups. Each has the same index here as in the configuration. */
#pragma once

#include <uv.h>

#include "gateway/engine/group.h"
#include "gateway/engine/line.h"
#include "gateway/rules/rules.h"
#include "gateway/runtime/trace.h"

struct runtime_options {
    enum line_mode mode;
    bool is_tracing;
    const struct display_listener *listener;
    void *context;
};

struct runtime;

/* It borrows `config` until it is closed or given another. */
struct runtime *runtime_open(uv_loop_t *loop, const struct config *config,
                             const struct runtime_options *options);

/* Ports and displays that stay the same carry on undisturbed. While this runs, the listener hears
 * only the results of displays that leave, which are still under the old configuration. */
void runtime_reload(struct runtime *runtime, const struct config *config);

/* Commands that still wait fail. Not for use inside one of the listener's functions. */
void runtime_close(struct runtime *runtime);

struct line *runtime_line(const struct runtime *runtime, size_t index);
struct display *runtime_display(const struct runtime *runtime, size_t index);
struct group *runtime_group(const struct runtime *runtime, size_t index);

/* Valid until the next reload. */
struct site runtime_site(const struct runtime *runtime);

/* Why a line's port cannot be opened, as it was logged; or NULL. */
const char *runtime_port_failure(const struct runtime *runtime, size_t index);

/* The time to give to the engine. */
int64_t runtime_now(const struct runtime *runtime);

/* A line has one watcher at a time. */
void runtime_watch_line(const struct runtime *runtime, size_t index, trace_watcher *watcher,
                        void *context);
