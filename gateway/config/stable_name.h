/* The name that a USB serial adapter keeps when it is plugged in again. */
#pragma once

#include "gateway/config/config.h"

/* The link in /dev/serial/by-id that leads to the device node `path`, if there is one. */
bool stable_name_find(const char *path, char name[LOCATION_SIZE]);
