/* What is known of a display ends with the connection or the boot that it was read in, and `ok`
 * rests on what the display said. */
#include <string.h>

#include "base/array.h"
#include "tests/unit/rig.h"
#include "tests/unit/unit.h"

#define ON_TCP(model, more)                                                                        \
    RIG_DISPLAYS "  d1: {model: " model ", port: \"tcp://192.0.2.1:5000\", " more "}\n"

static void reconnect(struct rig *rig)
{
    line_closed(rig->line, rig->now);
    line_opened(rig->line, rig->now);
}

TEST(after_a_new_connection_the_model_is_read_before_a_write)
{
    struct rig *rig = rig_settled(ON_TCP("neovo-nsd", ""));

    rig_change(rig, 0, "model", "QX-55");
    reconnect(rig);
    rig_command(rig, 0, "volume", "31");
    rig_run(rig, 5 * SECOND);
    assert_results(rig, 0, "volume=31 refused");
    assert_writes(rig, "");
    rig_free(rig);
}

TEST(everything_is_read_again_only_if_the_identity_differs)
{
    struct rig *rig = rig_settled(ON_TCP("samsung-mdc", ""));

    rig_change(rig, 0, "contrast", "11");
    reconnect(rig);
    rig_run(rig, 20 * SECOND);
    assert_int_equal(rig_count(rig, 0, "model"), 1);
    assert_int_equal(rig_count(rig, 0, "contrast"), 0);
    rig_change(rig, 0, "serial_number", "OTHER");
    reconnect(rig);
    rig_run(rig, 20 * SECOND);
    assert_string_equal(rig_state(rig, 0, "contrast"), "11");
    rig_free(rig);
}

TEST(a_display_whose_connections_end_routinely_is_checked_at_intervals)
{
    struct rig *rig = rig_settled(ON_TCP("neovo-nsd", ""));

    for (int i = 0; i < 100; i++) {
        reconnect(rig);
        rig_run(rig, SECOND);
    }
    assert_in_range(rig_count(rig, 0, "model"), 5, 8);

    /* The display that takes its place keeps its connection. */
    rig_change(rig, 0, "model", "QX-55");
    reconnect(rig);
    rig_run(rig, 35 * SECOND);
    assert_string_equal(rig_state(rig, 0, "model"), "QX-55");
    rig_free(rig);
}

TEST(a_write_that_a_rival_misreads_waits_for_a_name_that_is_kept_back)
{
    for (int64_t refusal = 6 * SECOND; refusal <= 30 * SECOND; refusal += 12 * SECOND) {
        struct rig *rig = rig_new(RIG_ONE("neovo-nsd", ""));

        rig_change(rig, 0, "model", "QX-55");
        rig->screens[0].refuses = "model";
        rig_run(rig, SECOND);
        if (refusal < 10 * SECOND)
            rig_command(rig, 0, "remote_lock", rig_truth(rig, 0, "remote_lock").text);
        rig_run(rig, refusal - SECOND);
        rig->screens[0].refuses = NULL;
        rig_run(rig, 2500);
        if (refusal >= 10 * SECOND)
            rig_command(rig, 0, "remote_lock", rig_truth(rig, 0, "remote_lock").text);
        rig_run(rig, 10 * SECOND);
        assert_non_null(strstr(rig_results(rig, 0).text, "refused"));
        assert_writes(rig, "");
        rig_free(rig);
    }
}

TEST(power_reaches_the_right_display_when_it_returns_in_standby)
{
    struct rig *rig = rig_new(ON_TCP("neovo-nsd", ""));

    rig_change(rig, 0, "model", "QX-55");
    rig_run(rig, 20 * SECOND);
    rig_change(rig, 0, "model", "NSD-5501Q");
    rig_change(rig, 0, "power", "OFF");
    rig->screens[0].refuses_in_standby = true;
    reconnect(rig);
    rig_run(rig, 20 * SECOND);
    rig_command(rig, 0, "power", "ON");
    rig_command(rig, 0, "volume", "31");
    rig_run(rig, 20 * SECOND);
    assert_results(rig, 0, "power=ON ok, volume=31 ok");
    rig_free(rig);
}

TEST(everything_is_read_again_after_a_restart)
{
    struct rig *rig = rig_settled(RIG_ONE("samsung-mdc", ""));

    rig_command(rig, 0, "picture_mute", "ON");
    rig_command(rig, 0, "reboot", "PRESS");
    rig_run(rig, 2 * SECOND);
    rig->screens[0].silent_until = rig->now + 15 * SECOND;
    rig_change(rig, 0, "picture_mute", "OFF");
    rig_run(rig, 40 * SECOND);
    assert_string_equal(rig_state(rig, 0, "picture_mute"), "OFF");
    rig_free(rig);
}

