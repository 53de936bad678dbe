"""Every setting through MQTT, and the ways to give and ask for values."""

import datetime
import json

import pytest
from harness import EVERY_PROFILE, OWN_SETTINGS, TEXT_PROFILES

SETTING_COUNTS = {
    "neovo-nsd": 81,
    "neovo-pd": 84,
    "neovo-qx": 54,
    "benq-rm03a": 111,
    "gpo-nex": 31,
    "nec-multisync": 71,
    "viewsonic-lfd": 49,
    "pjlink": 33,
    "lg-signage": 97,
    "lg-tv": 25,
    "philips-sicp": 190,
    "philips-bdm": 15,
    "iiyama-lh": 82,
    "sony-bravia-ip": 8,
    "sony-bravia-serial": 22,
    "samsung-mdc": 209,
    "acer-projector": 7,
    "benq-projector": 28,
    "epson-escvp": 20,
    "optoma": 16,
    "panasonic-display": 13,
    "planar": 8,
    "sharp-aquos": 10,
    "sharp-pn": 14,
    "smart-board": 10,
    "sony-adcp": 18,
}

WITHOUT_KEYS = ("philips-bdm", "sharp-pn", "panasonic-display", "planar", "smart-board")

# A value of each kind that has no range or options, and of each text by its name.
SAMPLES = {
    "time": "13:15:00",
    "days": "Mon,Wed,Sun",
    "volume_limits": "11,50,77",
    "audio_out_limits": "11,50,77",
    "clock": "2031-01-31 13:15:00",
}


@pytest.fixture
def connect(client, simulator, gateway):
    """Starts a simulated display as "tv". After its first reads, nothing is polled."""

    def start(profile, env=None, **options):
        display = simulator(profile).display
        entry = display.config | {"timeout": "10s", "gap": "0ms"} | options
        poll = {"status": "1h", "sensors": "1h", "settings": "1h"}
        gateway({"poll": poll, "displays": {"tv": entry}}, env=env)
        for name, setting in client.meta("tv")["settings"].items():
            if is_readable(setting):
                client.wait_state("tv", name)
        if profile == "sony-bravia-serial":
            client.wait_state("tv", "serial_standby", "ON")
        if profile == "sharp-aquos":
            client.wait_state("tv", "standby_control", "RS-232")
        return display

    return start


def is_readable(setting):
    return "read" in setting["access"]


def is_writable(setting):
    return "write" in setting["access"]


def pick_value(name, setting, present):
    """A legal value other than the present one."""
    if setting["kind"] == "switch":
        return "OFF" if present == "ON" else "ON"
    if setting["kind"] == "number":
        step = setting.get("step", 1)
        choices = [setting["range"][1] - step, setting["range"][0] + step]
    else:
        choices = setting.get("options", [SAMPLES.get(name) or SAMPLES.get(setting["kind"])])[::-1]
    return next(str(choice) for choice in choices if str(choice) != present)


def assert_same(name, value, expected):
    """A clock runs on, so its seconds do not count."""
    length = -3 if name.startswith("clock") else None
    assert value[:length] == expected[:length], name


@pytest.mark.parametrize("profile", EVERY_PROFILE + TEXT_PROFILES)
def test_every_setting_is_set_and_read_back(client, connect, profile):
    display = connect(profile, allow_reset=True)
    settings = client.meta("tv")["settings"]
    assert len(settings) >= SETTING_COUNTS[profile]

    expected = {}
    for name, setting in settings.items():
        if name in OWN_SETTINGS:
            continue
        if not is_writable(setting):
            client.wait_state("tv", name, display.get(name))
        elif setting["kind"] not in ("button", "key") and name != "power":
            expected[name] = pick_value(name, setting, display.get(name))
    if profile == "neovo-qx":
        # Its gains can be written only under this preset.
        display.set("color_temperature", "Warm")
        assert client.get("tv", "color_temperature") == "Warm"
        expected.pop("color_temperature")
        expected = {"color_temperature": "User"} | expected
    if profile == "pjlink":
        # It is the other two mutes together, so they have changed it already.
        expected.pop("av_mute")
    if profile == "samsung-mdc":
        # Writing the fan's level makes its mode Manual, so the mode goes after it.
        expected["fan_mode"] = expected.pop("fan_mode")
    expected["power"] = "OFF"

    for name, value in expected.items():
        since = client.mark()
        assert client.set("tv", name, value) == {"setting": name, "value": value, "status": "ok"}
        client.wait_message(f"display2mqtt/tv/{name}/state", since=since)
        assert_same(name, client.get("tv", name), value)
    for name, value in expected.items():
        assert_same(name, display.get(name), value)


