"""display2mqtt setup, and the files in displays.d."""

import os
import subprocess

import pytest
import yaml
from harness import GATEWAY, ROOT, Process, free_port
from harness.accounts import password_file
from harness.certificates import Issuer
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
