/* What a display or a group offers, and its own keys. */
#include <arpa/inet.h>

#include "base/memory.h"
#include "base/text.h"
#include "config_check.h"
#include "unit.h"

#define PD(keys) "displays: {a: {model: neovo-pd, port: /p, " keys "}}"
#define BENQ(keys) "displays: {a: {model: benq-rm03a, port: /p, " keys "}}"
#define GROUPS(groups) "displays: {lobby: {model: neovo-pd, port: /p}}\ngroups: " groups

static bool has(const struct exposed_settings *exposed, const char *name)
{
    const struct setting *setting = profile_find_setting(exposed->profile, name);

    assert_non_null(setting);
    return exposed_has(exposed, setting);
}

static void assert_offered_inputs(const struct exposed_settings *exposed, const char *expected)
{
    const struct setting *input = profile_find_setting(exposed->profile, "input");
    char names[256] = "";

    for (size_t i = 0; i < input->label_count; i++) {
        if (exposed_label(exposed, input, i))
            text_append(names, sizeof names, "%s;", exposed_label(exposed, input, i));
    }
    assert_string_equal(names, expected);
}

static void assert_inputs(const char *text, const char *expected)
{
    struct config *config = config_check_load(text);

    assert_offered_inputs(&config->displays[0].exposed, expected);
    config_free(config);
}

TEST(model_and_port_are_enough)
{
    struct config *config = config_check_load("displays: {Lobby-1: {Model: rm7503a, PORT: /p}}");
    const struct display_config *display = &config->displays[0];

    assert_string_equal(display->id, "Lobby-1");
    assert_string_equal(display->name, "Lobby-1");
    assert_string_equal(display->exposed.profile->id, "benq-rm03a");
    assert_int_equal(display->address, 1);
    assert_int_equal(display->timeout, 500);
    assert_int_equal(display->gap, 0);
    assert_int_equal(display->poll.status, 5000);
    assert_int_equal(display->poll.sensors, 30000);
    assert_int_equal(display->poll.settings, 300000);
    assert_true(!display->area && !display->off_button && !display->sync_clock);
    assert_true(!display->wake.is_enabled && !display->exposed.is_read_only);
    assert_true(has(&display->exposed, "reboot") && !has(&display->exposed, "factory_reset"));
    config_free(config);
}

TEST(labels_keep_their_order_and_spelling_and_an_empty_one_is_left_out)
{
    struct config *config = config_check_load(PD("labels: {Asset No: 007, note: , floor: 1.50}"));
    const struct display_config *display = &config->displays[0];

    assert_int_equal(display->label_count, 2);
    assert_string_equal(display->labels[0].name, "Asset No");
    assert_string_equal(display->labels[0].text, "007");
    assert_string_equal(display->labels[1].name, "floor");
    assert_string_equal(display->labels[1].text, "1.50");
    config_free(config);
}

TEST(a_display_inherits_the_poll_classes_that_it_leaves_out)
{
    struct config *config =
        config_check_load(PD("poll: {status: 1s}") "\npoll: {status: 2, sensors: 3}");

    assert_int_equal(config->displays[0].poll.status, 1000);
    assert_int_equal(config->displays[0].poll.sensors, 3000);
    assert_int_equal(config->displays[0].poll.settings, 300000);
    config_free(config);
}

TEST(a_misshapen_display_is_shown_the_right_shape)
{
    config_check_mistake("displays: {a: {port: /p}}", "\"a\" has no \"model\"");
    config_check_mistake("displays: {a: {model: neovo-pd}}", "\"a\" has no \"port\"");
    config_check_mistake("displays: {a: {model: neovo-pdd, port: /p}}", "\"neovo-pd\"?");
    config_check_mistake("displays:\n  model: neovo-pd", ":2: \"model\" stands where the id");
    config_check_mistake("displays:\n  - model: neovo-pd", "in place of the dash");
    config_check_mistake(PD("timeout: 500"), "a bare number is seconds");
    config_check_mistake(PD("name: \"a\\nb\""), "line break");
    config_check_mistake(PD("labels: A-1041"), "a name and a text for each label");
    config_check_mistake(PD("labels: {asset: [1, 2]}"), "\"asset\" must be text");
}

TEST(a_mistake_under_an_anchor_is_reported_once)
{
    config_check_mistake("displays:\n"
                         "  a: &wall {model: neovo-pd, port: /p, gap: soon}\n"
                         "  b: {<<: *wall, address: 2}",
                         ":2: \"gap\" must be");
}

TEST(an_id_is_one_plain_level_of_a_topic)
{
    static const char *const cases[][2] = {
        {"a/b", "wildcards"},
        {"a+", "wildcards"},
        {"#", "wildcards"},
        {"a b", "\"name\""},
        {"café", "\"name\""},
        {"", "1 to 64"},
        {"Bridge", "reserved"},
        {"a1234567890123456789012345678901234567890123456789012345678901234", "1 to 64"},
    };
    char text[256];

    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        text_format(text, sizeof text, "displays: {'%s': {model: PD-65Q, port: /p}}", cases[i][0]);
        config_check_mistake(text, cases[i][1]);
        text_format(text, sizeof text, GROUPS("{'%s': {displays: [lobby]}}"), cases[i][0]);
        config_check_mistake(text, cases[i][1]);
    }
    config_check_mistake(GROUPS("{LOBBY: {displays: [lobby]}}"), "already the id of a display");
}

