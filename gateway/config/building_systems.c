/* The sections `sparkplug` and `modbus`, and the `modbus_unit` of displays and groups. */
#include "gateway/config/building_systems.h"

#include <arpa/inet.h>
#include <fnmatch.h>
#include <string.h>

#include "base/address.h"
#include "base/endpoint.h"
#include "base/text.h"
#include "gateway/config/reader.h"

#define DEFAULT_LISTEN "127.0.0.1:502"
#define MODBUS_PORT 502
#define IPV4_BITS 32
#define IPV6_BITS 128

static bool is_section(struct reader *reader, const struct node *section, const char *const *keys,
                       const char *example)
{
    if (!section || section->type != NODE_SCALAR)
        return node_check_keys(section, keys, reader->problems);
    problems_add(reader->problems, section->place, "\"%s\" takes entries, as in \"%s: %s\"",
                 section->key, section->key, example);
    return false;
}

static void read_sparkplug_id(struct reader *reader, const struct node *node, const char **id)
{
    if (!node)
        return;
    if (node->type == NODE_SCALAR && !*node->text)
        problems_add(reader->problems, node->place, "\"%s\" cannot be empty", node->key);
    else if (reader_line(reader, node, ID_SIZE, id) && strpbrk(*id, "+#/"))
        problems_add(reader->problems, node->place,
                     "\"%s\" becomes one level of a topic, so it cannot hold \"/\", \"+\" or \"#\"",
                     node->key);
}

static bool has_match(const struct config *config, const char *pattern)
{
    for (size_t i = 0; i < config->display_count; i++) {
        const struct exposed_settings *exposed = &config->displays[i].exposed;

        for (size_t j = 0; exposed->profile && j < exposed_count(exposed); j++) {
            const struct setting *setting = exposed_at(exposed, j);

            if (exposed_has(exposed, setting) && fnmatch(pattern, setting->name, FNM_CASEFOLD) == 0)
                return true;
        }
    }
    return false;
}

/* A name without a match is only a warning, or removing a display could stop the gateway. */
static void read_metrics(struct reader *reader, const struct node *list)
{
    struct config *config = reader->config;
    struct sparkplug_config *sparkplug = &config->sparkplug;
    const struct node *items;
    const size_t count = reader_items(reader, list, &items);
    const char *pattern;

    sparkplug->settings = pool_allocate(&config->pool, count, sizeof *sparkplug->settings);
    for (size_t i = 0; i < count; i++) {
        if (!node_text(&items[i], &pattern, reader->problems))
            continue;
        sparkplug->settings[sparkplug->setting_count++] = pool_copy_text(&config->pool, pattern);
        if (!has_match(config, pattern))
            problems_add(&config->warnings, items[i].place,
                         "no display offers a setting \"%.64s\"; correct or remove it", pattern);
    }
}

static void read_sparkplug(struct reader *reader, const struct node *section)
{
    static const char *const keys[] = {"group", "node", "primary_host", "write", "settings", NULL};
    struct sparkplug_config *sparkplug = &reader->config->sparkplug;

    if (!is_section(reader, section, keys, "{group: campus, node: east}"))
        return;
    read_sparkplug_id(reader, reader_require(reader, section, "group", "campus"),
                      &sparkplug->group);
    read_sparkplug_id(reader, reader_require(reader, section, "node", "east"), &sparkplug->node);
    read_sparkplug_id(reader, node_find(section, "primary_host"), &sparkplug->primary_host);
    node_boolean(node_find(section, "write"), &sparkplug->may_write, reader->problems);
    read_metrics(reader, node_find(section, "settings"));
}

static bool parse_listen(struct config *config, const char *text, struct error *error)
{
    struct sockaddr_in *ipv4 = (struct sockaddr_in *)&config->modbus.address;
    struct sockaddr_in6 *ipv6 = (struct sockaddr_in6 *)&config->modbus.address;
    struct endpoint endpoint;
    char name[LOCATION_SIZE];

    if (!endpoint_parse(text, strlen(text), &endpoint, error))
        return false;

    const char *host = text_equal(endpoint.host, "localhost") ? "127.0.0.1" : endpoint.host;
    const uint16_t port = endpoint.port ? (uint16_t)endpoint.port : MODBUS_PORT;

    if (inet_pton(AF_INET, host, &ipv4->sin_addr) == 1) {
        ipv4->sin_family = AF_INET;
        ipv4->sin_port = htons(port);
    } else if (inet_pton(AF_INET6, host, &ipv6->sin6_addr) == 1) {
        ipv6->sin6_family = AF_INET6;
        ipv6->sin6_port = htons(port);
    } else {
        return error_set(error, "give an IP address of this machine, or 0.0.0.0 for all of them");
    }
    text_format(name, sizeof name, strchr(host, ':') ? "[%s]:%u" : "%s:%u", host, port);
    config->modbus.listen = pool_copy_text(&config->pool, name);
    return true;
}

