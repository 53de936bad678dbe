/* The viewsonic wire format. The frames from real displays are quoted in
 * github.com/voidlesity/ha-viewsonic and github.com/reberhardtnjsp/viewsonic-viewboard. */
#include <string.h>

#include "codec_check.h"
#include "unit.h"
#include "wire_check.h"

static const struct wire_format *const wire = &wire_viewsonic;

static struct frame request(enum frame_type type, const char *spelling, struct bytes data)
{
    uint32_t code = 0;

    assert_true(wire_parse_code(wire, spelling, &code));
    return wire_frame(type, 1, code, data);
}

TEST(power_is_read_and_written_as_on_real_displays)
{
    const struct frame read = request(FRAME_READ, "6C", LITERAL_BYTES("000"));
    const struct frame write = request(FRAME_WRITE, "21", LITERAL_BYTES("001"));

    wire_assert_spelling(wire, read, LITERAL_BYTES("801gl000\r"));
    wire_assert_spelling(wire, write, LITERAL_BYTES("801s!001\r"));
    assert_int_equal(wire_verdict(wire, read, LITERAL_BYTES("801rl001\r")), VERDICT_ANSWERED);
    assert_int_equal(wire_verdict(wire, write, LITERAL_BYTES("401+\r")), VERDICT_ANSWERED);
}

TEST(a_long_report_has_either_length_and_either_padding)
{
    static const char start[] = "201r4CDE75G3-1C";

    for (size_t i = 0; i < 4; i++) {
        const size_t length = 32 + i % 2;
        uint8_t bytes[33];

        memset(bytes, i < 2 ? ' ' : 0, sizeof bytes);
        memcpy(bytes, start, sizeof start - 1);
        bytes[length - 1] = '\r';

        const struct frame frame = wire_parsed(wire, (struct bytes){bytes, length});

        assert_int_equal(frame.code, '4');
        codec_assert_data(&frame.data, "(CDE75G3-1C) 00*16");
    }
    assert_int_equal(wire_status(wire, LITERAL_BYTES("201r4CDE801rl001\r")), FRAME_DAMAGED);
}

TEST(the_backlight_has_types_of_its_own)
{
    const struct frame read = request(FRAME_READ, "a-42", LITERAL_BYTES("000"));

    wire_assert_spelling(wire, read, LITERAL_BYTES("801aB000\r"));
    wire_assert_spelling(wire, request(FRAME_WRITE, "a-42", LITERAL_BYTES("080")),
                         LITERAL_BYTES("801AB080\r"));
    assert_int_equal(wire_verdict(wire, read, LITERAL_BYTES("801rB080\r")), VERDICT_ANSWERED);
}

TEST(another_part_or_a_passed_key_answers_nothing)
{
    const struct frame year = request(FRAME_READ, "32-Y", LITERAL_BYTES("00"));

    assert_int_equal(wire_verdict(wire, year, LITERAL_BYTES("801r2Y17\r")), VERDICT_ANSWERED);
    assert_int_equal(wire_verdict(wire, year, LITERAL_BYTES("801r2M12\r")), VERDICT_UNRELATED);
    assert_int_equal(wire_verdict(wire, year, LITERAL_BYTES("601p10\r")), VERDICT_UNRELATED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(power_is_read_and_written_as_on_real_displays),
        cmocka_unit_test(a_long_report_has_either_length_and_either_padding),
        cmocka_unit_test(the_backlight_has_types_of_its_own),
        cmocka_unit_test(another_part_or_a_passed_key_answers_nothing),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
