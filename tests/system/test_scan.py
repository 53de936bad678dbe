"""display2mqtt scan. A search that must find something keeps a long time-out, so that a loaded
machine cannot hide a display, and is narrowed by options instead."""

import json
import os
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
import yaml
from harness import EVERY_PROFILE, PROFILES, ROOT, free_port
from harness.ser2net import Ser2net
from harness.shims import Adapters

PATIENT = ("--timeout", "20s")
HASTY = ("--timeout", "1ms")

# From AG Neovo's manuals.
READ_POWER = "A6 01 00 00 00 03 01 19 BC"
POWER_ON = "21 01 00 00 04 01 19 02 3E"
READ_MODEL = "A6 01 00 00 00 04 01 A1 00 03"
READ_PLATFORM = "A6 01 00 00 00 04 01 A2 01 01"
REFUSAL = "21 01 00 00 04 01 00 03 26"


def report(code, text):
    frame = bytes([0x21, 1, 0, 0, len(text) + 3, 1, code]) + text
    checksum = 0
    for byte in frame:
        checksum ^= byte
    return frame + bytes([checksum])


def found(done):
    return list((yaml.safe_load(done.stdout)["displays"] or {}).values())


@pytest.fixture
def scan_one(run):
    """Looks at address 1 only, in one wire format."""
    return lambda port, *words, wire="a6", **options: run(
        "scan", port, "--wire", wire, "--addresses", 1, *PATIENT, *words, **options
    )


@pytest.mark.parametrize("transport", ["pty", "rfc2217", "tcp"])
def test_each_family_is_named_in_a_configuration_that_check_accepts(
    simulator, run, cleanup, tmp_path, transport
):
    """No format is given, so each display first hears other makers' probes. That takes some
    time-outs, and so the scans run side by side."""
    profiles = [each for each in EVERY_PROFILE if transport == "tcp" or each != "pjlink"]
    lines = [each + (":1" if each in PROFILES else "") for each in profiles]
    if transport == "tcp":
        displays = simulator(*(f"{line}@tcp" for line in lines)).displays
    else:
        displays = simulator(*lines, faults="strict-baud").displays
    ports = [display.port for display in displays]
    if transport == "rfc2217":
        servers = [Ser2net(tmp_path, port, "rfc2217", baud=2400) for port in ports]
        for server in servers:
            cleanup.callback(server.kill)
        ports = [server.url("rfc2217") for server in servers]

    def scan(port):
        return run("scan", port, "--addresses", 1, "--timeout", "1s", timeout=90)

    with ThreadPoolExecutor(len(ports)) as pool:
        scans = list(pool.map(scan, ports))
    for profile, port, done in zip(profiles, ports, scans, strict=True):
        address = {"address": 1} if profile in PROFILES else {}
        assert done.returncode == 0, done.stderr
        assert found(done) == [{"model": profile, "port": port} | address], done.stderr
        assert run("check", config=done.stdout).returncode == 0
    assert [display.id for display in displays if display.writes()] == []


def test_format_and_addresses_are_found_with_nothing_but_the_probes(simulator, run):
    line = simulator("neovo-qx:1+neovo-pd:3+neovo-nsd:4").lines[0]
    done = run("scan", line.port, "--addresses", "1,3-4", "--timeout", "1s")
    assert [(entry["address"], entry["model"]) for entry in found(done)] == [
        (1, "neovo-qx"),
        (3, "neovo-pd"),
        (4, "neovo-nsd"),
    ]
    assert {event.frame[7] for event in line.events("request")} == {0x19, 0xA1, 0xA2}


def test_an_unusual_baud_rate_is_found_and_written_down(simulator, run):
    display = simulator("gpo-nex:2", faults="strict-baud", options=["--baud", 115200]).display
    done = run("scan", display.port, "--wire", "nex", "--addresses", "2", "--timeout", "1s")
    assert found(done) == [{"model": "gpo-nex", "port": display.port, "address": 2, "baud": 115200}]


def test_by_default_addresses_1_to_9_are_tried(scripted, run):
    requests = [f"\x0f{address:03}PWSR0000\r".encode() for address in range(1, 11)]
    display = scripted(dict.fromkeys(requests), "tcp")
    run("scan", display.port, "--wire", "nex", *HASTY)
    display.wait_request(requests[8])
    assert set(display.requests) == set(requests[:9])


