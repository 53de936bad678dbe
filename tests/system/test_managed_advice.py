"""Whoever has only the page, as in the app, is never told to run a command."""

import os
import re
import subprocess

import pytest
from harness import ROOT, TIMEOUT
from harness.gateway import GATEWAY
from harness.web import WEB

COMMAND = re.compile(r"display2mqtt [a-z]+|sudo")
WITHOUT_OVERRIDE = ["setpriv", "--bounding-set=-dac_override,-dac_read_search"]
DISPLAY = "displays: {tv: {model: neovo-pd, port: /nonexistent, exclude: [%s]}}"

# The files, of which None is unreadable, and the cause that the message names.
MISTAKES = [
    ({"config.yaml": DISPLAY % "qqqqqqqq"}, "matches no setting"),
    ({"config.yaml": "", "profiles/own.yaml": "extends: qqqqqqqq"}, "there is no profile"),
    ({"config.yaml": "mqtt: {username: me, password_file: key}", "key": None}, "no permission"),
    ({"config.yaml": "", "displays.d": None}, "cannot be read"),
]


@pytest.mark.parametrize(("files", "cause"), MISTAKES, ids=[cause for _, cause in MISTAKES])
def test_a_mistake_in_a_file_names_a_command_only_for_a_terminal(files, cause, tmp_path, cleanup):
    folder = tmp_path / "app"
    (folder / "profiles").mkdir(parents=True)
    for name, text in files.items():
        path = folder / name
        if text is not None:
            path.write_text(text + ("\nprofile_dir: profiles\n" if name == "config.yaml" else ""))
        elif name.endswith(".d"):
            path.mkdir(mode=0)
            cleanup.callback(path.chmod, 0o700)
        else:
            path.touch(mode=0)

    def complaint(*words):
        prefix = WITHOUT_OVERRIDE if os.geteuid() == 0 else []
        command = [*prefix, *words, "-c", folder / "config.yaml"]
        done = subprocess.run(command, capture_output=True, text=True, timeout=TIMEOUT, check=False)
        assert done.returncode == 2
        assert cause in done.stderr
        return done.stderr

    assert COMMAND.search(complaint(GATEWAY, "check"))
    assert not COMMAND.search(complaint(GATEWAY, "check", "--managed"))
    assert not COMMAND.search(complaint(GATEWAY, "run", "--managed"))
    assert not COMMAND.search(complaint(WEB, "--manage"))


def test_the_result_for_an_unknown_setting_names_no_command(simulator, gateway, client):
    gateway({"displays": {"tv": simulator("neovo-pd").display.config}}, "--managed")
    client.wait_online("tv")
    message = client.set("tv", "qqqqqqqq", 1)["message"]
    assert message == 'neovo-pd has no setting "qqqqqqqq"; the documentation lists them'


def test_the_app_starts_every_program_as_managed():
    starts = re.findall(r"(?m)^display2mqtt.*", (ROOT / "packaging/app/start").read_text())
    assert starts
    assert [line for line in starts if " --manage" not in line] == []
