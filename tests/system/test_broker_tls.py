"""Each way of reaching a real mosquitto works, and each way of getting it wrong has its message."""

import ctypes
import re
import subprocess
from types import SimpleNamespace

import pytest
from harness import free_port
from harness.certificates import Issuer
from harness.clock import DAY, YEAR, Clock

HOSTS = "DNS:localhost,IP:127.0.0.1,IP:::1"
WEBSOCKETS = "protocol websockets\nsocket_domain ipv4\n"


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    issue = Issuer(tmp_path_factory.mktemp("certificates")).issue
    authority = issue("authority")
    stranger = issue("stranger")
    return SimpleNamespace(
        authority=authority,
        stranger=stranger,
        broker=issue("broker", authority, HOSTS),
        elsewhere=issue("elsewhere", authority, "DNS:other.example"),
        unknown=issue("unknown", stranger, HOSTS),
        expired=issue("expired", authority, HOSTS, age=60 * DAY),
        gateway=issue("gateway", authority),
        intruder=issue("intruder", stranger),
    )


@pytest.fixture
def connect(make_broker, make_client, gateway, simulator, issued):
    """connect(scheme, listener, ...) starts a broker with that second listener, and a gateway."""

    def start(scheme, listener, host="localhost", env=None, **mqtt):
        port = free_port()
        address = "::1" if host == "[::1]" else "127.0.0.1"
        broker = make_broker(f"listener {port} {address}\n{listener}")
        client = make_client(broker)
        if scheme in ("mqtts", "wss"):
            mqtt = {"ca_file": str(issued.authority.path)} | mqtt
        mqtt = {key: value for key, value in mqtt.items() if value}
        mqtt["url"] = f"{scheme}://{host}:{port}"
        displays = {"lobby": simulator("neovo-pd").display.config}
        running = gateway({"mqtt": mqtt, "displays": displays}, env=env)
        return SimpleNamespace(broker=broker, client=client, gateway=running)

    return start


def listener_for(scheme, certificate):
    return (WEBSOCKETS if scheme.startswith("ws") else "") + (
        certificate.as_server if scheme in ("mqtts", "wss") else ""
    )


def demanding_a_certificate(issued):
    return f"{issued.broker.as_server}cafile {issued.authority.path}\nrequire_certificate true\n"


def paho_version():
    ask = ctypes.CDLL("libpaho-mqtt3cs.so.1").MQTTClient_getVersionInfo
    ask.restype = ctypes.POINTER(ctypes.c_char_p)
    # Names and values take turns, and the product's name comes first.
    name, version = ask()[2:4]
    assert name == b"Version"
    return tuple(map(int, version.split(b".")))


def assert_working(site, volume=31):
    site.client.wait_online()
    site.client.wait_online("lobby")
    assert site.client.set("lobby", "volume", volume)["status"] == "ok"


def assert_refused(site, message):
    site.gateway.wait_log(message)
    assert len(re.findall(r"broker \w+://", site.gateway.log)) == 1
    assert site.client.retained() == {}


@pytest.mark.parametrize("scheme", ["mqtts", "ws", "wss"])
def test_commands_work_and_survive_a_restart(connect, issued, scheme):
    proxy = f"http://127.0.0.1:{free_port()}"
    env = {"http_proxy": proxy, "https_proxy": proxy}
    site = connect(scheme, listener_for(scheme, issued.broker), env=env)
    assert_working(site)

    site.broker.stop()
    site.gateway.wait_log("connection lost")
    since = site.client.mark()
    site.broker.start()
    site.client.wait_message("display2mqtt/lobby/volume/state", since=since)
    assert_working(site, 32)


@pytest.mark.parametrize(
    ("scheme", "host"), [("mqtt", "[::1]"), ("mqtts", "[::1]"), ("mqtts", "127.0.0.1")]
)
def test_the_host_may_be_an_address(connect, issued, scheme, host):
    assert_working(connect(scheme, listener_for(scheme, issued.broker), host))


def test_an_authority_that_only_paho_accepts_prevents_no_try(connect, tmp_path):
    """Paho 1.3.12 lowers OpenSSL's security level, so it takes RSA-1024 and the probe does not."""
    issue = Issuer(tmp_path).issue
    weak = issue("weak", rsa_bits=1024)
    site = connect("mqtts", issue("broker", weak, HOSTS).as_server, ca_file=str(weak.path))
    if paho_version() > (1, 3, 12):
        assert_refused(site, "too weak")
        return
    assert_working(site)

    site.broker.stop()
    site.gateway.wait_log("connection refused")
    since = site.client.mark()
    site.broker.start()
    site.client.wait_message("display2mqtt/lobby/volume/state", since=since)
    assert_working(site, 32)

    site.broker.extra += "retain_available false"
    site.broker.restart()
    site.gateway.wait_log("refuses a last will")
    assert "too weak" not in site.gateway.log


