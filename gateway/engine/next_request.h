/* What a display would like next on its line: a step for its first job, and its reads. Nothing is
 * queued ahead of time. The scheduler chooses among the proposals of all displays. */
#pragma once

#include "gateway/engine/scheduler.h"

void next_request_propose(struct display *display, struct scheduler *scheduler);
