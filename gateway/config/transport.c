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

#define CEC_ADVICE                                                                                 \
    "CEC is switched on in the TV's menu, where it may be called Anynet+, SimpLink, Bravia Sync "  \
    "or EasyLink"
#define DDC_ADVICE "DDC/CI is switched on in the monitor's menu, and the monitor shows this input"

static const char *const video_checks[] = {
    CEC_ADVICE,
    "or else " DDC_ADVICE,
    "no adapter or splitter in the cable drops these signals",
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

/* The standard gives a device 1 s to answer, and all devices share some 40 bytes a second. */
const struct transport transport_cec = {
    .location_kind = LOCATION_VIDEO,
    .bus = BUS_CEC,
    .timeout = 2000,
    .scan_timeout = 2000,
    .carries_messages = true,
    .status_interval_min = 10000,
    .silence_advice = "check that " CEC_ADVICE,
    .checks = video_checks,
};

const struct transport transport_ddc = {
    .location_kind = LOCATION_VIDEO,
    .bus = BUS_DDC,
    .timeout = 1000,
    .scan_timeout = 1000,
    .carries_messages = true,
    .silence_advice = "check that " DDC_ADVICE,
    .checks = video_checks,
};

const struct transport transport_video = {
    .location_kind = LOCATION_VIDEO,
    .scan_timeout = 1000,
    .checks = video_checks,
};
