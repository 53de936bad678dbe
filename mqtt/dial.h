/* Gets a connection to the broker, at whichever of its addresses, or finds out why there is none.
 * It blocks. Paho always tries first, so a healthy broker sees no probe. */
#pragma once

#include "mqtt/client.h"

/* NULL on failure. The client borrows `broker`. */
struct mqtt_client *mqtt_dial(const struct mqtt_broker *broker, struct mqtt_failure *failure);
