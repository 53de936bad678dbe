"""What the gateway tells systemd, heard on a socket of the test's own."""

import signal
import socket
import uuid

import pytest
from harness.process import TIMEOUT


@pytest.mark.parametrize("is_abstract", [False, True])
def test_it_reports_each_stage(gateway, simulator, tmp_path, is_abstract):
    name = f"@{uuid.uuid4()}" if is_abstract else str(tmp_path / "n")
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(name.replace("@", "\0", 1) if is_abstract else name)
        manager.settimeout(TIMEOUT)

        def wait_for(start):
            while not manager.recv(1024).startswith(start):
                pass

        environment = {"NOTIFY_SOCKET": name, "WATCHDOG_USEC": 30_000_000}
        running = gateway(simulator("neovo-qx").config, env=environment)
        wait_for(b"READY=1")
        wait_for(b"WATCHDOG=1")
        running.signal(signal.SIGHUP)
        wait_for(b"RELOADING=1\nMONOTONIC_USEC=")
        wait_for(b"READY=1")
        running.signal(signal.SIGTERM)
        wait_for(b"STOPPING=1")
        assert running.wait_exit() == 0
