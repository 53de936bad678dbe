"""display2mqtt setup, and the files in displays.d."""

import subprocess

import pytest
import yaml
from harness import GATEWAY, ROOT, Process, free_port
from harness.accounts import password_file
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
            timeout=120,
            check=False,
        )
        assert_no_sanitizer_report(done.stderr)
        return done

    return run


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
    answers = [broker.url, "ann", "wrong", "", "ann", password.strip(), "Bridge", "Front: desk"]

    done = setup("--port", port, "--model", "PD-65Q", "--address", 1, answers=answers)

    assert done.returncode == 0, done.stderr
    assert "reserved" in done.stderr
    assert yaml.safe_load(main_file.read_text())["mqtt"]["password"] == password.strip()
    assert main_file.stat().st_mode & 0o077 == 0
    saved = yaml.safe_load((main_file.parent / "displays.d/front-desk.yaml").read_text())
    assert saved["displays"]["front-desk"]["name"] == "Front: desk"


def test_typed_file_is_kept_and_clashes_write_nothing(setup, main_file, simulator, broker):
    port = simulator("neovo-pd:1-2").display.config["port"]
    typed = f"mqtt: {{url: '{broker.url}'}} # mine\n"
    main_file.write_text(typed)

    def add(name, address, *words):
        given = ["--port", port, "--model", "neovo-pd", "--address", address, "--id", name]
        return setup(*given, *words, "--yes")

    assert add("one", 1).returncode == 0
    assert "is taken" in add("ONE", 2).stderr
    assert "one.yaml, line 2) both have address 1" in add("two", 1).stderr
    assert add("../two", 2).returncode == 1
    assert add("two", 2, "--broker", f"mqtt://127.0.0.1:{free_port()}").returncode == 2
    assert main_file.read_text() == typed
    assert [file.name for file in (main_file.parent / "displays.d").iterdir()] == ["one.yaml"]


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
