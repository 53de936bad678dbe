"""`raw`: a frame that no profile has. The Samsung frames are worked out from its manual."""

import json

import pytest

VOLUME_20 = "AA 12 00 01 14 27"
ACKNOWLEDGED = "AA FF 00 03 41 12 14 69"
UNKNOWN_CODE = "AA EE 00 00 EE"


@pytest.fixture
def start(simulator, gateway, client):
    def begin(model="samsung-mdc", **more):
        display = simulator(model).display
        entry = display.config | {"allow_raw": True, "timeout": "200ms"} | more
        config = {"displays": {"tv": entry}, "groups": {"all": {"displays": ["tv"]}}}
        gateway(config | {"poll": {"status": "1h"}})
        client.wait_state("tv", "power", "ON")
        return display, config

    return begin


def sent(display, frame):
    return [event.frame for event in display.simulator.events("request")].count(
        bytes.fromhex(frame)
    )


def test_a_frame_is_sent_once_and_the_status_follows(start, client):
    display, _ = start()
    assert client.set("tv", "volume", 5)["status"] == "ok"
    client.get("tv", "volume")
    result = client.set("tv", "raw", VOLUME_20)
    assert result == {"setting": "raw", "value": VOLUME_20, "status": "ok", "reply": ACKNOWLEDGED}
    client.wait_state("tv", "volume", "20")
    assert sent(display, VOLUME_20) == 1
    assert "raw" not in client.meta("tv")["settings"]


def test_a_refusal_has_the_reply_and_silence_is_a_timeout(start, client):
    display, _ = start()
    result = client.set("tv", "raw", UNKNOWN_CODE)
    assert (result["error"], result["reply"][:17]) == ("refused", "AA FF 00 03 4E EE")
    display.fault("lose", "volume")
    assert client.set("tv", "raw", VOLUME_20)["error"] == "timeout"
    assert (sent(display, UNKNOWN_CODE), sent(display, VOLUME_20)) == (1, 1)


def test_only_one_valid_frame_to_its_own_address_is_taken(start, client):
    display, _ = start()
    for frame, cause in {
        "AA 12 00 01 14 28": "checksum",
        "AA 12 00 01 14": "whole frame",
        "AA 12 01 01 14 28": "address 1",
        "AA 12 FE 01 14 25": "address 254",
        f"{VOLUME_20} {VOLUME_20}": "one frame at a time",
        f"00 {VOLUME_20}": "not a request",
        ACKNOWLEDGED: "not a request",
        "loud": "not a byte",
        "A": "not a byte",
        "00*999": "more than",
    }.items():
        result = client.set("tv", "raw", frame)
        assert (result["error"], cause in result["message"]) == ("invalid_value", True), frame
    assert display.writes() == []


@pytest.mark.parametrize(
    ("more", "target", "error"),
    [
        ({"allow_raw": False}, "tv", "unknown_setting"),
        ({"read_only": True}, "tv", "read_only"),
        ({}, "all", "unknown_setting"),
    ],
)
def test_it_needs_its_key_and_one_display(start, client, more, target, error):
    display, _ = start(**more)
    since = client.send(target, "raw", VOLUME_20)
    assert client.wait_result("tv", since)["error"] == error
    assert display.writes() == []


def test_it_keeps_its_place_among_commands_and_waits_for_a_boot(start, client):
    display, _ = start()
    assert client.set("tv", "power", "OFF")["status"] == "ok"
    display.fault("boot", "1s")
    since = display.mark()
    results = client.set_json("tv", {"power": "ON", "raw": VOLUME_20, "volume": 7})
    assert [each["status"] for each in results] == ["ok"] * 3
    assert [each.get("volume") for each in display.writes(since)] == [None, "20", "7"]


def test_it_fails_when_the_display_is_gone(start, client):
    display, _ = start()
    display.fault("mains-off")
    assert client.set("tv", "raw", VOLUME_20)["error"] == "timeout"
    assert client.set("tv", "raw", VOLUME_20)["error"] == "offline"
    assert sent(display, VOLUME_20) == 1


@pytest.mark.parametrize(
    ("model", "frame", "reply"),
    [
        ("neovo-pd", "A6 01 00 00 00 03 01 19 BC", "21 01 00 00 04 01 19 02 3E"),
        ("philips-sicp", "05 01 00 19 1D", "06 01 01 19 02 1D"),
        ("lg-signage", "(ka 01 ff) 0D", b"a 01 OK01x".hex(" ").upper()),
        ("nec-multisync", "01 (0A0A06) 02 (01D6) 03 74 0D", "01 30 30 41 42"),
        ("pjlink", "(%1POWR ?) 0D", b"%1POWR=1\r".hex(" ").upper()),
        ("sony-bravia-serial", "83 00 00 FF FF 81", "70 00 02 01 73"),
        ("epson-escvp", "(PWR?) 0D", "(PWR=01) 0D"),
    ],
)
def test_set_reads_power_with_it_on_a_port(simulator, run, model, frame, reply):
    port = simulator(model).display.port
    done = run("set", "--port", port, "--model", model, "--json", "raw", frame)
    assert done.returncode == 0
    assert json.loads(done.stdout)["reply"].startswith(reply)


def test_set_prints_the_reply_that_came_through_the_gateway(start, run):
    _, config = start()
    done = run("set", "tv", "raw", VOLUME_20, config=config)
    assert done.stdout.splitlines()[-1] == f"tv: reply {ACKNOWLEDGED}"


@pytest.mark.parametrize(
    ("model", "frame"),
    [
        ("epson-escvp", "(PWR?) 0D (PWR OFF) 0D"),
        ("epson-escvp", "(VOL 3) 00 (PWR OFF) 0D"),
        ("benq-projector", "0D (*vol=5#*pow=off#) 0D"),
        ("optoma", "(~0081 5~0100 0) 0D"),
        ("panasonic-display", "02 (AVL:005) 02 (POF) 03"),
    ],
)
def test_a_line_of_text_cannot_carry_a_second_command(simulator, run, model, frame):
    display = simulator(model).display
    done = run("set", "--port", display.port, "--model", model, "raw", frame)
    assert (done.returncode, "one frame at a time" in done.stderr) == (2, True)
    assert display.writes() == []
