"""The tour that scripts/demo starts: a broker, simulated displays and the real gateway."""

import argparse
import contextlib
import getpass
import hashlib
import json
import os
import queue
import shlex
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

# id: (profile, its name in Home Assistant)
DISPLAYS = {
    "lobby": ("neovo-pd", "Demo lobby"),
    "canteen": ("samsung-mdc", "Demo canteen"),
    "reception": ("lg-signage", "Demo reception"),
    "shop": ("philips-sicp", "Demo shop"),
    "corridor": ("iiyama-lh", "Demo corridor"),
    "boardroom": ("viewsonic-lfd", "Demo boardroom"),
    "foyer": ("nec-multisync", "Demo foyer"),
    "lounge": ("sony-bravia-ip", "Demo lounge"),
    "theatre": ("pjlink", "Demo theatre"),
    "lecture": ("epson-escvp", "Demo lecture hall"),
    "classroom": ("benq-rm03a", "Demo classroom"),
    "forecourt": ("gpo-nex", "Demo forecourt"),
}
NETWORK_ONLY = ("pjlink", "sony-bravia-ip")
SLOW = ("nec-multisync",)  # its pause after each request leaves no time for quick polls
GROUP = "building"
KEEP = {"canteen": "{input: HDMI 1, volume: 15}"}
# As real ones do, they acknowledge first and act later.
HABITS = "per-input,slow-input=1s,slow=100ms,boot=2s,ignore-standby,mute-zero"
SENSOR_UNITS = {"temperature": "°C", "illuminance": "lx", "co2": "ppm", "operating_hours": "h"}
DEFAULT_PORTS = {"mqtt": 1883, "mqtts": 8883}
ENDINGS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
PATIENCE = 60.0  # seconds


class DemoError(Exception):
    """Why the demo cannot go on, in words for a person."""


@dataclass
class Broker:
    scheme: str
    host: str
    port: int
    base: str
    username: str | None = None
    password: str | None = None
    ca_file: Path | None = None

    @property
    def url(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{self.scheme}://{host}:{self.port}"

    def client_options(self) -> list[str]:
        """For mosquitto_pub and mosquitto_sub, without the password."""
        options = ["-h", self.host, "-p", str(self.port)]
        if self.username:
            options += ["-u", self.username]
        if self.ca_file:
            options += ["--cafile", str(self.ca_file)]
        elif self.scheme == "mqtts":
            options += ["--capath", "/etc/ssl/certs"]
        return options


class Processes:
    """Starts programs with their logs in `folder`, and has `stack` stop them."""

    def __init__(self, folder: Path, stack: contextlib.ExitStack) -> None:
        self.folder = folder
        self._stack = stack
        self._running: dict[str, subprocess.Popen[str]] = {}
        # The mosquitto clients read their options from here, which keeps a password out of `ps`.
        self._environment = os.environ | {"XDG_CONFIG_HOME": str(folder)}

    def start(self, *command: str | Path) -> subprocess.Popen[str]:
        name = Path(command[0]).name
        with (self.folder / f"{name}.log").open("w") as log:
            # In a session of their own, Ctrl-C leaves them to be stopped in order.
            process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                encoding="utf-8",
                errors="replace",
                env=self._environment,
                start_new_session=True,
            )
        self._running[name] = process
        self._stack.callback(self._stop, process)
        return process

    def run(self, *command: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            command,
            capture_output=True,
            text=True,
            env=self._environment,
            timeout=PATIENCE,
            check=False,
        )

    def log(self, name: str) -> str:
        return (self.folder / f"{name}.log").read_text(errors="replace")

    def check(self) -> None:
        for name, process in self._running.items():
            if process.poll() is not None:
                raise DemoError(f"{name} ended with status {process.returncode}:\n{self.log(name)}")

    @staticmethod
    def _stop(process: subprocess.Popen[str]) -> None:
        process.terminate()
        try:
            process.wait(10)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


