"""display2mqtt-bms as a Modbus TCP server, seen by mbpoll and pymodbus."""

import contextlib
import csv
import io
import re
import signal
import socket
import struct
import subprocess
import threading
from types import SimpleNamespace

import pytest
from harness import TIMEOUT, Process, free_port, wait_until
from harness.bms import BMS, NODE, Bms
from pymodbus.client import ModbusTcpClient

POLL = {"status": "200ms", "sensors": "200ms"}
QUALITY, PROBLEM, POWER, INPUT, VOLUME, TEMPERATURE = range(6)
OPERATING_HOURS, ENERGY, MUTE, BACKLIGHT, AUTOMATIC, RESULT = 8, 12, 16, 17, 18, 19
UNKNOWN, SIGNED_UNKNOWN = 0xFFFF, 0x8000
NOTHING_KNOWN = [0, *[UNKNOWN] * 4, SIGNED_UNKNOWN, *[UNKNOWN] * 58]
ILLEGAL_FUNCTION, ILLEGAL_ADDRESS, ILLEGAL_VALUE, NO_PATH, NO_TARGET = 1, 2, 3, 10, 11
READ_QUALITY = bytes.fromhex("0001 0000 0006 07 03 0000 0001")


class Master(ModbusTcpClient):
    def __init__(self, port):
        super().__init__("127.0.0.1", port=port, timeout=TIMEOUT, retries=0)

    def read(self, unit):
        return self.read_holding_registers(0, count=64, device_id=unit).registers

    def wait(self, unit, expected):
        """Wait for {register: value}, and return all registers as they were then."""

        def holds():
            registers = self.read(unit)
            return all(registers[at] == value for at, value in expected.items()) and registers

        return wait_until(holds, lambda: f"{expected} in {self.read(unit)[:20]}")

    def write(self, unit, address, *values):
        """Return the exception, or 0."""
        if len(values) == 1:
            return self.write_register(address, values[0], device_id=unit).exception_code
        return self.write_registers(address, list(values), device_id=unit).exception_code


@pytest.fixture
def start(gateway, client, cleanup):
    """start({id: entry}, groups=None, **keys of the section) runs the gateway and the program."""

    def run(displays, groups=None, **section):
        port = free_port()
        section["listen"] = f"127.0.0.1:{port}"
        config = {"poll": POLL, "displays": displays, "groups": groups, "modbus": section}
        running = gateway(config)
        client.wait_online()
        bms = Bms(running.config_path)
        cleanup.callback(bms.stop)
        master = Master(port)
        cleanup.callback(master.close)
        return SimpleNamespace(config=config, gateway=running, bms=bms, port=port, master=master)

    return run


@pytest.fixture
def connect(cleanup):
    def open_link(port, source="127.0.0.1"):
        link = socket.create_connection(("127.0.0.1", port), TIMEOUT, (source, 0))
        return cleanup.enter_context(link)

    return open_link


def receive(link, count):
    """Fewer bytes mean that the server has hung up."""
    data = b""
    with contextlib.suppress(ConnectionError):
        while len(data) < count and (more := link.recv(count - len(data))):
            data += more
    return data


def is_served(link):
    with contextlib.suppress(ConnectionError):
        link.sendall(READ_QUALITY)
    return len(receive(link, 11)) == 11


def mbpoll(port, *words, values=()):
    command = ["mbpoll", "-1", "-0", "-o", "10", "-p", port, *words, "127.0.0.1", *values]
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    found = re.findall(r"(?m)^\[\d+\]:\s+(-?\d+)", done.stdout)
    return done.stderr.strip() if done.returncode else list(map(int, found))


