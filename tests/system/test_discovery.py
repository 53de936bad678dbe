"""What the gateway publishes for Home Assistant, and takes back. tests/home-assistant has the real
Home Assistant's view of it."""

import hashlib
import json

import pytest
import yaml
from harness import wait_until
from harness.simulator import EVERY_PROFILE

FAST = {"status": "100ms"}
ODD_NAME = 'Zoë\'s "{{ 1 + 1 }}": [a/b] #+ \\ 📺'

ARROWS_PROFILE = """
extends: neovo-pd
commands:
  - set: F7
    settings:
      key: {type: key, options: {Down: 01, Left: 02, Right: 03, Up: 04}}
"""


def node(display, base="display2mqtt"):
    return f"display2mqtt_{hashlib.sha256(base.encode()).hexdigest()[:8]}_{display}"


def topic(platform, display, setting, prefix="homeassistant", base="display2mqtt"):
    return f"{prefix}/{platform}/{node(display, base)}/{setting}/config"


def wait_entity(client, *where, **options):
    return json.loads(client.wait_latest(topic(*where, **options), bool))


def entities(client, display):
    """The retained entities of a display or group, as {(platform, setting): payload}."""
    retained = client.retained(topic("+", display, "+"))
    return {tuple(name.split("/")[1::2]): json.loads(text) for name, text in retained.items()}


def wait_cleared(client, *patterns):
    def left():
        return [name for pattern in patterns for name in client.retained(pattern)]

    wait_until(lambda: not left(), lambda: f"the clearing of {left()}")


def wait_complete(client, display):
    """Wait for an entity for each setting in the display's meta topic, and return them all."""
    settings = json.loads(client.wait_latest(f"display2mqtt/{display}/meta", bool))["settings"]

    def missing():
        found = {name for _, name in entities(client, display)}
        return settings.keys() - found - {"key"}

    wait_until(lambda: not missing(), lambda: f"entities for {missing()}")
    return entities(client, display)


@pytest.fixture(params=["while stopped", "on reload"])
def reconfigure(request, gateway):
    """reconfigure(running, config) gives the gateway a new configuration, in one of two ways."""

    def change(running, config):
        if request.param == "on reload":
            running.reload(config)
        else:
            running.stop()
            gateway(config)

    return change


def test_a_display_is_a_device_that_hangs_on_the_gateway(simulator, gateway, client):
    display = simulator("neovo-pd").display
    gateway({"displays": {"lobby": display.config | {"name": ODD_NAME, "area": ODD_NAME}}})

    connection = wait_entity(client, "binary_sensor", "bridge", "connection")
    found = wait_complete(client, "lobby")
    assert len(found) == 88
    for (_, setting), entity in found.items():
        assert entity["unique_id"] == f"{node('lobby')}-{setting}"
        assert entity["device"]["name"] == entity["device"]["suggested_area"] == ODD_NAME
        assert [entity["device"]["via_device"]] == connection["device"]["identifiers"]
        assert entity["origin"]["name"] == "display2mqtt"

    volume = found["number", "volume"]
    client.wait_online("lobby")
    client.publish(volume["command_topic"], 37)
    client.wait_latest(volume["state_topic"], 37)
    assert display.get("volume") == "37"


def test_a_late_identity_is_announced_while_nothing_else_changes(simulator, gateway, client):
    display, dead = simulator("neovo-qx", "neovo-qx@tcp").displays
    display.fault("refuse", "firmware")
    dead.fault("mains-off")
    quiet = {"poll": {"status": "1h", "sensors": "1h"}, "telemetry": {"interval": "1h"}}
    gateway(
        quiet | {"displays": {"lobby": display.config, "dead": dead.config | {"timeout": "20s"}}}
    )
    # Any first read, and the end of the wait for first answers, would send the announcement too.
    client.wait_offline("dead")
    for name, setting in client.meta("lobby")["settings"].items():
        if "read" in setting["access"]:
            client.wait_message(f"display2mqtt/lobby/{name}/state")

    display.fault("none")
    assert client.get("lobby", "firmware") == display.get("firmware")
    client.wait_message(
        "homeassistant/#", lambda m: m.json["device"].get("sw_version") == display.get("firmware")
    )


