/* The last step of setup: starts using a new display, and prints its main values. */
#pragma once

#include "gateway/config/config.h"

/* Shows the values of the configuration's last display. If the configuration is the installed
 * service's, this reloads the service and asks through the broker. Otherwise it asks the display
 * directly, if `may_open_port`. */
bool first_values_show(const struct config *config, bool has_new_broker, bool may_open_port,
                       struct error *error);
