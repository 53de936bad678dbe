/* Switching on and off, in simulated time. Frames are from the manuals. */
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "tests/unit/rig.h"
#include "tests/unit/unit.h"

#define POWER_ON "A6 01 00 00 00 04 01 18 02 B8"
#define POWER_OFF "A6 01 00 00 00 04 01 18 01 BB"

static struct rig *switched_off(const char *config, bool is_silent, int64_t boot_time)
{
    struct rig *rig = rig_settled(config);

    rig->screens[0].is_silent_in_standby = is_silent;
    rig->screens[0].boot_time = boot_time;
    rig_command(rig, 0, "power", "OFF");
    rig_run(rig, MINUTE);
    assert_results(rig, 0, "power=OFF ok");
    assert_reports(rig, 0, "power", "OFF");
    assert_int_equal(rig->times_offline[0], is_silent);
    rig_forget(rig);
    return rig;
}

static void assert_gentle_until(const struct rig *rig, int64_t time)
{
    assert_true(rig->sent_count > 10);
    for (size_t i = 1; i < rig->sent_count && rig->sent[i].at < time; i++)
        assert_true(rig->sent[i].at - rig->sent[i - 1].at >= 500);
}

TEST(commands_wait_for_a_display_that_takes_thirty_seconds_to_boot)
{
    for (int is_silent = 0; is_silent < 2; is_silent++) {
        struct rig *rig = switched_off(RIG_ONE("neovo-qx", ""), is_silent, 30 * SECOND);

        rig_command(rig, 0, "power", "ON");
        rig_command(rig, 0, "input", "VGA");
        rig_run(rig, 10 * SECOND);
        rig_command(rig, 0, "key", "Menu");
        rig_command(rig, 0, "volume", "20");
        rig_run(rig, 30 * SECOND);
        assert_results(rig, 0, "power=ON ok, input=VGA ok, key=Menu ok, volume=20 ok");
        assert_reports(rig, 0, "power", "ON");
        assert_gentle_until(rig, rig->screens[0].silent_until);
        assert_int_equal(rig->times_offline[0], is_silent);
        assert_int_equal(rig->wakes, 0);
        rig_free(rig);
    }
}

TEST(a_display_that_says_on_before_it_boots_is_waited_for)
{
    struct rig *rig = switched_off(RIG_ONE("neovo-qx", ""), false, 0);

    rig_command(rig, 0, "power", "ON");
    rig_run(rig, SECOND);
    rig->screens[0].silent_until = rig->now + 20 * SECOND;
    rig_command(rig, 0, "volume", "20");
    rig_run(rig, 30 * SECOND);
    assert_results(rig, 0, "power=ON ok, volume=20 ok");
    assert_int_equal(rig->times_offline[0], 0);
    rig_free(rig);
}

TEST(power_on_gives_up_after_the_boot_time_and_takes_the_waiting_commands_along)
{
    struct rig *rig = switched_off(RIG_ONE("neovo-qx", ""), true, 0);

    rig->screens[0].is_dead = true;
    rig_command(rig, 0, "power", "ON");
    rig_run(rig, 29 * SECOND);
    rig_command(rig, 0, "volume", "20");
    assert_results(rig, 0, "");
    rig_run(rig, 7 * SECOND);
    assert_results(rig, 0, "power=ON timeout, volume=20 offline");
    assert_gentle_until(rig, rig->now);
    rig->screens[0].is_dead = false;
    rig_forget(rig);
    rig_run(rig, HOUR);
    assert_writes(rig, "");
    assert_string_equal(rig_state(rig, 0, "power"), "OFF");
    rig_free(rig);
}

TEST(off_cancels_the_wait_and_counts_as_done)
{
    struct rig *rig = switched_off(RIG_ONE("neovo-qx", ""), true, 0);

    rig->screens[0].is_dead = true;
    rig_command(rig, 0, "power", "ON");
    rig_command(rig, 0, "volume", "20");
    rig_run(rig, 5 * SECOND + 100);
    rig_forget(rig);
    rig_command(rig, 0, "power", "OFF");
    rig_run(rig, MINUTE);
    assert_results(rig, 0, "volume=20 offline, power=ON superseded, power=OFF ok assumed");
    assert_writes(rig, POWER_OFF);
    rig_free(rig);
}

