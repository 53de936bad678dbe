"""custom_components/display2mqtt. Most tests use a second gateway, which they may reconfigure."""

import contextlib
import copy
import json
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import ROOT, Gateway, Simulator, wait_until
from home import INPUTS
from instance import FLOWS, TIMEOUT, CommandError, wait_until_empty

BASE = "site/east"
DOMAIN = "display2mqtt"
TV, SIGN, BEAMER, PAIR = (
    f"media_player.site_east_{name}" for name in ("tv", "sign", "beamer", "pair")
)
REMOTE = "remote.site_east_tv"

# Home Assistant's MediaPlayerEntityFeature
VOLUME_SET, MUTE, POWER, VOLUME_STEP, SOURCE = 4, 8, 128 | 256, 1024, 2048


class Annex:
    """A gateway under another base topic, with the integration added for it."""

    def __init__(self, home, cleanup):
        self.assistant = home.assistant
        self._home, self.cleanup = home, cleanup
        simulator = Simulator(home.workspace, "gpo-nex", "neovo-pd", "pjlink")
        cleanup.callback(simulator.stop)
        self.tv, self.sign, self.beamer = simulator.displays
        self.config = {
            "mqtt": {"base_topic": BASE},
            "poll": {"status": "500ms"},
            "displays": {
                "tv": self.tv.config | {"name": "Big screen", "area": "Living room"},
                "sign": self.sign.config | {"name": "Sign", "area": "Porch"},
                "beamer": self.beamer.config | {"name": "Beamer"},
            },
            "groups": {"pair": {"displays": ["tv", "sign"], "name": "Both"}},
        }
        self.start_gateway()
        self.entry = accept_offer(self.assistant, BASE)
        self.wait_players()

    def start_gateway(self):
        self.gateway = Gateway(self._home.workspace, self.config)
        self.cleanup.callback(self.gateway.stop)

    def entities(self):
        entries = self.assistant.entities(DOMAIN).items()
        return {name: entry for name, entry in entries if entry["config_entry_id"] == self.entry}

    def wait_entities(self, expected):
        wait_until_empty(lambda: self.entities().keys() ^ expected, "only one side has")

    def wait_devices_gone(self, *names):
        wait_until_empty(lambda: set(names) & self.assistant.devices().keys(), "these remain")

    def wait_players(self):
        for entity in (TV, SIGN, BEAMER, PAIR, REMOTE):
            self.assistant.wait_state(entity, "on")

    @contextlib.contextmanager
    def changed_config(self):
        """Yield a copy of the configuration to reload with, and go back afterwards."""
        try:
            yield copy.deepcopy(self.config)
        finally:
            self.gateway.reload(self.config)
        self.wait_players()

    def switch_off(self, player):
        self.assistant.call("media_player.turn_off", player)
        self.assistant.wait_state(player, "off")


def accept_offer(assistant, base_topic):
    flow = wait_until(lambda: assistant.offers().get(base_topic), "the offer", TIMEOUT)
    question = assistant.request(f"{FLOWS}/{flow}")
    assert (question["step_id"], question["data_schema"]) == ("confirm", [])
    return assistant.request(f"{FLOWS}/{flow}", {})["result"]["entry_id"]


def delete_entry(assistant, entry):
    assistant.request(f"/api/config/config_entries/entry/{entry}", method="DELETE")


def call_aside(home, pool, action, entity):
    """Start an action on a connection of its own. Its future holds Home Assistant's HTTP answer."""
    path = f"/api/services/{action.replace('.', '/')}"
    return pool.submit(home.assistant.request, path, {"entity_id": entity})


def expect_complaints(home, pattern, count=1):
    """Home Assistant logs each action that fails, but perhaps only after it has answered."""
    logged = []

    def have_all_come():
        logged.extend(home.take_complaints())
        return len(logged) >= count

    wait_until(have_all_come, f"{count} complaints in the log")
    assert [text for text in logged if not re.search(pattern, text)] == []


@pytest.fixture(scope="module")
def annex(running_home):
    with contextlib.ExitStack() as cleanup:
        annex = Annex(running_home, cleanup)
        yield annex

        # Without discovery, the gateway leaves nothing behind for the other tests.
        annex.gateway.reload(annex.config | {"homeassistant": {"enabled": False}})
        annex.wait_entities(set())
        annex.wait_devices_gone("Big screen", "Sign", "Beamer", "Both")
        running_home.wait_entities()
        delete_entry(annex.assistant, annex.entry)