def test_the_systems_authorities_are_the_default(connect, issued):
    env = {"SSL_CERT_FILE": issued.authority.path}
    assert_working(connect("mqtts", issued.broker.as_server, env=env, ca_file=None))


def test_a_private_authority_is_not_trusted_by_default(connect, issued):
    assert_refused(connect("mqtts", issued.broker.as_server, ca_file=None), "unknown authority")


def test_ca_file_replaces_the_systems_authorities(connect, issued):
    env = {"SSL_CERT_FILE": issued.stranger.path}
    assert_refused(connect("mqtts", issued.unknown.as_server, env=env), "unknown authority")


@pytest.mark.parametrize("scheme", ["mqtts", "wss"])
@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("elsewhere", r"is for another host name \(other\.example\); use a name"),
        ("unknown", r"signed by an unknown authority; set mqtt\.ca_file"),
        ("expired", r"has expired \(valid until \d{4}-\d\d-\d\d \d\d:\d\d UTC\); renew it"),
    ],
)
def test_a_bad_certificate_is_refused_with_its_own_message(connect, issued, scheme, name, message):
    assert_refused(connect(scheme, listener_for(scheme, getattr(issued, name))), message)


def test_a_clock_that_is_years_behind_delays_tls_until_it_is_set(connect, issued, tmp_path):
    clock = Clock(tmp_path)
    clock.shift(-5 * YEAR)
    site = connect("mqtts", issued.broker.as_server, env=clock.env)
    assert_refused(site, r"is not valid yet \(valid from .*\); check this machine's clock")
    clock.shift(0)
    assert_working(site)


def test_a_client_certificate_is_presented(connect, issued):
    assert_working(connect("mqtts", demanding_a_certificate(issued), **issued.gateway.as_client))


def test_a_missing_client_certificate_is_named(connect, issued):
    site = connect("mqtts", demanding_a_certificate(issued))
    assert_refused(site, r"a client certificate is required; set mqtt\.cert_file")


def test_a_refused_client_certificate_is_named(connect, issued):
    site = connect("mqtts", demanding_a_certificate(issued), **issued.intruder.as_client)
    assert_refused(site, "the client certificate was refused")


@pytest.mark.parametrize("key", ["ca_file", "cert_file", "key_file"])
def test_a_damaged_file_is_named_and_read_again_once_mended(connect, issued, tmp_path, key):
    files = issued.gateway.as_client | {"ca_file": str(issued.authority.path)}
    damaged = tmp_path / "damaged.pem"
    damaged.write_text("not PEM\n")
    site = connect("mqtts", demanding_a_certificate(issued), **files | {key: str(damaged)})
    assert_refused(site, rf"cannot use {key} \(\S*damaged\.pem")

    link = tmp_path / "link"
    link.symlink_to(files[key])
    link.replace(damaged)
    assert_working(site)


def test_a_key_with_a_passphrase_is_refused_without_a_prompt(connect, issued, tmp_path):
    locked = tmp_path / "locked.key"
    command = ["openssl", "pkey", "-aes128", "-passout", "pass:secret"]
    subprocess.run([*command, "-in", issued.gateway.key, "-out", locked], check=True)
    files = issued.gateway.as_client | {"key_file": str(locked)}
    site = connect("mqtts", demanding_a_certificate(issued), **files)
    assert_refused(site, "cannot use key_file .*without a passphrase")
    assert "Enter" not in site.gateway.log


@pytest.mark.parametrize(
    ("scheme", "served", "message"),
    [
        ("mqtts", "mqtt", "this port does not speak TLS"),
        ("wss", "ws", "this port does not speak TLS"),
        ("mqtt", "mqtts", "check that the scheme"),
        ("mqtt", "ws", "check that the scheme"),
        ("ws", "mqtt", "check that the scheme"),
    ],
)
def test_the_wrong_scheme_for_a_port_is_named(connect, issued, scheme, served, message):
    assert_refused(connect(scheme, listener_for(served, issued.broker)), message)
