/* Groups, in simulated time. Frames are worked out from the manuals. */
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "tests/unit/rig.h"
#include "tests/unit/unit.h"

#define GROUP(members, more) "groups:\n  wall: {displays: [" members "], " more "}\n"
#define WALL(model, more) RIG_THREE(model, "") GROUP("d1, d2, d3", more)

static struct value group_state(const struct rig *rig, const char *name)
{
    struct value value;

    assert_true(group_value(rig->group, rig_setting(rig, 0, name), &value));
    return value;
}

static size_t count_broadcasts(const struct rig *rig)
{
    size_t count = 0;

    for (size_t i = 0; i < rig->sent_count; i++)
        count += rig->sent[i].address == 0;
    return count;
}

TEST(members_that_are_dead_or_lack_the_setting_hold_up_nobody)
{
    struct rig *rig = rig_settled(RIG_ONE("neovo-qx", "") RIG_DISPLAY(2, "neovo-pd", "")
                                      RIG_DISPLAY(3, "neovo-qx", "") GROUP("d1, d2, d3", ""));

    rig->screens[0].is_dead = true;
    rig_run(rig, 24 * SECOND);
    rig_command_group(rig, "mute", "ON");
    rig_run(rig, 2 * RIG_EXCHANGE + 1);
    assert_results(rig, 1, "mute=ON unknown_setting");
    assert_results(rig, 2, "mute=ON ok");
    rig_run(rig, 2 * SECOND);
    assert_results(rig, 0, "mute=ON offline");
    rig_free(rig);
}

TEST(the_state_is_the_common_value_and_power_is_on_if_any_is)
{
    struct rig *rig = rig_settled(WALL("neovo-qx", ""));

    rig_command_group(rig, "volume", "20");
    rig_run(rig, SECOND);
    assert_string_equal(group_state(rig, "volume").text, "20");
    rig_command(rig, 1, "volume", "21");
    rig_command(rig, 0, "power", "OFF");
    rig_run(rig, SECOND);
    assert_string_equal(group_state(rig, "volume").text, "");
    assert_string_equal(group_state(rig, "power").text, "ON");
    rig_command_group(rig, "power", "TOGGLE");
    rig_run(rig, SECOND);
    assert_string_equal(group_state(rig, "power").text, "OFF");
    rig_free(rig);
}

TEST(resets_are_refused)
{
    struct rig *rig = rig_settled(RIG_ONE("neovo-qx", "allow_reset: true") GROUP("d1", ""));

    rig_command_group(rig, "factory_reset", "PRESS");
    rig_run(rig, SECOND);
    assert_results(rig, 0, "factory_reset=PRESS refused");
    assert_writes(rig, "");
    rig_free(rig);
}

TEST(a_broadcast_is_one_frame_and_the_read_back_decides)
{
    struct rig *rig = rig_settled(WALL("neovo-qx", "broadcast: true"));

    rig->screens[1].ignores_writes = true;
    rig_command_group(rig, "volume", "20");
    rig_command_group(rig, "input", "VGA");
    rig_run(rig, 10 * SECOND);
    assert_writes(rig, "A6 00 00 00 00 04 01 44 14 F3, A6 00 00 00 00 07 01 AC 20 00 00 00 2C");
    assert_results(rig, 0, "volume=20 ok, input=VGA ok");
    assert_results(rig, 1, "volume=20 refused, input=VGA refused");
    assert_results(rig, 2, "volume=20 ok, input=VGA ok");
    assert_reports(rig, 1, "volume", "");
    assert_reports(rig, 2, "volume", "20");
    rig_free(rig);
}

TEST(a_wall_is_switched_on_by_broadcast_and_waited_for)
{
    struct rig *rig = rig_settled(WALL("neovo-pd", "broadcast: true"));

    rig_command_group(rig, "power", "OFF");
    rig_run(rig, MINUTE);
    rig->screens[2].boot_time = 20 * SECOND;
    rig_command_group(rig, "power", "ON");
    rig_run(rig, MINUTE);
    assert_int_equal(count_broadcasts(rig), 2);
    for (size_t i = 0; i < 3; i++) {
        assert_results(rig, i, "power=OFF ok, power=ON ok");
        assert_reports(rig, i, "power", "OFF, ON");
    }
    rig_free(rig);
}

