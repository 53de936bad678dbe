"""What a restart or reload makes of the topics that the run before it left on the broker."""

import pytest
from harness import OWN_SETTINGS

SLOW = {"timeout": "60s"}


def restart(gateway, client, running, config):
    """Returns the mark from which the new run's messages count."""
    running.stop()
    client.wait_offline()
    since = client.mark()
    gateway(config)
    return since


def test_the_bridge_is_online_only_once_each_display_has_answered_or_is_offline(
    simulator, gateway, client
):
    live, *dead = simulator("gpo-nex", "gpo-nex:1-9").displays
    displays = {display.id: display.config | SLOW for display in (live, *dead)}
    config = {"displays": displays, "groups": {"wall": {"displays": [d.id for d in dead]}}}
    running = gateway(config)
    for name in (*displays, "wall"):
        client.wait_state(name, "power", "ON")
    client.wait_online()
    running.freeze()
    dead[0].line.fault("mains-off")
    running.kill()

    since = restart(gateway, client, running, config)
    online = client.wait_message("display2mqtt/bridge/availability", since=since)
    before = {m.topic: m.text for m in client.messages[: client.messages.index(online)]}
    for display in dead:
        assert before[f"display2mqtt/{display.id}/availability"] == "offline"
        assert before[f"display2mqtt/{display.id}/power/state"] == "None"
    assert before["display2mqtt/wall/power/state"] == "None"
    shown = client.received(f"display2mqtt/{live.id}/availability", since)
    assert {message.text for message in shown} == {"online"}


@pytest.mark.parametrize(
    ("change", "power", "quality"), [({}, "OFF", "standby"), ({"address": 2}, "None", "stale")]
)
def test_a_display_that_is_silent_in_standby_stays_off_unless_it_is_another(
    simulator, gateway, client, change, power, quality
):
    display = simulator("gpo-nex").display
    display.set("power", "OFF")
    running = gateway({"displays": {"lobby": display.config}})
    client.wait_state("lobby", "power", "OFF")
    display.fault("mains-off")

    config = {"displays": {"lobby": display.config | change}}
    since = restart(gateway, client, running, config)
    assert (
        client.wait_message("display2mqtt/lobby/telemetry", since=since).json["quality"] == quality
    )
    assert set(client.states("lobby", "power", since)) == {power}


def test_a_display_that_failed_to_start_stays_stale_until_it_answers(
    simulator, gateway, client, workspace
):
    (workspace.profile_dir / "quick.yaml").write_text("extends: gpo-nex\nboot_time: 1s\n")
    display = simulator("gpo-nex").display
    display.set("power", "OFF")
    config = {"displays": {"lobby": display.config | {"model": "quick", "timeout": "200ms"}}}
    running = gateway(config)
    client.wait_state("lobby", "power", "OFF")
    display.fault("mains-off")
    assert client.set("lobby", "power", "ON")["error"] == "timeout"
    client.wait_state("lobby", "problem", "failed_to_start")

    since = restart(gateway, client, running, config)
    telemetry = client.wait_message("display2mqtt/lobby/telemetry", since=since).json
    assert (telemetry["quality"], telemetry["problem"]) == ("stale", "failed_to_start")
    display.fault("none")
    client.wait_state("lobby", "problem", "ok")


def test_an_id_that_moved_while_stopped_keeps_none_of_its_states(simulator, gateway, client):
    old, new = simulator("benq-rm03a", "benq-rm03a").displays
    new.fault("mains-off")
    running = gateway({"displays": {"lobby": old.config}})
    for setting in ("volume", "serial_number"):
        client.wait_state("lobby", setting)

    restart(gateway, client, running, {"displays": {"lobby": new.config}})
    client.wait_online()
    client.wait_state("lobby", "problem", "offline")
    states = client.retained("display2mqtt/lobby/+/state")
    held = {text for topic, text in states.items() if topic.split("/")[2] not in OWN_SETTINGS}
    assert held == {"None"}


def test_a_file_cut_off_before_its_displays_is_refused_but_an_empty_key_is_not(
    simulator, gateway, client
):
    running = gateway({"displays": {"lobby": simulator("gpo-nex").display.config}})
    client.wait_online("lobby")
    running.reload("log_level: info\n")
    running.wait_log('has lost its "displays" key(.|\n)*the old one keeps running')
    assert client.set("lobby", "volume", 5)["status"] == "ok"

    running.reload("displays:\n")
    client.wait_latest("display2mqtt/lobby/availability", "")


@pytest.mark.parametrize("topic", ["homeassistant/status", "home/ha/status"])
def test_home_assistant_is_heard_on_both_topics_under_a_custom_prefix(
    simulator, gateway, client, topic
):
    displays = {"lobby": simulator("gpo-nex").display.config}
    gateway({"displays": displays, "homeassistant": {"prefix": "home/ha"}})
    client.wait_online()
    since = client.mark()
    client.publish(topic, "online")
    client.wait_message("display2mqtt/lobby/meta", since=since)
