/* The benq wire format, against frames from the RM03A manual. */
#include "unit.h"
#include "wire_check.h"

static const struct wire_format *const wire = &wire_benq;

static struct frame read_brightness(void)
{
    return wire_frame(FRAME_READ, 1, 0x62, LITERAL_BYTES("000"));
}

static struct frame write_brightness(void)
{
    return wire_frame(FRAME_WRITE, 1, 0x24, LITERAL_BYTES("076"));
}

TEST(a_letter_tells_reads_writes_and_reports_apart)
{
    wire_assert_spelling(wire, write_brightness(),
                         LITERAL_BYTES("\x38\x30\x31\x73\x24\x30\x37\x36\x0D"));
    wire_assert_spelling(wire, read_brightness(),
                         LITERAL_BYTES("\x38\x30\x31\x67\x62\x30\x30\x30\x0D"));
    wire_assert_spelling(wire, wire_frame(FRAME_REPORT, 1, 0x62, LITERAL_BYTES("067")),
                         LITERAL_BYTES("\x38\x30\x31\x72\x62\x30\x36\x37\x0D"));
}

TEST(the_address_is_two_decimal_digits)
{
    wire_assert_spelling(wire, wire_frame(FRAME_READ, 98, 0x6C, LITERAL_BYTES("000")),
                         LITERAL_BYTES("898gl000\r"));
    wire_assert_cannot_build(wire, wire_frame(FRAME_READ, 100, 0x6C, LITERAL_BYTES("000")));
}

TEST(a_status_comes_with_an_address_or_bare)
{
    struct frame request = write_brightness();
    wire_assert_spelling(wire, wire_acknowledge(wire, &request),
                         LITERAL_BYTES("\x34\x30\x31\x2B\x0D"));
    wire_assert_spelling(wire, wire_refuse(wire, &request), LITERAL_BYTES("\x34\x30\x31\x2D\x0D"));
    request.address = FRAME_NO_ADDRESS;
    wire_assert_spelling(wire, wire_acknowledge(wire, &request), LITERAL_BYTES("+\r"));
    wire_assert_spelling(wire, wire_refuse(wire, &request), LITERAL_BYTES("-\r"));
}

TEST(five_digits_have_two_spellings)
{
    struct frame hours = wire_frame(FRAME_REPORT, 1, 0x76, LITERAL_BYTES("01786"));
    wire_assert_spelling(wire, hours,
                         LITERAL_BYTES("\x3A\x30\x31\x72\x76\x30\x31\x37\x38\x36\x0D"));
    hours.is_fallback = true;
    wire_assert_spelling(wire, hours,
                         LITERAL_BYTES("\x38\x30\x31\x72\x76\x30\x31\x37\x38\x36\x0D"));
}

TEST(only_a_first_try_with_five_digits_has_a_fallback)
{
    struct frame hours = wire_frame(FRAME_READ, 1, 0x76, LITERAL_BYTES("00000"));
    const struct frame brightness = read_brightness();

    const struct frame refusal = wire_refuse(wire, &hours);

    assert_int_equal(wire_advise_retry(wire, &hours, &refusal), RETRY_RESPELT);
    assert_int_equal(wire_advise_retry(wire, &hours, NULL), RETRY_NONE);
    assert_int_equal(wire_advise_retry(wire, &brightness, &refusal), RETRY_NONE);
    hours.is_fallback = true;
    assert_int_equal(wire_advise_retry(wire, &hours, &refusal), RETRY_NONE);
}

TEST(a_carriage_return_inside_raw_data_does_not_end_the_frame)
{
    wire_assert_spelling(
        wire,
        wire_frame(FRAME_REPORT, 1, 0xE0, LITERAL_BYTES("\x71\x3E\x0D\x0D\x0D\x2D\x0D\x00\x00")),
        LITERAL_BYTES("\x3E\x30\x31\x72\xE0\x71\x3E\x0D\x0D\x0D\x2D\x0D\x00\x00\x0D"));
    wire_assert_spelling(
        wire, wire_frame(FRAME_REPORT, 1, 0x20, LITERAL_BYTES("\x01Generic\0\0\0\0\0\0\0")),
        LITERAL_BYTES("D01r \x01Generic\0\0\0\0\0\0\0\r"));
}

