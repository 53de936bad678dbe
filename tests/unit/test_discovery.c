#include "discovery/discovery.h"

#include <cJSON.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "codecs/catalog.h"
#include "tests/unit/unit.h"

/* From `printf display2mqtt | sha256sum`. */
#define NODE "display2mqtt_d145e81d_"

#define SETTINGS_MAX 256

struct bench {
    struct catalog *catalog;
    bool is_hidden[SETTINGS_MAX];
    struct exposed_settings exposed;
    struct device device;

    /* Of the entity that was last found. */
    struct topic topic;
    cJSON *payload;
    char *printed;
};

static int set_up(void **state)
{
    struct bench *bench = memory_allocate(1, sizeof *bench);
    struct problems problems = {0};

    bench->catalog = catalog_load(NULL, &problems);
    *state = bench;
    return (int)problems.count;
}

static int tear_down(void **state)
{
    struct bench *bench = *state;

    cJSON_Delete(bench->payload);
    free(bench->printed);
    catalog_free(bench->catalog);
    free(bench);
    return 0;
}

static struct bench *display_of(void **state, const char *model)
{
    struct bench *bench = *state;
    struct error error;

    bench->exposed = (struct exposed_settings){
        .profile = catalog_find(bench->catalog, model, &error),
        .is_hidden = bench->is_hidden,
    };
    assert_non_null(bench->exposed.profile);
    assert_true(bench->exposed.profile->setting_count <= SETTINGS_MAX);
    bench->device = (struct device){
        .type = DEVICE_DISPLAY,
        .base_topic = "display2mqtt",
        .prefix = "homeassistant",
        .id = "lobby",
        .exposed = &bench->exposed,
        .name = "Lobby",
    };
    return bench;
}

static void hide(struct bench *bench, const char *name)
{
    bench->is_hidden[profile_find_setting(bench->exposed.profile, name)->index] = true;
}

static void load(struct bench *bench, const struct entity *entity)
{
    char *payload = discovery_payload(&bench->device, entity);

    cJSON_Delete(bench->payload);
    bench->topic = discovery_topic(&bench->device, entity);
    bench->payload = cJSON_Parse(payload);
    free(payload);
    assert_non_null(bench->payload);
}

static bool find(struct bench *bench, const char *object)
{
    char ending[NAME_SIZE];

    text_format(ending, sizeof ending, "/%s/config", object);
    for (struct entity entity = {0}; discovery_next(&bench->device, &entity);) {
        if (strstr(discovery_topic(&bench->device, &entity).text, ending)) {
            load(bench, &entity);
            return true;
        }
    }
    return false;
}

/* A text as it is, anything else as JSON, and "" for a key that is missing. */
static const char *show(struct bench *bench, const cJSON *item)
{
    if (!item || cJSON_IsString(item))
        return item ? item->valuestring : "";
    free(bench->printed);
    bench->printed = cJSON_PrintUnformatted(item);
    return bench->printed;
}

static const char *value(struct bench *bench, const char *object, const char *key)
{
    assert_true(find(bench, object));
    return show(bench, cJSON_GetObjectItem(bench->payload, key));
}

static const char *device_value(struct bench *bench, const char *key)
{
    struct entity entity = {0};

    assert_true(discovery_next(&bench->device, &entity));
    load(bench, &entity);
    return show(bench, cJSON_GetObjectItem(cJSON_GetObjectItem(bench->payload, "device"), key));
}

static size_t count_entities(const struct device *device)
{
    size_t count = 0;

    for (struct entity entity = {0}; discovery_next(device, &entity);)
        count++;
    return count;
}

static void ids_follow_from_the_base_topic_the_display_and_the_setting(void **state)
{
    struct bench *bench = display_of(state, "benq-rm03a");

    assert_string_equal(value(bench, "volume", "unique_id"), NODE "lobby-volume");
    assert_string_equal(bench->topic.text, "homeassistant/number/" NODE "lobby/volume/config");
    assert_string_equal(value(bench, "volume", "default_entity_id"), "number.lobby_volume");
    assert_string_equal(value(bench, "volume", "state_topic"), "display2mqtt/lobby/volume/state");
    assert_string_equal(value(bench, "volume", "command_topic"), "display2mqtt/lobby/volume/set");
    assert_string_equal(discovery_filter(&bench->device).text,
                        "homeassistant/+/" NODE "lobby/+/config");
    assert_string_equal(discovery_status_topic("home/ha").text, "home/ha/status");

    /* The hash of "abc" is the first example in FIPS 180. */
    bench->device.base_topic = "abc";
    assert_string_equal(value(bench, "volume", "unique_id"), "display2mqtt_ba7816bf_lobby-volume");
    assert_string_equal(value(bench, "volume", "default_entity_id"), "number.abc_lobby_volume");
}

