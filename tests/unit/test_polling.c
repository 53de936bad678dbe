/* Polling, availability and line faults, in simulated time. */
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "tests/unit/rig.h"
#include "tests/unit/unit.h"

#define QX RIG_ONE("neovo-qx", "")
#define NSD RIG_ONE("neovo-nsd", "")

TEST(status_comes_first_for_every_display_and_no_frame_is_read_twice)
{
    struct rig *rig = rig_new(RIG_THREE("neovo-qx", ""));
    const struct profile *profile = rig->config->displays[0].exposed.profile;
    size_t readable = 0;

    rig_run(rig, 4900);
    for (size_t i = 0; i < profile->operation_count; i++)
        readable += profile->operations[i].poll != POLL_NEVER;
    assert_int_equal(rig->sent_count, 3 * readable);
    for (size_t i = 1; i < rig->sent_count; i++) {
        assert_true(rig->sent[i - 1].operation->poll <= rig->sent[i].operation->poll);
        assert_int_equal(rig->sent[i].at - rig->sent[i - 1].at, RIG_EXCHANGE);
    }
    rig_free(rig);
}

TEST(each_class_is_read_at_its_interval)
{
    struct rig *rig = rig_settled(QX);

    rig_run(rig, HOUR);
    assert_in_range(rig_count(rig, 0, "volume"), 710, 720);
    assert_in_range(rig_count(rig, 0, "temperature"), 119, 120);
    assert_in_range(rig_count(rig, 0, "contrast"), 11, 12);
    assert_int_equal(rig_count(rig, 0, "model"), 0);
    assert_int_equal(rig->report_count, 0);
    rig_free(rig);
}

TEST(an_excluded_setting_is_not_read)
{
    struct rig *rig = rig_new(RIG_ONE("neovo-qx", "exclude: [volume, 'temperature*']"));

    rig_run(rig, HOUR);
    assert_int_equal(rig_count(rig, 0, "volume") + rig_count(rig, 0, "temperature"), 0);
    rig_free(rig);
}

TEST(nothing_starves_on_a_line_that_cannot_keep_up)
{
    struct rig *rig = rig_settled(RIG_NINE("neovo-qx", "poll: {status: 100ms, settings: 1m}"));

    rig_run(rig, 10 * MINUTE);
    for (size_t i = 0; i < 9; i++)
        assert_in_range(rig_count(rig, i, "contrast"), 8, 10);
    rig_free(rig);
}

TEST(a_gap_separates_transactions)
{
    struct rig *rig = rig_new(RIG_ONE("neovo-qx", "gap: 100ms"));

    rig_run(rig, SECOND);
    assert_int_equal(rig->sent[2].at - rig->sent[1].at, RIG_EXCHANGE + 100);
    rig_free(rig);
}

TEST(a_refresh_reports_an_unchanged_value)
{
    struct rig *rig = rig_settled(QX);

    display_refresh(rig->displays[0], rig_setting(rig, 0, "model"), rig->now);
    rig_run(rig, RIG_EXCHANGE + 1);
    assert_reports(rig, 0, "model", "QX-55");
    rig_free(rig);
}

TEST(three_unanswered_reads_of_power_mean_offline)
{
    struct rig *rig = rig_settled(QX);

    rig->screens[0].ignores = "power";
    rig_run(rig, 4 * SECOND);
    assert_int_equal(rig_count(rig, 0, "power"), 3);
    assert_int_equal(display_availability(rig->displays[0]), AVAILABILITY_OFFLINE);
    assert_reports(rig, 0, "power", "None");
    rig_free(rig);
}

TEST(one_reply_in_ten_lost_for_a_day_changes_nothing)
{
    struct rig *rig = rig_settled(QX);

    rig->screens[0].loss_percent = 10;
    rig_run(rig, 24 * HOUR);
    assert_int_equal(rig->times_offline[0], 0);
    assert_int_equal(rig->report_count, 0);
    rig_free(rig);
}

TEST(everything_is_read_again_after_a_night_without_mains)
{
    struct rig *rig = rig_settled(QX);

    rig->screens[0].silent_until = rig->now + 8 * HOUR;
    rig_run(rig, 8 * HOUR);
    rig_change(rig, 0, "contrast", "1");
    rig_forget(rig);
    rig_run(rig, 10 * SECOND);
    assert_int_equal(display_availability(rig->displays[0]), AVAILABILITY_ONLINE);
    assert_reports(rig, 0, "power", "ON");
    assert_reports(rig, 0, "contrast", "1");
    assert_int_equal(rig_count(rig, 0, "model"), 1);
    rig_free(rig);
}