TEST(members_are_addressed_where_a_broadcast_would_do_harm)
{
    static const struct {
        const char *config, *setting, *value;
    } cases[] = {
        {WALL("neovo-pd", "broadcast: true"), "volume", "20"},
        {WALL("neovo-qx", "broadcast: true"), "key", "Menu"},
        {WALL("neovo-qx", "broadcast: true, power_on_stagger: 1s"), "power", "ON"},
        {RIG_THREE("neovo-qx", "") GROUP("d1, d2", "broadcast: true"), "volume", "20"},
        {RIG_ONE("neovo-qx", "") RIG_DISPLAY(2, "neovo-qx", "read_only: true")
             GROUP("d1, d2", "broadcast: true"),
         "volume", "20"},
        {RIG_ONE("neovo-qx", "") RIG_DISPLAY(2, "neovo-pd", "") GROUP("d1, d2", "broadcast: true"),
         "input", "VGA"},
        {RIG_ONE("neovo-pd", "") RIG_DISPLAY(2, "neovo-qx", "") GROUP("d1, d2", "broadcast: true"),
         "language", "German"},
    };

    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct rig *rig = rig_settled(cases[i].config);
        char expected[64];

        rig_command_group(rig, cases[i].setting, cases[i].value);
        rig_run(rig, 5 * SECOND);
        text_format(expected, sizeof expected, "%s=%s ok", cases[i].setting, cases[i].value);
        assert_results(rig, 0, expected);
        assert_int_equal(count_broadcasts(rig), 0);
        rig_free(rig);
    }
}

TEST(a_newer_command_to_one_member_calls_the_broadcast_off)
{
    struct rig *rig = rig_settled(WALL("neovo-qx", "broadcast: true"));

    rig_command_group(rig, "volume", "20");
    rig_command(rig, 1, "volume", "5");
    rig_run(rig, SECOND);
    assert_int_equal(count_broadcasts(rig), 0);
    assert_truth(rig, 0, "volume", "20");
    assert_truth(rig, 1, "volume", "5");
    rig_free(rig);
}

TEST(power_on_is_staggered_and_off_cancels_the_rest)
{
    struct rig *rig = rig_settled(WALL("neovo-qx", "power_on_stagger: 60s"));

    rig_command_group(rig, "power", "OFF");
    rig_run(rig, MINUTE);
    rig_forget(rig);
    rig_command_group(rig, "power", "ON");
    rig_command_group(rig, "volume", "20");
    rig_run(rig, 30 * SECOND);
    rig_command_group(rig, "power", "ON");
    rig_run(rig, 29 * SECOND);
    assert_truth(rig, 0, "power", "ON");
    assert_truth(rig, 1, "power", "OFF");
    rig_run(rig, 4 * SECOND);
    assert_results(rig, 1, "power=ON superseded, power=ON ok, volume=20 ok");
    rig_command_group(rig, "power", "OFF");
    rig_run(rig, HOUR);
    assert_results(rig, 2,
                   "power=ON superseded, volume=20 offline, power=ON superseded, power=OFF ok");
    assert_reports(rig, 2, "power", "");
    rig_free(rig);
}

TEST(off_to_a_silent_member_calls_a_broadcast_power_on_off)
{
    struct rig *rig = rig_settled(WALL("neovo-qx", "broadcast: true"));

    rig->screens[2].is_silent_in_standby = true;
    rig_command(rig, 2, "power", "OFF");
    rig_run(rig, MINUTE);
    for (size_t i = 0; i < 20; i++)
        rig_command(rig, 0, "key", "Menu");
    rig_command_group(rig, "power", "ON");
    rig_run(rig, 100);
    rig_command(rig, 2, "power", "OFF");
    rig_run(rig, MINUTE);
    assert_int_equal(count_broadcasts(rig), 0);
    assert_truth(rig, 2, "power", "OFF");
    rig_free(rig);
}

TEST(off_does_not_wait_for_the_stagger)
{
    struct rig *rig = rig_settled(WALL("neovo-qx", "power_on_stagger: 20s"));

    rig_command_group(rig, "power", "OFF");
    rig_command_group(rig, "power", "ON");
    rig_command_group(rig, "volume", "20");
    rig_run(rig, SECOND);
    rig_command_group(rig, "power", "OFF");
    rig_run(rig, SECOND);
    assert_truth(rig, 2, "power", "OFF");
    rig_free(rig);
}

TEST(nine_that_boot_on_one_line_are_all_waited_for)
{
    static const char *const configs[] = {
        RIG_NINE("neovo-qx", "") GROUP("d1, d2, d3, d4, d5, d6, d7, d8, d9", ""),
        RIG_NINE("neovo-qx", "timeout: 2s") GROUP("d1, d2, d3, d4, d5, d6, d7, d8, d9", ""),
    };

    for (size_t i = 0; i < ARRAY_LENGTH(configs); i++) {
        struct rig *rig = rig_settled(configs[i]);

        for (size_t j = 0; j < 9; j++) {
            rig->screens[j].is_silent_in_standby = true;
            rig->screens[j].boot_time = 30 * SECOND;
        }
        rig_command_group(rig, "power", "OFF");
        rig_run(rig, 5 * MINUTE);
        rig_forget(rig);
        rig_command_group(rig, "power", "ON");
        rig_command_group(rig, "volume", "20");
        rig_run(rig, 2 * MINUTE);
        for (size_t j = 0; j < 9; j++)
            assert_results(rig, j, "power=ON ok, volume=20 ok");
        rig_free(rig);
    }
}

