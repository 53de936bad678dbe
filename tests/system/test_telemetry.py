"""Telemetry, meta, bridge/info and bridge/health, and a real consumer of them."""

import itertools
import re
import time
import urllib.request
from datetime import datetime

import pytest
import yaml
from harness import PROFILES, ROOT, Process, free_port, wait_until

PAGE = ROOT / "docs" / "telemetry.md"
HEADER = {"time", "display", "quality"}
BRISK = {"poll": {"status": "100ms", "sensors": "100ms"}, "telemetry": {"interval": "100ms"}}
HASTY = {"timeout": "200ms"}


def wait_telemetry(client, display="lobby", since=0, **expected):
    def holds(message):
        return expected.items() <= message.json.items()

    return client.wait_message(f"display2mqtt/{display}/telemetry", holds, since)


def wait_health(client, port, holds):
    """The line's entry in the first report from now on for which `holds(entry)`."""
    report = client.wait_message(
        "display2mqtt/bridge/health", lambda m: holds(m.json["lines"][port]), client.mark()
    )
    return report.json["lines"][port]


def without_time(message):
    return {key: value for key, value in message.json.items() if key != "time"}


def examples(language):
    """The page's code blocks. JSON is YAML too."""
    blocks = re.findall(rf"(?ms)^```{language}\n(.*?)^```", PAGE.read_text())
    return [yaml.safe_load(block) for block in blocks]


@pytest.fixture
def nex(simulator):
    return simulator("gpo-nex").display


def test_telemetry_is_as_the_manual_shows_it(nex, gateway, client):
    shown = examples("json")[0]
    for setting in shown.keys() - HEADER - {"problem"}:
        is_switch = setting in ("power", "mute", "signal")
        nex.set(setting, ("OFF", "ON")[shown[setting]] if is_switch else shown[setting])
    gateway({"displays": {"forecourt": nex.config | {"timeout": "5s"}}})

    first = wait_telemetry(client, "forecourt").json
    assert re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z", first["time"])
    assert first == shown | {"time": first["time"]}


def test_keys_and_types_hold_through_standby_and_silence(simulator, gateway, client):
    displays = simulator(*PROFILES).displays
    keys = HASTY | {"gap": "0ms"}
    gateway(BRISK | {"displays": {display.id: display.config | keys for display in displays}})
    for display in displays:
        wait_telemetry(client, display.id, quality="good", power=1)
        display.set("power", "OFF")
    for display in displays:
        # Samsung reports its volume along with its power, so that stays fresh in standby.
        aged = {} if display.id == "samsung-mdc" else {"volume": None}
        wait_telemetry(client, display.id, power=0, **aged)
        display.fault("mains-off")

    for display in displays:
        wait_telemetry(client, display.id, quality="standby")
        settings = client.meta(display.id)["settings"]
        messages = [m.json for m in client.received(f"display2mqtt/{display.id}/telemetry")]
        assert {tuple(message) for message in messages} == {tuple(messages[0])}
        assert {"power", "input", "volume"} < messages[0].keys()
        for key in messages[0].keys() - HEADER:
            values = {message[key] for message in messages} - {None}
            if settings[key]["kind"] in ("switch", "binary"):
                assert values <= {0, 1}
            expected = {str} if "options" in settings[key] else {int, float}
            assert {type(value) for value in values} <= expected, (display.id, key)


def test_a_change_is_sent_at_once_and_nothing_else_is(nex, gateway, client):
    gateway(BRISK | {"telemetry": {"interval": "1h"}, "displays": {"lobby": nex.config}})
    for temperature in (71, -5):
        nex.set("temperature", temperature)
        wait_telemetry(client, temperature=temperature)
        nex.wait_reads("temperature", 3)

    sent = [without_time(m) for m in client.received("display2mqtt/lobby/telemetry")]
    assert all(earlier != later for earlier, later in itertools.pairwise(sent))


