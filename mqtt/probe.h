/* Finds out why a connection failed. Paho gives one error code for every fault below MQTT, so this
 * takes the same steps by itself. It blocks. */
#pragma once

#include <netdb.h>

#include "mqtt/failure.h"

/* Each returns true, and leaves `failure` alone, if it finds nothing wrong. */

/* Checks that the address takes a TCP connection. */
bool mqtt_probe_port(const struct addrinfo *address, struct mqtt_failure *failure);

/* Checks the TCP connection, then the TLS handshake, and then that the port is not a web
 * server's. */
bool mqtt_probe(const struct mqtt_broker *broker, const struct addrinfo *address,
                struct mqtt_failure *failure);
