"""SIGHUP reloads the configuration."""

import pytest
from harness import wait_until


@pytest.fixture
def displays(simulator):
    return simulator("neovo-qx:1-2", "gpo-nex@tcp").displays


def test_unchanged_displays_stay_online_and_connected(displays, gateway, client):
    kept, removed, networked = displays
    config = {"kept": kept.config, "networked": networked.config}
    process = gateway({"displays": config | {"removed": removed.config}})
    for name in ("kept", "removed", "networked"):
        client.wait_online(name)
    client.wait_state("kept", "model")
    since, events = client.mark(), kept.mark()

    process.reload({"displays": config | {"kept": kept.config | {"name": "Renamed"}}})
    client.wait_message("display2mqtt/kept/meta", lambda meta: meta.json["name"] == "Renamed")
    assert client.set("kept", "volume", 5)["status"] == "ok"
    assert client.set("networked", "volume", 5)["status"] == "ok"
    assert client.retained("display2mqtt/removed/#") == {}
    assert "offline" not in [m.text for m in client.received("display2mqtt/+/availability", since)]
    assert kept.reads("model", events) == []
    assert networked.line.events("disconnect") == []


def test_a_bad_file_leaves_the_old_configuration_running(displays, gateway, client):
    process = gateway({"displays": {"lobby": displays[0].config}})
    client.wait_online("lobby")
    process.reload({"displays": {"lobby": displays[0].config | {"adress": 2}}})
    process.wait_log("the old one keeps running")
    assert 'did you mean "address"?' in process.log
    assert client.set("lobby", "volume", 5)["status"] == "ok"


def test_waiting_commands_survive_or_get_their_result(displays, gateway, client):
    kept, removed, _ = displays
    process = gateway({"displays": {"kept": kept.config, "removed": removed.config}})
    for name, display in (("kept", kept), ("removed", removed)):
        client.wait_online(name)
        display.fault("mains-off")
        client.publish(f"display2mqtt/{name}/set", {"power": "ON", "volume": 7})
        wait_until(lambda display=display: display.events("request")[-1].frame[7] == 0x18, "ON")

    process.reload({"displays": {"kept": kept.config}})
    errors = [result["error"] for result in client.wait_results("removed", 2)]
    assert errors == ["timeout", "offline"], "only the power-on may have reached the display"
    kept.fault("none")
    assert [result["status"] for result in client.wait_results("kept", 2)] == ["ok", "ok"]
    assert kept.get("volume") == "7"


@pytest.mark.parametrize(
    ("change", "error"),
    [({"read_only": True}, "read_only"), ({"exclude": ["volume"]}, "unknown_setting")],
)
def test_a_waiting_command_that_is_now_forbidden_is_dropped(
    displays, gateway, client, change, error
):
    display = displays[0]
    process = gateway({"displays": {"lobby": display.config}})
    client.wait_online("lobby")
    display.set("power", "OFF")
    client.publish("display2mqtt/lobby/power/get")
    client.wait_state("lobby", "power", "OFF")
    display.fault("mains-off")
    client.publish("display2mqtt/lobby/set", {"power": "ON", "volume": 7})
    wait_until(lambda: display.events("request")[-1].frame[7] == 0x18, "ON")

    process.reload({"displays": {"lobby": display.config | change}})
    result = client.wait_message("display2mqtt/lobby/result", lambda made: "volume" in made.text)
    assert result.json["error"] == error


def test_reloads_in_quick_succession_lose_no_result(displays, gateway, client):
    kept, other, _ = displays
    configs = [
        {"displays": {"kept": kept.config, "other": other.config}},
        {"displays": {"kept": kept.config}, "groups": {"other": {"displays": ["kept"]}}},
    ]
    process = gateway(configs[1])
    client.wait_online("kept")
    for number in range(12):
        client.publish("display2mqtt/kept/set", {"key": "Menu", "transaction": number})
        process.reload(configs[number % 2])
        wait_until(lambda number=number: process.log.count("reloaded") > number, "the reload")
    assert [result["transaction"] for result in client.wait_results("kept", 12)] == [*range(12)]
    wait_until(lambda: not client.retained("display2mqtt/other/availability"), "the sweep")