TEST(a_repeated_power_on_stays_ahead_of_the_commands_that_wait_for_it)
{
    struct rig *rig = switched_off(RIG_ONE("neovo-qx", ""), true, 10 * SECOND);

    rig_command(rig, 0, "power", "ON");
    rig_command(rig, 0, "volume", "20");
    rig_run(rig, 3 * SECOND);
    rig_command(rig, 0, "power", "ON");
    rig_run(rig, 15 * SECOND);
    assert_results(rig, 0, "power=ON superseded, power=ON ok, volume=20 ok");
    rig_free(rig);
}

TEST(repeated_power_on_does_not_hide_a_dead_display)
{
    struct rig *rig = rig_settled(RIG_ONE("neovo-qx", ""));

    rig->screens[0].is_dead = true;
    for (size_t i = 0; i < 9; i++) {
        rig_command(rig, 0, "power", "ON");
        rig_run(rig, 10 * SECOND);
    }
    assert_int_equal(display_availability(rig->displays[0]), AVAILABILITY_OFFLINE);
    rig_free(rig);
}

TEST(power_on_to_a_display_that_is_on_holds_nothing_up)
{
    struct rig *rig = rig_settled(RIG_ONE("neovo-qx", ""));

    rig_command(rig, 0, "power", "ON");
    rig_command(rig, 0, "volume", "20");
    rig_run(rig, 2 * RIG_EXCHANGE + 1);
    assert_results(rig, 0, "power=ON ok, volume=20 ok");
    rig_free(rig);
}

TEST(an_ignored_power_write_ends_on_the_truth)
{
    struct rig *rig = switched_off(RIG_ONE("neovo-qx", ""), false, 0);

    rig->screens[0].ignores_writes = true;
    rig_command(rig, 0, "power", "ON");
    rig_run(rig, 25 * SECOND);
    assert_reports(rig, 0, "power", "ON");
    rig_run(rig, 15 * SECOND);
    assert_reports(rig, 0, "power", "ON, OFF");
    assert_writes(rig, POWER_ON);
    rig_free(rig);
}

TEST(wake_on_lan_opens_a_closed_port)
{
    struct rig *rig = switched_off(
        RIG_ONE("benq-rm03a", "power_off: standby, "
                              "wake: {mac: '02:00:00:aa:bb:cc', address: '127.0.0.1:9'}"),
        false, 0);

    assert_truth(rig, 0, "power_state", "Standby");
    line_closed(rig->line, rig->now);
    rig_run(rig, HOUR);
    assert_int_equal(rig->wakes, 0);
    rig_command(rig, 0, "power", "ON");
    rig_run(rig, 20 * SECOND);
    assert_in_range(rig->wakes, 10, 40);
    line_opened(rig->line, rig->now);
    rig_run(rig, 5 * SECOND);
    assert_results(rig, 0, "power=ON ok");
    assert_string_equal(rig_state(rig, 0, "power_state"), "On");
    rig_free(rig);
}

TEST(the_standby_button_leaves_a_silent_display_off)
{
    struct rig *rig = rig_settled(RIG_ONE("benq-rm03a", ""));

    rig->screens[0].is_silent_in_standby = true;
    rig_command(rig, 0, "standby", "PRESS");
    rig_run(rig, HOUR);
    assert_reports(rig, 0, "power", "OFF");
    assert_reports(rig, 0, "power_state", "None");
    assert_true(display_is_off(rig->displays[0]));
    rig_free(rig);
}

TEST(a_booting_display_does_not_hold_up_its_neighbours)
{
    struct rig *rig = switched_off(RIG_THREE("neovo-qx", ""), true, 30 * SECOND);

    rig_command(rig, 0, "power", "ON");
    rig_run(rig, 5 * SECOND);
    rig_command(rig, 1, "volume", "20");
    rig_change(rig, 2, "volume", "3");
    rig_run(rig, 650);
    assert_results(rig, 1, "volume=20 ok");
    rig_run(rig, 7 * SECOND);
    assert_reports(rig, 2, "volume", "3");
    rig_free(rig);
}

TEST(a_second_power_on_does_not_wait_for_the_first_to_work)
{
    struct rig *rig = switched_off(RIG_ONE("neovo-qx", ""), false, 0);

    rig->screens[0].ignores_writes = true;
    rig_command(rig, 0, "power", "ON");
    rig_command(rig, 0, "volume", "20");
    rig_run(rig, 3 * SECOND);
    rig->screens[0].ignores_writes = false;
    rig_command(rig, 0, "power", "ON");
    rig_run(rig, 5 * SECOND);
    assert_results(rig, 0, "power=ON ok, power=ON ok, volume=20 ok");
    assert_truth(rig, 0, "volume", "20");
    rig_free(rig);
}

