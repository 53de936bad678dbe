"""PJLink's login and connections, and aiopjlink2 against the simulator."""

import asyncio
import re

import pytest
from aiopjlink2 import PJAuth, PJLink
from harness import wait_until

PASSWORD = "JBMIAProjectorLink"


@pytest.fixture
def projector(simulator):
    def start(*options):
        return simulator("pjlink", options=["--password", PASSWORD, *options]).display

    return start


@pytest.mark.parametrize(
    ("options", "method"), [([], PJAuth.SHA256), (["--md5-only"], PJAuth.AUTO)]
)
def test_another_client_drives_the_simulator(projector, options, method):
    display = projector(*options)
    port = int(display.port.rpartition(":")[2])

    async def drive():
        async with PJLink("127.0.0.1", port, PASSWORD, authentication=method) as link:
            assert await link.info.manufacturer_name() == "EPSON"
            assert [hours for hours, _ in await link.lamps.status()] == [1234, 87]
            await link.mute.video(True)
            await link.mute.audio(True)
            await link.mute.video(False)
            assert await link.mute.status() == (False, True)
            await link.power.turn_off()

    asyncio.run(drive())
    assert (display.get("power"), display.get("mute")) == ("OFF", "ON")


@pytest.mark.parametrize("options", [[], ["--md5-only"]])
def test_it_logs_in_and_shows_no_secret(client, projector, gateway, options):
    display = projector(*options)
    running = gateway({"displays": {"hall": display.config | {"password": PASSWORD}}}, "--trace")
    client.wait_state("hall", "lamp_hours", "1234")
    results = client.set_json("hall", {"mute": "ON", "picture_mute": "ON"})
    assert [result["status"] for result in results] == ["ok", "ok"]
    client.wait_state("hall", "av_mute", "ON")
    assert client.set("hall", "av_mute", "OFF")["status"] == "ok"
    assert (display.get("mute"), display.get("picture_mute")) == ("OFF", "OFF")

    sent = re.findall(r" > (\w\w)", running.log)
    assert sent and set(sent) == {"25"}
    assert PASSWORD not in running.log + "".join(seen.text for seen in client.received("#"))


@pytest.mark.parametrize(
    ("keys", "complaint"),
    [
        ({"password": "guess"}, "password is wrong"),
        ({}, "asks for a password"),
        ({"password": PASSWORD, "digest": "sha256"}, "does not offer SHA-256"),
    ],
)
def test_a_failed_login_is_named_and_not_hurried(client, projector, gateway, keys, complaint):
    display = projector("--md5-only")
    running = gateway({"displays": {"hall": display.config | keys}})
    running.wait_log(complaint)
    since = display.mark()
    client.wait_offline("hall")
    assert client.set("hall", "mute", "ON")["status"] == "error"
    assert display.line.events("connect", since) == []

    running.reload({"displays": {"hall": display.config | {"password": PASSWORD}}})
    client.wait_online("hall")


@pytest.mark.parametrize("closer", ["gateway", "projector"])
def test_a_close_between_polls_is_no_fault(client, projector, gateway, closer):
    display = projector()
    entry = display.config | {"password": PASSWORD, "hang_up": closer == "gateway"}
    if closer == "projector":
        display.line.fault("idle-drop", "300ms")
    pace = {"poll": {"status": "1s"}, "telemetry": {"interval": "1s"}}
    running = gateway(pace | {"displays": {"hall": entry}})
    wait_until(lambda: len(display.line.events("disconnect")) >= 2, "two closes")
    assert client.set("hall", "volume_up", "PRESS")["status"] == "ok"
    assert display.writes() == [{"volume_up": "PRESS"}]
    health = client.wait_message("display2mqtt/bridge/health", since=client.mark()).json
    line = health["lines"][display.port]
    assert (line["open"], line["reconnects"], line["timeouts"]) == (1, 0, 0)
    assert "warning" not in running.log.lower()


