"""The packaged service on the kernel's CEC core and i2c-dev, beside other people's tools.

One boot serves all tests, and each leaves the TV on.
"""

import re

import pytest
from hdmi import boot


@pytest.fixture(scope="module")
def hdmi(amd64_package, tmp_path_factory):
    with boot(amd64_package, tmp_path_factory.mktemp("hdmi")) as booted:
        booted.client.wait_online("desk")
        booted.client.wait_online("tv")
        booted.client.wait_state("tv", "power", "ON")
        yield booted


def tv_log(hdmi):
    return hdmi.shell("journalctl --unit tv --output cat")


def test_the_service_reads_the_tv_and_takes_nothing_unasked(hdmi):
    hdmi.client.wait_state("tv", "manufacturer", "Samsung")
    hdmi.client.wait_state("tv", "device_name", "Telly")
    hdmi.client.wait_state("tv", "volume", "None")
    heard = tv_log(hdmi)
    assert "GIVE_DEVICE_POWER_STATUS" in heard
    assert not re.search("IMAGE_VIEW_ON|ACTIVE_SOURCE|STANDBY", heard)


def test_cec_compliance_passes_against_the_gateway(hdmi):
    tests = "--test-core --test-system-information --test-power-status"
    said = hdmi.shell(f"cec-compliance -d0 --remote 4 --color never {tests}")
    assert re.search(r"Feature aborts unknown messages: OK$", said, re.MULTILINE), said
    assert re.search(r"Give Device Power Status: OK$", said, re.MULTILINE), said
    assert "Failed: 0" in said


def test_the_service_drives_the_tv(hdmi):
    for value in ("OFF", "ON"):
        result = hdmi.client.set("tv", "power", value)
        assert result["status"] == "ok" and not result.get("assumed")
        assert hdmi.client.state("tv", "power") == value
    assert hdmi.client.set("tv", "key", "Volume up")["status"] == "ok"
    assert hdmi.client.set("tv", "show_gateway", "PRESS")["status"] == "ok"
    hdmi.client.wait_state("tv", "input", "HDMI 1")
    hdmi.machine.wait_output("journalctl --unit tv", "ACTIVE_SOURCE")
    heard = tv_log(hdmi)
    assert "(4 to 0): STANDBY" in heard and "(4 to 15): STANDBY" not in heard
    assert heard.count("USER_CONTROL_PRESSED") == heard.count("USER_CONTROL_RELEASED") == 1
    assert "no sound bar" in hdmi.client.set("tv", "volume_up", "PRESS")["message"]


def test_what_the_tv_announces_is_published(hdmi):
    hdmi.shell("cec-ctl -d0 --set-stream-path phys-addr=3.0.0.0")
    hdmi.client.wait_state("tv", "input", "HDMI 3")
    hdmi.shell("cec-ctl -d0 --to 4 --user-control-pressed ui-cmd=f2-red --user-control-released")
    event = hdmi.client.wait_message("display2mqtt/tv/event", lambda m: m.json["setting"] == "key")
    assert event.json["new"] == "Red"


def test_a_tv_without_its_hot_plug_line_is_off_and_not_lost(hdmi):
    since = hdmi.client.mark()
    hdmi.connect_cable(False)
    hdmi.client.wait_state("tv", "power", "OFF")
    assert hdmi.client.get("tv", "power") == "OFF"
    assert not hdmi.client.received("display2mqtt/tv/availability", since)
    hdmi.client.send("tv", "power", "ON")
    if hdmi.keeps_cec_without_hot_plug:
        hdmi.machine.wait_output("journalctl --unit tv", "(15 to 0): IMAGE_VIEW_ON")
    hdmi.connect_cable(True)
    hdmi.client.wait_state("tv", "power", "ON")


def test_an_adapter_that_another_program_set_up_is_shared(hdmi):
    hdmi.shell("systemctl stop display2mqtt; cec-ctl -d1 --record --osd-name Kodi")
    since = hdmi.client.mark()
    hdmi.shell("systemctl start display2mqtt")
    hdmi.client.wait_message("display2mqtt/tv/availability", lambda m: m.text == "online", since)
    assert hdmi.client.get("tv", "power") == "ON"
    assert "'Kodi'" in hdmi.shell("cec-ctl -d1")
    hdmi.shell("cec-ctl -d1 --clear")
    hdmi.machine.wait_output("cec-ctl -d1", "'display2mqtt'")


def test_ddcutil_and_the_gateway_agree(hdmi):
    assert hdmi.client.set("desk", "backlight", 41)["status"] == "ok"
    assert hdmi.client.set("desk", "red_gain", 20)["status"] == "ok"
    said = hdmi.ddcutil("--terse getvcp 10 16")
    assert "VCP 10 C 41 100" in said and "VCP 16 C 51 255" in said
    hdmi.ddcutil("setvcp 12 10")
    assert hdmi.client.get("desk", "contrast") == "20"
    hdmi.client.wait_state("desk", "model", "DELL U2412M")


def test_the_service_may_open_only_the_bus_that_a_socket_names(hdmi):
    hdmi.shell("modprobe i2c-stub chip_addr=0x37; udevadm settle")
    nodes = hdmi.shell("echo /dev/i2c-*").split()
    check = (
        "for node in /dev/i2c-*; do ! runuser -u display2mqtt -- test -w $node || echo $node; done"
    )
    assert len(nodes) > 1 and hdmi.shell(check) == f"/dev/i2c-{hdmi.bus}"
    assert hdmi.shell("stat -c %G /dev/cec1") == "video"
    assert hdmi.shell("id -Gn display2mqtt") == "display2mqtt dialout"


def test_the_sandbox_keeps_sys_read_only(hdmi):
    pid = "$(systemctl show --value --property MainPID display2mqtt)"
    for path in ("/sys", "/sys/devices", "/sys/class/drm"):
        command = f"nsenter --mount --target {pid} findmnt -n -o VFS-OPTIONS --target {path}"
        assert hdmi.shell(command).splitlines()[-1].startswith("ro,"), path
