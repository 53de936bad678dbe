/* Tells a display's listener of each changed value, and who changed it. */
#pragma once

#include "gateway/engine/display.h"

/* Call it with each value that is reported. It passes over one that has not changed. */
void attribution_report(struct display *display, const struct setting *setting);
