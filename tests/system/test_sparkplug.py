"""display2mqtt-bms as a Sparkplug B node, seen by pysparkplug and mqtt-spb-wrapper."""

import re
import time
from types import SimpleNamespace

import pytest
from harness import ROOT, wait_until
from harness.accounts import log_in, password_file
from harness.bms import NODE, Bms, Host

POLL = {"status": "200ms", "sensors": "200ms"}
STATE = "spBv1.0/STATE/scada"
REBIRTH = "Node Control/Rebirth"


def check_rules(events):
    """The specification's rules for every message, whatever the test is about."""
    expected = bd_seq = None
    alive = {}
    for event in events:
        kind, device = event["kind"], event.get("device")
        if kind == "subscribed":
            continue
        assert not event["retain"]
        assert event["qos"] == (kind == "NDEATH")
        if kind == "NDEATH":
            assert (event["seq"], event["types"]) == (None, {"bdSeq": "INT64"})
            assert bd_seq in (None, event["values"]["bdSeq"])
            expected = bd_seq = None
            continue
        if kind == "NBIRTH":
            expected, bd_seq, alive = 0, event["values"]["bdSeq"], {}
            assert event["values"][REBIRTH] is False
        assert event["seq"] == expected
        expected = (expected + 1) % 256
        assert abs(event["timestamp"] / 1000 - time.time()) < 300
        assert set(event["stamps"]) <= {event["timestamp"]}
        assert event["nulls"] == [name for name, value in event["values"].items() if value is None]
        if kind == "DBIRTH":
            assert device not in alive
            alive[device] = event["types"]
        elif kind == "DDATA":
            assert event["types"] and event["types"].items() <= alive[device].items()
        elif kind == "DDEATH":
            del alive[device]


@pytest.fixture
def host(broker, tmp_path):
    made = Host("with_pysparkplug", broker, tmp_path)
    yield made
    events = made.events()
    made.close()
    check_rules(events)


@pytest.fixture
def start(gateway, client, cleanup):
    """start({id: entry}, groups=None, **keys of the section) runs the gateway and the program."""

    def run(displays, groups=None, **section):
        config = {"poll": POLL, "displays": displays, "groups": groups, "sparkplug": NODE | section}
        running = gateway(config)
        client.wait_online()
        bms = Bms(running.config_path)
        cleanup.callback(bms.stop)
        return SimpleNamespace(config=config, gateway=running, bms=bms)

    return run


def test_births_declare_status_and_sensors_and_then_only_changes_follow(simulator, host, start):
    lobby, dead = simulator("neovo-qx", "neovo-pd").displays
    lobby.set("temperature", 41)
    lobby.set("input", "VGA")
    dead.fault("mains-off")
    entry = lobby.config | {"inputs": {"VGA": "Laptop"}, "watts": {"on": 140, "standby": 0.5}}
    entry["exclude"] = "temperature_*"
    displays = {"lobby": entry, "dead": dead.config | {"timeout": "100ms"}}
    start(displays, {"all": {"displays": ["lobby", "dead"]}})

    host.wait_values("lobby", power=True, input="Laptop", temperature=41, estimated_power=140)
    birth = host.wait("DBIRTH", "lobby")
    assert birth["types"] == {
        **dict.fromkeys(["power", "mute", "signal"], "BOOLEAN"),
        **dict.fromkeys(["input", "problem", "quality"], "STRING"),
        **dict.fromkeys(
            ["volume", "temperature", "operating_hours", "estimated_power", "energy"], "DOUBLE"
        ),
    }
    assert {"temperature": "°C", "energy": "kWh"}.items() <= birth["units"].items()
    host.wait_values("all", power=True, problem="offline")
    assert "quality" not in host.values("all")

    host.wait("DDEATH", "dead")
    assert {"power", "volume", "temperature"} <= set(host.wait("DBIRTH", "dead")["nulls"])
    assert [event["kind"] for event in host.events()[1:5]] == ["NBIRTH"] + ["DBIRTH"] * 3

    wait_until(lambda: None not in host.values("lobby").values(), "every value")
    since = host.send("lobby", {"volume": 9})
    lobby.set("temperature", 0)
    host.wait_values("lobby", temperature=0)
    changes = [event["values"] for event in host.events("DDATA", "lobby", since)]
    assert [values for values in changes if "energy" not in values] == [{"temperature": 0}]
    assert lobby.writes() == []


