/* A display's `wake`: where its Wake-on-LAN packet goes. */
#include <arpa/inet.h>
#include <netinet/ether.h>
#include <string.h>

#include "base/endpoint.h"
#include "base/text.h"
#include "gateway/config/reader.h"

#define DEFAULT_ADDRESS "255.255.255.255"
#define DEFAULT_PORT 9

#define MAC_EXAMPLE "02:00:00:aa:bb:cc"
#define MAC_SEPARATORS ":-. "
#define HEX_DIGITS "0123456789abcdefABCDEF"

/* Takes 02:00:00:aa:bb:cc, 02-00-00-AA-BB-CC, 0200.00aa.bbcc, 020000aabbcc and 2:0:0:aa:bb:cc. */
static bool parse_mac(const char *text, uint8_t mac[ETH_ALEN])
{
    char usual[sizeof MAC_EXAMPLE] = "";
    size_t count = 0;
    struct ether_addr address;

    while (*text) {
        size_t digits = strspn(text, HEX_DIGITS);

        if (digits == 0 || (digits > 1 && digits % 2) || count + (digits + 1) / 2 > ETH_ALEN)
            return false;
        for (size_t at = 0; at < digits; at += 2)
            text_append(usual, sizeof usual, "%s%.*s", count++ ? ":" : "", digits > 1 ? 2 : 1,
                        text + at);
        text += digits;
        if (text[0] && text[1] && strchr(MAC_SEPARATORS, text[0]))
            text++;
    }
    if (!ether_aton_r(usual, &address))
        return false;
    memcpy(mac, address.ether_addr_octet, ETH_ALEN);
    return true;
}

/* Numbers only, because sending must not wait for a name to resolve. */
static bool parse_address(const char *text, struct sockaddr_storage *address, struct error *error)
{
    struct endpoint endpoint;

    if (!endpoint_parse(text, strlen(text), &endpoint, error))
        return false;

    uint16_t port = htons(endpoint.port ? (uint16_t)endpoint.port : DEFAULT_PORT);
    struct sockaddr_in ipv4 = {.sin_family = AF_INET, .sin_port = port};
    struct sockaddr_in6 ipv6 = {.sin6_family = AF_INET6, .sin6_port = port};

    if (inet_pton(AF_INET, endpoint.host, &ipv4.sin_addr) == 1)
        memcpy(address, &ipv4, sizeof ipv4);
    else if (inet_pton(AF_INET6, endpoint.host, &ipv6.sin6_addr) == 1)
        memcpy(address, &ipv6, sizeof ipv6);
    else
        return error_set(error, "the address for waking must be in numbers alone, as in "
                                "192.0.2.255 or 192.0.2.255:9");
    return true;
}

void wake_read(struct reader *reader, const struct node *section, struct wake_config *wake)
{
    static const char *const keys[] = {"mac", "address", NULL};
    struct error error;
    const char *text;

    if (!section)
        return;
    if (section->type == NODE_SCALAR) {
        problems_add(reader->problems, section->place,
                     "\"wake\" takes the display's MAC address, as in wake: {mac: \"%s\"}",
                     MAC_EXAMPLE);
        return;
    }
    if (!node_check_keys(section, keys, reader->problems) || section->count == 0)
        return;

    const struct node *mac = reader_require(reader, section, "mac", MAC_EXAMPLE);
    const struct node *address = node_find(section, "address");

    if (node_text(mac, &text, reader->problems) && !parse_mac(text, wake->mac))
        problems_add(reader->problems, mac->place,
                     "\"%.64s\" is not a MAC address; write six bytes, as in %s", text,
                     MAC_EXAMPLE);
    text = DEFAULT_ADDRESS;
    node_text(address, &text, reader->problems);
    if (!parse_address(text, &wake->address, &error))
        problems_add(reader->problems, address->place, "%s", error.text);
    wake->is_enabled = true;
}
