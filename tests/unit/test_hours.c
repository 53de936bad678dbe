/* Hours and `keep` as they are typed, and the calendar across midnight and daylight saving. */
#include <string.h>

#include "base/array.h"
#include "base/text.h"
#include "gateway/config/hours_syntax.h"
#include "gateway/rules/calendar.h"
#include "tests/unit/config_check.h"
#include "tests/unit/rules_rig.h"
#include "tests/unit/unit.h"

#define BERLIN "CET-1CEST,M3.5.0,M10.5.0/3"
#define SHOP "hours: {shop: {mon: 09:00-17:00}, bar: {sun: 18:00-23:00}}\n"
#define A(more) SHOP "displays: {a: {model: neovo-qx, port: /nonexistent, " more "}}\n"
#define GROUPS(first, second)                                                                      \
    "groups: {g: {displays: [a], " first "}, h: {displays: [a], " second "}}\n"

static void assert_parsed(const char *typed, const char *found, const char *expected)
{
    if (!strstr(found, expected))
        fail_msg("\"%s\" gave \"%s\", not \"%s\"", typed, found, expected);
}

TEST(spans_are_taken_as_people_type_them)
{
    static const char *const cases[][2] = {
        {"7:30 - 22:00", "07:30-22:00"},
        {"7.30–22.00", "07:30-22:00"},
        {"0730-2200", "07:30-22:00"},
        {"7h30-22h", "07:30-22:00"},
        {"9am to 5:30 P.M.", "09:00-17:30"},
        {"9-5pm", "09:00-17:00"},
        {"9-17", "09:00-17:00"},
        {"18-2", "18:00-02:00"},
        {"09:00-05:00", "09:00-05:00"},
        {"12am-12pm", "00:00-12:00"},
        {"noon-midnight", "12:00-24:00"},
        {"00:00-00:00", "00:00-24:00"},
        {"06:00:00-24:00", "06:00-24:00"},
        {"7:30-22:00", "07:30-22:00"},
        {"7.30-24:00", "07:30-24:00"},
        {"9am-5pm", "09:00-17:00"},
        {"9-5", "09:00-17:00"},
        {"9-12", "09:00-12:00"},
        {"12-8", "12:00-20:00"},
        {"9:00-5:30", "09:00-17:30"},
        {"1-5pm", "13:00-17:00"},
        {"6pm-11", "18:00-23:00"},
        {"6pm-12", "18:00-24:00"},
        {"6pm-2", "18:00-02:00"},
        {"11am-2", "11:00-14:00"},
        {"5:00-23:00", "05:00-23:00"},
        {"01:00-5:00", "01:00-05:00"},
        {"11-2", "ambiguous"},
        {"1-5", "ambiguous"},
        {"8-8", "ambiguous"},
        {"6-10pm", "ambiguous"},
        {"14:00-14:00", "ends when"},
        {"24:00-02:00", "not a span"},
        {"07:60-22:00", "not a span"},
        {"07:00-24:01", "not a span"},
        {"7:5-22:00", "not a span"},
        {"13pm-14pm", "not a span"},
        {"07:30", "not a span"},
        {"07:30-", "not a span"},
        {"07:30:15-22:00", "not a span"},
        {"7-9-11", "not a span"},
    };

    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct span span;
        struct error error;

        if (hours_parse_span(cases[i][0], &span, &error))
            error_set(&error, "%s", hours_show_span(&span).text);
        assert_parsed(cases[i][0], error.text, cases[i][1]);
    }
}

TEST(a_date_is_taken_unless_it_is_ambiguous)
{
    static const char *const cases[][2] = {
        {"2026/1/2", "2026-01-02"},
        {"20261225", "2026-12-25"},
        {"25.12.2026", "2026-12-25"},
        {"12/25/2026", "2026-12-25"},
        {"1/1/2027", "2027-01-01"},
        {"1 Aug 2026", "2026-08-01"},
        {"December 2nd, 2026", "2026-12-02"},
        {"2026-12-31..2027-01-02", "2026-12-31..2027-01-02"},
        {"31.12.2026 - 2027-01-02", "2026-12-31..2027-01-02"},
        {"2028-02-29 to 1 March 2028", "2028-02-29..2028-03-01"},
        {"03/04/2026", "write 2026-04-03 or 2026-03-04"},
        {"25.12.26", "ambiguous without a year"},
        {"25 Dec 2026", "2026-12-25"},
        {"Dec 25", "25 Dec"},
        {"25.12.", "25 Dec"},
        {"29 February", "29 Feb"},
        {"24 Dec – 2 Jan", "24 Dec..2 Jan"},
        {"1/5", "name the month"},
        {"24 Dec..2 Jan 2027", "only one year"},
        {"30 Feb", "does not exist"},
        {"Dec 2026", "not a date"},
        {"2026-02-29", "does not exist"},
        {"2026-25-12", "does not exist"},
        {"2027-01-02..2026-12-31", "ends before it starts"},
        {"2026-12", "not a date"},
        {"Christmas", "not a date"},
        {"2026-12-25..", "not a date"},
    };

    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct date_range range;
        struct error error;

        if (hours_parse_dates(cases[i][0], &range, &error))
            error_set(&error, "%s", hours_show_dates(&range).text);
        assert_parsed(cases[i][0], error.text, cases[i][1]);
    }
}

