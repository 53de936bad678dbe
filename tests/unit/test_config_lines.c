/* Ports, and the lines that displays share. */
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "config_check.h"
#include "unit.h"

static size_t count_lines(const char *first_port, const char *second_port)
{
    char text[256];

    text_format(text, sizeof text,
                "displays:\n"
                "  a: {model: neovo-pd, port: '%s'}\n"
                "  b: {model: neovo-nsd, port: '%s', address: 2}",
                first_port, second_port);

    struct config *config = config_check_load(text);
    size_t count = config->line_count;

    assert_int_equal(config->displays[1].line, count - 1);
    config_free(config);
    return count;
}

TEST(a_network_port_gets_one_spelling)
{
    static const struct {
        const char *text;
        const char *name;
        const char *location;
        unsigned port;
    } cases[] = {
        {"TCP://Screen.Example:5000/", "tcp://screen.example:5000", "screen.example", 5000},
        {"tcp://192.000.002.020", "tcp://192.0.2.20", "192.0.2.20", 0},
        {"tcp://[2001:DB8:0::20]:23", "tcp://[2001:db8::20]:23", "2001:db8::20", 23},
        {"socket://server:4001", "tcp://server:4001", "server", 4001},
        {"RFC2217://server:4001", "rfc2217://server:4001", "server", 4001},
        {"tcp://[fe80::1%eth0]", "tcp://[fe80::1%eth0]", "fe80::1%eth0", 0},
    };
    struct port_config port;
    struct error error;

    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        assert_true(port_config_parse(cases[i].text, &port, &error));
        assert_int_equal(port.transport->location_kind, LOCATION_HOST);
        assert_string_equal(port.name, cases[i].name);
        assert_string_equal(port.location, cases[i].location);
        assert_int_equal(port.tcp_port, cases[i].port);
    }
}

TEST(a_wrong_port_is_told_its_fault)
{
    static const char *const cases[][2] = {
        {"", "give a device such as"},
        {"COM3", "give a device such as"},
        {"udp://screen", "give a device such as"},
        {"ttyUSB0", "did you mean \"/dev/ttyUSB0\"?"},
        {"dev/ttyUSB0", "did you mean \"/dev/ttyUSB0\"?"},
        {"192.0.2.20:5000", "did you mean \"tcp://192.0.2.20:5000\"?"},
        {"tcp:host:8899", "did you mean \"tcp://host:8899\"?"},
        {"socket:/host:8899", "did you mean \"tcp://host:8899\"?"},
        {"telnet://host:23", "did you mean \"tcp://host:23\"?"},
        {"rfc2217//host:23", "did you mean \"rfc2217://host:23\"?"},
        {"udp:host:8899", "give a device such as"},
        {"host:99999", "give a device such as"},
        {"192.0.2", "give a device such as"},
        {"rfc2217://host", "add the number"},
        {"tcp://", "the host is missing"},
        {"tcp://a b", "a host name may hold only"},
        {"tcp://a:", "from 1 to 65535"},
        {"tcp://a:0", "from 1 to 65535"},
        {"tcp://a/b", "has no path"},
        {"tcp://192.0.2", "four numbers"},
        {"tcp://192.0.2.256", "four numbers"},
        {"tcp://192.0.2.1.5", "four numbers"},
        {"tcp://2001:db8::20", "needs brackets"},
        {"tcp://[2001:db8::20", "write an IPv6 address"},
        {"tcp://[screen]", "must hold an IPv6 address"},
    };
    struct port_config port;
    struct error error;
    char huge[400];

    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        assert_false(port_config_parse(cases[i][0], &port, &error));
        if (!strstr(error.text, cases[i][1]))
            fail_msg("%s: %s", cases[i][0], error.text);
    }
    text_format(huge, sizeof huge, "/%0300d", 0);
    assert_false(port_config_parse(huge, &port, &error));
    text_format(huge, sizeof huge, "tcp://a%0300d", 0);
    assert_false(port_config_parse(huge, &port, &error));
}

TEST(the_profile_supplies_the_tcp_port_or_the_file_must)
{
    struct config *config = config_check_load("displays: {a: {model: neovo-pd, port: 'tcp://s'}}");

    assert_string_equal(config->lines[0].port.name, "tcp://s:5000");
    assert_int_equal(config->lines[0].port.tcp_port, 5000);
    assert_int_equal(config->displays[0].timeout, 2000);
    config_free(config);
    config_check_mistake("displays: {a: {model: gpo-nex, port: 'tcp://s'}}",
                         "gpo-nex has no standard TCP port; add the number, as in tcp://s:PORT");
}

TEST(spellings_of_one_host_and_port_share_a_line)
{
    assert_int_equal(count_lines("tcp://Screen", "tcp://screen:5000"), 1);
    assert_int_equal(count_lines("tcp://[2001:db8::1]:9", "tcp://[2001:DB8:0::01]:9"), 1);
    assert_int_equal(count_lines("tcp://screen:5000", "tcp://screen:5001"), 2);
}

