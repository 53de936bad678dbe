/* Finding profiles, and adding to them from a folder. */
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "codec_check.h"
#include "unit.h"

struct folder {
    char path[PATH_MAX];
    struct problems problems;
    struct catalog *catalog;
};

static void open_folder(struct folder *folder)
{
    *folder = (struct folder){.path = "/tmp/display2mqtt-profiles-XXXXXX"};
    assert_non_null(mkdtemp(folder->path));
}

static void add_file(const struct folder *folder, const char *name, const char *text)
{
    char path[PATH_MAX];

    text_format(path, sizeof path, "%s/%s", folder->path, name);

    const int file = creat(path, 0600);

    assert_true(file >= 0);
    assert_int_equal(dprintf(file, "%s", text), strlen(text));
    assert_int_equal(close(file), 0);
}

/* Asserts that the first problem holds `problem`, or for NULL that there is none. */
static void load_folder(struct folder *folder, const char *problem)
{
    catalog_free(folder->catalog);
    problems_clear(&folder->problems);
    folder->catalog = catalog_load(folder->path, &folder->problems);

    const char *first = folder->problems.kept > 0 ? folder->problems.messages[0] : "";

    if (problem ? !strstr(first, problem) : *first != '\0')
        fail_msg("the first problem is \"%s\"", first);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status;
    (void)type;
    (void)walk;
    return remove(path);
}

static void close_folder(struct folder *folder)
{
    catalog_free(folder->catalog);
    problems_clear(&folder->problems);
    assert_int_equal(nftw(folder->path, remove_entry, 4, FTW_DEPTH | FTW_PHYS), 0);
}

CATALOG_TEST(a_profile_is_found_by_id_or_by_the_name_on_the_label)
{
    struct error error;

    assert_string_equal(codec_profile(*state, "NEOVO_PD")->id, "neovo-pd");
    assert_string_equal(codec_profile(*state, "pd-65q")->id, "neovo-pd");
    assert_string_equal(codec_profile(*state, "PD65Q")->id, "neovo-pd");
    assert_string_equal(codec_profile(*state, "rm7503a")->id, "benq-rm03a");
    assert_null(catalog_find(*state, "PD-65", &error));
    assert_null(catalog_find(*state, "neovo-signage", &error));
    assert_null(catalog_find(*state, "neovo-pq", &error));
    assert_string_equal(error.text, "unknown model \"neovo-pq\"; did you mean \"neovo-pd\"?");
    assert_null(catalog_find(*state, "", &error));
    assert_non_null(strstr(error.text, "gpo-nex (GPO Display), hdmi-cec (HDMI), "));
}

CATALOG_TEST(a_slot_has_its_number_in_its_name_and_title)
{
    assert_string_equal(codec_setting(*state, "neovo-pd", "schedule_3_start")->metadata->title,
                        "Schedule 3 start");
}

CATALOG_TEST(an_invented_relative_takes_a_few_lines)
{
    struct problems problems = {0};
    struct catalog *catalog = catalog_load(TEST_DATA "/profiles", &problems);
    const struct profile *profile = codec_profile(catalog, "AL-55");
    const struct setting *slot_input = profile_find_setting(profile, "schedule_2_input");
    const struct change change = codec_change(profile_find_setting(profile, "backlight"), "40");
    struct responder *responder = responder_new(profile);

    assert_int_equal(problems.count, 0);
    assert_int_equal(catalog_count(catalog), catalog_count(*state) + 1);
    assert_string_equal(profile->name, "acme-lobby");
    assert_int_equal(profile->tcp_port, 5000);
    assert_false(profile_has_model(profile, "PD-65Q"));
    assert_null(profile_find_setting(profile, "auto_adjust"));
    assert_int_equal(slot_input->label_count, 2);
    assert_string_equal(slot_input->labels[1], "Player");
    assert_string_equal(change.setting->metadata->title, "Backlight");
    codec_write(responder, &change);

    const struct data data = codec_read(responder, change.setting->operation);

    codec_assert_data(&data, "28");
    responder_free(responder);
    catalog_free(catalog);
}

CATALOG_TEST(a_file_with_a_built_in_id_adjusts_that_profile)
{
    struct folder folder;

    open_folder(&folder);
    add_file(&folder, "neovo-pd.yml", "extends: neovo-pd\nbaud: 19200\nremove: audio_out_volume");
    load_folder(&folder, NULL);

    const struct profile *profile = codec_profile(folder.catalog, "PD-65Q");

    assert_int_equal(catalog_count(folder.catalog), catalog_count(*state));
    assert_int_equal(profile->baud, 19200);
    assert_non_null(strstr(profile->file, "/neovo-pd.yml"));
    assert_null(profile_find_setting(profile, "audio_out_volume"));
    assert_true(profile_find_setting(profile, "volume")->operation->is_shared);
    close_folder(&folder);
}

