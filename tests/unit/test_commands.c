/* Commands to one display, in simulated time. Frames are worked out from the manuals. */
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "tests/unit/rig.h"
#include "tests/unit/unit.h"

#define QX RIG_ONE("neovo-qx", "")
#define PD RIG_ONE("neovo-pd", "")
#define QX_VOLUME_20 "A6 01 00 00 00 04 01 44 14 F2"

TEST(a_command_is_one_write_and_a_read_back)
{
    struct rig *rig = rig_settled(QX);

    rig_command(rig, 0, "volume", "20");
    rig_run(rig, RIG_EXCHANGE + 1);
    assert_results(rig, 0, "volume=20 ok");
    assert_reports(rig, 0, "volume", "20");
    rig_run(rig, 200);
    assert_writes(rig, QX_VOLUME_20);
    assert_int_equal(rig->sent_count, 2);
    assert_int_equal(rig_count(rig, 0, "volume"), 2);
    rig_free(rig);
}

TEST(wrong_commands_get_a_result_and_send_nothing)
{
    struct rig *rig = rig_settled(QX);

    rig_command(rig, 0, "volume", "140");
    rig_command(rig, 0, "volum", "1");
    rig_command(rig, 0, "temperature", "1");
    rig_command(rig, 0, "factory_reset", "PRESS");
    rig_run(rig, SECOND);
    assert_results(rig, 0,
                   "volume=140 invalid_value, volum=1 unknown_setting, "
                   "temperature=1 read_only, factory_reset=PRESS unknown_setting");
    assert_writes(rig, "");
    rig_free(rig);
}

TEST(a_read_only_display_refuses_keys_too)
{
    struct rig *rig = rig_settled(RIG_ONE("neovo-qx", "read_only: true"));

    rig_command(rig, 0, "power", "OFF");
    rig_command(rig, 0, "key", "Menu");
    rig_run(rig, SECOND);
    assert_results(rig, 0, "power=OFF read_only, key=Menu read_only");
    assert_writes(rig, "");
    rig_free(rig);
}

TEST(a_command_waits_only_for_the_transaction_in_flight)
{
    struct rig *rig = rig_settled(RIG_NINE("neovo-qx", "poll: {status: 100ms}"));

    rig_run(rig, 10);
    rig_command(rig, 4, "volume", "20");
    rig_run(rig, 2 * RIG_EXCHANGE + 1);
    assert_results(rig, 4, "volume=20 ok");
    rig_free(rig);
}

TEST(a_newer_value_replaces_a_waiting_one)
{
    struct rig *rig = rig_settled(QX);

    rig_command(rig, 0, "volume", "10");
    rig_command(rig, 0, "volume", "15");
    rig_command(rig, 0, "volume", "20");
    rig_run(rig, SECOND);
    assert_results(rig, 0, "volume=10 superseded, volume=15 superseded, volume=20 ok");
    assert_writes(rig, QX_VOLUME_20);
    rig_free(rig);
}

TEST(toggle_inverts_the_waiting_value_and_needs_a_known_one)
{
    struct rig *rig = rig_new(QX);

    rig_command(rig, 0, "mute", "TOGGLE");
    rig_command(rig, 0, "mute", "ON");
    rig_command(rig, 0, "mute", "toggle");
    rig_run(rig, SECOND);
    rig_command(rig, 0, "mute", "TOGGLE");
    rig_run(rig, SECOND);
    assert_results(rig, 0,
                   "mute=TOGGLE invalid_value, mute=ON superseded, mute=OFF ok, mute=ON ok");
    rig_free(rig);
}

TEST(keys_are_never_merged_or_repeated)
{
    struct rig *rig = rig_settled(QX);

    rig->screens[0].replies_to_lose = 1;
    rig_command(rig, 0, "key", "Power");
    rig_command(rig, 0, "key", "Power");
    rig_run(rig, 5 * SECOND);
    assert_results(rig, 0, "key=Power timeout, key=Power ok");
    assert_writes(rig, "A6 01 00 00 00 04 01 FD A0 FF, A6 01 00 00 00 04 01 FD A0 FF");
    rig_free(rig);
}

