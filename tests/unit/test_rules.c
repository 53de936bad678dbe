/* Hours, keep, problems and energy, one case at a time. 2026-12-21 is a Monday. */
#include <string.h>

#include "base/array.h"
#include "base/text.h"
#include "tests/unit/rules_rig.h"
#include "tests/unit/unit.h"

#define SHOP "hours: {shop: {mon-fri: 07:30-22:00}}\n"
#define ONE(more) SHOP RIG_ONE("neovo-qx", "exclude: signal, " more)
#define HOURS "hours: shop, "
#define KEEP "keep: {volume: 15, input: HDMI}, "
#define KEEP_ALL "keep: {power: ON, volume: 15, input: HDMI}, "
#define NOON "2026-12-21 12:00"
#define NIGHT "2026-12-21 23:00"
#define CLOSING "2026-12-21 22:00"
#define OPENING "2026-12-22 07:30"

static struct rules_rig *settled(const char *config, const char *local)
{
    rules_rig_set_zone("CET-1");

    struct rules_rig *site = rules_rig_new(config, local);

    rules_rig_run(site, 2 * MINUTE);
    return site;
}

static void pass(struct rules_rig *site, const char *local)
{
    rules_rig_skip_to(site, rules_rig_moment(local) - SECOND);
    rules_rig_run(site, 2 * MINUTE);
}

static void use_remote(struct rules_rig *site, const char *setting, const char *value)
{
    rig_change(site->rig, 0, setting, value);
    rules_rig_run(site, 20 * SECOND);
}

static void command(struct rules_rig *site, const char *setting, const char *value)
{
    rig_command(site->rig, 0, setting, value);
    rules_rig_run(site, 20 * SECOND);
}

static void cut_mains(struct rules_rig *site, const char *power_after)
{
    site->rig->screens[0].is_dead = true;
    rules_rig_run(site, 20 * SECOND);
    site->rig->screens[0].is_dead = false;
    use_remote(site, "power", power_after);
}

static void restart(struct rules_rig *site, int64_t downtime)
{
    rules_rig_restart(site, downtime);
    rules_rig_connect(site);
    rules_rig_run(site, MINUTE);
}

static size_t count_writes(const struct rules_rig *site)
{
    size_t count = 0;

    for (size_t i = 0; i < site->rig->sent_count; i++)
        count += site->rig->sent[i].is_write;
    return count;
}

#define assert_detail(site, words)                                                                 \
    assert_non_null(strstr(rules_rig_state(site, 0, OWN_PROBLEM_DETAIL).text, words))

TEST(hours_switch_at_the_start_and_at_each_opening_and_closing)
{
    struct rules_rig *site = settled(ONE(HOURS), NIGHT);

    assert_string_equal(site->events.text, "d1 power ON>OFF hours");
    assert_own(site, 0, OWN_HOURS_STATE, "closed");
    assert_own(site, 0, OWN_HOURS_UNTIL, "2026-12-22T07:30:00+01:00");
    pass(site, OPENING);
    assert_results(site->rig, 0, "power=ON ok");
    assert_in_range(site->rig->results[0].at + site->wall_offset - rules_rig_moment(OPENING), 0,
                    200);
    pass(site, "2026-12-22 22:00");
    assert_results(site->rig, 0, "power=OFF ok");
    rules_rig_free(site);
}

TEST(a_user_and_the_remote_stand_until_the_next_opening_or_closing)
{
    struct rules_rig *site = settled(ONE(HOURS), NOON);

    use_remote(site, "power", "OFF");
    assert_string_equal(site->events.text, "d1 power ON>OFF display");
    assert_detail(site, "Overridden: power OFF.");
    cut_mains(site, "OFF");
    assert_writes(site->rig, "");
    pass(site, CLOSING);
    assert_own(site, 0, OWN_OVERRIDES, "{}");
    assert_writes(site->rig, "");

    command(site, "power", "ON");
    cut_mains(site, "OFF");
    assert_truth(site->rig, 0, "power", "ON");
    pass(site, OPENING);
    assert_writes(site->rig, "");
    assert_own(site, 0, OWN_OVERRIDES, "{}");
    rules_rig_free(site);
}

