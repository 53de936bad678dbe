"""Constants for the display2mqtt integration."""

from typing import Final

DOMAIN: Final = "display2mqtt"

CONF_BASE_TOPIC: Final = "base_topic"
DEFAULT_BASE_TOPIC: Final = "display2mqtt"
INFO_TOPIC: Final = "bridge/info"

ON: Final = "ON"
OFF: Final = "OFF"

# The settings that have one meaning for every maker. A screen's meta says which of them it has.
POWER: Final = "power"
STARTING: Final = "starting"
INPUT: Final = "input"
VOLUME: Final = "volume"
VOLUME_UP: Final = "volume_up"
VOLUME_DOWN: Final = "volume_down"
MUTE: Final = "mute"
KEY: Final = "key"
