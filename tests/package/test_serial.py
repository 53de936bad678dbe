"""The service on real serial drivers, which takes a virtual machine with Debian's own kernel."""

import shutil
from pathlib import Path

import pytest
from debian import run
from harness import Process, free_port
from machine import install, qemu_command


@pytest.fixture
def root(amd64_package, tmp_path):
    """A system with the package installed, which runs serial-guest when it boots."""
    copy = install(amd64_package, tmp_path / "root")
    shutil.copy(Path(__file__).with_name("serial-guest"), copy)
    yield copy
    shutil.rmtree(copy)


def boot(root, disk, usb_port, uart_port):
    """Boot with an FTDI adapter and a second UART on those TCP ports; return the console's text."""
    kernel = "modprobe.blacklist=ftdi_sio"
    kernel += " systemd.run=/serial-guest systemd.run_failure_action=poweroff"
    kernel += " systemd.run_success_action=poweroff"
    try:
        return run(
            *qemu_command(root, disk, kernel),
            *("-serial", f"tcp:127.0.0.1:{uart_port},nodelay=on"),
            *("-chardev", f"socket,id=usb,host=127.0.0.1,port={usb_port},nodelay=on"),
            *("-device", "qemu-xhci", "-device", "usb-serial,chardev=usb"),
            timeout=600,
        )
    finally:
        disk.unlink()


def test_service_uses_a_uart_and_a_usb_adapter_that_appears_later(root, tmp_path):
    usb_port, uart_port = free_port(), free_port()
    lines = [f"neovo-pd@tcp://127.0.0.1:{usb_port}", f"gpo-nex@tcp://127.0.0.1:{uart_port}"]
    command = ["chroot", root, "display2mqtt-sim", "--events", "/events", *lines]
    simulator = Process(command, tmp_path / "simulator.log")
    try:
        simulator.wait_log("^# Ready")
        console = boot(root, tmp_path / "disk", usb_port, uart_port)
    finally:
        simulator.stop()

    assert "Both displays obeyed" in console, console
    events = [row.split("\t") for row in (root / "events").read_text().splitlines()]
    written = {setting for event in events if event[1] == "write" for setting in event[5:]}
    assert written >= {"volume=41", "volume=42"}
