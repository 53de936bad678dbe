"""The gateway outlives whatever happens to its broker, and says what happened, once."""

import datetime
import json
import os
import signal
import socket
from pathlib import Path

import pytest
from harness import free_port, wait_until
from harness.accounts import log_in, password_file
from harness.clock import YEAR, Clock
from harness.shims import Names

AVAILABILITY = "display2mqtt/bridge/availability"
FAST_POLLS = {"poll": {"status": "200ms"}}
RECOVERED = "connected; the fault is over"


@pytest.fixture
def display(simulator):
    return simulator("neovo-pd").display


@pytest.fixture
def start(gateway, display):
    """start(broker, env=None, settings=None, **mqtt) runs a gateway with the display "lobby"."""

    def start_gateway(broker, env=None, settings=None, **mqtt):
        config = {"mqtt": {"url": broker.url} | mqtt, "displays": {"lobby": display.config}}
        return gateway(config | (settings or {}), env=env)

    return start_gateway


def assert_working(client, volume=31):
    client.wait_online()
    client.wait_online("lobby")
    assert client.set("lobby", "volume", volume)["status"] == "ok"
    client.wait_state("lobby", "volume", volume)


def connection_thread(running):
    """Its folder in /proc."""
    tasks = Path(f"/proc/{running.pid}/task").iterdir()
    [thread] = [task for task in tasks if (task / "comm").read_text() == "mqtt\n"]
    return thread


def test_displays_are_polled_until_an_absent_broker_appears(
    make_broker, make_client, start, display
):
    broker = make_broker(start=False)
    running = start(broker, settings=FAST_POLLS)
    running.wait_log("connection refused; check that the broker is running")
    display.wait_reads("volume", 6)

    broker.start()
    assert_working(make_client(broker))
    assert running.log.count("connection refused") == 1
    assert running.log.count(RECOVERED) == 1


def test_a_name_that_does_not_resolve_is_tried_again(broker, client, start, tmp_path):
    names = Names(tmp_path)
    running = start(broker, env=names.env, url=f"mqtt://localhost:{broker.port}")
    running.wait_log("the host name does not resolve")
    names.set("localhost", "127.0.0.1")
    assert_working(client)
    assert running.log.count("does not resolve") == 1


def test_a_look_up_that_hangs_delays_neither_polls_nor_sigterm(broker, start, display, tmp_path):
    names = Names(tmp_path)
    names.hang("localhost")
    url = f"mqtt://localhost:{broker.port}"
    running = start(broker, env=names.env, settings=FAST_POLLS, url=url)
    wait_until(lambda: names.events, "the look-up")
    display.wait_reads("volume", 3)
    running.signal(signal.SIGTERM)
    assert running.wait_exit() == 0


def test_a_broker_that_kept_nothing_gets_everything_again(broker, client, start, display):
    running = start(broker)
    assert_working(client)
    for setting in ("model", "temperature", "brightness"):
        client.wait_state("lobby", setting)
    before = set(client.retained())
    assert any(topic.startswith("homeassistant/") for topic in before)

    broker.stop()
    running.wait_log("connection lost")
    broker.start()
    running.wait_log(RECOVERED)
    client.wait_connected()
    wait_until(lambda: before <= set(client.retained()), "every retained topic to return")
    assert client.retained()["display2mqtt/lobby/volume/state"] == "31"
    assert_working(client, 32)
    assert display.writes()[-1]["volume"] == "32"


def test_a_frozen_broker_is_noticed_even_after_the_clock_went_back(
    broker, client, start, display, tmp_path
):
    clock = Clock(tmp_path)
    running = start(broker, env=clock.env, settings=FAST_POLLS)
    assert_working(client)

    broker.freeze()
    clock.shift(-10 * YEAR)
    display.set("volume", 44)
    display.wait_reads("volume", 3)
    running.wait_log("no answer; the broker is frozen", timeout=60)

    broker.thaw()
    running.wait_log(RECOVERED)
    client.wait_state("lobby", "volume", 44)
    assert running.log.count("the broker is frozen") == 1


