#include "base/address.h"

#include <arpa/inet.h>
#include <string.h>

static struct in6_addr map_ipv4(struct in_addr ipv4)
{
    struct in6_addr address = {.s6_addr = {[10] = 0xFF, [11] = 0xFF}};

    memcpy(&address.s6_addr[12], &ipv4, sizeof ipv4);
    return address;
}

bool address_parse(const char *text, struct in6_addr *address)
{
    struct in_addr ipv4;

    if (inet_pton(AF_INET, text, &ipv4) != 1)
        return inet_pton(AF_INET6, text, address) == 1;
    *address = map_ipv4(ipv4);
    return true;
}

struct in6_addr address_of(const struct sockaddr *peer)
{
    if (peer->sa_family == AF_INET)
        return map_ipv4(((const struct sockaddr_in *)peer)->sin_addr);
    return ((const struct sockaddr_in6 *)peer)->sin6_addr;
}

bool address_is_loopback(const struct in6_addr *address)
{
    return IN6_IS_ADDR_LOOPBACK(address) ||
           (IN6_IS_ADDR_V4MAPPED(address) && address->s6_addr[12] == IN_LOOPBACKNET);
}
