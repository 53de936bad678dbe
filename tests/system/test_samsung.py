"""Samsung's MDC, against python-samsung-mdc, which shares no code with gateway or simulator."""

import asyncio
import contextlib
import datetime
import json

import pytest
from samsung_mdc import MDC
from samsung_mdc.exceptions import MDCResponseError, NAKError

NO_POLLS = {"status": "1h", "sensors": "1h", "settings": "1h"}

# Their command and its arguments, then our setting and the value that means the same.
WRITES = [
    ("all_keys_lock", ["ON"], "remote_and_keypad_enabled", "OFF"),
    ("auto_adjustment_on", [], "auto_adjust", "PRESS"),
    (
        "auto_lamp",
        [datetime.time(8), 100, datetime.time(12, 5), 20],
        "backlight_night_time",
        "12:05:00",
    ),
    ("auto_power", ["OFF"], "power_on_behavior", "Off"),
    ("auto_source", ["ON", "HDMI1", "DVI"], "failover_secondary", "DVI"),
    ("auto_source_switch", ["OFF"], "auto_signal_detection", "OFF"),
    ("brightness", [31], "brightness", "31"),
    ("channel_change", ["DOWN"], "channel_down", "PRESS"),
    ("clear_menu", [], "menu_close", "PRESS"),
    ("clock_s", [datetime.datetime(2031, 3, 2, 0, 30, 7)], "clock", "2031-03-02 00:30:07"),
    ("color", [32], "saturation", "32"),
    ("color_temperature", [90], "color_temperature", "9000K"),
    ("color_tone", ["WARM_2"], "color_tone", "Warm 2"),
    ("contrast", [33], "contrast", "33"),
    ("display_id", ["ON"], "show_id", "ON"),
    ("energy_saving", ["HIGH"], "power_save_level", "High"),
    ("h_position", ["RIGHT"], "move_right", "PRESS"),
    ("input_source", ["DISPLAY_PORT_1"], "input", "DisplayPort 1"),
    ("inverse", ["OFF"], "inverse", "OFF"),
    ("ir_state", ["DISABLED"], "remote_enabled", "OFF"),
    ("launcher_play_via", ["MAGIC_IWB"], "play_via", "MagicIWB"),
    ("magicinfo_channel", [258], "magicinfo_channel", "258"),
    ("magicinfo_content_orientation", ["PORTRAIT_90"], "magicinfo_orientation", "Portrait 90"),
    ("manual_lamp", [34], "backlight", "34"),
    ("mute", ["ON"], "mute", "ON"),
    ("network_standby", ["OFF"], "network_standby", "OFF"),
    ("osd", [False], "osd", "OFF"),
    ("osd_aspect_ratio", ["FULL_SCREEN"], "rotated_aspect_ratio", "Full screen"),
    ("osd_menu_orientation", ["PORTRAIT_90"], "menu_orientation", "Portrait 90"),
    ("osd_menu_size", ["SMALL"], "menu_size", "Small"),
    ("osd_pip_orientation", ["LANDSCAPE_0"], "pip_orientation", "Landscape"),
    ("osd_source_content_orientation", ["LANDSCAPE_180"], "source_orientation", "Landscape 180"),
    ("panel", ["ON"], "picture_mute", "OFF"),
    ("panel_lock", ["OFF"], "keypad_lock", "OFF"),
    ("picture_aspect", ["PC_4_3"], "aspect_ratio", "PC 4:3"),
    ("picture_mode", ["MOVIE"], "picture_mode", "Movie"),
    ("reset", ["SOUND"], "sound_reset", "PRESS"),
    ("rgb_brightness", [35], "pc_brightness", "35"),
    ("rgb_contrast", [36], "pc_contrast", "36"),
    ("safety_lock", ["OFF"], "safety_lock", "OFF"),
    ("screen_mode", ["MODE_4_3"], "screen_mode", "4:3"),
    ("sharpness", [37], "sharpness", "37"),
    ("sound_mode", ["SPEECH"], "sound_mode", "Speech"),
    ("standby", ["AUTO"], "signal_standby", "Auto"),
    ("tint", [38], "hue", "38"),
    ("v_position", ["DOWN"], "move_down", "PRESS"),
    ("video_wall_mode", ["FULL"], "video_wall_bezel", "OFF"),
    # They put the rows into the upper half of the byte, and the manual puts the columns there.
    ("video_wall_model", ["2,4", 4], "video_wall_columns", "4"),
    ("video_wall_state", ["OFF"], "video_wall", "OFF"),
    ("virtual_remote", ["KEY_MENU"], "key", "Menu"),
    ("volume", [39], "volume", "39"),
    ("volume_change", ["UP"], "volume_up", "PRESS"),
    ("power", ["OFF"], "power", "OFF"),
]

