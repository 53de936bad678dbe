"""The page in Chromium, in front of the real programs and the simulator."""

import json
import types

import pytest
import yaml
from harness import ROOT, wait_until
from harness.accounts import password_file
from harness.web import Web
from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select

MARKUP = '<img src=x onerror="document.title=1"><b>&amp;'


@pytest.fixture
def site(simulator, gateway, cleanup):
    lobby, hall = simulator("neovo-qx", "gpo-nex").displays
    displays = {
        "lobby": lobby.config | {"name": "Lobby", "area": "Entrance", "allow_reset": True},
        "hall": hall.config | {"name": MARKUP, "area": MARKUP, "read_only": True},
    }
    groups = {"all": {"displays": ["lobby", "hall"]}}
    running = gateway({"poll": {"status": "300ms"}, "displays": displays, "groups": groups})
    web = Web(running.config_path)
    cleanup.callback(web.stop)
    return types.SimpleNamespace(lobby=lobby, hall=hall, gateway=running, web=web, url=web.url)


def row(setting):
    return f'[data-setting="{setting}"]'


def enter(page, selector, text):
    page.find(selector).send_keys(Keys.CONTROL, "a", Keys.NULL, text, Keys.ENTER)


def downloaded(path):
    return wait_until(lambda: path.exists() and path.read_text(), path.name)


def test_the_overview_commands_follows_filters_and_keeps_names_as_text(page, site):
    page.get(site.url)
    page.find("[data-id=lobby] .badge[data-tone=on]")
    page.find("[data-id=hall] h3", MARKUP)
    assert page.all("main img, main b, [data-id=hall] fieldset") == []

    enter(page, f"[data-id=lobby] {row('volume')} [type=number]", "37")
    site.lobby.wait_value("volume", "37")
    enter(page, f"[data-id=all] {row('volume')} [type=number]", "38")
    page.find("[data-id=all] .note[data-state=error]", MARKUP)
    site.hall.set("volume", 61)
    page.find(f"[data-id=hall] {row('volume')}", "61")
    site.lobby.set("signal", "OFF")
    page.find("[data-id=lobby] .badge", "No signal")
    page.find("[data-id=lobby] [role=switch]").send_keys(Keys.SPACE)
    page.find("[data-id=lobby] .badge[data-tone=standby]")

    page.find("[type=search]").send_keys("entr")
    assert [card.get_attribute("data-id") for card in page.all(".card")] == ["lobby"]


def test_a_fault_comes_first_and_is_named(page, simulator, gateway, cleanup):
    atrium, theatre = simulator("neovo-pd", "pjlink").displays
    displays = {"atrium": atrium.config, "theatre": theatre.config}
    web = Web(gateway({"poll": {"sensors": "300ms"}, "displays": displays}).config_path)
    cleanup.callback(web.stop)
    page.get(web.url)
    page.find("[data-id=theatre] .figures", "1,234 h")
    theatre.set("lamp_fault", "ON")
    page.find(".area:first-child [data-id=theatre][data-tone=trouble] .detail", "lamp")
    page.find(".area:first-child", "Needs attention")
    page.find(".head", "2 displays · 2 on · 1 to look at")
    page.click("[data-id=theatre] a")
    page.find(f"{row('lamp_fault')} .raised", "Fault")
    theatre.set("lamp_fault", "OFF")
    page.find(".head .badge[data-tone=on]")
    page.find(f"{row('lamp_fault')} .reading", "OK")


def test_a_groups_page_follows_its_members(page, site):
    page.get(f"{site.url}#/display/all")
    page.find(".head .badge", "2 of 2 on")
    site.lobby.set("power", "OFF")
    page.find(".head .badge", "1 of 2 on")
    page.find(".control:has([data-tone=standby])", "Lobby")


def test_each_kind_of_control_reaches_the_display(page, site):
    lobby = site.lobby
    page.get(f"{site.url}#/display/lobby")
    page.find(".plot path[d^=M]")
    page.find(f".panel:has({row('contrast')}) h2", "Picture")
    page.find(f"{row('mute')} .value", "O")
    was_muted = lobby.get("mute") == "ON"
    page.click(f"{row('mute')} [role=switch]")
    lobby.wait_value("mute", "OFF" if was_muted else "ON")
    enter(page, f"{row('volume')} [type=number]", "140")
    page.find(f"{row('volume')} .note[data-state=error]", "0 to 100")
    page.find(f"{row('volume')} [type=range]").send_keys(Keys.END)
    lobby.wait_value("volume", "100")
    inputs = Select(page.find(f"{row('input')} select"))
    wanted = next(each.text for each in inputs.options[1:] if each.text != lobby.get("input"))
    inputs.select_by_value(wanted)
    lobby.wait_value("input", wanted)
    page.click(".pad button", "Left")
    wait_until(lambda: {"key": "Left"} in lobby.writes())
    enter(page, f"{row('clock')} input", "soon")
    page.find(f"{row('clock')} .note[data-state=error]")

    for answer in ("Cancel", "Reset"):
        page.click(f"{row('factory_reset')} button")
        page.click("dialog button", answer)
    page.find(f"{row('factory_reset')} .note[data-state=ok]")
    assert sum("factory_reset" in write for write in lobby.writes()) == 1