CATALOG_TEST(a_fingerprint_follows_a_profile_s_ancestors_and_nothing_else)
{
    struct folder folder;

    open_folder(&folder);
    add_file(&folder, "neovo-signage.yaml", "extends: neovo-signage\nabstract: true\nbaud: 4800");
    load_folder(&folder, NULL);
    assert_int_equal(codec_profile(folder.catalog, "neovo-nsd")->baud, 4800);
    assert_true(codec_profile(folder.catalog, "neovo-nsd")->fingerprint !=
                codec_profile(*state, "neovo-nsd")->fingerprint);
    assert_true(codec_profile(folder.catalog, "neovo-qx")->fingerprint ==
                codec_profile(*state, "neovo-qx")->fingerprint);
    close_folder(&folder);
}

CATALOG_TEST(a_user_s_profile_wins_a_label_and_other_files_are_passed_over)
{
    struct folder folder;

    open_folder(&folder);
    add_file(&folder, "zeta.yaml", "extends: neovo-pd\nmodels: PD-98Q");
    add_file(&folder, "zeta.yaml~", "[");
    add_file(&folder, "._zeta.yaml", "[");
    load_folder(&folder, NULL);
    assert_string_equal(codec_profile(folder.catalog, "PD-98Q")->id, "zeta");
    assert_ptr_equal(catalog_profile(folder.catalog, catalog_count(*state)),
                     codec_profile(folder.catalog, "zeta"));
    close_folder(&folder);
}

CATALOG_TEST(mistakes_between_files_cost_only_those_files)
{
    struct folder folder;

    open_folder(&folder);
    add_file(&folder, "a.yaml", "extends: b");
    add_file(&folder, "b.yaml", "name: B\nextends: a");
    load_folder(&folder, "/b.yaml:2: \"extends\" makes a loop: a -> b -> a");
    assert_int_equal(catalog_count(folder.catalog), catalog_count(*state));
    add_file(&folder, "a.yaml", "extends: gpo-nex");
    add_file(&folder, "b.yaml", "extends: gpo-nex\nid: A");
    load_folder(&folder, "/b.yaml:2: the id \"a\" is taken by /tmp/");
    assert_int_equal(catalog_count(folder.catalog), catalog_count(*state) + 1);
    close_folder(&folder);
}

/* The example stands in an abstract base, whose one relative changes `left` and the inputs. */
static void load_inherited_example(const char *example, const char *problem)
{
    struct folder folder;
    char text[512];

    open_folder(&folder);
    text_format(text, sizeof text,
                "extends: neovo-qx\nabstract: true\ncommands:\n"
                "- {get: 01, set: 02, settings: {left: {range: [0, 9]},\n"
                "   right: {at: 1, range: [0, 9]}, source: {at: 2, options_from: input}},\n"
                "   examples: [%s]}",
                example);
    add_file(&folder, "base.yaml", text);
    add_file(&folder, "relative.yaml",
             "extends: base\nchange: {left: {range: [5, 9]}, input: {options: {Player: 30}}}");
    load_folder(&folder, problem);
    close_folder(&folder);
}

#define REPORT "21 01 00 00 06 01 01 01 02 22 07"

TEST(an_inherited_example_is_excused_only_for_what_was_changed)
{
    load_inherited_example("{reply: " REPORT ", means: {left: 1, right: 2, source: HDMI}}", NULL);
    load_inherited_example("{before: " REPORT ", sets: {left: 3}, "
                           "write: A6 01 00 00 00 06 01 02 03 02 22 81}",
                           NULL);
    load_inherited_example("{reply: " REPORT ", means: {left: 1, right: 3}}",
                           "base.yaml:6: this example does not hold: the reply gives right as 2");
    load_inherited_example("{reply: " REPORT ", means: {rihgt: 2}}", "did you mean \"right\"?");
    load_inherited_example("{reply: 21 01 00 00 06 01 01 01 02 22 08, means: {left: 1}}",
                           "its checksum or its end is wrong");
    load_inherited_example("{before: " REPORT ", sets: {right: 3}, "
                           "write: A6 01 00 00 00 06 01 02 03 02 22 81}",
                           "the profile sends");
}

