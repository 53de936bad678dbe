"""DDC/CI: against an independent monitor behind the i2c-dev calls, and against the simulator."""

import fcntl

import pytest
from harness import monitor as vcp
from harness import wait_until
from harness.monitor import Monitor, ShimBus
from harness.shims import Sockets

# Captured from an AOC I2360PHU. Its check is wrong.
DAMAGED = bytes.fromhex("6E 88 02 00 3D 00 00 64 00 64 6E")

# Only what a test asks for is read, after the first round.
QUIET = {"poll": {"status": "1h", "sensors": "1h", "settings": "1h"}, "timeout": "3s"}


@pytest.fixture
def monitor():
    return Monitor()


@pytest.fixture
def start(monitor, tmp_path, cleanup, gateway, client):
    """start(**keys) runs the gateway, and returns it and the bus's node."""
    sockets = Sockets(tmp_path)
    sockets.add("card1-HDMI-A-1", monitor.edid, bus=20)
    node, path = sockets.add_bus(20)
    cleanup.callback(ShimBus(monitor, path).close)

    def start_gateway(**keys):
        entry = {"model": "ddc-ci", "port": "HDMI-A-1"} | QUIET | keys
        started = gateway({"displays": {"desk": entry}}, env=sockets.env)
        client.wait_state("desk", "red_gain")
        return started, node

    return start_gateway


def test_values_are_scaled_and_identity_comes_from_the_edid(start, client, monitor):
    start()
    expected = {
        "power": "ON",
        "input": "HDMI 1",
        "backlight": "75",
        "contrast": "50",
        "red_gain": "100",
        "green_gain": "None",
        "color_preset": "6500 K",
        "operating_hours": "1234",
        "manufacturer": "DEL",
        "model": "DELL U2412M",
        "serial_number": "ABC123",
    }
    for setting, value in expected.items():
        client.wait_state("desk", setting, value)
    monitor.values[vcp.VOLUME][0] = 101
    assert client.get("desk", "volume") == "None"
    assert monitor.addresses == {vcp.ADDRESS}


def test_writes_are_scaled_and_needless_ones_are_left_out(start, client, monitor):
    start()
    for setting, value, result in [
        ("red_gain", 50, "50"),
        ("contrast", 51, "52"),
        ("contrast", 52, "52"),
        ("contrast", "DOWN", "50"),
        ("backlight", 75, "75"),
        ("input", "HDMI 1", "HDMI 1"),
        ("power", "ON", "ON"),
        ("input", "DisplayPort 1", "DisplayPort 1"),
    ]:
        answer = client.set("desk", setting, value)
        assert (answer["status"], str(answer["value"])) == ("ok", result)
        assert not answer.get("assumed")
    assert monitor.writes == [(0x16, 128), (0x12, 26), (0x12, 25), (0x60, 0x0F)]


def test_a_write_that_does_not_read_back_is_refused(start, client, monitor):
    start()
    monitor.ignored.add(vcp.BACKLIGHT)
    assert client.set("desk", "backlight", 10)["error"] == "refused"
    assert monitor.writes == [(vcp.BACKLIGHT, 10)]
    assert set(client.states("desk", "backlight")) == {"75"}


def test_the_values_of_a_slider_are_merged(start, client, monitor):
    start()
    since = client.mark()
    for value in range(1, 41):
        client.send("desk", "backlight", value)
    results = client.wait_results("desk", 40, since)
    assert results[-1]["status"] == "ok"
    assert monitor.writes[-1] == (vcp.BACKLIGHT, 40)
    assert len(monitor.writes) < 10


def test_damaged_and_null_replies_are_read_again(start, client, monitor):
    started, _ = start()
    client.wait_state("desk", "blue_gain", "None")
    monitor.values[vcp.BACKLIGHT][0] = 20
    monitor.next_replies += [vcp.NULL, DAMAGED]
    assert client.get("desk", "backlight") == "20"
    assert "backlight is unknown" not in started.log


