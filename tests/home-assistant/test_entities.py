"""The devices and entities as Home Assistant shows them, and its actions on them."""

import pytest
from harness import wait_until
from home import INPUTS, ODD_NAME
from instance import wait_until_empty


def test_every_entity_exists_with_the_state_of_its_display(home):
    home.wait_right_states()
    states = home.assistant.states()
    discovered = home.discovered()
    assert len(discovered) > 450
    assert {name for name in discovered if states[name]["state"] == "unavailable"} == set()


def test_a_display_is_a_device_with_its_identity_and_area(home):
    devices = home.assistant.devices()
    classroom, display = devices["Classroom"], home.displays["classroom"]
    assert classroom["manufacturer"] == "BenQ"
    assert classroom["model"] == display.get("model")
    assert classroom["sw_version"] == display.get("firmware")
    assert classroom["serial_number"] == display.get("serial_number")
    assert devices["Lobby"]["area_id"] == "ground_floor"
    for name in ("Classroom", "Foyer"):
        assert devices[name]["via_device_id"] == devices["display2mqtt"]["id"]


@pytest.mark.parametrize(
    ("name", "main"),
    [
        ("hall", "power input volume brightness operating_hours"),
        ("classroom", "power input volume mute backlight signal operating_hours co2"),
        ("window", "power input volume mute backlight signal temperature illuminance"),
        (
            "shop",
            "power input volume mute picture_mute backlight signal temperature operating_hours "
            "fault illuminance",
        ),
        (
            "canteen",
            "power input volume mute picture_mute brightness signal temperature operating_hours",
        ),
        (
            "atrium",
            "power input volume mute picture_mute backlight signal temperature operating_hours "
            "fault illuminance",
        ),
        (
            "boardroom",
            "power input volume mute picture_mute backlight signal temperature operating_hours "
            "illuminance",
        ),
        ("bar", "power input volume mute picture_mute"),
        ("suite", "power input volume mute picture_mute brightness"),
        (
            "theatre",
            "power input mute picture_mute signal lamp_hours filter_hours fault "
            "volume_up volume_down",
        ),
        ("foyer", "power input volume brightness"),
    ],
)
def test_a_device_page_is_short(home, name, main):
    entries = home.assistant.entities()
    shown = [entity for entity in home.enabled_by_default if f".{name}_" in entity]
    assert len(shown) <= (35 if name == "atrium" else 30)  # NEC has five fault flags
    assert {
        entity.partition(f".{name}_")[2]
        for entity in shown
        if not entries[entity]["entity_category"]
    } == {"problem", *main.split()}


def test_measured_values_get_long_term_statistics(home):
    listed = home.assistant.ask("recorder/list_statistic_ids")
    units = {entry["statistic_id"]: entry["statistics_unit_of_measurement"] for entry in listed}
    assert units["sensor.window_temperature"] == "°C"
    assert units["sensor.window_illuminance"] == "lx"
    assert units["sensor.classroom_co2"] == "ppm"
    assert units["sensor.lobby_operating_hours"] == "h"


@pytest.mark.parametrize(
    ("action", "entity", "data", "held", "shown"),
    [
        ("switch.turn_on", "classroom_mute", {}, "ON", "on"),
        ("switch.turn_off", "classroom_touch", {}, "OFF", "off"),
        ("number.set_value", "lobby_contrast", {"value": 63}, "63", "63"),
        ("number.set_value", "window_video_wall_rows", {"value": 3}, "3", "3"),
        ("number.set_value", "atrium_backlight", {"value": 37}, "37", "37"),
        ("number.set_value", "suite_contrast", {"value": 38}, "38", "38"),
        ("switch.turn_on", "bar_picture_mute", {}, "ON", "on"),
        ("switch.turn_on", "theatre_freeze", {}, "ON", "on"),
        ("select.select_option", "boardroom_pip_mode", {"option": "PBP"}, "PBP", "PBP"),
        ("select.select_option", "desk_gamma", {"option": "2.0"}, "2.0", "2.0"),
        ("time.set_value", "hall_schedule_2_start", {"time": "06:45"}, "06:45:00", "06:45:00"),
        ("text.set_value", "hall_schedule_2_days", {"value": "tue-wed"}, "Tue,Wed", "Tue,Wed"),
    ],
)
def test_an_action_reaches_the_display_and_comes_back(home, action, entity, data, held, shown):
    name, setting = entity.split("_", 1)
    entity = f"{action.split('.')[0]}.{entity}"
    assert home.assistant.state(entity)["state"] != shown

    home.assistant.call(action, entity, **data)
    home.displays[name].wait_value(setting, held)
    home.assistant.wait_state(entity, shown)