# Their writes that the profile leaves out. docs/displays/samsung-mdc.md says why.
LEFT_OUT = {
    *("auto_id_setting", "mdc_connection", "network_ap_config", "network_configuration"),
    *("network_mode", "clock_m", "timer_13", "dst", "weekly_restart", "holiday_get", "holiday_set"),
    *("device_name", "launcher_url_address", "magicinfo_server", "set_content_download", "ticker"),
    *("osd_type", "screen_mute"),
}


def call(display, command, *arguments):
    async def exchange():
        async with MDC(display.port.removeprefix("tcp://"), timeout=30) as connection:
            return await getattr(connection, command)(display.address, *arguments)

    return asyncio.run(exchange())


def written_frames(display, since):
    frames = []
    for event in display.events(since=since):
        if event.kind == "request":
            request = event.frame
        elif event.kind == "write":
            frames.append(request)
    return frames


def start(client, gateway, display):
    entry = display.config | {"timeout": "10s", "allow_reset": True}
    gateway({"poll": NO_POLLS, "displays": {"tv": entry}})
    for name, setting in client.meta("tv")["settings"].items():
        if "read" in setting["access"]:
            client.wait_state("tv", name)


def test_their_writes_and_ours_are_the_same_bytes(client, simulator, gateway):
    theirs, ours = simulator("samsung-mdc@tcp", "samsung-mdc@tcp").displays
    start(client, gateway, ours)
    for command, arguments, setting, value in WRITES:
        since = ours.mark()
        if arguments:
            call(theirs, command, arguments)
        else:
            # They send the 00 of these as a sub-command, and do not expect it back.
            with pytest.raises(MDCResponseError, match="Unparsed data left"):
                call(theirs, command)
        assert client.set("tv", setting, value)["status"] == "ok", setting
        assert theirs.writes(since)[0][setting] == value
        assert written_frames(ours, since) == written_frames(theirs, since), setting


def test_each_of_their_writes_is_compared_or_left_out():
    writes = {name for name, command in MDC._commands.items() if command.SET}
    assert writes - {command for command, *_ in WRITES} - {"timer_15"} == LEFT_OUT


def test_their_timer_and_ours_are_the_same_bytes(client, simulator, gateway):
    theirs, ours = simulator("samsung-mdc@tcp", "samsung-mdc@tcp").displays
    start(client, gateway, ours)
    timer = list(call(theirs, "timer_15", 4))
    timer[2] = datetime.time(23, 45)
    call(theirs, "timer_15", 4, timer)
    assert client.set("tv", "schedule_4_end", "23:45")["status"] == "ok"
    assert theirs.get("schedule_4_end") == "23:45:00"
    assert written_frames(ours, 0) == written_frames(theirs, 0)


def test_their_reads_are_among_ours_and_they_understand_the_replies(client, simulator, gateway):
    theirs, ours = simulator("samsung-mdc@tcp", "samsung-mdc@tcp").displays
    start(client, gateway, ours)
    theirs.set("temperature", 47)
    theirs.set("fan_fault", "ON")
    replies = {}
    for name, command in MDC._commands.items():
        if command.GET and isinstance(command.CMD, int):
            with contextlib.suppress(NAKError):
                replies[name] = call(theirs, name)
                last = theirs.events("request")[-1].frame
                # Ours reads power by itself only when the read of status fails.
                sent = [event.frame for event in ours.events("request")]
                assert last in sent or name == "power", name

    assert len(replies) >= 50
    assert replies["model_name"] == ("QM55R",)
    assert replies["error_status"][4] == 47
    assert replies["error_status"][5].name == "ERROR"