TEST(days_are_taken_as_people_type_them)
{
    static const struct {
        const char *text;
        unsigned days;
    } cases[] = {{"Monday to Friday", 0x1F}, {"sat & sun", 0x60},        {"fri–mon", 0x71},
                 {"Mo, We-Th", 0x0D},        {"weekdays", 0x1F},         {"daily", 0x7F},
                 {"Monday-Friday", 0x1F},    {"mon – fri", 0x1F},        {"Mon.-Fri.", 0x1F},
                 {"sat, sun", 0x60},         {"weekdays and sat", 0x3F}, {"Tues thru Thurs", 0x0E},
                 {"every day", 0x7F}};
    unsigned days;

    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        assert_true(hours_parse_days(cases[i].text, &days));
        assert_int_equal(days, cases[i].days);
    }
    assert_false(hours_parse_days("t", &days));
    assert_false(hours_parse_days("never", &days));
}

/* The openings and closings from a local time on, joined by spaces. */
static struct listing changes(const char *hours, const char *from, size_t count)
{
    struct listing listing;

    text_format(listing.text, sizeof listing.text, "hours: {h: {%s}}", hours);

    struct config *config = config_check_load(listing.text);
    int64_t moment = rules_rig_moment(from);

    listing.text[0] = '\0';
    for (size_t i = 0; i < count; i++) {
        const struct calendar before = calendar_at(config->hours, moment);
        const int64_t next = calendar_next_change(&before);

        if (next == NEVER)
            break;
        for (; moment < next; moment += later(MINUTE, (next - moment) / 8 / MINUTE * MINUTE))
            assert_int_equal(calendar_at(config->hours, moment).is_open, before.is_open);
        text_append(listing.text, sizeof listing.text, "%s%c%s", i ? " " : "",
                    before.is_open ? '-' : '+', calendar_show(next).text + strlen("2026-"));
    }
    config_free(config);
    return listing;
}

TEST(a_span_belongs_to_the_day_on_which_it_starts)
{
    rules_rig_set_zone("UTC0");
    assert_string_equal(
        changes("daily: 18:00-02:00, closed: 2026-12-25", "2026-12-24 12:00", 3).text,
        "+12-24T18:00:00+00:00 -12-25T02:00:00+00:00 +12-26T18:00:00+00:00");
    assert_string_equal(changes("sun: '9-13, 12-24', mon: 00:00-01:00", "2026-12-24 12:00", 2).text,
                        "+12-27T09:00:00+00:00 -12-28T01:00:00+00:00");
    assert_string_equal(changes("daily: all day", "2026-12-24 12:00", 1).text, "");
    assert_string_equal(
        changes("mon: 24h, closed: 2026-01-01..2028-12-31", "2026-12-24 12:00", 1).text,
        "+01-01T00:00:00+00:00");
}

TEST(a_date_without_a_year_comes_every_year)
{
    rules_rig_set_zone("UTC0");
    assert_string_equal(changes("daily: 24h, closed: 24 Dec..2 Jan", "2026-12-31 12:00", 3).text,
                        "+01-03T00:00:00+00:00 -12-24T00:00:00+00:00 +01-03T00:00:00+00:00");
    assert_string_equal(changes("daily: 24h, closed: 29 Feb", "2026-01-01 12:00", 2).text,
                        "-02-29T00:00:00+00:00 +03-01T00:00:00+00:00");
}

TEST(fewer_days_are_an_exception_to_more_in_either_order)
{
    rules_rig_set_zone("UTC0");
    assert_string_equal(
        changes("sat: closed, daily: 9-5, fri: 9-13", "2026-12-24 12:00", 4).text,
        "-12-24T17:00:00+00:00 +12-25T09:00:00+00:00 -12-25T13:00:00+00:00 +12-27T09:00:00+00:00");
}

