"""Sony's two protocols against frames that other clients saw.

The IP frames are from museumsvictoria/nodel-recipes and PepperDash/epi-sony-bravia on GitHub. The
notices, addresses and serial replies are rebuilt from results in futomi's node-bravia clients."""

import json

import pytest
from harness import wait_until

IP_READS = {
    b"*SEPOWR################\n": b"*SAPOWR0000000000000001\n",
    b"*SEINPT################\n": b"*SAINPT0000000100000001\n",
    b"*SEVOLU################\n": b"*SNVOLU0000000000000000\n*SAVOLU0000000000000020\n",
    b"*SEAMUT################\n": b"*SAAMUT0000000000000000\n",
    b"*SEPMUT################\n": b"*SAPMUT0000000000000000\n",
    b"*SEMADReth0############\n": b"*SAMADR020000AABBCC####\n",
    b"*SEBADReth0############\n": b"*SABADR192.0.2.255#####\n",
}
LISTEN = {"serial_standby": "ON"}
SERIAL_READS = {"83 00 00 FF FF 81": "70 00 02 01 73", "83 00 05 FF FF 86": "70 00 03 01 14 88"}


@pytest.fixture
def play(client, scripted, gateway):
    def start(model, script, **options):
        display = scripted(script, **options)
        entry = {"model": model, "port": display.port, "timeout": "10s", "gap": "0ms"}
        gateway({"poll": {"status": "1h", "settings": "1h"}, "displays": {"tv": entry}})
        client.wait_state("tv", "power", "ON")
        return display

    return start


def test_ip_reports_are_read_and_a_notice_answers_no_request(client, play):
    play("sony-bravia-ip", IP_READS, transport="tcp")
    client.wait_state("tv", "input", "HDMI 1")
    client.wait_state("tv", "mac_address", "02:00:00:aa:bb:cc")
    client.wait_state("tv", "broadcast_address", "192.0.2.255")
    client.wait_state("tv", "volume", 20)


def test_an_ip_acknowledgement_is_not_a_report_of_zero(client, play):
    display = play("sony-bravia-ip", IP_READS, transport="tcp")

    def obey():
        display.answer(b"*SEVOLU################\n", b"*SAVOLU0000000000000029\n")
        return b"*SAVOLU0000000000000000\n"

    client.wait_state("tv", "volume", 20)
    display.answer(b"*SCVOLU0000000000000029\n", obey)
    since = client.mark()
    assert client.set("tv", "volume", 29)["status"] == "ok"
    assert client.wait_message("display2mqtt/tv/volume/state", since=since).text == "29"


@pytest.mark.parametrize("refusal", [b"*SAINPTFFFFFFFFFFFFFFFF\n", b"*SAINPTNNNNNNNNNNNNNNNN\n"])
def test_both_ip_refusals_fail_the_command(client, play, refusal):
    play("sony-bravia-ip", IP_READS | {b"*SCINPT0000000100000002\n": refusal}, transport="tcp")
    assert client.set("tv", "input", "HDMI 2")["error"] == "refused"


def test_serial_frames_are_those_of_other_clients(client, play):
    writes = {"8C 00 01 02 01 90": "70 00 70", "8C 00 05 03 01 14 A9": "70 00 70"}
    display = play("sony-bravia-serial", SERIAL_READS | writes, otherwise="70 01 71")
    client.wait_state("tv", "volume", 20)
    client.wait_state("tv", "serial_standby", "ON")
    assert client.set("tv", "volume", 20)["status"] == "ok"
    assert [display.count(write) for write in writes] == [1, 1]


def test_the_notices_of_a_real_display_are_published(client, play):
    display = play("sony-bravia-ip", IP_READS, transport="tcp")
    client.wait_state("tv", "picture_mute", "OFF")
    display.answer(b"*SEVOLU################\n", b"*SAVOLU0000000000000000\n")
    display.answer(b"*SEAMUT################\n", b"*SAAMUT0000000000000001\n")
    since = client.mark()
    display.send(b"*SNVOLU0000000000000000\n")
    display.send(b"*SNAMUT0000000000000001\n")
    display.send(b"*SNPMUT0000000000000001\n")
    client.wait_state("tv", "mute", "ON")
    client.wait_state("tv", "picture_mute", "ON")
    assert client.get("tv", "volume") == "20"
    assert client.wait_message("display2mqtt/tv/volume/state", since=since).text == "20"


@pytest.fixture
def direct(workspace):
    """The words that reach a simulated display without a gateway, and without Sony's gap."""

    def words(display):
        profile = workspace.profile_dir / f"{display.model}.yaml"
        profile.write_text(f"extends: {display.model}\ngap: 0ms\ntimeout: 10s\n")
        return ["--port", display.port, "--model", display.model]

    return words


