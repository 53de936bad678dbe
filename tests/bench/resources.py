"""Memory and processor time, from ten displays to a thousand, and under stress."""

import collections
import itertools
import statistics
import time
from dataclasses import dataclass

import wire
from commands import AFTER_READ_BACK, Remote, write_floor
from figure import Figure, count_of_faults
from harness import wait_until
from stand import (
    DEEP_QUEUE,
    DEFAULT_INTERVALS,
    MIX,
    NO_POLLS,
    SATURATING_POLLS,
    Stand,
    peak_megabytes,
    private_megabytes,
    processor_seconds,
    readable_settings,
    share_of_core,
    wait_all_read,
)

# A stretch of this length holds the same polls wherever it begins.
STEADY_SECONDS = DEFAULT_INTERVALS["sensors"]

# Discovery is sent again a moment after a display's identity is read.
DISCOVERY_QUIET = 3

FROZEN_SECONDS = 10
BURST_COMMANDS = 10_000  # their results fit within the limit on those that wait
FLOOD_COMMANDS = 60_000  # mosquitto_pub loses count at 65,536


def mixed_lines(count, displays_each):
    families = itertools.islice(itertools.cycle(MIX), count)
    return [f"{family}:1-{displays_each}" for family in families]


class Recorder:
    """Notes when the broker first passed on each topic, and last passed on any discovery."""

    def __init__(self, stand):
        self.first_seen = {}
        self.last_discovery = 0
        self._client = stand.client("display2mqtt/+/meta")
        subscriber = stand.tool("mosquitto_sub", "-t", "#", "-F", "%U %t")
        self._rows = stand.enter_context(subscriber.log_path.open())
        self._partial = ""
        wait_until(lambda: self._client.publish("ready") and subscriber.log, "mosquitto_sub")

    def _catch_up(self):
        *rows, self._partial = (self._partial + self._rows.read()).split("\n")
        for row in rows:
            moment, topic = row.split(" ")
            self.first_seen.setdefault(topic, float(moment))
            if topic.endswith("/config"):
                self.last_discovery = float(moment)

    def wait_published(self, displays):
        """Wait for every state and entity, and return the time.time() of the last."""
        missing = self._expected_states(displays)
        topics = set(missing)
        deadline = time.monotonic() + 120
        while missing or time.time() - self.last_discovery < DISCOVERY_QUIET:
            assert time.monotonic() < deadline, f"{len(missing)} states were never published"
            time.sleep(0.5)
            self._catch_up()
            missing = {topic for topic in missing if topic not in self.first_seen}

        # homeassistant/PLATFORM/display2mqtt_HASH_ID/SETTING/config
        levels = (topic.split("/") for topic in self.first_seen if topic.endswith("/config"))
        entities = {f"display2mqtt/{each[2].split('_', 2)[2]}/{each[3]}/state" for each in levels}
        assert topics <= entities, f"{len(topics - entities)} settings have no entity"
        return max(self.last_discovery, *(self.first_seen[topic] for topic in topics))

    def _expected_states(self, displays):
        samples = {display.model: display.id for display in reversed(displays)}
        names = {
            model: readable_settings(self._client.meta(sample)) for model, sample in samples.items()
        }
        self._client.close()
        return {f"display2mqtt/{d.id}/{name}/state" for d in displays for name in names[d.model]}


@dataclass(frozen=True)
class Site:
    """What one gateway took, with default polling and discovery."""

    displays: int
    start_seconds: float
    start_floor: float
    start_processor_seconds: float
    steady_share: float
    megabytes: float
    private_megabytes: float

    @property
    def share(self):
        """The start reads all settings, so it bounds the cost of each later round of them."""
        return self.steady_share + self.start_processor_seconds / DEFAULT_INTERVALS["settings"]


def slowest_line(played):
    """The floor for reading every frame once."""
    lines = collections.defaultdict(dict)
    for exchange in wire.answered(played):
        lines[exchange.line].setdefault(exchange.request, exchange)
    return max(wire.total_floor(frames.values()) for frames in lines.values())


def measure_site(lines):
    with Stand(DEEP_QUEUE) as stand:
        played = stand.simulator(*lines)
        recorder = Recorder(stand)
        started = time.time()
        running = stand.gateway(played.config)
        finished = recorder.wait_published(played.displays)
        return Site(
            displays=len(played.displays),
            start_seconds=finished - started,
            start_processor_seconds=processor_seconds(running),
            steady_share=share_of_core(running, STEADY_SECONDS),
            start_floor=slowest_line(played),
            megabytes=peak_megabytes(running),
            private_megabytes=private_megabytes(running),
        )


def row_small():
    """10 displays on 10 lines, default polling"""
    site = measure_site(mixed_lines(10, 1))
    yield Figure("all read and published", site.start_seconds, "s", site.start_floor, decimals=2)
    yield Figure("peak resident memory", site.megabytes, "MB", target=9.5, decimals=1)
    yield Figure("processor time", 100 * site.share, "% of core", target=0.2)