def test_mbpoll_reads_and_writes_two_makers_alike(simulator, start):
    displays = simulator("neovo-qx", "samsung-mdc@tcp").displays
    for display in displays:
        for setting, value in {"input": "VGA", "volume": 20, "temperature": 41}.items():
            display.set(setting, value)
        display.set("operating_hours", 60000)
    entries = {f"unit{n}": one.config | {"modbus_unit": n} for n, one in enumerate(displays, 1)}
    site = start(entries, write=True)

    for unit, display in enumerate(displays, 1):
        site.master.wait(unit, {TEMPERATURE: 410, OPERATING_HOURS + 1: 60000, VOLUME: 20})
        for table in ("3", "4"):
            assert mbpoll(site.port, "-a", unit, "-t", table, "-r", 0, "-c", 6) == [
                *(2, 0, 1, 401, 20, 410)
            ]
        assert mbpoll(site.port, "-a", unit, "-t", "4:int", "-B", "-r", OPERATING_HOURS) == [60000]
        assert mbpoll(site.port, "-a", unit, "-r", INPUT, values=[101, 35]) == []
        site.master.wait(unit, {INPUT: 101, VOLUME: 35, RESULT: 0})
        assert (display.get("input")[:4], display.get("volume")) == ("HDMI", "35")
    assert "Illegal data value" in mbpoll(site.port, "-a", 1, "-r", VOLUME, values=[101])
    assert "Gateway path unavailable" in mbpoll(site.port, "-a", 3, "-r", 0)


def test_a_repeat_sends_nothing_and_a_wrong_write_gets_its_exception(simulator, start, client):
    lobby, locked = simulator("neovo-qx:1-2").displays
    narrowed = {"exclude": ["mute"], "inputs": {"VGA": "Laptop", "HDMI": None}}
    displays = {
        "lobby": lobby.config | narrowed | {"modbus_unit": 7},
        "locked": locked.config | {"modbus_unit": 8, "read_only": True},
    }
    site = start(displays, {"all": {"displays": list(displays), "modbus_unit": 247}}, write=True)
    master = site.master
    master.wait(7, {QUALITY: 2, RESULT: UNKNOWN, MUTE: UNKNOWN})

    assert master.write(7, INPUT, 401, 30) == 0
    master.wait(7, {INPUT: 401, VOLUME: 30, RESULT: 0})
    lobby.set("volume", 5)
    master.wait(7, {VOLUME: 5})
    assert master.write(7, INPUT, 401, 30) == master.write(7, VOLUME, 30) == 0
    for address in (QUALITY, TEMPERATURE, MUTE, AUTOMATIC, RESULT, 63, 64):
        assert master.write(7, address, 1) == ILLEGAL_ADDRESS
    assert master.write(7, VOLUME, 9, 9) == master.write(8, VOLUME, 9) == ILLEGAL_ADDRESS
    for address, value in ((POWER, 2), (INPUT, 0), (INPUT, 201), (VOLUME, 101), (VOLUME, UNKNOWN)):
        assert master.write(7, address, value) == ILLEGAL_VALUE
    assert master.write(7, INPUT, 101, 999) == ILLEGAL_VALUE
    assert master.read_input_registers(60, count=5, device_id=7).exception_code == ILLEGAL_ADDRESS
    assert master.read_coils(0, device_id=7).exception_code == ILLEGAL_FUNCTION
    assert master.write(9, VOLUME, 9) == master.write(255, VOLUME, 9) == NO_PATH

    assert master.write(7, INPUT, 401, 31) == 0
    master.wait(7, {VOLUME: 31, RESULT: 0})
    assert lobby.writes() == [{"input": "VGA"}, {"volume": "30"}, {"volume": "31"}]
    assert len(client.received("display2mqtt/+/set")) == 2

    assert master.write(247, VOLUME, 12) == 0
    master.wait(247, {QUALITY: 2, POWER: 1, RESULT: 5})
    assert (lobby.get("volume"), locked.writes()) == ("12", [])


