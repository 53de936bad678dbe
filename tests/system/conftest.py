"""Fixtures for the system tests. Whatever they start is stopped, and checked, after the test.

Import the rest from `harness`, whose classes document the arguments and methods.
"""

import contextlib

import pytest
from harness import Broker, Client, Gateway, ScriptedDisplay, Simulator, Workspace
from harness.web import Browser

LOG_TAIL = 8000


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """Show the end of each process's log with a failure."""
    report = yield
    folder = getattr(item, "funcargs", {}).get("tmp_path")
    if report.failed and folder:
        for path in sorted(folder.glob("*.log")):
            report.sections.append((path.name, path.read_text(errors="replace")[-LOG_TAIL:]))
    return report


@pytest.fixture
def cleanup():
    """An ExitStack, so that things stop in the reverse of the order in which they started."""
    with contextlib.ExitStack() as stack:
        yield stack


@pytest.fixture
def make_broker(tmp_path, cleanup):
    """make_broker(extra="", anonymous=True, start=True) gives a Broker."""

    def make(extra="", anonymous=True, start=True):
        made = Broker(tmp_path, extra, anonymous)
        cleanup.callback(made.stop)
        if start:
            made.start()
        return made

    return make


@pytest.fixture
def broker(make_broker):
    """The running Broker that `client`, `gateway` and `run` use unless they are given another."""
    return make_broker()


@pytest.fixture
def make_client(cleanup):
    """make_client(broker, base="display2mqtt", topics="#", prepare=None) gives a Client."""

    def make(broker, **options):
        made = Client(broker.port, **options)
        cleanup.callback(made.close)
        return made

    return make


@pytest.fixture
def client(broker, make_client):
    """A Client that records every topic of `broker`."""
    return make_client(broker)


@pytest.fixture
def workspace(request, tmp_path):
    """The test's Workspace: write_config() and profile_dir."""
    return Workspace(tmp_path, lambda: request.getfixturevalue("broker").url)


@pytest.fixture
def run(workspace):
    """run("check", config={...}) runs a subcommand; see Workspace.run."""
    return workspace.run


@pytest.fixture
def gateway(workspace, cleanup):
    """gateway(config, *options, env=None) starts a Gateway. It must end cleanly on SIGTERM."""

    def start(config, *options, **keywords):
        started = Gateway(workspace, config, *options, **keywords)
        cleanup.callback(started.stop)
        return started

    return start


@pytest.fixture
def simulator(workspace, cleanup):
    """simulator("neovo-pd:1-3", "gpo-nex@tcp", pacing=False, ...) starts a Simulator."""

    def start(*lines, **keywords):
        started = Simulator(workspace, *lines, **keywords)
        cleanup.callback(started.stop)
        return started

    return start


@pytest.fixture
def scripted(cleanup):
    """scripted({request: reply}, transport="pty", otherwise=None) starts a ScriptedDisplay."""

    def start(script, transport="pty", otherwise=None, greeting=None):
        started = ScriptedDisplay(script, transport, otherwise, greeting)
        cleanup.callback(started.close)
        return started

    return start


@pytest.fixture
def projector(scripted):
    """projector({request: reply}) starts a ScriptedDisplay that speaks PJLink, without a password.

    It knows its power and the names of two inputs, and has no other function.
    """
    usual = {
        b"%1POWR ?\r": b"%1POWR=1\r",
        b"%2INNM ?11\r": b"%2INNM=Computer\r",
        b"%2INNM ?31\r": b"%2INNM=DVI-D\r",
    }

    def start(script):
        return scripted(usual | script, "tcp", lambda asked: asked[:6] + b"=ERR1\r", b"PJLINK 0\r")

    return start


@pytest.fixture(scope="session")
def chromium():
    with Browser() as started:
        yield started


@pytest.fixture
def page(chromium, tmp_path):
    """The Browser that all tests share. It downloads to `tmp_path`, and must log no error."""
    download = {"behavior": "allow", "downloadPath": str(tmp_path)}
    chromium.execute_cdp_cmd("Browser.setDownloadBehavior", download)
    yield chromium
    chromium.get("about:blank")
    chromium.use_width(None)
    logged = chromium.get_log("browser")
    assert [entry for entry in logged if entry["source"] != "network"] == []
