"""What each display may truthfully be said to have held, at each moment."""

import bisect
import math
import time
from collections import Counter, defaultdict
from dataclasses import dataclass

# Under these a write may or may not be obeyed at once.
UNRELIABLE = (
    *("ignore", "refuse", "foreign", "short", "slow", "slow-input"),
    *("refuse-standby", "ignore-standby", "doze", "warm-up", "busy"),
)
# Under these a display may say that it did not take a key, which is then rightly sent again.
REPEATS_KEYS = ("refuse", "refuse-standby", "doze", "warm-up", "busy")


@dataclass
class Spell:
    """A fault of one display. It may have held for all of `outer`, and surely for `inner`."""

    fault: str
    setting: str | None  # if it strikes each frame of that setting
    outer: list
    inner: list


class History:
    """For each display and setting, a list of (time, the values that are true from then on).

    That is one value after a write that was surely obeyed. Where the display may have done
    otherwise, the earlier values stay true too.
    """

    def __init__(self, site):
        self._site = site
        self._lists = defaultdict(list)
        self._changes = []
        self._spells = defaultdict(list)
        self._mark = 0
        self._is_off = {}
        self.key_presses = Counter()
        self.doubtful_presses = Counter()

    def note(self, name, setting, value, is_sure=False):
        self._changes.append((time.monotonic(), name, setting, value, is_sure))

    def use_remote(self, name, setting, value):
        """A write may slip in on either side of the change, so it is noted on both."""
        self.note(name, setting, value)
        self._site.displays[name].set(setting, value)
        self.note(name, setting, value)

    def start_fault(self, name, fault, *details):
        before = time.monotonic()
        self._site.displays[name].fault(fault, *details)
        setting = details[0] if details and details[0] in self._site.settings[name] else None
        spell = Spell(fault, setting, [before, math.inf], [time.monotonic(), math.inf])
        self._spells[name].append(spell)
        return spell

    def end_fault(self, name, spell):
        spell.inner[1] = time.monotonic()
        self._site.displays[name].fault(spell.fault, "off")
        spell.outer[1] = time.monotonic()

    def _take_write(self, name, event):
        spells = [s for s in self._spells[name] if s.outer[0] <= event.time <= s.outer[1]]
        for spell in spells:
            is_inside = spell.inner[0] < event.time < spell.inner[1]
            if is_inside and spell.fault == "refuse" and spell.setting in event.settings:
                return
        if "key" in event.settings:
            self.key_presses[name] += 1
            # A projector in standby says "not now" without any fault.
            may_repeat = any(spell.fault in REPEATS_KEYS for spell in spells)
            self.doubtful_presses[name] += may_repeat or self._is_off.get(name, False)
        is_sure = "None" not in event.settings.values() and not any(
            spell.fault in UNRELIABLE for spell in spells
        )
        for setting, value in event.settings.items():
            self._changes.append((event.time, name, setting, value, is_sure))

    def catch_up(self):
        """Take in the simulator's events. Call it while no command is under way."""
        events = self._site.simulator.events(since=self._mark)
        self._mark += len(events)
        for event in events:
            if event.kind in ("write", "change"):
                name = next(n for n, shown in self._site.displays.items() if shown.owns(event))
                if event.kind == "write":
                    self._take_write(name, event)
                else:
                    [(setting, value)] = event.settings.items()
                    if setting == "power":
                        self._is_off[name] = value == "OFF"
                    self._changes.append((event.time, name, setting, value, False))
        for moment, name, setting, value, is_sure in sorted(self._changes):
            entries = self._lists[name, setting]
            earlier = set() if is_sure or not entries else entries[-1][1]
            entries.append((moment, earlier | {value}))
        self._changes.clear()

    def check(self, name, setting, claims):
        """`claims` are (time, value). Each was true by then, and none is older than the last."""
        entries = self._lists[name, setting]
        place = 0
        for moment, value in claims:
            end = bisect.bisect(entries, moment, key=lambda entry: entry[0])
            found = next((i for i in range(place, end) if value in entries[i][1]), None)
            assert found is not None, (
                f"{name}: {setting} was given as {value!r} at {moment:.6f}, but since the claim "
                f"before it, the display has only had {entries[place:end]}"
            )
            place = found

    def was_true(self, name, setting, value, start, end):
        entries = self._lists[name, setting]
        first, last = (bisect.bisect(entries, t, key=lambda entry: entry[0]) for t in (start, end))
        return any(value in values for _, values in entries[max(first - 1, 0) : last])
