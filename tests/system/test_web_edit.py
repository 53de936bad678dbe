"""Editing displays, groups and hours on the page, and the files that this writes."""

import json
import types

import pytest
import yaml
from harness import free_port
from harness.namespace import in_own_network
from harness.web import FROM_PAGE, Web
from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select

# As the first release's setup wrote a display.
WRITTEN_BY_SETUP = """displays:
  "{id}":
    name: "{name}"
    model: "neovo-pd"
    port: "{port}"
    address: "1"
"""


@pytest.fixture
def site(simulator, gateway, client, cleanup, tmp_path):
    """Two displays that setup has added, and one that a person has typed."""
    lobby, hall, typed, spare = simulator(*["neovo-pd"] * 4).displays
    folder = tmp_path / "displays.d"
    folder.mkdir()
    for name, display in (("Lobby", lobby), ("Hall", hall)):
        text = WRITTEN_BY_SETUP.format(id=name.lower(), name=name, port=display.config["port"])
        (folder / f"{name.lower()}.yaml").write_text(text)
    config = {"poll": {"status": "300ms"}, "trust_clock": True, "displays": {"typed": typed.config}}
    running = gateway(config, "--managed")
    client.wait_online()
    web = Web(running.config_path, "--manage", "--gateway-pid", running.pid)
    cleanup.callback(web.stop)

    def stored(name):
        [section] = yaml.safe_load((folder / f"{name}.yaml").read_text()).values()
        [entry] = section.values()
        return entry

    def save(section, name, now, was=None):
        edit = {"section": section, "id": name, "now": now} | ({} if was is None else {"was": was})
        answer = web.request("/api/manage/save", "POST", json.dumps(edit), FROM_PAGE)
        return json.loads(answer.text)["mistakes"]

    def remove(section, name):
        return web.request(f"/api/manage/remove?section={section}&id={name}", "POST", "", FROM_PAGE)

    return types.SimpleNamespace(
        lobby=lobby,
        hall=hall,
        spare=spare,
        folder=folder,
        running=running,
        web=web,
        stored=stored,
        save=save,
        remove=remove,
    )


def field(key):
    return f'[data-key="{key}"]'


def fill(page, selector, text):
    page.find(selector).send_keys(Keys.CONTROL, "a", Keys.NULL, Keys.DELETE, text)


def pick(page, selector, value):
    """Sets a time or a date, whose keys depend on the browser's language."""
    script = """arguments[0].value = arguments[1];
        arguments[0].dispatchEvent(new Event("input", {bubbles: true}))"""
    page.execute_script(script, page.find(selector), value)


def save(page):
    page.click("button", "Save")
    page.find(".manage > .note[data-state=ok]", "Saved.")


def wait_meta(client, name, check):
    return client.wait_message(
        f"display2mqtt/{name}/meta", lambda sent: sent.payload and check(sent.json)
    ).json


def test_every_field_of_a_display_reaches_the_gateway(page, site, client):
    page.get(f"{site.web.url}#/display/lobby")
    page.click(".head a", "Edit")
    fill(page, f"{field('name')} input", 'Foyer "Süd" #1')
    fill(page, f"{field('area')} input", "Entrance")
    fill(page, f"{field('port')} input", site.spare.config["port"])
    fill(page, '[aria-label="Name for HDMI 1"]', "Player")
    page.click(f"{field('inputs')} label", "VGA")
    fill(page, f"{field('watts')} [aria-label=On]", "140")
    page.click("button", "Add a label")
    page.switch_to.active_element.send_keys("asset", Keys.TAB, "007")
    assert page.accessibility_faults() == []
    save(page)

    meta = wait_meta(client, "lobby", lambda meta: meta["area"] == "Entrance")
    assert (meta["name"], meta["labels"]) == ('Foyer "Süd" #1', {"asset": "007"})
    assert sorted(meta["settings"]["input"]["options"]) == ["Player", "VGA"]
    client.wait_state("lobby", "estimated_power", "140")
    assert client.set("lobby", "volume", 23)["status"] == "ok"
    assert site.spare.get("volume") == "23"

    # The file is still the page's own, and an emptied field removes its key.
    page.click("[data-id=lobby] a", "Edit")
    fill(page, f"{field('area')} input", "")
    page.click(f"{field('labels')} button", "×")
    save(page)
    assert set(site.stored("lobby")) == {"name", "model", "port", "address", "inputs", "watts"}


