"""get, set, status, backup and restore, through the broker and directly on a port."""

import json
import os
import pty
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from harness import GATEWAY, PROFILES
from harness.process import environment


@pytest.fixture
def site(simulator, gateway, client, run):
    """A running gateway with two QX and a group. site.run(...) is a command under its file."""

    lobby, spare = simulator("neovo-qx:1-2").displays
    inputs = {"HDMI": "Laptop", "VGA": "Old PC"}
    displays = {"lobby": lobby.config | {"inputs": inputs}, "spare": spare.config}
    process = gateway({"displays": displays, "groups": {"both": {"displays": list(displays)}}})
    client.wait_online()
    client.wait_state("lobby", "dynamic_luminance")
    client.wait_state("spare", "dynamic_luminance")
    return SimpleNamespace(
        lobby=lobby,
        spare=spare,
        process=process,
        run=lambda *words, **options: run(*words, "-c", process.config_path, **options),
    )


def direct(display):
    return ["--port", display.port, "--model", display.model, "--address", display.address]


def settings_of(backup):
    return {name: value for name, value in json.loads(backup).items() if name != "_backup"}


def test_get_reads_now_and_leaves_the_gateway_alone(site, client):
    site.lobby.set("contrast", 12)
    since = client.mark()
    done = site.run("get", "lobby", "contrast", "temperature", "power", "input", "--json")
    assert done.returncode == 0
    assert json.loads(done.stdout) == {
        "power": 1,
        "input": "Laptop",
        "contrast": 12,
        "temperature": 28,
    }
    assert site.run("get", "lobby", "temperature").stdout == "temperature  28 °C\n"
    assert client.received("display2mqtt/bridge/availability", since) == []


def test_set_succeeds_only_once_the_display_has_acknowledged(site):
    done = site.run("set", "lobby", "input", "old pc")
    assert (done.returncode, done.stdout) == (0, "lobby: input Old PC\n")
    assert site.lobby.get("input") == "VGA"

    site.lobby.fault("refuse", "volume")
    done = site.run("set", "lobby", "volume", "3", "--json")
    assert done.returncode == 1
    assert json.loads(done.stdout)["error"] == "refused"


def test_set_on_a_group_reports_each_member(site):
    done = site.run("set", "both", "volume", "9")
    assert done.returncode == 0
    assert sorted(done.stdout.splitlines()) == ["lobby: volume 9", "spare: volume 9"]
    assert site.run("get", "both", "volume", "--json").stdout == '{"volume":9}\n'


