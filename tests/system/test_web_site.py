"""A whole site on the page: several gateways, the table, events, groups, and a phone."""

import csv

import pytest
from harness import BUILD, Process, free_port, wait_until
from harness.web import FROM_PAGE, Web
from selenium.webdriver import Keys

QUICK = {"poll": {"status": "300ms"}}
COUNT_STREAMS = """window.streams = 0;
    window.EventSource = class extends EventSource {
        constructor(url) { super(url); streams++; }
    };"""


@pytest.fixture
def serve(cleanup):
    def start(running, *options):
        web = Web(running.config_path, *options)
        cleanup.callback(web.stop)
        return web

    return start


def texts(page, selector):
    script = "return [...document.querySelectorAll(arguments[0])].map((each) => each.textContent)"
    return page.execute_script(script, selector)


def test_gateways_with_the_same_ids_stay_apart_and_one_is_shown_as_down(
    page, simulator, gateway, serve
):
    one, other = simulator("neovo-pd", "neovo-pd").displays
    east, west = (
        gateway(QUICK | {"mqtt": {"base_topic": base}, "displays": {"lobby": display.config}})
        for base, display in (("campus/east", one), ("campus/west", other))
    )
    web = serve(east, "--base-topic", "campus/east", "--base-topic=campus/west")
    page.get(web.url)
    page.find("[data-id=lobby] .badge[data-tone=on]")
    page.find('[data-id="campus/west/lobby"] .badge[data-tone=on]')
    assert texts(page, ".area > h2") == ["campus/east", "campus/west"]

    page.click('[data-id="campus/west/lobby"] a')
    page.find(".head", "campus/west")
    page.find("[data-setting=contrast] [type=number]").send_keys(
        Keys.CONTROL, "a", Keys.NULL, "41\n"
    )
    page.find("[data-setting=contrast] .note[data-state=ok]")
    assert (one.writes(), other.get("contrast")) == ([], "41")
    page.find(".panel", "Use that gateway's own page")
    backup = web.request("/api/backup?id=lobby&gateway=campus/west", "POST", "", FROM_PAGE)
    assert backup.status == 409
    assert web.request("/api/recent?gateway=campus/north").status == 404
    rows = csv.DictReader(web.request("/api/table.csv").text.splitlines())
    assert [row["gateway"] for row in rows] == ["campus/east", "campus/west"]

    page.click("nav a", "Displays")
    west.stop()
    page.find("#banner", "The gateway campus/west is offline")
    page.find(".gateway header", "campus/westDown")
    page.find('[data-id="campus/west/lobby"] .badge', "Gateway down")
    page.click("[data-id=lobby] [role=switch]")
    one.wait_value("power", "OFF")


@pytest.mark.parametrize(
    ("topics", "cause"), [(["a/#"], "wildcards"), ([""], "1 to 200"), (["a", "a"], "twice")]
)
def test_a_wrong_base_topic_is_refused(workspace, tmp_path, topics, cause):
    options = [f"--base-topic={topic}" for topic in topics]
    command = [BUILD / "display2mqtt-web", "-c", workspace.write_config({}), *options]
    web = Process([*command, "--listen", f"127.0.0.1:{free_port()}"], tmp_path / "web.log")
    assert web.wait_exit() == 2
    assert cause in web.log


def test_the_table_sorts_filters_and_downloads(page, simulator, gateway, serve, tmp_path):
    first, second = simulator("pjlink", "neovo-pd").displays
    second.set("operating_hours", 900)
    displays = {
        "a": first.config | {"name": "=1+1", "labels": {"asset": "A-10", "model": 'x,"y"'}},
        "b": second.config | {"name": "Küche", "labels": {"asset": "A-9"}, "watts": {"on": 90}},
    }
    page.get(serve(gateway({"poll": {"sensors": "300ms"}, "displays": displays})).url + "#/table")
    page.find("[data-id=b] .number", "900")
    page.find("[data-id=b] .number", "0.00")
    first.set("lamp_fault", "ON")
    page.find("[data-id=a] td", "lamp")

    for heading, order in (
        ("asset", "ba"),
        ("asset", "ab"),
        ("Operating", "ba"),
        ("Problem", "ab"),
    ):
        page.click("thead button", heading)
        assert "".join(row.get_attribute("data-id") for row in page.all("tbody tr")) == order
    page.find("[type=search]").send_keys("a-9")
    assert texts(page, "tbody th") == ["Küche"]

    page.click("a", "Download CSV")
    file = tmp_path / "displays.csv"
    text = wait_until(lambda: file.exists() and file.read_text(), file.name)
    a, b = csv.DictReader(text.splitlines())
    assert (a["name"], a["problem"], a["labels.model"]) == ("'=1+1", "fault", 'x,"y"')
    assert (b["name"], b["operating_hours"], b["asset"]) == ("Küche", "900", "A-9")


