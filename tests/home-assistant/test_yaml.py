"""What people paste: the output of `display2mqtt homeassistant`."""

import yaml
from harness import wait_until
from home import INPUTS, ODD_NAME


def test_a_media_player_steers_its_display(home):
    player, display, assistant = "media_player.window", home.displays["window"], home.assistant

    assistant.call("media_player.select_source", player, source="HDMI 3")
    assistant.call("media_player.volume_set", player, volume_level=0.29)
    assistant.call("media_player.volume_mute", player, is_volume_muted=True)
    assistant.wait_state(player, "on", source="HDMI 3", volume_level=0.29, is_volume_muted=True)
    assert [display.get(name) for name in ("input", "volume", "mute")] == ["HDMI 3", "29", "ON"]

    assistant.call("media_player.volume_mute", player, is_volume_muted=False)
    assistant.call("media_player.volume_up", player)
    assistant.wait_state(player, "on", volume_level=0.34, is_volume_muted=False)
    display.set("volume", 2)
    assistant.wait_state(player, "on", volume_level=0.02)
    assistant.call("media_player.volume_down", player)
    display.wait_value("volume", 0)

    for state in ("off", "on"):
        assistant.call(f"media_player.turn_{state}", player)
        display.wait_value("power", state.upper())
        assistant.wait_state(player, state)


def test_a_media_player_takes_odd_names_as_typed(home):
    (player,) = (
        name
        for name, state in home.assistant.states().items()
        if name.startswith("media_player.") and state["attributes"]["friendly_name"] == ODD_NAME
    )
    for label, name in INPUTS.items():
        home.assistant.call("media_player.select_source", player, source=name)
        home.displays["odd"].wait_value("input", label)
        home.assistant.wait_state(player, "on", source=name)


def test_the_media_player_of_a_read_only_display_only_shows(home):
    home.displays["watched"].set("volume", 80)
    home.assistant.wait_state("media_player.watched", "on", volume_level=0.8, supported_features=0)


def test_the_first_piece_of_the_whole_output_is_the_configuration_in_use(home):
    """The page's first block is this piece."""
    first = home.workspace.run("homeassistant", config=home.config).stdout.split("\n---\n")[0]
    assert first == (home.assistant.packages / "players.yaml").read_text()
    assert home.assistant.request("/api/config/core/check_config", {})["result"] == "valid"


def test_the_cards_name_entities_that_exist_and_their_keys_work(home):
    cards = dict(zip(home.displays, yaml.safe_load_all(home.printed("--cards")), strict=True))
    for card in cards.values():
        assert {row["entity"] for row in card["cards"][0]["entities"]} <= home.enabled_by_default

    for name in ("bar", "suite"):
        pad = [button.get("name") for button in cards[name]["cards"][1]["cards"]]
        assert pad[1:8:2] == ["Up", "Left", "Right", "Down"]

    display = home.displays["desk"]
    since = display.mark()
    tap = cards["desk"]["cards"][1]["cards"][1]["tap_action"]
    home.assistant.call(tap["perform_action"], **tap["data"])
    assert wait_until(lambda: display.writes(since), "the key") == [{"key": "Up"}]
