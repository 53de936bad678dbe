/* Finds out why a connection fails. Paho gives one error code for every fault below MQTT, so this
 * takes the same steps by itself, up to the end of the TLS handshake. It blocks. */
#pragma once

#include "mqtt/failure.h"

/* True if nothing is wrong. */
bool mqtt_probe(const struct mqtt_broker *broker, struct mqtt_failure *failure);
