"""Who display2mqtt-web lets in, and its limits."""

import base64
import contextlib
import http.client
import json
import select
import socket
import ssl
import subprocess
from pathlib import Path

import pytest
from harness import TIMEOUT, free_port, wait_until
from harness.certificates import Issuer
from harness.shims import Adapters
from harness.web import FROM_PAGE, WEB, Web


@pytest.fixture
def serve(workspace, cleanup):
    def start(*options, env=None):
        web = Web(workspace.write_config({}), *options, env=env)
        cleanup.callback(web.stop)
        return web

    return start


def login(password):
    return {"Authorization": "Basic " + base64.b64encode(f"anyone:{password}".encode()).decode()}


def connect(web, cleanup, source="127.0.0.1"):
    link = socket.create_connection(("127.0.0.1", web.port), TIMEOUT, (source, 0))
    return cleanup.enter_context(link)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--listen", "0.0.0.0:8099"], "add --password-file"),
        (["--listen", "[::]:8099"], "add --password-file"),
        (["--listen", "8099"], "an address and a port"),
        (["--trust", "proxy"], "one IP address"),
        (["--password-file", "empty"], "one line"),
        (["--cert-file", "empty"], "both"),
    ],
)
def test_unsafe_or_wrong_options_are_refused(tmp_path, options, message):
    (tmp_path / "empty").write_text("\n")
    # The configuration is missing, so that nothing could listen even if the check failed.
    command = [WEB, "-c", "missing.yaml", *options]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 2
    assert message in done.stderr


def test_without_options_only_loopback_names_are_answered(serve):
    web = serve()
    for host in ("localhost", f"localhost:{web.port}", "127.0.0.1", "[::1]:80"):
        assert web.request(headers={"Host": host}).status == 200
    for host in ("example.org", "127.0.0.1.example.org", "localhost.example.org", ""):
        assert web.request(headers={"Host": host}).status == 403
    assert "default-src 'none'" in web.request().headers["Content-Security-Policy"]


def test_only_the_page_itself_changes_anything(simulator, gateway, client, serve):
    display = simulator("neovo-pd").display
    gateway({"displays": {"tv": display.config}})
    client.wait_online("tv")
    web = serve()

    def send(volume, headers, method="POST"):
        return web.request("/api/set?id=tv", method, f'{{"volume": {volume}}}', headers).status

    assert send(1, {}) == 403
    assert send(2, FROM_PAGE | {"Origin": "http://example.org"}) == 403
    assert send(3, FROM_PAGE | {"Sec-Fetch-Site": "cross-site"}) == 403
    assert send(4, FROM_PAGE, "GET") == send(5, FROM_PAGE, "OPTIONS") == 405
    wait_until(lambda: send(6, FROM_PAGE) == 202)
    display.wait_value("volume", "6")
    assert [write["volume"] for write in display.writes()] == ["6"]
    assert send("[", FROM_PAGE) == 400
    assert web.request("/api/set?id=%2B", "POST", "{}", FROM_PAGE).status == 404


def test_another_site_may_link_to_the_page_but_load_nothing(serve):
    web = serve()
    foreign = {"Sec-Fetch-Site": "cross-site"}
    assert web.request(headers=foreign | {"Sec-Fetch-Mode": "navigate"}).status == 200
    assert web.request("/api/features", headers=foreign | {"Sec-Fetch-Mode": "cors"}).status == 403


def test_read_only_exclude_and_allow_reset_hold(simulator, gateway, client, serve):
    locked, narrowed = simulator("neovo-qx", "neovo-qx").displays
    displays = {
        "locked": locked.config | {"read_only": True},
        "narrowed": narrowed.config | {"exclude": ["volume"]},
    }
    gateway({"displays": displays})
    client.wait_online("locked")
    client.wait_online("narrowed")
    web = serve()
    command = json.dumps({"volume": 3, "factory_reset": "PRESS"})
    for name in displays:
        path = f"/api/set?id={name}"
        wait_until(lambda path=path: web.request(path, "POST", command, FROM_PAGE).status == 202)
        results = client.wait_messages(f"display2mqtt/{name}/result", 2)
        assert [result.json["status"] for result in results] == ["error", "error"]
    assert locked.writes() == narrowed.writes() == []


