/* setup --csv: adds a display for each row of a sheet. */
#pragma once

#include "gateway/cli/setup_broker.h"

/* It reads the sheet before it settles the broker, so that a wrong file costs no questions. */
enum exit_status setup_csv(struct setup *setup);