/* The profiles' own examples hold what their bytes mean. */
TEST(profiles_of_format_1_keep_their_meaning)
{
    struct problems problems = {0};
    struct catalog *catalog = catalog_load(TEST_DATA "/format-1/profiles", &problems);

    assert_string_equal(problems.kept > 0 ? problems.messages[0] : "", "");

    const struct profile *board = codec_profile(catalog, "eb-75");
    const struct setting *fan = codec_setting(catalog, "example-board", "fan_2_speed");
    const struct setting *gain = codec_setting(catalog, "example-board", "red_gain");

    assert_string_equal(board->name, "Board");
    assert_string_equal(board->manufacturer, "Example");
    assert_int_equal(board->baud, 19200);
    assert_int_equal(board->tcp_port, 4001);
    assert_int_equal(board->boot_time, 45000);
    assert_int_equal(board->probe_count, 2);
    assert_null(profile_find_setting(board, "touch"));
    assert_int_equal(profile_find_setting(board, "volume")->maximum, 60);
    assert_int_equal(profile_find_setting(board, "preset_input")->label_count, 2);
    assert_int_equal(profile_find_setting(board, "model")->operation->poll, POLL_IDENTITY);
    assert_non_null(profile_find_setting(board, "clock_sync")->syncs);
    assert_string_equal(gain->operation->required_value, "Laptop");
    assert_int_equal(fan->operation->poll, POLL_SENSORS);
    assert_string_equal(fan->metadata->title, "Speed of fan 2");
    assert_string_equal(fan->metadata->unit, "Hz");
    assert_string_equal(fan->metadata->icon, "mdi:fan");
    assert_string_equal(fan->metadata->device_class, "frequency");
    assert_string_equal(fan->metadata->state_class, "measurement");
    assert_int_equal(fan->metadata->category, CATEGORY_DIAGNOSTIC);
    assert_true(fan->metadata->is_rare);
    assert_int_equal(codec_profile(catalog, "example-sign")->address_setting->maximum, 50);
    catalog_free(catalog);
}

TEST(ancestry_and_the_number_of_files_have_limits)
{
    struct folder folder;
    char name[32];
    char text[32];

    open_folder(&folder);
    add_file(&folder, "p0.yaml", "extends: gpo-nex");
    for (int i = 1; i <= 256; i++) {
        text_format(name, sizeof name, "p%d.yaml", i);
        text_format(text, sizeof text, "extends: p%d", i - 1);
        add_file(&folder, name, text);
        if (i == 6)
            load_folder(&folder, NULL);
        if (i == 7)
            load_folder(&folder, "at most 8 profiles deep");
    }
    load_folder(&folder, "has 257 profiles; the limit is 256");
    close_folder(&folder);
}

CATALOG_TEST(a_missing_folder_is_fine_and_a_file_in_its_place_is_not)
{
    struct problems problems = {0};
    struct catalog *catalog = catalog_load(TEST_DATA "/nowhere", &problems);

    assert_int_equal(problems.count, 0);
    catalog_free(catalog);
    catalog = catalog_load(TEST_DATA "/profiles/acme-lobby.yaml", &problems);
    assert_int_equal(problems.count, 1);
    assert_non_null(strstr(problems.messages[0], "must be a readable folder"));
    assert_int_equal(catalog_count(catalog), catalog_count(*state));
    catalog_free(catalog);
    problems_clear(&problems);
}

TEST(an_operation_replaces_those_with_one_of_its_settings)
{
    struct catalog *catalog = codec_parse_profile(
        "extends: neovo-pd\ncommands: [{get: 45, set: 44, settings: {volume: {range: [0, 60]}}}]");
    const struct setting *volume = codec_setting(catalog, "test", "volume");

    assert_int_equal(volume->maximum, 60);
    assert_false(volume->operation->is_shared);
    assert_null(profile_find_setting(volume->operation->profile, "audio_out_volume"));
    catalog_free(catalog);
}

TEST(a_reset_is_known_by_its_name_or_by_its_key)
{
    struct catalog *catalog =
        codec_parse_profile("extends: neovo-pd\ncommands:\n"
                            "  - {set: E1, settings: {odd_reset: {type: button}}}\n"
                            "  - {set: E2, settings: {wipe: {type: button, reset: true}}}\n"
                            "  - {set: E3, settings: {preset: {type: button}}}");

    assert_true(codec_setting(catalog, "test", "odd_reset")->is_reset);
    assert_true(codec_setting(catalog, "test", "odd_reset")->effect.is_barrier);
    assert_true(codec_setting(catalog, "test", "wipe")->is_reset);
    assert_false(codec_setting(catalog, "test", "preset")->is_reset);
    catalog_free(catalog);
}

