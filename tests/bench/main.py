"""Runs the rows that scripts/bench names. Each is a generator of Figures, titled by its docstring.

The processes come from the system tests' harness, which must be on PYTHONPATH.
"""

import os
import signal
import sys
from pathlib import Path

import backlight
import building
import commands
import notices
import opening
import page
import polling
import resources
import samsung
import scale
from figure import HEADING

ROWS = {
    "read": polling.row_read,
    "samsung": samsung.row_samsung,
    "idle": commands.row_idle,
    "saturated": commands.row_saturated,
    "slider": commands.row_slider,
    "remote": notices.row_remote,
    "chain": polling.row_chain,
    "dead": polling.row_dead,
    "capacity": polling.row_capacity,
    "small": resources.row_small,
    "large": resources.row_large,
    "frozen": resources.row_frozen,
    "flood": resources.row_flood,
    "distant": scale.row_distant,
    "opening": opening.row_opening,
    "page": page.row_page,
    "building": building.row_building,
}

# These take minutes each, and run only when named.
LONG_ROWS = {
    "huge": scale.row_huge,
    "announced": scale.row_announced,
    "backlight": backlight.row_backlight,
}


def stolen_seconds():
    """The time for which a virtual machine's host has kept its processors waiting."""
    return int(Path("/proc/stat").read_text().split()[8]) / os.sysconf("SC_CLK_TCK")


def run_row(row):
    """Print its figures as they come, and return whether all met their targets."""
    print(row.__doc__)
    is_met = True
    stolen = stolen_seconds()
    try:
        for figure in row():
            print(figure)
            is_met &= not figure.is_missed
    except AssertionError as error:
        print(f"  FAILED: {error}")
        return False
    if not is_met and stolen_seconds() > stolen:
        print(f"  The machine's host took {stolen_seconds() - stolen:.2f} s from it meanwhile.")
    return is_met


def main(names):
    sys.stdout.reconfigure(line_buffering=True)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    print(f"{os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f}")
    print(HEADING)
    missed = [name for name in names or ROWS if not run_row((ROWS | LONG_ROWS)[name])]
    print(f"Missed: {' '.join(missed)}" if missed else "Every target is met.")
    return 1 if missed else 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