def test_identity_that_arrives_later_updates_the_device(simulator, gateway, client):
    display = simulator("benq-rm03a").display
    display.fault("mains-off")
    gateway({"poll": FAST, "displays": {"room": display.config}})
    assert "serial_number" not in wait_entity(client, "switch", "room", "power")["device"]

    display.fault("none")
    identity = {
        "model": display.get("model"),
        "sw_version": display.get("firmware"),
        "serial_number": display.get("serial_number"),
    }
    client.wait_latest(
        topic("switch", "room", "power"),
        lambda text: identity.items() <= json.loads(text)["device"].items(),
    )


def test_inputs_are_narrowed_and_an_unlisted_one_is_unknown(simulator, gateway, client):
    display = simulator("neovo-pd").display
    display.set("input", "HDMI 1")
    inputs = {"HDMI 1": ODD_NAME, "VGA": "Lectern"}
    gateway({"poll": FAST, "displays": {"lobby": display.config | {"inputs": inputs}}})

    options = wait_entity(client, "select", "lobby", "input")["options"]
    assert sorted(options) == sorted(inputs.values())
    client.wait_state("lobby", "input", ODD_NAME)
    display.set("input", "HDMI 2")
    client.wait_state("lobby", "input", "None")
    assert client.set("lobby", "input", "Lectern")["status"] == "ok"
    assert display.get("input") == "VGA"


def test_an_excluded_setting_has_no_entity_no_topic_and_no_read(simulator, gateway, client):
    display = simulator("neovo-pd").display
    gateway({"displays": {"lobby": display.config | {"exclude": ["schedule_*", "language"]}}})

    names = {name for _, name in wait_complete(client, "lobby")}
    assert len(names) == 88 - 7 * 7 - 1
    for name, setting in client.meta("lobby")["settings"].items():
        if setting["kind"] in ("number", "select", "switch"):
            client.wait_state("lobby", name)
    for name in ("language", "schedule_1_start"):
        assert name not in names
        assert client.state("lobby", name) is None
        assert not display.reads(name)


def test_a_read_only_display_has_sensors_and_takes_no_write(simulator, gateway, client):
    display = simulator("gpo-nex").display
    gateway({"displays": {"window": display.config | {"read_only": True}}})

    found = wait_complete(client, "window")
    assert {platform for platform, _ in found} == {"sensor", "binary_sensor"}
    assert {("binary_sensor", "power"), ("sensor", "input")} <= found.keys()
    assert client.set("window", "power", "OFF")["error"] == "read_only"
    assert not display.writes()


def test_a_group_has_the_main_controls_that_its_members_share(simulator, gateway, client):
    left, right = simulator("neovo-pd", "neovo-qx").displays
    displays = {"left": left.config, "right": right.config}
    gateway({"displays": displays, "groups": {"wall": {"displays": ["left", "right"]}}})

    shared = {
        ("switch", "power"),
        ("select", "input"),
        ("number", "volume"),
        ("number", "brightness"),
        ("sensor", "problem"),
        ("sensor", "problem_detail"),
    }
    for platform, setting in shared:
        wait_entity(client, platform, "wall", setting)
    found = entities(client, "wall")
    assert found.keys() == shared
    assert sorted(found["select", "input"]["options"]) == ["DVI-D", "DisplayPort", "VGA"]


def test_what_leaves_the_configuration_is_cleared(simulator, gateway, client, reconfigure):
    stays, leaves = simulator("gpo-nex:1-2").displays
    running = gateway(
        {
            "displays": {"stays": stays.config, "leaves": leaves.config},
            "groups": {"pair": {"displays": ["stays", "leaves"]}},
        }
    )
    before = wait_complete(client, "stays")
    wait_complete(client, "leaves")
    wait_entity(client, "switch", "pair", "power")
    for name in ("stays", "leaves"):
        client.wait_state(name, "volume")

    since = client.mark()
    reconfigure(running, {"displays": {"stays": stays.config | {"exclude": ["volume", "key"]}}})
    wait_cleared(
        client,
        *(topic("+", name, "+") for name in ("leaves", "pair")),
        *(f"display2mqtt/{name}/#" for name in ("leaves", "pair", "stays/volume")),
        *(topic("+", "stays", name) for name in ("volume", "key_ok", "key_exit")),
    )
    kept = {key for key in before if key[1] != "volume" and not key[1].startswith("key_")}
    assert entities(client, "stays").keys() == kept
    # Even a moment without its topic would delete an entity, and its owner's changes with it.
    assert all(sent.payload for sent in client.received(topic("switch", "stays", "+"), since))


