"""ViewSonic's habits. The garbled reply is described in github.com/voidlesity/ha-viewsonic."""

import socket

from harness import wait_until


def test_the_simulator_garbles_the_reply_after_a_change_of_input(simulator):
    display = simulator("viewsonic-lfd@tcp", faults="garble-input=1h").display
    port = int(display.port.rpartition(":")[2])
    with socket.create_connection(("127.0.0.1", port)) as link:
        link.sendall(b'801s"014\r801gl000\r')
        wait_until(lambda: len(display.events("reply")) == 2, "both replies")
    acknowledgement, report = (event.frame for event in display.events("reply"))
    assert acknowledgement == b"401+\r"
    assert report.startswith(b"801r") and report != b"801rl001\r"


def test_the_gateway_waits_until_the_garbling_is_over(client, simulator, gateway):
    display = simulator("viewsonic-lfd", faults="garble-input").display
    gateway({"displays": {"tv": display.config | {"timeout": "10s", "gap": "0ms"}}})
    client.wait_state("tv", "power", "ON")
    results = client.set_json("tv", {"input": "HDMI 2", "volume": 9})
    assert [result["status"] for result in results] == ["ok", "ok"]
    assert all(event.frame.endswith(b"\r") for event in display.events("reply"))


def test_the_short_pieces_of_older_models_are_not_taken_for_values(client, scripted, gateway):
    """They are laid out as in the user guide of the first IFP50 series."""
    script = {
        b"801gl000\r": b"801rl001\r",
        b"801g1000\r": b"801r1100\r801r1212\r801r1334\r801r1456\r",
        b"801g4000\r": b"801r41CD\r801r42E-\r801r4355\r801r4400\r",
    }
    display = scripted(script, otherwise=b"401-\r")
    entry = {"model": "viewsonic-lfd", "port": display.port, "timeout": "10s", "gap": "0ms"}
    gateway({"displays": {"tv": entry}})
    for setting in ("operating_hours", "model"):
        assert client.wait_message(f"display2mqtt/tv/{setting}/state").text == "None"
        assert client.get("tv", setting) == "None"