def test_mistakes_stand_beside_their_fields_and_save_nothing(page, site):
    before = site.stored("lobby")
    page.get(f"{site.web.url}#/edit-display/lobby")
    fill(page, f"{field('port')} input", "")
    page.click("button", "Save")
    page.find(f"{field('port')} .mistake", "Say where the display is connected.")
    fill(page, f"{field('port')} input", site.hall.config["port"])
    fill(page, f"{field('watts')} [aria-label=On]", "many")
    fill(page, '[aria-label="Name for HDMI 1"]', "vga")
    page.click(f"{field('inputs')} label", "VGA")
    page.click("button", "Save")
    page.find(f"{field('address')} .mistake", "both have address 1")
    page.find(f"{field('inputs')} .mistake", "would stand for both")
    page.find(f"{field('watts')} .mistake", "watts")
    assert ".yaml" not in page.find("form").text
    assert site.stored("lobby") == before


def test_two_editors_lose_nothing(page, site):
    page.get(f"{site.web.url}#/edit-display/lobby")
    fill(page, f"{field('name')} input", "Mine")
    assert (
        site.save("displays", "lobby", {"name": "Theirs", "area": "East"}, {"name": "Lobby"}) == []
    )
    page.click("button", "Save")
    page.find(f"{field('name')} .mistake", "Somebody else has just changed this to Theirs")
    assert site.stored("lobby")["name"] == "Theirs"
    save(page)
    assert (site.stored("lobby")["name"], site.stored("lobby")["area"]) == ("Mine", "East")


def test_a_group_is_made_changed_and_loses_a_removed_member(page, site, client):
    page.use_width(390)
    page.get(f"{site.web.url}#/edit")
    page.click("a", "Add a group")
    fill(page, f"{field('name')} input", "Ground floor")
    page.click("button", "Save")
    page.find(f"{field('displays')} .mistake", "Tick at least one")
    page.click("button", "Tick these")
    save(page)
    wait_meta(client, "ground-floor", lambda meta: meta["displays"] == ["hall", "lobby", "typed"])
    page.click("[data-id=ground-floor] a", "Edit")
    page.click(f"{field('displays')} label", "typed")
    save(page)

    address, button = (page.find(f"[data-id=hall] {part}").rect for part in (".subtitle", "button"))
    assert address["x"] + address["width"] <= button["x"]
    assert page.accessibility_faults() == []
    page.click("[data-id=hall] button", "Remove")
    page.click("dialog button", "Remove")
    wait_meta(client, "ground-floor", lambda meta: meta["displays"] == ["lobby"])
    assert site.remove("displays", "lobby").status == 200
    assert list(site.folder.iterdir()) == []


def test_the_weeks_grid_makes_hours(page, site):
    page.get(f"{site.web.url}#/edit-hours")
    fill(page, f"{field('#name')} input", "Shop")
    for day in ("mon", "sat", "sat"):
        page.click(f"{field(day)} button", "Add times")
    pick(page, '[aria-label="Monday opens"]', "07:30")
    pick(page, '[aria-label="Monday closes"]', "00:00")
    page.click("button", "Copy to Tue")
    pick(page, '[aria-label="Saturday opens"]', "18:00")
    pick(page, '[aria-label="Saturday closes"]', "02:00")
    page.click("button", "Add a date")
    pick(page, '[aria-label="First closed day"]', "2001-12-31")
    pick(page, '[aria-label="Last closed day"]', "2002-01-02")
    assert page.accessibility_faults() == []
    save(page)
    page.find("[data-id=shop]", "mon–fri 07:30-24:00")
    assert site.stored("shop.hours") == {
        **{day: ["07:30-24:00"] for day in ("mon", "tue", "wed", "thu", "fri")},
        "sat": ["18:00-02:00", "09:00-17:00"],
        "closed": ["2001-12-31..2002-01-02"],
    }

    page.click("[data-id=shop] a", "Edit")
    page.click(f"{field('tue')} button", "×")
    save(page)
    page.find("[data-id=shop]", "mon 07:30-24:00 · wed–fri 07:30-24:00")


