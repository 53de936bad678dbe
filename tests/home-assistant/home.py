"""A home with Home Assistant, a broker, the gateway and a simulated display of every family."""

import contextlib
import json
import re

from harness import OWN_SETTINGS, Broker, Client, Gateway, Simulator, Workspace
from instance import TIMEOUT, HomeAssistant, wait_until_empty

ODD_NAME = 'Zoë\'s "{{ 1 + 1 }}": [a/b] #+ \\ 📺'
INPUTS = {"HDMI 1": "{{ 6 * 7 }} 📺", "HDMI 2": "1.10", "DisplayPort 1": 'Café\'s "PC"'}
WATTS = {"on": 140, "standby": 0.5}

# By id: the simulator's line, and the display's further keys.
DISPLAYS = {
    "hall": ("neovo-nsd", {"name": "Hall"}),
    "lobby": ("neovo-pd", {"name": "Lobby", "area": "Ground floor"}),
    "desk": ("neovo-qx", {"name": "Desk", "allow_reset": True}),
    "classroom": ("benq-rm03a@tcp", {"name": "Classroom", "allow_reset": True}),
    "window": ("gpo-nex", {"name": "Window"}),
    "shop": ("lg-signage", {"name": "Shop", "gap": "0ms"}),
    "lounge": ("lg-tv", {"name": "Lounge", "gap": "0ms"}),
    "canteen": ("philips-sicp", {"name": "Canteen", "gap": "0ms", "exclude": ["schedule_*"]}),
    "studio": ("philips-bdm", {"name": "Studio", "gap": "0ms"}),
    "gate": ("iiyama-lh", {"name": "Gate", "gap": "0ms", "exclude": ["schedule_*"]}),
    "boutique": (
        "samsung-mdc@tcp",
        {"name": "Boutique", "exclude": ["schedule_*"], "watts": WATTS},
    ),
    "atrium": ("nec-multisync@tcp", {"name": "Atrium", "gap": "0ms"}),
    "boardroom": ("viewsonic-lfd", {"name": "Boardroom", "gap": "0ms"}),
    "bar": ("sony-bravia-ip@tcp", {"name": "Bar"}),
    "suite": ("sony-bravia-serial", {"name": "Suite", "gap": "0ms"}),
    "theatre": ("pjlink@tcp", {"name": "Theatre"}),
    "lecture": ("epson-escvp", {"name": "Lecture"}),
    "cinema": ("benq-projector", {"name": "Cinema", "gap": "0ms"}),
    "screening": ("sony-adcp", {"name": "Screening"}),
    "kitchen": ("sharp-pn", {"name": "Kitchen", "gap": "0ms"}),
    "odd": ("gpo-nex", {"name": ODD_NAME, "inputs": INPUTS}),
    "watched": ("benq-rm03a", {"name": "Watched", "read_only": True, "exclude": ["schedule_*_e*"]}),
}

# Complaints that are about this installation, and say nothing about the gateway.
UNRELATED = re.compile(
    r"""
      Skipping\ pip\ installation
    | We\ found\ a\ custom\ integration  # said of every one
    | \[(aiohttp_fast_zlib|haffmpeg|homeassistant\.components\.camera)  # optional libraries
    | \[homeassistant\.components\.network | for\ (marketplace|analytics)$  # no network
    | taking\ over\ \d+\ seconds | took\ [\d.]+\ seconds | Waiting\ for\ integrations  # load
    | No\ ACK\ from\ MQTT\ server  # load
    """,
    re.VERBOSE,
)

# Its own "online" fails with a traceback if the broker stops within seconds of its start.
LOST_BIRTH_MESSAGE = re.compile(r"(?s)publish_birth_message.*not currently connected")