TEST(frames_that_the_format_lacks_cannot_be_built)
{
    wire_assert_cannot_build(wire, wire_frame(FRAME_READ, 1, 0x62, LITERAL_BYTES("")));
    wire_assert_cannot_build(wire, wire_frame(FRAME_REQUEST, 1, 0x62, LITERAL_BYTES("000")));
    wire_assert_cannot_build(wire,
                             wire_frame(FRAME_READ, FRAME_NO_ADDRESS, 0x62, LITERAL_BYTES("000")));
}

TEST(a_wrong_header_is_noticed_at_its_first_wrong_byte)
{
    assert_int_equal(wire_status(wire, LITERAL_BYTES("0")), FRAME_INVALID);
    assert_int_equal(wire_status(wire, LITERAL_BYTES("\xFF")), FRAME_INVALID);
    assert_int_equal(wire_status(wire, LITERAL_BYTES("80x")), FRAME_INVALID);
    assert_int_equal(wire_status(wire, LITERAL_BYTES("801\0")), FRAME_INVALID);
    assert_int_equal(wire_status(wire, LITERAL_BYTES("801+")), FRAME_INVALID);
    assert_int_equal(wire_status(wire, LITERAL_BYTES("401r")), FRAME_INVALID);
    assert_int_equal(wire_status(wire, LITERAL_BYTES("-0")), FRAME_INVALID);
}

TEST(a_wrong_end_is_damage)
{
    assert_int_equal(wire_status(wire, LITERAL_BYTES("801rb067\n")), FRAME_DAMAGED);
    assert_int_equal(wire_status(wire, LITERAL_BYTES("801rb0678\r")), FRAME_DAMAGED);
    assert_int_equal(wire_status(wire, LITERAL_BYTES("801rv017860")), FRAME_DAMAGED);
}

TEST(a_write_is_answered_by_a_status_alone)
{
    assert_int_equal(wire_verdict(wire, write_brightness(), LITERAL_BYTES("401+\r")),
                     VERDICT_ANSWERED);
    assert_int_equal(wire_verdict(wire, write_brightness(), LITERAL_BYTES("+\r")),
                     VERDICT_ANSWERED);
    assert_int_equal(wire_verdict(wire, write_brightness(), LITERAL_BYTES("401-\r")),
                     VERDICT_REFUSED);
    assert_int_equal(wire_verdict(wire, write_brightness(), LITERAL_BYTES("402+\r")),
                     VERDICT_UNRELATED);
    assert_int_equal(wire_verdict(wire, write_brightness(), LITERAL_BYTES("801r$076\r")),
                     VERDICT_UNRELATED);
    assert_int_equal(wire_verdict(wire, write_brightness(), LITERAL_BYTES("801s$076\r")),
                     VERDICT_UNRELATED);
}

TEST(a_read_is_answered_only_by_its_own_report)
{
    assert_int_equal(wire_verdict(wire, read_brightness(), LITERAL_BYTES("801rb067\r")),
                     VERDICT_ANSWERED);
    assert_int_equal(wire_verdict(wire, read_brightness(), LITERAL_BYTES("-\r")), VERDICT_REFUSED);
    assert_int_equal(wire_verdict(wire, read_brightness(), LITERAL_BYTES("401+\r")),
                     VERDICT_UNRELATED);
    assert_int_equal(wire_verdict(wire, read_brightness(), LITERAL_BYTES("801r9032\r")),
                     VERDICT_UNRELATED);
    assert_int_equal(wire_verdict(wire, read_brightness(), LITERAL_BYTES("802rb067\r")),
                     VERDICT_UNRELATED);
    assert_int_equal(wire_verdict(wire, read_brightness(), LITERAL_BYTES("801gb000\r")),
                     VERDICT_UNRELATED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_letter_tells_reads_writes_and_reports_apart),
        cmocka_unit_test(the_address_is_two_decimal_digits),
        cmocka_unit_test(a_status_comes_with_an_address_or_bare),
        cmocka_unit_test(five_digits_have_two_spellings),
        cmocka_unit_test(only_a_first_try_with_five_digits_has_a_fallback),
        cmocka_unit_test(a_carriage_return_inside_raw_data_does_not_end_the_frame),
        cmocka_unit_test(frames_that_the_format_lacks_cannot_be_built),
        cmocka_unit_test(a_wrong_header_is_noticed_at_its_first_wrong_byte),
        cmocka_unit_test(a_wrong_end_is_damage),
        cmocka_unit_test(a_write_is_answered_by_a_status_alone),
        cmocka_unit_test(a_read_is_answered_only_by_its_own_report),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
