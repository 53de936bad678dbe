/* What restore says of its work. A report is the object that --json prints for one display. One for
 * a display that could not be read has only "error". */
#pragma once

#include <cJSON.h>

#include "base/error.h"

/* In a check, a difference goes before a failure. */
enum exit_status restore_report_status(const cJSON *report, bool is_check);

void restore_report_print(const cJSON *report);

/* `reports` has one for each member, under its id. */
void restore_report_print_group(const cJSON *reports);
