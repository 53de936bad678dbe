/* A range of IPv4 addresses that may be searched for displays, such as 192.168.1.0/24. It is always
 * private (RFC 1918) or loopback, and small. Addresses are in host byte order. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

#define IP_ADDRESS_SIZE 16

struct ip_range {
    uint32_t first; /* the network's own address and its broadcast address are left out */
    uint32_t last;
    char name[IP_ADDRESS_SIZE + 3];
};

/* Whether the text looks like a range, if a wrong one, and not like a port. */
bool ip_range_is_meant(const char *text);

/* The address may be any in the range: 192.168.1.20/24 is 192.168.1.0/24. */
bool ip_range_parse(const char *text, struct ip_range *range, struct error *error);

size_t ip_range_count(const struct ip_range *range);

/* The network of this machine's first interface with a private address. Of a network that is too
 * large, it gives the /24 round that address. False if there is no such interface. */
bool ip_range_propose(struct ip_range *range);

/* What ip_range_propose makes of one interface. */
bool ip_range_of_interface(uint32_t address, uint32_t netmask, struct ip_range *range);

void ip_address_format(uint32_t address, char text[IP_ADDRESS_SIZE]);
