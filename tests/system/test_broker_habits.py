"""Brokers that are limited, distant or not quite MQTT: the gateway copes, or names the cause."""

import http.server
import re
import socket
import threading

import pytest
from harness import EVERY_PROFILE, ROOT, free_port, wait_until
from harness.certificates import Issuer
from harness.odd_broker import (
    DISCONNECT,
    EchoingIoBroker,
    LikeIoBroker,
    OddBroker,
    OneWay,
    OneWayAtPing,
    Throttling,
)
from harness.shims import Names

NO_DISCOVERY = {"homeassistant": {"enabled": False}}


@pytest.fixture
def display(simulator):
    return simulator("neovo-qx").display


@pytest.fixture
def config_for(display):
    return lambda url, **mqtt: {"mqtt": {"url": url} | mqtt, "displays": {"lobby": display.config}}


@pytest.fixture
def odd(broker, cleanup):
    def start(kind, **options):
        made = kind(broker, **options)
        cleanup.callback(made.close)
        return made

    return start


def assert_working(client):
    client.wait_online()
    assert client.set("lobby", "volume", 31)["status"] == "ok"


def test_a_broker_that_drops_publishes_is_named_with_the_cure(odd, gateway, config_for):
    running = gateway(config_for(odd(Throttling).url))
    running.wait_log(r"never acknowledged a message .*mqtt\.max_publish_rate", timeout=60)


def test_at_a_limited_rate_it_gets_everything(odd, gateway, client, config_for):
    relay = odd(Throttling)
    gateway(config_for(relay.url, max_publish_rate=60))
    assert_working(client)
    for name, setting in client.meta("lobby")["settings"].items():
        if "read" in setting["access"]:
            client.wait_message(f"display2mqtt/lobby/{name}/state")
    assert relay.dropped == 0


@pytest.mark.parametrize("rate", [0, 4, "fast", 2.5, [100]])
def test_a_rate_that_cannot_work_is_refused(run, rate):
    done = run("check", config={"mqtt": {"max_publish_rate": rate}})
    assert done.returncode == 2
    assert "messages a second, from 5 to" in done.stdout + done.stderr


@pytest.mark.parametrize("kind", [LikeIoBroker, EchoingIoBroker])
def test_no_command_runs_that_a_broker_repeats_without_the_flag(
    odd, gateway, client, config_for, display, kind
):
    client.publish("display2mqtt/lobby/volume/set", "77", retain=True)
    client.publish("display2mqtt/lobby/set", {"power": "OFF"}, retain=True)
    relay = odd(kind)
    running = gateway(config_for(relay.url))
    client.wait_online()
    running.wait_log("volume/set: ignoring a command that may be an old one.*publishOnSubscribe")
    assert display.writes() == []
    assert_working(client)

    relay.flags_live = True
    client.send("lobby", "volume", 32)
    running.wait_log("ignoring a retained command.*ioBroker.*noRetain")


@pytest.mark.parametrize(
    ("limit", "message"),
    [
        ("retain_available false", "refuses a last will.*retain_available"),
        ("max_qos 0", "refuses a last will.*max_qos"),
        ("max_packet_size 4096", r"\(display2mqtt/lobby/meta, \d{4,} bytes\); .*max_packet_size"),
    ],
)
def test_a_limit_of_the_broker_is_named(make_broker, gateway, config_for, limit, message):
    running = gateway(config_for(make_broker(limit).url))
    running.wait_log(message)
    assert "client id" not in running.log
    assert "scheme" not in running.log


def test_the_packet_size_that_the_manual_asks_for_is_enough(
    make_broker, make_client, gateway, simulator
):
    manual = (ROOT / "docs/configuration.md").read_text()
    kilobytes = re.search(r"packets\s+of\s+(\d+)\s+kB", manual)[1]
    broker = make_broker(f"max_packet_size {kilobytes}000")
    client = make_client(broker, topics="display2mqtt/+/meta")
    played = simulator(*EVERY_PROFILE).displays
    displays = {each.id: each.config | {"allow_reset": True} for each in played}
    running = gateway({"mqtt": {"url": broker.url}, "displays": displays})
    for name in displays:
        client.meta(name)
    assert "connection lost" not in running.log


def start_web_server(port, cleanup):
    server = http.server.ThreadingHTTPServer(
        ("127.0.0.1", port), http.server.BaseHTTPRequestHandler
    )
    cleanup.enter_context(server)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    cleanup.callback(server.shutdown)