def test_every_family_gets_a_player_on_its_own_device(home):
    assistant = home.assistant
    devices = assistant.devices()
    entry = accept_offer(assistant, "display2mqtt")
    names = [*home.displays, "foyer"]
    with_keys = [name for name in home.displays if "key" in home.client.meta(name)["settings"]]

    def find(domain):
        """The printed players have taken the plain entity ids."""
        return {
            each["unique_id"].split("_", 2)[2]: each
            for entity, each in assistant.entities(DOMAIN).items()
            if entity.startswith(domain) and each["config_entry_id"] == entry
        }

    try:
        wait_until_empty(lambda: find("media_player").keys() ^ set(names), "these players differ")
        wait_until_empty(lambda: find("remote").keys() ^ set(with_keys), "these remotes differ")
        players, others = find("media_player"), assistant.entities()
        for name in names:
            assistant.wait_state(players[name]["entity_id"], "on", device_class="tv")
            power = f"{'binary_sensor' if name == 'watched' else 'switch'}.{name}_power"
            assert players[name]["device_id"] == others[power]["device_id"]
        assert assistant.devices().keys() == devices.keys()
        assert assistant.state(players["watched"]["entity_id"])["supported_features"] == 0

        for label, name in INPUTS.items():
            assistant.call("media_player.select_source", players["odd"]["entity_id"], source=name)
            assert home.displays["odd"].get("input") == label
    finally:
        delete_entry(assistant, entry)
    assert not find("media_player")
    assert assistant.devices().keys() == devices.keys()


def test_a_gateway_can_be_added_by_its_base_topic(home, annex):
    assistant = home.assistant
    other = {"version": "2.1.0", "coordinator": {}, "permit_join": False}
    home.client.publish("zigbee2mqtt/bridge/info", other, retain=True)

    def answer(base_topic):
        flow = assistant.request(FLOWS, {"handler": DOMAIN})["flow_id"]
        result = assistant.request(f"{FLOWS}/{flow}", {"base_topic": base_topic})
        if result["type"] == "form":
            assistant.request(f"{FLOWS}/{flow}", method="DELETE")
        return result

    for wrong in ("zigbee2mqtt", "site/#"):
        assert answer(wrong)["errors"] == {"base_topic": "no_gateway"}
    assert "zigbee2mqtt" not in assistant.offers()
    assert answer(f" {BASE}/")["reason"] == "already_configured"

    delete_entry(assistant, annex.entry)
    annex.entry = answer(BASE)["result"]["entry_id"]
    annex.wait_players()


def test_a_player_has_what_its_meta_has(home, annex):
    features = {
        each: home.assistant.state(each)["supported_features"] for each in (TV, BEAMER, PAIR)
    }
    assert features == {
        TV: POWER | SOURCE | VOLUME_SET | VOLUME_STEP | MUTE,
        BEAMER: POWER | SOURCE | VOLUME_STEP | MUTE,
        PAIR: POWER | SOURCE | VOLUME_SET | VOLUME_STEP,
    }
    assert annex.entities().keys() == {TV, SIGN, BEAMER, PAIR, REMOTE}


def test_an_action_returns_when_the_display_has_obeyed(home, annex):
    assistant, display = home.assistant, annex.tv
    for action, data, setting, held in (
        ("select_source", {"source": "HDMI 3"}, "input", "HDMI 3"),
        ("volume_set", {"volume_level": 0.29}, "volume", "29"),
        ("volume_up", {}, "volume", "30"),
        ("volume_up", {}, "volume", "31"),
        ("volume_down", {}, "volume", "30"),
        ("volume_mute", {"is_volume_muted": True}, "mute", "ON"),
    ):
        assistant.call(f"media_player.{action}", TV, **data)
        assert display.get(setting) == held
    assistant.wait_state(TV, "on", source="HDMI 3", volume_level=0.3, is_volume_muted=True)

    display.set("mute", "OFF")
    assistant.wait_state(TV, "on", is_volume_muted=False)


def test_a_projector_steps_its_volume_with_buttons(home, annex):
    since = annex.beamer.mark()
    home.assistant.call("media_player.volume_up", BEAMER)
    home.assistant.call("media_player.volume_down", BEAMER)
    assert annex.beamer.writes(since) == [{"volume_up": "PRESS"}, {"volume_down": "PRESS"}]