def test_a_flag_raises_fault_in_state_and_telemetry(client, simulator, gateway):
    display = simulator("samsung-mdc").display
    gateway({"poll": {"sensors": "200ms"}, "displays": {"tv": display.config}})
    client.wait_state("tv", "fault", "OFF")
    display.set("signal", "OFF")
    client.wait_state("tv", "signal", "OFF")
    assert client.states("tv", "fault") == ["OFF"]

    display.set("fan_fault", "ON")
    client.wait_state("tv", "fault", "ON")
    client.wait_message(
        "display2mqtt/tv/telemetry", lambda sent: sent.json["fault"] == sent.json["fan_fault"] == 1
    )
    for name in ("fault", "fan_fault"):
        entity = client.wait_message(f"homeassistant/binary_sensor/+/{name}/config")
        assert entity.json["device_class"] == "problem"


@pytest.mark.parametrize("fault", ["refuse-standby", "ignore-standby"])
def test_a_display_that_starts_in_standby_is_switched_on(client, simulator, gateway, fault):
    display = simulator("samsung-mdc@tcp").display
    display.set("power", "OFF")
    display.fault(fault)
    gateway({"displays": {"tv": display.config}})
    client.wait_state("tv", "power", "OFF")
    assert client.set("tv", "power", "ON")["status"] == "ok"
    assert display.get("power") == "ON"


def test_the_secured_protocol_is_named_in_the_log(scripted, gateway):
    display = scripted({"AA 00 00 00 00": b"MDCSTART<<TLS>>"}, transport="tcp")
    running = gateway({"displays": {"tv": {"model": "QM55R", "port": display.port}}})
    running.wait_log("switch Secured Protocol off")


def test_a_write_that_is_refused_for_a_moment_is_tried_again(client, simulator, gateway):
    display = simulator("samsung-mdc").display
    display.set("picture_mute", "OFF")
    start(client, gateway, display)
    display.fault("refuse", "2x", "picture_mute")
    assert client.set("tv", "picture_mute", "ON")["status"] == "ok"
    assert display.writes() == [{"picture_mute": "ON"}] * 3
    assert display.get("picture_mute") == "ON"


def test_the_fans_control_follows_a_write_of_its_speed(client, simulator, gateway):
    """The manual's section 2.1.44 says that the write switches the control to Manual."""
    display = simulator("samsung-mdc").display
    gateway({"poll": NO_POLLS, "displays": {"tv": display.config}})
    client.wait_state("tv", "fan_mode", "Auto")
    assert client.set("tv", "fan_level", 50)["status"] == "ok"
    client.wait_state("tv", "fan_mode", "Manual")


@pytest.mark.parametrize(
    ("backup", "mode", "level"),
    [
        ({"fan_mode": "Auto", "fan_level": 20}, "Auto", "50"),
        ({"fan_level": 20}, "Auto", "50"),
        ({"fan_mode": "Manual", "fan_level": 20}, "Manual", "20"),
    ],
)
def test_a_restore_fixes_the_fan_only_if_it_was_fixed(simulator, run, backup, mode, level):
    display = simulator("samsung-mdc").display
    direct = ["--port", display.port, "--model", "samsung-mdc"]
    done = run("restore", *direct, "-", stdin=json.dumps(backup))
    assert done.returncode == 0
    assert (display.get("fan_mode"), display.get("fan_level")) == (mode, level)
    assert ("fan_level is passed over" in done.stderr) == (mode == "Auto")
    assert ("fan_level" in json.loads(run("backup", *direct).stdout)) == (mode == "Manual")


def test_the_timed_backlight_follows_a_write_of_the_backlight(client, simulator, gateway):
    """The manual says that the write switches it off. Here a changed level stands for that."""
    display = simulator("samsung-mdc").display
    gateway({"poll": NO_POLLS, "displays": {"tv": display.config}})
    client.wait_state("tv", "backlight_night", "20")
    display.set("backlight_night", 30)
    assert client.set("tv", "backlight", 70)["status"] == "ok"
    client.wait_state("tv", "backlight_night", "30")