def test_hours_and_keep_reach_the_display_and_its_card(page, site, client):
    assert site.save("hours", "shop", {"daily": "00:00-24:00"}) == []
    page.get(f"{site.web.url}#/edit-display/lobby")
    Select(page.find(f"{field('hours')} select")).select_by_value("shop")
    page.click("button", "Add a setting")
    Select(page.find(f"{field('keep')} select")).select_by_visible_text("Volume")
    fill(page, f"{field('keep')} input", "150")
    page.click("button", "Save")
    page.find(f"{field('keep')} .mistake", "0 to 100")
    fill(page, f"{field('keep')} input", "15")
    save(page)
    site.lobby.wait_value("volume", "15")
    page.click("[data-id=shop] button", "Remove")
    page.click("dialog button", "Remove")
    page.find("[data-id=shop] .note", '"Lobby" still follows these hours')

    page.click("nav a", "Displays")
    page.find("[data-id=lobby] .rules", "Hours: shop, open")
    page.find("[data-id=lobby] .rules", "Keeps volume 15")
    client.set("lobby", "volume", 20)
    page.find("[data-id=lobby] .rules", "Overridden: volume 20")
    client.publish("display2mqtt/lobby/automatic/set", "OFF")
    page.find("[data-id=lobby] .rules", "suspended")


def test_a_file_that_a_person_typed_or_touched_is_never_rewritten(page, site):
    with (site.folder / "hall.yaml").open("a") as file:
        file.write("# by the lift\n")
    (site.folder / "mine.yaml").write_text("groups: {pair: {displays: [lobby, hall]}}")
    files = [site.running.config_path, *site.folder.iterdir()]
    before = [file.read_bytes() for file in files]

    for section, name in (("displays", "typed"), ("displays", "hall"), ("groups", "pair")):
        [mistake] = site.save(section, name, {"area": "East"}, {})
        assert "a person has written" in mistake["message"]
    assert 'is a member of "pair"' in site.remove("displays", "lobby").text
    assert site.remove("groups", "pair").status == 409
    page.get(f"{site.web.url}#/edit-display/hall")
    page.find(".panel", "hall.yaml. A person has written that file")
    assert [file.read_bytes() for file in files] == before


def test_a_password_survives_an_edit_and_never_reaches_the_page(site):
    new = {
        "name": "Beamer",
        "model": "pjlink",
        "port": f"127.0.0.1:{free_port()}",
        "password": "sesame",
    }
    assert site.web.request("/api/manage/add", "POST", json.dumps(new), FROM_PAGE).status == 200
    wake = {"mac": "02:00:00:00:00:01", "address": f"127.0.0.1:{free_port()}"}
    host = f"127.0.0.1:{free_port()}"
    was = {"port": site.stored("beamer")["port"]}
    assert site.save("displays", "beamer", {"wake": wake, "port": host}, was) == []
    assert site.stored("beamer")["port"] == f"tcp://{host}"
    assert site.stored("beamer")["password"] == "sesame"
    assert (site.folder / "beamer.yaml").stat().st_mode & 0o007 == 0
    assert "sesame" not in site.web.request("/api/manage/entries").text
    [mistake] = site.save("displays", "beamer", {"password": "other"}, {"password": "guess"})
    assert "sesame" not in json.dumps(mistake)


