"""Values as wall switches, dials and other programs send them."""

import re

import pytest
from harness.accounts import password_file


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


def test_a_reference_to_a_secret_is_sent_as_the_password(make_broker, gateway, tmp_path):
    broker = make_broker(password_file(tmp_path, {"displays": "!secret mqtt"}), anonymous=False)
    mqtt = {"url": broker.url, "username": "displays", "password": "!secret mqtt"}
    running = gateway({"mqtt": mqtt})
    running.wait_log(r"broker \S+: connected")
    assert 'use "password_file"' in running.log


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


def test_a_one_off_command_reads_the_number_that_it_steps(simulator, run):
    display = simulator("neovo-pd").display
    display.set("brightness", 40)
    for typed, meant in (("UP", "41"), ("decrease", "40"), ("7E+1", "70")):
        done = run("set", "--port", display.port, "--model", "neovo-pd", "brightness", typed)
        assert (done.returncode, display.get("brightness")) == (0, meant), done.stderr


def test_a_group_steps_each_member_from_its_own_value(simulator, gateway, client):
    first, second = simulator("neovo-qx", "gpo-nex").displays
    first.set("volume", 10)
    second.set("volume", 20)
    displays = {"one": first.config, "two": second.config}
    gateway({"displays": displays, "groups": {"wall": {"displays": list(displays)}}})
    client.wait_state("one", "volume", 10)
    client.wait_state("two", "volume", 20)
    client.send("wall", "volume", "UP")
    first.wait_value("volume", 11)
    second.wait_value("volume", 21)


@pytest.mark.parametrize(
    ("typed", "suggested"),
    [
        ("tcp:host:8899", "tcp://host:8899"),
        ("TCP:/host:8899", "tcp://host:8899"),
        ("telnet://host:23", "tcp://host:23"),
        ("rfc2217:host:4001", "rfc2217://host:4001"),
        ("ttyserver:4001", "tcp://ttyserver:4001"),
        ("ttyUSB0", "/dev/ttyUSB0"),
        ("rfc2217:host", None),
        ("http://host:80", None),
        ("tcp:host:99999", None),
    ],
)
def test_a_suggested_port_is_valid(run, typed, suggested):
    def check(port):
        return run("check", config={"displays": {"lobby": {"model": "neovo-pd", "port": port}}})

    done = check(typed)
    assert done.returncode == 2
    assert re.findall('did you mean "(.*)"', done.stderr) == ([suggested] if suggested else [])
    assert not suggested or check(suggested).returncode == 0


@pytest.mark.parametrize(
    ("password", "warning"), [("'!secret hall'", '"password_file"'), ("#abc", "single quotes")]
)
def test_a_slip_in_a_projectors_password_draws_a_warning(run, password, warning):
    entry = f"    model: pjlink\n    port: tcp://127.0.0.1\n    password: {password}\n"
    done = run("check", config=f"displays:\n  hall:\n{entry}")
    assert done.returncode == 0
    assert warning in done.stderr
