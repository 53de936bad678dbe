"""An opening, at which a whole site is to be switched on."""

import time
from datetime import datetime, timedelta

from figure import Figure, count_of_faults
from harness import wait_until
from scale import Census, play
from stand import DEEP_QUEUE, Stand

LINES = 100
SETTLING_SECONDS = 15  # from the start of the gateway, so that the lines only poll by the opening


def first_writes_of_on(played):
    """When each display first received ON, on the clock of time.monotonic()."""
    writes = (event for event in played.events("write") if event.settings.get("power") == "ON")
    return {(event.line, event.address): event.time for event in reversed(list(writes))}


def row_opening():
    """1,000 QX on 100 lines, at an opening"""
    with Stand(DEEP_QUEUE) as stand:
        played = play(stand, LINES)
        count = len(played.displays)
        for display in played.displays:
            display.set("power", "OFF")
        census = Census(stand)

        soon = datetime.now().astimezone() + timedelta(seconds=SETTLING_SECONDS + 60)
        opening = soon.replace(second=0, microsecond=0)
        span = f"{opening:%H:%M}-{opening + timedelta(hours=2):%H:%M}"
        stand.gateway(
            played.config
            | {
                "trust_clock": True,
                "hours": {"site": {"daily": span}},
                "groups": {"all": {"displays": [*played.config["displays"]], "hours": "site"}},
            }
        )
        census.wait("power", count)
        opens_at = time.monotonic() + opening.timestamp() - time.time()
        time.sleep(max(0, opens_at + 2 - time.monotonic()))
        wait_until(lambda: len(first_writes_of_on(played)) == count, "ON for every display")
        delays = [moment - opens_at for moment in first_writes_of_on(played).values()]
        yield Figure("from the opening to the last ON", max(delays), "s", target=2, decimals=2)
        yield count_of_faults("switched on early", sum(delay < -0.01 for delay in delays))
