/* Requests and what replies mean, from both ends. Bytes are from the manuals' tables. */
#include <string.h>

#include "base/memory.h"
#include "codec_check.h"
#include "codecs/describe.h"
#include "unit.h"

static struct frame report(uint32_t code, const char *data)
{
    return (struct frame){
        .type = FRAME_REPORT, .address = CODEC_ADDRESS, .code = code, .data = codec_data(data)};
}

static enum verdict judge_report(const struct setting *setting, uint32_t code, const char *data)
{
    const struct frame reply = report(code, data);
    struct reading reading;

    reading_start(&reading, setting->operation, CODEC_ADDRESS);
    return request_judge(&reading.request, &reply);
}

/* `before` is NULL unless the frame is shared. */
static struct writing plan(const struct setting *setting, const char *text, const char *before)
{
    const struct change change = codec_change(setting, text);
    const struct data current = codec_data(before ? before : "");
    struct writing writing;
    struct error error;

    assert_int_equal(setting->operation->is_shared, before != NULL);
    assert_true(
        writing_plan(&writing, CODEC_ADDRESS, &change, 1, before ? &current : NULL, &error));
    return writing;
}

static void assert_writes(const struct setting *setting, const char *text, const char *before,
                          const char *expected)
{
    const struct writing writing = plan(setting, text, before);

    assert_int_equal(writing.step_count, 1);
    codec_assert_data(&writing.steps[0].frame.data, expected);
}

static void assert_shows(const struct responder *responder, const struct setting *setting,
                         const char *expected)
{
    const struct value value = responder_value(responder, setting);

    assert_string_equal(value.text, expected);
}

CATALOG_TEST(a_report_with_another_selector_is_no_answer)
{
    const struct setting *firmware = codec_setting(*state, "benq-rm03a", "firmware");
    const struct setting *slot = codec_setting(*state, "benq-rm03a", "schedule_3_start");

    assert_int_equal(judge_report(firmware, 0x20, "04 (1.02) 00*10"), VERDICT_ANSWERED);
    assert_int_equal(judge_report(firmware, 0x20, "02 (1.02) 00*10"), VERDICT_UNRELATED);
    assert_int_equal(judge_report(slot, 0xE0, "73 00*8"), VERDICT_ANSWERED);
    assert_int_equal(judge_report(slot, 0xE0, "72 00*8"), VERDICT_UNRELATED);
}

CATALOG_TEST(a_report_of_the_wrong_shape_is_no_answer)
{
    const struct setting *volume = codec_setting(*state, "benq-rm03a", "volume");

    assert_int_equal(judge_report(volume, 0x66, "(050)"), VERDICT_ANSWERED);
    assert_int_equal(judge_report(volume, 0x66, "(00050)"), VERDICT_UNRELATED);
    assert_int_equal(judge_report(codec_setting(*state, "neovo-pd", "power"), 0x19, ""),
                     VERDICT_UNRELATED);
}

CATALOG_TEST(a_second_reply_code_counts_only_for_its_operation)
{
    const uint32_t code = 'M' << 16 | 'U' << 8 | 'S';

    assert_int_equal(judge_report(codec_setting(*state, "gpo-nex", "mute"), code, "(-ON#)"),
                     VERDICT_ANSWERED);
    assert_int_equal(judge_report(codec_setting(*state, "gpo-nex", "power"), code, "(-ON#)"),
                     VERDICT_UNRELATED);
}

CATALOG_TEST(a_short_report_gives_what_it_holds_and_is_written_back_as_short)
{
    const struct setting *hue = codec_setting(*state, "neovo-pd", "hue");
    const struct change gamma = codec_change(codec_setting(*state, "neovo-pd", "gamma"), "2.2");
    const struct data five_values = codec_data("64 00 32 32 00");
    struct writing writing;
    struct error error;

    codec_assert_decodes(hue, "64 00 32 32 00", "0");
    codec_assert_decodes(gamma.setting, "64 00 32 32 00", "absent");
    assert_writes(hue, "10", "64 00 32 32 00", "64 00 32 32 0A");
    assert_false(writing_plan(&writing, CODEC_ADDRESS, &gamma, 1, &five_values, &error));
    assert_non_null(strstr(error.text, "too short to hold gamma"));
}