def test_an_entity_that_changes_platform_is_not_left_behind(
    simulator, gateway, client, reconfigure
):
    display = simulator("gpo-nex").display
    running = gateway({"displays": {"window": display.config}})
    wait_complete(client, "window")

    reconfigure(running, {"displays": {"window": display.config | {"read_only": True}}})
    wait_entity(client, "binary_sensor", "window", "power")
    controls = ("switch", "number", "select", "button", "time")
    wait_cleared(client, *(topic(platform, "window", "+") for platform in controls))


def test_a_new_prefix_is_used_once_the_old_one_is_cleared(simulator, gateway, client, reconfigure):
    displays = {"window": simulator("gpo-nex").display.config}
    running = gateway({"displays": displays})
    wait_complete(client, "window")

    reconfigure(running, {"displays": displays, "homeassistant": {"prefix": "home/ha"}})
    wait_entity(client, "switch", "window", "power", prefix="home/ha")
    wait_cleared(client, "homeassistant/#")


def test_turning_discovery_off_removes_it(simulator, gateway, client, reconfigure):
    displays = {"window": simulator("gpo-nex").display.config}
    running = gateway({"displays": displays})
    wait_complete(client, "window")

    reconfigure(running, {"displays": displays, "homeassistant": {"enabled": False}})
    wait_cleared(client, "homeassistant/#")


def test_disabled_discovery_publishes_nothing(simulator, gateway, client):
    displays = {"window": simulator("gpo-nex").display.config}
    running = gateway({"displays": displays, "homeassistant": {"enabled": False}})
    client.wait_state("window", "backlight")
    client.publish("homeassistant/status", "online")
    assert client.set("window", "volume", 12)["status"] == "ok"

    running.stop()
    client.wait_offline()
    assert not client.received("homeassistant/+/+/+/config")


def test_two_gateways_keep_their_own_entities(simulator, gateway, client):
    first, second = simulator("gpo-nex", "gpo-nex").displays
    running = gateway({"displays": {"window": first.config}})
    gateway({"mqtt": {"base_topic": "site/east"}, "displays": {"window": second.config}})
    ours = wait_entity(client, "switch", "window", "power")
    theirs = wait_entity(client, "switch", "window", "power", base="site/east")
    for key in ("unique_id", "default_entity_id", "device"):
        assert ours[key] != theirs[key]

    running.stop()
    gateway({"displays": {"door": first.config}})
    wait_cleared(client, topic("+", "window", "+"), "display2mqtt/window/#")
    for pattern in (topic("+", "window", "+", base="site/east"), "site/east/window/#"):
        assert client.retained(pattern)
        assert all(message.payload for message in client.received(pattern))


def test_all_is_sent_again_when_home_assistant_starts(simulator, gateway, client):
    gateway({"displays": {"window": simulator("gpo-nex").display.config}})
    wait_complete(client, "window")
    backlight = client.wait_state("window", "backlight")

    since = client.mark()
    client.publish("homeassistant/status", "online")
    assert client.wait_message(topic("number", "window", "backlight"), since=since).payload
    for name, expected in (
        ("window/backlight/state", backlight),
        ("window/availability", "online"),
        ("bridge/availability", "online"),
    ):
        assert client.wait_message(f"display2mqtt/{name}", since=since).text == expected


def test_a_broker_that_forgot_everything_gets_it_again(simulator, gateway, broker, client):
    gateway({"displays": {"window": simulator("gpo-nex").display.config}})
    before = wait_complete(client, "window")

    broker.restart()
    wait_until(lambda: entities(client, "window").keys() == before.keys(), "the entities")
    wait_until(lambda: client.retained("display2mqtt/window/power/state"), "the state")


def test_the_printed_yaml_names_the_discovered_entities(simulator, gateway, client, run):
    first, second = simulator("gpo-nex:1-2").displays
    displays = {"a-b": first.config | {"name": ODD_NAME}, "a_b": second.config | {"name": "off"}}
    gateway({"displays": displays})

    section, *cards = yaml.safe_load_all(run("homeassistant", config={"displays": displays}).stdout)
    powers = set()
    for name, player, card in zip(displays, section["media_player"], cards, strict=True):
        power = wait_entity(client, "switch", name, "power")["default_entity_id"]
        powers.add(power)
        controls, pad = card["cards"]
        assert player["name"] == controls["title"] == displays[name]["name"]
        assert player["attributes"]["state"] == controls["entities"][0]["entity"] == power
        assert player["commands"]["turn_on"]["target"] == {"entity_id": power}
        assert pad["cards"][4]["tap_action"]["data"] == {
            "topic": f"display2mqtt/{name}/key/set",
            "payload": "OK",
        }
    assert len(powers) == 2


