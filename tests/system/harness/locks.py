"""The lock that setup and the page take on the configuration's folder."""

import contextlib
import fcntl
import os
from pathlib import Path

from .waiting import wait_until


@contextlib.contextmanager
def folder_lock(folder):
    """Holds the lock, and gives a function that waits until a process is trying to take it."""

    def has_folder_open(process):
        with contextlib.suppress(FileNotFoundError):
            return folder in [link.readlink() for link in Path(f"/proc/{process.pid}/fd").iterdir()]
        return False

    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield lambda process: wait_until(lambda: has_folder_open(process), "a try at the lock")
    finally:
        os.close(descriptor)