@pytest.mark.parametrize("scheme", ["mqtt", "ws"])
def test_a_web_server_on_the_port_is_named(gateway, config_for, cleanup, scheme):
    port = free_port()
    start_web_server(port, cleanup)
    gateway(config_for(f"{scheme}://127.0.0.1:{port}")).wait_log("a web server answers")


@pytest.fixture
def two_addresses(make_broker, tmp_path, cleanup):
    """A broker that listens only on the second address of the name "localhost"."""

    def start(second, listener="", is_first_taken=False):
        port = free_port()
        if is_first_taken:
            start_web_server(port, cleanup)
        else:
            cleanup.enter_context(socket.socket()).bind(("127.0.0.1", port))
        names = Names(tmp_path)
        names.set("localhost", "127.0.0.1", second)
        return make_broker(f"listener {port} {second}\n{listener}"), port, names.env

    return start


@pytest.mark.parametrize(
    ("second", "is_first_taken"), [("127.0.0.2", False), ("::1", False), ("::1", True)]
)
def test_every_address_of_a_name_is_tried(
    two_addresses, make_client, gateway, config_for, second, is_first_taken
):
    broker, port, env = two_addresses(second, is_first_taken=is_first_taken)
    running = gateway(config_for(f"mqtt://localhost:{port}"), env=env)
    assert_working(make_client(broker))
    assert "refused" not in running.log


@pytest.mark.parametrize(
    ("is_first_taken", "message"),
    [
        (False, r"127\.0\.0\.1 was tried, and the broker is at ::1"),
        (True, r"does not speak TLS \(127\.0\.0\.1 was tried, and ::1 was not\)"),
    ],
)
def test_with_tls_the_address_that_was_tried_is_named(
    two_addresses, gateway, config_for, tmp_path, is_first_taken, message
):
    certificate = Issuer(tmp_path).issue("broker", hosts="DNS:localhost")
    _, port, env = two_addresses("::1", certificate.as_server, is_first_taken)
    running = gateway(
        config_for(f"mqtts://localhost:{port}", ca_file=str(certificate.path)), env=env
    )
    running.wait_log(message)


def test_a_broker_that_is_back_gets_a_connect_before_any_probe(gateway, config_for, cleanup):
    port = free_port()
    server = cleanup.enter_context(socket.socket())
    server.bind(("127.0.0.1", port))
    server.settimeout(30)
    gateway(config_for(f"mqtt://127.0.0.1:{port}")).wait_log("connection refused")
    server.listen()
    with server.accept()[0] as link:
        first = link.recv(1024)
    # The port may have opened between a try and the probe that explains it.
    if first.startswith(b"HEAD"):
        with server.accept()[0] as link:
            first = link.recv(1024)
    assert b"MQTT" in first


def test_a_result_does_not_wait_for_the_clearing_after_a_reload(odd, gateway, client, simulator):
    kept, *leaving = simulator("gpo-nex", "gpo-nex:1-29").displays
    config = {"mqtt": {"url": odd(OddBroker, delay=0.05).url}}
    running = gateway(config | {"displays": {d.id: d.config for d in (kept, *leaving)}})
    client.wait_online()

    since = client.mark()
    running.reload(config | {"displays": {kept.id: kept.config}})
    client.wait_message("#", lambda message: not message.payload, since)
    assert client.set(kept.id, "volume", 31)["status"] == "ok"
    client.wait_message("display2mqtt/bridge/info", since=since)
    topics = [message.topic for message in client.messages[since:]]
    assert topics.index(f"display2mqtt/{kept.id}/result") < topics.index("display2mqtt/bridge/info")


def test_a_subscription_that_is_never_answered_leaves_the_will_standing(
    odd, gateway, client, config_for
):
    relay = odd(OneWay)
    config = config_for(relay.url) | NO_DISCOVERY
    running = gateway(config)
    client.wait_online()
    relay.breaks = True
    running.reload(config)
    client.wait_offline()
    assert DISCONNECT not in relay.kinds

    relay.breaks = False
    wait_until(lambda: "the fault is over" in running.log, "a new connection")
    assert_working(client)


def test_a_ping_that_is_never_answered_leaves_the_will_standing(odd, gateway, client, config_for):
    relay = odd(OneWayAtPing)
    quiet = {"poll": {"status": "1h", "sensors": "1h"}, "telemetry": {"interval": "1h"}}
    gateway(config_for(relay.url) | quiet)
    client.wait_online()
    client.wait_offline(timeout=60)
    assert DISCONNECT not in relay.kinds
