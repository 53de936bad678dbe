#include "gateway/config/transport.h"

#include <stddef.h>

static const char *const serial_checks[] = {
    "RS-232 control is switched on in its menu",
    "the cable is in its RS-232 input, and is straight or crossed as its manual says",
    "the adapter gives RS-232 levels, not TTL",
    NULL,
};

static const char *const network_checks[] = {
    "LAN control is switched on in its menu, and no other controller is connected",
    "a serial server passes raw bytes, at the display's baud rate and 8N1",
    NULL,
};

const struct transport transport_serial = {
    .location_kind = LOCATION_PATH,
    .has_baud = true,
    .adds_wire_time = true,
    .timeout = 500,
    .scan_timeout = 500,
    .checks = serial_checks,
};

const struct transport transport_tcp = {
    .location_kind = LOCATION_HOST,
    .scheme = "tcp",
    .timeout = 2000,
    .scan_timeout = 1000,
    .may_close_in_standby = true,
    .is_cheap_to_reopen = true,
    .checks = network_checks,
};

/* TCP to a serial server that is told the baud rate. */
const struct transport transport_rfc2217 = {
    .location_kind = LOCATION_HOST,
    .scheme = "rfc2217",
    .needs_port_number = true,
    .has_baud = true,
    .timeout = 2000,
    .scan_timeout = 1000,
    .may_close_in_standby = true,
    .is_cheap_to_reopen = true,
    .checks = network_checks,
};
