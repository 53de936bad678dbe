/* What "scan --json" prints: one object on each line, with a "type". */
#pragma once

#include "gateway/scan/search.h"

void scan_json_adapters(void);

void scan_json_progress(const char *message);

void scan_json_displays(const struct scan_result *result);
