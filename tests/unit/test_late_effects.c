/* Displays that acknowledge a write first and act on it later, or never. */
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "tests/unit/rig.h"
#include "tests/unit/unit.h"

#define QX RIG_ONE("neovo-qx", "")
#define PD RIG_ONE("neovo-pd", "")

/* On HDMI 1 with a brightness of 70; the other inputs have 50. */
static struct rig *per_input(const char *slow_setting, int64_t delay)
{
    struct rig *rig = rig_new(PD);

    rig_change(rig, 0, "input", "HDMI 1");
    rig_change(rig, 0, "brightness", "70");
    rig_run(rig, 23 * SECOND);
    rig_forget(rig);
    rig->screens[0].is_per_input = true;
    rig->screens[0].slow_setting = slow_setting;
    rig->screens[0].effect_delay = delay;
    return rig;
}

#define assert_brightness(rig, input, expected)                                                    \
    assert_string_equal(rig_brightness(rig, 0, input).text, expected)

TEST(a_write_waits_for_the_input_that_it_is_meant_for)
{
    for (int64_t delay = 10; delay < 4500; delay += 290) {
        struct rig *rig = per_input("input", delay);

        rig_command(rig, 0, "input", "HDMI 2");
        rig_command(rig, 0, "brightness", "20");
        rig_run(rig, delay + SECOND);
        assert_results(rig, 0, "input=HDMI 2 ok, brightness=20 ok");
        assert_reports(rig, 0, "input", "HDMI 2");
        assert_brightness(rig, "HDMI 1", "70");
        assert_brightness(rig, "HDMI 2", "20");
        rig_free(rig);
    }
}

TEST(a_newer_input_does_not_move_a_waiting_write)
{
    struct rig *rig = per_input("input", SECOND);

    rig_command(rig, 0, "input", "HDMI 2");
    rig_command(rig, 0, "brightness", "20");
    rig_command(rig, 0, "input", "VGA");
    rig_command(rig, 0, "input", "HDMI 1");
    rig_run(rig, 10 * SECOND);
    assert_results(rig, 0,
                   "input=VGA superseded, input=HDMI 2 ok, brightness=20 ok, input=HDMI 1 ok");
    assert_brightness(rig, "HDMI 2", "20");
    assert_string_equal(rig_state(rig, 0, "brightness"), "70");
    rig_free(rig);
}

TEST(the_input_waits_for_a_slow_write_before_it)
{
    struct rig *rig = per_input("brightness", 400);

    rig_command(rig, 0, "brightness", "20");
    rig_command(rig, 0, "input", "HDMI 2");
    rig_run(rig, 5 * SECOND);
    assert_brightness(rig, "HDMI 1", "20");
    assert_brightness(rig, "HDMI 2", "50");
    rig_free(rig);
}

TEST(writes_behind_an_input_that_did_not_come_fail)
{
    for (int is_refused = 0; is_refused < 2; is_refused++) {
        struct rig *rig = per_input("input", is_refused ? 0 : HOUR);

        rig->screens[0].refuses_writes = is_refused ? "input" : NULL;
        rig_command(rig, 0, "input", "HDMI 2");
        rig_command(rig, 0, "brightness", "20");
        rig_command(rig, 0, "schedule_1_enabled", "OFF");
        rig_run(rig, 7 * SECOND);
        assert_non_null(
            strstr(rig_results(rig, 0).text, ", brightness=20 refused, schedule_1_enabled=OFF ok"));
        assert_brightness(rig, "HDMI 1", "70");
        assert_string_equal(rig_state(rig, 0, "input"), "HDMI 1");
        rig_free(rig);
    }
}

