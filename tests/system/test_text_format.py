"""A user's own profile for a maker that speaks text, as docs/profiles.md describes it."""

import re
import shlex
import textwrap

import pytest
import yaml
from harness import ROOT

GUIDE = (ROOT / "docs/profiles.md").read_text()
ACME = (ROOT / "tests/data/text/acme.yaml").read_text()


def blocks(heading, language):
    section = GUIDE.partition(f"## {heading}\n")[2].partition("\n## ")[0]
    return [
        textwrap.dedent(each) for each in re.findall(rf"(?s)```{language}\n(.*?) *```", section)
    ]


def test_the_guides_smallest_file_gives_a_working_display(client, gateway, simulator, workspace):
    assert blocks("Lines of text", "yaml")[0] == ACME
    (workspace.profile_dir / "acme.yaml").write_text(ACME)
    display = simulator("acme").display
    gateway({"displays": {"tv": display.config}})
    client.wait_state("tv", "power", "ON")
    assert client.set("tv", "volume", "30")["status"] == "ok"
    assert client.set("tv", "volume", "1\rPWR 0")["error"] == "invalid_value"
    assert client.set("tv", "power", "OFF")["status"] == "ok"
    assert [event.frame for event in display.events("write")] == [b"VOL 30\r", b"PWR 0\r"]
    assert display.events("reply")[0].frame == b"PWR=1\r\n"


@pytest.mark.parametrize("peer", ["manual", "simulator"])
def test_the_guides_walk_ends_at_a_working_display(run, scripted, simulator, workspace, peer):
    walk = "From a manual to a working display"
    (workspace.profile_dir / "canon.yaml").write_text("".join(blocks(walk, "yaml")))
    script = {b"GET POWER\r": b"g:POWER=ON\r", b"GET AVOL\r": b"g:AVOL=10\r"}

    def take_volume():
        display.answer(b"GET AVOL\r", b"g:AVOL=15\r")
        return b"i:OK\r"

    if peer == "manual":
        display = scripted(script | {b"AVOL=15\r": take_volume}, otherwise=b"e:0002 INVALID\r")
    else:
        display = simulator("canon").display
        display.set("volume", 10)

    outputs = []
    for line in "".join(blocks(walk, "sh")).splitlines():
        typed = line.replace("/dev/ttyUSB0", display.port)
        typed = typed.replace("--profile-dir profiles", f"--profile-dir {workspace.profile_dir}")
        done = run(*shlex.split(typed)[1:])
        assert done.returncode == 0, done.stderr
        outputs.append(done.stdout)
    assert "19200 baud, 8N2" in outputs[0]
    assert re.search(r"(?s)power\W+ON.*volume\W+10", outputs[1])
    assert (display.count(b"AVOL=15\r") if peer == "manual" else len(display.writes())) == 1


def test_a_mistake_is_named_with_its_line(run, workspace):
    path = workspace.profile_dir / "acme.yaml"
    path.write_text(ACME.replace('"$code?\\r"', "'$code?\\r'"))
    done = run("check", config={"displays": {}})
    assert done.returncode == 2
    assert f'{path}:3: "read" spells out a control character' in done.stderr


def test_a_scan_sends_text_on_a_serial_line_only_when_asked(run, simulator, workspace):
    (workspace.profile_dir / "acme.yaml").write_text(ACME)
    display = simulator("acme").display
    words = ("scan", display.port, "--baud", 9600, "--addresses", 1)
    assert '"--wire text"' in run(*words, "--timeout", "10ms").stderr
    assert display.events("read") == []
    found = yaml.safe_load(run(*words, "--wire", "text", timeout=60).stdout)["displays"]
    assert list(found.values()) == [{"model": "acme", "port": display.port}]
