"""What is particular to NEC's displays, and NEC's own SDK against the simulator."""

import contextlib

import pytest
from nec_pd_sdk.nec_pd_sdk import NECPD


def test_the_makers_sdk_drives_the_simulator(simulator, cleanup):
    display = simulator("nec-multisync@tcp").display
    sdk = NECPD.from_ip_address("127.0.0.1", int(display.port.rpartition(":")[2]))
    cleanup.callback(sdk.close)
    sdk.helper_set_destination_monitor_id(1)

    assert sdk.command_model_name_read() == "P403"
    assert sdk.command_serial_number_read() == "1234"
    assert sdk.command_set_parameter(0x0062, 72).result == 0
    assert display.get("volume") == "72"
    assert sdk.command_get_parameter(0x0062).current_value == 72
    assert sdk.command_get_parameter(0x1147).result == 1

    display.set("temperature_2", 41.5)
    sdk.command_set_parameter(0x0278, 2)
    assert sdk.command_get_parameter(0x0279).current_value == 83
    display.set("fan_fault", "ON")
    assert sdk.command_self_diagnosis_status_read() == [0x80]

    sdk.command_send_ir_remote_control_code(0x20)
    sdk.command_power_status_set(4)
    assert sdk.command_power_status_read() == 4
    assert display.writes() == [{"volume": "72"}, {"key": "Menu"}, {"power": "OFF"}]


def test_each_sensor_is_selected_even_on_a_read_only_display(client, simulator, gateway):
    display = simulator("nec-multisync").display
    readings = {"temperature": "-25", "temperature_2": "-0.5", "temperature_3": "40.5"}
    for name, value in readings.items():
        display.set(name, value)
    display.set("signal", "OFF")
    gateway({"displays": {"tv": display.config | {"gap": "0", "read_only": True}}})
    for name, value in readings.items():
        client.wait_state("tv", name, value)
    client.wait_state("tv", "signal", "OFF")
    client.wait_state("tv", "fault", "OFF")
    assert display.writes() == []


def test_a_write_above_the_reported_maximum_is_not_sent(client, scripted, gateway):
    power = {b"\x010A0A06\x0201D6\x03t\r": b"\x0100AB12\x020200D60000040001\x03t\r"}
    sharpness = {b"\x010A0C06\x02008C\x03~\r": b"\x0100AD12\x0200008C00000A0005\x03\x08\r"}
    display = scripted(power | sharpness, otherwise=b"\x0100AB04\x02BE\x03\x01\r")
    gateway({"displays": {"tv": {"model": "nec-multisync", "port": display.port, "gap": "0"}}})
    client.wait_state("tv", "sharpness", "5")
    result = client.set("tv", "sharpness", 11)
    assert result["error"] == "refused" and "up to 10" in result["message"]
    assert b"008C000B" not in b"".join(display.unknown)


def test_a_command_outlasts_the_null_messages_of_a_start(client, simulator, gateway):
    display = simulator("nec-multisync", faults="warm-up=2s").display
    display.set("power", "OFF")
    gateway({"displays": {"tv": display.config | {"gap": "0"}}})
    client.wait_state("tv", "power", "OFF")
    display.set("power", "ON")
    assert client.set("tv", "volume", 72)["status"] == "ok"
    assert b"\x0100AB04\x02BE\x03\x01\r" in [event.frame for event in display.events("reply")]
    assert display.get("volume") == "72"
    assert client.get("tv", "volume") == "72"


def test_an_input_that_is_refused_is_tried_under_the_second_code(simulator, run):
    display = simulator("nec-multisync").display
    display.fault("refuse", "1x", "input")
    direct = ["--port", display.port, "--model", "nec-multisync"]
    assert run("set", *direct, "input", "HDMI 3").returncode == 0
    assert [event.frame[8:16] for event in display.events("write")] == [b"00600082", b"11060082"]


OWN_PROFILE = """\
manufacturer: Acme
wire: nec
commands:
  - get: A 01D6
    set: A C203D6
    poll: status
    settings:
      power: {type: switch, at: 3, set_at: 0, size: 2, options: {ON: 01, OFF: 04}}
  - get: A CA0B00
    settings:
      power_save: {options: {Power save: 00, Standby: 01, Off: 02}}
"""


def test_a_users_profile_has_the_usual_replies_and_may_add_its_own(scripted, run, tmp_path):
    script = {
        b"\x010A0A06\x0201D6\x03t\r": b"\x0100AB12\x020200D60000040001\x03t\r",
        b"\x010A0A08\x02CA0B00\x03y\r": b"\x0100AB0A\x02CB0B0001\x03\x01\r",
    }
    folder = tmp_path / "own"
    folder.mkdir()

    def get(profile):
        (folder / "acme.yaml").write_text(profile)
        direct = ["--port", scripted(script).port, "--model", "acme", "--profile-dir", folder]
        return run("get", *direct, "power_save")

    assert 'CA0B00 is not known; describe it under "replies"' in get(OWN_PROFILE).stderr
    assert '"starts" must be' in get(OWN_PROFILE + "replies: {A CA0B00: {starts: CB0}}").stderr
    assert "Standby" in get(OWN_PROFILE + "replies: {A CA0B00: {starts: CB0B00}}").stdout


def test_the_gateway_and_the_makers_sdk_read_the_same_hours(simulator, run):
    display = simulator("nec-multisync@tcp").display
    display.set("operating_hours", 40000)
    done = run("get", "--port", display.port, "--model", "nec-multisync", "operating_hours")
    assert "40000" in done.stdout

    sdk = NECPD.from_ip_address("127.0.0.1", int(display.port.rpartition(":")[2]))
    with contextlib.closing(sdk):
        sdk.helper_set_destination_monitor_id(1)
        assert int(sdk.helper_get_power_on_hours()) == 40000


def test_setting_the_clock_keeps_daylight_saving(simulator, run):
    """The simulated display starts with that byte at 1."""
    display = simulator("nec-multisync").display
    direct = ["--port", display.port, "--model", "nec-multisync"]
    assert run("set", *direct, "clock_sync", "PRESS").returncode == 0
    (message,) = (event.frame[8:-3] for event in display.events("write"))
    assert (message[:4], message[16:]) == (b"C212", b"01")


@pytest.mark.parametrize(("hours", "shown"), [(1234, "1234"), (40000, "32767")])
def test_an_older_model_gives_half_hours(client, simulator, gateway, hours, shown):
    display = simulator("nec-multisync", faults="short-count").display
    display.set("operating_hours", hours)
    gateway({"displays": {"tv": display.config | {"gap": "0"}}})
    client.wait_state("tv", "operating_hours", shown)
