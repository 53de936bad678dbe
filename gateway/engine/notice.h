/* Acts on what a display reports without being asked, such as a press on its remote control. */
#pragma once

#include "codecs/wire.h"

struct display;

/* Takes a frame that answered no request. It may be another display's, or tell nothing. */
void notice_take(struct display *display, const struct frame *frame, int64_t now);