TEST(a_change_at_the_display_has_the_picture_read_again)
{
    struct rig *rig = rig_new(QX);

    rig_change(rig, 0, "input", "VGA");
    rig->screens[0].refuses = "contrast";
    rig->screens[0].refuses_on_input = "VGA";
    rig_run(rig, 23 * SECOND);
    assert_string_equal(rig_state(rig, 0, "contrast"), "None");
    rig_change(rig, 0, "input", "HDMI");
    rig_change(rig, 0, "contrast", "11");
    rig_run(rig, 7 * SECOND);
    assert_string_equal(rig_state(rig, 0, "contrast"), "11");

    rig_change(rig, 0, "contrast", "12");
    rig_command(rig, 0, "picture_mode", rig_setting(rig, 0, "picture_mode")->labels[1]);
    rig_run(rig, 2 * SECOND);
    assert_string_equal(rig_state(rig, 0, "contrast"), "12");
    rig_free(rig);
}

TEST(an_input_that_is_ignored_in_standby_is_corrected)
{
    struct rig *rig = per_input(NULL, 0);

    rig_command(rig, 0, "power", "OFF");
    rig_run(rig, MINUTE);
    rig->screens[0].ignores_writes = true;
    rig_command(rig, 0, "input", "HDMI 2");
    rig_run(rig, 7 * SECOND);
    assert_reports(rig, 0, "input", "HDMI 2, HDMI 1");
    rig_free(rig);
}

TEST(a_late_value_does_not_bounce_and_a_second_write_keeps_it)
{
    for (int64_t pause = 60; pause < 300; pause += 20) {
        struct rig *rig = per_input(NULL, 150);

        rig_command(rig, 0, "brightness", "20");
        rig_run(rig, pause);
        rig_command(rig, 0, "contrast", "21");
        rig_run(rig, 2 * SECOND);
        assert_reports(rig, 0, "brightness", "20");
        assert_reports(rig, 0, "contrast", "21");
        assert_truth(rig, 0, "brightness", "20");
        assert_truth(rig, 0, "contrast", "21");
        rig_free(rig);
    }
}

TEST(a_get_is_answered_by_a_read_that_began_after_it)
{
    struct rig *rig = rig_settled(QX);
    const struct setting *contrast = rig_setting(rig, 0, "contrast");

    rig_change(rig, 0, "contrast", "1");
    display_refresh(rig->displays[0], contrast, rig->now);
    rig_run(rig, RIG_EXCHANGE / 2);
    rig_change(rig, 0, "contrast", "2");
    display_refresh(rig->displays[0], contrast, rig->now);
    rig_run(rig, SECOND);
    assert_reports(rig, 0, "contrast", "1, 2");

    /* The same during a poll, whose older value must not pass for the answer. */
    rig_change(rig, 0, "volume", "3");
    rig_forget(rig);
    while (!rig_count(rig, 0, "volume"))
        rig_run(rig, 1);
    rig_change(rig, 0, "volume", "4");
    display_refresh(rig->displays[0], rig_setting(rig, 0, "volume"), rig->now);
    rig_run(rig, SECOND);
    assert_reports(rig, 0, "volume", "4");
    rig_free(rig);
}

TEST(a_get_waits_for_the_new_input)
{
    struct rig *rig = per_input("input", SECOND);

    rig_command(rig, 0, "input", "HDMI 2");
    rig_run(rig, 100);
    display_refresh(rig->displays[0], rig_setting(rig, 0, "brightness"), rig->now);
    rig_run(rig, 3 * SECOND);
    assert_reports(rig, 0, "brightness", "50");
    rig_free(rig);
}

static void damage_first_read(struct rig *rig, const struct intent *intent, struct frame *reply)
{
    if (!intent->is_write && !rig->tampered++)
        reply->data.bytes[2] ^= 0x01;
}