TEST(a_change_can_replace_a_setting_s_type_and_a_removed_probe_is_dropped)
{
    struct catalog *catalog = codec_parse_profile(
        "extends: neovo-pd\nremove: [model, schedule_N_tag]\n"
        "change: {bass: {range: ~, options: {Soft: 10, Loud: 5A}}, hue: {read_only: yes}}");
    const struct profile *profile = catalog_profile(catalog, 0);

    assert_int_equal(profile_find_setting(profile, "bass")->kind, KIND_SELECT);
    assert_int_equal(profile_find_setting(profile, "hue")->kind, KIND_SENSOR);
    assert_null(profile_find_setting(profile, "schedule_7_tag"));
    assert_ptr_equal(profile->probes[0], profile->power->operation);
    for (size_t i = 0; i < profile->probe_count; i++)
        assert_string_not_equal(profile->probes[i]->settings[0].name, "model");
    catalog_free(catalog);
}

TEST(keys_and_numbers_are_taken_as_people_type_them)
{
    struct catalog *catalog = codec_parse_profile(
        "\xEF\xBB\xBF"
        "ID: Acme\r\nExtends: Neovo-PD\r\nBaud: \"019200\"\r\nRemove:\r\nCommands:\r\n"
        "- {GET: 0x7a, Set: '7B', Slots: 02, Get_Data: 0n, Set_Data: 0n, Settings:\r\n"
        "   {Fan_n_Speed: {RANGE: ['0', 008], Set_At: 1, Unit: rpm, Category: Diagnostic}}}\r\n");
    const struct setting *speed = codec_setting(catalog, "acme", "fan_2_speed");

    assert_int_equal(speed->operation->profile->baud, 19200);
    assert_int_equal(speed->maximum, 8);
    assert_string_equal(speed->metadata->title, "Fan 2 speed");
    assert_string_equal(speed->metadata->unit, "rpm");
    assert_int_equal(speed->metadata->category, CATEGORY_DIAGNOSTIC);
    catalog_free(catalog);
}

TEST(an_own_setting_beside_the_signal_is_void_in_standby)
{
    static const char text[] = "id: own\n"
                               "extends: neovo-qx\n"
                               "remove: [signal]\n"
                               "commands:\n"
                               "  - get: 0F\n"
                               "    get_data: 01\n"
                               "    settings:\n"
                               "      signal: {type: switch, options: {ON: 02, OFF: 01}}\n"
                               "      frame_rate: {at: 1, range: [0, 120]}\n"
                               "      temperature_3: {at: 2, range: [0, 100]}\n";
    struct problems problems = {0};
    struct catalog *catalog = catalog_parse("own.yaml", text_bytes(text), &problems);

    problems_log(&problems);
    assert_int_equal(catalog_count(catalog), 1);

    const struct profile *profile = catalog_profile(catalog, 0);

    assert_true(profile_find_setting(profile, "frame_rate")->effect.is_void_when_off);
    assert_false(profile_find_setting(profile, "temperature_3")->effect.is_void_when_off);
    catalog_free(catalog);
    problems_clear(&problems);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_own_setting_beside_the_signal_is_void_in_standby),
        cmocka_unit_test(a_profile_is_found_by_id_or_by_the_name_on_the_label),
        cmocka_unit_test(a_slot_has_its_number_in_its_name_and_title),
        cmocka_unit_test(an_invented_relative_takes_a_few_lines),
        cmocka_unit_test(a_file_with_a_built_in_id_adjusts_that_profile),
        cmocka_unit_test(a_fingerprint_follows_a_profile_s_ancestors_and_nothing_else),
        cmocka_unit_test(a_user_s_profile_wins_a_label_and_other_files_are_passed_over),
        cmocka_unit_test(mistakes_between_files_cost_only_those_files),
        cmocka_unit_test(an_inherited_example_is_excused_only_for_what_was_changed),
        cmocka_unit_test(profiles_of_format_1_keep_their_meaning),
        cmocka_unit_test(ancestry_and_the_number_of_files_have_limits),
        cmocka_unit_test(a_missing_folder_is_fine_and_a_file_in_its_place_is_not),
        cmocka_unit_test(an_operation_replaces_those_with_one_of_its_settings),
        cmocka_unit_test(a_reset_is_known_by_its_name_or_by_its_key),
        cmocka_unit_test(a_change_can_replace_a_setting_s_type_and_a_removed_probe_is_dropped),
        cmocka_unit_test(keys_and_numbers_are_taken_as_people_type_them),
    };

    return cmocka_run_group_tests(tests, codec_set_up, codec_tear_down);
}