static void each_kind_has_its_platform_and_a_read_only_one(void **state)
{
    static const char *const cases[][3] = {
        {"mute", "switch.lobby_mute", "binary_sensor.lobby_mute"},
        {"volume", "number.lobby_volume", "sensor.lobby_volume"},
        {"input", "select.lobby_input", "sensor.lobby_input"},
        {"co2", "sensor.lobby_co2", "sensor.lobby_co2"},
        {"signal", "binary_sensor.lobby_signal", "binary_sensor.lobby_signal"},
        {"schedule_1_end", "time.lobby_schedule_1_end", "sensor.lobby_schedule_1_end"},
        {"schedule_1_days", "text.lobby_schedule_1_days", "sensor.lobby_schedule_1_days"},
        {"clock", "text.lobby_clock", "sensor.lobby_clock"},
        {"reboot", "button.lobby_reboot", NULL},
        {"key_ok", "button.lobby_key_ok", NULL},
    };
    struct bench *bench = display_of(state, "benq-rm03a");

    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        bench->exposed.is_read_only = false;
        assert_string_equal(value(bench, cases[i][0], "default_entity_id"), cases[i][1]);
        bench->exposed.is_read_only = true;
        assert_int_equal(find(bench, cases[i][0]), cases[i][2] != NULL);
        if (cases[i][2]) {
            assert_string_equal(value(bench, cases[i][0], "default_entity_id"), cases[i][2]);
            assert_string_equal(value(bench, cases[i][0], "command_topic"), "");
        }
    }
    assert_string_equal(value(bench, "contrast", "entity_category"), "diagnostic");
    assert_string_equal(value(bench, "input", "device_class"), "enum");
}

static void every_setting_has_an_entity_and_every_key_a_button(void **state)
{
    struct bench *bench = display_of(state, "benq-rm03a");

    /* The setting `key` gives way to its 11 buttons, and "Failed command" is added. */
    assert_int_equal(count_entities(&bench->device), 111 - 1 + 11 + 1);
    assert_string_equal(value(bench, "key_volume_up", "name"), "Key: Volume up");
    assert_string_equal(value(bench, "key_volume_up", "payload_press"), "Volume up");
    assert_string_equal(value(bench, "key_volume_up", "command_topic"),
                        "display2mqtt/lobby/key/set");
    assert_string_equal(value(bench, "key_volume_up", "state_topic"), "");
    assert_string_equal(value(bench, "key_volume_up", "enabled_by_default"), "false");
}

static void keys_that_are_spelt_alike_stay_apart(void **state)
{
    static const char *const labels[] = {"Vol+", "Vol-", "▲", "▼"};
    struct bench *bench = display_of(state, "gpo-nex");
    struct profile profile = *bench->exposed.profile;
    struct setting key = *profile_find_setting(&profile, "key");

    key.index = 0;
    key.labels = labels;
    key.label_count = ARRAY_LENGTH(labels);
    profile.settings = &key;
    profile.setting_count = 1;
    bench->exposed.profile = &profile;

    assert_string_equal(value(bench, "key_vol", "payload_press"), "Vol+");
    assert_string_equal(value(bench, "key_vol_no_2", "payload_press"), "Vol-");
    assert_string_equal(value(bench, "key_no_3", "payload_press"), "▲");
    assert_string_equal(value(bench, "key_no_4", "payload_press"), "▼");
}

static void the_main_light_is_the_backlight_where_that_is_offered(void **state)
{
    struct bench *bench = display_of(state, "neovo-qx");

    assert_string_equal(value(bench, "backlight", "entity_category"), "");
    assert_string_equal(value(bench, "brightness", "entity_category"), "config");
    hide(bench, "backlight");
    assert_false(find(bench, "backlight"));
    assert_string_equal(value(bench, "brightness", "entity_category"), "");
}