def test_by_default_each_format_is_tried_at_its_own_rate_and_then_at_each_common_one(scripted, run):
    done = run("scan", scripted({}).port, "--addresses", 1, "--trace", *HASTY)
    tried = re.findall(r"the (\S+) format on \S+ at (\d+) baud", done.stderr)
    rates = {"9600", "19200", "38400", "57600", "115200"}
    for wires in (["a6"], ["benq", "viewsonic"], ["nex"], ["sony-serial"]):
        assert {rate for name, rate in tried if name in wires} == rates
    first_round = re.findall(r"the (\w+) format on \S+ at (\d+)", done.stderr.split("every")[0])
    assert {("a6", "9600"), ("benq", "115200"), ("nex", "9600")} <= set(first_round)
    assert ("nex", "19200") not in first_round


def test_a_time_limit_shorter_than_a_few_time_outs_still_finds_a_display(simulator, run):
    port = simulator("gpo-nex").display.port
    done = run("scan", port, "-w", "nex", "-a", "1", "--timeout", "10s", "--time-limit", "1m")
    assert "model: gpo-nex" in done.stdout


def test_on_a_silent_tcp_port_every_format_is_tried_at_every_address(scripted, run):
    done = run("scan", scripted({}, "tcp").port, "--timeout", "8ms", "--time-limit", "1m")
    assert done.returncode == 1
    assert re.search("Looking for Sony .* at every address", done.stderr)
    assert "No display answered" in done.stderr
    assert "login" not in done.stderr


def test_a_time_limit_ends_the_search_and_says_so(scripted, run):
    done = run(
        "scan", scripted({}).port, "--addresses", "all", "--timeout", "50ms", "--time-limit", "1s"
    )
    assert (done.returncode, done.stdout) == (1, "")
    assert re.search("The time ran out.*Not tried: .*nex.* at 57600 baud", done.stderr)
    assert "57600 baud\nLooking" not in done.stderr


def test_without_a_port_number_the_profiles_numbers_are_tried(simulator, workspace, run):
    number = free_port()
    listed = run("profiles").stdout.split()
    for name in (p.stem for p in (ROOT / "codecs/profiles").glob("*.yaml") if p.stem in listed):
        own = number if name == "neovo-pd" else free_port()
        (workspace.profile_dir / f"{name}.yaml").write_text(f"extends: {name}\ntcp_port: {own}\n")
    simulator(f"neovo-pd@tcp://127.0.0.1:{number}")
    done = run("scan", "tcp://127.0.0.1", "--addresses", 1, *PATIENT)
    assert found(done) == [{"model": "neovo-pd", "port": f"tcp://127.0.0.1:{number}", "address": 1}]
    *progress, last = done.stderr.splitlines()
    assert len(progress) > 1
    assert all(re.fullmatch(r"Looking for [\w ,/-]+ on tcp://[\d.:]+", line) for line in progress)
    assert " format" not in done.stderr
    assert re.fullmatch(rf'Found neovo-pd \(".*"\) on tcp://127.0.0.1:{number}, address 1', last)


def test_a_profile_of_the_user_takes_part(scripted, scan_one, workspace):
    (workspace.profile_dir / "acme.yaml").write_text("extends: neovo-pd\nmodels: [AL-*]\n")
    script = {READ_POWER: POWER_ON, READ_MODEL: report(0xA1, b"AL-55"), READ_PLATFORM: REFUSAL}
    done = scan_one(scripted(script).port)
    assert [entry["model"] for entry in found(done)] == ["acme"]
    assert yaml.safe_load(done.stdout)["profile_dir"] == str(workspace.profile_dir)


@pytest.mark.parametrize(
    ("model", "platform"),
    [
        (REFUSAL, REFUSAL),
        (report(0xA1, b"BDL5588XC"), REFUSAL),
        (report(0xA1, b"PD-65Q"), report(0xA2, b"QX-55")),
        (report(0xA1, "x\u2028mqtt: [\uffff".encode()), REFUSAL),
    ],
    ids=["no name", "foreign name", "two names", "line break in the name"],
)
def test_an_unclear_family_is_not_guessed(scripted, scan_one, run, model, platform):
    done = scan_one(
        scripted({READ_POWER: POWER_ON, READ_MODEL: model, READ_PLATFORM: platform}).port
    )
    assert done.returncode == 1
    assert "Cannot tell which of" in done.stderr
    assert "neovo-pd, neovo-qx" in done.stderr
    assert "address: 1" in done.stdout
    assert found(done) == []
    assert run("check", config=done.stdout).returncode == 0


