/* setup's question which inputs of a display are in use. */
#pragma once

#include "gateway/cli/setup_broker.h"
#include "gateway/setup/store.h"

/* Settles `display->inputs`, for a display that is otherwise fit to be saved: from --inputs, or
 * from the answer, or else from the display's own list. `answer` holds the text for it. */
void setup_inputs_settle(const struct setup *setup, struct new_display *display,
                         char answer[FOUND_INPUTS_SIZE]);