CATALOG_TEST(a_value_outside_the_manual_is_foreign_and_one_it_calls_unset_is_unknown)
{
    const struct setting *start = codec_setting(*state, "neovo-pd", "schedule_1_start");
    const struct setting *input = codec_setting(*state, "neovo-qx", "input");
    const struct setting *volume = codec_setting(*state, "gpo-nex", "volume");

    codec_assert_decodes(start, "00 18 00", "None");
    codec_assert_decodes(start, "00 06 3C", "None");
    codec_assert_decodes(start, "00 06 18", "06:24:00");
    codec_assert_decodes(start, "00 19 00", "foreign");
    codec_assert_decodes(input, "FD FF", "None");
    codec_assert_decodes(input, "FD 24", "foreign");
    codec_assert_decodes(volume, "(101#)", "foreign");
    codec_assert_decodes(volume, "(-05#)", "foreign");
    codec_assert_decodes(volume, "(0x1#)", "foreign");
    codec_assert_decodes(codec_setting(*state, "neovo-qx", "clock"), "1A 02 1F 00*3", "foreign");
}

CATALOG_TEST(an_alias_is_read_and_never_written)
{
    const struct setting *power = codec_setting(*state, "gpo-nex", "power");

    codec_assert_decodes(power, "(DPM#)", "ON");
    codec_assert_decodes(codec_setting(*state, "gpo-nex", "power_state"), "(DPM#)", "Sleep");
    assert_writes(power, "ON", NULL, "(-ON0)");
}

CATALOG_TEST(a_sensor_can_be_below_zero_in_either_coding)
{
    struct catalog *own = codec_parse_profile(
        "extends: neovo-pd\nchange: {temperature: {range: [-40, 100], unknown: 80}}");
    const struct setting *temperature = codec_setting(own, "test", "temperature");

    codec_assert_decodes(codec_setting(*state, "gpo-nex", "temperature"), "(-05#)", "-5");
    codec_assert_decodes(temperature, "FB", "-5");
    codec_assert_decodes(temperature, "64", "100");
    codec_assert_decodes(temperature, "80", "None");
    codec_assert_decodes(temperature, "81", "foreign");
    catalog_free(own);
}

TEST(an_ascii_sensor_without_a_range_can_be_below_zero)
{
    struct catalog *own = codec_parse_profile(
        "extends: benq-rm03a\n"
        "commands: [{get: 7A, poll: sensors, settings: {temperature: {type: number}}}]");
    const struct setting *temperature = codec_setting(own, "test", "temperature");
    struct responder *responder = responder_new(temperature->operation->profile);

    codec_assert_decodes(temperature, "(-05)", "-5");
    codec_assert_decodes(temperature, "(999)", "999");
    codec_assert_decodes(temperature, "(0-5)", "foreign");
    assert_shows(responder, temperature, "0");
    responder_free(responder);
    catalog_free(own);
}

TEST(a_switch_keeps_its_usual_codes_beside_an_unknown_one)
{
    struct catalog *own = codec_parse_profile("extends: neovo-qx\nchange: {mute: {unknown: FF}}");
    const struct setting *mute = codec_setting(own, "test", "mute");

    codec_assert_decodes(mute, "01", "ON");
    codec_assert_decodes(mute, "00", "OFF");
    codec_assert_decodes(mute, "FF", "None");
    codec_assert_decodes(mute, "02", "foreign");
    catalog_free(own);
}

CATALOG_TEST(text_is_cleaned_and_trimmed)
{
    const struct setting *model = codec_setting(*state, "benq-rm03a", "model");

    codec_assert_decodes(model, "02 (  RM7503A  ) 00 (old)", "RM7503A");
    codec_assert_decodes(model, "02 (A) 1B (B) FF C3 A9 0D", "A B?é");
    codec_assert_decodes(model, "02 20 00*13", "None");
}

CATALOG_TEST(a_grid_holds_at_its_last_column_and_counts_an_unset_side_as_one)
{
    const struct setting *columns = codec_setting(*state, "neovo-pd", "video_wall_columns");
    const struct setting *rows = codec_setting(*state, "neovo-pd", "video_wall_rows");

    codec_assert_decodes(columns, "01 00 01 1E", "15");
    codec_assert_decodes(rows, "01 00 01 1E", "2");
    codec_assert_decodes(rows, "01 00 01 00", "None");
    codec_assert_decodes(columns, "01 00 01 97", "foreign");
    assert_writes(rows, "10", "01 00 01 1E", "01 00 01 96");
    assert_writes(rows, "3", "01 00 01 00", "01 00 01 1F");
    assert_writes(columns, "4", "01 00 01 00", "01 00 01 04");
}

