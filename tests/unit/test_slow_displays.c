/* Slow is not broken, and nothing else on a line starves its status. */
#include <string.h>

#include "tests/unit/rig.h"
#include "tests/unit/unit.h"

#define PROJECTOR RIG_DISPLAYS "  d1: {model: pjlink, port: \"tcp://192.0.2.1\"}\n"

/* Changes the input at the screen, and returns how long it takes to show. */
static int64_t time_change(struct rig *rig, size_t display)
{
    const char *input =
        strcmp(rig_truth(rig, display, "input").text, "HDMI 2") ? "HDMI 2" : "HDMI 1";
    const int64_t start = rig->now;

    rig_change(rig, display, "input", input);
    while (strcmp(rig_state(rig, display, "input"), input) != 0 && rig->now - start < 5 * MINUTE)
        rig_run(rig, 50);
    return rig->now - start;
}

/* How long the status of every display takes to read. */
static int64_t time_round(const struct rig *rig)
{
    const struct profile *profile = rig->config->displays[0].exposed.profile;
    int64_t count = 0;

    for (size_t i = 0; i < profile->operation_count; i++)
        count += profile->operations[i].poll == POLL_STATUS;
    return count * (int64_t)rig->config->display_count * (RIG_EXCHANGE + profile->gap);
}

TEST(status_keeps_its_turns_in_the_first_minutes_of_a_chain_and_when_mains_returns)
{
    struct rig *rig = rig_new(RIG_NINE("philips-sicp", ""));

    rig_run(rig, 12 * SECOND);
    for (size_t i = 0; i < RIG_DISPLAYS_MAX; i++)
        assert_in_range(time_change(rig, i), 0, 2 * time_round(rig));
    for (size_t i = 0; i < RIG_DISPLAYS_MAX; i++)
        rig->screens[i].silent_until = rig->now + MINUTE;
    rig_run(rig, MINUTE + 20 * SECOND);
    for (size_t i = 0; i < RIG_DISPLAYS_MAX; i++)
        assert_in_range(time_change(rig, i), 0, 2 * time_round(rig));
    rig_free(rig);
}

TEST(status_keeps_its_turns_among_reads_that_are_ignored)
{
    struct rig *rig = rig_new(RIG_ONE("lg-signage", ""));

    rig->screens[0].has_only_status = true;
    for (int i = 0; i < 12; i++) {
        if (i == 6)
            display_refresh(rig->displays[0], NULL, rig->now);
        rig_run(rig, 3 * SECOND);
        assert_in_range(time_change(rig, 0), 0, 10 * SECOND);
    }
    assert_int_equal(rig->times_offline[0], 0);
    rig_free(rig);
}

TEST(a_get_of_everything_is_answered_steadily_by_a_display_that_ignores_most)
{
    struct rig *rig = rig_new(RIG_ONE("lg-signage", ""));

    rig->screens[0].has_only_status = true;
    display_refresh(rig->displays[0], NULL, rig->now);
    for (int i = 0; i < 6; i++) {
        rig_forget(rig);
        rig_run(rig, 10 * SECOND);
        assert_true(rig->report_count > 0);
    }
    rig_free(rig);
}

TEST(status_keeps_its_turns_while_every_display_is_flooded_with_commands)
{
    struct rig *rig = rig_settled(RIG_NINE("philips-sicp", "poll: {status: 1s}"));
    const int64_t round = time_round(rig);
    int64_t shown_at = NEVER;

    rig_run(rig, MINUTE);

    const int64_t changed_at = rig->now + 5 * SECOND;

    while (shown_at == NEVER && rig->now < changed_at + MINUTE) {
        for (size_t i = 0; i < RIG_DISPLAYS_MAX; i++)
            rig_command(rig, i, "picture_mute", "OFF");
        if (rig->now == changed_at)
            rig_change(rig, 4, "power", "OFF");
        rig_run(rig, 100);
        if (strcmp(rig_state(rig, 4, "power"), "OFF") == 0)
            shown_at = rig->now;
    }
    assert_in_range(shown_at - changed_at, 0, 2 * later(round, SECOND));
    rig_free(rig);
}