TEST(a_display_that_refuses_while_it_starts_is_asked_again)
{
    struct rig *rig = switched_off(RIG_ONE("neovo-qx", ""), false, 0);

    rig->screens[0].silent_until = rig->now + 3 * SECOND;
    rig->screens[0].refuses = "power";
    rig_command(rig, 0, "power", "ON");
    rig_run(rig, 8 * SECOND);
    assert_results(rig, 0, "");
    rig->screens[0].refuses = NULL;
    rig_run(rig, 5 * SECOND);
    assert_results(rig, 0, "power=ON ok");
    assert_truth(rig, 0, "power", "ON");
    rig_free(rig);
}

TEST(off_waits_for_a_silent_boot_and_is_then_delivered)
{
    for (int variant = 0; variant < 3; variant++) {
        struct rig *rig = switched_off(RIG_ONE("neovo-qx", ""), variant == 0, 20 * SECOND);

        /* The last one still says OFF for a while before it boots. */
        rig->screens[0].effect_delay = variant == 2 ? 4 * SECOND : 0;
        rig_command(rig, 0, "power", "ON");
        rig_run(rig, 2 * SECOND);
        rig_command(rig, 0, "power", "OFF");
        rig_run(rig, 17 * SECOND);
        assert_null(strstr(rig_results(rig, 0).text, "power=OFF"));
        rig_run(rig, 15 * SECOND);
        assert_results(rig, 0,
                       variant ? "power=ON ok, power=OFF ok" : "power=ON superseded, power=OFF ok");
        assert_truth(rig, 0, "power", "OFF");
        rig_free(rig);
    }
}

TEST(off_is_assumed_only_while_the_adapter_is_there)
{
    struct rig *rig = switched_off(RIG_ONE("neovo-qx", ""), true, 0);

    rig_command(rig, 0, "power", "OFF");
    rig_run(rig, 2 * SECOND);
    assert_true(display_is_in_standby(rig->displays[0]));
    line_closed(rig->line, rig->now);
    rig_command(rig, 0, "power", "OFF");
    rig_run(rig, SECOND);
    assert_true(display_is_in_standby(rig->displays[0]));
    rig_run(rig, 3 * SECOND);
    assert_results(rig, 0, "power=OFF ok assumed, power=OFF offline");
    assert_false(display_is_in_standby(rig->displays[0]));
    rig_free(rig);
}

TEST(a_late_acknowledgement_of_on_is_not_credited_to_off)
{
    for (int64_t lateness = 600; lateness < 3000; lateness += 170) {
        struct rig *rig = switched_off(RIG_ONE("neovo-qx", ""), false, 0);

        rig->screens[0].is_late_with = "power";
        rig->screens[0].lateness = lateness;
        rig_command(rig, 0, "power", "ON");
        rig_run(rig, 10);
        rig->screens[0].refuses_writes = "power";
        rig_command(rig, 0, "power", "OFF");
        rig_run(rig, 10 * SECOND);
        assert_results(rig, 0, "power=ON superseded, power=OFF refused");
        assert_string_equal(rig_state(rig, 0, "power"), "ON");
        rig_free(rig);
    }
}

TEST(a_late_acknowledgement_of_a_key_is_not_credited_to_off)
{
    struct rig *rig = rig_settled(RIG_ONE("neovo-qx", ""));

    rig->screens[0].is_late_with = "key";
    rig->screens[0].lateness = 1400;
    rig->screens[0].refuses_writes = "power";
    rig_command(rig, 0, "key", "Menu");
    rig_command(rig, 0, "power", "OFF");
    rig_run(rig, 10 * SECOND);
    assert_results(rig, 0, "key=Menu timeout, power=OFF refused");
    rig_free(rig);
}

TEST(a_display_that_wakes_unacknowledged_and_then_refuses_on_is_on)
{
    struct rig *rig = switched_off(RIG_ONE("neovo-qx", ""), true, 5 * SECOND);

    rig->screens[0].refuses_on_once_on = true;
    rig_command(rig, 0, "power", "ON");
    rig_command(rig, 0, "volume", "20");
    rig_run(rig, 10 * SECOND);
    rig_command(rig, 0, "power", "ON");
    rig_run(rig, SECOND);
    assert_results(rig, 0, "power=ON ok, volume=20 ok, power=ON ok");
    rig_free(rig);
}