def test_it_starts_while_the_projector_is_in_standby(client, simulator, gateway):
    display = simulator("pjlink").display
    display.set("power", "OFF")
    gateway({"displays": {"hall": display.config}})
    client.wait_state("hall", "power_state", "Standby")
    client.wait_state("hall", "serial_number", "X4ZK0100123")
    client.wait_message("display2mqtt/hall/meta", lambda meta: meta.json["manufacturer"] == "EPSON")
    client.wait_message("homeassistant/+/+/power/config", lambda sent: '"EPSON"' in sent.text)
    assert client.set("hall", "power", "ON")["status"] == "ok"
    client.wait_state("hall", "input", "Digital 1")
    client.wait_state("hall", "signal", "ON")
    display.set("signal", "OFF")
    assert client.get("hall", "input_resolution") == "-"
    client.wait_state("hall", "signal", "OFF")


def test_commands_wait_for_cooling_and_warming_which_show(client, simulator, gateway):
    """The warming outlasts the patience for a write that gets "not now"."""
    display = simulator("pjlink", faults="cool-down=3s,warm-up=7s").display
    running = gateway({"displays": {"hall": display.config}})
    client.wait_state("hall", "input", "Digital 1")
    assert client.set("hall", "power", "OFF")["status"] == "ok"
    client.wait_state("hall", "power_state", "Cooling")

    results = client.set_json("hall", {"power": "ON", "input": "Digital 2"})
    assert [result["status"] for result in results] == ["ok", "ok"]
    assert (display.get("power_state"), display.get("input")) == ("On", "Digital 2")
    states = client.states("hall", "power_state")
    assert [state for state in states if state != "Standby"] == ["On", "Cooling", "Warming", "On"]
    assert "warning" not in running.log.lower()


def test_off_waits_for_a_warming_that_the_remote_began(client, simulator, gateway):
    display = simulator("pjlink").display
    display.set("power_state", "Warming")
    running = gateway({"displays": {"hall": display.config}})
    client.wait_state("hall", "power_state", "Warming")
    assert client.set("hall", "power", "ON")["status"] == "ok"
    since = client.mark()
    client.send("hall", "power", "OFF")
    display.wait_reads("power", 2)
    assert {"power": "OFF"} not in display.writes()
    display.set("power_state", "On")
    assert client.wait_result("hall", since)["status"] == "ok"
    assert display.get("power") == "OFF"
    assert "warning" not in running.log.lower()


def test_a_one_off_command_waits_for_warming_too(simulator, run):
    display = simulator("pjlink", faults="warm-up=7s").display
    direct = ["--port", display.port, "--model", "pjlink"]
    display.set("power", "OFF")
    assert run("set", *direct, "power", "ON").returncode == 0
    assert run("set", *direct, "input", "Digital 2").returncode == 0
    assert display.get("input") == "Digital 2"


def test_an_input_that_class_1_refuses_is_asked_for_in_class_2(simulator, run):
    display = simulator("pjlink").display
    display.fault("refuse", "1x", "input")
    done = run("set", "--port", display.port, "--model", "pjlink", "input", "Internal 1")
    assert done.returncode == 0
    assert [event.frame for event in display.events("write")] == [b"%1INPT 61\r", b"%2INPT 61\r"]
    assert display.get("input") == "Internal 1"


def test_no_secret_is_in_a_backup_or_a_report(client, projector, gateway, run):
    config = {"displays": {"hall": projector().config | {"password": PASSWORD}}}
    running = gateway(config)
    client.wait_online("hall")
    for verb in ("backup", "report"):
        said = run(verb, "hall", config=config).stdout
        assert "Digital 1" in said
        said += running.log + "".join(seen.text for seen in client.received("#"))
        assert PASSWORD not in said and not re.search(r"[0-9a-f]{32}", said)


def test_a_one_off_command_takes_a_password_file(projector, run, tmp_path):
    display = projector()
    file = tmp_path / "password"
    words = ["get", "--port", display.port, "--model", "pjlink", "--password-file", file, "lamp"]
    file.write_text(f"{PASSWORD}\n")
    assert "ON" in run(*words).stdout
    file.write_text("guess\n")
    done = run(*words)
    assert done.returncode == 1 and "password is wrong" in done.stderr


def test_keys_that_cannot_apply_are_mistakes(run):
    displays = {
        "hall": {"model": "pjlink", "port": "/nonexistent/tty"},
        "lobby": {"model": "gpo-nex", "port": "tcp://127.0.0.1:9", "password": PASSWORD},
    }
    said = run("check", config={"displays": displays}).stderr
    assert "only over the network" in said and "has no login" in said and PASSWORD not in said
