"""The automations in blueprints/, on discovery's entities alone."""

from harness import wait_until
from instance import TIMEOUT, wait_until_empty

MOTION = "binary_sensor.porch_motion"
LUX = "sensor.porch_light"


def wait_idle(assistant):
    assistant.wait_state("automation.trial", "on", current=0)


def set_backlight(home, level):
    assert home.client.set("window", "backlight", level)["status"] == "ok"
    home.assistant.wait_state("number.window_backlight", str(level))


def test_motion_wakes_a_silent_display_on_the_chosen_input(home):
    assistant, display = home.assistant, home.displays["lobby"]
    assistant.pretend(MOTION, "off")
    after_waking = [
        {"action": "select.select_option", "entity_id": "select.lobby_input"},
        {"action": "number.set_value", "entity_id": "number.lobby_volume"},
    ]
    after_waking[0]["data"], after_waking[1]["data"] = {"option": "HDMI 2"}, {"value": 17}
    inputs = {"motion": MOTION, "screen": "switch.lobby_power", "after_waking": after_waking}

    with (
        home.silent_standby("lobby", input="HDMI 1", volume=60),
        assistant.blueprint("wake_on_motion", stay_on={"milliseconds": 100}, **inputs),
    ):
        assistant.pretend(MOTION, "on")
        display.wait_value("volume", 17, TIMEOUT)
        assert (display.get("power"), display.get("input")) == ("ON", "HDMI 2")

        # Further motion leaves a screen alone that is on.
        assistant.wait_state("switch.lobby_power", "on")
        since = home.client.mark()
        assistant.pretend(MOTION, "unavailable")
        assistant.pretend(MOTION, "on")
        assistant.pretend(MOTION, "off")
        display.wait_value("power", "OFF", TIMEOUT)
        assert [each.text for each in home.client.received("+/lobby/+/set", since)] == ["OFF"]


def test_the_backlight_follows_any_sensor_without_needless_writes(home):
    assistant, display = home.assistant, home.displays["window"]
    set_backlight(home, 50)
    inputs = {"backlight": "number.window_backlight", "screen": "switch.window_power"}

    def shine(lux, backlight):
        assistant.pretend(LUX, str(lux))
        wait_idle(assistant)
        assistant.wait_state("number.window_backlight", str(backlight))

    since = home.client.mark()
    with assistant.blueprint("backlight_from_lux", sensor=LUX, rest={"seconds": 0}, **inputs):
        for lux, backlight in (
            (0, 20),
            (40, 20),
            ("unavailable", 20),
            (400, 60),
            (460, 60),
            (750, 95),
            (2500, 100),
            (3000, 100),
        ):
            shine(lux, backlight)

        display.set("power", "OFF")
        assistant.wait_state("switch.window_power", "off")
        assistant.pretend(LUX, "300")
        assistant.pretend(LUX, "100")
        wait_idle(assistant)
        display.set("power", "ON")
        display.wait_value("backlight", 30, TIMEOUT)

    sent = home.client.received("display2mqtt/window/backlight/set", since)
    assert [each.text for each in sent] == ["20", "60", "95", "100", "30"]


def test_the_backlight_rests_and_then_takes_the_newest_light(home):
    inputs = {"backlight": "number.window_backlight", "screen": "switch.window_power"}
    set_backlight(home, 50)

    since = home.client.mark()
    with home.assistant.blueprint("backlight_from_lux", sensor=LUX, rest={"seconds": 5}, **inputs):
        for lux in (0, 200, 400, 600):
            home.assistant.pretend(LUX, str(lux))
        home.displays["window"].wait_value("backlight", 80, TIMEOUT)
    sent = home.client.received("display2mqtt/window/backlight/set", since)
    assert [each.text for each in sent] == ["20", "80"]


def test_a_notification_names_the_problem_and_goes_with_it(home):
    assistant, display = home.assistant, home.displays["boutique"]
    also = [{"action": "mqtt.publish", "data": {"topic": "display2mqtt/phone"}}]
    also[0]["data"]["payload"] = "{{ title }} / {{ message }}"
    inputs = {"problems": ["sensor.hall_problem", "sensor.boutique_problem"], "also": also}

    def notifications():
        shown = assistant.ask("persistent_notification/get")
        return [each for each in shown if each["notification_id"].endswith("_problem")]

    assistant.wait_state("sensor.boutique_problem", "ok")
    with assistant.blueprint("notify_of_problem", patience={"seconds": 1}, **inputs):
        display.set("fan_fault", "ON")
        (notification,) = wait_until(notifications, "the notification", TIMEOUT)
        assert notification["title"] == "Boutique: fault"
        assert "fan" in notification["message"].lower()
        home.client.wait_latest(
            "display2mqtt/phone", f"Boutique: fault / {notification['message']}"
        )

        display.set("fan_fault", "OFF")
        wait_until_empty(notifications, "these remain")