TEST(a_frame_without_a_checksum_is_written_back_only_after_two_reads_agree)
{
    char frames[2][sizeof(struct listing)];

    for (int is_damaged = 0; is_damaged < 2; is_damaged++) {
        struct rig *rig = rig_settled(RIG_ONE("benq-rm03a", ""));

        rig->tamper = is_damaged ? damage_first_read : NULL;
        rig_command(rig, 0, "schedule_1_enabled", "ON");
        rig_run(rig, 500);
        assert_results(rig, 0, "schedule_1_enabled=ON ok");
        assert_int_equal(rig_count(rig, 0, "schedule_1_enabled"), 4 + is_damaged);
        text_copy(frames[is_damaged], sizeof frames[0], rig_writes(rig).text);
        rig_free(rig);
    }
    assert_string_equal(frames[0], frames[1]);
}

/* Another controller's reply for slot 1 arrives just ahead of ours. */
static void inject_first_slot(struct rig *rig, const struct intent *intent,
                              __attribute__((unused)) struct frame *reply)
{
    struct reading reading;
    uint8_t bytes[FRAME_SIZE_MAX];

    if (intent->is_write || rig->tampered++)
        return;
    reading_start(&reading, rig_setting(rig, 0, "schedule_1_start")->operation, 1);

    struct frame report = responder_answer(rig->screens[0].responder, &reading.request.frame, 1);

    rig_inject(rig, (struct bytes){bytes, wire_build(&wire_a6, &report, bytes)}, 5);
}

TEST(the_reply_to_another_controller_spoils_nothing)
{
    for (int is_write = 0; is_write < 2; is_write++) {
        struct rig *rig = rig_new(RIG_ONE("neovo-nsd", ""));

        rig_change(rig, 0, "schedule_1_start", "01:11:00");
        rig_change(rig, 0, "schedule_3_start", "03:33:00");
        rig_run(rig, 23 * SECOND);
        rig_forget(rig);
        rig->tamper = inject_first_slot;
        if (is_write)
            rig_command(rig, 0, "schedule_3_enabled", "ON");
        else
            display_refresh(rig->displays[0], rig_setting(rig, 0, "schedule_3_end"), rig->now);
        rig_run(rig, 1500);
        assert_results(rig, 0, is_write ? "schedule_3_enabled=ON ok" : "");
        assert_truth(rig, 0, "schedule_3_start", "03:33:00");
        assert_reports(rig, 0, "schedule_3_start", "");
        rig_free(rig);
    }
}

TEST(a_reset_voids_the_values_that_cannot_be_read)
{
    struct rig *rig = rig_settled(RIG_ONE("benq-rm03a", "allow_reset: true"));
    const struct profile *profile = rig->config->displays[0].exposed.profile;
    const struct setting *setting = profile->settings;

    while (setting->is_readable || setting->kind != KIND_NUMBER)
        setting++;
    rig_command(rig, 0, setting->name, "1");
    rig_command(rig, 0, "input", rig_setting(rig, 0, "input")->labels[1]);
    rig_run(rig, 10 * SECOND);
    assert_reports(rig, 0, setting->name, "1");
    rig_command(rig, 0, "factory_reset", "PRESS");
    rig_change(rig, 0, "contrast", "9");
    rig_run(rig, 6 * SECOND);
    assert_reports(rig, 0, setting->name, "1, None");
    assert_reports(rig, 0, "contrast", "9");
    rig_free(rig);
}

TEST(steps_start_from_the_display_add_up_and_stop_at_the_ends)
{
    struct rig *rig = rig_settled(QX);

    rig->screens[0].effect_delay = 150;
    rig_change(rig, 0, "contrast", "98");
    rig_command(rig, 0, "contrast", "UP");
    rig_command(rig, 0, "contrast", "increase");
    rig_command(rig, 0, "contrast", "UP");
    rig_command(rig, 0, "contrast", "DOWN");
    rig_command(rig, 0, "mute", "UP");
    rig_run(rig, 5 * SECOND);
    assert_results(rig, 0,
                   "mute=UP invalid_value, contrast=99 ok, contrast=100 ok, "
                   "contrast=100 ok, contrast=99 ok");
    assert_truth(rig, 0, "contrast", "99");
    rig_free(rig);
}

