"""What an owner tries first, on discovery's entities alone."""

from instance import TIMEOUT

FAILED = "event.lobby_failed_command"


def wait_set_up(display, volume):
    display.wait_value("volume", volume, TIMEOUT)
    assert (display.get("power"), display.get("input")) == ("ON", "HDMI 2")


def test_actions_in_a_row_reach_a_display_that_was_silent_in_standby(home):
    with home.silent_standby("lobby", input="HDMI 1", volume=60) as display:
        assert home.client.latest("display2mqtt/lobby/availability") == "offline"
        assert home.assistant.state("sensor.lobby_problem")["state"] == "ok"
        home.assistant.call("switch.turn_on", "switch.lobby_power")
        home.assistant.call("select.select_option", "select.lobby_input", option="HDMI 2")
        home.assistant.call("number.set_value", "number.lobby_volume", value=15)
        wait_set_up(display, 15)


def test_a_scene_reaches_a_display_that_was_silent_in_standby(home):
    scene = {
        "switch.lobby_power": "on",
        "select.lobby_input": "HDMI 2",
        "number.lobby_volume": "16",
    }
    with home.silent_standby("lobby", input="HDMI 1", volume=60) as display:
        home.assistant.call("scene.apply", entities=scene)
        wait_set_up(display, 16)


def test_a_dead_display_says_why_and_has_no_controls_but_power(home):
    assistant, display = home.assistant, home.displays["hall"]
    display.fault("mains-off")
    try:
        assistant.wait_state("sensor.hall_problem", "offline")
        detail = home.client.wait_state("hall", "problem_detail", lambda text: "offline" in text)
        assistant.wait_state("sensor.hall_problem", "offline", detail=detail)
        assistant.wait_state("sensor.hall_problem_detail", detail)
        assistant.wait_state("sensor.foyer_problem", "offline")
        assistant.wait_state("number.hall_volume", "unavailable")
        assistant.wait_state("switch.hall_power", "unknown")
    finally:
        display.fault("none")
    assistant.wait_state("sensor.hall_problem", "ok")
    home.wait_right_states()


def test_an_event_shows_a_refused_command_and_no_other(home):
    assistant, display = home.assistant, home.displays["lobby"]
    before = assistant.state(FAILED)["state"]
    assistant.call("number.set_value", "number.lobby_contrast", value=12)
    assistant.wait_state("number.lobby_contrast", "12")
    assistant.call("number.set_value", "number.lobby_contrast", value=13)
    assistant.wait_state("number.lobby_contrast", "13")
    assert assistant.state(FAILED)["state"] == before

    display.fault("refuse", "1x", "contrast")
    since = home.client.mark()
    assistant.call("number.set_value", "number.lobby_contrast", value=14)
    message = home.client.wait_result("lobby", since)["message"]
    assistant.wait_attributes(
        FAILED, event_type="refused", setting="contrast", value="14", message=message
    )

    home.client.publish("display2mqtt/lobby/set", "{{ 1 + 1")
    assistant.wait_attributes(FAILED, event_type="bad_request", setting=None)


def test_the_light_sensors_of_samsung_and_lg_need_no_enabling(home):
    for name in ("boutique", "shop"):
        settings = ("illuminance", "temperature", "operating_hours")
        assert {f"sensor.{name}_{setting}" for setting in settings} <= home.enabled_by_default


def test_turning_on_an_area_does_not_mute(home):
    assistant, display = home.assistant, home.displays["shop"]
    area = assistant.ask("config/area_registry/create", name="Arcade")["area_id"]
    device = assistant.devices()["Shop"]["id"]
    assistant.ask("config/device_registry/update", device_id=device, area_id=area)
    display.set("power", "OFF")
    assistant.wait_state("switch.shop_power", "off")

    since = home.client.mark()
    assistant.call("homeassistant.turn_on", area_id=area)
    display.wait_value("power", "ON", TIMEOUT)
    sent = home.client.received("display2mqtt/shop/+/set", since)
    assert [each.topic for each in sent] == ["display2mqtt/shop/power/set"]
    home.wait_right_states()


def test_the_energy_dashboard_takes_the_estimate(home):
    assistant, energy = home.assistant, "sensor.boutique_energy"
    assistant.wait_state("sensor.boutique_estimated_power", "140")
    assistant.ask("energy/save_prefs", device_consumption=[{"stat_consumption": energy}])
    (issues,) = assistant.ask("energy/validate")["device_consumption"]
    # The recorder takes up to five minutes to write any sensor's first statistics.
    assert {each["type"] for each in issues} <= {"statistics_not_defined"}

    offered = assistant.ask("recorder/list_statistic_ids", statistic_type="sum")
    assert [each["statistic_id"] for each in offered if each["unit_class"] == "energy"] == [energy]
