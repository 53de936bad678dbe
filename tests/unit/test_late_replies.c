/* What a command's result says about a display whose replies take longer than `timeout`. */
#include <string.h>

#include "base/text.h"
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

TEST(newer_values_do_not_put_the_failure_off)
{
    struct rig *rig = start_late();

    for (int i = 0; i < 4; i++) {
        rig_command(rig, 0, "volume", "25");
        rig_run(rig, 15 * SECOND);
    }
    assert_non_null(strstr(rig_results(rig, 0).text, "timeout"));
    rig_free(rig);
}

TEST(the_advice_covers_a_reply_that_spans_several_requests)
{
    for (int64_t wait = 0; wait < 20 * SECOND; wait += SECOND) {
        struct rig *rig = rig_settled(WITH_TIMEOUT("2s"));

        rig->screens[0].reply_delay = 5 * SECOND;
        rig_run(rig, MINUTE + wait);
        rig_command(rig, 0, "volume", "25");
        rig_run(rig, MINUTE);
        assert_non_null(strstr(rig->message.text, "set \"timeout: 7s\""));
        rig_free(rig);
    }
}

static void alternate_writes(struct rig *rig, int64_t pause)
{
    for (int i = 1; i <= 40; i++) {
        char value[8];

        text_format(value, sizeof value, "%d", i);
        rig_command(rig, 0, i % 2 ? "volume" : "brightness", value);
        rig_run(rig, pause);
    }
    rig_run(rig, MINUTE);
}

static void assert_no_result_is_anothers(int64_t delay, int64_t pause)
{
    struct rig *rig = rig_settled(WITH_TIMEOUT("2s"));

    rig->screens[0].reply_delay = delay;
    rig->screens[0].refuses_writes = "brightness";
    alternate_writes(rig, pause);
    assert_int_equal(rig->result_count, 40);
    for (size_t i = 0; i < rig->result_count; i++) {
        const char *result = rig->results[i].text;

        assert_null(strstr(result, strstr(result, "brightness") ? " ok" : " refused"));
    }
    rig_free(rig);
}

TEST(a_reply_several_timeouts_late_confirms_no_other_write)
{
    for (int64_t delay = 5600; delay < 13 * SECOND; delay += 1400) {
        for (int64_t pause = 700; pause < 16 * SECOND; pause += 2600)
            assert_no_result_is_anothers(delay, pause);
    }
}

/* At these times, the refusal of a read of the model arrives during a write of the volume. */
TEST(the_late_refusal_of_a_read_refuses_no_write)
{
    assert_no_result_is_anothers(13200, 6800);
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
        cmocka_unit_test(newer_values_do_not_put_the_failure_off),
        cmocka_unit_test(the_advice_covers_a_reply_that_spans_several_requests),
        cmocka_unit_test(a_reply_several_timeouts_late_confirms_no_other_write),
        cmocka_unit_test(the_late_refusal_of_a_read_refuses_no_write),
        cmocka_unit_test(late_replies_of_long_ago_are_not_blamed_for_a_silence),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