static void measured_values_have_what_statistics_need(void **state)
{
    static const char *const cases[][5] = {
        {"gpo-nex", "temperature", "temperature", "°C", "measurement"},
        {"gpo-nex", "illuminance", "illuminance", "lx", "measurement"},
        {"benq-rm03a", "co2", "carbon_dioxide", "ppm", "measurement"},
        {"neovo-pd", "operating_hours", "duration", "h", "total_increasing"},
        {"gpo-nex", "power_state", "enum", "", ""},
        {"neovo-pd", "model", "", "", ""},
    };

    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct bench *bench = display_of(state, cases[i][0]);

        assert_string_equal(value(bench, cases[i][1], "device_class"), cases[i][2]);
        assert_string_equal(value(bench, cases[i][1], "unit_of_measurement"), cases[i][3]);
        assert_string_equal(value(bench, cases[i][1], "state_class"), cases[i][4]);
    }
}

static void a_number_has_the_range_of_its_setting(void **state)
{
    struct bench *bench = display_of(state, "gpo-nex");

    assert_string_equal(value(bench, "shutdown_temperature", "min"), "70");
    assert_string_equal(value(bench, "ambient_max", "max"), "3000");
}

static void controls_follow_the_problem_and_sensors_the_display(void **state)
{
    struct bench *bench = display_of(state, "neovo-pd");

    bench->exposed.own = OWN_BIT(OWN_PROBLEM);
    assert_non_null(strstr(value(bench, "volume", "availability"), "lobby/problem/state"));
    assert_null(strstr(value(bench, "volume", "availability"), "lobby/availability"));
    assert_non_null(strstr(value(bench, "temperature", "availability"), "lobby/availability"));
    assert_null(strstr(value(bench, "power", "availability"), "lobby"));
    assert_null(strstr(value(bench, "failed_command", "availability"), "lobby"));
}

static void power_is_the_only_main_switch_that_is_visible(void **state)
{
    struct bench *bench = display_of(state, "lg-signage");

    assert_string_equal(value(bench, "power", "visible_by_default"), "");
    assert_string_equal(value(bench, "mute", "visible_by_default"), "false");
    assert_string_equal(value(bench, "picture_mute", "visible_by_default"), "false");
    assert_string_equal(value(bench, "volume", "visible_by_default"), "");
}

static void without_problem_only_power_outlasts_the_display(void **state)
{
    struct bench *bench = display_of(state, "neovo-pd");

    assert_string_equal(value(bench, "power", "availability"),
                        "[{\"topic\":\"display2mqtt/bridge/availability\"}]");
    assert_string_equal(value(bench, "volume", "availability"),
                        "[{\"topic\":\"display2mqtt/bridge/availability\"},"
                        "{\"topic\":\"display2mqtt/lobby/availability\"}]");
    assert_string_equal(value(bench, "volume", "availability_mode"), "all");
}

static void a_device_shows_its_family_until_it_reports_its_identity(void **state)
{
    struct bench *bench = display_of(state, "benq-rm03a");

    assert_string_equal(device_value(bench, "manufacturer"), "BenQ");
    assert_string_equal(device_value(bench, "model"), "RM03A");
    assert_string_equal(device_value(bench, "sw_version"), "");
    assert_string_equal(device_value(bench, "via_device"), NODE "bridge");

    bench->device.model = "RM7503A";
    bench->device.firmware = "1.2";
    bench->device.serial_number = "E7";
    bench->device.area = "Hall";
    assert_string_equal(device_value(bench, "model"), "RM7503A");
    assert_string_equal(device_value(bench, "sw_version"), "1.2");
    assert_string_equal(device_value(bench, "serial_number"), "E7");
    assert_string_equal(device_value(bench, "suggested_area"), "Hall");
}

static void names_arrive_as_typed_and_only_offered_inputs_are_options(void **state)
{
    const char *input_names[] = {NULL, "{{ 1 }}", NULL, "Zoë's 📺"};
    struct bench *bench = display_of(state, "neovo-qx");

    bench->exposed.input_names = input_names;
    bench->device.name = "\"A\\B\" {% x %}/#";
    assert_string_equal(device_value(bench, "name"), "\"A\\B\" {% x %}/#");
    assert_string_equal(value(bench, "input", "options"), "[\"{{ 1 }}\",\"Zoë's 📺\"]");
    assert_string_equal(value(bench, "pip_input_2", "options"),
                        "[\"HDMI\",\"DisplayPort\",\"DVI-D\",\"VGA\"]");
}

