/* What the passing of time does to a display, and for how long it does nothing. */
#pragma once

#include "gateway/engine/display.h"

/* Does what is due, and returns when more will be. */
int64_t timers_run(struct display *display, int64_t now);

/* Until when the line may pass the display over, after a timers_run that returned `next_run`. */
int64_t timers_rest_end(struct display *display, int64_t next_run);
