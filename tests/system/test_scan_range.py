"""scan with a range of addresses. Each scan runs in a network namespace with only loopback."""

import contextlib
import json
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest
import yaml
from harness.namespace import in_own_network

RANGE = "127.0.7.0/24"


@pytest.fixture
def listener(cleanup):
    """listener(host, port) gives a socket that takes connections and says nothing."""

    def start(host, port):
        server = cleanup.enter_context(socket.create_server((host, port)))
        server.setblocking(False)
        return server

    return start


def was_connected(server):
    try:
        server.accept()[0].close()
    except BlockingIOError:
        return False
    return True


@in_own_network
def test_new_displays_are_found_and_other_hosts_are_left_alone(simulator, listener, run):
    playing = simulator(
        "samsung-mdc@tcp://127.0.7.1:1515",
        "neovo-qx:1,3@tcp://127.0.7.20:5000",
        "sony-bravia-ip@tcp://127.0.7.254:20060",
        "pjlink@tcp://127.0.7.254:4352",
    )
    configured = listener("127.0.7.30", 1515)
    outside = listener("127.0.8.1", 1515)
    listener("127.0.7.40", 20060)
    config = {"displays": {"hall": {"model": "pjlink", "port": "tcp://127.0.7.30"}}}

    done = run("scan", RANGE, "--addresses", "0-3", config=config, timeout=60)

    assert done.returncode == 0, done.stderr
    found = yaml.safe_load(done.stdout)["displays"]
    assert {name: entry["port"] for name, entry in found.items()} == {
        "samsung-mdc-127-0-7-1": "tcp://127.0.7.1:1515",
        "neovo-qx-127-0-7-20-1": "tcp://127.0.7.20:5000",
        "neovo-qx-127-0-7-20-3": "tcp://127.0.7.20:5000",
        "sony-bravia-ip-127-0-7-254": "tcp://127.0.7.254:20060",
    }
    assert run("check", config=done.stdout).returncode == 0
    assert done.stderr.splitlines()[-3:] == [
        "127.0.7.40 has the port 20060 open, but did not answer as a display",
        "Skipped 1 configured address",
        f"Found 4 displays in {RANGE}",
    ]
    assert "refused" not in done.stderr
    assert not was_connected(configured)
    assert not was_connected(outside)
    assert playing.events("write") == []


@in_own_network
def test_a_locked_projector_is_listed_and_gets_no_password(simulator, run, tmp_path):
    playing = simulator("pjlink@tcp://127.0.7.9:4352", options=["--password", "Sesame"])

    done = run("scan", RANGE, "--json", config={})

    [found] = [line for line in map(json.loads, done.stdout.splitlines()) if "port" in line]
    assert (found["port"], found["needs_password"]) == ("tcp://127.0.7.9:4352", True)
    assert done.returncode == 1
    assert playing.events("request") == []

    (tmp_path / "password").write_text("Sesame")
    done = run("scan", RANGE, "--password-file", tmp_path / "password", config={})
    assert (done.returncode, "sends no password" in done.stderr) == (2, True)


@in_own_network
def test_a_login_prompt_gets_no_answer(listener, run):
    server = listener("127.0.7.2", 10008)
    server.settimeout(0.1)
    heard = b""
    with ThreadPoolExecutor() as pool:
        scan = pool.submit(run, "scan", "127.0.7.0/29", config={}, timeout=60)
        while not scan.done():
            with contextlib.suppress(TimeoutError, ConnectionError), server.accept()[0] as link:
                link.settimeout(5)
                link.sendall(b"Login:")
                heard += link.recv(100)

    assert heard == b""
    assert "model: sharp-pn" in scan.result().stdout
    assert "tcp://127.0.7.2:10008 asks for a login, even if none is set" in scan.result().stderr


@in_own_network
def test_port_23_is_tried_only_when_asked(simulator, workspace, run):
    (workspace.profile_dir / "acme.yaml").write_text("extends: sony-bravia-ip\ntcp_port: 23\n")
    playing = simulator("sony-bravia-ip@tcp://127.0.5.200:23")

    done = run("scan", "127.0.4.0/22", config={})

    assert (done.returncode, done.stdout) == (1, "")
    assert "No display answered in 127.0.4.0/22" in done.stderr
    assert playing.events("connect") == []
    done = run("scan", "127.0.4.0/22", "--telnet", "--wire", "sony-ip", config={})
    assert "tcp://127.0.5.200:23" in done.stdout

    for wrong, cause in (("127.0.0.0/21", "more than 1,024"), ("127.0.7/24", "not a range")):
        done = run("scan", wrong, config={})
        assert (done.returncode, cause in done.stderr) == (2, True)
