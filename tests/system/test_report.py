"""bridge/trace, the report made from it, and the link to the web page."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import free_port
from harness.odd_broker import OddBroker

TRACE = "display2mqtt/bridge/trace"
SERIAL = "PD6503ZZ123456"


def test_only_the_display_asked_for_is_traced(simulator, gateway, client):
    first, second = simulator("neovo-pd:1-2").displays
    gateway({"poll": {"status": "100ms"}, "displays": {"a": first.config, "b": second.config}})
    client.wait_online()
    client.wait_online("b")
    assert client.received(TRACE) == []
    client.publish(f"{TRACE}/set", "a\n")
    frames = [message.json for message in client.wait_messages(TRACE, 20)]
    assert {frame["display"] for frame in frames} == {"a"}
    assert {frame["hex"][:5] for frame in frames} == {"A6 01", "21 01"}
    assert all(("elapsed_ms" in frame) == (frame["direction"] == "received") for frame in frames)


def test_a_report_has_the_frames_and_nothing_private(simulator, gateway, client, run):
    display = simulator("neovo-pd@tcp").display
    display.set("serial_number", SERIAL)
    config = {"displays": {"tv": display.config}}
    gateway(config)
    client.wait_state("tv", "serial_number", SERIAL)
    done = run("report", "tv", config=config)
    assert done.returncode == 0, done.stderr
    assert "> A6 01 00 00 00 03 01 19 BC  read power" in done.stdout
    assert "serial_number: (withheld)" in done.stdout
    assert "bytes (withheld)  serial_number" in done.stdout
    assert "are missing" not in done.stdout
    for private in (SERIAL, SERIAL[-6:].encode().hex(" ").upper(), "127.0.0.1"):
        assert private not in done.stdout


@pytest.mark.parametrize("cause", ["birth", "reload"])
def test_states_that_come_unasked_do_not_end_a_report(simulator, gateway, client, run, cause):
    """After Home Assistant's birth or a reload, every state goes out again within two seconds."""
    display = simulator("neovo-pd").display
    config = {"displays": {"tv": display.config | {"gap": "0", "timeout": "5s"}}}
    running = gateway(config)
    client.wait_message("display2mqtt/tv/telemetry")
    undisturbed = run("report", "tv", config=config).stdout
    requests = set(re.findall(r"(?m)^  > .*", undisturbed))
    assert len(requests) > 25
    display.fault("late", "150ms")
    with ThreadPoolExecutor(1) as pool:
        since = client.mark()
        report = pool.submit(run, "report", "tv", config=config, timeout=90)
        client.wait_message(f"{TRACE}/set", since=since)
        if cause == "birth":
            client.publish("homeassistant/status", "online")
        else:
            running.reload(config | {"poll": {"settings": "1h"}})
        assert set(re.findall(r"(?m)^  > .*", report.result().stdout)) == requests


class LosingAFrame(OddBroker):
    def to_gateway(self, packet, _kind):
        return [] if b"read temperature" in packet else [packet]


def test_a_report_names_what_it_lacks(simulator, gateway, broker, client, run, cleanup):
    config = {"displays": {"tv": simulator("neovo-pd").display.config | {"gap": "0"}}}
    gateway(config)
    client.wait_message("display2mqtt/tv/telemetry")
    relay = LosingAFrame(broker)
    cleanup.callback(relay.close)
    done = run("report", "tv", config=config | {"mqtt": {"url": relay.url}})
    assert re.findall(r"the frames of (\w+) are missing", done.stdout) == ["temperature"]


def spellings(text):
    """As it is, in hex, and as NEC sends it, which is hex once more."""
    plain = text.encode()
    return [text, plain.hex(" ").upper(), plain.hex().upper().encode().hex(" ").upper()]