def test_a_write_overrides_keep_and_automatic_ends_that(simulator, start):
    lobby = simulator("neovo-qx").display
    rules = {"keep": {"volume": 15}, "watts": {"on": 140, "standby": 0.5}}
    displays = {"lobby": lobby.config | rules | {"modbus_unit": 7}}
    master = start(displays, {"all": {"displays": "lobby", "modbus_unit": 8}}, write=True).master
    master.wait(7, {VOLUME: 15, AUTOMATIC: 1, ENERGY: 0})

    assert master.write(7, VOLUME, 40) == 0
    master.wait(7, {VOLUME: 40, RESULT: 0})
    lobby.wait_reads("volume", 3)
    assert lobby.get("volume") == "40"

    assert master.write(8, AUTOMATIC, 0) == 0
    master.wait(8, {AUTOMATIC: 0, RESULT: 0})
    assert master.write(7, AUTOMATIC, 1) == 0
    master.wait(7, {VOLUME: 15, AUTOMATIC: 1, RESULT: 0})


def test_a_write_that_failed_may_be_repeated(simulator, start):
    lobby = simulator("neovo-qx").display
    master = start({"lobby": lobby.config | {"modbus_unit": 7}}, write=True).master
    master.wait(7, {QUALITY: 2})
    lobby.fault("refuse", "volume")
    assert master.write(7, VOLUME, 44) == 0
    master.wait(7, {RESULT: 6})
    lobby.fault("none")
    wait_until(lambda: master.write(7, VOLUME, 44) == 0 and lobby.get("volume") == "44", "a retry")


def test_no_old_value_outlives_the_display_the_broker_or_the_gateway(
    simulator, start, broker, client
):
    lobby = simulator("neovo-qx").display
    lobby.set("temperature", 41)
    site = start({"lobby": lobby.config | {"modbus_unit": 7, "timeout": "100ms"}}, write=True)
    master = site.master
    master.wait(7, {QUALITY: 2, TEMPERATURE: 410})

    lobby.fault("lose")
    assert master.wait(7, {QUALITY: 0, PROBLEM: 4})[2:] == NOTHING_KNOWN[2:]
    client.wait_latest("display2mqtt/lobby/telemetry", lambda text: '"temperature":null' in text)
    lobby.set("temperature", 55)
    lobby.fault("none")
    assert master.wait(7, {QUALITY: 2})[TEMPERATURE] in (SIGNED_UNKNOWN, 550)
    lobby.set("power", "OFF")
    master.wait(7, {QUALITY: 2, POWER: 0, VOLUME: UNKNOWN, BACKLIGHT: UNKNOWN, TEMPERATURE: 550})
    lobby.fault("lose")
    master.wait(7, {QUALITY: 1, PROBLEM: 0, POWER: 0, TEMPERATURE: SIGNED_UNKNOWN})
    lobby.fault("none")

    broker.stop()
    assert master.wait(7, {QUALITY: 0}) == NOTHING_KNOWN
    assert master.write(7, POWER, 1) == NO_TARGET
    broker.start()
    master.wait(7, {QUALITY: 2, TEMPERATURE: 550})
    site.gateway.kill()
    assert master.wait(7, {QUALITY: 0}) == NOTHING_KNOWN
    assert master.write(7, POWER, 1) == NO_TARGET


def test_a_slow_setting_is_unknown_after_a_return_until_it_is_read(simulator, start):
    lobby = simulator("neovo-qx").display
    lobby.set("backlight", 40)
    master = start({"lobby": lobby.config | {"modbus_unit": 7, "timeout": "100ms"}}).master
    master.wait(7, {QUALITY: 2, BACKLIGHT: 40})

    for backlight in (40, 70):
        lobby.fault("lose")
        master.wait(7, {QUALITY: 0})
        lobby.set("backlight", backlight)
        since = lobby.mark()
        lobby.fault("none")
        wait_until(lambda: master.read(7)[BACKLIGHT] != UNKNOWN, "the backlight")
        assert master.read(7)[BACKLIGHT] == backlight
        assert lobby.reads("backlight", since)