TEST(a_write_gets_three_tries)
{
    struct rig *rig = rig_settled(QX);

    rig->screens[0].ignores = "volume";
    rig_command(rig, 0, "volume", "20");
    rig_run(rig, MINUTE);
    assert_results(rig, 0, "volume=20 timeout");
    assert_writes(rig, QX_VOLUME_20 ", " QX_VOLUME_20 ", " QX_VOLUME_20);
    assert_int_equal(rig->times_offline[0], 0);
    rig_free(rig);
}

TEST(a_lost_write_yields_to_a_newer_value)
{
    struct rig *rig = rig_settled(QX);

    rig->screens[0].replies_to_lose = 1;
    rig_command(rig, 0, "volume", "10");
    rig_run(rig, 100);
    rig_command(rig, 0, "volume", "20");
    rig_run(rig, 5 * SECOND);
    assert_results(rig, 0, "volume=10 superseded, volume=20 ok");
    assert_truth(rig, 0, "volume", "20");
    rig_free(rig);
}

TEST(a_late_acknowledgement_is_not_taken_for_the_next_write)
{
    struct rig *rig = rig_settled(QX);

    rig->screens[0].is_late_with = "key";
    rig->screens[0].lateness = 700;
    rig->screens[0].refuses = "volume";
    rig_command(rig, 0, "key", "Menu");
    rig_command(rig, 0, "volume", "20");
    rig_run(rig, 5 * SECOND);
    assert_results(rig, 0, "key=Menu timeout, volume=20 refused");
    rig_free(rig);
}

/* The late reply holds up those to a read of power and to the writes of power that follow it. */
TEST(a_late_acknowledgement_of_power_is_not_taken_for_the_next_write)
{
    for (int64_t lateness = 1100; lateness < 3500; lateness += 130) {
        for (int64_t pause = 100; pause < lateness; pause += 270) {
            struct rig *rig = rig_settled(QX);

            rig->screens[0].is_late_with = "key";
            rig->screens[0].lateness = lateness;
            rig->screens[0].refuses = "volume";
            rig_command(rig, 0, "key", "Menu");
            rig_run(rig, pause);
            rig_command(rig, 0, "power", lateness % 20 ? "OFF" : "ON");
            rig_run(rig, lateness - pause);
            rig_command(rig, 0, "volume", "20");
            rig_run(rig, 10 * SECOND);
            assert_non_null(strstr(rig_results(rig, 0).text, "volume=20"));
            assert_null(strstr(rig_results(rig, 0).text, "volume=20 ok"));
            rig_free(rig);
        }
    }
}

TEST(a_report_that_is_late_twice_does_not_vouch_for_the_write_behind_it)
{
    struct rig *rig = rig_settled(QX);

    /* The first report is taken for the second read, and the second holds up the key's reply. */
    rig->screens[0].is_late_with = "power";
    rig->screens[0].lateness = 700;
    rig->screens[0].refuses = "volume";
    while (rig->screens[0].is_late_with)
        rig_run(rig, 1);
    rig->screens[0].is_late_with = "power";
    rig->screens[0].lateness = 1000;
    rig_command(rig, 0, "key", "Menu");
    rig_command(rig, 0, "volume", "20");
    rig_run(rig, 10 * SECOND);
    assert_results(rig, 0, "key=Menu timeout, volume=20 refused");
    rig_free(rig);
}

