"""display2mqtt setup, and the files in displays.d."""

import itertools
import os
import re
import subprocess

import pytest
import yaml
from harness import GATEWAY, ROOT, Process, free_port
from harness.accounts import password_file
from harness.certificates import Issuer
from harness.locks import folder_lock
from harness.namespace import in_own_network
from harness.process import assert_no_sanitizer_report


@pytest.fixture
def main_file(tmp_path):
    return tmp_path / "config.yaml"


@pytest.fixture
def setup(main_file):
    """Every test names its own broker, in an option, an answer or the file."""

    def run(*words, answers=()):
        done = subprocess.run(
            [GATEWAY, "setup", "-c", main_file, *map(str, words)],
            input="".join(f"{answer}\n" for answer in answers),
            capture_output=True,
            text=True,
            cwd=main_file.parent,
            timeout=120,
            check=False,
        )
        assert_no_sanitizer_report(done.stderr)
        return done

    return run


def saved(main_file):
    """The displays in displays.d, by id."""
    files = sorted((main_file.parent / "displays.d").glob("*.yaml"))
    return {file.stem: yaml.safe_load(file.read_text())["displays"][file.stem] for file in files}


def test_found_display_is_saved_and_served(setup, main_file, simulator, broker, client, cleanup):
    port = simulator("neovo-pd").display.config["port"]
    main_file.write_bytes((ROOT / "packaging/config.yaml").read_bytes())

    done = setup("--broker", broker.url, "--port", port, "--id", "lobby", "--yes")

    assert done.returncode == 0, done.stderr
    assert ["power", "ON"] in [line.split() for line in done.stdout.splitlines()]
    assert yaml.safe_load(main_file.read_text())["mqtt"] == {"url": broker.url}
    gateway = Process([GATEWAY, "run", "-c", main_file], main_file.with_suffix(".log"))
    cleanup.callback(gateway.stop)
    client.wait_online("lobby")


def test_failed_login_and_bad_name_are_asked_again(setup, main_file, simulator, make_broker):
    password = " a\"b\\ #'é"
    broker = make_broker(password_file(main_file.parent, {"ann": password.strip()}), False)
    port = simulator("neovo-pd").display.config["port"]
    answers = [broker.url, "ann", "wrong", "", "ann", password.strip(), "Bridge", "Café: desk"]

    done = setup("--port", port, "--model", "PD-65Q", "--address", 1, answers=answers)

    assert done.returncode == 0, done.stderr
    assert "reserved" in done.stderr
    assert yaml.safe_load(main_file.read_text())["mqtt"]["password"] == password.strip()
    assert main_file.stat().st_mode & 0o077 == 0
    assert saved(main_file)["cafe-desk"]["name"] == "Café: desk"


def test_typed_file_is_kept_and_clashes_write_nothing(setup, main_file, simulator, broker):
    port = simulator("neovo-pd:1-2").display.config["port"]
    typed = f"mqtt: {{url: '{broker.url}'}} # mine\n"
    main_file.write_text(typed)

    def add(name, address, *words):
        given = ["--port", port, "--model", "neovo-pd", "--address", address, "--id", name]
        return setup(*given, *words, "--yes")

    assert add("one", 1).returncode == 0
    assert "is taken" in add("ONE", 2).stderr
    assert "one is configured already" in add("two", 1).stdout
    assert "one.yaml, line 2) at 9600" in add("two", 2, "--baud", 19200).stderr
    assert add("../two", 2).returncode == 1
    assert add("two", 2, "--broker", f"mqtt://127.0.0.1:{free_port()}").returncode == 2
    assert main_file.read_text() == typed
    assert [file.name for file in (main_file.parent / "displays.d").iterdir()] == ["one.yaml"]


def test_second_run_adds_only_what_is_new(setup, main_file, simulator, broker):
    port = simulator("neovo-pd:1-3").display.config["port"]
    given = ["--broker", broker.url, "--port", f"./{os.path.relpath(port, main_file.parent)}"]
    assert setup(*given, "--model", "neovo-pd", "--address", 2, "--id", "old", "-y").returncode == 0

    done = setup(*given, "--name", "Wall", "--yes")

    assert done.returncode == 0, done.stderr
    assert "old is configured already" in done.stdout
    addresses = {name: entry["address"] for name, entry in saved(main_file).items()}
    assert addresses == {"old": "2", "wall-1": "1", "wall-3": "3"}


