/* The a6 wire format, against frames from the AG Neovo manuals. */
#include "unit.h"
#include "wire_check.h"

static const struct wire_format *const wire = &wire_a6;

#define DONE LITERAL_BYTES("\x21\x01\x00\x00\x04\x01\x00\x00\x25")
#define CANCELLED LITERAL_BYTES("\x21\x01\x00\x00\x04\x01\x00\x03\x26")
#define POWER_IS_ON LITERAL_BYTES("\x21\x01\x00\x00\x04\x01\x19\x02\x3E")

static struct frame read_power(unsigned address)
{
    return wire_frame(FRAME_READ, address, 0x19, LITERAL_BYTES(""));
}

static struct frame write_power(unsigned address)
{
    return wire_frame(FRAME_WRITE, address, 0x18, LITERAL_BYTES("\x01"));
}

TEST(reads_and_writes_are_spelt_alike)
{
    wire_assert_builds(wire, read_power(1), LITERAL_BYTES("\xA6\x01\x00\x00\x00\x03\x01\x19\xBC"));
    wire_assert_builds(wire, write_power(1),
                       LITERAL_BYTES("\xA6\x01\x00\x00\x00\x04\x01\x18\x01\xBB"));
    wire_assert_spelling(wire,
                         wire_frame(FRAME_REQUEST, 1, 0xAC, LITERAL_BYTES("\x0E\x00\x00\x00")),
                         LITERAL_BYTES("\xA6\x01\x00\x00\x00\x07\x01\xAC\x0E\x00\x00\x00\x03"));
}

TEST(a_report_has_a_shorter_header)
{
    wire_assert_spelling(wire, wire_frame(FRAME_REPORT, 1, 0x45, LITERAL_BYTES("\x4D\x14")),
                         LITERAL_BYTES("\x21\x01\x00\x00\x05\x01\x45\x4D\x14\x38"));
}

TEST(code_zero_carries_a_status)
{
    const struct frame request = write_power(1);
    wire_assert_spelling(wire, wire_acknowledge(wire, &request), DONE);
    wire_assert_spelling(wire, wire_refuse(wire, &request), CANCELLED);
}

TEST(the_longest_frame_fits_and_a_longer_one_is_no_frame)
{
    const struct frame longest = {
        .type = FRAME_REQUEST, .address = 255, .code = 0x15, .data = {.length = wire->data_max}};
    uint8_t bytes[FRAME_SIZE_MAX];
    const size_t length = wire_build(wire, &longest, bytes);
    assert_int_equal(length, 49);
    assert_int_equal(wire_parsed(wire, (struct bytes){.data = bytes, .length = length}).data.length,
                     wire->data_max);
    assert_int_equal(wire_status(wire, LITERAL_BYTES("\x21\x01\x00\x00\x2C")), FRAME_INVALID);
}

TEST(addresses_and_codes_beyond_a_byte_cannot_be_built)
{
    wire_assert_cannot_build(wire, read_power(256));
    wire_assert_cannot_build(wire, wire_frame(FRAME_READ, 1, 0x100, LITERAL_BYTES("")));
}

TEST(a_wrong_header_is_noticed_at_its_first_wrong_byte)
{
    assert_int_equal(wire_status(wire, LITERAL_BYTES("\x22")), FRAME_INVALID);
    assert_int_equal(wire_status(wire, LITERAL_BYTES("\x21\x01\x01")), FRAME_INVALID);
    assert_int_equal(wire_status(wire, LITERAL_BYTES("\xA6\x01\x00\x00\x04")), FRAME_INVALID);
    assert_int_equal(wire_status(wire, LITERAL_BYTES("\x21\x01\x00\x00\x02")), FRAME_INVALID);
    assert_int_equal(wire_status(wire, LITERAL_BYTES("\x21\x01\x00\x00\x04\x00")), FRAME_INVALID);
}

TEST(a_wrong_checksum_is_damage)
{
    assert_int_equal(wire_status(wire, LITERAL_BYTES("\x21\x01\x00\x00\x04\x01\x19\x01\x3E")),
                     FRAME_DAMAGED);
}

