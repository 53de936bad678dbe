"""The package in a clean Debian system under real systemd, with the unit's sandbox in force."""

import json
import re
import shutil

import pytest
from debian import ROOTS, System, prepare_system, run
from harness import PROFILES, ROOT, wait_until

CONFIG = "/etc/display2mqtt/config.yaml"
RELEASED_COMMIT = "0bc4ca5"
INSTALL = "apt-get install --yes --no-install-recommends"
LOBBY = "displays:\n  lobby: {model: neovo-pd, port: /run/display2mqtt/lobby}\n"


class Installation(System):
    """A system with the package, and what its owner would do there."""

    def property(self, name):
        return self.shell(f"systemctl show --value --property {name} display2mqtt")

    def wait_property(self, name, expected):
        self.wait_output(f"systemctl show --value --property {name} display2mqtt", expected)

    def wait_journal(self, pattern, priority):
        def search():
            only = f"--priority {priority}..{priority}"
            journal = self.shell(f"journalctl --output cat --identifier display2mqtt {only}")
            return re.search(pattern, journal)

        wait_until(search, f"{pattern!r} in the journal as {priority}")

    def simulate(self, arguments):
        self.shell(f"systemd-run --unit simulator --uid display2mqtt display2mqtt-sim {arguments}")
        self.wait_output("journalctl --output cat --unit simulator | grep -c '^# Ready'", "1")

    def configure(self, text):
        self.write(CONFIG, text)
        self.shell("systemctl reload display2mqtt")

    def extend_unit(self, line):
        self.write("/etc/systemd/system/display2mqtt.service.d/test.conf", f"[Service]\n{line}\n")
        self.shell("systemctl daemon-reload && systemctl restart display2mqtt")

    def wait_topic(self, topic, expected):
        self.wait_output(f"mosquitto_sub -C 1 -W 1 -t display2mqtt/{topic}", expected)

    def start_lobby(self):
        self.simulate("neovo-pd@/run/display2mqtt/lobby")
        self.configure(LOBBY)
        self.wait_property("StatusText", "1 of 1 displays online")

    def set(self, display, setting, value):
        """Send a command, and return the status in its result."""
        self.wait_topic("bridge/availability", "online")
        self.wait_topic(f"{display}/availability", "online")
        topics = f"-t display2mqtt/{display}/{setting}/set -e display2mqtt/{display}/result"
        return json.loads(self.shell(f"mosquitto_rr -V 311 -W 30 {topics} -m {value}"))["status"]


@pytest.fixture(scope="session")
def root(native_package):
    return prepare_system(native_package)


@pytest.fixture
def system(root, native_package, tmp_path):
    shutil.copy(native_package.path, tmp_path / "package.deb")
    booted = Installation(root, tmp_path)
    try:
        booted.wait_booted()
        booted.greeting = booted.shell(f"{INSTALL} /mnt/package.deb")
        yield booted
        print(booted.shell("journalctl --unit display2mqtt --unit simulator --lines 60"))
    finally:
        booted.stop()


def test_fresh_installation_runs_and_says_what_to_do_next(system):
    assert "sudo display2mqtt setup" in system.greeting
    assert system.property("UnitFileState") == "enabled"
    assert system.property("ActiveState") == "active"
    assert system.property("NRestarts") == "0"
    assert CONFIG in system.property("StatusText")
    assert system.shell(f"stat --format '%U %G %a' {CONFIG}") == "root display2mqtt 640"


def test_service_is_confined_but_may_use_serial_ports_and_ask_about_the_clock(system):
    # It exits 0 on an unknown key, so its silence is what counts.
    assert system.shell("systemd-analyze verify --man=no display2mqtt.service") == ""
    rating = system.shell("systemd-analyze security --threshold 20 display2mqtt")
    print(rating.splitlines()[-1])

    status = system.shell(f"cat /proc/{system.property('MainPID')}/status")
    fields = {line.split(":")[0]: line.split()[1:] for line in status.splitlines()}
    assert fields["Uid"][0] == system.shell("id --user display2mqtt") != "0"
    assert system.shell("getent group dialout").split(":")[2] in fields["Groups"]
    assert int(fields["CapBnd"][0], 16) == 0
    assert system.property("DevicePolicy") == "auto"
    assert system.property("DeviceAllow") == ""

    system.extend_unit("ExecStartPre=busybox adjtimex")
    assert system.property("ActiveState") == "active"