def test_unchanged_telemetry_is_repeated_each_interval_and_never_retained(nex, gateway, client):
    config = {"poll": {"status": "1h"}, "telemetry": {"interval": "200ms"}}
    started = time.monotonic()
    gateway(config | {"displays": {"lobby": nex.config | {"timeout": "5s"}}})

    sent = client.wait_messages("display2mqtt/lobby/telemetry", 5)
    assert all(without_time(message) == without_time(sent[0]) for message in sent)
    assert sent[4].time - started >= 4 * 0.2
    client.wait_message("display2mqtt/bridge/health")
    retained = client.retained("display2mqtt/+/+")
    assert {topic.removeprefix("display2mqtt/") for topic in retained} == {
        "lobby/meta",
        "lobby/availability",
        "bridge/info",
        "bridge/availability",
    }


def test_a_silent_display_is_stale_with_the_time_of_its_last_read(nex, gateway, client):
    gateway(BRISK | {"displays": {"lobby": nex.config | HASTY}}, env={"TZ": "ABC-9"})
    before = time.time()
    client.wait_message(
        "display2mqtt/lobby/telemetry",
        lambda m: m.json["time"] and datetime.fromisoformat(m.json["time"]).timestamp() > before,
    )
    nex.fault("mains-off")
    stale = wait_telemetry(client, since=client.mark(), quality="stale").json
    assert stale["power"] is None
    assert before < datetime.fromisoformat(stale["time"]).timestamp() < time.time()

    later = client.wait_messages("display2mqtt/lobby/telemetry", 3, since=client.mark())
    assert {message.json["time"] for message in later} == {stale["time"]}
    nex.fault("none")
    assert wait_telemetry(client, since=client.mark(), power=1).json["time"] > stale["time"]


def test_a_value_turns_null_after_three_of_its_own_polls(nex, gateway, client):
    nex.set("temperature", 44)
    nex.set("volume", 12)
    poll = {"status": "500ms", "sensors": "1h"}
    gateway({"poll": poll, "displays": {"lobby": nex.config | HASTY}})
    wait_telemetry(client, temperature=44, volume=12)
    since = client.mark()
    nex.fault("mains-off")

    aged = wait_telemetry(client, since=since, quality="stale", volume=None)
    assert aged.json["temperature"] == 44
    # The reply to the very last read may have come too late to count.
    reads = nex.reads("volume")
    assert aged.time - reads[max(len(reads) - 2, 0)].time >= 3 * 0.5


def test_a_value_that_ages_or_is_read_again_unchanged_is_sent_at_once(nex, gateway, client):
    nex.set("volume", 12)
    config = {"poll": {"status": "200ms", "sensors": "1h"}, "telemetry": {"interval": "1h"}}
    gateway(config | {"displays": {"lobby": nex.config | HASTY}})
    wait_telemetry(client, power=1, volume=12)
    for power, volume in (("OFF", None), ("ON", 12)):
        since = client.mark()
        nex.set("power", power)
        wait_telemetry(client, since=since, quality="good", volume=volume)


def test_a_refused_sensor_is_null_while_the_rest_stays_good(nex, gateway, client):
    nex.set("illuminance", 300)
    nex.fault("refuse", "temperature")
    gateway({"displays": {"lobby": nex.config}})
    assert wait_telemetry(client, quality="good", illuminance=300).json["temperature"] is None


def test_a_night_in_standby_is_never_stale(nex, gateway, client):
    nex.fault("silent-standby")
    gateway(BRISK | {"displays": {"lobby": nex.config | HASTY}})
    wait_telemetry(client, power=1)
    assert client.set("lobby", "power", "OFF")["status"] == "ok"
    since = client.mark()

    night = wait_telemetry(client, since=since, quality="standby", temperature=None, volume=None)
    assert night.json["power"] == 0
    qualities = {m.json["quality"] for m in client.received("display2mqtt/lobby/telemetry", since)}
    assert "stale" not in qualities
    assert client.set("lobby", "power", "ON")["status"] == "ok"
    wait_telemetry(client, since=client.mark(), quality="good", power=1)