@pytest.mark.parametrize(
    "profile", [name for name in EVERY_PROFILE + TEXT_PROFILES if name not in WITHOUT_KEYS]
)
def test_every_key_and_button_is_sent_once(client, connect, profile):
    display = connect(profile, allow_reset=True)
    since = display.mark()
    presses = []
    for name, setting in client.meta("tv")["settings"].items():
        if setting["kind"] == "key":
            presses += [(name, key) for key in setting["options"]]
        elif setting["kind"] == "button" and name != "clock_sync":
            presses.append((name, "PRESS"))
    for name, value in presses:
        assert client.set("tv", name, value)["status"] == "ok"
    assert presses and display.writes(since) == [{name: value} for name, value in presses]


def test_a_key_that_is_pressed_again_is_sent_again(client, connect):
    display = connect("gpo-nex")
    since = client.mark()
    for _ in range(5):
        client.send("tv", "key", "down")
    assert [result["status"] for result in client.wait_results("tv", 5, since)] == ["ok"] * 5
    assert display.writes() == [{"key": "Down"}] * 5


def test_resets_exist_only_when_allowed(client, connect):
    display = connect("benq-rm03a")
    assert [name for name in client.meta("tv")["settings"] if name.endswith("_reset")] == []
    result = client.set("tv", "factory_reset", "PRESS")
    assert result["error"] == "unknown_setting"
    assert "allow_reset" in result["message"]
    assert display.writes() == []


@pytest.mark.parametrize(
    ("profile", "changed", "by_remote", "commanded", "value"),
    [
        ("neovo-nsd", "contrast", "12", "brightness", "34"),
        ("neovo-pd", "video_wall_rows", "7", "video_wall_columns", "15"),
        ("neovo-pd", "schedule_4_days", "Sat", "schedule_4_weekly", "OFF"),
        ("neovo-qx", "keypad_enabled", "ON", "remote_enabled", "OFF"),
        ("benq-rm03a", "schedule_7_end", "13:13:00", "schedule_7_input", "USB-C"),
    ],
)
def test_a_shared_frame_keeps_a_change_made_with_the_remote(
    client, connect, profile, changed, by_remote, commanded, value
):
    display = connect(profile)
    assert display.get(changed) != by_remote
    display.set(changed, by_remote)
    assert client.set("tv", commanded, value)["status"] == "ok"
    assert (display.get(changed), display.get(commanded)) == (by_remote, value)
    client.wait_state("tv", changed, by_remote)


def test_values_are_taken_as_people_type_them(client, connect):
    display = connect("benq-rm03a")
    for setting, typed, meant in [
        ("schedule_2_start", "6:30", "06:30:00"),
        ("schedule_2_start", "13:00:00", "13:00:00"),
        ("schedule_2_days", "mon-fri", "Mon,Tue,Wed,Thu,Fri"),
        ("schedule_2_days", "sun, TUE", "Tue,Sun"),
        ("schedule_2_days", "Mon-Sun", "Mon,Tue,Wed,Thu,Fri,Sat,Sun"),
        ("schedule_2_days", "never", "Never"),
        ("volume", " 31.0\n", "31"),
        ("input", "hdmi_1", "HDMI 1"),
        ("input", "HDMI2", "HDMI 2"),
        ("mute", "true", "ON"),
        ("mute", "off", "OFF"),
        ("mute", "1", "ON"),
        ("mute", "toggle", "OFF"),
    ]:
        assert client.set("tv", setting, typed)["status"] == "ok", typed
        assert display.get(setting) == meant
        client.wait_state("tv", setting, meant)


def test_a_wrong_command_is_explained_and_sends_nothing(client, connect):
    display = connect("benq-rm03a")
    for setting, typed, error, hint in [
        ("volume", "-1", "invalid_value", "0 to 100"),
        ("volume", "30.5", "invalid_value", "0 to 100"),
        ("input", "SCART", "invalid_value", "USB-C"),
        ("mute", "perhaps", "invalid_value", "OFF"),
        ("key", "Eject", "invalid_value", "Volume up"),
        ("reboot", "OFF", "invalid_value", "PRESS"),
        ("schedule_1_start", "24:00", "invalid_value", "HH:MM"),
        ("schedule_1_start", "06:30:15", "invalid_value", "seconds"),
        ("schedule_1_days", "Mon,Funday", "invalid_value", "Never"),
        ("clock", "2027-02-29 10:00:00", "invalid_value", "clock"),
        ("co2", "400", "read_only", "co2"),
        ("volme", "3", "unknown_setting", "volume"),
    ]:
        result = client.set("tv", setting, typed)
        assert (result["setting"], result["error"]) == (setting, error), typed
        assert hint in result["message"]
    assert client.set("tv", "volume", 1)["status"] == "ok"
    assert display.writes() == [{"volume": "1"}]