TEST(commands_behind_a_power_on_that_did_not_happen_fail)
{
    for (int is_refused = 0; is_refused < 2; is_refused++) {
        struct rig *rig = switched_off(RIG_ONE("neovo-qx", ""), false, 0);

        rig->screens[0].ignores_writes = true;
        rig->screens[0].refuses_writes = is_refused ? "power" : NULL;
        rig_command(rig, 0, "power", "ON");
        rig_command(rig, 0, "volume", "20");
        rig_run(rig, is_refused ? 2 * SECOND : 40 * SECOND);
        assert_results(rig, 0,
                       is_refused ? "power=ON refused, volume=20 refused"
                                  : "power=ON ok, volume=20 refused");
        assert_writes(rig, POWER_ON);
        rig_free(rig);
    }
}

TEST(on_waits_for_a_slow_off)
{
    struct rig *rig = rig_settled(RIG_ONE("neovo-qx", ""));

    rig->screens[0].effect_delay = 2 * SECOND;
    rig->screens[0].refuses_on_once_on = true;
    rig->screens[0].refuses_in_standby = true;
    rig_command(rig, 0, "power", "OFF");
    rig_run(rig, 100);
    rig_command(rig, 0, "power", "ON");
    rig_command(rig, 0, "volume", "20");
    rig_run(rig, 15 * SECOND);
    assert_results(rig, 0, "power=OFF ok, power=ON ok, volume=20 ok");
    assert_reports(rig, 0, "power", "OFF, ON");
    assert_truth(rig, 0, "volume", "20");
    rig_free(rig);
}

TEST(commands_wait_for_a_restart)
{
    struct rig *rig = rig_settled(RIG_ONE("benq-rm03a", ""));

    rig_command(rig, 0, "reboot", "PRESS");
    rig_command(rig, 0, "volume", "20");
    rig_run(rig, 2 * SECOND);
    rig->screens[0].silent_until = rig->now + 20 * SECOND;
    assert_results(rig, 0, "reboot=PRESS ok");
    rig_run(rig, 25 * SECOND);
    assert_results(rig, 0, "reboot=PRESS ok, volume=20 ok");
    assert_int_equal(rig->times_offline[0], 0);
    rig_free(rig);
}

TEST(the_stagger_counts_from_each_frame_when_the_port_opens_late)
{
    struct rig *rig = rig_settled(RIG_THREE(
        "neovo-qx", "") "groups:\n  wall: {displays: [d1, d2, d3], power_on_stagger: 2s}\n");
    int64_t last = LONG_AGO;

    rig_command_group(rig, "power", "OFF");
    rig_run(rig, MINUTE);
    rig_forget(rig);
    line_closed(rig->line, rig->now);
    rig_command_group(rig, "power", "ON");
    rig_run(rig, 5 * SECOND);
    line_opened(rig->line, rig->now);
    rig_run(rig, 5 * SECOND);
    for (size_t i = 0; i < rig->sent_count; i++) {
        if (rig->sent[i].is_write) {
            assert_true(rig->sent[i].at - last >= 2 * SECOND);
            last = rig->sent[i].at;
        }
    }
    for (size_t i = 0; i < 3; i++)
        assert_results(rig, i, "power=ON ok");
    rig_free(rig);
}

TEST(on_is_awaited_if_the_display_was_switched_off_unnoticed)
{
    struct rig *rig = rig_settled(RIG_ONE("neovo-qx", ""));

    rig_change(rig, 0, "power", "OFF");
    rig->screens[0].effect_delay = 3 * SECOND;
    rig_command(rig, 0, "power", "ON");
    rig_run(rig, 15 * SECOND);
    assert_reports(rig, 0, "power", "");
    rig_free(rig);
}

TEST(a_display_that_ignores_on_once_it_is_on_is_read_instead)
{
    struct rig *rig = switched_off(RIG_ONE("neovo-qx", ""), true, 0);

    rig_command(rig, 0, "power", "ON");
    rig_run(rig, 3 * SECOND);
    assert_results(rig, 0, "power=ON ok");
    assert_writes(rig, POWER_ON);
    rig_free(rig);
}

