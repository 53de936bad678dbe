/* From the configuration's `mqtt` section to a session's options. */
#pragma once

#include "gateway/config/config.h"
#include "mqtt/options/options.h"

/* Without a last will. The options borrow from `broker`. */
struct mqtt_options broker_options(const struct broker_config *broker);

/* The same for a client that sends commands: with the operator's login, if there is one. */
struct mqtt_options broker_operator_options(const struct broker_config *broker);
