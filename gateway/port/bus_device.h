/* Opens the device of a video cable's bus. As a pty stands in for a serial port, the simulator's
 * socket can stand in for it, with one packet for each message. */
#pragma once

#include <stdbool.h>

struct bus_device {
    int descriptor; /* it does not block */
    bool is_simulated;
};

/* Returns false with errno set. */
bool bus_device_open(struct bus_device *device, const char *path);

bool bus_device_is_simulated(const char *path);
