/* A year of a shop, with the real engine. The minute after each opening, closing and mishap is run
 * and watched second by second. The hours between them are skipped. */
#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"
#include "tests/unit/rules_rig.h"
#include "tests/unit/unit.h"

#define DAY (24 * HOUR)
#define MINUTES ((size_t)380 * MINUTES_PER_DAY)
#define BOOT (8 * SECOND)
#define POLL (10 * SECOND)
#define WATCH (50 * SECOND)

#define DISPLAY(address, keep)                                                                     \
    RIG_DISPLAY(address, "neovo-qx",                                                               \
                "hours: shop, keep: {input: HDMI, volume: 15" keep "}, exclude: [s*, '*_*', m*]")

static const char config[] =
    "poll: {status: 10s, sensors: 168h, settings: 168h}\n"
    "hours:\n"
    "  shop:\n"
    "    mon-fri: 07:30-22:00\n"
    "    sat: [09:00-13:00, 18:00-02:30]\n"
    "    closed: [2026-12-25, 2026-04-03..2026-04-06]\n" RIG_DISPLAYS DISPLAY(1, ", power: ON")
        DISPLAY(2, "") DISPLAY(3, "");

enum {
    KEEPS_POWER,
    PLAIN,
    SILENT_IN_STANDBY,
    DISPLAY_COUNT
};

/* What a screen should show, by the manual. */
struct expectation {
    const char *power; /* an override, or NULL */
    bool is_users;
    bool is_power_unknowable; /* a return and the remote look alike on a silent display */
    const char *input;
    int64_t wrong_since;
};

struct year {
    struct rules_rig *site;
    int64_t start;
    bool *is_open; /* by minute */
    struct expectation expected[DISPLAY_COUNT];
    unsigned seed;
    bool is_quiet; /* nothing has happened since the last opening or closing */
    unsigned quiet_changes;
};

static bool is_holiday(const struct tm *day)
{
    return (day->tm_mon == 11 && day->tm_mday == 25) ||
           (day->tm_mon == 3 && day->tm_mday >= 3 && day->tm_mday <= 6);
}

/* Works the hours out as a doorman would, who locks up once when the clock shows the time. */
static void work_out_hours(struct year *year)
{
    bool is_open = false;

    year->is_open = memory_allocate(MINUTES, sizeof(bool));
    for (size_t i = 0; i < MINUTES; i += 30) {
        const time_t seconds = (time_t)(year->start / SECOND) + (time_t)i * 60;
        struct tm local;

        assert_non_null(localtime_r(&seconds, &local));

        const int time = local.tm_hour * 100 + local.tm_min;

        if (local.tm_wday == 6 && (time == 900 || time == 1800))
            is_open = !is_holiday(&local);
        else if (local.tm_wday == 6)
            is_open &= time != 1300;
        else if (local.tm_wday == 0)
            is_open &= time < 230;
        else
            is_open = time >= 730 && time < 2200 && !is_holiday(&local);
        for (size_t j = 0; j < 30; j++)
            year->is_open[i + j] = is_open;
    }
}

static int64_t wall(const struct year *year)
{
    return year->site->rig->now + year->site->wall_offset;
}

static bool is_open_at(const struct year *year, int64_t moment)
{
    return year->is_open[(moment - year->start) / MINUTE];
}

static unsigned pick(struct year *year, unsigned count)
{
    return (unsigned)rand_r(&year->seed) / 256 % count;
}

static bool shows(const struct year *year, size_t display, const char *setting, const char *value)
{
    return text_equal(rig_truth(year->site->rig, display, setting).text, value);
}

static bool is_right(const struct year *year, size_t display)
{
    const struct expectation *expected = &year->expected[display];
    const char *planned = is_open_at(year, wall(year)) ? "ON" : "OFF";

    if (!expected->is_power_unknowable &&
        !shows(year, display, "power", expected->power ? expected->power : planned))
        return false;
    return shows(year, display, "power", "OFF") ||
           (shows(year, display, "input", expected->input) && shows(year, display, "volume", "15"));
}

