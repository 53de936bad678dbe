/* Asks a display which of its profile's inputs it really has, and what it calls them. */
#pragma once

#include "gateway/scan/identify.h"

/* Fills in `inputs` of an identity whose profile has `input_list`. It stays empty if the display
 * does not tell, as many do not in standby. */
void own_inputs_ask(struct blocking_line *line, struct identity *identity);
