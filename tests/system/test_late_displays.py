"""Displays that acknowledge first and act later, from MQTT or a command to the screen.

The engine's unit tests have the same cases, and more, in simulated time.
"""

import json
import time

import pytest
from harness import wait_until

# Only what a command sets off is read, so polling cannot put a wrong state right.
NO_POLLS = {"status": "1h", "sensors": "1h", "settings": "1h"}
QUICK_STATUS = NO_POLLS | {"status": "200ms"}
SLOW_INPUT = "per-input,slow-input=1s"


@pytest.fixture
def start(simulator, gateway, client):
    """start(faults) runs a PD-Q on DVI-D as "tv". HDMI 2 has a picture of its own."""

    def run(faults, power="ON", poll=NO_POLLS):
        display = make_display(simulator, faults)
        gateway({"poll": poll, "displays": {"tv": display.config | {"timeout": "300ms"}}})
        client.wait_state("tv", "schedule_7_tag")
        if power == "OFF":
            assert client.set("tv", "power", "OFF")["status"] == "ok"
            display.wait_value("power", "OFF")
        return display

    return run


def make_display(simulator, faults):
    display = simulator("neovo-pd", faults=faults).display
    if "per-input" in faults:
        for setting, value in (("input", "HDMI 2"), ("contrast", 11), ("input", "DVI-D")):
            display.set(setting, value)
    return display


def picture_of(display, source):
    display.set("input", source)
    return display.get("brightness"), display.get("contrast")


def outcomes(results):
    return [result.get("error", result["status"]) for result in results]


def direct(display):
    return ["--port", display.port, "--model", display.model]


def test_a_value_goes_to_the_input_that_came_with_it(start, client):
    display = start(SLOW_INPUT)
    assert outcomes(client.set_json("tv", {"input": "HDMI 2", "brightness": 20})) == ["ok", "ok"]
    client.wait_state("tv", "contrast", 11)
    assert picture_of(display, "HDMI 2") == ("20", "11")
    assert picture_of(display, "DVI-D") == ("80", "50")


def test_a_later_input_does_not_take_a_waiting_value_along(start, client):
    display = start(SLOW_INPUT)
    since = client.send("tv", "input", "VGA")
    client.wait_result("tv", since)
    client.publish("display2mqtt/tv/set", {"input": "HDMI 2", "brightness": 20})
    client.send("tv", "input", "HDMI 1")
    assert outcomes(client.wait_results("tv", 4, since)) == ["ok"] * 4
    display.wait_value("input", "HDMI 1")
    found = [picture_of(display, source)[0] for source in ("DVI-D", "VGA", "HDMI 2", "HDMI 1")]
    assert found == ["80", "80", "20", "80"]


def test_a_value_fails_if_its_input_never_came(start, client):
    display = start("per-input,ignore=input")
    since = display.mark()
    results = client.set_json("tv", {"input": "HDMI 2", "brightness": 20})
    assert results[1]["status"] == "error"
    client.wait_state("tv", "input", "DVI-D")
    assert display.changes(since) == []


def test_the_picture_is_read_again_when_the_remote_changes_the_input(start, client):
    display = start("per-input", poll=QUICK_STATUS)
    display.set("input", "HDMI 2")
    client.wait_state("tv", "contrast", 11)


def test_an_input_that_standby_ignored_is_corrected(start, client):
    start("ignore-standby", power="OFF")
    client.set("tv", "input", "HDMI 2")
    client.wait_state("tv", "input", "DVI-D")


def test_late_values_of_one_frame_both_hold_and_do_not_bounce(start, client):
    display = start("slow=150ms")
    since = client.mark()
    assert outcomes([client.set("tv", "brightness", 20), client.set("tv", "hue", 30)]) == ["ok"] * 2
    display.wait_value("hue", 30)
    assert (display.get("brightness"), client.get("tv", "brightness")) == ("20", "20")
    assert set(client.states("tv", "brightness", since)) == {"20"}


def test_a_value_that_is_changed_back_is_not_undone_by_its_neighbour(start, client):
    display = start("slow=600ms")
    client.set("tv", "brightness", 20)
    time.sleep(0.3)  # for so long the display will show the 20
    client.set("tv", "brightness", 80)
    wait_until(lambda: ("brightness", "20") in display.changes(), "the first value")
    client.set("tv", "hue", 30)
    display.wait_value("hue", 30)
    assert display.get("brightness") == "80"


