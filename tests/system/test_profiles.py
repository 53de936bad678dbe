"""`display2mqtt profiles`, the public names of the settings, and the pages that list them."""

import json
import re
import shutil
import subprocess

import pytest
from harness import BUILD, EVERY_PROFILE, HDMI_PROFILES, ROOT, TEXT_PROFILES, VARIANTS

BUILT_IN = sorted([*EVERY_PROFILE, *HDMI_PROFILES, *TEXT_PROFILES, *VARIANTS])

RELATIVE = """\
id: acme-lobby
extends: neovo-pd
manufacturer: Acme
models: [AL-*]
remove: [auto_adjust]
change:
  input: {options: {HDMI: 0D, Player: 16}}
commands:
  - get: 31
    set: 30
    settings:
      backlight: {range: [0, 100]}
    examples:
      - {reply: 21 01 00 00 04 01 31 5A 4E, means: {backlight: 90}}
"""

OVERRIDE = """\
id: neovo-qx
extends: neovo-qx
change:
  volume: {range: [0, 60]}
"""


def as_json(run, *words, **keywords):
    done = run("profiles", "--json", *words, **keywords)
    assert (done.returncode, done.stderr) == (0, "")
    return json.loads(done.stdout)


def rows_of(output):
    """The cells of each line, by the first."""
    lines = [re.split(r" {2,}", line) for line in output.splitlines()]
    return {cells[0]: cells[1:] for cells in lines}


def promised_settings():
    promised = {}
    for line in (ROOT / "tests/data/public-settings.tsv").read_text().splitlines():
        if not line.startswith("#"):
            profile, name, kind, access, *values = line.split("\t")
            promised[profile, name] = (
                kind,
                access,
                sorted(values[0].split(", ") if values else []),
            )
    for variant, family in VARIANTS.items():
        inherited = {
            (variant, name): face for (id_, name), face in promised.items() if id_ == family
        }
        promised = inherited | promised
    return promised


def public_face(setting):
    is_number = setting["kind"] == "number"
    values = ["{} to {}".format(*setting["range"])] if is_number else setting.get("options", [])
    return setting["kind"], setting["access"], sorted(values)


def update_docs(*options):
    command = [ROOT / "scripts/update-docs", "--build", BUILD, *options]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_every_setting_keeps_its_public_name_kind_access_and_labels(run):
    offered = {
        (profile["id"], name): public_face(setting)
        for profile in as_json(run)
        for name, setting in profile["settings"].items()
    }
    assert offered == promised_settings()


def test_the_list_shows_each_family_and_no_base(run):
    done = run("profiles")
    rows = rows_of(done.stdout)
    assert done.returncode == 0
    assert list(rows) == ["ID", *BUILT_IN]
    assert rows["benq-rm03a"] == ["BenQ RM03A", "111", "built in", "RM6503A, RM7503A, RM8603A"]


def test_a_profile_shows_its_values_and_what_a_setting_needs(run):
    rows = rows_of(run("profiles", "neovo-qx").stdout)
    assert rows["Port"] == ["9600 baud, or TCP port 5000"]
    assert rows["input"] == ["select", "read_write", "HDMI, DisplayPort, DVI-D, VGA"]
    assert rows["temperature"] == ["sensor", "read", "0 to 100 °C"]
    assert rows["red_gain"][2] == "0 to 100 (needs color_temperature User)"
    assert rows["factory_reset"] == ["button", "write", "PRESS (needs allow_reset)"]


@pytest.mark.parametrize(
    ("label", "profile"),
    [
        ("nsd-8601q", "neovo-nsd"),
        ("PD-65Q", "neovo-pd"),
        ("QX-32", "neovo-qx"),
        ("rm7503a", "benq-rm03a"),
        ("NEX", "gpo-nex"),
    ],
)
def test_the_name_on_the_label_finds_the_profile(run, label, profile):
    assert as_json(run, label)["id"] == profile


def test_an_unknown_profile_gets_the_nearest_name(run):
    done = run("profiles", "neovo-qz")
    assert (done.returncode, done.stdout) == (2, "")
    assert "neovo-qx" in done.stderr


def test_a_missing_folder_or_configuration_is_named(run, tmp_path):
    for option in ("--profile-dir", "-c"):
        done = run("profiles", option, tmp_path / "missing")
        assert (done.returncode, done.stdout) == (2, "")
        assert str(tmp_path / "missing") in done.stderr


def test_a_file_in_profile_dir_adds_a_model(run, workspace):
    path = workspace.profile_dir / "acme.yaml"
    path.write_text(RELATIVE)
    added = as_json(run, "al-55", config={})
    assert (added["id"], added["file"]) == ("acme-lobby", str(path))
    assert added["settings"]["input"]["options"] == ["HDMI", "Player"]

    inherited = as_json(run, "neovo-pd")["settings"]
    assert set(added["settings"]) == set(inherited) - {"auto_adjust"} | {"backlight"}


def test_a_file_in_profile_dir_overrides_a_built_in_model(run, workspace):
    path = workspace.profile_dir / "quiet.yaml"
    path.write_text(OVERRIDE)
    listed = as_json(run)
    assert [profile["id"] for profile in listed] == BUILT_IN
    assert as_json(run, "QX-55")["settings"]["volume"]["range"] == [0, 60]
    assert rows_of(run("profiles").stdout)["neovo-qx"][2] == str(path)


def test_a_broken_file_is_reported_and_hides_no_other_profile(run, workspace):
    path = workspace.profile_dir / "acme.yaml"
    path.write_text(RELATIVE.replace("remove:", "remvoe:"))
    done = run("profiles")
    assert done.returncode == 2
    assert f"{path}:5: " in done.stderr
    assert list(rows_of(done.stdout)) == ["ID", *BUILT_IN]


def test_the_pages_list_the_current_settings():
    done = update_docs("--check")
    assert done.returncode == 0, done.stderr


def test_a_stale_page_is_noticed_and_then_repaired(tmp_path):
    pages = shutil.copytree(ROOT / "docs/displays", tmp_path / "displays")
    page = pages / "gpo-nex.md"
    fresh = page.read_text()
    page.write_text(fresh.replace("70 to 100", "60 to 100"))

    done = update_docs("--check", "--pages", pages)
    assert done.returncode == 1
    assert str(page) in done.stderr
    assert update_docs("--pages", pages).returncode == 0
    assert page.read_text() == fresh
