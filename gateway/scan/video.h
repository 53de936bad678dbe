/* Scans the buses of a video cable. A screen may answer on both, so each is tried. */
#pragma once

#include "gateway/scan/search.h"

/* Whether the port is a socket for a screen, one of its devices, or the simulator's stand-in. */
bool scan_video_suits(const struct port_config *port);

struct scan_result scan_video(const struct scan_plan *plan);
