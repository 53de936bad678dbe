"""How long a press on the remote control takes to reach MQTT, where displays report it unasked."""

import random
import statistics
import time

from figure import Figure
from stand import Stand, wait_all_read

LINES = ("sony-bravia-ip@tcp", "viewsonic-lfd", "benq-rm03a")
TARGET_MILLISECONDS = 200
ROUNDS = 10

# Random within these bounds, so that some presses fall into a poll.
PAUSE = (0.05, 0.15)

# On a Sony, the muting and the real 0 both begin with a notice of volume 0.
PRESSES = (("volume", "41"), ("mute", "ON"), ("mute", "OFF"), ("volume", "0"))


def time_press(client, display, setting, value):
    time.sleep(random.uniform(*PAUSE))
    since = client.mark()
    started = time.monotonic()
    display.set(setting, value)
    topic = f"{client.base}/{display.id}/{setting}/state"
    return client.wait_message(topic, lambda state: state.text == value, since).time - started


def time_presses(line):
    with Stand() as stand:
        played = stand.simulator(line)
        display = played.display
        client = stand.client()
        stand.gateway(played.config)
        wait_all_read(client, played.displays)
        display.fault("mute-zero")
        seconds = []
        for setting, value in PRESSES * ROUNDS:
            display.fault("unasked", setting)
            seconds.append(time_press(client, display, setting, value))
        return seconds


def row_remote():
    """From a press on the remote control to the state received, with the default polls"""
    for line in LINES:
        family = line.partition("@")[0]
        samples = [1000 * seconds for seconds in time_presses(line)]
        yield Figure(f"{family}, median", statistics.median(samples), "ms", decimals=1)
        yield Figure(
            f"{family}, slowest", max(samples), "ms", target=TARGET_MILLISECONDS, decimals=1
        )
