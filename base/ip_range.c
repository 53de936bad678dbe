#include "base/ip_range.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <net/if.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/text.h"

#define ADDRESS_BITS 32
#define PREFIX_MIN 22
#define PREFIX_USUAL 24
#define INTERFACES_MAX 64

static bool is_private(uint32_t address)
{
    return address >> 24 == 10 || address >> 20 == (172 << 4 | 1) ||
           address >> 16 == (192 << 8 | 168);
}

void ip_address_format(uint32_t address, char text[IP_ADDRESS_SIZE])
{
    inet_ntop(AF_INET, &(struct in_addr){htonl(address)}, text, IP_ADDRESS_SIZE);
}

static struct ip_range make_range(uint32_t address, unsigned prefix)
{
    const uint32_t size = UINT32_C(1) << (ADDRESS_BITS - prefix);
    const uint32_t network = address & ~(size - 1);
    const uint32_t margin = size > 2;
    struct ip_range range = {.first = network + margin, .last = network + size - 1 - margin};

    ip_address_format(network, range.name);
    text_append(range.name, sizeof range.name, "/%u", prefix);
    return range;
}

bool ip_range_is_meant(const char *text)
{
    return isdigit((unsigned char)*text) && text[strspn(text, "0123456789.")] == '/';
}

/* Each part is decimal, as in a configuration, so 010 is ten. */
static bool parse_address(char *text, uint32_t *address)
{
    int64_t part;

    *address = 0;
    for (int i = 0; i < 4; i++) {
        if (!text || !text_parse_integer(strsep(&text, "."), 0, UINT8_MAX, &part))
            return false;
        *address = *address << 8 | (uint32_t)part;
    }
    return !text;
}

bool ip_range_parse(const char *text, struct ip_range *range, struct error *error)
{
    char copy[32];
    char *rest = copy;
    uint32_t address;
    int64_t prefix;

    if (!text_copy(copy, sizeof copy, text) || !parse_address(strsep(&rest, "/"), &address) ||
        !rest || !text_parse_integer(rest, 0, ADDRESS_BITS, &prefix))
        return error_set(error, "\"%.40s\" is not a range; write one such as 192.168.1.0/24", text);
    if (!is_private(address) && address >> 24 != IN_LOOPBACKNET)
        return error_set(error,
                         "%s is not a private range; give a part of 10.0.0.0/8, 172.16.0.0/12 or "
                         "192.168.0.0/16, or scan one host as tcp://HOST",
                         text);
    if (prefix < PREFIX_MIN)
        return error_set(error, "%s has more than 1,024 addresses; scan it in parts of /%d or less",
                         text, PREFIX_MIN);
    *range = make_range(address, (unsigned)prefix);
    return true;
}

size_t ip_range_count(const struct ip_range *range)
{
    return (size_t)(range->last - range->first) + 1;
}

bool ip_range_of_interface(uint32_t address, uint32_t netmask, struct ip_range *range)
{
    const unsigned prefix = (unsigned)__builtin_popcount(netmask);

    /* A tunnel's address stands alone, and has no neighbours to search. */
    if (!is_private(address) || prefix == ADDRESS_BITS)
        return false;
    *range = make_range(address, prefix < PREFIX_MIN ? PREFIX_USUAL : prefix);
    return true;
}

static uint32_t address_in(const struct sockaddr *socket_address)
{
    struct sockaddr_in address;

    memcpy(&address, socket_address, sizeof address);
    return ntohl(address.sin_addr.s_addr);
}

static bool propose_for(int descriptor, struct ifreq interface, struct ip_range *range)
{
    const uint32_t address = address_in(&interface.ifr_addr);
    const int needed = IFF_UP | IFF_RUNNING | IFF_BROADCAST;

    return ioctl(descriptor, SIOCGIFFLAGS, &interface) == 0 &&
           (interface.ifr_flags & needed) == needed &&
           ioctl(descriptor, SIOCGIFNETMASK, &interface) == 0 &&
           ip_range_of_interface(address, address_in(&interface.ifr_netmask), range);
}

/* getifaddrs needs a netlink socket, which the page's service may not open. */
bool ip_range_propose(struct ip_range *range)
{
    struct ifreq interfaces[INTERFACES_MAX] = {0};
    struct ifconf list = {.ifc_len = sizeof interfaces, .ifc_req = interfaces};
    const int descriptor = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    bool is_found = false;

    if (descriptor < 0)
        return false;
    if (ioctl(descriptor, SIOCGIFCONF, &list) != 0)
        list.ifc_len = 0;
    for (size_t i = 0; i < (size_t)list.ifc_len / sizeof *interfaces && !is_found; i++)
        is_found = propose_for(descriptor, interfaces[i], range);
    close(descriptor);
    return is_found;
}
