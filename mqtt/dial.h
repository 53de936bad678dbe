/* Gets a connection to the broker, at whichever of its addresses, or finds out why there is none.
 * Paho always tries first: a healthy broker sees no probe, and no probe prevents a try. It blocks.
 */
#pragma once

#include "mqtt/client.h"

/* NULL on failure. The client borrows `broker`. */
struct mqtt_client *mqtt_dial(const struct mqtt_broker *broker, struct mqtt_failure *failure);