static struct rig *silent_in_standby(const char *config)
{
    struct rig *rig = rig_settled(config);

    rig->screens[0].is_silent_in_standby = true;
    rig_command(rig, 0, "power", "OFF");
    rig_run(rig, MINUTE);
    assert_true(display_is_in_standby(rig->displays[0]));
    rig_forget(rig);
    return rig;
}

TEST(a_display_that_stays_silent_when_switched_on_is_not_in_standby_until_it_answers)
{
    struct rig *rig = silent_in_standby(RIG_ONE("neovo-qx", ""));

    rig->screens[0].is_dead = true;
    rig_command(rig, 0, "power", "ON");
    rig_run(rig, HOUR);
    assert_false(display_is_in_standby(rig->displays[0]));
    assert_non_null(strstr(display_offline_reason(rig->displays[0]), "no answer"));
    rig->screens[0].is_dead = rig->screens[0].is_silent_in_standby = false;
    rig_run(rig, 15 * SECOND);
    assert_true(display_is_in_standby(rig->displays[0]));
    rig_free(rig);
}

TEST(off_is_not_assumed_when_something_says_why_the_display_cannot_be_reached)
{
    for (int is_from_display = 0; is_from_display < 2; is_from_display++) {
        struct rig *rig = silent_in_standby(ON_TCP("neovo-qx", ""));

        line_closed(rig->line, rig->now);
        line_set_obstacle(rig->line, "the cause", is_from_display);
        rig_command(rig, 0, "power", "OFF");
        rig_run(rig, 10 * SECOND);
        assert_results(rig, 0, "power=OFF offline");
        assert_string_equal(rig->message.text, "the cause");
        assert_string_equal(rig_state(rig, 0, "power"), is_from_display ? "None" : "OFF");
        rig_free(rig);
    }
}

TEST(bytes_that_are_no_frame_are_not_reported_as_silence)
{
    struct rig *rig = rig_settled(RIG_ONE("neovo-qx", ""));

    rig->screens[0].is_dead = true;
    rig_command(rig, 0, "power", "OFF");
    for (int i = 0; i < 100; i++) {
        rig_inject(rig, (struct bytes){(const uint8_t *)"\xFE\x7E", 2}, 10);
        rig_run(rig, 100);
    }
    assert_results(rig, 0, "power=OFF timeout");
    assert_non_null(strstr(rig->message.text, "baud rate"));
    assert_non_null(strstr(display_offline_reason(rig->displays[0]), "baud rate"));
    rig_free(rig);
}

TEST(a_step_starts_from_a_zero_that_the_remote_has_just_set)
{
    struct rig *rig = rig_settled(ON_TCP("sony-bravia-serial", ""));

    rig_command(rig, 0, "volume", "40");
    rig_run(rig, 10 * SECOND);
    rig_change(rig, 0, "volume", "0");
    rig_command(rig, 0, "volume", "UP");
    rig_run(rig, 10 * SECOND);
    assert_truth(rig, 0, "volume", "1");
    rig_free(rig);
}

TEST(a_late_report_of_off_does_not_acknowledge_an_on)
{
    for (int64_t wait = 0; wait < 12 * SECOND; wait += 700) {
        struct rig *rig = rig_settled(ON_TCP("sony-bravia-ip", ""));

        rig_change(rig, 0, "power", "OFF");
        rig_run(rig, 20 * SECOND);
        rig->screens[0].reply_delay = 2800;
        rig->screens[0].refuses_writes = "power";
        rig_run(rig, wait);
        rig_command(rig, 0, "power", "ON");
        rig_run(rig, 2 * MINUTE);
        assert_int_equal(rig->result_count, 1);
        assert_null(strstr(rig_results(rig, 0).text, "ok"));
        rig_free(rig);
    }
}

TEST(a_stored_value_does_not_confirm_a_broadcast)
{
    struct rig *rig = rig_settled(
        RIG_THREE("neovo-qx", "") "groups:\n  all: {displays: [d1, d2, d3], broadcast: true}\n");

    rig_command_group(rig, "input", "VGA");
    rig_run(rig, 20 * SECOND);
    rig_change(rig, 1, "power", "OFF");
    rig->screens[1].refuses_in_standby = true;
    rig_run(rig, 10 * SECOND);
    rig_forget(rig);
    rig_command_group(rig, "input", "VGA");
    rig_run(rig, 20 * SECOND);
    assert_results(rig, 0, "input=VGA ok");
    assert_results(rig, 1, "input=VGA refused");
    rig_free(rig);
}

