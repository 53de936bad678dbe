#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "codec_check.h"
#include "codecs/exposed_settings.h"
#include "unit.h"

#define TEXTS(...) ((const char *const[]){__VA_ARGS__, NULL})

static void assert_takes(const struct setting *setting, const char *expected,
                         const char *const *texts)
{
    for (; *texts; texts++) {
        const struct change change = codec_change(setting, *texts);

        assert_string_equal(change.value.text, expected);
    }
}

static void assert_holds(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("\"%s\" lacks \"%s\"", text, part);
}

static void assert_refuses(const struct setting *setting, const char *advice,
                           const char *const *texts)
{
    for (; *texts; texts++) {
        struct value value = value_of("untouched");
        struct error error;

        if (value_parse(setting, *texts, &value, &error))
            fail_msg("%s takes \"%s\" as %s", setting->name, *texts, value.text);
        assert_string_equal(value.text, "untouched");
        assert_holds(error.text, setting->name);
        assert_holds(error.text, advice);
        assert_true(text_is_utf8(text_bytes(error.text)));
    }
}

CATALOG_TEST(a_number_is_taken_whole_and_in_range_or_not_at_all)
{
    const struct setting *volume = codec_setting(*state, "neovo-pd", "volume");

    assert_takes(volume, "30", TEXTS("30", " 30\r\n", "30.0", "030", "+30", "30.000"));
    assert_takes(volume, "0", TEXTS("0", "-0"));
    assert_refuses(volume, "a whole number from 0 to 100",
                   TEXTS("30.5", "101", "140", "-1", "nan", "inf", "1e99", "1e-1", "4294967326",
                         "18446744073709551646", "0x1E", "3 0", "30%", "", "None", "TOGGLE",
                         "\xff\xfe"));
}

CATALOG_TEST(a_megabyte_of_digits_is_refused_briefly_and_one_of_spaces_is_passed_over)
{
    const struct setting *volume = codec_setting(*state, "neovo-pd", "volume");
    const size_t length = 1U << 20;
    char *text = memory_allocate(length + 1, 1);

    memset(text, '9', length);
    assert_refuses(volume, "999…\" is not valid for volume; give a whole number", TEXTS(text));
    memset(text, ' ', length);
    text[length / 2] = '7';
    assert_takes(volume, "7", TEXTS(text));
    free(text);
}

CATALOG_TEST(a_switch_takes_words_digits_and_toggle)
{
    const struct setting *power = codec_setting(*state, "gpo-nex", "power");

    assert_takes(power, "ON", TEXTS("ON", "on", "True", "1", "1.0", "yes", " On "));
    assert_takes(power, "OFF", TEXTS("OFF", "off", "FALSE", "0", "no"));
    assert_takes(power, "TOGGLE", TEXTS("toggle"));
    assert_refuses(power, "ON, OFF, TOGGLE", TEXTS("2", "-1", "onn", "DPM", "-ON", "", "None"));
    assert_refuses(codec_setting(*state, "gpo-nex", "signal"), "ON, OFF", TEXTS("toggle"));
}

CATALOG_TEST(a_label_is_taken_in_any_case_and_spacing)
{
    const struct setting *input = codec_setting(*state, "benq-rm03a", "input");

    assert_takes(input, "HDMI 1", TEXTS("HDMI 1", "hdmi_1", "HDMI1", "hdmi-1", "\thdmi 1 "));
    assert_takes(input, "HDMI", TEXTS("hdmi"));
    assert_takes(input, "USB-C", TEXTS("usbc", "usb_c"));
    assert_refuses(input, "HDMI 1, HDMI 2",
                   TEXTS("HDMI 3", "HDMI 11", "1", "002", "", "_", "None"));
}

CATALOG_TEST(a_label_that_is_a_number_is_compared_as_one)
{
    const struct setting *gamma = codec_setting(*state, "neovo-qx", "gamma");
    const struct setting *key = codec_setting(*state, "neovo-qx", "key");

    assert_takes(gamma, "2.0", TEXTS("2", "2.0", "2.00", "02"));
    assert_takes(gamma, "2.2", TEXTS("2.2", "2.20"));
    assert_refuses(gamma, "2.4", TEXTS("22", "20", "2.", "-2.2", "2. 2", "2.3"));
    assert_takes(key, "1", TEXTS("1", "1.0"));
    assert_takes(key, "0", TEXTS("0", "0.0", "00"));
    assert_refuses(key, "Menu", TEXTS("-1", "1-", "_1", "10"));
}