@pytest.fixture
def open_display(page, gateway, cleanup):
    """Runs a display as "tv", and opens its page."""

    def start(config):
        running = gateway({"poll": {"status": "300ms"}, "displays": {"tv": config}})
        web = Web(running.config_path)
        cleanup.callback(web.stop)
        page.get(f"{web.url}#/display/tv")

    return start


def test_a_command_that_is_only_assumed_is_not_called_done(page, simulator, client, open_display):
    display = simulator("neovo-pd", faults="silent-standby").display
    open_display(display.config | {"timeout": "300ms"})
    page.find(f"{row('power')} .value", "On")
    knob = page.find(f"{row('power')} [role=switch]")

    # A note goes after a moment, so the browser keeps each one.
    keep_notes = """const note = arguments[0];
        window.notes = [];
        new MutationObserver(() => note.dataset.state === "ok" && notes.push(note.textContent))
            .observe(note, {childList: true, characterData: true, subtree: true});"""
    page.execute_script(keep_notes, page.find(f"{row('power')} .note"))
    knob.click()
    wait_until(lambda: page.execute_script("return notes") == ["Done"], "the first result")
    client.wait_offline("tv")

    # As when a person clicks just before the page hears of the standby.
    page.execute_script("arguments[0].ariaChecked = 'true'; arguments[0].click()", knob)
    wait_until(lambda: len(page.execute_script("return notes")) == 2, "the second result")
    assert page.execute_script("return notes") == ["Done", "Sent, not confirmed"]


def test_a_number_moves_by_its_step(page, simulator, open_display):
    display = simulator("samsung-mdc").display
    display.set("hue", 50)
    open_display(display.config | {"gap": "0"})
    for kind, before, after in (("range", "50", "52"), ("number", "52", "54")):
        selector = f"{row('hue')} [type={kind}]"
        wait_until(lambda s=selector, v=before: page.find(s).get_property("value") == v)
        page.find(selector).send_keys(Keys.ARROW_UP)
        display.wait_value("hue", after)
    assert [write["hue"] for write in display.writes()] == ["52", "54"]


@pytest.mark.parametrize(
    ("before", "fault", "tone", "label"),
    [("OFF", "warm-up", "on", "Warming"), ("ON", "cool-down", "standby", "Cooling")],
)
def test_a_projector_shows_its_phase(page, simulator, open_display, before, fault, tone, label):
    projector = simulator("pjlink").display
    projector.set("power", before)
    projector.fault(fault, "10m")
    open_display(projector.config)
    page.find(f"{row('power')} .value", before.capitalize())
    page.click(f"{row('power')} [role=switch]")
    page.find(f".head .badge[data-tone={tone}]", label)
    page.click("nav a", "Displays")
    page.find(f"[data-id=tv] .badge[data-tone={tone}]", label)


def test_days_and_times_reach_the_display(page, simulator, open_display):
    display = simulator("neovo-pd").display
    display.set("schedule_1_days", "Mon")
    open_display(display.config)
    page.find(f"{row('schedule_1_days')} [aria-pressed=true]", "Mon")
    page.click("summary", "Schedules")
    page.click(f"{row('schedule_1_days')} button", "Tue")
    display.wait_value("schedule_1_days", "Mon,Tue")
    page.execute_script(
        "arguments[0].value = '06:30'", page.find(f"{row('schedule_1_start')} input")
    )
    page.click(f"{row('schedule_1_start')} button")
    display.wait_value("schedule_1_start", "06:30:00")


def test_restore_shows_the_differences_before_it_writes(page, site, tmp_path):
    site.lobby.set("volume", 12)
    page.get(f"{site.url}#/display/lobby")
    page.find(".badge[data-tone=on]")
    page.click("button", "Download backup")
    assert json.loads(downloaded(tmp_path / "lobby-backup.json"))["volume"] == 12
    site.lobby.set("volume", 77)
    page.find("[type=file]").send_keys(str(tmp_path / "lobby-backup.json"))
    page.find("dialog tbody tr", "Volume7712")
    assert site.lobby.writes() == []
    page.click("dialog button", "Restore")
    page.find(".note[data-state=ok]", "Restored")
    assert site.lobby.get("volume") == "12"


def test_restore_compares_as_the_command_does_and_offers_what_it_skips(
    page, simulator, gateway, client, cleanup, tmp_path
):
    tile = simulator("gpo-nex").display
    web = Web(gateway({"displays": {"tile": tile.config}}).config_path)
    cleanup.callback(web.stop)
    client.wait_online("tile")

    # The gateway now shows 3 rows, but this display cannot report them, and may have lost them.
    assert client.set("tile", "video_wall_rows", 3)["status"] == "ok"
    source = {"profile": "gpo-nex", "display": "other", "base_topic": "display2mqtt"}
    backup = {"video_wall_rows": 3, "video_wall_position": 4, "bogus": 1, "_backup": source}
    (tmp_path / "other.json").write_text(json.dumps(backup))
    page.get(f"{web.url}#/display/tile")
    page.find(".badge[data-tone=on]")

    for takes_all in (False, True):
        since = tile.mark()
        page.find("[type=file]").send_keys(str(tmp_path / "other.json"))
        page.find("dialog tbody tr", "Video wall rowsUnknown3")
        page.find("dialog tbody tr", "Video wall position4It belongs to one unit")
        page.find("dialog tbody tr", "bogus1")
        if takes_all:
            page.click("dialog label", "Restore the 1 skipped setting too")
        page.click("dialog button", "Restore")
        wait_until(lambda since=since: tile.writes(since), "the first write")
        page.find(".note[data-state=error]", "bogus cannot be restored")
        assert {"video_wall_rows": "3"} in tile.writes(since)
        assert ({"video_wall_position": "4"} in tile.writes(since)) == takes_all


