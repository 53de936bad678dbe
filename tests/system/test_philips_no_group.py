"""A Philips whose frames lack the group byte. The read of power and its report are from older
manuals, as quoted in github.com/gl0wa/philips-sicp-esphome-component. The rest is worked out."""

import pytest

POWER_READ, POWER_ON = "04 01 19 1C", "05 01 18 02 1E"
DONE, NOT_UNDERSTOOD, NOT_AVAILABLE = "05 01 00 06 02", "05 01 00 15 11", "05 01 00 18 1C"
READS = {POWER_READ: "05 01 19 02 1F", "04 01 45 40": "05 01 45 14 55"}
VOLUME_30 = "05 01 44 1E 5E"


@pytest.fixture
def model(workspace):
    profile = "extends: philips-sicp\nwire: sicp-no-group\ngap: 0ms\ntimeout: 10s\n"
    (workspace.profile_dir / "old-philips.yaml").write_text(profile)
    return "old-philips"


@pytest.mark.parametrize("before", ["", POWER_READ, "06 02"], ids=["plain", "echo", "tail"])
def test_it_is_read(run, scripted, model, before):
    display = scripted(READS | {POWER_READ: f"{before} {READS[POWER_READ]}"})
    done = run("get", "--port", display.port, "--model", model, "power", "volume")
    assert done.stdout.split() == ["power", "ON", "volume", "20"]


def test_it_is_written(run, scripted, model):
    display = scripted(READS | {POWER_ON: DONE, VOLUME_30: DONE}, otherwise=NOT_AVAILABLE)
    for words in (("power", "ON"), ("volume", 30)):
        assert run("set", "--port", display.port, "--model", model, *words).returncode == 0
    assert (display.count(POWER_ON), display.count(VOLUME_30)) == (1, 1)


@pytest.mark.parametrize("refusal", [NOT_UNDERSTOOD, NOT_AVAILABLE])
def test_both_refusals_fail_the_command(run, scripted, model, refusal):
    display = scripted(READS, otherwise=refusal)
    done = run("set", "--port", display.port, "--model", model, "volume", 30)
    assert done.returncode != 0 and "refused" in done.stderr


def test_the_usual_profile_names_the_way_out(run, scripted):
    display = scripted({}, otherwise=NOT_UNDERSTOOD)
    done = run("scan", display.port, "--wire", "sicp", "--addresses", "1", "--timeout", "1s")
    assert "wire: sicp-no-group" in done.stderr


def test_scan_finds_it_once_it_has_a_profile(run, scripted, model):
    display = scripted(READS, otherwise=NOT_UNDERSTOOD)
    done = run("scan", display.port, "--wire", "sicp-no-group", "--addresses", "1")
    assert done.returncode == 0 and f"model: {model}" in done.stdout
