/* scan with a range of addresses, such as 192.168.1.0/24. */
#pragma once

#include "base/usage.h"
#include "gateway/scan/plan.h"

/* `plan` holds the options, and lacks the catalog. */
enum exit_status scan_range(const struct arguments *arguments, struct scan_plan *plan);
