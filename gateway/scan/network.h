/* Scans a range of addresses. It finds the hosts that have a family's TCP port open, and then
 * searches all of them at once, each as search.h does. It never sends a password. */
#pragma once

#include "gateway/scan/open_ports.h"
#include "gateway/scan/search.h"

struct network_plan {
    const struct scan_plan *plan; /* for each host; its port and its login do not count */
    struct ip_range range;
    const struct config *config; /* the hosts of its displays are left alone; may be NULL */
    bool tries_telnet;
};

/* A host with an open port. Its result may hold no display. */
struct network_find {
    struct scan_host host;
    struct scan_result result;
};

struct network_result {
    struct network_find *finds; /* by address */
    size_t find_count;
    size_t display_count;
    size_t skipped_count;   /* of addresses that the configuration has */
    struct tcp_ports ports; /* that were tried */
};

/* This process must have no other thread. Clear the result after a failure too. */
bool network_scan(const struct network_plan *network, struct network_result *result,
                  struct error *error);
void network_result_clear(struct network_result *result);
