"""Hours and keep in the real gateway, under a wall clock that the tests set. The unit tests cover
each rule and a whole year."""

import json
import re
import time
from datetime import datetime, timedelta, timezone

import pytest
import yaml
from harness import ROOT, wait_until
from harness.clock import Clock

ZONE = timezone(timedelta(hours=5, minutes=30))
[EXAMPLE] = re.findall(
    r"```yaml\n(hours:.*?)```", (ROOT / "docs/hours-and-keep.md").read_text(), re.DOTALL
)[:1]
HOURS = {"shop": {"mon-fri": "07:30-22:00"}}
KEEP = {"power": "ON", "input": "HDMI", "volume": 15}


class ShopClock(Clock):
    def __init__(self, parent):
        super().__init__(parent)
        self.variables = self.env | {"TZ": "TEST-5:30"}

    def set(self, local):
        moment = datetime.fromisoformat(local).replace(tzinfo=ZONE)
        self.shift(round(moment.timestamp() - time.time()))


@pytest.fixture
def clock(tmp_path):
    """At noon on a Monday, and set by a time service."""
    made = ShopClock(tmp_path)
    made.set("2026-12-21 12:00")
    made.synchronise()
    return made


def site(displays, **top):
    entries = {name: entry | {"timeout": "400ms"} for name, entry in displays.items()}
    return {"poll": {"status": "100ms"}, "hours": HOURS, "displays": entries} | top


def wait_event(client, since, **expected):
    def is_it(message):
        return expected.items() <= message.json.items()

    client.wait_message("display2mqtt/lobby/event", is_it, since)


def test_a_day_with_a_remote_a_closing_and_an_opening(simulator, gateway, client, clock):
    display = simulator("neovo-qx", faults="silent-standby").display
    entry = display.config | {"hours": "shop", "keep": KEEP}
    gateway(site({"lobby": entry}), env=clock.variables)
    display.wait_value("volume", 15)
    client.wait_state("lobby", "hours_state", "open")
    client.wait_state("lobby", "hours_until", "2026-12-21T22:00:00+05:30")
    meta = client.meta("lobby")
    assert meta["keep"] == {"power": "ON", "input": "HDMI", "volume": "15"}
    assert meta["hours"]["week"]["fri"] == ["07:30-22:00"]
    assert meta["settings"]["automatic"]["access"] == "read_write"
    entity = client.wait_message("homeassistant/sensor/+/hours_until/config").json
    assert entity["device_class"] == "timestamp"

    since = client.mark()
    display.set("input", "VGA")
    wait_event(client, since, setting="input", old="VGA", new="HDMI", source="keep")

    written = display.mark()
    clock.set("2026-12-21 21:59:59")
    wait_event(client, since, setting="power", new="OFF", source="hours")
    client.wait_offline("lobby")
    clock.set("2026-12-22 07:30")
    wait_event(client, since, setting="power", new="ON", source="hours")
    display.wait_reads("volume", 3)
    assert display.writes(written) == [{"power": "OFF"}, {"power": "ON"}]
    assert client.states("lobby", "problem") == ["ok"]
    assert client.results("lobby") == []


def test_an_emergency_and_a_suspension_outlast_a_restart_and_a_reload(
    simulator, gateway, client, clock, run
):
    lobby, hall, plain = simulator("neovo-qx", "neovo-qx", "neovo-qx").displays
    clock.set("2026-12-21 23:00")
    config = site(
        {"lobby": lobby.config, "hall": hall.config, "plain": plain.config},
        groups={
            "shop": {"displays": ["lobby", "hall"], "hours": "shop", "keep": KEEP},
            "all": {"displays": ["lobby", "hall", "plain"]},
        },
    )
    running = gateway(config, env=clock.variables)
    for name in ("lobby", "hall"):
        client.wait_state(name, "power", "OFF")
    assert client.set("plain", "automatic", "OFF")["error"] == "unknown_setting"
    assert client.set("hall", "automatic", "maybe")["error"] == "invalid_value"
    assert client.set("hall", "automatic", "toggle")["value"] == "OFF"
    client.wait_state("all", "automatic", "None")
    hall.set("power", "ON")
    client.set_json("lobby", {"power": "ON", "input": "VGA"})
    client.wait_state("lobby", "problem_detail", lambda text: "power ON, input VGA" in text)
    client.wait_state("lobby", "overrides", lambda text: "VGA" in text)
    lobby.wait_value("volume", 15)

    running.kill()
    client.wait_offline()
    since = lobby.mark()
    running = gateway(config, env=clock.variables)
    client.wait_online()
    running.reload(config | {"log_level": "info"})
    running.wait_log("reloaded")
    lobby.wait_reads("input", 5)
    assert lobby.writes(since) == hall.writes(since) == []
    asked = run("get", "hall", "automatic", "hours_state", "--json", "-c", running.config_path)
    assert json.loads(asked.stdout) == {"automatic": 0, "hours_state": "closed"}

    assert run("set", "all", "automatic", "ON", "-c", running.config_path).returncode == 0
    for display in (lobby, hall):
        display.wait_value("power", "OFF")
    client.wait_state("lobby", "overrides", "{}")
    assert plain.writes() == []


def test_hours_wait_for_the_clock_and_need_no_broker(simulator, gateway, client, broker, tmp_path):
    display = simulator("neovo-qx").display
    clock = ShopClock(tmp_path)
    clock.set("2026-12-21 23:00")
    entry = display.config | {"hours": "shop", "keep": {"volume": 15}}
    running = gateway(site({"lobby": entry}), env=clock.variables)
    client.wait_state("lobby", "problem", "drift")
    client.wait_state("lobby", "problem_detail", lambda text: "clock" in text)
    display.wait_value("volume", 15)
    assert display.get("power") == "ON"

    broker.stop()
    clock.synchronise()
    display.wait_value("power", "OFF")
    wait_until(lambda: "power went from ON to OFF (hours)" in running.log, "a line in the log")


def test_check_shows_the_next_opening_and_closing_of_the_manuals_example(run, clock):
    config = yaml.safe_load(EXAMPLE.replace("on:", '"on":'))
    clock.set("2026-12-24 23:00")
    done = run("check", "--verbose", config=config, env=clock.variables)
    assert done.returncode == 0, done.stderr
    assert re.search(r"next opening +Sat 2026-12-26 09:00", done.stdout)
    assert re.search(r"next closing +Sat 2026-12-26 13:00", done.stdout)
    assert re.search(r"keep +input HDMI 1", done.stdout)