TEST(dead_displays_take_a_small_share_of_the_line_and_still_return)
{
    struct rig *rig = rig_settled(RIG_NINE("neovo-qx", "poll: {status: 100ms}"));

    for (size_t i = 0; i < 3; i++)
        rig->screens[i].is_dead = true;
    rig_run(rig, MINUTE);
    rig_forget(rig);
    rig_run(rig, 10 * MINUTE);
    for (size_t i = 0; i < 3; i++) {
        assert_in_range(rig_count(rig, i, NULL), 15, 20); /* of 565 ms each */
        rig->screens[i].is_dead = false;
    }
    rig_run(rig, 20 * SECOND);
    for (size_t i = 0; i < 3; i++)
        assert_int_equal(display_availability(rig->displays[i]), AVAILABILITY_ONLINE);
    assert_int_equal(rig->reopens, 0);
    rig_free(rig);
}

TEST(a_line_that_is_all_silent_is_reopened_now_and_then)
{
    struct rig *rig = rig_settled(QX);

    rig->screens[0].is_dead = true;
    rig_run(rig, 20 * SECOND);
    assert_int_equal(rig->reopens, 1);
    rig_run(rig, HOUR);
    assert_in_range(rig->reopens, 50, 65);
    rig_free(rig);
}

TEST(reads_that_are_refused_or_ignored_give_none_and_thin_out)
{
    struct rig *rig = rig_settled(QX);

    rig->screens[0].refuses = "volume";
    rig->screens[0].ignores = "mute";
    rig_run(rig, HOUR);
    assert_reports(rig, 0, "volume", "None");
    assert_reports(rig, 0, "mute", "None");
    assert_in_range(rig_count(rig, 0, "volume"), 40, 50);
    assert_in_range(rig_count(rig, 0, "mute"), 40, 52);
    assert_int_equal(rig->times_offline[0], 0);

    rig->screens[0].refuses = NULL;
    rig_command(rig, 0, "input", "VGA");
    rig_run(rig, 2 * SECOND);
    assert_string_equal(rig_state(rig, 0, "volume"), rig_truth(rig, 0, "volume").text);
    rig_free(rig);
}

TEST(a_setting_that_is_refused_at_first_is_soon_read_again)
{
    struct rig *rig = rig_new(QX);

    rig->screens[0].refuses = "brightness";
    rig_run(rig, 20 * SECOND);
    assert_string_equal(rig_state(rig, 0, "brightness"), "None");
    rig->screens[0].refuses = NULL;
    rig_run(rig, 20 * SECOND);
    assert_string_equal(rig_state(rig, 0, "brightness"), rig_truth(rig, 0, "brightness").text);
    rig_free(rig);
}

TEST(a_display_that_refuses_everything_is_online)
{
    struct rig *rig = rig_new(QX);

    rig->screens[0].refuses = "power";
    rig->screens[0].replies_to_lose = 1;
    rig_run(rig, MINUTE);
    assert_int_equal(display_availability(rig->displays[0]), AVAILABILITY_ONLINE);
    assert_reports(rig, 0, "power", "None");
    assert_in_range(rig_count(rig, 0, "power"), 12, 16);
    rig_free(rig);
}

TEST(while_it_is_off_only_power_and_sensors_are_read)
{
    struct rig *rig = rig_settled(QX);

    rig_change(rig, 0, "power", "OFF");
    rig_run(rig, 10 * SECOND);
    assert_reports(rig, 0, "signal", "None");
    rig_forget(rig);
    rig_run(rig, HOUR);
    assert_int_equal(rig->sent_count, rig_count(rig, 0, "power") +
                                          rig_count(rig, 0, "temperature") +
                                          rig_count(rig, 0, "operating_hours"));
    assert_false(rig->now <=
                 display_fresh_until(rig->displays[0], rig_setting(rig, 0, "volume")->operation));
    rig_change(rig, 0, "power", "ON");
    rig_run(rig, 7 * SECOND);
    assert_int_equal(rig_count(rig, 0, "contrast"), 1);
    rig_free(rig);
}

/* Every value ever reported is the screen's. */
static void assert_only_truth(const struct rig *rig)
{
    assert_true(rig->report_count > 50);
    for (size_t i = 0; i < rig->report_count; i++) {
        const struct report *report = &rig->reports[i];

        assert_truth(rig, report->display, report->setting->name, report->value.text);
    }
}