TEST(a_shared_frame_is_read_first_and_written_once)
{
    struct rig *rig = rig_settled(PD);

    rig_change(rig, 0, "saturation", "55");
    rig_change(rig, 0, "sharpness", "55");
    rig_change(rig, 0, "hue", "55");
    rig_change(rig, 0, "black_level", "55");
    rig_change(rig, 0, "gamma", "2.2");
    rig_command(rig, 0, "brightness", "55");
    rig_run(rig, 10);
    rig_command(rig, 0, "contrast", "55");
    rig_run(rig, SECOND);
    assert_writes(rig, "A6 01 00 00 00 0A 01 32 37 37 37 37 37 37 03 9D");
    assert_results(rig, 0, "brightness=55 ok, contrast=55 ok");
    rig_free(rig);
}

TEST(a_shared_frame_is_not_written_if_it_cannot_be_read)
{
    struct rig *rig = rig_settled(PD);

    rig->screens[0].refuses = "volume";
    rig->screens[0].ignores = "brightness";
    rig_command(rig, 0, "volume", "20");
    rig_command(rig, 0, "brightness", "20");
    rig_run(rig, 10 * SECOND);
    assert_results(rig, 0, "volume=20 refused, brightness=20 timeout");
    assert_writes(rig, "");
    rig_free(rig);
}

TEST(a_gain_needs_the_user_preset_as_it_is_now)
{
    struct rig *rig = rig_settled(QX);

    rig_command(rig, 0, "color_temperature", "User");
    rig_command(rig, 0, "red_gain", "40");
    rig_run(rig, SECOND);
    rig_change(rig, 0, "color_temperature", "Warm");
    rig_command(rig, 0, "red_gain", "41");
    rig_run(rig, SECOND);
    assert_results(rig, 0, "color_temperature=User ok, red_gain=40 ok, red_gain=41 refused");
    rig_free(rig);
}

TEST(an_ignored_write_ends_on_the_truth)
{
    struct rig *rig = rig_settled(QX);

    rig_change(rig, 0, "volume", "7");
    rig->screens[0].ignores_writes = true;
    rig_command(rig, 0, "volume", "20");
    rig_run(rig, 2 * SECOND);
    assert_reports(rig, 0, "volume", "20");
    rig_run(rig, 2 * SECOND);
    assert_reports(rig, 0, "volume", "20, 7");
    rig_free(rig);
}

TEST(the_old_input_is_not_published_while_the_new_one_settles)
{
    struct rig *rig = rig_settled(QX);

    rig_change(rig, 0, "input", "HDMI");
    rig->screens[0].ignores_writes = true;
    rig_command(rig, 0, "input", "VGA");
    rig_run(rig, 3 * SECOND);
    assert_reports(rig, 0, "input", "VGA");
    rig_run(rig, 4 * SECOND);
    assert_reports(rig, 0, "input", "VGA, HDMI");
    rig_free(rig);
}

TEST(a_write_only_setting_shows_the_last_acknowledged_value)
{
    struct rig *rig = rig_settled(PD);

    assert_string_equal(rig_state(rig, 0, "volume_limits"), "None");
    rig_command(rig, 0, "volume_limits", "10,50,77");
    rig_run(rig, HOUR);
    assert_writes(rig, "A6 01 00 00 00 06 01 B8 0A 4D 32 6D");
    assert_reports(rig, 0, "volume_limits", "10,50,77");
    rig_free(rig);
}

TEST(commands_to_a_silent_display_fail_in_seconds_and_are_never_delivered)
{
    struct rig *rig = rig_settled(QX);

    rig->screens[0].is_dead = true;
    rig_command(rig, 0, "volume", "20");
    rig_command(rig, 0, "mute", "ON");
    rig_run(rig, 3 * SECOND);
    assert_results(rig, 0, "volume=20 timeout, mute=ON offline");
    rig_run(rig, MINUTE);
    rig_forget(rig);
    rig_command(rig, 0, "backlight", "1");
    rig_run(rig, 2 * SECOND);
    assert_results(rig, 0, "backlight=1 offline");
    rig->screens[0].is_dead = false;
    rig_run(rig, MINUTE);
    assert_writes(rig, "");
    rig_free(rig);
}

