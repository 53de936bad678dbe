"""display2mqtt-sim by itself, against literal bytes from the manuals."""

import os
import select
import socket
import subprocess
import termios
import time
from pathlib import Path

import pytest
from harness import PROFILES, SIMULATOR, TIMEOUT, wait_until

READ_POWER = "A6 01 00 00 00 03 01 19 BC"
POWER_IS_ON = "21 01 00 00 04 01 19 02 3E"
POWER_IS_OFF = "21 01 00 00 04 01 19 01 3D"
SWITCH_ON = "A6 01 00 00 00 04 01 18 02 B8"
READ_VOLUME = "A6 01 00 00 00 03 01 45 E0"
VOLUME_IS_77 = "21 01 00 00 05 01 45 4D 14 38"
DONE = "21 01 00 00 04 01 00 00 25"
REFUSED = "21 01 00 00 04 01 00 03 26"
SET_VOLUMES = "A6 01 00 00 00 05 01 44 4D 4D E7"
SELECT_HDMI_2 = "A6 01 00 00 00 07 01 AC 06 00 00 00 0B"
READ_SECOND_POWER = "A6 02 00 00 00 03 01 19 BF"
SECOND_POWER_IS_ON = "21 02 00 00 04 01 19 02 3D"


class Cable:
    """The far end of a simulated line. Frames are bytes, or texts of hex digits."""

    def __init__(self, port):
        if port.startswith("tcp://"):
            host, _, number = port.removeprefix("tcp://").rpartition(":")
            self.descriptor = socket.create_connection((host, int(number))).detach()
        else:
            self.descriptor = os.open(port, os.O_RDWR | os.O_NOCTTY)

    def send(self, *frames):
        os.write(self.descriptor, b"".join(map(to_bytes, frames)))

    def receive(self, length):
        received = b""
        while len(received) < length:
            assert select.select([self.descriptor], [], [], TIMEOUT)[0], f"only {received} came"
            if not (more := os.read(self.descriptor, length - len(received))):
                break
            received += more
        return received

    def expect(self, *frames):
        expected = b"".join(map(to_bytes, frames))
        assert self.receive(len(expected)) == expected

    def exchange(self, request, reply):
        self.send(request)
        self.expect(reply)

    def expect_no_reply_to(self, request):
        """The display at address 2 answers at once, so its reply would come second."""
        self.send(request, READ_SECOND_POWER)
        self.expect(SECOND_POWER_IS_ON)


def to_bytes(frame):
    return bytes.fromhex(frame) if isinstance(frame, str) else frame


@pytest.fixture
def connect(cleanup):
    def make(display):
        cable = Cable(display.port)
        cleanup.callback(os.close, cable.descriptor)
        return cable

    return make


def run_simulator(*words, stdin="quit\n"):
    return subprocess.run(
        [SIMULATOR, *words], input=stdin, capture_output=True, text=True, timeout=60, check=False
    )


@pytest.mark.parametrize("port", ["", "@tcp://127.0.0.1:0"])
def test_each_wire_format_answers_as_its_manual_prints(simulator, connect, port):
    lines = [profile + port for profile in ("neovo-pd", "benq-rm03a", "gpo-nex")]
    neovo, benq, nex = map(connect, simulator(*lines).displays)
    neovo.exchange(READ_VOLUME, VOLUME_IS_77)
    benq.exchange(b"801s$076\r", b"401+\r")
    benq.exchange(b"801s$176\r", b"401-\r")
    benq.exchange(b"801gb000\r", b"801rb076\r")
    nex.exchange(b"\x0f001AMAW0700\r", b"\x0f001AMA#0700\r")


def test_the_printed_configuration_is_accepted(simulator, run):
    played = simulator(*PROFILES, "PD-65Q:3-4+neovo-qx@tcp", wake=True, options=["--baud", 19200])
    assert [display.address for display in played.lines[-1].displays] == [3, 4, 1]
    assert run("check", config=played.config).returncode == 0


def test_a_broadcast_reaches_every_display_and_none_answers(simulator, connect):
    played = simulator("neovo-pd:1-2+neovo-nsd:3")
    connect(played.display).expect_no_reply_to("A6 00 00 00 00 05 01 44 0B 0C E1")
    assert [display.get("volume") for display in played.displays] == ["11"] * 3


def test_a_nex_tells_and_changes_its_address(simulator, connect):
    cable = connect(simulator("gpo-nex:7").display)
    cable.send(b"\x0fFFFSIDR0000\r", b"\x0fFFFSIDW0120\r", b"\x0f007PWSR0000\r\x0f012PWSR0000\r")
    replies = [cable.receive(13)[1:11] for _ in range(3)]
    assert replies == [b"007SID#007", b"012SID#012", b"012PWS#-ON"]


