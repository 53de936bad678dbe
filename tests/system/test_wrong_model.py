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