def test_chain_grows_while_the_gateway_holds_its_port(setup, main_file, simulator, broker, cleanup):
    port = simulator("neovo-pd:1-2").display.config["port"]
    given = ["--broker", broker.url, "--port", port]
    assert setup(*given, "--model", "neovo-pd", "--no-scan", "--id", "one", "-y").returncode == 0
    gateway = Process([GATEWAY, "run", "-c", main_file], main_file.with_suffix(".log"))
    cleanup.callback(gateway.stop)
    gateway.wait_log("one: .*online")

    done = setup(*given, answers=["", "", "", "Two"])

    assert done.returncode == 0, done.stderr
    entry = {"name": "Two", "model": "neovo-pd", "port": port, "address": "2"}
    assert saved(main_file)["two"] == entry


def test_projector_password_is_asked_for_and_kept_from_others(setup, main_file, simulator, broker):
    port = simulator("pjlink", options=["--password", "sesame"]).display.config["port"]
    main_file.write_text(f"mqtt: {{url: '{broker.url}'}}")
    main_file.chmod(0o644)
    given = ["--port", port, "--model", "pjlink"]
    assert "--display-password-file" in setup(*given, "--yes").stderr

    done = setup(*given, answers=["guess", "sesame", "Hall"])

    assert done.returncode == 0, done.stderr
    assert "refused that password" in done.stderr
    assert "sesame" not in done.stdout + done.stderr
    assert saved(main_file)["hall"]["password"] == "sesame"
    assert (main_file.parent / "displays.d/hall.yaml").stat().st_mode & 0o007 == 0


def test_projector_password_comes_from_a_file(setup, main_file, simulator, broker):
    port = simulator("pjlink", options=["--password", "sesame"]).display.config["port"]
    (main_file.parent / "secret").write_text("sesame\n")

    done = setup("--broker", broker.url, "--port", port, "--display-password-file", "secret", "-y")

    assert done.returncode == 0, done.stderr
    assert ["power", "ON"] in [line.split() for line in done.stdout.splitlines()]


def test_tls_files_are_asked_for_after_a_refusal(setup, main_file, simulator, make_broker):
    issue = Issuer(main_file.parent).issue
    authority = issue("authority")
    own = issue("own", authority)
    server = issue("server", authority, "IP:127.0.0.1").as_server
    number = free_port()
    make_broker(
        f"listener {number} 127.0.0.1\n{server}cafile {authority.path}\nrequire_certificate true\n"
    )
    url = f"mqtts://127.0.0.1:{number}"
    given = ["--port", simulator("neovo-pd").display.config["port"], "--model", "neovo-pd"]
    answers = ["", "authority.pem", "own.pem", "own.key", "", "Lobby"]

    done = setup(*given, "--no-scan", "--broker", url, "--ca-file", authority.path, answers=answers)

    assert done.returncode == 0, done.stderr
    assert "certificate" in done.stderr
    expected = {"url": url, "ca_file": str(authority.path)} | own.as_client
    assert yaml.safe_load(main_file.read_text())["mqtt"] == expected


def test_names_without_latin_letters_get_distinct_ids(setup, main_file, simulator, broker):
    for name in ("会議室", "受付"):
        port = simulator("neovo-pd").display.config["port"]
        given = ["--port", port, "--model", "neovo-pd", "--address", 1, "--name", name]
        assert setup("--broker", broker.url, *given, "--yes").returncode == 0

    names = {display: entry["name"] for display, entry in saved(main_file).items()}
    assert names == {"neovo-pd-1": "会議室", "neovo-pd-1-2": "受付"}


def test_nothing_is_written_when_the_port_fails(setup, main_file, broker):
    done = setup("--broker", broker.url, "--port", main_file.parent / "absent", "--yes")

    assert done.returncode == 1
    assert not main_file.exists()


def test_groups_reach_displays_d_and_its_mistakes_name_their_file(run, tmp_path):
    folder = tmp_path / "displays.d"
    folder.mkdir()
    (folder / "a.yaml").write_text("displays:\n  a: {model: neovo-pd, port: ./a}\n")
    (folder / "a.yaml~").write_text("not: read")
    config = {"groups": {"all": {"displays": ["a"]}}}
    assert f"{folder}/a\n" in run("check", "-v", config=config).stdout

    (folder / "b.yaml").write_text("displays:\n  A: {model: neovo-pd, port: ./b}\n")
    assert f'{folder}/b.yaml:2: the id "A" is taken' in run("check", config=config).stderr


NAME_QUESTION = "A name for it"


@pytest.fixture
def typed_display(simulator):
    """typed_display() gives the options that add a new simulated display without a scan."""
    return lambda: [
        *("--port", simulator("neovo-pd").display.config["port"]),
        *("--model", "neovo-pd", "--address", 1),
    ]