def test_clock_jumps_stop_neither_polls_nor_pings(
    make_broker, make_client, start, display, tmp_path
):
    broker = make_broker("log_type all")
    client = make_client(broker)
    clock = Clock(tmp_path)
    running = start(broker, env=clock.env, settings=FAST_POLLS, client_id="jumpy")
    assert_working(client)

    this_year = datetime.datetime.now(datetime.UTC).year
    for years, volume in ((8, 1), (-20, 2)):
        clock.shift(years * YEAR)
        display.wait_reads("volume", 2)
        assert_working(client, volume)
        telemetry = client.wait_message(
            "display2mqtt/lobby/telemetry",
            lambda message, volume=volume: message.json["volume"] == volume,
        ).json
        assert telemetry["quality"] == "good"
        assert int(telemetry["time"][:4]) == pytest.approx(this_year + years, abs=1)

    # On one processor the answer to a ping is often there before the gateway next sleeps, and it
    # must count as a sign of life all the same.
    processor = {min(os.sched_getaffinity(0))}
    for task in (broker.process.pid, int(connection_thread(running).name)):
        os.sched_setaffinity(task, processor)
    since = len(broker.log)
    wait_until(lambda: broker.log[since:].count("PINGREQ from jumpy") >= 2, "two pings", 90)
    assert_working(client, 3)
    assert running.log.count(f"broker {broker.url}") == 1


def test_a_refused_password_is_logged_once_and_never_shown(
    make_broker, make_client, gateway, display, tmp_path
):
    secret = "correct horse ünïcode"
    users = {"tester": "tester", "gateway": "an older one"}
    broker = make_broker(password_file(tmp_path, users), anonymous=False)
    mqtt = {"url": broker.url, "username": "gateway", "password": secret}
    config = {"mqtt": mqtt, "log_level": "debug", "displays": {"lobby": display.config}}
    running = gateway(config, "--trace")
    running.wait_log("the user name or password was refused")
    wait_until(lambda: broker.log.count("not authorised") >= 3, "three attempts")

    password_file(tmp_path, users | {"gateway": secret})
    broker.process.signal(signal.SIGHUP)
    client = make_client(broker, prepare=log_in("tester", "tester"))
    assert_working(client)
    assert running.log.count("password was refused") == 1
    assert running.log.count(RECOVERED) == 1

    shown = [running.log, Path(f"/proc/{running.pid}/cmdline").read_text()]
    shown += [message.topic + message.text for message in client.messages]
    assert not [text for text in shown if "correct horse" in text]


def test_a_broker_that_wants_a_user_says_so(make_broker, start):
    start(make_broker(anonymous=False)).wait_log("not authorised without a user name; set mqtt")


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (b"\x20\x02\x00\x01", "MQTT 3.1.1 was refused"),
        (b"\x20\x02\x00\x02", r"the client id was refused \(display2mqtt\)"),
        (b"\x20\x02\x00\x03", "the service is unavailable"),
        (b"", "no answer; the broker is frozen"),
    ],
    ids=["version", "client-id", "unavailable", "silent"],
)
def test_each_answer_to_a_connect_has_its_own_message(gateway, display, cleanup, answer, message):
    """The return codes are from section 3.2.2.3 of MQTT 3.1.1."""
    server = cleanup.enter_context(socket.create_server(("127.0.0.1", free_port())))
    server.settimeout(30)
    url = f"mqtt://127.0.0.1:{server.getsockname()[1]}"
    running = gateway({"mqtt": {"url": url}, "displays": {"lobby": display.config}})

    link = cleanup.enter_context(server.accept()[0])
    link.recv(1024)
    link.sendall(answer)
    running.wait_log(message)