TEST(a_return_of_mains_is_put_right_by_day_and_by_night)
{
    struct rules_rig *site = settled(ONE(HOURS KEEP), NOON);

    site->rig->screens[0].is_dead = true;
    rig_change(site->rig, 0, "input", "VGA");
    rig_change(site->rig, 0, "volume", "80");
    cut_mains(site, "OFF");
    assert_results(site->rig, 0, "power=ON ok, input=HDMI ok, volume=15 ok");
    pass(site, CLOSING);
    pass(site, NIGHT);
    cut_mains(site, "ON");
    assert_results(site->rig, 0, "power=OFF ok");

    /* By now it is known to answer in standby, so even a silence just after an OFF is a loss. */
    cut_mains(site, "ON");
    assert_results(site->rig, 0, "power=OFF ok");
    rules_rig_free(site);
}

TEST(waking_from_a_silent_standby_is_the_remote)
{
    struct rules_rig *site = settled(ONE(HOURS), NOON);

    site->rig->screens[0].is_silent_in_standby = true;
    pass(site, CLOSING);
    assert_own(site, 0, OWN_PROBLEM, "ok");
    restart(site, MINUTE);
    assert_own(site, 0, OWN_PROBLEM, "ok");
    use_remote(site, "power", "ON");
    assert_writes(site->rig, "");
    assert_detail(site, "power ON");
    rules_rig_free(site);
}

TEST(a_display_that_answers_in_standby_before_it_sleeps_is_left_to_the_remote)
{
    struct rules_rig *site = settled(ONE(HOURS), NOON);

    pass(site, CLOSING);
    pass(site, "2026-12-21 22:20");
    site->rig->screens[0].is_silent_in_standby = true;
    rules_rig_run(site, MINUTE);
    pass(site, NIGHT);
    use_remote(site, "power", "ON");
    assert_writes(site->rig, "");
    assert_detail(site, "Overridden: power ON.");
    rules_rig_free(site);
}

TEST(a_night_in_silent_standby_sets_no_timer)
{
    struct rules_rig *site = settled(ONE(HOURS KEEP), NOON);

    site->rig->screens[0].is_silent_in_standby = true;
    pass(site, CLOSING);
    assert_int_equal(rules_run(site->rig->rules, site->rig->now) + site->wall_offset,
                     rules_rig_moment(OPENING));
    rules_rig_free(site);
}

TEST(a_display_that_sleeps_only_after_hours_is_learnt)
{
    struct rules_rig *site = settled(ONE(HOURS), NIGHT);

    pass(site, "2026-12-22 02:00");
    site->rig->screens[0].is_silent_in_standby = true;
    rules_rig_run(site, MINUTE);
    pass(site, OPENING);
    site->rig->screens[0].is_silent_in_standby = false;
    pass(site, "2026-12-22 22:00");
    site->rig->screens[0].is_silent_in_standby = true;
    rules_rig_run(site, MINUTE);
    use_remote(site, "power", "ON");
    assert_writes(site->rig, "");
    rules_rig_free(site);
}

TEST(a_dead_display_is_named_and_tried_ever_more_slowly)
{
    struct rules_rig *site = settled(ONE(HOURS), NIGHT);
    struct rig *rig = site->rig;

    rig->screens[0].is_dead = true;
    rules_rig_skip_to(site, rules_rig_moment(OPENING));
    rules_rig_run(site, HOUR);
    assert_own(site, 0, OWN_PROBLEM, "failed_to_start");
    assert_in_range(rig->result_count, 6, 10);
    for (size_t i = 2; i < 7; i++)
        assert_true(rig->results[i].at - rig->results[i - 1].at >
                    rig->results[i - 1].at - rig->results[i - 2].at);

    rig->screens[0].is_dead = false;
    rules_rig_run(site, 20 * SECOND);
    assert_truth(rig, 0, "power", "ON");
    assert_own(site, 0, OWN_PROBLEM, "ok");
    rules_rig_free(site);
}