@pytest.fixture
def waiting_setup(main_file, broker, typed_display, cleanup):
    """Starts a setup that has read the configuration, and now waits for the display's name."""
    numbers = itertools.count()

    def start(*words):
        command = [GATEWAY, "setup", "-c", main_file, "--broker", broker.url, *typed_display()]
        log = main_file.with_name(f"setup-{next(numbers)}.log")
        started = Process([*command, *words], log, stdin=subprocess.PIPE)
        cleanup.callback(started.kill)
        started.wait_log(NAME_QUESTION)
        return started

    return start


def answer(process, *lines):
    """The last that the process is told."""
    with process.popen.stdin as keyboard:
        keyboard.write("".join(f"{line}\n" for line in lines).encode())


@pytest.mark.parametrize("has_sample", [False, True])
def test_main_file_written_meanwhile_is_kept_and_used(waiting_setup, main_file, broker, has_sample):
    if has_sample:
        main_file.write_bytes((ROOT / "packaging/config.yaml").read_bytes())
    running = waiting_setup("--id", "lobby")
    typed = f"mqtt: {{url: '{broker.url}'}} # mine\n"
    main_file.write_text(typed)

    answer(running, "Entrance")

    assert running.wait_exit() == 0
    assert "was written in the meantime" in running.log
    assert main_file.read_text() == typed
    assert saved(main_file)["lobby"]["name"] == "Entrance"


@pytest.mark.parametrize(("reply", "ids"), [("no", []), ("yes", ["lobby"])])
def test_main_file_for_other_topics_needs_consent(waiting_setup, main_file, broker, reply, ids):
    running = waiting_setup()
    typed = f"mqtt: {{url: '{broker.url}', base_topic: other}}\n"
    main_file.write_text(typed)

    answer(running, "Lobby", "all", reply)

    assert running.wait_exit() == (0 if ids else 1)
    assert main_file.read_text() == typed
    assert list(saved(main_file)) == ids


def test_one_of_several_runs_with_one_id_saves_its_display(waiting_setup, main_file):
    runs = {f"Run {number}": waiting_setup("--id", "lobby") for number in range(4)}

    for name, running in runs.items():
        answer(running, name)

    [winner] = [name for name, running in runs.items() if running.wait_exit() == 0]
    assert [name for name, running in runs.items() if "Saved" in running.log] == [winner]
    assert all("is taken" in running.log for name, running in runs.items() if name != winner)
    assert saved(main_file)["lobby"]["name"] == winner
    assert os.listdir(main_file.parent / "displays.d") == ["lobby.yaml"]


def test_run_waits_for_the_lock_and_checks_again(waiting_setup, main_file, broker):
    main_file.write_text(f"mqtt: {{url: '{broker.url}'}}\n")
    running = waiting_setup()
    with folder_lock(main_file.parent) as wait_for_contender:
        answer(running, "Lobby")
        wait_for_contender(running)
        with main_file.open("a") as file:
            file.write("displays: {lobby: {model: neovo-pd, port: ./other}}\n")

    assert running.wait_exit() == 1
    assert "is taken" in running.log
    assert not saved(main_file)


@pytest.fixture
def first_gateway(gateway, simulator, client):
    running = gateway({"displays": {"hall": simulator("neovo-pd").display.config}})
    client.wait_online("hall")
    client.wait_online()
    return running


@pytest.mark.usefixtures("first_gateway")
def test_second_gateway_needs_its_own_base_topic(setup, main_file, broker, typed_display):
    given = ["--broker", broker.url, *typed_display(), "--id", "lobby", "--yes"]

    done = setup(*given)

    assert done.returncode == 1
    assert re.search("Another gateway is online .* the display hall.*--base-topic", done.stderr)
    assert not main_file.exists()
    assert setup(*given, "--base-topic", "site/#").returncode == 2
    assert setup(*given, "--base-topic", "site/east").returncode == 0
    assert yaml.safe_load(main_file.read_text())["mqtt"]["base_topic"] == "site/east"
    assert setup(*given, "--base-topic", "site/east").returncode == 0
    assert setup(*given, "--base-topic", "site/west").returncode == 2


@pytest.mark.usefixtures("first_gateway")
def test_base_topic_is_asked_for_until_it_is_free(setup, main_file, broker, typed_display):
    after_the_mistake = ["", "display2mqtt", ""]
    answers = [*after_the_mistake, "", "a/+", "east", "Lobby"]

    done = setup("--broker", broker.url, "--base-topic", "#", *typed_display(), answers=answers)

    assert done.returncode == 0, done.stderr
    assert yaml.safe_load(main_file.read_text())["mqtt"]["base_topic"] == "east"


def test_offline_gateway_may_be_replaced(first_gateway, setup, broker, client, typed_display):
    first_gateway.stop()
    client.wait_offline()

    done = setup("--broker", broker.url, *typed_display(), answers=["", "Lobby"])

    assert done.returncode == 0, done.stderr
    assert "now offline" in done.stderr
    assert "Saved as lobby" in done.stdout