TEST(inputs_are_narrowed_by_a_list_and_renamed_by_a_map)
{
    assert_inputs(PD("inputs: [hdmi_2, vga]"), "HDMI 2;VGA;");
    assert_inputs(PD("inputs: VGA"), "VGA;");
    assert_inputs(PD("inputs: {HDMI1: 'Café \"PC\"', VGA: , USB: usb}"), "Café \"PC\";VGA;usb;");
    assert_inputs(PD("inputs: [VGA, HDMI 1: Laptop]"), "Laptop;VGA;");
    assert_inputs(PD("inputs: []"), "HDMI 1;HDMI 2;HDMI 3;DisplayPort;DVI-D;VGA;SDM;USB;");
}

TEST(an_input_may_take_the_label_of_one_that_is_not_offered)
{
    struct config *config = config_check_load(BENQ("inputs: {HDMI 1: HDMI}"));
    const struct exposed_settings *exposed = &config->displays[0].exposed;
    struct value value;
    struct error error;

    assert_true(exposed_parse(exposed, profile_find_setting(exposed->profile, "input"), "hdmi",
                              &value, &error));
    assert_string_equal(value.text, "HDMI 1");
    config_free(config);
}

TEST(input_names_cannot_make_a_command_ambiguous)
{
    char text[256];

    config_check_mistake(PD("inputs: [HDMI 9]"),
                         "\"HDMI 9\" is not an input of this model (HDMI 1");
    config_check_mistake(PD("inputs: [HDMI 1, hdmi1]"), "HDMI 1 is listed twice");
    config_check_mistake(PD("inputs: {VGA: none}"), "what an unknown input shows as");
    config_check_mistake(PD("inputs: {VGA: My PC, USB: my_pc}"), "both VGA and USB");
    config_check_mistake(PD("inputs: {VGA: usb, USB: Stick}"), "both USB and VGA");
    config_check_mistake(PD("inputs: {VGA: '1.1', USB: '1.10'}"), "both VGA and USB");
    config_check_mistake(PD("inputs: {VGA: , USB: vga}"), "both VGA and USB");
    text_format(text, sizeof text, PD("inputs: {VGA: %0*d}"), NAME_SIZE, 0);
    config_check_mistake(text, "the limit is 63 bytes");
}

TEST(exclude_hides_names_and_patterns)
{
    struct config *config =
        config_check_load(BENQ("allow_reset: true, exclude: [Volume, 'schedule_*', 's*_reset']"));
    const struct exposed_settings *exposed = &config->displays[0].exposed;

    assert_false(has(exposed, "volume") || has(exposed, "schedule_7_days") ||
                 has(exposed, "sound_reset"));
    assert_true(has(exposed, "mute") && has(exposed, "factory_reset"));
    config_free(config);
    config_check_mistake(PD("exclude: volme"), "no setting of neovo-pd; did you mean \"volume\"?");
    config_check_mistake(PD("exclude: ['pip_*']"), "\"display2mqtt profiles neovo-pd\" lists them");
}

TEST(standby_and_clock_sync_need_a_model_that_has_them)
{
    struct config *config = config_check_load(BENQ("power_off: standby, sync_clock: true"));

    assert_string_equal(config->displays[0].off_button->name, "standby");
    assert_true(config->displays[0].sync_clock);
    config_free(config);
    config_free(config_check_load(PD("power_off: screen, sync_clock: false")));
    config_check_mistake(PD("power_off: standby"), "only one way to be off");
    config_check_mistake(PD("sync_clock: true"), "has no clock");
    config_check_mistake(BENQ("sync_clock: true, read_only: true"), "\"read_only\" forbids");
}

TEST(a_mac_address_may_be_spelt_as_any_system_shows_it)
{
    static const char *const spellings[] = {"02:00:00:aa:bb:0c", "02-00-00-AA-BB-0C",
                                            "0200.00aa.bb0c", "020000AABB0C", "2:0:0:aa:bb:c"};
    static const uint8_t mac[] = {0x02, 0x00, 0x00, 0xAA, 0xBB, 0x0C};
    char text[256];

    for (size_t i = 0; i < ARRAY_LENGTH(spellings); i++) {
        text_format(text, sizeof text, PD("wake: {mac: '%s'}"), spellings[i]);

        struct config *config = config_check_load(text);
        const struct wake_config *wake = &config->displays[0].wake;
        const struct sockaddr_in *address = (const struct sockaddr_in *)&wake->address;

        assert_true(wake->is_enabled);
        assert_memory_equal(wake->mac, mac, sizeof mac);
        assert_int_equal(address->sin_addr.s_addr, INADDR_BROADCAST);
        assert_int_equal(ntohs(address->sin_port), 9);
        config_free(config);
    }
}