class Screen:
    """Prints lines. On a terminal, a table stays below them and is redrawn in place."""

    def __init__(self) -> None:
        self.is_live = sys.stdout.isatty() and os.environ.get("TERM") != "dumb"
        self._table: list[str] = []

    def say(self, text: str = "") -> None:
        self._redraw([text], self._table)

    def heading(self, text: str) -> None:
        self.say(f"\n\033[1m{text}\033[0m" if self.is_live else f"\n{text}")

    def show(self, table: list[str]) -> None:
        if self.is_live and table != self._table:
            self._redraw([], table)

    def leave(self) -> None:
        """Let the table scroll away like any other text."""
        self._table = []

    def _redraw(self, lines: list[str], table: list[str]) -> None:
        width = shutil.get_terminal_size().columns - 1
        erase = f"\033[{len(self._table)}F\033[J" if self._table else ""
        print(erase + "\n".join([*lines, *(row[:width] for row in table)]), flush=True)
        self._table = table


class Tour:
    """Watches the gateway's topics with mosquitto_sub, and commands it with mosquitto_pub."""

    def __init__(self, broker: Broker, processes: Processes, screen: Screen) -> None:
        self._broker = broker
        self._processes = processes
        self._screen = screen
        self._latest: dict[str, str] = {}
        self._rows: queue.Queue[str] = queue.Queue()
        reader = processes.start(
            "mosquitto_sub", *broker.client_options(), "-v", "-t", f"{broker.base}/#"
        )
        threading.Thread(target=self._read, args=(reader,), daemon=True).start()

    def _read(self, reader: subprocess.Popen[str]) -> None:
        for row in reader.stdout or ():
            self._rows.put(row.rstrip("\n"))

    def _receive(self) -> tuple[str, str]:
        """The next topic, without the base, and its payload; or two empty texts after a while."""
        try:
            topic, _, payload = self._rows.get(timeout=0.1).partition(" ")
        except queue.Empty:
            self._processes.check()
            return "", ""
        topic = topic.removeprefix(f"{self._broker.base}/")
        self._latest[topic] = payload
        self._screen.show(self.table())
        return topic, payload

    def _wait(self, condition: Callable[[], bool], what: str) -> None:
        deadline = time.monotonic() + PATIENCE
        while not condition():
            if time.monotonic() > deadline:
                log = self._processes.log("display2mqtt")
                raise DemoError(f"{what} did not come. The gateway logged:\n{log}")
            self._receive()

    def _show_message(self, topic: str) -> None:
        self._screen.say(f"  {self._broker.base}/{topic} {self._latest[topic]}")

    def _expect(self, topic: str, payload: str | None = None) -> None:
        self._wait(lambda: topic in self._latest and payload in (None, self._latest[topic]), topic)
        self._show_message(topic)

    def _command(self, program: str, topic: str, *rest: str) -> list[str]:
        topic = f"{self._broker.base}/{topic}"
        return [program, *self._broker.client_options(), "-t", topic, *rest]

    def _send(self, display: str, setting: str, value: str) -> None:
        command = self._command("mosquitto_pub", f"{display}/{setting}/set", "-m", value)
        self._screen.say(f"  $ {shlex.join(command)}")
        answering = list(DISPLAYS) if display == GROUP else [display]
        for each in answering:
            self._latest.pop(f"{each}/result", None)
        if (sent := self._processes.run(*command)).returncode != 0:
            raise DemoError(f"mosquitto_pub failed: {sent.stderr.strip()}")
        for each in answering:
            self._expect(f"{each}/result")

    def _state(self, display: str, setting: str) -> str:
        return self._latest.get(f"{display}/{setting}/state", "")

    def _sensors(self, display: str) -> str:
        values = ((self._state(display, name), unit) for name, unit in SENSOR_UNITS.items())
        return "  ".join(f"{value} {unit}" for value, unit in values if value not in ("", "None"))

    def table(self) -> list[str]:
        form = "  {:<10} {:<15} {:<6} {:<13} {:>6}  {}"
        rows = ["", form.format("DISPLAY", "PROFILE", "POWER", "INPUT", "VOLUME", "SENSORS")]
        for display, (profile, _) in DISPLAYS.items():
            states = (self._state(display, setting) for setting in ("power", "input", "volume"))
            rows.append(form.format(display, profile, *states, self._sensors(display)))
        return rows

    def _is_surveyed(self) -> bool:
        online = (self._latest.get(f"{name}/availability") for name in ("bridge", *DISPLAYS))
        return (
            all(each == "online" for each in online)
            and all(self._state(name, "input") for name in DISPLAYS)
            and all(map(self._sensors, ("lobby", "classroom", "forecourt")))
        )

    def _pause(self) -> None:
        """Give a person time to read."""
        until = time.monotonic() + (2 if self._screen.is_live else 0)
        self._wait(lambda: time.monotonic() >= until, "the end of a pause")

    def _expect_event(self, display: str, **expected: str) -> None:
        topic = f"{display}/event"
        self._latest.pop(topic, None)
        self._wait(
            lambda: expected.items() <= json.loads(self._latest.get(topic, "{}")).items(), topic
        )
        self._show_message(topic)

    def _show_upkeep(self, control: Callable[[str], None]) -> None:
        self._wait(lambda: self._state("canteen", "volume") == "15", "the canteen's kept volume")
        self._screen.heading(f"So does someone in the canteen, which has keep: {KEEP['canteen']}")
        control("set samsung-mdc input HDMI 2")
        self._expect_event("canteen", setting="input", new="HDMI 2", source="display")
        self._expect_event("canteen", setting="input", new="HDMI 1", source="keep")
        self._pause()
        self._screen.heading("The screen in the corridor loses its mains, and is named")
        control("fault iiyama-lh mains-off")
        self._expect(f"{GROUP}/problem/state", "offline")
        detail = f"{GROUP}/problem_detail/state"
        self._wait(lambda: self._latest.get(detail, "").startswith("corridor"), detail)
        self._show_message(detail)
        self._pause()
        self._screen.heading("Someone plugs it in again")
        control("fault iiyama-lh mains-off off")
        self._expect("corridor/problem/state", "ok")
        self._pause()

    def give(self, control: Callable[[str], None]) -> None:
        self._wait(self._is_surveyed, "the displays' first values")
        self._pause()
        self._screen.heading("A command gets a result, and changes the state")
        self._send("lobby", "volume", "30")
        self._expect("lobby/volume/state", "30")
        self._pause()
        self._screen.heading("A wrong value never reaches the display")
        self._send("lobby", "volume", "140")
        self._pause()
        self._screen.heading("Someone in the classroom picks up the remote control")
        control("set benq-rm03a input HDMI 2")
        self._expect("classroom/input/state", "HDMI 2")
        self._pause()
        self._show_upkeep(control)
        self._screen.heading("One command switches the building off, whoever made each display")
        self._send(GROUP, "power", "OFF")
        self._expect(f"{GROUP}/power/state", "OFF")
        self._screen.heading("And on again")
        self._send(GROUP, "power", "ON")
        self._expect(f"{GROUP}/power/state", "ON")
        self._pause()
        if not self._screen.is_live:
            self._screen.say("\n".join(self.table()))

    def invite(self) -> None:
        self._screen.heading("Your turn, in another terminal")
        for command in (
            self._command("mosquitto_pub", "lobby/power/set", "-m", "TOGGLE"),
            self._command("mosquitto_sub", "+/temperature/state", "-v"),
        ):
            self._screen.say(f"  {shlex.join(command)}")
        if self._broker.password:
            self._screen.say(
                '  Both need the line "-P PASSWORD" in ~/.config/mosquitto_pub or _sub.'
            )

    def watch(self) -> None:
        while True:
            topic, _ = self._receive()
            if topic.endswith("/result") or (topic.endswith("/state") and self._is_news(topic)):
                self._show_message(topic)

    def _is_news(self, topic: str) -> bool:
        """Without a live table, its values are shown as they change."""
        shown = ("power", "input", "volume", *SENSOR_UNITS)
        return not self._screen.is_live and topic.split("/")[1] in shown


