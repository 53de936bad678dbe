/* The TLS half of the probe: the files, the handshake and both certificates. It only explains.
 * What protects the real connection is Paho's own check, which client.c switches on. */
#pragma once

#include "mqtt/failure.h"

/* True if nothing is wrong. `descriptor` is a connected socket that does not block. */
bool mqtt_probe_tls(const struct mqtt_broker *broker, int descriptor, struct mqtt_failure *failure);
