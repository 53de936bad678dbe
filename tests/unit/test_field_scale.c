/* Numbers that travel in other units than they are shown in, and the summary of fault flags. */
#include "codec_check.h"
#include "unit.h"

#define ID "test"

static int set_up(void **state)
{
    *state = codec_parse_profile(
        "id: " ID "\n"
        "manufacturer: Acme\n"
        "wire: a6\n"
        "commands:\n"
        "  - {get: 01, set: 02, poll: status, settings: {power: {type: switch}}}\n"
        "  - {get: 03, set: 04, settings: {half: {size: 2, scale: 0.5, range: [-40, 120]}}}\n"
        "  - {get: 05, settings: {hours: {type: number, size: any, divide: 6}}}\n"
        "  - {get: 06, set: 07, settings: {kelvin: {scale: 100, offset: 3000, range: [3200, "
        "9000]}}}\n"
        "  - get: 08\n"
        "    settings:\n"
        "      fan_fault: {type: switch, unknown: [FF]}\n"
        "      door_fault: {type: switch, at: 1, unknown: [FF]}\n"
        "      signal: {type: switch, at: 2}\n"
        "  - {get: 09, settings: {clock: {type: clock, parts: [century, year, month, day, weekday, "
        "hour, minute]}}}\n");
    return 0;
}

static void assert_written(const struct setting *setting, const char *text, const char *data)
{
    const struct change change = codec_change(setting, text);
    struct writing writing;
    struct error error;

    assert_true(writing_plan(&writing, CODEC_ADDRESS, &change, 1, NULL, &error));
    codec_assert_data(&writing.steps[0].frame.data, data);
}

CATALOG_TEST(half_units_keep_their_fraction_and_their_sign)
{
    const struct setting *half = codec_setting(*state, ID, "half");

    codec_assert_decodes(half, "00 33", "25.5");
    codec_assert_decodes(half, "00 32", "25");
    codec_assert_decodes(half, "FF FF", "-0.5");
    assert_written(half, "-0.50", "FF FF");
    assert_int_equal(setting_decimals(half), 1);
}

CATALOG_TEST(a_value_between_two_steps_is_refused)
{
    static const char *const wrong[] = {"25.25", "25.5001", "25.5x", "120.5", "-40.5"};
    struct value value;
    struct error error;

    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        assert_false(value_parse(codec_setting(*state, ID, "half"), wrong[i], &value, &error));
    assert_false(value_parse(codec_setting(*state, ID, "kelvin"), "6550", &value, &error));
    assert_written(codec_setting(*state, ID, "kelvin"), "6500", "23");
}

CATALOG_TEST(hours_of_any_width_are_rounded_down)
{
    const struct setting *hours = codec_setting(*state, ID, "hours");

    codec_assert_decodes(hours, "00 0B", "1");
    codec_assert_decodes(hours, "01 00 00", "10922");
    codec_assert_decodes(hours, "00 00 00 00 06", "foreign");
}

CATALOG_TEST(fault_is_on_if_any_known_flag_is)
{
    const struct setting *fault = codec_setting(*state, ID, "fault");

    codec_assert_decodes(fault, "00 00 01", "OFF");
    codec_assert_decodes(fault, "01 00 00", "ON");
    codec_assert_decodes(fault, "FF 01 00", "ON");
    codec_assert_decodes(fault, "FF FF 00", "None");
    assert_string_equal(codec_setting(*state, ID, "door_fault")->metadata->device_class, "problem");
}

CATALOG_TEST(a_clock_works_out_its_century_and_weekday)
{
    const struct setting *clock = codec_setting(*state, ID, "clock");
    const struct value leap_day = value_of("2024-02-29 13:05:00");
    struct responder *responder = responder_new(clock->operation->profile);

    assert_true(responder_change(responder, clock, &leap_day));

    const struct data data = codec_read(responder, clock->operation);

    codec_assert_data(&data, "14 18 02 1D 04 0D 05");
    responder_free(responder);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(half_units_keep_their_fraction_and_their_sign),
        cmocka_unit_test(a_value_between_two_steps_is_refused),
        cmocka_unit_test(hours_of_any_width_are_rounded_down),
        cmocka_unit_test(fault_is_on_if_any_known_flag_is),
        cmocka_unit_test(a_clock_works_out_its_century_and_weekday),
    };
    return cmocka_run_group_tests(tests, set_up, codec_tear_down);
}
