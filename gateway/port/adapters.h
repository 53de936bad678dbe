/* The serial ports of this machine, on USB or built in. */
#pragma once

#include "gateway/config/config.h"

struct adapter {
    char path[LOCATION_SIZE];
    char description[160]; /* of a USB adapter; else empty */
};

/* Sorted by path, for the caller to free. It opens built-in UARTs briefly to see whether they are
 * real, so call it only when a person asks. */
struct adapter *adapters_list(size_t *count);
