"""Each of the simulator's faults, end to end: the gateway publishes nothing that is untrue."""

import pytest
from harness import OWN_SETTINGS, wait_until

WIRE_FORMATS = ("neovo-qx", "benq-rm03a", "gpo-nex")
UNKNOWN = "None"


def start(client, gateway, displays, **options):
    """Run a gateway that polls these displays fast, under their own ids."""
    entries = {display.id: display.config | {"timeout": "150ms"} | options for display in displays}
    running = gateway({"poll": {"status": "100ms", "sensors": "100ms"}, "displays": entries})
    for display in displays:
        client.wait_online(display.id)
    return running


def set_until_ok(client, display, setting, value):
    """A fault, or a busy machine, may use up the tries of one command."""
    wait_until(lambda: client.set(display.id, setting, value)["status"] == "ok", f"{setting} set")


def assert_only_true_states(client, display, **earlier):
    """Every state was unknown, the display's present value, or its value in `earlier`."""
    for message in client.received(f"display2mqtt/{display.id}/+/state"):
        setting = message.topic.split("/")[2]
        if message.text != UNKNOWN and not setting.startswith(("clock", *OWN_SETTINGS)):
            assert message.text in (display.get(setting), earlier.get(setting)), setting


def vary_slots(display):
    """Replies for schedule slots look alike, so only different values show a mix-up."""
    for slot in range(1, 8):
        display.set(f"schedule_{slot}_start", f"0{slot}:00")


@pytest.mark.parametrize(
    "faults",
    [
        "noise",
        "false-header=20%",
        "split",
        "join",
        "echo",
        "neighbour",
        "early-ack",
        "unasked",
        "late=350ms:5%",
        "lose=10%",
        "flood",
    ],
)
def test_a_disturbed_line_gives_only_true_values(client, simulator, gateway, faults):
    displays = simulator(*WIRE_FORMATS, faults=faults).displays
    for display in displays:
        display.set("volume", 44)
    start(client, gateway, displays)
    for display in displays:
        client.wait_state(display.id, "volume", 44)
        client.wait_state(display.id, "backlight")
        set_until_ok(client, display, "volume", 45)
        client.wait_state(display.id, "volume", 45)
        assert_only_true_states(client, display, volume="44")


@pytest.mark.parametrize("fault", ["corrupt", "cut"])
def test_a_checksum_keeps_damaged_replies_out(client, simulator, gateway, fault):
    display = simulator("neovo-pd", faults=f"{fault}=15%").display
    vary_slots(display)
    start(client, gateway, [display])
    client.wait_state(display.id, "schedule_7_start", "07:00:00")
    assert_only_true_states(client, display)


def test_a_late_reply_does_not_land_on_the_next_slot(client, simulator, gateway):
    display = simulator("neovo-nsd", faults="late=350ms:1x:schedule_2_start").display
    vary_slots(display)
    start(client, gateway, [display])
    for slot in range(1, 8):
        client.wait_state(display.id, f"schedule_{slot}_start", f"0{slot}:00:00")
    assert_only_true_states(client, display)


def test_an_ignored_write_ends_on_the_truth(client, simulator, gateway):
    displays = simulator(*WIRE_FORMATS, faults="ignore").displays
    start(client, gateway, displays, timeout="10s")
    for display in displays:
        before = client.wait_state(display.id, "volume")
        assert client.set(display.id, "volume", 3)["status"] == "ok"
        client.wait_messages(f"display2mqtt/{display.id}/volume/state", 1, lambda m: m.text == "3")
        client.wait_state(display.id, "volume", before)


@pytest.mark.parametrize("fault", ["refuse", "foreign"])
def test_a_value_that_cannot_be_read_is_unknown_until_it_can(client, simulator, gateway, fault):
    displays = simulator(*WIRE_FORMATS).displays
    start(client, gateway, displays, timeout="10s")
    for display in displays:
        before = client.wait_state(display.id, "volume")
        display.fault(fault, "volume")
        client.wait_state(display.id, "volume", UNKNOWN)
        display.fault("none")
        client.wait_state(display.id, "volume", before)
        assert client.states(display.id, "volume")[-3:] == [before, UNKNOWN, before]


