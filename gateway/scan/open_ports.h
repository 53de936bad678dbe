/* Finds out which TCP ports of some hosts take a connection. It sends nothing on them. */
#pragma once

#include "base/ip_range.h"
#include "gateway/scan/plan.h"

/* How many connections a scan of a range has at a time. */
#define SCAN_CONNECTIONS_MAX 256

struct scan_host {
    uint32_t address;
    struct tcp_ports open_ports;
};

/* Tries each of `ports` on at most SCAN_CONNECTIONS_MAX hosts, and waits up to `timeout`
 * milliseconds for each port. It fails only if this machine cannot make the connections. */
bool open_ports_find(struct scan_host *hosts, size_t count, const struct tcp_ports *ports,
                     int64_t timeout, struct error *error);
