/* Another controller on the line, whose replies reach the gateway too. The report of a schedule
 * does not name its slot. */
#include "tests/unit/unit.h"

#include <string.h>

#include "tests/unit/rig.h"

static struct rig *start(void)
{
    struct rig *rig = rig_new(RIG_ONE("neovo-nsd", ""));

    rig_change(rig, 0, "schedule_1_start", "01:11:00");
    rig_change(rig, 0, "schedule_3_start", "03:33:00");
    rig_run(rig, 23 * SECOND);
    rig_forget(rig);
    return rig;
}

static void answer_the_other(struct rig *rig, const char *setting, int64_t delay)
{
    struct reading reading;
    uint8_t bytes[FRAME_SIZE_MAX];

    reading_start(&reading, rig_setting(rig, 0, setting)->operation, 1);

    struct frame report = responder_answer(rig->screens[0].responder, &reading.request.frame, 1);

    rig_inject(rig, (struct bytes){bytes, wire_build(&wire_a6, &report, bytes)}, delay);
}

static void let_the_other_poll(struct rig *rig, const char *setting, int times)
{
    for (int i = 0; i < times; i++) {
        answer_the_other(rig, setting, 5);
        rig_run(rig, 40);
    }
}

TEST(a_schedule_is_written_while_the_other_polls_something_else)
{
    struct rig *rig = start();

    let_the_other_poll(rig, "volume", 5);
    rig_command(rig, 0, "schedule_3_enabled", "ON");
    let_the_other_poll(rig, "volume", 50);
    assert_results(rig, 0, "schedule_3_enabled=ON ok");
    assert_truth(rig, 0, "schedule_3_enabled", "ON");
    assert_truth(rig, 0, "schedule_3_start", "03:33:00");
    rig_free(rig);
}

TEST(no_schedule_is_written_while_the_other_polls_one)
{
    struct rig *rig = start();

    let_the_other_poll(rig, "schedule_1_start", 5);
    rig_command(rig, 0, "schedule_3_enabled", "ON");
    let_the_other_poll(rig, "schedule_1_start", 50);
    assert_non_null(strstr(rig_results(rig, 0).text, "schedule_3_enabled=ON refused"));
    assert_writes(rig, "");
    rig_free(rig);
}

/* Every report of slot 1 comes while the gateway waits for slot 3's, so none of them is a stray. */
TEST(no_schedule_is_written_from_the_others_reports_when_ours_are_lost)
{
    struct rig *rig = start();

    let_the_other_poll(rig, "schedule_1_start", 1);
    rig->screens[0].ignores = "schedule_3_start";
    rig_command(rig, 0, "schedule_3_enabled", "ON");
    for (int round = 0; round < 15; round++) {
        let_the_other_poll(rig, "volume", 5);
        let_the_other_poll(rig, "schedule_1_start", 1);
    }
    assert_non_null(strstr(rig_results(rig, 0).text, "schedule_3_enabled=ON refused"));
    assert_writes(rig, "");
    rig_free(rig);
}

static void get_ahead_of_the_read_back(struct rig *rig, const struct intent *intent,
                                       __attribute__((unused)) struct frame *reply)
{
    if (intent->is_write)
        answer_the_other(rig, "schedule_1_start", RIG_EXCHANGE + 5);
}

TEST(two_strays_with_sound_reports_between_them_change_no_state)
{
    struct rig *rig = start();

    rig->tamper = get_ahead_of_the_read_back;
    rig_command(rig, 0, "schedule_3_enabled", "ON");
    while (rig->result_count == 0)
        rig_run(rig, 1);
    rig_run(rig, 2);
    rig_command(rig, 0, "schedule_3_enabled", "OFF");
    rig_run(rig, 2 * SECOND);
    assert_results(rig, 0, "schedule_3_enabled=ON ok, schedule_3_enabled=OFF ok");
    assert_reports(rig, 0, "schedule_3_start", "");
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_schedule_is_written_while_the_other_polls_something_else),
        cmocka_unit_test(no_schedule_is_written_while_the_other_polls_one),
        cmocka_unit_test(no_schedule_is_written_from_the_others_reports_when_ours_are_lost),
        cmocka_unit_test(two_strays_with_sound_reports_between_them_change_no_state),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
