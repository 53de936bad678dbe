"""What the system tests are built from. The fixtures in conftest.py start and stop all of it.

    def test_volume_reaches_the_display(simulator, gateway, client):
        display = simulator("neovo-pd").display
        gateway({"displays": {"lobby": display.config}})
        client.wait_online("lobby")
        assert client.set("lobby", "volume", 30)["status"] == "ok"
        assert display.get("volume") == "30"

The programs come from the folder in DISPLAY2MQTT_BUILD, by default `build`.
"""

from .broker import Broker
from .client import OWN_SETTINGS, Client, Message
from .gateway import Gateway, Workspace
from .network import free_port
from .process import BUILD, GATEWAY, MEMORY_CAP, ROOT, SIMULATOR, Process
from .scripted import ScriptedDisplay
from .simulator import EVERY_PROFILE, HDMI_PROFILES, PROFILES, TEXT_PROFILES, VARIANTS, Simulator
from .waiting import TIMEOUT, wait_until

__all__ = [
    "BUILD",
    "EVERY_PROFILE",
    "GATEWAY",
    "HDMI_PROFILES",
    "MEMORY_CAP",
    "OWN_SETTINGS",
    "PROFILES",
    "ROOT",
    "SIMULATOR",
    "TEXT_PROFILES",
    "TIMEOUT",
    "VARIANTS",
    "Broker",
    "Client",
    "Gateway",
    "Message",
    "Process",
    "ScriptedDisplay",
    "Simulator",
    "Workspace",
    "free_port",
    "wait_until",
]
