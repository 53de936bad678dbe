"""A monitor on an I2C bus, which shares no code or table with the gateway or the simulator."""

import contextlib
import functools
import operator
import socket
import threading
import time

ADDRESS = 0x37
EDID_ADDRESS = 0x50
NULL = bytes.fromhex("6E 80 BE")

BACKLIGHT, CONTRAST, PRESET, RED, INPUT, VOLUME = 0x10, 0x12, 0x14, 0x16, 0x60, 0x62
MUTE, HOURS, POWER, VERSION = 0x8D, 0xC0, 0xD6, 0xDF


def _xor(seed, data):
    return functools.reduce(operator.xor, data, seed)


def make_edid(name="DELL U2412M", serial_number="ABC123"):
    """The maker is DEL."""

    def descriptor(tag, text):
        return bytes([0, 0, 0, tag, 0]) + (text.encode() + b"\n").ljust(13)[:13]

    block = bytes.fromhex("00 FF FF FF FF FF FF 00 10 AC 7A A0 01 00 00 00 01 1E 01 03 80")
    block = block.ljust(54, b"\0") + descriptor(0xFC, name) + descriptor(0xFF, serial_number)
    block = block.ljust(127, b"\0")
    return block + bytes([-sum(block) % 256])


class Monitor:
    """`values` has [present, maximum] for each code. `writes` lists each (code, value) heard.

    Each of `next_replies` replaces one reply. It obeys no write of a code in `ignored`, and is
    deaf while its power is in `deaf_in`. A reply that is fetched within 40 ms is null.
    With `is_vague`, so is the reply about a code that it lacks. It denies having a code in
    `hidden`.
    """

    def __init__(self):
        self.values = {
            BACKLIGHT: [75, 100],
            CONTRAST: [25, 50],
            PRESET: [5, 11],
            RED: [255, 255],
            INPUT: [0x0111, 3],
            VOLUME: [30, 100],
            MUTE: [2, 2],
            HOURS: [1234, 0xFFFF],
            POWER: [1, 5],
            VERSION: [0x0201, 0xFFFF],
        }
        self.edid = make_edid()
        self.writes = []
        self.next_replies = []
        self.ignored = set()
        self.deaf_in = set()
        self.hidden = set()
        self.is_vague = False
        self.addresses = set()
        self.message_times = []
        self._reply = NULL
        self._asked_at = 0

    def _hears(self, address):
        self.addresses.add(address)
        self.message_times.append(time.monotonic())
        return address == ADDRESS and self.values[POWER][0] not in self.deaf_in

    def write(self, address, data):
        """Returns whether it acknowledges."""
        if not self._hears(address):
            return address == EDID_ADDRESS
        self._reply, self._asked_at = NULL, time.monotonic()
        if len(data) < 5 or data[:2] != bytes([0x51, 0x80 + len(data) - 3]) or _xor(0x6E, data):
            return True
        if data[2] == 0x01:
            self._reply = self._report(data[3])
        elif data[2] == 0x03:
            code, value = data[3], int.from_bytes(data[4:6], "big")
            self.writes.append((code, value))
            if code in self.values and code not in self.ignored:
                self.values[code][0] = value
        return True

    def _report(self, code):
        is_lacking = code not in self.values or code in self.hidden
        if is_lacking and self.is_vague:
            return NULL
        present, maximum = (0, 0) if is_lacking else self.values[code]
        report = bytes([0x6E, 0x88, 0x02, is_lacking, code, 0])
        report += maximum.to_bytes(2, "big") + present.to_bytes(2, "big")
        return report + bytes([_xor(0x50, report)])

    def read(self, address, length):
        """Returns None unless it acknowledges."""
        if not self._hears(address):
            return self.edid.ljust(length, b"\0")[:length] if address == EDID_ADDRESS else None
        reply = self._reply if time.monotonic() - self._asked_at >= 0.04 else NULL
        if self.next_replies:
            reply = self.next_replies.pop(0)
        return reply.ljust(length, b"\xff")[:length]


class ShimBus:
    """Puts a monitor behind the I2C nodes of shims.Sockets."""

    def __init__(self, monitor, path):
        self._monitor = monitor
        self._server = socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        self._server.bind(str(path))
        self._server.listen()
        self._thread = threading.Thread(target=self._serve)
        self._thread.start()

    def _serve(self):
        while True:
            try:
                link, _ = self._server.accept()
            except OSError:
                return
            with link, contextlib.suppress(OSError):
                if packet := link.recv(64):
                    link.send(self._answer(packet[0], packet[1], packet[2:]))

    def _answer(self, address, is_read, data):
        if not is_read:
            return bytes([self._monitor.write(address, data)])
        reply = self._monitor.read(address, len(data))
        return b"\0" if reply is None else b"\1" + reply

    def close(self):
        self._server.shutdown(socket.SHUT_RDWR)
        self._thread.join()
        self._server.close()
