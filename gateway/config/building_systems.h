/* The sections `sparkplug` and `modbus`. The gateway checks them, and display2mqtt-bms acts on
 * them. */
#pragma once

#include <netinet/in.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/socket.h>

#define MODBUS_UNIT_MAX 247

struct sparkplug_config {
    const char *group; /* NULL without the section */
    const char *node;
    const char *primary_host; /* or NULL */
    bool may_write;

    /* Names or patterns of the settings that are metrics beside the status and the sensors. */
    const char **settings;
    size_t setting_count;
};

/* IPv4 is mapped into IPv6. */
struct network {
    struct in6_addr address;
    unsigned prefix_length;
    const char *text;
};

struct modbus_config {
    const char *listen; /* ADDRESS:PORT, or NULL without the section */
    struct sockaddr_storage address;
    struct network *allowed; /* there may be none only if `address` is on loopback */
    size_t allowed_count;
    bool may_write;
};

/* Whether `settings` names this one. */
bool sparkplug_config_names(const struct sparkplug_config *sparkplug, const char *setting);

bool modbus_config_admits(const struct modbus_config *modbus, const struct in6_addr *peer);
