/* Notices, the volume while muted, the write before standby and the first frame after a pause. */
#include "base/text.h"
#include "rig.h"
#include "unit.h"

#define SONY(model, more)                                                                          \
    RIG_DISPLAYS "  tv: {model: " model ", port: \"tcp://192.0.2.1:1\", " more "}\n"
#define SONY_IP SONY("sony-bravia-ip", "")
#define SONY_SERIAL(more) SONY("sony-bravia-serial", more)

#define LISTEN "8C 00 01 02 01 90"
#define POWER_OFF_FRAME "8C 00 00 02 00 8E"

static void hear(struct rig *rig, const char *frames)
{
    rig_inject(rig, text_bytes(frames), 0);
    rig_run(rig, 1);
}

/* Has the screen report a volume of 0 while it is muted. */
static void hide_volume(struct rig *rig, const struct intent *intent, struct frame *reply)
{
    const struct value mute = rig_truth(rig, 0, "mute");

    if (!intent->is_write && intent->operation == rig_setting(rig, 0, "volume")->operation &&
        value_is(&mute, VALUE_ON))
        reply->data.bytes[reply->data.length - 1] = 0;
}

TEST(a_notice_is_reported_without_a_request)
{
    struct rig *rig = rig_settled(SONY_IP);

    hear(rig, "*SNVOLU0000000000000029\n*SNPMUT0000000000000001\n");
    assert_reports(rig, 0, "volume", "29");
    assert_reports(rig, 0, "picture_mute", "ON");
    assert_int_equal(rig->sent_count, 0);
    rig_free(rig);
}

TEST(a_stray_acknowledgement_is_no_notice_of_zero)
{
    struct rig *rig = rig_settled(SONY_IP);

    hear(rig, "*SAPOWR0000000000000000\n");
    assert_reports(rig, 0, "power", "");
    rig_free(rig);
}

TEST(a_notice_acknowledges_no_write)
{
    struct rig *rig = rig_settled(SONY_IP);

    rig->screens[0].refuses_writes = "picture_mute";
    rig_command(rig, 0, "picture_mute", "ON");
    rig_run(rig, 1);
    hear(rig, "*SNPMUT0000000000000000\n");
    rig_run(rig, SECOND);
    assert_results(rig, 0, "picture_mute=ON refused");
    rig_free(rig);
}

TEST(the_zero_that_comes_with_muting_is_not_the_volume)
{
    struct rig *rig = rig_settled(SONY_IP);

    rig->tamper = hide_volume;
    rig_change(rig, 0, "mute", "ON");
    hear(rig, "*SNVOLU0000000000000000\n");
    hear(rig, "*SNAMUT0000000000000001\n");
    assert_reports(rig, 0, "mute", "ON");
    rig_run(rig, MINUTE);
    assert_reports(rig, 0, "volume", "");

    display_refresh(rig->displays[0], rig_setting(rig, 0, "volume"), rig->now);
    rig_run(rig, SECOND);
    assert_reports(rig, 0, "volume", "20");
    rig_free(rig);
}

TEST(a_real_zero_takes_two_exchanges)
{
    struct rig *rig = rig_settled(SONY_IP);

    rig_change(rig, 0, "volume", "0");
    hear(rig, "*SNVOLU0000000000000000\n");
    rig_run(rig, 2 * RIG_EXCHANGE + 2);
    assert_reports(rig, 0, "volume", "0");
    rig_free(rig);
}

TEST(a_polled_zero_is_checked_even_if_mute_is_excluded)
{
    const char *const configs[] = {SONY_SERIAL(""), SONY_SERIAL("exclude: [mute]")};

    for (size_t i = 0; i < 2; i++) {
        struct rig *rig = rig_settled(configs[i]);

        rig->tamper = hide_volume;
        rig_change(rig, 0, "mute", "ON");
        rig_run(rig, MINUTE);
        assert_reports(rig, 0, "volume", "");
        rig_change(rig, 0, "mute", "OFF");
        rig_change(rig, 0, "volume", "0");
        rig_run(rig, MINUTE);
        assert_reports(rig, 0, "volume", "0");
        rig_free(rig);
    }
}

TEST(the_volume_of_a_display_found_muted_is_unknown_until_it_is_unmuted)
{
    struct rig *rig = rig_new(SONY_IP);

    rig->tamper = hide_volume;
    rig_change(rig, 0, "mute", "ON");
    rig_run(rig, 23 * SECOND);
    rig_change(rig, 0, "mute", "OFF");
    hear(rig, "*SNAMUT0000000000000000\n");
    rig_run(rig, RIG_EXCHANGE + 2);
    assert_reports(rig, 0, "volume", "None, 20");
    rig_free(rig);
}

TEST(a_display_that_was_silent_in_standby_is_read_when_it_tells_of_waking)
{
    struct rig *rig = rig_settled(RIG_ONE("viewsonic-lfd", "timeout: 100ms"));

    rig->screens[0].is_silent_in_standby = true;
    rig_command(rig, 0, "power", "OFF");
    rig_run(rig, MINUTE);
    for (rig_forget(rig); rig->sent_count == 0;)
        rig_run(rig, 100);
    rig_run(rig, SECOND);
    rig_change(rig, 0, "power", "ON");
    hear(rig, "801rl001\r");
    rig_run(rig, RIG_EXCHANGE + 2);
    assert_reports(rig, 0, "power", "ON");
    rig_free(rig);
}

