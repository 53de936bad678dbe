/* Takes a display offline and online again, and tells the user why. `liveness` keeps the counts. */
#pragma once

#include "gateway/engine/display.h"

/* Takes it offline if that is due. Returns when it will be, unless it answers. */
int64_t availability_check(struct display *display, int64_t now);

/* Any reply brings it online, also a refusal. */
void availability_take_answer(struct display *display, bool is_about_power, int64_t now);

/* Once its replies have proved to come late, logs which `timeout` would do. */
void availability_advise_timeout(struct display *display);