@pytest.mark.parametrize(
    "profile",
    ["samsung-mdc", "lg-signage", "philips-sicp", "iiyama-lh", "viewsonic-lfd", "nec-multisync"],
)
def test_no_makers_report_holds_the_serial_number(simulator, gateway, client, run, profile):
    display = simulator(profile).display
    display.set("serial_number", "QZ7K19XW5523")
    config = {"displays": {"tv": display.config | {"gap": "0"}}}
    gateway(config)
    client.wait_state("tv", "serial_number", "QZ7K19XW5523")
    done = run("report", "tv", config=config)
    assert "bytes (withheld)  serial_number" in done.stdout, done.stderr
    client.wait_message(
        TRACE, lambda sent: any(each in sent.json["hex"] for each in spellings("K19X"))
    )
    assert [spelling for spelling in spellings("K19X") if spelling in done.stdout] == []


def test_a_sonys_report_holds_no_address(simulator, gateway, client, run):
    """A Sony tells no serial number, but its MAC address identifies it as well."""
    display = simulator("sony-bravia-ip@tcp").display
    display.set("mac_address", "02:00:00:47:11:42")
    display.set("broadcast_address", "192.0.2.255")
    config = {"displays": {"tv": display.config}}
    gateway(config)
    client.wait_state("tv", "mac_address", "02:00:00:47:11:42")
    report = run("report", "tv", config=config).stdout
    assert "bytes (withheld)  mac_address" in report
    for value in ("47:11:42", "471142", "192.0.2.255"):
        assert [spelling for spelling in spellings(value) if spelling in report] == []


def test_a_projectors_report_holds_no_login_or_name(simulator, gateway, client, run):
    display = simulator("pjlink", options=["--password", "Sesame4711"]).display
    private = {"serial_number": "QZ7K19XW", "device_name": "Boardroom", "device_info": "Ask Alex"}
    for name, value in private.items():
        display.set(name, value)
    config = {"displays": {"tv": display.config | {"password": "Sesame4711"}}}
    gateway(config)
    client.wait_state("tv", "device_info", "Ask Alex")
    report = run("report", "tv", config=config).stdout
    for value in ("Sesame4711", *private.values()):
        assert [spelling for spelling in spellings(value) if spelling in report] == []
    # A digest would stand before the "%" that starts a command.
    assert set(re.findall(r"^  > (\w\w)", report, re.MULTILINE)) == {"25"}
    assert "lamp_hours=1234" in report


def test_a_silent_display_still_gives_a_report(simulator, gateway, client, run):
    display = simulator("neovo-pd").display
    display.fault("mains-off")
    config = {"displays": {"tv": display.config | {"timeout": "100ms"}}}
    gateway(config)
    client.wait_offline("tv")
    done = run("report", "tv", config=config)
    assert "Display: offline" in done.stdout, done.stderr
    assert "< no answer" in done.stdout


@pytest.mark.parametrize("kind", ["serial", "tcp"])
def test_a_closed_port_is_named_without_waiting_for_frames(gateway, run, tmp_path, kind):
    port, cause = {
        "serial": (str(tmp_path / "absent"), "does not exist"),
        "tcp": (f"tcp://127.0.0.1:{free_port()}", "refused"),
    }[kind]
    config = {"displays": {"tv": {"model": "neovo-pd", "port": port}}}
    gateway(config)
    done = run("report", "tv", config=config)
    assert (done.returncode, done.stdout) == (1, "")
    assert re.search(f"its port is closed: .*{cause}", done.stderr), done.stderr


def test_each_device_links_to_its_page(simulator, gateway, client):
    url = "http://gateway.example:8099/"
    display = simulator("neovo-pd").display
    gateway({"homeassistant": {"configuration_url": url}, "displays": {"tv": display.config}})
    client.wait_online()
    found = client.received("homeassistant/+/+/+/config")
    links = {message.json["device"]["configuration_url"] for message in found}
    assert links == {url, f"{url}#/display/tv"}


@pytest.mark.parametrize("url", ["gateway:8099", "ftp://a/", "http://u:p@a/", "http://a/#/"])
def test_a_link_that_cannot_work_is_refused(run, url):
    done = run("check", config={"homeassistant": {"configuration_url": url}})
    assert done.returncode == 2
    assert "address of the web page" in done.stderr