TEST(a_full_line_counts_as_busy_with_its_gaps_and_pauses)
{
    struct rig *rig = rig_new(RIG_THREE("philips-sicp", "gap: 100ms"));

    rig_run(rig, 10 * SECOND);
    assert_in_range(line_health(rig->line).busy_time, 9800, 10200);
    rig_free(rig);

    rig = rig_settled(RIG_ONE("nec-multisync", ""));

    const int64_t before = line_health(rig->line).busy_time;

    rig_command(rig, 0, "input", "HDMI 2");
    rig_run(rig, 11 * SECOND);
    assert_in_range(line_health(rig->line).busy_time - before, 10 * SECOND, 11 * SECOND + 200);
    rig_free(rig);
}

TEST(power_overtakes_commands_that_the_display_keeps_putting_off)
{
    struct rig *rig = rig_settled(PROJECTOR);

    rig->screens[0].puts_off_until = NEVER;
    rig_command(rig, 0, "input", "Digital 2");
    rig_command(rig, 0, "mute", "ON");
    rig_command(rig, 0, "freeze", "ON");
    rig_command(rig, 0, "power", "OFF");
    rig_run(rig, 4 * SECOND);
    assert_non_null(strstr(rig_results(rig, 0).text, "power=OFF ok"));
    rig_run(rig, MINUTE);
    assert_int_equal(rig->result_count, 4);
    rig_free(rig);
}

TEST(a_scene_is_delivered_to_a_projector_that_says_not_now_after_power_on)
{
    struct rig *rig = rig_settled(PROJECTOR);

    rig_change(rig, 0, "power", "OFF");
    rig_run(rig, MINUTE);
    rig->screens[0].puts_off_until = rig->now + 11 * SECOND;
    rig_command(rig, 0, "power", "ON");
    rig_command(rig, 0, "input", "Digital 2");
    rig_command(rig, 0, "mute", "ON");
    rig_run(rig, 30 * SECOND);
    assert_results(rig, 0, "power=ON ok, input=Digital 2 ok, mute=ON ok");
    rig_free(rig);
}

TEST(a_projector_that_is_busy_after_a_change_of_input_keeps_its_input)
{
    struct rig *rig = rig_settled(PROJECTOR);

    rig_command(rig, 0, "input", "Digital 2");
    rig_run(rig, 10);
    rig->screens[0].puts_off_until = rig->now + 7 * SECOND;
    rig_command(rig, 0, "mute", "ON");
    rig_run(rig, 13 * SECOND);
    assert_reports(rig, 0, "input", "Digital 2");
    assert_results(rig, 0, "input=Digital 2 ok, mute=ON ok");
    rig_free(rig);
}

TEST(a_key_that_is_put_off_is_not_sent_again)
{
    struct rig *rig = rig_settled(PROJECTOR);

    rig->screens[0].puts_off_until = NEVER;
    rig_command(rig, 0, "volume_up", "PRESS");
    rig_run(rig, 20 * SECOND);
    assert_results(rig, 0, "volume_up=PRESS refused");
    assert_int_equal(rig_count(rig, 0, "volume_up"), 1);
    rig_free(rig);
}

TEST(a_key_is_not_sent_again_to_a_projector_that_went_off_just_after_it_came_on)
{
    struct rig *rig = rig_settled(PROJECTOR);

    rig_command(rig, 0, "power", "OFF");
    rig_run(rig, MINUTE);
    rig_command(rig, 0, "power", "ON");
    rig_run(rig, 4 * SECOND);
    rig->screens[0].puts_off_until = NEVER;
    rig_command(rig, 0, "power", "OFF");
    rig_command(rig, 0, "volume_up", "PRESS");
    rig_run(rig, 20 * SECOND);
    assert_int_equal(rig_count(rig, 0, "volume_up"), 1);
    rig_free(rig);
}

TEST(a_display_whose_replies_all_take_seconds_is_soon_named_as_slow)
{
    for (int is_in_turn = 0; is_in_turn < 2; is_in_turn++) {
        struct rig *rig = rig_new(RIG_ONE("neovo-nsd", ""));

        rig->screens[0].reply_delay = 3000;
        rig->screens[0].is_one_at_a_time = is_in_turn;
        rig_run(rig, 15 * SECOND);
        assert_true(display_advised_timeout(rig->displays[0]) >= 4);
        rig_run(rig, 5 * MINUTE);
        assert_in_range(rig->times_offline[0], 0, 1);
        rig_free(rig);
    }
}

