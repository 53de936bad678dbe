/* The mdc wire format, against frames that others have published from real Samsung displays. */
#include "codec_check.h"
#include "codecs/parser.h"
#include "unit.h"
#include "wire_check.h"

static const struct wire_format *const wire = &wire_mdc;

#define NOTHING LITERAL_BYTES("")

static void assert_report(unsigned address, uint32_t code, struct bytes data, struct bytes reply)
{
    wire_assert_spelling(wire, wire_frame(FRAME_REPORT, address, code, data), reply);
    assert_int_equal(wire_verdict(wire, wire_frame(FRAME_READ, address, code, NOTHING), reply),
                     VERDICT_ANSWERED);
}

TEST(captured_requests_are_spelt_alike)
{
    /* vgavro/samsung-mdc, qty-playground/working-days, bitfocus/companion-module-samsung-display */
    wire_assert_spelling(wire, wire_frame(FRAME_REQUEST, 0, 0x83, NOTHING),
                         LITERAL_BYTES("\xAA\x83\x00\x00\x83"));
    wire_assert_spelling(wire, wire_frame(FRAME_REQUEST, 0, 0x11, NOTHING),
                         LITERAL_BYTES("\xAA\x11\x00\x00\x11"));
    wire_assert_spelling(wire, wire_frame(FRAME_REQUEST, 0, 0xB5, NOTHING),
                         LITERAL_BYTES("\xAA\xB5\x00\x00\xB5"));
    wire_assert_spelling(wire, wire_frame(FRAME_REQUEST, 1, 0x11, LITERAL_BYTES("\x01")),
                         LITERAL_BYTES("\xAA\x11\x01\x01\x01\x14"));
}

/* The profile's examples hold the other captures, with their meanings. */
TEST(captured_reports_answer_their_reads)
{
    /* qty-playground/working-days */
    assert_report(0, 0x11, LITERAL_BYTES("\x00"),
                  LITERAL_BYTES("\xAA\xFF\x00\x03\x41\x11\x00\x54"));
    assert_report(0, 0xB5, LITERAL_BYTES("\x01"),
                  LITERAL_BYTES("\xAA\xFF\x00\x03\x41\xB5\x01\xF9"));

    /* ICDSystems/ICD.Connect.Displays */
    assert_report(0, 0x15, LITERAL_BYTES("\x10"),
                  LITERAL_BYTES("\xAA\xFF\x00\x03\x41\x15\x10\x68"));
}

/* From qty-playground/working-days: a display in standby. */
TEST(a_refusal_belongs_to_its_address_and_code)
{
    const struct bytes refusal = LITERAL_BYTES("\xAA\xFF\x00\x03\x4E\xB5\x01\x06");
    const struct frame request = wire_frame(FRAME_READ, 0, 0xB5, NOTHING);

    wire_assert_spelling(wire, wire_refuse(wire, &request), refusal);
    assert_int_equal(wire_verdict(wire, request, refusal), VERDICT_REFUSED);
    assert_int_equal(wire_verdict(wire, wire_frame(FRAME_READ, 1, 0xB5, NOTHING), refusal),
                     VERDICT_UNRELATED);
    assert_int_equal(wire_verdict(wire, wire_frame(FRAME_READ, 0, 0x11, NOTHING), refusal),
                     VERDICT_UNRELATED);
}

TEST(neither_a_report_of_another_value_nor_an_echo_acknowledges_a_write)
{
    const struct frame on = wire_frame(FRAME_WRITE, 1, 0x11, LITERAL_BYTES("\x01"));

    assert_int_equal(wire_verdict(wire, on, LITERAL_BYTES("\xAA\xFF\x01\x03\x41\x11\x01\x56")),
                     VERDICT_ANSWERED);
    assert_int_equal(wire_verdict(wire, on, LITERAL_BYTES("\xAA\xFF\x01\x03\x41\x11\x00\x55")),
                     VERDICT_UNRELATED);
    assert_int_equal(wire_verdict(wire, on, LITERAL_BYTES("\xAA\x11\x01\x01\x01\x14")),
                     VERDICT_UNRELATED);
}

/* From ICDSystems/ICD.Connect.Displays: what comes after power-off and during the start. */
TEST(stray_frames_and_noise_round_a_change_of_power_are_passed_over)
{
    const struct frame request = wire_frame(FRAME_READ, 0, 0x11, NOTHING);
    struct bytes input = LITERAL_BYTES("\xAA\xE1\x00\x03\xA1\x21\x01\xA7"
                                       "\x00"
                                       "\xFF\x1C\xC4\x8C\xD6\xC6\xF9"
                                       "\xAA\xFF\x00\x03\x41\x11\x00\x54");
    struct parser parser = {.wire = wire};
    struct parsed_frame parsed;

    assert_true(parser_next(&parser, &input, &parsed));
    assert_int_equal(wire_judge(wire, &request, &parsed.frame), VERDICT_UNRELATED);
    assert_true(parser_next(&parser, &input, &parsed));
    assert_int_equal(wire_judge(wire, &request, &parsed.frame), VERDICT_ANSWERED);
    assert_int_equal(parser.bad_frames, 1);
}

TEST(the_longest_reply_is_taken_whole_and_its_data_cut)
{
    uint8_t bytes[260] = {0xAA, 0xFF, 0x00, 0xFF, 'A', 0x8A};

    bytes[sizeof bytes - 1] = (0xFF + 0xFF + 'A' + 0x8A) & 0xFF;
    assert_int_equal(wire_parsed(wire, (struct bytes){bytes, sizeof bytes}).data.length,
                     FRAME_DATA_MAX);
    bytes[100] = 1;
    assert_int_equal(wire_status(wire, (struct bytes){bytes, sizeof bytes}), FRAME_DAMAGED);
}

CATALOG_TEST(a_label_finds_the_profile_only_with_its_digits)
{
    struct error error;

    assert_string_equal(codec_profile(*state, "qm55r-t")->id, "samsung-mdc");
    assert_string_equal(codec_profile(*state, "LH43QBREBGCXEN")->id, "samsung-mdc");
    assert_null(catalog_find(*state, "QMX", &error));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(captured_requests_are_spelt_alike),
        cmocka_unit_test(captured_reports_answer_their_reads),
        cmocka_unit_test(a_refusal_belongs_to_its_address_and_code),
        cmocka_unit_test(neither_a_report_of_another_value_nor_an_echo_acknowledges_a_write),
        cmocka_unit_test(stray_frames_and_noise_round_a_change_of_power_are_passed_over),
        cmocka_unit_test(the_longest_reply_is_taken_whole_and_its_data_cut),
        cmocka_unit_test(a_label_finds_the_profile_only_with_its_digits),
    };
    return cmocka_run_group_tests(tests, codec_set_up, codec_tear_down);
}
