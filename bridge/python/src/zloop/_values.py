"""Python's values and the protocol's. A kind is named as its case of the message Value is."""

import math
import operator
from typing import Any, NamedTuple

from ._errors import hint
from ._protocol import enum_words, messages
from ._time import SECOND

KINDS = {number: kind for number, kind in enum_words("PortKind", "PORT_KIND_").items() if number}
KIND_OF_TYPE = {bool: "level", float: "number", int: "integer"}
RESET_CAUSES = enum_words("ResetCause", "RESET_CAUSE_")

# The signals, each with the value that it starts with. Every other kind is a message.
IDLE: dict[str, Any] = {
    "level": False,
    "number": 0.0,
    "integer": 0,
    "drive": "floating",
    "clock": messages.Clock(period=1),
    "uart_format": messages.UartFormat(data_bits=8),
    "can_node": messages.CanNode(),
    "waveform": messages.Waveform(times=[0], bits=[0]),
}

_WORDS = {"drive": enum_words("Drive", "DRIVE_"), "reset": RESET_CAUSES}


class Change(NamedTuple):
    """A signal's new value, or a message."""

    time_ps: int
    port: str
    value: Any

    @property
    def time(self) -> float:
        """In seconds."""
        return self.time_ps / SECOND


def number_of(word: str, words: dict[int, str]) -> int:
    for number, known in words.items():
        if word == known:
            return number
    raise ValueError(f"{word!r} is unknown" + hint(str(word), words.values()))


def encode(port: str, kind: str, value: Any) -> Any:
    """Refuses a value that the port cannot carry, rather than rounding or guessing."""
    try:
        return messages.Value(**{kind: _checked(kind, value)})
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"the {kind} port {port} cannot take {value!r}: {error}") from None


def _checked(kind: str, value: Any) -> Any:
    if kind == "level":
        if value not in (False, True):
            raise ValueError("it takes True or False")
        return bool(value)
    if kind == "number":
        if not math.isfinite(value):
            raise ValueError("it is not finite")
        return float(value)
    if kind == "drive" and value in (False, True):
        value = "high" if value else "low"
    if kind in _WORDS:
        return number_of(value, _WORDS[kind])
    message = messages.Value.DESCRIPTOR.fields_by_name[kind].message_type
    if message is None:
        return operator.index(value)
    if not isinstance(value, getattr(messages, message.name)):
        raise TypeError(f"it takes a zloop.messages.{message.name}")
    return value


def decode(value: Any) -> Any:
    kind = value.WhichOneof("kind")
    if kind is None:
        raise ValueError("zloop sent a kind of value that this package is too old to know")
    content = getattr(value, kind)
    return _WORDS[kind][content] if kind in _WORDS else content
