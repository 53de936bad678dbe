"""The displays and groups of the chaos runs, and the configurations that they reload."""

import json
from dataclasses import dataclass

BAUD = 115200

# Few enough that commands collide. They include settings that share a frame, that depend on
# another setting, and that share a command code.
SETTINGS = {
    *("power", "input", "volume", "audio_out_volume", "mute", "temperature", "model", "key"),
    *("brightness", "contrast", "backlight", "color_temperature", "red_gain", "serial_standby"),
    *("schedule_1_tag", "schedule_2_tag", "schedule_1_enabled", "schedule_2_enabled"),
}


@dataclass(frozen=True)
class Plan:
    """`lines` has the simulator's lines, each with the ids of its displays. Reloads take "spare"
    away. `checked` are the displays whose replies have a checksum, and `nameless` those whose
    reports do not name their command."""

    lines: dict
    groups: dict
    checked: tuple
    nameless: tuple = ()

    @property
    def names(self):
        return tuple(name for names in self.lines.values() for name in names.split())

    def members(self, name, has_spare=True):
        """The displays that answer a command to an id."""
        found = self.groups[name]["displays"] if name in self.groups else [name]
        return [member for member in found if has_spare or member != "spare"]


def _groups(*hall):
    return {
        "wall": {"displays": ["left", "right"], "broadcast": True},
        "hall": {"displays": ["right", *hall, "spare"], "power_on_stagger": "50ms"},
    }


# Between them they have every profile. Each has both transports, and two families on one line.
PLANS = {
    "office": Plan(
        lines={
            "neovo-pd:1-2": "left right",
            "neovo-qx:1+neovo-nsd:2": "qx nsd",
            "benq-rm03a@tcp": "benq",
            "samsung-mdc@tcp": "samsung",
            "gpo-nex:1-2": "nex spare",
        },
        groups=_groups("qx", "benq", "nex"),
        checked=("left", "right", "qx", "nsd", "samsung"),
    ),
    "mall": Plan(
        lines={
            "philips-sicp:1-2@tcp": "left right",
            "iiyama-lh:1+philips-bdm:2": "iiyama bdm",
            "lg-signage:1+lg-tv:2@tcp": "lg spare",
            "nec-multisync": "nec",
            "viewsonic-lfd": "viewsonic",
            "pjlink@tcp": "projector",
            "sony-bravia-ip@tcp": "sony_ip",
            "sony-bravia-serial": "sony_serial",
        },
        groups=_groups("iiyama", "lg", "nec", "sony_ip"),
        checked=("left", "right", "iiyama", "bdm", "nec", "sony_serial"),
    ),
    "campus": Plan(
        lines={
            "neovo-pd:1-2": "left right",
            "optoma@tcp": "optoma",
            "sharp-pn": "sharp",
            "sharp-aquos": "spare",
            "sony-adcp@tcp": "sony",
            "epson-escvp": "epson",
        },
        groups=_groups("sharp"),
        checked=("left", "right"),
        nameless=("optoma", "sharp", "spare", "sony"),
    ),
}


def shorten_waits(profile_dir, models):
    """Adjusts the profiles. Their own pauses and boot times would add up to many minutes."""
    brief = {"pause": "100ms"}
    for model in models:
        profile = {"extends": model, "gap": "0ms", "boot_time": "15s"}
        profile["change"] = {"power": brief | {"pause_after_on": "100ms"}, "input": brief}
        for name in ("power", "input"):
            profile["change"][name] = profile["change"][name] | {"timeout": "0ms"}
        profile["change"]["power"]["timeout_of_on"] = "0ms"
        (profile_dir / f"{model}.yaml").write_text(json.dumps(profile))


def _pattern(setting):
    """The widest that spares SETTINGS. It keeps the file short, and so a reload quick."""
    for length in range(1, len(setting) + 1):
        if not any(kept.startswith(setting[:length]) for kept in SETTINGS):
            return f"{setting[:length]}*"
    return setting


class Site:
    """`displays` are the simulated ones by id, and `settings` describes those in use for each."""

    def __init__(self, plan, simulator, run, url):
        self.plan = plan
        self.simulator = simulator
        self.displays = dict(zip(plan.names, simulator.displays, strict=True))
        self.settings = {}
        self._excluded = {}
        self._url = url
        for name, display in self.displays.items():
            offered = json.loads(run("profiles", display.model, "--json").stdout)["settings"]
            self.settings[name] = {key: offered[key] for key in offered if key in SETTINGS}
            self._excluded[name] = sorted(set(map(_pattern, offered.keys() - SETTINGS)))

    def readable(self):
        """Every (display's id, setting) that has a state."""
        return [
            (name, setting)
            for name, settings in self.settings.items()
            for setting, description in settings.items()
            if description["access"] != "write"
        ]

    def find_with(self, setting):
        """The id of a display that has the setting, or None."""
        return next((name for name in self.settings if setting in self.settings[name]), None)

    def config(self, has_spare=True, **changes):
        """`changes` apply to every display."""
        common = {"timeout": "100ms", "baud": BAUD}
        return {
            "mqtt": {"url": self._url},
            "log_level": "debug",
            "poll": {"status": "200ms", "sensors": "200ms", "settings": "300ms"},
            "telemetry": {"interval": "1s"},
            "displays": {
                name: display.config | common | {"exclude": self._excluded[name]} | changes
                for name, display in self.displays.items()
                if self.plan.members(name, has_spare)
            },
            "groups": {
                name: group | {"displays": self.plan.members(name, has_spare)}
                for name, group in self.plan.groups.items()
            },
        }
