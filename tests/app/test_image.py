"""The app's image, built by buildah on a local base. It shares this machine's loopback."""

import contextlib
import os
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from harness import ROOT, Broker, Client, Process, Simulator, Workspace, free_port, wait_until
from harness.accounts import log_in, password_file
from harness.supervisor import PREFIX, TOKEN, Supervisor
from selenium import webdriver
from selenium.webdriver.common.by import By

CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "display2mqtt"
PASSWORD = "a \"b' $c"


def run(*words):
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


@pytest.fixture
def cleanup():
    with contextlib.ExitStack() as stack:
        yield stack


@pytest.fixture
def buildah(tmp_path, monkeypatch, cleanup):
    """The command, with a store of the test's own that holds the container "app"."""
    store = tmp_path / "store"
    command = ["buildah", "--storage-driver=vfs", f"--root={store}", f"--runroot={store}/run"]
    base = CACHE / "roots/image-12"
    monkeypatch.setenv("BUILDAH_ISOLATION", "chroot")
    cleanup.callback(shutil.rmtree, store, ignore_errors=True)

    run(ROOT / "packaging/debian-root", "make", base, "12")
    run(*command, "from", "--name=base", "scratch")
    run(*command, "add", "base", base, "/")
    run(*command, "commit", "--quiet", "--rm", "base", "localhost/base")
    run(ROOT / "packaging/build-app", tmp_path / "repository")
    options = ["--pull-never", "--build-arg=BASE=localhost/base", "--tag=app"]
    subprocess.run([*command, "bud", *options, tmp_path / "repository/display2mqtt"], check=True)
    run(*command, "from", "--pull-never", "--name=app", "localhost/app")
    return command


@pytest.fixture
def browser(cleanup):
    options = webdriver.ChromeOptions()
    for option in ("--headless", "--no-sandbox", "--disable-background-networking"):
        options.add_argument(option)
    options.add_argument("--no-proxy-server")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    driver = webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))
    cleanup.callback(driver.quit)
    driver.implicitly_wait(90)
    return driver


def stop_app(app):
    """Signals the entry point, as the Supervisor does. buildah would not pass that on."""
    pid = app.pid
    while app.is_running and Path(f"/proc/{pid}/comm").read_text() != "bash\n":
        [pid] = " ".join(
            f.read_text() for f in Path(f"/proc/{pid}/task").glob("*/children")
        ).split()
    if app.is_running:
        os.kill(int(pid), signal.SIGTERM)
    print(app.log)
    assert app.wait_exit() == 0


def test_display_added_through_ingress_is_announced_and_kept(buildah, browser, tmp_path, cleanup):
    broker = Broker(tmp_path, password_file(tmp_path, {"addons": PASSWORD}), anonymous=False)
    cleanup.callback(broker.stop)
    broker.start()
    client = Client(broker.port, prepare=log_in("addons", PASSWORD))
    cleanup.callback(client.close)
    simulator = Simulator(Workspace(tmp_path, None), "neovo-pd@tcp")
    cleanup.callback(simulator.stop)
    supervisor = Supervisor(free_port())
    cleanup.callback(supervisor.stop)
    options = [
        f"--env=SUPERVISOR_URL={supervisor.url}",
        f"--env=SUPERVISOR_TOKEN={TOKEN}",
        f"--env=WEB_LISTEN=127.0.0.1:{supervisor.app_port}",
        "--env=INGRESS_ADDRESS=127.0.0.1",
    ]
    for name in ("data", "config"):
        (tmp_path / name).mkdir()
        options.append(f"--volume={tmp_path / name}:/{name}")
    (tmp_path / "data/options.json").write_text("{}")

    def start_app(log):
        command = [*buildah, "run", *options, "app", "/bin/bash", "/usr/local/bin/start"]
        started = Process(command, tmp_path / log)
        cleanup.callback(stop_app, started)
        return started

    app = start_app("first.log")
    app.wait_log("Waiting for a broker")
    address = {"host": broker.host, "port": broker.port, "ssl": False}
    supervisor.login = address | {"username": "addons", "password": PASSWORD}
    app.wait_log("the page is at")
    app.wait_log("No display is configured: open the web page")

    browser.get(f"{supervisor.url}{PREFIX}/")
    browser.find_element(By.LINK_TEXT, "Add a display").click()
    host = simulator.display.config["port"].removeprefix("tcp://")
    browser.find_element(By.NAME, "port").send_keys(f"{host}\n")
    browser.find_element(By.NAME, "name").send_keys("Lobby\n")
    client.wait_online("lobby")
    wait_until(lambda: "lobby" in str(client.retained("homeassistant/#")), "its discovery")

    stop_app(app)
    client.wait_offline()
    shutil.copy(ROOT / "tests/data/profiles/acme-lobby.yaml", tmp_path / "config/profiles")
    (tmp_path / "config/config.yaml").write_text(
        "# mqtt: {url: left-out}\n"
        "displays:\n  own: {model: acme-lobby, port: ./absent}\n"
        "groups:\n  foyer: {displays: [lobby]}"
    )
    start_app("second.log")
    client.wait_online()
    client.wait_message("display2mqtt/foyer/meta")
    assert client.set("lobby", "volume", 21)["status"] == "ok"
    assert simulator.display.get("volume") == "21"
