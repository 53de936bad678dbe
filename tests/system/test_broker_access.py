"""The access list in docs/security.md lets each user do its job, and no more."""

import re

import pytest
from harness import ROOT, wait_until
from harness.accounts import log_in, password_file

USERS = ("display2mqtt", "operator", "viewer")
[RULES] = re.findall(r"```acl\n(.*?)```", (ROOT / "docs/security.md").read_text(), re.DOTALL)


def start_broker(make_broker, tmp_path, rules):
    path = tmp_path / "acl"
    path.write_text(rules)
    path.chmod(0o600)
    passwords = password_file(tmp_path, {user: f"{user}'s secret" for user in USERS})
    return make_broker(f"{passwords}acl_file {path}\nlog_type all", anonymous=False)


@pytest.fixture
def broker(make_broker, tmp_path):
    return start_broker(make_broker, tmp_path, RULES)


@pytest.fixture
def client_of(broker, make_client):
    return lambda user: make_client(broker, prepare=log_in(user, f"{user}'s secret"))


@pytest.fixture
def start(gateway, tmp_path):
    path = tmp_path / "password"
    path.write_text("display2mqtt's secret\n")
    mqtt = {"username": "display2mqtt", "password_file": str(path), "client_id": "gateway"}
    return lambda **config: gateway({"mqtt": mqtt, "telemetry": {"interval": "1s"}} | config)


def test_the_gateway_does_its_whole_job_under_the_list(broker, client_of, start, simulator):
    lobby, hall = (display.config for display in simulator("neovo-pd", "neovo-pd").displays)
    operator = client_of("operator")
    running = start(
        displays={"lobby": lobby, "hall": hall}, groups={"all": {"displays": ["lobby", "hall"]}}
    )
    operator.wait_online("lobby")
    operator.wait_online("hall")
    assert operator.set("lobby", "volume", 31)["status"] == "ok"
    assert operator.set_json("hall", {"volume": 31})[0]["status"] == "ok"
    operator.wait_state("all", "volume", 31)
    assert operator.get("lobby", "volume") == "31"
    for leaf in ("lobby/meta", "lobby/telemetry", "lobby/event", "bridge/info", "bridge/health"):
        operator.wait_message(f"display2mqtt/{leaf}")
    discovery = operator.wait_message(
        "homeassistant/number/+/volume/config", lambda message: "_hall/" in message.topic
    )
    running.kill()
    operator.wait_offline()

    # Clearing up after a display that left is what needs the right to read.
    start(displays={"lobby": lobby})
    operator.wait_latest(discovery.topic, "")
    operator.wait_latest("display2mqtt/hall/volume/state", "")
    operator.wait_online()
    assert "Denied" not in broker.log


def test_a_list_without_the_trace_topic_costs_only_the_trace(
    make_broker, make_client, gateway, simulator, tmp_path
):
    rules = RULES.replace("topic write display2mqtt/bridge/trace\n", "")
    broker = start_broker(make_broker, tmp_path, rules)
    mqtt = {"url": broker.url, "username": "display2mqtt", "password": "display2mqtt's secret"}
    gateway({"mqtt": mqtt, "displays": {"lobby": simulator("neovo-pd").display.config}})
    operator = make_client(broker, prepare=log_in("operator", "operator's secret"))
    operator.wait_online()
    operator.wait_online("lobby")
    operator.publish("display2mqtt/bridge/trace/set", "lobby")
    assert operator.set("lobby", "volume", 31)["status"] == "ok"
    wait_until(lambda: "Denied" in broker.log)
    assert operator.set("lobby", "volume", 32)["status"] == "ok"
    assert operator.received("display2mqtt/bridge/availability")[-1].text == "online"


@pytest.mark.parametrize(
    ("user", "topic"),
    [
        ("viewer", "display2mqtt/lobby/power/set"),
        ("operator", "display2mqtt/lobby/power/state"),
        ("display2mqtt", "display2mqtt/lobby/power/set"),
        ("display2mqtt", "zigbee2mqtt/door/set"),
    ],
)
def test_a_user_cannot_publish_beyond_its_job(broker, client_of, user, topic):
    client_of(user).publish(topic, "OFF")
    denial = re.compile(rf"Denied PUBLISH .*'{topic}'")
    wait_until(lambda: denial.search(broker.log), f"the broker to deny {topic}")


def test_all_but_events_works_under_the_list_of_the_last_release(
    make_broker, make_client, gateway, simulator, tmp_path
):
    older = RULES.replace("topic write display2mqtt/+/event\n", "")
    assert older != RULES
    broker = start_broker(make_broker, tmp_path, older)
    operator = make_client(broker, prepare=log_in("operator", "operator's secret"))
    display = simulator("neovo-pd").display
    config = {
        "mqtt": {
            "url": broker.url,
            "username": "display2mqtt",
            "password": "display2mqtt's secret",
        },
        "displays": {"lobby": display.config | {"keep": {"volume": 15}}},
    }
    running = gateway(config)
    operator.wait_state("lobby", "volume", 15)
    operator.set("lobby", "volume", 40)
    operator.wait_state("lobby", "overrides", '{"volume":"40"}')
    running.stop()

    since = operator.mark()
    gateway(config)
    assert operator.wait_message("display2mqtt/lobby/overrides/state", None, since).json == {
        "volume": "40"
    }
    assert operator.received("display2mqtt/+/event") == []
