/* What a command's result says about a display whose replies take longer than `timeout`. */
#include <string.h>

#include "tests/unit/rig.h"
#include "tests/unit/unit.h"

#define WITH_TIMEOUT(time) RIG_ONE("neovo-qx", "timeout: " time)

static struct rig *start_late(void)
{
    struct rig *rig = rig_settled(WITH_TIMEOUT("2s"));

    rig->screens[0].reply_delay = 3 * SECOND;
    rig_run(rig, MINUTE);
    return rig;
}

TEST(the_result_names_a_timeout_with_which_the_command_works)
{
    struct rig *rig = start_late();

    rig_command(rig, 0, "volume", "25");
    rig_run(rig, 35 * SECOND);
    assert_results(rig, 0, "volume=25 timeout");
    assert_non_null(strstr(rig->message.text, "replies come late; set \"timeout: 4s\""));

    rig_reload(rig, WITH_TIMEOUT("4s"));
    rig_run(rig, MINUTE);
    rig_forget(rig);
    rig_command(rig, 0, "volume", "26");
    rig_run(rig, 30 * SECOND);
    assert_results(rig, 0, "volume=26 ok");
    rig_free(rig);
}

TEST(a_command_fails_after_a_few_timeouts_and_is_not_delivered_later)
{
    for (int64_t wait = 0; wait < MINUTE; wait += 3700) {
        struct rig *rig = start_late();

        rig_run(rig, wait);
        rig_command(rig, 0, "volume", "25");
        rig_run(rig, 35 * SECOND);
        assert_results(rig, 0, "volume=25 timeout");
        rig_forget(rig);
        rig_run(rig, 5 * MINUTE);
        assert_writes(rig, "");
        rig_free(rig);
    }
}

TEST(late_replies_of_long_ago_are_not_blamed_for_a_silence)
{
    struct rig *rig = start_late();

    rig->screens[0].reply_delay = 0;
    rig_run(rig, 15 * MINUTE);
    rig->screens[0].is_dead = true;
    rig_command(rig, 0, "volume", "25");
    rig_run(rig, MINUTE);
    assert_results(rig, 0, "volume=25 timeout");
    assert_non_null(strstr(rig->message.text, "check the cable"));
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_result_names_a_timeout_with_which_the_command_works),
        cmocka_unit_test(a_command_fails_after_a_few_timeouts_and_is_not_delivered_later),
        cmocka_unit_test(late_replies_of_long_ago_are_not_blamed_for_a_silence),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