def start_private_broker(processes: Processes) -> Broker:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        host, port = probe.getsockname()
    path = processes.folder / "mosquitto.conf"
    path.write_text(f"listener {port} {host}\nallow_anonymous true\nset_tcp_nodelay true\n")
    processes.start("mosquitto", "-c", path)
    deadline = time.monotonic() + PATIENCE
    while " running" not in processes.log("mosquitto"):
        processes.check()
        if time.monotonic() > deadline:
            raise DemoError(f"mosquitto did not start:\n{processes.log('mosquitto')}")
        time.sleep(0.02)
    return Broker("mqtt", host, port, base="display2mqtt")


def join_own_broker(arguments: argparse.Namespace, processes: Processes) -> Broker:
    """Its base topic keeps the demo apart from a real gateway on the same broker."""
    broker: Broker = arguments.broker
    broker.username = arguments.username
    broker.ca_file = arguments.ca_file and arguments.ca_file.resolve()
    if arguments.password_file:
        broker.password = arguments.password_file.read_text().rstrip("\r\n")
    elif broker.username:
        broker.password = getpass.getpass(f"Password of {broker.username} on {broker.host}: ")
    if broker.password:
        for program in ("mosquitto_pub", "mosquitto_sub"):
            (processes.folder / program).write_text(f"-P {broker.password}\n")
    tried = processes.run("mosquitto_sub", *broker.client_options(), "-t", broker.base, "-E")
    if tried.returncode != 0:
        raise DemoError(f"cannot use the broker at {broker.url}: {tried.stderr.strip()}")
    return broker


