"""A display made of literal bytes. It shares no code with the gateway or the simulator."""

import contextlib
import os
import select
import socket
import threading
import tty

from .network import free_port
from .waiting import TIMEOUT, wait_until


def _to_bytes(frame):
    return bytes.fromhex(frame) if isinstance(frame, str) else frame


class ScriptedDisplay:
    """Answers each request in `script`, {request: reply}, on a "pty" or over "tcp".

    A frame is bytes, or a text of hex digits. A reply may also be None for silence, or a function
    without arguments that returns one. `requests` lists the scripted requests as they came.
    Other bytes go to `unknown`, and are answered with `otherwise`: a reply, or a function of
    those bytes. `port` is for the gateway's configuration. `greeting` starts each TCP connection.
    """

    # Bytes that match nothing count as one unknown request after this silence, in seconds.
    _PAUSE = 0.005

    def __init__(self, script, transport="pty", otherwise=None, greeting=None):
        self.requests = []
        self.unknown = []
        self._script = {_to_bytes(request): reply for request, reply in script.items()}
        self._otherwise = otherwise
        self._greeting = greeting
        self._held = b""
        self._listener = self._link = self._terminal = None
        if transport == "tcp":
            self._listener = socket.create_server(("127.0.0.1", free_port()))
            self.port = f"tcp://127.0.0.1:{self._listener.getsockname()[1]}"
        else:
            self._link, self._terminal = os.openpty()
            tty.setraw(self._terminal)
            self.port = os.ttyname(self._terminal)
        self._is_closing = False
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()

    def answer(self, request, reply):
        """Add to the script, or change it."""
        self._script[_to_bytes(request)] = reply

    def send(self, frame):
        """Send bytes that nobody asked for."""
        os.write(self._link, _to_bytes(frame))

    @property
    def is_connected(self):
        return self._link is not None

    def wait_connection(self):
        wait_until(lambda: self.is_connected, "a connection")

    def count(self, request):
        return self.requests.count(_to_bytes(request))

    def wait_request(self, request, count=1, timeout=TIMEOUT):
        def describe():
            unknown = [frame.hex(" ") for frame in self.unknown[-10:]]
            return f"the request {request!r}; the last unknown ones were {unknown}"

        wait_until(lambda: self.count(request) >= count, describe, timeout)

    def close(self):
        if self._is_closing:
            return
        self._is_closing = True
        self._thread.join()
        if self._listener:
            self._listener.close()
        for descriptor in (self._link, self._terminal):
            if descriptor is not None:
                os.close(descriptor)

    def _serve(self):
        while not self._is_closing:
            poller = select.poll()
            source = self._listener if self._link is None else self._link
            poller.register(source, select.POLLIN)
            if not poller.poll(1000 * (self._PAUSE if self._held else 0.05)):
                self._give_up_held()
            elif self._link is None:
                connection = self._listener.accept()[0]
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self._link = connection.detach()
                self._reply(self._greeting)
            else:
                self._receive()

    def _receive(self):
        received = b""
        with contextlib.suppress(ConnectionError):
            received = os.read(self._link, 4096)
        if not received:
            os.close(self._link)
            self._link, self._held = None, b""
        self._held += received
        while request := next(filter(self._held.startswith, list(self._script)), None):
            self._held = self._held[len(request) :]
            self.requests.append(request)
            self._reply(self._script[request])

    def _give_up_held(self):
        if self._held:
            request, self._held = self._held, b""
            self.unknown.append(request)
            self._reply(self._otherwise, request)

    def _reply(self, reply, *arguments):
        if callable(reply):
            reply = reply(*arguments)
        if reply:
            with contextlib.suppress(ConnectionError):
                self.send(reply)
