"""Random commands through random line, display and broker faults and reloads.

The run goes in rounds. After each, the faults end and the gateway has to come right by itself.
For a long run, with its figures:

    CHAOS_COMMANDS=15000 CHAOS_SEED=2 scripts/test --system -- -k chaos -rP
"""

import itertools
import json
import math
import os
import random
import time
from collections import Counter, defaultdict
from pathlib import Path

import pytest
from chaos import accounts
from chaos.history import History
from chaos.ledger import Ledger
from chaos.relay import Relay
from chaos.site import BAUD, PLANS, Site, shorten_waits
from chaos.storm import Storm
from harness import EVERY_PROFILE, OWN_SETTINGS, TEXT_PROFILES, wait_until
from harness.shims import Heap

COMMANDS = int(os.environ.get("CHAOS_COMMANDS", "400"))
SEED = int(os.environ.get("CHAOS_SEED", "1"))
ROUND_SIZE = 200
ROUNDS = max(2, math.ceil(COMMANDS / ROUND_SIZE))

# A power-on may wait out the whole of a profile's boot time.
RECOVERY_TIMEOUT = 90
HEAP_SLACK = 4096
# A line of text that outlives a reload keeps the format that it was opened with, and the new one.
HEAP_SLACK_OF_TEXT_LINE = 8192

# None of these loses a write or its acknowledgement, so each result has one right meaning.
SLOW_FAULTS = (
    "per-input,slow-input=400ms,slow=100ms:70%,boot=500ms,refuse-standby,noise=10%,split=10%"
)

# The gateway writes this by itself, so that a Sony hears ON in standby.
WRITTEN_UNASKED = {"serial_standby"}


def wait_none(find_faults, what):
    """The checks are costly, so they run at a slower pace than wait_until's."""

    def holds():
        time.sleep(0.1)
        return not find_faults()

    wait_until(holds, lambda: f"{what}: {find_faults()}", RECOVERY_TIMEOUT)


class Trial:
    def __init__(self, site, broker, relay, gateway, connect, heap):
        self.site = site
        self.groups = site.plan.groups
        self.relay = relay
        self.heap = heap
        self.history = History(site)
        self.note_values()
        self.process = gateway(site.config(), env=heap.env)
        self.storm = Storm(SEED, site, self.history, self.process, broker, relay, connect)
        self.round_starts = []
        self.footprints = []

    def received(self):
        return accounts.received(self.process.log, self.site.plan)

    def note_values(self):
        for name, setting in self.site.readable():
            self.history.note(name, setting, self.site.displays[name].get(setting), is_sure=True)

    def switch_on(self):
        """A display that is off is not polled, so its states could not be compared."""
        for name, display in self.site.displays.items():
            if display.get("power") != "ON":
                self.history.use_remote(name, "power", "ON")

    def wait_commands_are_in(self):
        """Messages keep their order, so a later one shows that no command is still on its way."""
        marker = f"end_of_round_{len(self.round_starts)}"

        def find_silence():
            self.storm.client.publish(f"display2mqtt/left/{marker}/get")
            return f"cannot get {marker}" not in self.process.log

        wait_none(find_silence, "the gateway to listen again")

    def check_results(self, due):
        def find_missing():
            self.switch_on()
            return due - accounts.Results(self.relay).taken

        wait_none(find_missing, "these results")
        results = accounts.Results(self.relay)
        surplus = results.taken - results.repeated - due
        assert not surplus, "these results are one too many"

    def find_wrong_states(self):
        self.switch_on()
        held = {key: self.site.displays[key[0]].get(key[1]) for key in self.site.readable()}
        for group, setting in itertools.product(self.groups, ("power", "volume")):
            values = {held[name, setting] for name in self.groups[group]["displays"]}
            held[group, setting] = values.pop() if len(values) == 1 else "None"
        expected = {f"{name}/{setting}/state": value for (name, setting), value in held.items()}
        expected |= {f"{name}/availability": "online" for name in (*self.site.displays, "bridge")}

        retained = self.storm.client.retained("display2mqtt/#")
        shown = {topic: retained.get(f"display2mqtt/{topic}") for topic in expected}
        return {
            topic: f"{shown[topic]}, not {value}"
            for topic, value in expected.items()
            if shown[topic] != value
        }

    def check_states_settle(self):
        wait_none(self.find_wrong_states, "these states to match the displays")
        self.note_values()
        self.history.catch_up()

    def measure(self):
        """The least of some samples, which leaves out whatever is just passing through."""
        samples = []
        for _ in range(20):
            samples.append((self.heap.size, len(os.listdir(f"/proc/{self.process.pid}/fd"))))
            time.sleep(0.01)
        heap, descriptors = map(min, zip(*samples, strict=True))
        assert heap > 0
        return heap, descriptors

    def check_footprint(self):
        text_lines = sum(line.startswith(tuple(TEXT_PROFILES)) for line in self.site.plan.lines)
        slack = HEAP_SLACK + text_lines * HEAP_SLACK_OF_TEXT_LINE

        def find_growth():
            heap, descriptors = self.measure()
            first_heap, first_descriptors = (self.footprints or [(heap, descriptors)])[0]
            if heap > first_heap + slack or descriptors > first_descriptors:
                return f"{heap} bytes and {descriptors} descriptors, after {self.footprints}"
            self.footprints.append((heap, descriptors))
            return None

        wait_none(find_growth, "memory and descriptors to be as after the first round")

    def run_round(self, breaks_broker):
        self.round_starts.append(time.monotonic())
        sent_before, due_before = self.storm.sent.copy(), self.received()
        self.storm.blow(ROUND_SIZE, breaks_broker)
        self.wait_commands_are_in()

        due = self.received()
        invented = due - self.storm.sent
        assert not invented, "the gateway took these commands more often than they were sent"
        if not breaks_broker:
            unseen = (self.storm.sent - sent_before) - (due - due_before)
            assert {name for name, _, _ in unseen} <= {"spare"}, "the gateway dropped commands"
        self.check_results(due)
        self.check_states_settle()
        self.check_footprint()

    def check_states_were_true(self):
        claims = defaultdict(list)
        for made in itertools.chain(*self.relay.publications("/state")):
            if made.text not in ("None", "") and made.topic.split("/")[2] not in OWN_SETTINGS:
                claims[made.id, made.topic.split("/")[2]].append((made.time, made.text))
        for (name, setting), found in claims.items():
            if name in self.groups:
                self.check_group_states(name, setting, found)
            else:
                self.history.check(name, setting, found)
        return sum(map(len, claims.values()))

    def check_group_states(self, group, setting, claims):
        for moment, value in claims:
            start = max((start for start in self.round_starts if start < moment), default=0)
            assert any(
                self.history.was_true(name, setting, value, start, moment)
                for name in self.groups[group]["displays"]
            ), f"{group}: no member's {setting} was {value!r} in the round before {moment:.6f}"

    def check_results_were_true(self, stream):
        claims = defaultdict(list)
        keys = Counter()
        for made in stream:
            setting, value = made.json["setting"], made.json["value"]
            is_ok = made.json["status"] == "ok"
            if setting == "key":
                keys[made.id, "ok" if is_ok else made.json["error"]] += 1
            elif is_ok and not made.json.get("assumed"):
                claims[made.id, setting].append((made.time, value))
        for (name, setting), found in claims.items():
            self.history.check(name, setting, found)
        for name in self.site.displays:
            unsure = sum(keys[name, error] for error in ("timeout", "refused", "offline"))
            unsure += self.history.doubtful_presses[name]
            assert 0 <= self.history.key_presses[name] - keys[name, "ok"] <= unsure, name

    def finish(self):
        """Judge the whole record, and return its figures."""
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        self.process.stop()
        self.check_results(self.received())
        results = accounts.Results(self.relay)
        states = self.check_states_were_true()
        self.check_results_were_true(results.stream)

        outcomes = Counter(made.json.get("error", made.json["status"]) for made in results.stream)
        assert {"ok", "superseded", "invalid_value"} <= outcomes.keys(), "the run was too tame"
        heaps, descriptors = zip(*self.footprints, strict=True)
        return dict(self.storm.tally) | {
            "commands that arrived": accounts.count_commands(self.process.log),
            "results": self.received().total(),
            "outcomes": dict(outcomes),
            "results sent again after a break": results.resent,
            "of those, acknowledged twice": results.repeated.total(),
            "states checked": states,
            "heap after each round": heaps,
            "descriptors": sorted(set(descriptors)),
            "peak resident size": status.split("VmHWM:")[1].split("\n")[0].strip(),
        }