def remove_retained(broker: Broker, processes: Processes) -> None:
    """Take the demo's devices out of Home Assistant again, and leave the broker as it was."""
    digest = hashlib.sha256(broker.base.encode()).hexdigest()[:8]
    command = ["mosquitto_sub", *broker.client_options(), "--remove-retained", "-W", "1"]
    command += ["-F", "%r", "-t", f"{broker.base}/#"]
    for node in ("bridge", GROUP, *DISPLAYS):
        command += ["-t", f"homeassistant/+/display2mqtt_{digest}_{node}/#"]
    deadline = time.monotonic() + PATIENCE
    while "1" in processes.run(*command).stdout and time.monotonic() < deadline:
        pass


def start_displays(build: Path, processes: Processes) -> tuple[list[str], Callable[[str], None]]:
    """Returns their ports, and a function that sends a line to the simulator's control channel."""
    lines = (
        f"{profile}@{'tcp' if profile in NETWORK_ONLY else processes.folder / name}"
        for name, (profile, _) in DISPLAYS.items()
    )
    simulator = processes.start(build / "display2mqtt-sim", "--fault", HABITS, *lines)
    ports: list[str] = []
    for row in simulator.stdout or ():
        key, _, value = row.strip().partition(": ")
        if key == "port":
            ports.append(json.loads(value))
        elif row.startswith("# Ready"):
            return ports, lambda command: print(command, file=simulator.stdin, flush=True)
    raise DemoError(f"the simulator did not start:\n{processes.log('display2mqtt-sim')}")


def start_gateway(build: Path, broker: Broker, ports: list[str], processes: Processes) -> Path:
    folder = processes.folder
    (folder / "profiles").mkdir()
    mqtt = {
        "url": broker.url,
        "base_topic": broker.base,
        "username": broker.username,
        "password": broker.password,
        "ca_file": broker.ca_file,
    }
    rows = ["mqtt:", *(f"  {key}: {quote(value)}" for key, value in mqtt.items() if value)]
    rows += ["poll: {status: 1s, sensors: 2s}", f"profile_dir: {quote(folder / 'profiles')}"]
    rows += ["displays:"]
    for (display, (profile, name)), port in zip(DISPLAYS.items(), ports, strict=True):
        poll = ", poll: {status: 5s, sensors: 30s}" if profile in SLOW else ""
        keep = f", keep: {KEEP[display]}" if display in KEEP else ""
        entry = f"model: {profile}, port: {quote(port)}, name: {name}{poll}{keep}"
        rows += [f"  {display}: {{{entry}}}"]
    rows += ["groups:", f"  {GROUP}: {{name: Demo building, displays: [{', '.join(DISPLAYS)}]}}"]
    path = folder / "config.yaml"
    path.write_text("\n".join(rows) + "\n", encoding="utf-8")
    path.chmod(0o600)
    processes.start(build / "display2mqtt", "run", "-c", path)
    return path