TEST(a_read_that_selects_its_sensor_does_not_hold_up_writes_after_a_late_reply)
{
    struct rig *rig = rig_new(RIG_ONE("nec-multisync", "timeout: 100ms, gap: 0ms"));

    rig_run(rig, 20 * SECOND);
    for (int i = 0; i < 3; i++) {
        rig->screens[0].is_late_with = "volume";
        rig->screens[0].lateness = 250;
        rig_command(rig, 0, "volume", "18");
        rig_run(rig, 400);
        display_refresh(rig->displays[0], rig_setting(rig, 0, "temperature"), rig->now);
        rig_run(rig, 5 * SECOND);
    }
    assert_true(display_advised_timeout(rig->displays[0]) > 0);
    assert_results(rig, 0, "volume=18 ok, volume=18 ok, volume=18 ok");
    rig_free(rig);
}

TEST(on_to_a_display_that_is_on_delays_nothing)
{
    struct rig *rig = rig_settled(RIG_ONE("nec-multisync", ""));

    rig_command(rig, 0, "power", "ON");
    rig_command(rig, 0, "volume", "31");
    rig_run(rig, 4 * SECOND);
    assert_results(rig, 0, "power=ON ok, volume=31 ok");
    rig_free(rig);
}

TEST(a_samsung_that_answers_only_its_read_of_power_in_standby_is_off)
{
    for (int is_silent = 0; is_silent < 2; is_silent++) {
        struct rig *rig = rig_new(RIG_ONE("samsung-mdc", ""));

        rig_change(rig, 0, "power", "OFF");
        rig->screens[0].standby_code = 0x11;
        rig->screens[0].ignores_other_codes = is_silent;
        rig_run(rig, 5 * MINUTE);
        assert_reports(rig, 0, "power", "OFF");
        assert_int_equal(rig->times_offline[0], 0);

        bool was_sent = false;

        for (size_t i = 0; i < rig->sent_count; i++)
            was_sent |= strcmp(rig->sent[i].hex, "AA 11 01 00 12") == 0;
        assert_true(was_sent);
        rig_change(rig, 0, "power", "ON");
        rig_run(rig, 10 * SECOND);
        assert_reports(rig, 0, "power", "OFF, ON");
        assert_string_equal(rig_state(rig, 0, "volume"), rig_truth(rig, 0, "volume").text);
        rig_free(rig);
    }
}

TEST(a_write_that_only_goes_unconfirmed_does_not_blame_the_cable)
{
    struct rig *rig = rig_settled(RIG_ONE("lg-signage", ""));

    rig->screens[0].ignores = "volume";
    rig_command(rig, 0, "volume", "90");
    rig_run(rig, 20 * SECOND);
    assert_results(rig, 0, "volume=90 timeout");
    assert_non_null(strstr(rig->message.text, "another value"));
    rig_free(rig);
}

TEST(a_read_of_several_requests_ends_although_status_is_always_due)
{
    struct rig *rig = rig_new(RIG_ONE("nec-multisync", "poll: {status: 100ms}"));

    rig_run(rig, 5 * MINUTE);
    assert_string_equal(rig_state(rig, 0, "temperature"), rig_truth(rig, 0, "temperature").text);
    assert_string_equal(rig_state(rig, 0, "contrast"), rig_truth(rig, 0, "contrast").text);
    rig_free(rig);
}

TEST(a_projector_may_be_busy_for_a_reason_that_the_gateway_did_not_see)
{
    struct rig *rig = rig_new(PROJECTOR);

    rig->screens[0].puts_off_until = rig->now + 10 * SECOND;
    rig_command(rig, 0, "input", "Digital 2");
    rig_run(rig, 15 * SECOND);
    assert_results(rig, 0, "input=Digital 2 ok");
    rig_free(rig);
}

