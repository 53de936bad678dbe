"""docs/campus.md, followed block by block with simulated displays and two gateways.

Its private addresses become loopback ones in a network namespace, and each building has a folder in
place of /etc/display2mqtt. The test starts and reloads the gateways itself, in place of systemd.
"""

import csv
import re
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

from harness import GATEWAY, ROOT, Process
from harness.namespace import in_own_network
from harness.process import assert_no_sanitizer_report, environment

PAGE = (ROOT / "docs/campus.md").read_text()
SHELL = """set -e
sudo() { "$@"; }
display2mqtt() { "$GATEWAY" "$@" -c config.yaml; }
systemctl() { "$GATEWAY" reload "$PID"; }
"""

# A zone in which it is now the hour after noon, so that the buildings are open on any day.
OPEN = {"TZ": f"<ANY>{time.gmtime().tm_hour - 12}"}


def block(word):
    [found] = [text for text in re.findall(r"(?s)```\w+\n(.*?)```", PAGE) if re.search(word, text)]
    return found


class Building:
    def __init__(self, name, subnet, folder, broker, simulator):
        self.name = name
        self.folder = folder / name
        self.folder.mkdir()
        self._changes = {
            "192.168.10.": f"127.0.{subnet}.",
            "site/east": f"site/{name}",
            "mqtt://broker.example": broker.url,
        }
        self.displays = simulator(
            f"samsung-mdc:0@tcp://127.0.{subnet}.20:1515",
            f"neovo-qx@tcp://127.0.{subnet}.21:5000",
            f"neovo-qx@tcp://127.0.{subnet}.22:5000",
            f"pjlink@tcp://127.0.{subnet}.30:4352",
        ).displays
        self.gateway = None

    def _block(self, word):
        text = block(word)
        for old, new in self._changes.items():
            text = text.replace(old, new)
        return text

    def write(self, file, word, more=""):
        with (self.folder / file).open("a") as stream:
            stream.write(self._block(word) + more)

    def type(self, word, answers="", status=0):
        done = subprocess.run(
            ["bash", "-c", SHELL + self._block(word)],
            cwd=self.folder,
            env=environment({"GATEWAY": GATEWAY, "PID": self.gateway.pid}),
            input=answers,
            capture_output=True,
            text=True,
            timeout=120,
            check=False,
        )
        assert_no_sanitizer_report(done.stderr)
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout

    def set_up(self, cleanup):
        self.write("config.yaml", "base_topic:", "trust_clock: true\nprofile_dir: ../profiles\n")
        command = [GATEWAY, "run", "-c", self.folder / "config.yaml"]
        self.gateway = Process(command, self.folder.with_suffix(".log"), OPEN)
        cleanup.callback(self.gateway.stop)
        self.gateway.wait_log("No display is configured")
        assert self.type("scan ").count("model:") == 4
        self.write("displays.csv", "^id,")
        assert "Saved 4 displays" in self.type("setup --csv", "yes\n")
        self.write("config.yaml", "^groups:")
        self.type("systemctl reload")


@in_own_network
def test_the_campus_page_leads_from_a_sheet_to_an_alarm(
    workspace, broker, client, simulator, cleanup
):
    east = Building("east", 10, workspace.folder, broker, simulator)
    west = Building("west", 11, workspace.folder, broker, simulator)
    lobby, left, right, _ = east.displays
    lobby.set("input", "DVI")
    west.displays[1].set("power", "OFF")
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda building: building.set_up(cleanup), (east, west)))

    lobby.wait_value("input", "HDMI 1")
    west.displays[1].wait_value("power", "ON")
    for name in ("lobby", "wall-left", "wall-right", "hall"):
        client.wait_latest(f"site/east/{name}/problem/state", "ok")
    east.type("status --csv")
    rows = csv.DictReader((east.folder / "inventory.csv").read_text().splitlines())
    rooms = {row["id"]: row["room"] for row in rows}
    assert rooms == {"lobby": "001", "wall-left": "002", "wall-right": "002", "hall": "104"}

    left.set("contrast", 33)
    east.type("backup ")
    assert right.get("contrast") == "33"
    right.set("contrast", 90)
    assert re.search(r"wall-right +contrast +90 +33", east.type("--check", status=3))

    watch = block("mosquitto_sub").replace("broker.example", f"127.0.0.1 -p {broker.port}")
    alarms = Process(["sh", "-c", f"exec {watch}"], workspace.folder / "alarms.log")
    cleanup.callback(alarms.kill)
    lobby.fault("mains-off")
    west.gateway.stop()
    alarms.wait_log("^site/east/lobby/problem/state offline$")
    alarms.wait_log("^site/west/bridge/availability offline$")