TEST(links_to_one_device_share_a_line_even_while_it_is_missing)
{
    assert_int_equal(mkdir("by-id", 0700), 0);
    assert_int_equal(symlink("../tty0", "by-id/adapter"), 0);
    assert_int_equal(symlink("by-id/adapter", "wall"), 0);
    assert_int_equal(symlink("loop", "loop"), 0);

    assert_int_equal(count_lines("./wall", "./tty0"), 1);
    config_check_write("tty0", "");
    assert_int_equal(count_lines("./wall", "./by-id/adapter"), 1);
    assert_int_equal(count_lines("./wall", "./tty1"), 2);
    assert_int_equal(count_lines("./no/such/tty", "./no/such/tty"), 1);
    assert_int_equal(count_lines("./loop", "./tty0"), 2);
}

TEST(displays_on_a_line_agree_on_wire_format_and_baud_rate)
{
    config_check_mistake("displays:\n"
                         "  a: {model: neovo-pd, port: /p}\n"
                         "  b: {model: gpo-nex, port: /p}",
                         ":3: \"b\" uses the wire format nex, but \"a\" (line 2) uses a6");
    config_check_mistake("displays:\n"
                         "  a: {model: neovo-pd, port: /p}\n"
                         "  b: {model: neovo-pd, port: /p, address: 2, baud: 19200}",
                         ":3: \"b\" runs at 19200 baud, but \"a\" (line 2) at 9600");
    config_check_mistake("displays: {a: {model: neovo-pd, port: /p, baud: 96000}}",
                         "96000 is not a standard baud rate");
}

TEST(an_address_is_in_range_and_unique_on_its_line)
{
    config_check_mistake("displays:\n"
                         "  a: {model: neovo-pd, port: /p}\n"
                         "  b: {model: neovo-pd, port: /q}\n"
                         "  c: {model: neovo-pd, port: /p, address: '001'}",
                         ":4: \"c\" and \"a\" (line 2) both have address 1 on /p");
    config_check_mistake("displays: {a: {model: neovo-pd, port: /p, address: 0}}", "1 to 255");
    config_check_mistake("displays: {a: {model: neovo-pd, port: /p, address: 256}}", "1 to 255");
}

TEST(lines_are_equal_only_if_the_open_port_would_be_the_same)
{
    struct config *first = config_check_load("displays: {a: {model: neovo-pd, port: 'tcp://s'}}");
    struct config *second =
        config_check_load("displays: {b: {model: PD-65Q, port: 'tcp://S:5000'}}");
    struct line_config changed[] = {first->lines[0], first->lines[0], first->lines[0],
                                    first->lines[0], first->lines[0]};

    assert_true(line_config_equal(first->lines, second->lines));
    changed[0].wire = NULL;
    changed[1].port.transport = &transport_serial;
    changed[2].port.location[0] = 't';
    changed[3].port.tcp_port++;
    changed[4].port.baud = 19200;
    for (size_t i = 0; i < ARRAY_LENGTH(changed); i++)
        assert_false(line_config_equal(first->lines, &changed[i]));
    config_free(first);
    config_free(second);
}

TEST(the_command_line_follows_the_rules_of_the_file)
{
    struct direct_options options = {.port = "./tty",
                                     .model = "PD-65Q",
                                     .address = "008",
                                     .baud = "19200",
                                     .timeout = "50ms",
                                     .profile_dir = "profiles"};
    struct error error;
    struct config *config = config_for_one_display(&options, &error);

    assert_string_equal(config->displays[0].id, "display");
    assert_int_equal(config->displays[0].address, 8);
    assert_int_equal(config->displays[0].timeout, 50);
    assert_string_equal(config->lines[0].port.location, "./tty");
    assert_int_equal(config->lines[0].port.baud, 19200);
    config_free(config);

    options.address = "300";
    assert_null(config_for_one_display(&options, &error));
    assert_string_equal(error.text,
                        "\"address\" must be a whole number from 1 to 255, not \"300\"");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_network_port_gets_one_spelling),
        cmocka_unit_test(a_wrong_port_is_told_its_fault),
        cmocka_unit_test(the_profile_supplies_the_tcp_port_or_the_file_must),
        cmocka_unit_test(spellings_of_one_host_and_port_share_a_line),
        cmocka_unit_test(links_to_one_device_share_a_line_even_while_it_is_missing),
        cmocka_unit_test(displays_on_a_line_agree_on_wire_format_and_baud_rate),
        cmocka_unit_test(an_address_is_in_range_and_unique_on_its_line),
        cmocka_unit_test(lines_are_equal_only_if_the_open_port_would_be_the_same),
        cmocka_unit_test(the_command_line_follows_the_rules_of_the_file),
    };

    return cmocka_run_group_tests(tests, config_check_set_up, config_check_tear_down);
}