TEST(power_that_is_acknowledged_and_ignored_is_no_remote)
{
    struct rules_rig *site = settled(ONE(HOURS), NOON);

    site->rig->screens[0].ignores_writes = true;
    pass(site, CLOSING);
    assert_own(site, 0, OWN_PROBLEM, "drift");
    assert_own(site, 0, OWN_OVERRIDES, "{}");
    site->rig->screens[0].ignores_writes = false;
    rules_rig_run(site, 10 * MINUTE);
    assert_truth(site->rig, 0, "power", "OFF");

    site->rig->screens[0].ignores_writes = true;
    pass(site, OPENING);
    assert_own(site, 0, OWN_PROBLEM, "failed_to_start");
    assert_own(site, 0, OWN_OVERRIDES, "{}");
    rules_rig_free(site);
}

TEST(hours_wait_for_a_clock_that_can_be_trusted)
{
    struct rules_rig *site = settled(ONE(HOURS KEEP), NOON);

    site->is_synchronised = false;
    rig_change(site->rig, 0, "volume", "80");
    restart(site, 11 * HOUR);
    assert_results(site->rig, 0, "volume=15 ok");
    assert_own(site, 0, OWN_PROBLEM, "drift");
    assert_detail(site, "trust_clock");
    assert_own(site, 0, OWN_HOURS_STATE, "None");

    site->is_synchronised = true;
    rules_rig_set_clock(site, rules_rig_moment(NIGHT));
    site->is_synchronised = false;
    rules_rig_set_clock(site, rules_rig_moment(NIGHT));
    rules_rig_run(site, MINUTE);
    assert_results(site->rig, 0, "power=OFF ok");
    assert_own(site, 0, OWN_PROBLEM, "ok");
    rules_rig_free(site);

    site = settled("trust_clock: true\n" ONE(HOURS), NOON);
    site->is_synchronised = false;
    restart(site, 11 * HOUR);
    assert_results(site->rig, 0, "power=OFF ok");
    rules_rig_free(site);
}

TEST(a_small_step_back_does_not_undo_a_closing)
{
    struct rules_rig *site = settled(ONE(HOURS), NOON);

    rules_rig_skip_to(site, rules_rig_moment(CLOSING));
    rules_rig_run(site, 15 * SECOND);
    rules_rig_set_clock(site, rules_rig_moment(CLOSING) - 20 * SECOND);
    rules_rig_run(site, MINUTE);
    assert_writes(site->rig, "");
    rules_rig_free(site);
}

TEST(an_opening_is_staggered_and_automatic_off_stops_it)
{
    struct rules_rig *site =
        settled(SHOP RIG_SIX("neovo-qx", "") "groups: {all: {hours: shop, "
                                             "power_on_stagger: 10s, displays: "
                                             "[d6, d5, d4, d3, d2, d1]}}\n",
                NIGHT);
    struct rig *rig = site->rig;

    rules_rig_skip_to(site, rules_rig_moment(OPENING));
    rules_rig_run(site, 35 * SECOND);
    assert_int_equal(rig->result_count, 4);
    for (size_t i = 1; i < rig->result_count; i++) {
        assert_int_equal(rig->results[i].display, 5 - i);
        assert_in_range(rig->results[i].at - rig->results[i - 1].at, 10 * SECOND, 11 * SECOND);
    }
    rules_set_automatic(rig->rules, 1, false);
    rules_rig_run(site, MINUTE);
    assert_results(rig, 0, "power=ON ok");
    assert_results(rig, 1, "");
    rules_rig_free(site);
}

TEST(keep_undoes_only_what_it_names_and_wakes_nothing)
{
    struct rules_rig *site = settled(ONE("poll: {status: 1h}, keep: {brightness: 40}"), NOON);

    rig_change(site->rig, 0, "contrast", "3");
    rig_change(site->rig, 0, "brightness", "90");
    rules_rig_run(site, 31 * SECOND);
    assert_string_equal(site->events.text, "d1 brightness 40>90 display, d1 brightness 90>40 keep");
    assert_truth(site->rig, 0, "contrast", "3");
    rules_rig_free(site);

    site = settled(ONE(KEEP), NOON);
    use_remote(site, "power", "OFF");
    use_remote(site, "volume", "80");
    assert_writes(site->rig, "");
    use_remote(site, "power", "ON");
    assert_results(site->rig, 0, "volume=15 ok");
    rules_rig_free(site);
}