def test_a_tv_that_the_gateway_switched_off_can_be_switched_on(client, simulator, gateway):
    display = simulator("sony-bravia-serial", faults="deaf-standby").display
    display.set("serial_standby", "OFF")
    gateway({"displays": {"tv": display.config | {"timeout": "10s", "gap": "0ms"}}})
    client.wait_state("tv", "serial_standby", "ON")
    assert client.set("tv", "power", "OFF")["status"] == "ok"
    assert display.writes() == [LISTEN, {"power": "OFF"}]
    assert client.set("tv", "power", "ON")["status"] == "ok"
    assert display.get("power") == "ON"


def test_of_the_one_off_commands_only_power_off_sends_the_standby_command(run, simulator, direct):
    display = simulator("sony-bravia-serial").display
    for command, *words in (["get"], ["backup"], ["set", "volume", 9], ["set", "power", "OFF"]):
        assert run(command, *direct(display), *words).returncode == 0
    assert display.writes() == [{"volume": "9"}, LISTEN, {"power": "OFF"}]


def test_a_key_reaches_a_dozing_tv(run, simulator, direct):
    display = simulator("sony-bravia-serial", faults="doze").display
    assert run("set", *direct(display), "key", "Home").returncode == 0
    wait_until(lambda: display.events("reply"), "the simulator's log")
    assert display.events("reply")[0].frame.hex(" ") == "70 04 74"


@pytest.mark.parametrize("model", ["sony-bravia-ip@tcp", "sony-bravia-serial"])
def test_a_backup_makes_a_replacement_the_same(run, simulator, direct, model):
    old, new = simulator(model, model, faults="mute-zero").displays
    wanted = {"input": "HDMI 3", "volume": 0, "mute": "OFF"}
    new.set("mute", "ON")
    for name, value in wanted.items():
        old.set(name, value)
    backup = run("backup", *direct(old)).stdout
    assert json.loads(backup).items() >= wanted.items()
    assert run("restore", *direct(new), "-", stdin=backup).returncode == 0
    restored = json.loads(run("backup", *direct(new)).stdout)
    assert restored | {"_backup": None} == json.loads(backup) | {"_backup": None}


@pytest.mark.parametrize("model", ["sony-bravia-ip@tcp", "sony-bravia-serial"])
def test_get_does_not_give_a_muted_volume_as_zero(run, simulator, direct, model):
    display = simulator(model, faults="mute-zero").display
    display.set("mute", "ON")
    done = run("get", *direct(display), "volume", "mute", "--json")
    assert json.loads(done.stdout) == {"volume": None, "mute": 1}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("contrast: {zero_when_muted: true}", "for a readable number named volume"),
        ("contrast: {pause_after_on: 5s}", "is only for power"),
        ("contrast: {off_while_writing: true}", "is for a switch"),
        ("contrast: {before_standby: 5}", "for one writable switch"),
        ("speaker: {before_standby: ON}", "for one writable switch"),
        ("serial_standby: {before_standby: TOGGLE}", "takes ON or OFF"),
    ],
)
def test_a_misplaced_key_in_a_profile_is_explained(run, workspace, change, message):
    profile = f"extends: sony-bravia-serial\nchange: {{{change}}}\n"
    (workspace.profile_dir / "mine.yaml").write_text(profile)
    done = run("profiles", "mine")
    assert done.returncode != 0 and message in done.stderr


def test_a_trace_tells_a_notice_from_an_answer(run, scripted):
    display = scripted(IP_READS, transport="tcp")
    done = run("get", "--port", display.port, "--model", "sony-bravia-ip", "volume", "--trace")
    assert done.stdout.split() == ["volume", "20"]
    assert "a report that nobody asked for" in done.stderr


def test_silence_is_not_blamed_on_an_address(run, scripted):
    words = ["--port", scripted({}).port, "--model", "sony-bravia-serial", "--timeout", "20ms"]
    done = run("set", *words, "volume", 5)
    assert "no answer on " in done.stderr and "address" not in done.stderr


def test_a_step_starts_from_a_real_zero_and_not_from_a_muted_one(run, simulator, direct):
    display = simulator("sony-bravia-ip@tcp", faults="mute-zero").display
    display.set("mute", "ON")
    assert "send a number" in run("set", *direct(display), "volume", "UP").stderr
    display.set("volume", 0)
    assert run("set", *direct(display), "volume", "UP").returncode == 0
    assert display.writes() == [{"volume": "1"}]