def test_a_refused_write_is_reported_and_changes_no_state(client, simulator, gateway):
    displays = simulator(*WIRE_FORMATS, faults="refuse=volume").displays
    start(client, gateway, displays, timeout="10s")
    for display in displays:
        assert client.set(display.id, "volume", 3)["error"] == "refused"
        assert "3" not in client.states(display.id, "volume")


def test_dirty_text_is_cleaned(client, simulator, gateway):
    displays = simulator("neovo-pd", "benq-rm03a", faults="dirty-text").displays
    for display in displays:
        display.set("model", "AbcDEF")
    start(client, gateway, displays)
    for display in displays:
        model = client.wait_state(display.id, "model")
        assert model.isprintable() and model.startswith("A") and model.endswith("DEF")
        assert model != "AbcDEF"


def test_a_short_reply_gives_what_it_holds_and_is_written_back_as_short(client, simulator, gateway):
    display = simulator("neovo-pd", faults="short").display
    start(client, gateway, [display], timeout="10s")
    client.wait_state(display.id, "hue", display.get("hue"))
    assert client.get(display.id, "gamma") == UNKNOWN
    assert client.set(display.id, "contrast", 9)["status"] == "ok"
    assert list(display.writes()[0]) == ["brightness", "saturation", "contrast", "sharpness", "hue"]


def test_a_display_that_is_silent_in_standby_is_switched_on_again(client, simulator, gateway):
    display = simulator("neovo-pd", faults="silent-standby,boot=700ms").display
    start(client, gateway, [display])
    client.wait_state(display.id, "power", "ON")
    set_until_ok(client, display, "power", "OFF")
    client.wait_offline(display.id)
    assert client.state(display.id, "power") == "OFF"

    since = client.send(display.id, "power", "ON")
    client.send(display.id, "volume", 12)
    assert [result["status"] for result in client.wait_results(display.id, 2, since)] == ["ok"] * 2
    assert (display.get("power"), display.get("volume")) == ("ON", "12")


def test_wake_on_lan_opens_a_closed_port(client, simulator, gateway):
    display = simulator("benq-rm03a@tcp", wake=True, faults="deep-standby,boot=300ms").display
    display.set("power", "OFF")
    gateway({"displays": {display.id: display.config | {"timeout": "300ms"}}})
    client.wait_online()
    assert client.set(display.id, "power", "ON")["status"] == "ok"
    client.wait_state(display.id, "power", "ON")
    assert display.events("wake")


@pytest.mark.parametrize(
    ("port", "fault"), [("", "mains-off"), ("", "unplugged"), ("@tcp", "mains-off")]
)
def test_a_display_that_was_away_is_read_afresh(client, simulator, gateway, port, fault):
    display = simulator(f"gpo-nex{port}").display
    start(client, gateway, [display])
    client.wait_state(display.id, "power", "ON")
    display.fault(fault)
    client.wait_offline(display.id)
    client.wait_state(display.id, "power", UNKNOWN)
    display.set("backlight", 17)
    display.fault(fault, "off")
    client.wait_online(display.id)
    client.wait_state(display.id, "backlight", 17)


def test_a_link_that_is_dropped_when_idle_stays_online(client, simulator, gateway):
    display = simulator("neovo-pd@tcp", faults="idle-drop=300ms").display
    gateway({"displays": {display.id: display.config}})
    client.wait_online(display.id)
    since = client.mark()
    wait_until(lambda: display.line.events("disconnect"), "the drop")
    assert client.set(display.id, "volume", 5)["status"] == "ok"
    availability = client.received(f"display2mqtt/{display.id}/availability", since)
    assert "offline" not in [message.text for message in availability]


def test_a_half_open_link_is_replaced(client, simulator, gateway):
    display = simulator("neovo-pd@tcp").display
    start(client, gateway, [display])
    display.fault("half-open")
    display.set("volume", 6)
    client.wait_state(display.id, "volume", 6)
    assert len(display.line.events("connect")) > 1
