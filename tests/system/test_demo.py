"""scripts/demo, with the programs that are already built."""

import signal
import subprocess
from pathlib import Path

import pytest
from harness import BUILD, ROOT, Process

PROFILES = (
    *("neovo-pd", "samsung-mdc", "lg-signage", "philips-sicp", "iiyama-lh", "benq-rm03a"),
    *("gpo-nex", "viewsonic-lfd", "pjlink", "nec-multisync", "sony-bravia-ip", "epson-escvp"),
)
PASSWORD = "correct horse #1"


@pytest.fixture
def scratch(tmp_path):
    """The demo's temporary folders go here."""
    (tmp_path / "scratch").mkdir()
    return tmp_path / "scratch"


@pytest.fixture
def demo(tmp_path, scratch, cleanup):
    def start(*words):
        env = {"DISPLAY2MQTT_BUILD": BUILD, "TMPDIR": scratch}
        started = Process([ROOT / "scripts/demo", *words], tmp_path / "demo.log", env)
        cleanup.callback(started.stop)
        return started

    return start


@pytest.fixture
def guarded_broker(make_broker, tmp_path):
    passwords = tmp_path / "passwords"
    passwords.write_text(f"demo:{PASSWORD}\n")
    subprocess.run(["mosquitto_passwd", "-U", passwords], check=True, capture_output=True)
    return make_broker(f"password_file {passwords}", anonymous=False)


def children_of(process):
    numbers = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
    return [Path("/proc", number) for number in numbers]


def log_in(broker, tmp_path, password):
    (tmp_path / "password").write_text(password + "\n")
    return ["--broker", broker.url, "--username", "demo", "--password-file", tmp_path / "password"]


def test_once_gives_the_tour_and_ends(demo, scratch):
    running = demo("--once")
    assert running.wait_exit(90) == 0, running.log
    for shown in (*PROFILES, "°C", "ppm", '"status":"ok"', "invalid_value", "power/set -m TOGGLE"):
        assert shown in running.log
    assert '"old":"HDMI 2","new":"HDMI 1","source":"keep"' in running.log
    assert "problem_detail/state corridor: The display is offline" in running.log
    assert "building/power/state OFF" in running.log
    assert list(scratch.iterdir()) == []


def test_ctrl_c_leaves_nothing_behind(demo, scratch):
    running = demo()
    invitation = running.wait_log(r"mosquitto_pub .*TOGGLE$")[0]
    running.wait_log("Ctrl-C")
    subprocess.run(invitation.split(), check=True)
    running.wait_log("lobby/power/state OFF")
    children = children_of(running)
    assert len(children) == 5

    running.signal(signal.SIGINT)
    assert running.wait_exit() == 0
    assert [child for child in children if child.exists()] == []
    assert list(scratch.iterdir()) == []


def test_on_an_own_broker_the_password_stays_hidden_and_the_devices_leave_again(
    demo, guarded_broker, make_client, tmp_path
):
    client = make_client(
        guarded_broker, prepare=lambda paho: paho.username_pw_set("demo", PASSWORD)
    )
    others = {"homeassistant/light/hall/config": "{}", "display2mqtt/lobby/power/state": "ON"}
    for topic, payload in others.items():
        client.publish(topic, payload, retain=True)

    running = demo(*log_in(guarded_broker, tmp_path, PASSWORD))
    running.wait_log("Ctrl-C")
    client.wait_messages("homeassistant/+/+/power/config", len(PROFILES) + 1)
    command_lines = [(child / "cmdline").read_text() for child in children_of(running)]
    assert PASSWORD not in "".join([*command_lines, running.log])

    running.stop()
    assert client.retained() == others


def test_a_wrong_password_is_explained(demo, guarded_broker, tmp_path):
    running = demo(*log_in(guarded_broker, tmp_path, "wrong"))
    assert running.wait_exit() == 1
    assert "not authorised" in running.log