class Home:
    """`displays` are the simulated ones by id, and `config` is the gateway's configuration."""

    def __init__(self, folder, cleanup):
        self.broker = Broker(folder)
        self.broker.start()
        cleanup.callback(self.broker.stop)
        self.client = Client(self.broker.port, topics="display2mqtt/#")
        cleanup.callback(self.client.close)

        self.workspace = Workspace(folder, lambda: self.broker.url)
        simulator = Simulator(self.workspace, *(line for line, _ in DISPLAYS.values()))
        cleanup.callback(simulator.stop)
        self.displays = dict(zip(DISPLAYS, simulator.displays, strict=True))
        self.displays["odd"].set("input", "HDMI 1")
        self.config = {
            "poll": {"status": "1s", "sensors": "1s"},
            "displays": {
                name: self.displays[name].config | keys for name, (_, keys) in DISPLAYS.items()
            },
            "groups": {"foyer": {"displays": ["hall", "lobby"], "name": "Foyer"}},
        }
        self._cleanup = cleanup
        self.start_gateway()
        self.client.wait_online()

        self.assistant = HomeAssistant(folder)
        cleanup.callback(self.assistant.stop)
        (self.assistant.packages / "players.yaml").write_text(self.printed("--players"))
        self.assistant.start()
        self.assistant.add_mqtt(self.broker)
        self.wait_entities()
        self.enabled_by_default = {
            name for name, entry in self.assistant.entities().items() if not entry["disabled_by"]
        }

    def start_gateway(self, config=None):
        self.gateway = Gateway(self.workspace, config or self.config)
        self._cleanup.callback(self.gateway.stop)

    def printed(self, option):
        done = self.workspace.run("homeassistant", option, config=self.config)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def discovered(self):
        """The payloads that the broker holds, by entity id."""
        payloads = map(json.loads, self.client.retained("homeassistant/+/+/+/config").values())
        return {payload["default_entity_id"]: payload for payload in payloads}

    def wait_entities(self):
        """Wait until Home Assistant has exactly the entities that the gateway announces."""
        wait_until_empty(
            lambda: self.discovered().keys() ^ self.assistant.entities().keys(),
            "only one side has",
        )

    def enable_every_entity(self):
        for name in self.assistant.entities().keys() - self.enabled_by_default:
            self.assistant.ask("config/entity_registry/update", entity_id=name, disabled_by=None)
        # Otherwise it would reload the integration half a minute later, in the middle of a test.
        self.assistant.stop()
        self.assistant.start()
        self.wait_right_states()

    @contextlib.contextmanager
    def silent_standby(self, name, **values):
        """Leave a display off and silent, holding these values. It takes a second to boot."""
        display = self.displays[name]
        for setting, value in values.items():
            display.set(setting, value)
            self.client.wait_state(name, setting, value, TIMEOUT)
        display.set("power", "OFF")
        self.assistant.wait_state(f"switch.{name}_power", "off")
        display.fault("silent-standby")
        display.fault("boot", "1s")
        try:
            self.assistant.wait_state(f"sensor.{name}_operating_hours", "unavailable")
            yield display
        finally:
            display.set("power", "ON")
            display.fault("none")
        self.wait_right_states()

    def _wrong_states(self):
        """Compare each display's entities with what the simulated display itself holds."""
        states = self.assistant.states()
        wrong = {}
        for name, display in self.displays.items():
            for setting, meta in self.client.meta(name)["settings"].items():
                if meta["kind"] == "key":
                    continue
                entity = entity_of(name, setting, meta)
                shown = states.get(entity, {}).get("state")
                if not self._is_right(name, display, setting, meta, shown):
                    wrong[entity] = shown
        return wrong

    def _is_right(self, name, display, setting, meta, shown):
        if shown in (None, "unavailable"):
            return False
        if meta["kind"] == "button":
            return True
        if setting in ("estimated_power", "energy"):
            return shown != "unknown"
        if meta["access"] == "write" or setting in OWN_SETTINGS:
            return shown == as_shown(self.client.state(name, setting))
        if setting in ("clock", "clock_time"):
            return bool(re.search(r"\d\d:\d\d:\d\d$", shown))
        held = display.get(setting)
        if meta["kind"] == "number" and held.startswith("-"):
            held = str(float(held))  # as Home Assistant reads whatever is not all digits
        if (name, setting) == ("odd", "input"):
            held = INPUTS.get(held, "None")
        return shown == as_shown(held)

    def wait_right_states(self):
        wait_until_empty(self._wrong_states, "these states are wrong")

    def take_complaints(self):
        """The warnings and errors that Home Assistant has logged since the last call."""
        return [
            text
            for text in self.assistant.take_complaints()
            if not UNRELATED.search(text.splitlines()[0]) and not LOST_BIRTH_MESSAGE.search(text)
        ]


def as_shown(state):
    return {"ON": "on", "OFF": "off", "None": "unknown"}.get(state, state)


def entity_of(display, setting, meta):
    """The entity id that docs/home-assistant.md promises for a setting."""
    kind = meta["kind"]
    if meta["access"] == "read":
        platform = "binary_sensor" if kind in ("switch", "binary") else "sensor"
    else:
        platform = "text" if kind == "days" else kind
    return f"{platform}.{display}_{setting}"