def test_no_old_value_outlives_the_display_or_the_gateway(simulator, host, start, gateway, client):
    lobby = simulator("neovo-qx").display
    lobby.set("temperature", 41)
    site = start({"lobby": lobby.config | {"timeout": "100ms"}})
    host.wait_values("lobby", quality="good", temperature=41)

    since = host.mark()
    lobby.fault("lose")
    host.wait("DDEATH", "lobby", since)
    client.wait_latest("display2mqtt/lobby/telemetry", lambda text: '"temperature":null' in text)
    lobby.set("temperature", 55)
    lobby.fault("none")
    host.wait_values("lobby", temperature=55)
    assert host.wait("DBIRTH", "lobby", since)["values"]["temperature"] in (None, 55)

    lobby.set("power", "OFF")
    host.wait_values("lobby", power=False, volume=None, temperature=55)
    since = host.mark()
    lobby.fault("lose")
    host.wait_values("lobby", quality="standby", power=False, temperature=None, problem="ok")
    assert host.events("DDEATH", since=since) == []

    site.gateway.kill()
    host.wait("DDEATH", "lobby", since)
    lobby.fault("none")
    gateway(site.config)
    host.wait_values("lobby", quality="good", temperature=55)
    assert len(host.events("NBIRTH")) == 1


def test_commands_reach_displays_once_and_respect_the_configuration(simulator, host, start, client):
    lobby, locked = simulator("neovo-qx:1-2").displays
    displays = {
        "lobby": lobby.config | {"exclude": ["contrast"]},
        "locked": locked.config | {"read_only": True},
    }
    host.send("lobby", {"volume": 99}, retain=True)
    client.wait_message("spBv1.0/campus/DCMD/#")
    start(displays, {"all": {"displays": list(displays)}}, write=True, settings="*")
    host.wait_values("lobby", power=True)
    host.wait_values("all", power=True)
    assert not {"contrast", "factory_reset", "raw"} & host.values("lobby").keys()

    assert host.write("lobby", input="VGA", volume=31, mute=True) == ["ok"] * 3
    host.wait_values("lobby", input="VGA", volume=31, mute=True)
    assert lobby.writes() == [{"input": "VGA"}, {"volume": "31"}, {"mute": "ON"}]

    since = lobby.mark()
    host.send("lobby", {"input": "vga", "volume": 31.0, "mute": 1})
    assert host.write("lobby", volume=32.0) == ["ok"]
    assert lobby.writes(since) == [{"volume": "32"}]
    host.wait_values("lobby", volume=32)

    since, marked = lobby.mark(), host.mark()
    wrong = {"volume": -1, "input": None, "temperature": 5, "contrast": 5, "factory_reset": True}
    outcomes = ["invalid_value"] * 2 + ["read_only"] + ["unknown_setting"] * 2
    assert host.write("lobby", **wrong) == outcomes
    assert host.wait("DDATA", "lobby", marked)["values"]["volume"] == 32
    assert host.write("locked", volume=5) == ["read_only"]
    marked = host.mark()
    client.publish("spBv1.0/campus/DCMD/east/nobody", b"")
    client.publish("spBv1.0/campus/DCMD/east/lobby", b"\xff\xff\xff")
    assert host.wait_outcomes("lobby", 1, marked) == ["bad_request"]
    assert lobby.writes(since) == locked.writes() == []

    marked = host.send("all", {"volume": 12})
    assert sorted(host.wait_outcomes("all", 2, marked)) == ["ok", "read_only"]
    assert lobby.get("volume") == "12"

    key = client.meta("lobby")["settings"]["key"]["options"][0]
    since = lobby.mark()
    assert host.write("lobby", key=key) == host.write("lobby", key=key) == ["ok"]
    assert lobby.writes(since) == [{"key": key}] * 2


def test_seq_wraps_and_a_rebirth_starts_it_again(simulator, host, start):
    start({"lobby": simulator("neovo-pd").display.config}, write=True)
    host.wait_values("lobby", power=True)
    for _ in range(3):
        assert host.write("lobby", **{f"x{n}": 1 for n in range(100)}) == ["unknown_setting"] * 100
    numbers = [event["seq"] for event in host.events("DDATA")]
    assert numbers[numbers.index(255) + 1] == 0

    since = host.send(None, {REBIRTH: False})
    host.send(None, {REBIRTH: True})
    host.wait("DBIRTH", "lobby", since)
    assert [event["values"]["bdSeq"] for event in host.events("NBIRTH")] == [0, 0]


def test_the_node_follows_its_primary_host_until_bd_seq_wraps(simulator, host, start, client):
    lobby = simulator("neovo-pd").display
    client.publish(STATE, {"online": False, "timestamp": 1000}, retain=True)
    site = start({"lobby": lobby.config}, primary_host="scada")
    site.bms.wait_log("waiting for the primary host")
    wait_until(
        lambda: client.publish(STATE, "ONLINE") and "is not JSON" in site.bms.log, "a subscription"
    )
    assert host.events("NBIRTH") == []

    client.publish(STATE, {"online": True, "timestamp": 2000}, retain=True)
    host.wait("NBIRTH")
    client.publish(STATE, {"online": False, "timestamp": 1999})
    host.wait_values("lobby", power=True)
    assert host.events("NDEATH") == []

    # The retained "online" stays, so each "offline" costs the node one connection.
    for _ in range(257):
        since = host.mark()
        client.publish(STATE, {"online": False, "timestamp": 2000})
        host.wait("NBIRTH", since=since)
    assert [event["values"]["bdSeq"] for event in host.events("NBIRTH")] == [*range(256), 0, 1]
    assert len(host.events("NDEATH")) == 257


