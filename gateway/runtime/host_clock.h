/* This machine's wall clock. */
#pragma once

#include "gateway/engine/line_io.h"

/* It notices a change of the time zone too. */
struct host_clock host_clock_read(void);
