"""A real Home Assistant as a process, driven through the APIs that its own frontend uses."""

import contextlib
import itertools
import json
import re
import shutil
import sys
import time
import urllib.error
import urllib.parse
import urllib.request

import websocket
from harness import ROOT, Process, free_port, wait_until

# The first start compiles all of Home Assistant's Python.
START_TIMEOUT = 240.0

# Longer than Home Assistant's pauses before it reconnects and before it says that it is online.
TIMEOUT = 90.0

CONFIGURATION = """\
homeassistant:
  name: Home
  country: GB
  time_zone: UTC
  unit_system: metric
  packages: !include_dir_named packages
recorder:
history:
logbook:
automation:
scene:
energy:
"""

FLOWS = "/api/config/config_entries/flow"

_RECORD = re.compile(r"(?m)^(?=\d{4}-\d\d-\d\d \d\d:)")


class CommandError(AssertionError):
    """Home Assistant has answered a command with an error."""


def wait_until_empty(find, what):
    """Wait until `find()` finds nothing. It rests between tries, which would crowd out the work."""
    deadline = time.monotonic() + TIMEOUT
    while found := find():
        assert time.monotonic() < deadline, f"after {TIMEOUT:g} s, {what}: {found}"
        time.sleep(0.5)


class HomeAssistant:
    """It listens on loopback only. Files in `packages` count as configuration at the next start."""

    def __init__(self, folder):
        self.folder = folder / "home-assistant"
        self.packages = self.folder / "packages"
        self.log_path = folder / "home-assistant.log"
        self._log_seen = 0
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.tokens = None
        self._process = self._socket = None
        self._ids = itertools.count(1)

        self.packages.mkdir(parents=True)
        (self.folder / "configuration.yaml").write_text(CONFIGURATION)
        for name in ("custom_components", "blueprints"):
            shutil.copytree(ROOT / name, self.folder / name)
        server = {"server_host": ["127.0.0.1"], "server_port": self.port, "ssl_profile": "modern"}
        self._store("http", 1, server)

    def _store(self, key, version, data):
        (self.folder / ".storage").mkdir(exist_ok=True)
        content = {"version": version, "key": key, "data": data}
        (self.folder / ".storage" / key).write_text(json.dumps(content))

    # Life cycle

    def start(self):
        """Start, and return once every integration is set up."""
        command = [sys.executable, "-m", "homeassistant"]
        command += ["--config", self.folder, "--skip-pip", "--log-no-color", "--ignore-os-check"]
        self._process = Process(command, self.log_path, env={"HA_DISABLE_LOG_FILE": 1})
        wait_until(self._is_serving, "Home Assistant's web server", START_TIMEOUT)
        self.tokens = self.tokens or self._onboard()

        self._socket = websocket.create_connection(
            f"ws://127.0.0.1:{self.port}/api/websocket", TIMEOUT, http_no_proxy=["127.0.0.1"]
        )
        self._socket.recv()
        self._socket.send(json.dumps({"type": "auth", "access_token": self.tokens["access_token"]}))
        assert json.loads(self._socket.recv())["type"] == "auth_ok"
        wait_until(lambda: self.ask("get_config")["state"] == "RUNNING", "start-up", START_TIMEOUT)
        assert not self.ask("get_config")["recovery_mode"], self.log

    def stop(self):
        if self._socket:
            self._socket.close()
        if self._process:
            self._process.popen.terminate()
            self._process.wait_exit(TIMEOUT)
        self._process = self._socket = None

    def _is_serving(self):
        assert self._process.is_running, self.log
        try:
            return self.request("/api/" if self.tokens else "/api/onboarding")
        except (urllib.error.URLError, ConnectionError):
            return False

    def _onboard(self):
        client = {"client_id": f"{self.url}/"}
        owner = {
            "name": "Owner",
            "username": "owner",
            "password": "for the tests",
            "language": "en",
        }
        code = self.request("/api/onboarding/users", client | owner)["auth_code"]
        grant = client | {"grant_type": "authorization_code", "code": code}
        return self.request("/auth/token", form=grant)

    def add_mqtt(self, broker):
        """Add the MQTT integration, with the defaults of its dialog."""
        flow = self.request(FLOWS, {"handler": "mqtt"})["flow_id"]
        other = {"set_client_cert": False, "set_ca_cert": "off"}
        answers = {"broker": broker.host, "port": broker.port, "other_settings": other}
        result = self.request(f"{FLOWS}/{flow}", answers)
        assert result["type"] == "create_entry", result

    # The APIs

    def request(self, path, body=None, form=None, method=None):
        request = urllib.request.Request(self.url + path, method=method)
        if form:
            request.data = urllib.parse.urlencode(form).encode()
        elif body is not None:
            request.data = json.dumps(body).encode()
        if self.tokens:
            request.add_header("Authorization", f"Bearer {self.tokens['access_token']}")
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(request, timeout=TIMEOUT) as response:
            return json.load(response)

    def ask(self, command, **arguments):
        """Run a WebSocket command, and return its result."""
        self._socket.send(json.dumps({"id": next(self._ids), "type": command} | arguments))
        reply = json.loads(self._socket.recv())
        if not reply["success"]:
            raise CommandError(f"{reply['error']['message']} ({command} {arguments})")
        return reply["result"]

    def call(self, action, entity=None, **data):
        domain, service = action.split(".")
        data |= {"entity_id": entity} if entity else {}
        self.ask("call_service", domain=domain, service=service, service_data=data)

    def states(self):
        return {state["entity_id"]: state for state in self.ask("get_states")}

    def state(self, entity):
        """The entity's state and attributes in one dict, which is empty if it does not exist."""
        try:
            state = self.request(f"/api/states/{entity}")
        except urllib.error.HTTPError as error:
            if error.code != 404:
                raise
            return {}
        return state["attributes"] | {"state": state["state"]}

    def wait_state(self, entity, state, **attributes):
        self.wait_attributes(entity, state=state, **attributes)

    def wait_attributes(self, entity, **expected):
        wait_until(
            lambda: expected.items() <= self.state(entity).items(),
            lambda: f"{entity} to be {expected}; it is {self.state(entity)}",
            TIMEOUT,
        )

    def entities(self, platform="mqtt"):
        """An integration's entries in the entity registry, disabled ones too."""
        entries = self.ask("config/entity_registry/list")
        return {entry["entity_id"]: entry for entry in entries if entry["platform"] == platform}

    def devices(self):
        return {device["name"]: device for device in self.ask("config/device_registry/list")}

    def offers(self):
        """The flows that discovery has started for the gateway's integration, by base topic."""
        flows = self.ask("config_entries/flow/progress")
        return {
            flow["context"].get("unique_id"): flow["flow_id"]
            for flow in flows
            if flow["handler"] == "display2mqtt"
        }

    @contextlib.contextmanager
    def automation(self, **config):
        """Have an automation for a while, as if it had been saved in the editor."""
        package = self.packages / "automation.yaml"
        package.write_text(json.dumps({"automation": [{"alias": "Trial"} | config]}))
        try:
            self.call("automation.reload")
            self.wait_state("automation.trial", "on")
            yield
        finally:
            package.write_text('{"automation": []}')
            self.call("automation.reload")

    def blueprint(self, name, **inputs):
        return self.automation(use_blueprint={"path": f"display2mqtt/{name}.yaml", "input": inputs})

    def pretend(self, entity, state):
        """Stand in for another integration's sensor."""
        self.request(f"/api/states/{entity}", {"state": state})

    # The log

    @property
    def log(self):
        return self.log_path.read_text(errors="replace")

    def take_complaints(self):
        """Each warning and error since the last call, with its traceback."""
        log = self.log
        end = log.rfind("\n") + 1
        records = _RECORD.split(log[self._log_seen : end])
        self._log_seen = end
        return [text for text in records if re.match(r"\S+ \S+ (WARNING|ERROR|CRITICAL) ", text)]
