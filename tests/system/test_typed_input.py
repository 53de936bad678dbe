"""Values as wall switches, dials and other programs send them."""

import pytest


def test_a_number_means_the_same_on_its_topic_and_in_json(simulator, gateway, client):
    display = simulator("neovo-qx").display
    gateway({"displays": {"lobby": display.config}})
    client.wait_online("lobby")
    for typed, meant in (
        ("7E+1", "70"),
        ("56.99999999999999", "57"),
        ("+5", "5"),
        ("300e-1", "30"),
    ):
        assert client.set("lobby", "volume", typed)["status"] == "ok"
        assert display.get("volume") == meant
    since = display.mark()
    for typed in ("30.5", "56.9999", "1e3", "1e999", "1e-999", "0x10", "1e", "nan"):
        assert client.set("lobby", "volume", typed)["status"] != "ok"
    assert display.writes(since) == []


@pytest.mark.parametrize("password", ["!secret password", "!secret.yaml password"])
def test_a_reference_to_a_secret_draws_a_warning(run, password):
    done = run("check", config={"mqtt": {"username": "displays", "password": password}})
    assert done.returncode == 0
    assert 'use "password_file"' in done.stderr
    assert password not in done.stderr


def test_quick_steps_add_up_and_stop_at_the_ends(simulator, gateway, client):
    display = simulator("neovo-qx").display
    display.set("volume", 50)
    gateway({"displays": {"lobby": display.config}})
    client.wait_state("lobby", "volume", 50)

    since = client.mark()
    steps = ("UP", "up", "INCREASE", "UP", "DOWN", "UP", "DECREASE")
    for step in steps:
        client.send("lobby", "volume", step)
    client.wait_results("lobby", len(steps), since)
    display.wait_value("volume", 53)

    for end, step in ((100, "UP"), (0, "DOWN")):
        client.set("lobby", "volume", end)
        assert client.set("lobby", "volume", step)["status"] == "ok"
        assert display.get("volume") == str(end)