def test_odd_edits_are_refused_or_stay_editable(site):
    before = site.stored("lobby")
    for section, name, now in (
        ("mqtt", "lobby", {}),
        ("displays", "../config-1", {"name": "x"}),
        ("displays", "lobby", {"model": "pjlink"}),
        ("displays", "lobby", {"name": "two\nlines"}),
        ("displays", "lobby", {"labels": {"a": "1", "A": "2"}}),
        ("displays", "lobby", {"area": [[{"deep": None}]]}),
    ):
        assert site.save(section, name, now, {}) != [], now
    for body in ("[]", "{", '{"id": "lobby", "now": []}'):
        assert site.web.request("/api/manage/save", "POST", body, FROM_PAGE).status == 400
    assert site.stored("lobby") == before

    assert site.save("displays", "lobby", {"labels": {" room ": 12}}, {}) == []
    assert site.save("displays", "lobby", {"area": "East"}, {}) == []
    for name in ("Lobby", "大厅"):
        assert site.save("groups", name, {"displays": ["lobby"]}) == []
    groups = json.loads(site.web.request("/api/manage/entries").text)["groups"]
    assert set(groups) == {"lobby-2", "group"}


@in_own_network
def test_displays_on_the_network_are_found_after_a_yes(page, simulator, gateway, client, cleanup):
    simulator("samsung-mdc@tcp://127.0.7.1:1515")
    simulator("pjlink@tcp://127.0.7.2:4352", options=["--password", "Sesame"])
    running = gateway({}, "--managed")
    web = Web(running.config_path, "--manage", "--gateway-pid", running.pid)
    cleanup.callback(web.stop)
    page.get(f"{web.url}#/manage")
    page.click("button", "Find displays on my network")
    fill(page, "[name=range]", "127.0.7.0/29")
    assert json.loads(web.request("/api/manage/progress").text)["progress"] == ""
    page.click("button", "Search this range")

    for host, keys in (("127.0.7.1", ["Lobby"]), ("127.0.7.2", ["Hall", Keys.TAB * 3, "Sesame"])):
        found = page.find(".found", host)
        found.find_element("name", "name").send_keys(*keys, Keys.ENTER)
        client.wait_online(keys[0].lower())


def test_a_projectors_own_inputs_are_proposed(page, projector, workspace, cleanup, tmp_path):
    port = projector({b"%2INST ?\r": b"%2INST=11 31\r"}).port
    web = Web(workspace.write_config({}), "--manage")
    cleanup.callback(web.stop)
    page.get(f"{web.url}#/manage")
    page.find("[name=port]").send_keys(port, Keys.ENTER)
    page.find("[name=name]").send_keys("Hall", Keys.ENTER)
    page.find("[data-id=hall] a", "Edit")
    stored = yaml.safe_load((tmp_path / "displays.d/hall.yaml").read_text())
    assert stored["displays"]["hall"]["inputs"] == {"RGB 1": "Computer", "Digital 1": "DVI-D"}


def test_a_change_that_the_gateway_refuses_is_not_called_done(page, site, client):
    """The gateway takes an emptied file for one that was cut off. The page's own check cannot."""
    refusal = "Saved, but not applied: the gateway keeps its old configuration"
    (site.folder / "hall.yaml").write_text("")
    page.get(f"{site.web.url}#/edit-display/lobby")
    fill(page, f"{field('name')} input", "Foyer")
    page.click("button", "Save")
    page.find(".manage > .note[data-state=error]", refusal)
    assert (site.stored("lobby")["name"], client.meta("lobby")["name"]) == ("Foyer", "Lobby")

    spare = json.dumps(site.spare.config | {"name": "Spare"})
    added = site.web.request("/api/manage/add", "POST", spare, FROM_PAGE)
    for answer in (added, site.remove("displays", "spare")):
        assert (answer.status, answer.text[: len(refusal)]) == (202, refusal)
        assert "hall.yaml" in answer.text

    (site.folder / "hall.yaml").unlink()
    assert site.remove("displays", "lobby").text == "Saved."