def test_a_board_with_benqs_frame_that_refuses_its_model_is_not_offered(scripted, scan_one):
    board = scripted({b"801gl000\r": b"801rl001\r"}, otherwise=b"401-\r")
    done = scan_one(board.port, wire="benq")
    assert (done.returncode, found(done)) == (1, [])
    assert "#   model: one of benq-rm03a" in done.stdout


def test_a_projector_is_found_with_its_password_and_asks_without(simulator, scan_one, tmp_path):
    port = simulator("pjlink@tcp", options=["--password", "Sesame"]).display.port
    done = scan_one(port, wire="pjlink")
    assert (done.returncode, found(done)) == (1, [])
    assert f"#   model: pjlink\n  #   port: {port}\n  #   password_file: FILE" in done.stdout
    assert "--password-file" in done.stderr

    file = tmp_path / "password"
    file.write_text("Barley\n")
    done = scan_one(port, "--password-file", file, wire="pjlink")
    assert (done.returncode, found(done)) == (1, [])
    assert "password is wrong" in done.stderr

    file.write_text("Sesame\n")
    done = scan_one(port, "--password-file", file, "--trace", wire="pjlink")
    assert found(done) == [{"model": "pjlink", "port": port, "password_file": str(file)}]
    assert "Sesame" not in done.stdout + done.stderr
    assert "does not list" not in done.stderr


def test_a_locked_projector_on_another_port_is_sent_nothing(scripted, run):
    projector = scripted({}, "tcp")
    with ThreadPoolExecutor(1) as pool:
        scan = pool.submit(run, "scan", projector.port, *PATIENT)
        projector.wait_connection()
        projector.send(b"PJLINK 1 498e4a67\r")
    assert "#   model: pjlink" in scan.result().stdout
    assert projector.unknown == []


@pytest.mark.parametrize(
    ("wire", "script", "profile", "advice"),
    [
        ("sicp", {"04 01 19 1C": "05 01 19 02 1F"}, "philips-sicp", "Group ID"),
        ("sicp", {"05 01 00 19 1D": "05 01 00 15 11"}, "philips-sicp", "Group ID"),
        ("mdc", {"AA 00 01 00 01": b"MDCSTART<<TLS>>"}, "samsung-mdc", "Secured Protocol"),
    ],
    ids=["no group byte", "no group byte, and a refusal", "encryption"],
)
def test_a_display_that_needs_a_change_in_its_menu_is_named_and_commented_out(
    scripted, scan_one, wire, script, profile, advice
):
    done = scan_one(scripted(script, "tcp").port, "--timeout", "1s", wire=wire)
    assert (done.returncode, found(done)) == (1, [])
    assert f"#   model: {profile}\n" in done.stdout
    assert advice in done.stderr


def test_such_a_display_gets_the_address_from_which_it_replied(scripted, scan_one):
    display = scripted({"05 02 00 19 1E": "05 02 00 15 12"})
    done = scan_one(display.port, "--addresses", "1-2", "--timeout", "500ms", wire="sicp")
    assert "#   address: 2" in done.stdout


def test_a_samsung_with_id_1_is_found_in_the_first_round(simulator, run):
    port = simulator("samsung-mdc:1").display.port
    done = run("scan", port, "--wire", "mdc", "--addresses", "0-1", "--timeout", "1s")
    assert found(done) == [{"model": "samsung-mdc", "port": port, "address": 1}]
    assert "every address" not in done.stderr


def test_a_sony_that_loses_the_first_frame_is_found(scripted, scan_one):
    replies = iter([None])
    display = scripted({"83 00 00 FF FF 81": lambda: next(replies, "70 00 02 01 73")})
    done = scan_one(display.port, "--timeout", "1s", wire="sony-serial")
    assert found(done) == [{"model": "sony-bravia-serial", "port": display.port}]