def test_web_service_is_confined_and_serves_the_page_and_a_backup(system, native_package):
    shutil.copy(native_package.web.path, system.shared / "web.deb")
    system.start_lobby()
    system.shell(f"{INSTALL} /mnt/web.deb")
    assert system.shell("systemd-analyze verify --man=no display2mqtt-web.service") == ""
    system.shell("systemd-analyze security --threshold 20 display2mqtt-web")
    fetch = "busybox wget -qO- --header 'X-Requested-With: display2mqtt'"
    system.wait_output(f"{fetch} http://127.0.0.1:8099/ | grep -c '<title>'", "1")
    backup = f"{fetch} --post-data x 'http://127.0.0.1:8099/api/backup?id=lobby'"
    system.wait_output(f"{backup} | grep -c '\"status\":0.*volume'", "1")


def test_bms_service_is_confined_and_serves_both_protocols(system, native_package):
    shutil.copy(native_package.bms.path, system.shared / "bms.deb")
    system.start_lobby()
    system.shell(f"{INSTALL} /mnt/bms.deb")
    assert system.shell("systemd-analyze verify --man=no display2mqtt-bms.service") == ""
    system.shell("systemd-analyze security --threshold 20 display2mqtt-bms")
    assert "nothing to do" in system.shell("systemctl show --property StatusText display2mqtt-bms")

    system.shell(
        "systemd-run --unit host mosquitto_sub -F %t -t 'spBv1.0/#' -t display2mqtt/+/meta"
    )
    heard = "journalctl --output cat --unit host | grep -m 1 -x"
    system.wait_output(f"{heard} display2mqtt/lobby/meta", "display2mqtt/lobby/meta")
    sections = "modbus: {}\nsparkplug: {group: campus, node: east}\n"
    system.configure(LOBBY.replace("}", ", modbus_unit: 7}") + sections)

    # Reads unit 7's quality from port 502.
    ask = r"printf '\0\1\0\0\0\6\7\3\0\0\0\1' | busybox nc -w 5 127.0.0.1 502 | od -An -tx1"
    system.wait_output(ask, "00 01 00 00 00 05 07 03 02 00 02")
    system.wait_output(f"{heard} '.*/DBIRTH/.*'", "spBv1.0/campus/DBIRTH/east/lobby")
    system.shell("systemctl stop display2mqtt-bms")
    system.wait_output(f"{heard} '.*/NDEATH/.*'", "spBv1.0/campus/NDEATH/east")


def test_service_controls_every_family_over_ptys_and_tcp(system):
    lines = {f"{model}-pty": (model, f"/run/display2mqtt/{model}") for model in PROFILES}
    for port, model in enumerate(PROFILES, 5001):
        lines[f"{model}-tcp"] = (model, f"tcp://127.0.0.1:{port}")
    system.simulate(" ".join(f"{model}@{port}" for model, port in lines.values()))
    displays = {name: {"model": model, "port": port} for name, (model, port) in lines.items()}
    displays["absent"] = {"model": "neovo-pd", "port": "/run/display2mqtt/absent"}

    system.configure(json.dumps({"displays": displays}))

    system.wait_property("StatusText", f"{len(lines)} of {len(displays)} displays online")
    system.wait_journal("/run/display2mqtt/absent", "warning")
    for name in lines:
        assert system.set(name, "volume", 37) == "ok"
        system.wait_topic(f"{name}/volume/state", "37")

    system.shell("systemctl stop display2mqtt")
    assert system.property("Result") == "success"
    system.wait_topic("bridge/availability", "offline")


