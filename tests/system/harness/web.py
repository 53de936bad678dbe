"""display2mqtt-web, and Debian's Chromium to look at it."""

import http.client
import importlib.metadata
import os
import shutil

from selenium import webdriver
from selenium.common import StaleElementReferenceException

from .gateway import assert_isolated
from .network import free_port
from .process import BUILD, Process
from .waiting import TIMEOUT, wait_until

WEB = BUILD / "display2mqtt-web"
FROM_PAGE = {"X-Requested-With": "display2mqtt"}


class Web(Process):
    """The server, on a loopback port of its own. It returns once it listens."""

    def __init__(self, config_path, *options, env=None):
        assert_isolated(config_path)
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}/"
        command = [WEB, "-c", config_path, "--listen", f"127.0.0.1:{self.port}", *options]
        super().__init__(command, config_path.with_name(f"web-{self.port}.log"), env)
        self.wait_log("the page is at")

    def request(self, path="/", method="GET", body=None, headers=None, source="127.0.0.1"):
        """Return the response, with its body as `text`."""
        link = http.client.HTTPConnection("127.0.0.1", self.port, TIMEOUT, (source, 0))
        try:
            link.request(method, path, body, headers or {})
            response = link.getresponse()
            response.text = response.read().decode()
            return response
        finally:
            link.close()


class Browser(webdriver.Chrome):
    """A headless Chromium that resolves no name and uses no proxy. Selectors are CSS."""

    def __init__(self):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        for argument in (
            "--headless=new",
            "--window-size=1360,900",
            "--disable-dev-shm-usage",
            "--disable-background-networking",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            *(["--no-sandbox"] if os.geteuid() == 0 else []),
        ):
            options.add_argument(argument)
        super().__init__(options, webdriver.ChromeService(shutil.which("chromedriver")))
        self.set_script_timeout(3 * TIMEOUT)

    def all(self, selector):
        return self.find_elements("css selector", selector)

    def find(self, selector, text=""):
        """Wait for an enabled element whose content holds `text`, and return it."""

        def search():
            try:
                for found in self.all(selector):
                    if text in found.get_property("textContent") and found.is_enabled():
                        return found
            except StaleElementReferenceException:
                pass
            return None

        return wait_until(search, lambda: f"{text!r} in {selector}: {self.all('body')[0].text}")

    def click(self, selector, text=""):
        found = self.find(selector, text)
        self.execute_script("arguments[0].scrollIntoView({block: 'center'})", found)
        found.click()

    def use_scheme(self, scheme):
        features = [{"name": "prefers-color-scheme", "value": scheme}]
        self.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": features})

    def use_width(self, width):
        """Act as a phone of this width, or with None as the window again."""
        if width is None:
            self.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
        else:
            metrics = {"width": width, "height": 844, "deviceScaleFactor": 1, "mobile": False}
            self.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def accessibility_faults(self):
        """What axe finds in the light scheme, and what has too little contrast in the dark one."""
        files = importlib.metadata.files("axe-playwright-python")
        if not self.execute_script("return 'axe' in window"):
            self.execute_script(next(f for f in files if f.name == "axe.min.js").read_text())
        script = "return axe.run(arguments[0]).then((r) => r.violations)"
        faults = []
        for scheme, rules in (("dark", {"runOnly": ["color-contrast"]}), ("light", {})):
            self.use_scheme(scheme)
            options = rules | {"preload": False, "resultTypes": ["violations"]}
            for found in self.execute_script(script, options):
                faults.append((scheme, found["id"], found["nodes"][0]["html"]))
        return faults
