"""Replies that depart from their manual, and still say what they answer."""

import pytest


@pytest.mark.parametrize("profile", ["pjlink", "lg-signage"])
def test_a_loose_spelling_is_understood_and_is_no_damage(client, simulator, gateway, profile):
    display = simulator(profile, faults="loose").display
    gateway({"displays": {"tv": display.config | {"gap": "0ms", "timeout": "10s"}}})
    client.wait_state("tv", "power", "ON")
    assert client.set("tv", "picture_mute", "ON")["status"] == "ok"
    assert client.get("tv", "picture_mute") == "ON"
    assert {b"%2powr=1\r\n", b"A 01 OK01x\r\n"} & {each.frame for each in display.events("reply")}


def test_an_lg_may_answer_with_a_capital(client, scripted, gateway):
    display = scripted({b"ka 01 ff\r": b"A 01 OK01x"})
    gateway({"displays": {"tv": {"model": "lg-tv", "port": display.port}}})
    client.wait_state("tv", "power", "ON")


def test_a_wrong_password_may_be_rejected_in_a_reply(client, simulator, gateway):
    display = simulator("pjlink", faults="erra-reply", options=["--password", "right"]).display
    running = gateway({"displays": {"hall": display.config | {"password": "guess"}}})
    running.wait_log("password is wrong")
    since = display.mark()
    client.wait_offline("hall")
    assert client.set("hall", "mute", "ON")["status"] == "error"
    assert display.line.events("connect", since) == []


def test_a_samsung_may_answer_as_255(scripted, run):
    """The user manual of the 400MX-3 says to send the ID 0 as FF."""
    display = scripted({"AA 00 FF 00 FF": "AA FF FF 09 41 00 01 14 00 21 10 00 00 8E"})
    direct = ["--port", display.port, "--model", "samsung-mdc", "--address"]
    assert "20" in run("get", *direct, "255", "volume").stdout
    done = run("get", *direct, "254", "volume")
    assert done.returncode == 2 and "broadcast" in done.stderr


def test_scan_tries_255_unless_it_was_given_addresses(simulator, run):
    display = simulator("samsung-mdc:255").display
    scan = ["scan", display.port, "--wire", "mdc", "--baud", "9600"]
    assert "address: 255\n" in run(*scan, "--timeout", "1s").stdout
    since = display.mark()
    assert run(*scan, "--timeout", "20ms", "--addresses", "0-1").returncode == 1
    assert display.events("read", since) == []
