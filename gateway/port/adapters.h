/* The serial ports of this machine, on USB or built in, and its sockets that have a screen. */
#pragma once

#include "gateway/config/config.h"

struct adapter {
    char path[LOCATION_SIZE];
    char description[160]; /* a USB adapter's, or the screen's name; else empty */
};

/* The serial ports come first, by path. It is for the caller to free. It opens built-in UARTs
 * briefly to see whether they are real, so call it only when a person asks. */
struct adapter *adapters_list(size_t *count);
