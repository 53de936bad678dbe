/* The ddc and cec wire formats. The DDC/CI replies were captured: from a ViewSonic VX2780-2K, in
 * monitorcontrol's issue 130, in ddcvcp's issue 3, and from an AOC I2360PHU. */
#include "codec_check.h"
#include "unit.h"
#include "wire_check.h"

static enum verdict ddc_verdict(uint32_t code, struct bytes reply)
{
    return wire_verdict(&wire_ddc, (struct frame){.type = FRAME_READ, .code = code}, reply);
}

TEST(a_ddc_report_carries_its_maximum)
{
    const struct frame frame =
        wire_parsed(&wire_ddc, LITERAL_BYTES("\x6E\x88\x02\x00\x10\x00\x00\x64\x00\x4B\x8B"));

    assert_int_equal(frame.code, 0x10);
    assert_int_equal(frame.data.maximum, 100);
    codec_assert_data(&frame.data, "00 4B");
}

TEST(unsupported_is_a_refusal_but_null_and_damage_are_none)
{
    assert_int_equal(ddc_verdict(0, LITERAL_BYTES("\x6E\x88\x02\x01\x00\x01\xFF\xFF\x00\x00\xB4")),
                     VERDICT_REFUSED);
    assert_int_equal(
        ddc_verdict(0x10, LITERAL_BYTES("\x6E\x88\x02\x00\x10\x00\x00\x00\x00\x00\xA4")),
        VERDICT_REFUSED);
    assert_int_equal(ddc_verdict(0x10, LITERAL_BYTES("\x6E\x80\xBE")), VERDICT_UNRELATED);
    assert_int_equal(
        wire_status(&wire_ddc, LITERAL_BYTES("\x6E\x88\x02\x00\x3D\x00\x00\x64\x00\x64\x6E")),
        FRAME_DAMAGED);
}

CATALOG_TEST(what_a_relative_number_reads_back_as_is_kept_by_another_write)
{
    const struct setting *backlight = codec_setting(*state, "ddc-ci", "backlight");
    const uint16_t maxima[] = {1, 3, 50, 99, 100, 101, 255, UINT16_MAX};

    for (size_t i = 0; i < sizeof maxima / sizeof *maxima; i++) {
        const struct data current = {.length = 2, .maximum = maxima[i]};

        for (int64_t percent = 0; percent <= 100; percent++) {
            const struct value wanted = value_from_thousandths(percent * STEP_WHOLE);
            const struct value first = setting_nearest(backlight, &current, &wanted);
            const struct value second = setting_nearest(backlight, &current, &first);

            assert_true(value_is_known(&first));
            assert_string_equal(second.text, first.text);
            if (maxima[i] >= 100 || percent % 100 == 0)
                assert_string_equal(first.text, wanted.text);
        }
    }
}

TEST(no_profile_can_send_standby_to_every_device)
{
    uint32_t code;

    assert_int_equal(wire_parse_code(&wire_cec, "4036", &code), CODE_VALID);
    assert_int_equal(wire_parse_code(&wire_cec, "4F36", &code), CODE_INVALID);
    assert_int_equal(wire_status_in(&wire_cec, (struct parse_context){.side = SIDE_DISPLAY},
                                    LITERAL_BYTES("\x4F\x36")),
                     FRAME_INVALID);
}

TEST(only_the_tv_speaks_for_the_tv)
{
    const struct frame power = {.type = FRAME_READ, .code = 0x408F};

    assert_int_equal(wire_verdict(&wire_cec, power, LITERAL_BYTES("\x04\x90\x01")),
                     VERDICT_ANSWERED);
    assert_int_equal(wire_verdict(&wire_cec, power, LITERAL_BYTES("\x54\x90\x01")),
                     VERDICT_UNRELATED);
    assert_int_equal(wire_parsed(&wire_cec, LITERAL_BYTES("\x0F\x36")).type, FRAME_NOTICE);
    assert_int_equal(wire_status(&wire_cec, LITERAL_BYTES("\x84\x36")), FRAME_INVALID);
    assert_int_equal(wire_status(&wire_cec, LITERAL_BYTES("\x5F\x80\x11\x00\x12\x00")),
                     FRAME_INVALID);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_ddc_report_carries_its_maximum),
        cmocka_unit_test(unsupported_is_a_refusal_but_null_and_damage_are_none),
        cmocka_unit_test(what_a_relative_number_reads_back_as_is_kept_by_another_write),
        cmocka_unit_test(no_profile_can_send_standby_to_every_device),
        cmocka_unit_test(only_the_tv_speaks_for_the_tv),
    };

    return cmocka_run_group_tests(tests, codec_set_up, codec_tear_down);
}
