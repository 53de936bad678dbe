"""What the integration knows of a gateway. It holds no address, password or serial number."""

from dataclasses import asdict
from typing import Any

from homeassistant.core import HomeAssistant

from .gateway import GatewayConfigEntry


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: GatewayConfigEntry
) -> dict[str, Any]:
    """Return diagnostics for a gateway."""
    gateway = entry.runtime_data
    info = gateway.info
    return {
        "base_topic": gateway.base_topic,
        "is_online": gateway.is_online,
        "version": info.version if info else None,
        "has_discovery": info.has_discovery if info else None,
        "screens": {
            screen_id: asdict(screen)
            for screen_id, screen in sorted(gateway.screens.items())
            if info is None or screen_id in info.ids
        },
    }
