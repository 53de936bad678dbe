/* Tells systemd how a service is doing, by the protocol of sd_notify(3). That is one datagram,
 * while libsystemd and what it loads would be a tenth of the gateway's memory.
 *
 * The app's start script cannot listen on a socket, so it names a pipe in DISPLAY2MQTT_NOTIFY_PIPE
 * and gets the same messages there. */
#pragma once

#include <stdbool.h>

/* Sends lines such as "READY=1". It does nothing unless the service manager is listening. */
void notify_manager(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Whether the service manager expects "WATCHDOG=1". */
bool notify_has_watchdog(void);