TEST(values_are_compared_only_after_the_input_is_right)
{
    struct rules_rig *site = settled(ONE("keep: {brightness: 40, input: HDMI}"), NOON);

    site->rig->screens[0].is_per_input = true;
    site->rig->screens[0].effect_delay = 2 * SECOND;
    command(site, "input", "VGA");
    command(site, "brightness", "70");
    rules_set_automatic(site->rig->rules, 0, true);
    rules_rig_run(site, MINUTE);
    assert_results(site->rig, 0, "input=HDMI ok");
    assert_string_equal(rig_brightness(site->rig, 0, "VGA").text, "70");
    assert_truth(site->rig, 0, "brightness", "40");
    rules_rig_free(site);
}

TEST(kept_power_undoes_the_remote_but_not_a_user)
{
    struct rules_rig *site = settled(ONE(HOURS KEEP_ALL), NOON);

    use_remote(site, "power", "OFF");
    assert_string_equal(site->events.text, "d1 power ON>OFF display, d1 power OFF>ON keep");
    command(site, "power", "OFF");
    assert_truth(site->rig, 0, "power", "OFF");
    pass(site, CLOSING);
    use_remote(site, "power", "ON");
    assert_truth(site->rig, 0, "power", "OFF");
    rules_rig_free(site);

    site = settled(ONE(KEEP_ALL), NIGHT);
    site->rig->screens[0].is_silent_in_standby = true;
    use_remote(site, "power", "OFF");
    assert_truth(site->rig, 0, "power", "ON");
    command(site, "power", "OFF");
    restart(site, HOUR);
    assert_truth(site->rig, 0, "power", "OFF");
    use_remote(site, "power", "ON");
    assert_own(site, 0, OWN_OVERRIDES, "{}");
    rules_rig_free(site);
}

TEST(an_emergency_stands_in_either_order_until_the_opening)
{
    static const char *const orders[][4] = {{"power", "ON", "input", "VGA"},
                                            {"input", "VGA", "power", "ON"}};

    for (size_t i = 0; i < 2; i++) {
        struct rules_rig *site = settled(ONE(HOURS KEEP_ALL), NOON);

        pass(site, CLOSING);
        site->rig->screens[0].boot_time = 12 * SECOND;
        rig_command(site->rig, 0, orders[i][0], orders[i][1]);
        rig_command(site->rig, 0, orders[i][2], orders[i][3]);
        rules_rig_run(site, 5 * MINUTE);
        assert_int_equal(count_writes(site), 2);
        assert_detail(site, "Overridden: power ON, input VGA.");
        cut_mains(site, "ON");
        restart(site, HOUR);
        assert_writes(site->rig, "");
        assert_truth(site->rig, 0, "input", "VGA");
        pass(site, OPENING);
        assert_results(site->rig, 0, "input=HDMI ok");
        rules_rig_free(site);
    }
}

TEST(an_override_ends_with_a_switching_on_or_with_automatic)
{
    struct rules_rig *site = settled(ONE(KEEP), NOON);

    command(site, "volume", "UP");
    command(site, "power", "ON");
    use_remote(site, "volume", "60");
    assert_own(site, 0, OWN_OVERRIDES, "{\"volume\":\"60\"}");
    rig_command(site->rig, 0, "volume", "61");
    rig_command(site->rig, 0, "power", "OFF");
    rig_run(site->rig, SECOND);
    command(site, "power", "ON");
    assert_truth(site->rig, 0, "volume", "15");

    command(site, "volume", "40");
    rules_set_automatic(site->rig->rules, 0, true);
    rules_rig_run(site, SECOND);
    assert_truth(site->rig, 0, "volume", "15");

    /* A power cut that the gateway shared shows only in the lost value. */
    command(site, "volume", "40");
    rig_change(site->rig, 0, "volume", "80");
    restart(site, MINUTE);
    assert_truth(site->rig, 0, "volume", "15");
    rules_rig_free(site);
}

