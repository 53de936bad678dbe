"""Debian's ser2net in front of a pty, with a configuration of its own on loopback."""

import os
import shutil
from pathlib import Path

from .network import free_port
from .process import Process
from .waiting import wait_until

ACCEPTERS = {"raw": "tcp", "telnet": "telnet,tcp", "rfc2217": "telnet(rfc2217),tcp"}


class Ser2net(Process):
    """`mode` is a key of ACCEPTERS, and `options` are as in ser2net.yaml."""

    def __init__(self, folder, device, mode="raw", baud=9600, options=None):
        self.number = free_port()
        stem = folder / f"ser2net-{self.number}"
        lines = [
            "connection: &display",
            f"  accepter: {ACCEPTERS[mode]},127.0.0.1,{self.number}",
            f"  connector: serialdev,{os.path.realpath(device)},{baud}n81,local",
            "  options:",
            *(
                f"    {key}: {value}"
                for key, value in ({"chardelay": "false"} | (options or {})).items()
            ),
        ]
        config = stem.with_suffix(".yaml")
        config.write_text("\n".join(lines) + "\n")
        program = shutil.which("ser2net", path=f"{os.environ['PATH']}:/usr/sbin")
        assert program, 'ser2net is missing; run "scripts/install-dependencies test"'
        command = [program, "-n", "-u", "-c", config, "-P", stem.with_suffix(".pid")]
        super().__init__(command, stem.with_suffix(".log"))

        # A trial connection would take the device for a moment.
        listening = f"0100007F:{self.number:04X} 00000000:0000 0A"
        wait_until(lambda: listening in Path("/proc/net/tcp").read_text(), "ser2net to listen")

    def url(self, scheme="tcp"):
        return f"{scheme}://127.0.0.1:{self.number}"
