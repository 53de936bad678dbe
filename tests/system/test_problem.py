"""`problem`, events and energy, on the broker and the command line. The unit tests cover timing."""

import json
import re

import pytest

FAST = {"poll": {"status": "100ms", "sensors": "100ms"}, "homeassistant": {"enabled": False}}


def entry(display, **more):
    return display.config | {"timeout": "300ms"} | more


def events(client, display, setting):
    found = [message.json for message in client.received(f"display2mqtt/{display}/event")]
    return [(e["old"], e["new"], e["source"]) for e in found if e["setting"] == setting]


def wait_event(client, display, setting, new):
    def is_it(message):
        return (message.json["setting"], message.json["new"]) == (setting, new)

    return client.wait_message(f"display2mqtt/{display}/event", is_it).json


def test_a_problem_is_named_for_a_display_and_its_group(simulator, gateway, client, run):
    lobby, hall = simulator("samsung-mdc", "neovo-pd").displays
    displays = {"lobby": entry(lobby), "hall": entry(hall)}
    running = gateway(FAST | {"displays": displays, "groups": {"all": {"displays": [*displays]}}})
    client.wait_state("all", "problem", "ok")

    lobby.set("fan_fault", "ON")
    client.wait_state("lobby", "problem", "fault")
    client.wait_state("lobby", "problem_detail", "The display reports a fault: fan.")
    client.wait_state("all", "problem_detail", "lobby: The display reports a fault: fan.")
    client.wait_message("display2mqtt/lobby/telemetry", lambda m: m.json["problem"] == "fault")

    hall.fault("mains-off")
    client.wait_state("all", "problem", "offline")
    done = run("get", "hall", "problem", "problem_detail", "--json", "-c", running.config_path)
    assert json.loads(done.stdout)["problem"] == "offline"
    assert "no answer from address 1" in json.loads(done.stdout)["problem_detail"]
    report = json.loads(run("status", "--json", "-c", running.config_path).stdout)
    assert (report["lobby"]["problem"], report["hall"]["problem"]) == ("fault", "offline")

    hall.fault("none")
    lobby.set("fan_fault", "OFF")
    client.wait_state("all", "problem", "ok")
    wait_event(client, "hall", "problem", "ok")
    assert [new for _, new, _ in events(client, "hall", "problem")] == ["offline", "ok"]
    assert [new for _, new, _ in events(client, "hall", "availability")] == ["offline", "online"]
    assert events(client, "hall", "power") == []
    assert client.set("hall", "problem", "ok")["error"] == "read_only"
    assert "problem" not in json.loads(run("backup", "hall", "-c", running.config_path).stdout)


def test_an_event_says_who_changed_what(simulator, gateway, client):
    display = simulator("neovo-pd").display
    running = gateway(FAST | {"displays": {"lobby": entry(display)}})
    old = client.wait_state("lobby", "volume")
    client.set_json("lobby", {"brightness": 3, "volume": 30, "transaction": 7})
    event = wait_event(client, "lobby", "volume", "30")
    assert re.fullmatch(r"\d{4}-\d\d-\d\dT[\d:.]{12}Z", event.pop("time"))
    assert event == {"setting": "volume", "old": old, "new": "30"} | {
        "source": "command",
        "transaction": 7,
    }

    display.wait_reads("volume", 2)
    display.set("volume", 80)
    assert wait_event(client, "lobby", "volume", "80")["source"] == "display"
    assert len(client.received("display2mqtt/lobby/event")) == 2
    assert client.retained("display2mqtt/+/event") == {}
    assert "lobby: volume went from 30 to 80 (display)" in running.log


def test_energy_goes_on_after_a_restart_and_suits_the_dashboard(simulator, gateway, client):
    display = simulator("neovo-pd").display
    config = {"displays": {"lobby": entry(display, watts={"on": 90000, "standby": 0.5})}}
    client.publish("display2mqtt/lobby/energy/state", "12.5", retain=True)
    client.wait_state("lobby", "energy", "12.5")
    running = gateway(config)
    client.wait_state("lobby", "estimated_power", 90000)
    for name, classes in {
        "energy": ("energy", "total_increasing", "kWh"),
        "estimated_power": ("power", "measurement", "W"),
    }.items():
        entity = client.wait_message(f"homeassistant/sensor/+/{name}/config").json
        keys = ("device_class", "state_class", "unit_of_measurement")
        assert tuple(entity[key] for key in keys) == classes
        assert entity["name"].startswith("Estimated")

    client.set("lobby", "power", "OFF")
    client.wait_state("lobby", "estimated_power", "0.5")
    used = client.get("lobby", "energy")
    assert re.fullmatch(r"1\d\.\d{3}", used)
    assert float(used) > 12.5
    client.wait_message("display2mqtt/lobby/telemetry", lambda m: m.json["energy"] == float(used))

    running.stop()
    since = client.mark()
    gateway(config)
    first = client.wait_message("display2mqtt/lobby/energy/state", None, since)
    assert float(first.text) == pytest.approx(float(used), abs=0.0011)


def test_a_profile_keeps_a_name_that_the_gateway_uses_too(workspace, simulator, gateway, client):
    (workspace.profile_dir / "acme.yaml").write_text(
        "id: acme\nextends: neovo-pd\nmodels: [ACME-1]\ncommands:\n"
        "  - {get: 7E, set: 7F, settings: {problem: {range: [0, 9]}},\n"
        "     examples: [{reply: 21 01 00 00 04 01 7E 05 5E, means: {problem: 5}}]}\n"
    )
    gateway(FAST | {"displays": {"lobby": entry(simulator("acme").display)}})
    assert client.meta("lobby")["settings"]["problem"]["range"] == [0, 9]
    assert client.set("lobby", "problem", 4)["status"] == "ok"
    client.wait_state("lobby", "problem", 4)
    client.wait_state("lobby", "problem_detail", "Nothing is wrong.")
    assert all(state.isdigit() for state in client.states("lobby", "problem"))


def test_starting_is_on_from_before_the_power_until_the_boot_ends(simulator, gateway, client):
    display = simulator("neovo-pd").display
    display.set("power", "OFF")
    display.fault("boot", "10m")
    gateway({"displays": {"lobby": display.config}})
    client.wait_state("lobby", "power", "OFF")
    client.wait_state("lobby", "starting", "OFF")

    since = client.send("lobby", "power", "ON")
    client.wait_state("lobby", "power", "ON")
    topics = [message.topic for message in client.received("display2mqtt/lobby/+/state", since)]
    assert topics.index("display2mqtt/lobby/starting/state") < topics.index(
        "display2mqtt/lobby/power/state"
    )
    assert client.state("lobby", "starting") == "ON"

    display.fault("none")
    client.wait_state("lobby", "starting", "OFF")
    assert client.states("lobby", "starting", since) == ["ON", "OFF"]


def test_starting_is_on_while_the_gateway_waits_for_an_answer_to_on(simulator, gateway, client):
    display = simulator("neovo-pd").display
    display.set("power", "OFF")
    gateway({"displays": {"lobby": display.config}})
    client.wait_state("lobby", "starting", "OFF")
    client.wait_online("lobby")

    display.fault("mains-off")
    client.send("lobby", "power", "ON")
    client.wait_state("lobby", "starting", "ON")
