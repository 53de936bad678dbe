"""The gateway on the real libserialport, with ptys that a shim dresses up as USB adapters."""

import fcntl
import os
import termios
import time
from pathlib import Path

import pytest
from harness import TIMEOUT, wait_until
from harness.shims import Adapters

READ_POWER = "A6 01 00 00 00 03 01 19 BC"
POWER_ON = "21 01 00 00 04 01 19 02 3E"
REFUSAL = "21 01 00 00 04 01 00 03 26"


@pytest.fixture
def adapters(tmp_path):
    return Adapters(tmp_path)


@pytest.fixture
def start(gateway, adapters):
    def start(**more):
        display = {"model": "neovo-pd", "port": adapters.STABLE_NAME, **more}
        return gateway({"displays": {"lobby": display}, "poll": {"status": 0.2}}, env=adapters.env)

    return start


@pytest.fixture
def terminal(cleanup):
    """Opens a pty as another program would."""

    def open_terminal(path):
        descriptor = os.open(path, os.O_RDWR | os.O_NOCTTY)
        cleanup.callback(os.close, descriptor)
        return descriptor

    return open_terminal


def descriptors_on(process, pty):
    links = Path(f"/proc/{process.pid}/fd").iterdir()
    return [link.name for link in links if os.path.realpath(link) == os.path.realpath(pty)]


def test_the_adapter_is_set_to_its_rate_8n1_raw_without_flow_control(
    simulator, adapters, start, client, terminal
):
    display = simulator("neovo-pd").display
    pty = terminal(display.port)
    settings = termios.tcgetattr(pty)
    settings[0] |= termios.IXON | termios.IXOFF | termios.ICRNL
    settings[1] |= termios.OPOST
    settings[2] |= termios.CSTOPB | termios.CRTSCTS
    settings[3] |= termios.ICANON | termios.ISIG
    termios.tcsetattr(pty, termios.TCSANOW, settings)
    adapters.plug(display.port)

    running = start(baud=19200)
    client.wait_online("lobby")
    inputs, outputs, control, local, _, speed, _ = termios.tcgetattr(pty)
    assert speed == termios.B19200
    assert [event for event in adapters.events if "framing" in event][-1] == "framing 8N"
    assert not control & (termios.CSTOPB | termios.CRTSCTS)
    assert not inputs & (termios.IXON | termios.IXOFF | termios.ICRNL)
    assert not outputs & termios.OPOST
    assert not local & (termios.ICANON | termios.ISIG | termios.ECHO)

    for volume in (0x0A, 0x0D, 0x11, 0x13):
        assert client.set("lobby", "volume", volume)["status"] == "ok"
        assert client.get("lobby", "volume") == display.get("volume") == str(volume)

    (descriptor,) = descriptors_on(running, display.port)
    flags = Path(f"/proc/{running.pid}/fdinfo/{descriptor}").read_text().split()[3]
    assert int(flags, 8) & os.O_CLOEXEC
    with pytest.raises(BlockingIOError):
        fcntl.flock(pty, fcntl.LOCK_EX | fcntl.LOCK_NB)


def test_an_adapter_that_is_missing_at_start_is_taken_when_it_comes(
    simulator, adapters, start, client
):
    start().wait_log(f"{adapters.STABLE_NAME} does not exist; plug the adapter in")
    adapters.plug(simulator("neovo-pd").display.port)
    client.wait_online("lobby")


def test_an_unplugged_adapter_is_followed_to_its_new_number(simulator, adapters, start, client):
    before, after = simulator("neovo-pd", "neovo-pd").displays
    after.set("volume", 12)
    node = adapters.plug(before.port, 900)
    running = start()
    client.wait_online("lobby")

    adapters.unplug(node)
    before.line.fault("unplugged")
    running.wait_log(f"{adapters.STABLE_NAME} was unplugged")

    adapters.plug(after.port, 901)
    client.wait_state("lobby", "volume", 12)
    assert "open /dev/ttyUSB901" in adapters.events


