"""One gateway as its topics show it, and commands that wait for their results."""

import asyncio
import logging
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial

from homeassistant.components import mqtt
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.json import json_dumps
from homeassistant.util.signal_type import SignalType
from homeassistant.util.ulid import ulid_now

from .const import CONF_BASE_TOPIC, DOMAIN, INFO_TOPIC, INPUT, MUTE, ON, POWER, STARTING, VOLUME
from .payloads import Info, Meta, Result, Setting, parse_info, parse_meta, parse_result

_LOGGER = logging.getLogger(__name__)

BRIDGE = "bridge"
FOLLOWED_SETTINGS = (POWER, STARTING, INPUT, VOLUME, MUTE)

# The gateway answers every command, so silence means that the broker has dropped a message. But a
# group's ON may wait for its turn, and power_on_stagger allows ten minutes between two members.
RESULT_TIMEOUT = 60
STAGGERED_RESULT_TIMEOUT = 600 + RESULT_TIMEOUT

type GatewayConfigEntry = ConfigEntry[Gateway]

# A result with the id that it came from, or None when the gateway is lost.
type Answer = tuple[str, Result] | None


@dataclass
class Screen:
    """A display or a group."""

    meta: Meta | None = None
    is_offline: bool = False
    states: dict[str, str] = field(default_factory=dict)

    @property
    def is_group(self) -> bool:
        """Return whether other screens carry out its commands."""
        return bool(self.meta and self.meta.members)

    def setting(self, name: str, kind: str) -> Setting | None:
        """Return the setting, if the screen has it and it is of that kind."""
        setting = self.meta.settings.get(name) if self.meta else None
        return setting if setting and setting.kind == kind else None

    def can_write(self, name: str, kind: str) -> bool:
        """Return whether the screen has such a setting and takes commands for it."""
        setting = self.setting(name, kind)
        return setting is not None and setting.is_writable

    def state(self, name: str) -> str | None:
        """Return a setting's state, if it is known. Only power outlasts a display's silence."""
        if not self.meta or name not in self.meta.settings or (self.is_offline and name != POWER):
            return None
        return self.states.get(name)