def test_a_display_that_never_answered_has_no_time_and_no_values(nex, gateway, client):
    nex.fault("mains-off")
    gateway({"displays": {"lobby": nex.config | HASTY}})
    known = {key: value for key, value in wait_telemetry(client).json.items() if value is not None}
    assert known == {"display": "lobby", "quality": "stale", "problem": "offline"}


def test_telemetry_and_meta_follow_inputs_and_exclude(nex, gateway, client):
    nex.set("input", "HDMI 2")
    choices = {"inputs": {"HDMI 2": "Player", "HDMI 3": None}, "exclude": ["illuminance"]}
    gateway(BRISK | {"displays": {"lobby": nex.config | choices}})

    assert "illuminance" not in wait_telemetry(client, input="Player").json
    assert "illuminance" not in client.meta("lobby")["settings"]
    assert client.meta("lobby")["settings"]["input"]["options"] == ["Player", "HDMI 3"]
    since = client.mark()
    nex.set("input", "HDMI 1")
    wait_telemetry(client, since=since, quality="good", input=None)


def test_meta_gives_kind_access_unit_and_values(simulator, gateway, client):
    lobby, locked = simulator("gpo-nex:1-2").displays
    displays = {
        "lobby": lobby.config | {"name": "Lobby screen"},
        "locked": locked.config | {"read_only": True},
    }
    gateway({"displays": displays})

    meta = client.meta("lobby")
    assert (meta["name"], meta["profile"]) == ("Lobby screen", "gpo-nex")
    expected = {
        "power": {"kind": "switch", "access": "read_write", "unit": None},
        "volume": {"kind": "number", "access": "read_write", "range": [0, 100]},
        "temperature": {"kind": "sensor", "access": "read", "unit": "°C"},
        "illuminance": {"kind": "sensor", "access": "read", "unit": "lx"},
        "displayport_speed": {"kind": "select", "options": ["2.7G", "5.4G"]},
        "video_wall_rows": {"access": "write", "range": [1, 10]},
    }
    for name, description in expected.items():
        assert description.items() <= meta["settings"][name].items(), name
    assert {entry["access"] for entry in client.meta("locked")["settings"].values()} == {"read"}


def test_info_lists_version_displays_groups_and_prefix(simulator, gateway, client, run):
    left, right = simulator("neovo-pd:1,7").displays
    gateway(
        {
            "homeassistant": {"prefix": "house"},
            "displays": {"left": left.config, "right": right.config},
            "groups": {"wall": {"displays": ["left", "right"]}},
        }
    )

    info = client.wait_message("display2mqtt/bridge/info").json
    assert info["version"] in run("--version").stdout.split()
    assert info["discovery_prefix"] == "house"
    assert list(info["displays"]) == ["left", "right"]
    expected = {"profile": "neovo-pd", "port": right.port, "address": 7}
    assert expected.items() <= info["displays"]["right"].items()
    assert info["groups"]["wall"]["displays"] == ["left", "right"]


def test_health_counts_what_happens_on_each_line(simulator, gateway, client):
    troubled, calm = simulator("neovo-qx", "neovo-qx@tcp").displays
    displays = {
        "troubled": troubled.config | HASTY | {"poll": {"status": "100ms"}},
        "calm": calm.config | {"timeout": "20s"},
    }
    gateway({"poll": {"status": "1h"}, "telemetry": BRISK["telemetry"], "displays": displays})
    client.wait_online("troubled")

    troubled.fault("corrupt", "30%")
    wait_health(client, troubled.port, lambda line: line["bad_frames"] and line["timeouts"])
    troubled.fault("lose")
    wait_health(client, troubled.port, lambda line: 0.5 < line["busy"] <= 1)
    troubled.line.fault("unplugged")
    wait_health(client, troubled.port, lambda line: line["open"] == 0)
    troubled.line.fault("none")
    assert wait_health(client, troubled.port, lambda line: line["open"] == 1)["reconnects"] >= 1

    def is_at_rest(line):
        return line["transactions"] == len(calm.line.events("request")) and line["busy"] == 0

    line = wait_health(client, calm.port, is_at_rest)
    assert (line["open"], line["timeouts"], line["bad_frames"], line["reconnects"]) == (1, 0, 0, 0)
    assert line.keys() == examples("json")[1]["lines"]["/dev/ttyUSB0"].keys()


