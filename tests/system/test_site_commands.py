"""The commands for a whole site: the list of displays, and restoring or checking a group."""

import csv
import json
from types import SimpleNamespace

import pytest

WANTED = json.dumps({"contrast": 12, "video_wall_columns": 3})


@pytest.fixture
def site(simulator, gateway, client, run):
    """Two PD-Q and an LG television, which has no video wall."""
    left, right, television = simulator("neovo-pd:1-2", "lg-tv").displays
    labels = {"asset": "007", "model": 'the 55" one, old'}
    displays = {
        "left": left.config | {"name": "=1+1", "labels": labels, "watts": {"on": 100}},
        "right": right.config,
        "tv": television.config,
        "watched": simulator("neovo-pd").display.config | {"read_only": True},
    }
    process = gateway(
        {"displays": displays, "groups": {"all": {"displays": ["left", "right", "tv"]}}}
    )
    for name in (None, *displays):
        client.wait_online(*filter(None, [name]))
    return SimpleNamespace(
        displays=(left, right, television),
        run=lambda *words, **options: run(*words, "-c", process.config_path, **options),
    )


def test_status_lists_what_an_inventory_needs(site, client):
    left = site.displays[0]
    for setting in ("serial_number", "operating_hours", "model", "energy", "problem"):
        client.wait_latest(f"display2mqtt/left/{setting}/state", lambda text: text != "None")
    assert client.meta("left")["labels"]["asset"] == "007"

    rows = list(csv.DictReader(site.run("status", "--csv").stdout.splitlines()))

    assert [row["id"] for row in rows] == ["left", "right", "tv", "watched"]
    assert (rows[0]["name"], rows[0]["problem"]) == ("'=1+1", "ok")
    assert (rows[0]["asset"], rows[1]["asset"]) == ("007", "")
    assert rows[0]["labels.model"] == 'the 55" one, old'
    for setting in ("model", "serial_number", "operating_hours"):
        assert rows[0][setting] == left.get(setting)

    report = json.loads(site.run("status", "--json").stdout)
    assert (report["left"]["name"], report["left"]["labels"]["asset"]) == ("=1+1", "007")
    assert report["left"]["serial_number"] == left.get("serial_number")
    assert report["left"]["operating_hours"] == int(left.get("operating_hours"))
    assert 0 <= report["left"]["energy"] < 1
    assert (report["tv"]["energy"], report["tv"]["labels"]) == (None, {})


def test_a_group_is_checked_and_restored(site):
    for display in site.displays:
        display.set("contrast", 12)
    site.displays[0].set("video_wall_columns", 3)
    site.displays[1].set("video_wall_columns", 2)

    done = site.run("restore", "all", "-", "--check", stdin=WANTED)

    assert done.returncode == 3
    assert done.stdout.splitlines()[1].split() == ["right", "video_wall_columns", "2", "3"]
    assert "2 as in the file, 1 different" in done.stdout
    assert "tv: video_wall_columns is passed over" in done.stderr
    done = site.run("restore", "all", "-", "--check", "--json", stdin=WANTED)
    differences = [each["differences"] for each in json.loads(done.stdout)["displays"].values()]
    assert differences == [[], [{"setting": "video_wall_columns", "now": "2", "wanted": "3"}], []]
    assert [display.writes() for display in site.displays] == [[], [], []]

    site.displays[2].set("contrast", 40)
    done = site.run("restore", "all", "-", stdin=WANTED)
    assert (done.returncode, site.displays[2].get("contrast")) == (0, "12")
    assert "right: 1 written, 1 already right, 0 failed" in done.stdout
    assert site.run("restore", "all", "-", "--check", stdin=WANTED).returncode == 0
    assert site.run("restore", "all", "-", "--check", stdin='{"contrst": 1}').returncode == 1


def test_a_member_that_is_offline_fails_the_group_and_stops_no_other(site, client):
    site.displays[0].fault("mains-off")
    client.publish("display2mqtt/left/power/get")
    client.wait_offline("left")

    assert site.run("restore", "all", "-", "--check", stdin=WANTED).returncode == 3
    done = site.run("restore", "all", "-", "--json", stdin=WANTED)

    assert done.returncode == 1
    assert "left is offline" in json.loads(done.stdout)["displays"]["left"]["error"]
    assert [display.get("contrast") for display in site.displays[1:]] == ["12", "12"]
    assert site.run("restore", "all", "-", "--check", stdin=WANTED).returncode == 1


def test_a_check_compares_a_read_only_display_and_only_what_can_be_read(site):
    backup = site.run("backup", "watched").stdout
    assert site.run("restore", "watched", "-", "--check", stdin=backup).returncode == 0
    assert site.run("restore", "watched", "-", "--check", stdin=WANTED).returncode == 3
