"""What packaging/build-app leaves. tests/app builds and runs the image."""

import subprocess

import yaml
from harness import ROOT


def test_repository_holds_one_app_of_this_version(tmp_path, run):
    repository = tmp_path / "repository"
    subprocess.run([ROOT / "packaging/build-app", repository], check=True)

    [file] = [f for f in repository.rglob("config.*") if f.suffix in (".yaml", ".yml", ".json")]
    app = yaml.safe_load(file.read_text())
    assert file == repository / "display2mqtt/config.yaml"
    assert run("--version").stdout.split()[1] == app["version"]
    assert all(kind.endswith("?") for kind in app["schema"].values())
    words = yaml.safe_load((file.parent / "translations/en.yaml").read_text())
    assert words["configuration"].keys() == app["schema"].keys()