def test_a_display_with_only_keys_steps_its_volume_with_those(home, annex):
    simulator = Simulator(home.workspace, "benq-rm03a")
    annex.cleanup.callback(simulator.stop)
    with annex.changed_config() as config:
        config["displays"]["board"] = simulator.display.config | {"exclude": ["volume", "sched*"]}
        annex.gateway.reload(config)
        home.assistant.wait_state("media_player.site_east_board", "on")
        home.assistant.call("media_player.volume_up", "media_player.site_east_board")
        assert simulator.display.writes() == [{"key": "Volume up"}]


def test_a_volume_that_can_only_be_read_is_shown(home, annex):
    simulator = Simulator(home.workspace, "hdmi-cec")
    annex.cleanup.callback(simulator.stop)
    with annex.changed_config() as config:
        config["displays"]["telly"] = simulator.display.config
        annex.gateway.reload(config)
        home.assistant.wait_state("media_player.site_east_telly", "on", volume_level=0.25)


def test_a_remote_presses_keys_in_order(home, annex):
    assert "Menu" in home.assistant.state(REMOTE)["keys"]
    since = annex.tv.mark()
    keys = {"command": ["Down", "ok"], "num_repeats": 2, "delay_secs": 0}
    home.assistant.call("remote.send_command", REMOTE, **keys)
    assert annex.tv.writes(since) == [{"key": "Down"}, {"key": "OK"}] * 2

    with pytest.raises(CommandError, match=r"Big screen: .*Menu"):
        home.assistant.call("remote.send_command", REMOTE, command=["Eject", "Up"])
    assert len(annex.tv.writes(since)) == 4
    expect_complaints(home, "Big screen")


def test_a_refusal_is_raised_with_the_gateways_message(home, annex):
    annex.sign.fault("refuse", "volume")
    try:
        for player, level in ((SIGN, 0.11), (PAIR, 0.12)):
            with pytest.raises(CommandError, match=r"^Sign: the display refused"):
                home.assistant.call("media_player.volume_set", player, volume_level=level)
    finally:
        annex.sign.fault("none")
    assert annex.tv.get("volume") == "12"
    expect_complaints(home, "Sign: the display refused", 2)

    home.assistant.call("media_player.volume_set", PAIR, volume_level=0.13)
    assert annex.tv.get("volume") == annex.sign.get("volume") == "13"


def test_a_player_says_that_its_display_boots(home, annex):
    """The command comes from elsewhere, so only the gateway can tell."""
    annex.switch_off(SIGN)
    annex.sign.fault("boot", "10m")
    try:
        home.client.publish(f"{BASE}/sign/power/set", "ON")
        home.assistant.wait_state(SIGN, "buffering")
        home.assistant.wait_state(PAIR, "buffering")
    finally:
        annex.sign.fault("none")
    annex.wait_players()

    texts = home.assistant.ask(
        "frontend/get_translations", language="en", category="entity", integration=[DOMAIN]
    )
    key = f"component.{DOMAIN}.entity.media_player.screen.state.buffering"
    assert texts["resources"][key] == "Starting"
    assert annex.entities()[SIGN]["translation_key"] == "screen"


def test_a_scene_wakes_a_silent_display_and_sets_it_up(home, annex):
    annex.sign.set("input", "HDMI 1")
    annex.switch_off(SIGN)
    annex.sign.fault("silent-standby")
    annex.sign.fault("boot", "1s")
    home.assistant.wait_state("sensor.site_east_sign_temperature", "unavailable")

    scene = {SIGN: {"state": "on", "source": "HDMI 2", "volume_level": 0.21}}
    home.assistant.call("scene.apply", entities=scene)
    assert [annex.sign.get(each) for each in ("power", "input", "volume")] == ["ON", "HDMI 2", "21"]
    annex.sign.fault("none")
    annex.wait_players()


def test_the_motion_blueprint_takes_a_player(home, annex):
    annex.switch_off(TV)
    home.assistant.pretend("binary_sensor.sofa", "off")
    with home.assistant.blueprint("wake_on_motion", motion="binary_sensor.sofa", screen=TV):
        home.assistant.pretend("binary_sensor.sofa", "on")
        annex.wait_players()