TEST(replies_that_keep_coming_late_are_named_with_a_timeout_that_would_do)
{
    struct rig *rig = rig_settled(RIG_ONE("neovo-qx", "timeout: 2s"));

    rig->screens[0].reply_delay = 3 * SECOND;
    rig_run(rig, 2 * MINUTE);
    rig->screens[0].is_dead = true;
    rig_run(rig, MINUTE);
    assert_non_null(strstr(display_offline_reason(rig->displays[0]), "timeout: 4s"));
    rig_free(rig);
}

TEST(no_value_is_replaced_across_any_barrier)
{
    struct rig *rig = rig_settled(QX);

    rig_command(rig, 0, "volume", "10");
    rig_command(rig, 0, "color_temperature", "User");
    rig_command(rig, 0, "volume", "11");
    rig_run(rig, SECOND);
    assert_results(rig, 0, "volume=10 ok, color_temperature=User ok, volume=11 ok");
    rig_free(rig);
}

TEST(writes_behind_an_unanswered_input_fail)
{
    struct rig *rig = per_input(NULL, 0);

    rig->screens[0].ignores = "input";
    rig_command(rig, 0, "input", "HDMI 2");
    rig_command(rig, 0, "brightness", "20");
    rig_run(rig, 15 * SECOND);
    assert_results(rig, 0, "input=HDMI 2 timeout, brightness=20 refused");
    rig_free(rig);
}

TEST(a_pending_input_does_not_outlast_an_outage)
{
    struct rig *rig = per_input("input", HOUR);

    rig_command(rig, 0, "input", "HDMI 2");
    rig_run(rig, 100);
    rig->screens[0].silent_until = rig->now + MINUTE;
    rig_run(rig, MINUTE);
    rig_command(rig, 0, "power", "ON");
    rig_command(rig, 0, "brightness", "20");
    rig_run(rig, 10 * SECOND);
    assert_results(rig, 0, "input=HDMI 2 ok, power=ON ok, brightness=20 ok");
    rig_free(rig);
}

static void refuse_first_request(struct rig *rig,
                                 __attribute__((unused)) const struct intent *intent,
                                 struct frame *reply)
{
    if (!rig->tampered++)
        *reply = wire_refuse(&wire_a6, reply);
}

TEST(one_stray_refusal_changes_no_state)
{
    struct rig *rig = rig_settled(QX);

    rig->tamper = refuse_first_request;
    rig_run(rig, MINUTE);
    assert_int_equal(rig->report_count, 0);
    rig_free(rig);
}

TEST(a_third_read_must_agree_while_another_controller_is_about)
{
    struct rig *rig = rig_settled(RIG_ONE("neovo-nsd", ""));
    static const uint8_t acknowledgement[] = {0x21, 1, 0, 0, 4, 1, 0, 0, 0x25};

    rig_inject(rig, (struct bytes){acknowledgement, sizeof acknowledgement}, 1);
    rig_run(rig, 100);
    rig_command(rig, 0, "schedule_3_enabled", "ON");
    rig_run(rig, SECOND);
    assert_results(rig, 0, "schedule_3_enabled=ON ok");
    assert_int_equal(rig_count(rig, 0, "schedule_3_enabled"), 5);
    rig_free(rig);
}

TEST(a_write_that_gets_not_now_is_repeated_and_followed_by_its_pause)
{
    struct rig *rig = rig_settled(RIG_ONE("samsung-mdc", "gap: 0ms"));
    size_t last_write = 0;

    rig->screens[0].refuses_writes = "volume";
    rig_command(rig, 0, "volume", "20");
    rig_run(rig, SECOND);
    rig->screens[0].refuses_writes = NULL;
    rig_run(rig, 4 * SECOND);
    assert_results(rig, 0, "volume=20 ok");
    for (size_t i = 0; i < rig->sent_count; i++)
        last_write = rig->sent[i].is_write ? i : last_write;
    assert_true(rig->sent[last_write + 1].at - rig->sent[last_write].at >= RIG_EXCHANGE + 100);
    rig_free(rig);
}