def start_page(build: Path, config: Path, processes: Processes) -> str:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = f"127.0.0.1:{probe.getsockname()[1]}"
    processes.start(build / "display2mqtt-web", "-c", config, "--listen", address)
    return f"http://{address}/"


def quote(value: object) -> str:
    return json.dumps(str(value), ensure_ascii=False)


def run_demo(arguments: argparse.Namespace, screen: Screen, stack: contextlib.ExitStack) -> None:
    build = Path(os.environ["DISPLAY2MQTT_BUILD"]).resolve()
    folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="display2mqtt-demo-")))
    processes = Processes(folder, stack)
    if arguments.broker:
        broker = join_own_broker(arguments, processes)
        stack.callback(remove_retained, broker, processes)
    else:
        broker = start_private_broker(processes)
    ports, control = start_displays(build, processes)
    tour = Tour(broker, processes, screen)
    config = start_gateway(build, broker, ports, processes)
    page = start_page(build, config, processes)

    screen.heading(f"display2mqtt is talking to {len(DISPLAYS)} simulated displays")
    screen.say(f"  Web page       {page}")
    screen.say(f"  Broker         {broker.url}")
    screen.say(f"  Configuration  {config}")
    tour.give(control)
    tour.invite()
    if not arguments.once:
        if arguments.broker:
            screen.say("\nA Home Assistant on this broker shows the displays while the demo runs.")
        screen.say(f"\nThe web page is at {page}\nCtrl-C ends the demo.")
        tour.watch()


def parse_broker(url: str) -> Broker:
    try:
        parts = urlsplit(url if "://" in url else f"mqtt://{url}")
        if parts.scheme in DEFAULT_PORTS and parts.hostname and parts.username is None:
            port = parts.port or DEFAULT_PORTS[parts.scheme]
            return Broker(parts.scheme, parts.hostname, port, base="display2mqtt-demo")
    except ValueError:
        pass
    raise argparse.ArgumentTypeError("give mqtt://HOST[:PORT] or mqtts://HOST[:PORT], with no user")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/demo",
        allow_abbrev=False,
        description="Runs the gateway with simulated displays of several makers, and gives a tour. "
        "It first installs what it lacks and builds, unless DISPLAY2MQTT_BUILD names a build.",
        epilog="Example: scripts/demo --broker mqtt://homeassistant.local --username demo",
    )
    add = parser.add_argument
    add("--once", action="store_true", help="exit after the tour")
    add("--broker", metavar="URL", type=parse_broker, help="your own broker, not a private one")
    add("--username", metavar="NAME", help="for that broker; the demo asks for the password")
    add("--password-file", metavar="FILE", type=Path, help="read the password from this file")
    add("--ca-file", metavar="FILE", type=Path, help="the authority of an mqtts:// broker")
    add("--check-arguments", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if not arguments.broker and (arguments.username or arguments.ca_file):
        parser.error("--username and --ca-file need --broker")
    if arguments.password_file and not arguments.username:
        parser.error("--password-file needs --username")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    if arguments.check_arguments:
        return 0
    screen = Screen()
    for number in ENDINGS:
        signal.signal(number, signal.default_int_handler)
    with contextlib.ExitStack() as stack:
        try:
            run_demo(arguments, screen, stack)
        except (KeyboardInterrupt, BrokenPipeError):
            pass
        except (DemoError, EOFError, OSError, subprocess.TimeoutExpired) as error:
            print(f"demo: {str(error) or 'no password was given'}", file=sys.stderr)
            return 1
        finally:
            # A second Ctrl-C must not leave anything behind.
            for number in ENDINGS:
                signal.signal(number, signal.SIG_IGN)
    screen.leave()
    with contextlib.suppress(OSError):
        screen.say("\nThe demo has stopped and cleaned up.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
