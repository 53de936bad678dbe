#include "mqtt/dial.h"

#include <string.h>

#include "base/text.h"
#include "mqtt/probe.h"

struct numeric_host {
    char text[64];
};

static struct numeric_host name_of(const struct addrinfo *address)
{
    struct numeric_host host = {""};
    getnameinfo(address->ai_addr, address->ai_addrlen, host.text, sizeof host.text, NULL, 0,
                NI_NUMERICHOST);
    return host;
}

static bool resolve(const struct mqtt_url *url, struct addrinfo **addresses,
                    struct mqtt_failure *failure)
{
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    char port[8];
    text_format(port, sizeof port, "%d", url->port);
    const int status = getaddrinfo(url->host, port, &hints, addresses);
    return status == 0 || mqtt_fail(failure, MQTT_CAUSE_UNRESOLVED, gai_strerror(status));
}

/* Paho tries one address only: the first of IPv4, or else the last. */
static const struct addrinfo *find_pahos_choice(const struct addrinfo *address)
{
    while (address->ai_family != AF_INET && address->ai_next)
        address = address->ai_next;
    return address;
}

/* Whether Paho failed before the broker could say why. */
static bool is_unexplained(const struct mqtt_failure *failure)
{
    return failure->cause == MQTT_CAUSE_NOT_MQTT || failure->cause == MQTT_CAUSE_SILENT;
}

/* Explains a failure at `address`, which Paho knows as `host`, and tries once more if that may
 * help. */
static struct mqtt_client *examine(const struct mqtt_broker *broker, const struct addrinfo *address,
                                   const char *host, struct mqtt_failure *failure)
{
    if (!mqtt_probe(broker, address, failure) || failure->cause == MQTT_CAUSE_SILENT)
        return NULL;

    /* MQTT 3.1.1 has no answer for a will that the broker cannot keep, so it just hangs up. */
    struct mqtt_broker plain = *broker;
    plain.options.will_topic = NULL;
    struct mqtt_client *client = mqtt_client_connect(&plain, host, failure);
    if (client)
        mqtt_client_disconnect(client, true);
    const bool works_without_will = client != NULL;

    /* Try with the will again, since the broker may simply have come up in the meantime. */
    client = mqtt_client_connect(broker, host, failure);
    if (!client && works_without_will && failure->cause == MQTT_CAUSE_NOT_MQTT)
        mqtt_fail(failure, MQTT_CAUSE_WILL, NULL);
    return client;
}

static struct mqtt_client *try_addresses(const struct mqtt_broker *broker,
                                         const struct addrinfo *addresses,
                                         struct mqtt_failure *failure)
{
    const struct addrinfo *tried = find_pahos_choice(addresses);
    struct mqtt_client *client = examine(broker, tried, broker->url.host, failure);
    const bool is_absent = failure->cause == MQTT_CAUSE_REFUSED ||
                           failure->cause == MQTT_CAUSE_UNREACHABLE || is_unexplained(failure);

    for (const struct addrinfo *next = addresses; next && !client && is_absent;
         next = next->ai_next) {
        const struct numeric_host host = name_of(next);
        struct mqtt_failure ignored;
        if (strcmp(host.text, name_of(tried).text) == 0 || !mqtt_probe_port(next, &ignored))
            continue;

        /* Paho checks the certificate against the host that it is given, so that must be the name.
         */
        if (broker->url.is_tls) {
            if (mqtt_probe_port(tried, &ignored))
                return NULL;
            mqtt_fail(failure, MQTT_CAUSE_OTHER_ADDRESS, NULL);
            text_format(failure->detail, sizeof failure->detail,
                        "%s was tried, and the broker is at %s", name_of(tried).text, host.text);
            return NULL;
        }
        client = mqtt_client_connect(broker, host.text, failure);
        if (!client && is_unexplained(failure))
            client = examine(broker, next, host.text, failure);
    }
    return client;
}

struct mqtt_client *mqtt_dial(const struct mqtt_broker *broker, struct mqtt_failure *failure)
{
    if (!broker->is_url_valid) {
        mqtt_fail(failure, MQTT_CAUSE_BAD_URL, NULL);
        return NULL;
    }
    struct mqtt_client *client = mqtt_client_connect(broker, broker->url.host, failure);
    struct addrinfo *addresses = NULL;
    if (client || !is_unexplained(failure) || !resolve(&broker->url, &addresses, failure))
        return client;
    client = try_addresses(broker, addresses, failure);
    freeaddrinfo(addresses);
    return client;
}