class Gateway:
    """Follows the topics below one base topic."""

    def __init__(self, hass: HomeAssistant, entry: GatewayConfigEntry) -> None:
        """Initialize a gateway of which nothing is known yet."""
        self._hass = hass
        self._entry = entry
        self._answers: dict[str, asyncio.Queue[Answer]] = {}
        self.base_topic: str = entry.data[CONF_BASE_TOPIC]
        self.info: Info | None = None
        self.is_online = False
        self.screens: defaultdict[str, Screen] = defaultdict(Screen)

        # Sent with the id of a screen that may have come, gone or changed its settings.
        self.signal_described: SignalType[str] = SignalType(f"{DOMAIN}_{entry.entry_id}_described")
        # Sent when `info` has changed.
        self.signal_listed: SignalType[()] = SignalType(f"{DOMAIN}_{entry.entry_id}_listed")

    def signal_changed(self, screen_id: str) -> SignalType[()]:
        """Return the signal that is sent when anything about that screen changes."""
        return SignalType(f"{DOMAIN}_{self._entry.entry_id}_changed_{screen_id}")

    async def async_start(self) -> None:
        """Subscribe until the config entry is unloaded."""
        handlers: dict[str, Callable[[str, str], None]] = {
            INFO_TOPIC: self._take_info,
            "+/meta": self._take_meta,
            "+/availability": self._take_availability,
            "+/result": self._take_result,
        }
        for name in FOLLOWED_SETTINGS:
            handlers[f"+/{name}/state"] = partial(self._take_state, name)

        on_unload = self._entry.async_on_unload
        on_unload(partial(self._set_online, False))
        on_unload(mqtt.async_subscribe_connection_status(self._hass, self._take_connection))
        for topic, handler in handlers.items():
            receive = partial(self._receive, handler)
            on_unload(await mqtt.async_subscribe(self._hass, f"{self.base_topic}/{topic}", receive))

    def members_of(self, screen_id: str) -> list[str]:
        """Return the displays that carry out a screen's commands."""
        meta = self.screens[screen_id].meta
        return meta.members if meta and meta.members else [screen_id]

    def is_starting(self, screen_ids: Iterable[str]) -> bool:
        """Return whether any of the displays is booting, which it may do in silence."""
        return any(self.screens[each].states.get(STARTING) == ON for each in screen_ids)

    async def async_send(self, screen_id: str, setting: str, value: str | float) -> None:
        """Send a command and wait for every result. Raise the gateway's message if one failed."""
        transaction = ulid_now()
        answers = self._answers[transaction] = asyncio.Queue()
        try:
            if not self.is_online:
                raise HomeAssistantError(translation_domain=DOMAIN, translation_key="gateway_lost")
            # At QoS 1, a command that missed the broker would reach the screen whenever it is back.
            await mqtt.async_publish(
                self._hass,
                f"{self.base_topic}/{screen_id}/set",
                json_dumps({setting: value, "transaction": transaction}),
            )
            results = await self._async_collect(screen_id, answers, (setting, value) == (POWER, ON))
        finally:
            del self._answers[transaction]
        self._raise_failures(results)

    async def _async_collect(
        self, screen_id: str, answers: asyncio.Queue[Answer], switches_on: bool
    ) -> dict[str, Result]:
        """Return the result of each member, or the group's own if it rejected the command."""
        awaited = set(self.members_of(screen_id))
        may_stagger = switches_on and len(awaited) > 1
        results: dict[str, Result] = {}
        while awaited and screen_id not in results:
            was_starting = self.is_starting(awaited)
            try:
                async with asyncio.timeout(
                    STAGGERED_RESULT_TIMEOUT if may_stagger else RESULT_TIMEOUT
                ):
                    answer = await answers.get()
            except TimeoutError:
                if was_starting or self.is_starting(awaited):
                    continue
                raise HomeAssistantError(
                    translation_domain=DOMAIN,
                    translation_key="no_result",
                    translation_placeholders={"topic": f"{self.base_topic}/{screen_id}/set"},
                ) from None
            if answer is None:
                raise HomeAssistantError(translation_domain=DOMAIN, translation_key="gateway_lost")
            source, results[source] = answer
            awaited.discard(source)
        return results

    def _raise_failures(self, results: dict[str, Result]) -> None:
        failed = {source: result for source, result in sorted(results.items()) if result.error}
        if not failed:
            return
        is_callers_fault = all(result.error == "invalid_value" for result in failed.values())
        messages = (f"{self._name_of(source)}: {each.message}" for source, each in failed.items())
        raise (ServiceValidationError if is_callers_fault else HomeAssistantError)(
            translation_domain=DOMAIN,
            translation_key="command_failed",
            translation_placeholders={"message": "; ".join(messages)},
        )

    def _name_of(self, screen_id: str) -> str:
        meta = self.screens[screen_id].meta
        return meta.name if meta else screen_id

    @callback
    def _receive(self, handler: Callable[[str, str], None], message: mqtt.ReceiveMessage) -> None:
        screen_id = message.topic.removeprefix(f"{self.base_topic}/").partition("/")[0]
        handler(screen_id, str(message.payload))

    @callback
    def _take_connection(self, is_connected: bool) -> None:
        """Only the gateway's own word, which the broker repeats, brings it online again."""
        if not is_connected:
            self._set_online(False)

    @callback
    def _set_online(self, is_online: bool) -> None:
        if is_online == self.is_online:
            return
        self.is_online = is_online
        if not is_online:
            for answers in self._answers.values():
                answers.put_nowait(None)
        for screen_id in list(self.screens):
            self._announce_change(screen_id)

    def _announce_change(self, screen_id: str) -> None:
        async_dispatcher_send(self._hass, self.signal_changed(screen_id))

    def _take_info(self, _bridge: str, payload: str) -> None:
        if info := parse_info(payload):
            self.info = info
            async_dispatcher_send(self._hass, self.signal_listed)
        elif payload:
            _LOGGER.warning("Ignoring %s/%s, which is not a gateway's", self.base_topic, INFO_TOPIC)

    def _take_meta(self, screen_id: str, payload: str) -> None:
        """A removed screen loses its meta, but it is `info` that says that it is gone."""
        if meta := parse_meta(payload):
            self.screens[screen_id].meta = meta
            async_dispatcher_send(self._hass, self.signal_described, screen_id)
            self._announce_change(screen_id)
        elif payload:
            _LOGGER.warning("Ignoring %s/%s/meta, which is malformed", self.base_topic, screen_id)

    def _take_availability(self, screen_id: str, payload: str) -> None:
        if screen_id == BRIDGE:
            self._set_online(payload == "online")
        else:
            self.screens[screen_id].is_offline = payload == "offline"
            self._announce_change(screen_id)

    def _take_state(self, setting: str, screen_id: str, payload: str) -> None:
        states = self.screens[screen_id].states
        if payload in ("", "None"):
            states.pop(setting, None)
        else:
            states[setting] = payload
        self._announce_change(screen_id)
        if setting == STARTING:
            for group_id, group in list(self.screens.items()):
                if group.meta and screen_id in group.meta.members:
                    self._announce_change(group_id)

    def _take_result(self, screen_id: str, payload: str) -> None:
        result = parse_result(payload) if self._answers else None
        if result and (answers := self._answers.get(result.transaction)):
            answers.put_nowait((screen_id, result))
