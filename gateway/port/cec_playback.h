/* What a playback device owes to the others on a CEC bus, beyond the questions that the kernel
 * answers. It never wakes the TV, and claims the screen only when asked. No I/O. */
#pragma once

#include <linux/cec.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/bytes.h"

struct cec_playback {
    uint16_t physical_address; /* CEC_PHYS_ADDR_INVALID while the TV's hot-plug line is down */
    uint8_t logical_address;   /* CEC_LOG_ADDR_UNREGISTERED while none is claimed */
    bool is_shown;             /* the TV or a user chose this input, and nobody another since */
};

/* Takes any message on the bus, the gateway's own too. Returns whether `answer` is to be sent. */
bool cec_playback_take(struct cec_playback *playback, struct bytes message, struct cec_msg *answer);