TEST(the_standby_write_goes_once_each_time_the_display_is_on)
{
    struct rig *rig = rig_new(SONY_SERIAL(""));

    rig_change(rig, 0, "power", "OFF");
    rig_run(rig, MINUTE);
    assert_writes(rig, "");
    rig_change(rig, 0, "power", "ON");
    rig_run(rig, HOUR);
    assert_writes(rig, LISTEN);

    rig->screens[0].is_dead = true;
    rig_run(rig, MINUTE);
    rig->screens[0].is_dead = false;
    rig_run(rig, MINUTE);
    rig_command(rig, 0, "power", "OFF");
    rig_run(rig, MINUTE);
    assert_writes(rig, LISTEN ", " LISTEN ", " POWER_OFF_FRAME);
    assert_results(rig, 0, "power=OFF ok");
    rig_free(rig);
}

TEST(a_refused_standby_write_has_three_tries_and_one_more_before_off)
{
    struct rig *rig = rig_new(SONY_SERIAL(""));

    rig->screens[0].refuses = "serial_standby";
    rig_run(rig, HOUR);
    assert_writes(rig, LISTEN ", " LISTEN ", " LISTEN);
    rig_forget(rig);
    rig_command(rig, 0, "power", "OFF");
    rig_run(rig, MINUTE);
    assert_writes(rig, LISTEN ", " POWER_OFF_FRAME);
    assert_results(rig, 0, "power=OFF ok");
    rig_free(rig);
}

TEST(read_only_and_exclude_prevent_the_standby_write)
{
    const char *const configs[] = {SONY_SERIAL("read_only: true"),
                                   SONY_SERIAL("exclude: [serial_standby]")};

    for (size_t i = 0; i < 2; i++) {
        struct rig *rig = rig_new(configs[i]);

        rig_run(rig, MINUTE);
        assert_string_equal(rig_state(rig, 0, "power"), "ON");
        assert_writes(rig, "");
        rig_free(rig);
    }
}

TEST(the_standby_write_does_not_undo_the_users_choice)
{
    struct rig *rig = rig_settled(SONY_SERIAL(""));

    rig_command(rig, 0, "serial_standby", "OFF");
    rig_run(rig, MINUTE);
    rig_change(rig, 0, "power", "OFF");
    rig_run(rig, MINUTE);
    rig_change(rig, 0, "power", "ON");
    rig_run(rig, MINUTE);
    assert_writes(rig, "8C 00 01 02 00 8F");
    rig_free(rig);
}

static void miss_first_frame(struct rig *rig, __attribute__((unused)) const struct intent *intent,
                             struct frame *reply)
{
    if (rig->tampered++ == 0)
        assert_true(wire_miss(&wire_sony_serial, reply, reply));
}

TEST(a_missed_frame_is_repeated_without_the_gap)
{
    struct rig *rig = rig_settled(SONY_SERIAL("poll: {status: 1h}"));

    rig->tamper = miss_first_frame;
    rig_command(rig, 0, "key", "Home");
    rig_run(rig, 2 * RIG_EXCHANGE + 2);
    assert_int_equal(rig_count(rig, 0, "key"), 2);
    assert_results(rig, 0, "key=Home ok");
    rig_free(rig);
}

TEST(a_frame_that_met_silence_is_followed_without_the_gap)
{
    struct rig *rig = rig_settled(SONY_SERIAL("poll: {status: 1h}"));

    rig->screens[0].replies_to_lose = 1;
    rig_command(rig, 0, "volume", "9");
    rig_run(rig, 10 * SECOND);
    assert_int_equal(rig->sent[1].at - rig->sent[0].at, rig->config->displays[0].timeout);
    assert_results(rig, 0, "volume=9 ok");
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_notice_is_reported_without_a_request),
        cmocka_unit_test(a_stray_acknowledgement_is_no_notice_of_zero),
        cmocka_unit_test(a_notice_acknowledges_no_write),
        cmocka_unit_test(the_zero_that_comes_with_muting_is_not_the_volume),
        cmocka_unit_test(a_real_zero_takes_two_exchanges),
        cmocka_unit_test(a_polled_zero_is_checked_even_if_mute_is_excluded),
        cmocka_unit_test(the_volume_of_a_display_found_muted_is_unknown_until_it_is_unmuted),
        cmocka_unit_test(a_display_that_was_silent_in_standby_is_read_when_it_tells_of_waking),
        cmocka_unit_test(the_standby_write_goes_once_each_time_the_display_is_on),
        cmocka_unit_test(a_refused_standby_write_has_three_tries_and_one_more_before_off),
        cmocka_unit_test(read_only_and_exclude_prevent_the_standby_write),
        cmocka_unit_test(the_standby_write_does_not_undo_the_users_choice),
        cmocka_unit_test(a_missed_frame_is_repeated_without_the_gap),
        cmocka_unit_test(a_frame_that_met_silence_is_followed_without_the_gap),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