def test_a_reply_never_comes_before_the_wire_could_bring_it(simulator, connect):
    display = simulator("neovo-pd", pacing=True).display
    cable = connect(display)
    started = time.monotonic()
    cable.exchange(READ_VOLUME, VOLUME_IS_77)
    assert time.monotonic() - started >= (9 + 10) * 10 / 9600 + 0.010


def test_a_late_display_answers_in_order(simulator, connect):
    display = simulator("neovo-pd").display
    display.fault("late", "50ms", "1x")
    cable = connect(display)
    started = time.monotonic()
    cable.send(READ_VOLUME, READ_POWER)
    cable.expect(VOLUME_IS_77, POWER_IS_ON)
    assert time.monotonic() - started >= 0.050


@pytest.mark.parametrize(
    ("fault", "frames"),
    [
        ("echo", [READ_VOLUME, VOLUME_IS_77]),
        ("early-ack", [DONE, VOLUME_IS_77]),
        ("neighbour", ["21 02 00 00 05 01 45 4E 15 39", VOLUME_IS_77]),
        ("refuse", [REFUSED]),
        ("short", ["21 01 00 00 04 01 45 4D 2D"]),
        ("foreign=volume", ["21 01 00 00 05 01 45 EE 14 9B"]),
        ("split", [VOLUME_IS_77]),
    ],
)
def test_a_fault_changes_the_bytes(simulator, connect, fault, frames):
    cable = connect(simulator("neovo-pd", faults=fault).display)
    cable.send(READ_VOLUME)
    cable.expect(*frames)


@pytest.mark.parametrize("fault", ["noise", "false-header", "join", "cut", "corrupt", "unasked"])
def test_a_random_fault_changes_the_bytes(simulator, connect, fault):
    display = simulator("neovo-pd", faults=fault).display
    connect(display).send(READ_VOLUME)
    wait_until(lambda: display.events("reply"), "the reply")
    sent = [event.frame for event in display.events() if event.kind in ("stray", "reply")]
    assert sent != [to_bytes(VOLUME_IS_77)]


def test_a_flood_brings_bytes_unasked(simulator, connect):
    cable = connect(simulator("gpo-nex", faults="flood").display)
    assert b"\x0f002" in cable.receive(10000)


def test_a_seed_repeats_the_faults(simulator, connect):
    def noise(seed):
        cable = connect(simulator("neovo-pd", faults="noise", options=["--seed", seed]).display)
        cable.send(*[READ_POWER] * 8)
        return cable.receive(80)

    assert noise(5) == noise(5) != noise(6)


def test_a_display_in_silent_standby_hears_only_power_on(simulator, connect):
    display = simulator("neovo-pd:1-2", faults="silent-standby").display
    display.set("power", "OFF")
    cable = connect(display)
    cable.expect_no_reply_to(READ_POWER)
    cable.exchange(SWITCH_ON, DONE)
    cable.exchange(READ_POWER, POWER_IS_ON)


def test_a_booting_display_hears_nothing(simulator, connect):
    display = simulator("neovo-pd:1-2", faults="boot=1h").display
    display.set("power", "OFF")
    cable = connect(display)
    cable.exchange(READ_POWER, POWER_IS_OFF)
    cable.exchange(SWITCH_ON, DONE)
    cable.expect_no_reply_to(READ_POWER)


def test_a_slow_display_reports_the_old_value_after_acknowledging(simulator, connect):
    cable = connect(simulator("neovo-pd", faults="slow=1h").display)
    cable.exchange(SET_VOLUMES, DONE)
    cable.exchange(READ_VOLUME, VOLUME_IS_77)


def test_a_write_overtakes_a_slow_change_of_input(simulator, connect):
    display = simulator("neovo-pd", faults="slow=10ms,slow-input=200ms").display
    connect(display).send(SELECT_HDMI_2, SET_VOLUMES)
    display.wait_value("input", "HDMI 2")
    assert display.changes() == [("audio_out_volume", "77"), ("input", "HDMI 2")]


def test_picture_values_are_kept_for_each_input(simulator):
    display = simulator("neovo-pd", faults="per-input").display
    display.set("brightness", 11)
    display.set("volume", 12)
    display.set("input", "HDMI 2")
    assert (display.get("brightness"), display.get("volume")) == ("80", "12")
    display.set("input", "DVI-D")
    assert display.get("brightness") == "11"


@pytest.mark.parametrize(
    ("fault", "reply"), [("refuse-standby", REFUSED), ("ignore-standby", DONE)]
)
def test_in_standby_only_power_is_obeyed(simulator, connect, fault, reply):
    display = simulator("neovo-pd", faults=fault).display
    display.set("power", "OFF")
    cable = connect(display)
    cable.exchange(SET_VOLUMES, reply)
    cable.exchange(READ_POWER, POWER_IS_OFF)
    cable.exchange(SWITCH_ON, DONE)
    cable.exchange(READ_VOLUME, VOLUME_IS_77)