TEST(a_value_is_refused_if_its_message_names_an_input_that_the_display_lacks)
{
    struct rig *rig = rig_settled(RIG_ONE("samsung-mdc", ""));
    const struct command message[] = {
        {.setting = "input", .value = "Nowhere"},
        {.setting = "backlight", .value = "10", .follows = true},
        {.setting = "power", .value = "ON", .follows = true},
        {.setting = "backlight", .value = "11"},
    };

    for (size_t i = 0; i < ARRAY_LENGTH(message); i++)
        display_command(rig->displays[0], &message[i], rig->now);
    rig_run(rig, 10 * SECOND);
    assert_results(
        rig, 0, "input=Nowhere invalid_value, backlight=10 refused, power=ON ok, backlight=11 ok");
    rig_free(rig);
}

TEST(two_displays_with_one_address_give_no_wrong_value)
{
    for (int64_t delay = 3; delay < 200; delay += 45) {
        struct rig *rig = rig_new(RIG_ONE("lg-signage", ""));

        rig->screens[0].twin_delay = delay;
        rig_change(rig, 0, "backlight", "11");
        rig_change(rig, 0, "contrast", "77");
        rig_run(rig, 2 * MINUTE);
        for (size_t i = 0; i < rig->report_count; i++) {
            const struct report *report = &rig->reports[i];

            if (!report->setting->is_clock)
                assert_string_equal(report->value.text,
                                    rig_truth(rig, 0, report->setting->name).text);
        }
        assert_reports(rig, 0, "contrast", "77");
        rig_free(rig);
    }
}

TEST(a_write_that_was_prepared_on_the_old_connection_is_prepared_again)
{
    struct rig *rig = rig_settled(ON_TCP("neovo-nsd", "gap: 200ms"));

    rig_run(rig, MINUTE);
    rig_forget(rig);
    rig_command(rig, 0, "contrast", "31");
    while (!rig_count(rig, 0, "contrast"))
        rig_run(rig, 10);
    rig_run(rig, 100);
    rig_change(rig, 0, "model", "QX-55");
    reconnect(rig);
    rig_run(rig, 5 * SECOND);
    assert_results(rig, 0, "contrast=31 refused");
    assert_writes(rig, "");
    rig_free(rig);
}

TEST(the_reason_for_being_offline_follows_its_cause)
{
    struct rig *rig = silent_in_standby(RIG_ONE("neovo-qx", ""));

    line_closed(rig->line, rig->now);
    line_set_obstacle(rig->line, "the adapter is gone", false);
    rig_run(rig, 10 * SECOND);
    assert_string_equal(display_offline_reason(rig->displays[0]),
                        "offline, because the adapter is gone");
    rig_command(rig, 0, "power", "ON");
    rig_run(rig, 2 * MINUTE);
    line_opened(rig->line, rig->now);
    rig_run(rig, 20 * SECOND);
    assert_non_null(strstr(display_offline_reason(rig->displays[0]), "no answer"));
    rig_free(rig);
}

TEST(on_does_not_wait_for_a_display_that_rejects_the_password)
{
    struct rig *rig = rig_settled(ON_TCP("pjlink", ""));

    line_closed(rig->line, rig->now);
    line_set_obstacle(rig->line, "the password is wrong", true);
    rig_command(rig, 0, "power", "ON");
    rig_command(rig, 0, "mute", "ON");
    rig_run(rig, 4 * SECOND);
    assert_results(rig, 0, "power=ON offline, mute=ON offline");
    assert_string_equal(rig->message.text, "the password is wrong");
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(after_a_new_connection_the_model_is_read_before_a_write),
        cmocka_unit_test(everything_is_read_again_only_if_the_identity_differs),
        cmocka_unit_test(a_display_whose_connections_end_routinely_is_checked_at_intervals),
        cmocka_unit_test(a_write_that_a_rival_misreads_waits_for_a_name_that_is_kept_back),
        cmocka_unit_test(power_reaches_the_right_display_when_it_returns_in_standby),
        cmocka_unit_test(everything_is_read_again_after_a_restart),
        cmocka_unit_test(
            a_display_that_stays_silent_when_switched_on_is_not_in_standby_until_it_answers),
        cmocka_unit_test(off_is_not_assumed_when_something_says_why_the_display_cannot_be_reached),
        cmocka_unit_test(bytes_that_are_no_frame_are_not_reported_as_silence),
        cmocka_unit_test(a_step_starts_from_a_zero_that_the_remote_has_just_set),
        cmocka_unit_test(a_late_report_of_off_does_not_acknowledge_an_on),
        cmocka_unit_test(a_stored_value_does_not_confirm_a_broadcast),
        cmocka_unit_test(a_value_is_refused_if_its_message_names_an_input_that_the_display_lacks),
        cmocka_unit_test(two_displays_with_one_address_give_no_wrong_value),
        cmocka_unit_test(a_write_that_was_prepared_on_the_old_connection_is_prepared_again),
        cmocka_unit_test(the_reason_for_being_offline_follows_its_cause),
        cmocka_unit_test(on_does_not_wait_for_a_display_that_rejects_the_password),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