def test_typed_file_is_warned_only_of_another_gateway(
    first_gateway, setup, main_file, broker, typed_display
):
    main_file.write_text(f"mqtt: {{url: '{broker.url}'}}\n")
    assert "with the display hall" in setup(*typed_display(), "--yes").stderr

    main_file.write_text(first_gateway.config_path.read_text())
    done = setup(*typed_display(), "--yes")
    assert (done.returncode, done.stderr) == (0, "")


def test_a_file_in_displays_d_may_hold_only_a_group(run, tmp_path):
    folder = tmp_path / "displays.d"
    folder.mkdir()
    (folder / "all.group.yaml").write_text("groups:\n  all: {displays: [a]}\n")
    config = {"displays": {"a": {"model": "neovo-pd", "port": "./a"}}}
    done = run("check", config=config)
    assert (done.returncode, "1 group" in done.stdout, "all.group" in done.stderr) == (
        0,
        True,
        False,
    )

    taken = run("check", config=config | {"groups": {"all": {"displays": ["a"]}}}).stderr
    assert 'all.group.yaml:2: the id "all" is taken by a group' in taken


def test_a_wrong_broker_is_refused_before_the_login(setup, main_file, broker, typed_display):
    wrong = ["http://127.0.0.1", f"127.0.0.1:{free_port()}"]

    done = setup(*typed_display(), answers=[*wrong, broker.url, "", "Lobby"])

    assert done.returncode == 0, done.stderr
    assert re.findall("MQTT broker|User name", done.stdout) == [*["MQTT broker"] * 3, "User name"]
    assert len(done.stderr.splitlines()) == len(wrong)
    assert yaml.safe_load(main_file.read_text())["mqtt"] == {"url": broker.url}


def test_the_inputs_in_use_are_asked_for(setup, main_file, broker, typed_display):
    answers = ["Lobby", "HDMI 9", "hdmi1=Laptop, VGA"]

    done = setup("--broker", broker.url, *typed_display(), answers=answers)

    assert '"HDMI 9" is not an input' in done.stderr
    assert "HDMI 1, HDMI 2" in done.stdout
    assert saved(main_file)["lobby"]["inputs"] == {"hdmi1": "Laptop", "VGA": ""}
    assert setup(*typed_display(), "--id", "hall", "--inputs", "VGA;USB", "-y").returncode == 0
    assert saved(main_file)["hall"]["inputs"] == ["VGA", "USB"]


@pytest.mark.parametrize(
    ("second_name", "inputs"),
    [
        (b"DVI-D", {"RGB 1": "Computer", "Digital 1": "DVI-D"}),
        (b"Computer", ["RGB 1", "Digital 1"]),
    ],
)
def test_a_projectors_own_inputs_are_proposed(
    setup, main_file, broker, projector, second_name, inputs
):
    script = {b"%2INST ?\r": b"%2INST=11 31\r", b"%2INNM ?31\r": b"%2INNM=" + second_name + b"\r"}

    done = setup("--broker", broker.url, "--port", projector(script).port, answers=["Hall", ""])

    assert "[RGB 1" in done.stdout
    assert saved(main_file)["hall"]["inputs"] == inputs


@in_own_network
def test_displays_on_the_network_are_found_after_a_yes(setup, main_file, simulator, broker):
    plain = simulator("sony-bravia-ip@tcp://127.0.7.30:20060")
    simulator("pjlink@tcp://127.0.7.20:4352", options=["--password", "sesame"])
    listed = setup("--broker", broker.url).stdout
    [choice] = re.findall(r"(\d+) +Find displays on my network", listed)

    done = setup("--broker", broker.url, answers=[choice, "127.0.0.0/8", "127.0.7.9/24", ""])

    assert "more than 1,024" in done.stderr
    assert "254 addresses of 127.0.7.0/24" in done.stdout
    assert (done.returncode, plain.events("connect")) == (1, [])

    answers = [choice, "127.0.7.0/24", "yes", "sesame", "Hall", "", "Lobby", ""]
    assert setup("--broker", broker.url, answers=answers).returncode == 0
    assert saved(main_file)["hall"]["password"] == "sesame"
    expected = {"name": "Lobby", "model": "sony-bravia-ip", "port": plain.display.port}
    assert saved(main_file)["lobby"] == expected

    simulator("sony-bravia-ip@tcp://127.0.7.31:20060")
    since = plain.mark()
    assert setup("--port", "127.0.7.0/24", "--id", "room", "--yes").returncode == 0
    assert set(saved(main_file)) == {"hall", "lobby", "room-31"}
    assert plain.events("connect", since) == []