def test_wrong_passwords_slow_their_sender_alone(serve, tmp_path):
    (tmp_path / "password").write_text("sésame: 1\n")
    web = serve("--password-file", tmp_path / "password")
    assert web.request("/api/events").headers["WWW-Authenticate"].startswith("Basic")
    assert web.request(headers=login("sésame: 1") | {"Host": "gateway.example"}).status == 200
    assert [web.request(headers=login("x")).status for _ in range(5)] == [401] * 5
    wait_until(lambda: web.request(headers=login("x")).status == 429)
    assert web.request(headers=login("sésame: 1"), source="127.0.0.2").status == 200
    wait_until(lambda: web.request(headers=login("sésame: 1")).status == 200)


def test_only_the_trusted_proxy_is_admitted(serve):
    web = serve("--trust", "127.0.0.2")
    assert web.request(headers={"Host": "home.example"}, source="127.0.0.2").status == 200
    with pytest.raises(ConnectionError):
        web.request(headers={"X-Forwarded-For": "127.0.0.2"})


def test_tls_is_served_from_the_given_certificate(serve, workspace, tmp_path):
    issuer = Issuer(tmp_path)
    own = issuer.issue("web", hosts="IP:127.0.0.1")
    web = serve("--cert-file", own.path, "--key-file", own.key)
    context = ssl.create_default_context(cafile=own.path)
    link = http.client.HTTPSConnection("127.0.0.1", web.port, context=context, timeout=TIMEOUT)
    with contextlib.closing(link):
        link.request("GET", "/")
        assert "<title>display2mqtt" in link.getresponse().read().decode()
        link.request("GET", "/api/events")
        assert any(b"#ready" in line for line in link.getresponse())

    command = [WEB, "-c", workspace.write_config({}), "--listen", f"127.0.0.1:{free_port()}"]
    command += ["--cert-file", own.path, "--key-file", issuer.issue("other").key]
    done = subprocess.run(command, capture_output=True, text=True, check=False, timeout=TIMEOUT)
    assert (done.returncode, "belong together" in done.stderr) == (1, True), done.stderr


def test_the_program_links_no_library_for_ports():
    linked = subprocess.run(["ldd", WEB], capture_output=True, text=True, check=True).stdout
    assert "libmicrohttpd" in linked
    assert "libserialport" not in linked
    assert "libtelnet" not in linked


def test_serial_ports_are_listed_all_the_same(serve, simulator, tmp_path):
    adapters = Adapters(tmp_path)
    nodes = [adapters.plug(simulator("neovo-pd").display.port, n, None) for n in (900, 901)]
    web = serve("--manage", env=adapters.env)
    listed = json.loads(web.request("/api/manage/ports", "POST", "", FROM_PAGE).text)
    assert listed == [{"path": node, "description": "Pretend Adapter"} for node in nodes]


@pytest.mark.parametrize("cookies", [1, 180])
def test_headers_are_taken_up_to_their_limit(serve, cleanup, cookies):
    web = serve()
    start = b"GET / HTTP/1.1\r\nHost: localhost\r\nCookie: " + b"a=b; " * (cookies - 1) + b"z="
    for size, status in ((32 * 1024, b"200"), (32 * 1024 + 1, b"431")):
        link = connect(web, cleanup)
        link.sendall(start.ljust(size - 4, b"x") + b"\r\n\r\n")
        assert link.recv(12) == b"HTTP/1.1 " + status


def test_a_body_is_taken_up_to_its_limit(serve):
    headers = FROM_PAGE | {"Cookie": "z=" + "x" * 32000}
    assert serve().request("/api/health", "POST", "x" * 65536, headers).status == 202


def test_requests_and_open_pages_are_limited(serve, cleanup):
    web = serve("--trust", "127.0.0.1")  # which alone may hold this many connections
    assert web.request("/api/set", "POST", None, {"Content-Length": "65537"}).status == 413
    assert web.request(headers={"Cookie": "x" * 33000}).status == 431
    with pytest.raises(ConnectionError):
        web.request("/api/set", "POST", iter([b"x" * 65537]), FROM_PAGE)
    pages = [connect(web, cleanup) for _ in range(64)]
    for link in pages:
        link.sendall(b"GET /api/events HTTP/1.1\r\nHost: localhost\r\n\r\n")
        assert link.recv(12) == b"HTTP/1.1 200"
    assert web.request("/api/events").status == 503
    pages[0].close()
    link = connect(web, cleanup)
    link.sendall(b"GET /api/events HTTP/1.1\r\nHost: localhost\r\n\r\n")
    assert link.recv(12) == b"HTTP/1.1 200"


