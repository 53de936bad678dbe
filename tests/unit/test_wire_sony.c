/* Sony's two wire formats. The IP frames of power and input are quoted in
 * github.com/museumsvictoria/nodel-recipes and github.com/PepperDash/epi-sony-bravia. The other
 * replies are rebuilt from a KJ-43X8300D's results in futomi's node-bravia clients, and the lost
 * frame is described in sony-tv-rs232. */
#include "codec_check.h"
#include "unit.h"
#include "wire_check.h"

static struct frame ip_request(enum frame_type type, const char *letters, struct bytes data)
{
    uint32_t code = 0;

    assert_true(wire_parse_code(&wire_sony_ip, letters, &code));
    return wire_frame(type, 0, code, data);
}

static enum verdict judge_ip(struct frame request, struct bytes reply)
{
    return wire_verdict(&wire_sony_ip, request, reply);
}

TEST(an_ip_write_is_answered_by_zeros_and_not_by_its_notice)
{
    const struct frame off = ip_request(FRAME_WRITE, "POWR", LITERAL_BYTES("\0\0\0\0"));

    wire_assert_builds(&wire_sony_ip, off, LITERAL_BYTES("*SCPOWR0000000000000000\n"));
    assert_int_equal(judge_ip(off, LITERAL_BYTES("*SAPOWR0000000000000000\n")), VERDICT_ANSWERED);
    assert_int_equal(judge_ip(off, LITERAL_BYTES("*SNPOWR0000000000000000\n")), VERDICT_UNRELATED);
    assert_int_equal(judge_ip(off, LITERAL_BYTES("*SAPOWR0000000000000001\n")), VERDICT_UNRELATED);
}

TEST(an_ip_read_is_answered_refused_or_put_off)
{
    const struct frame read = ip_request(FRAME_READ, "INPT", LITERAL_BYTES(""));

    assert_int_equal(judge_ip(read, LITERAL_BYTES("*SAINPT0000000100000001\n")), VERDICT_ANSWERED);
    assert_int_equal(judge_ip(read, LITERAL_BYTES("*SAINPTFFFFFFFFFFFFFFFF\n")), VERDICT_REFUSED);
    assert_int_equal(judge_ip(read, LITERAL_BYTES("*SAINPTNNNNNNNNNNNNNNNN\n")), VERDICT_NOT_NOW);
    assert_int_equal(judge_ip(read, LITERAL_BYTES("*SNINPT0000000100000001\n")), VERDICT_UNRELATED);
}

static void assert_serial_read(uint8_t code, struct bytes request, struct bytes reply,
                               const char *data)
{
    const struct frame read = wire_frame(FRAME_READ, 0, code, LITERAL_BYTES(""));
    const struct frame report = wire_parsed(&wire_sony_serial, reply);

    wire_assert_spelling(&wire_sony_serial, read, request);
    wire_assert_spelling(&wire_sony_serial, report, reply);
    assert_int_equal(wire_verdict(&wire_sony_serial, read, reply), VERDICT_ANSWERED);
    codec_assert_data(&report.data, data);
}

TEST(serial_reports_of_power_and_volume_hold_their_data)
{
    assert_serial_read(0x00, LITERAL_BYTES("\x83\x00\x00\xFF\xFF\x81"),
                       LITERAL_BYTES("\x70\x00\x02\x01\x73"), "01");
    assert_serial_read(0x00, LITERAL_BYTES("\x83\x00\x00\xFF\xFF\x81"),
                       LITERAL_BYTES("\x70\x00\x02\x00\x72"), "00");
    assert_serial_read(0x05, LITERAL_BYTES("\x83\x00\x05\xFF\xFF\x86"),
                       LITERAL_BYTES("\x70\x00\x03\x01\x14\x88"), "01 14");
}

TEST(serial_reports_of_the_model_hold_text_or_nothing)
{
    assert_serial_read(0x6F, LITERAL_BYTES("\x83\x00\x6F\xFF\xFF\xF0"),
                       LITERAL_BYTES("\x70\x00\x02\xBA\x2C"), "BA");
    assert_serial_read(0x6E, LITERAL_BYTES("\x83\x00\x6E\xFF\xFF\xEF"),
                       LITERAL_BYTES("\x70\x00\x07\x4B\x4A\x2D\x34\x33\x58\xF8"), "(KJ-43X)");
    assert_serial_read(0x6C, LITERAL_BYTES("\x83\x00\x6C\xFF\xFF\xED"),
                       LITERAL_BYTES("\x70\x00\x01\x71"), "");
}

TEST(a_serial_status_answers_a_write_and_never_a_read)
{
    const struct wire_format *wire = &wire_sony_serial;
    const struct frame write = wire_frame(FRAME_WRITE, 0, 0x00, LITERAL_BYTES("\x01"));
    const struct frame read = wire_frame(FRAME_READ, 0, 0x00, LITERAL_BYTES(""));

    assert_int_equal(wire_verdict(wire, write, LITERAL_BYTES("\x70\x00\x70")), VERDICT_ANSWERED);
    assert_int_equal(wire_verdict(wire, read, LITERAL_BYTES("\x70\x00\x70")), VERDICT_UNRELATED);
    assert_int_equal(wire_verdict(wire, write, LITERAL_BYTES("\x70\x01\x71")), VERDICT_REFUSED);
    assert_int_equal(wire_verdict(wire, write, LITERAL_BYTES("\x70\x04\x74")), VERDICT_NOT_NOW);

    struct frame missed;

    assert_true(wire_miss(wire, &write, &missed));
    wire_assert_builds(wire, missed, LITERAL_BYTES("\x70\x04\x74"));
    assert_int_equal(wire_status(wire, LITERAL_BYTES("\x70\x00\x02\x01\x74")), FRAME_DAMAGED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_ip_write_is_answered_by_zeros_and_not_by_its_notice),
        cmocka_unit_test(an_ip_read_is_answered_refused_or_put_off),
        cmocka_unit_test(serial_reports_of_power_and_volume_hold_their_data),
        cmocka_unit_test(serial_reports_of_the_model_hold_text_or_nothing),
        cmocka_unit_test(a_serial_status_answers_a_write_and_never_a_read),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