TEST(a_write_is_acknowledged_under_code_zero_or_its_own)
{
    assert_int_equal(wire_verdict(wire, write_power(1), DONE), VERDICT_ANSWERED);
    assert_int_equal(
        wire_verdict(wire, write_power(1), LITERAL_BYTES("\x21\x01\x00\x00\x04\x01\x18\x00\x3D")),
        VERDICT_ANSWERED);
    assert_int_equal(wire_verdict(wire, write_power(1), POWER_IS_ON), VERDICT_UNRELATED);
}

TEST(any_status_but_zero_is_a_refusal)
{
    assert_int_equal(wire_verdict(wire, read_power(1), CANCELLED), VERDICT_REFUSED);
    assert_int_equal(
        wire_verdict(wire, write_power(1), LITERAL_BYTES("\x21\x01\x00\x00\x04\x01\x00\x04\x21")),
        VERDICT_REFUSED);
    assert_int_equal(
        wire_verdict(wire, write_power(1), LITERAL_BYTES("\x21\x01\x00\x00\x04\x01\x18\x03\x3E")),
        VERDICT_REFUSED);
}

TEST(a_refusal_is_explained_where_the_manuals_list_its_status)
{
    const struct frame too_high =
        wire_parsed(wire, LITERAL_BYTES("\x21\x01\x00\x00\x04\x01\x00\x01\x24"));
    const struct frame too_low =
        wire_parsed(wire, LITERAL_BYTES("\x21\x01\x00\x00\x04\x01\x18\x02\x3F"));
    const struct frame unlisted =
        wire_parsed(wire, LITERAL_BYTES("\x21\x01\x00\x00\x04\x01\x00\x09\x2C"));
    assert_string_equal(wire_explain_refusal(wire, &too_high), "the value is too high");
    assert_string_equal(wire_explain_refusal(wire, &too_low), "the value is too low");
    assert_null(wire_explain_refusal(wire, &unlisted));
}

TEST(a_read_is_answered_only_by_its_own_report)
{
    assert_int_equal(wire_verdict(wire, read_power(1), POWER_IS_ON), VERDICT_ANSWERED);
    assert_int_equal(wire_verdict(wire, read_power(1), DONE), VERDICT_UNRELATED);
    assert_int_equal(
        wire_verdict(wire, read_power(1), LITERAL_BYTES("\x21\x01\x00\x00\x04\x01\x45\x32\x52")),
        VERDICT_UNRELATED);
    assert_int_equal(
        wire_verdict(wire, read_power(1), LITERAL_BYTES("\xA6\x01\x00\x00\x00\x03\x01\x19\xBC")),
        VERDICT_UNRELATED);
}

TEST(replies_from_a_neighbour_or_to_a_broadcast_are_unrelated)
{
    assert_int_equal(wire_verdict(wire, read_power(2), POWER_IS_ON), VERDICT_UNRELATED);
    assert_int_equal(wire_verdict(wire, write_power(2), CANCELLED), VERDICT_UNRELATED);
    assert_int_equal(
        wire_verdict(wire, write_power(0), LITERAL_BYTES("\x21\x00\x00\x00\x04\x01\x00\x00\x24")),
        VERDICT_UNRELATED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_and_writes_are_spelt_alike),
        cmocka_unit_test(a_report_has_a_shorter_header),
        cmocka_unit_test(code_zero_carries_a_status),
        cmocka_unit_test(the_longest_frame_fits_and_a_longer_one_is_no_frame),
        cmocka_unit_test(addresses_and_codes_beyond_a_byte_cannot_be_built),
        cmocka_unit_test(a_wrong_header_is_noticed_at_its_first_wrong_byte),
        cmocka_unit_test(a_wrong_checksum_is_damage),
        cmocka_unit_test(a_write_is_acknowledged_under_code_zero_or_its_own),
        cmocka_unit_test(any_status_but_zero_is_a_refusal),
        cmocka_unit_test(a_refusal_is_explained_where_the_manuals_list_its_status),
        cmocka_unit_test(a_read_is_answered_only_by_its_own_report),
        cmocka_unit_test(replies_from_a_neighbour_or_to_a_broadcast_are_unrelated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
