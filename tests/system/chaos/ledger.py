"""Where each command to a slow display was meant to end up, against where the values went."""

import itertools
from collections import defaultdict
from dataclasses import dataclass

from harness import wait_until

PER_INPUT = ("backlight", "brightness", "contrast")
SETTINGS = ("power", "input", "volume", "audio_out_volume", *PER_INPUT)
INPUT_COUNT = 3


@dataclass
class Command:
    setting: str
    value: str
    transaction: int


class Ledger:
    """For one simulated display that keeps values for each input, and that nobody else touches.

    A place is (input, setting), with None for the input where all share the setting.
    """

    def __init__(self, display, described):
        self.display = display
        self.commands = []
        self._power = "ON"
        self._described = {
            name: described[name]
            for name in SETTINGS
            if name in described and described[name]["access"] not in ("read", "write")
        }
        self._first_input = display.get("input")
        others = [each for each in described["input"]["options"] if each != self._first_input]
        self._inputs = [self._first_input, *others][:INPUT_COUNT]
        self._first_values = self._survey()
        self._mark = display.mark()

    @staticmethod
    def _place(source, setting):
        return source if setting in PER_INPUT else None, setting

    def _survey(self):
        """Every place's value, found by going through the inputs with the remote control."""
        found = {(None, "input"): self.display.get("input")}
        for source in self._inputs:
            self.display.set("input", source)
            for setting in self._described.keys() - {"input"}:
                found[self._place(source, setting)] = self.display.get(setting)
        self.display.set("input", found[None, "input"])
        return found

    def draw(self, chance, transaction):
        """The payload of a further message, whose commands are noted."""
        numbers = [name for name, described in self._described.items() if "range" in described]
        payload = {}
        lot = chance.random()
        if lot < (0.5 if self._power == "OFF" else 0.1):
            self._power = payload["power"] = "ON" if self._power == "OFF" else "OFF"
        elif lot < 0.45 or not numbers:
            payload["input"] = chance.choice(self._inputs)
        if payload.get("power") != "OFF":
            for name in chance.sample(numbers, min(len(numbers), chance.randint(1, 2))):
                payload[name] = str(chance.randint(*self._described[name]["range"]))
        self.commands += [Command(name, value, transaction) for name, value in payload.items()]
        return payload | {"transaction": transaction}

    def _replay(self, results):
        """For each place, its first value and then those of the commands that were ok."""
        done = {(r["transaction"], r["setting"]) for r in results if r["status"] == "ok"}
        meant = defaultdict(list, {place: [value] for place, value in self._first_values.items()})
        for command in self.commands:
            if (command.transaction, command.setting) in done:
                place = self._place(meant[None, "input"][-1], command.setting)
                meant[place].append(command.value)
        return meant

    def _is_at_rest(self, meant):
        """Whether the present input has the last values that were meant for it."""
        source = meant[None, "input"][-1]
        return all(
            self.display.get(setting) == meant[self._place(source, setting)][-1]
            for setting in self._described
        )

    def check(self, results, writable):
        """`writable` leaves out what merely follows, as a power state follows power."""
        meant = self._replay(results)
        wait_until(
            lambda: self._is_at_rest(meant),
            lambda: f"{self.display.id} to hold the last of {dict(meant)}, not {self._survey()}",
        )
        source = self._first_input
        events = self.display.events("change", self._mark)
        for _, together in itertools.groupby(events, lambda event: event.time):
            changes = {name: value for event in together for name, value in event.settings.items()}
            source = changes.get("input", source)
            for setting in changes.keys() & writable:
                assert changes[setting] in meant.get(self._place(source, setting), ()), (
                    f"{self.display.id}: no ok command put {setting} = {changes[setting]} "
                    f"on {source}; the commands were {self.commands}"
                )
        assert self._survey() == {place: values[-1] for place, values in meant.items()}