TEST(a_failed_command_overrides_nothing_but_a_key_does)
{
    struct rules_rig *site = settled(ONE(KEEP), NOON);

    site->rig->screens[0].refuses_writes = "volume";
    command(site, "volume", "40");
    command(site, "volume", "400");
    assert_own(site, 0, OWN_OVERRIDES, "{}");

    rig_command(site->rig, 0, "key", rig_setting(site->rig, 0, "key")->labels[0]);
    rig_run(site->rig, 200);
    use_remote(site, "volume", "16");
    assert_own(site, 0, OWN_OVERRIDES, "{\"volume\":\"16\"}");
    rules_rig_free(site);
}

TEST(overrides_that_an_opening_ended_meanwhile_are_not_recalled)
{
    for (int is_clock_late = 0; is_clock_late < 2; is_clock_late++) {
        struct rules_rig *site = settled(ONE(HOURS KEEP), NOON);

        command(site, "input", "VGA");
        command(site, "power", "OFF");
        site->is_synchronised = !is_clock_late;
        restart(site, 24 * HOUR);
        restart(site, MINUTE);
        command(site, "mute", "OFF");
        site->is_synchronised = true;
        rules_rig_set_clock(site, rules_rig_moment("2026-12-22 12:10"));
        rules_rig_run(site, MINUTE);
        assert_truth(site->rig, 0, "power", "ON");
        assert_truth(site->rig, 0, "input", "HDMI");
        rules_rig_free(site);
    }
}

TEST(a_start_waits_30_s_for_the_broker_and_heeds_it_later_too)
{
    struct rules_rig *site = settled(ONE(KEEP), NOON);

    rules_set_automatic(site->rig->rules, 0, false);
    use_remote(site, "volume", "80");
    restart(site, MINUTE);
    assert_writes(site->rig, "");
    assert_detail(site, "suspended");

    rules_rig_restart(site, MINUTE);
    rules_rig_run(site, 29 * SECOND);
    assert_writes(site->rig, "");
    rules_rig_run(site, 2 * SECOND);
    assert_results(site->rig, 0, "volume=15 ok");
    rules_rig_connect(site);
    assert_own(site, 0, OWN_AUTOMATIC, "OFF");
    rules_rig_free(site);
}

TEST(three_corrections_that_do_not_last_end_the_fight)
{
    static const char *const fights[][3] = {{"volume", "80", "15"}, {"power", "OFF", "ON"}};

    for (size_t i = 0; i < 2; i++) {
        struct rules_rig *site = settled(ONE(KEEP_ALL), NOON);

        for (int round = 0; round < 4; round++) {
            assert_own(site, 0, OWN_PROBLEM, "ok");
            use_remote(site, fights[i][0], fights[i][1]);
            assert_int_equal(count_writes(site), round < 3);
        }
        assert_own(site, 0, OWN_PROBLEM, "drift");
        assert_detail(site, fights[i][0]);
        rules_rig_run(site, 58 * MINUTE);
        assert_writes(site->rig, "");
        rules_rig_run(site, 4 * MINUTE);
        assert_truth(site->rig, 0, fights[i][0], fights[i][2]);
        assert_own(site, 0, OWN_PROBLEM, "ok");
        use_remote(site, fights[i][0], fights[i][1]);
        assert_truth(site->rig, 0, fights[i][0], fights[i][2]);
        rules_rig_free(site);
    }
}

