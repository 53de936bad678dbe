"""Unlucky displays: one that takes over another's address, one that is busy, one that hangs up."""

import pytest
from harness import wait_until

ADJUSTED = "id: {0}\nextends: {0}\nboot_time: 45s\n"


@pytest.fixture
def viewsonic(simulator, gateway, client):
    """Starts a gateway for a ViewSonic. Returns a function that swaps the display for another."""

    def start():
        played = [simulator("viewsonic-lfd@tcp")]
        display = played[0].display
        gateway({"displays": {"tv": display.config}})
        client.wait_state("tv", "saturation")

        def replace(model, **keywords):
            played[-1].stop()
            played.append(simulator(f"{model}@{display.port}", **keywords))
            played[-1].display.wait_reads("power", since=0, timeout=30)
            return played[-1].display

        return replace

    return start


@pytest.mark.parametrize("adjusted", [None, "benq-rm03a", "viewsonic-lfd"])
def test_no_write_reaches_a_benq_that_took_over_the_address(viewsonic, client, workspace, adjusted):
    if adjusted:
        (workspace.profile_dir / "mine.yaml").write_text(ADJUSTED.format(adjusted))
    benq = viewsonic()("benq-rm03a")
    result = client.set("tv", "saturation", 40, timeout=60)
    assert result["error"] == "refused"
    assert "benq-rm03a" in result["message"]
    assert benq.writes() == []


def test_an_extension_of_one_family_does_not_hide_its_relative_from_scan(simulator, run, workspace):
    (workspace.profile_dir / "mine.yaml").write_text("extends: lg-signage\n")
    done = run("scan", simulator("lg-tv@tcp").display.port, "--wire", "lg")
    assert "model: lg-tv" in done.stdout


def test_the_picture_mute_is_read_again_after_a_restart(simulator, gateway, client):
    display = simulator("samsung-mdc", faults="boot=1s").display
    gateway({"displays": {"tv": display.config | {"timeout": "200ms"}}})
    client.wait_online("tv")
    assert client.set("tv", "picture_mute", "ON")["status"] == "ok"
    assert client.set("tv", "reboot", "PRESS")["status"] == "ok"
    client.wait_state("tv", "picture_mute", "OFF")


def test_off_is_an_error_while_the_password_is_rejected(simulator, gateway, client):
    played = simulator("pjlink")
    port = played.display.port
    played.display.set("power", "OFF")
    gateway({"displays": {"tv": played.display.config}, "poll": {"status": "300ms"}})
    client.wait_state("tv", "power", "OFF")
    played.stop()
    simulator(f"pjlink@{port}", options=("--password", "secret"))
    client.wait_state("tv", "power", "None")
    result = client.set("tv", "power", "OFF")
    assert result["status"] == "error"
    assert "password" in result["message"]


@pytest.mark.parametrize("model", ["pjlink", "neovo-pd@tcp"])
def test_a_display_that_hangs_up_after_each_reply_gets_every_write(
    simulator, gateway, client, model
):
    display = simulator(model, faults="hang-up").display
    gateway({"displays": {"tv": display.config}})
    client.wait_state("tv", "input")
    setting, values = ("mute", ("ON", "OFF")) if model == "pjlink" else ("volume", ("11", "12"))
    for value in values:
        assert client.set("tv", setting, value)["status"] == "ok"
        assert display.get(setting) == value


def test_a_one_off_press_reaches_a_projector_that_hangs_up(simulator, run):
    display = simulator("pjlink", faults="hang-up").display
    done = run("set", "--port", display.port, "--model", "pjlink", "volume_up", "PRESS")
    assert done.returncode == 0
    assert len(display.writes()) == 1


def test_a_scene_is_delivered_to_a_projector_that_is_busy_after_each_step(
    simulator, gateway, client
):
    display = simulator("pjlink").display
    display.set("power", "OFF")
    display.fault("busy", "5500ms")
    gateway({"displays": {"tv": display.config}})
    client.wait_state("tv", "power", "OFF")
    scene = {"power": "ON", "input": "Digital 2", "mute": "ON"}
    assert [each["status"] for each in client.set_json("tv", scene, timeout=40)] == ["ok"] * 3
    assert client.state("tv", "input") == "Digital 2"


def test_a_samsung_that_answers_only_its_read_of_power_is_off(simulator, gateway, client):
    display = simulator("samsung-mdc", faults="power-read-standby").display
    display.set("power", "OFF")
    gateway({"displays": {"tv": display.config}})
    client.wait_state("tv", "power", "OFF")
    assert client.states("tv", "power") == ["OFF"]


def test_two_displays_with_one_address_are_named_in_the_log(simulator, gateway, client):
    display = simulator("lg-signage", faults="twin", pacing=True).display
    display.set("backlight", 11)
    display.set("contrast", 77)
    running = gateway({"displays": {"tv": display.config | {"gap": "0ms"}}})
    running.wait_log("two displays seem to have address 1")
    wait_until(lambda: client.states("tv", "contrast"), "the contrast", 40)
    assert client.states("tv", "contrast") == ["77"]


def test_report_finishes_on_a_display_that_is_silent_to_most_reads(simulator, gateway, client, run):
    display = simulator("lg-tv", faults="only-status").display
    config = {"displays": {"tv": display.config | {"timeout": "30ms", "gap": "0ms"}}}
    gateway(config)
    client.wait_online("tv")
    done = run("report", "tv", config=config, timeout=60)
    assert done.returncode == 0
    assert "no answer" in done.stdout


def test_a_member_without_the_input_does_not_get_what_was_meant_for_it(simulator, gateway, client):
    lacking, having = simulator("lg-tv", "samsung-mdc").displays
    displays = {"a": lacking.config, "b": having.config}
    gateway({"displays": displays, "groups": {"all": {"displays": ["a", "b"]}}})
    client.wait_online("a")
    client.wait_online("b")
    since = client.mark()
    client.publish("display2mqtt/all/set", '{"input": "DisplayPort 1", "backlight": 10}')
    assert [each["error"] for each in client.wait_results("a", 2, since)] == [
        "invalid_value",
        "refused",
    ]
    assert [each["status"] for each in client.wait_results("b", 2, since)] == ["ok", "ok"]
    assert lacking.writes() == []


def test_a_wrong_input_spoils_no_later_message(simulator, gateway, client):
    gateway({"displays": {"tv": simulator("samsung-mdc").display.config}})
    client.wait_online("tv")
    assert client.set("tv", "input", "Nowhere")["error"] == "invalid_value"
    results = client.set_json("tv", {"problem": "ok", "backlight": 10})
    assert [each.get("error") for each in results] == ["read_only", None]


def test_a_clamped_volume_does_not_blame_the_cable(scripted, run):
    # The display reports its status, and answers a volume of 100 with 60.
    display = scripted(
        {
            "AA 00 01 00 01": "AA FF 01 09 41 00 01 3C 00 21 10 00 00 B8",
            "AA 12 01 01 64 78": "AA FF 01 03 41 12 3C 92",
        }
    )
    words = ("--port", display.port, "--model", "samsung-mdc", "--address", "1")
    done = run("set", *words, "volume", "100", timeout=40)
    assert done.returncode == 1
    assert "another value" in done.stderr
    assert "cable" not in done.stderr
