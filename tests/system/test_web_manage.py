"""The calls that display2mqtt-web --manage adds."""

import json
import re
import urllib.error
import urllib.request
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import BUILD, Process, free_port, wait_until
from harness.locks import folder_lock
from harness.web import FROM_PAGE, Web


@pytest.fixture
def serve(gateway, client, cleanup, tmp_path):
    """Starts a gateway and its page, and gives call(name, body) -> (status, text)."""

    def start(config, *options):
        running = gateway(config, "--managed")
        client.wait_online()
        address = f"127.0.0.1:{free_port()}"
        words = ["-c", running.config_path, "--listen", address, "--gateway-pid", running.pid]
        web = Process([BUILD / "display2mqtt-web", *words, *options], tmp_path / "web.log")
        cleanup.callback(web.stop)
        web.wait_log("the page is at")
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

        def call(name, body=None):
            request = urllib.request.Request(
                f"http://{address}/api/manage/{name}",
                None if body is None else json.dumps(body).encode(),
                {"X-Requested-With": "display2mqtt"},
            )
            try:
                response = opener.open(request)
            except urllib.error.HTTPError as error:
                response = error
            with response:
                return response.status, response.read().decode()

        return call

    return start


def scan(call, **request):
    def finished():
        report = json.loads(call("progress")[1])
        return None if report["running"] else report

    assert call("scan", request)[0] == 202
    return wait_until(finished, "the scan", 90)


def test_display_is_found_added_and_removed(serve, simulator, client):
    port = simulator("neovo-pd").display.config["port"]
    call = serve({}, "--manage")

    # The form still holds the password of a projector that was added before.
    [found] = scan(call, port=port, password="stale")["found"]
    assert call("add", found | {"name": "Hall", "password": "stale"}) == (200, "Saved.")
    client.wait_online("hall")
    assert "media_player" in json.loads(call("yaml", {})[1])["output"]
    assert call("add", found | {"name": "Twin"})[0] == 400

    suggestion = scan(call, port=port)["suggestion"]
    assert (suggestion["model"], suggestion["address"]) == ("neovo-pd", "2")

    assert call("remove?id=hall", {}) == (200, "Saved.")
    wait_until(lambda: not client.retained("display2mqtt/hall/#"), "its topics to be cleared")


def test_projector_is_added_with_its_password(serve, simulator, client):
    port = simulator("pjlink", options=["--password", "sesame"]).display.config["port"]
    call = serve({}, "--manage")

    assert scan(call, port=port)["needs_password"]
    [found] = scan(call, port=port, password="sesame")["found"]
    assert call("add", found | {"name": "Hall", "password": "sesame"}) == (200, "Saved.")
    client.wait_online("hall")


def test_an_unclear_family_is_offered_with_its_candidates(serve, scripted):
    tells_power = {"A6 01 00 00 00 03 01 19 BC": "21 01 00 00 04 01 19 02 3E"}
    port = scripted(tells_power, otherwise="21 01 00 00 04 01 00 03 26").port
    report = scan(serve({}, "--manage"), port=port)
    [found] = report["found"]
    assert (found["model"], found["address"]) == ("", "1")
    assert "neovo-pd, neovo-qx" in found["candidates"]
    assert "the documentation lists the models" in report["progress"]


def test_displays_that_a_person_wrote_or_grouped_stay(serve, tmp_path):
    file = tmp_path / "displays.d/member.yaml"
    file.parent.mkdir()
    file.write_text("displays: {member: {model: neovo-pd, port: ./absent}}")
    typed = {"model": "neovo-pd", "port": "./absent"}
    call = serve(
        {"displays": {"typed": typed}, "groups": {"g": {"displays": "member"}}}, "--manage"
    )

    for display in ("typed", "member", "../config-1", ""):
        assert call(f"remove?id={display}", {})[0] == 409
    assert call("add", [])[0] == 400
    assert file.exists()


def test_no_error_suggests_a_command(serve, simulator, client, tmp_path):
    silent = simulator("neovo-pd").display
    silent.fault("mains-off")
    unplugged = {"model": "neovo-pd", "port": str(tmp_path / "absent")}
    displays = {"silent": silent.config | {"timeout": "100ms"}, "unplugged": unplugged}
    displays["locked"] = simulator("pjlink", options=["--password", "sesame"]).display.config
    call = serve({"displays": displays}, "--manage")
    for name in displays:
        client.wait_offline(name)
    client.publish("display2mqtt/bridge/health/get", "")
    health = client.wait_message("display2mqtt/bridge/health", lambda sent: "offline" in sent.json)
    (tmp_path / "plain").touch()

    messages = {
        "check the cable": health.json["offline"]["silent"],
        "plug the adapter in": health.json["offline"]["unplugged"],
        "asks for a password": health.json["offline"]["locked"],
        "is in use": scan(call, port=silent.port)["progress"],
        "not a serial port": scan(call, port=str(tmp_path / "plain"))["progress"],
        "ftp": scan(call, port="ftp://127.0.0.1")["progress"],
        "qqqqqqqqqqqq": call("add", unplugged | {"model": "qqqqqqqqqqqq", "name": "New"})[1],
    }
    for cause, message in messages.items():
        assert cause in message
        assert not re.search("display2mqtt [a-z]|sudo|--[a-z]", message), message


def test_nothing_is_reachable_without_the_option(serve):
    call = serve({})

    assert [call(name)[0] for name in ("displays", "progress", "entries", "network")] == [404] * 4
    assert {call(name, {})[0] for name in ("scan", "add", "remove", "yaml", "save")} == {404}


def test_changes_wait_for_the_lock_and_check_again(workspace, cleanup):
    path = workspace.write_config({})
    own_file = path.parent / "displays.d/hall.yaml"
    own_file.parent.mkdir()
    web = Web(path, "--manage")
    cleanup.callback(web.stop)
    pool = cleanup.enter_context(ThreadPoolExecutor())

    def call_while_writing(name, body, text):
        with folder_lock(path.parent) as wait_for_contender:
            call = pool.submit(web.request, f"/api/manage/{name}", "POST", body, FROM_PAGE)
            wait_for_contender(web)
            own_file.write_text(text)
        assert call.result().status in (400, 409)
        assert own_file.read_text() == text
        return call.result().text

    one = "displays:\n  hall: {model: neovo-pd, port: ./a}\n"
    new = json.dumps({"name": "Hall", "model": "neovo-pd", "port": str(path.parent / "b")})
    assert "is taken" in call_while_writing("add", new, one)
    two = one + "  foyer: {model: neovo-pd, port: ./c}\n"
    assert "no file of its own" in call_while_writing("remove?id=hall", "{}", two)
