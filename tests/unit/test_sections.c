/* Where settings stand on the web page. */
#include "codec_check.h"
#include "unit.h"

static const char *section_of(const struct catalog *catalog, const char *id, const char *name)
{
    return codec_setting(catalog, id, name)->metadata->section;
}

CATALOG_TEST(a_known_setting_is_in_the_section_of_its_heading)
{
    assert_string_equal(section_of(*state, "neovo-pd", "power"), "main");
    assert_string_equal(section_of(*state, "neovo-pd", "red_gain"), "picture");
    assert_string_equal(section_of(*state, "neovo-pd", "schedule_3_start"), "schedules");
    assert_string_equal(section_of(*state, "pjlink", "fault"), "status");
    assert_string_equal(section_of(*state, "pjlink", "serial_number"), "about");
}

TEST(a_setting_of_your_own_names_its_section_or_gets_one_by_its_kind)
{
    struct catalog *catalog = codec_parse_profile(
        "id: acme\nextends: neovo-pd\ncommands:\n"
        "- {get: 7A, set: 7B, settings: {loudness: {range: [0, 9], section: sound}}}\n"
        "- {get: 7C, set: 7D, settings: {wobble: {range: [0, 9]}}}\n"
        "- {get: 7E, settings: {dust: {range: [0, 9]}}}\n"
        "- {set: 7F, settings: {wobble_reset: {type: button}}}\n");

    assert_string_equal(section_of(catalog, "acme", "loudness"), "sound");
    assert_string_equal(section_of(catalog, "acme", "wobble"), "other");
    assert_string_equal(section_of(catalog, "acme", "dust"), "status");
    assert_string_equal(section_of(catalog, "acme", "wobble_reset"), "resets");
    catalog_free(catalog);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_known_setting_is_in_the_section_of_its_heading),
        cmocka_unit_test(a_setting_of_your_own_names_its_section_or_gets_one_by_its_kind),
    };

    return cmocka_run_group_tests(tests, codec_set_up, codec_tear_down);
}
