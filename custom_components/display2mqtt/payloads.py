"""The gateway's JSON payloads. Each parser returns None for a payload of another shape."""

from dataclasses import dataclass
from typing import Any

import probatio
from homeassistant.helpers.service_info.mqtt import ReceivePayloadType
from homeassistant.util.json import json_loads


@dataclass(frozen=True)
class Info:
    """What a gateway serves."""

    version: str
    has_discovery: bool
    ids: frozenset[str]


@dataclass(frozen=True)
class Setting:
    """One entry of a meta's settings."""

    kind: str
    is_readable: bool
    is_writable: bool
    options: list[str]
    limits: tuple[float, float] | None
    step: float


@dataclass(frozen=True)
class Meta:
    """What a display or group offers. Only a group has members."""

    name: str
    members: list[str]
    settings: dict[str, Setting]


@dataclass(frozen=True)
class Result:
    """How a command ended. Only a failed one has an error and a message."""

    transaction: str
    error: str | None
    message: str


def _schema(keys: dict[Any, Any]) -> probatio.Schema:
    """Make a schema that lets a later gateway add keys."""
    return probatio.Schema(keys, extra=probatio.ALLOW_EXTRA)


# Zigbee2MQTT has a bridge/info too, with a version but without these other keys.
_INFO = _schema(
    {
        probatio.Required("version"): str,
        probatio.Required("discovery_prefix"): probatio.Any(str, None),
        probatio.Required("displays"): dict,
        probatio.Required("groups"): dict,
    }
)
_SETTING = _schema(
    {
        probatio.Required("kind"): str,
        probatio.Required("access"): str,
        probatio.Optional("options", default=list): [str],
        probatio.Optional("range"): probatio.All(
            [probatio.Coerce(float)], probatio.Length(min=2, max=2)
        ),
        probatio.Optional("step", default=1): probatio.All(
            probatio.Coerce(float), probatio.Range(min=0, min_included=False)
        ),
    }
)
_META = _schema(
    {
        probatio.Required("name"): str,
        probatio.Optional("displays", default=list): [str],
        probatio.Required("settings"): {str: _SETTING},
    }
)
_RESULT = _schema(
    {
        probatio.Required("transaction"): str,
        probatio.Optional("error"): str,
        probatio.Optional("message", default=""): str,
    }
)


def _load(schema: probatio.Schema, payload: ReceivePayloadType) -> dict[str, Any] | None:
    try:
        data: dict[str, Any] = schema(json_loads(payload))
    except ValueError, probatio.Invalid:
        return None
    return data


def parse_info(payload: ReceivePayloadType) -> Info | None:
    """Parse bridge/info."""
    if (data := _load(_INFO, payload)) is None:
        return None
    return Info(
        version=data["version"],
        has_discovery=data["discovery_prefix"] is not None,
        ids=frozenset([*data["displays"], *data["groups"]]),
    )


def _make_setting(data: dict[str, Any]) -> Setting:
    low, high = data.get("range", (0, 0))
    return Setting(
        kind=data["kind"],
        is_readable=data["access"] in ("read", "read_write"),
        is_writable=data["access"] in ("write", "read_write"),
        options=data["options"],
        limits=(low, high) if low < high else None,
        step=data["step"],
    )


def parse_meta(payload: ReceivePayloadType) -> Meta | None:
    """Parse ID/meta."""
    if (data := _load(_META, payload)) is None:
        return None
    return Meta(
        name=data["name"],
        members=data["displays"],
        settings={name: _make_setting(entry) for name, entry in data["settings"].items()},
    )


def parse_result(payload: ReceivePayloadType) -> Result | None:
    """Parse ID/result, if it names a transaction."""
    if (data := _load(_RESULT, payload)) is None:
        return None
    return Result(transaction=data["transaction"], error=data.get("error"), message=data["message"])
