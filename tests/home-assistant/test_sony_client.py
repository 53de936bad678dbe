"""sony-tv-rs232 drives the simulator, and must send the same bytes as the gateway. It is tested
here because it needs this newer Python."""

import asyncio
import contextlib
import subprocess

import sony_tv_rs232 as sony
from harness import GATEWAY, Simulator, Workspace

# Our setting and value; the client's write and its arguments.
COMMANDS = [
    ("serial_standby", "ON", "enable_standby_listening", []),
    ("input", "HDMI 2", "select_input_source", [sony.InputSource.HDMI2]),
    ("volume", "26", "set_volume", [26]),
    ("mute", "ON", "mute_on", []),
    ("contrast", "27", "set_picture_level", [27]),
    ("brightness", "28", "set_brightness", [28]),
    ("saturation", "29", "set_color", [29]),
    ("sharpness", "30", "set_sharpness", [30]),
    ("treble", "31", "set_treble", [31]),
    ("bass", "32", "set_bass", [32]),
    ("speaker", "OFF", "speaker_off", []),
    ("picture_mode", "Cinema", "set_picture_mode", [sony.PictureMode.CINEMA]),
    ("sound_mode", "Standard", "set_sound_mode", [sony.SoundMode.STANDARD]),
    ("film_mode", "Off", "set_cine_motion", [sony.CineMotion.OFF]),
    ("aspect_ratio", "Zoom", "set_wide_mode", [sony.WideMode.ZOOM]),
    ("aspect_ratio_4_3", "Normal", "set_4_3_mode", [sony.Mode4_3.NORMAL]),
    ("sleep_timer", "30 min", "set_off_timer", [sony.OffTimer(30)]),
    ("power", "OFF", "power_off", []),
]


async def drive(port):
    url = port.replace("tcp://", "socket://")
    tv = sony.SonyTV(url, inter_command_delay=0, refresh_on_connect=False)
    await tv.connect()
    try:
        volume = await tv.query_volume()
        for _, _, write, arguments in COMMANDS:
            await getattr(tv, write)(*arguments)
        return volume
    finally:
        await tv.disconnect()


def test_the_client_and_the_gateway_send_the_same_bytes(tmp_path):
    workspace = Workspace(tmp_path, lambda: None)
    (workspace.profile_dir / "quick.yaml").write_text("extends: sony-bravia-serial\ngap: 0ms\n")
    simulator = Simulator(workspace, "sony-bravia-serial@tcp", "sony-bravia-serial@tcp")
    with contextlib.ExitStack() as cleanup:
        cleanup.callback(simulator.stop)
        theirs, ours = simulator.displays
        theirs.set("volume", 61)
        assert asyncio.run(drive(theirs.port)) == 61

        direct = ["--port", ours.port, "--model", "quick", "--profile-dir", workspace.profile_dir]
        for setting, value, _, _ in COMMANDS:
            subprocess.run([GATEWAY, "set", *direct, setting, value], check=True)
        their_writes, our_writes = (
            {event.frame for event in display.events("write")} for display in (theirs, ours)
        )
        assert their_writes == our_writes and len(our_writes) == len(COMMANDS)
