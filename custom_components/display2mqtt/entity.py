"""Entities that stand on the devices which MQTT discovery has made, and come and go with them."""

from collections.abc import Callable
from hashlib import sha256
from typing import override

from homeassistant.components import mqtt
from homeassistant.const import Platform
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import slugify

from .const import DEFAULT_BASE_TOPIC, DOMAIN, OFF, ON, POWER
from .gateway import Gateway, GatewayConfigEntry, Screen


def node_prefix(gateway: Gateway) -> str:
    """Return what precedes a screen's id in its device's identifier, as in discovery/names.c."""
    return f"display2mqtt_{sha256(gateway.base_topic.encode()).hexdigest()[:8]}_"


class ScreenEntity(Entity):
    """The base of a display's or group's entities."""

    _attr_has_entity_name = True
    _attr_should_poll = False
    platform_domain: Platform

    def __init__(self, gateway: Gateway, screen_id: str, device: dr.DeviceEntry) -> None:
        """Initialize the entity."""
        self._gateway = gateway
        self._screen_id = screen_id
        self._screen = gateway.screens[screen_id]
        self._attr_unique_id = node_prefix(gateway) + screen_id
        # The device belongs to MQTT's config entry, so device_info would make a second one.
        self.device_entry = device

        # Like the ids of the screen's other entities, this one does not depend on its name.
        site = "" if gateway.base_topic == DEFAULT_BASE_TOPIC else gateway.base_topic
        self.entity_id = f"{self.platform_domain}.{slugify(f'{site} {screen_id}')}"

    @override
    async def async_added_to_hass(self) -> None:
        """Follow the screen."""
        signal = self._gateway.signal_changed(self._screen_id)
        self.async_on_remove(async_dispatcher_connect(self.hass, signal, self.async_write_ha_state))

    @property
    @override
    def available(self) -> bool:
        """Stay available while a display is silent, or it could not be switched on."""
        return self._gateway.is_online

    def _is_switched_on(self, setting: str) -> bool | None:
        return {ON: True, OFF: False}.get(self._screen.state(setting) or "")

    async def _async_send(self, setting: str, value: str | float) -> None:
        await self._gateway.async_send(self._screen_id, setting, value)

    async def _async_set_power(self, is_on: bool) -> None:
        await self._async_send(POWER, ON if is_on else OFF)


class ScreenEntities:
    """Keeps one platform's entities in step with the gateway's screens and with their devices."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: GatewayConfigEntry,
        async_add_entities: AddConfigEntryEntitiesCallback,
        entity_class: type[ScreenEntity],
        is_wanted: Callable[[Screen], bool] = lambda _screen: True,
    ) -> None:
        """Initialize with no entities."""
        self._hass = hass
        self._entry = entry
        self._gateway = entry.runtime_data
        self._add_entities = async_add_entities
        self._entity_class = entity_class
        self._is_wanted = is_wanted
        self._prefix = node_prefix(self._gateway)
        self._added: set[str] = set()
        self._devices = dr.async_get(hass)
        self._entities = er.async_get(hass)

    @callback
    def async_start(self) -> None:
        """Add the entities that are due, and follow changes until the entry is unloaded."""
        for stop in (
            async_dispatcher_connect(self._hass, self._gateway.signal_listed, self._update_all),
            async_dispatcher_connect(self._hass, self._gateway.signal_described, self._update),
            self._hass.bus.async_listen(dr.EVENT_DEVICE_REGISTRY_UPDATED, self._take_device_event),
        ):
            self._entry.async_on_unload(stop)
        self._update_all()

    @callback
    def _update_all(self) -> None:
        """The registry also names the screens that were removed while Home Assistant was off."""
        entries = er.async_entries_for_config_entry(self._entities, self._entry.entry_id)
        registered = {entry.unique_id.removeprefix(self._prefix) for entry in entries}
        for screen_id in sorted(registered | self._gateway.screens.keys()):
            self._update(screen_id)

    @callback
    def _take_device_event(self, event: Event[dr.EventDeviceRegistryUpdatedData]) -> None:
        if event.data["action"] == "remove":
            identifiers = event.data["device"]["identifiers"]
        elif event.data["action"] == "create" and (
            device := self._devices.async_get(event.data["device_id"])
        ):
            identifiers = device.identifiers
        else:
            return
        for domain, *names in identifiers:
            if domain == mqtt.DOMAIN and names[0].startswith(self._prefix):
                self._update(names[0].removeprefix(self._prefix))

    @callback
    def _update(self, screen_id: str) -> None:
        """Remove nothing for want of a message: a broker may start without its retained ones."""
        if (info := self._gateway.info) is None:
            return
        if not info.has_discovery or screen_id not in info.ids:
            self._remove(screen_id)
            return
        screen = self._gateway.screens[screen_id]
        if screen.meta is None:
            return
        devices = self._devices.async_get_devices(
            identifiers={(mqtt.DOMAIN, self._prefix + screen_id)}
        )
        if not devices or not self._is_wanted(screen):
            self._remove(screen_id)
        elif screen_id not in self._added:
            self._added.add(screen_id)
            self._add_entities([self._entity_class(self._gateway, screen_id, devices[0])])

    def _remove(self, screen_id: str) -> None:
        self._added.discard(screen_id)
        entity_id = self._entities.async_get_entity_id(
            self._entity_class.platform_domain, DOMAIN, self._prefix + screen_id
        )
        if entity_id is None:
            return
        device_id = self._entities.entities[entity_id].device_id
        self._entities.async_remove(entity_id)

        # MQTT removes a device with its last entity, but not if one of these was still on it then.
        if (
            device_id
            and self._devices.async_get(device_id)
            and not er.async_entries_for_device(
                self._entities, device_id, include_disabled_entities=True
            )
        ):
            self._devices.async_remove_device(device_id)
