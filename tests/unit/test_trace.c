/* How long a trace lasts, and which settings a report withholds. */
#include "base/instant.h"
#include "codec_check.h"
#include "gateway/bridge/tracer.h"
#include "unit.h"

static size_t count_traces(const struct trace_list *list, const struct display_config *display,
                           int64_t now)
{
    size_t count = 0;

    for (size_t i = 0; i < TRACE_LIST_SIZE; i++)
        count += trace_list_at(list, i, now) == display;
    return count;
}

TEST(a_trace_ends_five_minutes_after_the_last_request)
{
    static const struct display_config lobby;
    static const struct display_config hall;
    struct trace_list list = {0};

    trace_list_start(&list, &lobby, MINUTE);
    trace_list_start(&list, &hall, MINUTE);
    trace_list_start(&list, &hall, 3 * MINUTE);
    assert_int_equal(count_traces(&list, &lobby, 6 * MINUTE - 1), 1);
    assert_int_equal(count_traces(&list, &hall, 6 * MINUTE - 1), 1);
    assert_int_equal(count_traces(&list, &lobby, 6 * MINUTE), 0);
    assert_int_equal(count_traces(&list, &hall, 8 * MINUTE - 1), 1);
    assert_int_equal(count_traces(&list, &hall, 8 * MINUTE), 0);
}

TEST(one_trace_too_many_ends_the_oldest)
{
    static const struct display_config displays[TRACE_LIST_SIZE + 1];
    struct trace_list list = {0};

    for (int i = 0; i <= TRACE_LIST_SIZE; i++)
        trace_list_start(&list, &displays[i], i * SECOND);
    for (int i = 0; i <= TRACE_LIST_SIZE; i++)
        assert_int_equal(count_traces(&list, &displays[i], MINUTE), i > 0);
}

CATALOG_TEST(what_identifies_a_display_is_private_and_what_describes_it_is_not)
{
    assert_true(tracer_is_private(codec_setting(*state, "pjlink", "serial_number")));
    assert_true(tracer_is_private(codec_setting(*state, "pjlink", "device_name")));
    assert_true(tracer_is_private(codec_setting(*state, "pjlink", "device_info")));
    assert_false(tracer_is_private(codec_setting(*state, "pjlink", "model")));
    assert_false(tracer_is_private(codec_setting(*state, "pjlink", "firmware")));
    assert_false(tracer_is_private(codec_setting(*state, "pjlink", "lamp_hours")));
    assert_false(tracer_is_private(codec_setting(*state, "sony-bravia-serial", "serial_standby")));
}

TEST(an_unknown_text_or_a_pin_of_your_own_profile_is_private)
{
    struct catalog *catalog =
        codec_parse_profile("id: acme\nextends: neovo-pd\ncommands:\n"
                            "- {get: 7A, settings: {asset_tag: {type: text}}}\n"
                            "- {get: 7C, settings: {menu_pin: {range: [0, 99]}}}\n");

    assert_true(tracer_is_private(codec_setting(catalog, "acme", "asset_tag")));
    assert_true(tracer_is_private(codec_setting(catalog, "acme", "menu_pin")));
    catalog_free(catalog);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_trace_ends_five_minutes_after_the_last_request),
        cmocka_unit_test(one_trace_too_many_ends_the_oldest),
        cmocka_unit_test(what_identifies_a_display_is_private_and_what_describes_it_is_not),
        cmocka_unit_test(an_unknown_text_or_a_pin_of_your_own_profile_is_private),
    };

    return cmocka_run_group_tests(tests, codec_set_up, codec_tear_down);
}
