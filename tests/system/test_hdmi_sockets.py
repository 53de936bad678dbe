"""Finding the screen on a socket, in a /sys and a /dev of the test's own."""

import json

import pytest
import yaml
from harness.monitor import Monitor, ShimBus, make_edid
from harness.shims import Sockets


@pytest.fixture
def sockets(tmp_path):
    return Sockets(tmp_path)


@pytest.fixture
def monitor(sockets, cleanup):
    """As on a Pi 4, with a screen that has both protocols on the second socket."""
    made = Monitor()
    sockets.add("card1-HDMI-A-1", bus=20, number=32)
    sockets.add("card1-HDMI-A-2", made.edid, bus=21, number=42)
    sockets.add("card1-DSI-1", make_edid("Panel"))
    sockets.add_cec(0, card=1, socket_number=32)
    sockets.add_cec(1, card=1, socket_number=42)
    cleanup.callback(ShimBus(made, sockets.add_bus(21)[1]).close)
    return made


def test_scan_lists_the_connected_sockets_with_the_name_of_the_screen(sockets, monitor, run):
    ports = map(json.loads, run("scan", "--json", env=sockets.env).stdout.splitlines())
    screens = {port["port"]: port["adapter"] for port in ports if "/" not in port["port"]}
    assert screens == {"HDMI-A-2": "DELL U2412M"}
    assert not monitor.addresses


def test_scan_tries_both_and_its_configuration_works(sockets, monitor, run, gateway, client):
    done = run("scan", "hdmi-a-2", env=sockets.env)
    assert done.returncode == 0, done.stderr
    assert sockets.events == ["cec1 80 8F"] and not monitor.writes
    config = yaml.safe_load(done.stdout)
    assert list(config["displays"].values()) == [
        {"model": "ddc-ci", "port": "HDMI-A-2"},
        {"model": "hdmi-cec", "port": "HDMI-A-2"},
    ]
    gateway(config, env=sockets.env)
    for name in config["displays"]:
        client.wait_state(name, "power", "ON")


def test_setup_saves_one_display_of_each(sockets, monitor, run, workspace):
    path = workspace.write_config({})
    words = ("setup", "-c", path, "--port", "HDMI-A-2", "--id", "hall", "--yes")
    done = run(*words, env=sockets.env)
    saved = sorted(file.stem for file in (path.parent / "displays.d").glob("*.yaml"))
    assert saved == ["hall-ddc-ci", "hall-hdmi-cec"], done.stdout + done.stderr
    assert run(*words, env=sockets.env).stdout.count("is configured already") == 2
    assert not monitor.writes


def test_adapters_are_matched_by_their_order_on_older_kernels(sockets, run):
    sockets.add("card0-HDMI-A-1", make_edid())
    sockets.add("card0-HDMI-A-2", make_edid())
    sockets.add_cec(0, card=0, socket_number=42)
    sockets.add_cec(1, card=0, socket_number=32)
    assert "hdmi-cec" in run("scan", "HDMI-A-1", env=sockets.env).stdout
    assert sockets.events == ["cec1 80 8F"]


def test_scan_leaves_a_bus_alone_that_no_socket_names(sockets, monitor, run):
    sockets.add_bus(1)
    done = run("scan", "/dev/i2c-1", env=sockets.env)
    assert done.returncode == 1 and "No socket for a screen names /dev/i2c-1" in done.stderr
    assert not monitor.addresses
    assert "ddc-ci" in run("scan", "/dev/i2c-21", env=sockets.env).stdout


def test_the_cause_of_a_missing_device_is_named(sockets, run):
    def complaint(port="HDMI-A-1"):
        done = run("scan", port, env=sockets.env)
        assert done.returncode == 1
        return done.stderr

    assert "no video driver is loaded" in complaint()
    sockets.add("card0-HDMI-A-1", make_edid())
    sockets.add("card0-HDMI-A-2")
    assert "which has HDMI-A-1, HDMI-A-2" in complaint("HDMI-A-3")
    assert "No screen is connected to HDMI-A-2" in complaint("HDMI-A-2")
    assert "has no CEC adapter: its video driver offers none" in complaint()
    sockets.use_firmware_driver()
    assert complaint().count("vc4-fkms-v3d, as Home Assistant OS sets it on a Pi 4") == 2
    sockets.add("card0-DP-1", make_edid(), bus=5)
    assert "modprobe i2c-dev" in complaint("DP-1")
    sockets.add_bus(5)
    said = complaint("DP-1")
    assert "CEC is switched on in the TV's menu" in said and "DDC/CI is switched on" in said


@pytest.mark.parametrize(
    ("entries", "complaint"),
    [
        ([("ddc-ci", "HDMI-A-1"), ("ddc-ci", "hdmi-a-1")], "cannot share HDMI-A-1"),
        ([("ddc-ci", "/dev/cec0")], "works only over a video cable"),
        ([("hdmi-cec", "tcp://127.0.0.1:9")], "works only over a video cable"),
        ([("samsung-mdc", "HDMI-A-1")], "write hdmi-cec as the model"),
        ([("hdmi-cec", "HDMI1")], 'did you mean "HDMI-A-1"?'),
    ],
)
def test_a_wrong_port_is_explained(run, sockets, entries, complaint):
    displays = {f"d{n}": {"model": model, "port": port} for n, (model, port) in enumerate(entries)}
    done = run("check", config={"displays": displays}, env=sockets.env)
    assert done.returncode == 2 and complaint in done.stderr
