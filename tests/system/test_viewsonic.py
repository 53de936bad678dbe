"""ViewSonic's reply after a change of input, which github.com/voidlesity/ha-viewsonic describes."""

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
