/* The last step of the probe: whether a web server has the broker's port. */
#pragma once

#include <openssl/bio.h>

#include "mqtt/failure.h"

/* True if none answers. `link` is plain or TLS, and does not block. */
bool mqtt_probe_http(BIO *link, struct mqtt_failure *failure);