TEST(a_late_reply_never_lands_on_the_next_read_of_its_code)
{
    for (int64_t lateness = 520; lateness < 1500; lateness += 7) {
        struct rig *rig = rig_new(NSD);

        rig_change(rig, 0, "schedule_1_start", "01:11:00");
        rig->screens[0].is_late_with = "schedule_1_start";
        rig->screens[0].lateness = lateness;
        rig->screens[0].overtakes = lateness % 2;
        rig_run(rig, 10 * SECOND);
        assert_only_truth(rig);
        rig_free(rig);
    }
}

TEST(a_late_refusal_is_not_taken_for_the_power)
{
    struct rig *rig = rig_settled(QX);

    rig->screens[0].refuses = "volume";
    rig->screens[0].is_late_with = "volume";
    rig->screens[0].lateness = 700;
    rig_run(rig, MINUTE);
    assert_int_equal(rig->report_count, 1);
    assert_reports(rig, 0, "volume", "None");
    rig_free(rig);
}

TEST(echoes_and_stray_frames_ahead_of_a_reply_are_passed_over)
{
    static const uint8_t acknowledgement[] = {0x21, 1, 0, 0, 4, 1, 0, 0, 0x25};
    static const uint8_t neighbour[] = {0x21, 2, 0, 0, 4, 1, 0x19, 1, 0x3E};
    static const uint8_t false_header[] = {0x21, 1, 0, 0, 0x24, 1};
    static const struct bytes prefixes[] = {{acknowledgement, sizeof acknowledgement},
                                            {neighbour, sizeof neighbour},
                                            {false_header, sizeof false_header}};

    for (size_t i = 0; i < ARRAY_LENGTH(prefixes); i++) {
        struct rig *rig = rig_new(NSD);

        rig->echoes = true;
        rig->reply_prefix = prefixes[i];
        rig_run(rig, 4 * SECOND);
        assert_only_truth(rig);
        assert_int_equal(line_health(rig->line).timeouts, 0);
        rig_free(rig);
    }
}

TEST(a_refused_ten_byte_read_is_sent_again_with_the_other_length)
{
    struct rig *rig = rig_settled(RIG_ONE("benq-rm03a", ""));

    rig->screens[0].refuses = "operating_hours";
    display_refresh(rig->displays[0], rig_setting(rig, 0, "operating_hours"), rig->now);
    rig_run(rig, 10);
    rig->screens[0].refuses = NULL;
    rig_run(rig, 100);
    assert_int_equal(rig->sent_count, 2);
    assert_string_equal(rig->sent[0].hex, "3A 30 31 67 76 30 30 30 30 30 0D");
    assert_string_equal(rig->sent[1].hex, "38 30 31 67 76 30 30 30 30 30 0D");
    assert_reports(rig, 0, "operating_hours", rig_truth(rig, 0, "operating_hours").text);
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(status_comes_first_for_every_display_and_no_frame_is_read_twice),
        cmocka_unit_test(each_class_is_read_at_its_interval),
        cmocka_unit_test(an_excluded_setting_is_not_read),
        cmocka_unit_test(nothing_starves_on_a_line_that_cannot_keep_up),
        cmocka_unit_test(a_gap_separates_transactions),
        cmocka_unit_test(a_refresh_reports_an_unchanged_value),
        cmocka_unit_test(three_unanswered_reads_of_power_mean_offline),
        cmocka_unit_test(one_reply_in_ten_lost_for_a_day_changes_nothing),
        cmocka_unit_test(everything_is_read_again_after_a_night_without_mains),
        cmocka_unit_test(dead_displays_take_a_small_share_of_the_line_and_still_return),
        cmocka_unit_test(a_line_that_is_all_silent_is_reopened_now_and_then),
        cmocka_unit_test(reads_that_are_refused_or_ignored_give_none_and_thin_out),
        cmocka_unit_test(a_setting_that_is_refused_at_first_is_soon_read_again),
        cmocka_unit_test(a_display_that_refuses_everything_is_online),
        cmocka_unit_test(while_it_is_off_only_power_and_sensors_are_read),
        cmocka_unit_test(a_late_reply_never_lands_on_the_next_read_of_its_code),
        cmocka_unit_test(a_late_refusal_is_not_taken_for_the_power),
        cmocka_unit_test(echoes_and_stray_frames_ahead_of_a_reply_are_passed_over),
        cmocka_unit_test(a_refused_ten_byte_read_is_sent_again_with_the_other_length),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