def test_the_conversation_agent_finds_a_screen_by_its_area(home, annex):
    def say(text):
        response = home.assistant.ask("conversation/process", text=text, language="en")["response"]
        assert response["response_type"] == "action_done", response

    say("turn off the TV in the living room")
    annex.tv.wait_value("power", "OFF")
    assert annex.sign.get("power") == "ON"

    # The player follows its device.
    area = home.assistant.ask("config/area_registry/create", name="Attic")["area_id"]
    device = home.assistant.devices()["Big screen"]["id"]
    home.assistant.ask("config/device_registry/update", device_id=device, area_id=area)
    say("turn on the TV in the attic")
    annex.wait_players()


def test_a_new_player_leaves_the_name_tv_to_one_that_has_it(home, annex):
    def aliases(entity):
        return home.assistant.ask("config/entity_registry/get", entity_id=entity)["aliases"]

    home.assistant.pretend("media_player.tv", "on")
    with annex.changed_config() as config:
        config["displays"]["late"] = annex.tv.config | {"address": 9}
        annex.gateway.reload(config)
        home.assistant.wait_state("media_player.site_east_late", "unknown")
        assert "TV" not in aliases("media_player.site_east_late")
    home.assistant.request("/api/states/media_player.tv", method="DELETE")
    assert "TV" in aliases(SIGN)
    assert "TV" not in aliases(PAIR)


def test_renames_inputs_and_removals_follow_at_once(home, annex):
    with annex.changed_config() as config:
        config["displays"]["tv"] |= {"name": "Cinema", "inputs": {"HDMI 2": "Games"}}
        config["displays"]["tv"]["exclude"] = ["key"]
        del config["displays"]["beamer"], config["groups"]
        annex.gateway.reload(config)

        home.assistant.wait_state(TV, "on", friendly_name="Cinema", source_list=["Games"])
        annex.wait_entities({TV, SIGN})
        annex.wait_devices_gone("Beamer", "Both")
        assert home.assistant.state(BEAMER) == {}


def test_what_was_removed_while_the_integration_was_off_goes_too(home, annex):
    with annex.changed_config() as config:
        home.assistant.ask("config_entries/disable", entry_id=annex.entry, disabled_by="user")
        del config["displays"]["beamer"]
        annex.gateway.reload(config)
        power = {"switch.site_east_beamer_power"}
        wait_until_empty(lambda: power & home.assistant.entities().keys(), "this remains")

        home.assistant.ask("config_entries/disable", entry_id=annex.entry, disabled_by=None)
        annex.wait_entities({TV, SIGN, PAIR, REMOTE})
        annex.wait_devices_gone("Beamer")


def test_a_malformed_meta_loses_nothing(home, annex):
    for payload in ("[1", "[]", {"name": "Sign", "settings": {"volume": {"range": 3}}}):
        home.client.publish(f"{BASE}/sign/meta", payload)
    expect_complaints(home, "sign/meta, which is malformed", 3)
    home.assistant.call("media_player.volume_set", SIGN, volume_level=0.4)
    assert annex.sign.get("volume") == "40"


def test_a_waiting_action_fails_when_the_gateway_dies(home, annex):
    annex.switch_off(SIGN)
    annex.sign.fault("mains-off")
    with ThreadPoolExecutor() as pool:
        answer = call_aside(home, pool, "media_player.turn_on", SIGN)
        home.assistant.wait_state(SIGN, "buffering")
        annex.gateway.kill()
        assert answer.exception(TIMEOUT)
    home.assistant.wait_state(TV, "unavailable")
    expect_complaints(home, "connection to the gateway was lost")

    annex.sign.fault("none")
    annex.sign.set("power", "ON")
    annex.start_gateway()
    annex.wait_players()


def test_players_keep_their_place_through_a_restart_with_an_empty_broker(home, annex):
    before = annex.entities()
    home.assistant.stop()
    annex.gateway.stop()
    home.broker.restart()
    home.assistant.start()
    assert home.assistant.state(TV)["state"] == "unavailable"
    assert annex.entities() == before

    annex.start_gateway()
    annex.wait_players()
    assert annex.entities()[TV]["device_id"] == before[TV]["device_id"]
    home.wait_right_states()


def test_diagnostics_describe_the_screens_but_not_where_they_are(home, annex):
    data = home.assistant.request(f"/api/diagnostics/config_entry/{annex.entry}")["data"]
    assert data["screens"].keys() == {"tv", "sign", "beamer", "pair"}
    assert data["screens"]["tv"]["states"]["power"] == "ON"
    assert "127.0.0.1" not in json.dumps(data)

    manifest = json.loads((ROOT / "custom_components" / DOMAIN / "manifest.json").read_text())
    assert manifest["version"] == data["version"]
