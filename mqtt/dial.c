#include "mqtt/dial.h"

#include <string.h>

#include "base/text.h"
#include "mqtt/probe.h"
#include "mqtt/reach.h"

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

/* Whether the broker itself refused, as it would at its other addresses too. */
static bool is_refusal(const struct mqtt_failure *failure)
{
    switch (failure->cause) {
    case MQTT_CAUSE_WILL:
    case MQTT_CAUSE_VERSION:
    case MQTT_CAUSE_CLIENT_ID:
    case MQTT_CAUSE_PASSWORD:
    case MQTT_CAUSE_NOT_AUTHORISED:
        return true;
    default:
        return false;
    }
}

/* Paho 1.3.12 lowers OpenSSL's security level, so it accepts weak keys that the probe refuses. */
static bool may_suit_paho(const struct mqtt_failure *finding)
{
    return finding->cause == MQTT_CAUSE_BAD_CERTIFICATE || finding->cause == MQTT_CAUSE_HANDSHAKE;
}

/* MQTT 3.1.1 has no answer for a will that the broker cannot keep, so it just hangs up. */
static struct mqtt_client *examine_will(const struct mqtt_broker *broker, const char *host,
                                        struct mqtt_failure *failure)
{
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

/* Explains a failure at `address`, which Paho knows as `host`, and tries once more if that may
 * help. */
static struct mqtt_client *examine(const struct mqtt_broker *broker, const struct addrinfo *address,
                                   const char *host, struct mqtt_failure *failure)
{
    if (mqtt_probe(broker, address, failure))
        return failure->cause == MQTT_CAUSE_SILENT ? NULL : examine_will(broker, host, failure);
    if (!may_suit_paho(failure))
        return NULL;

    const struct mqtt_failure finding = *failure;
    struct mqtt_client *client = examine_will(broker, host, failure);
    if (!client && is_unexplained(failure))
        *failure = finding;
    return client;
}

/* With TLS, Paho verifies the same host text that it resolves, so it cannot be given `other`, whose
 * port is open. */
static void name_addresses(const struct addrinfo *tried, const struct addrinfo *other,
                           struct mqtt_failure *failure)
{
    const bool is_tried_open = mqtt_probe_port(tried, &(struct mqtt_failure){0});
    if (!is_tried_open)
        mqtt_fail(failure, MQTT_CAUSE_OTHER_ADDRESS, NULL);
    text_append(failure->detail, sizeof failure->detail,
                is_tried_open ? "%s%s was tried, and %s was not"
                              : "%s%s was tried, and the broker is at %s",
                failure->detail[0] ? "; " : "", name_of(tried).text, name_of(other).text);
}

static struct mqtt_client *try_addresses(const struct mqtt_broker *broker,
                                         const struct addrinfo *addresses,
                                         struct mqtt_failure *failure)
{
    const struct addrinfo *tried = find_pahos_choice(addresses);
    struct mqtt_client *client = examine(broker, tried, broker->url.host, failure);

    for (const struct addrinfo *next = addresses; next && !client && !is_refusal(failure);
         next = next->ai_next) {
        const struct numeric_host host = name_of(next);
        if (strcmp(host.text, name_of(tried).text) == 0 ||
            !mqtt_probe_port(next, &(struct mqtt_failure){0}))
            continue;
        if (broker->url.is_tls) {
            name_addresses(tried, next, failure);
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

bool mqtt_reach(const char *url, struct error *error)
{
    struct mqtt_broker broker = {.is_url_valid = true};
    struct mqtt_failure failure = {0};
    struct addrinfo *addresses = NULL;
    bool is_open = false;

    if (!mqtt_url_parse(url, &broker.url, error))
        return false;
    if (resolve(&broker.url, &addresses, &failure)) {
        for (const struct addrinfo *next = addresses; next && !is_open; next = next->ai_next)
            is_open = mqtt_probe_port(next, &failure);
        freeaddrinfo(addresses);
    }
    if (!is_open)
        mqtt_failure_describe(&failure, &broker, error);
    return is_open;
}