TEST(waking_needs_a_whole_mac_and_a_numeric_address)
{
    struct config *config = config_check_load(PD("wake: {mac: 020000aabbcc, address: '[::1]:7'}"));
    const struct sockaddr_in6 *address = (const void *)&config->displays[0].wake.address;

    assert_int_equal(address->sin6_family, AF_INET6);
    assert_true(IN6_IS_ADDR_LOOPBACK(&address->sin6_addr));
    assert_int_equal(ntohs(address->sin6_port), 7);
    config_free(config);
    config_check_mistake(PD("wake: {mac: '02:00:00:aa:bb'}"), "not a MAC address");
    config_check_mistake(PD("wake: {mac: '02:00:00:aa:bb:cc:dd'}"), "not a MAC address");
    config_check_mistake(PD("wake: {mac: '02:00:00:aa:bb:cg'}"), "not a MAC address");
    config_check_mistake(PD("wake: {mac: 020000aabbc}"), "not a MAC address");
    config_check_mistake(PD("wake: {address: 192.0.2.255}"), "\"wake\" has no \"mac\"");
    config_check_mistake(PD("wake: {mac: 020000aabbcc, address: screen}"), "in numbers");
    config_check_mistake(PD("wake: true"), "takes the display's MAC address");
}

TEST(a_group_offers_what_all_its_members_do)
{
    struct config *config =
        config_check_load("displays:\n"
                          "  a: {model: benq-rm03a, port: /a, allow_reset: true, inputs: {HDMI 1: "
                          "PC, VGA: , OPS: }}\n"
                          "  b: {model: neovo-pd, port: /b, exclude: contrast}\n"
                          "  c: {model: neovo-nsd, port: /c, inputs: HDMI 4, read_only: true}\n"
                          "groups:\n"
                          "  mixed: {displays: [a, B]}\n"
                          "  alone: {displays: a}\n"
                          "  apart: {displays: [c, b]}\n"
                          "  watched: {displays: [c]}");
    const struct group_config *groups = config->groups;

    assert_int_equal(groups[0].member_count, 2);
    assert_int_equal(groups[0].members[1], 1);
    assert_true(has(&groups[0].exposed, "power") && has(&groups[0].exposed, "volume"));
    assert_false(has(&groups[0].exposed, "mute") || has(&groups[0].exposed, "contrast"));
    assert_offered_inputs(&groups[0].exposed, "HDMI 1;VGA;");
    assert_false(has(&groups[1].exposed, "factory_reset"));
    assert_false(has(&groups[2].exposed, "input"));
    assert_false(has(&groups[2].exposed, "red_gain")); /* a number on one, a sensor on the other */
    assert_false(groups[2].exposed.is_read_only);
    assert_true(groups[3].exposed.is_read_only);
    config_free(config);
}

TEST(a_group_lists_each_of_its_displays_once)
{
    config_check_mistake(GROUPS("{g: {displays: [loby]}}"), "did you mean \"lobby\"?");
    config_check_mistake(GROUPS("{g: {displays: [lobby, lobby]}}"), "in this group twice");
    config_check_mistake(GROUPS("{g: {displays: [lobby]}, h: {displays: [g]}}"), "no other groups");
    config_check_mistake(GROUPS("{g: {displays: []}}"), "has no member");
    config_check_mistake(GROUPS("{g: [lobby]}"), "add \"displays: [ID, ID]\"");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(model_and_port_are_enough),
        cmocka_unit_test(labels_keep_their_order_and_spelling_and_an_empty_one_is_left_out),
        cmocka_unit_test(a_display_inherits_the_poll_classes_that_it_leaves_out),
        cmocka_unit_test(a_misshapen_display_is_shown_the_right_shape),
        cmocka_unit_test(a_mistake_under_an_anchor_is_reported_once),
        cmocka_unit_test(an_id_is_one_plain_level_of_a_topic),
        cmocka_unit_test(inputs_are_narrowed_by_a_list_and_renamed_by_a_map),
        cmocka_unit_test(an_input_may_take_the_label_of_one_that_is_not_offered),
        cmocka_unit_test(input_names_cannot_make_a_command_ambiguous),
        cmocka_unit_test(exclude_hides_names_and_patterns),
        cmocka_unit_test(standby_and_clock_sync_need_a_model_that_has_them),
        cmocka_unit_test(a_mac_address_may_be_spelt_as_any_system_shows_it),
        cmocka_unit_test(waking_needs_a_whole_mac_and_a_numeric_address),
        cmocka_unit_test(a_group_offers_what_all_its_members_do),
        cmocka_unit_test(a_group_lists_each_of_its_displays_once),
    };

    return cmocka_run_group_tests(tests, config_check_set_up, config_check_tear_down);
}