static void the_gateway_has_one_entity_which_is_always_available(void **state)
{
    struct bench *bench = display_of(state, "neovo-pd");

    bench->device.type = DEVICE_GATEWAY;
    bench->device.id = TOPIC_BRIDGE;
    bench->device.exposed = NULL;
    assert_int_equal(count_entities(&bench->device), 1);
    assert_string_equal(device_value(bench, "identifiers"), "[\"" NODE "bridge\"]");
    assert_string_equal(device_value(bench, "via_device"), "");
    assert_string_equal(value(bench, "connection", "default_entity_id"),
                        "binary_sensor.display2mqtt_connection");
    assert_string_equal(value(bench, "connection", "state_topic"),
                        "display2mqtt/bridge/availability");
    assert_string_equal(value(bench, "connection", "availability"), "");
}

static void a_group_has_only_the_main_controls_that_its_members_share(void **state)
{
    const char *no_inputs[4] = {NULL};
    struct bench *bench = display_of(state, "neovo-qx");

    bench->device.type = DEVICE_GROUP;
    assert_int_equal(count_entities(&bench->device), 5);
    assert_true(find(bench, "power") && find(bench, "input") && find(bench, "mute"));
    assert_true(find(bench, "backlight"));
    assert_string_equal(value(bench, "volume", "availability"),
                        "[{\"topic\":\"display2mqtt/bridge/availability\"}]");

    hide(bench, "backlight");
    bench->exposed.input_names = no_inputs;
    assert_int_equal(count_entities(&bench->device), 4);
    assert_true(find(bench, "brightness"));
    assert_false(find(bench, "input"));
}

static void only_ids_that_home_assistant_spells_alike_are_twins(void **state)
{
    struct bench *bench = display_of(state, "neovo-pd");
    struct device devices[] = {{.id = "a-b"}, {.id = "ab"},  {.id = "_A__b"},
                               {.id = "c-d"}, {.id = "a_b"}, {.id = "a_b_2"}};

    discovery_mark_twins(devices, ARRAY_LENGTH(devices));
    for (size_t i = 0; i < ARRAY_LENGTH(devices); i++)
        assert_int_equal(devices[i].has_twin, i % 2 == 0);

    bench->device.id = "Room--1_";
    assert_string_equal(value(bench, "power", "default_entity_id"), "switch.room_1_power");
    bench->device.id = "abc";
    bench->device.has_twin = true;
    assert_string_equal(value(bench, "power", "default_entity_id"), "switch.abc_ba7816bf_power");
}

static void a_base_topic_that_an_entity_id_cannot_spell_becomes_a_hash(void **state)
{
    struct bench *bench = display_of(state, "neovo-pd");

    bench->device.base_topic = "東館";
    assert_string_equal(value(bench, "power", "default_entity_id"), "switch.0070520d_lobby_power");

    /* The second example in FIPS 180. */
    bench->device.base_topic = "abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq";
    assert_string_equal(value(bench, "power", "default_entity_id"),
                        "switch.abcdbcdecdefdefgefghfghighijhijk_248d6a61_lobby_power");
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(ids_follow_from_the_base_topic_the_display_and_the_setting),
        CASE(each_kind_has_its_platform_and_a_read_only_one),
        CASE(every_setting_has_an_entity_and_every_key_a_button),
        CASE(keys_that_are_spelt_alike_stay_apart),
        CASE(the_main_light_is_the_backlight_where_that_is_offered),
        CASE(measured_values_have_what_statistics_need),
        CASE(a_number_has_the_range_of_its_setting),
        CASE(controls_follow_the_problem_and_sensors_the_display),
        CASE(power_is_the_only_main_switch_that_is_visible),
        CASE(without_problem_only_power_outlasts_the_display),
        CASE(a_device_shows_its_family_until_it_reports_its_identity),
        CASE(names_arrive_as_typed_and_only_offered_inputs_are_options),
        CASE(the_gateway_has_one_entity_which_is_always_available),
        CASE(a_group_has_only_the_main_controls_that_its_members_share),
        CASE(only_ids_that_home_assistant_spells_alike_are_twins),
        CASE(a_base_topic_that_an_entity_id_cannot_spell_becomes_a_hash),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