TEST(the_spelling_that_worked_is_used_from_then_on)
{
    struct rig *rig = rig_settled(RIG_ONE("benq-rm03a", ""));
    const struct setting *hours = rig_setting(rig, 0, "operating_hours");

    rig->screens[0].refuses = "operating_hours";
    display_refresh(rig->displays[0], hours, rig->now);
    rig_run(rig, 10);
    rig->screens[0].refuses = NULL;
    rig_run(rig, 100);
    display_refresh(rig->displays[0], hours, rig->now);
    rig_run(rig, 100);
    assert_string_equal(rig->sent[2].hex, "38 30 31 67 76 30 30 30 30 30 0D");
    rig_free(rig);
}

TEST(an_input_that_expires_at_a_closed_port_takes_its_writes_along)
{
    struct rig *rig = per_input(NULL, 0);

    line_closed(rig->line, rig->now);
    rig_command(rig, 0, "input", "HDMI 2");
    rig_run(rig, 2 * SECOND);
    rig_command(rig, 0, "brightness", "20");
    rig_run(rig, 2 * SECOND);
    line_opened(rig->line, rig->now);
    rig_run(rig, 5 * SECOND);
    assert_results(rig, 0, "input=HDMI 2 offline, brightness=20 offline");
    rig_free(rig);
}

TEST(a_write_waits_for_a_reset_before_it)
{
    struct rig *rig = rig_settled(RIG_ONE("neovo-qx", "allow_reset: true"));

    rig_command(rig, 0, "factory_reset", "PRESS");
    rig_command(rig, 0, "volume", "20");
    rig_run(rig, SECOND);
    assert_results(rig, 0, "factory_reset=PRESS ok");
    rig_run(rig, SECOND);
    assert_truth(rig, 0, "volume", "20");
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_write_waits_for_the_input_that_it_is_meant_for),
        cmocka_unit_test(a_newer_input_does_not_move_a_waiting_write),
        cmocka_unit_test(the_input_waits_for_a_slow_write_before_it),
        cmocka_unit_test(writes_behind_an_input_that_did_not_come_fail),
        cmocka_unit_test(a_change_at_the_display_has_the_picture_read_again),
        cmocka_unit_test(an_input_that_is_ignored_in_standby_is_corrected),
        cmocka_unit_test(a_late_value_does_not_bounce_and_a_second_write_keeps_it),
        cmocka_unit_test(a_get_is_answered_by_a_read_that_began_after_it),
        cmocka_unit_test(a_get_waits_for_the_new_input),
        cmocka_unit_test(a_frame_without_a_checksum_is_written_back_only_after_two_reads_agree),
        cmocka_unit_test(the_reply_to_another_controller_spoils_nothing),
        cmocka_unit_test(a_reset_voids_the_values_that_cannot_be_read),
        cmocka_unit_test(steps_start_from_the_display_add_up_and_stop_at_the_ends),
        cmocka_unit_test(replies_that_keep_coming_late_are_named_with_a_timeout_that_would_do),
        cmocka_unit_test(no_value_is_replaced_across_any_barrier),
        cmocka_unit_test(writes_behind_an_unanswered_input_fail),
        cmocka_unit_test(a_pending_input_does_not_outlast_an_outage),
        cmocka_unit_test(one_stray_refusal_changes_no_state),
        cmocka_unit_test(a_third_read_must_agree_while_another_controller_is_about),
        cmocka_unit_test(a_write_that_gets_not_now_is_repeated_and_followed_by_its_pause),
        cmocka_unit_test(the_spelling_that_worked_is_used_from_then_on),
        cmocka_unit_test(an_input_that_expires_at_a_closed_port_takes_its_writes_along),
        cmocka_unit_test(a_write_waits_for_a_reset_before_it),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
