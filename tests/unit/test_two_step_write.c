/* An iiyama's schedule is stored switched off, and then switched on. The frames are worked out from
 * the manual's table. */
#include "tests/unit/rig.h"
#include "tests/unit/unit.h"

#define IIYAMA RIG_ONE("iiyama-lh", "")

/* Slot 1 from 07:15, and as it is at first, from 06:30. */
#define NEW_OFF "A6 01 00 00 00 0B 01 5A 10 07 0F 16 00 0D FF 00 0B"
#define NEW_ON "A6 01 00 00 00 0B 01 5A 11 07 0F 16 00 0D FF 00 0A"
#define OLD_OFF "A6 01 00 00 00 0B 01 5A 10 06 1E 16 00 0D FF 00 1B"
#define OLD_ON "A6 01 00 00 00 0B 01 5A 11 06 1E 16 00 0D FF 00 1A"

static void run_until_first_write(struct rig *rig)
{
    while (!*rig_writes(rig).text)
        rig_run(rig, 1);
}

/* The screen obeys the first step, and the acknowledgement never comes. */
static void lose_first_acknowledgement(struct rig *rig, const struct intent *intent,
                                       struct frame *reply)
{
    if (intent->is_write && rig->tampered++ == 0)
        reply->address = 9;
}

static struct rig *broken_off(void)
{
    struct rig *rig = rig_settled(IIYAMA);

    rig->tamper = lose_first_acknowledgement;
    rig_command(rig, 0, "schedule_1_start", "07:15");
    run_until_first_write(rig);
    rig_run(rig, RIG_EXCHANGE);
    assert_truth(rig, 0, "schedule_1_enabled", "OFF");
    return rig;
}

TEST(an_enabled_schedule_is_written_off_and_then_on)
{
    struct rig *rig = rig_settled(IIYAMA);

    rig_command(rig, 0, "schedule_1_start", "07:15");
    rig_run(rig, MINUTE);
    assert_writes(rig, NEW_OFF ", " NEW_ON);
    assert_results(rig, 0, "schedule_1_start=07:15:00 ok");
    assert_reports(rig, 0, "schedule_1_enabled", "");
    rig_free(rig);
}

TEST(switching_off_takes_one_write_and_switching_on_two)
{
    struct rig *rig = rig_settled(IIYAMA);

    rig_command(rig, 0, "schedule_1_enabled", "OFF");
    rig_run(rig, MINUTE);
    rig_command(rig, 0, "schedule_1_enabled", "ON");
    rig_run(rig, MINUTE);
    assert_writes(rig, OLD_OFF ", " OLD_OFF ", " OLD_ON);
    rig_free(rig);
}

TEST(a_disabled_schedule_stays_disabled)
{
    struct rig *rig = rig_settled(IIYAMA);

    rig_change(rig, 0, "schedule_1_enabled", "OFF");
    rig_command(rig, 0, "schedule_1_start", "07:15");
    rig_run(rig, MINUTE);
    assert_writes(rig, NEW_OFF);
    rig_free(rig);
}

TEST(a_second_try_does_not_keep_the_off_of_the_first)
{
    struct rig *rig = broken_off();

    rig_run(rig, MINUTE);
    assert_writes(rig, NEW_OFF ", " NEW_OFF ", " NEW_ON);
    assert_results(rig, 0, "schedule_1_start=07:15:00 ok");
    assert_string_equal(rig_state(rig, 0, "schedule_1_enabled"), "ON");
    rig_free(rig);
}

TEST(nor_does_a_command_that_replaces_the_first)
{
    struct rig *rig = broken_off();

    rig_command(rig, 0, "schedule_1_start", "06:30");
    rig_run(rig, MINUTE);
    assert_writes(rig, NEW_OFF ", " OLD_OFF ", " OLD_ON);
    rig_free(rig);
}

TEST(the_users_off_wins_over_a_second_try)
{
    struct rig *rig = broken_off();

    rig_command(rig, 0, "schedule_1_enabled", "OFF");
    rig_run(rig, MINUTE);
    assert_writes(rig, NEW_OFF ", " NEW_OFF);
    rig_free(rig);
}

TEST(a_refused_second_step_is_an_error_and_shows_in_the_state)
{
    struct rig *rig = rig_settled(IIYAMA);

    rig_command(rig, 0, "schedule_1_start", "07:15");
    run_until_first_write(rig);
    rig_run(rig, RIG_EXCHANGE);
    rig->screens[0].refuses_writes = "schedule_1_start";
    rig_run(rig, 5 * SECOND);
    assert_results(rig, 0, "schedule_1_start=07:15:00 refused");
    assert_reports(rig, 0, "schedule_1_enabled", "OFF");
    rig_free(rig);
}

TEST(a_slow_display_ends_enabled_whenever_the_next_command_comes)
{
    for (int64_t delay = 0; delay < 1500; delay += 30) {
        struct rig *rig = rig_settled(IIYAMA);

        rig_command(rig, 0, "schedule_1_start", "07:15");
        run_until_first_write(rig);
        rig->screens[0].effect_delay = 900;
        rig_run(rig, delay);
        rig_command(rig, 0, "schedule_1_start", "08:00");
        rig_run(rig, 10 * SECOND);
        assert_truth(rig, 0, "schedule_1_start", "08:00:00");
        assert_truth(rig, 0, "schedule_1_enabled", "ON");
        rig_free(rig);
    }
}

TEST(the_off_between_the_steps_of_a_slow_display_is_not_published)
{
    for (int64_t delay = 0; delay < 1500; delay += 30) {
        struct rig *rig = rig_settled(IIYAMA);

        rig_command(rig, 0, "schedule_1_start", "07:15");
        run_until_first_write(rig);
        rig->screens[0].effect_delay = delay;
        rig_run(rig, 10 * SECOND);
        assert_reports(rig, 0, "schedule_1_enabled", "");
        rig_free(rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_enabled_schedule_is_written_off_and_then_on),
        cmocka_unit_test(switching_off_takes_one_write_and_switching_on_two),
        cmocka_unit_test(a_disabled_schedule_stays_disabled),
        cmocka_unit_test(a_second_try_does_not_keep_the_off_of_the_first),
        cmocka_unit_test(nor_does_a_command_that_replaces_the_first),
        cmocka_unit_test(the_users_off_wins_over_a_second_try),
        cmocka_unit_test(a_refused_second_step_is_an_error_and_shows_in_the_state),
        cmocka_unit_test(a_slow_display_ends_enabled_whenever_the_next_command_comes),
        cmocka_unit_test(the_off_between_the_steps_of_a_slow_display_is_not_published),
    };

    log_set_level(LOG_LEVEL_ERROR);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