def test_a_refused_subscription_is_logged_and_the_rest_goes_on(
    make_broker, make_client, start, tmp_path
):
    # A plain acl_file never refuses a subscription.
    [plugin] = Path("/usr/lib").glob("*/mosquitto_dynamic_security.so")
    denial = {"acltype": "subscribeLiteral", "topic": "display2mqtt/+/get", "allow": False}
    access = ("publishClientSend", "publishClientReceive", "subscribe", "unsubscribe")
    rules = {
        "defaultACLAccess": dict.fromkeys(access, True),
        "clients": [],
        "roles": [{"rolename": "limited", "acls": [denial]}],
        "groups": [{"groupname": "everyone", "roles": [{"rolename": "limited"}]}],
        "anonymousGroup": "everyone",
    }
    path = tmp_path / "rules.json"
    path.write_text(json.dumps(rules))
    broker = make_broker(f"plugin {plugin}\nplugin_opt_config_file {path}")
    client = make_client(broker)
    running = start(broker)
    running.wait_log(r"the subscription to display2mqtt/\+/get was refused")
    assert_working(client)
    assert running.log.count("was refused") == 1


def test_two_gateways_with_one_client_id_are_told_so(broker, gateway, simulator):
    lines = simulator("neovo-pd", "neovo-pd")
    rivals = [
        gateway(
            {
                "mqtt": {"client_id": "twin", "base_topic": f"site{number}"},
                "displays": {"lobby": display.config},
            }
        )
        for number, display in enumerate(lines.displays)
    ]
    for rival in rivals:
        rival.wait_log('two gateways share the client id "twin"')


def test_a_flood_of_commands_is_outlived(broker, client, start, display):
    running = start(broker)
    assert_working(client)
    for number in range(2000):
        client.paho.publish("display2mqtt/lobby/volume/set", number % 50, qos=0)
    client.paho.publish("display2mqtt/lobby/volume/set", "9" * 1_000_000, qos=0)
    client.wait_message(
        "display2mqtt/lobby/result", lambda message: message.json["status"] == "error"
    )
    client.send("lobby", "volume", 77)
    display.wait_value("volume", 77)
    client.wait_state("lobby", "volume", 77)
    assert running.log.count(f"broker {broker.url}") == 1


def test_a_proxy_in_the_environment_is_ignored(broker, client, start):
    proxy = f"http://127.0.0.1:{free_port()}"
    names = ("http_proxy", "https_proxy", "HTTP_PROXY", "HTTPS_PROXY", "all_proxy")
    start(broker, env=dict.fromkeys(names, proxy) | {"no_proxy": "", "NO_PROXY": ""})
    assert_working(client)


def test_the_will_says_offline_when_the_gateway_is_killed(broker, client, start):
    running = start(broker)
    client.wait_online()
    running.kill()
    client.wait_offline()
    assert client.retained(AVAILABILITY) == {AVAILABILITY: "offline"}


def test_sigterm_publishes_offline_and_disconnects_properly(make_broker, make_client, start):
    broker = make_broker("log_type all")
    client = make_client(broker)
    running = start(broker, client_id="leaver")
    assert_working(client)
    running.signal(signal.SIGTERM)
    assert running.wait_exit() == 0
    broker.process.wait_log("Received DISCONNECT from leaver")
    assert client.retained(AVAILABILITY) == {AVAILABILITY: "offline"}


def test_sigterm_does_not_wait_for_a_broker_that_never_answers(gateway, display):
    with socket.create_server(("127.0.0.1", free_port())) as mute:
        url = f"mqtt://127.0.0.1:{mute.getsockname()[1]}"
        running = gateway({"mqtt": {"url": url}, "displays": {"lobby": display.config}})
        mute.settimeout(30)
        with mute.accept()[0]:
            running.signal(signal.SIGTERM)
            assert running.wait_exit() == 0


def test_the_connection_thread_takes_no_signals(broker, client, start):
    running = start(broker)
    client.wait_online()
    thread = connection_thread(running)
    status = dict(row.split(":", 1) for row in (thread / "status").read_text().splitlines())
    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP, signal.SIGPIPE):
        assert int(status["SigBlk"], 16) >> (number - 1) & 1