TEST(the_read_before_a_step_may_be_put_off_after_power_on)
{
    struct rig *rig =
        rig_settled(RIG_DISPLAYS "  d1: {model: sony-bravia-ip, port: \"tcp://192.0.2.1\"}\n");

    rig_change(rig, 0, "volume", "20");
    rig_change(rig, 0, "power", "OFF");
    rig_run(rig, MINUTE);
    rig->screens[0].puts_off_until = rig->now + 9 * SECOND;
    rig_command(rig, 0, "power", "ON");
    rig_command(rig, 0, "volume", "UP");
    rig_run(rig, 30 * SECOND);
    assert_results(rig, 0, "power=ON ok, volume=21 ok");
    rig_free(rig);
}

TEST(a_display_that_is_offline_for_its_late_replies_does_not_keep_blaming_the_cable)
{
    struct rig *rig = rig_new(RIG_ONE("neovo-nsd", ""));

    rig->screens[0].reply_delay = 3000;
    rig_run(rig, 20 * SECOND);
    assert_non_null(strstr(display_offline_reason(rig->displays[0]), "timeout: 4s"));
    rig_free(rig);
}

static void misaddress_status(__attribute__((unused)) struct rig *rig,
                              __attribute__((unused)) const struct intent *intent,
                              struct frame *reply)
{
    reply->address += reply->code == 0;
}

TEST(a_samsung_that_ignores_its_status_read_while_on_still_shows_its_power)
{
    struct rig *rig = rig_new(RIG_ONE("samsung-mdc", ""));

    rig->tamper = misaddress_status;
    rig_run(rig, 30 * SECOND);
    assert_string_equal(rig_state(rig, 0, "power"), "ON");
    rig_free(rig);
}

TEST(status_that_is_refused_at_first_does_not_wait_behind_the_first_reads)
{
    struct rig *rig = rig_new(RIG_NINE("philips-sicp", ""));

    rig->screens[0].refuses = "input";
    rig_run(rig, 8 * SECOND);
    assert_string_equal(rig_state(rig, 0, "input"), "None");
    rig->screens[0].refuses = NULL;
    assert_in_range(time_change(rig, 0), 0, 10 * SECOND + 2 * time_round(rig));
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            status_keeps_its_turns_in_the_first_minutes_of_a_chain_and_when_mains_returns),
        cmocka_unit_test(status_keeps_its_turns_among_reads_that_are_ignored),
        cmocka_unit_test(a_get_of_everything_is_answered_steadily_by_a_display_that_ignores_most),
        cmocka_unit_test(status_keeps_its_turns_while_every_display_is_flooded_with_commands),
        cmocka_unit_test(a_full_line_counts_as_busy_with_its_gaps_and_pauses),
        cmocka_unit_test(power_overtakes_commands_that_the_display_keeps_putting_off),
        cmocka_unit_test(a_scene_is_delivered_to_a_projector_that_says_not_now_after_power_on),
        cmocka_unit_test(a_projector_that_is_busy_after_a_change_of_input_keeps_its_input),
        cmocka_unit_test(a_key_that_is_put_off_is_not_sent_again),
        cmocka_unit_test(
            a_key_is_not_sent_again_to_a_projector_that_went_off_just_after_it_came_on),
        cmocka_unit_test(a_display_whose_replies_all_take_seconds_is_soon_named_as_slow),
        cmocka_unit_test(a_read_that_selects_its_sensor_does_not_hold_up_writes_after_a_late_reply),
        cmocka_unit_test(on_to_a_display_that_is_on_delays_nothing),
        cmocka_unit_test(a_samsung_that_answers_only_its_read_of_power_in_standby_is_off),
        cmocka_unit_test(a_write_that_only_goes_unconfirmed_does_not_blame_the_cable),
        cmocka_unit_test(a_read_of_several_requests_ends_although_status_is_always_due),
        cmocka_unit_test(a_projector_may_be_busy_for_a_reason_that_the_gateway_did_not_see),
        cmocka_unit_test(the_read_before_a_step_may_be_put_off_after_power_on),
        cmocka_unit_test(
            a_display_that_is_offline_for_its_late_replies_does_not_keep_blaming_the_cable),
        cmocka_unit_test(a_samsung_that_ignores_its_status_read_while_on_still_shows_its_power),
        cmocka_unit_test(status_that_is_refused_at_first_does_not_wait_behind_the_first_reads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
