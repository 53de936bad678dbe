/* Which ranges a scan takes, and which it proposes. Nothing here makes a connection. */
#include <string.h>

#include "base/array.h"
#include "base/ip_range.h"
#include "unit.h"

TEST(a_range_leaves_out_its_network_and_broadcast_addresses)
{
    static const char *const cases[][4] = {
        {"192.168.1.0/24", "192.168.1.0/24", "192.168.1.1", "192.168.1.254"},
        {"192.168.001.020/24", "192.168.1.0/24", "192.168.1.1", "192.168.1.254"},
        {"10.255.255.9/22", "10.255.252.0/22", "10.255.252.1", "10.255.255.254"},
        {"172.16.0.0/30", "172.16.0.0/30", "172.16.0.1", "172.16.0.2"},
        {"172.31.0.5/31", "172.31.0.4/31", "172.31.0.4", "172.31.0.5"},
        {"127.0.0.9/32", "127.0.0.9/32", "127.0.0.9", "127.0.0.9"},
    };
    char text[IP_ADDRESS_SIZE];
    struct ip_range range;
    struct error error;

    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        assert_true(ip_range_is_meant(cases[i][0]));
        assert_true(ip_range_parse(cases[i][0], &range, &error));
        assert_string_equal(range.name, cases[i][1]);
        ip_address_format(range.first, text);
        assert_string_equal(text, cases[i][2]);
        ip_address_format(range.last, text);
        assert_string_equal(text, cases[i][3]);
    }
}

TEST(a_public_large_or_mistyped_range_is_refused)
{
    static const char *const cases[][2] = {
        {"192.0.2.0/24", "not a private"},   {"172.15.255.0/24", "not a private"},
        {"172.32.0.0/24", "not a private"},  {"192.169.0.0/24", "not a private"},
        {"11.0.0.0/24", "not a private"},    {"0.0.0.0/0", "not a private"},
        {"10.0.0.0/21", "more than 1,024"},  {"10.0.0.0/0", "more than 1,024"},
        {"192.168.1/24", "not a range"},     {"192.168.1.0.0/24", "not a range"},
        {"192.168.256.0/24", "not a range"}, {"192.168.1.0/33", "not a range"},
        {"192.168.1.0/", "not a range"},     {"192.168.1.0", "not a range"},
    };
    struct ip_range range;
    struct error error;

    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        assert_false(ip_range_parse(cases[i][0], &range, &error));
        assert_non_null(strstr(error.text, cases[i][1]));
    }
}

TEST(a_port_is_not_taken_for_a_range)
{
    assert_false(ip_range_is_meant("192.168.1.20"));
    assert_false(ip_range_is_meant("tcp://192.168.1.20"));
    assert_false(ip_range_is_meant("./1/24"));
    assert_false(ip_range_is_meant("/dev/ttyUSB0"));
}

TEST(an_interface_proposes_its_network_or_the_nearest_part_of_it)
{
    struct ip_range range;

    assert_true(ip_range_of_interface(0xC0A80514, 0xFFFFFC00, &range));
    assert_string_equal(range.name, "192.168.4.0/22");
    assert_int_equal(ip_range_count(&range), 1022);
    assert_true(ip_range_of_interface(0x0A010203, 0xFFFF0000, &range));
    assert_string_equal(range.name, "10.1.2.0/24");
    assert_false(ip_range_of_interface(0x0A010203, 0xFFFFFFFF, &range));
    assert_false(ip_range_of_interface(0xC0000214, 0xFFFFFF00, &range));
    assert_false(ip_range_of_interface(0x7F000001, 0xFF000000, &range));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_range_leaves_out_its_network_and_broadcast_addresses),
        cmocka_unit_test(a_public_large_or_mistyped_range_is_refused),
        cmocka_unit_test(a_port_is_not_taken_for_a_range),
        cmocka_unit_test(an_interface_proposes_its_network_or_the_nearest_part_of_it),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
