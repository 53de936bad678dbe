"""A backup says where it came from, and restore does not copy what would be wrong elsewhere."""

import json

import pytest


def direct(display):
    return ["--port", display.port, "--model", display.model, "--address", display.address]


def only(backup, *names):
    """The backup, cut down to a few settings so that restoring it is quick."""
    content = json.loads(backup)
    return json.dumps({name: content[name] for name in names})


@pytest.fixture
def wall(simulator):
    first, second = simulator("neovo-pd:1-2").displays
    for position, tile in enumerate((first, second), 1):
        tile.set("video_wall_position", position)
    first.set("video_wall_columns", 4)
    return first, second


def test_another_tile_keeps_its_position_unless_all_is_given(wall, gateway, client, run):
    first, second = wall
    running = gateway({"displays": {"first": first.config, "second": second.config}})
    config = ["-c", running.config_path]
    client.wait_online()
    backup = run("backup", "first", *config).stdout
    source = json.loads(backup)["_backup"]
    assert (source["profile"], source["display"]) == ("neovo-pd", "first")

    done = run("restore", "second", "-", *config, stdin=backup)
    assert done.returncode == 0
    assert "video_wall_position is passed over: it belongs to one unit" in done.stderr
    assert (second.get("video_wall_columns"), second.get("video_wall_position")) == ("4", "2")

    assert run("restore", "second", "-", "--all", *config, stdin=backup).stderr == ""
    assert second.get("video_wall_position") == "1"

    # Under its own id everything is restored, even if the screen has moved to another port.
    first.set("video_wall_position", 3)
    moved = json.loads(backup) | {"_backup": source | {"port": "/dev/old"}}
    assert run("restore", "first", "-", *config, stdin=json.dumps(moved)).stderr == ""
    assert first.get("video_wall_position") == "1"

    namesake = json.loads(backup) | {"_backup": source | {"base_topic": "other-building"}}
    done = run("restore", "first", "-", "--dry-run", *config, stdin=json.dumps(namesake))
    assert "video_wall_position is passed over" in done.stderr


def test_without_an_id_the_port_and_address_tell_displays_apart(wall, run):
    first, second = wall
    backup = only(run("backup", *direct(first)).stdout, "video_wall_position", "_backup")
    first.set("video_wall_position", 3)
    for tile in wall:
        assert run("restore", *direct(tile), "-", stdin=backup).returncode == 0
    assert [tile.get("video_wall_position") for tile in wall] == ["1", "2"]

    old_backup = only(backup, "video_wall_position")
    assert run("restore", *direct(second), "-", stdin=old_backup).stderr == ""
    assert second.get("video_wall_position") == "1"


def test_another_family_skips_a_number_whose_range_differs(simulator, run, workspace):
    for model in ("samsung-mdc", "lg-signage"):
        (workspace.profile_dir / f"{model}.yaml").write_text(f"extends: {model}\ngap: 0ms\n")
    samsung, lg = simulator("samsung-mdc", "lg-signage").displays
    samsung.set("sharpness", 50)
    samsung.set("contrast", 12)
    lg.set("sharpness", 7)
    lg.set("contrast", 80)
    backup = only(run("backup", *direct(samsung)).stdout, "sharpness", "contrast", "_backup")

    done = run("restore", *direct(lg), "-", "--json", stdin=backup)
    reason = "its range is 0 to 50 here, and was 0 to 100 on the display of the backup"
    assert json.loads(done.stdout) == {
        "differences": [{"setting": "contrast", "now": "80", "wanted": "12"}],
        "skipped": [{"setting": "sharpness", "wanted": "50", "reason": reason, "needs_all": True}],
        "failed": [],
        "written": 1,
        "unchanged": 0,
    }
    assert (done.returncode, lg.get("sharpness"), lg.get("contrast")) == (0, "7", "12")
    assert run("restore", *direct(lg), "-", "--all", stdin=backup).returncode == 0
    assert lg.get("sharpness") == "50"


def test_a_profile_can_say_what_belongs_to_one_unit(wall, run, workspace):
    (workspace.profile_dir / "neovo-pd.yaml").write_text(
        "extends: neovo-pd\nchange: {volume: {per_unit: true}}\n"
    )
    backup = only(run("backup", *direct(wall[0])).stdout, "volume", "_backup")
    done = run("restore", *direct(wall[1]), "-", stdin=backup)
    assert "volume is passed over: it belongs to one unit" in done.stderr


@pytest.mark.parametrize(
    ("backup", "message"),
    [
        ({"volume": 3, "_backup": "lobby"}, "does not say where the backup came from"),
        ({"volume": 3, "_backup": {}}, "does not say where the backup came from"),
        ({"_backup": {"profile": "neovo-pd"}}, "holds no settings"),
    ],
)
def test_a_damaged_backup_writes_nothing(wall, run, backup, message):
    done = run("restore", *direct(wall[0]), "-", stdin=json.dumps(backup))
    assert (done.returncode, message in done.stderr, wall[0].writes()) == (2, True, [])


def test_the_set_topic_ignores_where_a_backup_came_from(wall, gateway, client):
    gateway({"displays": {"first": wall[0].config}})
    client.wait_online("first")
    since = client.mark()
    client.publish("display2mqtt/first/set", {"_backup": {"profile": "neovo-pd"}, "volume": 3})
    result = {"setting": "volume", "value": "3", "status": "ok"}
    assert client.wait_results("first", 1, since) == [result]
