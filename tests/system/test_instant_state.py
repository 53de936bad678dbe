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