def test_reports_are_limited_and_end_with_the_program(simulator, gateway, client, cleanup):
    display = simulator("neovo-pd").display
    running = gateway({"displays": {"tv": display.config}})
    client.wait_online("tv")
    web = Web(running.config_path)
    cleanup.callback(web.stop)
    wait_until(lambda: web.request("/api/get?id=tv", "POST", "", FROM_PAGE).status == 202)
    running.freeze()
    cleanup.callback(running.thaw)
    for _ in range(4):
        link = http.client.HTTPConnection("127.0.0.1", web.port)
        cleanup.callback(link.close)
        link.request("POST", "/api/report?id=tv", "", FROM_PAGE)
    client.wait_messages("display2mqtt/bridge/trace/set", 4)
    assert web.request("/api/report?id=tv", "POST", "", FROM_PAGE).status == 503
    web.stop()


def test_unfinished_requests_make_room_for_a_user_and_end(serve, cleanup):
    web = serve()
    idle = [connect(web, cleanup, f"127.0.0.{2 + number % 4}") for number in range(128)]
    for link in idle[64:]:
        link.sendall(b"GET / HT")
    assert web.request().status == 200
    assert idle[0].recv(1) == b""
    web.wait_log("127.0.0.2 was refused: it sent no request, and too many connections")
    assert select.select(idle[1:], [], [], 0)[0] == []
    assert [link.recv(1) for link in idle] == [b""] * 128


def test_a_stream_of_idle_connections_pushes_out_no_open_page_and_no_slow_user(
    serve, client, cleanup
):
    web = serve()
    page = connect(web, cleanup, "127.0.0.2")
    page.sendall(b"GET /api/events HTTP/1.0\r\nHost: localhost\r\n\r\n")
    events = cleanup.enter_context(page.makefile("rb"))
    assert b" 200 " in events.readline()
    slow = connect(web, cleanup)
    slow.sendall(b"GET / HTTP/1.0\r\n")
    idle = [connect(web, cleanup, f"127.0.0.{2 + number % 8}") for number in range(320)]
    assert web.request().status == 200
    wait_until(lambda: len(select.select(idle, [], [], 0)[0]) >= len(idle) - 126)

    slow.sendall(b"Host: localhost\r\n\r\n")
    assert b" 200 " in cleanup.enter_context(slow.makefile("rb")).readline()
    client.publish("display2mqtt/tv/input/state", "HDMI", retain=True)
    assert any(b"HDMI" in line for line in events)


def test_one_address_cannot_take_every_connection(serve, cleanup):
    web = serve()
    idle = [connect(web, cleanup, "127.0.0.2") for _ in range(33)]
    web.wait_log("127.0.0.2 was refused: it has too many connections")
    assert idle[32].recv(1) == b""
    assert web.request().status == 200
    idle[31].sendall(b"GET / HTTP/1.0\r\nHost: localhost\r\n\r\n")
    assert b" 200 " in cleanup.enter_context(idle[31].makefile("rb")).read()[:15]
    assert web.request(source="127.0.0.2").status == 200


def test_a_reader_that_stalls_is_closed_and_holds_up_nobody(serve, client, cleanup):
    web = serve()
    descriptors = Path(f"/proc/{web.pid}/fd")

    def sockets():
        found = set()
        for path in descriptors.iterdir():
            with contextlib.suppress(FileNotFoundError):
                found.add(str(path.readlink()))
        return {name for name in found if name.startswith("socket:")}

    def open_page():
        link = connect(web, cleanup)
        link.sendall(b"GET /api/events HTTP/1.0\r\nHost: localhost\r\n\r\n")
        return cleanup.enter_context(link.makefile("rb"))

    def read_until(page, wanted):
        assert any(wanted in line for line in page)

    client.publish("display2mqtt/tv/power/state", "ON", retain=True)
    reading = open_page()
    read_until(reading, b"tv/power/state")
    before = sockets()
    read_until(open_page(), b"#ready")
    [stalled] = sockets() - before

    for number in range(40):
        client.publish("display2mqtt/tv/input/state", f"<{number}>" + "x" * 100_000)
        read_until(reading, f"<{number}>".encode())
    wait_until(lambda: stalled not in sockets(), "the end of the stalled page", timeout=3 * TIMEOUT)
    client.publish("display2mqtt/tv/input/state", "HDMI")
    read_until(reading, b"HDMI")
