"""The displays and groups of the chaos run, and the configurations that it reloads."""

import json

# One of each profile and transport, and two families on one line.
LINES = (
    "neovo-pd:1-2",
    "neovo-qx:1+neovo-nsd:2",
    "benq-rm03a@tcp",
    "samsung-mdc@tcp",
    "gpo-nex:1-2",
)
NAMES = ("left", "right", "qx", "nsd", "benq", "samsung", "nex", "spare")
BAUD = 115200

# Few enough that commands collide. They include settings that share a frame, that depend on
# another setting, and that share a command code.
SETTINGS = {
    *("power", "input", "volume", "audio_out_volume", "mute", "temperature", "model", "key"),
    *("brightness", "contrast", "backlight", "color_temperature", "red_gain"),
    *("schedule_1_tag", "schedule_2_tag", "schedule_1_enabled", "schedule_2_enabled"),
}

GROUPS = {
    "wall": {"displays": ["left", "right"], "broadcast": True},
    "hall": {"displays": ["right", "qx", "benq", "nex", "spare"], "power_on_stagger": "50ms"},
}


def members(name, has_spare):
    """The displays that answer a command to an id."""
    found = GROUPS[name]["displays"] if name in GROUPS else [name]
    return [member for member in found if has_spare or member != "spare"]


def _pattern(setting):
    """The widest that spares SETTINGS. It keeps the file short, and so a reload quick."""
    for length in range(1, len(setting) + 1):
        if not any(kept.startswith(setting[:length]) for kept in SETTINGS):
            return f"{setting[:length]}*"
    return setting


class Site:
    """`displays` are the simulated ones by id, and `settings` describes those in use for each."""

    def __init__(self, simulator, run, url):
        self.simulator = simulator
        self.displays = dict(zip(NAMES, simulator.displays, strict=True))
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
                if members(name, has_spare)
            },
            "groups": {
                name: group | {"displays": members(name, has_spare)}
                for name, group in GROUPS.items()
            },
        }