TEST(daylight_saving_skips_and_repeats_nothing)
{
    rules_rig_set_zone(BERLIN);
    assert_string_equal(changes("sat: 18:00-02:30", "2026-03-28 12:00", 2).text,
                        "+03-28T18:00:00+01:00 -03-29T03:00:00+02:00");
    assert_string_equal(changes("sun: 02:15-02:45", "2026-03-28 12:00", 1).text,
                        "+04-05T02:15:00+02:00");
    assert_string_equal(changes("sat: 18:00-02:30", "2026-10-24 20:00", 2).text,
                        "-10-25T02:30:00+02:00 +10-31T18:00:00+01:00");
    assert_string_equal(changes("sun: 02:30-03:00", "2026-10-24 20:00", 2).text,
                        "+10-25T02:30:00+02:00 -10-25T03:00:00+01:00");

    /* Chile's clocks go back across midnight. */
    rules_rig_set_zone("<-04>4<-03>,M9.1.6/24,M4.1.6/24");
    assert_string_equal(changes("sat: 20:00-23:30, sun: 00:00-01:00", "2026-04-04 21:00", 2).text,
                        "-04-04T23:30:00-03:00 +04-05T00:00:00-04:00");
}

TEST(a_display_goes_before_its_groups_setting_by_setting)
{
    struct config *config =
        config_check_load(A("hours: Shop, keep: {volume: 5}, inputs: {VGA: PC}")
                              GROUPS("hours: bar, keep: {volume: 6, input: vga}",
                                     "hours: shop, keep: {volume: 7, input: PC, power: on}"));
    const struct display_config *display = config->displays;

    assert_string_equal(display->hours->name, "shop");
    assert_true(display->keeps_power);
    assert_int_equal(display->keep_count, 2);
    assert_string_equal(display->keep[0].value.text, "VGA");
    assert_string_equal(display->keep[1].value.text, "5");
    config_free(config);
}

TEST(mistakes_are_named)
{
    static const char *const cases[][2] = {
        {A("") GROUPS("hours: shop", "hours: bar"), "\"g\" and \"h\" disagree about the hours"},
        {A("") GROUPS("keep: {volume: 1}", "keep: {volume: 2}"), "about the volume of \"a\""},
        {A("") GROUPS("keep: {volume: 900}", ""), "for the member \"a\""},
        {A("read_only: true") GROUPS("hours: shop", ""), "read_only"},
        {A("read_only: true, hours: shop"), "read_only"},
        {A("read_only: true, keep: {volume: 1}"), "read_only"},
        {A("hours: shopp"), "did you mean \"shop\""},
        {A("hours: {mon: 9-17}"), "takes a name here"},
        {A("hours: shop, exclude: power"), "exclude"},
        {A("keep: {volum: 1}"), "did you mean \"volume\""},
        {A("keep: {volume: UP}"), "not valid"},
        {A("keep: {mute: toggle}"), "ON or OFF"},
        {A("keep: {power: OFF}"), "only be kept ON"},
        {A("keep: {temperature: 1}"), "can only be read"},
        {A("keep: {clock_sync: PRESS}"), "no value that lasts"},
        {A("keep: [volume]"), "\"keep\""},
        {A("watts: {standby: 1}"), "has no \"on\""},
        {A("watts: -1"), "number of watts"},
        {A("watts: 1 kW"), "number of watts"},
        {"hours: {a: {mon-fri: 9-17, fri: 19-22}}", "fri is already under \"mon-fri\""},
        {"hours: {a: {mon-fri: 9-17, fri-sun: 9-12}}", "fri is already under"},
        {"hours: {a: {fri: 9-17, Friday: 9-12}}", "fri is already under"},
        {"hours: {a: {mon: 9-17, holidays: 9-12}}", "neither \"closed\" nor days"},
        {"hours: {a: {closed: 2026-12-25}}", "list no day"},
        {"hours: {mon-fri: 9-17}", "name of some hours"},
    };

    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++)
        config_check_mistake(cases[i][0], cases[i][1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spans_are_taken_as_people_type_them),
        cmocka_unit_test(a_date_is_taken_unless_it_is_ambiguous),
        cmocka_unit_test(days_are_taken_as_people_type_them),
        cmocka_unit_test(a_span_belongs_to_the_day_on_which_it_starts),
        cmocka_unit_test(a_date_without_a_year_comes_every_year),
        cmocka_unit_test(fewer_days_are_an_exception_to_more_in_either_order),
        cmocka_unit_test(daylight_saving_skips_and_repeats_nothing),
        cmocka_unit_test(a_display_goes_before_its_groups_setting_by_setting),
        cmocka_unit_test(mistakes_are_named),
    };

    return cmocka_run_group_tests(tests, config_check_set_up, config_check_tear_down);
}
