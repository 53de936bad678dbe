"""LG, Philips and iiyama against frames from real displays, and with their quirks."""

import json

import pytest

# A 75UH5F-HJ, from docs/devices/LG-UH5F-H.md in github.com/mvs90/lg_rs232_ip. That prints the data
# of each reply; the rest follows from the framing.
LG_SIGNAGE = [
    (b"ka 01 ff\r", b"a 01 OK01x", "power", "ON"),
    (b"fv 01 ff\r", b"v 01 OK3735554835462d484ax", "model", "75UH5F-HJ"),
    (b"fz 01 ff\r", b"z 01 OK041350x", "firmware", "041350"),
    (b"xb 01 ff\r", b"b 01 OK90x", "input", "HDMI 1"),
    (b"dl 01 ff\r", b"l 01 OK1c2ax", "operating_hours", "7210"),
    (b"dx 01 ff\r", b"x 01 OK01x", "picture_mode", "General"),
    (b"dy 01 ff\r", b"y 01 OK01x", "sound_mode", "Standard"),
    (b"kh 01 ff\r", b"h 01 OK32x", "brightness", "50"),
    (b"kd 01 ff\r", b"d 01 OK00x", "picture_mute", "OFF"),
    (b"jq 01 ff\r", b"q 01 OK01x", "power_save_level", "Minimum"),
    (b"fg 01 ff\r", b"g 01 OK01x", "no_signal_power_off", "ON"),
    (b"fj 01 ff\r", b"j 01 OK00x", "signal_standby", "Off"),
    (b"fw 01 ff\r", b"w 01 OK01x", "wake_on_lan", "ON"),
    (b"tr 01 ff\r", b"r 01 OK02x", "power_on_behavior", "On"),
    (b"mi 01 ff\r", b"i 01 OK00x", "auto_signal_detection", "Off"),
    (b"sv 01 02 ff\r", b"v 01 OK0201x", "signal", "ON"),
    (b"sv 01 03 ff\r", b"v 01 OK0300x", "power_state", "On"),
    (b"sn 01 0b ff\r", b"n 01 OK0b00x", "signal_wake", "Clock"),
    (b"sn 01 a9 ff\r", b"n 01 OKa900x", "no_signal_image", "OFF"),
]

# A TV in standby, from issue 8646 of github.com/openhab/openhab-addons, which omits the final x.
LG_TV = [(b"ka 01 ff\r", b"a 01 OK00x", "power", "OFF")]

# From the notes of github.com/arturormk/philips-sicp-client. The model's text is from
# github.com/rgon/philips_sicp_py_ha, and its frame is rebuilt.
SICP_POWER, SICP_ON, SICP_OFF = "05 01 00 19 1D", "06 01 01 19 02 1D", "06 01 01 19 01 1E"
SICP_DONE, SICP_REFUSED = "06 01 01 00 06 00", "06 01 01 00 18 1E"
SICP_MODEL = "06 01 00 A1 00 A6"
SICP = [
    (SICP_POWER, SICP_ON, "power", "ON"),
    (SICP_MODEL, b"\x0f\x01\x01\xa175BDL3050Q\xb1", "model", "75BDL3050Q"),
]

# From github.com/gl0wa/philips-sicp-esphome-component; the model from github.com/pocke/BDM4065UC11.
A6_POWER = ("A6 01 00 00 00 03 01 19 BC", "21 01 00 00 04 01 19 02 3E", "power", "ON")
A6_DONE, A6_REFUSED = "21 01 00 00 04 01 00 00 25", "21 01 00 00 04 01 00 03 26"
BDM = [
    A6_POWER,
    ("A6 01 00 00 00 03 01 45 E0", "21 01 00 00 04 01 45 32 52", "volume", "50"),
    ("A6 01 00 00 00 04 01 A2 01 01", b"!\x01\0\0\x0c\x01\xa2BDM4065UC\xd5", "model", "BDM4065UC"),
]