def test_an_outage_is_named_and_shows_no_old_value(page, site, broker):
    site.hall.set("volume", 61)
    volume = f"[data-id=hall] {row('volume')}"
    page.get(site.url)
    page.find(volume, "61")
    broker.stop()
    page.find("#banner", "No connection to the broker")
    page.find(volume, "–")
    site.hall.set("volume", 62)
    broker.start()
    page.find(volume, "62")
    site.gateway.stop()
    page.find("#banner", "The gateway is offline")
    page.find(volume, "–")
    site.web.stop()
    page.find("#banner", "No connection to display2mqtt-web")


def test_lines_say_why_a_display_is_offline(page, site):
    page.get(f"{site.url}#/lines")
    page.find(".line header", "Open")
    site.hall.fault("mains-off")
    reason = page.find("[data-id=hall] .detail", "no answer").get_property("textContent")
    site.gateway.wait_log("no answer")
    assert reason in site.gateway.log


def test_lines_say_why_a_port_is_closed(page, simulator, gateway, cleanup):
    projector = simulator("pjlink", options=["--password", "right"]).display
    web = Web(gateway({"displays": {"tv": projector.config | {"password": "guess"}}}).config_path)
    cleanup.callback(web.stop)
    page.get(f"{web.url}#/lines")
    page.find(".line header", "Closed")
    page.find("[data-id=tv] .detail", "password is wrong")


def test_the_trace_is_live_and_gives_a_report(page, site, tmp_path):
    page.get(f"{site.url}#/trace/lobby")
    page.find(".frames tr", "A6 01 00 00 00 03 01 19 BC")
    page.click("button", "Download report")
    assert "power=ON" in downloaded(tmp_path / "display2mqtt-report-lobby.txt")


def test_axe_finds_nothing_in_any_view(page, site):
    views = {"": ".figures", "display/lobby": ".pad", "lines": ".line", "trace/lobby": "td"}
    views |= {"table": "td", "events": "li"}
    for view, content in views.items():
        page.get(f"{site.url}#/{view}")
        if view == "events":
            site.lobby.set("power", "OFF")
        page.find(f"main[aria-busy=false] {content}")
        page.find("#link", "Live")
        assert page.accessibility_faults() == [], view


def test_the_page_needs_a_login_that_may_send_commands(
    page, make_broker, simulator, gateway, workspace, cleanup, tmp_path
):
    rules = (ROOT / "docs/security.md").read_text().split("```acl\n")[1].split("```")[0]
    (tmp_path / "acl").write_text(rules)
    passwords = password_file(tmp_path, {"display2mqtt": "one", "operator": "two"})
    broker = make_broker(f"{passwords}acl_file {tmp_path / 'acl'}", anonymous=False)
    mqtt = {"url": broker.url, "username": "display2mqtt", "password": "one"}
    config = {"mqtt": mqtt, "displays": {"tv": simulator("neovo-pd").display.config}}
    shut_out = Web(gateway(config).config_path)
    cleanup.callback(shut_out.stop)
    mqtt["operator"] = {"username": "operator", "password": "two"}
    admitted = Web(workspace.write_config(config))
    cleanup.callback(admitted.stop)

    page.get(f"{admitted.url}#/trace/tv")
    page.find(".frames tr", "power=ON")
    page.get(shut_out.url)
    page.find("#banner", "access list probably shuts its login out")


def test_each_piece_of_yaml_has_a_block_and_a_copy_button(page, site, cleanup):
    web = Web(site.gateway.config_path, "--manage")
    cleanup.callback(web.stop)
    page.get(f"{web.url}#/manage")
    page.click("button", "Show the YAML")
    page.find(".yaml")

    copied = []
    for index, title in enumerate(("Media players", "The card for lobby", "The card for hall")):
        page.click(f'button[aria-label="Copy: {title}"]')
        field = page.execute_script(
            "return document.body.appendChild(document.createElement('textarea'))"
        )
        field.send_keys(Keys.CONTROL, "v")
        copied.append(yaml.safe_load(field.get_property("value")))
        assert copied[index] == yaml.safe_load(page.all(".yaml")[index].get_property("textContent"))
    players, *cards = copied
    assert [player["name"] for player in players["media_player"]] == ["Lobby", MARKUP]
    assert [card["cards"][0]["title"] for card in cards] == ["Lobby", MARKUP]
