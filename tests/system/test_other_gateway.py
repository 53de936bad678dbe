"""Two gateways under one base topic."""

import pytest
from harness import wait_until

CLASH = 'another gateway on this broker uses the base topic "display2mqtt" too, with the display'


@pytest.fixture
def start(gateway, simulator, client):
    def run(display, **mqtt):
        running = gateway(
            {"mqtt": mqtt, "displays": {display: simulator("gpo-nex").display.config}}
        )
        client.wait_online(display)
        return running

    return run


def test_both_log_the_clash_once_and_keep_their_topics(start, client):
    first = start("hall", client_id="one")
    client.wait_state("hall", "volume")
    client.wait_online()
    topics = {topic for topic in client.retained() if "hall" in topic}

    second = start("lobby", client_id="two")

    first.wait_log(f"{CLASH} lobby")
    second.wait_log(f"{CLASH} hall")
    wait_until(lambda: topics <= client.retained().keys(), "the first gateway's topics")
    assert client.set("hall", "volume", 7)["status"] == "ok"

    since = client.mark()
    second.stop()
    client.wait_message("display2mqtt/bridge/availability", lambda m: m.text == "offline", since)
    client.wait_online()
    assert [running.log.count(CLASH) for running in (first, second)] == [1, 1]


def test_gateways_that_throw_each_other_off_name_each_other(start):
    first, second = start("hall"), start("lobby")

    first.wait_log(f"{CLASH} lobby")
    second.wait_log(f"{CLASH} hall")


def test_earlier_run_reload_and_junk_are_no_other_gateway(start, client):
    start("hall").stop()
    running = start("lobby")
    for number in range(3):
        since = client.mark()
        running.reload({"displays": {f"room{number}": {"model": "gpo-nex", "port": "./absent"}}})
        client.wait_message("display2mqtt/bridge/availability", lambda m: m.text == "online", since)
    for junk in ("", "[1]", '{"version": "1", "displays": 3}'):
        client.publish("display2mqtt/bridge/info", junk)

    assert client.set("room2", "nothing", 1)["status"] != "ok"
    assert "another gateway" not in running.log
