/* The last step of setup: puts a new display to work, and prints its main values. */
#pragma once

#include "gateway/config/config.h"

/* For the configuration's last display. With the service's own file, it reloads the service and
 * asks through the broker. With any other, it asks the display directly, if `may_open_port`. */
bool first_values_show(const struct config *config, bool has_new_broker, bool may_open_port,
                       struct error *error);