CATALOG_TEST(the_every_day_bit_goes_with_all_seven_days_and_no_fewer)
{
    const struct setting *days = codec_setting(*state, "benq-rm03a", "schedule_1_days");

    codec_assert_decodes(days, "71 80", "Mon,Tue,Wed,Thu,Fri,Sat,Sun");
    codec_assert_decodes(days, "71 03", "Mon,Sun");
    assert_writes(days, "mon-sun", "71 00 0D 00*6", "71 FF 0D 00*6");
    assert_writes(days, "sat", "71 FF 0D 00*6", "71 40 0D 00*6");
}

/* The responder refuses a step that makes an impossible date. */
CATALOG_TEST(a_clock_in_parts_goes_from_any_date_to_any_other_through_real_ones)
{
    static const char *const moments[] = {
        "2027-01-31 23:59:00", "2027-02-28 00:00:00", "2028-02-29 12:59:00",
        "2026-04-30 23:58:00", "2099-12-31 13:13:00", "2000-01-01 00:00:00",
    };
    const size_t count = sizeof moments / sizeof *moments;
    const struct setting *clock = codec_setting(*state, "benq-rm03a", "clock");
    struct responder *responder = responder_new(clock->operation->profile);

    for (size_t i = 0; i < count * count; i++) {
        const struct change from = codec_change(clock, moments[i / count]);
        const struct change to = codec_change(clock, moments[i % count]);

        assert_true(responder_change(responder, clock, &from.value));
        codec_write(responder, &to);
        assert_shows(responder, clock, to.value.text);
    }
    responder_free(responder);
}

static void run_on(struct responder *responder, const struct setting *clock, int seconds)
{
    struct value value = responder_value(responder, clock);
    struct tm parts = {0};
    struct error error;

    assert_non_null(strptime(value.text, "%Y-%m-%d %H:%M:%S", &parts));
    parts.tm_sec += seconds;
    assert_true(timegm(&parts) > 0);
    assert_true(value_from_time(clock, &parts, &value, &error));
    assert_true(responder_change(responder, clock, &value));
}

/* The clock runs on by `tick` seconds before step number `late`, and may end up that far ahead. */
static void assert_sets_running(struct responder *responder, const struct setting *clock,
                                const char *wanted, size_t late, int tick)
{
    const struct writing writing = plan(clock, wanted, NULL);

    for (size_t i = 0; i < writing.step_count; i++) {
        if (i == late)
            run_on(responder, clock, tick);
        assert_int_equal(codec_exchange(responder, &writing.steps[i]).type, FRAME_ACKNOWLEDGEMENT);
    }

    const struct value reached = responder_value(responder, clock);
    const struct value target = value_of(wanted);

    assert_true(responder_change(responder, clock, &target));
    if (!value_is(&reached, wanted))
        run_on(responder, clock, tick);
    assert_shows(responder, clock, reached.text);
}

CATALOG_TEST(a_clock_in_parts_is_set_from_the_last_minute_of_every_day_while_it_runs)
{
    static const char *const targets[] = {"2027-02-28 23:58:00", "2028-02-29 23:59:00",
                                          "2027-12-31 23:59:00", "2027-04-30 00:00:00"};
    const struct setting *clock = codec_setting(*state, "benq-rm03a", "clock");
    const struct value eve = value_of("2026-12-31 23:59:00");
    struct responder *responder = responder_new(clock->operation->profile);

    for (size_t day = 1; day <= 365 + 366; day++) {
        for (size_t i = 0; i < ARRAY_LENGTH(targets); i++) {
            assert_true(responder_change(responder, clock, &eve));
            run_on(responder, clock, (int)day * 24 * 3600);
            assert_sets_running(responder, clock, targets[i], (day + i) % WRITE_STEPS_MAX, 60);
        }
    }
    responder_free(responder);
}

TEST(a_clock_in_parts_with_seconds_survives_the_end_of_a_minute)
{
    struct catalog *own = codec_parse_profile(
        "extends: benq-rm03a\n"
        "commands: [{get: [C8, C9, CA, CB, CC, CD], set: [98, 99, 9A, 9B, 9C, 9D], settings:\n"
        "  {clock: {type: clock, parts: [year, month, day, hour, minute, second]}}}]");
    const struct setting *clock = codec_setting(own, "test", "clock");
    const struct value start = value_of("2027-01-31 12:14:59");
    struct responder *responder = responder_new(clock->operation->profile);

    for (size_t late = 0; late < WRITE_STEPS_MAX; late++) {
        struct reading reading;
        struct frame reply;
        size_t sent = 0;

        assert_true(responder_change(responder, clock, &start));
        reading_start(&reading, clock->operation, CODEC_ADDRESS);
        do {
            run_on(responder, clock, sent++ == late);
            reply = codec_exchange(responder, &reading.request);
        } while (!reading_accept(&reading, &reply));

        const struct value read = codec_decode(clock, &reading.data);

        assert_shows(responder, clock, read.text);
        assert_true(responder_change(responder, clock, &start));
        assert_sets_running(responder, clock, "2027-02-28 08:15:30", late, 1);
        assert_true(responder_change(responder, clock, &start));
        assert_sets_running(responder, clock, "2027-12-31 23:59:30", late, 1);
    }
    responder_free(responder);
    catalog_free(own);
}

