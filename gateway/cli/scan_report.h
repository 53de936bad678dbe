/* What scan prints for a person: its findings on standard output, and advice in the log. */
#pragma once

#include <limits.h>

#include "gateway/scan/network.h"

/* A table of the machine's serial ports. */
void scan_report_adapters(void);

/* Warns of each display whose family is unclear, or whose model is not listed. The result is
 * whether every display can be configured as it was found. */
bool scan_report_doubts(const struct scan_result *result);

/* A configuration of the displays that were found. One of unclear family or with an obstacle is
 * commented out. The paths are as the user gave them, or NULL. */
void scan_report_displays(const struct scan_result *result, const char *profile_dir,
                          const char *password_file);

/* The same for a range. Each id holds its display's IP address. */
void scan_report_network(const struct network_result *result, const char *profile_dir);

/* Why ports failed, unless that was only on the way to a display. */
void scan_report_failures(const struct scan_result *result);

/* What to check when no display was found. */
void scan_report_silence(const struct scan_result *result);

/* Which of scan's options could find more. */
void scan_report_options_to_try(const struct scan_result *result);

/* A name that still holds after the adapter is plugged in again, and from another folder. */
void scan_report_lasting_name(const struct port_config *port, char name[PATH_MAX]);

/* Whether the display's configuration must give the port's rate. */
bool scan_report_needs_baud(const struct identity *display, const struct port_config *port);

/* The `login` that the display's entry needs, or NULL if the default is right. */
const char *scan_report_login(const struct identity *display, const struct port_config *port);
