"""A relay in front of a real broker, which gives it the habits of another."""

import collections
import contextlib
import queue
import socket
import threading
import time

from .network import free_port

CONNECT = 1
PUBLISH = 3
PUBACK = 4
SUBACK = 9
PINGRESP = 13
DISCONNECT = 14
RETAIN = 1


def packets(link):
    """Yields (whole packet, its type, its body) until the connection ends."""
    with contextlib.suppress(OSError), link.makefile("rb") as stream:
        while len(header := stream.read(2)) == 2:
            while header[-1] & 0x80 and (more := stream.read(1)):
                header += more
            length = sum((byte & 0x7F) << 7 * place for place, byte in enumerate(header[1:]))
            if len(body := stream.read(length)) == length:
                yield header + body, header[0] >> 4, body


def short_publish(topic, payload, flags=0):
    body = bytes([0, len(topic)]) + topic + payload
    return bytes([PUBLISH << 4 | flags, len(body)]) + body


class OddBroker:
    """Subclasses change `to_broker` and `to_gateway`, which return the packets to pass on.

    `delay` is added on the way to the gateway, and `kinds` lists what the gateway has sent.
    """

    def __init__(self, broker, delay=0):
        self.kinds = []
        self._delay = delay
        self._broker = (broker.host, broker.port)
        self._listener = socket.create_server(("127.0.0.1", free_port()))
        self.url = f"mqtt://127.0.0.1:{self._listener.getsockname()[1]}"
        _start(self._accept)

    def close(self):
        self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()

    def to_broker(self, packet, _kind):
        return [packet]

    def to_gateway(self, packet, _kind):
        return [packet]

    def _accept(self):
        with contextlib.suppress(OSError):
            while True:
                _start(self._serve, self._listener.accept()[0])

    def _serve(self, gateway):
        with gateway, socket.create_connection(self._broker) as broker:
            for link in (gateway, broker):
                link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            delayed = queue.SimpleQueue()
            threads = [_start(self._read, broker, delayed), _start(_deliver, delayed, gateway)]
            with contextlib.suppress(OSError):
                for packet, kind, _ in packets(gateway):
                    self.kinds.append(kind)
                    broker.sendall(b"".join(self.to_broker(packet, kind)))
                broker.shutdown(socket.SHUT_RDWR)
            for thread in threads:
                thread.join()

    def _read(self, broker, delayed):
        for packet, kind, _ in packets(broker):
            delayed.put((time.monotonic() + self._delay, b"".join(self.to_gateway(packet, kind))))
        delayed.put(None)


def _start(function, *arguments):
    thread = threading.Thread(target=function, args=arguments, daemon=True)
    thread.start()
    return thread


def _deliver(delayed, gateway):
    with contextlib.suppress(OSError):
        for due, data in iter(delayed.get, None):
            time.sleep(max(0, due - time.monotonic()))
            gateway.sendall(data)
        gateway.shutdown(socket.SHUT_WR)


class Throttling(OddBroker):
    """Drops publishes past 100 a second without a word, as AWS IoT Core documents."""

    def __init__(self, broker):
        self.dropped = 0
        self._times = collections.deque(maxlen=100)
        super().__init__(broker)

    def to_broker(self, packet, kind):
        if kind == PUBLISH:
            if len(self._times) == 100 and time.monotonic() - self._times[0] < 1:
                self.dropped += 1
                return []
            self._times.append(time.monotonic())
        return [packet]


class LikeIoBroker(OddBroker):
    """Has the retain flag the wrong way round: a replay lacks it, and a live message has it."""

    flags_live = False

    def to_gateway(self, packet, kind):
        if kind != PUBLISH:
            return [packet]
        is_flagged = self.flags_live and not packet[0] & RETAIN
        return [bytes([packet[0] & ~RETAIN | is_flagged]) + packet[1:]]


class EchoingIoBroker(LikeIoBroker):
    """With `sendAckToo`, a client's own message comes back to it, live and a moment late."""

    _TOPIC = b"display2mqtt/bridge/info"
    _is_echo_due = False

    def to_broker(self, packet, kind):
        self._is_echo_due |= kind == PUBLISH and self._TOPIC in packet[:32]
        return [packet]

    def to_gateway(self, packet, kind):
        if kind != SUBACK or not self._is_echo_due:
            return super().to_gateway(packet, kind)
        self._is_echo_due = False
        return [packet, short_publish(self._TOPIC, b"{}", RETAIN)]


class OneWay(OddBroker):
    """While `breaks`, the answer to a subscription is lost."""

    breaks = False

    def to_gateway(self, packet, kind):
        return [] if self.breaks and kind == SUBACK else [packet]


class OneWayAtPing(OddBroker):
    """The last that the gateway hears is another client's message, just after its first ping."""

    _is_broken = False

    def to_broker(self, packet, kind):
        """The broker is told a keep-alive of two minutes, so that the gateway gives up first."""
        if kind != CONNECT:
            return [packet]
        at = packet.index(b"MQTT") + len(b"MQTT") + 2
        return [packet[:at] + bytes([0, 120]) + packet[at + 2 :]]

    def to_gateway(self, packet, kind):
        if self._is_broken:
            return []
        self._is_broken = kind == PINGRESP
        return [short_publish(b"homeassistant/status", b"offline") if self._is_broken else packet]