CATALOG_TEST(a_clock_in_parts_gets_its_last_minute_last)
{
    static const struct {
        uint32_t code;
        const char *data;
    } steps[] = {{0x9C, "(058)"}, {0x9A, "(028)"}, {0x98, "(026)"}, {0x99, "(012)"},
                 {0x9A, "(031)"}, {0x9B, "(023)"}, {0x9C, "(059)"}};
    const struct setting *clock = codec_setting(*state, "benq-rm03a", "clock");
    const struct writing writing = plan(clock, "2026-12-31 23:59", NULL);

    assert_int_equal(writing.step_count, 7);
    for (size_t i = 0; i < 7; i++) {
        assert_int_equal(writing.steps[i].frame.code, steps[i].code);
        codec_assert_data(&writing.steps[i].frame.data, steps[i].data);
    }
    assert_int_equal(plan(clock, "2026-12-21 13:15", NULL).step_count, 5);
}

CATALOG_TEST(a_clock_in_parts_reads_true_whenever_the_year_rolls_over)
{
    const struct setting *clock = codec_setting(*state, "benq-rm03a", "clock");
    const struct value old_year = value_of("2026-12-31 23:59:00");
    const struct value new_year = value_of("2027-01-01 00:00:00");
    struct responder *responder = responder_new(clock->operation->profile);

    for (unsigned rollover = 0; rollover <= 6; rollover++) {
        struct reading reading;
        struct frame reply;
        unsigned sent = 0;

        reading_start(&reading, clock->operation, CODEC_ADDRESS);
        do {
            responder_change(responder, clock, sent++ < rollover ? &old_year : &new_year);
            reply = codec_exchange(responder, &reading.request);
            assert_in_range(sent, 1, 11);
        } while (!reading_accept(&reading, &reply));

        const struct value value = codec_decode(clock, &reading.data);

        assert_string_equal(value.text, rollover == 6 ? old_year.text : new_year.text);
    }
    responder_free(responder);
}

CATALOG_TEST(a_responder_starts_switched_on_with_the_values_of_the_examples)
{
    const struct setting *volume = codec_setting(*state, "neovo-pd", "volume");
    struct responder *responder = responder_new(volume->operation->profile);

    assert_shows(responder, volume, "77");
    responder_free(responder);
    for (size_t i = 0; i < catalog_count(*state); i++) {
        responder = responder_new(catalog_profile(*state, i));
        assert_shows(responder, catalog_profile(*state, i)->power, "ON");
        responder_free(responder);
    }
}

CATALOG_TEST(a_responder_refuses_what_the_profile_lacks_and_keeps_its_value)
{
    const struct setting *volume = codec_setting(*state, "neovo-pd", "volume");
    struct responder *responder = responder_new(volume->operation->profile);
    struct request request = plan(volume, "1", "00 00").steps[0];
    const struct value too_loud = value_of("101");

    request.frame.data = codec_data("65 00");
    assert_int_equal(codec_exchange(responder, &request).type, FRAME_REFUSAL);
    request.frame.data = codec_data("01 00 00");
    assert_int_equal(codec_exchange(responder, &request).type, FRAME_REFUSAL);
    request.frame.code = 0x77;
    assert_int_equal(codec_exchange(responder, &request).type, FRAME_REFUSAL);
    assert_false(responder_change(responder, volume, &too_loud));
    assert_shows(responder, volume, "77");
    responder_free(responder);
}

CATALOG_TEST(a_responder_keeps_slots_apart)
{
    static const char *const ids[] = {"neovo-nsd", "benq-rm03a"};

    for (size_t i = 0; i < 2; i++) {
        struct responder *responder = responder_new(codec_profile(*state, ids[i]));
        const struct change second =
            codec_change(codec_setting(*state, ids[i], "schedule_2_end"), "2:02");
        const struct change third =
            codec_change(codec_setting(*state, ids[i], "schedule_3_end"), "3:03");

        codec_write(responder, &second);
        codec_write(responder, &third);
        assert_shows(responder, second.setting, "02:02:00");
        assert_shows(responder, third.setting, "03:03:00");
        responder_free(responder);
    }
}