def test_an_iiyama_with_a_name_that_nobody_lists_stays_commented_out(simulator, scan_one):
    display = simulator("iiyama-lh").display
    display.set("model", "FB03")
    done = scan_one(display.port)
    assert (done.returncode, found(done)) == (1, [])
    assert re.search('one of iiyama-lh, .*reports "FB03"', done.stdout)


def test_a_late_reply_is_not_taken_for_the_next_selector(scripted, scan_one, workspace):
    """A1 01 is answered only ahead of the next other reply, with what would pass for a model."""
    (workspace.profile_dir / "acme.yaml").write_text(
        "extends: neovo-nsd\nmodels: [AL-*]\nprobes: [power, firmware]\n"
    )
    owed = bytearray()

    def keep_silent():
        owed[:] = report(0xA1, b"NSD-5501Q")

    def after_what_is_owed(reply):
        late = bytes(owed)
        owed.clear()
        return late + reply

    display = scripted(
        {
            "A6 01 00 00 00 04 01 A1 01 02": keep_silent,
            READ_POWER: lambda: after_what_is_owed(bytes.fromhex(POWER_ON)),
            READ_MODEL: lambda: after_what_is_owed(report(0xA1, b"PD-65Q")),
            READ_PLATFORM: REFUSAL,
        }
    )
    done = scan_one(display.port, "--timeout", "1s")
    assert [entry["model"] for entry in found(done)] == ["neovo-pd"]


@pytest.mark.parametrize("fault", ["noise", "echo", "split", "neighbour", "early-ack"])
def test_a_display_is_found_through_a_fault(simulator, scan_one, fault):
    done = scan_one(simulator("neovo-qx", faults=fault).display.port)
    assert [entry["model"] for entry in found(done)] == ["neovo-qx"]


def test_silence_gives_things_to_check_and_no_configuration(scripted, run):
    done = run("scan", scripted({}).port, "--baud", 115200, "--addresses", 1, *HASTY)
    assert (done.returncode, done.stdout) == (1, "")
    for words in ("No display answered", "cable", "standby", "--addresses all"):
        assert words in done.stderr


@pytest.mark.parametrize(
    ("reply", "hint"),
    [
        (READ_POWER, "The requests came back"),
        ("F8 00 80 F8", "no known frame"),
        ("21 02 00 00 04 01 19 02 3D", "from another address"),
    ],
)
def test_what_came_in_place_of_an_answer_is_explained(scripted, scan_one, reply, hint):
    done = scan_one(scripted({READ_POWER: reply}, "tcp").port, "--timeout", "500ms")
    assert done.returncode == 1
    assert hint in done.stderr


def test_a_port_that_does_not_open_is_reported_once(run, tmp_path):
    for port, cause in (
        (tmp_path / "missing", "does not exist"),
        (f"tcp://127.0.0.1:{free_port()}", "refused the connection"),
    ):
        done = run("scan", port)
        assert (done.returncode, done.stdout, done.stderr.count(cause)) == (1, "", 1)
        assert "No display answered" not in done.stderr


def test_trace_shows_each_frame_with_its_meaning_and_time(simulator, scan_one):
    done = scan_one(simulator("neovo-pd").display.port, "--trace")
    assert f"> {READ_POWER}  read power" in done.stderr
    assert re.search(rf"< {POWER_ON}  power=ON  \(\d+\.\d ms\)", done.stderr)


def test_an_awkward_relative_path_comes_out_absolute_and_quoted(simulator, scan_one, tmp_path):
    link = tmp_path / "it's: #1"
    link.symlink_to(simulator("neovo-pd").display.port)
    done = scan_one(f"./{link.name}", prefix=("env", "-C", tmp_path))
    assert os.path.normpath(found(done)[0]["port"]) == str(link)


@pytest.mark.parametrize(
    "words",
    [
        ("--addresses", "-1"),
        ("--addresses", "9-1"),
        ("--addresses", "1,,2"),
        ("--addresses", "500", "--wire", "a6"),
        ("--baud", "fast"),
        ("--baud", "9601"),
        ("--wire", "a7"),
        ("--timeout", "0"),
        ("--time-limit", "soon"),
    ],
    ids=" ".join,
)
def test_a_wrong_option_is_refused_before_anything_is_sent(scripted, run, words):
    display = scripted({})
    done = run("scan", display.port, *words)
    assert done.returncode == 2
    assert words[0].lstrip("-") in done.stderr
    assert "Looking" not in done.stderr


