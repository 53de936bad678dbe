"""The web page's row."""

import time

from figure import Figure
from harness import wait_until
from harness.web import Browser, Web
from resources import mixed_lines
from stand import Stand, peak_megabytes

DISPLAYS = 1000
CHANGES = 100

# The frame after the one in which a value appears has begun, so the value has been drawn.
WATCH = """
const field = document.querySelector(arguments[0]);
window.shown = new Promise((resolve) => {
  const isShown = () => (field.value ?? field.textContent) === arguments[1];
  const look = () => requestAnimationFrame(isShown() ? () => resolve(Date.now()) : look);
  look();
});
"""
USABLE = f"""
return new Promise((resolve) => {{
  const isUsable = () => document.querySelectorAll("[data-id]").length === {DISPLAYS};
  const look = () => requestAnimationFrame(isUsable() ? () => resolve(performance.now()) : look);
  look();
}});
"""


def time_to_draw(browser, url, what):
    browser.get("about:blank")
    browser.get(url)
    return Figure(
        f"until every {what} is drawn", browser.execute_script(USABLE) / 1000, "s", target=2
    )


def times_to_show(browser, client, topic, field, where):
    delays = []
    for value in map(str, range(CHANGES)):
        browser.execute_script(WATCH, field, value)
        sent = time.time()
        client.publish(f"display2mqtt/{topic}/state", value)
        delays.append(browser.execute_script("return window.shown") - 1000 * sent)
    delays.sort()
    yield Figure(f"from a message to {where}, median", delays[CHANGES // 2], "ms", decimals=0)
    yield Figure(f"to {where}, slowest of 100", delays[-1], "ms", target=100, decimals=0)


def row_page():
    """The web page's overview and table of 1,000 displays, in Chromium"""
    with Stand() as stand:
        played = stand.simulator(*mixed_lines(DISPLAYS // 10, 10))
        client = stand.client("display2mqtt/bridge/availability")
        running = stand.gateway(played.config | {"homeassistant": {"enabled": False}})
        client.wait_online(timeout=120)
        web = Web(running.config_path)
        stand.callback(web.stop)
        browser = stand.enter_context(Browser())
        browser.get(f"{web.url}#/display/{played.displays[-1].id}")
        wait_until(lambda: browser.all(".badge"), "the last display", timeout=120)

        yield time_to_draw(browser, web.url, "card")
        display = browser.find(".card:has([type=range]:enabled)").get_attribute("data-id")
        field = f'[data-id="{display}"] [type=number]'
        yield from times_to_show(browser, client, f"{display}/volume", field, "a card")

        yield time_to_draw(browser, f"{web.url}#/table", "row")
        display = browser.find("tbody tr").get_attribute("data-id")
        field = f'[data-id="{display}"] .number'
        yield from times_to_show(browser, client, f"{display}/operating_hours", field, "a row")
        yield Figure("peak resident memory", peak_megabytes(web), "MB", target=40, decimals=1)