static void watch(struct year *year, int64_t duration)
{
    struct rules_rig *site = year->site;

    rules_rig_run(site, 0);
    for (int64_t end = site->rig->now + duration; site->rig->now < end;) {
        rig_run(site->rig, 2 * SECOND);
        for (size_t i = 0; i < DISPLAY_COUNT; i++) {
            int64_t *since = &year->expected[i].wrong_since;

            if (is_right(year, i) || !text_equal(rules_rig_state(site, i, OWN_PROBLEM).text, "ok"))
                *since = NEVER;
            else
                *since = earlier(*since, site->rig->now);
            if (site->rig->now - BOOT - 2 * POLL > *since)
                fail_msg("d%zu is wrong on day %" PRId64 " after: %s", i + 1,
                         (wall(year) - year->start) / DAY, site->events.text);
        }
    }
}

static void expect_change(struct year *year, bool opens)
{
    for (size_t i = 0; i < DISPLAY_COUNT; i++) {
        struct expectation *expected = &year->expected[i];

        expected->power = NULL;
        expected->is_power_unknowable = false;
        if (opens)
            expected->input = "HDMI";
    }
}

/* The first opening or closing after the present, up to `limit`; or NEVER. */
static int64_t next_change(const struct year *year, int64_t from, int64_t limit)
{
    for (int64_t moment = from - from % (30 * MINUTE) + 30 * MINUTE; moment <= limit;
         moment += 30 * MINUTE) {
        if (is_open_at(year, moment) != is_open_at(year, from))
            return moment;
    }
    return NEVER;
}

static void pass_change(struct year *year, int64_t moment)
{
    const struct rig *rig = year->site->rig;
    unsigned writes[DISPLAY_COUNT] = {0};

    rules_rig_skip_to(year->site, moment);
    expect_change(year, is_open_at(year, moment));
    watch(year, year->is_quiet ? WATCH * 2 / 3 : WATCH);
    for (size_t i = 0; year->is_quiet && i < rig->sent_count; i++) {
        if (!rig->sent[i].is_write)
            continue;
        assert_ptr_equal(rig->sent[i].operation, rig_setting(rig, 0, "power")->operation);
        writes[rig->sent[i].address - 1]++;
    }

    /* The silent one does not acknowledge, so it is sent ON until it has booted. */
    assert_true(!year->is_quiet || (writes[KEEPS_POWER] == 1 && writes[PLAIN] == 1));
    for (size_t i = 0; year->is_quiet && i < DISPLAY_COUNT; i++)
        assert_own(year->site, i, OWN_PROBLEM, "ok");
    year->quiet_changes += year->is_quiet;
    year->is_quiet = year->is_quiet || is_open_at(year, moment);
}

static void use_remote(struct year *year, size_t display)
{
    struct expectation *expected = &year->expected[display];
    struct rig *rig = year->site->rig;
    const bool is_on = shows(year, display, "power", "ON");

    if (is_on && pick(year, 2)) {
        rig_change(rig, display, "volume", "80");
        if (text_equal(expected->input, "HDMI"))
            rig_change(rig, display, "input", "DisplayPort");
        return;
    }

    const char *power = is_on ? "OFF" : "ON";

    rig_change(rig, display, "power", power);
    expected->power = display == KEEPS_POWER ? NULL : power;
    expected->is_users = false;
    expected->is_power_unknowable = display == SILENT_IN_STANDBY;
    if (!is_on || display == KEEPS_POWER)
        expected->input = "HDMI";
}

static void send_command(struct year *year, size_t display)
{
    struct expectation *expected = &year->expected[display];
    const bool is_emergency = display != SILENT_IN_STANDBY && pick(year, 2);

    rig_command(year->site->rig, display, "power", is_emergency ? "ON" : "OFF");
    if (is_emergency) {
        rig_command(year->site->rig, display, "input", "VGA");
        expected->input = "VGA";
    }
    expected->power = is_emergency ? "ON" : "OFF";
    expected->is_users = true;
}

static void restart_gateway(struct year *year, bool loses_clock)
{
    struct rules_rig *site = year->site;
    const int64_t offset = site->wall_offset;

    site->is_synchronised = !loses_clock;
    site->wall_offset -= loses_clock ? 9 * HOUR : 0;
    rules_rig_restart(site, 10 * SECOND);
    rules_rig_connect(site);
    site->wall_offset = offset;
    if (loses_clock)
        watch(year, 20 * SECOND);
    site->is_synchronised = true;
    rules_rig_set_clock(site, wall(year));
}

