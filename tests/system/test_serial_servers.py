"""Displays behind the real ser2net, and behind servers that misbehave."""

import socket
import threading

import pytest
from harness import TIMEOUT, free_port
from harness.ser2net import Ser2net


@pytest.fixture
def ser2net(tmp_path, cleanup):
    def start(device, mode="raw", **options):
        started = Ser2net(tmp_path, device, mode, **options)
        cleanup.callback(started.kill)
        return started

    return start


def behind(display, port, **more):
    return {"displays": {"lobby": display.config | {"port": port, **more}}}


@pytest.mark.parametrize(
    ("mode", "scheme"),
    [
        ("raw", "socket"),
        ("telnet", "tcp"),
        ("telnet", "rfc2217"),
        ("rfc2217", "tcp"),
        ("rfc2217", "rfc2217"),
    ],
)
def test_frames_that_hold_ff_pass_both_ways(simulator, ser2net, gateway, client, mode, scheme):
    display = simulator("neovo-qx").display
    server = ser2net(display.port, mode, options={"banner": '"ser2net port \\\\p\\\\r\\\\n"'})
    running = gateway(behind(display, server.url(scheme)))
    client.wait_online("lobby")

    # 25 gives the write the checksum FF. 13 and 0 are the bytes that telnet's text mode alters.
    for volume in (25, 13, 0):
        assert client.set("lobby", "volume", volume)["status"] == "ok"
        assert display.get("volume") == str(volume)
    assert any(0xFF in event.frame for event in display.events("write"))
    if (mode, scheme) == ("telnet", "rfc2217"):
        assert "did not confirm 9600 baud" in running.log


def test_a_doubled_ff_from_the_server_is_one_byte(scripted, ser2net, run):
    """Address 192 gives the power report the checksum FF, and 66 does so to the read."""
    for address, read, report in (
        (192, "A6 C0 00 00 00 03 01 19 7D", "21 C0 00 00 04 01 19 02 FF"),
        (66, "A6 42 00 00 00 03 01 19 FF", "21 42 00 00 04 01 19 02 7D"),
    ):
        port = ser2net(scripted({read: report}).port, "telnet").url()
        done = run(
            "get", "power", "--port", port, "--model", "neovo-pd", "--address", address, "--trace"
        )
        assert (done.returncode, done.stdout.split()[-1]) == (0, "ON")


def test_rfc2217_sets_the_baud_rate(simulator, ser2net, gateway, client):
    display = simulator("neovo-qx", faults="strict-baud", options=["--baud", 38400]).display
    gateway(behind(display, ser2net(display.port, "rfc2217").url("rfc2217"), baud=38400))
    client.wait_online("lobby")
    assert client.set("lobby", "volume", 31)["status"] == "ok"


def test_rfc2217_to_a_raw_server_says_what_to_write(scripted, ser2net, run):
    server = ser2net(scripted({}).port)
    done = run("get", "power", "--port", server.url("rfc2217"), "--model", "neovo-qx")
    assert done.returncode == 1
    assert f"or write {server.url()}" in done.stderr


@pytest.mark.parametrize(("mode", "scheme"), [("raw", "tcp"), ("rfc2217", "rfc2217")])
def test_a_server_without_its_device_is_quoted(ser2net, gateway, tmp_path, mode, scheme):
    port = ser2net(tmp_path / "missing", mode).url(scheme)
    running = gateway({"displays": {"lobby": {"model": "neovo-qx", "port": port}}})
    running.wait_log('hung up after saying "Device open failure: ')
    assert "check the cable" not in running.log


def test_scan_quotes_a_server_without_its_device_once(ser2net, run, tmp_path):
    done = run("scan", ser2net(tmp_path / "missing").url())
    assert done.returncode == 1
    assert done.stderr.count('hung up after saying "Device open failure: ') == 1


def test_a_server_that_is_taken_is_quoted_and_used_once_free(simulator, ser2net, gateway, client):
    display = simulator("neovo-qx").display
    server = ser2net(display.port)
    with socket.create_connection(("127.0.0.1", server.number)):
        running = gateway(behind(display, server.url()))
        running.wait_log('hung up after saying "Port already in use"')
    client.wait_online("lobby")
    assert running.log.count("hung up") == 1


def test_what_a_server_says_is_cleaned(run, cleanup):
    server = cleanup.enter_context(socket.create_server(("127.0.0.1", free_port())))
    server.settimeout(TIMEOUT)

    def turn_away_twice():
        for _ in range(2):
            with server.accept()[0] as connection:
                connection.sendall(b"Welcome\r\n\x1b[31mNo such\0 device \xfe\r\n")

    thread = threading.Thread(target=turn_away_twice)
    thread.start()
    port = f"tcp://127.0.0.1:{server.getsockname()[1]}"
    done = run("get", "power", "--port", port, "--model", "neovo-qx")
    thread.join()
    assert 'hung up after saying "?[31mNo such? device ?"' in done.stderr


def test_a_baud_rate_that_has_no_effect_draws_a_warning(run):
    def check(port):
        entry = {"model": "neovo-qx", "port": port, "baud": 19200}
        done = run("check", config={"displays": {"lobby": entry}})
        assert done.returncode == 0
        return done.stderr

    assert '"baud" has no effect on a tcp:// port' in check("tcp://127.0.0.1:4001")
    assert check("rfc2217://127.0.0.1:4001") == ""


def test_scan_finds_the_baud_rate_through_rfc2217(simulator, ser2net, run):
    display = simulator("gpo-nex", faults="strict-baud", options=["--baud", 115200]).display
    port = ser2net(display.port, "rfc2217").url("rfc2217")
    done = run("scan", port, "--wire", "nex", "--addresses", 1, "--timeout", "1s")
    assert f"port: {port}\n    address: 1\n    baud: 115200\n" in done.stdout


def test_a_second_client_spoils_nothing_and_is_logged_once(simulator, ser2net, gateway, client):
    """A schedule's report does not name its slot, and every client gets every reply."""
    read_slot_1 = bytes.fromhex("A6 01 00 00 00 04 01 5B 01 F8")
    display = simulator("neovo-pd").display
    display.set("schedule_1_start", "06:30:00")
    display.set("schedule_3_start", "09:15:00")
    server = ser2net(display.port, options={"max-connections": 2})
    running = gateway(behind(display, server.url()))
    client.wait_state("lobby", "schedule_3_start", "09:15:00")

    with socket.create_connection(("127.0.0.1", server.number)) as other:
        for value in ("ON", "OFF", "ON"):
            # Held back, so that slot 1's report arrives while the gateway waits for slot 3's.
            display.fault("late", "500ms", "1x", "schedule_1_start")
            since = display.mark()
            other.sendall(read_slot_1)
            display.wait_reads("schedule_1_start", since=since)
            result = client.set("lobby", "schedule_3_enabled", value)
            assert result["status"] != "ok" or display.get("schedule_3_enabled") == value
            assert display.get("schedule_3_start") == "09:15:00"
        running.wait_log("someone else")
    assert set(client.states("lobby", "schedule_3_start")) == {"09:15:00"}
    assert running.log.count("someone else") == 1


def test_late_replies_are_named_with_a_timeout_that_would_do(simulator, ser2net, gateway):
    display = simulator("neovo-pd", faults="late=600ms").display
    running = gateway(behind(display, ser2net(display.port).url(), timeout="400ms"))
    running.wait_log(r'replies come late.*set "timeout: \d+s"')
