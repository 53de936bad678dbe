"""The processes of one measurement, and what can be measured of them."""

import contextlib
import ctypes
import re
import tempfile
import time
from pathlib import Path

import wire
from harness import Broker, Client, Gateway, Process, Simulator, Workspace, wait_until

# The targets are for these families. Others add pauses of their own, which no gateway can shorten.
MIX = ["neovo-nsd", "neovo-pd", "neovo-qx", "benq-rm03a", "gpo-nex"]

DEFAULT_INTERVALS = {"status": 5, "sensors": 30, "settings": 300}
NO_POLLS = {"status": "1h", "sensors": "1h", "settings": "1h"}
SATURATING_POLLS = {"status": "100ms"}

# By default mosquitto drops what exceeds 1,000 messages waiting for one client.
DEEP_QUEUE = "max_queued_messages 1000000"


class Stand(contextlib.ExitStack):
    """A broker, and whatever is started on it. Leaving the `with` block stops them all."""

    def __init__(self, broker_settings=""):
        super().__init__()
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="bench-")))
        self.broker = Broker(self.folder, broker_settings)
        self.callback(self.broker.stop)
        self.broker.start()
        self._workspace = Workspace(self.folder, lambda: self.broker.url)

    def simulator(self, *lines):
        played = Simulator(
            self._workspace, *lines, pacing=True, drift=True, options=wire.SIMULATOR_OPTIONS
        )
        self.callback(played.stop)
        return played

    def gateway(self, config):
        running = Gateway(self._workspace, config)
        self.callback(running.stop)
        return running

    def client(self, topics="display2mqtt/#"):
        made = Client(self.broker.port, topics=topics)
        self.callback(made.close)
        return made

    def tool(self, name, *options, **popen_options):
        """mosquitto_pub or mosquitto_sub, for more messages than Python could keep up with."""
        command = [name, "-h", self.broker.host, "-p", self.broker.port, *options]
        started = Process(command, self.folder / f"{name}.log", **popen_options)
        self.callback(started.kill)
        return started


def readable_settings(meta):
    return [name for name, setting in meta["settings"].items() if "read" in setting["access"]]


def wait_all_read(client, displays):
    """Wait for every state that can be read, and return the first message of each."""
    topics = {
        f"{client.base}/{display.id}/{name}/state"
        for display in displays
        for name in readable_settings(client.meta(display.id))
    }
    while missing := [topic for topic in topics if client.latest(topic) is None]:
        client.wait_latest(missing[0], lambda _: True)
    firsts = {message.topic: message for message in reversed(client.messages)}
    return [firsts[topic] for topic in topics]


def processor_seconds(process):
    """User and system time of all its threads."""
    clock = ctypes.c_int()
    assert ctypes.CDLL(None).clock_getcpuclockid(process.pid, ctypes.byref(clock)) == 0
    return time.clock_gettime(clock.value)


def share_of_core(process, seconds):
    before, started = processor_seconds(process), time.monotonic()
    time.sleep(seconds)
    return (processor_seconds(process) - before) / (time.monotonic() - started)


def _megabytes(process, key):
    """A megabyte is a million bytes."""
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(re.search(rf"{key}:\s+(\d+) kB", status)[1]) * 1024 / 1e6


def peak_megabytes(process):
    """Resident, with the libraries' pages."""
    return _megabytes(process, "VmHWM")


def private_megabytes(process):
    """Resident, without the libraries' pages, whose number varies from run to run."""
    return _megabytes(process, "RssAnon")


def wait_quiet(played):
    """Until the lines have been silent for longer than any exchange takes."""

    def is_quiet():
        events = played.events()
        return events and time.monotonic() - events[-1].time > 0.2

    wait_until(is_quiet, "the lines to fall silent")
