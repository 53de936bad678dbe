"""The gateway beside python-samsung-mdc, on the same simulated display."""

import asyncio
import statistics
import time

import wire
from figure import Figure
from harness import wait_until
from samsung_mdc import MDC
from stand import NO_POLLS, Stand, wait_all_read

ROUNDS = 20


def their_rounds(played):
    """Each round's exchange, and the time from its request to the decoded values."""

    async def read():
        async with MDC(played.display.port.removeprefix("tcp://")) as connection:
            finished = []
            for _ in range(ROUNDS):
                await connection.status(played.display.address)
                finished.append(time.monotonic())
            return finished

    since = played.mark()
    finished = asyncio.run(read())
    wait_until(lambda: len(wire.answered(played, since)) == ROUNDS, "the simulator's log")
    exchanges = wire.answered(played, since)
    return exchanges[0], [end - each.started for each, end in zip(exchanges, finished, strict=True)]


def our_rounds(stand, played):
    """The exchanges of a status poll, and the times from a request to the state received."""
    client = stand.client()
    display = played.display
    stand.gateway(played.config | {"poll": NO_POLLS | {"status": "200ms"}})
    wait_all_read(client, played.displays)
    since = played.mark()
    seconds = []
    for volume in map(str, range(70, 70 + ROUNDS)):
        display.set("volume", volume)
        topic = f"{client.base}/{display.id}/volume/state"
        state = client.wait_message(topic, lambda sent, wanted=volume: sent.text == wanted)
        started = max(
            each.started for each in wire.exchanges(played, since) if each.started < state.time
        )
        seconds.append(state.time - started)
    return {each.request: each for each in wire.answered(played, since)}.values(), seconds


def row_samsung():
    """Reading power, volume, mute and input of a Samsung display over TCP"""
    with Stand() as stand:
        played = stand.simulator("samsung-mdc@tcp")
        exchange, theirs = their_rounds(played)
        exchanges, ours = our_rounds(stand, played)
    floor = 1000 * exchange.floor
    yield Figure(
        "the line's time, against python-samsung-mdc's",
        1000 * wire.total_floor(exchanges),
        "ms",
        floor,
        floor,
    )
    yield Figure(
        "median until a subscriber has the state", 1000 * statistics.median(ours), "ms", floor
    )
    yield Figure("python-samsung-mdc, without MQTT", 1000 * statistics.median(theirs), "ms", floor)
