"""A private mosquitto."""

import getpass
import os
import shutil

from .network import free_port
from .process import Process


class Broker:
    """A mosquitto on a loopback port of its own, which keeps nothing over a restart.

    `extra` is configuration that follows the first listener: TLS files, `password_file`,
    `acl_file`, or further listeners (give them free_port() and 127.0.0.1). It and `anonymous`
    can be changed before the next start().
    """

    host = "127.0.0.1"

    def __init__(self, folder, extra="", anonymous=True):
        self.port = free_port()
        self.url = f"mqtt://{self.host}:{self.port}"
        self.extra = extra
        self.anonymous = anonymous
        self.process = None
        self._config_path = folder / f"mosquitto-{self.port}.conf"
        self.log_path = self._config_path.with_suffix(".log")
        self.log_path.touch()

    def start(self):
        """Start, always on the same port, and return once it listens."""
        self._config_path.write_text(
            # As root it would otherwise become a user who cannot read the test's files.
            f"user {getpass.getuser()}\n"
            f"allow_anonymous {str(self.anonymous).lower()}\n"
            "set_tcp_nodelay true\n"
            f"listener {self.port} {self.host}\n"
            f"{self.extra}\n"
        )
        program = shutil.which("mosquitto", path=os.environ["PATH"] + ":/usr/sbin")
        assert program, "mosquitto is not installed"
        since = len(self.log)
        self.process = Process([program, "-c", self._config_path], self.log_path)
        self.process.wait_log(r"mosquitto version \S+ running", since)

    def stop(self):
        if self.process:
            self.process.kill()
            self.process = None

    def restart(self):
        self.stop()
        self.start()

    def freeze(self):
        """Stop answering with the connections open, until thaw()."""
        self.process.freeze()

    def thaw(self):
        self.process.thaw()

    @property
    def log(self):
        return self.log_path.read_text(errors="replace")
