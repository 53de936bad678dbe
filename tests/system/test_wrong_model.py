"""A display that is configured as one family, and says that it is of another."""

import pytest


@pytest.fixture
def misnamed(simulator, gateway):
    """An NSD that calls itself a QX, configured as `model`."""

    def start(model):
        display = simulator("neovo-nsd").display
        display.set("model", "QX-55")
        running = gateway({"displays": {"lobby": display.config | {"model": model}}})
        running.wait_log('lobby: .*"QX-55".*write "model: neovo-qx"')
        return display, running

    return start


def test_writes_are_refused_until_the_configuration_is_corrected(misnamed, client):
    display, running = misnamed("neovo-nsd")
    client.wait_online("lobby")
    result = client.set("lobby", "volume", 31)
    assert result["error"] == "refused"
    assert "neovo-qx" in result["message"]
    assert display.writes() == []

    since = client.mark()
    running.reload({"displays": {"lobby": display.config | {"model": "neovo-qx"}}})
    client.wait_message("display2mqtt/lobby/meta", lambda m: "neovo-qx" in m.text, since)
    assert "conflict" not in client.set("lobby", "volume", 31).get("message", "")


def test_a_profile_of_the_user_is_never_refused(misnamed, client, workspace):
    (workspace.profile_dir / "mine.yaml").write_text("extends: neovo-nsd\n")
    misnamed("mine")
    client.wait_online("lobby")
    assert client.set("lobby", "volume", 31)["status"] == "ok"


def one_off(display, model):
    return ("set", "--port", display.port, "--model", model)


@pytest.mark.parametrize(
    ("real", "configured"),
    [
        ("benq-rm03a", "viewsonic-lfd"),
        ("viewsonic-lfd", "benq-rm03a"),
        ("neovo-nsd", "neovo-qx"),
        ("neovo-qx", "neovo-nsd"),
        ("iiyama-lh", "neovo-qx"),
    ],
)
def test_the_very_first_write_is_refused(simulator, run, real, configured):
    display = simulator(real).display
    done = run(*one_off(display, configured), "volume", 31)
    assert done.returncode == 1
    assert f'refused until you write "model: {real}"' in done.stderr
    assert display.writes() == []


def test_a_relative_whose_codes_agree_only_draws_a_warning(simulator, run):
    display = simulator("iiyama-lh").display
    done = run(*one_off(display, "neovo-nsd"), "volume", 31)
    assert (done.returncode, display.get("volume")) == (0, "31")
    assert 'write "model: iiyama-lh"' in done.stderr


def test_a_model_that_no_profile_lists_is_written_to(simulator, run):
    display = simulator("benq-rm03a").display
    display.set("model", "RP6502")
    assert run(*one_off(display, "benq-rm03a"), "volume", 31).returncode == 0
    assert display.get("volume") == "31"


def test_the_log_names_the_profile_of_a_display_that_has_another_model_read(simulator, gateway):
    display = simulator("benq-rm03a").display
    running = gateway({"displays": {"lobby": display.config | {"model": "viewsonic-lfd"}}})
    running.wait_log('lobby: .*"RM7503A".*write "model: benq-rm03a"')
