/* The engine with a display whose replies do not name their command. Power is OFF and the volume 1,
 * or the other way round, so that any reply that goes to the wrong request shows. */
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/text.h"
#include "tests/unit/rig.h"
#include "tests/unit/unit.h"

#define CONFIG                                                                                     \
    "profile_dir: " TEST_DATA "/text\n"                                                            \
    "displays: {tv: {model: bare, port: /nonexistent/port, timeout: 1s}}\n"

static const char *const names[] = {"power", "volume", "mute", "brightness", "model"};

static struct rig *start(void)
{
    struct rig *rig = rig_new(CONFIG);

    rig_change(rig, 0, "volume", "0");
    rig_change(rig, 0, "brightness", "77");
    rig_change(rig, 0, "model", "AC-1");
    rig_run(rig, 23 * SECOND);
    assert_string_equal(rig_state(rig, 0, "model"), "AC-1");
    rig_forget(rig);
    return rig;
}

/* Nothing at the screen changes in these tests, so each report must be the truth or unknown. */
static void assert_only_truth_and_recovery(struct rig *rig)
{
    rig->screens[0].reply_delay = 0;
    rig->screens[0].loss_percent = 0;
    rig_run(rig, 2 * MINUTE);
    display_refresh(rig->displays[0], NULL, rig->now);
    rig_run(rig, 10 * SECOND);
    for (size_t i = 0; i < rig->report_count; i++) {
        const struct report *report = &rig->reports[i];

        if (value_is_known(&report->value))
            assert_truth(rig, 0, report->setting->name, report->value.text);
    }
    for (size_t i = 0; i < ARRAY_LENGTH(names); i++)
        assert_truth(rig, 0, names[i], rig_state(rig, 0, names[i]));
    rig_free(rig);
}

TEST(one_late_reply_becomes_no_other_value_whichever_read_it_belongs_to)
{
    for (size_t i = 0; i < ARRAY_LENGTH(names); i++) {
        for (int64_t lateness = 900; lateness < 14 * SECOND; lateness += 1170) {
            struct rig *rig = start();

            rig->screens[0].is_late_with = names[i];
            rig->screens[0].lateness = lateness;
            display_refresh(rig->displays[0], NULL, rig->now);
            rig_run(rig, 30 * SECOND);
            assert_null(rig->screens[0].is_late_with);
            assert_only_truth_and_recovery(rig);
        }
    }
}

TEST(replies_that_are_all_late_become_no_other_value_even_those_of_markers)
{
    for (int64_t delay = 900; delay < 25 * SECOND; delay += 930) {
        struct rig *rig = start();

        display_refresh(rig->displays[0], rig_setting(rig, 0, "volume"), rig->now);
        rig->screens[0].reply_delay = delay;
        rig_run(rig, 3 * MINUTE);
        assert_only_truth_and_recovery(rig);
    }
}

TEST(replies_that_are_late_or_lost_at_random_become_no_other_value)
{
    for (unsigned seed = 1; seed <= 20; seed++) {
        struct rig *rig = start();

        rig->seed = seed;
        rig->screens[0].loss_percent = 10;
        for (int i = 0; i < 200; i++) {
            rig->screens[0].reply_delay = rand_r(&rig->seed) % 3 ? 0 : rand_r(&rig->seed) % 4000;
            rig_run(rig, 1 + rand_r(&rig->seed) % 3000);
        }
        assert_only_truth_and_recovery(rig);
    }
}

/* The screen refuses each brightness and takes each volume. */
static void assert_no_result_is_anothers(int64_t lateness, const char *late_setting)
{
    struct rig *rig = start();

    rig->screens[0].refuses_writes = "brightness";
    rig->screens[0].lateness = lateness;
    rig->screens[0].reply_delay = late_setting ? 0 : lateness;
    for (int i = 0; i < 12; i++) {
        rig->screens[0].is_late_with = late_setting;
        rig_command(rig, 0, i % 2 ? "brightness" : "volume", "5");
        rig_run(rig, 100 + 700 * i);
    }
    rig_run(rig, 3 * MINUTE);
    assert_int_equal(rig->result_count, 12);
    assert_null(strstr(rig_results(rig, 0).text, "brightness=5 ok"));
    assert_null(strstr(rig_results(rig, 0).text, "volume=5 refused"));
    rig_free(rig);
}

TEST(a_late_acknowledgement_or_refusal_decides_no_other_write)
{
    for (int64_t lateness = 900; lateness < 9 * SECOND; lateness += 1310) {
        assert_no_result_is_anothers(lateness, "volume");
        assert_no_result_is_anothers(lateness, "brightness");
        assert_no_result_is_anothers(lateness, NULL);
    }
}

