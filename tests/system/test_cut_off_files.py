"""A reload that meets a file in displays.d, or a main file beside it, without its content."""

import signal

import pytest
import yaml

REFUSED = "(.|\n)*the old one keeps running"


@pytest.fixture
def lobby(simulator):
    return {"displays": {"lobby": simulator("gpo-nex").display.config}}


@pytest.fixture
def own_file(tmp_path, lobby):
    path = tmp_path / "displays.d/lobby.yaml"
    path.parent.mkdir()
    path.write_text(yaml.safe_dump(lobby))
    return path


@pytest.fixture
def running(own_file, gateway, client):
    own_file.with_name("spare.yaml").touch()
    started = gateway({})
    client.wait_online("lobby")
    return started


def reload(running, expected):
    since = len(running.log)
    running.signal(signal.SIGHUP)
    running.wait_log(expected, since)


def test_emptied_file_is_refused_until_it_is_deleted(running, own_file, client):
    for remains in ("", "# The lobby\n", "format: 1\n"):
        own_file.write_text(remains)
        reload(running, f'lobby.yaml has lost its "displays" key{REFUSED}')
    assert client.set("lobby", "volume", 5)["status"] == "ok"

    own_file.unlink()
    reload(running, "displays: 0")
    client.wait_latest("display2mqtt/lobby/availability", "")


def test_file_that_was_empty_at_the_start_only_gets_a_warning(running):
    assert 'spare.yaml: has no "displays" key' in running.log
    reload(running, "reloaded .*displays: 1")


def test_file_may_be_emptied_if_its_display_has_moved(running, own_file):
    own_file.with_name("spare.yaml").write_text(own_file.read_text())
    own_file.write_text("")
    reload(running, "reloaded .*displays: 1")


def test_empty_key_removes_the_display(running, own_file):
    own_file.write_text("displays:\n")
    reload(running, "reloaded .*displays: 0")


def test_the_reload_command_tells_whether_the_gateway_took_the_change(running, own_file, run):
    for content, cause in (("", 'lost its "displays" key'), ("displays: [", "has a mistake")):
        own_file.write_text(content)
        done = run("reload", running.pid)
        assert (done.returncode, cause in done.stderr) == (1, True)

    own_file.unlink()
    assert run("reload", running.pid).returncode == 0
    assert "displays: 0" in running.log
    assert run("reload", 0).returncode == 2
