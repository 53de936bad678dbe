"""Ten thousand displays, and a broker that is far away."""

import collections
import contextlib
import itertools
import resource
import threading
import time
from dataclasses import dataclass

from figure import Figure
from harness import wait_until
from harness.odd_broker import OddBroker
from stand import DEEP_QUEUE, Stand, peak_megabytes, readable_settings

DISPLAYS_EACH = 10
PATIENCE = 400


class Census:
    """Notes when each leaf had been published on so many topics. It keeps up with a million."""

    def __init__(self, stand):
        self.times = collections.defaultdict(list)
        self._seen = set()
        self._partial = ""
        filters = ("ready", "display2mqtt/+/availability", "display2mqtt/+/+/state")
        options = [word for name in filters for word in ("-t", name)]
        subscriber = stand.tool("mosquitto_sub", *options, "-F", "%U %t %p")
        self._rows = stand.enter_context(subscriber.log_path.open())
        client = stand.client("unused")
        wait_until(lambda: client.publish("ready", "x") and subscriber.log, "mosquitto_sub")

    def _catch_up(self):
        *rows, self._partial = (self._partial + self._rows.read()).split("\n")
        for row in rows:
            moment, topic, payload = row.split(" ", 2)
            kind = _kind_of(topic, payload)
            if kind and topic not in self._seen:
                self._seen.add(topic)
                self.times[kind].append(float(moment))

    def wait(self, kind, count):
        """The time.time() at which the count was reached."""
        deadline = time.monotonic() + PATIENCE
        while len(self.times[kind]) < count:
            assert time.monotonic() < deadline, f"only {len(self.times[kind])} of {count}: {kind}"
            time.sleep(0.1)
            self._catch_up()
        return self.times[kind][count - 1]


def _kind_of(topic, payload):
    """A display that is shown as offline, or without its power, is not counted yet."""
    if topic.endswith("/availability"):
        return "online" if payload == "online" and "/bridge/" not in topic else None
    if topic.endswith("/power/state"):
        return "power" if payload != "None" else None
    return "state" if topic.endswith("/state") else None


@contextlib.contextmanager
def commanding(stand, displays):
    """Sends commands to displays in turn, and gives the list of their delays."""
    client = stand.client("display2mqtt/+/result")
    delays, is_over = [], threading.Event()

    def send():
        for display in itertools.cycle(displays):
            delays.append(float("inf"))
            sent = time.monotonic()
            if client.set(display.id, "volume", len(delays) % 100, PATIENCE)["status"] == "ok":
                delays[-1] = time.monotonic() - sent
            if is_over.wait(0.2):
                return

    thread = threading.Thread(target=send, daemon=True)
    thread.start()
    try:
        yield delays
    finally:
        is_over.set()
        thread.join()


@dataclass(frozen=True)
class Start:
    vitals: float
    everything: float
    slowest_result: float
    megabytes: float


def play(stand, lines):
    # Each line takes descriptors of the simulator's.
    most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))
    return stand.simulator(*[f"neovo-qx:1-{DISPLAYS_EACH}"] * lines)


def measure_start(lines, discovery):
    with Stand(DEEP_QUEUE) as stand:
        played = play(stand, lines)
        count = len(played.displays)
        census = Census(stand)
        first = stand.client(f"display2mqtt/{played.display.id}/meta")
        running = stand.gateway(played.config | {"homeassistant": {"enabled": discovery}})
        started = time.time()
        census.wait("online", 1)
        with commanding(stand, played.displays[::-37]) as delays:
            vitals = max(census.wait("online", count), census.wait("power", count))
            meta = first.wait_message("#", timeout=PATIENCE).json
            unread = [s for s in meta["settings"].values() if s["access"] == "write"]
            stateful = [s for s in unread if s["kind"] not in ("button", "key")]
            each = len(readable_settings(meta)) + len(stateful) - 1
            everything = census.wait("state", count * each)
        return Start(vitals - started, everything - started, max(delays), peak_megabytes(running))


def compare(fewer, discovery):
    """Yields the figures for ten times `fewer` lines, and returns that measurement."""
    few, many = (measure_start(lines, discovery) for lines in (fewer, 10 * fewer))
    yield Figure("slowest result meanwhile", many.slowest_result, "s", target=1, decimals=2)
    yield Figure("every setting published, of a tenth as many", few.everything, "s", decimals=1)
    yield Figure("every setting published", many.everything, "s", decimals=1)
    yield Figure(
        "the one against the other", many.everything / few.everything, "times", None, 12, 1
    )
    return many


def row_huge():
    """10,000 QX on 1,000 lines, no discovery"""
    many = yield from compare(100, discovery=False)
    yield Figure("every display online, with its power", many.vitals, "s", target=12, decimals=1)
    yield Figure("peak resident memory", many.megabytes, "MB", target=100, decimals=1)


def row_announced():
    """10,000 QX on 1,000 lines, discovery on"""
    yield from compare(100, discovery=True)


def row_distant():
    """30 QX, discovery on, and 50 ms to the broker and back"""
    with Stand() as stand:
        played = play(stand, 3)
        relay = OddBroker(stand.broker, delay=0.05)
        stand.callback(relay.close)
        client = stand.client("display2mqtt/bridge/availability")
        config = played.config | {"mqtt": {"url": relay.url}}
        started = time.monotonic()
        running = stand.gateway(config)
        online = client.wait_message("#").time - started

        narrowed = {d.id: d.config | {"exclude": ["brightness"]} for d in played.displays}
        with commanding(stand, played.displays) as delays:
            running.reload(config | {"displays": narrowed})
            client.wait_messages("#", 2)
    yield Figure("bridge online", online, "s", target=6, decimals=1)
    yield Figure("slowest result during a reload", max(delays), "s", target=1, decimals=2)
