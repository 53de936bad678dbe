"""Pretend adapters, sockets and a name server, for a program that is started with their `env`.

Each is a library in shims/, whose opening comment says how it works.
"""

import atexit
import functools
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from .process import ROOT


@functools.cache
def _library(name):
    folder = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, folder)
    library = folder / f"{name}.so"
    source = ROOT / "tests/system/shims" / f"{name}.c"
    flags = ["-shared", "-fPIC", "-D_GNU_SOURCE", "-Wall", "-Wextra", "-Werror"]
    subprocess.run(["cc", *flags, "-o", library, source], check=True)
    return library


class _Shim:
    def __init__(self, name, parent):
        self.folder = parent / name
        self.folder.mkdir()
        self._events = self.folder / "events"
        self._events.touch()
        self.env = {
            "LD_PRELOAD": _library(name),
            "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0",
            f"SHIM_{name.upper()}": self.folder,
        }

    @property
    def events(self):
        return self._events.read_text().splitlines()


class Names(_Shim):
    """No name resolves until it is set. `events` lists the names that were looked up."""

    def __init__(self, parent):
        super().__init__("names", parent)

    def set(self, name, *addresses):
        draft = self.folder / "draft"
        draft.write_text(" ".join(addresses))
        draft.replace(self.folder / name)

    def hang(self, name):
        """Keep look-ups of the name from returning, until it is set."""
        self.set(name, "hang")


class Heap(_Shim):
    """How many bytes the program has allocated."""

    def __init__(self, parent):
        super().__init__("heap", parent)
        (self.folder / "bytes").touch()

        # glibc would count the freed blocks in its per-thread caches as allocated, and also the
        # header of each arena that it opens for a thread.
        self.env["GLIBC_TUNABLES"] = "glibc.malloc.tcache_count=0:glibc.malloc.arena_max=1"

    @property
    def size(self):
        return int.from_bytes((self.folder / "bytes").read_bytes(), sys.byteorder)


class Sockets(_Shim):
    """The only sockets for screens that the program sees, with their CEC adapters and I2C buses.

    `events` has each message that was sent over CEC, as "cec1 40 8F".
    """

    def __init__(self, parent):
        super().__init__("sockets", parent)
        (self.folder / "dev").mkdir()
        self.connectors = self.folder / "sys/class/drm"
        self.connectors.mkdir(parents=True)

    def add(self, name, edid=None, bus=None, number=None):
        """A socket such as "card1-HDMI-A-1". It has a screen if it has an EDID."""
        folder = self.connectors / name
        folder.mkdir()
        (folder / "status").write_text("connected\n" if edid else "disconnected\n")
        (folder / "edid").write_bytes(edid or b"")
        if number:
            (folder / "connector_id").write_text(f"{number}\n")
        if bus is not None:
            (folder / "ddc").symlink_to(f"../../../soc/i2c-{bus}")

    def add_bus(self, number):
        """Returns the node's file, and the path on which its monitor is to listen."""
        node = self.folder / f"dev/i2c-{number}"
        node.touch()
        return node, self.folder / "bus"

    def add_cec(self, number, card, socket_number):
        """An adapter that is set up, with a TV that is on."""
        (self.folder / f"dev/cec{number}").write_bytes(bytes([card, socket_number]))

    def use_firmware_driver(self):
        (self.folder / "sys/bus/platform/devices/fe600000.firmwarekms").mkdir(parents=True)


class Adapters(_Shim):
    """The only serial ports that the program sees. Their numbers are beyond any real one's."""

    STABLE_NAME = "/dev/serial/by-id/usb-Pretend_Adapter-if00-port0"

    def __init__(self, parent):
        super().__init__("adapters", parent)
        self._at("/dev/serial/by-id").mkdir(parents=True)
        self._at("/sys/class/tty").mkdir(parents=True)

    def _at(self, path):
        return self.folder / path.lstrip("/")

    def plug(self, pty, number=900, stable_name=STABLE_NAME):
        """Make a pty appear as an adapter, and return its device node."""
        name = f"ttyUSB{number}"
        device = self._at(f"/sys/devices/usb1/1-{number}")
        terminal = device / "interface" / name / "tty" / name
        terminal.mkdir(parents=True)
        (terminal / "device").symlink_to("../..")
        facts = {"busnum": 1, "devnum": number, "idVendor": "0403", "idProduct": "6001"}
        for key, value in (facts | {"manufacturer": "Pretend", "product": "Adapter"}).items():
            (device / key).write_text(f"{value}\n")
        self._at(f"/sys/class/tty/{name}").symlink_to(
            f"../../{terminal.relative_to(self._at('/sys'))}"
        )
        self._at(f"/dev/{name}").symlink_to(os.path.realpath(pty))
        if stable_name:
            self._at(stable_name).symlink_to(f"../../{name}")
        return f"/dev/{name}"

    def unplug(self, node):
        """Remove its names. Closing the pty's other end then gives the hang-up."""
        for link in self._at("/dev/serial/by-id").iterdir():
            if link.readlink().name == self._at(node).name:
                link.unlink()
        self._at(node).unlink()
        self._at(node.replace("/dev/", "/sys/class/tty/")).unlink()

    def hide_from_sysfs(self, node):
        """Leave the node alone, as a container that was given it under another name sees it."""
        self._at(node.replace("/dev/", "/sys/class/tty/")).unlink()

    def start_console(self):
        self._at("console").touch()

    def deny(self):
        self._at("denied").touch()

    def allow(self):
        self._at("denied").unlink()

    def jam(self):
        """Make opening and closing hang, until `free`. Each call that hangs is a "stuck" event."""
        self._at("stuck").touch()

    def free(self):
        self._at("stuck").unlink()

    @property
    def opens(self):
        return sum(event.startswith("open ") for event in self.events)
