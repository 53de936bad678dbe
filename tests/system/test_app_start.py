"""The app's start script, run outside its image. tests/app runs it inside."""

import os
import signal
import urllib.request
from pathlib import Path

import pytest
import yaml
from harness import BUILD, ROOT, Process, free_port
from harness.accounts import log_in, password_file
from harness.supervisor import TOKEN, Supervisor

GATEWAY = "display2mqtt"
PAGE = "display2mqtt-web"
WATCHER = {"watcher": "watching"}


class App(Process):
    def __init__(self, root, supervisor, hang_seconds):
        self.page_url = f"http://127.0.0.1:{supervisor.app_port}"
        env = {
            "APP_ROOT": root,
            "HANG_SECONDS": hang_seconds,
            "SUPERVISOR_URL": supervisor.url,
            "SUPERVISOR_TOKEN": TOKEN,
            "WEB_LISTEN": f"127.0.0.1:{supervisor.app_port}",
            "INGRESS_ADDRESS": "127.0.0.1",
            "MQTT_URL": "",
            "PATH": f"{BUILD}:{os.environ['PATH']}",
        }
        super().__init__(["bash", ROOT / "packaging/app/start"], root / "app.log", env)

    def pid_of(self, program):
        """The script's child of that name, or None."""
        for pid in Path(f"/proc/{self.pid}/task/{self.pid}/children").read_text().split():
            try:
                if Path(f"/proc/{pid}/cmdline").read_text().split("\0")[0] == program:
                    return int(pid)
            except OSError:
                continue
        return None

    def wait_serving(self, since=0):
        self.wait_log(r"the page is at(.|\n)*broker \S+ connected", since)

    def remove_display(self, display):
        url = f"{self.page_url}/api/manage/remove?id={display}"
        request = urllib.request.Request(url, b"{}", {"X-Requested-With": "display2mqtt"})
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
            return response.read().decode()


@pytest.fixture
def broker(make_broker, tmp_path):
    return make_broker(password_file(tmp_path, WATCHER | {"addons": "first"}), anonymous=False)


@pytest.fixture
def client(broker, make_client):
    return make_client(broker, prepare=log_in("watcher", WATCHER["watcher"]))


@pytest.fixture
def supervisor(broker, cleanup):
    made = Supervisor(free_port())
    cleanup.callback(made.stop)
    address = {"host": broker.host, "port": broker.port, "ssl": False}
    made.login = address | {"username": "addons", "password": "first"}
    return made


@pytest.fixture
def start(tmp_path, supervisor, simulator, client, cleanup):
    folder = tmp_path / "config"
    (folder / "displays.d").mkdir(parents=True)
    (folder / "config.yaml").write_text("profile_dir: profiles")
    lobby = {"displays": {"lobby": simulator("gpo-nex").display.config}}
    (folder / "displays.d/lobby.yaml").write_text(yaml.safe_dump(lobby))

    def run(hang_seconds=30):
        app = App(tmp_path, supervisor, hang_seconds)
        cleanup.callback(app.stop)
        app.wait_serving()
        client.wait_online()
        return app

    return run


def test_program_that_ends_is_started_again(start, client):
    app = start()
    gateway = app.pid_of(GATEWAY)

    since = len(app.log)
    os.kill(app.pid_of(PAGE), signal.SIGKILL)
    app.wait_log("The page ended with status 137", since)
    app.wait_serving(since)
    assert app.pid_of(GATEWAY) == gateway

    since = len(app.log)
    os.kill(gateway, signal.SIGKILL)
    client.wait_offline()
    app.wait_serving(since)
    client.wait_online()

    # The new page knows the new gateway's process id.
    assert app.remove_display("lobby") == "Saved."
    client.wait_latest("display2mqtt/lobby/availability", "")


@pytest.mark.parametrize(("program", "name"), [(GATEWAY, "gateway"), (PAGE, "page")])
def test_program_that_hangs_is_replaced(start, client, program, name):
    app = start(hang_seconds=6)
    since = len(app.log)

    os.kill(app.pid_of(program), signal.SIGSTOP)

    app.wait_log(f"The {name} gave no sign of life", since)
    app.wait_serving(since)
    client.wait_online()
    assert app.log.count("It starts again") == 1


def test_gateway_that_keeps_failing_is_tried_more_slowly(start, client, tmp_path):
    app = start()
    mistake = tmp_path / "config/displays.d/wrong.yaml"
    mistake.write_text("[")

    os.kill(app.pid_of(GATEWAY), signal.SIGKILL)

    app.wait_log("The gateway ended with status 2. It starts again in 2 s")
    client.wait_offline()
    mistake.unlink()
    client.wait_online()


def test_rejected_login_is_asked_for_again(start, supervisor, broker, client, tmp_path):
    app = start()
    gateway = app.pid_of(GATEWAY)
    (tmp_path / "config/config.yaml").write_text("an unfinished: [edit")
    password_file(tmp_path, WATCHER | {"addons": "second"})
    broker.restart()
    app.wait_log("the user name or password was refused")
    client.wait_connected()
    since, mark = len(app.log), client.mark()

    supervisor.login = supervisor.login | {"password": "second"}

    client.wait_message("display2mqtt/bridge/availability", lambda m: m.text == "online", mark)
    app.wait_serving(since)
    assert client.set("lobby", "volume", 9)["status"] == "ok"
    assert app.pid_of(GATEWAY) == gateway
    assert "second" not in app.log + (tmp_path / "config/.config-in-use.yaml").read_text()


def test_app_stops_although_a_program_hangs(start, client):
    app = start()
    page = app.pid_of(PAGE)
    os.kill(page, signal.SIGSTOP)

    app.stop()

    client.wait_offline()
    assert not Path(f"/proc/{page}").exists()
