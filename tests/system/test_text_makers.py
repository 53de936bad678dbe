"""The families that speak text: their logins, scans and backups, and other people's clients."""

import asyncio
import json
import re
import socket
from concurrent.futures import ThreadPoolExecutor

import sharp_aquos_rc
import yaml
from benqprojector import BenQProjectorTelnet
from epson_projector.projector_serial import ProjectorSerial
from harness import TEXT_PROFILES, wait_until
from harness.namespace import in_own_network

PASSWORD = "Sesame4711"
WITH_LOGIN = ("epson-escvp", "sony-adcp", "sharp-pn", "sharp-aquos")
OWN_PORTS = {
    "epson-escvp": 3629,
    "sony-adcp": 53595,
    "sharp-pn": 10008,
    "sharp-aquos": 10002,
    "benq-projector": 8000,
    "optoma": 23,
    "planar": 57,
}


def port_number(display):
    return int(display.port.rpartition(":")[2])


def move_own_port(workspace, display):
    """Makes the simulator's port the maker's own, whose real number a test may not take."""
    profile = {"extends": display.model, "tcp_port": port_number(display)}
    (workspace.profile_dir / f"{display.model}.yaml").write_text(json.dumps(profile))


def test_benqprojector_drives_the_simulator(simulator):
    display = simulator("benq-projector@tcp").display

    async def drive():
        projector = BenQProjectorTelnet("127.0.0.1", port_number(display), has_prompt=False)
        assert await projector.connect()
        assert projector.model.lower() == "w4000i"
        assert await projector.select_video_source("hdmi2")
        assert await projector.send_command("sour") == "hdmi2"
        assert await projector.send_command("ltim") == "1383"
        assert await projector.mute()
        await projector.disconnect()

    asyncio.run(drive())
    assert (display.get("input"), display.get("mute")) == ("HDMI 2", "ON")


def test_epson_projector_drives_the_simulator(simulator):
    display = simulator("epson-escvp").display

    async def drive():
        projector = ProjectorSerial(display.port)
        assert await projector.get_property("PWR", 10) == "01"
        assert await projector.send_command("SOURCE A0", 10) == ""
        assert await projector.get_property("SOURCE", 10) == "A0"
        assert await projector.get_serial_number() == "X4ZK0100123"
        assert await projector.get_property("SOURCELIST", 10) is False
        assert await projector.send_command("PWR OFF", 10) == ""
        assert await projector.get_property("PWR", 10) == "04"
        projector.close()

    asyncio.run(drive())
    assert (display.get("input"), display.get("power")) == ("HDMI 2", "OFF")


def test_sharp_aquos_rc_drives_the_simulator(simulator, monkeypatch):
    options = ["--username", "admin", "--password", PASSWORD]
    display = simulator("sharp-aquos@tcp", options=options).display
    with monkeypatch.context() as patch:
        # The client is from before PyYAML demanded a loader.
        patch.setattr(sharp_aquos_rc.tv, "yaml", type("Yaml", (), {"load": yaml.safe_load}))
        television = sharp_aquos_rc.TV("127.0.0.1", port_number(display), "admin", PASSWORD, 30)
    assert television.power() == 1
    assert television.volume(12) is True
    assert television.volume() == 12
    assert television.mute(1) is True
    assert (display.get("volume"), display.get("mute")) == ("12", "ON")


def test_each_login_works_and_shows_no_password(client, gateway, run, simulator):
    options = ["--password", PASSWORD]
    displays = simulator(*(f"{each}@tcp" for each in WITH_LOGIN), options=options).displays
    entries = {each.id: each.config | {"password": PASSWORD, "gap": "0ms"} for each in displays}
    running = gateway({"log_level": "debug", "displays": entries}, "--trace")
    for display in displays:
        assert client.wait_state(display.id, "input")
        assert client.set(display.id, "input", "HDMI 1")["status"] == "ok"
    client.wait_state("sharp-aquos", "standby_control", "LAN")
    report = run("report", "epson-escvp", config={"displays": entries})
    assert report.returncode == 0, report.stderr
    shown = running.log + report.stdout + "".join(seen.text for seen in client.received("#"))
    assert PASSWORD not in shown
    assert PASSWORD.encode().hex(" ").upper() not in shown


def test_a_wrong_or_missing_password_is_named(client, gateway, simulator):
    lines = [f"{each}@tcp" for each in WITH_LOGIN[:3]]
    displays = simulator(*lines, *lines, options=["--password", PASSWORD]).displays
    wrong = {each.id: each.config | {"password": "guess"} for each in displays[:3]}
    running = gateway({"displays": wrong | {each.id: each.config for each in displays[3:]}})
    for display in displays:
        complaint = "says that the" if display.id in wrong else "asks for a password"
        running.wait_log(f"{display.port} {complaint}")
        client.wait_offline(display.id)
        assert len(display.line.events("connect")) == 1


def test_a_login_applies_only_on_the_makers_own_port(run, simulator, workspace):
    own = simulator("epson-escvp@tcp").display
    server = simulator("epson-escvp@tcp", options=["--no-login"]).display

    def get_power(display, *words):
        return run(
            "get", "--port", display.port, "--model", "epson-escvp", *words, "power"
        ).stdout.split()

    assert get_power(server) == ["power", "ON"]
    move_own_port(workspace, own)
    assert get_power(own) == ["power", "ON"]
    move_own_port(workspace, server)
    assert get_power(server, "--login", "none") == ["power", "ON"]

    entry = {"model": "epson-escvp", "port": own.port, "password": PASSWORD}
    assert 'add "login: escvp"' in run("check", config={"displays": {"hall": entry}}).stderr


