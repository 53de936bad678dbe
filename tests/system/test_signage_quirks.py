"""The gateway against the habits of Samsung, LG, Philips and iiyama displays, as the simulator
plays them."""

import json
import socket

import pytest
from harness import wait_until

NO_POLLS = {"status": "1h", "sensors": "1h", "settings": "1h"}
FAST_POLLS = {"status": "200ms", "sensors": "200ms", "settings": "1h"}
ON_THE_LAN = ["samsung-mdc", "lg-signage", "philips-sicp", "iiyama-lh"]


def entry_of(display, **changes):
    return display.config | {"gap": "0ms", "timeout": "10s"} | changes


@pytest.fixture
def start(client, gateway):
    """Runs a display as "tv", until each of its settings has been read."""

    def run(display, poll=NO_POLLS, **changes):
        gateway({"poll": poll, "displays": {"tv": entry_of(display, **changes)}})
        for name, setting in client.meta("tv")["settings"].items():
            if "read" in setting["access"]:
                client.wait_state("tv", name)

    return run


@pytest.mark.parametrize("profile", ON_THE_LAN)
def test_the_gateway_comes_back_after_another_client_took_the_port(
    client, simulator, start, profile
):
    display = simulator(f"{profile}@tcp", faults="newest-only").display
    start(display, FAST_POLLS, timeout="300ms")
    since = display.mark()
    host, port = display.port.removeprefix("tcp://").split(":")
    with socket.create_connection((host, int(port))):
        wait_until(lambda: display.line.events("connect", since), "the other client to connect")
        display.set("volume", 61)
        client.wait_state("tv", "volume", 61)
    assert len(display.line.events("connect", since)) >= 2


@pytest.mark.parametrize("profile", ON_THE_LAN)
def test_power_is_switched_through_noise_and_a_dropped_link(client, simulator, start, profile):
    display = simulator(f"{profile}@tcp", faults="power-noise,power-drop,boot=500ms").display
    start(display, timeout="300ms")
    for state in ("OFF", "ON"):
        assert client.set("tv", "power", state)["status"] == "ok"
        assert display.get("power") == state
    assert client.set("tv", "volume", 9)["status"] == "ok"
    assert display.get("volume") == "9"
    assert client.states("tv", "power") == ["ON", "OFF", "ON"]
    assert len(display.line.events("stray")) >= 2
    assert display.line.events("disconnect")


@pytest.mark.parametrize(
    ("profile", "fault"),
    [("lg-signage", ("late", "1s", "1x", "power")), ("philips-sicp", ("silent-wake",))],
    ids=["acknowledged late", "not acknowledged"],
)
def test_a_power_on_that_times_out_is_no_failure(client, simulator, start, profile, fault):
    display = simulator(profile).display
    start(display, timeout="300ms")
    display.set("power", "OFF")
    assert client.get("tv", "power") == "OFF"
    display.fault(*fault)
    assert client.set("tv", "power", "ON")["status"] == "ok"
    assert display.get("power") == "ON"


def test_an_lg_that_answers_only_power_in_standby_stays_online(client, simulator, start):
    display = simulator("lg-signage", faults="terse-standby").display
    start(
        display,
        FAST_POLLS,
        timeout="200ms",
        exclude=["*fault", "illuminance", "tilt", "humidity", "fan_speed", "power_state"],
    )
    assert client.set("tv", "power", "OFF")["status"] == "ok"
    client.wait_state("tv", "temperature", "None")
    assert client.get("tv", "power") == "OFF"
    assert client.retained("display2mqtt/tv/availability") == {
        "display2mqtt/tv/availability": "online"
    }
    since = client.mark()
    assert client.set("tv", "power", "ON")["status"] == "ok"
    client.wait_message(
        "display2mqtt/tv/temperature/state", lambda sent: sent.text != "None", since=since
    )


def test_a_late_lg_reply_does_not_pass_for_another_with_its_letter(client, simulator, start):
    """The replies to kg and to mg both name only g."""
    display = simulator("lg-signage").display
    display.set("contrast", 11)
    display.set("backlight", 22)
    start(display, timeout="300ms")
    display.fault("late", "450ms", "1x", "contrast")
    since = display.mark()
    client.publish("display2mqtt/tv/contrast/get")
    display.wait_reads("contrast", since=since)
    assert client.get("tv", "backlight") == "22"
    display.wait_reads("contrast", 2, since)
    assert set(client.states("tv", "backlight")) == {"22"}
    assert set(client.states("tv", "contrast")) == {"11"}