def test_an_ignored_write_ends_on_the_truth(start, client):
    start("ignore")
    since = client.send("tv", "brightness", 20)
    client.wait_message("display2mqtt/tv/brightness/state", lambda got: got.text == "80", since)


def test_off_waits_for_a_display_that_boots_silently(start, client):
    display = start("silent-standby,boot=2s", power="OFF")
    mark = display.mark()
    since = client.send("tv", "power", "ON")
    display.wait_value("power", "ON")
    client.send("tv", "power", "OFF")
    result = client.wait_message(
        "display2mqtt/tv/result", lambda got: got.json["value"] == "OFF", since
    )
    assert (result.json["status"], result.json.get("assumed")) == ("ok", None)
    display.wait_value("power", "OFF")
    assert display.changes(mark) == [("power", "ON"), ("power", "OFF")]
    assert display.events("write", mark)[-1].time < result.time


def test_off_is_assumed_in_silent_standby_but_not_without_a_port(start, client):
    display = start("silent-standby", power="OFF", poll=QUICK_STATUS)
    client.wait_offline("tv")
    result = client.set("tv", "power", "OFF")
    assert (result["status"], result["assumed"]) == ("ok", True)

    display.fault("unplugged")
    wait_until(lambda: outcomes([client.set("tv", "power", "OFF")]) == ["offline"], "offline")


def test_set_says_when_off_is_only_assumed(start, client, run):
    display = start("silent-standby", power="OFF", poll=QUICK_STATUS)
    client.wait_offline("tv")
    config = {"displays": {"tv": display.config}}
    done = run("set", "tv", "power", "OFF", config=config)
    assert (done.returncode, done.stdout) == (0, "tv: power OFF\n")
    assert "assumed to be still off" in done.stderr
    assert json.loads(run("set", "tv", "power", "OFF", "--json", config=config).stdout)["assumed"]


def test_commands_follow_a_display_that_wakes_without_acknowledging(start, client):
    display = start("silent-wake,refuse-repeat,refuse-standby", power="OFF")
    assert outcomes(client.set_json("tv", {"power": "ON", "volume": 12})) == ["ok", "ok"]
    assert (display.get("power"), display.get("volume")) == ("ON", "12")


def test_displays_are_staggered_though_their_port_opens_late(simulator, gateway, client):
    played = simulator("neovo-pd:1-3", faults="unplugged")
    played.lines[0].set("power", "OFF")
    displays = {display.id: display.config for display in played.displays}
    group = {"displays": list(displays), "power_on_stagger": "500ms"}
    gateway({"poll": NO_POLLS, "displays": displays, "groups": {"wall": group}})
    client.wait_online()
    client.send("wall", "power", "ON")
    time.sleep(1.5)  # by then every member's turn has come
    played.lines[0].fault("unplugged", "off")
    for display in played.displays:
        display.wait_value("power", "ON")
    first, second, third = sorted(each.events("write")[0].time for each in played.displays)
    assert min(second - first, third - second) > 0.25


@pytest.mark.parametrize("wanted", [{"brightness": 20}, {"contrast": 50}])
def test_restore_fills_the_input_of_the_backup(simulator, run, wanted):
    """The old input has that contrast already, so only a read after the change shows the need."""
    display = make_display(simulator, SLOW_INPUT + ",slow=100ms")
    backup = json.dumps({"input": "HDMI 2"} | wanted)
    done = run("restore", *direct(display), "-", stdin=backup)
    assert (done.returncode, display.get("input")) == (0, "HDMI 2"), done.stderr
    expected = {"brightness": 80, "contrast": 11} | wanted
    assert picture_of(display, "HDMI 2") == tuple(map(str, expected.values()))
    assert picture_of(display, "DVI-D") == ("80", "50")


def test_restore_ends_and_names_what_the_display_ignores(simulator, run):
    done = run("restore", *direct(make_display(simulator, "ignore")), "-", stdin='{"hue": 5}')
    assert done.returncode == 1
    assert "hue cannot be restored: it should be 5" in done.stderr