CATALOG_TEST(a_run_of_labels_is_described_in_short_and_keeps_its_digits_together)
{
    const struct setting *interval = codec_setting(*state, "neovo-pd", "pixel_shift_interval");

    assert_int_equal(interval->label_count, 92);
    assert_takes(interval, "100 s", TEXTS("100s", "100 S"));
    assert_refuses(interval, "one of Off, 10 s, 20 s, …, 900 s, Auto",
                   TEXTS("15 s", "910 s", "-10 s", "10-0 s", "1 0 s"));
}

CATALOG_TEST(a_time_is_taken_as_people_type_it)
{
    const struct setting *start = codec_setting(*state, "neovo-pd", "schedule_1_start");

    assert_takes(start, "06:30:00", TEXTS("6:30", "06:30", "06:30:00", "6:30 am"));
    assert_takes(start, "18:30:00", TEXTS("6:30PM"));
    assert_takes(start, "00:05:00", TEXTS("12:05 am", "0:05"));
    assert_takes(start, "12:05:00", TEXTS("12:05 pm"));
    assert_refuses(
        start, "HH:MM",
        TEXTS("24:00", "6:60", "6:3", "630", "6", "6:30:", "-6:30", "13:00 pm", "6:300"));
    assert_refuses(start, "cannot store seconds", TEXTS("06:30:15"));
    assert_takes(codec_setting(*state, "gpo-nex", "on_time"), "06:30:15", TEXTS("6:30:15"));
}

CATALOG_TEST(days_are_taken_as_lists_ranges_and_words)
{
    const struct setting *days = codec_setting(*state, "benq-rm03a", "schedule_7_days");

    assert_takes(days, "Mon,Tue,Wed,Thu,Fri", TEXTS("mon-fri", "Monday - Friday", "weekdays"));
    assert_takes(days, "Mon,Tue,Fri", TEXTS("fri, mon, tues", "MON TUE FRI", "mon-tue,fri,fri"));
    assert_takes(days, "Mon,Sat,Sun", TEXTS("sat-mon"));
    assert_takes(days, "Mon,Tue,Wed,Thu,Fri,Sat,Sun", TEXTS("mon-sun", "Every day", "daily"));
    assert_takes(days, "Never", TEXTS("never"));
    assert_refuses(days, "Mon,Tue,Fri",
                   TEXTS("", ",", "t", "mon-", "-fri", "mond4y", "monx", "mon,never", "1", "None"));
}

CATALOG_TEST(a_date_must_exist_and_lie_in_the_years_of_the_display)
{
    const struct setting *clock = codec_setting(*state, "neovo-qx", "clock");

    assert_takes(clock, "2026-12-21 13:15:00", TEXTS("2026-12-21 13:15", "2026-12-21T13:15:00"));
    assert_takes(clock, "2028-02-29 01:05:09", TEXTS("2028-2-29 1:05:09"));
    assert_refuses(clock, "2014 to 2099",
                   TEXTS("2027-02-29 00:00", "2026-04-31 00:00", "2026-13-01 00:00",
                         "2026-00-01 00:00", "2013-12-31 23:59", "2100-01-01 00:00", "2026-12-21",
                         "13:15", "2026-12-21T13:15:00Z", "21-12-2026 13:15"));
}

CATALOG_TEST(the_local_time_fits_each_kind_of_clock)
{
    struct tm now = {
        .tm_year = 126, .tm_mon = 11, .tm_mday = 31, .tm_hour = 23, .tm_min = 59, .tm_sec = 60};
    const struct setting *clock = codec_setting(*state, "neovo-qx", "clock_sync")->syncs;
    struct value value;
    struct error error;

    assert_true(value_from_time(clock, &now, &value, &error));
    assert_string_equal(value.text, "2026-12-31 23:59:59");
    assert_true(
        value_from_time(codec_setting(*state, "benq-rm03a", "clock"), &now, &value, &error));
    assert_string_equal(value.text, "2026-12-31 23:59:00");
    assert_true(
        value_from_time(codec_setting(*state, "gpo-nex", "clock_time"), &now, &value, &error));
    assert_string_equal(value.text, "23:59:59");
    now.tm_year = 70;
    assert_false(value_from_time(clock, &now, &value, &error));
    assert_holds(error.text, "clock says 1970");
}

