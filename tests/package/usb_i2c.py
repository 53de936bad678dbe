"""An i2c-tiny-usb adapter for QEMU's usb-redir, so that a guest gets a real /dev/i2c-N."""

import contextlib
import socket
import struct
import threading

HELLO, CONNECT, INTERFACES, ENDPOINTS = 0, 1, 4, 5
SET_CONFIGURATION, GET_CONFIGURATION, CONFIGURATION, CONTROL = 6, 7, 8, 100
FULL_SPEED, STALL = 1, 4
VENDOR, PRODUCT = 0x0403, 0xC631

DESCRIPTORS = {
    1: struct.pack("<BBH4B3H4B", 18, 1, 0x110, 0xFF, 0, 0, 8, VENDOR, PRODUCT, 0x100, 0, 0, 0, 1),
    2: bytes([9, 2, 18, 0, 1, 1, 0, 0x80, 50, 9, 4, 0, 0, 0, 0xFF, 0, 0, 0]),
}

# The adapter's own requests. Those from TRANSFER on carry one I2C message each.
GET_FUNCTIONS, GET_STATUS, TRANSFER = 1, 3, 4
FUNCTIONS = 0x0EFF0001


class UsbI2c:
    """`monitor` is on its bus. `qemu_options` plug it in."""

    def __init__(self, monitor):
        self._monitor = monitor
        self._was_heard = False
        self._server = socket.create_server(("127.0.0.1", 0))
        port = self._server.getsockname()[1]
        self.qemu_options = [
            *("-chardev", f"socket,id=i2c,host=127.0.0.1,port={port},nodelay=on"),
            *("-device", "piix3-usb-uhci", "-device", "usb-redir,chardev=i2c"),
        ]
        threading.Thread(target=self._serve, daemon=True).start()

    def _send(self, kind, body, number=0):
        self._link.sendall(struct.pack("<3I", kind, len(body), number) + body)

    def _serve(self):
        with self._server:
            self._link = self._server.accept()[0]
        self._link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        with self._link, self._link.makefile("rb") as stream, contextlib.suppress(ConnectionError):
            while header := stream.read(12):
                kind, length, number = struct.unpack("<3I", header)
                self._take(kind, stream.read(length), number)

    def _take(self, kind, body, number):
        if kind == HELLO:
            self._send(HELLO, bytes(68))
            self._send(INTERFACES, struct.pack("<I32x32s64x", 1, b"\xff"))
            self._send(ENDPOINTS, (b"\0" + b"\xff" * 15) * 2 + bytes(64))
            self._send(CONNECT, struct.pack("<4B2H", FULL_SPEED, 0xFF, 0, 0, VENDOR, PRODUCT))
        elif kind in (SET_CONFIGURATION, GET_CONFIGURATION):
            self._send(CONFIGURATION, bytes([0, 1]), number)
        elif kind == CONTROL:
            endpoint, request, flags, _, value, index, length = struct.unpack("<4B3H", body[:10])
            is_read = flags & 0x80
            if flags & 0x60:
                data = self._do(request, index, length if is_read else None, body[10:])
            else:
                data = DESCRIPTORS.get(value >> 8) if request == 6 else bytes(length)
            status = STALL if data is None else 0
            data = (data or b"")[:length] if is_read else b""
            fields = (endpoint, request, flags, status, value, index)
            header = struct.pack("<4B3H", *fields, len(data) if is_read else length)
            self._send(CONTROL, header + data, number)

    def _do(self, request, address, read_length, data):
        if request == GET_FUNCTIONS:
            return struct.pack("<I", FUNCTIONS)
        if request == GET_STATUS:
            return bytes([1 if self._was_heard else 2])
        if request >= TRANSFER and read_length is not None:
            reply = self._monitor.read(address, read_length)
            self._was_heard = reply is not None
            return reply or bytes(read_length)
        if request >= TRANSFER:
            self._was_heard = self._monitor.write(address, data)
        return b""
