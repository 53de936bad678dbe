"""What packaging/build-app leaves. tests/app builds and runs the image."""

import subprocess

import yaml
from harness import ROOT

# The Supervisor drops a key that it does not know, without a word.
SUPERVISOR_KEYS = {
    *(
        "name",
        "version",
        "slug",
        "description",
        "devices",
        "arch",
        "stage",
        "startup",
        "uart",
        "services",
    ),
    *("map", "options", "schema", "ingress", "ingress_port", "panel_icon", "panel_title"),
}


def test_repository_holds_one_app_of_this_version(tmp_path, run):
    repository = tmp_path / "repository"
    subprocess.run([ROOT / "packaging/build-app", repository], check=True)

    [file] = [f for f in repository.rglob("config.*") if f.suffix in (".yaml", ".yml", ".json")]
    app = yaml.safe_load(file.read_text())
    assert file == repository / "display2mqtt/config.yaml"
    assert run("--version").stdout.split()[1] == app["version"]
    assert app.keys() <= SUPERVISOR_KEYS
    assert all(kind.endswith("?") for kind in app["schema"].values())
    words = yaml.safe_load((file.parent / "translations/en.yaml").read_text())
    assert words["configuration"].keys() == app["schema"].keys()


def test_sources_hold_every_folder_that_the_build_enters(tmp_path):
    subprocess.run([ROOT / "packaging/build-app", tmp_path], check=True)

    built = {path.parent.name for path in ROOT.glob("*/CMakeLists.txt")}
    copied = {path.parent.name for path in tmp_path.glob("display2mqtt/source/*/CMakeLists.txt")}
    assert "gateway" in built
    assert copied == built


def test_folder_of_the_same_name_is_not_replaced(tmp_path):
    kept = tmp_path / "display2mqtt/notes"
    kept.parent.mkdir()
    kept.touch()

    assert subprocess.run([ROOT / "packaging/build-app", tmp_path], check=False).returncode == 2
    assert kept.exists()