def test_events_say_who_changed_what_and_all_views_share_one_stream(
    page, simulator, gateway, client, serve
):
    tv, other = simulator("neovo-pd", "neovo-pd").displays
    tv.set("volume", 10)
    other.set("volume", 10)
    web = serve(gateway(QUICK | {"displays": {"tv": tv.config, "other": other.config}}))
    page.get(f"{web.url}#/events")
    page.find(".site-events", "Nothing has changed")
    page.execute_script(COUNT_STREAMS)
    for name in ("tv", "other"):
        client.wait_state(name, "volume", "10")
    client.publish("display2mqtt/tv/event", "no JSON")
    client.set("tv", "volume", 11)
    page.find("li", "tvVolume: 10 → 11 by a command")
    other.set("volume", 12)
    page.find("li:first-child", "otherVolume: 10 → 12 at the display")

    for contrast in ("33", "34"):
        client.set("tv", "contrast", contrast)
        page.execute_script("location.hash = '#/display/tv'")
        field = page.find("[data-setting=contrast] [type=number]")
        wait_until(lambda f=field, c=contrast: f.get_property("value") == c, "the contrast")
        page.find(".events", "10 → 11")
        assert "→ 12" not in page.find(".events").text
        page.execute_script("location.hash = '#/trace/other'")
        page.find(".frames td")
    assert page.execute_script("return streams") == 0


def test_a_group_asks_before_many_go_off_and_names_who_did_not_obey(
    page, simulator, gateway, serve
):
    played = simulator("neovo-pd:1-4").displays
    displays = {f"d{index}": display.config for index, display in enumerate(played)}
    displays["d3"] |= {"name": "Locked", "read_only": True}
    played[0].set("power", "OFF")
    groups = {"wall": {"displays": list(displays)}}
    page.get(serve(gateway(QUICK | {"displays": displays, "groups": groups})).url)
    page.find("[data-id=wall] .badge", "3 of 4 on")
    page.find("[data-id=d0] .badge", "Standby")

    page.click("[data-id=wall] button", "All off")
    page.find("dialog", "Switch 3 displays off?")
    page.click("dialog button", "Cancel")
    page.click("[data-id=wall] button", "All on")
    page.find("[data-id=wall] .note", "3 of 4 obeyed.\nLocked: ")
    assert [write for write in played[1].writes() if write.get("power") == "OFF"] == []
    page.find("[data-id=wall] .badge", "4 of 4 on")
    page.click("[data-id=wall] button", "All off")
    page.click("dialog button", "All off")
    page.find("[data-id=wall] .badge", "1 of 4 on")


def test_a_long_page_folds_searches_and_keeps_its_columns(page, simulator, gateway, serve):
    samsung, lg = simulator("samsung-mdc", "lg-signage").displays
    lg.set("picture_mute", "ON")
    displays = {"samsung": samsung.config | {"gap": "0"}, "lg": lg.config | {"gap": "0"}}
    url = serve(gateway({"displays": displays})).url
    page.get(f"{url}#/display/lg")
    page.find(".head .badge", "Picture muted")
    page.find(".plot[data-setting=temperature]")
    page.find(".control[data-setting=video_wall_columns]")

    page.get(f"{url}#/display/samsung")
    page.find(".head", "Samsung")
    lefts = "return [...document.querySelectorAll('.panel')].map((each) => each.offsetLeft)"
    before = page.execute_script(lefts)
    page.execute_script("for (const each of document.querySelectorAll('details')) each.open ^= 1")
    assert page.execute_script(lefts) == before
    assert len(set(before)) == 3

    page.use_width(390)
    page.refresh()
    page.find(".head", "Samsung")
    size = "const {scrollWidth, scrollHeight} = document.documentElement;"
    width, height = page.execute_script(f"{size} return [scrollWidth, scrollHeight]")
    assert width <= 390
    assert height < 2500
    page.find("[type=search]").send_keys("sharp")
    shown = "return [...document.querySelectorAll('.control')].filter((c) => c.checkVisibility())"
    assert [each.get_attribute("data-setting") for each in page.execute_script(shown)] == [
        "sharpness"
    ]