@pytest.mark.parametrize("profile", ["philips-sicp", "lg-signage"])
def test_replies_with_no_start_byte_are_found_behind_the_tails_of_others(
    client, simulator, start, profile
):
    display = simulator(profile, faults="tail").display
    start(display)
    for name in client.meta("tv")["settings"].keys() & {"power", "input", "volume", "model"}:
        assert client.states("tv", name) == [display.get(name)]
    for volume in range(1, 40):
        assert client.set("tv", "volume", volume)["status"] == "ok"
        assert client.get("tv", "volume") == str(volume)
    assert len(display.writes()) == 39
    assert len(display.line.events("stray")) > 100


def test_an_iiyama_in_standby_is_not_woken_by_a_second_off(client, simulator, start):
    display = simulator("iiyama-lh", faults="off-wakes").display
    start(display)
    for _ in range(2):
        assert client.set("tv", "power", "OFF")["status"] == "ok"
    assert display.writes() == [{"power": "OFF"}]

    # The gateway cannot go by what it last saw, in either direction.
    display.set("power", "ON")
    assert client.set("tv", "power", "OFF")["status"] == "ok"
    assert display.get("power") == "OFF"
    display.set("power", "ON")
    client.wait_state("tv", "power", "OFF")
    assert client.set("tv", "power", "ON")["status"] == "ok"
    display.wait_reads("volume")
    display.set("power", "OFF")
    assert client.set("tv", "power", "OFF")["status"] == "ok"
    assert display.get("power") == "OFF"


def test_a_display_that_is_not_checked_first_is_woken_by_a_second_off(client, simulator, start):
    display = simulator("neovo-nsd", faults="off-wakes").display
    start(display)
    display.set("power", "OFF")
    client.send("tv", "power", "OFF")
    display.wait_value("power", "ON")


def test_a_samsung_is_left_alone_after_a_change_of_input(client, simulator, start):
    display = simulator("samsung-mdc").display
    start(display)
    since = display.mark()
    assert client.set("tv", "input", "HDMI 2")["status"] == "ok"
    display.wait_reads("input", since=since)
    write, read, *_ = display.events("request", since)
    assert read.time - write.time > 1.9


@pytest.mark.parametrize(
    ("line", "frame"),
    [("samsung-mdc:0-2", "AA 12 FE 01 25 36"), ("philips-sicp:1-3", "06 00 00 47 01 40")],
)
def test_a_group_is_served_by_one_broadcast(client, simulator, gateway, line, frame):
    played = simulator(line)
    setting, value = ("volume", "37") if "samsung" in line else ("mute", "ON")
    entries = {display.id: entry_of(display) for display in played.displays}
    groups = {"all": {"displays": list(entries), "broadcast": True}}
    gateway({"poll": NO_POLLS, "displays": entries, "groups": groups})
    client.wait_state("all", setting)

    since = client.send("all", setting, value)
    for display in played.displays:
        assert client.wait_result(display.id, since)["status"] == "ok"
        assert display.get(setting) == value
    assert [event.frame for event in played.events("write")] == [bytes.fromhex(frame)] * 3


def test_a_group_of_iiyamas_is_switched_off_one_by_one(client, simulator, gateway):
    played = simulator("iiyama-lh:1-2", faults="off-wakes")
    played.display.set("power", "OFF")
    entries = {display.id: entry_of(display) for display in played.displays}
    groups = {"all": {"displays": list(entries), "broadcast": True}}
    gateway({"poll": NO_POLLS, "displays": entries, "groups": groups})
    for display in played.displays:
        client.wait_state(display.id, "power")

    since = client.send("all", "power", "OFF")
    for display in played.displays:
        assert client.wait_result(display.id, since)["status"] == "ok"
        assert display.get("power") == "OFF"


def test_a_group_spans_the_makers(client, simulator, gateway):
    displays = simulator(*ON_THE_LAN, "lg-tv", "philips-bdm", "neovo-pd").displays
    entries = {display.id: entry_of(display) for display in displays}
    gateway({"poll": NO_POLLS, "displays": entries, "groups": {"all": {"displays": list(entries)}}})
    client.wait_state("all", "power", "ON")
    client.send("all", "volume", 37)
    client.wait_state("all", "volume", 37)
    assert [display.get("volume") for display in displays] == ["37"] * len(displays)


@pytest.mark.parametrize("profile", [*ON_THE_LAN, "lg-tv", "philips-bdm"])
def test_the_device_page_is_short(client, simulator, start, profile):
    start(simulator(profile).display)
    client.wait_message("homeassistant/switch/+/power/config")
    entities = {}

    def is_complete():
        found = client.retained("homeassistant/#").items()
        entities.update(
            {topic.split("/")[3]: json.loads(text) for topic, text in found if "_tv/" in topic}
        )
        return client.meta("tv")["settings"].keys() - {"key"} <= entities.keys()

    wait_until(is_complete, "an entity for each setting")
    shown = [name for name, entity in entities.items() if entity.get("enabled_by_default", True)]
    assert {"power", "input", "volume"} <= set(shown)
    assert len(shown) <= 30, shown
