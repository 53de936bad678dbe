/* Writes to a display that is of another family than its configuration says. */
#include <string.h>

#include "codecs/kinship.h"
#include "tests/unit/rig.h"
#include "tests/unit/unit.h"

static struct rig *start_qx_as_nsd(const char *config)
{
    struct rig *rig = rig_new(config);

    rig_change(rig, 0, "model", "QX-55");
    return rig;
}

TEST(a_model_of_another_family_is_told_its_profile)
{
    struct problems problems = {0};
    struct catalog *catalog = catalog_load(NULL, &problems);
    struct error advice;
    const struct profile *nsd = catalog_find(catalog, "neovo-nsd", &advice);

    assert_int_equal(kinship_judge_model(catalog, nsd, "NSD-5501Q", &advice), MODEL_FITS);
    assert_int_equal(kinship_judge_model(catalog, nsd, "Unheard of", &advice), MODEL_FITS);
    assert_int_equal(kinship_judge_model(catalog, nsd, "QX-55", &advice), MODEL_CONFLICTS);
    assert_non_null(strstr(advice.text, "model: neovo-qx"));
    catalog_free(catalog);
}

TEST(commands_that_come_before_the_first_read_are_refused)
{
    struct rig *rig = start_qx_as_nsd(RIG_ONE("neovo-nsd", ""));

    rig_command(rig, 0, "volume", "31");
    rig_command(rig, 0, "brightness", "32");
    rig_run(rig, 5 * SECOND);
    assert_results(rig, 0, "volume=31 refused, brightness=32 refused");
    assert_writes(rig, "");
    rig_free(rig);
}

TEST(a_display_that_hides_its_model_in_standby_is_asked_again_after_power_on)
{
    struct rig *rig = start_qx_as_nsd(RIG_ONE("neovo-nsd", ""));

    rig_change(rig, 0, "power", "OFF");
    rig->screens[0].refuses_in_standby = true;
    rig_command(rig, 0, "volume", "30");
    rig_run(rig, 30 * SECOND);
    rig_forget(rig);
    rig_command(rig, 0, "power", "ON");
    rig_command(rig, 0, "volume", "31");
    rig_run(rig, MINUTE);
    assert_results(rig, 0, "power=ON ok, volume=31 refused");
    assert_writes(rig, "A6 01 00 00 00 04 01 18 02 B8");
    rig_free(rig);
}

TEST(a_broadcast_does_not_reach_a_display_of_another_family)
{
    struct rig *rig = start_qx_as_nsd(
        RIG_THREE("neovo-nsd", "") "groups:\n  all: {displays: [d1, d2, d3], broadcast: true}\n");

    rig_command_group(rig, "input", "HDMI 2");
    rig_run(rig, 20 * SECOND);
    assert_results(rig, 0, "input=HDMI 2 refused");
    assert_results(rig, 1, "input=HDMI 2 ok");
    for (size_t i = 0; i < rig->sent_count; i++)
        assert_true(!rig->sent[i].is_write || rig->sent[i].address > 1);
    rig_free(rig);
}

TEST(a_display_that_never_tells_its_model_is_written_to_and_stays_online)
{
    struct rig *rig = rig_new(RIG_ONE("neovo-nsd", ""));

    rig->screens[0].ignores = "model";
    rig_command(rig, 0, "volume", "31");
    rig_run(rig, 10 * SECOND);
    assert_results(rig, 0, "volume=31 ok");
    assert_int_equal(rig->times_offline[0], 0);
    rig_free(rig);
}

TEST(a_family_without_rivals_is_written_to_at_once)
{
    struct rig *rig = rig_new(RIG_ONE("samsung-mdc", ""));

    rig_command(rig, 0, "mute", "ON");
    rig_run(rig, SECOND);
    assert_true(rig->sent[0].is_write);
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_model_of_another_family_is_told_its_profile),
        cmocka_unit_test(commands_that_come_before_the_first_read_are_refused),
        cmocka_unit_test(a_display_that_hides_its_model_in_standby_is_asked_again_after_power_on),
        cmocka_unit_test(a_broadcast_does_not_reach_a_display_of_another_family),
        cmocka_unit_test(a_display_that_never_tells_its_model_is_written_to_and_stays_online),
        cmocka_unit_test(a_family_without_rivals_is_written_to_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