def test_name_resolution_tls_and_wake_on_lan_work_in_the_sandbox(system):
    system.shell("""
        echo 127.0.0.1 broker.test >>/etc/hosts
        cd /etc/mosquitto
        openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc -subj /CN=broker.test \
            -addext subjectAltName=DNS:broker.test -keyout broker.key -out broker.crt
        chown mosquitto broker.key
    """)
    system.write(
        "/etc/mosquitto/conf.d/tls.conf",
        "allow_anonymous true\nlistener 1883 127.0.0.1\nlistener 8883 127.0.0.1\n"
        "certfile /etc/mosquitto/broker.crt\nkeyfile /etc/mosquitto/broker.key\n",
    )
    system.shell("systemctl restart mosquitto")
    system.simulate("--wake-port 5009 --events /tmp/events benq-rm03a@tcp://127.0.0.1:5001")
    printed = system.shell("journalctl --output cat --unit simulator")
    wake = {"mac": re.search(r"(\w\w:){5}\w\w", printed)[0], "address": "127.0.0.1:5009"}
    config = {
        "mqtt": {"url": "mqtts://broker.test:8883", "ca_file": "/etc/mosquitto/broker.crt"},
        "displays": {"hall": {"model": "benq-rm03a", "port": "tcp://localhost:5001", "wake": wake}},
    }

    system.configure(json.dumps(config))

    assert system.set("hall", "power", "OFF") == "ok"
    assert system.set("hall", "power", "ON") == "ok"
    system.wait_output("cut -f 2 /tmp/events | grep -m 1 -x wake", "wake")


def test_wrong_configuration_fails_a_reload_harmlessly_and_a_start_without_a_loop(system):
    system.start_lobby()
    process = system.property("MainPID")

    system.write(CONFIG, LOBBY.replace("model", "modle"))
    system.shell("systemctl reload display2mqtt", status=1)
    system.wait_journal(f"{CONFIG}:2: .*modle", "err")
    system.write(CONFIG, "format: 1")  # valid, but as if cut off
    system.shell("systemctl reload display2mqtt", status=1)
    system.write(CONFIG, LOBBY.replace("model", "modle"))
    assert system.property("MainPID") == process
    assert system.set("lobby", "volume", 12) == "ok"

    system.shell("systemctl restart display2mqtt", status=1)
    assert system.property("ExecMainStatus") == "2"
    assert system.property("SubState") == "failed"  # and not auto-restart


def test_service_returns_after_being_killed_and_after_hanging(system):
    system.extend_unit("WatchdogSec=5s\nLimitCORE=0")
    system.start_lobby()
    fed = system.property("WatchdogTimestampMonotonic")
    wait_until(lambda: system.property("WatchdogTimestampMonotonic") != fed, "a sign of life")

    for restarts, signal in enumerate(["KILL", "STOP"], 1):
        system.shell(f"kill -{signal} {system.property('MainPID')}")
        system.wait_property("NRestarts", str(restarts))
        system.wait_property("SubState", "running")
        system.wait_property("StatusText", "1 of 1 displays online")
        assert system.set("lobby", "volume", restarts) == "ok"


def make_next_version(package, folder):
    """Repack as a later version whose sample configuration differs."""
    tree = package.unpack(folder / "next")
    control = tree / "DEBIAN/control"
    control.write_text(re.sub(r"(?m)^Version: .*", r"\g<0>.1", control.read_text()))
    with (tree / CONFIG[1:]).open("a") as sample:
        sample.write("# A new comment\n")
    run("dpkg-deb", "--build", "--root-owner-group", "-Zgzip", tree, folder / "next.deb")


def test_configuration_survives_upgrade_and_removal_and_goes_on_purge(system, native_package):
    system.start_lobby()
    process = system.property("MainPID")
    make_next_version(native_package, system.shared)

    system.shell(f"{INSTALL} /mnt/next.deb", input="\n")  # dpkg's default answer
    assert system.shell("dpkg-query --show display2mqtt").endswith(".1")
    assert system.shell(f"cat {CONFIG}") == LOBBY.strip()
    assert system.shell(f"stat --format '%G %a' {CONFIG}") == "display2mqtt 640"
    assert system.property("MainPID") not in ("0", process)
    assert system.set("lobby", "volume", 5) == "ok"

    system.shell("systemctl stop simulator && apt-get remove --yes display2mqtt")
    assert system.property("ActiveState") == "inactive"
    assert system.shell(f"cat {CONFIG}") == LOBBY.strip()

    system.shell("apt-get purge --yes display2mqtt")
    assert system.shell("find /etc /usr /var/lib -name '*display2mqtt*'") == ""
    assert CONFIG not in system.shell("dpkg-statoverride --list", status=None)


