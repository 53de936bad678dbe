"""The backlight over DDC/CI beside ddcutil, in the package tests' virtual machine."""

import importlib
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from figure import Figure
from harness import ROOT

ROUNDS = 15

# Each is what a script would run, and ends once the value has been read back.
OURS = "mosquitto_rr -V 311 -t display2mqtt/desk/backlight/set -e display2mqtt/desk/result -m"


def _time(hdmi, command, value):
    """By the guest's clock, and from the first to the last message on the bus."""
    hdmi.shell("sleep 0.6")
    since = len(hdmi.monitor.message_times)
    script = f"start=$(date +%s%N); {command} {value}; echo $(($(date +%s%N) - start))"
    *said, nanoseconds = hdmi.shell(script).splitlines()
    assert hdmi.monitor.values[0x10][0] == value, said
    assert command != OURS or '"status":"ok"' in said[0], said
    times = hdmi.monitor.message_times[since:]
    return int(nanoseconds) / 1e6, (times[-1] - times[0]) * 1e3


def measure(hdmi):
    # Nothing else is to use the bus or the processor meanwhile.
    config = "displays: {desk: {model: ddc-ci, port: HDMI-A-1, poll: {status: 1h, sensors: 1h"
    config += ", settings: 1h}, exclude: [green_gain, blue_gain]}}"
    hdmi.shell(f"echo '{config}' >/etc/display2mqtt/config.yaml; systemctl restart display2mqtt")
    hdmi.shell("sleep 5")
    ours, theirs = [], []
    for number in range(ROUNDS):
        ours.append(_time(hdmi, OURS, 10 + number))
        theirs.append(_time(hdmi, f"ddcutil --bus {hdmi.bus} setvcp 10", 50 + number))
    name = hdmi.shell("ddcutil --version").splitlines()[0]
    for index, (what, target) in enumerate((("the command", 0.5), ("on the bus alone", None))):
        own, other = (statistics.median(each[index] for each in side) for side in (ours, theirs))
        yield Figure(f"{what}: the gateway, median", own, "ms", decimals=0)
        yield Figure(f"{what}: {name}, median", other, "ms", decimals=0)
        yield Figure(f"{what}: our share of its time", own / other, target=target)


def row_backlight():
    """Set a monitor's backlight and confirm it, beside ddcutil, in QEMU"""
    assert os.geteuid() == 0, "this row makes a virtual machine, so run it as root"
    sys.path.append(str(ROOT / "tests/package"))
    debian, hdmi = map(importlib.import_module, ("debian", "hdmi"))
    built = subprocess.check_output([ROOT / "packaging/build-deb", "amd64"], text=True)
    package = debian.Package(ROOT / built.splitlines()[-1])
    with tempfile.TemporaryDirectory() as folder, hdmi.boot(package, Path(folder)) as booted:
        yield from measure(booted)
