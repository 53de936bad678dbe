/* What scan prints: its findings on standard output, and advice in the log. */
#pragma once

#include "gateway/scan/search.h"

/* A table of the machine's serial ports. */
void scan_report_adapters(void);

/* A configuration of the displays that were found. One of unclear family or with an obstacle is
 * commented out, and then the result is false. The paths are as the user gave them, or NULL. */
bool scan_report_displays(const struct scan_result *result, const char *profile_dir,
                          const char *password_file);

/* What to check when no display was found. */
void scan_report_silence(const struct scan_result *result);
