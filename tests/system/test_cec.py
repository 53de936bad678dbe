"""HDMI-CEC against the simulator and a scripted TV. tests/package has the kernel's own core."""

import socket

import pytest
from harness import TIMEOUT, wait_until


@pytest.fixture
def tv(simulator, gateway, client):
    display = simulator("hdmi-cec").display
    gateway({"displays": {"tv": display.config | {"poll": {"status": "1h"}}}})
    client.wait_state("tv", "volume", "25")
    return display


def sent(display, since=0):
    return [event.frame.hex(" ").upper() for event in display.events("write", since)]


def test_the_gateway_only_asks_until_it_is_told_to_act(tv, client):
    client.wait_state("tv", "manufacturer", "LG")
    client.wait_state("tv", "device_name", "TV")
    assert client.state("tv", "power") == "ON"
    assert sent(tv) == []


def test_a_read_confirms_power(tv, client):
    tv.fault("slow", "700ms", "power")
    for value in ("OFF", "ON"):
        result = client.set("tv", "power", value)
        assert result["status"] == "ok" and not result.get("assumed")
        assert tv.get("power") == value
    assert list(dict.fromkeys(sent(tv))) == ["40 36", "40 04"]


def test_a_tv_that_ignores_standby_gives_an_error(simulator, gateway, client, workspace):
    profile = "id: hdmi-cec\nextends: hdmi-cec\nboot_time: 1s\n"
    (workspace.profile_dir / "hdmi-cec.yaml").write_text(profile)
    display = simulator("hdmi-cec", faults="ignore").display
    gateway({"displays": {"tv": display.config}})
    client.wait_state("tv", "power", "ON")
    assert client.set("tv", "power", "OFF")["error"] == "refused"
    assert set(client.states("tv", "power")) == {"ON"}


def test_what_nothing_can_confirm_is_assumed(tv, client):
    for setting, value in (("input", "HDMI 3"), ("key", "Home"), ("show_gateway", "PRESS")):
        assert client.set("tv", setting, value)["assumed"]
    client.wait_state("tv", "input", "HDMI 1")
    wait_until(lambda: len(sent(tv)) == 4, "the last message")
    assert sent(tv) == ["4F 82 30 00", "40 44 09", "40 04", "4F 82 10 00"]


def test_a_tv_in_standby_has_no_input_until_the_gateway_shows_itself(tv, client):
    client.set("tv", "input", "HDMI 3")
    client.wait_state("tv", "input", "HDMI 3")
    client.set("tv", "power", "OFF")
    client.set("tv", "input", "HDMI 2")
    client.set("tv", "show_gateway", "PRESS")
    client.wait_state("tv", "power", "ON")
    client.wait_state("tv", "input", "HDMI 1")
    assert "HDMI 2" not in client.states("tv", "input")


def test_the_sound_bar_is_muted_and_read_back(tv, client):
    result = client.set("tv", "mute", "ON")
    assert result["status"] == "ok" and not result.get("assumed")
    assert sent(tv) == ["45 44 65"]
    tv.set("volume", 26)
    client.set("tv", "volume_up", "PRESS")
    client.wait_state("tv", "volume", "26")


def test_announcements_are_published_without_a_poll(tv, client):
    tv.set("input", "HDMI 2")
    client.wait_state("tv", "input", "HDMI 2")
    tv.set("power", "OFF")
    client.wait_state("tv", "power", "OFF")
    client.wait_state("tv", "input", "None")
    tv.set("power", "ON")
    client.wait_state("tv", "power", "ON")


def test_each_key_of_the_remote_is_an_event(tv, client):
    for key in ("Red", "Red", "Channel up"):
        tv.simulator.control(f"press {tv.id} {key}")
    messages = client.wait_messages(
        "display2mqtt/tv/event", 3, lambda m: m.json["setting"] == "key"
    )
    assert [message.json["new"] for message in messages] == ["Red", "Red", "Channel up"]
    assert {message.json["source"] for message in messages} == {"display"}


def test_keep_puts_back_an_input_that_the_tv_announced(simulator, gateway, client):
    display = simulator("hdmi-cec").display
    gateway({"displays": {"tv": display.config | {"keep": {"input": "HDMI 2"}}}})
    client.wait_state("tv", "input", "HDMI 2")
    display.wait_value("input", "HDMI 2")
    display.set("input", "HDMI 3")
    display.wait_value("input", "HDMI 2")


class ScriptedTv:
    """It is on, refuses the gateway's other questions, and hands the rest to the test."""

    def __init__(self, link):
        self._link = link
        link.settimeout(TIMEOUT)

    def say(self, *messages):
        for message in messages:
            self._link.send(bytes.fromhex(message))

    def hear(self):
        while True:
            message = self._link.recv(16)
            if message == b"\x40\x8f":
                self.say("04 90 00")
            elif message[1] in (0x8C, 0x46, 0x71):
                self.say(f"{message[0] & 15:X}4 00 {message[1]:02X} 00")
            else:
                return message.hex(" ").upper()


@pytest.fixture
def scripted_tv(tmp_path, cleanup, gateway):
    server = cleanup.enter_context(socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET))
    server.bind(str(tmp_path / "cec"))
    server.listen()
    server.settimeout(TIMEOUT)
    gateway({"displays": {"tv": {"model": "hdmi-cec", "port": str(tmp_path / "cec")}}})
    return ScriptedTv(cleanup.enter_context(server.accept()[0]))


def test_the_gateway_answers_what_it_must_and_nothing_else(scripted_tv):
    """The vendor's command was captured from a Panasonic."""
    scripted_tv.say("04 89 10 03 00 A5")
    assert scripted_tv.hear() == "40 00 89 00"
    unanswered = [
        "0F 85",
        "0F 32 65 6E 67",
        "04 00 8E 00",
        "F4 89 01",
        "04 44 01",
        "04 45",
        "0F 82",
    ]
    scripted_tv.say(*unanswered, "04 8F")
    assert scripted_tv.hear() == "40 90 00"


def test_the_gateway_claims_the_screen_only_while_the_tv_has_chosen_it(scripted_tv):
    scripted_tv.say("0F 86 10 00", "0F 85")
    assert [scripted_tv.hear(), scripted_tv.hear()] == ["4F 82 10 00"] * 2
    for end in ("8F 82 20 00", "0F 80 10 00 30 00", "0F 36"):
        scripted_tv.say(end, "0F 85", "04 8F")
        assert scripted_tv.hear() == "40 90 00"
        scripted_tv.say("0F 86 10 00")
        assert scripted_tv.hear() == "4F 82 10 00"


def test_a_key_is_pressed_and_released(scripted_tv, client):
    scripted_tv.say("04 8F")
    scripted_tv.hear()
    client.wait_online()
    client.send("tv", "key", "Volume up")
    assert [scripted_tv.hear(), scripted_tv.hear()] == ["40 44 41", "40 45"]


def test_a_key_that_has_no_name_is_an_event_too(scripted_tv, client):
    scripted_tv.say("04 8F")
    scripted_tv.hear()
    client.wait_online()
    scripted_tv.say("04 44 47", "04 45")
    event = client.wait_message("display2mqtt/tv/event", lambda m: m.json["setting"] == "key")
    assert event.json["new"] == "Code 47"
