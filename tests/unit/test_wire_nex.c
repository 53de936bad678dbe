/* The nex wire format, against frames from the NEX manual. */
#include "unit.h"
#include "wire_check.h"

static const struct wire_format *const wire = &wire_nex;

#define STX "\x0F"
#define FRAMED(text) LITERAL_BYTES(STX text "\r")

static struct frame frame_of(enum frame_type type, unsigned address, const char *code,
                             struct bytes data)
{
    const uint8_t *letters = (const uint8_t *)code;
    return wire_frame(type, address, (uint32_t)(letters[0] << 16 | letters[1] << 8 | letters[2]),
                      data);
}

static struct frame read_power(unsigned address)
{
    return frame_of(FRAME_READ, address, "PWS", LITERAL_BYTES("0000"));
}

static struct frame write_power(void)
{
    return frame_of(FRAME_WRITE, 1, "PWR", LITERAL_BYTES("OFF0"));
}

TEST(a_letter_tells_reads_writes_and_reports_apart)
{
    wire_assert_spelling(wire, read_power(1), FRAMED("001PWSR0000"));
    wire_assert_spelling(wire, write_power(), FRAMED("001PWRWOFF0"));
    wire_assert_spelling(wire, frame_of(FRAME_REPORT, 100, "LUX", LITERAL_BYTES("0650")),
                         FRAMED("100LUX#0650"));
}

TEST(a_status_repeats_the_code)
{
    const struct frame request = frame_of(FRAME_WRITE, 1, "AMA", LITERAL_BYTES("0700"));
    const struct frame power = write_power();
    wire_assert_spelling(wire, wire_acknowledge(wire, &request), FRAMED("001AMA#0700"));
    wire_assert_spelling(wire, wire_refuse(wire, &power), FRAMED("001PWRERROR"));
}

TEST(short_data_is_filled_up_with_zeros)
{
    wire_assert_builds(wire, frame_of(FRAME_READ, 1, "VOS", LITERAL_BYTES("")),
                       FRAMED("001VOSR0000"));
    wire_assert_builds(wire, frame_of(FRAME_WRITE, 1, "MUT", LITERAL_BYTES("-ON")),
                       FRAMED("001MUTW-ON0"));
}

TEST(a_time_may_hold_the_bytes_that_start_and_end_a_frame)
{
    wire_assert_spelling(wire, frame_of(FRAME_REPORT, 1, "CTS", LITERAL_BYTES("\x0D\x0F\x0D\x30")),
                         FRAMED("001CTS#\x0D\x0F\x0D"
                                "0"));
}

TEST(frames_that_the_format_lacks_cannot_be_built)
{
    wire_assert_cannot_build(wire, read_power(1000));
    wire_assert_cannot_build(wire, frame_of(FRAME_READ, 1, "pws", LITERAL_BYTES("0000")));
    wire_assert_cannot_build(wire, frame_of(FRAME_WRITE, 1, "VOL", LITERAL_BYTES("00000")));
    wire_assert_cannot_build(wire,
                             frame_of(FRAME_ACKNOWLEDGEMENT, 1, "VOL", LITERAL_BYTES("0000")));
}

TEST(a_wrong_header_is_noticed_at_its_first_wrong_byte)
{
    assert_int_equal(wire_status(wire, LITERAL_BYTES("0")), FRAME_INVALID);
    assert_int_equal(wire_status(wire, LITERAL_BYTES(STX "0F")), FRAME_INVALID);
    assert_int_equal(wire_status(wire, LITERAL_BYTES(STX "F0")), FRAME_INVALID);
    assert_int_equal(wire_status(wire, LITERAL_BYTES(STX "0011")), FRAME_INVALID);
    assert_int_equal(wire_status(wire, LITERAL_BYTES(STX "001PWS?")), FRAME_INVALID);
}

TEST(a_wrong_end_or_a_misspelt_refusal_is_damage)
{
    assert_int_equal(wire_status(wire, LITERAL_BYTES(STX "001PWS#OFF#\n")), FRAME_DAMAGED);
    assert_int_equal(wire_status(wire, FRAMED("001PWSEOFF#")), FRAME_DAMAGED);
}

TEST(a_reply_must_repeat_the_address_and_the_code)
{
    assert_int_equal(wire_verdict(wire, write_power(), FRAMED("001PWR#OFF#")), VERDICT_ANSWERED);
    assert_int_equal(wire_verdict(wire, write_power(), FRAMED("001PWRERROR")), VERDICT_REFUSED);
    assert_int_equal(wire_verdict(wire, write_power(), FRAMED("001PWRWOFF0")), VERDICT_UNRELATED);
    assert_int_equal(wire_verdict(wire, read_power(1), FRAMED("001PWS#OFF#")), VERDICT_ANSWERED);
    assert_int_equal(wire_verdict(wire, read_power(1), FRAMED("001PWRERROR")), VERDICT_UNRELATED);
    assert_int_equal(wire_verdict(wire, read_power(2), FRAMED("001PWS#OFF#")), VERDICT_UNRELATED);
}

TEST(a_display_that_is_alone_answers_under_its_own_address)
{
    const struct frame request =
        frame_of(FRAME_READ, wire->alone_address, "SID", LITERAL_BYTES("0000"));
    wire_assert_spelling(wire, request, FRAMED("FFFSIDR0000"));
    assert_int_equal(wire_verdict(wire, request, FRAMED("007SID#007#")), VERDICT_ANSWERED);
    assert_int_equal(wire_verdict(wire, request, FRAMED("FFFSIDR0000")), VERDICT_UNRELATED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_letter_tells_reads_writes_and_reports_apart),
        cmocka_unit_test(a_status_repeats_the_code),
        cmocka_unit_test(short_data_is_filled_up_with_zeros),
        cmocka_unit_test(a_time_may_hold_the_bytes_that_start_and_end_a_frame),
        cmocka_unit_test(frames_that_the_format_lacks_cannot_be_built),
        cmocka_unit_test(a_wrong_header_is_noticed_at_its_first_wrong_byte),
        cmocka_unit_test(a_wrong_end_or_a_misspelt_refusal_is_damage),
        cmocka_unit_test(a_reply_must_repeat_the_address_and_the_code),
        cmocka_unit_test(a_display_that_is_alone_answers_under_its_own_address),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