@pytest.mark.parametrize("is_vague", [False, True])
def test_a_monitor_without_power_still_has_its_backlight(start, client, monitor, is_vague):
    monitor.hidden.add(vcp.POWER)
    monitor.is_vague = is_vague
    start()
    assert client.set("desk", "backlight", 30)["status"] == "ok"
    assert client.state("desk", "power") == "None"


@pytest.mark.parametrize("nulls", [3, 4])
def test_a_monitor_that_is_busy_for_long_has_refused_nothing(start, client, monitor, nulls):
    start()
    client.wait_state("desk", "serial_number", "ABC123")
    client.wait_state("desk", "blue_gain", "None")
    monitor.next_replies += [vcp.NULL] * nulls
    assert client.set("desk", "volume", 20)["status"] == "ok"
    assert "None" not in client.states("desk", "volume")


def test_a_failed_command_names_the_menu(start, client, monitor):
    start(timeout="1s")
    monitor.deaf_in.add(1)
    client.publish("display2mqtt/desk/power/get")
    client.wait_latest("display2mqtt/desk/availability", "offline")
    assert "DDC/CI is switched on" in client.set("desk", "backlight", 30)["message"]


def test_the_bus_is_left_alone_while_ddcutil_holds_its_lock(start, client, monitor):
    started, node = start(timeout="1s")
    with node.open() as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        heard = len(monitor.message_times)
        client.publish("display2mqtt/desk/backlight/get")
        started.wait_log("no answer on HDMI-A-1; check that DDC/CI is switched on")
        assert len(monitor.message_times) == heard
    client.publish("display2mqtt/desk/power/set", "ON")
    client.wait_online("desk")


@pytest.mark.parametrize(("keys", "code"), [({}, 2), ({"power_off": "shutdown"}, 5)])
def test_off_is_standby_unless_another_is_chosen(start, client, monitor, keys, code):
    start(**keys)
    for value in ("OFF", "ON"):
        result = client.set("desk", "power", value)
        assert result["status"] == "ok" and not result.get("assumed")
        client.wait_state("desk", "power", value)
    assert monitor.writes == [(vcp.POWER, code), (vcp.POWER, 1)]


def test_a_monitor_that_falls_silent_when_off_is_assumed_off(start, client, monitor):
    start(power_off="deep_sleep", timeout="1s")
    monitor.deaf_in.add(4)
    result = client.set("desk", "power", "OFF")
    assert (result["status"], result["assumed"]) == ("ok", True)
    client.wait_state("desk", "power", "OFF")
    assert monitor.writes == [(vcp.POWER, 4)]


def test_power_on_is_repeated_until_it_shows(start, client, monitor):
    start()
    assert client.set("desk", "power", "OFF")["status"] == "ok"
    monitor.ignored.add(vcp.POWER)
    since = client.send("desk", "power", "ON")
    wait_until(lambda: (vcp.POWER, 1) in monitor.writes, "the first ON")
    monitor.ignored.clear()
    assert client.wait_result("desk", since)["status"] == "ok"
    assert monitor.values[vcp.POWER][0] == 1


def test_a_monitor_that_wakes_when_polled_can_be_left_alone(simulator, gateway, client):
    played = simulator("ddc-ci", "neovo-pd")
    desk, witness = played.displays
    desk.fault("read-wakes")
    entries = {"desk": desk.config | {"poll_when_off": False}, "witness": witness.config}
    gateway({"poll": {"status": "1s"}, "displays": entries})
    client.wait_state("desk", "model", "VX2780-2K")
    assert client.set("desk", "power", "OFF")["assumed"]
    witness.wait_reads("power", 3)
    assert desk.get("power") == "OFF"
    assert client.set("desk", "power", "ON")["status"] == "ok"


def test_a_backup_is_restored(simulator, run, tmp_path):
    display = simulator("ddc-ci").display
    direct = ("--port", display.port, "--model", "ddc-ci")
    backup = tmp_path / "backup.json"
    backup.write_text(run("backup", *direct).stdout)
    display.set("contrast", 10)
    assert run("restore", *direct, backup).returncode == 0
    assert display.writes() == [{"contrast": "70"}]