def test_a_television_that_never_asks_for_a_login_works(run, simulator):
    display = simulator("sharp-aquos@tcp", options=["--no-login"]).display
    done = run(
        "get", "--port", display.port, "--model", display.model, "--login", "prompts", "volume"
    )
    assert done.stdout.split() == ["volume", "30"], done.stderr


def test_a_serial_server_is_asked_for_sonys_even_parity(cleanup, gateway):
    server = cleanup.enter_context(socket.create_server(("127.0.0.1", 0)))
    port = f"rfc2217://127.0.0.1:{server.getsockname()[1]}"
    gateway({"displays": {"hall": {"model": "sony-adcp", "port": port}}})
    connection = cleanup.enter_context(server.accept()[0])
    connection.sendall(bytes([255, 253, 44]))
    heard = b""
    while bytes([255, 250, 44, 3, 3, 255, 240]) not in heard:
        more = connection.recv(4096)
        assert more, heard
        heard += more


@in_own_network
def test_a_scan_finds_each_family_on_its_own_port(run, simulator):
    ports = {
        name: f"tcp://127.0.7.{host}:{port}"
        for host, (name, port) in enumerate(OWN_PORTS.items(), 1)
    }
    playing = simulator(*(f"{name}@{port}" for name, port in ports.items()))
    done = run("scan", "127.0.7.0/28", "--telnet", "--timeout", "5s", config={}, timeout=60)
    found = list(yaml.safe_load(done.stdout)["displays"].values())

    # A scan of a range answers no prompt.
    for name in ("sharp-pn", "sharp-aquos"):
        assert f"{ports[name]} asks for a login" in done.stderr
        alone = run("scan", ports[name].rpartition(":")[0], "--timeout", "5s", timeout=60)
        found += yaml.safe_load(alone.stdout)["displays"].values()
    assert {entry["model"]: entry["port"] for entry in found} == ports
    assert not any("login" in entry for entry in found)
    assert playing.events("write") == []


@in_own_network
def test_a_locked_port_does_not_hide_the_same_hosts_pjlink(run, simulator, tmp_path):
    simulator("sony-adcp@tcp://127.0.7.1:53595", options=["--password", "another"])
    (tmp_path / "password").write_text(PASSWORD)
    words = ("scan", "tcp://127.0.7.1", "--json", "--timeout", "5s")

    def scan(*more):
        lines = map(json.loads, run(*words, *more, timeout=60).stdout.splitlines())
        return [(each["port"], each["needs_password"]) for each in lines if "port" in each]

    assert scan() == [("tcp://127.0.7.1:53595", True)]
    simulator("pjlink@tcp://127.0.7.1:4352", options=["--password", PASSWORD])
    assert scan() == [("tcp://127.0.7.1:53595", True)]
    assert scan("--password-file", tmp_path / "password") == [("tcp://127.0.7.1:4352", False)]


def test_a_welcome_after_the_login_does_not_put_the_replies_out_of_step(client, gateway, scripted):
    script = {
        b"admin\r": b"\r\nPassword:",
        b"\r": b"\r\nOK\r\nWelcome\r\n",
        b"POWR????\r": b"1\r\n",
        b"VOLM????\r": b"17\r\n",
    }
    display = scripted(script, "tcp", otherwise=b"ERR\r\n", greeting=b"Login:")
    entry = {"model": "sharp-pn", "port": display.port, "login": "prompts", "username": "admin"}
    entry |= {"hang_up": True, "gap": "0ms"}
    running = gateway({"poll": {"status": "1h"}, "displays": {"tv": entry}}, "--trace")
    client.wait_state("tv", "volume", "17")
    wait_until(lambda: not display.is_connected, "the gateway to hang up")

    display.answer(b"VOLM????\r", b"18\r\n")
    client.get("tv", "volume")
    client.wait_state("tv", "volume", "18")
    assert set(re.findall(r"(?:volume|input)=\w+", running.log)) == {"volume=17", "volume=18"}


def test_a_scan_for_text_finds_each_family_on_a_serial_line(run, simulator):
    displays = simulator(*TEXT_PROFILES, faults="strict-baud").displays

    def scan(display):
        return run("scan", display.port, "--wire", "text", "--timeout", "500ms", timeout=90)

    with ThreadPoolExecutor(len(displays)) as pool:
        scans = list(pool.map(scan, displays))
    for display, done in zip(displays, scans, strict=True):
        assert done.returncode == 0, done.stderr
        assert list(yaml.safe_load(done.stdout)["displays"].values()) == [display.config]
        assert display.writes() == []


def test_a_backup_is_restored(run, simulator, tmp_path):
    display = simulator("sony-adcp").display
    target = ("--port", display.port, "--model", "VPL-VW295ES")
    (tmp_path / "backup.json").write_text(run("backup", *target).stdout)
    display.set("contrast", 5)
    display.set("picture_mode", "Game")
    done = run("restore", *target, tmp_path / "backup.json")
    assert done.returncode == 0, done.stderr
    assert (display.get("contrast"), display.get("picture_mode")) == ("88", "Reference")


def test_an_epson_that_rounds_shows_what_it_holds(client, gateway, scripted):
    def round_down():
        display.answer(b"VOL?\r", b"VOL=89\r:")
        return b"IMEVENT=0001 03 00000002 00000000 T1 F1\r::"

    script = {b"PWR?\r": b"PWR=01\r:", b"VOL?\r": b"VOL=0\r:", b"VOL 100\r": round_down}
    display = scripted(script, otherwise=b"ERR\r:")
    gateway({"displays": {"hall": {"model": "epson-escvp", "port": display.port}}})
    client.wait_state("hall", "volume", "0")
    assert client.set("hall", "volume", "100")["status"] == "ok"
    client.wait_state("hall", "volume", "89")
    assert display.count(b"VOL 100\r") == 1