CATALOG_TEST(a_button_that_writes_a_power_code_moves_the_responder_s_power)
{
    const struct setting *power_state = codec_setting(*state, "benq-rm03a", "power_state");
    const struct profile *profile = power_state->operation->profile;
    const struct change reboot = codec_change(profile_find_setting(profile, "reboot"), "PRESS");
    const struct change standby = codec_change(profile_find_setting(profile, "standby"), "PRESS");
    struct responder *responder = responder_new(profile);

    codec_write(responder, &reboot);
    assert_shows(responder, power_state, "On");
    codec_write(responder, &standby);
    assert_shows(responder, power_state, "Standby");
    assert_shows(responder, profile->power, "OFF");
    responder_free(responder);
}

static void assert_request_says(const struct request *request, const char *expected)
{
    char text[200];

    describe_request(request, text, sizeof text);
    assert_string_equal(text, expected);
}

static void assert_reply_says(const struct request *request, struct frame reply,
                              const char *expected)
{
    char text[200];

    describe_reply(request, &reply, text, sizeof text);
    assert_string_equal(text, expected);
}

CATALOG_TEST(frames_are_described_by_their_meaning)
{
    const struct setting *volume = codec_setting(*state, "neovo-pd", "volume");
    const struct wire_format *wire = volume->operation->profile->wire;
    const struct request write = plan(volume, "30", "4D 14").steps[0];
    const struct request part =
        plan(codec_setting(*state, "benq-rm03a", "clock"), "2026-12-21 13:15", NULL).steps[0];
    struct reading reading;

    reading_start(&reading, volume->operation, CODEC_ADDRESS);
    assert_request_says(&reading.request, "read volume, audio_out_volume");
    assert_request_says(&write, "write volume=30, audio_out_volume=20");
    assert_request_says(&part, "write clock minute=15");
    assert_reply_says(&reading.request, report(0x45, "1E 14"), "volume=30, audio_out_volume=20");
    assert_reply_says(&reading.request, report(0x45, "FF"),
                      "volume outside the profile, audio_out_volume missing");
    assert_reply_says(&write, wire_acknowledge(wire, &write.frame), "acknowledged");
    assert_reply_says(&write, wire_refuse(wire, &write.frame),
                      "refused: it is not supported, or not possible now");
    assert_reply_says(&write, write.frame, "ignored: a request, such as the adapter's echo");
    assert_reply_says(&write, report(0x19, "02"), "ignored: not the answer to this request");
    assert_reply_says(NULL, report(0x19, "02"), "ignored: nothing was asked");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_report_with_another_selector_is_no_answer),
        cmocka_unit_test(a_report_of_the_wrong_shape_is_no_answer),
        cmocka_unit_test(a_second_reply_code_counts_only_for_its_operation),
        cmocka_unit_test(a_short_report_gives_what_it_holds_and_is_written_back_as_short),
        cmocka_unit_test(a_value_outside_the_manual_is_foreign_and_one_it_calls_unset_is_unknown),
        cmocka_unit_test(an_alias_is_read_and_never_written),
        cmocka_unit_test(a_sensor_can_be_below_zero_in_either_coding),
        cmocka_unit_test(an_ascii_sensor_without_a_range_can_be_below_zero),
        cmocka_unit_test(a_switch_keeps_its_usual_codes_beside_an_unknown_one),
        cmocka_unit_test(text_is_cleaned_and_trimmed),
        cmocka_unit_test(a_grid_holds_at_its_last_column_and_counts_an_unset_side_as_one),
        cmocka_unit_test(the_every_day_bit_goes_with_all_seven_days_and_no_fewer),
        cmocka_unit_test(a_clock_in_parts_goes_from_any_date_to_any_other_through_real_ones),
        cmocka_unit_test(a_clock_in_parts_is_set_from_the_last_minute_of_every_day_while_it_runs),
        cmocka_unit_test(a_clock_in_parts_with_seconds_survives_the_end_of_a_minute),
        cmocka_unit_test(a_clock_in_parts_gets_its_last_minute_last),
        cmocka_unit_test(a_clock_in_parts_reads_true_whenever_the_year_rolls_over),
        cmocka_unit_test(a_responder_starts_switched_on_with_the_values_of_the_examples),
        cmocka_unit_test(a_responder_refuses_what_the_profile_lacks_and_keeps_its_value),
        cmocka_unit_test(a_responder_keeps_slots_apart),
        cmocka_unit_test(a_button_that_writes_a_power_code_moves_the_responder_s_power),
        cmocka_unit_test(frames_are_described_by_their_meaning),
    };

    return cmocka_run_group_tests(tests, codec_set_up, codec_tear_down);
}
