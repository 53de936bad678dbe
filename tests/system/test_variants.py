"""Models that differ from their family in a few values. The frames are worked out from SICP V2.10
and from ViewSonic's tables."""

import functools
import json
import operator

import pytest

SICP_POWER = {"05 01 00 19 1D": "06 01 01 19 02 1D"}
SICP_REFUSED = "06 01 01 00 18 1E"


def sicp_model(name):
    frame = bytes([len(name) + 5, 1, 1, 0xA1]) + name.encode()
    return {"06 01 00 A1 00 A6": frame + bytes([functools.reduce(operator.xor, frame)])}


@pytest.mark.parametrize(
    ("label", "profile"),
    [
        ("BDL4330QL", "philips-phoenix"),
        ("bdl5535ql/00", "philips-phoenix"),
        ("BDL4970EL", "philips-phoenix"),
        ("BDL4290VL", "philips-phoenix"),
        ("BDL8470EU", "philips-sicp"),
        ("CDE4600-L", "viewsonic-cde4302"),
        ("CDE4302", "viewsonic-cde4302"),
        ("CDE4320", "viewsonic-lfd"),
    ],
)
def test_the_label_picks_the_variant_or_the_family(run, label, profile):
    assert json.loads(run("profiles", "--json", label).stdout)["id"] == profile


def test_an_older_philips_has_signed_tones(scripted, run):
    tones = {
        "05 01 00 43 47": "07 01 01 43 FD 02 BB",
        "07 01 00 42 FD F8 41": "06 01 01 00 06 00",
    }
    display = scripted(SICP_POWER | tones, otherwise=SICP_REFUSED)
    direct = ["--port", display.port, "--model", "BDL4330QL"]
    assert "-3" in run("get", *direct, "treble").stdout
    assert "-8 to 8" in run("set", *direct, "bass", "50").stderr

    def obey():
        display.answer("05 01 00 43 47", "07 01 01 43 FD F8 41")
        return "06 01 01 00 06 00"

    display.answer("07 01 00 42 FD F8 41", obey)
    assert run("set", *direct, "--", "bass", "-8").returncode == 0
    assert display.count("07 01 00 42 FD F8 41") == 1


@pytest.mark.parametrize(("model", "code"), [("CDE4600-L", b"004"), ("CDE5510", b"002")])
def test_one_to_one_has_each_viewsonics_own_code(scripted, run, model, code):
    write = b"801s1" + code + b"\r"
    display = scripted({b"801gl000\r": b"801rl001\r", write: b"401+\r"}, otherwise=b"401-\r")
    done = run("set", "--port", display.port, "--model", model, "aspect_ratio", "1:1")
    assert (done.returncode, display.count(write)) == (0, 1)


@pytest.mark.parametrize(
    ("script", "profile"),
    [
        (sicp_model("BDL4330QL"), "philips-phoenix"),
        (sicp_model("75BDL3050Q"), "philips-sicp"),
        ({}, "philips-sicp"),
    ],
)
def test_scan_suggests_a_variant_only_for_its_models(scripted, run, script, profile):
    display = scripted(SICP_POWER | script, otherwise=SICP_REFUSED)
    done = run("scan", display.port, "--wire", "sicp", "--addresses", "1")
    assert done.stdout.partition("model:")[2].split()[0] == profile


@pytest.mark.parametrize(
    ("removed", "chosen"), [("teamviewer", "philips-phoenix"), ("treble", "philips-sicp")]
)
def test_a_variant_follows_an_adjusted_family_or_gives_way(run, tmp_path, removed, chosen):
    folder = tmp_path / "own"
    folder.mkdir()
    (folder / "philips-sicp.yaml").write_text(f"extends: philips-sicp\nremove: [{removed}]\n")
    done = run("profiles", "--json", "--profile-dir", folder, "BDL4330QL")
    assert (done.returncode, done.stderr) == (0, "")
    profile = json.loads(done.stdout)
    assert profile["id"] == chosen and removed not in profile["settings"]


def test_the_log_names_the_variant_of_a_display_that_has_its_family(scripted, gateway):
    display = scripted(SICP_POWER | sicp_model("BDL4330QL"), otherwise=SICP_REFUSED)
    entry = {"model": "philips-sicp", "port": display.port, "gap": "0ms"}
    gateway({"displays": {"tv": entry}}).wait_log('write "model: philips-phoenix"')