TEST(a_member_that_sleeps_through_a_broadcast_is_switched_on_by_address)
{
    struct rig *rig = rig_settled(WALL("neovo-qx", "broadcast: true"));

    rig_command_group(rig, "power", "OFF");
    rig_run(rig, MINUTE);
    rig_forget(rig);
    rig->screens[2].silent_until = rig->now + 3 * SECOND;
    rig_command_group(rig, "power", "ON");
    rig_run(rig, MINUTE);
    assert_int_equal(count_broadcasts(rig), 1);
    for (size_t i = 0; i < 3; i++) {
        assert_results(rig, i, "power=ON ok");
        assert_truth(rig, i, "power", "ON");
    }
    rig_free(rig);
}

TEST(a_member_that_falls_silent_does_not_count_as_having_followed_a_broadcast)
{
    struct rig *rig = rig_settled(WALL("neovo-qx", "broadcast: true"));

    rig->screens[1].ignores = "volume";
    rig_command_group(rig, "volume", "20");
    rig_run(rig, 10 * SECOND);
    assert_int_equal(count_broadcasts(rig), 1);
    assert_results(rig, 0, "volume=20 ok");
    assert_results(rig, 1, "volume=20 timeout");
    assert_results(rig, 2, "volume=20 ok");
    rig_free(rig);
}

TEST(a_broadcast_does_not_wait_long_for_a_member_that_is_busy)
{
    struct rig *rig = rig_settled(WALL("neovo-qx", "broadcast: true"));

    for (size_t i = 0; i < 200; i++)
        rig_command(rig, 0, "key", "Menu");
    rig_command_group(rig, "volume", "20");
    rig_run(rig, 3 * SECOND);
    assert_results(rig, 1, "volume=20 ok");
    assert_string_not_equal(rig_truth(rig, 0, "volume").text, "20");
    rig_run(rig, 10 * SECOND);
    assert_truth(rig, 0, "volume", "20");
    assert_int_equal(count_broadcasts(rig), 0);
    rig_free(rig);
}

TEST(a_toggle_inverts_what_is_waiting_and_needs_a_common_value)
{
    struct rig *rig = rig_settled(WALL("neovo-qx", ""));

    rig_command_group(rig, "mute", "OFF");
    rig_run(rig, SECOND);
    rig_command_group(rig, "mute", "TOGGLE");
    rig_command_group(rig, "mute", "TOGGLE");
    rig_run(rig, SECOND);
    assert_string_equal(group_state(rig, "mute").text, "OFF");

    rig_command(rig, 1, "mute", "ON");
    rig_run(rig, SECOND);
    rig_forget(rig);
    rig_command_group(rig, "mute", "TOGGLE");
    rig_run(rig, SECOND);
    assert_results(rig, 0, "mute=TOGGLE invalid_value");
    assert_writes(rig, "");
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(members_that_are_dead_or_lack_the_setting_hold_up_nobody),
        cmocka_unit_test(the_state_is_the_common_value_and_power_is_on_if_any_is),
        cmocka_unit_test(resets_are_refused),
        cmocka_unit_test(a_broadcast_is_one_frame_and_the_read_back_decides),
        cmocka_unit_test(a_wall_is_switched_on_by_broadcast_and_waited_for),
        cmocka_unit_test(members_are_addressed_where_a_broadcast_would_do_harm),
        cmocka_unit_test(a_newer_command_to_one_member_calls_the_broadcast_off),
        cmocka_unit_test(power_on_is_staggered_and_off_cancels_the_rest),
        cmocka_unit_test(off_to_a_silent_member_calls_a_broadcast_power_on_off),
        cmocka_unit_test(off_does_not_wait_for_the_stagger),
        cmocka_unit_test(nine_that_boot_on_one_line_are_all_waited_for),
        cmocka_unit_test(a_member_that_sleeps_through_a_broadcast_is_switched_on_by_address),
        cmocka_unit_test(a_member_that_falls_silent_does_not_count_as_having_followed_a_broadcast),
        cmocka_unit_test(a_broadcast_does_not_wait_long_for_a_member_that_is_busy),
        cmocka_unit_test(a_toggle_inverts_what_is_waiting_and_needs_a_common_value),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
