"""Certificates for the TLS tests, made with the openssl command."""

import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

from .clock import DAY, Clock


@dataclass(frozen=True)
class Certificate:
    path: Path
    key: Path

    @property
    def as_client(self):
        """For the gateway's `mqtt` section."""
        return {"cert_file": str(self.path), "key_file": str(self.key)}

    @property
    def as_server(self):
        """For a listener of mosquitto's."""
        return f"certfile {self.path}\nkeyfile {self.key}\n"


class Issuer:
    def __init__(self, folder):
        self._folder = folder
        self._clock = Clock(folder)

    def issue(self, name, authority=None, hosts=None, age=DAY, rsa_bits=None):
        """A certificate that was made `age` seconds ago and lasts 30 days.

        Without an `authority` it is one itself. `hosts` is such as "DNS:localhost,IP:::1".
        """
        made = Certificate(self._folder / f"{name}.pem", self._folder / f"{name}.key")
        command = ["openssl", "req", "-x509", "-days", "30", "-subj", f"/CN={name}", "-noenc"]
        if rsa_bits:
            command += ["-newkey", f"rsa:{rsa_bits}"]
        else:
            command += ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256"]
        command += ["-out", made.path, "-keyout", made.key]
        if authority:
            command += ["-CA", authority.path, "-CAkey", authority.key]
            command += ["-addext", "basicConstraints=CA:FALSE"]
        if hosts:
            command += ["-addext", f"subjectAltName={hosts}"]
        self._clock.shift(-age)
        subprocess.run(command, env=os.environ | self._clock.env, capture_output=True, check=True)
        return made
