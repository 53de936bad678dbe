"""A TCP relay between gateway and broker that can break, and that records what the gateway says.

A subscriber would miss messages when the broker restarts. The relay misses none, and it knows
which of them the broker has acknowledged.
"""

import contextlib
import functools
import json
import socket
import threading
import time
from dataclasses import dataclass

from harness import free_port
from harness.odd_broker import PUBACK, PUBLISH, packets


@dataclass
class Publication:
    topic: str
    text: str
    time: float
    is_acknowledged: bool = False  # and the gateway was told so

    @property
    def id(self):
        return self.topic.split("/")[1]

    @functools.cached_property
    def json(self):
        return json.loads(self.text)


class Connection:
    def __init__(self, gateway, broker):
        self.publications = []
        self.loses_requests = False
        self.loses_replies = False
        self._gateway = gateway
        self._broker = broker
        self._pending = {}
        for link in (gateway, broker):
            link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._replies = threading.Thread(target=self._carry_replies, daemon=True)
        self._replies.start()
        threading.Thread(target=self._carry_requests, daemon=True).start()

    def cut(self):
        with contextlib.suppress(OSError):
            self._broker.shutdown(socket.SHUT_RDWR)

    def _carry_requests(self):
        for packet, kind, body in packets(self._gateway):
            if kind == PUBLISH:
                end = 2 + int.from_bytes(body[:2])
                made = Publication(body[2:end].decode(), body[end + 2 :].decode(), time.monotonic())
                self._pending[body[end : end + 2]] = made
                self.publications.append(made)
            if not self.loses_requests:
                with contextlib.suppress(OSError):
                    self._broker.sendall(packet)
        self.cut()
        self._replies.join()
        self._broker.close()
        self._gateway.close()

    def _carry_replies(self):
        with contextlib.suppress(OSError):
            for packet, kind, body in packets(self._broker):
                if self.loses_replies:
                    continue
                self._gateway.sendall(packet)
                if kind == PUBACK:
                    self._pending.pop(body).is_acknowledged = True
            # Not a reset, which could keep the gateway from reading the last acknowledgements.
            self._gateway.shutdown(socket.SHUT_WR)


class Relay:
    def __init__(self, broker):
        self._broker = (broker.host, broker.port)
        self._address = ("127.0.0.1", free_port())
        self.url = f"mqtt://127.0.0.1:{self._address[1]}"
        self.connections = []
        self.listen()

    def listen(self):
        self._listener = socket.create_server(self._address)
        self._acceptor = threading.Thread(target=self._accept, daemon=True)
        self._acceptor.start()

    def refuse(self):
        """Cut the connection, and take no other until listen()."""
        with contextlib.suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)
        self._acceptor.join()
        self._listener.close()
        self.cut()

    def cut(self):
        for connection in self.connections:
            connection.cut()

    def _accept(self):
        with contextlib.suppress(OSError):
            while True:
                gateway, _ = self._listener.accept()
                try:
                    broker = socket.create_connection(self._broker)
                except OSError:
                    gateway.close()
                else:
                    self.connections.append(Connection(gateway, broker))

    def publications(self, leaf):
        """For each connection that has any, those whose topic ends in `leaf`."""
        lists = (
            [made for made in connection.publications if made.topic.endswith(leaf)]
            for connection in self.connections
        )
        return [found for found in lists if found]