def offline(model, **keys):
    """A configuration for a subcommand that opens no port."""
    return {"displays": {"lobby": {"model": model, "port": "tcp://127.0.0.1:1"} | keys}}


@pytest.mark.parametrize(
    ("model", "keys", "commands"),
    [
        ("neovo-qx", {}, "select_source volume_set volume_up volume_down volume_mute"),
        ("neovo-pd", {}, "select_source volume_set volume_up volume_down"),
        ("neovo-qx", {"exclude": ["volume", "input"]}, "volume_mute"),
    ],
)
def test_a_player_has_the_commands_that_its_display_offers(run, model, keys, commands):
    printed = run("homeassistant", "--players", config=offline(model, **keys)).stdout
    (player,) = yaml.safe_load(printed)["media_player"]
    assert list(player["commands"]) == ["turn_on", "turn_off", *commands.split()]


@pytest.mark.parametrize(
    ("model", "keys", "count"),
    [
        ("neovo-qx", {}, 22),
        ("benq-rm03a", {}, 11),
        ("gpo-nex", {}, 8),
        ("neovo-pd", {}, 0),
        ("gpo-nex", {"read_only": True}, 0),
    ],
)
def test_a_card_has_each_key_once(run, model, keys, count):
    card = yaml.safe_load(run("homeassistant", "--cards", config=offline(model, **keys)).stdout)
    buttons = [button for grid in card["cards"][1:] for button in grid["cards"]]
    payloads = [button["tap_action"]["data"]["payload"] for button in buttons if "name" in button]
    assert len(payloads) == len(set(payloads)) == count
    assert all(isinstance(payload, str) for payload in payloads)


def test_the_arrows_of_every_family_form_a_cross(run):
    displays = {
        model: {"model": model, "port": f"tcp://127.0.0.1:{port}"}
        for port, model in enumerate(EVERY_PROFILE, 1)
    }
    cards = yaml.safe_load_all(
        run("homeassistant", "--cards", config={"displays": displays}).stdout
    )
    pads = {
        model: [button.get("name") for button in card["cards"][1]["cards"]]
        for model, card in zip(displays, cards, strict=True)
        if len(card["cards"]) > 1
    }
    assert {"sony-bravia-ip", "sony-bravia-serial", "samsung-mdc"} <= pads.keys()
    for model, pad in pads.items():
        assert pad[1:8:2] == ["Up", "Left", "Right", "Down"], model


def test_a_pad_keeps_its_cross_without_the_keys_around_it(run, workspace):
    (workspace.profile_dir / "arrows.yaml").write_text(ARROWS_PROFILE)
    card = yaml.safe_load(run("homeassistant", "--cards", config=offline("arrows")).stdout)
    (pad,) = card["cards"][1:]
    names = [button.get("name") for button in pad["cards"]]
    assert names == [None, "Up", None, "Left", None, "Right", None, "Down"]


def test_temperature_light_and_hours_are_enabled_in_every_family(simulator, gateway, client):
    displays = dict(zip(EVERY_PROFILE, simulator(*EVERY_PROFILE).displays, strict=True))
    gateway({"displays": {name: display.config for name, display in displays.items()}})
    measured = [
        (name, setting)
        for name in displays
        for setting in ("temperature", "illuminance", "operating_hours")
        if setting in client.meta(name)["settings"]
    ]
    assert {("samsung-mdc", "illuminance"), ("lg-signage", "illuminance")} <= set(measured)
    for where in measured:
        assert "enabled_by_default" not in wait_entity(client, "sensor", *where), where


@pytest.mark.parametrize(
    ("config", "reason"),
    [
        (offline("neovo-pd") | {"homeassistant": {"enabled": False}}, "homeassistant.enabled"),
        ({"displays": {}}, "no displays"),
    ],
)
def test_no_yaml_is_printed_for_entities_that_would_not_exist(run, config, reason):
    done = run("homeassistant", config=config)
    assert (done.returncode, done.stdout) == (2, "")
    assert reason in done.stderr
