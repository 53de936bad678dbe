"""display2mqtt-sim as a process. docs/simulator.md lists its lines, faults and events."""

import itertools
import subprocess
from dataclasses import dataclass

import yaml

from .network import free_port
from .process import SIMULATOR, Process
from .waiting import TIMEOUT, wait_until

PROFILES = (
    "neovo-nsd",
    "neovo-pd",
    "neovo-qx",
    "benq-rm03a",
    "gpo-nex",
    "samsung-mdc",
    "lg-signage",
    "lg-tv",
    "philips-sicp",
    "philips-bdm",
    "iiyama-lh",
    "nec-multisync",
    "viewsonic-lfd",
)

# These have no address, and PJLink no serial port or volume, which most tests count on.
EVERY_PROFILE = (*PROFILES, "pjlink", "sony-bravia-ip", "sony-bravia-serial")

# These take lines of text, and a scan tries them only on their own ports or when asked.
TEXT_PROFILES = (
    *("epson-escvp", "benq-projector", "optoma", "sharp-pn", "sharp-aquos", "sony-adcp"),
    *("panasonic-display", "acer-projector", "planar", "smart-board"),
)

# These work only over a video cable, for which the simulator has a socket.
HDMI_PROFILES = ("ddc-ci", "hdmi-cec")

# Each differs from its family in a few values.
VARIANTS = {"philips-phoenix": "philips-sicp", "viewsonic-cde4302": "viewsonic-lfd"}

_numbers = itertools.count(1)


@dataclass(frozen=True)
class Event:
    time: float  # on the clock of time.monotonic()
    kind: str  # request, read, write, change, reply, stray, connect, disconnect or wake
    line: int
    address: int | None
    frame: bytes
    settings: dict  # of a write or change: {name: value}; of a read: {name: ""}


def _parse_event(row):
    moment, kind, line, address, frame, *settings = row.split("\t")
    return Event(
        time=float(moment),
        kind=kind,
        line=int(line),
        address=int(address) if address else None,
        frame=bytes.fromhex(frame),
        settings=dict(setting.partition("=")[::2] for setting in settings),
    )


class Simulator(Process):
    """Plays `lines`, such as "neovo-pd", "neovo-pd:1-3+neovo-qx:4" or "gpo-nex@tcp".

    `lines` and `displays` are lists, and `display` is the first. Pacing and drift are off unless
    asked for. `faults` is as for --fault, and `options` are further words. With `wake`, it
    listens for Wake-on-LAN, and each display's `config` says so.
    """

    def __init__(
        self, workspace, *lines, pacing=False, drift=False, faults="", wake=False, options=()
    ):
        stem = workspace.folder / f"simulator-{next(_numbers)}"
        self._events_file = stem.with_suffix(".events").open("a+b")
        self._events = []
        self._unfinished_row = b""
        command = [SIMULATOR, "--events", self._events_file.name]
        command += ["--profile-dir", workspace.profile_dir, *options]
        command += [] if pacing else ["--no-pacing"]
        command += [] if drift else ["--no-drift"]
        command += ["--fault", faults] if faults else []
        command += ["--wake-port", free_port()] if wake else []
        command += [_with_port(line, f"{stem}-line-{n}") for n, line in enumerate(lines, 1)]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
        super().__init__(command, stem.with_suffix(".log"), **pipes)

        printed = "".join(itertools.takewhile(_is_not_ready, self.popen.stdout))
        assert printed, f"the simulator did not start:\n{self.log}"
        self.config = yaml.safe_load(printed)  # {"displays": {id: {"model": ...}}}
        ports = dict.fromkeys(entry["port"] for entry in self.config["displays"].values())
        self.lines = [SimulatedLine(self, n, port) for n, port in enumerate(ports, 1)]
        self.displays = [display for line in self.lines for display in line.displays]
        self.display = self.displays[0]

    def control(self, command):
        """Send one line to the control channel, and return what follows its "ok"."""
        print(command, file=self.popen.stdin, flush=True)
        status, _, text = self.popen.stdout.readline().rstrip("\n").partition(" ")
        assert status == "ok", f"{command}: {status} {text}\n{self.log}"
        return text

    def events(self, kind=None, since=0):
        """The events so far. `since` is a mark()."""
        *rows, self._unfinished_row = (self._unfinished_row + self._events_file.read()).split(b"\n")
        self._events += [_parse_event(row.decode()) for row in rows]
        return [event for event in self._events[since:] if kind in (None, event.kind)]

    def mark(self):
        self.events(since=len(self._events))
        return len(self._events)

    def stop(self):
        super().stop()
        self.popen.stdin.close()
        self.popen.stdout.close()
        self._events_file.close()


def _is_not_ready(row):
    return not row.startswith("# Ready")


def _with_port(line, link):
    line = "pjlink@tcp" if line == "pjlink" else line
    if line.endswith("@tcp"):
        return f"{line}://127.0.0.1:{free_port()}"
    return line if "@" in line else f"{line}@{link}"


class _Target:
    """What the control channel can address. Each kind has `target` and `owns(event)`."""

    def fault(self, *words):
        """fault("noise"), fault("lose", "10%"), fault("late", "800ms", "1x", "volume"),
        fault("noise", "off"), or fault("none") to end them all."""
        self.simulator.control(f"fault {self.target} {' '.join(map(str, words))}")

    def set(self, setting, value):
        """Change a setting as the remote control would."""
        self.simulator.control(f"set {self.target} {setting} {value}")

    def mark(self):
        return self.simulator.mark()

    def events(self, kind=None, since=0):
        return [event for event in self.simulator.events(kind, since) if self.owns(event)]

    def writes(self, since=0):
        """What each write carried, as {setting: value}, whether or not it was obeyed."""
        return [event.settings for event in self.events("write", since)]

    def changes(self, since=0):
        """Each (setting, value) that came into force, in order."""
        return [pair for event in self.events("change", since) for pair in event.settings.items()]

    def reads(self, setting, since=0):
        return [event for event in self.events("read", since) if setting in event.settings]

    def wait_reads(self, setting, count=1, since=None, timeout=TIMEOUT):
        """Wait until a setting has been read `count` more times, or that often after `since`."""
        since = self.mark() if since is None else since
        what = f"{count} reads of {setting}"
        wait_until(lambda: len(self.reads(setting, since)) >= count, what, timeout)


class SimulatedLine(_Target):
    def __init__(self, simulator, number, port):
        self.simulator = simulator
        self.number = number
        self.port = port
        self.target = str(number)
        entries = simulator.config["displays"].items()
        self.displays = [
            SimulatedDisplay(self, name, entry) for name, entry in entries if entry["port"] == port
        ]

    def owns(self, event):
        return event.line == self.number


class SimulatedDisplay(_Target):
    """`config` is its entry for the gateway's `displays`; add to it with `config | {...}`."""

    def __init__(self, line, name, config):
        self.simulator = line.simulator
        self.line = line
        self.id = name
        self.config = config
        self.model = config["model"]
        self.port = config["port"]
        self.address = config.get("address", 0)
        self.target = name

    def owns(self, event):
        return self.line.owns(event) and event.address == self.address

    def get(self, setting):
        return self.simulator.control(f"get {self.target} {setting}")

    def wait_value(self, setting, expected, timeout=TIMEOUT):
        def describe():
            return f"{setting} of {self.id} to be {expected!r}; it is {self.get(setting)!r}"

        wait_until(lambda: self.get(setting) == str(expected), describe, timeout)
