/* The times for which a profile has a display left alone. */
#include "tests/unit/rig.h"
#include "tests/unit/unit.h"

#define SONY RIG_DISPLAYS "  tv: {model: sony-bravia-serial, port: /nonexistent/port}\n"
#define SONY_PAUSE (20 * SECOND)

/* Samsung's profile pauses for 2 s after an input, and for 100 ms after a volume. */
#define SAMSUNG_WALL                                                                               \
    RIG_THREE("samsung-mdc", "gap: 0ms")                                                           \
    "groups:\n  wall: {displays: [d1, d2, d3], broadcast: true}\n"
#define SAMSUNG_BROADCAST 0xFE

/* The silence on the line after a recorded request. */
static int64_t pause_after(const struct rig *rig, size_t index)
{
    assert_true(index + 1 < rig->sent_count);
    return rig->sent[index + 1].at - rig->sent[index].at;
}

static size_t count_long_pauses(const struct rig *rig)
{
    size_t count = 0;

    for (size_t i = 0; i + 1 < rig->sent_count; i++)
        count += pause_after(rig, i) >= SONY_PAUSE;
    return count;
}

static int64_t first_write_at(const struct rig *rig, unsigned address)
{
    for (size_t i = 0; i < rig->sent_count; i++) {
        if (rig->sent[i].is_write && rig->sent[i].address == address)
            return rig->sent[i].at;
    }
    fail_msg("nothing was written to address %u", address);
    return NEVER;
}

static struct rig *sony_in_standby(void)
{
    struct rig *rig = rig_settled(SONY);

    rig_command(rig, 0, "power", "OFF");
    rig_run(rig, MINUTE);
    assert_int_equal(count_long_pauses(rig), 0);
    rig_forget(rig);
    return rig;
}

TEST(a_sony_is_left_alone_for_20_s_after_power_on)
{
    struct rig *rig = sony_in_standby();

    rig_command(rig, 0, "power", "ON");
    rig_command(rig, 0, "input", "HDMI 2");
    rig_run(rig, 2 * SECOND);
    assert_results(rig, 0, "power=ON ok");
    assert_reports(rig, 0, "power", "ON");
    rig_run(rig, MINUTE);
    assert_string_equal(rig->sent[0].hex, "8C 00 00 02 01 8F");
    assert_in_range(pause_after(rig, 0), SONY_PAUSE, SONY_PAUSE + SECOND);
    assert_results(rig, 0, "power=ON ok, input=HDMI 2 ok");
    assert_int_equal(rig->times_offline[0], 0);
    rig_free(rig);
}

TEST(the_pause_holds_when_only_a_read_shows_that_it_woke)
{
    struct rig *rig = sony_in_standby();

    rig->screens[0].replies_to_lose = 1;
    rig_command(rig, 0, "power", "ON");
    rig_command(rig, 0, "input", "HDMI 2");
    rig_run(rig, MINUTE);
    assert_results(rig, 0, "power=ON ok, input=HDMI 2 ok");
    assert_true(rig->results[1].at - rig->results[0].at >= SONY_PAUSE);
    rig_free(rig);
}

TEST(a_second_on_does_not_start_the_pause_again)
{
    struct rig *rig = sony_in_standby();

    rig_command(rig, 0, "power", "ON");
    rig_run(rig, 5 * SECOND);
    rig_command(rig, 0, "power", "ON");
    rig_run(rig, MINUTE);
    assert_results(rig, 0, "power=ON ok, power=ON ok");
    assert_int_equal(count_long_pauses(rig), 1);
    rig_free(rig);
}

TEST(on_to_a_sony_that_is_on_delays_nothing)
{
    struct rig *rig = rig_settled(SONY);

    rig_command(rig, 0, "power", "ON");
    rig_command(rig, 0, "input", "HDMI 2");
    rig_run(rig, 3 * SECOND);
    assert_results(rig, 0, "power=ON ok, input=HDMI 2 ok");
    rig_free(rig);
}

TEST(no_member_is_asked_during_the_pause_after_a_broadcast)
{
    struct rig *rig = rig_settled(SAMSUNG_WALL);

    rig_command_group(rig, "input", "HDMI 2");
    rig_command(rig, 2, "volume", "5");
    rig_run(rig, 10 * SECOND);
    assert_int_equal(rig->sent[0].address, SAMSUNG_BROADCAST);
    assert_in_range(pause_after(rig, 0), 2 * SECOND, 3 * SECOND);
    assert_results(rig, 0, "input=HDMI 2 ok");
    assert_results(rig, 2, "input=HDMI 2 ok, volume=5 ok");
    rig_free(rig);
}

TEST(a_broadcast_waits_for_the_pause_of_any_member)
{
    for (size_t member = 0; member < 3; member++) {
        struct rig *rig = rig_settled(SAMSUNG_WALL);

        rig_command(rig, member, "volume", "5");
        rig_run(rig, RIG_EXCHANGE + 1);
        rig_command_group(rig, "mute", "ON");
        rig_run(rig, 5 * SECOND);
        assert_true(first_write_at(rig, SAMSUNG_BROADCAST) >=
                    first_write_at(rig, rig->config->displays[member].address) + RIG_EXCHANGE +
                        100);
        assert_results(rig, member, "volume=5 ok, mute=ON ok");
        rig_free(rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sony_is_left_alone_for_20_s_after_power_on),
        cmocka_unit_test(the_pause_holds_when_only_a_read_shows_that_it_woke),
        cmocka_unit_test(a_second_on_does_not_start_the_pause_again),
        cmocka_unit_test(on_to_a_sony_that_is_on_delays_nothing),
        cmocka_unit_test(no_member_is_asked_during_the_pause_after_a_broadcast),
        cmocka_unit_test(a_broadcast_waits_for_the_pause_of_any_member),
    };

    log_set_level(LOG_LEVEL_ERROR);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