@pytest.fixture
def exporter(broker, tmp_path, cleanup):
    """exporter(cache_timeout) runs the page's configuration, and gives wait_metrics."""
    port = free_port()
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def scrape():
        try:
            with opener.open(f"http://127.0.0.1:{port}/metrics", timeout=10) as response:
                text = response.read().decode()
        except OSError:
            return {}
        rows = re.findall(r'(?m)^display_(\w+)\{.*sensor="([\w/]+)".*\} (\S+)$', text)
        return {(display, metric): float(value) for metric, display, value in rows}

    def wait_metrics(display, **expected):
        """None stands for a metric that is not served."""

        def holds():
            found = scrape()
            return all(found.get((display, name)) == value for name, value in expected.items())

        wait_until(holds, lambda: f"{expected} for {display} in {scrape()}")

    def start(cache_timeout=None, **mqtt):
        config = examples("yaml")[0]
        config["mqtt"] |= mqtt
        config["mqtt"]["server"] = f"tcp://{broker.host}:{broker.port}"
        config["cache"]["timeout"] = cache_timeout or config["cache"]["timeout"]
        path = tmp_path / "exporter.yaml"
        path.write_text(yaml.safe_dump(config))
        command = ["prometheus-mqtt-exporter", "-config", path]
        command += ["-listen-address", "127.0.0.1", "-listen-port", port]
        cleanup.callback(Process(command, path.with_suffix(".log")).kill)
        return wait_metrics

    return start


def test_the_prometheus_exporter_serves_temperature_lux_and_hours(simulator, gateway, exporter):
    forecourt, lobby = simulator("gpo-nex", "neovo-qx").displays
    forecourt.set("temperature", -7)
    forecourt.set("illuminance", 1250)
    lobby.set("temperature", 39)
    lobby.set("operating_hours", 25723)
    lobby.set("signal", "OFF")
    wait_metrics = exporter()
    displays = {"forecourt": forecourt.config | HASTY, "lobby": lobby.config | HASTY}
    gateway(BRISK | {"displays": displays})

    wait_metrics("forecourt", temperature_celsius=-7, illuminance_lux=1250, quality=2)
    wait_metrics("lobby", temperature_celsius=39, operating_hours=25723, power=1, signal=0)
    lobby.set("power", "OFF")
    wait_metrics("lobby", power=0)
    lobby.fault("mains-off")
    forecourt.fault("mains-off")
    wait_metrics("lobby", quality=1, problem=0)
    wait_metrics("forecourt", quality=0, problem=4)


@pytest.mark.parametrize(
    ("bases", "sensors", "changes"),
    [
        (["display2mqtt", "annex"], ["lobby", "annex/lobby"], {}),
        (
            ["site/east", "site/west"],
            ["site/east/lobby", "site/west/lobby"],
            {"topic_path": "site/+/+/telemetry"},
        ),
    ],
)
def test_the_exporter_keeps_two_lobbies_apart(
    simulator, gateway, exporter, bases, sensors, changes
):
    wait_metrics = exporter(**changes)
    for number, display in enumerate(simulator("gpo-nex", "gpo-nex").displays):
        display.set("temperature", 30 + number)
        gateway(
            BRISK | {"mqtt": {"base_topic": bases[number]}, "displays": {"lobby": display.config}}
        )

    for number, sensor in enumerate(sensors):
        wait_metrics(sensor, temperature_celsius=30 + number)


def test_the_exporter_drops_null_values_and_a_dead_gateway_in_time(nex, gateway, exporter):
    nex.set("temperature", 71)
    wait_metrics = exporter(cache_timeout="1s")
    process = gateway(BRISK | {"displays": {"lobby": nex.config}})
    wait_metrics("lobby", temperature_celsius=71)

    nex.fault("refuse", "temperature")
    wait_metrics("lobby", temperature_celsius=None, quality=2)
    process.kill()
    wait_metrics("lobby", quality=None)
