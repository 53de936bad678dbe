/* The nec wire format, against frames from real displays. They are from the log of an M551 in
 * github.com/PepperDash/epi-nec-display, and github.com/Dartmouth-OpenAV/microservice-nec-display.
 */
#include "codec_check.h"
#include "codecs/catalog.h"
#include "unit.h"
#include "wire_check.h"

#define FRAME(header, message, check) LITERAL_BYTES("\x01" header "\x02" message "\x03" check "\r")

static const struct wire_format *const wire = &wire_nec;

static struct frame request(enum frame_type type, const char *spelling, const char *value)
{
    struct problems problems = {0};
    struct catalog *catalog = catalog_load(NULL, &problems);
    struct error error;
    struct frame frame =
        wire_frame(type, 1, 0, (struct bytes){(const uint8_t *)value, type == FRAME_WRITE ? 2 : 0});

    assert_true(wire_parse_code(wire, spelling, &frame.code));
    frame.reply_form =
        profile_reply_form(catalog_find(catalog, "nec-multisync", &error), frame.code);
    catalog_free(catalog);
    return frame;
}

static void assert_report(const char *code, struct bytes bytes, const char *data, unsigned maximum)
{
    const struct frame read = request(FRAME_READ, code, "");
    const struct frame frame =
        wire_parsed_in(wire, (struct parse_context){.request = &read}, bytes);

    assert_int_equal(wire_judge(wire, &read, &frame), VERDICT_ANSWERED);
    codec_assert_data(&frame.data, data);
    assert_int_equal(frame.data.maximum, maximum);
}

static void assert_acknowledges(const char *code, const char *value, struct bytes bytes)
{
    assert_int_equal(wire_verdict(wire, request(FRAME_WRITE, code, value), bytes),
                     VERDICT_ANSWERED);
    assert_int_equal(wire_verdict(wire, request(FRAME_READ, code, ""), bytes), VERDICT_UNRELATED);
}

TEST(requests_are_spelt_as_captured)
{
    wire_assert_spelling(wire, request(FRAME_WRITE, "A C203D6", "\0\1"),
                         FRAME("0A0A0C", "C203D60001", "\x73"));
    wire_assert_spelling(wire, request(FRAME_READ, "0060", ""), FRAME("0A0C06", "0060", "\x03"));
    wire_assert_spelling(wire, request(FRAME_READ, "00D6", ""), FRAME("0A0C06", "00D6", "\x77"));
    wire_assert_spelling(wire, request(FRAME_WRITE, "0060", "\0\x11"),
                         FRAME("0A0E0A", "00600011", "\x72"));
    wire_assert_spelling(wire, request(FRAME_WRITE, "008D", "\0\1"),
                         FRAME("0A0E0A", "008D0001", "\x09"));
}

TEST(captured_reports_give_their_value_and_maximum)
{
    assert_report("A 01D6", FRAME("00AB12", "0200D60000040004", "\x71"), "00 00 04 00 04", 0);
    assert_report("0060", FRAME("00AD12", "0000600000880012", "\x02"), "00 12", 0x88);
    assert_report("00D6", FRAME("00AD12", "0000D60100040001", "\x71"), "00 01", 4);
    assert_report("00D6", FRAME("00AD12", "0000D60000040001", "\x70"), "00 01", 4);
    assert_report("008D", FRAME("00AD12", "00008D0000020002", "\x7B"), "00 02", 2);
}

TEST(captured_acknowledgements_answer_only_their_write)
{
    assert_acknowledges("A C203D6", "\0\1", FRAME("00AB0E", "00C203D60001", "\x76"));
    assert_acknowledges("0060", "\0\x11", FRAME("00AF12", "0000600000800011", "\x0B"));
    assert_acknowledges("008D", "\0\1", FRAME("00AF12", "00008D0000020001", "\x7A"));
    assert_acknowledges("0062", "\0\3", FRAME("00AF12", "0000620000640003", "\x00"));
}

TEST(the_null_message_means_later)
{
    assert_int_equal(
        wire_verdict(wire, request(FRAME_READ, "0060", ""), FRAME("00AB04", "BE", "\x01")),
        VERDICT_NOT_NOW);
}

/* The rest are worked out from the manuals. */

TEST(the_check_byte_may_be_a_carriage_return)
{
    assert_report("0279", FRAME("00AD12", "00027900FFFFFFCE", "\x0D"), "FF CE", 0xFFFF);
    assert_int_equal(wire_status(wire, FRAME("00AD12", "00027900FFFFFFCF", "\x0D")), FRAME_DAMAGED);
}

TEST(an_acknowledgement_above_the_maximum_is_a_refusal)
{
    assert_int_equal(wire_verdict(wire, request(FRAME_WRITE, "0278", "\0\2"),
                                  FRAME("00AF12", "0002780000010002", "\x0B")),
                     VERDICT_REFUSED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(requests_are_spelt_as_captured),
        cmocka_unit_test(captured_reports_give_their_value_and_maximum),
        cmocka_unit_test(captured_acknowledgements_answer_only_their_write),
        cmocka_unit_test(the_null_message_means_later),
        cmocka_unit_test(the_check_byte_may_be_a_carriage_return),
        cmocka_unit_test(an_acknowledgement_above_the_maximum_is_a_refusal),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