@pytest.mark.parametrize(
    ("entity", "write"),
    [
        ("button.classroom_auto_adjust", {"auto_adjust": "PRESS"}),
        ("button.classroom_key_freeze", {"key": "Freeze"}),
    ],
)
def test_a_button_reaches_the_display(home, entity, write):
    display = home.displays["classroom"]
    since = display.mark()
    home.assistant.call("button.press", entity)
    assert wait_until(lambda: display.writes(since), "the write") == [write]


@pytest.mark.parametrize(
    ("entity", "value", "shown"),
    [
        ("sensor.atrium_temperature", "-3.5", "-3.5"),
        ("binary_sensor.atrium_fan_fault", "ON", "on"),
        ("binary_sensor.theatre_lamp_fault", "ON", "on"),
        ("number.bar_volume", "44", "44"),
    ],
)
def test_a_change_at_the_display_is_shown(home, entity, value, shown):
    name, setting = entity.partition(".")[2].split("_", 1)
    home.displays[name].set(setting, value)
    home.assistant.wait_state(entity, shown)
    if setting.endswith("_fault"):
        home.assistant.wait_state(f"binary_sensor.{name}_fault", "on")
        assert home.assistant.state(entity)["device_class"] == "problem"


def test_a_group_sets_its_members(home):
    home.assistant.call("number.set_value", "number.foyer_volume", value=41)
    for name in ("hall", "lobby", "foyer"):
        home.assistant.wait_state(f"number.{name}_volume", "41")


def test_odd_names_arrive_as_typed(home):
    assert ODD_NAME in home.assistant.devices()
    assert sorted(home.assistant.state("select.odd_input")["options"]) == sorted(INPUTS.values())
    for label, name in INPUTS.items():
        home.assistant.call("select.select_option", "select.odd_input", option=name)
        home.displays["odd"].wait_value("input", label)
        home.assistant.wait_state("select.odd_input", name)


def test_an_unlisted_input_does_not_leave_the_old_one_showing(home):
    home.displays["odd"].set("input", "HDMI 2")
    home.assistant.wait_state("select.odd_input", INPUTS["HDMI 2"])
    home.displays["odd"].set("input", "HDMI 3")
    home.assistant.wait_state("select.odd_input", "unknown")


def test_none_is_unknown_on_every_platform(home):
    """The gateway is stopped, so that nothing but the test writes to the state topics."""
    entities = {
        name: payload["state_topic"]
        for name, payload in home.discovered().items()
        if payload.get("state_topic", "").endswith("/state")
        and (".classroom_" in name or ".watched_" in name)
    }
    assert len({name.split(".")[0] for name in entities}) == 7

    def known():
        states = home.assistant.states()
        return [name for name in entities if states[name]["state"] != "unknown"]

    home.gateway.stop()
    for name in ("bridge", "classroom", "watched"):
        home.client.publish(f"display2mqtt/{name}/availability", "online")
    for topic in entities.values():
        home.client.publish(topic, "None")
    try:
        wait_until_empty(known, "these still have a value")
    finally:
        home.start_gateway()
    home.wait_right_states()