# From the tests of github.com/konikvranik/pyamasicp. The texts are an LH4366UHSB-B1AG's, from
# github.com/Sol-IoTiv/symcon-iiyama-lan, and their frames are rebuilt.
IIYAMA = [
    A6_POWER,
    ("A6 01 00 00 00 03 01 45 E0", "21 01 00 00 05 01 45 16 16 61", "volume", "22"),
    (
        "A6 01 00 00 00 04 01 A1 01 02",
        b"!\x01\0\0\x11\x01\xa1LU66M79-B11-19\x81",
        "firmware",
        "LU66M79-B11-19",
    ),
    (
        "A6 01 00 00 00 04 01 A2 00 00",
        b"!\x01\0\0\x08\x01\xa2v3.00\xe0",
        "protocol_version",
        "v3.00",
    ),
]


def lg_refusal(request):
    return request[1:2] + b" 01 NGffx"


CAPTURES = {
    "lg-signage": (LG_SIGNAGE, lg_refusal),
    "lg-tv": (LG_TV, lg_refusal),
    "philips-sicp": (SICP, SICP_REFUSED),
    "philips-bdm": (BDM, A6_REFUSED),
    "iiyama-lh": (IIYAMA, A6_REFUSED),
}


@pytest.fixture
def play(scripted, gateway):
    """Starts the gateway with "tv", which gives the captured replies and refuses the rest."""

    def start(profile, changes=None):
        reads, refusal = CAPTURES[profile]
        script = {request: reply for request, reply, _, _ in reads} | (changes or {})
        display = scripted(script, otherwise=refusal)
        entry = {"model": profile, "port": display.port, "timeout": "10s", "gap": "0ms"}
        gateway({"displays": {"tv": entry}})
        return display

    return start


@pytest.mark.parametrize("profile", CAPTURES)
def test_captured_replies_mean_what_the_display_showed(client, play, profile):
    play(profile)
    for _, _, setting, value in CAPTURES[profile][0]:
        client.wait_state("tv", setting, value)


@pytest.mark.parametrize(
    ("profile", "setting", "value", "write", "reply"),
    [
        ("philips-sicp", "power", "OFF", "06 01 00 18 01 1E", SICP_DONE),
        ("philips-bdm", "volume", 50, "A6 01 00 00 00 04 01 44 32 D4", A6_DONE),
        ("philips-bdm", "input", "HDMI", "A6 01 00 00 00 07 01 AC 06 02 01 00 08", A6_DONE),
        ("iiyama-lh", "volume", 0, "A6 01 00 00 00 05 01 44 00 16 F1", A6_DONE),
    ],
)
def test_writes_are_the_captured_ones(client, play, profile, setting, value, write, reply):
    display = play(profile, {write: reply})
    client.wait_state("tv", "power", "ON")
    client.send("tv", setting, value)
    display.wait_request(write)


def test_an_lg_refusal_that_repeats_the_value_is_a_refusal(client, play):
    """A 110UM5K, from the README of github.com/PepperDash/epi-lg-display."""
    display = play("lg-signage", {b"xb 01 92\r": b"b 01 NG92x"})
    client.wait_state("tv", "input", "HDMI 1")
    assert client.set("tv", "input", "HDMI 3")["error"] == "refused"
    assert display.count(b"xb 01 92\r") >= 1


# Reads that a 75UH5F-HJ, a 65BDL3511Q (github.com/ggmp3/Q-SYS-Philips-BDL-SICP-Commands) and a
# BDM4065UC refused. Only the BDM's reply was printed, and its profile has none of those reads.
@pytest.mark.parametrize(
    ("profile", "read", "refusal", "setting"),
    [
        ("lg-signage", b"dw 01 ff\r", b"w 01 NGx", "fan_fault"),
        ("lg-signage", b"sv 01 07 ff\r", b"v 01 NG07ffx", "temperature_sensor_fault"),
        ("lg-signage", b"sv 01 17 ff\r", b"v 01 NG00x", "illuminance"),
        ("philips-sicp", "05 01 00 D1 D5", "06 01 01 00 15 13", "network_standby"),
        ("philips-sicp", "06 01 00 A1 03 A5", SICP_REFUSED, "android_firmware"),
        ("philips-bdm", "A6 01 00 00 00 03 01 15 B0", A6_REFUSED, "serial_number"),
    ],
)
def test_a_refused_read_leaves_only_its_setting_unknown(
    client, play, profile, read, refusal, setting
):
    display = play(profile, {read: refusal})
    client.wait_state("tv", setting, "None")
    assert display.count(read) == 1
    assert client.get("tv", "power") == "ON"


