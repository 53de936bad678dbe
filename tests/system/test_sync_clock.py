"""`sync_clock: true` with the real host clock code. The unit tests cover days of it."""

from datetime import UTC, datetime, timedelta

import pytest
from harness import wait_until
from harness.clock import DAY, Clock


@pytest.mark.parametrize("model", ["neovo-qx", "benq-rm03a"])
def test_the_display_gets_the_local_time_of_a_synchronised_host(
    model, simulator, gateway, client, tmp_path
):
    display = simulator(model).display
    clock = Clock(tmp_path)
    clock.shift(400 * DAY)
    clock.synchronise()
    config = {"displays": {"lobby": display.config | {"sync_clock": True}}}
    gateway(config, env=clock.env | {"TZ": "TEST-5:30"})
    expected = datetime.now(UTC).replace(tzinfo=None) + timedelta(days=400, hours=5, minutes=30)

    def is_set():
        return abs(datetime.fromisoformat(display.get("clock")) - expected) < timedelta(minutes=2)

    wait_until(is_set, "the display's clock to be set")
    assert client.results("lobby") == []


def test_a_host_that_is_not_synchronised_leaves_the_display_alone(
    simulator, gateway, client, tmp_path
):
    display = simulator("neovo-qx").display
    config = {"displays": {"lobby": display.config | {"sync_clock": True}}}
    unset = Clock(tmp_path).env
    running = gateway(config, env=unset)
    client.wait_state("lobby", "clock")
    running.reload(config)
    running.wait_log("reloaded")
    assert client.get("lobby", "power") == "ON"
    assert display.writes() == []
    assert running.log.count("trust_clock") == 1

    running.stop()
    gateway(config | {"trust_clock": True}, env=unset)
    assert "clock" in wait_until(display.writes, "the clock to be set")[0]
