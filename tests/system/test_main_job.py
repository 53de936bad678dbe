"""The main job, for each family over a pty and over TCP."""

import pytest
from harness import PROFILES

SENSORS = {
    "neovo-nsd": {"operating_hours": 25723},
    "neovo-pd": {"operating_hours": 25723, "temperature": 39},
    "neovo-qx": {"operating_hours": 25723, "temperature": 39, "temperature_3": 41},
    "benq-rm03a": {"operating_hours": 25723, "co2": 912},
    "gpo-nex": {"temperature": 39, "illuminance": 1315},
    "lg-signage": {"operating_hours": 25723, "temperature": 41, "fan_fault": "ON"},
    "lg-tv": {},
    "nec-multisync": {"operating_hours": 25723, "temperature_2": -3.5, "fan_fault": "ON"},
    "viewsonic-lfd": {"operating_hours": 25723, "temperature": -5},
    "philips-sicp": {"operating_hours": 25723, "temperature": 39},
    "philips-bdm": {"operating_hours": 25723},
    "iiyama-lh": {"operating_hours": 25723},
    "samsung-mdc": {"operating_hours": 25723, "temperature": 39},
}


@pytest.mark.parametrize("port", ["", "@tcp"], ids=["pty", "tcp"])
@pytest.mark.parametrize("profile", PROFILES)
def test_a_display_is_watched_and_commanded(client, simulator, gateway, profile, port):
    display = simulator(profile + port).display
    for sensor, value in SENSORS[profile].items():
        display.set(sensor, value)
    entry = display.config | {"timeout": "10s", "gap": "0ms"}
    gateway({"poll": {"status": "200ms"}, "displays": {"tv": entry}})

    client.wait_online("tv")
    for sensor, value in SENSORS[profile].items():
        client.wait_state("tv", sensor, value)

    refused = client.set("tv", "volume", 140)
    assert refused["error"] == "invalid_value"
    assert "0 to 100" in refused["message"]

    assert client.set("tv", "volume", 23) == {"setting": "volume", "value": "23", "status": "ok"}
    client.wait_state("tv", "volume", 23)
    assert display.get("volume") == "23"

    display.set("volume", 61)
    client.wait_state("tv", "volume", 61)
    assert [write["volume"] for write in display.writes()] == ["23"]


def test_stopping_the_gateway_leaves_it_offline(client, simulator, gateway):
    running = gateway({"displays": {"tv": simulator("neovo-pd").display.config}})
    client.wait_online()
    client.wait_state("tv", "power", "ON")
    running.stop()
    client.wait_offline()
    retained = client.retained("display2mqtt/#")
    assert retained["display2mqtt/bridge/availability"] == "offline"
    assert retained["display2mqtt/tv/power/state"] == "ON"