TEST(a_display_that_drops_out_after_each_correction_is_not_fought)
{
    static const char *const fights[][3] = {
        {"input", "VGA", "silence"}, {"power", "OFF", "silence"}, {"input", "VGA", "restart"}};

    for (size_t i = 0; i < ARRAY_LENGTH(fights); i++) {
        const bool restarts = text_equal(fights[i][2], "restart");
        struct rules_rig *site = settled(restarts ? ONE(KEEP) : ONE(KEEP_ALL), NOON);

        for (int round = 0; round < 4; round++) {
            site->rig->screens[0].is_dead = !restarts;
            use_remote(site, "power", restarts ? "OFF" : "ON");
            rig_change(site->rig, 0, "power", "ON");
            site->rig->screens[0].is_dead = false;
            use_remote(site, fights[i][0], fights[i][1]);
            assert_int_equal(count_writes(site) > 0, round < 3);
        }
        assert_own(site, 0, OWN_PROBLEM, "drift");
        rules_rig_free(site);
    }
}

TEST(a_display_that_ignores_or_refuses_a_value_gets_few_writes)
{
    struct rules_rig *site = settled(ONE(KEEP), NOON);

    site->rig->screens[0].ignores_writes = true;
    rig_change(site->rig, 0, "volume", "80");
    rules_rig_run(site, 150 * MINUTE);
    assert_int_equal(count_writes(site), 3 + 2);
    assert_null(strstr(site->events.text, "drift>ok"));
    use_remote(site, "volume", "15");
    assert_own(site, 0, OWN_PROBLEM, "ok");
    rules_rig_free(site);

    site = settled(ONE(KEEP), NOON);
    site->rig->screens[0].refuses_writes = "input";
    rig_change(site->rig, 0, "input", "VGA");
    rig_change(site->rig, 0, "volume", "80");
    rules_rig_run(site, HOUR);
    assert_in_range(count_writes(site), 4, 8);
    assert_truth(site->rig, 0, "volume", "15");
    assert_detail(site, "input should be HDMI");
    rules_rig_free(site);
}

TEST(a_setting_that_cannot_be_read_is_named_or_written_once)
{
    struct rules_rig *site = settled(ONE(KEEP), NOON);

    site->rig->screens[0].refuses = "input";
    rig_change(site->rig, 0, "volume", "80");
    rules_rig_run(site, 2 * MINUTE);
    assert_results(site->rig, 0, "volume=15 ok");
    assert_detail(site, "does not report");
    rules_rig_free(site);

    site = settled(RIG_ONE("gpo-nex", "keep: {video_wall_rows: 3}"), NOON);
    assert_results(site->rig, 0, "video_wall_rows=3 ok");
    use_remote(site, "power", "OFF");
    use_remote(site, "power", "ON");
    assert_results(site->rig, 0, "video_wall_rows=3 ok");
    rules_rig_free(site);
}

TEST(a_reload_keeps_overrides_and_applies_what_is_new)
{
    struct rules_rig *site = settled(ONE(HOURS KEEP), NIGHT);

    command(site, "power", "ON");
    command(site, "input", "VGA");
    rules_rig_reload(site, ONE(HOURS "keep: {input: HDMI, volume: 20}"));
    rules_rig_run(site, MINUTE);
    assert_results(site->rig, 0, "volume=20 ok");
    assert_detail(site, "Overridden: power ON, input VGA.");
    rules_rig_free(site);
}

TEST(no_signal_takes_30_s_and_only_while_on)
{
    struct rules_rig *site = settled(RIG_ONE("neovo-qx", ""), NOON);

    use_remote(site, "signal", "ON");
    rig_change(site->rig, 0, "signal", "OFF");
    rules_rig_run(site, 29 * SECOND);
    assert_own(site, 0, OWN_PROBLEM, "ok");
    rules_rig_run(site, 7 * SECOND);
    assert_string_equal(site->events.text, "d1 problem ok>no_signal display");
    command(site, "power", "ON");
    assert_string_equal(site->events.text, "");
    command(site, "power", "OFF");
    assert_own(site, 0, OWN_PROBLEM, "ok");
    rules_rig_free(site);
}

