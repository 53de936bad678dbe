"""The row of display2mqtt-bms."""

import signal
import statistics
import struct
import subprocess
import time
from pathlib import Path

from figure import Figure
from harness import Process, free_port
from harness.bms import NODE, Bms
from resources import mixed_lines
from stand import Stand, peak_megabytes

DISPLAYS = 1000
UNITS = 247
CHANGES = 100


def build_peer(folder):
    flags = subprocess.check_output(["pkgconf", "--cflags", "--libs", "libmodbus"], text=True)
    source = Path(__file__).with_name("modbus_peer.c")
    subprocess.run(["cc", "-O2", "-o", folder / "modbus_peer", source, *flags.split()], check=True)
    return folder / "modbus_peer"


def time_reads(stand, port):
    """The median read of the program and of a bare server, in microseconds."""
    peer, bare_port = build_peer(stand.folder), free_port()
    bare = Process([peer, "serve", bare_port], stand.folder / "bare.log")
    stand.callback(bare.kill)
    bare.wait_log("listening")
    return map(float, subprocess.check_output([peer, "time", str(port), str(bare_port)]).split())


def time_changes(stand, displays):
    """From each new state to the DDATA that holds it, as one subscriber gets them."""
    topics = [("spBv1.0/+/DDATA/#", 0), ("display2mqtt/+/volume/state", 0)]
    client = stand.client(topics)
    for display in displays:
        value = (int(client.wait_state(display.id, "volume")) + 1) % 100
        since = client.send(display.id, "volume", value)
        state = client.wait_message(f"display2mqtt/{display.id}/volume/state", since=since)
        coded = struct.pack("<d", value)
        data = client.wait_message(
            f"spBv1.0/campus/DDATA/east/{display.id}",
            lambda found, coded=coded: b"volume" in found.payload and coded in found.payload,
            since,
        )
        yield 1000 * (data.time - state.time)


def row_building():
    """display2mqtt-bms with 1,000 displays, of which 247 are Modbus units"""
    with Stand() as stand:
        played = stand.simulator(*mixed_lines(DISPLAYS // 10, 10))
        entries = {display.id: display.config for display in played.displays}
        for unit, name in enumerate(list(entries)[:UNITS], 1):
            entries[name] = entries[name] | {"modbus_unit": unit}
        port = free_port()
        client = stand.client("display2mqtt/bridge/availability")
        running = stand.gateway(
            {
                "homeassistant": {"enabled": False},
                "sparkplug": NODE,
                "modbus": {"listen": f"127.0.0.1:{port}"},
                "displays": entries,
            }
        )
        client.wait_online(timeout=120)
        # By then the gateway has read every setting, so the broker holds all that it ever will.
        time.sleep(25)

        births = stand.client("spBv1.0/+/DBIRTH/#")
        started = time.monotonic()
        bms = Bms(running.config_path)
        stand.callback(bms.stop)
        born = births.wait_messages("#", DISPLAYS, lambda found: b"good" in found.payload)
        yield Figure("from its start to the last birth", born[-1].time - started, "s", None, 5, 1)

        delays = list(time_changes(stand, played.displays[:: DISPLAYS // CHANGES]))
        yield Figure("from a state to its DDATA, median", statistics.median(delays), "ms")
        yield Figure("the same, slowest", max(delays), "ms", target=20)

        own, bare = time_reads(stand, port)
        yield Figure("a read of 20 registers, median", own, "µs", bare, decimals=1)
        yield Figure("against a bare libmodbus server", own / bare, "times", None, 1.5, 2)

        running.signal(signal.SIGHUP)
        bms.wait_log("reloaded")
        yield Figure("peak resident memory, with a reload", peak_megabytes(bms), "MB", None, 30, 1)