@pytest.mark.parametrize("absent", ["bridge", "lobby"])
def test_a_state_from_before_an_absence_at_the_start_is_asked_for(
    absent, workspace, client, cleanup
):
    stored = {"bridge/availability": "online", "lobby/availability": "online"}
    stored |= {f"{absent}/availability": "offline", "lobby/backlight/state": "40"}
    for topic, payload in stored.items():
        client.publish(f"display2mqtt/{topic}", payload, retain=True)
    port = free_port()
    lobby = {"model": "neovo-qx", "port": "./absent", "modbus_unit": 7}
    config = {"modbus": {"listen": f"127.0.0.1:{port}"}, "displays": {"lobby": lobby}}
    cleanup.callback(Bms(workspace.write_config(config | {"sparkplug": NODE})).stop)
    master = cleanup.enter_context(Master(port))
    client.wait_message(
        "spBv1.0/campus/DBIRTH/east/lobby"
        if absent == "bridge"
        else "display2mqtt/bridge/health/get"
    )

    client.publish(f"display2mqtt/{absent}/availability", "online", retain=True)
    client.wait_message("display2mqtt/lobby/backlight/get")
    client.publish("display2mqtt/bridge/health", {"offline": {}})
    assert master.wait(7, {QUALITY: 2})[BACKLIGHT] == UNKNOWN
    client.publish("display2mqtt/lobby/backlight/state", "40", retain=True)
    master.wait(7, {BACKLIGHT: 40})


def test_a_stored_online_is_not_believed_without_the_gateway(workspace, client, cleanup):
    for topic in ("bridge/availability", "lobby/availability"):
        client.publish(f"display2mqtt/{topic}", "online", retain=True)
    client.publish("display2mqtt/lobby/power/state", "ON", retain=True)
    port = free_port()
    lobby = {"model": "neovo-pd", "port": "./absent", "modbus_unit": 7}
    config = {"modbus": {"listen": f"127.0.0.1:{port}"}, "displays": {"lobby": lobby}}
    cleanup.callback(Bms(workspace.write_config(config)).stop)
    master = cleanup.enter_context(Master(port))

    client.wait_message("display2mqtt/bridge/health/get")
    assert master.read(7) == NOTHING_KNOWN
    client.publish("display2mqtt/bridge/health", {"offline": {}})
    master.wait(7, {QUALITY: 2, POWER: 1})


def test_clients_that_stall_flood_or_send_rubbish_hold_up_no_other(simulator, start, connect):
    lobby = simulator("neovo-pd").display
    site = start({"lobby": lobby.config | {"modbus_unit": 7}})
    good = connect(site.port)
    assert is_served(good)

    stalled = connect(site.port)
    stalled.sendall(READ_QUALITY[:9])
    assert is_served(good)
    stalled.sendall(READ_QUALITY[9:] + READ_QUALITY * 99)
    assert len(receive(stalled, 1100)) == 1100

    # libmodbus would sleep after each of these, and discard the requests that follow.
    stalled.sendall(bytes.fromhex("0002 0000 0006 07 03 0000 0000") * 200)
    assert receive(stalled, 1800) == bytes.fromhex("0002 0000 0003 07 83 03") * 200

    for rubbish in (b"GET / HTTP/1.1\r\n\r\n", bytes.fromhex("07 03 0000 0001 846c"), bytes(12)):
        link = connect(site.port)
        link.sendall(rubbish)
        assert receive(link, 1) == b""
    site.bms.wait_log("something other than Modbus TCP")

    def flood(link):
        with contextlib.suppress(ConnectionError):
            while True:
                link.sendall(struct.pack(">HHHBBHH", 1, 0, 6, 7, 3, 0, 64) * 1000)

    flooder = threading.Thread(target=flood, args=[connect(site.port)], daemon=True)
    flooder.start()
    wait_until(lambda: is_served(good) and not flooder.is_alive(), "the flood to be cut off")

    hoard = [connect(site.port, "127.0.0.2") for _ in range(100)]
    assert is_served(hoard[-1])
    assert not is_served(hoard[0])
    assert is_served(good) and is_served(stalled) and is_served(connect(site.port))
    assert site.master.write(7, VOLUME, 9) == ILLEGAL_FUNCTION
    assert lobby.writes() == []