def test_adapters_are_listed_and_configured_by_their_stable_names(
    simulator, scripted, scan_one, run, tmp_path
):
    adapters = Adapters(tmp_path)
    node = adapters.plug(simulator("neovo-pd").display.port)
    nameless = adapters.plug(scripted({}).port, 1000, stable_name=None)

    # First, because it proves that the shim is in force and hides the machine's own ports.
    assert found(scan_one(node, env=adapters.env))[0]["port"] == adapters.STABLE_NAME

    done = run("scan", env=adapters.env)
    assert [line.split() for line in done.stdout.splitlines()[1:]] == [
        [adapters.STABLE_NAME, node, "Pretend", "Adapter"],
        [nameless, nameless, "Pretend", "Adapter"],
    ]
    listed = json.loads(run("scan", "--json", env=adapters.env).stdout.splitlines()[0])
    names = {"port": adapters.STABLE_NAME, "device": node, "adapter": "Pretend Adapter"}
    assert listed == {"type": "port"} | names

    adapters.unplug(node)
    adapters.unplug(nameless)
    done = run("scan", env=adapters.env)
    assert (done.returncode, done.stdout) == (0, "")
    assert "No serial port was found" in done.stderr


def scan_json(run, port, wire, *words):
    done = run("scan", port, "--json", "--wire", wire, "--addresses", 1, *(words or PATIENT))
    lines = [json.loads(line) for line in done.stdout.splitlines()]
    assert lines[0]["type"] == "progress"
    assert lines[0]["message"].startswith("Looking for ")
    assert " --" not in done.stderr.replace('"', " ")
    return done, [line for line in lines if line["type"] != "progress"]


def test_json_has_what_a_configuration_needs(simulator, run):
    display = simulator("neovo-pd").display
    done, found = scan_json(run, display.port, "a6", *PATIENT, "--baud", 19200)
    assert done.returncode == 0
    assert found == [
        {
            "type": "display",
            "model": "neovo-pd",
            "candidates": ["neovo-pd"],
            "reported_model": display.get("model"),
            "port": display.port,
            "address": 1,
            "baud": 19200,
            "inputs": None,
            "obstacle": None,
            "needs_password": False,
        }
    ]


def test_json_gives_an_unclear_family_candidates_and_no_model(scripted, run):
    done, [found] = scan_json(run, scripted({READ_POWER: POWER_ON}, otherwise=REFUSAL).port, "a6")
    assert (done.returncode, found["model"], found["reported_model"]) == (1, None, None)
    assert {"neovo-pd", "neovo-qx"} <= set(found["candidates"])


def test_json_gives_a_missing_password_as_an_obstacle(simulator, run):
    port = simulator("pjlink", options=["--password", "Sesame"]).display.port
    done, [found] = scan_json(run, port, "pjlink")
    assert (done.returncode, found["needs_password"], found["address"]) == (1, True, None)
    assert "asks for a password" in found["obstacle"]


def test_json_has_no_display_after_silence(scripted, run):
    done, found = scan_json(run, scripted({}).port, "a6", "--timeout", "1ms")
    assert (done.returncode, found) == (1, [])
    assert "No display answered" in done.stderr


@pytest.mark.parametrize(
    ("lists", "inputs"),
    [
        ({b"%2INST ?\r": b"%2INST=11 31 32 7Z\r"}, "RGB 1=Computer, Digital 1=DVI-D, Digital 2"),
        (
            {b"%1INST ?\r": b"%1INST=11 31\r", b"%2INNM ?11\r": b"%2INNM=ERR1\r"},
            "RGB 1, Digital 1",
        ),
        ({b"%2INST ?\r": b"%2INST=ERR3\r", b"%1INST ?\r": b"%1INST=ERR3\r"}, None),
    ],
    ids=["class 2", "class 1", "standby"],
)
def test_json_has_a_projectors_own_inputs(projector, run, lists, inputs):
    _, [found] = scan_json(run, projector(lists).port, "pjlink")
    assert (found["model"], found["inputs"]) == ("pjlink", inputs)