def test_get_on_a_group_reads_its_members_now(site):
    site.lobby.set("backlight", 12)
    site.spare.set("backlight", 12)
    assert site.run("get", "both", "backlight", "--json").stdout == '{"backlight":12}\n'


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["gte", "lobby"], 'did you mean "get"?'),
        (["get", "loby"], 'did you mean "lobby"?'),
        (["get", "lobby", "volum"], 'did you mean "volume"?'),
        (["get", "lobby", "key"], "has no value to read"),
        (["set", "lobby", "volum", "1"], 'did you mean "volume"?'),
        (["set", "lobby", "volume", "140"], "0 to 100"),
        (["set", "lobby", "volume"], "too few arguments"),
        (["get", "lobby", "--model", "neovo-qx"], "both --port and --model"),
        (["set", "lobby", "input", "DVI", "D"], "with quotes"),
        (["set", "lobby", "transaction", "1"], 'has no setting "transaction"'),
        (["get", "lobby", "--trace"], "--trace needs both --port and --model"),
        (["check", "config.yaml"], "name a file with -c"),
        (["get", "lobby", "--jsno"], 'did you mean "--json"?'),
    ],
)
def test_a_mistake_gets_the_right_word_and_status_2(
    run, broker, simulator, gateway, client, words, message
):
    display = simulator("neovo-qx").display
    process = gateway({"displays": {"lobby": display.config}})
    client.wait_online()
    done = run(*words, "-c", process.config_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert display.writes() == []


def test_status_lists_the_displays_and_hides_stale_values(site, client):
    site.spare.fault("mains-off")
    client.publish("display2mqtt/spare/power/get")
    client.wait_offline("spare")
    rows = [row.split() for row in site.run("status").stdout.splitlines()]
    assert rows[1][:7] == ["lobby", "online", "ON", "Laptop", "50", "28", "°C"]
    assert rows[2][:6] == ["spare", "offline", "None", "None", "None", "None"]
    report = json.loads(site.run("status", "--json").stdout)
    assert report["lobby"]["temperature"] == 28
    assert report["spare"]["temperature"] is None

    done = site.run("get", "spare", "volume")
    assert (done.returncode, done.stdout) == (1, "")
    assert "spare is offline" in done.stderr


def shown_on_a_terminal(words, **variables):
    ours, theirs = pty.openpty()
    env = {key: text for key, text in environment(None).items() if key != "NO_COLOR"}
    subprocess.run([GATEWAY, *words], stdout=theirs, env=env | variables, check=True)
    shown = os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
    return shown


def test_colour_follows_the_terminal_and_no_color(site):
    words = ["status", "-c", site.process.config_path]
    assert b"\x1b[" in shown_on_a_terminal(words, TERM="xterm")
    assert b"\x1b[" not in shown_on_a_terminal(words, TERM="xterm", NO_COLOR="1")


def test_commands_say_when_the_gateway_or_the_broker_is_not_running(run, broker):
    config = {"displays": {"lobby": {"model": "neovo-qx", "port": "/nonexistent"}}}
    done = run("status", config=config)
    assert done.returncode == 1
    assert "no gateway is online" in done.stderr
    broker.stop()
    done = run("set", "lobby", "power", "on", config=config)
    assert done.returncode == 1
    assert broker.url in done.stderr


def test_a_command_waits_for_a_gateway_that_is_just_starting(run, make_broker, make_client):
    broker = make_broker("log_type all")
    announcer = make_client(broker)
    announcer.publish("display2mqtt/bridge/info", {"displays": {}}, retain=True)
    displays = {"lobby": {"model": "neovo-qx", "port": "/nonexistent"}}
    with ThreadPoolExecutor() as pool:
        done = pool.submit(
            run, "status", config={"mqtt": {"url": broker.url}, "displays": displays}
        )
        broker.process.wait_log("Received UNSUBSCRIBE")
        announcer.publish("display2mqtt/bridge/availability", "online", retain=True)
    assert done.result().returncode == 0


def test_a_waiting_command_fails_when_the_gateway_dies(site, client):
    site.spare.fault("mains-off")
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(site.run, "set", "spare", "power", "on")
        client.wait_message("display2mqtt/spare/set")
        site.process.kill()
    assert waiting.result().returncode == 1
    assert "the gateway went offline" in waiting.result().stderr


@pytest.mark.parametrize(
    ("setting", "value", "shown"), [("temperature", 71, "71 °C"), ("power", "OFF", "OFF")]
)
def test_a_repeated_state_is_not_taken_for_a_fresh_one(
    simulator, gateway, client, run, setting, value, shown
):
    """After Home Assistant's birth, every state goes out again within two seconds."""
    display = simulator("neovo-pd").display
    config = {"displays": {"tv": display.config | {"gap": "0", "timeout": "9s"}}}
    gateway(config | {"poll": {"status": "1h", "sensors": "1h"}})
    client.wait_message("display2mqtt/tv/telemetry")
    display.set(setting, value)
    display.fault("late", "3s", "1x", setting)
    with ThreadPoolExecutor() as pool:
        done = pool.submit(run, "get", "tv", setting, config=config)
        client.wait_message(f"display2mqtt/tv/{setting}/get")
        client.publish("homeassistant/status", "online")
    assert done.result().stdout == f"{setting}  {shown}\n"


def test_a_get_that_is_never_answered_costs_no_state(simulator, gateway, client):
    display = simulator("neovo-pd").display
    gateway({"displays": {"tv": display.config | {"gap": "0", "timeout": "3s"}}})
    client.wait_state("tv", "temperature")
    known = client.state("tv", "temperature")
    display.fault("mains-off")
    since = client.mark()
    client.publish("display2mqtt/tv/temperature/get")
    client.publish("homeassistant/status", "online")
    assert client.wait_message("display2mqtt/tv/temperature/state", since=since).text == known


def test_every_subcommand_has_help_with_an_example(run):
    names = re.findall(r"(?m)^  ([a-z]+)  ", run("--help").stdout)
    assert {"run", "scan", "restore", "homeassistant"} <= set(names)
    for name in names:
        done = run(name, "--help")
        assert done.returncode == 0
        assert f"display2mqtt {name}" in done.stdout.partition("Example")[2]


def test_output_that_cannot_be_written_fails_and_only_a_closed_pipe_is_silent(run):
    done = run("profiles", prefix=["sh", "-c", '"$@" >/dev/full', "sh"])
    assert (done.returncode, done.stderr) == (1, "display2mqtt: the output could not be written\n")

    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([GATEWAY, "--help"], stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (done.returncode, done.stderr) == (1, b"")


def test_direct_commands_need_no_broker_and_read_no_more_than_they_must(run, simulator):
    display = simulator("neovo-qx:7").display
    assert run("set", *direct(display), "mute", "toggle").returncode == 0
    assert display.writes() == [{"mute": "ON"}]
    since = display.mark()
    assert run("get", *direct(display), "mute", "--json").stdout == '{"mute":1}\n'
    assert [list(read.settings) for read in display.events("read", since)] == [["power"], ["mute"]]


def test_direct_commands_fail_on_a_silent_display(run, simulator):
    display = simulator("neovo-qx", faults="mains-off").display
    for words in (["get", "volume"], ["set", "volume", "1"]):
        done = run(words[0], *direct(display), "--timeout", "50ms", *words[1:])
        assert (done.returncode, done.stdout) == (1, "")
        assert "no answer from address 1" in done.stderr


def test_a_direct_power_on_does_not_wait_for_a_port_that_does_not_open(run, workspace, tmp_path):
    (workspace.profile_dir / "slow.yaml").write_text("extends: neovo-pd\nboot_time: 5m\n")
    done = run("set", "--port", tmp_path / "missing", "--model", "slow", "power", "on")
    assert (done.returncode, done.stdout) == (1, "")
    assert "does not exist" in done.stderr


def test_a_terminal_is_told_why_a_command_may_be_taking_long(site, cleanup):
    site.spare.fault("mains-off")
    ours, theirs = pty.openpty()
    cleanup.callback(os.close, ours)
    words = [GATEWAY, "set", "spare", "power", "on", "-c", site.process.config_path]
    command = cleanup.enter_context(subprocess.Popen(words, stderr=theirs, env=environment(None)))
    cleanup.callback(command.kill)
    os.close(theirs)
    assert os.read(ours, 4096).startswith(b"Still waiting")


def test_a_trace_shows_bytes_meaning_and_timing(run, scripted):
    display = scripted({"A6 01 00 00 00 03 01 19 BC": "21 01 00 00 04 01 19 02 3E"})
    done = run("get", "--port", display.port, "--model", "PD-65Q", "power", "--trace")
    assert "profile neovo-pd (built in), address 1, 9600 baud" in done.stderr
    assert "> A6 01 00 00 00 03 01 19 BC  read power" in done.stderr
    assert "< 21 01 00 00 04 01 19 02 3E  power=ON  (" in done.stderr


def other_value(description, value):
    if description["kind"] == "number":
        low, high = description["range"]
        return low if value != low else high
    if description["kind"] == "select":
        return next(option for option in description["options"] if option != value)
    choices = {
        "switch": ("ON", "OFF"),
        "time": ("07:15:00", "08:00:00"),
        "days": ("Tue", "Wed"),
        "text": ("1,2,3", "4,5,6"),
    }
    return next(choice for choice in choices[description["kind"]] if choice != value)


@pytest.mark.parametrize("model", PROFILES)
def test_a_backup_makes_a_replacement_the_same(run, simulator, workspace, tmp_path, model):
    (workspace.profile_dir / f"{model}.yaml").write_text(f"extends: {model}\ngap: 0ms\n")
    old, new = simulator(f"{model}:1-2").displays
    settings = json.loads(run("profiles", model, "--json").stdout)["settings"]
    for name, value in settings_of(run("backup", *direct(old)).stdout).items():
        old.set(name, other_value(settings[name], value))
    backup = run("backup", *direct(old)).stdout
    (tmp_path / "backup.json").write_text(backup)
    assert not {"power", "clock", "clock_time", "key"} & json.loads(backup).keys()
    assert settings_of(run("backup", *direct(new)).stdout) != settings_of(backup)

    done = run("restore", *direct(new), tmp_path / "backup.json", "--all")
    expected = settings_of(backup)
    if model == "benq-rm03a":
        assert "sharpness is passed over" in done.stderr
        expected["sharpness"] = 10
    assert (done.returncode, len(done.stderr.splitlines())) == (0, int(model == "benq-rm03a"))
    assert settings_of(run("backup", *direct(new)).stdout) == expected
    assert list(new.writes()[0]) == ["input"]


def test_restore_through_the_broker_writes_what_it_can_and_names_the_rest(site, tmp_path):
    site.lobby.set("color_temperature", "User")
    site.lobby.set("red_gain", 9)
    site.lobby.set("contrast", 11)
    site.lobby.set("backlight", 12)
    backup = json.loads(site.run("backup", "lobby").stdout)
    assert backup["input"] == "HDMI"
    path = tmp_path / "backup.json"
    extras = {"power": "OFF", "key": "Menu", "bass": 1}
    path.write_text(json.dumps(backup | extras, indent=2), encoding="utf-16")

    done = site.run("restore", "spare", path, "--dry-run")
    assert ["contrast", "50", "11"] in [row.split() for row in done.stdout.splitlines()]
    assert site.spare.writes() == []

    site.spare.fault("ignore", "backlight")
    done = site.run("restore", "spare", path)
    assert done.returncode == 1
    assert "bass cannot be restored" in done.stderr
    assert "backlight cannot be restored: it should be 12" in done.stderr
    assert [site.spare.get(name) for name in ("power", "red_gain", "contrast")] == ["ON", "9", "11"]
    assert not any("key" in write or "power" in write for write in site.spare.writes())


def test_what_a_display_cannot_report_is_named_by_backup_and_always_restored(
    run, simulator, gateway, client
):
    display = simulator("gpo-nex").display
    config = ["-c", gateway({"displays": {"lobby": display.config}}).config_path]
    client.wait_online("lobby")
    assert client.set("lobby", "video_wall_rows", 3)["status"] == "ok"
    done = run("backup", "lobby", *config)
    assert json.loads(done.stdout)["video_wall_rows"] == 3
    assert "video_wall_columns is left out, because the display cannot report it" in done.stderr

    since = display.mark()
    assert run("restore", "lobby", "-", *config, stdin=done.stdout).returncode == 0
    assert display.writes(since) == [{"video_wall_rows": "3"}]


@pytest.mark.parametrize("file", ["-", "/dev/stdin"])
def test_restore_takes_a_backup_from_a_pipe(run, simulator, file):
    display = simulator("neovo-qx").display
    assert run("restore", *direct(display), file, stdin='{"contrast": 12}').returncode == 0
    assert display.get("contrast") == "12"
    for content, message in (("", "holds no settings"), ("#" * (5 << 20), "larger than")):
        done = run("restore", *direct(display), file, stdin=content)
        assert done.returncode == 2
        assert message in done.stderr


def test_backup_refuses_a_group_and_both_commands_warn_of_a_display_that_is_off(site):
    site.spare.set("power", "OFF")
    done = site.run("backup", "both")
    assert (done.returncode, done.stderr) == (2, "both is a group; name one of its displays\n")
    for words in (["backup"], ["restore", "-"]):
        done = site.run(words[0], "spare", *words[1:], stdin='{"contrast": 12}')
        assert "spare is switched off" in done.stderr
    assert site.spare.get("power") == "OFF"


def test_backup_names_the_gains_of_a_preset_that_it_leaves_out(run, simulator):
    done = run("backup", *direct(simulator("neovo-qx").display))
    assert "red_gain" not in json.loads(done.stdout)
    assert "red_gain is left out, because it needs color_temperature to be User" in done.stderr


def test_a_backup_of_nothing_fails_and_prints_no_file(run, simulator):
    display = simulator("gpo-nex").display
    display.fault("refuse")
    done = run("backup", *direct(display))
    assert (done.returncode, done.stdout) == (1, "")
    assert "no setting could be read" in done.stderr
