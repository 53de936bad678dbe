"""lg-rs232-tv, the client of Home Assistant's own LG integration, drives the simulator and must
send the same bytes as the gateway. It is tested here because it needs this newer Python."""

import asyncio
import contextlib
import subprocess

import lg_rs232_tv as lg
import pytest
from harness import GATEWAY, Simulator, Workspace

# Our setting and value; the client's write and its arguments; its read. It also has kb, the input
# of TVs from before 2010, which the profile leaves out.
COMMANDS = [
    ("input", "HDMI 3", "select_input_source", [lg.InputSource.HDMI3], "input_source"),
    ("aspect_ratio", "14:9", "set_aspect_ratio", [lg.AspectRatio.R_14_9], "aspect_ratio"),
    ("picture_mute", "ON", "set_screen_mute", [lg.ScreenMute.SCREEN_ON], "screen_mute"),
    ("mute", "ON", "mute_on", [], "mute"),
    ("volume", "26", "set_volume", [26], "volume"),
    ("contrast", "27", "set_contrast", [27], "contrast"),
    ("brightness", "28", "set_brightness", [28], "brightness"),
    ("saturation", "29", "set_color", [29], "color"),
    ("hue", "31", "set_tint", [31], "tint"),
    ("sharpness", "100", "set_sharpness", [100], "sharpness"),
    ("backlight", "0", "set_backlight", [0], "backlight"),
    ("treble", "42", "set_treble", [42], "treble"),
    ("bass", "43", "set_bass", [43], "bass"),
    ("balance", "44", "set_balance", [44], "balance"),
    (
        "color_tone",
        "Warm",
        "set_color_temperature",
        [lg.ColorTemperature.WARM],
        "color_temperature",
    ),
    ("power_save_level", "Auto", "set_energy_saving", [lg.EnergySaving.AUTO], "energy_saving"),
    ("picture_mode", "Game", "set_picture_mode", [lg.PictureMode.GAME], "picture_mode"),
    ("sound_mode", "Music", "set_sound_mode", [lg.SoundMode.MUSIC], "sound_mode"),
    ("osd", "OFF", "osd_off", [], "osd"),
    ("remote_and_keypad_enabled", "OFF", "remote_lock_on", [], "remote_lock"),
    ("key", "Home", "send_remote_key", [lg.RemoteKey.HOME], None),
    ("power", "OFF", "power_off", [], "power"),
]


@pytest.fixture
def pair(tmp_path):
    """Two simulated TVs: one for the client, and one for the gateway."""
    workspace = Workspace(tmp_path, lambda: None)
    simulator = Simulator(workspace, "lg-tv@tcp", "lg-tv@tcp")
    with contextlib.ExitStack() as cleanup:
        cleanup.callback(simulator.stop)
        yield simulator.displays


async def drive(port, write, arguments, read):
    tv = lg.LGTV(port.replace("tcp://", "socket://"))
    await tv.connect()
    try:
        await getattr(tv, write)(*arguments)
        return await getattr(tv, f"query_{read}")() if read else None
    finally:
        await tv.disconnect()


def frames(display):
    return {event.frame for event in display.events() if event.kind in ("read", "write")}


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_the_client_and_the_gateway_send_the_same_bytes(pair, command):
    setting, value, write, arguments, read = command
    theirs, ours = pair
    answer = asyncio.run(drive(theirs.port, write, arguments, read))
    assert theirs.writes() == [{setting: value}]
    if read and arguments:
        assert answer == arguments[0]

    direct = ["--port", ours.port, "--model", "lg-tv"]
    subprocess.run([GATEWAY, "set", *direct, setting, value], check=True)
    if read:
        subprocess.run([GATEWAY, "get", *direct, setting], check=True)
    assert frames(theirs) - {b"ka 01 ff\r"} <= frames(ours)
    assert ours.writes() == theirs.writes()
