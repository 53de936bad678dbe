/* The sections `sparkplug` and `modbus`, and `modbus_unit`. */
#include <string.h>

#include "base/address.h"
#include "config_check.h"
#include "unit.h"

#define LOBBY "displays:\n  lobby: {model: neovo-pd, port: /dev/null, modbus_unit: 7}\n"

static bool admits(const struct config *config, const char *text)
{
    struct in6_addr address;

    assert_true(address_parse(text, &address));
    return modbus_config_admits(&config->modbus, &address);
}

TEST(both_are_off_without_their_sections)
{
    struct config *config = config_check_load(LOBBY);

    assert_null(config->sparkplug.group);
    assert_null(config->modbus.listen);
    assert_int_equal(config->displays[0].modbus_unit, 7);
    config_free(config);
}

TEST(by_default_nothing_is_written_and_modbus_stays_on_loopback)
{
    struct config *config = config_check_load("modbus: {}\nsparkplug: {group: a, node: b}\n");

    assert_string_equal(config->modbus.listen, "127.0.0.1:502");
    assert_false(config->modbus.may_write || config->sparkplug.may_write);
    assert_true(admits(config, "127.0.0.2") && admits(config, "::1"));
    assert_false(admits(config, "192.0.2.10"));
    config_free(config);
}

TEST(allow_takes_addresses_and_networks)
{
    struct config *config = config_check_load(
        "modbus: {listen: '[::]', allow: [192.000.002.010, 198.51.100.128/25, '2001:db8::/32']}");

    assert_string_equal(config->modbus.listen, "[::]:502");
    assert_true(admits(config, "192.0.2.10") && admits(config, "198.51.100.128") &&
                admits(config, "198.51.100.255") && admits(config, "2001:db8:1::1"));
    assert_false(admits(config, "192.0.2.11") || admits(config, "198.51.100.127") ||
                 admits(config, "2001:db9::1") || admits(config, "127.0.0.1"));
    config_free(config);
}

TEST(a_metric_that_no_display_has_is_only_a_warning)
{
    struct config *config =
        config_check_load(LOBBY "sparkplug: {group: a, node: b, settings: [Bright*, colour]}");

    assert_true(sparkplug_config_names(&config->sparkplug, "brightness"));
    assert_false(sparkplug_config_names(&config->sparkplug, "contrast"));
    assert_int_equal(config->warnings.count, 1);
    assert_non_null(strstr(config->warnings.messages[0], ":3: no display offers a setting \"col"));
    config_free(config);
}

TEST(each_mistake_is_named_with_its_line)
{
    config_check_mistake("modbus:\n  listen: 0.0.0.0:502", "c.yaml:2: Modbus has no login");
    config_check_mistake("modbus: {listen: 0.0.0.0, allow: []}", "Modbus has no login");
    config_check_mistake("modbus: {listen: 'gateway:502'}", "give an IP address");
    config_check_mistake("modbus: {listen: '127.0.0.1:0'}", "from 1 to 65535");
    config_check_mistake("modbus:\n  allow:\n    - scada", "c.yaml:3: \"allow\" takes IP");
    config_check_mistake("modbus: {allow: 192.0.2.0/33}", "is neither");
    config_check_mistake("modbus: {allow: '192.0.2.1:502'}", "is neither");
    config_check_mistake("modbus: true", "takes entries");
    config_check_mistake("sparkplug: {group: campus}", "has no \"node\"");
    config_check_mistake("sparkplug: {group: '', node: east}", "cannot be empty");
    config_check_mistake("sparkplug:\n  group: a\n  node: b/c", "c.yaml:3: \"node\" becomes one");
    config_check_mistake("displays: {a: {model: neovo-pd, port: /dev/null, modbus_unit: 248}}",
                         "from 1 to 247");
    config_check_mistake(LOBBY "groups:\n  all: {displays: lobby, modbus_unit: 7}",
                         "c.yaml:4: \"lobby\" and \"all\" both have the Modbus unit 7");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_are_off_without_their_sections),
        cmocka_unit_test(by_default_nothing_is_written_and_modbus_stays_on_loopback),
        cmocka_unit_test(allow_takes_addresses_and_networks),
        cmocka_unit_test(a_metric_that_no_display_has_is_only_a_warning),
        cmocka_unit_test(each_mistake_is_named_with_its_line),
    };

    return cmocka_run_group_tests(tests, config_check_set_up, config_check_tear_down);
}