def test_json_is_applied_in_order_with_one_result_each(client, connect):
    display = connect("benq-rm03a")
    command = {"volume": 7, "input": "OPS", "hue": 400, "mute": True, "transaction": "scene-4"}
    results = client.set_json("tv", command)
    assert {result["setting"]: result["status"] for result in results} == {
        "volume": "ok",
        "input": "ok",
        "hue": "error",
        "mute": "ok",
    }
    assert [result["transaction"] for result in results] == ["scene-4"] * 4
    assert display.writes() == [{"volume": "7"}, {"input": "OPS"}, {"mute": "ON"}]


def test_a_transaction_comes_back_as_it_was_sent(client, connect):
    connect("neovo-qx")
    for transaction in (1797858000123456789, -(2**70) - 1, 0, 1.5, '":7', {"a": [1]}, None):
        since = client.mark()
        command = {'"a:': {"transaction": 1}, "transaction": transaction}
        client.publish("display2mqtt/tv/set", json.dumps(command, indent=1))
        (result,) = client.wait_results("tv", 1, since)
        assert result["transaction"] == transaction


def test_json_settings_of_one_frame_share_one_write(client, connect):
    display = connect("neovo-pd")
    picture = {"brightness": "1", "contrast": "2", "gamma": "DICOM"}
    assert [result["status"] for result in client.set_json("tv", picture)] == ["ok"] * 3
    (write,) = display.writes()
    assert picture.items() <= write.items()


def test_get_reads_now_and_publishes_even_if_unchanged(client, connect):
    display = connect("gpo-nex")
    display.set("temperature", 66)
    assert client.get("tv", "temperature") == "66"
    assert client.get("tv", "temperature") == "66"

    display.set("backlight", 8)
    since = client.mark()
    client.publish("display2mqtt/tv/get")
    assert client.wait_message("display2mqtt/tv/backlight/state", since=since).text == "8"
    assert client.wait_message("display2mqtt/tv/temperature/state", since=since).text == "66"


def test_meta_describes_the_display_and_is_retained(client, connect):
    connect("gpo-nex", name="Forecourt")
    meta = client.meta("tv")
    settings = meta["settings"]
    assert (meta["name"], meta["profile"]) == ("Forecourt", "gpo-nex")
    assert settings["shutdown_temperature"]["range"] == [70, 100]
    assert settings["displayport_speed"]["options"] == ["2.7G", "5.4G"]
    assert (settings["illuminance"]["kind"], settings["illuminance"]["unit"]) == ("sensor", "lx")
    assert not is_writable(settings["illuminance"]) and not is_readable(settings["video_wall_rows"])
    assert "display2mqtt/tv/meta" in client.retained("display2mqtt/tv/meta")


def test_a_write_only_setting_shows_the_last_value_acknowledged(client, connect):
    display = connect("gpo-nex")
    client.wait_state("tv", "video_wall_rows", "None")
    assert client.set("tv", "video_wall_rows", 3)["status"] == "ok"
    client.wait_state("tv", "video_wall_rows", 3)
    display.fault("refuse")
    assert client.set("tv", "video_wall_rows", 4)["error"] == "refused"
    assert client.get("tv", "video_wall_rows") == "3"


@pytest.mark.parametrize(
    ("profile", "clock"),
    [
        ("neovo-qx", "clock"),
        ("benq-rm03a", "clock"),
        ("gpo-nex", "clock_time"),
        ("lg-signage", "clock"),
        ("philips-sicp", "clock"),
    ],
)
def test_clock_sync_sets_the_local_time(client, connect, profile, clock):
    zone = datetime.timezone(datetime.timedelta(hours=5, minutes=45))
    form = "%Y-%m-%d %H:%M" if clock == "clock" else "%H:%M"
    display = connect(profile, env={"TZ": "<+0545>-5:45"})
    before = datetime.datetime.now(zone)
    assert client.set("tv", "clock_sync", "PRESS")["status"] == "ok"
    shown = display.get(clock)[:-3]
    assert shown in (before.strftime(form), datetime.datetime.now(zone).strftime(form))


@pytest.mark.parametrize(("way", "state"), [("screen", "Screen off"), ("standby", "Standby")])
def test_power_off_picks_the_way_to_be_off(client, connect, way, state):
    display = connect("benq-rm03a", power_off=way)
    assert client.set("tv", "power", "OFF") == {"setting": "power", "value": "OFF", "status": "ok"}
    assert display.get("power_state") == state
    client.wait_state("tv", "power", "OFF")
    client.wait_state("tv", "power_state", state)


def test_a_gain_is_refused_outside_the_user_preset(client, connect):
    display = connect("neovo-qx")
    assert client.set("tv", "color_temperature", "Warm")["status"] == "ok"
    result = client.set("tv", "red_gain", 5)
    assert result["status"] == "error" and "User" in result["message"]
    assert display.writes() == [{"color_temperature": "Warm"}]