TEST(a_display_that_was_read_as_off_stays_off_when_it_falls_silent)
{
    struct rig *rig = switched_off(RIG_ONE("neovo-qx", ""), false, 0);

    rig->screens[0].is_dead = true;
    rig_run(rig, MINUTE);
    rig_command(rig, 0, "power", "OFF");
    rig_run(rig, 5 * SECOND);
    assert_results(rig, 0, "power=OFF ok assumed");
    rig_free(rig);
}

TEST(a_late_refusal_of_a_key_is_not_held_against_off)
{
    struct rig *rig = rig_settled(RIG_ONE("neovo-qx", ""));

    rig->screens[0].is_late_with = "key";
    rig->screens[0].lateness = 1400;
    rig->screens[0].refuses_writes = "key";
    rig->screens[0].effect_delay = 2 * SECOND;
    rig_command(rig, 0, "key", "Menu");
    rig_command(rig, 0, "power", "OFF");
    rig_run(rig, 10 * SECOND);
    assert_results(rig, 0, "key=Menu timeout, power=OFF ok");
    rig_free(rig);
}

TEST(off_waits_for_a_boot_that_reports_off_and_refuses_a_second_on)
{
    struct rig *rig = switched_off(RIG_ONE("neovo-qx", ""), false, 0);

    rig->screens[0].effect_delay = 25 * SECOND;
    rig_command(rig, 0, "power", "ON");
    rig_run(rig, SECOND);
    rig->screens[0].effect_delay = 0;
    rig->screens[0].refuses_writes = "power";
    rig_command(rig, 0, "power", "ON");
    rig_run(rig, 3 * SECOND);
    rig->screens[0].refuses_writes = NULL;
    rig_command(rig, 0, "power", "OFF");
    rig_run(rig, MINUTE);
    assert_results(rig, 0, "power=ON ok, power=ON refused, power=OFF ok");
    assert_truth(rig, 0, "power", "OFF");
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(commands_wait_for_a_display_that_takes_thirty_seconds_to_boot),
        cmocka_unit_test(a_display_that_says_on_before_it_boots_is_waited_for),
        cmocka_unit_test(
            power_on_gives_up_after_the_boot_time_and_takes_the_waiting_commands_along),
        cmocka_unit_test(off_cancels_the_wait_and_counts_as_done),
        cmocka_unit_test(a_repeated_power_on_stays_ahead_of_the_commands_that_wait_for_it),
        cmocka_unit_test(repeated_power_on_does_not_hide_a_dead_display),
        cmocka_unit_test(power_on_to_a_display_that_is_on_holds_nothing_up),
        cmocka_unit_test(an_ignored_power_write_ends_on_the_truth),
        cmocka_unit_test(wake_on_lan_opens_a_closed_port),
        cmocka_unit_test(the_standby_button_leaves_a_silent_display_off),
        cmocka_unit_test(a_booting_display_does_not_hold_up_its_neighbours),
        cmocka_unit_test(a_second_power_on_does_not_wait_for_the_first_to_work),
        cmocka_unit_test(a_display_that_refuses_while_it_starts_is_asked_again),
        cmocka_unit_test(off_waits_for_a_silent_boot_and_is_then_delivered),
        cmocka_unit_test(off_is_assumed_only_while_the_adapter_is_there),
        cmocka_unit_test(a_late_acknowledgement_of_on_is_not_credited_to_off),
        cmocka_unit_test(a_late_acknowledgement_of_a_key_is_not_credited_to_off),
        cmocka_unit_test(a_display_that_wakes_unacknowledged_and_then_refuses_on_is_on),
        cmocka_unit_test(commands_behind_a_power_on_that_did_not_happen_fail),
        cmocka_unit_test(on_waits_for_a_slow_off),
        cmocka_unit_test(commands_wait_for_a_restart),
        cmocka_unit_test(the_stagger_counts_from_each_frame_when_the_port_opens_late),
        cmocka_unit_test(on_is_awaited_if_the_display_was_switched_off_unnoticed),
        cmocka_unit_test(a_display_that_ignores_on_once_it_is_on_is_read_instead),
        cmocka_unit_test(a_display_that_was_read_as_off_stays_off_when_it_falls_silent),
        cmocka_unit_test(a_late_refusal_of_a_key_is_not_held_against_off),
        cmocka_unit_test(off_waits_for_a_boot_that_reports_off_and_refuses_a_second_on),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