def test_a_reload_moves_units_addresses_and_the_port(simulator, start, connect, workspace):
    lobby = simulator("neovo-pd").display
    site = start({"lobby": lobby.config | {"modbus_unit": 7}}, allow=["127.0.0.0/31", "127.0.0.3"])
    site.master.wait(7, {QUALITY: 2})
    third = connect(site.port, "127.0.0.3")
    assert is_served(third)
    assert not is_served(connect(site.port, "127.0.0.2"))
    site.bms.wait_log(r"from 127\.0\.0\.2, which is not in modbus.allow")

    def reload(changes, expected):
        since = len(site.bms.log)
        workspace.write_config(site.config | changes, site.gateway.config_path)
        site.bms.signal(signal.SIGHUP)
        site.bms.wait_log(expected, since)

    modbus = site.config["modbus"] | {"allow": "127.0.0.1"}
    site.config |= {"modbus": modbus, "displays": {"lobby": lobby.config | {"modbus_unit": 9}}}
    reload({}, "reloaded /")
    assert site.master.read(9)[QUALITY] == 2
    assert site.master.read_holding_registers(0, device_id=7).exception_code == NO_PATH
    assert not is_served(third)

    reload({"modbus": modbus | {"write": "maybe"}}, "not reloaded")
    port = free_port()
    moved = {"modbus": {"listen": f"127.0.0.1:{port}"}}
    with socket.create_server(("127.0.0.1", port)):
        reload(moved, "(?s)cannot listen on.*not reloaded")
        second = Process([BMS, "-c", site.gateway.config_path], workspace.folder / "second.log")
        assert second.wait_exit() == 1
    assert mbpoll(site.port, "-a", 9, "-r", QUALITY) == [2]
    reload(moved, "reloaded /")
    assert mbpoll(port, "-a", 9, "-r", QUALITY) == [2]


def test_points_lists_what_each_unit_offers(workspace):
    port = {"model": "neovo-qx", "port": "./absent"}
    inputs = {"VGA": "Laptop", "HDMI": None}
    displays = {
        "lobby": port | {"modbus_unit": 7, "name": 'Hall, "east"', "inputs": inputs},
        "locked": port | {"modbus_unit": 2, "address": 2, "read_only": True, "exclude": ["mute"]},
        "unlisted": port | {"address": 3},
    }
    config = {"mqtt": {"url": "mqtt://127.0.0.1:1"}, "modbus": {"write": True}}
    path = workspace.write_config(config | {"displays": displays})
    printed = subprocess.check_output([BMS, "--points", "-c", path], text=True)
    rows = {(row["unit"], row["point"]): row for row in csv.DictReader(io.StringIO(printed))}

    assert list(dict.fromkeys(unit for unit, _ in rows)) == ["2", "7"]
    assert rows["7", "temperature"] == {
        "unit": "7",
        "id": "lobby",
        "name": 'Hall, "east"',
        "register": "5",
        "point": "temperature",
        "type": "int16",
        "access": "read",
        "scale": "0.1",
        "measured_in": "°C",
        "unknown": "0x8000",
        "values": "",
    }
    assert rows["7", "input"]["values"] == "101=HDMI; 401=Laptop"
    assert (rows["7", "volume"]["access"], rows["2", "volume"]["access"]) == ("read_write", "read")
    assert ("7", "mute") in rows
    assert not {("2", "mute"), ("7", "lamp_hours")} & rows.keys()