def test_setup_has_the_service_take_a_display_up(system):
    system.simulate("neovo-pd@tcp://127.0.0.1:5001")

    printed = system.shell("display2mqtt setup", input="\n\n127.0.0.1:5001\nLobby\n")

    assert re.search(r"power +ON", printed)
    assert system.set("lobby", "volume", 9) == "ok"
    files = f"{CONFIG} /etc/display2mqtt/displays.d/lobby.yaml"
    assert system.shell(f"stat --format '%G %a' {files} | uniq") == "display2mqtt 640"


def test_setup_refuses_a_tls_file_that_the_service_cannot_read(system):
    system.shell("install -m 600 /dev/null /etc/private.crt; install /dev/null /root/hidden.crt")
    setup = "display2mqtt setup --broker mqtts://127.0.0.1 --port ./absent --yes --ca-file"

    for file in ("/etc/private.crt", "/root/hidden.crt"):
        assert "sudo install" in system.shell(f"{setup} {file}", status=2)


@pytest.fixture(scope="session")
def released_package(native_package):
    """The package of version 0.1.0, built once from the project's history."""
    folder = ROOTS.parent / f"source-{RELEASED_COMMIT}"
    pattern = f"dist/*+deb{native_package.release}_{native_package.architecture}.deb"
    if not any(folder.glob(pattern)):
        folder.mkdir(exist_ok=True)
        archive = folder / "source.tar"
        git = ["git", "-C", ROOT, "-c", f"safe.directory={ROOT}"]
        run(*git, "archive", "-o", archive, RELEASED_COMMIT)
        run("tar", "-xf", archive, "-C", folder)
        run(folder / "packaging/build-deb", native_package.release)
    return next(folder.glob(pattern))


def announced_entities(system, version):
    """The ids and names in each discovery topic, once that version has announced them all."""

    def read():
        retained = system.shell("mosquitto_sub -W 2 -v -t 'homeassistant/#'", status=None)
        return dict(re.findall(r"(?m)^(homeassistant/\S+) (\{.*)", retained))

    def read_settled():
        payloads = read()
        versions = {json.loads(payload)["origin"]["sw_version"] for payload in payloads.values()}
        return versions == {version} and read().keys() == payloads.keys() and payloads

    naming = r'"(?:unique_id|default_entity_id|name)":"[^"]*"'
    payloads = wait_until(read_settled, f"the discovery of {version}", timeout=60)
    return {topic: sorted(re.findall(naming, payload)) for topic, payload in payloads.items()}


def test_upgrade_from_the_first_release_keeps_files_and_entities(system, released_package):
    shutil.copy(released_package, system.shared / "released.deb")
    system.shell(f"apt-get purge --yes display2mqtt && {INSTALL} /mnt/released.deb")
    system.simulate("neovo-pd@tcp://127.0.0.1:5001")
    profile = "/etc/display2mqtt/profiles/acme-lobby.yaml"
    system.write(profile, (ROOT / "tests/data/profiles/acme-lobby.yaml").read_text())
    system.configure("displays:\n  lobby: {model: acme-lobby, port: 'tcp://127.0.0.1:5001'}\n")
    assert system.set("lobby", "volume", 4) == "ok"
    files = system.shell(f"sha256sum {CONFIG} {profile}")
    before = announced_entities(system, "0.1.0")

    system.shell(f"{INSTALL} /mnt/package.deb")

    version = system.shell("display2mqtt --version").split()[1]
    assert version != "0.1.0"
    system.wait_output(f"mosquitto_sub -C 1 -t display2mqtt/bridge/info | grep -cF {version}", "1")
    assert system.set("lobby", "volume", 5) == "ok"
    assert system.shell(f"sha256sum {CONFIG} {profile}") == files
    after = announced_entities(system, version)
    assert len(before) > 20
    assert {topic: after.get(topic) for topic in before} == before
    added = [after[topic] for topic in after.keys() - before.keys()]
    known = {mark for marks in before.values() for mark in marks if '_id":' in mark}
    assert not known & {mark for marks in added for mark in marks}
