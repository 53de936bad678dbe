/* A reload that meets commands which are still waiting. */
#include <string.h>

#include "tests/unit/rig.h"
#include "tests/unit/unit.h"

#define WALL "groups:\n  wall: {displays: [d1, d2, d3], broadcast: true}\n"

TEST(a_write_goes_with_the_input_that_it_was_meant_for)
{
    struct rig *rig = rig_settled(RIG_ONE("neovo-pd", ""));

    rig_command(rig, 0, "input", "HDMI 2");
    rig_command(rig, 0, "brightness", "20");
    rig_reload(rig, RIG_ONE("neovo-pd", "exclude: [input]"));
    rig_run(rig, 10 * SECOND);
    assert_results(rig, 0, "brightness=20 refused, input=HDMI 2 unknown_setting");
    assert_writes(rig, "");
    rig_free(rig);
}

TEST(a_broadcast_does_not_reach_a_display_that_became_read_only)
{
    struct rig *rig = rig_settled(RIG_THREE("neovo-qx", "") WALL);
    const struct value before = rig_truth(rig, 2, "volume");

    rig_command_group(rig, "volume", "7");
    rig_reload(rig, RIG_ONE("neovo-qx", "") RIG_DISPLAY(2, "neovo-qx", "")
                        RIG_DISPLAY(3, "neovo-qx", "read_only: true"));
    rig_run(rig, 10 * SECOND);
    assert_results(rig, 0, "volume=7 ok");
    assert_results(rig, 1, "volume=7 ok");
    assert_results(rig, 2, "volume=7 read_only");
    assert_string_not_equal(before.text, "7");
    assert_truth(rig, 2, "volume", before.text);
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_write_goes_with_the_input_that_it_was_meant_for),
        cmocka_unit_test(a_broadcast_does_not_reach_a_display_that_became_read_only),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
