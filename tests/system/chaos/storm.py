"""Seeded random commands, and the faults and reloads that go on meanwhile.

The seed fixes what is done and in which order. How that meets the gateway's timers is left to the
machine, so two runs with one seed are alike but not identical.
"""

import itertools
import json
import random
import time
from collections import Counter

from .site import BAUD

DISPLAY_FAULTS = (
    *("noise 50%", "false-header 50%", "split 50%", "join 50%", "cut 20%", "corrupt 20%"),
    *("neighbour 50%", "early-ack 50%", "unasked 50%", "late 150ms 20%", "late 400ms 2x"),
    *("lose 20%", "ignore 50%", "refuse 30%", "refuse volume", "foreign 30%", "short 30%"),
    *("silent-standby", "deep-standby", "boot 700ms", "mains-off"),
    *("slow 80ms", "slow-input 300ms", "per-input", "refuse-standby", "ignore-standby"),
    *("silent-wake", "refuse-repeat", "tail 50%", "terse-standby"),
    *("doze 100ms", "warm-up 300ms", "deaf-standby", "loose 50%", "short-count"),
    *("busy 300ms", "only-status", "power-read-standby"),
)
# Left out are garble-input, whose random bytes pass a checksum once in 256 times, and mute-zero,
# whose 0 cannot be told from a real one while the remote or a fault interferes with `mute`. So is
# twin: the gateway can be wary of a second reply only once it has seen one.
LINE_FAULTS = (
    "echo",
    "flood",
    "idle-drop 20ms",
    "hang-up 5ms",
    "half-open",
    "unplugged",
    "power-noise",
    "power-drop",
)
TCP_FAULTS = ("idle-drop", "hang-up", "half-open", "power-drop")
BROKER_FAULTS = ("cut", "lost requests", "lost replies", "refusal", "restart", "freeze")
RELOADS = {
    "renamed": {"name": "Another name"},
    "other timing": {"timeout": "60ms", "gap": "2ms"},
    "new lines": {"baud": BAUD // 2},
    "one display less": {"has_spare": False},
    "mistake": {"adress": 1},
}
# A pause in which the faults of the moment outlast the gateway's patience with a closed port.
LULL = 4
LULL_EVERY = 730

BAD_VALUES = ("30.5", "-1", "4294967326", "nan", "loud", "x" * 5000, "a\x01b")
MALFORMED = ('{"volume": 3', "[1, 2]", "{}", '{"volume": 3} junk', b"\xff\xfe", "[" * 2000)


def _deck(chance, cards):
    """Endless, and shuffled so that each card comes up before any comes twice."""
    while True:
        yield from chance.sample(list(cards), len(cards))


class Storm:
    """`sent` counts the results that the commands ask for, as accounts.received does."""

    def __init__(self, seed, site, history, process, broker, relay, connect):
        self._chance = random.Random(seed)
        self._site = site
        self._plan = site.plan
        self._history = history
        self._process = process
        self._broker = broker
        self._relay = relay
        self._connect = connect
        self.client = connect()
        self._transactions = itertools.count(1)
        self._display_faults = _deck(self._chance, DISPLAY_FAULTS)
        self._line_faults = _deck(self._chance, LINE_FAULTS)
        self._broker_faults = _deck(self._chance, BROKER_FAULTS)
        self._reloads = _deck(self._chance, RELOADS)
        self._active = set()
        self.sent = Counter()
        self.tally = Counter()

    def blow(self, commands, breaks_broker):
        """Send the commands. At the end no fault is left and the first configuration is back."""
        chance = self._chance
        episodes = [self._reload()]
        episodes += [self._display_fault() for _ in range(commands // 8)]
        episodes += [self._line_fault() for _ in range(commands // 60)]
        plan = [[] for _ in range(commands)]
        for episode in episodes:
            self._schedule(plan, episode, 0, commands)
        for half in range(2 * breaks_broker):
            start = half * commands // 2
            self._schedule(plan, self._broker_fault(), start, start + commands // 2)

        for steps in plan:
            for episode in steps:
                next(episode, None)
            self._command()
            if chance.random() < 0.1:
                self._meddle()
            if chance.random() < 0.3:
                time.sleep(chance.expovariate(1 / 0.04))
            if self.tally["commands"] % LULL_EVERY == 0:
                time.sleep(LULL)

    def _schedule(self, plan, episode, first, end):
        """An episode is a generator that yields between its start and its end."""
        start = self._chance.randrange(first, end - 1)
        plan[start].append(episode)
        length = self._chance.randint(5, self._chance.choice((30, 60, 150)))
        plan[min(start + length, end - 1)].append(episode)

    # Faults. Each draws its lots before anything that depends on the others.

    def _display_fault(self):
        name = self._chance.choice(self._plan.names)
        fault, *details = next(self._display_faults).split()
        if fault == "corrupt":
            name = self._chance.choice(self._plan.checked)
        if fault in ("false-header", "tail") and name in self._plan.nameless:
            # A piece of "30" is a whole report there, and nothing can tell that it is not meant.
            name = self._plan.checked[0]
        if fault == "deaf-standby":
            name = self._site.find_with("serial_standby") or name
        is_lacking = "volume" in details and "volume" not in self._site.settings[name]
        if is_lacking or (name, fault) in self._active:
            return
        self._active.add((name, fault))
        self.tally["display faults"] += 1
        spell = self._history.start_fault(name, fault, *details)
        yield
        self._history.end_fault(name, spell)
        self._active.remove((name, fault))

    def _line_fault(self):
        fault, *details = next(self._line_faults).split()
        lines = self._site.simulator.lines
        if fault in TCP_FAULTS:
            lines = [line for line in lines if line.port.startswith("tcp://")]
        line = self._chance.choice(lines)
        self.tally["line faults"] += 1
        line.fault(fault, *details)
        yield
        line.fault(fault, "off")

    def _broker_fault(self):
        fault = next(self._broker_faults)
        relay = self._relay
        self.tally["broker faults"] += 1
        if fault == "freeze":
            self._broker.freeze()
            yield
            self._broker.thaw()
        elif fault == "refusal":
            relay.refuse()
            yield
            relay.listen()
        elif fault == "restart":
            self.client.close()
            self._broker.restart()
            self.client = self._connect()
        else:
            relay.connections[-1].loses_requests |= fault == "lost requests"
            relay.connections[-1].loses_replies |= fault == "lost replies"
            yield
            relay.cut()

    def _reload(self):
        self._send_hangup(self._site.config(**RELOADS[next(self._reloads)]))
        yield
        self._send_hangup(self._site.config())

    def _send_hangup(self, config):
        self.tally["reloads"] += 1
        self._process.reload(config)

    def _meddle(self):
        """Use a remote control, or ask for a read."""
        name, setting = self._chance.choice(self._site.readable())
        if setting != "model" and self._chance.random() < 0.7:
            value = self._value(self._site.settings[name][setting])
            self._history.use_remote(name, setting, value)
        else:
            self._publish(self._chance.choice((f"{name}/{setting}/get", f"{name}/get")), "")

    # Commands

    def _value(self, description):
        if "range" in description:
            return str(self._chance.randint(*description["range"]))
        return self._chance.choice(description.get("options") or ("ON", "OFF"))

    def _draw(self, name):
        """A setting and its value. A group may be given one that only some members have."""
        chance = self._chance
        settings = self._site.settings[chance.choice(self._plan.members(name))]
        setting = chance.choice([key for key in settings if settings[key]["access"] != "read"])
        lot = chance.random()
        if lot < 0.03:
            return chance.choice(("volme", "temperature")), "3"
        if lot < 0.08:
            return setting, chance.choice(BAD_VALUES)
        if lot < 0.2 and "volume" in settings:
            setting = "volume"
        if settings[setting]["kind"] == "switch" and lot > 0.8:
            return setting, "TOGGLE"
        return setting, self._value(settings[setting])

    def _publish(self, topic, payload):
        self.client.publish(f"display2mqtt/{topic}", payload)

    def _command(self):
        chance = self._chance
        name = chance.choice((*self._plan.names, *self._plan.groups))
        transaction = None
        lot = chance.random()
        if lot < 0.03:
            settings = {None: None}
            self._publish(f"{name}/set", chance.choice(MALFORMED))
        elif lot < 0.5:
            settings = dict(self._draw(name) for _ in range(chance.randint(1, 4)))
            transaction = next(self._transactions)
            self._publish(f"{name}/set", json.dumps(settings | {"transaction": transaction}))
        else:
            setting, value = self._draw(name)
            settings = {setting: value}
            self._publish(f"{name}/{setting}/set", value)
        self.tally["commands"] += 1
        for member, setting in itertools.product(self._plan.members(name), settings):
            self.sent[member, setting, transaction] += 1