def test_a_read_that_an_lg_ignores_costs_no_time_out_in_each_round(client, simulator, gateway):
    """The 75UH5F-HJ says nothing at all to sn ab."""
    display = simulator("lg-signage").display
    display.fault("lose", "ambient_min")
    others = ["s*", "*_lock", "*_offset", "*_gain", "video_*", "deep_*", "wake_*", "no_*"]
    entry = display.config | {"gap": "0ms", "timeout": "200ms", "exclude": others}
    gateway({"poll": {"settings": "200ms"}, "displays": {"tv": entry}})
    client.wait_state("tv", "ambient_min", "None")
    since = display.mark()
    display.wait_reads("contrast", 12, since)
    assert len(display.reads("ambient_min", since)) < len(display.reads("contrast", since)) * 2 / 3
    assert client.states("tv", "power") == ["ON"]


@pytest.mark.parametrize(
    ("label", "profile"),
    [
        ("75BDL3151T", "philips-sicp"),
        ("43BDL4051T", "philips-sicp"),
        ("75UH5F-HJ", "lg-signage"),
        ("LH4366UHSB-B1AG", "iiyama-lh"),
    ],
)
def test_the_names_of_real_displays_find_their_profile(run, label, profile):
    assert json.loads(run("profiles", label, "--json").stdout)["id"] == profile


@pytest.mark.parametrize(
    ("request_", "reply", "setting", "value"),
    [
        (b"kf 01 ff\r", b"Emergency Remount\r\nf 1 OK1Ex\r\n", "volume", 30),
        (b"dl 01 ff\r", b"l 01 OK1117fx", "operating_hours", 70015),
        (b"fy 01 ff\r", b"y 01 OK001ABCD12345x", "serial_number", "001ABCD12345"),
        (b"dn 01 ff\r", b"n 01 OK0b00xn 01 OK27x", "temperature", 39),
    ],
    ids=[
        "debugging text",
        "five digits",
        "text that looks like hex",
        "late reply with same letter",
    ],
)
def test_awkward_lg_replies_are_understood(client, play, request_, reply, setting, value):
    play("lg-signage", {request_: reply})
    client.wait_state("tv", setting, value)


@pytest.mark.parametrize("profile", ["lg-signage", "lg-tv"])
def test_polling_an_lg_sends_no_code_that_acts_on_a_read(client, simulator, gateway, profile):
    display = simulator(profile).display
    gateway({"displays": {"tv": display.config | {"gap": "0ms"}}})
    for name, setting in client.meta("tv")["settings"].items():
        if "read" in setting["access"]:
            client.wait_state("tv", name)
    frames = {event.frame for event in display.events("read")}
    assert len(frames) > 18 and all(frame.endswith(b" ff\r") for frame in frames)
    assert not {frame[:2] for frame in frames} & {b"mc", b"dd", b"fd", b"fe", b"fk", b"ju", b"jx"}
    assert display.writes() == []


@pytest.mark.parametrize(
    "before",
    ["1E", "06 00", "2C 06", SICP_POWER],
    ids=["tail of a report", "tail of an acknowledgement", "noise", "echo"],
)
def test_a_sicp_reply_is_found_behind_a_false_start(client, play, before):
    play("philips-sicp", {SICP_POWER: f"{before} {SICP_OFF}"})
    client.wait_state("tv", "power", "OFF", timeout=8)


def test_a_clock_that_passes_midnight_between_date_and_time_is_not_a_day_out(client, play):
    dates = iter([b"a 01 OK100c15x"])
    times = iter([b"x 01 OK173b3bx"])
    script = {
        b"fa 01 ff\r": lambda: next(dates, b"a 01 OK100c16x"),
        b"fx 01 ff\r": lambda: next(times, b"x 01 OK000000x"),
    }
    play("lg-signage", script)
    client.wait_state("tv", "clock", "2026-12-22 00:00:00")