def test_a_broker_restart_a_kill_and_a_stop(simulator, host, start, broker, cleanup):
    lobby = simulator("neovo-pd").display
    site = start({"lobby": lobby.config})
    host.wait_values("lobby", power=True)

    since = host.mark()
    site.bms.freeze()
    broker.restart()
    lobby.set("volume", 77)
    host.wait("subscribed", since=since)
    site.bms.thaw()
    assert host.wait("NBIRTH", since=since)["values"]["bdSeq"] == 1
    host.wait_values("lobby", volume=77)

    site.bms.kill()
    assert host.wait("NDEATH")["values"] == {"bdSeq": 1}

    since = host.mark()
    again = Bms(site.gateway.config_path)
    cleanup.callback(again.stop)
    host.wait("NBIRTH", since=since)
    again.stop()
    assert host.wait("NDEATH", since=since)["values"] == {"bdSeq": 0}


def test_the_node_follows_the_gateways_reload(simulator, host, start):
    first, second, third = simulator("neovo-pd:1-3").displays
    site = start({"first": first.config, "second": second.config})
    host.wait_values("second", power=True)

    since, logged = host.mark(), len(site.bms.log)
    site.gateway.reload(site.config | {"telemetry": {"interval": "5m"}})
    site.bms.wait_log("reloaded", logged)
    first.set("volume", 61)
    host.wait_values("first", volume=61)
    assert {event["kind"] for event in host.events(since=since)} == {"DDATA"}

    displays = {"first": first.config | {"exclude": ["volume"]}, "third": third.config}
    site.gateway.reload(site.config | {"displays": displays})
    host.wait_values("third", power=True)
    host.wait_values("first", power=True)
    kinds = [(event["kind"], event["device"]) for event in host.events(since=since)]
    assert kinds.index(("DDEATH", "second")) < kinds.index(("NBIRTH", None))
    assert "volume" not in host.values("first")
    assert host.values("second") is None

    since = host.mark()
    site.gateway.reload(site.config | {"displays": displays, "sparkplug": None})
    host.wait("NDEATH", since=since)
    site.bms.wait_log("nothing to do")


def test_mqtt_spb_wrapper_reads_and_writes(simulator, broker, start, tmp_path, cleanup):
    lobby = simulator("neovo-qx").display
    lobby.set("temperature", 41)
    host = Host("with_wrapper", broker, tmp_path)
    cleanup.callback(host.close)
    site = start({"lobby": lobby.config}, write=True)
    host.wait_values("lobby", power=True, temperature=41, problem="ok")

    assert host.write("lobby", volume=33, input="VGA", mute=True) == ["ok"] * 3
    host.wait_values("lobby", volume=33, input="VGA", mute=True)
    assert (lobby.get("volume"), lobby.get("input")) == ("33", "VGA")
    site.bms.kill()
    host.wait("NDEATH")


def test_the_manuals_access_list_is_enough(simulator, make_broker, make_client, gateway, tmp_path):
    def rules_in(page):
        return re.search(r"(?s)```acl\n(.*?)```", (ROOT / "docs" / page).read_text())[1]

    more = "user operator\n" + rules_in("building-systems.md").partition("user operator\n")[2]
    rules = rules_in("security.md").replace("user operator\n", more)
    (tmp_path / "acl").write_text(rules + "user scada\ntopic readwrite spBv1.0/#\n")
    logins = password_file(tmp_path, dict.fromkeys(["display2mqtt", "operator", "scada"], "x"))
    broker = make_broker(f"{logins}acl_file {tmp_path / 'acl'}", anonymous=False)
    scada = make_client(broker, topics="spBv1.0/#", prepare=log_in("scada", "x"))
    scada.publish(STATE, {"online": True, "timestamp": 1}, retain=True)
    lobby = simulator("neovo-pd").display
    login = {"url": broker.url, "username": "display2mqtt", "password": "x"}
    config = {
        "mqtt": login | {"operator": {"username": "operator", "password": "x"}},
        "sparkplug": NODE | {"primary_host": "scada", "write": True},
        "displays": {"lobby": lobby.config},
    }
    bms = Bms(gateway(config).config_path)
    try:
        scada.wait_message("spBv1.0/campus/+/east/lobby", lambda found: b"good" in found.payload)
        # A timestamp, and the metric "power" with the Boolean false.
        command = bytes.fromhex("08 80a0f1c2b134 12 09 0a05 706f776572 7000")
        scada.publish("spBv1.0/campus/DCMD/east/lobby", command)
        lobby.wait_value("power", "OFF")
    finally:
        bms.kill()
    scada.wait_message("spBv1.0/campus/NDEATH/east")
