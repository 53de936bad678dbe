"""Offers each gateway that appears on the broker."""

import asyncio
from typing import Any, override

import probatio
from homeassistant.components import mqtt
from homeassistant.config_entries import ConfigFlow, ConfigFlowResult
from homeassistant.core import callback
from homeassistant.helpers.service_info.mqtt import MqttServiceInfo

from .const import CONF_BASE_TOPIC, DEFAULT_BASE_TOPIC, DOMAIN, INFO_TOPIC
from .payloads import Info, parse_info

# For the broker to send a retained message.
INFO_TIMEOUT = 5

USER_SCHEMA = probatio.Schema({probatio.Required(CONF_BASE_TOPIC, default=DEFAULT_BASE_TOPIC): str})


def _find_obstacle(info: Info | None) -> str | None:
    """Return the translation key of the reason why a gateway cannot be added, if there is one."""
    if info is None:
        return "no_gateway"
    return None if info.has_discovery else "discovery_disabled"


class GatewayConfigFlow(ConfigFlow, domain=DOMAIN):
    """Add one gateway. Its base topic is its unique id."""

    VERSION = 1

    _base_topic: str

    @override
    async def async_step_mqtt(self, discovery_info: MqttServiceInfo) -> ConfigFlowResult:
        """Handle a bridge/info, which may be another program's."""
        if obstacle := _find_obstacle(parse_info(discovery_info.payload)):
            return self.async_abort(reason=obstacle)
        self._base_topic = discovery_info.topic.removesuffix(f"/{INFO_TOPIC}")
        await self.async_set_unique_id(self._base_topic)
        self._abort_if_unique_id_configured()
        self.context["title_placeholders"] = {CONF_BASE_TOPIC: self._base_topic}
        return await self.async_step_confirm()

    async def async_step_confirm(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for a yes."""
        if user_input is not None:
            return self._create_entry()
        self._set_confirm_only()
        return self.async_show_form(
            step_id="confirm", description_placeholders={CONF_BASE_TOPIC: self._base_topic}
        )

    @override
    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Ask for the base topic, which may have more levels than the manifest looks at."""
        if not await mqtt.async_wait_for_mqtt_client(self.hass):
            return self.async_abort(reason="mqtt_not_ready")
        errors = {}
        if user_input is not None:
            self._base_topic = user_input[CONF_BASE_TOPIC].strip().rstrip("/")
            await self.async_set_unique_id(self._base_topic, raise_on_progress=False)
            self._abort_if_unique_id_configured()
            if not (obstacle := _find_obstacle(await self._async_fetch_info())):
                return self._create_entry()
            errors[CONF_BASE_TOPIC] = obstacle
        return self.async_show_form(
            step_id="user",
            data_schema=self.add_suggested_values_to_schema(USER_SCHEMA, user_input),
            errors=errors,
        )

    async def _async_fetch_info(self) -> Info | None:
        try:
            topic = mqtt.valid_publish_topic(f"{self._base_topic}/{INFO_TOPIC}")
        except probatio.Invalid:
            return None
        infos: asyncio.Queue[Info | None] = asyncio.Queue()

        @callback
        def receive(message: mqtt.ReceiveMessage) -> None:
            infos.put_nowait(parse_info(message.payload))

        unsubscribe = await mqtt.async_subscribe(self.hass, topic, receive)
        try:
            async with asyncio.timeout(INFO_TIMEOUT):
                return await infos.get()
        except TimeoutError:
            return None
        finally:
            unsubscribe()

    def _create_entry(self) -> ConfigFlowResult:
        return self.async_create_entry(
            title=self._base_topic, data={CONF_BASE_TOPIC: self._base_topic}
        )
