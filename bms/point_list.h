/* The Modbus points as CSV on standard output, for a building system to import. */
#pragma once

#include "gateway/config/config.h"

/* A row for each point that a unit offers, with the inputs and ranges of its own model. */
void point_list_print_site(const struct config *config);

/* A row for each point that any unit may have. Those of `input` are the kinds of input. */
void point_list_print_template(void);