TEST(a_late_one_does_not_make_a_refused_power_on_ok)
{
    for (int64_t lateness = 1100; lateness < 9 * SECOND; lateness += 850) {
        struct rig *rig = start();

        rig_change(rig, 0, "power", "OFF");
        rig_change(rig, 0, "volume", "1");
        rig_run(rig, 10 * SECOND);
        rig_forget(rig);
        rig->screens[0].refuses_writes = "power";
        rig->screens[0].is_late_with = "volume";
        rig->screens[0].lateness = lateness;
        display_refresh(rig->displays[0], rig_setting(rig, 0, "volume"), rig->now);
        rig_run(rig, 100);
        rig_command(rig, 0, "power", "ON");
        rig_run(rig, 2 * MINUTE);
        assert_results(rig, 0, "power=ON refused");
        assert_null(strstr(rig_reports(rig, 0, "power").text, "ON"));
        rig_free(rig);
    }
}

TEST(a_stray_line_becomes_no_value_whenever_it_comes)
{
    static const char *const lines[] = {"0\r", "1\r", "Starting kernel\r\n", "OK\r", "ERR\r"};

    for (size_t i = 0; i < ARRAY_LENGTH(lines); i++) {
        for (int64_t delay = 1; delay < 6 * RIG_EXCHANGE; delay += RIG_EXCHANGE) {
            struct rig *rig = start();

            display_refresh(rig->displays[0], NULL, rig->now);
            rig_inject(rig, text_bytes(lines[i]), delay);
            rig_run(rig, 10 * SECOND);
            assert_only_truth_and_recovery(rig);
        }
    }
}

TEST(a_value_that_stays_is_read_once_and_a_notice_hastens_the_next_read)
{
    struct rig *rig = start();

    rig_run(rig, 5 * SECOND);
    assert_int_equal(rig_count(rig, 0, "volume"), 1);
    rig_change(rig, 0, "volume", "9");
    rig_inject(rig, text_bytes("!changed\r"), 1);
    rig_run(rig, SECOND);
    assert_reports(rig, 0, "volume", "9");
    rig_free(rig);
}

TEST(wait_starts_the_time_out_again_but_not_for_ever)
{
    struct rig *rig = start();

    rig->screens[0].is_late_with = "volume";
    rig->screens[0].lateness = 2200;
    rig_command(rig, 0, "volume", "5");
    rig_inject(rig, text_bytes("WAIT\r"), 800);
    rig_inject(rig, text_bytes("WAIT\r"), 1600);
    rig_run(rig, 3 * SECOND);
    assert_results(rig, 0, "volume=5 ok");
    assert_int_equal(line_health(rig->line).timeouts, 0);

    rig->screens[0].is_dead = true;
    rig_command(rig, 0, "volume", "6");
    for (int64_t at = 500; at < 10 * SECOND; at += 500)
        rig_inject(rig, text_bytes("WAIT\r"), at);
    rig_run(rig, 6 * SECOND);
    assert_true(line_health(rig->line).timeouts > 0);
    rig_free(rig);
}

TEST(power_on_may_take_as_long_as_its_profile_says)
{
    struct rig *rig = start();

    rig_change(rig, 0, "power", "OFF");
    rig_run(rig, 10 * SECOND);
    rig_forget(rig);
    rig->screens[0].is_late_with = "power";
    rig->screens[0].lateness = 45 * SECOND;
    rig_command(rig, 0, "power", "ON");
    rig_command(rig, 0, "volume", "5");
    rig_run(rig, MINUTE);
    assert_results(rig, 0, "power=ON ok, volume=5 ok");
    assert_int_equal(line_health(rig->line).timeouts + rig->times_offline[0], 0);
    rig_free(rig);
}

TEST(a_stride_stops_at_the_end_of_the_range)
{
    struct rig *rig = start();

    rig_change(rig, 0, "volume", "80");
    for (int i = 0; i < 2; i++) {
        rig_command(rig, 0, "volume", "UP");
        rig_run(rig, 5 * SECOND);
    }
    assert_results(rig, 0, "volume=93 ok, volume=100 ok");
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_late_reply_becomes_no_other_value_whichever_read_it_belongs_to),
        cmocka_unit_test(replies_that_are_all_late_become_no_other_value_even_those_of_markers),
        cmocka_unit_test(replies_that_are_late_or_lost_at_random_become_no_other_value),
        cmocka_unit_test(a_late_acknowledgement_or_refusal_decides_no_other_write),
        cmocka_unit_test(a_late_one_does_not_make_a_refused_power_on_ok),
        cmocka_unit_test(a_stray_line_becomes_no_value_whenever_it_comes),
        cmocka_unit_test(a_value_that_stays_is_read_once_and_a_notice_hastens_the_next_read),
        cmocka_unit_test(wait_starts_the_time_out_again_but_not_for_ever),
        cmocka_unit_test(power_on_may_take_as_long_as_its_profile_says),
        cmocka_unit_test(a_stride_stops_at_the_end_of_the_range),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
