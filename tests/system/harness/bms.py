"""display2mqtt-bms, and other people's Sparkplug hosts to talk to it."""

import functools
import json
import subprocess

import yaml

from .gateway import assert_isolated
from .process import BUILD, ROOT, Process
from .waiting import wait_until

BMS = BUILD / "display2mqtt-bms"
HOSTS = ROOT / "tests/system/sparkplug_hosts"
NODE = {"group": "campus", "node": "east"}

_TYPES = {bool: "BOOLEAN", int: "INT32", float: "DOUBLE", str: "STRING", type(None): "STRING"}


class Bms(Process):
    """It returns once the program has started."""

    def __init__(self, config_path):
        assert_isolated(config_path)
        modbus = yaml.safe_load(config_path.read_text()).get("modbus")
        assert modbus is None or modbus["listen"].startswith("127.0.0.1:")
        log_path = config_path.with_name("bms.log")
        log_path.unlink(missing_ok=True)
        super().__init__([BMS, "-c", config_path], log_path)
        self.wait_log("started with")


@functools.cache
def _python_for(name):
    """Each host has an environment of its own, since they need different protobuf versions."""
    script = 'source "$0" && python_environment "$1"'
    command = ["bash", "-c", script, ROOT / "scripts/lib/common.sh", HOSTS / f"{name}.txt"]
    return subprocess.check_output(command, text=True).strip() + "/bin/python"


class Host(Process):
    """One of sparkplug_hosts/, for the node NODE. `since` is a mark()."""

    def __init__(self, name, broker, folder):
        path = folder / f"{name}.events"
        self._file = path.open("a+b")
        self._events = []
        self._unfinished = b""
        command = [_python_for(name), HOSTS / f"{name}.py", broker.port]
        with path.open("ab") as output:
            super().__init__(command, folder / f"{name}.log", stdin=subprocess.PIPE, stdout=output)
        self.wait("subscribed")

    def close(self):
        self.kill()
        self.popen.stdin.close()
        self._file.close()

    def events(self, kind=None, device=None, since=0):
        *rows, self._unfinished = (self._unfinished + self._file.read()).split(b"\n")
        self._events += map(json.loads, rows)
        return [
            event
            for event in self._events[since:]
            if kind in (None, event["kind"]) and device in (None, event.get("device"))
        ]

    def mark(self):
        return len(self.events())

    def wait(self, kind, device=None, since=0):
        """The first such event."""
        return wait_until(lambda: self.events(kind, device, since), f"{kind} of {device}")[0]

    def values(self, device):
        """What a host would show of the device now, or None if it is dead."""
        values = None
        for event in self.events():
            is_own = event.get("device") == device
            if event["kind"] in ("NBIRTH", "NDEATH") or (is_own and event["kind"] == "DDEATH"):
                values = None
            elif is_own:
                values = (values if event["kind"] == "DDATA" else {}) | event["values"]
        return values

    def wait_values(self, device, **expected):
        def holds():
            values = self.values(device)
            return values is not None and expected.items() <= values.items()

        wait_until(holds, lambda: f"{expected} at {device}, which has {self.values(device)}")

    def send(self, device, values, retain=False):
        """Send a DCMD, or with None an NCMD. Returns the mark from before it."""
        since = self.mark()
        metrics = [[name, _TYPES[type(value)], value] for name, value in values.items()]
        self.popen.stdin.write(json.dumps([device, metrics, retain]).encode() + b"\n")
        self.popen.stdin.flush()
        return since

    def results(self, device, since=0):
        data = self.events("DDATA", device, since)
        return [
            json.loads(event["values"]["result"]) for event in data if "result" in event["values"]
        ]

    def wait_outcomes(self, device, count, since):
        """Each result's error, or else its status."""
        wait_until(lambda: len(self.results(device, since)) >= count, f"{count} results")
        return [result.get("error", result["status"]) for result in self.results(device, since)]

    def write(self, device, **values):
        return self.wait_outcomes(device, len(values), self.send(device, values))
