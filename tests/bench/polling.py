"""How well polling uses a line."""

import collections
import itertools
import statistics
import time

import peer
import wire
from figure import Figure, count_of_faults
from harness import wait_until
from stand import DEFAULT_INTERVALS, MIX, NO_POLLS, SATURATING_POLLS, Stand, wait_all_read

RUNS = 3
PROBES = 3
CHAIN_SECONDS = 120
PHILIPS_STATUS_READS = 5  # power, input, volume, mute and signal


def read_with_gateway(stand, played):
    """Return the exchanges, and the time from the first request to the last state received."""
    client = stand.client()
    running = stand.gateway(played.config)
    finished = max(message.time for message in wait_all_read(client, played.displays))
    running.stop()
    reads = [exchange for exchange in wire.answered(played) if exchange.started < finished]
    return reads, finished - reads[0].started


def row_read():
    """Reading all settings of three displays on one line"""
    ratios = {"pty": [], "tcp": [], "pyamasicp": []}
    repeats = wrong = 0
    for transport, _ in itertools.product(("pty", "tcp"), range(RUNS)):
        with Stand() as stand:
            played = stand.simulator("neovo-pd:1-3" + ("@tcp" if transport == "tcp" else ""))
            reads, seconds = read_with_gateway(stand, played)
            ratios[transport].append(seconds / wire.total_floor(reads))
            repeats += len(reads) - len({read.request for read in reads})
            if transport == "tcp":
                ratios["pyamasicp"].append(peer.repeat_reads(played, reads))
                wrong += peer.count_disagreements(played)

    pty, tcp, theirs = (statistics.median(runs) for runs in ratios.values())
    yield Figure(f"the sum of the {len(reads)} exchanges", wire.total_floor(reads), "s")
    yield Figure("on a pty, until the last state is received", pty, "sums", 1, 1.02)
    yield Figure("over TCP, until the last state is received", tcp, "sums", 1, 1.02)
    yield count_of_faults("frames read twice", repeats)
    yield Figure("pyamasicp over TCP, without its pauses or MQTT", theirs, "sums", 1)
    yield count_of_faults("values on which pyamasicp and the simulator differ", wrong)


def repeated_seconds(poll):
    """By family, the line's time for one round of that class of polls."""
    with Stand() as stand:
        played = stand.simulator(*MIX)
        client = stand.client()
        stand.gateway(played.config | {"poll": NO_POLLS | {poll: "100ms"}})
        wait_all_read(client, played.displays)
        wait_until(lambda: is_repeating(played), "the polls to come round twice")
        return {
            display.model: wire.total_floor(repeated(played, line))
            for line, display in enumerate(played.displays, 1)
        }


def repeated(played, line, times=2):
    found = [exchange for exchange in wire.answered(played) if exchange.line == line]
    counts = collections.Counter(exchange.request for exchange in found)
    return {each.request: each for each in found if counts[each.request] >= times}.values()


def is_repeating(played):
    """A clock's minute is read twice in a round, so six reads of one frame are three rounds."""
    return all(repeated(played, line, 6) for line in range(1, len(played.displays) + 1))


def row_capacity():
    """The line's time for one display's polls, and how many displays fill a line"""
    rounds = {poll: repeated_seconds(poll) for poll in DEFAULT_INTERVALS}
    for family in MIX:
        for poll, seconds in rounds.items():
            yield Figure(f"{family}, one round of {poll}", 1000 * seconds[family], "ms", decimals=0)
        for status in (DEFAULT_INTERVALS["status"], 1):
            intervals = DEFAULT_INTERVALS | {"status": status}
            share = sum(rounds[poll][family] / intervals[poll] for poll in rounds)
            yield Figure(f"{family}, status every {status} s", 1 // share, "displays", decimals=0)


def row_chain():
    """A change with the remote, in the first minutes of a chain of eight Philips"""
    with Stand() as stand:
        played = stand.simulator("philips-sicp:1-8")
        client = stand.client()
        stand.gateway(played.config)
        started = time.monotonic()
        # The line is full at first, so any reads of that number take as long as a round of status.
        count = PHILIPS_STATUS_READS * len(played.displays)
        wait_until(lambda: len(wire.answered(played)) > count, "the first reads", 60)
        reads = wire.answered(played)
        first_round = reads[count].started - reads[0].started
        delays = []
        # Against the order of the polls, so that each change just misses a read of its display.
        for display, volume in zip(itertools.cycle(played.displays[::-1]), range(1, 101)):
            changed = time.monotonic()
            if changed - started > CHAIN_SECONDS:
                break
            display.set("volume", volume)
            client.wait_state(display.id, "volume", str(volume), timeout=CHAIN_SECONDS)
            delays.append(time.monotonic() - changed)

    limit = 2 * max(first_round, DEFAULT_INTERVALS["status"])
    yield Figure("one round of status", first_round, "s", decimals=1)
    yield Figure(
        f"the slowest of {len(delays)} changes", max(delays), "s", target=limit, decimals=1
    )


def row_dead():
    """Three of nine displays on a line are dead"""
    with Stand() as stand:
        played = stand.simulator("neovo-qx:1-9")
        dead = played.displays[1::3]
        for display in dead:
            display.fault("mains-off")
        gateway = stand.gateway(played.config | {"poll": SATURATING_POLLS})
        # The topic says offline 5 s after a start, which can be before the first three tries end.
        for display in dead:
            gateway.wait_log(f"{display.id}: no answer")

        since = played.mark()
        addresses = {display.address for display in dead}
        probes = []
        deadline = time.monotonic() + 120
        while len(probes) < PROBES:
            assert time.monotonic() < deadline, "the dead displays are no longer probed"
            time.sleep(1)
            found = wire.exchanges(played, since)
            probes = [index for index, each in enumerate(found) if each.address in addresses]

    # Whole rounds, from a probe to a probe. Each holds the line until the next request.
    lost = sum(found[index + 1].started - found[index].started for index in probes[:-1])
    share = lost / (found[probes[-1]].started - found[probes[0]].started)
    yield Figure("their share of the line's time", 100 * share, "%", target=10, decimals=1)
