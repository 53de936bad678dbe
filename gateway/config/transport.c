#include "gateway/config/transport.h"

const struct transport transport_serial = {
    .has_baud = true,
    .adds_wire_time = true,
    .timeout = 500,
};

const struct transport transport_tcp = {
    .scheme = "tcp",
    .timeout = 2000,
    .may_close_in_standby = true,
    .is_cheap_to_reopen = true,
};

/* TCP to a serial server that is told the baud rate. */
const struct transport transport_rfc2217 = {
    .scheme = "rfc2217",
    .has_baud = true,
    .timeout = 2000,
    .may_close_in_standby = true,
    .is_cheap_to_reopen = true,
};
