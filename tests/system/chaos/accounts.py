"""The results that the gateway owes, by its own log, against those that the broker took."""

import itertools
import re
from collections import Counter

# Malformed JSON is logged only by its results, one for each member of a group.
_ENTRY = re.compile(
    r"(?m): (?:"
    r"(?P<id>\w+): received (?P<setting>\w+) = .*?(?:, transaction (?P<transaction>\d+))?$"
    r"|(?P<refuser>\w+): cannot set anything"
    r"|display2mqtt \S+ reloaded .*; displays: (?P<displays>\d+))"
)


def received(log, plan):
    """A Counter of (display, setting, transaction), with one for each result that is due."""
    due = Counter()
    has_spare = True
    for entry in _ENTRY.finditer(log):
        if entry["displays"]:
            has_spare = int(entry["displays"]) == len(plan.names)
        elif entry["refuser"]:
            due[entry["refuser"], None, None] += 1
        else:
            transaction = entry["transaction"] and int(entry["transaction"])
            members = plan.members(entry["id"], has_spare)
            due.update((member, entry["setting"], transaction) for member in members)
    return due


def count_commands(log):
    """Those that reached the gateway, but for malformed ones."""
    commands = [entry["transaction"] for entry in _ENTRY.finditer(log) if entry["id"]]
    return commands.count(None) + len(set(commands) - {None})


def _account(publication):
    result = publication.json
    return publication.id, result["setting"], result.get("transaction")


def _overlap(earlier, later):
    """How many of the last on one connection were sent again as the first on the next."""
    earlier, later = ([(made.topic, made.text) for made in side] for side in (earlier, later))
    sizes = range(min(len(earlier), len(later), 256), 0, -1)
    return next((size for size in sizes if earlier[-size:] == later[:size]), 0)


class Results:
    """What the relay has seen so far.

    `taken` counts those that the broker acknowledged. The gateway sends a result again if the
    connection broke before it had read the acknowledgement, and `repeated` counts those of
    `taken` to which that happened. `stream` has each result once, in order.
    """

    def __init__(self, relay):
        connections = relay.publications("/result")
        self.taken = Counter(
            _account(made) for made in itertools.chain(*connections) if made.is_acknowledged
        )
        self.repeated = Counter()
        self.resent = 0
        self.stream = []
        for later in connections:
            size = _overlap(self.stream, later)
            again = self.stream[len(self.stream) - size :]
            self.repeated.update(_account(made) for made in again if made.is_acknowledged)
            self.resent += size
            self.stream += later[size:]
