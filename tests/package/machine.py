"""Virtual machines with Debian's own kernel. Run as a program, it prepares those of a RELEASE."""

import base64
import shutil
import socket
import sys
from pathlib import Path

from debian import DEBIAN_ROOT, ROOTS, run
from harness import ROOT, TIMEOUT, Process, free_port, wait_until

TOOLS = "acl,ddcutil,linux-image-amd64,mosquitto,mosquitto-clients,systemd-sysv,udev,v4l-utils"

# Nothing is accelerated, and the host may be busy.
PATIENCE = 300

NETWORK = "[Match]\nName=eth0\n[Network]\nAddress=10.0.2.15/24\nConfigureWithoutCarrier=yes\n"


def prepare(release):
    """A system with a kernel and the tests' tools, and without the package."""
    run(ROOT / "scripts/install-dependencies", "emulators")
    clean = ROOTS / f"machine-{release}"
    run(DEBIAN_ROOT, "make", clean, release, f"--include={TOOLS}")
    return clean


def install(package, root):
    """Make a copy of that system in `root`, with the package."""
    run("cp", "--archive", prepare(package.release), root)
    command = f"apt-get install --yes --no-install-recommends ./{package.path.name}"
    script = f"{command} || {{ apt-get update && {command}; }}"
    run(DEBIAN_ROOT, "run", root, package.path.parent, "sh", "-c", script)
    return root


def qemu_command(root, disk, kernel_options):
    """Makes the disk, and returns the start of a command that boots it."""
    run("mkfs.ext4", "-q", "-d", root, disk, "2G")
    return [
        *("qemu-system-x86_64", "-nodefaults", "-display", "none", "-no-reboot", "-m", "768"),
        *("-kernel", root / "vmlinuz", "-initrd", root / "initrd.img"),
        *("-append", f"root=/dev/vda rw console=ttyS0 loglevel=4 {kernel_options}"),
        *("-drive", f"file={disk},format=raw,if=virtio,cache=unsafe", "-serial", "stdio"),
    ]


class Machine:
    """A machine that stays up, with the package installed and its service not yet started.

    Its broker is on the host's loopback at `port`, and it can reach nothing outside itself.
    `options` are further words for QEMU.
    """

    def __init__(self, package, folder, options=()):
        self.port = free_port()
        self._root = install(package, folder / "root")
        self._disk = folder / "disk"
        shutil.copy(Path(__file__).with_name("guest-shell"), self._root)
        (self._root / "etc/systemd/network/test.network").write_text(NETWORK)
        broker = self._root / "etc/mosquitto/conf.d/test.conf"
        broker.write_text("listener 1883\nallow_anonymous true\nset_tcp_nodelay true\n")
        with socket.create_server(("127.0.0.1", 0)) as server:
            server.settimeout(TIMEOUT)
            command = [
                *qemu_command(self._root, self._disk, "net.ifnames=0 systemd.run=/guest-shell"),
                *("-serial", f"tcp:127.0.0.1:{server.getsockname()[1]},nodelay=on"),
                *("-netdev", f"user,id=net,restrict=on,hostfwd=tcp:127.0.0.1:{self.port}-:1883"),
                *("-device", "virtio-net-pci,netdev=net,romfile=", *options),
            ]
            self._qemu = Process(command, folder / "console.log")
            self._link = server.accept()[0]
        self._link.settimeout(PATIENCE)
        self._answers = self._link.makefile("rb")

    def wait_booted(self):
        assert self._answers.readline().strip() == b"ready", self._qemu.log
        self.shell("systemctl start systemd-networkd mosquitto")

    def shell(self, script, status=0):
        """Run a shell command as root, and return all that it printed. `status` may be None."""
        self._link.sendall(base64.b64encode(script.encode()) + b"\n")
        code, _, printed = self._answers.readline().partition(b" ")
        text = base64.b64decode(printed).decode(errors="replace").strip()
        assert status in (None, int(code)), f"{script}: {int(code)}\n{text}"
        return text

    def wait_output(self, script, expected):
        """Repeat a shell command until its output holds `expected`."""
        what = f"{script!r} to print {expected!r}"
        wait_until(lambda: expected in self.shell(script, status=None), what, timeout=60)

    def stop(self):
        self._qemu.kill()
        self._answers.close()
        self._link.close()
        self._disk.unlink()
        shutil.rmtree(self._root)


if __name__ == "__main__":
    for each in sys.argv[1:]:
        prepare(each)