TEST(commands_fail_while_the_port_stays_down)
{
    struct rig *rig = rig_settled(QX);

    line_closed(rig->line, rig->now);
    rig_command(rig, 0, "volume", "20");
    rig_run(rig, SECOND);
    line_opened(rig->line, rig->now);
    rig_run(rig, SECOND);
    assert_int_equal(rig->times_offline[0], 0);
    line_closed(rig->line, rig->now);
    rig_command(rig, 0, "volume", "21");
    rig_run(rig, 4 * SECOND);
    assert_results(rig, 0, "volume=20 ok, volume=21 offline");
    assert_int_equal(rig->times_offline[0], 1);
    rig_free(rig);
}

TEST(the_queue_is_bounded)
{
    struct rig *rig = rig_settled(QX);

    for (size_t i = 0; i <= DISPLAY_QUEUE_MAX; i++)
        rig_command(rig, 0, "key", "Up");
    assert_results(rig, 0, "key=Up busy");
    rig_run(rig, MINUTE);
    assert_int_equal(rig->result_count, DISPLAY_QUEUE_MAX + 1);
    assert_int_equal(rig_count(rig, 0, "key"), DISPLAY_QUEUE_MAX);
    rig_free(rig);
}

TEST(a_flood_of_commands_starves_neither_commands_nor_polls_of_a_neighbour)
{
    struct rig *rig = rig_settled(RIG_THREE("neovo-qx", ""));

    rig_change(rig, 2, "volume", "3");
    for (unsigned i = 0; i < 2000; i++) {
        rig_command(rig, 0, "volume", i % 2 ? "1" : "2");
        if (i == 1500)
            rig_command(rig, 1, "mute", "ON");
        if (i == 1520)
            assert_results(rig, 1, "mute=ON ok");
        rig_run(rig, 5);
    }
    assert_string_equal(rig_state(rig, 2, "volume"), "3");
    rig_free(rig);
}

static void set_host_clock(struct rig *rig, int hour, long offset)
{
    rig->clock.local = (struct tm){.tm_year = 117,
                                   .tm_mday = 30,
                                   .tm_hour = hour,
                                   .tm_min = 59,
                                   .tm_sec = 30,
                                   .tm_gmtoff = offset};
}

TEST(the_clock_is_synced_only_from_a_synchronised_host)
{
    struct rig *rig = rig_settled(RIG_ONE("neovo-qx", "sync_clock: true"));

    set_host_clock(rig, 18, 0);
    rig_run(rig, HOUR);
    assert_writes(rig, "");
    rig->clock.is_synchronised = true;
    rig_run(rig, HOUR);
    assert_writes(rig, "A6 01 00 00 00 09 01 E6 11 01 1E 12 3B 1E 70");
    assert_results(rig, 0, "");
    rig_free(rig);
}

static size_t count_writes_during(struct rig *rig, int64_t duration)
{
    size_t count = 0;

    rig_forget(rig);
    rig_run(rig, duration);
    for (size_t i = 0; i < rig->sent_count; i++)
        count += rig->sent[i].is_write;
    return count;
}

TEST(the_clock_is_synced_daily_on_a_new_offset_and_on_return)
{
    struct rig *rig = rig_new(RIG_ONE("neovo-qx", "sync_clock: true"));

    set_host_clock(rig, 2, 3600);
    rig->clock.is_synchronised = true;
    assert_int_equal(count_writes_during(rig, 23 * HOUR), 1);
    assert_int_equal(count_writes_during(rig, 2 * HOUR), 1);
    set_host_clock(rig, 3, 7200);
    assert_int_equal(count_writes_during(rig, MINUTE), 1);
    rig->screens[0].silent_until = rig->now + MINUTE;
    assert_int_equal(count_writes_during(rig, 2 * MINUTE), 1);
    rig_free(rig);
}

