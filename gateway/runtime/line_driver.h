/* Joins a line to the world: its port, a timer, the host's clock, Wake-on-LAN and the trace. */
#pragma once

#include <uv.h>

#include "gateway/engine/line.h"
#include "gateway/runtime/trace.h"

struct line_driver;

struct line_driver *line_driver_open(uv_loop_t *loop, const struct line_config *config,
                                     enum line_mode mode, bool is_tracing);

/* Free the line's displays first. The loop frees the driver. */
void line_driver_close(struct line_driver *driver);

struct line *line_driver_line(const struct line_driver *driver);

/* Why the port cannot be opened, as it was logged; or NULL. */
const char *line_driver_port_failure(const struct line_driver *driver);

/* The time to give to the engine. */
int64_t line_driver_now(uv_loop_t *loop);

void line_driver_watch(struct line_driver *driver, trace_watcher *watcher, void *context);