def further_kilobytes(fewer, more):
    """For each display more. The first hundred partly fit in what reading the profiles freed."""
    return (
        1000 * (more.private_megabytes - fewer.private_megabytes) / (more.displays - fewer.displays)
    )


def row_large():
    """1,000 displays on 100 lines, discovery on, against 100 on 10"""
    large = measure_site(mixed_lines(100, 10))
    yield Figure("all read and published", large.start_seconds, "s", large.start_floor, 30, 1)
    yield Figure("peak resident memory", large.megabytes, "MB", target=40, decimals=1)
    yield Figure("processor time for the start", large.start_processor_seconds, "s", decimals=1)

    small, medium = (measure_site(mixed_lines(count, 10)) for count in (10, 30))
    few, many = (1e6 * site.share / site.displays for site in (small, large))
    yield Figure("processor time per display, of 100", few, "µs/s", decimals=1)
    yield Figure("processor time per display, of 1,000", many, "µs/s", None, round(few, 1), 1)
    few, many = (1000 * site.megabytes / site.displays for site in (small, large))
    yield Figure("memory per display, of 100", few, "kB", decimals=1)
    yield Figure("memory per display, of 1,000", many, "kB", None, round(few, 1), 1)

    # The libraries' share would hide a cost that rises with the number of displays.
    few, many = further_kilobytes(small, medium), further_kilobytes(medium, large)
    yield Figure("each further display, from 100 to 300", few, "kB", decimals=1)
    yield Figure(
        "each further display, from 300 to 1,000", many, "kB", None, round(1.1 * few, 1), 1
    )


def row_frozen():
    """The broker is frozen while 100 displays keep changing"""
    with Stand() as stand:
        played = stand.simulator(*["gpo-nex"] * 100)
        recorder = Recorder(stand)
        running = stand.gateway(played.config | {"poll": SATURATING_POLLS})
        recorder.wait_published(played.displays)
        client = stand.client("display2mqtt/+/volume/state")
        before = peak_megabytes(running)

        stand.broker.freeze()
        for volume in range(5 * FROZEN_SECONDS):
            played.control(f"set all volume {volume}")
            time.sleep(0.2)
        played.control("set all volume 100")
        stand.broker.thaw()
        for display in played.displays:
            client.wait_state(display.id, "volume", 100)
        after = peak_megabytes(running)
    yield Figure("peak resident memory", after, "MB", decimals=1)
    yield Figure("more than before", after - before, "MB", target=1, decimals=1)


def wait_caught_up(sender, display, results):
    """Results keep their order, so that of a later command is the last."""

    def is_answered():
        sender.send(display.id, "mute", "ON")
        time.sleep(0.2)
        return '"setting":"mute"' in results.log

    wait_until(is_answered, "the last result")


def flood(count):
    with Stand(DEEP_QUEUE) as stand:
        played = stand.simulator("neovo-qx", "neovo-qx")
        flooded, neighbour = played.displays
        client = stand.client()
        running = stand.gateway(played.config | {"poll": NO_POLLS})
        wait_all_read(client, played.displays)
        client.close()
        results = stand.tool("mosquitto_sub", "-t", f"display2mqtt/{flooded.id}/result")
        remote = Remote(stand, [neighbour])
        remote.time_commands(3, AFTER_READ_BACK)
        before = peak_megabytes(running)

        values = stand.folder / "values"
        values.write_text("".join(f"{n % 100}\n" for n in range(count - 1)) + "100\n")
        started = time.monotonic()
        topic = f"display2mqtt/{flooded.id}/volume/set"
        with values.open() as source:
            stand.tool("mosquitto_pub", "-t", topic, "-l", stdin=source)
        delays = remote.time_commands(1, (0, 0))
        while flooded.get("volume") != "100":
            assert time.monotonic() - started < 120, "the last command never arrived"
            delays += remote.time_commands(1, AFTER_READ_BACK)
        seconds = time.monotonic() - started
        wait_caught_up(stand.client("unused"), flooded, results)
        after = peak_megabytes(running)
        lost = count - results.log.count('"setting":"volume"')
        delay = statistics.median(delays) / write_floor(played)
        is_silent = lost > 0 and "results are being lost" not in running.log

    name = f"{count:,}"
    yield Figure(f"{name}, commands taken", count / seconds, "a second", decimals=0)
    yield Figure(f"{name}, a command on another line, median", delay, "exchanges", 1)
    yield Figure(f"{name}, more memory than before", after - before, "MB", None, 4, 1)
    if count <= BURST_COMMANDS:
        yield count_of_faults(f"{name}, results lost", lost)
    else:
        yield Figure(f"{name}, results lost past the limit", lost, decimals=0)
        yield count_of_faults(f"{name}, losses that the log does not report", is_silent)


def row_flood():
    """A client sends commands to one display, as fast as the broker takes them"""
    yield from flood(BURST_COMMANDS)
    yield from flood(FLOOD_COMMANDS)