TEST(a_refused_clock_is_tried_again)
{
    struct rig *rig = rig_new(RIG_ONE("neovo-qx", "sync_clock: true"));

    set_host_clock(rig, 2, 0);
    rig->clock.is_synchronised = true;
    rig->screens[0].refuses = "clock";
    assert_int_equal(count_writes_during(rig, 5 * MINUTE), 1);
    rig->screens[0].refuses = NULL;
    assert_int_equal(count_writes_during(rig, HOUR), 1);
    rig_free(rig);
}

TEST(a_full_queue_still_takes_a_newer_value)
{
    struct rig *rig = rig_settled(QX);

    rig_command(rig, 0, "volume", "10");
    for (size_t i = 1; i < DISPLAY_QUEUE_MAX; i++)
        rig_command(rig, 0, "key", "Up");
    rig_command(rig, 0, "power", "ON");
    rig_command(rig, 0, "volume", "20");
    rig_run(rig, MINUTE);
    assert_truth(rig, 0, "volume", "20");
    rig_free(rig);
}

TEST(no_write_is_merged_across_a_change_of_input)
{
    struct rig *rig = rig_settled(PD);

    rig_command(rig, 0, "brightness", "10");
    rig_command(rig, 0, "input", "HDMI 2");
    rig_command(rig, 0, "contrast", "20");
    rig_run(rig, SECOND);
    assert_results(rig, 0, "brightness=10 ok, input=HDMI 2 ok, contrast=20 ok");
    rig_forget(rig);
    rig_command(rig, 0, "brightness", "11");
    rig_run(rig, RIG_EXCHANGE / 2);
    rig_command(rig, 0, "input", "HDMI 1");
    rig_command(rig, 0, "brightness", "12");
    rig_run(rig, SECOND);
    assert_results(rig, 0, "brightness=11 ok, input=HDMI 1 ok, brightness=12 ok");
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_command_is_one_write_and_a_read_back),
        cmocka_unit_test(wrong_commands_get_a_result_and_send_nothing),
        cmocka_unit_test(a_read_only_display_refuses_keys_too),
        cmocka_unit_test(a_command_waits_only_for_the_transaction_in_flight),
        cmocka_unit_test(a_newer_value_replaces_a_waiting_one),
        cmocka_unit_test(toggle_inverts_the_waiting_value_and_needs_a_known_one),
        cmocka_unit_test(keys_are_never_merged_or_repeated),
        cmocka_unit_test(a_write_gets_three_tries),
        cmocka_unit_test(a_lost_write_yields_to_a_newer_value),
        cmocka_unit_test(a_late_acknowledgement_is_not_taken_for_the_next_write),
        cmocka_unit_test(a_late_acknowledgement_of_power_is_not_taken_for_the_next_write),
        cmocka_unit_test(a_report_that_is_late_twice_does_not_vouch_for_the_write_behind_it),
        cmocka_unit_test(a_shared_frame_is_read_first_and_written_once),
        cmocka_unit_test(a_shared_frame_is_not_written_if_it_cannot_be_read),
        cmocka_unit_test(a_gain_needs_the_user_preset_as_it_is_now),
        cmocka_unit_test(an_ignored_write_ends_on_the_truth),
        cmocka_unit_test(the_old_input_is_not_published_while_the_new_one_settles),
        cmocka_unit_test(a_write_only_setting_shows_the_last_acknowledged_value),
        cmocka_unit_test(commands_to_a_silent_display_fail_in_seconds_and_are_never_delivered),
        cmocka_unit_test(commands_fail_while_the_port_stays_down),
        cmocka_unit_test(the_queue_is_bounded),
        cmocka_unit_test(a_flood_of_commands_starves_neither_commands_nor_polls_of_a_neighbour),
        cmocka_unit_test(the_clock_is_synced_only_from_a_synchronised_host),
        cmocka_unit_test(the_clock_is_synced_daily_on_a_new_offset_and_on_return),
        cmocka_unit_test(a_refused_clock_is_tried_again),
        cmocka_unit_test(a_full_queue_still_takes_a_newer_value),
        cmocka_unit_test(no_write_is_merged_across_a_change_of_input),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
