/* The lines that --trace logs, one for each frame:
 *
 *     /dev/ttyUSB0 > A6 01 00 00 00 03 01 19 BC  read power
 *     /dev/ttyUSB0 < 21 01 00 00 04 01 19 02 3E  power=ON  (27.9 ms)
 */
#pragma once

#include "base/bytes.h"

/* Logs at the info level. `direction` is ">" for a frame sent and "<" for one received. The time is
 * that since the request, or below 0 for none. `bytes` may be empty, as for a time-out. */
void trace_frame(const char *port_name, const char *direction, struct bytes bytes,
                 const char *meaning, int64_t elapsed_microseconds);