CATALOG_TEST(limits_must_rise)
{
    const struct setting *limits = codec_setting(*state, "neovo-nsd", "volume_limits");

    assert_takes(limits, "10,50,77", TEXTS("10,50,77", "10, 50, 77", "10 50 077"));
    assert_takes(limits, "5,5,5", TEXTS("5,5,5"));
    assert_refuses(limits, "0 to 100",
                   TEXTS("10,77,50", "51,50,77", "10,50,101", "-1,5,9", "10,50", "1,2,3,4",
                         "1,,2,3", "1,2,3,", "1.5,2,3"));
}

CATALOG_TEST(a_button_takes_only_press)
{
    const struct setting *reset = codec_setting(*state, "neovo-qx", "factory_reset");

    assert_true(reset->is_reset);
    assert_takes(reset, "PRESS", TEXTS("press"));
    assert_refuses(reset, "PRESS", TEXTS("", "OFF", "0", "false"));
}

CATALOG_TEST(an_offer_renames_inputs_and_leaves_out_the_rest)
{
    const struct setting *input = codec_setting(*state, "gpo-nex", "input");
    const char *names[] = {"HDMI 2", "Laptop", "Kiosk", NULL, NULL};
    const struct exposed_settings exposed = {.profile = input->operation->profile,
                                             .input_names = names};
    struct value value;
    struct error error;

    assert_true(exposed_parse(&exposed, input, " laptop ", &value, &error));
    assert_string_equal(value.text, "HDMI 2");
    assert_string_equal(exposed_show(&exposed, input, &value), "Laptop");
    assert_true(exposed_parse(&exposed, input, "hdmi3", &value, &error));
    assert_string_equal(exposed_show(&exposed, input, &value), "Kiosk");

    /* A public name beats the label that it hides. */
    assert_true(exposed_parse(&exposed, input, "HDMI 2", &value, &error));
    assert_string_equal(value.text, "HDMI 1");

    assert_false(exposed_parse(&exposed, input, "DisplayPort 1", &value, &error));
    assert_holds(error.text, "one of HDMI 2, Laptop, Kiosk");
    value = value_of("DisplayPort 1");
    assert_null(exposed_show(&exposed, input, &value));
    assert_null(exposed_label(&exposed, input, 3));
}

CATALOG_TEST(an_offer_says_why_it_lacks_a_setting)
{
    const struct profile *profile = codec_profile(*state, "neovo-qx");
    bool *is_hidden = memory_allocate(profile->setting_count, sizeof *is_hidden);
    struct exposed_settings exposed = {.profile = profile, .is_hidden = is_hidden};
    struct error error;

    is_hidden[profile_find_setting(profile, "factory_reset")->index] = true;
    is_hidden[profile_find_setting(profile, "hue")->index] = true;
    assert_ptr_equal(exposed_find(&exposed, "Power", &error), profile->power);
    assert_true(exposed_can_write(&exposed, profile->power));
    assert_null(exposed_find(&exposed, "factory_reset", &error));
    assert_holds(error.text, "allow_reset: true");
    assert_null(exposed_find(&exposed, "hue", &error));
    assert_holds(error.text, "exclude");
    assert_null(exposed_find(&exposed, "volme", &error));
    assert_holds(error.text, "did you mean \"volume\"?");

    exposed.is_read_only = true;
    assert_true(exposed_has(&exposed, profile->power));
    assert_false(exposed_can_write(&exposed, profile->power));
    assert_null(exposed_find(&exposed, "key", &error));
    assert_holds(error.text, "read_only: true");
    free(is_hidden);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_number_is_taken_whole_and_in_range_or_not_at_all),
        cmocka_unit_test(a_megabyte_of_digits_is_refused_briefly_and_one_of_spaces_is_passed_over),
        cmocka_unit_test(a_switch_takes_words_digits_and_toggle),
        cmocka_unit_test(a_label_is_taken_in_any_case_and_spacing),
        cmocka_unit_test(a_label_that_is_a_number_is_compared_as_one),
        cmocka_unit_test(a_run_of_labels_is_described_in_short_and_keeps_its_digits_together),
        cmocka_unit_test(a_time_is_taken_as_people_type_it),
        cmocka_unit_test(days_are_taken_as_lists_ranges_and_words),
        cmocka_unit_test(a_date_must_exist_and_lie_in_the_years_of_the_display),
        cmocka_unit_test(the_local_time_fits_each_kind_of_clock),
        cmocka_unit_test(limits_must_rise),
        cmocka_unit_test(a_button_takes_only_press),
        cmocka_unit_test(an_offer_renames_inputs_and_leaves_out_the_rest),
        cmocka_unit_test(an_offer_says_why_it_lacks_a_setting),
    };

    return cmocka_run_group_tests(tests, codec_set_up, codec_tear_down);
}