/* ADDRESS or ADDRESS/LENGTH. */
static bool parse_network(const char *text, struct network *network)
{
    const size_t length = strcspn(text, "/");
    const bool is_ipv6 = strchr(text, ':') != NULL;
    const int64_t bits = is_ipv6 ? IPV6_BITS : IPV4_BITS;
    int64_t prefix_length = bits;
    struct endpoint endpoint;
    struct error error;

    if (text[length] && !text_parse_integer(text + length + 1, 0, bits, &prefix_length))
        return false;
    network->prefix_length = (unsigned)(IPV6_BITS - bits + prefix_length);
    if (is_ipv6)
        text_format(endpoint.host, sizeof endpoint.host, "%.*s", (int)length, text);
    else if (!endpoint_parse(text, length, &endpoint, &error))
        return false;
    return address_parse(endpoint.host, &network->address);
}

/* Returns how many entries the list has, right or wrong. */
static size_t read_allow(struct reader *reader, const struct node *list)
{
    struct modbus_config *modbus = &reader->config->modbus;
    const struct node *items;
    const size_t count = reader_items(reader, list, &items);

    modbus->allowed = pool_allocate(&reader->config->pool, count, sizeof *modbus->allowed);
    for (size_t i = 0; i < count; i++) {
        struct network *network = &modbus->allowed[modbus->allowed_count];

        if (!parse_network(items[i].text, network)) {
            problems_add(reader->problems, items[i].place,
                         "\"allow\" takes IP addresses and networks, such as 192.0.2.10 and "
                         "192.0.2.0/24, and \"%.64s\" is neither",
                         items[i].text);
            continue;
        }
        network->text = pool_copy_text(&reader->config->pool, items[i].text);
        modbus->allowed_count++;
    }
    return count;
}

static void read_modbus(struct reader *reader, const struct node *section)
{
    static const char *const keys[] = {"listen", "allow", "write", NULL};
    struct modbus_config *modbus = &reader->config->modbus;
    const struct node *listen = node_find(section, "listen");
    const char *text = DEFAULT_LISTEN;
    struct error error;

    if (!is_section(reader, section, keys, "{listen: \"" DEFAULT_LISTEN "\"}"))
        return;
    node_boolean(node_find(section, "write"), &modbus->may_write, reader->problems);
    node_text(listen, &text, reader->problems);

    const struct place place = listen ? listen->place : section->place;
    const bool has_allow = read_allow(reader, node_find(section, "allow")) > 0;

    if (!parse_listen(reader->config, text, &error)) {
        problems_add(reader->problems, place, "\"listen\" takes ADDRESS:PORT; %s", error.text);
        return;
    }

    const struct in6_addr own = address_of((const struct sockaddr *)&modbus->address);

    if (!has_allow && !address_is_loopback(&own))
        problems_add(reader->problems, place,
                     "Modbus has no login, so anyone who reaches %s would get in; name the "
                     "building system's address, as in \"allow: [192.0.2.10]\"",
                     modbus->listen);
}

/* `owners` has the id that took each unit. Returns 0 if the entry has none. */
static unsigned read_unit(struct reader *reader, const struct node *entry, const char **owners)
{
    const struct node *node = node_find(entry, "modbus_unit");
    int64_t unit;

    if (!node_integer(node, 1, MODBUS_UNIT_MAX, &unit, reader->problems))
        return 0;
    if (owners[unit])
        problems_add(reader->problems, node->place,
                     "\"%.64s\" and \"%.64s\" both have the Modbus unit %d; give each its own",
                     owners[unit], entry->key, (int)unit);
    else
        owners[unit] = entry->key;
    return (unsigned)unit;
}

void building_systems_read(struct reader *reader, const struct node *root)
{
    struct config *config = reader->config;
    const struct node *displays = node_find(root, "displays");
    const struct node *groups = node_find(root, "groups");
    const char *owners[MODBUS_UNIT_MAX + 1] = {0};

    read_sparkplug(reader, node_find(root, "sparkplug"));
    read_modbus(reader, node_find(root, "modbus"));
    for (size_t i = 0; i < config->display_count; i++)
        config->displays[i].modbus_unit = read_unit(reader, &displays->children[i], owners);
    for (size_t i = 0; i < config->group_count; i++)
        config->groups[i].modbus_unit = read_unit(reader, &groups->children[i], owners);
}

bool sparkplug_config_names(const struct sparkplug_config *sparkplug, const char *setting)
{
    for (size_t i = 0; i < sparkplug->setting_count; i++) {
        if (fnmatch(sparkplug->settings[i], setting, FNM_CASEFOLD) == 0)
            return true;
    }
    return false;
}

static bool is_in_network(const struct network *network, const struct in6_addr *address)
{
    for (unsigned bit = 0; bit < network->prefix_length; bit++) {
        if ((network->address.s6_addr[bit / 8] ^ address->s6_addr[bit / 8]) & (0x80 >> bit % 8))
            return false;
    }
    return true;
}

bool modbus_config_admits(const struct modbus_config *modbus, const struct in6_addr *peer)
{
    for (size_t i = 0; i < modbus->allowed_count; i++) {
        if (is_in_network(&modbus->allowed[i], peer))
            return true;
    }
    return modbus->allowed_count == 0 && address_is_loopback(peer);
}