def test_an_id_that_moves_to_another_screen_keeps_none_of_its_states(displays, gateway, client):
    old, new, _ = displays
    old.set("contrast", 12)
    new.fault("mains-off")
    process = gateway({"displays": {"lobby": old.config}})
    client.wait_state("lobby", "contrast", 12)
    process.reload({"displays": {"lobby": new.config | {"timeout": "100ms"}}})
    client.wait_state("lobby", "contrast", "None")
    client.wait_latest("display2mqtt/lobby/telemetry", lambda text: '"time":null' in text)


def test_a_changed_profile_takes_effect(displays, gateway, client, workspace):
    config = {"displays": {"lobby": displays[0].config}}
    process = gateway(config)
    client.wait_online("lobby")
    (workspace.profile_dir / "qx.yaml").write_text(
        "id: neovo-qx\nextends: neovo-qx\nmanufacturer: Someone else\n"
    )
    process.reload(config)
    client.wait_message(
        "display2mqtt/lobby/meta", lambda meta: meta.json["manufacturer"] == "Someone else"
    )
    assert client.set("lobby", "volume", 5)["status"] == "ok"


def test_the_first_display_and_another_broker_come_by_reload(
    displays, gateway, client, make_broker, make_client
):
    process = gateway({})
    process.wait_log("No display is configured")
    config = {"displays": {"lobby": displays[0].config}}
    process.reload(config)
    client.wait_online("lobby")

    other = make_broker()
    process.reload(config | {"mqtt": {"url": other.url}})
    client.wait_offline()
    make_client(other).wait_state("lobby", "model", "QX-55")


def test_a_result_outlasts_a_move_from_a_broker_that_is_down(
    displays, gateway, broker, client, make_broker, make_client
):
    display = displays[0]
    config = {"displays": {"lobby": display.config}}
    process = gateway(config)
    client.wait_online("lobby")
    display.fault("mains-off")
    client.publish("display2mqtt/lobby/set", {"power": "ON", "volume": 7})
    wait_until(lambda: display.events("request")[-1].frame[7] == 0x18, "ON")
    broker.stop()
    process.wait_log("connection lost")
    display.fault("none")
    display.wait_value("volume", 7)

    other = make_broker()
    hearer = make_client(other)
    process.reload(config | {"mqtt": {"url": other.url}})
    assert [result["setting"] for result in hearer.wait_results("lobby", 2)] == ["power", "volume"]


def test_the_last_display_is_cleared_also_if_it_left_while_stopped(displays, gateway, client):
    process = gateway({"displays": {"lobby": displays[0].config}})
    client.wait_state("lobby", "model")
    process.stop()
    client.wait_offline()
    gateway({})
    client.wait_online()
    assert [topic for topic in client.retained() if "lobby" in topic] == []


def test_a_site_with_many_busy_lines_serves_commands_and_can_shrink(simulator, gateway, client):
    """From 32 lines that await a reply, the loop takes replies in batches."""
    live, *dead = simulator(*["neovo-qx"] * 41).displays
    for display in dead:
        display.fault("mains-off")
    others = {display.id: display.config | {"timeout": "10s"} for display in dead}
    process = gateway({"displays": {"lobby": live.config} | others})
    wait_until(lambda: all(display.events("request") for display in dead), "a read on every line")
    client.wait_online("lobby")
    assert client.set("lobby", "volume", 5)["status"] == "ok"

    process.reload({"displays": {"lobby": live.config | {"name": "Alone"}}})
    client.wait_message("display2mqtt/lobby/meta", lambda meta: meta.json["name"] == "Alone")
    assert client.set("lobby", "volume", 6)["status"] == "ok"
    assert live.get("volume") == "6"
