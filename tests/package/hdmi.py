"""A virtual machine with both protocols of an HDMI cable, on the kernel's real interfaces.

CEC is the driver vivid: /dev/cec0 is the TV, played by cec-follower, and /dev/cec1 the gateway's.
DDC/CI is a USB adapter with the harness's monitor. QEMU has no video card with such a bus, so a
folder in place of /sys/class/drm says that HDMI-A-1 has it.
"""

import base64
import contextlib

from harness import Client
from harness.monitor import Monitor
from machine import Machine
from usb_i2c import UsbI2c

CONFIG = """
displays:
  tv: {model: hdmi-cec, port: /dev/cec1}
  desk: {model: ddc-ci, port: HDMI-A-1}
"""

PLUG_IN = """
modprobe vivid num_inputs=1 input_types=3 num_outputs=1 output_types=1 node_types=0x101
modprobe drm
udevadm settle
mount -t tmpfs -o mode=755 tmpfs /sys/class/drm
mkdir /sys/class/drm/card0-HDMI-A-1
cd /sys/class/drm/card0-HDMI-A-1
echo connected >status
echo {edid} | base64 --decode >edid
ln -s "$(dirname "$(grep -l i2c-tiny-usb /sys/bus/i2c/devices/i2c-*/name)")" ddc
udevadm trigger --settle --subsystem-match=i2c-dev

# ddcutil 2 takes only a bus below a graphics card.
echo 0x030000 >/run/class
mount --bind /run/class /sys/bus/pci/drivers/uhci_hcd/0000:*/class
"""


class Hdmi:
    def __init__(self, machine, monitor):
        self.machine = machine
        self.monitor = monitor
        self.shell = machine.shell
        self.shell(PLUG_IN.format(edid=base64.b64encode(monitor.edid).decode()))
        self.bus = self.shell("basename $(readlink /sys/class/drm/*/ddc)").removeprefix("i2c-")

        # Newer kernels can only pull the whole cable.
        self.keeps_cec_without_hot_plug = "display_present" in self.shell("v4l2-ctl -d1 -l")
        self.connect_cable(True)
        self.shell("cec-ctl -d0 --tv --osd-name Telly --vendor-id 0x0000f0")
        self.shell("systemd-run --unit=tv stdbuf -oL cec-follower -d0 --show-msgs")
        self.shell(f"echo '{CONFIG}' >/etc/display2mqtt/config.yaml; systemctl start display2mqtt")
        self.client = Client(machine.port)

    def connect_cable(self, is_connected):
        """The TV's hot-plug line."""
        if not self.keeps_cec_without_hot_plug:
            self.shell(f"v4l2-ctl -d0 -c hdmi_000_0_is_connected_to={1 + is_connected}")
            return
        self.shell(f"v4l2-ctl -d1 -c display_present={int(is_connected)}")
        if is_connected:
            # The address comes back only with a new EDID.
            self.shell("v4l2-ctl -d0 --set-edid type=hdmi,pa=0.0.0.0")

    def ddcutil(self, words):
        return self.shell(f"ddcutil --bus {self.bus} {words}")


@contextlib.contextmanager
def boot(package, folder):
    monitor = Monitor()
    machine = Machine(package, folder, UsbI2c(monitor).qemu_options)
    try:
        machine.wait_booted()
        hdmi = Hdmi(machine, monitor)
        with contextlib.closing(hdmi.client):
            yield hdmi
    finally:
        machine.stop()