/* The screens come back on the wrong input, loud, and on or off as they please. */
static void cut_power(struct year *year, bool takes_gateway)
{
    struct rig *rig = year->site->rig;

    for (size_t i = 0; i < DISPLAY_COUNT; i++)
        rig->screens[i].is_dead = true;
    if (!takes_gateway)
        watch(year, 30 * SECOND);
    for (size_t i = 0; i < DISPLAY_COUNT; i++) {
        struct expectation *expected = &year->expected[i];
        const char *planned = is_open_at(year, wall(year)) ? "ON" : "OFF";

        rig->screens[i].is_dead = false;
        rig_change(rig, i, "input", "DisplayPort");
        rig_change(rig, i, "volume", "80");
        if (i != SILENT_IN_STANDBY)
            rig_change(rig, i, "power", pick(year, 2) ? "ON" : "OFF");
        expected->input = "HDMI";
        if (!takes_gateway && !expected->is_users && shows(year, i, "power", planned))
            expected->power = NULL;
    }
    if (takes_gateway)
        restart_gateway(year, true);
}

static void jump_clock(struct year *year)
{
    const int64_t from = wall(year);
    const int64_t to = from + ((int64_t)pick(year, 36) - 6) * HOUR;

    rules_rig_set_clock(year->site, to);
    if (to < from && is_open_at(year, to) != is_open_at(year, from))
        expect_change(year, is_open_at(year, to));
    for (int64_t at = from; (at = next_change(year, at, to)) != NEVER;)
        expect_change(year, is_open_at(year, at));
}

static void cause_mishap(struct year *year)
{
    const unsigned kind = pick(year, 8);

    year->is_quiet = false;
    if (kind < 3)
        use_remote(year, pick(year, DISPLAY_COUNT));
    else if (kind < 5)
        send_command(year, pick(year, DISPLAY_COUNT));
    else if (kind == 5)
        cut_power(year, pick(year, 2));
    else if (kind == 6)
        restart_gateway(year, pick(year, 2));
    else
        jump_clock(year);
    watch(year, WATCH);
}

static void run_year(const char *zone, unsigned seed)
{
    rules_rig_set_zone(zone);

    struct year year = {.site = rules_rig_new(config, "2026-01-02 05:00"),
                        .start = rules_rig_moment("2026-01-01 00:00"),
                        .seed = seed};

    work_out_hours(&year);
    for (size_t i = 0; i < DISPLAY_COUNT; i++) {
        year.site->rig->screens[i].boot_time = BOOT;
        year.expected[i] = (struct expectation){.input = "HDMI", .wrong_since = NEVER};
    }
    year.site->rig->screens[SILENT_IN_STANDBY].is_silent_in_standby = true;
    watch(&year, WATCH);
    while (wall(&year) < year.start + 367 * DAY) {
        /* Mishaps come in bunches, at ten past the hour or the half hour. */
        const int64_t wait = 1 + pick(&year, pick(&year, 3) ? 12 : 300);
        const int64_t mishap = (wall(&year) / (30 * MINUTE) + wait) * 30 * MINUTE + 10 * MINUTE;

        for (int64_t at; (at = next_change(&year, wall(&year), mishap)) != NEVER;)
            pass_change(&year, at);
        rules_rig_skip_to(year.site, mishap);
        cause_mishap(&year);
    }
    assert_true(year.quiet_changes > 300);
    free(year.is_open);
    rules_rig_free(year.site);
}

TEST(a_year_in_berlin)
{
    run_year("CET-1CEST,M3.5.0,M10.5.0/3", 1);
}

TEST(a_year_in_new_york)
{
    run_year("EST5EDT,M3.2.0,M11.1.0", 2);
}

TEST(a_year_on_lord_howe_island_whose_clocks_move_by_half_an_hour)
{
    run_year("<+1030>-10:30<+11>-11,M10.1.0,M4.1.0", 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_year_in_berlin),
        cmocka_unit_test(a_year_in_new_york),
        cmocka_unit_test(a_year_on_lord_howe_island_whose_clocks_move_by_half_an_hour),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
