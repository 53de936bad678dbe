"""Debian packages, and booted Debian systems to try them in."""

import os
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from harness import ROOT, wait_until

ROOTS = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "display2mqtt/roots"
DEBIAN_ROOT = ROOT / "packaging/debian-root"


def run(*command, status=0, **options):
    """Run a command and return all that it printed. `status` is the one required, or None."""
    done = subprocess.run(
        [str(word) for word in command],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        check=False,
        **({"input": ""} | options),
    )
    assert status in (None, done.returncode), f"{command}: {done.returncode}\n{done.stdout}"
    return done.stdout.strip()


HOST_ARCHITECTURE = run("dpkg", "--print-architecture")


def run_main_job(programs):
    """Run the system tests of the main job against the programs in that folder."""
    pytest = [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", "--numprocesses", "auto"]
    environment = os.environ | {"DISPLAY2MQTT_BUILD": str(programs)}
    print(run(*pytest, "--quiet", ROOT / "tests/system/test_main_job.py", env=environment))


@dataclass(frozen=True)
class Package:
    path: Path

    def __str__(self):
        return f"{self.architecture}-{self.release}"

    def field(self, name):
        return run("dpkg-deb", "--field", self.path, name)

    @property
    def architecture(self):
        return self.field("Architecture")

    @property
    def release(self):
        return self.field("Version").partition("+deb")[2]

    @property
    def web(self):
        """The web page's package, which is built with this one."""
        return Package(self.path.with_name(self.path.name.replace("_", "-web_", 1)))

    @property
    def bms(self):
        """The package for building systems, likewise."""
        return Package(self.path.with_name(self.path.name.replace("_", "-bms_", 1)))

    def unpack(self, folder):
        """Put the files in `folder`, and the control files in its DEBIAN."""
        run("dpkg-deb", "--raw-extract", self.path, folder)
        return folder


def prepare_system(package):
    """A system with a broker that can install `package` without a network, but has not."""
    root = ROOTS / f"service-{package.release}"
    tools = "busybox,mosquitto,mosquitto-clients,openssl,systemd-sysv"
    run(DEBIAN_ROOT, "make", root, package.release, f"--include={tools}")
    further = [
        re.sub(r"^display2mqtt [^,]*", "", other.field("Depends"))
        for other in (package.web, package.bms)
    ]
    download = 'apt-get satisfy -qq --download-only --no-install-recommends "$1"'
    script = f"{download} || {{ apt-get update -qq && {download}; }}"
    run(
        DEBIAN_ROOT,
        "run",
        root,
        package.path.parent,
        "sh",
        "-c",
        script,
        "sh",
        package.field("Depends") + "".join(further),
    )
    return root


def _find_systemd(pid):
    for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split():
        try:
            if Path(f"/proc/{child}/comm").read_text() == "systemd\n":
                return child
            if found := _find_systemd(child):
                return found
        except (FileNotFoundError, ProcessLookupError):
            continue
    return None


class System:
    """A throw-away copy of `root`, booted under systemd. `shared` is its /mnt."""

    def __init__(self, root, shared):
        self.shared = shared
        self._log = shared / "boot.log"
        with self._log.open("w") as log:
            command = [Path(__file__).with_name("boot"), root, f"--bind={shared}:/mnt"]
            self._boot = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        self._systemd = wait_until(self._find_systemd, "systemd to start")

    def _find_systemd(self):
        assert self._boot.poll() is None, f"the system did not boot:\n{self._log.read_text()}"
        return _find_systemd(self._boot.pid)

    def wait_booted(self):
        self.wait_output("systemctl is-system-running", "running")

    def shell(self, script, **options):
        """Run a shell command as root; see `run`."""
        enter = ["nsenter", "--all", "--target", self._systemd, "env", "--ignore-environment"]
        return run(*enter, "PATH=/usr/sbin:/usr/bin", "sh", "-ec", script, **options)

    def wait_output(self, script, expected):
        """Repeat a shell command until it prints `expected`."""

        def output():
            return self.shell(script, status=None)

        def describe():
            return f"{script!r} to print {expected!r}; it prints {output()!r}"

        wait_until(lambda: output() == expected, describe, timeout=60)

    def write(self, path, text):
        """Write a file in place, as an editor does."""
        self.shell(f"mkdir -p $(dirname {path}) && cat >{path}", input=text)

    def stop(self):
        self.shell("systemctl poweroff", status=None)
        self._boot.wait(120)