@pytest.mark.timeout(ROUNDS * RECOVERY_TIMEOUT + 120)
@pytest.mark.parametrize("plan", PLANS.values(), ids=PLANS)
def test_the_gateway_stays_truthful_and_flat_through_chaos(
    simulator, gateway, broker, make_client, workspace, cleanup, plan
):
    shorten_waits(workspace.profile_dir, EVERY_PROFILE + TEXT_PROFILES)
    relay = Relay(broker)
    cleanup.callback(relay.refuse)
    options = ("--seed", SEED, "--baud", BAUD, "--turnaround", "2ms")
    played = simulator(*plan.lines, pacing=True, wake=True, options=options)
    site = Site(plan, played, workspace.run, relay.url)
    heap = Heap(workspace.folder)
    trial = Trial(site, broker, relay, gateway, lambda: make_client(broker, topics="none"), heap)

    print(f"seed: {SEED}")
    trial.check_states_settle()
    for number in range(ROUNDS):
        trial.run_round(breaks_broker=number % 3 != 0)
    for name, figure in trial.finish().items():
        print(f"{name}: {figure}")


@pytest.mark.timeout(ROUNDS * RECOVERY_TIMEOUT + 120)
def test_in_a_chaos_of_slow_displays_each_ok_write_ends_where_it_was_meant_to(
    simulator, gateway, client, run, workspace
):
    shorten_waits(workspace.profile_dir, EVERY_PROFILE)
    played = simulator(*EVERY_PROFILE, faults=SLOW_FAULTS, options=("--seed", SEED))
    described = {
        display.id: json.loads(run("profiles", display.model, "--json").stdout)["settings"]
        for display in played.displays
    }
    ledgers = {display.id: Ledger(display, described[display.id]) for display in played.displays}
    gateway(played.config | {"log_level": "debug", "poll": {"status": "300ms"}})
    for name in ledgers:
        client.wait_state(name, "input")

    chance = random.Random(SEED)
    for transaction in range(COMMANDS // 16):
        for name, ledger in ledgers.items():
            client.publish(f"display2mqtt/{name}/set", ledger.draw(chance, transaction))
        time.sleep(chance.expovariate(1 / 0.2))

    outcomes = Counter()
    for name, ledger in ledgers.items():
        results = client.wait_results(name, len(ledger.commands), timeout=ROUNDS * RECOVERY_TIMEOUT)
        outcomes.update(result.get("error", result["status"]) for result in results)
        writable = {key for key, each in described[name].items() if each["access"] != "read"}
        ledger.check(results, writable - WRITTEN_UNASKED)
    print(f"seed: {SEED}, outcomes: {dict(outcomes)}")
    assert outcomes["ok"] > outcomes.total() / 3, "the run was too tame"
