"""A TV for each display and group."""

from typing import override

from homeassistant.components.media_player import (
    MediaPlayerDeviceClass,
    MediaPlayerEntity,
    MediaPlayerEntityFeature,
    MediaPlayerState,
)
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import DOMAIN, INPUT, KEY, MUTE, OFF, ON, POWER, VOLUME, VOLUME_DOWN, VOLUME_UP
from .entity import ScreenEntities, ScreenEntity
from .gateway import GatewayConfigEntry

# The gateway queues commands itself, and an OFF must be able to overtake one that awaits a boot.
PARALLEL_UPDATES = 0

# The built-in conversation agent finds a player by its name, and not by its device class.
ALIAS = "TV"
OPTION_ALIAS_CONSIDERED = "alias_considered"


def _is_alias_taken(hass: HomeAssistant) -> bool:
    """Return whether "the TV" already means a player, which a second one would make ambiguous."""
    registry = er.async_get(hass)
    for state in hass.states.async_all(Platform.MEDIA_PLAYER):
        entry = registry.async_get(state.entity_id)
        aliases = entry.aliases if entry and entry.platform != DOMAIN else []
        if ALIAS.casefold() in (str(name).casefold() for name in (state.name, *aliases)):
            return True
    return False


async def async_setup_entry(
    hass: HomeAssistant,
    entry: GatewayConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the media players."""
    ScreenEntities(hass, entry, async_add_entities, ScreenPlayer).async_start()


class ScreenPlayer(ScreenEntity, MediaPlayerEntity):
    """A display or group, with whatever its meta offers at the moment."""

    platform_domain = Platform.MEDIA_PLAYER
    _attr_device_class = MediaPlayerDeviceClass.TV
    _attr_name = None
    _attr_translation_key = "screen"

    @override
    async def async_added_to_hass(self) -> None:
        """Give a display its alias only once, so that its owner can take it away."""
        await super().async_added_to_hass()
        entry = self.registry_entry
        if entry is None or OPTION_ALIAS_CONSIDERED in entry.options.get(DOMAIN, {}):
            return
        registry = er.async_get(self.hass)
        registry.async_update_entity_options(
            self.entity_id, DOMAIN, {OPTION_ALIAS_CONSIDERED: True}
        )
        if not self._screen.is_group and not _is_alias_taken(self.hass):
            registry.async_update_entity(self.entity_id, aliases=[*entry.aliases, ALIAS])

    @property
    @override
    def supported_features(self) -> MediaPlayerEntityFeature:
        """Return the features whose settings can be written."""
        features = MediaPlayerEntityFeature(0)
        if self._screen.can_write(POWER, "switch"):
            features |= MediaPlayerEntityFeature.TURN_ON | MediaPlayerEntityFeature.TURN_OFF
        if self._screen.can_write(INPUT, "select") and self.source_list:
            features |= MediaPlayerEntityFeature.SELECT_SOURCE
        volume = self._screen.setting(VOLUME, "number")
        if volume and volume.is_writable and volume.limits:
            features |= MediaPlayerEntityFeature.VOLUME_SET
        if self._volume_steps():
            features |= MediaPlayerEntityFeature.VOLUME_STEP
        if self._screen.can_write(MUTE, "switch"):
            features |= MediaPlayerEntityFeature.VOLUME_MUTE
        return features

    @property
    @override
    def state(self) -> MediaPlayerState | None:
        """Return the power. A booting display is buffering, which is shown as "Starting"."""
        if self._gateway.is_starting(self._gateway.members_of(self._screen_id)):
            return MediaPlayerState.BUFFERING
        if (is_on := self._is_switched_on(POWER)) is None:
            return None
        return MediaPlayerState.ON if is_on else MediaPlayerState.OFF

    @property
    @override
    def source(self) -> str | None:
        """Return the input."""
        return self._screen.state(INPUT)

    @property
    @override
    def source_list(self) -> list[str] | None:
        """Return the inputs, under the names that the gateway's configuration gives them."""
        setting = self._screen.setting(INPUT, "select")
        return setting.options if setting else None

    @property
    @override
    def is_volume_muted(self) -> bool | None:
        """Return whether the sound is muted."""
        return self._is_switched_on(MUTE)

    @property
    @override
    def volume_level(self) -> float | None:
        """Return the volume as a share of its range. Some screens can only report it."""
        setting = self._screen.setting(VOLUME, "number") or self._screen.setting(VOLUME, "sensor")
        if not setting or not setting.limits:
            return None
        low, high = setting.limits
        try:
            return (float(self._screen.state(VOLUME) or "") - low) / (high - low)
        except ValueError:
            return None

    def _volume_steps(self) -> list[tuple[str, str]]:
        """Return the commands for one step down and one step up, or none."""
        screen = self._screen
        number = screen.setting(VOLUME, "number")
        keys = screen.setting(KEY, "key")
        by_number = [(VOLUME, "DOWN"), (VOLUME, "UP")] if number and number.is_writable else []

        # The gateway can step a number only from a value that it knows.
        if by_number and number and number.is_readable:
            return by_number
        if screen.can_write(VOLUME_DOWN, "button") and screen.can_write(VOLUME_UP, "button"):
            return [(VOLUME_DOWN, "PRESS"), (VOLUME_UP, "PRESS")]
        if keys and keys.is_writable and {"Volume down", "Volume up"} <= set(keys.options):
            return [(KEY, "Volume down"), (KEY, "Volume up")]
        return by_number

    @override
    async def async_turn_on(self) -> None:
        """Switch the screen on."""
        await self._async_set_power(True)

    @override
    async def async_turn_off(self) -> None:
        """Switch the screen off."""
        await self._async_set_power(False)

    @override
    async def async_select_source(self, source: str) -> None:
        """Choose an input."""
        await self._async_send(INPUT, source)

    @override
    async def async_mute_volume(self, mute: bool) -> None:
        """Mute or unmute the sound."""
        await self._async_send(MUTE, ON if mute else OFF)

    @override
    async def async_set_volume_level(self, volume: float) -> None:
        """Set the nearest volume that the screen has."""
        setting = self._screen.setting(VOLUME, "number")
        assert setting and setting.limits
        low, high = setting.limits
        steps = round(volume * (high - low) / setting.step)
        await self._async_send(VOLUME, min(low + steps * setting.step, high))

    @override
    async def async_volume_down(self) -> None:
        """Lower the volume by the screen's own step."""
        await self._async_send(*self._volume_steps()[0])

    @override
    async def async_volume_up(self) -> None:
        """Raise the volume by the screen's own step."""
        await self._async_send(*self._volume_steps()[1])
