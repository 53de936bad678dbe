/* IP addresses in one form: IPv6, with IPv4 mapped into it. */
#pragma once

#include <netinet/in.h>
#include <stdbool.h>

bool address_parse(const char *text, struct in6_addr *address);
struct in6_addr address_of(const struct sockaddr *peer);
bool address_is_loopback(const struct in6_addr *address);