def test_a_display_wakes_without_acknowledging_and_refuses_a_second_on(simulator, connect):
    display = simulator("neovo-pd:1-2", faults="silent-wake,refuse-repeat").display
    display.set("power", "OFF")
    cable = connect(display)
    cable.expect_no_reply_to(SWITCH_ON)
    cable.exchange(SWITCH_ON, REFUSED)
    cable.exchange(READ_POWER, POWER_IS_ON)


def test_strict_baud_hears_only_the_lines_own_rate(simulator, connect):
    display = simulator("neovo-pd", faults="strict-baud").display
    cable = connect(display)

    def set_speed(speed):
        mode = termios.tcgetattr(cable.descriptor)
        mode[4:6] = speed, speed
        termios.tcsetattr(cable.descriptor, termios.TCSANOW, mode)

    def count_reads():
        return int(Path(f"/proc/{display.simulator.pid}/io").read_text().split()[1])

    set_speed(termios.B115200)
    before = count_reads()
    cable.send(READ_VOLUME)
    wait_until(lambda: count_reads() > before, "the simulator to take the request")
    display.get("power")
    set_speed(termios.B9600)
    cable.exchange(READ_POWER, POWER_IS_ON)


def test_sensors_drift_and_clocks_run(simulator):
    display = simulator("neovo-qx", drift=True).display
    display.set("clock", "2027-12-31 23:59:00")
    display.set("temperature", 40)
    nex = simulator("gpo-nex").display
    nex.set("clock_time", "23:59:59")
    wait_until(lambda: nex.get("clock_time").startswith("00:00:"), "midnight")
    assert wait_until(lambda: {display.get("temperature")} - {"40"}) <= {"39", "41"}
    assert display.get("clock").startswith("2027-12-31 23:59:")


def test_it_plays_a_users_profile(simulator, workspace):
    (workspace.profile_dir / "mine.yaml").write_text("extends: neovo-pd\nmodels: [M-1]\n")
    assert simulator("m-1").display.model == "mine"


def test_a_link_is_taken_over_only_from_a_dead_simulator(simulator, tmp_path):
    line = f"neovo-pd@{tmp_path}/link"
    first = simulator(line)
    refused = run_simulator(line)
    assert refused.returncode == 1
    assert "exists" in refused.stderr
    first.kill()
    simulator(line).stop()
    assert not (tmp_path / "link").is_symlink()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["neovo-pf"], "neovo-pd"),
        (["neovo-pd+gpo-nex"], "different wire formats"),
        (["neovo-pd:1-3,2"], "address 2 is given twice"),
        (["benq-rm03a:99"], "from 1 to 98"),
        (["neovo-pd:3-1"], "rising ranges"),
        (["neovo-pd@tcp://127.0.0.1:70000"], "from 0 to 65535"),
        (["neovo-pd@tcp", "--fault", "nois"], 'did you mean "noise"'),
        (["neovo-pd@tcp", "--fault", "lose=200%"], "a share (10%)"),
    ],
)
def test_a_wrong_command_line_is_explained(words, message):
    done = run_simulator(*words)
    assert done.returncode == 2
    assert message in done.stderr


def test_a_wrong_control_command_gets_one_error_and_changes_nothing():
    wrong = ["gte 1 volume", "get 9 volume", "get 1 volme", "set 1 volume 140", "set 1", "x" * 999]
    done = run_simulator("neovo-pd@tcp", stdin="\n".join([*wrong, "get 1 volume", "quit"]))
    answers = done.stdout.partition("# Ready")[2].splitlines()[1:]
    assert [answer.split()[0] for answer in answers[:-2]] == ["error"] * len(wrong)
    assert answers[-2:] == ["ok 77", "ok"]
    assert done.returncode == 0


def test_list_shows_the_faults_and_help_the_commands():
    done = run_simulator("neovo-qx:1-2@tcp", stdin="fault 1.2 lose 10%\nlist\nhelp\nquit\n")
    assert "  1.1 neovo-qx-1-1\n  1.2 neovo-qx-1-2 lose\nok\n" in done.stdout
    assert "fault TARGET FAULT [DETAIL...]" in done.stdout


def test_the_list_of_faults_gives_scope_default_time_and_effect():
    rows = [" ".join(row.split()) for row in run_simulator("--list-faults").stdout.splitlines()]
    assert "noise reply up to eight stray bytes come before the reply" in rows
    assert "slow reply 150ms a write is acknowledged at once and obeyed later" in rows
    assert "per-input display it keeps picture values for each input" in rows
    assert "idle-drop line 10s idle TCP connections are closed" in rows
