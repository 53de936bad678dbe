"""A remote control for each display that takes keys."""

import asyncio
from collections.abc import Iterable
from typing import Any, override

from homeassistant.components.remote import (
    ATTR_DELAY_SECS,
    ATTR_NUM_REPEATS,
    DEFAULT_DELAY_SECS,
    RemoteEntity,
)
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import KEY, POWER
from .entity import ScreenEntities, ScreenEntity
from .gateway import GatewayConfigEntry, Screen

PARALLEL_UPDATES = 0

ATTR_KEYS = "keys"


def _is_display_with_keys(screen: Screen) -> bool:
    return not screen.is_group and screen.can_write(KEY, "key")


async def async_setup_entry(
    hass: HomeAssistant,
    entry: GatewayConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the remotes."""
    ScreenEntities(
        hass, entry, async_add_entities, ScreenRemote, _is_display_with_keys
    ).async_start()


class ScreenRemote(ScreenEntity, RemoteEntity):
    """The keys of a display. It is on while the display is."""

    platform_domain = Platform.REMOTE
    _attr_translation_key = "remote"
    _unrecorded_attributes = frozenset({ATTR_KEYS})

    @property
    @override
    def is_on(self) -> bool | None:
        """Return the display's power."""
        return self._is_switched_on(POWER)

    @property
    @override
    def extra_state_attributes(self) -> dict[str, list[str]]:
        """List the commands, which differ from one model to the next."""
        setting = self._screen.setting(KEY, "key")
        return {ATTR_KEYS: setting.options if setting else []}

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Switch the display on."""
        await self._async_set_power(True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        """Switch the display off."""
        await self._async_set_power(False)

    @override
    async def async_send_command(self, command: Iterable[str], **kwargs: Any) -> None:
        """Press the keys in order, and stop at the first that fails."""
        for index, key in enumerate(list(command) * kwargs[ATTR_NUM_REPEATS]):
            if index:
                await asyncio.sleep(kwargs.get(ATTR_DELAY_SECS, DEFAULT_DELAY_SECS))
            await self._async_send(KEY, key)