TEST(energy_follows_the_power_and_outlasts_a_restart)
{
    struct rules_rig *site = settled(ONE("watts: {on: 120, standby: 0.5}"), NOON);

    rules_rig_run(site, 58 * MINUTE);
    command(site, "power", "OFF");
    assert_own(site, 0, OWN_ENERGY, "0.120");
    assert_own(site, 0, OWN_ESTIMATED_POWER, "0.5");
    restart(site, HOUR);
    rules_rig_skip_to(site, site->rig->now + site->wall_offset + 10 * HOUR);
    command(site, "power", "ON");
    assert_own(site, 0, OWN_ENERGY, "0.125");
    site->rig->screens[0].is_dead = true;
    rules_rig_run(site, HOUR);
    assert_own(site, 0, OWN_ESTIMATED_POWER, "None");
    assert_own(site, 0, OWN_ENERGY, "0.126");
    rules_rig_free(site);
}

TEST(nonsense_on_the_broker_is_passed_over)
{
    static const char *const states[] = {
        "", "None", "[1]", "-5", "nan", "99999999999999", "{\"power\": 1, \"volume\": {}}", "\xff"};

    for (size_t i = 0; i < ARRAY_LENGTH(states); i++) {
        struct rules_rig *site = settled(ONE(HOURS KEEP "watts: 1"), NOON);

        rules_rig_restart(site, 0);
        for (enum own_setting own = 0; own < OWN_COUNT; own++)
            rules_recall(site->rig->rules, 0, own, states[i]);
        rules_rig_run(site, SECOND);
        assert_own(site, 0, OWN_AUTOMATIC, "ON");
        assert_own(site, 0, OWN_OVERRIDES, "{}");
        assert_own(site, 0, OWN_ENERGY, "0.000");
        rules_rig_free(site);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hours_switch_at_the_start_and_at_each_opening_and_closing),
        cmocka_unit_test(a_user_and_the_remote_stand_until_the_next_opening_or_closing),
        cmocka_unit_test(a_return_of_mains_is_put_right_by_day_and_by_night),
        cmocka_unit_test(waking_from_a_silent_standby_is_the_remote),
        cmocka_unit_test(a_display_that_answers_in_standby_before_it_sleeps_is_left_to_the_remote),
        cmocka_unit_test(a_night_in_silent_standby_sets_no_timer),
        cmocka_unit_test(a_display_that_sleeps_only_after_hours_is_learnt),
        cmocka_unit_test(a_dead_display_is_named_and_tried_ever_more_slowly),
        cmocka_unit_test(power_that_is_acknowledged_and_ignored_is_no_remote),
        cmocka_unit_test(hours_wait_for_a_clock_that_can_be_trusted),
        cmocka_unit_test(a_small_step_back_does_not_undo_a_closing),
        cmocka_unit_test(an_opening_is_staggered_and_automatic_off_stops_it),
        cmocka_unit_test(keep_undoes_only_what_it_names_and_wakes_nothing),
        cmocka_unit_test(values_are_compared_only_after_the_input_is_right),
        cmocka_unit_test(kept_power_undoes_the_remote_but_not_a_user),
        cmocka_unit_test(an_emergency_stands_in_either_order_until_the_opening),
        cmocka_unit_test(an_override_ends_with_a_switching_on_or_with_automatic),
        cmocka_unit_test(a_failed_command_overrides_nothing_but_a_key_does),
        cmocka_unit_test(overrides_that_an_opening_ended_meanwhile_are_not_recalled),
        cmocka_unit_test(a_start_waits_30_s_for_the_broker_and_heeds_it_later_too),
        cmocka_unit_test(three_corrections_that_do_not_last_end_the_fight),
        cmocka_unit_test(a_display_that_drops_out_after_each_correction_is_not_fought),
        cmocka_unit_test(a_display_that_ignores_or_refuses_a_value_gets_few_writes),
        cmocka_unit_test(a_setting_that_cannot_be_read_is_named_or_written_once),
        cmocka_unit_test(a_reload_keeps_overrides_and_applies_what_is_new),
        cmocka_unit_test(no_signal_takes_30_s_and_only_while_on),
        cmocka_unit_test(energy_follows_the_power_and_outlasts_a_restart),
        cmocka_unit_test(nonsense_on_the_broker_is_passed_over),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
