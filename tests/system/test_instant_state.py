"""A change that a display reports unasked is published without waiting for a poll."""

import pytest

NEVER = {"status": "1h", "sensors": "1h", "settings": "1h"}


@pytest.mark.parametrize("profile", ["viewsonic-lfd", "benq-rm03a"])
def test_a_press_on_the_remote_needs_no_poll(client, simulator, gateway, profile):
    pressed, other = simulator(f"{profile}:1-2").displays
    keys = {"timeout": "10s", "gap": "0ms"}
    displays = {"tv": pressed.config | keys, "other": other.config | keys}
    running = gateway({"poll": NEVER, "displays": displays})
    for name in displays:
        client.wait_state(name, "volume", 30)
    pressed.fault("unasked")
    since = pressed.mark()
    for name, value in (("volume", 61), ("volume", 0), ("mute", "ON"), ("power", "OFF")):
        pressed.set(name, value)
        client.wait_state("tv", name, value)
    assert pressed.reads("volume", since) == []
    assert client.state("other", "volume") == "30"
    assert "someone else" not in running.log


def test_a_sony_needs_no_poll_and_muting_keeps_its_volume(client, simulator, gateway):
    display = simulator("sony-bravia-ip@tcp", faults="mute-zero").display
    running = gateway({"poll": NEVER, "displays": {"tv": display.config | {"timeout": "10s"}}})
    client.wait_state("tv", "picture_mute", "OFF")
    since = client.mark()
    for name, value in (
        *(("volume", 61), ("mute", "ON"), ("mute", "OFF"), ("volume", 7), ("volume", 0)),
        *(("picture_mute", "ON"), ("input", "HDMI 2"), ("power", "OFF"), ("power", "ON")),
    ):
        display.set(name, value)
        client.wait_state("tv", name, value)
    volumes = client.wait_messages("display2mqtt/tv/volume/state", 3, since=since)
    assert [message.text for message in volumes] == ["61", "7", "0"]
    assert "someone else" not in running.log