def test_an_adapter_that_goes_silent_is_opened_again(scripted, adapters, start, client):
    display = scripted({READ_POWER: POWER_ON}, otherwise=REFUSAL)
    adapters.plug(display.port)
    running = start(timeout="100ms")
    client.wait_state("lobby", "power", "ON")

    stuck_at = adapters.opens
    power_off = "21 01 00 00 04 01 19 01 3D"
    display.answer(READ_POWER, lambda: power_off if adapters.opens > stuck_at else None)
    client.wait_state("lobby", "power", "OFF", timeout=2 * TIMEOUT)
    assert len(descriptors_on(running, display.port)) == 1


def test_a_port_that_another_program_holds_is_left_alone_until_it_is_free(
    simulator, adapters, start, client, terminal
):
    display = simulator("neovo-pd").display
    holder = terminal(display.port)
    fcntl.flock(holder, fcntl.LOCK_EX)
    adapters.plug(display.port)
    running = start()
    running.wait_log("is held by another program.*fuser")
    wait_until(lambda: adapters.opens >= 4, "four attempts")
    assert not any("framing" in event for event in adapters.events)
    assert display.line.events("request") == []

    fcntl.flock(holder, fcntl.LOCK_UN)
    client.wait_online("lobby")
    assert len(descriptors_on(running, display.port)) == 1


def test_a_port_without_permission_is_explained_once_and_tried_ever_less_often(
    simulator, adapters, start, client
):
    adapters.plug(simulator("neovo-pd").display.port)
    adapters.deny()
    started = time.monotonic()
    running = start()
    running.wait_log("no permission to open it.*dialout")
    wait_until(lambda: adapters.opens >= 5, "five attempts")
    assert time.monotonic() - started > 1
    assert running.log.count("no permission") == 1

    adapters.allow()
    client.wait_online("lobby")


@pytest.fixture
def start_beside_another(gateway, adapters, simulator):
    """Gives the gateway and the display on the adapter, "lobby". The other is "hall"."""

    def start():
        lobby, hall = simulator("neovo-pd", "neovo-pd").displays
        adapters.plug(lobby.port)
        on_adapter = {"model": "neovo-pd", "port": adapters.STABLE_NAME}
        displays = {"lobby": on_adapter, "hall": hall.config}
        return gateway({"displays": displays}, env=adapters.env), lobby

    return start


def test_an_adapter_that_hangs_in_opening_delays_neither_another_line_nor_the_exit(
    adapters, start_beside_another, client
):
    adapters.jam()
    running, _ = start_beside_another()
    client.wait_online("hall")
    assert client.set("hall", "volume", 31)["status"] == "ok"
    running.wait_log("is stuck and does not open; unplug the adapter")
    client.wait_offline("lobby")
    running.stop()
    assert adapters.events.count("stuck") == 1


def test_an_adapter_that_hangs_in_closing_delays_no_other_line_and_is_opened_afterwards(
    adapters, start_beside_another, simulator, client
):
    _, lobby = start_beside_another()
    client.wait_online("lobby")
    adapters.jam()
    adapters.unplug("/dev/ttyUSB900")
    lobby.line.fault("unplugged")
    wait_until(lambda: "stuck" in adapters.events, "the closing to hang")
    assert client.set("hall", "volume", 31)["status"] == "ok"

    replacement = simulator("neovo-pd").display
    replacement.set("volume", 12)
    adapters.plug(replacement.port, 901)
    adapters.free()
    client.wait_state("lobby", "volume", 12)


@pytest.mark.parametrize("is_root", [False, True])
def test_a_login_console_is_named_with_its_cure(simulator, adapters, start, is_root):
    adapters.plug(simulator("neovo-pd").display.port)
    adapters.start_console()
    if not is_root:
        adapters.deny()
    running = start()
    running.wait_log("a login console probably runs on it.*serial-getty@ttyUSB900")
    assert "dialout" not in running.log


def test_a_device_that_sysfs_does_not_name_works(simulator, adapters, start, client, terminal):
    display = simulator("neovo-pd").display
    adapters.hide_from_sysfs(adapters.plug(display.port))
    start(baud=19200)
    client.wait_online("lobby")
    assert client.set("lobby", "volume", 0x0D)["status"] == "ok"
    assert termios.tcgetattr(terminal(display.port))[5] == termios.B19200
    assert [event for event in adapters.events if "framing" in event][-1] == "framing 8N"
